//! What holds for every document.

use super::*;
use crate::testing::{alphabet, seeded};
use proptest::prelude::*;
use pulldown_cmark::{Event, Options, Parser, Tag};

/// Bits of every markup language, parted by `¦`.
const PIECES: &str = "x¦é¦→¦ ¦\t¦\n¦\n\n¦$¦$$¦\\¦\\\\¦{¦}¦[¦]¦(¦)¦_¦^¦&¦%¦#¦## ¦*¦**¦~~¦`¦```¦|¦|-|-|¦> ¦1. ¦- ¦+ ¦= ¦\"¦,\
    ¦\\to¦\\(¦\\)¦\\[¦\\]¦\\text¦\\item¦\\not¦\\verb¦\\Tree¦\\def\\a¦\\a¦#1¦\\newcommand¦\\section¦\\xrightarrow\
    ¦\\begin{align}¦\\end{align}¦\\begin{tabular}¦\\begin{verbatim}¦\\begin{tikzpicture}¦\\begin{solution}¦\\begin{problem}\
    ¦<p>¦</p>¦<sub>¦</sub>¦<table>¦</table>¦<td>¦<br>¦<!--¦-->¦<svg ¦&gt;¦![¦digraph ¦#let a = ¦#table(¦#automaton(\
    ¦cases(¦union¦//¦#+begin_src¦#+TITLE:¦** Word";

#[test]
fn deep_nesting_and_endless_macros_do_no_harm() {
    let context = Context { alphabet: &alphabet("xy"), expected: Expected::General };
    for opener in ["{", "x^{", "\\begin{array}{c}", "\\text{", "<sub>", "<table><td>", "#a[", "#a(b(", "$abs(", "**x "]
    {
        soundness::assert_places(&format!("{}x{}", opener.repeat(300), "}</sub>".repeat(300)), context);
    }
    let doubling = "\\def\\a{\\b\\b}\\def\\b{x\\a\\a}\\a";
    let written = inline(&Text::copied(doubling, 0), Markup::Latex, context);
    assert!(written[0].len() < 100_000 && written[0].as_str().contains("\\b"));
}

/// The kinds of the blocks that CommonMark finds.
#[expect(clippy::wildcard_enum_match_arm, reason = "the other events are within blocks")]
fn commonmark_kinds(source: &str) -> Vec<String> {
    let mut kinds = Vec::new();
    let mut depth = 0;
    for event in Parser::new_ext(source, Options::ENABLE_TABLES) {
        match event {
            Event::Start(Tag::Heading { level, .. }) => kinds.push(format!("heading {}", level as usize)),
            Event::Start(Tag::List(_)) => depth += 1,
            Event::End(pulldown_cmark::TagEnd::List(_)) => depth -= 1,
            Event::Start(Tag::Item) => kinds.push(format!("item {depth}")),
            Event::Start(Tag::Paragraph) if depth == 0 => kinds.push("paragraph".to_owned()),
            Event::Start(Tag::CodeBlock(_)) => kinds.push("code".to_owned()),
            Event::Start(Tag::Table(columns)) => kinds.push(format!("table {}", columns.len())),
            _ => {}
        }
    }
    kinds
}

const WELL_FORMED: [&str; 10] = [
    "# One",
    "### Three ###",
    "x y\ny x",
    "> x\n> y",
    "- x\n  - y\n    - x\n- y",
    "1. x\n   1. y\n2. x\n   ```\n   # y\n   ```",
    "~~~text\n- x\n```\n~~~",
    "| p | x |\n|:--|--:|\n| q | y |",
    "p | x | y\n--- | --- | ---\nq | x | y",
    "***",
];

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_text_is_read_with_sound_places(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split('¦').collect::<Vec<_>>()), 0..20),
        symbols in prop::sample::select(vec!["xy", "x$*({"]),
        expected in prop::sample::select(vec![Expected::General, Expected::StackOrTape, Expected::Expression, Expected::Set]),
    ) {
        soundness::assert_places(&pieces.concat(), Context { alphabet: &alphabet(symbols), expected });
    }

    #[test]
    fn well_formed_markdown_has_the_blocks_of_commonmark(
        blocks in prop::collection::vec(prop::sample::select(&WELL_FORMED[..]), 1..6),
    ) {
        let source = blocks.join("\n\n");
        let document = read(&source, Context { alphabet: &alphabet("xy"), expected: Expected::General });
        let kind = |block: &Block| match &block.content {
            Content::Heading { rank, .. } => format!("heading {rank}"),
            Content::Item { depth, .. } => format!("item {depth}"),
            Content::Paragraph(_) => "paragraph".to_owned(),
            Content::Code(_) => "code".to_owned(),
            Content::Table(rows) => format!("table {}", rows[0].len()),
            Content::Maths(_) | Content::Drawing { .. } | Content::Picture => "other".to_owned(),
        };
        prop_assert_eq!(document.blocks.iter().map(kind).collect::<Vec<_>>(), commonmark_kinds(&source));
    }
}
