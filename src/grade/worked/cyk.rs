//! CYK tables, in whichever layout fits the student's table best.

use super::lists::{cells, means_none, set_of};
use super::{Marked, Marking};
use crate::model::{Cfg, Item, Symbol, Variable};
use crate::notation::grammar::lexicon_of;
use crate::notation::text::foreign_words;
use crate::notation::{Diagnostic, Lexicon, Reader, Span, excerpt};
use std::collections::BTreeSet;

type Cell = BTreeSet<Variable>;
/// By length less one, then by start.
pub type Table = Vec<Vec<Cell>>;

/// What belongs in a cell, given the shorter cells of `table`.
fn implied(cfg: &Cfg, word: &[Symbol], table: &[Vec<Cell>], row: usize, start: usize) -> Cell {
    let applies = |body: &[Item]| match *body {
        [Item::Terminal(symbol)] => row == 0 && word[start] == symbol,
        [Item::Variable(left), Item::Variable(right)] => (0..row).any(|split| {
            table[split][start].contains(&left) && table[row - split - 1][start + split + 1].contains(&right)
        }),
        _ => false,
    };
    cfg.rules.iter().filter(|rule| applies(&rule.body)).map(|rule| rule.head).collect()
}

pub fn table(cfg: &Cfg, word: &[Symbol]) -> Table {
    (0..word.len()).fold(Table::new(), |mut table, row| {
        table.push((0..word.len() - row).map(|start| implied(cfg, word, &table, row, start)).collect());
        table
    })
}

pub fn written(cell: &Cell, cfg: &Cfg) -> String {
    set_of(cell.iter().map(|&variable| cfg.name(variable)))
}

struct Row {
    cells: Vec<(Cell, Span)>,
    /// Its cells may be blank, and so may be left out at the end.
    is_delimited: bool,
    span: Span,
}

/// For a table of some size, the number of cells in a written row, and the (row, start) of each.
type Layout = fn(usize, usize) -> Vec<(usize, usize)>;

const LAYOUTS: [Layout; 4] = [
    |size, line| (0..size - line).map(|start| (line, start)).collect(),
    |size, line| (0..=line).map(|start| (size - 1 - line, start)).collect(),
    |size, line| (0..size - line).map(|row| (row, line)).collect(),
    |_, line| (0..=line).map(|start| (line - start, start)).collect(),
];

pub(super) fn mark(cfg: &Cfg, word: &[Symbol], reader: &mut Reader) -> Marked {
    let (rows, truth, size) = (read_rows(cfg, word.len(), reader)?, table(cfg, word), word.len());
    let readings = LAYOUTS
        .into_iter()
        .flat_map(|layout| [false, true].map(|flush_right| arrange(&rows, layout, flush_right, size)))
        .flatten();
    let wrong_cells = |(own, _): &(Table, _)| {
        own.iter().flatten().zip(truth.iter().flatten()).filter(|(own, right)| own != right).count()
    };
    let (own, spans) = readings.min_by_key(wrong_cells).ok_or_else(|| {
        Diagnostic::error(format!("this is no triangle for a word of {size} symbols")).hint(format!(
            "write {size} rows, with {size} cells in the longest and one in the shortest, and `-` for an empty cell"
        ))
    })?;
    let (mut marking, mut carried) = (Marking::of("cells"), 0);
    for (row, start) in (0..size).flat_map(|row| (0..size - row).map(move |start| (row, start))) {
        let (cell, right) = (&own[row][start], &truth[row][start]);
        if cell != right && *cell != implied(cfg, word, &own, row, start) {
            let fault =
                if cell.is_subset(right) { "lacks a variable" } else { "has a variable that does not derive it" };
            let message = format!(
                "the cell for {} (symbols {} to {}) {fault}",
                reader.alphabet.show(&word[start..=start + row]),
                start + 1,
                start + row + 1
            );
            marking.count(Some(
                Diagnostic::error(message).at(spans[row][start]).hint(format!("it should be {}", written(right, cfg))),
            ));
        } else if !cell.is_empty() {
            // An empty cell earns nothing, or a blank table would do well.
            marking.count(None);
            carried += usize::from(cell != right);
        }
    }
    marking.faults.extend(
        (carried > 0).then(|| Diagnostic::note(format!("{carried} more cell(s) only carry that on, and cost nothing"))),
    );
    Ok(marking)
}

