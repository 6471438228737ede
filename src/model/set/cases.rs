//! Splits a formula that is not regular into cases without quantifiers, each with its cuts in a definite order.
//!
//! A quantified part that is regular becomes an automaton on its span. Any other `exists` moves to the front, and its
//! cuts part the word into blocks. Two rewritings make counters do for comparing words: unequal words differ in length
//! or at some place, and a bound on all nonempty or proper prefixes is one on all prefixes of a shorter span.

use super::logic::{
    Attempt, Cut, Formula, Fresh, Measure, Piece, Source, Span, Sum, Test, Unsupported, any_atom, occurrences,
};
use super::{regular, relabel, tracks};
use crate::model::{Budget, symbols};
use std::sync::Arc;

/// Each case becomes an automaton or a grammar of its own.
const MOST_CASES: usize = 64;
/// What one quantified part may spend on turning out regular.
const WORK_OF_A_PART: usize = 1_000_000;

pub struct Case {
    /// From the start of the word to its end.
    pub cuts: Vec<Cut>,
    /// The only quantifiers left are [`PrefixBound`]s.
    pub facts: Vec<Formula>,
}

/// That some prefix of the span takes one of the sums below zero.
pub struct PrefixBound {
    pub span: Span,
    /// The sums count within this span, which is the prefix.
    pub prefix: Span,
    pub sums: Vec<Sum>,
    /// Only prefixes other than ε count.
    is_nonempty: bool,
    /// Only prefixes other than the whole span count.
    is_proper: bool,
}

impl PrefixBound {
    fn with_guards(formula: &Formula) -> Option<PrefixBound> {
        let Formula::Exists(cuts, body) = formula else { return None };
        let [cut] = cuts[..] else { return None };
        let span = enclosing(cuts, body)?;
        let prefix = Span { from: span.from, to: cut };
        let mut rest = body.conjuncts().to_vec();
        rest.retain(|part| !matches!(part, Formula::Order(..)));
        let mut take = |guard: Formula| rest.len() > 1 && rest.extract_if(.., |part| *part == guard).count() > 0;
        let is_nonempty = take(Formula::positive(&Sum::length(prefix)));
        let is_proper = take(Formula::positive(&Sum::length(span).minus(&Sum::length(prefix))));
        let [violation] = &rest[..] else { return None };
        let sums = broken_bounds(violation)?;
        let is_of_prefix =
            |measure: &Measure| matches!(measure, Measure::Count(Source::Span(own), _) if *own == prefix);
        let is_local = sums.iter().all(|sum| sum.weights.keys().all(is_of_prefix));
        is_local.then_some(PrefixBound { span, prefix, sums, is_nonempty, is_proper })
    }

    pub fn of(formula: &Formula) -> Option<PrefixBound> {
        PrefixBound::with_guards(formula).filter(|bound| !bound.is_nonempty && !bound.is_proper)
    }

    fn to_formula(&self) -> Formula {
        let mut parts =
            vec![Formula::Order(self.span.from, self.prefix.to), Formula::Order(self.prefix.to, self.span.to)];
        if self.is_nonempty {
            parts.push(Formula::positive(&Sum::length(self.prefix)));
        }
        parts.push(Formula::any(self.sums.iter().map(|sum| Formula::not_negative(sum).negated())));
        Formula::exists(vec![self.prefix.to], Formula::all(parts))
    }

    /// That the bound holds, said with one guard fewer.
    fn holds(&self, width: usize, fresh: &mut Fresh) -> Attempt<Formula> {
        let Span { from, to } = self.span;
        let cut = fresh.cut();
        let within = |facts: [Formula; 2]| {
            let order = [Formula::Order(from, cut), Formula::Order(cut, to)];
            Formula::exists(vec![cut], Formula::all(order.into_iter().chain(facts)))
        };
        let mut cases = vec![Formula::zero(&Sum::length(self.span))];
        if self.is_proper {
            let last_symbol = Formula::zero(&Sum::length(Span { from: cut, to }).minus(&Sum::whole(1)));
            let shorter =
                PrefixBound { span: Span { from, to: cut }, sums: self.sums.clone(), is_proper: false, ..*self };
            cases.push(within([last_symbol, shorter.to_formula().negated()]));
            return Ok(Formula::any(cases));
        }
        let rest = Span { from: cut, to: self.prefix.to };
        for symbol in symbols(width) {
            let word = [Piece::Fixed(vec![symbol]), Piece::of(rest)];
            let mut sums = Vec::new();
            for sum in &self.sums {
                let mut shifted = Sum::constant(sum.constant.clone());
                for (measure, weight) in &sum.weights {
                    let Measure::Count(_, needle) = measure else { return Err(Unsupported) };
                    shifted = shifted.plus(&occurrences(needle, &word)?.times(weight));
                }
                sums.push(shifted);
            }
            let later = PrefixBound { span: Span { from: cut, to }, prefix: rest, sums, is_nonempty: false, ..*self };
            cases.push(within([Formula::Spells(Span { from, to: cut }, vec![symbol]), later.to_formula().negated()]));
        }
        Ok(Formula::any(cases))
    }
}

