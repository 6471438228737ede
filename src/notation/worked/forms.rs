//! One line of a derivation, as chains of sentential forms with arrows between them.

use super::paper::Paper;
use super::steps::{self, Sign};
use super::terms::means;
use crate::model::{Grammar, Item};
use crate::notation::grammar::lexicon_of;
use crate::notation::keywords::{Concept, spells_epsilon};
use crate::notation::page::{Cursor, Phrase, TokenKind, closer_of};
use crate::notation::{Lexicon, Reader};

/// Completes "... is not".
pub const A_FORM: &str = "made of the grammar's symbols";
/// A rule that is cited beside a step has fewer tokens than this. The cap keeps reading linear.
const LONGEST_CITATION: usize = 64;

/// The symbols and rules of the given grammar.
pub struct Spelling<'a> {
    pub grammar: &'a Grammar,
    pub lexicon: Lexicon<Item>,
    /// The signs that may decorate a form, since the grammar does not use them.
    idle_signs: Vec<char>,
}

/// What may be a form, with the sign that leads to it.
pub struct Link<'a> {
    pub sign: Option<Joint<'a>>,
    pub form: Phrase<'a>,
}

#[derive(Clone, Copy)]
pub enum Joint<'a> {
    Step(Sign<'a>),
    /// `aεb = ab` only tidies a form.
    Equals(Phrase<'a>),
}

/// Forms and signs with nothing else between them.
pub struct Chain<'a> {
    /// Only the first may lack a sign. The last has an empty form if the chain ends in a sign.
    pub links: Vec<Link<'a>>,
    /// What stands just before it and just after it, if that is not the end of the line.
    pub before: Option<Phrase<'a>>,
    pub after: Option<Phrase<'a>>,
}