fn arrange(rows: &[Row], layout: Layout, flush_right: bool, size: usize) -> Option<(Table, Vec<Vec<Span>>)> {
    let mut table: Table = (0..size).map(|row| vec![Cell::new(); size - row]).collect();
    let mut spans: Vec<Vec<Span>> = (0..size).map(|row| vec![Span::default(); size - row]).collect();
    for (line, written) in Some(rows).filter(|rows| rows.len() == size)?.iter().enumerate() {
        let places = layout(size, line);
        let spare = written.cells.len().checked_sub(places.len()).or(written.is_delimited.then_some(0))?;
        let (kept, dropped) = if flush_right {
            (&written.cells[spare..], &written.cells[..spare])
        } else {
            written.cells.split_at(written.cells.len() - spare)
        };
        if dropped.iter().any(|(cell, _)| !cell.is_empty()) {
            return None;
        }
        for (index, &(row, start)) in places.iter().enumerate() {
            (table[row][start], spans[row][start]) = kept.get(index).cloned().unwrap_or((Cell::new(), written.span));
        }
    }
    Some((table, spans))
}

/// The rows of the table itself, without letters, numbers and prose.
fn read_rows(cfg: &Cfg, size: usize, reader: &mut Reader) -> Result<Vec<Row>, Diagnostic> {
    let (lexicon, mut rows) = (lexicon_of(&cfg.names, &crate::model::Alphabet::default()), Vec::new());
    // The tip of the triangle has no separator, so the other rows say whether `S,A,C` and `S A C` are one cell.
    let is_row =
        |line: &&str| cells(line, reader).0.iter().filter(|cell| variables(cell, &lexicon).is_some()).count() > 1;
    let wide: Vec<&str> = reader.clean.lines().take(2_000).filter(is_row).collect();
    let separator = wide.iter().flat_map(|line| line.chars()).filter(|sign| "|;\t&".contains(*sign)).max();
    let is_spaced = wide.iter().any(|line| !cells(line, reader).1);
    for line in reader.clean.lines().take(2_000) {
        let is_one = separator.map_or(is_spaced && !line.contains(' '), |separator| !line.contains(separator));
        let (texts, is_delimited) = if is_one && variables(line, &lexicon).is_some() {
            (vec![line], separator.is_some())
        } else {
            cells(line, reader)
        };
        let is_label = |text: &&str| {
            let has_label_form = text.ends_with(':')
                || text.contains(['=', '\\'])
                || text.starts_with(|c: char| c.is_ascii_digit())
                || ["i", "j", "i/j", "w", "len", "length", "row"].contains(&text.to_lowercase().as_str());
            !text.is_empty()
                && variables(text, &lexicon).is_none()
                && (has_label_form || reader.declared_word(text).is_some())
        };
        let own: Vec<&str> = texts.iter().copied().filter(|text| !is_label(text)).collect();
        if own.len() + 1 < texts.len() && own.iter().all(|text| text.is_empty()) || own.is_empty() {
            continue;
        }
        match own
            .iter()
            .map(|text| variables(text, &lexicon).map(|cell| (cell, reader.span(text))).ok_or(*text))
            .collect()
        {
            Ok(cells) => rows.push(Row { cells, is_delimited, span: reader.span(line) }),
            Err(_) if foreign_words(line, reader.declared) > 0 || line.contains(['∈', '∉']) => reader.skip(line),
            Err(text) => {
                return Err(reader
                    .error(text, format!("`{}` is not a set of the grammar's variables", excerpt(text)))
                    .hint("write a cell as {A, B}, and an empty one as `-`"));
            }
        }
    }
    // Markdown wants a header, which may be blank.
    if rows.len() == size + 1 && rows[0].cells.iter().all(|(cell, _)| cell.is_empty()) {
        rows.remove(0);
    }
    Ok(rows)
}

/// `{A, C}`, `A,C`, `AC` or a sign for none.
pub(super) fn variables(text: &str, lexicon: &Lexicon<Item>) -> Option<Cell> {
    let is_list = !means_none(text) && lexicon.get(text).is_none();
    let names = text.split(['{', '}', ',', '[', ']']).filter(|_| is_list);
    let items = names
        .map(|name| lexicon.split(name).ok())
        .chain([lexicon.get(text).map_or(Some(Vec::new()), |item| Some(vec![item]))])
        .collect::<Option<Vec<_>>>()?;
    items.into_iter().flatten().map(Item::variable).collect()
}
