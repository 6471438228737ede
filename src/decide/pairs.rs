//! A grammar arranged for tables that are filled length by length, and the table of its slices.
//!
//! The grammar has no ε-rules and at most two items in a rule, and its variables are ordered so that a unit rule always
//! points at an earlier one. So an entry needs only shorter lengths and earlier rows. A length costs one product of
//! slices for each rule and split.

use super::slices::{Node, Store};
use crate::model::{Budget, Cfg, Item, Symbol, Variable, Work, graph, symbols};

/// Most splits have an empty side and are only looked at, so many make a unit of work. The others spend for themselves.
pub const SPLITS_TO_A_UNIT: usize = 16;
/// Starting and storing an entry is about as much work as so many splits.
const SPLITS_OF_AN_ENTRY: usize = 4;

/// A terminal, or the rules of the variables in one cycle of unit rules, with their items given as rows.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub letter: Option<Symbol>,
    pub pairs: Vec<(usize, usize)>,
    pub units: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Pairs {
    /// One row for each terminal, then one for each variable.
    pub rows: Vec<Row>,
    /// The row of each variable of the original grammar, and whether it derives ε.
    pub variables: Vec<(usize, bool)>,
}

impl Pairs {
    pub fn new(cfg: &Cfg, budget: &mut Budget) -> Work<Pairs> {
        budget.spend(cfg.size())?;
        let short = cfg.binarised().nonempty_words(&mut Budget::unlimited())?;
        let width = cfg.width();
        let units = short.unit_edges();
        let component = graph::components(&units);
        let row_of = |item: Item| match item {
            Item::Terminal(symbol) => symbol.index(),
            Item::Variable(variable) => width + component[variable.index()],
        };
        let mut rows = vec![Row::default(); width + graph::members(&component).len()];
        for symbol in symbols(width) {
            rows[symbol.index()].letter = Some(symbol);
        }
        for rule in &short.rules {
            let head = row_of(Item::Variable(rule.head));
            match rule.body[..] {
                [left, right] => rows[head].pairs.push((row_of(left), row_of(right))),
                [only] if row_of(only) != head => rows[head].units.push(row_of(only)),
                _ => {}
            }
        }
        let variables = cfg.variables().map(|variable| row_of(Item::Variable(variable))).zip(cfg.nullable()).collect();
        Ok(Pairs { rows, variables })
    }
}

/// The slices of every variable of a grammar: `L(A, n)` is the union of `L(B, k) · L(C, n − k)` over its rules.
pub struct Table {
    pairs: Pairs,
    /// By row, then by length. Length 0 is always empty here.
    slices: Vec<Vec<Node>>,
    lengths: usize,
}

impl Table {
    pub fn new(cfg: &Cfg, budget: &mut Budget) -> Work<Table> {
        let pairs = Pairs::new(cfg, budget)?;
        Ok(Table { slices: vec![vec![Node::EMPTY]; pairs.rows.len()], pairs, lengths: 1 })
    }

    pub fn slice(&mut self, variable: Variable, length: usize, store: &mut Store, budget: &mut Budget) -> Work<Node> {
        while self.lengths <= length {
            self.extend(store, budget)?;
        }
        let (row, nullable) = self.pairs.variables[variable.index()];
        Ok(if length == 0 && nullable { Node::EPSILON } else { self.slices[row][length] })
    }

    fn extend(&mut self, store: &mut Store, budget: &mut Budget) -> Work<()> {
        let length = self.lengths;
        for (index, row) in self.pairs.rows.iter().enumerate() {
            let looks = SPLITS_OF_AN_ENTRY + row.units.len() + row.pairs.len() * length;
            budget.spend(looks.div_ceil(SPLITS_TO_A_UNIT))?;
            let slices = &self.slices;
            let splits = row.pairs.iter().flat_map(|&(left, right)| {
                (1..length).map(move |split| (slices[left][split], slices[right][length - split]))
            });
            let units = row.units.iter().map(|&unit| (slices[unit][length], Node::EPSILON));
            let slice = match row.letter {
                Some(symbol) if length == 1 => store.node([(symbol, Node::EPSILON)]),
                Some(_) | None => store.products(splits.chain(units), budget)?,
            };
            // An earlier try at this length may have run out of budget halfway.
            self.slices[index].truncate(length);
            self.slices[index].push(slice);
        }
        self.lengths += 1;
        Ok(())
    }
}
