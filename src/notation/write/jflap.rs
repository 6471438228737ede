//! Models as JFLAP 7 files.

use super::text::{direction, regex};
use crate::model::machine::{Halt, Tape};
use crate::model::pda::Acceptance;
use crate::model::{Alphabet, Grammar, Item, Machine, Model, Pda, State, States};

fn element(name: &str, attributes: &str, text: &str) -> String {
    format!("<{name}{attributes}>{}</{name}>", escaped(text))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// An error says what JFLAP cannot express.
pub fn jflap(model: &Model, alphabet: &Alphabet) -> Result<String, &'static str> {
    if !alphabet.separator().is_empty() {
        return Err("symbols longer than one character");
    }
    let (kind, lines) = match model {
        Model::Automaton(automaton) => {
            let mut automaton = automaton.clone();
            if automaton.states.starts.len() > 1 {
                let from = automaton.states.fresh("start");
                let starts = std::mem::replace(&mut automaton.states.starts, vec![from]);
                automaton.edges.extend(starts.into_iter().map(|to| crate::model::Edge { from, read: Vec::new(), to }));
            }
            (
                "fa",
                drawing(
                    &automaton.states,
                    automaton
                        .edges
                        .iter()
                        .map(|edge| (edge.from, edge.to, element("read", "", &alphabet.spell(&edge.read)))),
                ),
            )
        }
        Model::Regex(_) if ["(", ")", "*", "+", "!"].iter().any(|sign| alphabet.find(sign).is_some()) => {
            return Err("its own operators as letters of an expression");
        }
        Model::Regex(expression) => (
            "re",
            vec![element("expression", "", &regex(expression, alphabet, "+").replace('ε', "!").replace('∅', "ø"))],
        ),
        Model::Cfg(_) | Model::Grammar(_) => {
            ("grammar", grammar(&model.productions().ok_or("this grammar")?, alphabet)?)
        }
        Model::Pda(pda) => ("pda", pushdown(pda, alphabet)?),
        Model::Machine(machine) => ("turing", turing(machine)?),
        Model::Set(_) => return Err("set notation"),
    };
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n\t<type>{kind}</type>\n\t{}\n</structure>\n",
        lines.join("\n\t")
    ))
}

/// States stand on a circle, where no arrow runs through a third state.
fn drawing(states: &States, moves: impl Iterator<Item = (State, State, String)>) -> Vec<String> {
    let radius = 40.0 + 25.0 * states.count() as f64;
    let state = |state: State| {
        let angle = std::f64::consts::TAU * state.index() as f64 / states.count() as f64;
        let (x, y) = (80.0 + radius * (1.0 - angle.cos()), 80.0 + radius * (1.0 - angle.sin()));
        let (initial, end) = (
            if states.starts.contains(&state) { "<initial/>" } else { "" },
            if states.accepts(state) { "<final/>" } else { "" },
        );
        format!(
            "\t<state id=\"{}\" name=\"{}\"><x>{x:.0}</x><y>{y:.0}</y>{initial}{end}</state>",
            state.index(),
            escaped(states.name(state))
        )
    };
    let transition = |(from, to, label): (State, State, String)| {
        format!("\t<transition><from>{}</from><to>{}</to>{label}</transition>", from.index(), to.index())
    };
    ["<automaton>".to_owned()]
        .into_iter()
        .chain(states.all().map(state))
        .chain(moves.map(transition))
        .chain(["</automaton>".to_owned()])
        .collect()
}

/// One character for each name: the name itself if it `fits` and is free, or else one of `spare`.
fn characters(
    names: &[String],
    mut taken: Vec<char>,
    fits: fn(char) -> bool,
    spare: &str,
) -> Result<Vec<char>, &'static str> {
    let keep = |name: &String| {
        name.parse().ok().filter(|&own| fits(own) && !taken.contains(&own)).inspect(|&own| taken.push(own))
    };
    let kept: Vec<Option<char>> = names.iter().map(keep).collect();
    let mut spare = spare.chars().filter(|character| !taken.contains(character));
    kept.into_iter().map(|own| own.or_else(|| spare.next()).ok_or("so many names, each as one character")).collect()
}

