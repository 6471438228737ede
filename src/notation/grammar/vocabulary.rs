//! The names that a grammar defines, and how its rules split into them.

use super::lines::{Outline, looks_like_variable};
use crate::model::{Alphabet, Item, Variable, symbols};
use crate::notation::text::{Brackets, foreign_words, name_key, spellings, spells_epsilon, split_remark};
use crate::notation::{Diagnostic, Kind, Lexicon, Reader, Span, excerpt, limit};

#[derive(Clone, Copy, Default)]
pub struct Choices {
    /// Where `S1` could be one name or S and the terminal 1, take the less likely.
    pub other_digits: bool,
    /// Take a lone sign that means nothing else, such as `E` or `#`, for ε.
    pub bold_epsilon: bool,
}

#[derive(Default)]
pub struct Vocabulary {
    pub names: Vec<String>,
    pub spans: Vec<Span>,
    lexicon: Lexicon<Item>,
    /// Every spelling of every variable, including those that are not looked for within a run of symbols.
    variables: Lexicon<Variable>,
    choices: Choices,
    pub doubtful_digits: Option<String>,
    pub doubtful_epsilon: Option<String>,
}

/// For reading sentential forms of a grammar that is already known.
pub fn lexicon_of(names: &[String], alphabet: &Alphabet) -> Lexicon<Item> {
    let mut lexicon = Lexicon::default();
    symbols(alphabet.width()).for_each(|symbol| lexicon.add(alphabet.name(symbol), Item::Terminal(symbol)));
    let variables = || names.iter().enumerate().map(|(index, name)| (name, Item::Variable(Variable::new(index))));
    variables().for_each(|(name, item)| lexicon.add(name, item));
    for (name, item) in variables() {
        for spelling in spellings(name) {
            if lexicon.split(&spelling).is_err() {
                lexicon.add(&spelling, item);
            }
        }
    }
    lexicon
}

/// The length of the variable that `text` starts with, judged by its look alone.
fn variable_at(text: &str, alphabet: &Alphabet) -> Option<usize> {
    if text.starts_with('<') {
        return text
            .bytes()
            .take(limit::NAME_BYTES)
            .position(|byte| byte == b'>')
            .filter(|&end| end > 1)
            .map(|end| end + 1);
    }
    let mut rest = text.strip_prefix(char::is_uppercase)?;
    if let Some(index) = rest.strip_prefix('_') {
        rest = if index.starts_with(|c: char| c.is_ascii_digit()) {
            &index[1..]
        } else {
            index.strip_prefix(char::is_alphabetic).unwrap_or(rest)
        };
    } else if foreign_words(rest.split(|c: char| !c.is_lowercase()).next().unwrap_or_default(), alphabet) > 0
        && !alphabet.is_open()
    {
        rest = rest.trim_start_matches(char::is_lowercase);
    }
    Some(
        text.len()
            - rest
                .trim_start_matches(|c: char| {
                    (c.is_ascii_digit() && !alphabet.is_open() || c == '\'') && !alphabet.uses(c)
                })
                .len(),
    )
}

impl Vocabulary {
    pub fn new(outline: &Outline, kind: Kind, choices: Choices, reader: &mut Reader) -> Result<Vocabulary, Diagnostic> {
        let (mut own, alphabet) = (Vocabulary { choices, ..Vocabulary::default() }, reader.declared);
        let lefts = || outline.rules.iter().map(|rule| rule.left);
        if let Some(left) = lefts().find(|left| left.is_empty() || left.len() > limit::NAME_BYTES) {
            return Err(reader
                .error(left, "this rule has no variable on its left")
                .hint("write rules such as `S -> aSb | ε`"));
        }
        symbols(alphabet.size()).for_each(|symbol| own.lexicon.add(alphabet.name(symbol), Item::Terminal(symbol)));
        // `aB` or `CB` on the left is several symbols if grammars of any type are allowed. `Expr` is one name.
        let is_one_name = |left: &&str| {
            let is_word =
                left.chars().all(|c| c.is_alphanumeric() || "_-'".contains(c)) && reader.declared_word(left).is_none();
            let starts_with_terminal =
                alphabet.longest_prefix(left).is_some() || (alphabet.is_open() && left.starts_with(char::is_lowercase));
            let has_word = if alphabet.is_open() {
                crate::notation::text::has_word(left) && !left.chars().skip(1).any(char::is_uppercase)
            } else {
                foreign_words(left, alphabet) > 0
            };
            let stands_alone = left.chars().count() == 1 || has_word || (kind == Kind::Cfg && !starts_with_terminal);
            (looks_like_variable(left)
                && (kind == Kind::Cfg
                    || variable_at(left, alphabet).is_none_or(|length| !left[length..].contains(char::is_uppercase))))
                || (is_word && stands_alone)
        };
        let names: Vec<&str> = lefts().filter(is_one_name).chain(outline.variables.iter().copied()).collect();
        for name in &names {
            if alphabet.has(name) {
                return Err(reader
                    .error(name, format!("`{name}` is a symbol of the alphabet, so it cannot have rules"))
                    .hint("give the variable another name"));
            }
            own.define(name, reader.span(name));
        }
        names.iter().for_each(|name| own.add_spellings(name, reader));
        Ok(own)
    }

