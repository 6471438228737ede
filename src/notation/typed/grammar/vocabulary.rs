//! The names that a grammar defines, and how its alternatives split into them.

use super::names::{TRIPLE_COMMAS, looks_like_variable};
use crate::document::Text;
use crate::model::{Alphabet, Item, Variable, symbols};
use crate::notation::keywords::{is_plain_word, is_prose_word, spells_epsilon};
use crate::notation::page::Phrase;
use crate::notation::text::{name_key, spellings};
use crate::notation::{Cause, Diagnostic, Kind, Lexicon, Reader, Span, excerpt, limit};

/// Signs that some courses write for ε, and that stand for it only if they mean nothing else.
const EPSILON_SIGNS: [&str; 14] = ["E", "∅", "#", "$", "^", "?", "!", "&", "@", "~", "0", "1", "-", "\u{fffd}"];

/// Every alternative is searched for each of them.
const MOST_DOUBTFUL_SPELLINGS: usize = 200;
/// Fewer foreign letters in a row are taken for symbols, and not for a word.
const FEWEST_LETTERS: usize = 3;

/// Something that a grammar's text leaves open. Each has a likelier reading and another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// A lone `l` or `I` that means nothing else is itself, or a bar.
    Bar,
    /// Commas part the alternatives of a rule, or the symbols of one alternative.
    Commas,
    /// `S1` is one name, or S and the terminal 1.
    Digits,
    /// A lone sign such as `E` or `#` is itself, or ε.
    EpsilonSign,
    /// `s` and `O` are what they seem, or slips for the variable S and the symbol 0.
    LookAlike,
    /// Nothing before the first bar or after the last is ε, or nothing.
    LooseBar,
    /// Nothing between a rule's sign and a next line that starts with a bar is ε, or nothing.
    OpenRule,
    /// `T*F` has a foreign symbol, or is EBNF.
    Operator,
    /// A comma, semicolon or dot that ends a rule is the symbol, or punctuation.
    Punctuation,
    /// Words after a rule are a remark, or the rule is itself part of a sentence and derives nothing.
    Tail,
    /// Words after a rule are a remark, or misspelt symbols.
    Slip,
}

#[derive(Default)]
pub struct Vocabulary {
    pub names: Vec<String>,
    pub spans: Vec<Span>,
    lexicon: Lexicon<Item>,
    /// Every spelling of every variable, including those that are not looked for within a run of symbols.
    variables: Lexicon<Variable>,
    /// The doubt that is settled in the less likely way.
    pub flipped: Option<Doubt>,
    /// Each doubt that arose, with its first text and place.
    pub doubts: Vec<(Doubt, String, Span)>,
    /// Spellings such as `S1` that can be read in two ways.
    doubtful_spellings: Vec<String>,
}

/// The length of the variable that `text` starts with, judged by its look alone.
fn variable_at(text: &str, alphabet: &Alphabet) -> Option<usize> {
    for (opener, closer) in [('<', b'>'), ('[', b']'), ('(', b')')] {
        if text.starts_with(opener) {
            let end = text.bytes().take(limit::NAME_BYTES).position(|byte| byte == closer).filter(|&end| end > 1)?;
            return (opener == '<' || text[..end].matches(',').count() == TRIPLE_COMMAS).then_some(end + 1);
        }
    }
    let mut rest = text.strip_prefix(char::is_uppercase)?;
    let small = &rest[..rest.len() - rest.trim_start_matches(char::is_lowercase).len()];
    if let Some(index) = rest.strip_prefix('_') {
        rest = index.strip_prefix(char::is_alphanumeric).unwrap_or(rest);
    } else if !alphabet.is_open() && is_plain_word(small, alphabet) && !spells_epsilon(small) {
        rest = &rest[small.len()..];
    }
    let is_index = |c: char| ((c.is_ascii_digit() && !alphabet.is_open()) || c == '\'') && !alphabet.uses(c);
    Some(text.len() - rest.trim_start_matches(is_index).len())
}

