//! Sorts the lines of a machine into declarations, moves and prose, and makes a draft of them.

use super::declarations::{self, Key};
use super::moves::{RawMove, Syntax};
use super::names::Names;
use super::prose::{Remarks, is_prose};
use super::table::Table;
use crate::model::{Alphabet, Interner};
use crate::notation::draft::{Draft, DraftMove, Field};
use crate::notation::text::{Brackets, foreign_words, undressed};
use crate::notation::{Diagnostic, Kind, Reader, limit};

#[derive(Default)]
pub struct Sheet<'a> {
    declarations: Vec<(Key, &'a str)>,
    pub moves: Vec<RawMove<'a>>,
    /// The states that head a table's rows.
    rows: Vec<&'a str>,
    /// The value of a `final:` line.
    final_list: Option<&'a str>,
    remarks: Remarks<'a>,
}

impl<'a> Sheet<'a> {
    pub fn new(kind: Kind, reader: &mut Reader<'a>) -> Result<Self, Diagnostic> {
        let syntax = Syntax { kind, alphabet: reader.declared };
        let mut sheet = Sheet { remarks: Remarks::new(reader.clean.lines(), syntax), ..Sheet::default() };
        let is_filler = |line: &&str| line.chars().all(|sign| ";,|{} \t".contains(sign)) && !line.contains("{}");
        let (mut lines, mut table) = (reader.clean.lines().filter(|line| !is_filler(line)).peekable(), None::<Table>);
        while let Some(line) = lines.next() {
            let is_declaration = declarations::parse(undressed(line), kind)
                .is_some_and(|(key, _)| table.is_none() || key != Key::StartBySymbol || !line.starts_with("q0:"));
            if !sheet.rows.is_empty() && sheet.heads_another_table(line, syntax) {
                reader.skip(line);
                while lines.next_if(|row| row.starts_with('|')).is_some() {}
            } else if let Some(row) =
                table.as_ref().filter(|_| !is_declaration).and_then(|table| table.row(line, syntax))
            {
                sheet.rows.push(row.state);
                sheet.declarations.extend(
                    [(row.is_start, Key::Start), (row.is_final, Key::Final)]
                        .into_iter()
                        .filter(|mark| mark.0)
                        .map(|mark| (mark.1, row.state)),
                );
                sheet.moves.extend(row.moves);
            } else if let Some(new) = lines
                .peek()
                .filter(|_| {
                    table.is_none()
                        && !is_declaration
                        && declarations::parse_loosely(line, kind)
                            .is_none_or(|(key, _)| matches!(key, Key::States | Key::Ignored))
                })
                .and_then(|next| Table::headed_by(line, next, syntax))
            {
                table = Some(new);
            } else {
                for statement in declarations::statements(undressed(line), kind) {
                    sheet.statement(statement, syntax, table.as_ref(), reader)?;
                }
            }
            if sheet.moves.len() > limit::MOVES {
                return Err(Diagnostic::too_many("moves", limit::MOVES).at(reader.span(line)));
            }
        }
        Ok(sheet)
    }

    /// Such as one of test words: its titles all differ, and none is a state.
    fn heads_another_table(&self, line: &str, syntax: Syntax) -> bool {
        let titles: Vec<&str> = line.split('|').map(str::trim).filter(|title| !title.is_empty()).take(20).collect();
        let is_state =
            |title: &str| self.moves.iter().take(500).any(|step| step.from == title || step.to.contains(title));
        let is_title = |(index, title): (usize, &&str)| {
            title.starts_with(char::is_alphabetic)
                && foreign_words(title, syntax.alphabet) > 0
                && !titles[..index].contains(title)
                && !is_state(title)
        };
        line.starts_with('|') && titles.len() > 1 && titles.iter().enumerate().all(is_title)
    }

    fn statement(
        &mut self,
        text: &'a str,
        syntax: Syntax,
        table: Option<&Table>,
        reader: &mut Reader,
    ) -> Result<(), Diagnostic> {
        let declared = declarations::parse(text, syntax.kind);
        let remarked = self.remarks.split(text, syntax).filter(|_| declared.is_none());
        remarked.into_iter().for_each(|(_, remark)| reader.skip(remark));
        let moves = syntax
            .line(remarked.map_or(text, |(moves, _)| moves))
            .filter(|moves| table.is_none() || moves.iter().all(|step| !step.is_bare));
        match declared.or_else(|| declarations::parse_loosely(text, syntax.kind).filter(|_| moves.is_none())) {
            Some((Key::Moves, rest)) if rest.contains([',', '→']) => {
                let rest = rest.strip_prefix('{').filter(|rest| !rest.contains('}')).unwrap_or(rest);
                self.moves.extend(syntax.line(rest).ok_or_else(|| unreadable(rest, syntax.kind, None, reader))?);
            }
            Some((key, value)) => {
                self.final_list = self.final_list.or((key == Key::Final).then_some(value));
                self.declarations.push((key, value));
            }
            None => match moves {
                Some(moves) => self.moves.extend(moves),
                None if is_prose(text, reader.declared) => reader.skip(text),
                None => return Err(unreadable(text, syntax.kind, table, reader)),
            },
        }
        Ok(())
    }

