//! The textbook conversions, by the form that is wanted.

use super::pda::Acceptance;
use super::{
    Alphabet, Automaton, Budget, Cfg, Edge, Exhausted, Interner, Language, Model, Nfa, Pda, State, Variable, Work,
    graph, symbols,
};

/// Each move of the subset construction by hand allocates a set and its closure, beside passing over the automaton.
const WORK_OF_A_NAMED_SUBSET: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    /// A complete DFA, by the subset construction
    Dfa,
    /// The minimal complete DFA
    #[value(alias = "minimal", alias = "min-dfa")]
    MinimalDfa,
    /// An NFA without ε-moves
    #[value(alias = "epsilon-free-nfa")]
    Nfa,
    /// A regular expression
    Regex,
    /// A right-linear grammar
    #[value(alias = "right-linear")]
    RegularGrammar,
    /// A context-free grammar
    #[value(alias = "grammar")]
    Cfg,
    /// A grammar without useless symbols
    Reduced,
    /// A grammar without ε-rules, or an automaton without ε-moves
    EpsilonFree,
    /// A grammar without unit rules
    UnitFree,
    /// Chomsky normal form
    #[value(alias = "cnf", alias = "chomsky-normal-form")]
    Chomsky,
    /// Greibach normal form
    #[value(alias = "gnf", alias = "greibach-normal-form")]
    Greibach,
    /// A pushdown automaton
    Pda,
    /// A PDA that accepts by final state
    FinalState,
    /// A PDA that accepts by empty stack
    EmptyStack,
    /// The same model in flagrade's notation
    Text,
    /// The same model as a JFLAP file
    Jflap,
    /// The same automaton or machine as a TikZ picture
    Tikz,
    /// The same automaton or machine for Graphviz
    Dot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    NotRegular,
    NotContextFree,
    TooLarge,
}

impl From<Exhausted> for Obstacle {
    fn from(_: Exhausted) -> Self {
        Obstacle::TooLarge
    }
}

impl Model {
    pub fn convert(&self, form: Form, alphabet: &Alphabet, budget: &mut Budget) -> Result<Model, Obstacle> {
        let minimal = |budget: &mut Budget| Ok::<_, Obstacle>(self.as_nfa(budget)?.determinise(budget)?.minimal());
        Ok(match (form, self) {
            (Form::Text | Form::Jflap | Form::Tikz | Form::Dot, _) | (Form::Pda, Model::Pda(_)) => self.clone(),
            (Form::Dfa, Model::Automaton(automaton)) if automaton.edges.iter().all(|edge| edge.read.len() <= 1) => {
                Model::Automaton(subsets(automaton, alphabet.size(), budget)?)
            }
            (Form::Dfa, _) => {
                Model::Automaton(self.as_nfa(budget)?.determinise(budget)?.widened(alphabet.size()).to_automaton())
            }
            (Form::MinimalDfa, _) => Model::Automaton(minimal(budget)?.widened(alphabet.size()).to_automaton()),
            (Form::Nfa, _) | (Form::EpsilonFree, Model::Automaton(_) | Model::Regex(_)) => {
                Model::Automaton(self.as_nfa(budget)?.without_epsilon(budget)?)
            }
            (Form::Regex, _) => Model::Regex(self.as_nfa(budget)?.to_regex(budget)?),
            (Form::RegularGrammar, _) => {
                let dfa = minimal(budget)?;
                // The variable of the start state takes the place of the extra start variable, which comes first.
                let mut cfg = Cfg { start: Variable::new(1 + dfa.start.index()), ..dfa.to_nfa().to_cfg() }.reduced();
                cfg.names[cfg.start.index()] = "S".to_owned();
                Model::Cfg(cfg)
            }
            (Form::Cfg, _) => Model::Cfg(self.as_cfg(budget)?),
            (Form::Reduced, _) => Model::Cfg(self.as_cfg(budget)?.reduced()),
            (Form::EpsilonFree, _) => Model::Cfg(self.as_cfg(budget)?.without_epsilon_rules(budget)?),
            (Form::UnitFree, _) => Model::Cfg(self.as_cfg(budget)?.without_unit_rules(budget)?),
            (Form::Chomsky, _) => Model::Cfg(self.as_cfg(budget)?.chomsky(budget)?),
            (Form::Greibach, _) => Model::Cfg(self.as_cfg(budget)?.greibach(budget)?),
            (Form::Pda | Form::FinalState | Form::EmptyStack, _) => {
                let pda = self.as_pda(alphabet, budget)?;
                let accept = if form == Form::FinalState { Acceptance::FinalState } else { Acceptance::EmptyStack };
                Model::Pda(if pda.accept == accept { pda } else { pda.accepting_by(accept) })
            }
        })
    }

    fn as_nfa(&self, budget: &mut Budget) -> Result<Nfa, Obstacle> {
        if let Language::Regular(nfa) = self.language(budget)? { Ok(nfa) } else { Err(Obstacle::NotRegular) }
    }

    fn as_pda(&self, alphabet: &Alphabet, budget: &mut Budget) -> Result<Pda, Obstacle> {
        if let Model::Pda(pda) = self {
            return Ok(pda.clone());
        }
        Ok(Pda::from_cfg(&self.as_cfg(budget)?, alphabet))
    }
    fn as_cfg(&self, budget: &mut Budget) -> Result<Cfg, Obstacle> {
        if let Model::Cfg(cfg) = self {
            return Ok(cfg.clone());
        }
        Ok(self.language(budget)?.grammar().ok_or(Obstacle::NotContextFree)?.simplified(budget))
    }
}

/// The subset construction as it is done by hand, with each state named after its members.
fn subsets(automaton: &Automaton, size: usize, budget: &mut Budget) -> Work<Automaton> {
    let leaving = automaton.leaving();
    let states = &automaton.states;
    let silent = automaton.silent_successors();
    let closure = |roots: Vec<usize>| -> Vec<usize> {
        let reached = graph::reachable(&silent, roots);
        (0..states.count()).filter(|&state| reached[state]).collect()
    };
    let mut result = Automaton::default();
    let mut seen = Interner::default();
    let start = closure(states.starts.iter().map(|start| start.index()).collect());
    result.states.starts.push(State::new(seen.intern(start)));
    while let Some(members) = seen.get(result.states.count()).cloned() {
        budget.spend((WORK_OF_A_NAMED_SUBSET + automaton.edges.len() + states.count()) * size.max(1))?;
        let names: Vec<&str> = members.iter().map(|&state| states.names[state].as_str()).collect();
        let name = if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(",")) };
        let from = result.states.add(name, members.iter().any(|&state| states.accepting[state]));
        for symbol in symbols(size) {
            let edges = members.iter().flat_map(|&state| &leaving[state]).map(|&edge| &automaton.edges[edge]);
            let targets = edges.filter(|edge| edge.read == [symbol]).map(|edge| edge.to.index()).collect();
            let to = State::new(seen.intern(closure(targets)));
            result.edges.push(Edge { from, read: vec![symbol], to });
        }
    }
    Ok(result)
}
