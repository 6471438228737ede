//! Sets and tables as the parsers of worked answers read them back.

use unicode_width::UnicodeWidthStr;

/// `{A, B}` or `∅`.
pub fn set_of<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<&str> = names.collect();
    if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(", ")) }
}

/// A table with bars between its cells, which are lined up. Rows may differ in length.
pub fn grid(rows: &[Vec<String>]) -> String {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        let padded =
            |(column, cell): (usize, &String)| format!(" {cell}{} |", " ".repeat(width(column) - cell.width()));
        format!("|{}\n", row.iter().enumerate().map(padded).collect::<String>())
    };
    rows.iter().map(line).collect()
}