    pub fn value(&self, key: Key) -> Option<&'a str> {
        self.values(key).next()
    }

    fn values(&self, key: Key) -> impl Iterator<Item = &'a str> {
        self.declarations.iter().filter(move |declaration| declaration.0 == key).map(|declaration| declaration.1)
    }

    /// Fills what no line declares from the places after δ in a tuple.
    fn unpack_tuple(&mut self, kind: Kind) {
        let by_symbol = self.values(Key::StartBySymbol).min_by_key(|value| value.contains([',', ' ']));
        self.declarations
            .extend(by_symbol.filter(|_| self.value(Key::Start).is_none()).map(|value| (Key::Start, value)));
        let plain = Alphabet::default();
        let places = self
            .value(Key::Tuple)
            .and_then(|tuple| tuple.get(1..tuple.len() - 1))
            .map_or(Vec::new(), |inner| Brackets(&plain).items(inner));
        let is_used = |name: &str| self.moves.iter().any(|step| step.to == name || step.from == name);
        let Some(delta) = places.iter().position(|place| ["δ", "Δ", "d", "delta"].contains(place)) else { return };
        let (sets, mut singles): (Vec<&str>, Vec<&str>) =
            places[delta + 1..].iter().partition(|place| place.starts_with('{') || (**place == "F" && !is_used(place)));
        singles.splice(..0, places[..delta].last().copied().filter(|place| is_used(place)));
        let keys: &[Key] = match (kind, &singles[..]) {
            (Kind::Tm, [_, accept, ..]) if is_used(accept) => &[Key::Start, Key::Final, Key::Reject],
            (Kind::Tm, _) => &[Key::Start, Key::Blank, Key::Final],
            (Kind::Pda, [_, last]) if sets.is_empty() && is_used(last) => &[Key::Start, Key::Final],
            (Kind::Pda, _) => &[Key::Start, Key::Bottom, Key::Final],
            _ => &[Key::Start, Key::Final],
        };
        let finals = sets.last().filter(|set| **set != "F").map(|&set| (Key::Final, set));
        let found: Vec<(Key, &str)> =
            keys.iter().copied().zip(singles).chain(finals).filter(|&(key, _)| self.value(key).is_none()).collect();
        self.declarations.extend(found);
    }

    /// Some courses write what is pushed before the state that a move leads to.
    fn put_targets_first(&mut self, reader: &mut Reader) {
        let sources: rustc_hash::FxHashSet<&str> = self.moves.iter().map(|step| step.from).collect();
        let is_turned = self.moves.iter().all(|step| step.outputs.len() == 1 && !sources.contains(step.to))
            && self.moves.iter().filter(|step| sources.contains(step.outputs[0])).count() > 1;
        if let Some(first) = self.moves.first().filter(|_| is_turned) {
            reader.read_as(reader.span(first.whole), first.whole, "a move whose last field is the next state");
            self.moves.iter_mut().for_each(|step| std::mem::swap(&mut step.to, &mut step.outputs[0]));
        }
    }

    /// Drops the three-word lines whose "states" appear nowhere else.
    fn drop_prose(&mut self, reader: &mut Reader) {
        let mut uses = rustc_hash::FxHashMap::<&str, usize>::default();
        let declared = self.declarations.iter().flat_map(|(_, value)| value.split([',', ' ', '{', '}']));
        self.moves
            .iter()
            .flat_map(|step| [step.from, step.to])
            .chain(declared)
            .for_each(|name| *uses.entry(name).or_default() += 1);
        let is_prose = |step: &mut RawMove| {
            step.is_bare && uses[step.from] == 1 && uses[step.to] == 1 && foreign_words(step.whole, reader.declared) > 0
        };
        let prose: Vec<RawMove> = self.moves.extract_if(.., is_prose).collect();
        prose.iter().for_each(|step| reader.skip(step.whole));
    }

    pub fn draft(mut self, kind: Kind, reader: &mut Reader) -> Result<Draft, Diagnostic> {
        self.unpack_tuple(kind);
        self.drop_prose(reader);
        if kind == Kind::Pda {
            self.put_targets_first(reader);
        }
        if self.moves.is_empty() && self.value(Key::Start).is_none() {
            return Err(Diagnostic::error(format!("there is no {} in this file", kind.noun())).hint(example(kind)));
        }
        let sources = || self.rows.iter().copied().chain(self.moves.iter().map(|step| step.from));
        // A state of the subset construction has a long name, but not this long.
        let is_overlong = |name: &&str| name.len() > limit::NAME_BYTES * if name.starts_with('{') { 10 } else { 1 };
        if let Some(name) =
            sources().chain(self.moves.iter().flat_map(|step| step.to.split([',', ' ']))).find(is_overlong)
        {
            return Err(Diagnostic::too_many("bytes in this name", limit::NAME_BYTES).at(reader.span(name)));
        }
        let mut names = Names {
            sets_are_states: sources().any(|name| name.starts_with('{')),
            keys: Interner::default(),
            draft: Draft::default(),
        };
        sources().for_each(|name| _ = names.state(name, reader));
        for step in &self.moves {
            let (from, field) = (names.state(step.from, reader), |text: &&str| Field {
                text: (*text).to_owned(),
                span: reader.span(text),
            });
            let (inputs, outputs): (Vec<Field>, Vec<Field>) =
                (step.inputs.iter().map(field).collect(), step.outputs.iter().map(field).collect());
            if step.to.is_empty() && self.rows.is_empty() {
                let unfinished = Diagnostic::warning("this move leads to no state, and was left out");
                reader.say(unfinished.at(reader.span(step.whole)).hint("name the state, or write ∅"));
            }
            let run_together = names.run_together(step.to).filter(|_| !self.rows.is_empty());
            if run_together.is_some() {
                reader.read_as(reader.span(step.to), step.to, "a set of states");
            }
            for target in run_together.map_or_else(|| names.listed(step.to, names.sets_are_states, reader), Ok)? {
                let to = names.state(target, reader);
                names.draft.moves.push(DraftMove {
                    from,
                    inputs: inputs.clone(),
                    outputs: outputs.clone(),
                    to,
                    span: reader.span(step.whole),
                    target: reader.span(target),
                });
            }
        }
        for &(key, value) in
            self.declarations.iter().filter(|(key, _)| matches!(key, Key::Start | Key::Final | Key::Reject))
        {
            if key == Key::Final && ["Q", "all", "all states"].contains(&value) && names.keys.find(value).is_none() {
                names.draft.states.accepting.fill(true);
                continue;
            }
            for name in names.listed(value, false, reader)? {
                let state = names.declared_state(name, reader);
                match key {
                    Key::Start if !names.draft.states.starts.contains(&state) => names.draft.states.starts.push(state),
                    Key::Final => names.draft.states.accepting[state.index()] = true,
                    Key::Reject if names.draft.rejecting.len() < limit::SYMBOLS => names.draft.rejecting.push(state),
                    _ => {}
                }
            }
        }
        names.draft.finals = self.final_list.map(|list| reader.span(list));
        let brackets = Brackets(reader.declared);
        let field = |key| self.value(key).map(|text| Field { text: text.to_owned(), span: reader.span(text) });
        let list = |text| brackets.items(brackets.unwrap(text, '{', '}')).into_iter().map(str::to_owned);
        let lists_symbols = |text: &&str| text.starts_with('{') || brackets.split(text, |sign| sign == ',').len() > 1;
        let work_symbols = self
            .values(Key::WorkSymbols)
            .chain(self.values(Key::Bottom).filter(lists_symbols))
            .flat_map(list)
            .collect();
        let (bottom, markers) = (
            field(Key::Bottom).filter(|field| !lists_symbols(&field.text.as_str())),
            self.values(Key::Markers).flat_map(list).collect(),
        );
        Ok(Draft {
            bottom,
            work_symbols,
            markers,
            blank: field(Key::Blank),
            accept: field(Key::Mode),
            tape: field(Key::Tape),
            ..names.draft
        })
    }
}

fn example(kind: Kind) -> &'static str {
    match kind {
        Kind::Pda => "write moves such as `δ(q0, a, Z) = (q1, AZ)` or `q0 -> q1: a, Z -> AZ`",
        Kind::Tm => "write moves such as `δ(q0, a) = (q1, X, R)`",
        _ => "write `start: q0`, `final: q1`, and moves such as `q0, a -> q1`",
    }
}

fn unreadable(text: &str, kind: Kind, table: Option<&Table>, reader: &Reader) -> Diagnostic {
    match table {
        Some(table) => reader
            .error(text, format!("this row does not have a state and {} cells", table.width()))
            .hint("write `-` where there is no move"),
        None => reader.error(text, "this line cannot be read as a move").hint(example(kind)),
    }
}
