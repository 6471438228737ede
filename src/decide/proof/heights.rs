//! Languages that only count: as many a as b, twice as many 0 as 1, brackets of one kind.
//!
//! Give each letter a weight, so that a word is a path of heights. A variable's *shape* is its letters, its total
//! weight, and the bounds on the heights of its proper prefixes; every word that it derives has that shape. The
//! converse is shown by induction on length: each word of the shape splits, as some rule does, into shorter words of
//! the right shapes. The splits lie at known heights near zero, so with all other heights blurred to "high" and "low"
//! the claim is an inclusion of finite automata. This is the textbook's intermediate-value argument.

use super::Inclusion;
use crate::model::{Budget, Cfg, Interner, Item, Work};

/// Totals beyond this are not tried, and bounds beyond it count as none.
const REACH: i64 = 12;
const UNBOUNDED: i64 = 1_000;
const DEEPEST_UNFOLDING: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Shape {
    letters: u64,
    total: i64,
    lowest: i64,
    highest: i64,
}

/// A grammar that is known to derive every nonempty word of a shape.
pub struct Exact {
    weights: Vec<i64>,
    shape: Shape,
    epsilon: bool,
}

pub fn includes(inner: &Cfg, outer: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    let holds = Exact::of(outer, budget)?.map_or(Ok(false), |exact| exact.includes(inner, budget))?;
    Ok(if holds { Inclusion::Holds } else { Inclusion::Unknown })
}

impl Exact {
    pub fn of(cfg: &Cfg, budget: &mut Budget) -> Work<Option<Exact>> {
        for weights in balanced_weights(cfg, budget)? {
            let solid = cfg.nonempty_words(budget)?.without_unit_rules(budget)?;
            let Some(shapes) = shapes(&solid, &weights, budget)? else { continue };
            let (bodies, mut exact) = (solid.bodies(), vec![true; shapes.len()]);
            // Assume that every variable is exact, and withdraw those that fail until the rest hold each other up.
            while exact[solid.start.index()] {
                let splits = Splits { weights: &weights, shapes: &shapes, bodies: &bodies, exact: &exact };
                let checked = (0..shapes.len()).map(|variable| Ok(exact[variable] && splits.cover(variable, budget)?));
                let checked: Vec<bool> = checked.collect::<Work<_>>()?;
                if std::mem::replace(&mut exact, checked) == exact {
                    return Ok(Some(Exact {
                        shape: shapes[solid.start.index()],
                        weights,
                        epsilon: cfg.derives_epsilon(),
                    }));
                }
            }
        }
        Ok(None)
    }

    pub fn includes(&self, cfg: &Cfg, budget: &mut Budget) -> Work<bool> {
        let solid = cfg.binarised().nonempty_words(budget)?.reduced();
        let within = |shape: Shape| {
            let own = self.shape;
            shape.letters & !own.letters == 0
                && shape.total == own.total
                && shape.lowest >= own.lowest
                && shape.highest <= own.highest
        };
        Ok((self.epsilon || !cfg.derives_epsilon())
            && shapes(&solid, &self.weights, budget)?.is_some_and(|all| within(all[solid.start.index()])))
    }
}