/// `aB` or `CB` on the left is several symbols if grammars of any type are allowed. `Expr` is one name.
fn is_one_name(left: &str, kind: Kind, reader: &Reader) -> bool {
    let alphabet = reader.declared;
    let has_second_variable =
        variable_at(left, alphabet).is_some_and(|length| left[length..].contains(char::is_uppercase));
    if looks_like_variable(left) && (kind == Kind::Cfg || !has_second_variable) {
        return true;
    }
    let is_word =
        left.chars().all(|c| c.is_alphanumeric() || "_-'".contains(c)) && reader.declared_word(left).is_none();
    let starts_with_terminal =
        alphabet.longest_prefix(left).is_some() || (alphabet.is_open() && left.starts_with(char::is_lowercase));
    let is_spelt_out =
        is_plain_word(left, alphabet) && !(alphabet.is_open() && left.chars().skip(1).any(char::is_uppercase));
    let is_indexed = left.chars().skip(1).all(|c| c.is_ascii_digit() || "_'".contains(c)) && !starts_with_terminal;
    is_word && (left.chars().count() == 1 || is_spelt_out || is_indexed || (kind == Kind::Cfg && !starts_with_terminal))
}

impl Vocabulary {
    pub fn new(
        lefts: &[Phrase],
        declared: &[Phrase],
        kind: Kind,
        flipped: Option<Doubt>,
        reader: &Reader,
    ) -> Result<Vocabulary, Diagnostic> {
        let alphabet = reader.declared;
        let mut own = Vocabulary { flipped, ..Vocabulary::default() };
        for symbol in symbols(alphabet.size()) {
            own.lexicon.add(alphabet.name(symbol), Item::Terminal(symbol));
        }
        let declared = declared.iter().filter(|name| !alphabet.has(name.as_str()));
        let names: Vec<&Phrase> =
            lefts.iter().filter(|left| is_one_name(left.as_str(), kind, reader)).chain(declared).collect();
        for name in &names {
            if alphabet.has(name.as_str()) {
                let message = format!("`{}` is a symbol of the alphabet, so it cannot have rules", name.as_str());
                return Err(Diagnostic::error(message)
                    .at(name.span())
                    .hint("give the variable another name")
                    .about(Cause::Syntax));
            }
            own.define(name.as_str(), name.span());
        }
        for name in names.iter() {
            own.add_spellings(name.as_str(), reader);
        }
        Ok(own)
    }

    pub fn define(&mut self, name: &str, span: Span) -> Variable {
        self.variable(name).unwrap_or_else(|| {
            let variable = Variable::new(self.names.len());
            self.names.push(name.to_owned());
            self.spans.push(span);
            self.variables.add(&name_key(name), variable);
            variable
        })
    }

    pub fn variable(&self, name: &str) -> Option<Variable> {
        self.variables.get(&name_key(name))
    }

    /// The length of the longest known name that the text starts with.
    pub fn name_at(&self, text: &str) -> Option<usize> {
        self.lexicon.longest(text).map(|(length, _)| length)
    }

    /// Notes that a doubt arose, and says whether it is to be settled in the less likely way.
    pub fn arises(&mut self, doubt: Doubt, text: &str, span: Span) -> bool {
        if self.doubts.iter().all(|(known, ..)| *known != doubt) {
            self.doubts.push((doubt, excerpt(text), span));
        }
        self.flipped == Some(doubt)
    }

