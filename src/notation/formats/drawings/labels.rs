//! The labels of arrows, from their markup to the fields of moves.

use super::scanner::Scanner;
use crate::document::{self, Context, Expected, Markup, Text};
use crate::model::Alphabet;
use crate::notation::draft::{self, Field};
use crate::notation::keywords::{self, Concept, spells_epsilon};
use crate::notation::page::spelling;
use crate::notation::typed::machine::labels::labels_of;
use crate::notation::{Cause, Diagnostic, Kind, Reader, Span, excerpt};

/// One line of a label, with no markup and with one spelling for each sign.
pub struct Label {
    text: Text,
    /// The name of a command of LaTeX whose meaning was guessed.
    pub unknown_command: Option<String>,
}

/// How the commands that people define for the empty word begin.
const NAMES_FOR_EPSILON: [&str; 6] = ["eps", "veps", "emptys", "emptyw", "lam", "lmb"];

/// A shorter run of letters may be a move without commas, as `aXR` is.
const SHORTEST_WORD: usize = 4;

/// The inputs and the outputs of a move.
pub type Fields = (Vec<Field>, Vec<Field>);

/// The lines that hold anything.
pub fn lines(written: &Text, markup: Markup, kind: Kind, alphabet: &Alphabet) -> Vec<Label> {
    let expected = if matches!(kind, Kind::Pda | Kind::Tm) { Expected::StackOrTape } else { Expected::General };
    let lines = document::inline(written, markup, Context { alphabet, expected });
    let parts = lines.iter().flat_map(|line| between_double_bars(line, alphabet));
    let lines = parts.filter(|line| !line.as_str().trim().is_empty());
    let label = |line: Text| {
        let (bare, unknown_command) = without_commands(&line, alphabet);
        let bare = if kind == Kind::Tm { with_visible_blanks(&bare, alphabet) } else { bare };
        Label { text: spelling::normalise(&bare, alphabet, &mut Vec::new()), unknown_command }
    };
    lines.map(label).collect()
}

/// Where a tool has no line breaks, people part labels with `||`.
fn between_double_bars(line: &Text, alphabet: &Alphabet) -> Vec<Text> {
    if alphabet.uses('|') {
        return vec![line.clone()];
    }
    let mut parts = Vec::new();
    let mut scanner = Scanner::new(line);
    while let Some(part) = scanner.take_until("||") {
        parts.push(part.to_text());
    }
    parts.push(scanner.to_text());
    parts
}

/// Programmers write the blank as a space in quotes.
fn with_visible_blanks(line: &Text, alphabet: &Alphabet) -> Text {
    let mut scanner = Scanner::new(line);
    let mut visible = scanner.empty_text();
    while !scanner.is_done() {
        let is_quoted = ["' '", "\" \""].iter().any(|blank| scanner.rest().starts_with(blank));
        if is_quoted && !scanner.peek().is_some_and(|quote| alphabet.uses(quote)) {
            visible.push("␣", scanner.take("' '".len()).span());
        } else {
            visible.append(&scanner.take_character().to_text());
        }
    }
    visible
}

/// A command that is defined in another file most often sets its argument in a font, as `\sym{a}` does, or is named
/// for what it prints, as `\blank` is. Also gives the first such command.
fn without_commands(line: &Text, alphabet: &Alphabet) -> (Text, Option<String>) {
    let mut scanner = Scanner::new(line);
    let mut bare = scanner.empty_text();
    let mut first = None;
    while !scanner.is_done() {
        bare.append(&scanner.take_while(|sign| sign != '\\').to_text());
        let backslash = scanner.take_character();
        let name = scanner.take_while(|sign| sign.is_ascii_alphabetic());
        // `Σ\a` is a difference.
        let is_symbols = name.rest().chars().all(|letter| alphabet.uses(letter));
        if is_symbols || alphabet.uses('\\') || bare.as_str().ends_with('Σ') {
            bare.append(&scanner.since(backslash.at).to_text());
            continue;
        }
        first.get_or_insert_with(|| name.rest().to_owned());
        let mut argument = scanner.take(0);
        if scanner.eat("{") {
            argument = scanner.take_while(|sign| sign != '}');
            scanner.eat("}");
        }
        if !argument.is_done() {
            bare.append(&argument.to_text());
        } else if NAMES_FOR_EPSILON.iter().any(|start| name.rest().starts_with(start)) {
            bare.push("ε", name.span());
        } else {
            bare.append(&name.to_text());
        }
    }
    (bare, first)
}

impl Label {
    pub fn text(&self) -> &Text {
        &self.text
    }

