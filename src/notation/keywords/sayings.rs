//! Words and short phrases that only one parser asks about, as data. Unlike a keyword, a saying does not make a word
//! count as prose, so a state may be called `left` or `same`.

use super::folded;
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Saying {
    Right,
    Left,
    First,
    Last,
    Head,
    Complement,
    /// Says that there is no move.
    Undefined,
    /// In the place of the next state, says that it does not change.
    SameState,
    /// In the place of what is pushed, says that the stack does not change.
    SameStack,
    /// What a cell under `Accepting?` says.
    Yes,
    No,
    /// Goes on with a sentence about what might have been.
    Would,
    /// Takes a rule or move back.
    Remove,
    /// An operation on the expression that comes next.
    OperationBefore,
    /// An operation on the expression just before.
    OperationAfter,
}

/// Each saying in English, German, Spanish, Portuguese, French and Russian. Case and accents do not matter.
#[rustfmt::skip]
const SAYINGS: &[(Saying, [&str; 6])] = &[
    (Saying::Right, ["right, rightmost", "rechts", "derecha", "direita", "droite", "справа"]),
    (Saying::Left, ["left, leftmost", "links", "izquierda", "esquerda", "gauche", "слева"]),
    (Saying::First, ["first, leftmost", "ersten", "primer", "primeiro", "premier", "первом"]),
    (Saying::Last, ["last, rightmost", "letzten", "último", "último", "dernier", "последнем"]),
    (Saying::Head, ["head", "kopf", "cabeza, cabezal", "cabeça, cabeçote", "tête", "головка"]),
    (Saying::Complement, ["complement", "komplement", "complemento", "complemento", "complémentaire", "дополнение"]),
    (Saying::Undefined, ["undefined", "undefiniert", "indefinido", "indefinido", "indéfini", "неопределено"]),
    (Saying::SameState, ["self, itself, stay, same", "bleibt", "mismo", "mesmo", "même", "остаётся"]),
    (Saying::SameStack, [
        "no-op, noop, nop, skip, keep, same, unchanged",
        "unverändert",
        "igual",
        "inalterada",
        "inchangée",
        "оставить",
    ]),
    (Saying::Yes, [
        "yes, y, true, accept, accepting, final, f, x, 1, *, +, ✓, ✔, ✅",
        "ja",
        "sí",
        "sim",
        "oui",
        "да",
    ]),
    (Saying::No, ["no, n, false, reject, rejected, 0, -, ✗, ✘, ❌", "nein", "no", "não", "non", "нет"]),
    (Saying::Would, [
        "would, could, cannot",
        "würde, wäre, könnte",
        "sería, podría",
        "seria, poderia",
        "serait, pourrait",
        "бы",
    ]),
    (Saying::Remove, [
        "remove, delete, ignore, drop, scratch, disregard",
        "streiche, streichen, ignorieren, lösche",
        "quitar, borrar, ignorar",
        "remover, apagar, ignorar",
        "supprimer, enlever, ignorer",
        "убрать, удалить, вычеркнуть",
    ]),
    (Saying::OperationBefore, [
        "not, complement of, reverse of, reversal of, plus, except, followed by",
        "nicht, komplement von, spiegelung von, außer, gefolgt von",
        "complemento de, reverso de, excepto, seguido de",
        "complemento de, reverso de, exceto, seguido de, seguido por",
        "complémentaire de, complément de, miroir de, sauf, suivi de",
        "дополнение, дополнение к, обращение, кроме",
    ]),
    (Saying::OperationAfter, [
        "union, followed by, repeated, plus, concatenated, except, minus, starred",
        "vereinigt, gefolgt von, wiederholt, außer",
        "unión, seguido de, repetido, concatenado, excepto, menos",
        "união, seguido de, seguido por, repetido, concatenado, exceto",
        "suivi de, répété, concaténé, sauf, privé de",
        "кроме, затем",
    ]),
];

/// No saying is longer, in words or in bytes, so nothing longer is looked up.
const MOST_WORDS: usize = 2;
const LONGEST_SAYING: usize = 32;

static SPELLINGS: LazyLock<FxHashSet<(Saying, String)>> = LazyLock::new(|| {
    let mut spellings = FxHashSet::default();
    for &(saying, languages) in SAYINGS {
        for spelling in languages.iter().flat_map(|language| language.split(", ")) {
            spellings.insert((saying, folded(spelling)));
        }
    }
    spellings
});

impl Saying {
    /// Whether all of the text is this saying in some language.
    pub fn is(self, text: &str) -> bool {
        text.len() <= LONGEST_SAYING && SPELLINGS.contains(&(self, folded(text)))
    }

    /// Whether the first words of the text are this saying.
    pub fn starts(self, text: &str) -> bool {
        let words: Vec<&str> = text.split([' ', ',']).take(MOST_WORDS).collect();
        (1..=words.len()).any(|count| self.is(&words[..count].join(" ")))
    }

    /// Whether the last words of the text are this saying.
    pub fn ends(self, text: &str) -> bool {
        let mut words: Vec<&str> = text.rsplit(' ').take(MOST_WORDS).collect();
        words.reverse();
        (0..words.len()).any(|first| self.is(&words[first..].join(" ")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_saying_is_short_enough_to_be_found() {
        for &(saying, languages) in SAYINGS {
            for spelling in languages.iter().flat_map(|language| language.split(", ")) {
                assert!(saying.starts(&format!("{spelling} x")) && saying.ends(&format!("x {spelling}")), "{spelling}");
            }
        }
    }

    #[test]
    fn a_saying_is_made_of_whole_words() {
        assert!(Saying::OperationBefore.ends("It is the Complement of"));
        assert!(!Saying::OperationBefore.ends("a knot"));
        assert!(!Saying::OperationAfter.starts("plush"));
    }
}