    fn add_spellings(&mut self, name: &str, reader: &Reader) {
        let Some(variable) = self.variable(name) else { return };
        for spelling in spellings(name) {
            let stem = spelling.trim_end_matches(|c: char| c.is_ascii_digit());
            let is_doubtful = stem.len() < spelling.len()
                && !stem.ends_with('_')
                && self.variable(stem).is_some()
                && reader.declared_word(&spelling[stem.len()..]).is_some();
            // Someone who defines `S_1` and then writes `0S1` means S and 1.
            let is_one_name = (spelling == name) != (self.flipped == Some(Doubt::Digits));
            if !is_doubtful || is_one_name {
                self.lexicon.add(&spelling, Item::Variable(variable));
            }
            if is_doubtful
                && self.doubtful_spellings.len() < MOST_DOUBTFUL_SPELLINGS
                && !self.doubtful_spellings.contains(&spelling)
            {
                self.doubtful_spellings.push(spelling);
            }
        }
    }

    pub fn left_side(&mut self, left: Phrase, reader: &mut Reader) -> Result<Vec<Item>, Diagnostic> {
        let items = match self.variable(left.as_str()) {
            Some(variable) => vec![Item::Variable(variable)],
            None => self.items(&left.to_text(), reader)?,
        };
        if items.iter().all(|item| item.variable().is_none()) {
            let message = format!("`{}` cannot be the left side of a rule", excerpt(left.as_str()));
            let fault = Diagnostic::error(message).at(left.span()).about(Cause::Syntax);
            return Err(fault.hint("variables are capitals such as S, or names such as <expr>"));
        }
        Ok(items)
    }

    /// The symbols and variables of a whole alternative, or `None` for `∅`.
    pub fn alternative(&mut self, text: &Text, reader: &mut Reader) -> Result<Option<Vec<Item>>, Diagnostic> {
        let written = text.as_str();
        let span = text.whole_span();
        if let Some(spelling) = self.doubtful_spellings.iter().find(|spelling| written.contains(*spelling)).cloned()
            && self.arises(Doubt::Digits, &spelling, span)
            && !written.contains(' ')
            && let Some(variable) = self.variable(written)
        {
            return Ok(Some(vec![Item::Variable(variable)]));
        }
        if written.is_empty() {
            reader.say(Diagnostic::note("an empty alternative was read as ε").at(span).about(Cause::Spelling));
        }
        let bracketed = written.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let bare = if reader.declared.uses('(') { None } else { bracketed };
        let bare = bare.or(written.strip_prefix('%')).unwrap_or(written).trim();
        let is_known = !written.is_empty() && self.lexicon.split(written).is_ok();
        if !is_known && written == "_" {
            reader.read_as(span, written, "ε");
            return Ok(Some(Vec::new()));
        }
        if !is_known && reader.is_epsilon(bare, span) {
            return Ok(Some(Vec::new()));
        }
        let is_doubted = self.doubts.iter().any(|(doubt, sign, _)| *doubt == Doubt::EpsilonSign && sign == written);
        if EPSILON_SIGNS.contains(&written) && (!is_known || is_doubted) {
            if self.arises(Doubt::EpsilonSign, written, span) {
                return Ok(Some(Vec::new()));
            }
            if written == "∅" {
                return Ok(None);
            }
        }
        self.items(text, reader).map(Some)
    }

    pub fn items(&mut self, text: &Text, reader: &mut Reader) -> Result<Vec<Item>, Diagnostic> {
        let choices = self.lexicon.choices(text.as_str());
        let mut items = Vec::new();
        let mut at = 0;
        while let Some(character) = text.as_str()[at..].chars().next() {
            at += match choices[at] {
                Some((length, item)) => {
                    items.push(item);
                    length
                }
                None if character.is_whitespace() => character.len_utf8(),
                None => self.unknown_item(text, at, &mut items, reader)?,
            };
        }
        Ok(items)
    }

    /// The known name that the text's first letter may be a slip for, and the length of that letter.
    fn look_alike(&self, text: &str) -> Option<(usize, Item)> {
        let letter = text.chars().next()?;
        let meant = match letter {
            'O' | 'o' => "0".to_owned(),
            'l' | 'I' => "1".to_owned(),
            _ if letter.is_lowercase() => letter.to_uppercase().to_string(),
            _ => return None,
        };
        // A `c` where C is a variable is as likely a foreign symbol, so only the usual start is tried.
        let item = self.lexicon.get(&meant).filter(|item| item.variable().is_none() || meant == "S")?;
        Some((letter.len_utf8(), item))
    }

