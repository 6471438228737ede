//! CSV files as spreadsheets save them, held so that one cell can change and every other byte stays.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::ops::Range;

pub struct Spreadsheet {
    text: String,
    encoding: &'static Encoding,
    /// The byte-order mark.
    mark: Vec<u8>,
    separator: char,
    /// Where each cell stands, quotes included. Blank rows are left out.
    rows: Vec<Vec<Range<usize>>>,
}

/// The csv crate does not say where a field stands, which is the whole job here.
fn cells(text: &str, separator: char) -> Vec<Vec<Range<usize>>> {
    let (mut rows, mut row, mut from, mut quoted) = (Vec::new(), Vec::new(), 0, false);
    for (at, character) in text.char_indices().chain([(text.len(), '\n')]) {
        if character == '"' && text[from..].starts_with('"') {
            quoted = !quoted;
        } else if (!quoted || at == text.len()) && [separator, '\n', '\r'].contains(&character) {
            row.push(from..at);
            from = at + 1;
            rows.extend((character != separator).then(|| std::mem::take(&mut row)));
        }
    }
    rows.retain(|row| row.iter().any(|cell| !text[cell.clone()].trim_matches([' ', '"']).is_empty()));
    rows
}

impl Spreadsheet {
    pub fn new(bytes: &[u8]) -> Spreadsheet {
        // Windows-1252 gives every byte a character, so any other code page also comes back unchanged.
        let (encoding, mark) = crate::notation::unicode_of(bytes).unwrap_or((WINDOWS_1252, 0));
        let text = encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned();
        let fit = |&separator: &char| {
            let rows = cells(&text, separator);
            let width = rows.last().map_or(0, Vec::len);
            (width > 1).then(|| (rows.iter().filter(|row| row.len() == width).count(), width))
        };
        let separator = ['|', '\t', ';', ','].into_iter().max_by_key(fit).unwrap_or(',');
        let mut rows = cells(&text, separator);
        // A title, or Excel's `sep=;`, may stand above the header.
        let filled = |row: &Vec<Range<usize>>| row.iter().filter(|cell| !cell.is_empty()).count();
        let titles = rows.iter().position(|row| filled(row) > 1).unwrap_or(0);
        rows.drain(..titles);
        Spreadsheet { rows, text, encoding, mark: bytes[..mark].to_vec(), separator }
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, row: usize) -> Vec<String> {
        (0..self.rows.get(row).map_or(0, Vec::len)).map(|column| self.cell(row, column)).collect()
    }

    pub fn cell(&self, row: usize, column: usize) -> String {
        let written =
            self.rows.get(row).and_then(|row| row.get(column)).map_or("", |cell| self.text[cell.clone()].trim());
        written
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .map_or(written.to_owned(), |inner| inner.replace("\"\"", "\"").trim().to_owned())
    }

    /// The file with some cells of one column replaced. The rows must be in order, and the values ASCII.
    pub fn with_cells(&self, column: usize, values: &[(usize, String)]) -> Vec<u8> {
        let mut text = self.text.clone();
        for (row, value) in values.iter().rev() {
            let (cells, end) = (&self.rows[*row], self.rows[*row].last().map_or(0, |cell| cell.end));
            let (cell, padding) =
                cells.get(column).map_or_else(|| (end..end, column + 1 - cells.len()), |cell| (cell.clone(), 0));
            let quote =
                if self.text[cell.clone()].starts_with('"') || value.contains(self.separator) { "\"" } else { "" };
            text.replace_range(cell, &format!("{}{quote}{value}{quote}", self.separator.to_string().repeat(padding)));
        }
        let body = match self.encoding {
            encoding if encoding == UTF_8 => text.into_bytes(),
            encoding if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding => encoding.encode(&text).0.into_owned(),
        };
        [self.mark.clone(), body].concat()
    }
}