const CAPITALS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const SPARE: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYabcdefghijklmnopqrstuvwxy123456789";

fn grammar(grammar: &Grammar, alphabet: &Alphabet) -> Result<Vec<String>, &'static str> {
    if alphabet.declared().iter().any(|name| name.starts_with(char::is_uppercase)) {
        return Err("capital letters as terminals");
    }
    let names = characters(&grammar.names, Vec::new(), |own| own.is_ascii_uppercase(), CAPITALS)?;
    let side = |name, form: &[Item]| {
        let spell = |item: &Item| {
            item.variable().map_or_else(
                || alphabet.spell(item.terminal().as_slice()),
                |variable| names[variable.index()].to_string(),
            )
        };
        element(name, "", &form.iter().map(spell).collect::<String>())
    };
    let start = [Item::Variable(grammar.start)];
    let mut rules: Vec<(&[Item], &[Item])> =
        grammar.productions.iter().map(|rule| (&rule.left[..], &rule.right[..])).collect();
    rules.sort_by_key(|(left, _)| *left != start);
    if rules.first().is_none_or(|(left, _)| *left != start) {
        rules.insert(0, (&start, &start));
    }
    Ok(rules
        .into_iter()
        .map(|(left, right)| format!("<production>{}{}</production>", side("left", left), side("right", right)))
        .collect())
}

/// JFLAP starts with Z on the stack and offers acceptance by final state first, so other automata are converted.
fn pushdown(pda: &Pda, alphabet: &Alphabet) -> Result<Vec<String>, &'static str> {
    let fits = pda.accept == Acceptance::FinalState
        && pda.bottom.is_some()
        && pda.states.starts.len() == 1
        && pda.states.finals().next().is_some();
    let pda = if fits { pda.clone() } else { pda.accepting_by(Acceptance::FinalState) };
    let mut names = characters(&pda.stack_names, vec!['Z'], |own| own.is_ascii_graphic() && own != '_', SPARE)?;
    pda.bottom.into_iter().for_each(|bottom| names[bottom.index()] = 'Z');
    let stack = |name, symbols: &[crate::model::StackSymbol]| {
        element(name, "", &symbols.iter().map(|symbol| names[symbol.index()]).collect::<String>())
    };
    let label = |step: &crate::model::pda::Move| {
        element("read", "", &alphabet.spell(&step.read)) + &stack("pop", &step.pop) + &stack("push", &step.push)
    };
    Ok(drawing(&pda.states, pda.moves.iter().map(|step| (step.from, step.to, label(step)))))
}

fn turing(machine: &Machine) -> Result<Vec<String>, &'static str> {
    if machine.tape != Tape::TwoWay || machine.markers.is_some() || machine.accept != Halt::FinalState {
        return Err("a tape with an end, or acceptance by halting");
    }
    let names = characters(&machine.cells, Vec::new(), |own| !"~!}".contains(own), SPARE)?;
    let cell =
        |cell: crate::model::Cell| if cell == Machine::BLANK { String::new() } else { names[cell.index()].to_string() };
    let action = |(tape, action): (usize, &crate::model::machine::Action)| {
        let on = if machine.tapes > 1 { format!(" tape=\"{}\"", tape + 1) } else { String::new() };
        element("read", &on, &cell(action.read))
            + &element("write", &on, &cell(action.write))
            + &element("move", &on, direction(action.direction))
    };
    let moves = machine.moves.iter().filter(|step| !machine.rejecting.contains(&step.from));
    let drawing = drawing(
        &machine.states,
        moves.map(|step| (step.from, step.to, step.actions.iter().enumerate().map(action).collect())),
    );
    Ok((machine.tapes > 1)
        .then(|| element("tapes", "", &machine.tapes.to_string()))
        .into_iter()
        .chain(drawing)
        .collect())
}
