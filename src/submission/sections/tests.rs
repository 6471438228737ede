//! Sheets in each language, and texts that only look like sheets.

use super::{Evidence, Section};
use crate::document::{self, Content, Context, Expected};
use crate::submission::matching::{Matcher, Wanted};
use crate::testing::{alphabet, seeded};
use globset::GlobSet;
use proptest::prelude::*;

fn split(ids: &str, sheet: &str) -> Vec<(String, Section)> {
    let patterns = GlobSet::empty();
    let title = |id| if id == "brackets" { Some("Balanced brackets") } else { None };
    let wanted: Vec<Wanted> = ids.split(' ').map(|id| Wanted { id, title: title(id), patterns: &patterns }).collect();
    let sections = super::split(sheet, &Matcher::new(&wanted)).sections;
    sections.into_iter().map(|section| (wanted[section.exercise].id.to_owned(), section)).collect()
}

/// Each exercise with the lines that its section is read as.
fn answers(ids: &str, sheet: &str) -> String {
    let read = |(id, section): (String, Section)| {
        let context = Context { alphabet: &alphabet("xy"), expected: Expected::General };
        let mut lines = Vec::new();
        for block in document::read(&section.text, context).blocks {
            match block.content {
                Content::Heading { line, .. } => lines.push(line),
                Content::Item { lines: more, .. }
                | Content::Paragraph(more)
                | Content::Code(more)
                | Content::Maths(more) => lines.extend(more),
                Content::Table(_) | Content::Drawing { .. } | Content::Picture => {
                    lines.push(document::Text::copied("figure", 0).into());
                }
            }
        }
        format!("{id}: {}", lines.iter().map(|line| line.text.as_str().trim()).collect::<Vec<_>>().join(" / "))
    };
    split(ids, sheet).into_iter().map(read).collect::<Vec<_>>().join("; ")
}

#[test]
fn headings_name_exercises_in_many_hands() {
    let headings = [
        "## Question N",
        "# N",
        "### N. Words",
        "**Exercise N**",
        "Problem N:",
        "Problem N (4 points)",
        "Aufgabe N",
        "Aufgabe 7.N",
        "Solution to Problem N",
        "Exercice n°N",
        "Ejercicio N.-",
        "## Nª Questão",
        "## 📝 Task N",
        "## N. Aufgabe",
        "Ejercicio N.",
        "Questão N",
        "Exercice N :",
        "Задача №N",
        "[qN]",
        "// QN",
        "== qN ==",
        "qN:",
        "N.",
        "\\section*{Problem N}",
        "\\noindent\\textbf{Task N.}\\\\",
        "\\hypertarget{n}{%\n\\section{Exercise N}\\label{n}}",
        "\\problem{N}",
        "<h3>Question N</h3>",
        "<p><strong>Question N</strong></p>",
        "*** Exercise N",
    ];
    for heading in headings {
        let [first, second, third] = ["1", "2", "3"].map(|number| heading.replace('N', number));
        let sheet = format!("{first}\nx*y\n\n{second}\nS -> xS | y\n\n{third}\nS -> x\n");
        assert_eq!(answers("q1 q2", &sheet), "q1: x*y; q2: S -> xS | y", "{heading}");
    }
}

#[test]
fn an_answer_may_stand_on_the_line_of_its_label() {
    for label in ["QN:", "qN:", "**QN:**", "**Question N**:", "\\textbf{Problem N.}", "### N.", "N)"] {
        let sheet = format!("{} (x|y)*\n{} S -> xS | y\n", label.replace('N', "1"), label.replace('N', "2"));
        assert_eq!(answers("q1 q2", &sheet), "q1: (x|y)*; q2: S -> xS | y", "{label}");
    }
    assert_eq!(answers("q1a q1b", "# Exercise 1\n$a.)\\ x^*$\n\n$b.)\\ y \\cup x$"), "q1a: x^*; q1b: y ∪ x");
}

