//! Regular expressions in flagrade's own notation.

use crate::model::{Alphabet, Regex, Symbol};
use crate::notation::limit;

pub fn regex_symbol(symbol: Symbol, alphabet: &Alphabet) -> String {
    let name = alphabet.name(symbol);
    if ["(", ")", "*", "|"].contains(&name) { format!("'{name}'") } else { name.to_owned() }
}

/// Counted repetitions are written out, since their signs may be letters, unless that would give more than can be read
/// back.
pub fn regex(expression: &Regex, alphabet: &Alphabet) -> String {
    let counts = if written_size(expression) > limit::EXPRESSION_SIZE { Counts::Kept } else { Counts::WrittenOut };
    spell(expression, alphabet, counts)
}

/// The leaves of an expression whose repetitions are written out. Each nested `x+` doubles them, as it becomes `xx*`.
fn written_size(expression: &Regex) -> usize {
    match expression {
        Regex::Letter(_) => 1,
        Regex::Union(parts) | Regex::Concat(parts) => {
            parts.iter().map(written_size).fold(0, usize::saturating_add).max(1)
        }
        Regex::Repeat { inner, min, max } => written_size(inner).saturating_mul(max.unwrap_or(min + 1).max(1)),
    }
}

/// For quoting a part of a student's expression, with its repetitions left as they are.
pub fn regex_as_typed(expression: &Regex, alphabet: &Alphabet) -> String {
    spell(expression, alphabet, Counts::Kept)
}

/// What becomes of a counted repetition.
#[derive(Clone, Copy, PartialEq)]
enum Counts {
    Kept,
    WrittenOut,
}

fn spell(expression: &Regex, alphabet: &Alphabet, counts: Counts) -> String {
    let bare = |inner: &Regex| spell(inner, alphabet, counts);
    let factor = |inner: &Regex| {
        let is_union = matches!(inner, Regex::Union(parts) if !parts.is_empty());
        if is_union { format!("({})", bare(inner)) } else { bare(inner) }
    };
    let operand = |inner: &Regex| {
        if matches!(inner, Regex::Letter(_)) { bare(inner) } else { format!("({})", bare(inner)) }
    };
    match expression {
        Regex::Letter(symbol) => regex_symbol(*symbol, alphabet),
        Regex::Union(parts) if parts.is_empty() => "∅".to_owned(),
        Regex::Concat(parts) if parts.is_empty() => "ε".to_owned(),
        Regex::Union(parts) => parts.iter().map(bare).collect::<Vec<_>>().join("|"),
        Regex::Concat(parts) => parts.iter().map(factor).collect::<Vec<_>>().join(alphabet.separator()),
        Regex::Repeat { inner, min: 0, max: None } => operand(inner) + "*",
        Regex::Repeat { inner, min, max } => match counts {
            Counts::Kept => operand(inner) + &count(*min, *max),
            Counts::WrittenOut => bare(&written_out(inner, *min, *max)),
        },
    }
}

fn count(min: usize, max: Option<usize>) -> String {
    match (min, max) {
        (1, None) => "^+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// The copies that are needed, and then a star or those that are optional.
fn written_out(inner: &Regex, min: usize, max: Option<usize>) -> Regex {
    let mut parts = vec![inner.clone(); min];
    match max {
        None => parts.push(inner.clone().repeat(0, None)),
        Some(max) => parts.resize(max, Regex::Union(vec![inner.clone(), Regex::EPSILON])),
    }
    Regex::Concat(parts)
}

#[cfg(test)]
mod tests {
    use crate::notation::{Kind, write};
    use crate::testing::{alphabet, read};

    #[test]
    fn nested_repetitions_are_written_out_only_while_that_is_short() {
        let nested = |depth: usize| format!("{}x{}\n", "(".repeat(depth), "x)^+".repeat(depth));
        let written = |typed: &str| write::text(&read(Kind::Regex, "x", typed).model, &alphabet("x")).unwrap();
        assert_eq!(written(&nested(1)), "xx(xx)*\n");
        assert_eq!(written(&nested(40)), nested(40));
    }
}