/// Weights, some positive and some negative, under which all words of a variable weigh the same.
fn balanced_weights(cfg: &Cfg, budget: &mut Budget) -> Work<Vec<Vec<i64>>> {
    let (width, shortest) = (cfg.width(), cfg.shortest());
    if width > 64 {
        return Ok(Vec::new());
    }
    let mut basis: Vec<Vec<i64>> =
        (0..width).map(|letter| (0..width).map(|axis| i64::from(axis == letter)).collect()).collect();
    for rule in &cfg.rules {
        let mut word = |form: &[Item]| Ok(shortest.word(form, budget)?.unwrap_or_default());
        let (head, body) = (word(&[Item::Variable(rule.head)])?, word(&rule.body)?);
        let weigh = |weights: &[i64], word: &[crate::model::Symbol]| {
            word.iter().map(|symbol| weights[symbol.index()]).sum::<i64>()
        };
        let excess = |weights: &[i64]| weigh(weights, &body) - weigh(weights, &head);
        let Some(pivot) = basis.iter().position(|weights| excess(weights) != 0).map(|index| basis.remove(index)) else {
            continue;
        };
        for weights in &mut basis {
            let (own, other) = (excess(weights), excess(&pivot));
            weights.iter_mut().zip(&pivot).for_each(|(weight, pivot)| *weight = *weight * other - pivot * own);
            let divisor = weights.iter().fold(0, |divisor, weight| gcd(divisor, weight.abs())).max(1);
            weights.iter_mut().for_each(|weight| *weight /= divisor);
        }
        basis.retain(|weights| weights.iter().all(|weight| weight.abs() <= REACH));
    }
    basis.retain(|weights| weights.iter().any(|&weight| weight > 0) && weights.iter().any(|&weight| weight < 0));
    Ok(basis)
}

fn gcd(left: i64, right: i64) -> i64 {
    if right == 0 { left } else { gcd(right, left % right) }
}

/// The shape of each variable of a reduced grammar without ε-rules, if each has one total.
fn shapes(cfg: &Cfg, weights: &[i64], budget: &mut Budget) -> Work<Option<Vec<Shape>>> {
    if cfg.width() > weights.len() {
        return Ok(None);
    }
    let mut shapes: Vec<Option<Shape>> = vec![None; cfg.names.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        budget.spend(cfg.size())?;
        for rule in &cfg.rules {
            let parts = rule.body.iter().map(|item| match *item {
                Item::Terminal(symbol) => Some(Shape {
                    letters: 1 << symbol.index(),
                    total: weights[symbol.index()],
                    lowest: UNBOUNDED,
                    highest: -UNBOUNDED,
                }),
                Item::Variable(variable) => shapes[variable.index()],
            });
            let Some(new) = parts.reduce(|left, right| Some(left?.then(right?))).flatten() else { continue };
            let old = shapes[rule.head.index()].unwrap_or(new);
            if old.total != new.total || new.total.abs() > 8 * REACH {
                return Ok(None);
            }
            let joined = Some(Shape {
                letters: old.letters | new.letters,
                lowest: old.lowest.min(new.lowest),
                highest: old.highest.max(new.highest),
                ..old
            });
            changed |= std::mem::replace(&mut shapes[rule.head.index()], joined) != joined;
        }
    }
    Ok(shapes.into_iter().collect())
}

impl Shape {
    fn then(self, next: Shape) -> Shape {
        let raised = |bound: i64| if bound.abs() == UNBOUNDED { bound } else { bound + self.total };
        let (lowest, highest) = (
            self.lowest.min(self.total).min(raised(next.lowest)),
            self.highest.max(self.total).max(raised(next.highest)),
        );
        Shape {
            letters: self.letters | next.letters,
            total: self.total + next.total,
            lowest: if lowest < -REACH { -UNBOUNDED } else { lowest.min(REACH) },
            highest: if highest > REACH { UNBOUNDED } else { highest.max(-REACH) },
        }
    }
}

/// Reads one of `letters`, arriving at a height within `heights`.
struct Step {
    letters: u64,
    heights: std::ops::RangeInclusive<i64>,
    to: usize,
}

struct Splits<'a> {
    weights: &'a [i64],
    shapes: &'a [Shape],
    bodies: &'a [Vec<&'a [Item]>],
    exact: &'a [bool],
}

