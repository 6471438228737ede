//! Which kind of model a text describes, for files that no exercise gives a type.

use super::clean::ARROW;
use super::{Clean, Conventions, Kind, Reader, machines};
use crate::model::Alphabet;

pub fn kind_of(text: &str, alphabet: &Alphabet) -> Kind {
    let (clean, conventions) = (Clean::new(text, alphabet, Kind::Pda), Conventions::default());
    if let Some(kind) = machines::kind_of(&mut Reader::new(&clean, alphabet, &conventions)) {
        return kind;
    }
    let body = clean.text().trim();
    let recurs = body
        .split_once('=')
        .is_some_and(|(left, right)| left.trim().starts_with(char::is_uppercase) && right.contains(left.trim()));
    let is_builder = |part: &str| {
        part.split('}').next().is_some_and(|inside| inside.contains(['|', ':', '^']))
            || part.contains("} |")
            || part.contains("* |")
    };
    if body.split('{').skip(1).any(is_builder)
        && !clean.lines().any(|line| line.split('{').next().is_some_and(|head| head.contains(ARROW)))
        && !body.contains("= {S")
    {
        Kind::Set
    } else if body.contains(ARROW) || recurs || clean.lines().filter(|line| line.contains('=')).count() > 1 {
        Kind::Grammar
    } else {
        Kind::Regex
    }
}