    fn define(&mut self, name: &str, span: Span) -> Variable {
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

    fn add_spellings(&mut self, name: &str, reader: &Reader) {
        let Some(variable) = self.variable(name) else { return };
        for spelling in spellings(name) {
            let stem = spelling.trim_end_matches(|c: char| c.is_ascii_digit());
            let is_doubtful = stem.len() < spelling.len()
                && !stem.ends_with('_')
                && self.variable(stem).is_some()
                && reader.declared_word(&spelling[stem.len()..]).is_some();
            if is_doubtful && self.doubtful_digits.is_none() && reader.clean.text().contains(&spelling) {
                self.doubtful_digits = Some(spelling.clone());
            }
            // Someone who defines `S_1` and then writes `0S1` means S and 1.
            if !is_doubtful || (spelling == name) != self.choices.other_digits {
                self.lexicon.add(&spelling, Item::Variable(variable));
            }
        }
    }

    pub fn left_side(&mut self, text: &str, reader: &mut Reader) -> Result<Vec<Item>, Diagnostic> {
        let items = match self.variable(text) {
            Some(variable) => vec![Item::Variable(variable)],
            None => self.alternatives(text, reader)?.into_iter().flat_map(|(items, _)| items).collect(),
        };
        if items.iter().all(|item| item.variable().is_none())
            || text.contains([',', '|']) && items.len() > 1 && !reader.declared.has(",")
        {
            let message = format!("`{}` cannot be the left side of a rule", excerpt(text));
            return Err(reader.error(text, message).hint("variables are capitals such as S, or names such as <expr>"));
        }
        Ok(items)
    }

    pub fn alternatives(&mut self, text: &str, reader: &mut Reader) -> Result<Vec<(Vec<Item>, Span)>, Diagnostic> {
        let alphabet = reader.declared;
        let is_free = |sign: char| !alphabet.uses(sign) && !alphabet.is_open();
        let mut text = text.trim_end_matches(|c: char| c == ' ' || (",;.".contains(c) && is_free(c)));
        if let (before, remark) = split_remark(text, alphabet)
            && !remark.is_empty()
            && self.lexicon.longest(remark).is_none_or(|(length, _)| length == 1)
        {
            reader.skip(remark);
            text = before;
        }
        if let Some(at) = self.start_of_explanation(text, alphabet) {
            reader.skip(&text[at..]);
            text = text[..at].trim_end_matches(|c: char| c == ' ' || (",;.:-".contains(c) && is_free(c)));
        }
        if let Some(inside) = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).filter(|_| is_free('{')) {
            reader.read_as(reader.span(text), text, "a set of alternatives");
            text = inside;
        }
        let (mut found, mut from, mut rest) = (Vec::new(), 0, text);
        while let Some(character) = rest.chars().next() {
            let at = text.len() - rest.len();
            let name = self
                .lexicon
                .longest(rest)
                .filter(|_| character != '|')
                .map(|(length, _)| length)
                .or_else(|| quoted(rest, alphabet).map(|inner| inner.len() + 2));
            let spaced = |sign: &str| {
                rest.strip_prefix(sign).is_some_and(|after| after.starts_with(' ')) && text[..at].ends_with(' ')
            };
            let separator = match character {
                '|' if !alphabet.has("|") || text[..at].ends_with(' ') => 1,
                _ if spaced("or") && is_free('o') => 2,
                // In EBNF, where terminals are quoted, a comma joins.
                ',' if text.contains('"') => 0,
                ',' | '/' | '∪' if name.is_none() && is_free(character) => character.len_utf8(),
                _ => 0,
            };
            if separator > 0 {
                if character != '|' {
                    reader.read_as(reader.span(&rest[..separator]), &rest[..separator], "`|`");
                }
                found.extend(self.alternative(text[from..at].trim(), reader)?);
                from = at + separator;
            }
            rest = &rest[if separator > 0 { separator } else { name.unwrap_or(character.len_utf8()) }..];
        }
        found.extend(self.alternative(text[from..].trim(), reader)?);
        Ok(found)
    }

