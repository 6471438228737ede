//! Transition tables, with spaces, tabs, Markdown bars or a spreadsheet's separators between their cells.

use super::moves::{RawMove, Syntax, is_state};
use crate::notation::text::{Brackets, spells_epsilon};

pub struct Table<'a> {
    /// `None` for white space.
    separator: Option<char>,
    /// The cells before the first symbol's column.
    lead: usize,
    columns: Vec<&'a str>,
    /// A last column says whether the state is final.
    has_final_column: bool,
}

pub struct Row<'a> {
    pub state: &'a str,
    pub is_start: bool,
    pub is_final: bool,
    pub moves: Vec<RawMove<'a>>,
}

fn cells<'a>(line: &'a str, separator: Option<char>, syntax: Syntax) -> Vec<&'a str> {
    let mut found = Vec::new();
    let (mut from, mut quoted) = (0, false);
    let line = if separator == Some('|') && line.starts_with('|') {
        line[1..].trim_end().strip_suffix('|').unwrap_or(&line[1..])
    } else {
        line
    };
    for (at, sign) in Brackets(syntax.alphabet).outside(line) {
        quoted ^= sign == '"';
        // `q0, q1` is one cell, and a lone bar after the state is only decoration.
        let is_gap = (sign.is_whitespace() || (sign == '|' && !syntax.alphabet.has("|")))
            && !line[from..at].trim_end().ends_with(',');
        if !quoted && separator.map_or(is_gap, |separator| sign == separator) {
            found.push(&line[from..at]);
            from = at + sign.len_utf8();
        }
    }
    found.push(&line[from..]);
    found
        .into_iter()
        .map(|cell| cell.trim().trim_matches('"').trim())
        .filter(|cell| separator.is_some() || !cell.is_empty())
        .collect()
}

impl<'a> Table<'a> {
    /// The table that this line heads, if the next line is a row of it.
    pub fn headed_by(line: &'a str, next: &'a str, syntax: Syntax) -> Option<Table<'a>> {
        let is_symbol = |cell: &&str| {
            syntax.alphabet.has(cell) || spells_epsilon(cell) || cell.chars().count() == 1 || *cell == "blank"
        };
        let is_corner = |cell: &&str| {
            let is_title = ["", "q", "Q", "δ"].contains(cell)
                || cell.chars().filter(|c| c.is_alphabetic()).count() > 2
                || cell.contains(['/', '\\']);
            is_title && !syntax.alphabet.has(cell) && !spells_epsilon(cell) && !cell.contains([':', '=', '→'])
        };
        [Some('|'), Some(';'), Some(','), None, Some('\t')]
            .into_iter()
            .filter(|separator| separator.is_none_or(|sign| line.contains(sign)))
            .find_map(|separator| {
                let mut all = cells(line, separator, syntax);
                all.truncate(all.iter().rposition(|cell| !cell.is_empty())? + 1);
                let has_final_column = all
                    .pop_if(|last| ["accept", "final"].iter().any(|word| last.to_lowercase().starts_with(word)))
                    .is_some();
                for cell in all.iter_mut().skip(1) {
                    let titled = cell
                        .split_once(' ')
                        .filter(|(title, _)| ["read", "input", "on"].contains(&&*title.to_lowercase()));
                    *cell = titled.map_or(*cell, |(_, symbol)| symbol.trim_start_matches(['=', ' ']));
                }
                let lead = all.iter().take(3).take_while(|cell| is_corner(cell)).count();
                let columns = all.split_off(lead);
                let distinct = columns.len() <= 1_000
                    && columns.iter().enumerate().all(|(index, cell)| !columns[..index].contains(cell));
                let table = Table { separator, lead: lead.max(1), columns, has_final_column };
                // `even a odd` is a move, so a title needs real symbols beside it.
                let is_header = !table.columns.is_empty() && distinct && table.columns.iter().all(is_symbol);
                let is_triple = lead == 1
                    && separator.is_none()
                    && table.columns.len() == 2
                    && !syntax.alphabet.is_open()
                    && syntax.alphabet.has(table.columns[0]) != syntax.alphabet.has(table.columns[1])
                    && !spells_epsilon(table.columns[1])
                    && syntax.kind != crate::notation::Kind::Tm;
                (is_header && !is_triple && table.row(next, syntax).is_some()).then_some(table)
            })
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn row(&self, line: &'a str, syntax: Syntax) -> Option<Row<'a>> {
        let by_tabs =
            || Table { separator: Some('\t'), lead: 1, columns: self.columns.clone(), ..*self }.row(line, syntax);
        self.row_as_headed(line, syntax)
            .or_else(|| (self.separator.is_none() && line.contains('\t')).then(by_tabs).flatten())
    }

    fn row_as_headed(&self, line: &'a str, syntax: Syntax) -> Option<Row<'a>> {
        let mut all = cells(line, self.separator, syntax);
        let has_flag = self.has_final_column || all.last() == Some(&"+");
        let flag = if has_flag && all.len() > self.lead + self.width() {
            all.pop().unwrap_or_default().to_lowercase()
        } else {
            String::new()
        };
        let is_flagged =
            ["yes", "y", "true", "1", "x", "*", "+", "✓", "f", "accept", "accepting", "final"].contains(&flag.as_str());
        if !is_flagged && !["", "no", "n", "false", "0", "-"].contains(&flag.as_str()) {
            return None;
        }
        let lead = if self.separator.is_some() { self.lead } else { all.len().checked_sub(self.width())? };
        if all.len() <= lead || all.iter().skip(lead + self.width()).any(|cell| !cell.is_empty()) {
            return None;
        }
        all.resize(lead + self.width(), &line[line.len()..]);
        let (mut is_start, mut is_final, mut names) = (false, is_flagged, Vec::new());
        for cell in &all[..lead] {
            let (name, label) = cell
                .rsplit_once('(')
                .filter(|(_, label)| label.len() > 5 && !label.contains(','))
                .unwrap_or((cell, ""));
            let bare = name.trim_start_matches(['→', '>', '*', '←', '↔', '+', ' ']).trim_end_matches(['*', ' ', ':']);
            let bare = bare.strip_prefix("<-").map_or(bare, str::trim_start);
            let marks = |signs: &[char]| {
                name.split(bare).next().into_iter().chain(name.rsplit(bare).next()).any(|around| around.contains(signs))
                    || (bare.is_empty() && name.contains(signs))
            };
            is_start |= marks(&['→', '>', '↔']) || label.contains("start") || label.contains("initial");
            is_final |= marks(&['*', '←', '↔', '+', '<']) || label.contains("final") || label.contains("accept");
            names.extend((!bare.is_empty()).then_some(bare));
        }
        let [written] = names[..] else { return None };
        // Brackets around one name stand for the double circle.
        let state = if written.contains(',') { written } else { written.trim_matches(['(', ')']) };
        is_final |= state.len() < written.len();
        let mut moves = Vec::new();
        for (&column, &cell) in self.columns.iter().zip(&all[lead..]).filter(|(_, cell)| !cell.is_empty()) {
            moves.extend(syntax.results(cell, state, vec![column], cell).filter(|_| !cell.contains(['→', '=']))?);
        }
        is_state(state).then_some(Row { state, is_start, is_final, moves })
    }
}
