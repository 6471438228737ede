//! What the cells of a transition table hold: a state with its marks, moves, or yes and no.

use crate::model::machine::Direction;
use crate::notation::Kind;
use crate::notation::draft::{Field, direction};
use crate::notation::keywords::{Concept, Saying};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::table::is_vacant;
use crate::notation::typed::machine::marks::{Stands, mark, marks};
use crate::notation::typed::machine::names;
use crate::notation::typed::machine::statement::{Key, Move, Target, field};
use crate::notation::typed::machine::syntax::{MOST_FIELDS, Syntax, result_fields};

/// What the leading cells of a row say.
#[derive(Default)]
pub struct Lead<'a> {
    /// A table of the subset construction may give a state two names.
    pub names: Vec<Phrase<'a>>,
    pub keys: Vec<Key>,
    pub remarks: Vec<Phrase<'a>>,
}

impl Lead<'_> {
    /// Gives the state the role if the cell says yes. Fails if it says neither yes nor no.
    pub fn add_flag(&mut self, key: Key, cell: Phrase) -> Option<()> {
        if flag(cell)? {
            self.keys.push(key);
        }
        Some(())
    }
}

impl Syntax<'_> {
    /// Reads `→ q0`, `*q1`, `q2 (final)`, `(q3)`, or cells with nothing but marks.
    pub(super) fn lead<'a>(self, cells: &[Phrase<'a>]) -> Option<Lead<'a>> {
        let mut lead = Lead::default();
        // Beside nothing but marks, `start` is the name of the state.
        let has_several_words = cells.iter().filter(|cell| cell.words().next().is_some()).count() > 1;
        for &cell in cells {
            let is_role =
                has_several_words && cell.len() == 1 && !self.is_in_a_move(cell) && !roles_in(cell).is_empty();
            if is_role {
                lead.keys.extend(roles_in(cell));
            } else if !lead.names.is_empty() && self.is_flag_letter(cell) {
                lead.keys.push(Key::Final);
            } else if !lead.names.is_empty() && cell.words().filter(|&word| self.is_stranger(word)).count() > 1 {
                lead.remarks.push(cell);
            } else {
                cell.parse(|cursor| self.marked_name(cursor, &mut lead))?;
            }
        }
        Some(lead)
    }

    fn marked_name<'a>(self, cursor: &mut Cursor<'a>, lead: &mut Lead<'a>) -> Option<()> {
        lead.keys.extend(marks(cursor, Stands::InCell));
        if cursor.is_done() {
            return Some(());
        }
        // Remarks in brackets of their own follow a name in an earlier cell.
        if lead.names.is_empty() || !cursor.is_at_sign("(") {
            let name = self.cell_state(cursor)?;
            // Brackets around one name stand for the double circle.
            let circled = name.inside('(').filter(|inner| !inner.as_str().contains(','));
            lead.keys.extend(circled.map(|_| Key::Final));
            lead.names.push(circled.map_or(name, |inner| inner.unwrapped('(')));
        }
        while !cursor.is_done() {
            if let Some(keys) = cursor.attempt(|cursor| mark(cursor, Stands::InCell)) {
                lead.keys.extend(keys);
            } else if cursor.sign("=").is_some() {
                lead.names.push(names::state(cursor)?);
            } else if cursor.take_if(|word| self.is_flag_letter(word)).is_some() {
                lead.keys.push(Key::Final);
            } else if let Some(aside) = cursor.group("([") {
                lead.keys.extend(roles_in(aside));
                if roles_in(aside).is_empty() {
                    lead.remarks.push(aside);
                }
            } else {
                lead.keys.extend(roles_in(cursor.take_if(|word| !roles_in(word).is_empty())?));
            }
        }
        Some(())
    }

    /// Some books write `F` after each final state of a table.
    fn is_flag_letter(self, word: Phrase) -> bool {
        word.as_str() == "F" && !self.is_in_a_move(word)
    }

    /// Within a cell a state may be `q0, q1` or `q0 q1`, since the cell's borders do the work of brackets.
    fn cell_state<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let before = *cursor;
        names::state(cursor)?;
        cursor.repeat(MOST_FIELDS, |cursor| {
            cursor.sign(",");
            cursor.take_if(|word| word.is(TokenKind::Word) && !self.is_stranger(word) && !self.is_flag_letter(word))
        });
        Some(cursor.since(before))
    }

    /// `Z: (p, AZ), A, B: (q, ε)`, in a column that names only the input.
    fn results_by_top<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<(Phrase<'a>, Vec<Phrase<'a>>)>> {
        let mut found = Vec::new();
        while !cursor.is_done() {
            let tops = cursor.repeat(MOST_FIELDS, |cursor| {
                let top = Some(self.field(cursor)).filter(|top| !top.is_empty())?;
                cursor.sign(",");
                Some(top)
            });
            cursor.sign(":").or_else(|| cursor.take(TokenKind::Arrow))?;
            for fields in self.results(cursor)? {
                found.extend(tops.iter().map(|&top| (top, fields.clone())));
            }
            cursor.sign(",;");
        }
        Some(found)
    }

    pub(super) fn cell_moves<'a>(self, from: Phrase<'a>, inputs: &[Field], cell: Phrase<'a>) -> Option<Vec<Move<'a>>> {
        let step = |inputs: &[Field], target, outputs| Move {
            from,
            inputs: inputs.to_vec(),
            target,
            outputs,
            span: cell.span(),
        };
        // A head that stays, with nothing else changed, can only mean that the machine halts.
        let stops =
            self.kind == Kind::Tm && direction(cell.as_str()) == Some(Direction::Stay) && !self.is_known_state(cell);
        if cell.is_empty() || stops {
            return Some(Vec::new());
        }
        if self.is_finite() {
            // The star of a final state is sometimes repeated wherever it is entered.
            let mut cursor = cell.without_closing("*^").cursor();
            cursor.attempt_before(|cursor| cursor.punctuation("*"), |after| !after.is_done());
            let listed = cursor.rest();
            let is_names = is_vacant(listed.as_str()) || names::members(listed).into_iter().all(names::is_state);
            return is_names.then(|| vec![step(inputs, Target::Named(listed), Vec::new())]);
        }
        if let ([read], Kind::Pda) = (inputs, self.kind)
            && !is_vacant(cell.as_str())
        {
            let mut moves = Vec::new();
            for (top, fields) in cell.parse(|cursor| self.results_by_top(cursor))? {
                let outputs = fields.into_iter().map(field).collect();
                moves.push(step(&[read.clone(), field(top)], Target::AmongOutputs, outputs));
            }
            return Some(moves);
        }
        let Some(results) = cell.parse(|cursor| self.results(cursor)) else {
            let is_halting_state = self.kind == Kind::Tm && cell.is(TokenKind::Word);
            return is_halting_state.then(|| vec![step(inputs, Target::Named(cell), Vec::new())]);
        };
        let mut moves = Vec::new();
        for fields in results {
            let outputs: Vec<Field> = fields.into_iter().map(field).collect();
            // A title such as `a, b` over the moves of one tape lists several symbols.
            let is_one_tape = self.kind == Kind::Tm && outputs.len() <= result_fields(Kind::Tm);
            let read_at_once = if is_one_tape { 1 } else { inputs.len() };
            for inputs in inputs.chunks(read_at_once) {
                moves.push(step(inputs, Target::AmongOutputsOrSame, outputs.clone()));
            }
        }
        Some(moves)
    }
}

/// The roles that words such as `start` and `accepting` give a state.
fn roles_in(words: Phrase) -> Vec<Key> {
    let words = words.meaning();
    let roles = [(Concept::Start, Key::Start), (Concept::Final, Key::Final)];
    let named = roles.into_iter().filter(|&(concept, _)| words.has(concept) && !words.has(Concept::Not));
    named.map(|(_, key)| key).collect()
}

/// Whether a cell says yes, if it says yes or no.
pub fn flag(cell: Phrase) -> Option<bool> {
    if Saying::Yes.is(cell.as_str()) {
        Some(true)
    } else if cell.is_empty() || Saying::No.is(cell.as_str()) {
        Some(false)
    } else {
        None
    }
}
