//! Lines that may be a table, with what parts their cells.

use crate::notation::page::{Line, Phrase, Setting, TokenKind};
use crate::notation::table::{Separator, is_ruler};
use crate::notation::{Cause, Diagnostic};

/// The first line is the header.
#[derive(Clone, Copy)]
pub struct Grid<'a> {
    pub lines: &'a [Line],
    pub separator: Separator,
}

impl<'a> Grid<'a> {
    /// Whether the rows show by themselves that they are a table's.
    pub fn is_fenced(self) -> bool {
        matches!(self.separator, Separator::Document | Separator::Bars)
    }

    /// The line, if it can be a row of this table.
    pub fn row(self, index: usize) -> Option<&'a Line> {
        let line = self.lines.get(index)?;
        let is_in_block = line.block == self.lines[0].block;
        let belongs = match self.separator {
            Separator::Document => is_in_block,
            Separator::Bars => is_in_block && (is_ruler(line) || line.whole().as_str().contains('|')),
            Separator::Semicolons | Separator::Tabs | Separator::Commas | Separator::Spaces => {
                matches!(line.setting, Setting::Text | Setting::Code | Setting::Maths)
            }
        };
        belongs.then_some(line)
    }

    /// A bullet or quote mark that the header has too marks no state.
    pub fn cells(self, index: usize) -> Vec<Phrase<'a>> {
        let line = &self.lines[index];
        let shared = self.lines[0].marker();
        let is_shared = self.has_bullets() && line.marker().as_str().starts_with(shared.as_str());
        let row = if is_shared { line.whole().after(line.marker().part(0..shared.len())) } else { line.whole() };
        let end = row.tokens().iter().rposition(|token| token.kind != TokenKind::Comment).map_or(0, |last| last + 1);
        let mut cells = self.separator.cells(row.part(0..end));
        // The corner `State \ Input` is one cell.
        if let [above, slash, beside, _, ..] = cells[..]
            && index == 0
            && self.separator == Separator::Spaces
            && matches!(slash.kind(0), Some(TokenKind::Sign('\\' | '/')))
            && slash.len() == 1
        {
            cells.splice(..=2, [above.to(beside)]);
        }
        cells
    }

    /// Whether the header has a bullet. A `+` or `*` that the next line lacks may be the symbol of its first column.
    fn has_bullets(self) -> bool {
        let marker = self.lines[0].marker();
        let is_symbols = marker.pieces().all(|piece| matches!(piece.kind(0), Some(TokenKind::Symbol(_))));
        let is_repeated = self.lines.get(1).is_some_and(|next| next.marker().as_str().starts_with(marker.as_str()));
        !marker.is_empty() && (is_repeated || !is_symbols)
    }

    /// Whether a dash stands before the line. Before one row it marks the start, and before several it is a bullet.
    pub fn has_dash(self, index: usize) -> bool {
        self.lines.get(index).is_some_and(|line| line.marker().as_str() == "-")
    }

    /// Whether the row has more than a caption in it.
    pub fn has_several_cells(self, index: usize) -> bool {
        self.cells(index).iter().filter(|cell| !cell.is_empty()).count() > 1
    }

    pub fn broken_row(self, index: usize, expected: &str) -> Diagnostic {
        Diagnostic::error(format!("this row does not have {expected}"))
            .at(self.lines[index].whole().trimmed().span())
            .hint("write `-` where there is no move")
            .about(Cause::Syntax)
    }
}
