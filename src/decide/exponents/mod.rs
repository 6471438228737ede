//! For which exponents is `w1^t1 ... wk^tk` in a language? For many languages the answer is a linear formula.
//!
//! A transducer turns each word of that form into one letter for each copy of each block. Applied to a grammar it gives
//! a grammar, and by Parikh's theorem the letter counts of a grammar's words are a semilinear set. Two transducers side
//! by side relate the exponents to those of a set's pattern in the same way. The cost is cubic in the blocks' letters,
//! and can be exponential in the grammar.

mod blocks;
mod semilinear;
#[cfg(test)]
mod tests;

pub use blocks::{MOST_BLOCKS, automaton, supersequence};
pub use semilinear::Semilinear;

use crate::model::cfg::as_form;
use crate::model::linear::{Block, Formula, Pattern, Term, Unknown};
use crate::model::{
    Budget, Cfg, Dfa, Exhausted, Interner, Item, Language, Model, Operation, Set, Symbol, Variable, Word, Work,
};
use blocks::Piece;
use semilinear::DIMENSIONS;

/// A block with a constant exponent is read as a plain word if that is no longer than this.
const LONGEST_FIXED: usize = 12;
/// A pair of states becomes a variable with its rules, beside the work of looking through both counters' moves.
const WORK_OF_A_PAIR: usize = 32;

/// A language in a form from which the formula can be read off.
#[derive(Debug)]
pub enum Exponents {
    Regular(Dfa),
    Grammar(Cfg),
    Patterns(Vec<Pattern>),
    /// A set with a linear condition on its words' letter counts.
    Counts(Set),
    Union(Vec<Exponents>),
    Intersection(Vec<Exponents>),
    /// The first without the others.
    Difference(Vec<Exponents>),
}

/// A stretch of a word.
#[derive(Clone, Debug)]
pub enum Part {
    Block(Block),
    /// So many rounds, each with one or more copies of each word of `totals` in turn. The exponents there say how many
    /// copies all rounds have together. There is at least one word, and none is empty.
    Rounds {
        count: Term,
        totals: Vec<Block>,
    },
}

impl Exponents {
    fn of_model(model: &Model, budget: &mut Budget) -> Work<Option<Exponents>> {
        match model {
            Model::Set(set) => Exponents::of_set(set, budget),
            Model::Automaton(_)
            | Model::Regex(_)
            | Model::Cfg(_)
            | Model::Grammar(_)
            | Model::Pda(_)
            | Model::Machine(_) => Exponents::of_language(model.language(budget)?, budget),
        }
    }

    fn of_language(language: Language, budget: &mut Budget) -> Work<Option<Exponents>> {
        Ok(match language {
            Language::Regular(nfa) => Some(Exponents::Regular(nfa.determinise(budget)?.minimal())),
            Language::ContextFree(cfg) => Some(Exponents::Grammar(cfg)),
            Language::Counting(_) | Language::Listed(_) | Language::Tested(_) | Language::Built(..) => None,
        })
    }

    /// `None` if the set is not known to be linear.
    pub fn of_set(set: &Set, budget: &mut Budget) -> Work<Option<Exponents>> {
        if let Some(patterns) = set.patterns(budget)? {
            return Ok(Some(Exponents::Patterns(patterns)));
        }
        let (join, parts): (fn(Vec<Exponents>) -> Exponents, _) = match set {
            Set::Named(model) | Set::Called(_, model) => return Exponents::of_model(model, budget),
            Set::Built(Operation::Union, parts) => (Exponents::Union, parts),
            Set::Built(Operation::Intersection, parts) => (Exponents::Intersection, parts),
            Set::Built(Operation::Difference, parts) => (Exponents::Difference, parts),
            Set::Word(_) | Set::Builder(_) | Set::Built(..) | Set::Derived(..) => {
                let is_by_counts = set.condition_on(&[], Unknown::new(0), budget)?.is_some();
                let of_language = Exponents::of_language(set.language(budget)?, budget)?;
                let is_regular = matches!(of_language, Some(Exponents::Regular(_)));
                return Ok(if is_by_counts && !is_regular {
                    Some(Exponents::Counts(set.clone()))
                } else {
                    of_language
                });
            }
        };
        let parts = parts.iter().map(|part| Exponents::of_set(part, budget)).collect::<Work<Option<_>>>()?;
        Ok(parts.map(join))
    }

