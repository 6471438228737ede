//! The same formula about other cuts.

use super::logic::{Attempt, Cut, Formula, Fresh, Measure, Piece, Source, Span, Sum};
use crate::model::Word;

/// The body of a quantifier with new cuts for the bound ones, so that it can move out past its own copies.
pub fn opened(bound: &[Cut], body: &Formula, fresh: &mut Fresh) -> Attempt<(Vec<Cut>, Formula)> {
    let renamed: Vec<Cut> = bound.iter().map(|_| fresh.cut()).collect();
    let cut = |cut: Cut| bound.iter().position(|&old| old == cut).map_or(cut, |index| renamed[index]);
    let body = Relabelling { cut: &cut, reading: Reading::Kept }.formula(body)?;
    Ok((renamed, body))
}

/// The formula that a word satisfies exactly when its reversal satisfies this one.
pub fn mirrored(formula: &Formula) -> Attempt<Formula> {
    let Span { from, to } = Span::WHOLE;
    let cut = |cut: Cut| match cut {
        _ if cut == from => to,
        _ if cut == to => from,
        _ => cut,
    };
    Relabelling { cut: &cut, reading: Reading::Reversed }.formula(formula)
}

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Kept,
    Reversed,
}

struct Relabelling<'a> {
    cut: &'a dyn Fn(Cut) -> Cut,
    reading: Reading,
}

impl Relabelling<'_> {
    fn formula(&self, formula: &Formula) -> Attempt<Formula> {
        formula.map_atoms(&mut |atom| {
            Ok(match atom {
                Formula::All(_) | Formula::Any(_) | Formula::Not(_) | Formula::Exists(..) => atom.clone(),
                Formula::Order(from, to) => {
                    let span = self.span(Span { from: *from, to: *to });
                    Formula::Order(span.from, span.to)
                }
                Formula::Test(sum, test) => Formula::test(&sum.map(&|measure| self.measure(measure)), *test)?,
                Formula::Spells(span, word) => Formula::Spells(self.span(*span), self.word(word)),
                Formula::Repeats(span, word) => Formula::Repeats(self.span(*span), self.word(word)),
                Formula::In(pieces, dfa) => Formula::In(self.pieces(pieces), dfa.clone()),
                Formula::Same(left, right) => Formula::Same(self.pieces(left), self.pieces(right)),
                Formula::Subsequence(left, right) => Formula::Subsequence(self.pieces(left), self.pieces(right)),
            })
        })
    }

    fn span(&self, span: Span) -> Span {
        let [from, to] = [span.from, span.to].map(self.cut);
        match self.reading {
            Reading::Kept => Span { from, to },
            Reading::Reversed => Span { from: to, to: from },
        }
    }

    fn word(&self, word: &Word) -> Word {
        match self.reading {
            Reading::Kept => word.clone(),
            Reading::Reversed => word.iter().rev().copied().collect(),
        }
    }

    fn pieces(&self, pieces: &[Piece]) -> Vec<Piece> {
        let piece = |piece: &Piece| {
            let moved = match piece {
                Piece::Forward(Source::Span(span)) => Piece::of(self.span(*span)),
                Piece::Backward(Source::Span(span)) => Piece::of(self.span(*span)).reversed(),
                Piece::Fixed(_) | Piece::Forward(Source::Outside(_)) | Piece::Backward(Source::Outside(_)) => {
                    return piece.clone();
                }
            };
            if self.reading == Reading::Reversed { moved.reversed() } else { moved }
        };
        pieces.iter().map(piece).collect()
    }

    fn measure(&self, measure: &Measure) -> Sum {
        Sum::of(match measure {
            Measure::Count(Source::Span(span), needle) => {
                Measure::Count(Source::Span(self.span(*span)), self.word(needle))
            }
            Measure::Value(pieces, numerals) => Measure::Value(self.pieces(pieces), numerals.clone()),
            Measure::Count(Source::Outside(_), _) | Measure::Number(_) => measure.clone(),
        })
    }
}
