//! The letters of an exercise, and words over them.

use super::Symbol;
use std::cmp::Ordering;

pub type Word = Vec<Symbol>;

/// The declared symbols in their order, followed by any foreign ones that a file brought in.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alphabet {
    names: Vec<String>,
    declared: usize,
    /// Nothing was declared, so no symbol is foreign.
    open: bool,
}

impl Alphabet {
    /// An empty name is dropped: any text would start with it for ever.
    pub fn new(mut names: Vec<String>) -> Self {
        names.retain(|name| !name.is_empty());
        Alphabet { declared: names.len(), names, open: false }
    }

    pub fn open() -> Self {
        Alphabet { open: true, ..Alphabet::default() }
    }

    /// Declares every symbol seen so far, in sorted order. Ids change, so files must be read again.
    pub fn closed(mut self) -> Self {
        self.names.sort();
        Alphabet::new(self.names)
    }

    pub fn is_open(&self) -> bool {
        self.open
    }

    /// How many symbols are declared.
    pub fn size(&self) -> usize {
        if self.open { self.names.len() } else { self.declared }
    }

    /// How many symbols there are, foreign ones included.
    pub fn width(&self) -> usize {
        self.names.len()
    }

    pub fn declared(&self) -> &[String] {
        &self.names[..self.size()]
    }

    /// Whether `name` is a declared symbol.
    pub fn has(&self, name: &str) -> bool {
        self.names[..self.declared].iter().any(|known| known == name)
    }

    /// Whether some declared symbol contains `character`, which then cannot be notation.
    pub fn uses(&self, character: char) -> bool {
        self.names[..self.declared].iter().any(|name| name.contains(character))
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.names.iter().position(|known| known == name).map(Symbol::new)
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            self.names.push(name.to_owned());
            Symbol::new(self.names.len() - 1)
        })
    }

    /// The longest declared symbol that `text` starts with.
    pub fn longest_prefix(&self, text: &str) -> Option<(Symbol, usize)> {
        let matches = self.names[..self.declared].iter().enumerate().filter(|(_, name)| text.starts_with(*name));
        matches.map(|(index, name)| (Symbol::new(index), name.len())).max_by_key(|&(_, length)| length)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }

    /// What goes between symbols: a space only if some symbol is longer than a character.
    pub fn separator(&self) -> &'static str {
        if self.names.iter().any(|name| name.chars().nth(1).is_some()) { " " } else { "" }
    }

    /// The word as data: the empty word is the empty string.
    pub fn spell(&self, word: &[Symbol]) -> String {
        word.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(self.separator())
    }

    /// The word for people: the empty word is ε.
    pub fn show(&self, word: &[Symbol]) -> String {
        if word.is_empty() { "ε".to_owned() } else { self.spell(word) }
    }
}

pub fn symbols(width: usize) -> impl DoubleEndedIterator<Item = Symbol> + Clone {
    (0..width).map(Symbol::new)
}

/// The order in which words are reported: by length, then by the alphabet.
pub fn by_length(left: &Word, right: &Word) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.cmp(right))
}

/// Every word of one length, in order.
pub fn words_of_length(width: usize, length: usize) -> impl Iterator<Item = Word> {
    let first = if width > 0 || length == 0 { Some(vec![Symbol::new(0); length]) } else { None };
    std::iter::successors(first, move |word| {
        let place = word.iter().rposition(|symbol| symbol.index() + 1 < width)?;
        let mut next = word.clone();
        next[place] = Symbol::new(word[place].index() + 1);
        next[place + 1..].fill(Symbol::new(0));
        Some(next)
    })
}
