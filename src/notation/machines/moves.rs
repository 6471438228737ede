//! The ways to write one move on a line.

use crate::model::Alphabet;
use crate::notation::Kind;
use crate::notation::clean::ARROW;
use crate::notation::draft::direction;
use crate::notation::text::{Brackets, spells_epsilon};

#[derive(Clone, Debug)]
pub struct RawMove<'a> {
    pub from: &'a str,
    pub inputs: Vec<&'a str>,
    pub outputs: Vec<&'a str>,
    /// For a finite automaton this may be a set of states.
    pub to: &'a str,
    pub whole: &'a str,
    /// Three words in a row, which may be prose such as `Homework 1 answers`.
    pub is_bare: bool,
}

pub fn is_state(name: &str) -> bool {
    let bracketed = [('{', '}'), ('(', ')'), ('[', ']'), ('<', '>')]
        .iter()
        .any(|&(open, close)| name.starts_with(open) && name.ends_with(close));
    let plain = name.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_'.-{},∅".contains(c));
    (bracketed && !name.contains(['|', '*'])) || name == "∅" || (plain && (!name.contains(',') || name.contains("_{")))
}

pub fn means_nowhere(text: &str) -> bool {
    ["", "-", "--", "∅", "{}", "{ }", "none", "None"].contains(&text)
}

#[derive(Clone, Copy)]
pub struct Syntax<'s> {
    pub kind: Kind,
    pub alphabet: &'s Alphabet,
}

