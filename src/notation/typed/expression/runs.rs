//! Tells the symbols and operators of an expression from the words and punctuation around them.

use crate::model::Alphabet;
use crate::notation::keywords::{Concept, is_prose_word, spells_epsilon};
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Cursor, Phrase, TokenKind};

/// The spellings of ε that may touch other symbols.
const EPSILON_WORDS: [&str; 3] = ["epsilon", "lambda", "eps"];
/// The tokens of `My final answer`, with its spaces.
const LABEL_TOKENS: usize = 5;

#[derive(Clone, Copy)]
pub struct Runs<'s> {
    pub alphabet: &'s Alphabet,
}

impl Runs<'_> {
    /// Whether a token is a word of prose. With no alphabet given, every letter is a symbol, except in a
    /// label such as `The answer is`.
    pub fn is_stranger(self, token: Phrase) -> bool {
        let word = token.as_str();
        let is_spelt = || word.chars().all(|letter| self.alphabet.has(letter.encode_utf8(&mut [0; 4])));
        if self.alphabet.is_open() {
            let announces = |word: Phrase| word.as_str().len() > 2 && word.meaning().has(Concept::Answer);
            let is_in_label = token.line().body().opening(LABEL_TOKENS).words().any(announces);
            return is_in_label && word.len() > 1 && token.meaning().is_known();
        }
        if !token.is(TokenKind::Word) || is_spelt() || spells_epsilon(word) {
            return false;
        }
        let is_capitals =
            word.len() > 1 && token.meaning().is_known() && !word.contains(|letter| self.alphabet.uses(letter));
        let symbols = EPSILON_WORDS.iter().fold(word.to_owned(), |word, epsilon| word.replace(epsilon, ""));
        is_capitals || is_prose_word(&symbols, self.alphabet)
    }

    pub fn has_stranger(self, phrase: Phrase) -> bool {
        phrase.words().any(|word| self.is_stranger(word))
    }

    /// Whether a token ends a run.
    pub fn is_border(self, token: Phrase) -> bool {
        let is_sign = matches!(
            token.kind(0),
            Some(TokenKind::Sign(':' | '=' | '≡' | '≈') | TokenKind::Arrow | TokenKind::CellBreak)
        );
        is_sign || self.is_stranger(token)
    }

    /// Takes symbols and operators up to a word or the sign of a label.
    pub fn take<'a>(self, cursor: &mut Cursor<'a>) -> Phrase<'a> {
        let before = *cursor;
        // If words come next, the remark starts at the first of these, or else at the sign that sets it off.
        let mut openers: Vec<Cursor> = Vec::new();
        let mut set_off = None;
        while let Some(next) = cursor.peek() {
            let taken = cursor.since(before);
            let mut after = *cursor;
            after.advance();
            let is_union = ["or", "OR"].contains(&next.as_str())
                && !taken.is_empty()
                && after.peek().is_some_and(|it| !self.is_border(it));
            if !is_union && (self.is_border(next) || follows_whole_formula(next, taken)) {
                let opener = if self.is_stranger(next) { openers.first().copied() } else { None };
                *cursor = opener.or(set_off).unwrap_or(*cursor);
                break;
            }
            if !taken.is_empty() && cursor.is_at_gap() && is_equation_number(cursor.rest()) {
                break;
            }
            let is_spaced = !taken.is_empty() && !cursor.is_attached();
            let opens_remark = match next.kind(0) {
                Some(TokenKind::Sign(sign)) => ",;-%<←.".contains(sign) && (is_spaced || !after.is_attached()),
                // The `a` of `a single b`.
                _ => {
                    cursor.is_at_gap()
                        && next.meaning().is_small_word()
                        && after.peek().is_some_and(|it| self.is_stranger(it))
                }
            };
            if cursor.is_at_sign("([") && (is_spaced || taken.is_empty() || !openers.is_empty()) {
                openers.push(*cursor);
            } else if cursor.is_at_sign(")]") {
                openers.pop();
            } else if cursor.is_at_sign("*|+∪}") {
                set_off = None;
            } else if opens_remark && openers.is_empty() && !taken.is_empty() {
                set_off.get_or_insert(*cursor);
            }
            *cursor = after;
        }
        cursor.since(before)
    }

    pub fn has_operand(self, run: Phrase) -> bool {
        run.pieces().any(|piece| {
            matches!(piece.kind(0), Some(TokenKind::Word | TokenKind::Symbol(_) | TokenKind::Sign('∅' | '{' | '_')))
        })
    }

    pub fn has_operator(self, run: Phrase) -> bool {
        let is_operator =
            |piece: Phrase| piece.kind(0).and_then(TokenKind::character).is_some_and(|sign| "*|+∪∨^".contains(sign));
        run.pieces().any(is_operator) && (self.has_operand(run) || run.has(TokenKind::Sign('.')))
    }

    pub fn is_foreign(self, run: Phrase) -> bool {
        let is_foreign =
            |letter: char| letter.is_alphanumeric() && !self.alphabet.uses(letter) && !"εΣ".contains(letter);
        !self.alphabet.is_open() && !spells_epsilon(run.as_str()) && run.as_str().contains(is_foreign)
    }
}

/// Whether a word is text after an expression in a formula. A formula for one sign, as in `(a $\cup$ b)`, is none.
fn follows_whole_formula(next: Phrase, taken: Phrase) -> bool {
    let starts_in_formula = taken.tokens().first().is_some_and(|first| first.is_formula);
    let is_after_formula = next.is(TokenKind::Word) && next.leaves_formula(taken);
    is_after_formula && starts_in_formula && !taken.as_str().ends_with(['|', '∪', '·', '('])
}

/// Whether the rest of a line is nothing but a number in brackets.
pub fn is_equation_number(rest: Phrase) -> bool {
    rest.inside('(').is_some_and(|number| number.as_str().parse::<u8>().is_ok())
}

/// How many more round brackets open than close.
pub fn open_brackets(run: Phrase) -> isize {
    let step = |kind| isize::from(kind == TokenKind::Sign('(')) - isize::from(kind == TokenKind::Sign(')'));
    run.tokens().iter().map(|token| step(token.kind)).sum()
}

/// Without a number such as `d.)` before it, and without the signs of the sentence around it.
pub fn without_punctuation<'a>(mut run: Phrase<'a>, rest: Phrase) -> Phrase<'a> {
    if let Some((number, after)) = run.split_once(TokenKind::is_blank)
        && is_numbering(number)
        && open_brackets(number) < 0
    {
        run = after;
    }
    while run.len() > 1 && matches!(run.kind(0), Some(TokenKind::Sign(',' | ';' | '-'))) {
        run = run.part(1..run.len()).trimmed();
    }
    // Where other dots stand for any symbol, so does the last.
    let ends_in_any_symbol = rest.is_empty() && (run.len() == 1 || run.as_str().trim_end_matches('.').contains('.'));
    run = run.without_closing(if ends_in_any_symbol { ",;✓✔✅∎" } else { ",;.✓✔✅∎" });
    let closes_remark = open_brackets(run) < 0 && run.tokens().last().is_some_and(|last| last.is_paired());
    if closes_remark { run.part(0..run.len() - 1).trimmed() } else { run }
}