impl Splits<'_> {
    /// Heights up to this are exact. One more stands for all higher ones.
    const WINDOW: i64 = 2 * REACH;

    /// Whether every word of the variable's shape can be split as one of its rules.
    fn cover(&self, variable: usize, budget: &mut Budget) -> Work<bool> {
        const END: usize = 1;
        let (shape, mut steps) = (self.shapes[variable], vec![Vec::new(), Vec::new()]);
        if shape.total.abs() > REACH {
            return Ok(false);
        }
        self.connect(variable, 0, (0, END), 0, &mut steps, budget)?;
        // A height, and one bit for each state that is reached.
        let (mut seen, mut reached) = (Interner::default(), (0, vec![0u64; steps.len().div_ceil(64)]));
        reached.1[0] = 1;
        seen.intern(reached.clone());
        let mut options: Vec<&Step> = Vec::new();
        for entry in 0.. {
            let Some(&(height, ref states)) = seen.get(entry) else { break };
            options.clear();
            for (word, &bits) in states.iter().enumerate() {
                let lowest_cleared = |bits: &u64| Some(bits & bits.wrapping_sub(1));
                for bits in std::iter::successors(Some(bits), lowest_cleared).take_while(|&bits| bits != 0) {
                    options.extend(&steps[word * 64 + bits.trailing_zeros() as usize]);
                }
            }
            for (letter, weight) in
                self.weights.iter().enumerate().filter(|(letter, _)| shape.letters >> letter & 1 == 1)
            {
                let blurred = Self::WINDOW + 1;
                let exactly = (height + weight).clamp(-blurred, blurred);
                let (least, most) = (
                    if height == -blurred { height } else { exactly },
                    if height == blurred { height } else { exactly },
                );
                for next in least..=most {
                    budget.spend(4 + (options.len() + reached.1.len()) / 4)?;
                    reached.0 = next;
                    reached.1.fill(0);
                    for step in
                        options.iter().filter(|step| step.letters >> letter & 1 == 1 && step.heights.contains(&next))
                    {
                        reached.1[step.to / 64] |= 1 << (step.to % 64);
                    }
                    if next == shape.total && reached.1[0] >> END & 1 == 0 {
                        return Ok(false);
                    }
                    if (shape.lowest..=shape.highest).contains(&next) && seen.find(&reached).is_none() {
                        seen.intern(reached.clone());
                    }
                }
            }
        }
        Ok(true)
    }

    /// Adds the paths of the variable's rules, starting at `base`. A variable that is not exact is written out.
    fn connect(
        &self,
        variable: usize,
        base: i64,
        ends: (usize, usize),
        depth: usize,
        steps: &mut Vec<Vec<Step>>,
        budget: &mut Budget,
    ) -> Work<()> {
        for body in &self.bodies[variable] {
            let (mut from, mut height) = (ends.0, base);
            for (place, item) in body.iter().enumerate() {
                budget.spend(8)?;
                let (to, inside) = (if place + 1 == body.len() { ends.1 } else { steps.len() + 1 }, steps.len());
                steps.extend([Vec::new(), Vec::new()]);
                let after = height
                    + item.variable().map_or_else(
                        || item.terminal().map_or(0, |symbol| self.weights[symbol.index()]),
                        |inner| self.shapes[inner.index()].total,
                    );
                match *item {
                    _ if after.abs() > REACH => break,
                    Item::Terminal(symbol) => {
                        steps[from].push(Step { letters: 1 << symbol.index(), heights: after..=after, to })
                    }
                    Item::Variable(inner) if self.exact[inner.index()] => {
                        let Shape { letters, lowest, highest, .. } = self.shapes[inner.index()];
                        for state in [from, inside] {
                            steps[state].push(Step {
                                letters,
                                heights: height + lowest..=height + highest,
                                to: inside,
                            });
                            steps[state].push(Step { letters, heights: after..=after, to });
                        }
                    }
                    Item::Variable(inner) if depth < DEEPEST_UNFOLDING => {
                        self.connect(inner.index(), height, (from, to), depth + 1, steps, budget)?
                    }
                    Item::Variable(_) => break,
                }
                (from, height) = (to, after);
            }
        }
        Ok(())
    }
}