impl<'a> Spelling<'a> {
    pub fn new(grammar: &'a Grammar, reader: &Reader) -> Spelling<'a> {
        let is_idle =
            |&sign: &char| !reader.declared.uses(sign) && grammar.names.iter().all(|name| !name.contains(sign));
        let idle_signs = ['ε', '"', '\'', '·', '_', '*'].into_iter().filter(is_idle).collect();
        Spelling { grammar, lexicon: lexicon_of(&grammar.names, reader.declared), idle_signs }
    }

    /// The text as a sentential form, in which any ε and idle sign is passed over.
    pub fn form(&self, text: &str) -> Option<Vec<Item>> {
        if let Ok(items) = self.lexicon.split(text) {
            return Some(items);
        }
        if spells_epsilon(text) {
            return Some(Vec::new());
        }
        let mut items = Vec::new();
        for part in text.split(|sign: char| sign.is_whitespace() || self.idle_signs.contains(&sign)) {
            match self.lexicon.split(part) {
                Ok(own) => items.extend(own),
                Err(_) if spells_epsilon(part) => {}
                Err(_) => return None,
            }
        }
        Some(items)
    }

    /// A form in a derivation, which may also have powers, and brackets that mark what a step replaces.
    pub fn step_form(&self, phrase: Phrase) -> Option<Vec<Item>> {
        if let Some(items) = self.form(phrase.as_str()) {
            return Some(items);
        }
        let mut text = String::new();
        let mut rest = phrase;
        for index in phrase.outside() {
            let group = phrase.part(index..phrase.closer(index).unwrap_or(index) + 1);
            if let Some(part) = self.marked_part(group) {
                text += &format!("{} {} ", rest.before(group).as_str(), part.as_str());
                rest = rest.after(group);
            }
        }
        self.with_powers(&(text + rest.as_str()))
    }

    /// What `(S)` or `[aS]` encloses, if that is a form. A number is likelier that of a rule.
    fn marked_part<'p>(&self, group: Phrase<'p>) -> Option<Phrase<'p>> {
        let part = group.inside('(').or(group.inside('['))?;
        let is_number = part.as_str().parse::<usize>().is_ok();
        if !is_number && self.form(part.as_str()).is_some() { Some(part) } else { None }
    }

    /// `a^2 S b^2`, where each exponent repeats one symbol.
    fn with_powers(&self, text: &str) -> Option<Vec<Item>> {
        let mut parts = text.split('^');
        let mut items = self.form(parts.next()?)?;
        for part in parts {
            let rest = part.trim_start_matches(|sign: char| sign.is_ascii_digit());
            let digits = &part[..part.len() - rest.len()];
            // Where digits are symbols, it is not known where `0^21` ends.
            if digits.len() > 1 && self.lexicon.split(&digits[1..]).is_ok() {
                return None;
            }
            let copies = digits.parse::<u8>().ok()?;
            let base = items.pop()?;
            items.extend(std::iter::repeat_n(base, copies.into()));
            items.extend(self.form(rest.trim())?);
        }
        Some(items)
    }

    /// The position of the rule with these sides.
    pub fn rule(&self, left: &[Item], right: &[Item]) -> Option<usize> {
        self.grammar.productions.iter().position(|rule| rule.left == left && rule.right == right)
    }

    /// The position of the rule that the text spells, as in `S → aSb`.
    pub fn written_rule(&self, text: &str) -> Option<usize> {
        let (left, right) = text.split_once('→')?;
        self.rule(&self.form(left.trim())?, &self.form(right.trim())?)
    }

    pub fn chains<'p>(&self, line: Phrase<'p>, paper: &Paper) -> Vec<Chain<'p>> {
        let mut chains = Vec::new();
        let mut open = Chain { links: Vec::new(), before: None, after: None };
        let mut cursor = line.cursor();
        while let Some(next) = cursor.peek() {
            let awaits_form = open.links.last().is_some_and(|link| link.form.is_empty());
            let joint =
                steps::sign(&mut cursor, paper).map(Joint::Step).or_else(|| cursor.sign("=").map(Joint::Equals));
            if joint.is_some() {
                open.links.push(Link { sign: joint, form: next.part(0..0) });
            } else if awaits_form && cursor.take(TokenKind::CellBreak).is_some() {
                // The arrow has a column of its own.
            } else if let Some(border) = cursor.attempt(|cursor| self.border(cursor, &open, paper)) {
                open.after = Some(border);
                chains.push(open);
                open = Chain { links: Vec::new(), before: Some(border), after: None };
            } else if let Some(part) = cursor.step() {
                match open.links.last_mut() {
                    Some(link) if link.form.is_empty() => link.form = part,
                    Some(link) => link.form = link.form.to(part),
                    None => open.links.push(Link { sign: None, form: part }),
                }
            }
        }
        chains.push(open);
        chains.retain(|chain| !chain.links.is_empty());
        chains
    }

    /// Takes what can be no part of a form: a word, a punctuation mark or a remark.
    fn border<'p>(&self, cursor: &mut Cursor<'p>, open: &Chain, paper: &Paper) -> Option<Phrase<'p>> {
        let start = *cursor;
        let has_form = open.links.last().is_some_and(|link| !link.form.is_empty());
        let is_apart = !cursor.is_attached() || !has_form;
        if is_apart && cursor.attempt(|cursor| self.remark_in_symbols(cursor, paper)).is_some() {
            return Some(cursor.since(start));
        }
        if has_form && cursor.is_at_gap() && cursor.attempt(|cursor| self.citation(cursor)).is_some() {
            return Some(cursor.since(start));
        }
        let step = cursor.step()?;
        let is_border = if step.is(TokenKind::Word) {
            paper.prose.is_word(step) || (is_apart && self.is_conjunction(step))
        } else if step.opens_with("([{") {
            // `aSb (S)` has a remark, and `a(S)b` a marked part.
            let touches_form = !is_apart || cursor.is_attached();
            self.form(step.as_str()).is_none() && !(touches_form && self.marked_part(step).is_some())
        } else {
            step.is(TokenKind::CellBreak) || step.opens_with(",;.:|∈✓∴∎&")
        };
        if is_border { Some(step) } else { None }
    }

    fn is_conjunction(&self, word: Phrase) -> bool {
        means(word, Concept::And) && self.form(word.as_str()).is_none()
    }

    /// A remark in brackets that the alphabet has, such as `(rule 2)` or `(E -> T)`.
    fn remark_in_symbols(&self, cursor: &mut Cursor, paper: &Paper) -> Option<()> {
        let Some(TokenKind::Symbol(opener)) = cursor.kind() else { return None };
        let closer = closer_of(opener)?;
        cursor.advance();
        let start = *cursor;
        let mut depth = 0;
        for _ in 0..LONGEST_CITATION {
            let inside = cursor.since(start);
            match cursor.advance()?.kind(0)?.character() {
                Some(sign) if sign == opener => depth += 1,
                Some(sign) if sign == closer && depth > 0 => depth -= 1,
                Some(sign) if sign == closer => return if self.is_remark(inside, paper) { Some(()) } else { None },
                _ => {}
            }
        }
        None
    }

    /// Whether what stands in brackets is a rule, its number or words.
    fn is_remark(&self, inside: Phrase, paper: &Paper) -> bool {
        let is_number = inside.as_str().parse::<usize>().is_ok() && self.form(inside.as_str()).is_none();
        let starts_with_word = inside.pieces().next().is_some_and(|first| paper.prose.is_word(first));
        is_number || starts_with_word || self.written_rule(inside.as_str()).is_some()
    }

    /// A rule that ends the line.
    fn citation(&self, cursor: &mut Cursor) -> Option<()> {
        if cursor.rest().len() > LONGEST_CITATION {
            return None;
        }
        self.written_rule(cursor.finish().as_str()).map(drop)
    }
}

impl<'a> Link<'a> {
    fn phrase(&self) -> Phrase<'a> {
        let start = match self.sign {
            Some(Joint::Step(sign)) => sign.phrase,
            Some(Joint::Equals(sign)) => sign,
            None => self.form,
        };
        if self.form.is_empty() { start } else { start.to(self.form) }
    }
}

impl<'a> Chain<'a> {
    pub fn phrase(&self) -> Phrase<'a> {
        self.links[0].phrase().to(self.links[self.links.len() - 1].phrase())
    }

    pub fn steps(&self) -> impl Iterator<Item = Sign<'a>> {
        self.links.iter().filter_map(|link| match link.sign? {
            Joint::Step(sign) => Some(sign),
            Joint::Equals(_) => None,
        })
    }

    /// Whether it goes on from an earlier chain.
    pub fn is_led(&self) -> bool {
        self.links[0].sign.is_some()
    }
}
