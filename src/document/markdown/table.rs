//! Tables with bars between their cells and a row of dashes under their header.

use super::Markdown;
use crate::document::page::Grid;
use crate::document::{Span, plain};

impl Markdown<'_> {
    /// Reads the table whose header is this line, if it is one, and gives its end.
    pub fn table(&mut self, header: Span, limit: usize) -> Option<usize> {
        let first_bar = self.source[header.range()].find('|')?;
        let delimiter = self.next_line(header, limit)?;
        let dashes = self.source[delimiter.range()].trim_start_matches([' ', '\t', '>']).trim_end();
        if !is_delimiter(dashes) {
            return None;
        }
        let quotes = self.source[delimiter.range()].matches('>').count();
        let (lines, last) = self.body_rows(delimiter, quotes, limit);
        let is_framed = lines.first().map_or(dashes, |first| &self.source[first.range()]).starts_with('|');
        let before = &self.source[header.start..header.start + first_bar];
        let frame = if is_framed { Frame::Bars } else { Frame::Open };
        let header = if is_framed && before.split_whitespace().all(|word| plain::mark(word).is_some()) {
            unquoted(self.source, Span::from(header.start + first_bar..header.end), 0)
        } else {
            unquoted(self.source, header, quotes)
        };
        let mut rows = Vec::new();
        let mut width = usize::MAX;
        for line in std::iter::once(header).chain(lines) {
            let mut cells = split(self.source, line, frame, &[]);
            // A row with too many cells may have bars within its formulas or code.
            if cells.len() > width {
                cells = split(self.source, line, frame, b"$`");
            }
            if rows.is_empty() {
                width = cells.len();
            }
            rows.push(cells.into_iter().map(|cell| self.cell(cell)).collect());
        }
        self.page.grid(Grid::Either, rows, header.to(last));
        Some(last.end)
    }

    /// The rows after the dashes, without further rulers, and the last line of the table.
    fn body_rows(&self, delimiter: Span, quotes: usize, limit: usize) -> (Vec<Span>, Span) {
        let mut rows: Vec<Span> = Vec::new();
        let mut last = delimiter;
        while let Some(line) = self.next_line(last, limit) {
            let row = unquoted(self.source, line, quotes);
            let text = &self.source[row.range()];
            let is_framed = rows.first().is_some_and(|first| self.source[first.range()].starts_with('|'));
            if !text.contains('|') || (is_framed && !text.starts_with('|') && !text.ends_with('|')) {
                break;
            }
            if !is_delimiter(text) || !text.contains("--") {
                rows.push(row);
            }
            last = line;
        }
        (rows, last)
    }
}

fn is_delimiter(line: &str) -> bool {
    line.contains('|')
        && line.contains('-')
        && line.bytes().all(|byte| b"|-: \t".contains(&byte) || (byte == b'+' && line.starts_with('|')))
        && !line.trim_matches('|').split('|').any(|cell| cell.trim().is_empty())
}

/// The line without its white space and so many quote marks.
fn unquoted(source: &str, line: Span, quotes: usize) -> Span {
    let mut text = source[line.range()].trim_start();
    for _ in 0..quotes {
        text = text.strip_prefix('>').unwrap_or(text).trim_start();
    }
    let start = line.end - text.len();
    Span::from(start..start + text.trim_end().len())
}

/// Whether a table's rows start with a bar.
#[derive(Clone, Copy, PartialEq)]
enum Frame {
    Bars,
    Open,
}

/// The cells of a row. A bar between two of the same of `enclosers` parts none.
fn split(source: &str, line: Span, frame: Frame, enclosers: &[u8]) -> Vec<Span> {
    let mut cells = Vec::new();
    let first = line.start + usize::from(frame == Frame::Bars && source[line.range()].starts_with('|'));
    let mut start = first;
    let mut open = None;
    for at in first..line.end {
        let byte = source.as_bytes()[at];
        if source.as_bytes()[..at].ends_with(b"\\") {
            continue;
        }
        if open == Some(byte) {
            open = None;
        } else if open.is_none() && enclosers.contains(&byte) {
            open = Some(byte);
        } else if open.is_none() && byte == b'|' {
            cells.push(Span::from(start..at));
            start = at + 1;
        }
    }
    if start < line.end {
        cells.push(Span::from(start..line.end));
    }
    cells
}