    /// That the word of `blocks` is in the language, wherever no exponent is negative. The formula binds unknowns from
    /// `fresh` on, so the exponents must have none of those.
    pub fn membership(&self, blocks: &[Block], fresh: Unknown, budget: &mut Budget) -> Work<Formula> {
        self.possible_membership(&as_parts(blocks), fresh, budget)
    }

    /// The same if all parts are blocks. With rounds, which stand for several words, it is true wherever one of those
    /// is in the language, and may be true elsewhere.
    pub fn possible_membership(&self, word: &[Part], fresh: Unknown, budget: &mut Budget) -> Work<Formula> {
        let mut each = |languages: &[Exponents]| -> Work<Vec<Formula>> {
            languages.iter().map(|language| language.possible_membership(word, fresh, budget)).collect()
        };
        let has_rounds = word.iter().any(|part| matches!(part, Part::Rounds { .. }));
        Ok(match self {
            Exponents::Union(languages) => Formula::Any(each(languages)?),
            Exponents::Intersection(languages) => Formula::All(each(languages)?),
            // That one of the words is taken away says nothing of the others.
            Exponents::Difference(languages) if has_rounds => each(&languages[..1])?.remove(0),
            Exponents::Difference(languages) => {
                let mut formulas = each(languages)?;
                formulas.remove(0).and(Formula::Any(formulas).negated())
            }
            Exponents::Regular(dfa) => in_grammar(&dfa.to_nfa().to_cfg(), word, fresh, budget)?,
            Exponents::Grammar(cfg) => in_grammar(cfg, word, fresh, budget)?,
            Exponents::Counts(set) => {
                let blocks: Vec<Block> = word.iter().flat_map(Part::in_any_order).cloned().collect();
                set.condition_on(&blocks, fresh, budget)?.ok_or(Exhausted)?
            }
            Exponents::Patterns(patterns) => {
                let formulas = patterns.iter().map(|pattern| in_pattern(pattern, word, fresh, budget));
                Formula::Any(formulas.collect::<Work<_>>()?)
            }
        })
    }
}

impl Part {
    /// Blocks that have the same letters as the part, though perhaps in another order.
    fn in_any_order(&self) -> &[Block] {
        match self {
            Part::Block(block) => std::slice::from_ref(block),
            Part::Rounds { totals, .. } => totals,
        }
    }
}

fn as_parts(blocks: &[Block]) -> Vec<Part> {
    blocks.iter().cloned().map(Part::Block).collect()
}

/// The exponents of the grammar's words of the form `w1* ... wk*`.
pub fn of_grammar(cfg: &Cfg, blocks: &[Word], budget: &mut Budget) -> Work<Semilinear> {
    counts(cfg, &blocks::repeated(blocks), blocks.len(), budget)
}

fn in_grammar(cfg: &Cfg, word: &[Part], fresh: Unknown, budget: &mut Budget) -> Work<Formula> {
    let (pieces, exponents) = pieces_of(word);
    Ok(counts(cfg, &pieces, exponents.len(), budget)?.contains(&exponents, fresh))
}

/// How often each of the `repeated` pieces is read in the grammar's words.
fn counts(cfg: &Cfg, pieces: &[Piece], repeated: usize, budget: &mut Budget) -> Work<Semilinear> {
    if repeated > DIMENSIONS {
        return Err(Exhausted);
    }
    let counter = blocks::counter(pieces);
    budget.spend(counter.moves.len())?;
    Semilinear::of_grammar(&cfg.transduce(&counter, budget)?.simplified(budget), budget)
}