#[test]
fn parts_take_the_number_of_their_question() {
    let sheets = [
        "## Exercise 1\na) x*\nb) y*\n## Exercise 2\nxy",
        "Exercise 1\n(a)\nx*\n\n(b)\ny*\n\nExercise 2\nxy",
        "## Exercise 1\n1. x*\n2. y*\n## Exercise 2\nxy",
        "## Exercise 1\n### Part A\nx*\n### Part B\ny*\n## Exercise 2\nxy",
        "## Aufgabe 1\n**Teil a:** x*\n\n**Teil b:** y*\n## Aufgabe 2\nxy",
        "Задание 1\nа) x*\nб) y*\nЗадание 2\nxy",
        "$1$ - $a)$\nx*\n$1$ - $b)$\ny*\n$2)$\nxy",
        "## Exercise 1\n## a)\nx*\n## b)\ny*\n## Exercise 2\nxy",
        "1a) x*\n1b) y*\n2) xy",
        "1. a) x*\n   b) y*\n2. xy",
        "Question 1 (a)\nx*\nQuestion 1 (b)\ny*\nQuestion 2\nxy",
        "[Q1.i]\nx*\n[Q1.ii]\ny*\n[Q1.iii]\nx\n[Q2]\nxy",
        "\\begin{enumerate}\n\\item\\begin{enumerate}\\item $x*$ \\item $y*$\\end{enumerate}\n\\item $xy$\n\\end{enumerate}",
        "\\section{}\n\\subsection{}\n$x*$\n\\subsection{}\n$y*$\n\\section{}\n$xy$",
        "\\begin{problem}{1}\n\\item[(a)] $x*$\n\\item[(b)] $y*$\n\\end{problem}\n\\begin{problem}{2}\n$xy$\\end{problem}",
        "<h2>Question 1</h2><ol type='a'><li>x*</li><li>y*</li></ol><h2>Question 2</h2><p>xy</p>",
        "= Problem 1\n+ $x*$\n+ $y*$\n= Problem 2\nxy",
    ];
    for sheet in sheets {
        assert_eq!(answers("q1a q1b q2", sheet), "q1a: x*; q1b: y*; q2: xy", "{sheet}");
    }
}

#[test]
fn a_section_ends_at_the_next_heading_of_its_rank() {
    assert_eq!(answers("q1", "## Question 1\nS -> x\n### Why\nS -> y\n## Notes\nS -> xx"), "q1: S -> x / Why / S -> y");
    assert_eq!(answers("q1", "## Question 1\nGive rules.\n## Answer\nS -> x"), "q1: Give rules. / Answer / S -> x");
    assert_eq!(answers("q1", "## Question 1\n## Grammar\nS -> x\n## Notes\nS -> y"), "q1: Grammar / S -> x");
    assert_eq!(answers("q1", "# Mine\n\n[Q1]\nS -> xT\n\n# The end\nT -> y"), "q1: S -> xT / The end / T -> y");
    assert_eq!(answers("q1 brackets", "## 1. Balanced brackets\nS -> x"), "brackets: S -> x");
    assert_eq!(answers("q1 q2", "## Question 1: Words\n## Question 2\nx"), "q2: x");
}

#[test]
fn the_number_of_the_sheet_is_no_question() {
    for heading in ["## Aufgabe N", "## N.", "**Problem N**"] {
        let sheet = format!("# Übung 2\nAda\n{}\nx\n\n{}\ny", heading.replace('N', "1"), heading.replace('N', "2"));
        assert_eq!(answers("q1 q2", &sheet), "q1: x; q2: y", "{heading}");
    }
    assert_eq!(answers("q1 q2", "## 1\nx\n## 6\n### 1\ny\n### 2\ny"), "q1: x");
}

#[test]
fn only_the_solution_counts_where_there_is_one() {
    let sheet = "\\documentclass{exam}\n\\newcommand{\\orr}{\\mid}\n\\begin{document}\\begin{questions}\n\
        \\question[4] Simplify $S \\to SS$.\n\\begin{solution}\n$S \\to x \\orr y$\n\\end{solution}\n\
        \\question Simplify $S \\to y$.\n\\begin{solution}\n% here\n\\end{solution}\n\
        \\question\\begin{parts}\\part One. \\part Two.\\end{parts}\n\
        \\begin{solution}\\begin{enumerate}[(a)]\\item $x$\n\\item $y$\\end{enumerate}\\end{solution}\n\
        \\end{questions}\\end{document}";
    assert_eq!(answers("q1 q2 q3a q3b", sheet), "q1: S → x | y; q3a: x; q3b: y");
    let section = &split("q1", sheet)[0].1;
    assert_eq!(section.text.lines().position(|line| line.contains("S \\to x")), Some(5));
    assert_eq!((section.line, section.evidence), (4, Evidence::Heading));

    assert_eq!(answers("q1", "Problem 1\ny\nSolution 1\nx\nProblem 2\ny"), "q1: x");
    assert_eq!(answers("q1", "## Problem 1\nx\n## Problem 2\n### Solution 1\ny"), "q1: x");

    let sheet = "#let either = $union$\n= Problem 1\nNot $y$.\n#solution[$x either y$]";
    assert_eq!(answers("q1", sheet), "q1: x ∪ y");
}

