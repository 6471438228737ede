//! Sets and tables as the parsers of worked answers read them back.

use unicode_width::UnicodeWidthStr;

/// `{A, B}` or `∅`.
pub fn set_of<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<&str> = names.collect();
    if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(", ")) }
}

/// A table with bars between its cells, which are lined up. Rows may differ in length.
pub fn grid(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.width())).max().unwrap_or(0);
    let mut text = String::new();
    for row in rows {
        text.push('|');
        for (column, cell) in row.iter().enumerate() {
            let padding = " ".repeat(width(column) - cell.width());
            text += &format!(" {cell}{padding} |");
        }
        text.push('\n');
    }
    text
}
