//! The labels of arrows, from their markup to the fields of moves.

use crate::document::{self, Context, Expected, Markup, Text};
use crate::model::Alphabet;
use crate::notation::draft::{self, Change, Draft, Field};
use crate::notation::keywords::{self, Concept, spells_epsilon};
use crate::notation::page::spelling;
use crate::notation::typed::machine::labels::labels_of;
use crate::notation::{Cause, Diagnostic, Kind, Reader, Span, excerpt};

/// One line of a label, with no markup and with one spelling for each sign.
pub struct Label(Text);

/// The inputs and the outputs of a move.
pub type Fields = (Vec<Field>, Vec<Field>);

/// The lines that hold anything.
pub fn lines(written: &Text, markup: Markup, kind: Kind, alphabet: &Alphabet) -> Vec<Label> {
    let expected = if matches!(kind, Kind::Pda | Kind::Tm) { Expected::StackOrTape } else { Expected::General };
    let lines = document::inline(written, markup, Context { alphabet, expected });
    let lines = lines.iter().filter(|line| !line.as_str().trim().is_empty());
    lines.map(|line| Label(spelling::normalise(line, alphabet, &mut Vec::new()))).collect()
}

impl Label {
    pub fn text(&self) -> &Text {
        &self.0
    }

    pub fn as_str(&self) -> &str {
        self.0.as_str().trim()
    }

    pub fn span(&self) -> Span {
        self.0.whole_span()
    }

    /// No label of a finite automaton has one.
    pub fn has_arrow(&self, alphabet: &Alphabet) -> bool {
        self.as_str().contains('→') && !alphabet.uses('→')
    }

    /// Whether a label of a finite automaton has a run of characters that the alphabet cannot spell, such as words or
    /// a regular expression. One foreign symbol alone is only a slip.
    pub fn is_puzzling(&self, reader: &Reader) -> bool {
        let is_plain =
            |item: &str| item.chars().nth(1).is_none() || spells_epsilon(item) || reader.declared_word(item).is_some();
        let is_list =
            |text: &str| text.trim_matches(['{', '}']).split([',', '|', '/', ';', '+']).map(str::trim).all(is_plain);
        let is_notation =
            |text: &str| text.starts_with('[') || text.contains('Σ') || draft::is_wildcard(text, reader.declared);
        !reader.declared.is_open() && !self.alternatives(reader).iter().all(|text| is_list(text) || is_notation(text))
    }

    /// The parts between `or`, `∪` and `∨`.
    fn alternatives(&self, reader: &Reader) -> Vec<String> {
        let mut parts = vec![String::new()];
        let is_union = |sign: char| "∪∨".contains(sign) && !reader.declared.uses(sign);
        for word in self.as_str().replace(is_union, " ∪ ").split_whitespace() {
            let is_or = keywords::meaning(word).has(Concept::Or) && reader.declared_word(word).is_none();
            match parts.last_mut() {
                Some(last) if last.is_empty() => last.push_str(word),
                Some(last) if !is_or && word != "∪" => last.extend([" ", word]),
                _ => parts.push(String::new()),
            }
        }
        if parts.last().is_some_and(String::is_empty) { vec![self.as_str().to_owned()] } else { parts }
    }

    pub fn moves(&self, kind: Kind, reader: &Reader) -> Result<Vec<Fields>, Diagnostic> {
        let span = self.span();
        if kind.family() == Kind::Nfa {
            return Ok(vec![(
                self.alternatives(reader).into_iter().map(|text| Field::new(text, span)).collect(),
                Vec::new(),
            )]);
        }
        let moves = labels_of(&self.0, kind, reader.declared).ok_or_else(|| {
            let hint = if kind == Kind::Pda {
                "write `a, Z → AZ`, one on each line"
            } else {
                "write `a → X, R`, one on each line"
            };
            let message = format!("`{}` is no label of a {}", excerpt(self.as_str()), kind.noun());
            Diagnostic::error(message).at(span).hint(hint).about(Cause::Syntax)
        })?;
        Ok(moves.into_iter().map(|label| (label.inputs, label.outputs)).collect())
    }
}

/// Whether loose text could have been meant for an arrow.
pub fn could_be_label(text: &str, reader: &Reader) -> bool {
    let first = text.split([',', '→', '/', ';', '|']).next().unwrap_or_default().trim();
    text.contains('→') || spells_epsilon(first) || reader.declared_word(first).is_some()
}

/// Labels that all end in a direction are a Turing machine's. Others that part inputs from outputs are a pushdown
/// automaton's.
pub fn kind_of<'a>(labels: impl Iterator<Item = &'a Label>, alphabet: &Alphabet) -> Kind {
    let is_divider = |sign: char| "→/;|".contains(sign) && !alphabet.uses(sign);
    let moves: Vec<&str> =
        labels.map(Label::as_str).filter(|text| text.contains(|sign| sign == ',' || is_divider(sign))).collect();
    let ends_in_direction = |text: &&str| {
        let last = text.trim_end_matches(')').rsplit(|sign| sign == ',' || sign == ' ' || is_divider(sign)).next();
        last.is_some_and(|last| draft::direction(last).is_some() && !alphabet.has(last))
    };
    let has_two_inputs = |text: &&str| text.split_once(is_divider).is_some_and(|(inputs, _)| inputs.contains(','));
    if !moves.is_empty()
        && moves.iter().all(ends_in_direction)
        && moves.iter().any(|text| text.ends_with(['L', 'R', ')']))
    {
        Kind::Tm
    } else if moves.iter().any(|text| text.contains('→') || has_two_inputs(text)) {
        Kind::Pda
    } else {
        Kind::Nfa
    }
}

/// `ab` on an arrow is a word to some people, and a choice of letters to others. A DFA has no words.
pub fn weigh_runs_of_letters(draft: &mut Draft, kind: Kind, reader: &mut Reader) {
    let mut lettered = draft.moves.clone();
    let mut first = None;
    for step in &mut lettered {
        for field in std::mem::take(&mut step.inputs) {
            match reader.declared_word(&field.text) {
                Some(word) if word.len() > 1 => {
                    step.inputs.extend(word.iter().map(|&symbol| Field::new(reader.declared.name(symbol), field.span)));
                    first.get_or_insert(field);
                }
                _ => step.inputs.push(field),
            }
        }
    }
    let Some(field) = first else { return };
    let written = excerpt(&field.text);
    if kind == Kind::Dfa {
        reader.read_as(field.span, &field.text, "a choice of symbols");
        draft.moves = lettered;
    } else {
        draft.offer(format!("`{written}` as one word"), "it as a choice of symbols", Change::Moves(lettered));
    }
}