#[test]
fn states_steps_and_numbered_rules_are_no_headings() {
    let texts = [
        "start: q0\nq0: x -> q1\nq1: y -> q2\nq2: x -> q2",
        "table:\n  q1:\n    x: R\n  q2:\n    y: L",
        "  x y\nq0 q1 q2\nq1 q1 q2\n* q2 - -",
        "Q1 -> x Q2\nQ2 -> y",
        "1. S -> xS\n2. S -> y",
        "Question 1 asks for rules.\nS -> x",
        "1 x 2\n2 y 1",
    ];
    for text in texts {
        assert_eq!(answers("q1 q2", text), "", "{text}");
    }
    assert_eq!(answers("q1 q2", "Question 1\n1. S -> xS\n2. S -> y"), "q1: S -> xS / S -> y");
    assert_eq!(answers("q1 q2", "1. Rules:\n1. S -> xS\n2. S -> y\n2. xy"), "q1: Rules: / S -> xS / S -> y; q2: xy");
    assert!(split("q1 q2", "1. First this.\n2. Then that.").iter().all(|(_, step)| step.evidence == Evidence::List));
}

/// Bits of sheets, parted by `¦`.
const PIECES: &str = "\n¦\n¦\n\n¦ ¦é¦x¦## ¦# ¦= ¦**¦$¦1¦2¦1. ¦a) ¦(b)¦ii.¦:¦ - ¦Question ¦Solution ¦q¦[¦]¦{¦}¦->¦brackets¦\\item¦\\question\
    ¦\\section{¦\\problem¦\\begin{solution}¦\\end{solution}¦\\def\\s#1#2{#2\\section{#1}#2}¦\\s¦\\\\¦<p>¦</p>¦<li>¦<h2>\
    ¦A1¦HW3 ¦|¦|No|Answer|\n|-|-|\n¦#let a = 1¦#solution[";

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_section_of_any_text_has_no_more_lines_than_that_text(
        opening in prop::sample::select(vec!["", "\\begin{document}", "<html>", "/* Typst */"]),
        pieces in prop::collection::vec(prop::sample::select(PIECES.split('¦').collect::<Vec<_>>()), 0..24),
    ) {
        let sheet = format!("{opening}{}", pieces.concat());
        for (_, section) in split("q1 q1a q2 q2b brackets", &sheet) {
            prop_assert!(section.line.max(section.text.lines().count()) <= sheet.split('\n').count());
        }
    }
}

#[test]
fn numbers_may_be_spelt_and_parts_may_share_a_line() {
    let sheet = "Problem I\n(a) x*   (b) y*\nProblem Two\nxy\nBonus problem\nyx\n";
    let texts: Vec<_> = split("q1a q1b q2", sheet).into_iter().map(|(id, one)| (id, one.text)).collect();
    let shown = |(id, text): &(String, String)| format!("{id}: {}", text.trim());
    assert_eq!(texts.iter().map(shown).collect::<Vec<_>>(), ["q1a: x*", "q1b: y*", "q2: xy"]);
}

#[test]
fn a_list_of_latex_may_be_resumed() {
    let sheet =
        "\\begin{enumerate}\n\\item $x$\\end{enumerate}\n\\begin{enumerate}[resume]\n\\item $y$\\end{enumerate}";
    assert_eq!(split("q1 q2", sheet).into_iter().map(|(id, _)| id).collect::<Vec<_>>(), ["q1", "q2"]);
}

