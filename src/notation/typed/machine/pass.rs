//! One pass over the page of a machine: its figures, its tables, and the statements of its other lines.

use super::declarations::Captioned;
use super::figures::Figures;
use super::known::{Known, targets_of};
use super::marks::{Stands, arrows_mark_start, declarations, marks};
use super::names::state_key;
use super::statement::{Key, Move, Statement, Target, Value};
use super::syntax::Syntax;
use crate::notation::Diagnostic;
use crate::notation::draft::Field;
use crate::notation::keywords::Concept;
use crate::notation::page::{Claim, Cursor, Line, Page, Phrase, Reason, Setting, TokenKind};
use crate::notation::table::is_ruler;
use crate::notation::typed::caption::Link;
use crate::notation::typed::outline::{Entry, Outline};
use crate::notation::typed::position::Position;
use crate::notation::typed::scan::{self, Parsed, Scanner, Segment};
use rustc_hash::FxHashMap;

pub struct Pass<'a> {
    syntax: Syntax<'a>,
    above: Above<'a>,
    /// The key of the last list of states on this line, which may go on after a remark.
    open_list: Option<Key>,
    marks_start: bool,
    /// Those within the statements of this line.
    remarks: Vec<Phrase<'a>>,
    /// How often each name stands in a line of bare words that could be a move.
    bare_names: FxHashMap<String, usize>,
}

