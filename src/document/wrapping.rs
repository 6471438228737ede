//! Wrapping a whole answer in markup changes nothing.

use crate::notation::{self, Conventions, Kind, write};
use crate::testing::{alphabet, any_model, seeded};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// How the signs of an answer are spelt within some markup.
#[derive(Clone, Copy, Debug)]
enum Spelling {
    Plain,
    Latex,
    Html,
    Typst,
}

impl Spelling {
    fn apply(self, line: &str) -> String {
        let changes: &[(&str, &str)] = match self {
            Spelling::Plain => &[],
            Spelling::Latex => &[
                ("{", "\\{"),
                ("}", "\\}"),
                ("$", "\\$"),
                ("_", "\\_"),
                ("->", "\\to "),
                ("→", "\\to "),
                ("|", "\\mid "),
                ("ε", "\\varepsilon "),
                ("δ", "\\delta "),
                ("∅", "\\emptyset "),
                ("*", "^{*}"),
            ],
            Spelling::Html => {
                &[("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("ε", "&epsilon;"), ("*", "<sup>*</sup>")]
            }
            Spelling::Typst => &[("$", "\\$"), ("_", "\\_"), ("ε", " epsilon "), ("δ", "delta"), ("*", "^ast ")],
        };
        changes.iter().fold(line.to_owned(), |line, (plain, spelt)| line.replace(plain, spelt))
    }
}

/// The text of a whole file with `…` for its lines, and that of each line with `…` for the answer's.
const WRAPPERS: [(&str, &str, Spelling); 20] = [
    ("## Answer\n\n```text\n…```\n", "…\n", Spelling::Plain),
    ("…", "      …\n", Spelling::Plain),
    ("…", "> …\n>\n", Spelling::Plain),
    ("…", "- `…`\n", Spelling::Plain),
    ("…", "1. …<br>\n", Spelling::Plain),
    ("…", "**…**\n\n", Spelling::Plain),
    ("…", "$…$\n", Spelling::Latex),
    ("$$\n…$$", "…\n", Spelling::Latex),
    ("```math\n\\begin{aligned}…\\end{aligned}\n```", "& … \\\\[1mm]", Spelling::Latex),
    ("\\documentclass{article}\n\\begin{document}\n…\\end{document}", "\\(…\\) \\\\ % S \\to b\n", Spelling::Latex),
    ("\\newcommand{\\row}[1]{\\item $#1$}\n\\begin{itemize}\n…\\end{itemize}", "\\row{…}\n", Spelling::Latex),
    ("\\[\\begin{array}{l}\n…\\end{array}\\]", "\\mathtt{…} \\\\\n", Spelling::Latex),
    ("\\section*{Answer}\n\\begin{verbatim}\n…\\end{verbatim}", "…\n", Spelling::Plain),
    ("…", "<p dir='ltr'><span>…</span></p>", Spelling::Html),
    ("<html><body><pre>…</pre></body></html>", "…\n", Spelling::Html),
    ("<div><ul>…</ul></div>", "<li><b>…</b><del>S -> b</del></li>\n", Spelling::Html),
    ("#set page(margin: 1cm)\n$\n…$", "  & … \\\n", Spelling::Typst),
    ("#set text(size: 9pt)\n#align(center)[\n```\n…```\n]", "…\n", Spelling::Plain),
    ("#+TITLE: Answer\n#+begin_example\n…#+end_example", "…\n", Spelling::Plain),
    ("** Answer\n…", ": …\n", Spelling::Plain),
];

/// The model that a text is read as, as the set of its lines.
fn reading_of(text: &str, kind: Kind) -> Option<BTreeSet<String>> {
    let reading = notation::read(text, Some(kind), &alphabet("ab"), &Conventions::default()).ok()?;
    Some(write::text(&reading.model, &reading.alphabet)?.lines().map(str::to_owned).collect())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn markup_around_an_answer_changes_nothing(model in any_model()) {
        let kind = Kind::of(&model);
        // A move that is said again in a later paragraph would start the answer afresh.
        let mut said = BTreeSet::new();
        let written = write::text(&model, &alphabet("ab")).unwrap();
        let answer: String = written.split_inclusive('\n').filter(|&line| said.insert(line)).collect();
        let expected = reading_of(&answer, kind);
        prop_assert!(expected.is_some(), "{answer}");
        for (file, line, spelling) in WRAPPERS {
            let lines = answer.lines().filter(|text| !text.is_empty());
            let lines: String = lines.map(|text| line.replace('…', &spelling.apply(text))).collect();
            let wrapped = file.replace('…', &lines);
            prop_assert_eq!(reading_of(&wrapped, kind), expected.clone(), "{}", wrapped);
        }
    }
}