/// The sums of which the formula says that one is negative.
fn broken_bounds(formula: &Formula) -> Option<Vec<Sum>> {
    match formula {
        Formula::Any(cases) => Some(cases.iter().map(broken_bounds).collect::<Option<Vec<_>>>()?.concat()),
        Formula::Test(sum, Test::NotNegative) => Some(vec![Sum::whole(-1).minus(sum)]),
        Formula::Not(inner) => {
            let Formula::Test(sum, Test::Zero) = &**inner else { return None };
            Some(vec![sum.clone(), sum.negative()])
        }
        Formula::All(_) | Formula::Exists(..) | any_atom!() => None,
    }
}

/// The span within which a quantifier's cuts lie, if its formula speaks of nothing else.
fn enclosing(bound: &[Cut], body: &Formula) -> Option<Span> {
    let free: Vec<Cut> = body.free_cuts().into_iter().filter(|cut| !bound.contains(cut)).collect();
    let mut firsts = Vec::new();
    let mut lasts = Vec::new();
    for part in body.conjuncts() {
        if let Formula::Order(first, last) = part {
            if free.contains(first) {
                firsts.push(*first);
            }
            if free.contains(last) {
                lasts.push(*last);
            }
        }
    }
    firsts.dedup();
    lasts.dedup();
    match (&free[..], &firsts[..], &lasts[..]) {
        ([_, _], &[from], &[to]) if from != to => Some(Span { from, to }),
        _ => None,
    }
}

struct Splitter<'a> {
    width: usize,
    fresh: &'a mut Fresh,
    budget: &'a mut Budget,
}

/// The cases, of which a word meets at least one exactly when it satisfies the formula.
pub fn split(formula: &Formula, width: usize, fresh: &mut Fresh, budget: &mut Budget) -> Attempt<Vec<Case>> {
    let mut splitter = Splitter { width, fresh, budget };
    // The caller has found that the whole is not regular.
    let start = if let Formula::Exists(cuts, body) = formula {
        Formula::exists(cuts.clone(), splitter.with_automata(body))
    } else {
        splitter.with_automata(formula)
    };
    let mut cases = Vec::new();
    // Each case in the making has its cuts, its facts, and the parts that are yet to be taken apart.
    let mut unfinished = vec![(Vec::new(), Vec::new(), vec![start])];
    while let Some((mut cuts, mut facts, mut pending)) = unfinished.pop() {
        if cases.len() + unfinished.len() > MOST_CASES {
            return Err(Unsupported);
        }
        let Some(part) = pending.pop() else {
            for order in orders(&cuts, &facts, splitter.budget)? {
                cases.push(Case { cuts: order, facts: facts.clone() });
            }
            continue;
        };
        splitter.budget.spend(part.cost())?;
        match part {
            Formula::All(parts) => pending.extend(parts.into_iter().rev()),
            Formula::Any(choices) if choices.is_empty() || !choices.iter().all(is_plain) => {
                for choice in choices.into_iter().rev() {
                    unfinished.push((cuts.clone(), facts.clone(), [pending.clone(), vec![choice]].concat()));
                }
                continue;
            }
            Formula::Exists(bound, body) => {
                let (bound, body) = relabel::opened(&bound, &body, splitter.fresh)?;
                cuts.extend(bound);
                pending.push(body);
            }
            Formula::Not(inner) if !is_plain(&inner) && PrefixBound::of(&inner).is_none() => {
                pending.push(splitter.denial(&inner)?);
            }
            other @ (Formula::Any(_) | Formula::Not(_) | any_atom!()) => facts.push(other),
        }
        unfinished.push((cuts, facts, pending));
    }
    Ok(cases)
}

/// Whether gauges can check the formula as it is.
fn is_plain(formula: &Formula) -> bool {
    match formula {
        Formula::All(parts) | Formula::Any(parts) => parts.iter().all(is_plain),
        Formula::Not(inner) => is_plain(inner) || PrefixBound::of(inner).is_some(),
        Formula::Test(..) | Formula::In(..) | Formula::Spells(..) | Formula::Repeats(..) => true,
        Formula::Exists(..) | Formula::Order(..) | Formula::Same(..) | Formula::Subsequence(..) => false,
    }
}

