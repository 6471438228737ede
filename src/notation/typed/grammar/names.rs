//! The variables that a first pass over a grammar finds. They tell rules from sentences, and symbols from remarks.

use super::statement::{Link, Rule, Statement};
use crate::model::Alphabet;
use crate::notation::Lexicon;
use crate::notation::keywords::{is_plain_word, is_prose_word, spells_epsilon};
use crate::notation::page::{Phrase, TokenKind};
use crate::notation::text::{is_accent, name_key, spellings};
use rustc_hash::FxHashSet;

/// The names that the parts of a grammar have by custom.
const PARTS: [&str; 14] = ["V", "N", "T", "Σ", "P", "R", "VN", "V_N", "VT", "V_T", "V_n", "V_t", "Vn", "Vt"];

/// The variables that come from a pushdown automaton are triples, such as `(p,A,q)`.
pub const TRIPLE_COMMAS: usize = 2;

/// A capital with digits, a subscript or primes, or a name in brackets.
pub fn looks_like_variable(text: &str) -> bool {
    let is_bracketed =
        [('<', '>'), ('[', ']')].iter().any(|&(open, close)| text.starts_with(open) && text.ends_with(close));
    let is_triple = text.starts_with('(') && text.ends_with(')') && text.contains(',');
    let is_index = |rest: &str| {
        rest.starts_with(['_', '^']) || rest.chars().all(|c| c.is_ascii_digit() || c == '\'' || is_accent(c))
    };
    // A line over a letter is spelt like a complement.
    let text = text.strip_prefix("¬(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    ((is_bracketed || is_triple) && text.len() > 2)
        || (!text.contains(' ') && text.strip_prefix(char::is_uppercase).is_some_and(is_index))
}

#[derive(Default)]
pub struct Known {
    /// The alphabet's symbols and every spelling of every variable.
    pub spelt: Lexicon<()>,
    pub variables: Lexicon<()>,
    /// The left sides of rules with `→`.
    with_arrow: FxHashSet<String>,
    /// The names that stand on some right side.
    used: FxHashSet<String>,
    /// The names in a tuple.
    places: FxHashSet<String>,
    pub has_arrows: bool,
    /// Some variable or symbol is a word in small letters, so that any other such word may be a slip.
    pub has_word_names: bool,
}

impl Known {
    pub fn new(statements: &[&Statement], alphabet: &Alphabet) -> Known {
        let mut known = Known::default();
        for symbol in alphabet.declared() {
            known.spelt.add(symbol, ());
            known.has_word_names |= symbol.len() > 1 && symbol.starts_with(char::is_lowercase);
        }
        let mut heads = Lexicon::default();
        for statement in statements {
            known.learn_head(statement, &mut heads);
        }
        let rules: Vec<&Rule> = statements.iter().filter_map(|statement| statement.rule()).collect();
        for rule in &rules {
            // Beside rules with arrows, what follows `=` or `:` is likelier a description.
            if known.has_arrows && matches!(rule.link, Link::Equals | Link::Colon) {
                continue;
            }
            for &alternative in &rule.alternatives {
                note_uses(alternative, &heads, alphabet, &mut known.used);
            }
        }
        for rule in rules {
            if known.defines_variable(rule, &heads) {
                known.add_variable(rule.left.as_str(), alphabet);
            }
        }
        for statement in statements {
            if let Statement::Variables(listed) = statement {
                for name in listed.words() {
                    known.add_variable(name.as_str(), alphabet);
                }
            }
        }
        known
    }

    /// `heads` gathers every name that stands on the left of something.
    fn learn_head(&mut self, statement: &Statement, heads: &mut Lexicon<()>) {
        match statement {
            Statement::Rule(rule) => {
                for spelling in spellings(rule.left.as_str()) {
                    heads.add(&spelling, ());
                }
                self.has_arrows |= matches!(rule.link, Link::Arrow | Link::DoubleArrow);
                if rule.link == Link::Arrow {
                    self.with_arrow.insert(name_key(rule.left.as_str()));
                }
            }
            Statement::Tuple(places) => self.places.extend(places.iter().map(|place| name_key(place.as_str()))),
            Statement::Definition { name, .. } => heads.add(name.as_str(), ()),
            Statement::Start(_) | Statement::Variables(_) => {}
        }
    }

    /// `Name: Ada` has the form of a rule too, so after `=` or `:` something else must speak for a variable.
    fn defines_variable(&self, rule: &Rule, heads: &Lexicon<()>) -> bool {
        let left = rule.left.as_str();
        match rule.link {
            Link::Arrow | Link::DoubleArrow | Link::Pair => true,
            Link::Equals | Link::Colon => {
                let mut words = rule.alternatives.iter().flat_map(|alternative| alternative.words());
                let looks_like_rule = looks_like_variable(left)
                    || rule.alternatives.len() > 1
                    || words.any(|word| heads.get(word.as_str()).is_some());
                self.is_used(left) || (!self.has_arrows && looks_like_rule)
            }
            Link::Bar | Link::Wrapped => false,
        }
    }

    fn add_variable(&mut self, name: &str, alphabet: &Alphabet) {
        self.has_word_names |= name.starts_with(char::is_lowercase) && is_plain_word(name, alphabet);
        for spelling in spellings(name) {
            self.spelt.add(&spelling, ());
            self.variables.add(&spelling, ());
        }
    }

    pub fn is_variable(&self, name: &str) -> bool {
        self.variables.get(&name_key(name)).is_some()
    }

    pub fn is_used(&self, name: &str) -> bool {
        self.used.contains(&name_key(name))
    }

    pub fn has_arrow_rule(&self, name: &str) -> bool {
        self.with_arrow.contains(&name_key(name))
    }

    /// Whether `name = {...}` declares a part of the grammar, and is no rule.
    pub fn names_a_part(&self, name: &str) -> bool {
        let is_part = PARTS.contains(&name) || (self.places.contains(&name_key(name)) && name != "S");
        is_part && (self.has_arrow_rule(name) || !self.is_used(name) || self.places.contains(&name_key(name)))
    }

    /// Whether a token is a word of prose, and not made of this grammar's names.
    pub fn is_stranger(&self, token: Phrase, alphabet: &Alphabet) -> bool {
        let word = token.as_str();
        token.is(TokenKind::Word)
            && !alphabet.is_open()
            && is_prose_word(word, alphabet)
            && !spells_epsilon(word)
            && self.spelt.split(word).is_err()
    }
}

/// A name that is a word counts only where it stands alone. A capital counts within `aSb` too.
fn note_uses(alternative: Phrase, heads: &Lexicon<()>, alphabet: &Alphabet, used: &mut FxHashSet<String>) {
    let text = alternative.as_str();
    let mut from = 0;
    for (at, _) in text.char_indices() {
        if at < from {
            continue;
        }
        let Some((length, ())) = heads.longest(&text[at..]) else { continue };
        let name = &text[at..at + length];
        let is_foreign = |letter: char| letter.is_lowercase() && !alphabet.uses(letter);
        let stands_alone = !text[..at].ends_with(is_foreign) && !text[at + length..].starts_with(is_foreign);
        if stands_alone || alphabet.is_open() {
            used.insert(name_key(name));
            from = at + length;
        }
    }
}
