//! What each markup language becomes.

use super::*;
use crate::testing::alphabet;

/// The blocks, each as its kind and its lines, with a marker in `⟦⟧`.
fn sketch(document: &Document) -> String {
    let line = |line: &Line| match &line.marker {
        Some(marker) => format!("⟦{}⟧{}", marker.as_str(), line.text.as_str()),
        None => line.text.as_str().trim_start_matches(' ').to_owned(),
    };
    let lines = |lines: &[Line]| lines.iter().map(line).collect::<Vec<_>>().join("\n");
    let row = |row: &Vec<Text>| row.iter().map(Text::as_str).collect::<Vec<_>>().join("¦");
    let block = |block: &Block| match &block.content {
        Content::Heading { rank, line: title } => format!("h{rank}: {}", line(title)),
        Content::Item { depth, lines: all } => format!("item{depth}: {}", lines(all)),
        Content::Paragraph(all) => lines(all),
        Content::Code(all) => format!("code: {}", lines(all)),
        Content::Maths(all) => format!("maths: {}", lines(all)),
        Content::Table(rows) => format!("table: {}", rows.iter().map(row).collect::<Vec<_>>().join("\n")),
        Content::Drawing { language, source } => format!("{language:?}: {}", source.as_str().trim()),
        Content::Picture => "picture".to_owned(),
    };
    document.blocks.iter().map(block).collect::<Vec<_>>().join("\n\n")
}

fn read_as(expected: Expected, symbols: &str, source: &str) -> String {
    sketch(&read(source, Context { alphabet: &alphabet(symbols), expected }))
}

#[test]
fn markup_ends_here() {
    let cases = [
        ("**S** $\\to$ `xS` | *ε*", "S → xS | ε"),
        ("\\item $S_{1}0 \\to x^{2n}$ % no", "item1: ⟦•⟧S_1 0 → x^(2n)"),
        ("<p>S &rarr; xS<sub>1</sub><br>T &rarr; y</p>", "S → xS_1\nT → y"),
        ("$(x union y)^ast$", "(x ∪ y)^*"),
        ("** Answer\n=x*y=", "h2: Answer\n\nx*y"),
    ];
    for (source, expected) in cases {
        assert_eq!(read_as(Expected::General, "xy", source), expected);
    }
}
