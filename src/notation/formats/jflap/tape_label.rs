//! What a transition of JFLAP's Turing machines reads on one tape: `a`, `a,b`, `!a` or `~`, perhaps with `}w` after it
//! to store the symbol in the variable `w`.

use crate::notation::draft::BLANK;

/// As a label it reads any symbol, and as an output it writes what was read.
pub const ANY: &str = "~";

/// Which symbols a label reads.
enum Reads<'a> {
    OneOf(Vec<&'a str>),
    AllBut(&'a str),
    Anything,
}

/// What a transition reads on one tape.
pub struct Label<'a> {
    reads: Reads<'a>,
    /// Where the symbol is stored.
    pub variable: Option<&'a str>,
}

/// A lone character stands for itself, even a space. The blank is the empty name.
pub fn symbol_name(text: &str) -> &str {
    let name = if is_lone(text) { text } else { text.trim() };
    if name == BLANK { "" } else { name }
}

fn is_lone(text: &str) -> bool {
    text.chars().nth(1).is_none()
}

impl<'a> Label<'a> {
    /// `,`, `!` and `}` are notation only beside another character.
    pub fn parse(text: &'a str) -> Label<'a> {
        let (list, variable) = match text.rsplit_once('}') {
            Some((list, variable)) if !variable.trim().is_empty() => (list, Some(variable.trim())),
            _ => (text, None),
        };
        let reads = if list == ANY {
            Reads::Anything
        } else if is_lone(list) {
            Reads::OneOf(vec![symbol_name(list)])
        } else if let Some(excluded) = list.strip_prefix('!') {
            Reads::AllBut(symbol_name(excluded))
        } else {
            Reads::OneOf(list.split(',').map(|item| symbol_name(item.trim())).collect())
        };
        Label { reads, variable }
    }

    pub fn named_symbols(&self) -> &[&'a str] {
        match &self.reads {
            Reads::OneOf(symbols) => symbols,
            Reads::AllBut(symbol) => std::slice::from_ref(symbol),
            Reads::Anything => &[],
        }
    }

    /// How well the label matches a symbol, lower being better.
    pub fn rank(&self, symbol: &str) -> Option<usize> {
        match &self.reads {
            Reads::OneOf(symbols) if symbols.contains(&symbol) => Some(0),
            Reads::AllBut(excluded) if *excluded != symbol => Some(1),
            Reads::Anything => Some(2),
            Reads::OneOf(_) | Reads::AllBut(_) => None,
        }
    }
}