    /// Where the words start in `aSb adds one a and one b`.
    fn start_of_explanation(&self, text: &str, alphabet: &Alphabet) -> Option<usize> {
        let is_word = |word: &&str| {
            word.chars().count() > 2
                && word.chars().all(char::is_lowercase)
                && !word.chars().all(|c| alphabet.uses(c))
                && !spells_epsilon(word)
                && self.lexicon.split(word).is_err()
        };
        let last = text[text.rfind('|').map_or(0, |at| at + 1)..].trim_start();
        let mut words = last.split_whitespace().take(100).filter(|word| is_word(word) && !alphabet.is_open());
        let (first, _) = words.next().zip(words.next())?;
        let before = &last[..first.as_ptr() as usize - last.as_ptr() as usize];
        // Without a wide gap, only a word that follows the first piece cannot be preceded by more of the rule.
        let is_plain_cut = before.split_whitespace().count() == 1
            && !["oder", "and", "the"].contains(&first)
            && before.trim() != "the"
            && self.names.iter().all(|name| !name.starts_with(char::is_lowercase));
        let gap = before.find("  ").or(before.find('\t'));
        let cut = gap.or((is_plain_cut || first == "where").then_some(before.len()))?;
        (cut > 0).then(|| text.len() - last[cut..].trim_start().len())
    }

    fn alternative(&mut self, text: &str, reader: &mut Reader) -> Result<Option<(Vec<Item>, Span)>, Diagnostic> {
        let (span, choices) = (reader.span(text), self.lexicon.choices(text));
        let is_known = choices.first().is_some_and(Option::is_some);
        if let Some(variable) = self.variable(text).filter(|_| self.choices.other_digits && !text.contains(' ')) {
            return Ok(Some((vec![Item::Variable(variable)], span)));
        }
        if text.is_empty() {
            reader.say(
                Diagnostic::note("an empty alternative was read as ε").at(span).about(crate::notation::Cause::Spelling),
            );
        }
        if !is_known && reader.is_epsilon(Brackets(reader.declared).unwrap(text, '(', ')'), span) {
            return Ok(Some((Vec::new(), span)));
        }
        let stands_alone =
            ["E", "∅", "#", "$", "^", "_", "?", "!", "&", "@", "~", "0", "-", "\u{fffd}"].contains(&text);
        if stands_alone && (!is_known || self.doubtful_epsilon.as_deref() == Some(text)) {
            self.doubtful_epsilon = Some(text.to_owned());
            if self.choices.bold_epsilon || text == "∅" {
                return Ok(self.choices.bold_epsilon.then_some((Vec::new(), span)));
            }
        }
        let (mut items, mut rest) = (Vec::new(), text);
        while let Some(character) = rest.chars().next() {
            let word = &rest[..rest.bytes().take(16).take_while(u8::is_ascii_alphabetic).count()];
            let by_look = variable_at(rest, reader.declared).filter(|_| reader.declared.longest_prefix(rest).is_none());
            let longest = self.lexicon.longest(rest).filter(|&(length, _)| by_look.is_none_or(|whole| whole <= length));
            let length = if let Some((length, item)) = choices[text.len() - rest.len()].or(longest) {
                items.push(item);
                length
            } else if let Some(inner) = quoted(rest, reader.declared) {
                let word = if reader.declared.is_open() && !inner.is_empty() {
                    vec![reader.symbol(inner, span)?]
                } else {
                    reader.word(&rest[..inner.len() + 2], span)?
                };
                items.extend(word.into_iter().map(Item::Terminal));
                inner.len() + 2
            } else if let Some(length) = by_look {
                let variable = self.define(&rest[..length], reader.span(&rest[..length]));
                self.lexicon.add(&rest[..length], Item::Variable(variable));
                items.push(Item::Variable(variable));
                length
            } else if word.len() > 2 && spells_epsilon(word) && reader.is_epsilon(word, span) {
                word.len()
            } else if character == '\\'
                || character == crate::notation::clean::ARROW
                || is_stray_word(word, reader.declared)
            {
                return Err(reader
                    .error(rest, format!("`{}` cannot be read in a rule", excerpt(rest)))
                    .hint("write symbols, variables, `|` and ε"));
            } else {
                let name = &rest[..character.len_utf8()];
                if ".,".contains(character) && !reader.declared.is_open() && !items.is_empty() {
                    reader.read_as(reader.span(name), name, "joining symbols");
                } else if !"ε·".contains(character) {
                    items.push(Item::Terminal(reader.symbol(name, reader.span(name))?));
                }
                name.len()
            };
            rest = rest[length..].trim_start();
        }
        Ok(Some((items, span)))
    }
}

/// A word of prose, whose letters must not be taken for foreign terminals.
fn is_stray_word(word: &str, alphabet: &Alphabet) -> bool {
    let strangers: std::collections::BTreeSet<char> = word.chars().filter(|&c| !alphabet.uses(c)).collect();
    !alphabet.is_open() && word.len() >= 4 && strangers.len() >= 3 && word.chars().all(char::is_lowercase)
}

/// What stands in the quotes that `text` starts with.
fn quoted<'a>(text: &'a str, alphabet: &Alphabet) -> Option<&'a str> {
    let quote = text.chars().next().filter(|&c| (c == '"' || c == '\'') && !alphabet.uses(c))?;
    text[1..].bytes().take(limit::NAME_BYTES).position(|byte| byte == quote as u8).map(|end| &text[1..=end])
}
