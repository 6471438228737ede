//! Tests claims about sentential forms on their shortest words, so that proof searches skip the false ones.
//!
//! A form's slices are those of its first item followed by those of the rest, and are remembered, so forms that end
//! alike share the work. A wrong "yes" from here costs time and never soundness.

use crate::decide::pairs::Table;
use crate::decide::slices::{Node, Store};
use crate::model::cfg::Shortest;
use crate::model::{Budget, Cfg, Interner, Item, Work};
use rustc_hash::FxHashMap;

pub type Form = Vec<Item>;

/// How far beyond its shortest word a form is tested.
const SLACK: usize = 6;
/// No form is tested on longer words, whose slices may be large.
const LONGEST: usize = 14;

/// A slice of a form is hashed and kept.
const WORK_OF_A_SLICE: usize = 2;
/// A split of a length, or an item of a form, is one look in a table, and so many make a unit of work.
const LOOKS_TO_A_UNIT: usize = 2;

/// A form as a shared list: 0 is the empty form, and `n + 1` is the n-th interned (first item, rest).
type Link = usize;

pub struct Oracle<'a> {
    shortest: Shortest<'a>,
    table: Table,
    store: Store,
    links: Interner<(Item, Link)>,
    slices: FxHashMap<(Link, usize), Node>,
}

impl<'a> Oracle<'a> {
    pub fn new(cfg: &'a Cfg, budget: &mut Budget) -> Work<Self> {
        Ok(Oracle {
            shortest: cfg.shortest(),
            table: Table::new(cfg, budget)?,
            store: Store::default(),
            links: Interner::default(),
            slices: FxHashMap::default(),
        })
    }

    fn link(&mut self, form: &[Item]) -> Link {
        form.iter().rev().fold(0, |rest, &item| self.links.intern((item, rest)) + 1)
    }

    fn slice(&mut self, link: Link, length: usize, budget: &mut Budget) -> Work<Node> {
        if link == 0 {
            return Ok(if length == 0 { Node::EPSILON } else { Node::EMPTY });
        }
        if let Some(&known) = self.slices.get(&(link, length)) {
            return Ok(known);
        }
        budget.spend(WORK_OF_A_SLICE + length / LOOKS_TO_A_UNIT)?;
        let (first, rest) = self.links[link - 1];
        let mut slice = Node::EMPTY;
        for split in 0..=length {
            let head = match first {
                Item::Terminal(symbol) if split == 1 => self.store.prefixed(&[symbol], Node::EPSILON),
                Item::Variable(variable) if rest != 0 || split == length => {
                    self.table.slice(variable, split, &mut self.store, budget)?
                }
                Item::Terminal(_) | Item::Variable(_) => continue,
            };
            if head != Node::EMPTY {
                let tail = self.slice(rest, length - split, budget)?;
                slice = self.store.products([(slice, Node::EPSILON), (head, tail)].into_iter(), budget)?;
            }
        }
        self.slices.insert((link, length), slice);
        Ok(slice)
    }

    /// The lengths at which a form is tested. There are none if even its shortest word is too long.
    fn lengths(&self, form: &[Item]) -> std::ops::RangeInclusive<usize> {
        let least = self.shortest.length(form).unwrap_or(usize::MAX);
        least..=least.saturating_add(SLACK).min(LONGEST)
    }

    /// Whether each short word of `form` is derived by one of `targets`.
    pub fn seems_within<T: AsRef<[Item]>>(&mut self, form: &[Item], targets: &[T], budget: &mut Budget) -> Work<bool> {
        budget.spend(1 + targets.len() + form.len() / LOOKS_TO_A_UNIT)?;
        let lengths = self.lengths(form);
        let has_as_short_a_word =
            |target: &T| self.shortest.length(target.as_ref()).is_some_and(|least| least <= *lengths.start());
        if !targets.iter().any(has_as_short_a_word) {
            return Ok(false);
        }
        let own = self.link(form);
        let others: Vec<Link> = targets.iter().map(|target| self.link(target.as_ref())).collect();
        for length in lengths {
            let mut rest = self.slice(own, length, budget)?;
            for &other in &others {
                if rest != Node::EMPTY {
                    let covered = self.slice(other, length, budget)?;
                    rest = self.store.difference(rest, covered, budget)?;
                }
            }
            if rest != Node::EMPTY {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn seem_equal(&mut self, [one, other]: &[Form; 2], budget: &mut Budget) -> Work<bool> {
        Ok(self.seems_within(one, &[other], budget)? && self.seems_within(other, &[one], budget)?)
    }

    /// Whether the forms share a short word, or `one` has none to test.
    pub fn meet(&mut self, one: &[Item], other: &[Item], budget: &mut Budget) -> Work<bool> {
        budget.spend(WORK_OF_A_SLICE + other.len() / LOOKS_TO_A_UNIT)?;
        let links = [self.link(one), self.link(other)];
        for length in self.lengths(one) {
            let left = self.slice(links[0], length, budget)?;
            let right = self.slice(links[1], length, budget)?;
            if self.store.intersection(left, right, budget)? != Node::EMPTY {
                return Ok(true);
            }
        }
        Ok(self.lengths(one).is_empty())
    }
}
