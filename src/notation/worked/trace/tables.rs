//! A run as a table, with a row for each configuration or for each move.

use super::runs::{Runs, Then};
use crate::notation::keywords::Concept;
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Line, Phrase, Reason, Setting};
use crate::notation::table::Separator;
use crate::notation::worked::configuration::Syntax;
use crate::notation::worked::paper::Paper;
use crate::notation::worked::signs::draws_table;
use crate::notation::worked::terms::{Term, has_term, says, says_any};
use crate::notation::worked::word;
use std::ops::Range;

/// Where a configuration may stand in a table without a heading, whose first column may number the steps.
const UNHEADED_COLUMNS: [Range<usize>; 5] = [0..3, 1..4, 0..2, 1..3, 1..2];

/// Which columns of a table hold what.
pub struct Columns {
    /// The state, the input and the stack or tape, as far as the table has them.
    fields: Vec<usize>,
    /// If there is one, the input is what a move reads, and this is where it leads.
    next: Option<usize>,
}

/// Reads the heading or a row of a table, and says whether the line is one. `columns` are those of the last heading.
pub fn read<'a, S: Syntax>(
    line: &'a Line,
    columns: &mut Option<Columns>,
    runs: &mut Runs<'a, '_, S>,
    paper: &mut Paper,
) -> bool {
    let body = line.body();
    if body.as_str().contains(['⊢', '⇒']) || body.as_str().contains("|-") {
        return false;
    }
    for separator in Separator::candidates(line) {
        let cells = separator.cells(body);
        if draws_table(separator) && add_states_across(&cells, runs, paper).is_some() {
            paper.used(body);
            return true;
        }
        let may_be_row = draws_table(separator) || columns.is_some();
        if may_be_row && let Some(taken) = row(&cells, columns.as_ref(), runs, paper) {
            paper.used(body);
            for cell in cells {
                if !taken.iter().any(|own| own.span() == cell.span()) && !is_numbering(cell) {
                    paper.skip(cell, Reason::Remark);
                }
            }
            return true;
        }
        if let Some(own) = heading(&cells, paper) {
            *columns = Some(own);
            paper.used(body);
            return true;
        }
    }
    false
}

/// In a table with a column for each step, the row that is labelled `State` is the run.
fn add_states_across<'a, S: Syntax>(cells: &[Phrase<'a>], runs: &mut Runs<'a, '_, S>, paper: &Paper) -> Option<()> {
    let (&label, states) = cells.split_first()?;
    if !says(label, Concept::State) || states.len() < 2 {
        return None;
    }
    let state = |cell: &Phrase| configuration(&[*cell], runs.syntax, paper).filter(|at| runs.syntax.is_bare(at));
    let run: Vec<S::At> = states.iter().map(state).collect::<Option<_>>()?;
    for (at, &cell) in run.into_iter().zip(states) {
        runs.add(at, None, cell, Then::Nothing);
    }
    Some(())
}

/// Adds a row's configuration or move to the runs, and gives the cells that it was read from.
fn row<'a, S: Syntax>(
    cells: &[Phrase<'a>],
    columns: Option<&Columns>,
    runs: &mut Runs<'a, '_, S>,
    paper: &Paper,
) -> Option<Vec<Phrase<'a>>> {
    let syntax = runs.syntax;
    let read = |fields: &[Phrase]| configuration(fields, syntax, paper);
    let mut fields = match columns {
        Some(columns) => columns.fields.iter().map(|&column| cells.get(column).copied()).collect::<Option<Vec<_>>>()?,
        None => {
            let mut windows = UNHEADED_COLUMNS.into_iter().filter_map(|columns| cells.get(columns));
            windows.find(|window| read(window).is_some())?.to_vec()
        }
    };
    let next = columns.and_then(|columns| cells.get(columns.next?).copied());
    if let [state, input] = fields[..]
        && let Some(next) = next
        && let Some(led_to) = read(&[next])
        && syntax.is_bare(&led_to)
    {
        let from = read(&[state])?;
        let symbol = word::word(input, paper)?;
        runs.add(from, None, state, Then::AStep);
        runs.add(led_to, Some(symbol), next, Then::Nothing);
    } else {
        runs.add(read(&fields)?, None, fields[0].line().body(), Then::Nothing);
    }
    fields.extend(next);
    Some(fields)
}

/// One cell may hold a whole configuration.
fn configuration<S: Syntax>(cells: &[Phrase], syntax: &S, paper: &Paper) -> Option<S::At> {
    if let [only] = cells
        && let Some(at) = syntax.of_text(only.as_str(), &paper.reader)
    {
        return Some(at);
    }
    let fields: Vec<&str> = cells.iter().map(|cell| cell.as_str()).collect();
    syntax.of_fields(&fields, &paper.reader)
}

fn heading(cells: &[Phrase], paper: &Paper) -> Option<Columns> {
    let is_title = |cell: &Phrase| paper.prose.is_in(*cell) || !cell.words().any(|word| paper.prose.is_notation(word));
    let is_sentence = cells.first()?.line().setting != Setting::Row
        && cells.iter().any(|&cell| says(cell, Concept::Is) || cell.has_one_of(":"));
    if is_sentence || !cells.iter().all(is_title) {
        return None;
    }
    let column = |is_about: fn(Phrase) -> bool| cells.iter().position(|&cell| is_about(cell));
    let state = column(|cell| says(cell, Concept::State) && !says(cell, Concept::Next))?;
    let unread = column(|cell| has_term(cell, Term::Remaining));
    let input = unread.or(column(names_input));
    let memory = column(|cell| says_any(cell, &[Concept::Stack, Concept::Tape]));
    let next = if unread.is_some() { None } else { column(names_next_state) };
    let fields: Vec<usize> = [Some(state), input, memory].into_iter().flatten().collect();
    if fields.len() == 1 || fields[1..].contains(&state) {
        return None;
    }
    Some(Columns { fields, next })
}

fn names_input(title: Phrase) -> bool {
    (says_any(title, &[Concept::Input, Concept::Symbol]) || has_term(title, Term::Word)) && !says(title, Concept::Stack)
}

fn names_next_state(title: Phrase) -> bool {
    says(title, Concept::Next) && !says_any(title, &[Concept::Input, Concept::Stack])
}