#[test]
fn loose_labels_find_the_exercises_that_plain_ones_leave() {
    let sheets = [
        "## Problem 1\na: x*\nb: y*\n## Problem 2\nxy",
        "## Problem 1\n[a] x*\n[b] y*\n## Problem 2\nxy",
        "Problem 1\na - x*\nb - y*\nc - x+y\nProblem 2\nxy",
        "## Problem 1\n1.1 x*\n1.2 y*\n## Problem 2\nxy",
        "1a x*\n1b y*\n2: xy",
        "1 -\na) x*\nb) y*\n2 - xy\n3 - yx",
        "A1\na) x*\nb) y*\nA2: xy",
        "HW3 Problem 1\n1. x*\n2. y*\nHW3 Problem 2\nxy",
        "## Blatt 3, Aufgabe 1\na) x*\nb) y*\n## Blatt 3, Aufgabe 2\nxy",
        "\\section{Expressions}\n\\begin{enumerate}\\item $x*$ \\item $y*$\\end{enumerate}\n\\section{Words}\n$xy$",
        "\\section{Expressions}\n\\subsection{}\n$x*$\n\\subsection{}\n$y*$\n\\section{}\n$xy$",
    ];
    for sheet in sheets {
        assert_eq!(answers("q1a q1b q2", sheet), "q1a: x*; q1b: y*; q2: xy", "{sheet}");
        assert_eq!(split("q1a q1b q2", sheet)[0].1.evidence, Evidence::Guess, "{sheet}");
    }
}

#[test]
fn loose_labels_take_nothing_from_an_answer() {
    let parts_or_states = [
        "a: x -> b\nb: y -> a",
        "a - b\nb - a b",
        "a:\nstart: c\nb:\nstart: c\nc: x -> c",
        "a:\nstart: a\na:\n  x: b\nb:\n  y: a",
    ];
    for text in parts_or_states {
        assert_eq!(answers("q1a q1b q2", &format!("Problem 1\n{text}\nProblem 2\nxy")), "q2: xy", "{text}");
    }
    assert_eq!(answers("q1 q2 q3", "1. x*\n2. xy\n3 - the dead state"), "q1: x*; q2: xy / 3 - the dead state");
    assert_eq!(answers("q1 q2", "Problem 1\nx\nHW2 Problem 2 (alike)\ny"), "q1: x / HW2 Problem 2 (alike) / y");
    for text in ["1 - 2\n2 - 1", "A1 -> x A2\nA2 -> y", "1: x -> 2\n2: y -> 1", "2 - the odd words"] {
        assert_eq!(answers("q1 q2", text), "", "{text}");
    }
}

#[test]
fn printed_numbers_count_only_if_there_is_a_section_for_each_question() {
    assert_eq!(answers("q1 q2", "\\section{Preface}\nHello\n\\section{Words}\n$x$\n\\section{Rules}\n$y$"), "");
    assert_eq!(answers("q1 q2", "\\section*{Words}\n$x$\n\\section*{Rules}\n$y$"), "");
    let list = "\\section{Preface}\nHello\n\\section{Work}\n\\begin{enumerate}\\item $x$ \\item $y$\\end{enumerate}";
    assert_eq!(answers("q1 q2", list), "q1: x; q2: y");
}

#[test]
fn a_table_may_have_a_row_for_each_answer() {
    let rows = "|-|-|\n| **1 (a)** | $x^*$ |\n| 1b | |\n| Q2 | S -> xT | y<br>T -> x \\| y |\n| 3 | x |";
    let ids = "q1a q1b q2";
    assert_eq!(answers(ids, &format!("| Question | Answer |\n{rows}")), "q1a: x^*; q2: S -> xT | y / T -> x | y");
    assert_eq!(answers(ids, &format!("| State | Meaning |\n{rows}")), "");
    assert_eq!(answers(ids, &format!("## Problem 2\n| No. | Answer |\n{rows}")), "q2: figure");
}

#[test]
fn a_template_that_is_not_handed_in_may_define_the_headings() {
    let numbered = "\\question{2}{Words}\n$y$\n\\question{1}{Rules}\n$x$";
    assert_eq!(answers("q1 q2", numbered), "q2: Words / y; q1: Rules / x");
    let with_points = "\\begin{document}\n\\exercise{Words}{10} $x$\n\\exercise{Rules}{2.5} $y$";
    assert_eq!(answers("q1 q2", with_points), "q1: x; q2: y");
    assert_eq!(answers("q1 q2", "\\begin{document}\n\\problem{1}{0}\n\\problem{2}{$y$}"), "q1: 0; q2: y");
}

#[test]
fn the_parts_of_an_org_file_need_no_titles() {
    assert_eq!(answers("q1a q1b", "* Problem 1\n** a\nx*\n** (b)\ny*"), "q1a: x*; q1b: y*");
}

#[test]
fn the_answer_to_a_part_may_be_one_letter() {
    assert_eq!(answers("q3a q3b", "Question 3\ni. y\nii. y*"), "q3a: y; q3b: y*");
    assert_eq!(answers("q3a q3b", "Question 3\na. y\nb. y"), "q3a: y; q3b: y");
}
