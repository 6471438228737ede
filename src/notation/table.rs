//! Splits lines into the cells of a table, for transition tables and worked answers alike.

use super::page::{Line, Phrase, Setting, TokenKind};

/// What parts the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// The document said where its cells are.
    Document,
    Bars,
    Semicolons,
    Tabs,
    Commas,
    /// Any white space, so that no cell can be empty.
    Spaces,
}

impl Separator {
    /// The separators that could part this line, the most telling first.
    pub fn candidates(line: &Line) -> Vec<Separator> {
        if line.setting == Setting::Row {
            return vec![Separator::Document];
        }
        let row = line.whole();
        let has = |sign: char| row.outside().any(|index| row.kind(index).and_then(TokenKind::character) == Some(sign));
        // A last comma that is a symbol heads a column of its own.
        let ends_in_symbol = row.pieces().next_back().is_some_and(|last| last.is(TokenKind::Symbol(',')));
        let present = [
            (Separator::Bars, has('|')),
            (Separator::Semicolons, has(';')),
            (Separator::Tabs, row.as_str().contains('\t')),
            (Separator::Commas, has(',') && !ends_in_symbol),
            (Separator::Spaces, true),
        ];
        present.into_iter().filter(|&(_, is_present)| is_present).map(|(separator, _)| separator).collect()
    }

    /// Whether each cell has its place, so that one may be empty.
    pub fn is_positional(self) -> bool {
        self != Separator::Spaces
    }

    /// The trimmed cells, without the quotes of a spreadsheet. `row` is a line's body, or the whole line where its
    /// marker or its leading tabs count.
    pub fn cells(self, row: Phrase) -> Vec<Phrase> {
        let mut cells = Vec::new();
        let mut from = 0;
        let mut is_quoted = false;
        let row = if self == Separator::Bars { without_outer_bars(row) } else { row };
        for index in row.outside() {
            is_quoted ^= row.kind(index) == Some(TokenKind::Sign('"')) && self != Separator::Document;
            if is_quoted {
                continue;
            }
            for _ in 0..self.breaks_at(row, index) {
                cells.push(row.part(from.min(index)..index).trimmed().unquoted());
                from = index + 1;
            }
        }
        cells.push(row.part(from..row.len()).trimmed().unquoted());
        if self == Separator::Spaces {
            cells.retain(|cell| !cell.is_empty());
        }
        cells
    }

    /// How many cells end at this token. A run of tabs ends several.
    fn breaks_at(self, row: Phrase, index: usize) -> usize {
        let token = row.part(index..index + 1);
        let is_sign = |sign: char| token.kind(0).and_then(TokenKind::character) == Some(sign);
        let is_blank = token.kind(0).is_some_and(TokenKind::is_blank);
        usize::from(match self {
            Separator::Document => token.is(TokenKind::CellBreak),
            Separator::Bars => is_sign('|'),
            Separator::Semicolons => is_sign(';'),
            Separator::Commas => is_sign(','),
            Separator::Tabs if token.is(TokenKind::Gap) => return token.as_str().matches('\t').count(),
            Separator::Tabs => false,
            // `q0, q1` is one cell, and a lone bar after the first column is only decoration.
            Separator::Spaces => {
                let follows_comma = index > 0 && row.kind(index - 1) == Some(TokenKind::Sign(','));
                (is_blank && !follows_comma) || token.is(TokenKind::Sign('|'))
            }
        })
    }
}

fn without_outer_bars(row: Phrase) -> Phrase {
    let row = row.trimmed();
    let is_bar = |index: usize| row.kind(index).and_then(TokenKind::character) == Some('|');
    if !is_bar(0) {
        return row;
    }
    let end = if row.len() > 1 && is_bar(row.len() - 1) { row.len() - 1 } else { row.len() };
    row.part(1..end)
}

/// Whether the line only draws the border of a table.
pub fn is_ruler(line: &Line) -> bool {
    let text = line.whole().trimmed().as_str();
    let has_stroke = ["---", "===", "___", "══", "-|-", ":-", "+--"].iter().any(|stroke| text.contains(stroke));
    has_stroke && text.chars().all(|sign| "-=_|:+ \t═┼┬┴⊢┤┌┐└┘".contains(sign))
}

/// Whether a cell says that there is nothing.
pub fn is_vacant(cell: &str) -> bool {
    ["", "-", "--", "---", "∅", "{}", "{ }", "{∅}", "/", "none", "None", "n/a", "N/A"].contains(&cell)
}