/// What the lines above have announced.
#[derive(Clone, Copy)]
enum Above<'a> {
    Nothing,
    /// A caption whose values follow.
    Caption(Key),
    /// A state whose moves follow.
    State(Phrase<'a>),
    /// A state whose moves may follow on its own line.
    Lead(Phrase<'a>),
    /// Two states, and the labels of the arrow between them follow.
    Arrow(Phrase<'a>, Phrase<'a>),
}

fn stated(moves: Vec<Move>) -> Parsed<Statement> {
    Parsed::Stated(moves.into_iter().map(Statement::Move).collect())
}

impl<'a> Pass<'a> {
    pub fn new(syntax: Syntax<'a>) -> Self {
        Pass {
            syntax,
            above: Above::Nothing,
            open_list: None,
            marks_start: false,
            remarks: Vec::new(),
            bare_names: FxHashMap::default(),
        }
    }

    pub fn outline(&mut self, page: &'a Page, figures: &Figures) -> Result<Outline<'a, Statement<'a>>, Diagnostic> {
        let mut outline = Outline::new(self.syntax.alphabet);
        let mut scanner = Scanner::default();
        self.marks_start = arrows_mark_start(page);
        let mut index = 0;
        while index < page.lines().len() {
            let lines = &page.lines()[index..];
            index += if let Some(figure) = figures.get(&index) {
                let lines = &lines[..figure.lines];
                match &figure.drawn {
                    Ok(drawn) => {
                        outline.add_figure(lines, vec![Entry::new(Statement::Drawing(drawn.clone()), lines[0].whole())])
                    }
                    Err(_) => {
                        for line in lines.iter() {
                            outline.add_words(line, Reason::Working);
                        }
                    }
                }
                lines.len()
            } else if let Some(table) = self.syntax.table(lines)? {
                self.above = Above::Nothing;
                for cell in table.remarks {
                    outline.add_aside(cell);
                }
                outline.add_figure(&lines[..table.lines], table.entries);
                table.lines
            } else {
                self.add_line(&lines[0], &mut outline, &mut scanner)?;
                1
            };
        }
        Ok(outline)
    }

    fn add_line(
        &mut self,
        line: &'a Line,
        outline: &mut Outline<'a, Statement<'a>>,
        scanner: &mut Scanner,
    ) -> Result<(), Diagnostic> {
        match line.setting {
            Setting::Picture => outline.add_words(line, Reason::Picture),
            Setting::Drawing(_) => outline.add_words(line, Reason::Working),
            Setting::Heading | Setting::Text | Setting::Code | Setting::Maths | Setting::Row if is_ruler(line) => {
                outline.claim(line.whole(), Claim::Trivia)
            }
            Setting::Heading | Setting::Text | Setting::Code | Setting::Maths | Setting::Row => {
                self.open_list = None;
                if let Above::Lead(_) = self.above {
                    self.above = Above::Nothing;
                }
                // Where an arrow marks the start state, a star marks a final one and is no bullet.
                let is_marked = self.marks_start && line.marker().as_str() == "*" && self.leaves_state(line.body());
                let text = if is_marked { line.whole().trimmed() } else { line.body() };
                let segments = match self.whole_line(line) {
                    Some(parsed) => vec![Segment::Statement(line.whole().trimmed(), parsed)],
                    None => scanner.scan(text, |cursor, position| self.statement(cursor, position))?,
                };
                self.note_arrow(&segments);
                outline.add_line(line, segments);
                for remark in self.remarks.drain(..) {
                    outline.add_aside(remark);
                }
            }
        }
        Ok(())
    }

    /// An arrow of a pushdown automaton or Turing machine may have more labels on the next lines.
    fn note_arrow(&mut self, segments: &[Segment<'a, Statement<'a>>]) {
        if let [Segment::Statement(phrase, Parsed::Stated(_))] = segments
            && !self.syntax.is_finite()
        {
            let mut cursor = phrase.cursor();
            if let Some((from, to)) = self.syntax.two_states(&mut cursor)
                && cursor.is_at_sign(":")
                && self.syntax.is_in_a_move(from)
            {
                self.above = Above::Arrow(from, to);
            }
        }
    }

    fn leaves_state(&self, text: Phrase) -> bool {
        self.syntax.moves(&mut text.cursor(), Position::LineStart).is_some()
    }

    /// The statements that are one only as a whole line, or only under the line above.
    fn whole_line(&mut self, line: &'a Line) -> Option<Parsed<Statement<'a>>> {
        let syntax = self.syntax;
        let body = line.body().without_closing(".,;");
        if let Above::Caption(key) = self.above {
            if let Some(value) = body.parse(|cursor| syntax.value(cursor, key, Link::Verb)) {
                return Some(Parsed::Stated(vec![Statement::Declaration(key, value)]));
            }
            self.above = Above::Nothing;
        }
        if let Some(statements) = line.whole().parse(|cursor| syntax.marked_state(cursor)) {
            return Some(Parsed::Stated(statements));
        }
        let arrow_heading = |cursor: &mut Cursor<'a>| {
            let states = syntax.two_states(cursor)?;
            cursor.sign(":").map(|_| states)
        };
        if let Some((from, to)) = body.parse(arrow_heading) {
            self.above = Above::Arrow(from, to);
            return Some(Parsed::Heading);
        }
        if let Above::Arrow(from, to) = self.above {
            let is_move = body.cursor().sees(arrow_heading);
            if !is_move && let Some(moves) = syntax.labels_between(from, to, body) {
                return Some(stated(moves));
            }
            self.above = Above::Nothing;
        }
        if body.parse(|cursor| syntax.definition(cursor)).is_none()
            && let Some(state) = body.parse(|cursor| syntax.state_heading(cursor))
        {
            self.above = Above::State(state);
            return Some(Parsed::Heading);
        }
        None
    }

    /// The parsers are tried in order, those whose signs leave the least doubt first.
    fn statement(&mut self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        let syntax = self.syntax;
        let from = match self.above {
            Above::State(state) | Above::Lead(state) if position != Position::InText => Some(state),
            Above::State(_) | Above::Lead(_) | Above::Arrow(..) | Above::Caption(_) | Above::Nothing => None,
        };
        if let Some(parsed) = cursor.attempt(scan::language).or_else(|| self.announced(cursor, position)) {
            return Some(parsed);
        }
        if position != Position::InText && syntax.leads_up_to_move(*cursor) {
            return None;
        }
        self.signed_moves(cursor, position, from)
            .or_else(|| cursor.attempt(|cursor| self.joined_move(cursor, position)))
            .or_else(|| self.said_of_a_name(cursor, position))
            .or_else(|| self.unsigned(cursor, position))
            .or_else(|| {
                let may_be_in_words = syntax.is_finite() && position != Position::InText;
                if may_be_in_words { syntax.moves_in_words(cursor, from) } else { None }
            })
    }

    /// The declarations that start with a tuple, a caption or a mark.
    fn announced(&mut self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        if let Some(statements) = cursor.attempt(|cursor| self.syntax.machine_tuple(cursor)) {
            return Some(Parsed::Stated(statements));
        }
        cursor
            .attempt(|cursor| self.annotated_states(cursor))
            .or_else(|| cursor.attempt(|cursor| self.lead(cursor, position)))
            .or_else(|| cursor.attempt(|cursor| self.captioned(cursor, position)))
            .or_else(|| cursor.attempt(|cursor| self.more_of_list(cursor)))
    }

    /// Moves that an arrow, an equals sign or brackets show to be moves. `from` is the state of a heading above.
    fn signed_moves(
        &self,
        cursor: &mut Cursor<'a>,
        position: Position,
        from: Option<Phrase<'a>>,
    ) -> Option<Parsed<Statement<'a>>> {
        let moves = cursor
            .attempt(|cursor| self.syntax.moves_from(from?, cursor))
            .or_else(|| cursor.attempt(|cursor| self.syntax.moves(cursor, position)))
            .or_else(|| cursor.attempt(|cursor| self.mapping(cursor, position, from)))?;
        Some(stated(moves))
    }

    /// The declarations that start with what they are about, as `q1 is final` and `F = {q1}` do.
    fn said_of_a_name(&self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        let syntax = self.syntax;
        if let Some(role) = cursor.attempt(|cursor| syntax.role_of_all(cursor)) {
            return Some(Parsed::InPassing(vec![role]));
        }
        if let Some(roles) = cursor.attempt(|cursor| syntax.role(cursor, position)) {
            return Some(Parsed::Stated(roles));
        }
        if let Some(role) = cursor.attempt(|cursor| syntax.role_of_symbol(cursor)) {
            return Some(Parsed::Stated(vec![role]));
        }
        cursor.attempt(|cursor| syntax.definition(cursor))
    }

    /// Runs, and moves that lack a sign or a label.
    fn unsigned(&mut self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        if cursor.attempt(|cursor| self.syntax.run(cursor, position)).is_some() {
            return Some(Parsed::Skipped(Reason::Working));
        }
        if let Some(parsed) = cursor.attempt(|cursor| self.bare_move(cursor, position)) {
            return Some(parsed);
        }
        cursor.attempt(|cursor| self.unlabelled_arrow(cursor, position))
    }

    fn annotated_states(&mut self, cursor: &mut Cursor<'a>) -> Option<Parsed<Statement<'a>>> {
        let annotated = self.syntax.annotated_states(cursor)?;
        self.remarks.extend(annotated.remarks);
        Some(Parsed::Stated(annotated.statements))
    }

    /// What gives the state that a line is about its role: `q0 (start):`, or the marks of `-> *q0, a -> q1`.
    fn lead(&mut self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        let syntax = self.syntax;
        if position != Position::LineStart {
            return None;
        }
        if let Some((state, annotated)) = cursor.attempt(|cursor| syntax.annotated_heading(cursor)) {
            self.above = if cursor.is_done() { Above::State(state) } else { Above::Lead(state) };
            self.remarks.extend(annotated.remarks);
            return Some(Parsed::Stated(annotated.statements));
        }
        let roles = marks(cursor, Stands::InText);
        if roles.is_empty() || !self.marks_start {
            return None;
        }
        let moves = syntax.moves(&mut cursor.clone(), position)?;
        Some(Parsed::Stated(declarations(moves.first()?.from, &roles)))
    }

    /// `from` is the state that a heading above has named.
    fn mapping(&self, cursor: &mut Cursor<'a>, position: Position, from: Option<Phrase<'a>>) -> Option<Vec<Move<'a>>> {
        if position == Position::InText {
            return None;
        }
        let whole = cursor.attempt(|cursor| self.syntax.mapping(cursor, &[]));
        whole.or_else(|| self.syntax.mapping(cursor, &[from?]))
    }

    /// Beside moves of another form, `q0a -> q1` is as likely a step of a run.
    fn joined_move(&self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        if position == Position::InText {
            return None;
        }
        Some(Parsed::InPassing(vec![Statement::Move(self.syntax.joined_move(cursor)?)]))
    }

    fn captioned(&mut self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        // `start a Z p AZ` is a move of a state called `start`.
        if !self.syntax.is_finite() && self.syntax.rest_as_bare_tuple(*cursor).is_some() {
            return None;
        }
        Some(match self.syntax.captioned(cursor, position)? {
            Captioned::Heading => Parsed::Heading,
            Captioned::Declarations(statements) => {
                self.open_list = None;
                if let Statement::Declaration(key, _) = statements[0]
                    && key.lists_states()
                {
                    self.open_list = Some(key);
                }
                Parsed::Stated(statements)
            }
            Captioned::Pending(key) => {
                self.above = Above::Caption(key);
                // An empty list of final states is one too, and the place for a repair to put one.
                let nothing = Statement::Declaration(key, Value::Listed(cursor.rest()));
                if key == Key::Final { Parsed::Stated(vec![nothing]) } else { Parsed::Heading }
            }
        })
    }

    /// The `, q2` of `final: q1 (after a), q2`.
    fn more_of_list(&mut self, cursor: &mut Cursor<'a>) -> Option<Parsed<Statement<'a>>> {
        let key = self.open_list?;
        let rest = cursor.rest();
        if !rest.line().body().before(rest).as_str().ends_with(')') {
            return None;
        }
        cursor.sign(",").or_else(|| cursor.keyword(Concept::And))?;
        let value = self.syntax.states(cursor, Link::Verb)?;
        let is_over = cursor.is_done() || cursor.is_at_sign("(.");
        is_over.then(|| Parsed::Stated(vec![Statement::Declaration(key, value)]))
    }

    /// `even a odd` is a move and `Homework 1 answers` is not, which only the rest of the answer can show.
    fn bare_move(&mut self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        let syntax = self.syntax;
        if position == Position::InText {
            let step = syntax.bare_tuple(cursor)?;
            let is_notation = syntax.is_known_state(step.from) || !syntax.has_stranger(step.from);
            let ends_line = cursor.rest().without_closing(",;.").is_empty();
            let is_believed = syntax.known.is_some() && is_notation && ends_line;
            return is_believed.then(|| Parsed::InPassing(vec![Statement::Move(step)]));
        }
        let step = syntax.bare_tuple(cursor)?;
        let states = match step.target {
            Target::Named(to) => vec![step.from, to],
            Target::AmongOutputs | Target::AmongOutputsOrSame => vec![step.from],
        };
        if syntax.known.is_none() {
            let outputs = step.outputs.iter().map(|output| output.text.as_str());
            for name in states.iter().map(|state| state.as_str()).chain(outputs) {
                *self.bare_names.entry(name.to_owned()).or_default() += 1;
            }
        }
        let is_linked = states.iter().any(|&state| syntax.is_in_a_move(state));
        if is_linked || !states.iter().any(|&state| syntax.has_stranger(state)) {
            return Some(stated(vec![step]));
        }
        // The first pass goes on to count the names of the next move on the line.
        let more_follow = syntax.known.is_none() && !cursor.rest().without_closing(",;.").is_empty();
        more_follow.then_some(Parsed::Skipped(Reason::Prose))
    }

    /// `p -> q` may be a step of a run, a renaming, or a move that reads nothing.
    fn unlabelled_arrow(&self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        let syntax = self.syntax;
        let (from, to) = syntax.two_states(cursor)?;
        if !syntax.is_in_a_move(from)
            || !syntax.is_in_a_move(to)
            || cursor.is_at_sign(":")
            || cursor.is_at(TokenKind::Arrow)
        {
            return None;
        }
        let is_step = syntax.has_move(from, to) || state_key(from.as_str()) == state_key(to.as_str());
        if is_step || position != Position::LineStart {
            return Some(Parsed::Skipped(Reason::Working));
        }
        let span = from.to(to).span();
        let step =
            Move { from, inputs: vec![Field::new("", span)], target: Target::Named(to), outputs: Vec::new(), span };
        (syntax.is_finite() && cursor.is_done()).then(|| Parsed::InPassing(vec![Statement::Move(step)]))
    }
}

/// The first pass, which finds the names that the answer uses.
pub fn learn(page: &Page, syntax: Syntax, figures: &Figures) -> Known {
    let mut pass = Pass::new(syntax);
    let mut known = Known::default();
    let outline = pass.outline(page, figures).unwrap_or_else(|_| Outline::new(syntax.alphabet));
    for entry in outline.entries() {
        known.learn(&entry.statement);
    }
    let has_moves = outline.entries().any(|entry| matches!(entry.statement, Statement::Move(_)));
    if !has_moves {
        for (mention, _) in &outline.mentions {
            known.learn(&mention.statement);
        }
    }
    // Three bare words are a move only if their states stand elsewhere too.
    for (name, _) in pass.bare_names.iter().filter(|(_, uses)| **uses > 1) {
        known.add_state(name);
    }
    // The state that only the last of such moves enters is still to be learnt.
    if !pass.bare_names.is_empty()
        && let Ok(outline) = Pass::new(Syntax { known: Some(&known), ..syntax }).outline(page, figures)
    {
        let mut states = Vec::new();
        for step in outline.entries().filter_map(|entry| entry.statement.as_move()) {
            states.push(step.from.as_str().to_owned());
            states.extend(targets_of(step).into_iter().map(str::to_owned));
        }
        for name in states.iter() {
            known.add_state(name);
        }
    }
    known
}
