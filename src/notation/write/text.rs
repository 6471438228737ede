//! Models in flagrade's own notation. Whatever is written here reads back.

use crate::model::machine::{self, Direction, Halt, Tape};
use crate::model::pda::{self, Acceptance};
use crate::model::{
    Alphabet, Edge, Grammar, Interner, Item, Machine, Model, Pda, Regex, StackSymbol, State, States, Symbol,
};
use crate::notation::limit;
use crate::notation::text::name_key;
use rustc_hash::FxHashSet;

/// Set notation has no writer, and gives `None`.
pub fn text(model: &Model, alphabet: &Alphabet) -> Option<String> {
    let lines = match model {
        Model::Automaton(automaton) => {
            let moves = automaton.edges.iter().map(|edge| automaton_move(edge, &automaton.states, alphabet));
            header(&automaton.states).into_iter().chain(moves).collect()
        }
        Model::Regex(expression) => vec![regex(expression, alphabet, "|")],
        Model::Cfg(_) | Model::Grammar(_) => grammar(&model.productions()?, alphabet),
        Model::Pda(pda) => pushdown(pda, alphabet),
        Model::Machine(machine) => turing(machine),
        Model::Set(_) => return None,
    };
    Some(lines.join("\n") + "\n")
}

fn list(states: &States, members: impl Iterator<Item = State>) -> String {
    members.map(|state| states.name(state)).collect::<Vec<_>>().join(", ")
}

fn header(states: &States) -> Vec<String> {
    vec![
        format!("start: {}", list(states, states.starts.iter().copied())),
        format!("final: {}", list(states, states.finals())).trim_end().to_owned(),
    ]
}

pub fn automaton_move(edge: &Edge, states: &States, alphabet: &Alphabet) -> String {
    format!("{}, {} -> {}", states.name(edge.from), alphabet.show(&edge.read), states.name(edge.to))
}

pub fn stack(symbols: &[StackSymbol], pda: &Pda) -> String {
    let separator = if pda.stack_names.iter().any(|name| name.chars().nth(1).is_some()) { " " } else { "" };
    if symbols.is_empty() {
        "ε".to_owned()
    } else {
        symbols.iter().map(|symbol| pda.stack_names[symbol.index()].as_str()).collect::<Vec<_>>().join(separator)
    }
}

pub fn pda_label(step: &pda::Move, pda: &Pda, alphabet: &Alphabet) -> String {
    format!("{}, {} → {}", alphabet.show(&step.read), stack(&step.pop, pda), stack(&step.push, pda))
}

pub fn pda_move(step: &pda::Move, pda: &Pda, alphabet: &Alphabet) -> String {
    let from = pda.states.name(step.from);
    let to = pda.states.name(step.to);
    format!("δ({from}, {}, {}) = ({to}, {})", alphabet.show(&step.read), stack(&step.pop, pda), stack(&step.push, pda))
}

fn pushdown(pda: &Pda, alphabet: &Alphabet) -> Vec<String> {
    let mut lines = header(&pda.states);
    lines.retain(|line| line != "final:");
    lines.extend(pushdown_settings(pda));
    lines.extend(pda.moves.iter().map(|step| pda_move(step, pda, alphabet)));
    lines
}

/// The declarations of what circles and arrows cannot show.
pub fn settings(model: &Model) -> Vec<String> {
    match model {
        Model::Pda(pda) => pushdown_settings(pda),
        Model::Machine(machine) => turing_settings(machine),
        Model::Automaton(_) | Model::Regex(_) | Model::Cfg(_) | Model::Grammar(_) | Model::Set(_) => Vec::new(),
    }
}

fn pushdown_settings(pda: &Pda) -> Vec<String> {
    let mut lines = Vec::new();
    if pda.stack_names.iter().any(|name| name.chars().nth(1).is_some() || name == "e") {
        lines.push(format!("stack alphabet: {}", pda.stack_names.join(", ")));
    }
    lines.push(format!("stack: {}", stack(pda.bottom.as_slice(), pda)));
    lines.push(format!(
        "accept: {}",
        match pda.accept {
            Acceptance::FinalState => "final-state",
            Acceptance::EmptyStack => "empty-stack",
            Acceptance::Both => "both",
        }
    ));
    lines
}

pub(super) fn direction(direction: Direction) -> &'static str {
    match direction {
        Direction::Left => "L",
        Direction::Stay => "S",
        Direction::Right => "R",
    }
}

