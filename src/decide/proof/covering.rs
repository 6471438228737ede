//! Shows that a grammar derives every word of a regular language.
//!
//! Words fall into finitely many classes by what they do to the automaton's states, and by their first and last
//! letters. Assume that each variable derives every word of every class. A variable keeps a class if each word of the
//! class splits as one of its rules does, into shorter words of classes that the variables there still have; that is
//! an inclusion of finite automata. Once nothing more is withdrawn, what is left holds by induction on length. There
//! can be exponentially many classes.

use super::outcome::Inclusion;
use super::rows::{self, Occurrence, Treatment};
use crate::model::{Budget, Cfg, Dfa, Interner, Nfa, State, Symbol, Variable, Work, symbols};

/// More classes than this make every step too slow to be worth trying.
const MOST_CLASSES: usize = 300;
/// A use of a variable copies and minimises the automaton of the classes, which is this much work for each move.
const WORK_OF_A_MOVE: usize = 8;
/// A pair of a class and a state is hashed and stored, beside the work of its row.
const WORK_OF_A_PAIR: usize = 4;

pub fn includes(inner: &Cfg, outer: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    let Some(nfa) = inner.to_nfa(budget)? else { return Ok(Inclusion::Unknown) };
    let holds = derives_all(outer, &nfa.determinise(budget)?.minimal(), budget)?;
    Ok(if holds { Inclusion::Holds } else { Inclusion::Unknown })
}

/// Whether the grammar is shown to derive every word of the automaton.
pub fn derives_all(cfg: &Cfg, dfa: &Dfa, budget: &mut Budget) -> Work<bool> {
    if dfa.accepts(&[]) && !cfg.derives_epsilon() {
        return Ok(false);
    }
    let Some(classes) = classes(dfa, budget)? else { return Ok(false) };
    // Without ε- and unit rules, each variable of a row gets a shorter word than the whole.
    let solid = cfg.nonempty_words(budget)?.without_unit_rules(budget)?;
    let width = solid.width().max(dfa.width);
    let rows = rows_of(&solid, width, budget)?;
    let mut kept = vec![vec![true; classes.size()]; solid.names.len()];
    let mut changed = true;
    while changed {
        changed = false;
        for (variable, rows) in &rows {
            let split = words_of_rows(rows, width, &classes, &kept, budget)?.determinise(budget)?;
            for class in classes_outside(&classes, &split, budget)? {
                let is_kept = &mut kept[variable.index()][class.index()];
                changed |= *is_kept;
                *is_kept = false;
            }
        }
        if classes.states().any(|class| classes.is_final(class) && !kept[solid.start.index()][class.index()]) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The automaton whose states are the classes. It accepts the words of `dfa` other than ε.
fn classes(dfa: &Dfa, budget: &mut Budget) -> Work<Option<Dfa>> {
    /// The first and last letter unless the word is empty, and where it leads from each state.
    type Class = (Option<[Symbol; 2]>, Vec<State>);
    let step = |(ends, effect): &Class, symbol: Symbol| {
        let first = ends.map_or(symbol, |[first, _]| first);
        Some((Some([first, symbol]), effect.iter().map(|&state| dfa.step(state, symbol)).collect()))
    };
    let accepts = |(ends, effect): &Class| ends.is_some() && dfa.is_final(effect[dfa.start.index()]);
    if dfa.size() > MOST_CLASSES {
        return Ok(None);
    }
    let empty_word = (None, dfa.states().collect());
    let most = MOST_CLASSES * Dfa::work_of_a_state(dfa.width);
    let explored = budget.lend(most, |budget| Dfa::explore(dfa.width, empty_word, step, accepts, budget));
    // This tells too many classes from the end of the whole budget.
    budget.spend(1)?;
    Ok(explored.ok())
}

/// The rows of the start variable and of each that is not regular. Variable i stands as the letter `width + i`.
fn rows_of(cfg: &Cfg, width: usize, budget: &mut Budget) -> Work<Vec<(Variable, Dfa)>> {
    let regular = cfg.regular_variables();
    let bodies = cfg.bodies();
    let treat = |at: Occurrence<()>| {
        if regular[at.variable.index()] {
            Treatment::Unfolds(())
        } else {
            Treatment::Stands(Symbol::new(width + at.variable.index()))
        }
    };
    let mut all = Vec::new();
    for variable in cfg.variables().filter(|&variable| variable == cfg.start || !regular[variable.index()]) {
        let rows = rows::automaton(&bodies, (variable, ()), treat, budget)?;
        all.push((variable, rows.expect("regular variables do not embed themselves")));
    }
    Ok(all)
}

/// The words that the rows give if each variable derives the classes that it has kept.
fn words_of_rows(rows: &Dfa, width: usize, classes: &Dfa, kept: &[Vec<bool>], budget: &mut Budget) -> Work<Nfa> {
    let mut nfa =
        Nfa { edges: vec![Vec::new(); rows.size()], starts: vec![rows.start], accepting: rows.accepting.clone() };
    for (from, read, to) in rows.to_nfa().moves() {
        match read.and_then(|symbol| symbol.index().checked_sub(width)) {
            None => nfa.add_edge(from, read, to),
            Some(variable) => {
                budget.spend(WORK_OF_A_MOVE * classes.next.len())?;
                let mut accepting = kept[variable].clone();
                accepting[Dfa::DEAD.index()] = false;
                accepting[classes.start.index()] = false;
                nfa.embed(from, &Dfa { accepting, ..classes.clone() }.minimal().to_nfa(), to);
            }
        }
    }
    Ok(nfa)
}

/// The classes with some word that `dfa` rejects.
fn classes_outside(classes: &Dfa, dfa: &Dfa, budget: &mut Budget) -> Work<Vec<State>> {
    let mut pairs = Interner::default();
    pairs.intern((classes.start, dfa.start));
    let mut explored = 0;
    while let Some(&(class, state)) = pairs.get(explored) {
        budget.spend(WORK_OF_A_PAIR + classes.width)?;
        for symbol in symbols(classes.width) {
            pairs.intern((classes.step(class, symbol), dfa.step(state, symbol)));
        }
        explored += 1;
    }
    Ok(pairs.iter().filter(|&&(_, state)| !dfa.is_final(state)).map(|&(class, _)| class).collect())
}