    /// Reads one item where the rest of the text does not split into known names, and gives its length.
    fn unknown_item(
        &mut self,
        text: &Text,
        at: usize,
        items: &mut Vec<Item>,
        reader: &mut Reader,
    ) -> Result<usize, Diagnostic> {
        let alphabet = reader.declared;
        let rest = &text.as_str()[at..];
        let span_of = |length: usize| text.span(at..at + length);
        let by_look = if alphabet.longest_prefix(rest).is_some() { None } else { variable_at(rest, alphabet) };
        if let Some((length, item)) =
            self.lexicon.longest(rest).filter(|&(length, _)| by_look.is_none_or(|whole| whole <= length))
        {
            items.push(item);
            return Ok(length);
        }
        if let Some((length, item)) = self.look_alike(rest)
            && self.arises(Doubt::LookAlike, &rest[..length], span_of(length))
        {
            items.push(item);
            return Ok(length);
        }
        if let Some(inner) = quoted(rest, alphabet) {
            let length = inner.len() + 2;
            let word = if alphabet.is_open() && !inner.is_empty() {
                vec![reader.symbol(inner, span_of(length))?]
            } else {
                reader.word(&rest[..length], span_of(length))?
            };
            items.extend(word.into_iter().map(Item::Terminal));
            return Ok(length);
        }
        let word = &rest[..rest.bytes().take(limit::NAME_BYTES).take_while(u8::is_ascii_alphabetic).count()];
        let is_stray = !alphabet.is_open()
            && is_prose_word(word, alphabet)
            && word.chars().all(char::is_lowercase)
            && !spells_epsilon(word);
        let as_void_variable = if is_stray && self.flipped == Some(Doubt::Tail) { Some(word.len()) } else { None };
        if let Some(length) = by_look.or(as_void_variable) {
            let variable = self.define(&rest[..length], span_of(length));
            self.lexicon.add(&rest[..length], Item::Variable(variable));
            items.push(Item::Variable(variable));
            return Ok(length);
        }
        if is_stray && self.flipped == Some(Doubt::Slip) {
            items.push(Item::Terminal(reader.symbol(word, span_of(word.len()))?));
            return Ok(word.len());
        }
        if word.len() >= FEWEST_LETTERS && spells_epsilon(word) && reader.is_epsilon(word, span_of(word.len())) {
            return Ok(word.len());
        }
        let name = &rest[..rest.chars().next().map_or(0, char::len_utf8)];
        let is_sentence = is_stray && word.chars().filter(|&letter| !alphabet.uses(letter)).count() >= FEWEST_LETTERS;
        if name == "\\" || is_sentence {
            let fault = Diagnostic::error(format!("`{}` cannot be read in a rule", excerpt(rest))).about(Cause::Syntax);
            return Err(fault.at(span_of(rest.len())).hint("write symbols, variables, `|` and ε"));
        }
        if ".,".contains(name) && !alphabet.is_open() && !items.is_empty() {
            reader.read_as(span_of(name.len()), name, "joining symbols");
        } else if !"ε·".contains(name) {
            items.push(Item::Terminal(reader.symbol(name, span_of(name.len()))?));
        }
        Ok(name.len())
    }
}

/// What stands in the quotes that `text` starts with.
pub fn quoted<'a>(text: &'a str, alphabet: &Alphabet) -> Option<&'a str> {
    let quote = text.chars().next().filter(|&c| (c == '"' || c == '\'') && !alphabet.uses(c))?;
    text[1..].bytes().take(limit::NAME_BYTES).position(|byte| byte == quote as u8).map(|end| &text[1..=end])
}
