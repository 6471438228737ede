//! Signs that the names of a machine's states were misread or mistyped. Such a machine is graded as it was read, but if
//! it is wrong, a person looks at it.

use super::Draft;
use crate::model::{Alphabet, State};
use crate::notation::keywords::meaning;
use crate::notation::text::loose_key;
use crate::notation::{Cause, Diagnostic, Misgiving, Reader, excerpt};
use rustc_hash::FxHashMap;

/// So many states of each kind are compared, which bounds the pairs.
const MOST_COMPARED: usize = 32;
/// The indices that stand for any number.
const VARIABLES: [&str; 4] = ["_i", "_j", "_k", "_n"];

/// The states at which a machine is torn.
struct Ends<'d> {
    draft: &'d Draft,
    is_entered: Vec<bool>,
    /// Moves leave them, and none enters.
    sources: Vec<State>,
    /// Moves enter them, and none leaves.
    dead_ends: Vec<State>,
}

pub fn doubt_names(draft: &Draft, reader: &mut Reader) {
    let ends = Ends::of(draft);
    let found = twins(draft)
        .or_else(|| ends.sources.iter().find_map(|&state| Some((state, ends.doubt_source(state)?))))
        .or_else(|| {
            ends.dead_ends.iter().find_map(|&state| Some((state, ends.doubt_dead_end(state, reader.declared)?)))
        });
    if let Some((state, doubt)) = found {
        let name = excerpt(draft.states.name(state));
        let reason = Diagnostic::error(format!("this is wrong as it was read, but `{name}` {doubt}"));
        let hint = "spell each state in one way, write each move out, and put commas between its parts";
        reader.misgivings.push(Misgiving::IfWrong(reason.at(draft.span_of(state)).hint(hint).about(Cause::Ambiguity)));
    }
}

/// A state whose name differs from another's only as `Q0` and `qo` do from `q0`. Single letters may differ by case.
fn twins(draft: &Draft) -> Option<(State, String)> {
    let mut seen: FxHashMap<String, &str> = FxHashMap::default();
    for state in draft.states.all() {
        let name = draft.states.name(state);
        if let Some(twin) = seen.insert(loose_key(name), name)
            && twin != name
            && [name, twin].iter().any(|name| name.contains(|sign: char| sign.is_ascii_digit() || sign == '_'))
            && name.chars().count() > 1
        {
            return Some((state, format!("may be the state `{}`", excerpt(twin))));
        }
    }
    None
}

impl<'d> Ends<'d> {
    fn of(draft: &'d Draft) -> Ends<'d> {
        let mut is_left = vec![false; draft.states.count()];
        let mut is_entered = is_left.clone();
        for step in &draft.moves {
            is_left[step.from.index()] = true;
            is_entered[step.to.index()] |= step.from != step.to;
        }
        for start in &draft.states.starts {
            is_entered[start.index()] = true;
        }
        let only = |one: &[bool], other: &[bool]| -> Vec<State> {
            draft.states.all().filter(|state| one[state.index()] && !other[state.index()]).take(MOST_COMPARED).collect()
        };
        Ends { draft, sources: only(&is_left, &is_entered), dead_ends: only(&is_entered, &is_left), is_entered }
    }

    fn doubt_source(&self, state: State) -> Option<String> {
        let states = &self.draft.states;
        let name = states.name(state);
        let mut dead_ends = self.dead_ends.iter().map(|&end| states.name(end));
        if let Some(twin) = dead_ends.find(|end| holds(name, end) || holds(end, name)) {
            return Some(format!("and `{}` may be one state", excerpt(twin)));
        }
        let is_among_words = states.names.iter().filter(|other| meaning(other).is_known()).count() > 1;
        if name.len() > 1 && meaning(name).is_small_word() && !is_among_words {
            return Some("was read as a state, and may be a word".to_owned());
        }
        let is_set = |state: State| states.name(state).starts_with('{');
        let is_list = is_set(state) && states.all().all(|other| !self.is_entered[other.index()] || !is_set(other));
        let is_pattern = VARIABLES.iter().any(|index| name.ends_with(index)) && !states.starts.is_empty();
        (is_list || is_pattern).then(|| "may stand for several states".to_owned())
    }

    fn doubt_dead_end(&self, state: State, alphabet: &Alphabet) -> Option<String> {
        let states = &self.draft.states;
        let name = states.name(state);
        if states.accepts(state) {
            return None;
        }
        let is_state = |letter: char| states.names.iter().any(|other| other.parse() == Ok(letter));
        let are_letters = || self.draft.moves.iter().all(|step| states.name(step.from).chars().count() == 1);
        if name.chars().count() > 1 && name.chars().all(is_state) && are_letters() && !self.sources.is_empty() {
            return Some("may stand for several states".to_owned());
        }
        let is_like_symbol = |name: &str| alphabet.has(name) || name.parse::<usize>().is_ok();
        let is_odd = alphabet.has(name) && self.draft.moves.iter().all(|step| !is_like_symbol(states.name(step.from)));
        is_odd.then(|| "was read as a state, and may be the symbol".to_owned())
    }
}

/// Whether a name is another with letters or signs around it. More digits, or a prime, make a name of its own.
fn holds(whole: &str, part: &str) -> bool {
    let is_added =
        |added: &str| !added.is_empty() && !added.starts_with(|sign: char| sign.is_ascii_digit() || sign == '\'');
    let is_word = |name: &str| name.len() > 1 && name.chars().all(char::is_lowercase);
    let added = whole.strip_prefix(part).or_else(|| whole.strip_suffix(part));
    added.is_some_and(is_added) && !is_word(whole)
}