    pub fn as_str(&self) -> &str {
        self.text.as_str().trim()
    }

    pub fn span(&self) -> Span {
        self.text.whole_span()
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
            |text: &str| text.starts_with('[') || text.contains('Σ') || draft::is_class(text, reader.declared);
        !reader.declared.is_open() && !self.alternatives(reader).iter().all(|text| is_list(text) || is_notation(text))
    }

    /// Words in brackets that start with no symbol and have no fields, such as `(push phase)`.
    pub fn is_remark(&self, reader: &Reader) -> bool {
        let Some(inside) = self.as_str().strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else {
            return false;
        };
        !inside.contains([',', ';', '/', '|', '→']) && starts_with_word(inside, reader)
    }

    /// The move and the remark after it, if the line is no move as a whole.
    pub fn parted_from_remark(&self, kind: Kind, reader: &Reader) -> Option<[Label; 2]> {
        let open = self.text.as_str().rfind(" (")?;
        let label = |range| Label { text: self.text.part(range), unknown_command: self.unknown_command.clone() };
        let remark = label(open + 1..self.text.len());
        let is_parted = remark.is_remark(reader) && self.moves(kind, reader).is_err();
        if is_parted { Some([label(0..open), remark]) } else { None }
    }

    /// Words alone, such as `otherwise`.
    pub fn is_prose(&self, reader: &Reader) -> bool {
        self.as_str().chars().all(|sign| sign.is_alphabetic() || sign == ' ') && starts_with_word(self.as_str(), reader)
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
                Some(_) | None => parts.push(String::new()),
            }
        }
        if parts.last().is_some_and(String::is_empty) { vec![self.as_str().to_owned()] } else { parts }
    }

    /// `a/b`, which only writes, and `a/b←`, with nothing between symbol and direction.
    fn short_move(&self, alphabet: &Alphabet) -> Option<Fields> {
        let field = |sign: char| Field::new(sign, self.span());
        let is_divider = |sign: char| "/→".contains(sign) && !alphabet.uses(sign);
        match self.as_str().chars().filter(|sign| !sign.is_whitespace()).collect::<Vec<char>>()[..] {
            [read, divider, write] if is_divider(divider) => Some((vec![field(read)], vec![field(write)])),
            [read, divider, write, turn @ ('←' | '→')] if is_divider(divider) && write != ',' => {
                Some((vec![field(read)], vec![field(write), field(turn)]))
            }
            _ => None,
        }
    }

    /// Whole moves side by side, as in `a,x,L / b,y,R`. Elsewhere a slash parts what is read from what is written.
    fn triples(&self, alphabet: &Alphabet) -> Option<Vec<Fields>> {
        let divider = ['/', '|'].into_iter().find(|sign| self.as_str().contains(*sign) && !alphabet.uses(*sign))?;
        let field = |text: &str| Field::new(text, self.span());
        let mut moves = Vec::new();
        for triple in self.as_str().split(divider) {
            let [read, write, turn] = triple.split(',').map(str::trim).collect::<Vec<_>>()[..] else { return None };
            if read.is_empty() || write.is_empty() || draft::direction_in_its_place(turn).is_none() {
                return None;
            }
            moves.push((vec![field(read)], vec![field(write), field(turn)]));
        }
        Some(moves)
    }

    pub fn moves(&self, kind: Kind, reader: &Reader) -> Result<Vec<Fields>, Diagnostic> {
        let span = self.span();
        if kind.family() == Kind::Nfa {
            let inputs = self.alternatives(reader).into_iter().map(|text| Field::new(text, span)).collect();
            return Ok(vec![(inputs, Vec::new())]);
        }
        if kind == Kind::Tm
            && let Some(fields) = self.short_move(reader.declared)
        {
            return Ok(vec![fields]);
        }
        if kind == Kind::Tm
            && let Some(moves) = self.triples(reader.declared)
        {
            return Ok(moves);
        }
        let moves = labels_of(&self.text, kind, reader.declared).ok_or_else(|| {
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

/// Whether the text is words, and does not open with a symbol as a move does.
fn starts_with_word(text: &str, reader: &Reader) -> bool {
    let mut runs = text.split(|sign: char| !sign.is_alphabetic());
    let word = runs.clone().next().unwrap_or_default();
    let is_symbols = !reader.declared.is_open() && reader.declared_word(word).is_some();
    let is_field = word.chars().nth(1).is_none() || is_symbols || spells_epsilon(word);
    !is_field && runs.any(|run| run.chars().count() >= SHORTEST_WORD)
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