impl Syntax<'_> {
    fn brackets(&self) -> Brackets<'_> {
        Brackets(self.alphabet)
    }

    fn is_finite(self) -> bool {
        self.kind.family() == Kind::Nfa
    }

    /// With commas or semicolons between them, or else spaces, and without the words that only say what they are.
    fn fields(self, text: &str) -> Vec<&str> {
        const FILLERS: [&str; 13] =
            ["from", "From", "on", "go", "goes", "to", "read", "reads", "reading", "pop", "push", "input", "state"];
        let is_filler = |word: &str| FILLERS.contains(&word) && !self.alphabet.has(word);
        let by_bars = !self.alphabet.uses('|') && text.matches('|').count() > 1;
        let by_semicolons = !self.alphabet.uses(';') && !self.is_finite();
        let separated = self
            .brackets()
            .split(text, |sign| sign == ',' || (sign == '|' && by_bars) || (sign == ';' && by_semicolons));
        if separated.len() > 1 {
            return separated
                .into_iter()
                .map(|field| {
                    field.split_once(' ').filter(|(first, _)| is_filler(first)).map_or(field, |(_, rest)| rest.trim())
                })
                .collect();
        }
        let mut words = self.brackets().items(text);
        if words.len() > 2 && words.iter().filter(|word| !is_filler(word)).count() >= 2 {
            words.retain(|word| !is_filler(word));
        }
        words
    }

    fn flattened<'a>(self, fields: &[&'a str]) -> Vec<&'a str> {
        let inner = |field: &&'a str| {
            self.brackets()
                .inside(field, '(', ')')
                .filter(|inner| self.kind == Kind::Tm && inner.contains(','))
                .map_or(vec![*field], |inner| self.fields(inner))
        };
        fields.iter().flat_map(inner).collect()
    }

    /// The moves of a line, or `None` if it is not written as moves are.
    pub fn line(self, line: &str) -> Option<Vec<RawMove<'_>>> {
        let line =
            line.trim_end_matches(|c: char| c == ' ' || c == '\t' || (",;.".contains(c) && !self.alphabet.uses(c)));
        let is_equals = |&(at, sign): &(usize, char)| {
            sign == '=' && (!self.alphabet.uses('=') || line[..at].trim_end().ends_with(')'))
        };
        let sign = line.char_indices().find(|place| place.1 == ARROW || place.1 == '∋' || is_equals(place));
        let moves = match sign.map(|(at, sign)| (line[..at].trim(), line[at + sign.len_utf8()..].trim())) {
            Some((left, right)) => self.edge(line, left, right).or_else(|| self.equation(line, left, right))?,
            None => self.tuple(line.strip_prefix('|').and_then(|row| row.strip_suffix('|')).unwrap_or(line))?,
        };
        moves.iter().all(|step| is_state(step.from) && (is_state(step.to) || self.is_finite())).then_some(moves)
    }

    /// `p -> q: label` and `p -label-> q`.
    fn edge<'a>(self, whole: &'a str, left: &'a str, right: &'a str) -> Option<Vec<RawMove<'a>>> {
        let labelled_after = || {
            let (to, label) = right.split_once(':').or_else(|| right.split_once(" on ")).or_else(|| {
                right
                    .strip_suffix([')', ']'])?
                    .rsplit_once(' ')
                    .and_then(|(to, label)| Some((to, label.strip_prefix(['(', '['])?)))
            })?;
            (is_state(left) && !left.contains(['(', ',']) || is_state(left) && right.contains(':'))
                .then(|| (left, label.trim(), to.trim()))
        };
        let labelled_within = || {
            let (before, to) = whole.rsplit_once(ARROW)?;
            let (from, label) = before.split_once(" -").or_else(|| before.split_once('-'))?;
            let label = label.trim().trim_start_matches('-');
            (is_state(from.trim()) && !from.contains(['(', ',']) && !label.is_empty()).then(|| {
                (from.trim(), self.brackets().unwrap(self.brackets().unwrap(label, '[', ']'), '(', ')'), to.trim())
            })
        };
        let (from, label, to) = labelled_after().or_else(labelled_within)?;
        let labels = if self.is_finite() { vec![(vec![label], Vec::new())] } else { self.labels(label)? };
        Some(
            labels
                .into_iter()
                .map(|(inputs, outputs)| RawMove { from, inputs, outputs, to, whole, is_bare: false })
                .collect(),
        )
    }

    /// `a, Z -> AZ`, `a,Z/AZ`, `a;b,R` and the like: the inputs and outputs of one or more moves.
    pub fn labels(self, text: &str) -> Option<Vec<(Vec<&str>, Vec<&str>)>> {
        let divider = [ARROW, '/', ';', '|'].into_iter().find(|&sign| text.contains(sign) && !self.alphabet.uses(sign));
        let several = divider.is_some_and(|divider| text.matches(divider).count() > 1);
        let is_separator = |sign: char| sign == ',' || (Some(sign) == divider && sign != ARROW);
        let labels =
            text.split(|sign| several && Some(sign) != divider && ";|".contains(sign) && !self.alphabet.uses(sign));
        let label = |text| {
            let text = self.brackets().unwrap(text, '(', ')');
            let (inputs, outputs) = match divider.and_then(|divider| text.split_once(divider)) {
                Some((inputs, outputs)) => {
                    let is_spaced = self.kind == Kind::Tm && !outputs.contains(is_separator);
                    let is_gap = |sign| is_separator(sign) || (is_spaced && sign == ' ');
                    (self.fields(inputs.trim()), self.brackets().split(outputs.trim(), is_gap))
                }
                None => {
                    let mut inputs = self.fields(text);
                    let outputs = inputs.split_off(if self.kind == Kind::Tm { 1 } else { 2 }.min(inputs.len()));
                    (inputs, outputs)
                }
            };
            // Sipser's `a, b -> R` is one move for each symbol read.
            let each = self.kind == Kind::Tm
                && inputs.len() > 1
                && outputs.len() <= 2
                && outputs.iter().filter(|field| direction(field).is_some()).count() == 1;
            let inputs = if each { inputs.into_iter().map(|input| vec![input]).collect() } else { vec![inputs] };
            (!outputs.is_empty()).then(|| inputs.into_iter().map(move |inputs| (inputs, outputs.clone())))
        };
        Some(labels.map(label).collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// `δ(p, a) = {q, r}`, `(p, a, Z) -> (q, AZ)`, `p, a -> q` and `p: a -> q, b -> r`.
    fn equation<'a>(self, whole: &'a str, left: &'a str, right: &'a str) -> Option<Vec<RawMove<'a>>> {
        let call =
            left.find('(').filter(|&at| left[..at].trim().chars().all(char::is_alphabetic) && left.ends_with(')'));
        let left = call.and_then(|at| self.brackets().inside(&left[at..], '(', ')')).unwrap_or(left);
        let fields = match left.split_once(':').filter(|_| !self.alphabet.uses(':')) {
            Some((from, inputs)) => [vec![from.trim()], self.fields(inputs.trim())].concat(),
            None => self.fields(left),
        };
        let (&from, inputs) = fields.split_first().filter(|(_, inputs)| !inputs.is_empty())?;
        if !right.contains(ARROW) || self.kind == Kind::Tm {
            return self.results(whole, from, self.flattened(inputs), right);
        }
        let parts = self.brackets().split(right, |sign| sign == ',');
        let mut moves = self.results(whole, from, inputs.to_vec(), parts[0]).filter(|_| self.is_finite())?;
        for part in &parts[1..] {
            let (input, to) = part.split_once(ARROW).filter(|(_, to)| !to.contains(ARROW))?;
            moves.extend(self.results(whole, from, vec![input.trim()], to.trim())?);
        }
        Some(moves)
    }

    /// The moves that the right side of an equation, or a table's cell, lists.
    pub fn results<'a>(
        self,
        whole: &'a str,
        from: &'a str,
        inputs: Vec<&'a str>,
        text: &'a str,
    ) -> Option<Vec<RawMove<'a>>> {
        let step = |to, outputs| RawMove { from, inputs: inputs.clone(), outputs, to, whole, is_bare: false };
        if self.is_finite() {
            return Some(vec![step(text, Vec::new())]);
        }
        let listed = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).map_or(text, str::trim);
        let result = |tuple| {
            let mut fields = self.fields(tuple);
            if self.kind == Kind::Tm
                && fields.len() == 3
                && direction(fields[1]).is_some()
                && direction(fields[2]).is_none()
            {
                // `(X, R, q1)` or `(q1, R, X)`: a state's name is the longer one.
                if fields[0].chars().count() > fields[2].chars().count() {
                    fields.swap(1, 2)
                } else {
                    fields.rotate_right(1)
                }
            }
            fields
                .split_first()
                .filter(|(_, outputs)| !outputs.is_empty())
                .map(|(to, outputs)| step(to, self.flattened(outputs)))
        };
        match &self.tuples(listed)[..] {
            _ if means_nowhere(listed) => Some(Vec::new()),
            // Something that is no tuple follows a tuple.
            [only] if listed.starts_with('(') && only.len() == listed.len() && !listed.contains("),") => None,
            tuples => tuples.iter().copied().map(result).collect(),
        }
    }

    /// The insides of `(p, A), (q, B)`, or the text itself if it has no brackets.
    fn tuples(self, text: &str) -> Vec<&str> {
        let (open, close) = if text.starts_with('[') && self.kind != Kind::Nfa { ('[', ']') } else { ('(', ')') };
        if !text.starts_with(open) || (open == '[' && !text.ends_with(close)) {
            return vec![text];
        }
        let mut parts = if self.alphabet.uses('(') && open == '(' {
            // The brackets may be symbols, so a tuple ends only where the next one plainly starts with a state.
            let starts_tuple = |at: usize| {
                text[..at].trim_end().trim_end_matches([',', '|']).trim_end().ends_with(')')
                    && text[..at].trim_end().ends_with([',', '|'])
                    && text[at + 1..].split_once(',').is_some_and(|(state, _)| is_state(state.trim()))
            };
            let cuts: Vec<usize> = [0]
                .into_iter()
                .chain(text.match_indices('(').map(|(at, _)| at).filter(|&at| starts_tuple(at)))
                .chain([text.len()])
                .collect();
            cuts.windows(2).map(|cut| text[cut[0]..cut[1]].trim_end_matches([' ', ',', '|'])).collect()
        } else {
            self.brackets().split(text, |sign| ",|;∪ ".contains(sign))
        };
        parts.retain(|part| !["", "or", "and", "oder"].contains(part));
        parts.iter().map(|part| self.brackets().inside(part, open, close)).collect::<Option<_>>().unwrap_or(vec![text])
    }

    /// `p a q`, `(p, a, q)`, `(p, a, Z, q, AZ)`, `((p, a, Z), (q, AZ))` and `p a b R q`, one or several.
    fn tuple(self, line: &str) -> Option<Vec<RawMove<'_>>> {
        let listed = self.brackets().inside(line, '{', '}').filter(|inner| inner.starts_with('(')).unwrap_or(line);
        let one = |whole| {
            let fields = self.fields(whole);
            let step = |from, inputs: &[_], to, outputs: &[_]| {
                Some(vec![RawMove {
                    from,
                    inputs: inputs.to_vec(),
                    outputs: outputs.to_vec(),
                    to,
                    whole,
                    is_bare: !whole.contains(','),
                }])
            };
            let is_label = |text: &str| text.chars().count() == 1 || self.alphabet.has(text) || spells_epsilon(text);
            match (self.kind, &fields[..]) {
                (Kind::Dfa | Kind::Nfa, &[from, read, to]) if is_label(read) => step(from, &[read], to, &[]),
                (_, &[left, right]) if left.starts_with('(') => self.equation(whole, left, right),
                (Kind::Tm, &[from, read, write, turn, to])
                    if direction(turn).is_some()
                        && (direction(to).is_none()
                            || (to.starts_with(char::is_lowercase) && turn.starts_with(char::is_uppercase))) =>
                {
                    step(from, &[read], to, &[write, turn])
                }
                (Kind::Tm, &[from, read, to, write, turn]) if direction(turn).is_some() => {
                    step(from, &[read], to, &[write, turn])
                }
                (Kind::Pda, &[from, read, pop, to, push]) if is_label(read) => step(from, &[read, pop], to, &[push]),
                _ => None,
            }
        };
        Some(self.tuples(listed).into_iter().map(one).collect::<Option<Vec<_>>>()?.concat())
    }
}
