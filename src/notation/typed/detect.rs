//! Which kind of model a text describes, for files that no exercise gives a type.

use super::machine;
use crate::notation::page::{Page, Phrase, Setting, TokenKind};
use crate::notation::{Kind, Reader};

pub fn kind_of(page: &Page, reader: &Reader) -> Kind {
    if let Some(kind) = machine::kind_of(page, reader) {
        return kind;
    }
    let lines = page.lines().iter().filter(|line| line.setting != Setting::Heading);
    let lines: Vec<Phrase> = lines.map(|line| line.body()).collect();
    let has_rule = |line: &Phrase| {
        let is_outside = line.split_once(|kind| kind == TokenKind::Arrow).is_some();
        is_outside || (line.has(TokenKind::Arrow) && !line.as_str().contains("map"))
    };
    let equations = lines.iter().filter_map(|line| line.split_once(|kind| kind.character() == Some('=')));
    let recurs = |(left, right): (Phrase, Phrase)| {
        left.as_str().starts_with(char::is_uppercase) && right.as_str().contains(left.as_str()) && !builds_set(right)
    };
    if lines.iter().any(has_rule) || equations.clone().any(recurs) {
        Kind::Grammar
    } else if lines.iter().any(|&line| builds_set(line)) {
        Kind::Set
    } else if equations.count() > 1 {
        Kind::Grammar
    } else {
        Kind::Regex
    }
}

/// Whether braces hold a condition or an exponent, as those of a regular expression never do.
fn builds_set(line: Phrase) -> bool {
    let mut depth = 0_usize;
    line.as_str().chars().any(|character| {
        match character {
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > 0 && "|:^".contains(character)
    })
}