fn in_pattern(pattern: &Pattern, word: &[Part], fresh: Unknown, budget: &mut Budget) -> Work<Formula> {
    let pattern = pattern.shifted(fresh.index());
    let domain = pattern.domain();
    let own = domain.free();
    let beyond = own.last().map_or(fresh, |last| last.shifted(1));
    Ok(Formula::exists(own, same_word(word, &as_parts(&pattern.blocks), beyond, budget)?.and(domain)))
}

/// That two lists of parts spell one word, wherever no exponent is negative.
fn same_word(left: &[Part], right: &[Part], fresh: Unknown, budget: &mut Budget) -> Work<Formula> {
    let (left_pieces, left_exponents) = pieces_of(left);
    let (right_pieces, right_exponents) = pieces_of(right);
    if left_exponents.len() + right_exponents.len() > DIMENSIONS {
        return Err(Exhausted);
    }
    let one = blocks::counter(&left_pieces);
    let other = blocks::counter(&right_pieces);
    // A variable for each pair of states, which derives what both counters write from there on.
    let mut both = Cfg { names: Vec::new(), start: Variable::new(0), rules: Vec::new() };
    let mut pairs = Interner::default();
    pairs.intern((one.start, other.start));
    while let Some(&(here, there)) = pairs.get(both.names.len()) {
        budget.spend(WORK_OF_A_PAIR + one.moves.len() + other.moves.len())?;
        let head = both.add_variable("");
        if one.accepting[here.index()] && other.accepting[there.index()] {
            both.add_rule(head, Vec::new());
        }
        for &(_, read, written, to) in one.moves.iter().filter(|&&(from, ..)| from == here) {
            for &(_, _, also, other_to) in
                other.moves.iter().filter(|&&(from, letter, ..)| from == there && letter == read)
            {
                let also = also.map(|symbol| Symbol::new(left_exponents.len() + symbol.index()));
                let mut body = as_form(&written.into_iter().chain(also).collect::<Word>());
                body.push(Item::Variable(Variable::new(pairs.intern((to, other_to)))));
                both.add_rule(head, body);
            }
        }
    }
    let related = Semilinear::of_grammar(&both.simplified(budget), budget)?;
    Ok(related.contains(&[left_exponents, right_exponents].concat(), fresh))
}

/// The pieces that the parts are read as, and the exponents of the repeated ones.
fn pieces_of(parts: &[Part]) -> (Vec<Piece<'_>>, Vec<Term>) {
    let mut pieces = Vec::new();
    let mut exponents: Vec<Term> = Vec::new();
    for part in parts {
        match part {
            Part::Block(block) => add_block(block, &mut pieces, &mut exponents),
            Part::Rounds { count, totals } => {
                exponents.push(count.clone());
                let mut round = Vec::new();
                for (index, total) in totals.iter().enumerate() {
                    if index > 0 {
                        round.push(Piece::Once(&total.word));
                    }
                    if total.exponent != *count {
                        round.push(Piece::Repeated(&total.word));
                        exponents.push(total.exponent.clone() - count.clone());
                    }
                }
                pieces.push(Piece::Rounds(&totals[0].word, round));
            }
        }
    }
    (pieces, exponents)
}

/// Joins a block to an equal one before it, writes it out if it is short and constant, or else adds it as repeated.
fn add_block<'a>(Block { word, exponent }: &'a Block, pieces: &mut Vec<Piece<'a>>, exponents: &mut Vec<Term>) {
    if word.is_empty() {
        return;
    }
    if let (Some(Piece::Repeated(before)), Some(sum)) = (pieces.last(), exponents.last_mut())
        && before == word
    {
        *sum = sum.clone() + exponent.clone();
    } else if let Some(copies) = exponent.as_constant().and_then(|copies| usize::try_from(copies).ok())
        && (copies <= LONGEST_FIXED / word.len() || copies == 1)
    {
        pieces.extend(std::iter::repeat_n(Piece::Once(word), copies));
    } else {
        pieces.push(Piece::Repeated(word));
        exponents.push(exponent.clone());
    }
}