/// What a move reads, and what it writes and does.
fn machine_sides(step: &machine::Move, machine: &Machine) -> (String, String) {
    let column =
        |part: &dyn Fn(&machine::Action) -> String| step.actions.iter().map(part).collect::<Vec<_>>().join(", ");
    let reads = column(&|action| machine.cells[action.read.index()].clone());
    let writes = column(&|action| machine.cells[action.write.index()].clone());
    (reads, format!("{writes}, {}", column(&|action| direction(action.direction).to_owned())))
}

pub fn machine_label(step: &machine::Move, machine: &Machine) -> String {
    let (reads, effects) = machine_sides(step, machine);
    format!("{reads} → {effects}")
}

pub fn machine_move(step: &machine::Move, machine: &Machine) -> String {
    let (reads, effects) = machine_sides(step, machine);
    format!("δ({}, {reads}) = ({}, {effects})", machine.states.name(step.from), machine.states.name(step.to))
}

fn turing(machine: &Machine) -> Vec<String> {
    let mut lines = header(&machine.states);
    lines.extend(turing_settings(machine));
    lines.extend(machine.moves.iter().map(|step| machine_move(step, machine)));
    lines
}

fn turing_settings(machine: &Machine) -> Vec<String> {
    let mut lines = Vec::new();
    if !machine.rejecting.is_empty() {
        lines.push(format!("reject: {}", list(&machine.states, machine.rejecting.iter().copied())));
    }
    lines.push(format!("blank: {}", machine.cells[0]));
    lines.push(format!("accept: {}", if machine.accept == Halt::Halting { "halting" } else { "final-state" }));
    match machine.tape {
        Tape::TwoWay => {}
        Tape::OneWay => lines.push("tape: one-way".to_owned()),
        Tape::Bounded => lines.push("tape: bounded".to_owned()),
    }
    if let Some((left, right)) = machine.markers {
        lines.push(format!("markers: {} {}", machine.cells[left.index()], machine.cells[right.index()]));
    }
    lines
}

/// Writes the sentential forms of one grammar.
pub struct Speller<'a> {
    names: Vec<String>,
    alphabet: &'a Alphabet,
    separator: &'static str,
}

impl<'a> Speller<'a> {
    /// Variables that share a name get numbers.
    pub fn new(names: &[String], alphabet: &'a Alphabet) -> Self {
        let mut taken: FxHashSet<String> = names.iter().chain(alphabet.declared()).map(|name| name_key(name)).collect();
        let mut used: FxHashSet<String> = alphabet.declared().iter().cloned().collect();
        let mut number: usize = 0;
        let distinct = |name: &String| match used.insert(name_key(name)) {
            true => name.clone(),
            false => {
                let stem = name.chars().next().filter(|first| first.is_uppercase()).unwrap_or('X');
                std::iter::repeat_with(|| {
                    number += 1;
                    format!("{stem}_{number}")
                })
                .find(|name| taken.insert(name_key(name)))
                .unwrap_or_default()
            }
        };
        let names: Vec<String> = names.iter().map(distinct).collect();
        let separator = if names.iter().any(|name| name.chars().nth(1).is_some()) { " " } else { alphabet.separator() };
        Speller { names, alphabet, separator }
    }

    pub fn item(&self, item: Item) -> &str {
        match item {
            Item::Variable(variable) => &self.names[variable.index()],
            Item::Terminal(symbol) => Some(self.alphabet.name(symbol)).filter(|name| *name != "|").unwrap_or("'|'"),
        }
    }

    pub fn form(&self, form: &[Item]) -> String {
        if form.is_empty() {
            "ε".to_owned()
        } else {
            form.iter().map(|&item| self.item(item)).collect::<Vec<_>>().join(self.separator)
        }
    }

    /// The steps of a derivation, without its middle if it is long.
    pub fn derivation(&self, forms: &[Vec<Item>]) -> String {
        crate::notation::text::abridged(forms.iter().map(|form| self.form(form)).collect(), 16).join(" ⇒ ")
    }

    pub fn rule(&self, left: &[Item], right: &[Item]) -> String {
        format!("{} -> {}", self.form(left), self.form(right))
    }
}