impl Splitter<'_> {
    /// The formula with each regular quantifier replaced by its automaton.
    fn with_automata(&mut self, formula: &Formula) -> Formula {
        match formula {
            Formula::All(parts) => Formula::all(parts.iter().map(|part| self.with_automata(part))),
            Formula::Any(parts) => Formula::any(parts.iter().map(|part| self.with_automata(part))),
            Formula::Not(inner) => self.with_automata(inner).negated(),
            Formula::Exists(cuts, body) => {
                let width = self.width;
                if let Some(span) = enclosing(cuts, body)
                    && let Ok(dfa) =
                        self.budget.lend(WORK_OF_A_PART, |work| tracks::automaton(formula, span, width, work))
                {
                    return Formula::within(vec![Piece::of(span)], Arc::new(dfa));
                }
                Formula::exists(cuts.clone(), self.with_automata(body))
            }
            atom @ any_atom!() => atom.clone(),
        }
    }

    /// Another way to say that the formula is false.
    fn denial(&mut self, formula: &Formula) -> Attempt<Formula> {
        if let Formula::Same(left, right) = formula {
            return self.mismatch(left, right);
        }
        PrefixBound::with_guards(formula).ok_or(Unsupported)?.holds(self.width, self.fresh)
    }

    fn mismatch(&mut self, left: &[Piece], right: &[Piece]) -> Attempt<Formula> {
        let ([left], [right]) = (left, right) else { return Err(Unsupported) };
        let lengths =
            occurrences(&[], std::slice::from_ref(left))?.minus(&occurrences(&[], std::slice::from_ref(right))?);
        let mut cases = vec![Formula::zero(&lengths).negated()];
        for symbol in symbols(self.width) {
            let mut cuts = Vec::new();
            let mut facts = Vec::new();
            let (before, place) = self.some_place(left, &mut cuts, &mut facts)?;
            let (other_before, other_place) = self.some_place(right, &mut cuts, &mut facts)?;
            facts.push(Formula::zero(&Sum::length(before).minus(&Sum::length(other_before))));
            facts.push(Formula::Spells(place, vec![symbol]));
            facts.push(Formula::within(
                vec![Piece::of(other_place)],
                regular::other_symbol(symbol, self.width, self.budget)?,
            ));
            cases.push(Formula::exists(cuts, Formula::all(facts)));
        }
        Ok(Formula::any(cases))
    }

    /// What the piece has before some stretch of it, and that stretch.
    fn some_place(&mut self, piece: &Piece, cuts: &mut Vec<Cut>, facts: &mut Vec<Formula>) -> Attempt<(Span, Span)> {
        let Some(Source::Span(span)) = piece.source() else { return Err(Unsupported) };
        let place = Span { from: self.fresh.cut(), to: self.fresh.cut() };
        cuts.extend([place.from, place.to]);
        facts.push(Formula::Order(span.from, place.from));
        facts.push(Formula::Order(place.from, place.to));
        facts.push(Formula::Order(place.to, span.to));
        let before = match piece {
            Piece::Backward(_) => Span { from: place.to, to: span.to },
            Piece::Forward(_) | Piece::Fixed(_) => Span { from: span.from, to: place.from },
        };
        Ok((before, place))
    }
}

/// Every order of the cuts that the facts allow.
fn orders(cuts: &[Cut], facts: &[Formula], budget: &mut Budget) -> Attempt<Vec<Vec<Cut>>> {
    let mut orders = Vec::new();
    let mut unfinished = vec![vec![Span::WHOLE.from]];
    while let Some(mut placed) = unfinished.pop() {
        budget.spend(cuts.len() * (facts.len() + cuts.len()))?;
        if placed.len() > cuts.len() {
            placed.push(Span::WHOLE.to);
            orders.push(placed);
            continue;
        }
        let waits = |cut: Cut| {
            facts
                .iter()
                .any(|fact| matches!(fact, Formula::Order(first, last) if *last == cut && !placed.contains(first)))
        };
        let ready: Vec<Cut> = cuts.iter().copied().filter(|&cut| !placed.contains(&cut) && !waits(cut)).collect();
        if ready.is_empty() || orders.len() + unfinished.len() > MOST_CASES {
            return Err(Unsupported);
        }
        unfinished.extend(ready.into_iter().map(|cut| [&placed[..], &[cut]].concat()));
    }
    Ok(orders)
}
