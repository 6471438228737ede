//! Languages within `w1* ... wk*`, one-letter languages among them. Such a language is known by the exponents
//! (n1, ..., nk) of its words, and by Parikh's theorem those form a semilinear set, which can be compared exactly.
//! Only the inner language of an inclusion has to be bounded.

use super::semilinear::{DIMENSIONS, Semilinear};
use super::{Inclusion, regular};
use crate::model::cfg::{Shortest, Transducer, variables_in};
use crate::model::{Budget, Cfg, Item, Nfa, State, Symbol, Variable, Word, Work};
use similar::{Algorithm, DiffTag};

pub fn includes(inner: &Cfg, outer: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    let Some(blocks) = bounding_words(inner, budget)? else { return Ok(Inclusion::Unknown) };
    let counter = block_counter(&blocks);
    let mut exponents =
        |cfg: &Cfg| Semilinear::of_grammar(&cfg.transduce(&counter, budget)?.simplified(budget), budget);
    let (inner, outer) = (exponents(inner)?, exponents(outer)?);
    let Some(vector) = inner.vector_outside(&outer, blocks.len(), budget)? else { return Ok(Inclusion::Holds) };
    budget.spend(blocks.iter().zip(vector).map(|(block, copies)| block.len() * copies as usize).sum())?;
    Ok(Inclusion::Fails(blocks.iter().zip(vector).flat_map(|(block, copies)| block.repeat(copies as usize)).collect()))
}

/// Guesses the words from the grammar's pumps, then checks the guess.
pub fn bounding_words(cfg: &Cfg, budget: &mut Budget) -> Work<Option<Vec<Word>>> {
    let solid = cfg.binarised().nonempty_words(budget)?.reduced();
    let mut guesser = Guesser { bodies: solid.bodies(), shortest: solid.shortest(), path: Vec::new(), budget };
    let Some(blocks) = guesser.blocks(Item::Variable(solid.start))? else { return Ok(None) };
    let counter = block_counter(&blocks);
    let mut nfa = Nfa {
        starts: vec![counter.start],
        edges: vec![Vec::new(); counter.accepting.len()],
        accepting: counter.accepting,
    };
    counter.moves.iter().for_each(|&(from, read, _, to)| nfa.add_edge(from, Some(read), to));
    Ok((regular::within(cfg, &nfa.determinise(budget)?, budget)? == Inclusion::Holds).then_some(blocks))
}

/// Reads `w1* ... wk*` in every possible way, and writes symbol i for each copy of wi.
fn block_counter(blocks: &[Word]) -> Transducer {
    let mut counter =
        Transducer { start: State::new(0), accepting: vec![true; blocks.len().max(1)], moves: Vec::new() };
    for (index, block) in blocks.iter().enumerate() {
        let mut sources: Vec<State> = (0..=index).map(State::new).collect();
        for (place, &symbol) in block.iter().enumerate() {
            let last = place + 1 == block.len();
            let to = State::new(if last { index } else { counter.accepting.len() });
            counter.accepting.extend((!last).then_some(false));
            counter.moves.extend(sources.iter().map(|&from| (from, symbol, last.then_some(Symbol::new(index)), to)));
            sources = vec![to];
        }
    }
    counter
}

struct Guesser<'a> {
    bodies: Vec<Vec<&'a [Item]>>,
    shortest: Shortest<'a>,
    path: Vec<Variable>,
    budget: &'a mut Budget,
}

impl Guesser<'_> {
    /// What the item pumps to its left, what it derives without coming back, and what it pumps to its right.
    fn blocks(&mut self, item: Item) -> Work<Option<Vec<Word>>> {
        let Item::Variable(variable) = item else { return Ok(Some(vec![item.terminal().into_iter().collect()])) };
        self.budget.spend(if self.path.len() > 2_000 { usize::MAX } else { 16 + self.path.len() / 8 })?;
        self.path.push(variable);
        let mut middle = Vec::new();
        for body in self.bodies[variable.index()].clone() {
            if variables_in(body).any(|inner| self.path.contains(&inner)) {
                continue;
            }
            let mut row = Vec::new();
            for &inner in body {
                let Some(blocks) = self.blocks(inner)? else { return Ok(None) };
                row.extend(blocks);
            }
            row.dedup();
            middle = supersequence(&middle, &row);
        }
        self.path.pop();
        let mut all: Vec<Word> =
            self.pump(variable, 0)?.into_iter().chain(middle).chain(self.pump(variable, 1)?).collect();
        all.dedup();
        Ok((all.len() <= DIMENSIONS).then_some(all))
    }

    /// The primitive root of some nonempty word that a derivation from `root` to itself leaves on one side.
    fn pump(&mut self, root: Variable, side: usize) -> Work<Option<Word>> {
        let (mut seen, mut pending) = (rustc_hash::FxHashSet::default(), vec![(root, Vec::new())]);
        while let Some((variable, mut beside)) = pending.pop() {
            if variable == root && !beside.is_empty() {
                if side == 1 {
                    beside.reverse();
                }
                let word = self.shortest.word(&beside, self.budget)?.unwrap_or_default();
                let repeats = |&period: &usize| word.chunks(period).all(|chunk| chunk == &word[..period]);
                return Ok((1..=word.len()).find(repeats).map(|period| word[..period].to_vec()));
            }
            for body in &self.bodies[variable.index()] {
                self.budget.spend(1 + beside.len() / 8)?;
                for (place, inner) in
                    body.iter().enumerate().filter_map(|(place, item)| Some((place, item.variable()?)))
                {
                    let beside = [&beside[..], if side == 0 { &body[..place] } else { &body[place + 1..] }].concat();
                    pending.extend(seen.insert((inner, beside.is_empty())).then_some((inner, beside)));
                }
            }
        }
        Ok(None)
    }
}

fn supersequence(left: &[Word], right: &[Word]) -> Vec<Word> {
    let parts = similar::capture_diff_slices(Algorithm::Lcs, left, right).into_iter().flat_map(|operation| {
        let (tag, lefts, rights) = operation.as_tag_tuple();
        left[lefts].iter().chain(if tag == DiffTag::Equal { &[] } else { &right[rights] })
    });
    parts.cloned().collect()
}