fn grammar(grammar: &Grammar, alphabet: &Alphabet) -> Vec<String> {
    let speller = Speller::new(&grammar.names, alphabet);
    let start = [Item::Variable(grammar.start)];
    let mut lefts = Interner::<&[Item]>::default();
    let mut rights = vec![Vec::new()];
    lefts.intern(&start);
    for rule in &grammar.productions {
        let index = lefts.intern(&rule.left);
        rights.resize(lefts.len(), Vec::new());
        rights[index].push(speller.form(&rule.right));
    }

    let line = |(left, rights): (&&[Item], Vec<String>)| {
        format!("{} -> {}", speller.form(left), if rights.is_empty() { "∅".to_owned() } else { rights.join(" | ") })
    };
    let needs_start = speller.form(&start) != "S" && speller.names.iter().any(|name| name == "S");
    let mut lines = Vec::new();
    if needs_start {
        lines.push(format!("start: {}", speller.form(&start)));
    }
    lines.extend(lefts.iter().zip(rights).map(line));
    lines
}

pub fn regex_symbol(symbol: Symbol, alphabet: &Alphabet) -> String {
    let name = alphabet.name(symbol);
    if ["(", ")", "*", "|"].contains(&name) { format!("'{name}'") } else { name.to_owned() }
}

/// With `or` as the sign of union. Counted repetitions are written out, since their signs may be letters, unless
/// that would give more than can be read back.
pub fn regex(expression: &Regex, alphabet: &Alphabet, or: &str) -> String {
    let counts = if written_size(expression) > limit::EXPRESSION_SIZE { Counts::Kept } else { Counts::WrittenOut };
    spell(expression, alphabet, or, counts)
}

/// The leaves of an expression whose repetitions are written out. Each nested `x+` doubles them, as it becomes `xx*`.
fn written_size(expression: &Regex) -> usize {
    match expression {
        Regex::Letter(_) => 1,
        Regex::Union(parts) | Regex::Concat(parts) => {
            parts.iter().map(written_size).fold(0, usize::saturating_add).max(1)
        }
        Regex::Repeat { inner, min, max } => written_size(inner).saturating_mul(max.unwrap_or(min + 1).max(1)),
    }
}

/// For quoting a part of a student's expression, with its repetitions left as they are.
pub fn regex_as_typed(expression: &Regex, alphabet: &Alphabet) -> String {
    spell(expression, alphabet, "|", Counts::Kept)
}

/// What becomes of a counted repetition.
#[derive(Clone, Copy, PartialEq)]
enum Counts {
    Kept,
    WrittenOut,
}

fn spell(expression: &Regex, alphabet: &Alphabet, or: &str, counts: Counts) -> String {
    let regex = |inner: &Regex| spell(inner, alphabet, or, counts);
    let grouped = |inner: &Regex, is_loose: bool| if is_loose { format!("({})", regex(inner)) } else { regex(inner) };
    let is_union = |part: &Regex| matches!(part, Regex::Union(parts) if !parts.is_empty());
    match expression {
        Regex::Letter(symbol) => regex_symbol(*symbol, alphabet),
        Regex::Union(parts) if parts.is_empty() => "∅".to_owned(),
        Regex::Concat(parts) if parts.is_empty() => "ε".to_owned(),
        Regex::Union(parts) => parts.iter().map(regex).collect::<Vec<_>>().join(or),
        Regex::Concat(parts) => {
            parts.iter().map(|part| grouped(part, is_union(part))).collect::<Vec<_>>().join(alphabet.separator())
        }
        Regex::Repeat { inner, min: 0, max: None } => grouped(inner, !matches!(**inner, Regex::Letter(_))) + "*",
        Regex::Repeat { inner, min, max } if counts == Counts::Kept => {
            grouped(inner, !matches!(**inner, Regex::Letter(_)))
                + &match (min, max) {
                    (1, None) => "^+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    _ => format!("{{{min},{}}}", max.map_or(String::new(), |max| max.to_string())),
                }
        }
        Regex::Repeat { inner, min, max } => {
            let more = max.map_or_else(
                || vec![inner.clone().repeat(0, None)],
                |max| vec![Regex::Union(vec![*inner.clone(), Regex::EPSILON]); max - min],
            );
            regex(&Regex::Concat([vec![*inner.clone(); *min], more].concat()))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::Kind;
    use crate::testing::{alphabet, read};

    #[test]
    fn nested_repetitions_are_written_out_only_while_that_is_short() {
        let nested = |depth: usize| format!("{}x{}\n", "(".repeat(depth), "x)^+".repeat(depth));
        let written = |typed: &str| text(&read(Kind::Regex, "x", typed).model, &alphabet("x")).unwrap();
        assert_eq!(written(&nested(1)), "xx(xx)*\n");
        assert_eq!(written(&nested(40)), nested(40));
    }
}
