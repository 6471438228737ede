//! Feedback as plain text.

use super::card::{self, Card, DiffLine, Sheet};
use super::snippet;
use super::toned::{Tone, Toned};
use crate::decide::Tally;
use crate::grade::{Explanation, ParseTree, Remark, Results, StudentResult, Verdict, WordDiff};
use crate::notation::Severity;
use num_bigint::BigUint;
use unicode_width::UnicodeWidthStr;

/// Sentences are wrapped at this column.
const WIDTH: usize = 100;
/// The table of wrong words by length has so many columns, which fit one line.
const TALLIED_LENGTHS: usize = 8;

/// One student's feedback, for a terminal.
pub fn for_student(results: &Results, student: &StudentResult) -> Toned {
    render(&Sheet::new(results, student))
}

pub(super) fn render(sheet: &Sheet) -> Toned {
    let rows: Vec<Vec<String>> = sheet
        .cards
        .iter()
        .map(|card| vec![card.id.to_owned(), card.verdict.name().to_owned(), card.mark.clone()])
        .collect();
    let mut text = Toned::new(Tone::Heading, format!("Feedback for {}: {}\n", sheet.name, sheet.total));
    if rows.len() > 1 || sheet.cards.iter().any(|card| card.is_absent) {
        text += format!("\n{}\n", indented(&table(&rows, 2)));
    }
    for remark in sheet.absence.iter() {
        text += "\n";
        text += snippet::remark(remark, None) + "\n";
    }
    for card in sheet.cards.iter().filter(|card| !card.is_absent) {
        let tone = if card.verdict == Verdict::Correct { Tone::Success } else { Tone::Heading };
        text += "\n\n";
        text += Toned::new(tone, format!("== {} [{}, {}]\n\n", card.heading, card.verdict.name(), card.mark));
        if let Some(prompt) = card.prompt {
            text += wrapped(prompt) + "\n\n";
        }
        text += body(card) + "\n";
    }
    text
}

/// All that is said about one answer, for formats that bring their own headings.
pub(super) fn body(card: &Card) -> Toned {
    let mut blocks: Vec<Toned> = vec![wrapped(&card.summary).into()];
    let (notes, others): (Vec<&Remark>, Vec<&Remark>) =
        card.told.remarks.iter().partition(|remark| remark.severity == Severity::Note);
    blocks.extend(others.into_iter().map(|remark| snippet::remark(remark, card.file)));
    if !card.diff.is_empty() {
        blocks.push(diff(
            &card.diff,
            card.told.tallies(),
            ["missing: in the language, but not in your answer", "extra: in your answer, but not in the language"],
        ));
    }
    if !card.told.kinds.is_empty() {
        blocks.push(wrapped(&card.told.kinds.join("\n")).into());
    }
    blocks.extend(card.told.explanations.iter().map(|own| explanation(own).into()));
    if !card.told.places.is_empty() {
        let places = card.told.places.iter().map(|place| snippet::remark(place, card.file));
        blocks.push(Toned::from(card.told.repair_heading()) + "\n" + Toned::joined(places, "\n"));
    }
    blocks.extend(card.told.fix.map(|fix| indented_diff(fix.trim_end())));
    if let Some(mended) = &card.mended {
        blocks.push(Toned::from(format!("{}\n", mended.sentence)) + indented_diff(&mended.lines.join("\n")));
    }
    if !card.marking.is_empty() {
        blocks.push(wrapped(&card.marking.join("\n")).into());
    }
    if !notes.is_empty() {
        blocks.push(wrapped(&notes.into_iter().map(note).collect::<Vec<_>>().join("\n")).into());
    }
    blocks.extend(card.read_as.map(|answer| format!("Your answer was read as:\n{}", indented(answer)).into()));
    Toned::joined(blocks, "\n\n")
}

/// For text in the unified format, whose first column says what each line is.
fn indented_diff(diff: &str) -> Toned {
    let toned = |line: &str| {
        let text = format!("  {line}").trim_end().to_owned();
        match line.chars().next() {
            Some('-') => Toned::new(Tone::Removed, text),
            Some('+') => Toned::new(Tone::Added, text),
            _ => text.into(),
        }
    };
    Toned::joined(diff.lines().map(toned), "\n")
}

/// Notes matter least, so each gets one line, at the end.
fn note(remark: &Remark) -> String {
    let line = remark.line.map_or(String::new(), |line| format!(" (line {line})"));
    format!("note: {}{line}{}", remark.message, remark.hint.as_ref().map_or(String::new(), |hint| format!("; {hint}")))
}

/// `sides` says what `-` and `+` stand for.
pub fn word_diff(words: &WordDiff, sides: [&str; 2]) -> Toned {
    diff(&card::diff_lines(words), &words.tallies, sides)
}

fn diff(lines: &[DiffLine], tallies: &[Tally], [missing, extra]: [&str; 2]) -> Toned {
    let words: String = lines.iter().map(|line| format!("\n{} {}", line.sign, line.word)).collect();
    let wrong =
        tallies.iter().enumerate().filter(|(_, tally)| tally.missing != BigUint::ZERO || tally.extra != BigUint::ZERO);
    let columns: Vec<[String; 3]> = wrong
        .take(TALLIED_LENGTHS)
        .map(|(length, tally)| [length.to_string(), card::amount(&tally.missing), card::amount(&tally.extra)])
        .collect();
    let row = |(index, name): (usize, &str)| {
        [name.to_owned()].into_iter().chain(columns.iter().map(|column| column[index].clone())).collect()
    };
    let rows: Vec<Vec<String>> = ["length", "missing", "extra"].into_iter().enumerate().map(row).collect();
    let by_length = if columns.len() > 1 { format!("\n{}", table(&rows, 1)) } else { String::new() };
    let mut text = indented_diff(&format!("--- {missing}\n+++ {extra}{words}"));
    if let Some(counts) = card::counts(tallies) {
        text += format!("\n\n{}", indented(&(counts + &by_length)));
    }
    text
}

pub fn explanation(explanation: &Explanation) -> String {
    let mut lines = vec![wrapped(&explanation.sentence)];
    lines.extend(explanation.steps.iter().map(|step| indented(step)));
    lines.join("\n")
}

/// In brackets, as a `derivation` exercise reads it.
pub fn tree(tree: &ParseTree) -> String {
    if tree.children.is_empty() {
        tree.label.clone()
    } else {
        format!("[{} {}]", tree.label, tree.children.iter().map(self::tree).collect::<Vec<_>>().join(" "))
    }
}

pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}").trim_end().to_owned()).collect::<Vec<_>>().join("\n")
}

/// The first `left` columns are flush left and the others flush right.
pub fn table(rows: &[Vec<String>], left: usize) -> String {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let cell = |(column, cell): (usize, &String)| {
        let padding = " ".repeat(widths[column] - cell.width());
        if column < left { format!("{cell}{padding}") } else { format!("{padding}{cell}") }
    };
    rows.iter()
        .map(|row| row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned())
        .collect::<Vec<_>>()
        .join("\n")
}

fn wrapped(text: &str) -> String {
    let paragraph = |line: &str| {
        let mut result = String::new();
        let mut used = 0;
        for (index, word) in line.split(' ').enumerate() {
            if index > 0 && used + 1 + word.width() > WIDTH {
                result.push('\n');
                used = 0;
            } else if index > 0 {
                result.push(' ');
                used += 1;
            }
            result.push_str(word);
            used += word.width();
        }
        result
    };
    text.lines().map(paragraph).collect::<Vec<_>>().join("\n")
}
