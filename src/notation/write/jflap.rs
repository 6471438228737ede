//! Models as JFLAP 7 files. What JFLAP would refuse, or would take for another language, is not written.

use super::text::direction;
use crate::model::machine::{Action, Halt, Tape};
use crate::model::pda::{self, Acceptance};
use crate::model::{
    Alphabet, Automaton, Cell, Edge, Grammar, Item, Machine, Model, Pda, Regex, StackSymbol, State, States,
};
use crate::notation::limit;

/// JFLAP's editor has no more.
const MOST_TAPES: usize = 5;
/// In an expression these are always operators, the empty word or the empty set.
const EXPRESSION_SIGNS: &str = "()*+!λεø";
/// In a Turing machine these are always wildcards, variables or the blank.
const MACHINE_SIGNS: &str = "~!}□";
/// The names that variables can be given.
const CAPITALS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
/// The names that symbols of a stack or a tape can be given. `Z` is the bottom of the stack.
const SPARE: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYabcdefghijklmnopqrstuvwxy123456789";

/// The circle that the states stand on, in pixels. It grows so that neighbours keep room for a label between them.
const LEAST_RADIUS: f64 = 40.0;
const RADIUS_FOR_A_STATE: f64 = 25.0;
/// Room for the loops of the outermost states.
const MARGIN: f64 = 80.0;

fn element(name: &str, attributes: &str, text: &str) -> String {
    format!("<{name}{attributes}>{}</{name}>", escaped(text))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// An error says what JFLAP cannot express.
pub fn jflap(model: &Model, alphabet: &Alphabet) -> Result<String, String> {
    // JFLAP's characters have 16 bits.
    if !alphabet.separator().is_empty() || alphabet.declared().iter().any(|name| name.encode_utf16().count() > 1) {
        return Err("symbols longer than one character".to_owned());
    }
    let (kind, lines) = match model {
        Model::Automaton(automaton) => ("fa", finite(automaton, alphabet)?),
        Model::Regex(regex) => ("re", vec![element("expression", "", &expression(regex, alphabet)?.text())]),
        Model::Cfg(_) | Model::Grammar(_) => {
            ("grammar", grammar(&model.productions().ok_or("this grammar")?, alphabet)?)
        }
        Model::Pda(pda) => ("pda", pushdown(pda, alphabet)?),
        Model::Machine(machine) => ("turing", turing(machine)?),
        Model::Set(_) => return Err("set notation".to_owned()),
    };
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n\t<type>{kind}</type>\n\t{}\n</structure>\n",
        lines.join("\n\t")
    ))
}

/// An expression in JFLAP's syntax. The empty word and the empty set are kept apart until the end, because JFLAP
/// refuses `!` beside another operand.
#[derive(Clone)]
enum Written {
    Nothing,
    Epsilon,
    Letter(String),
    Starred(String),
    Sequence(String),
    Union(String),
}

impl Written {
    fn text(self) -> String {
        match self {
            Written::Nothing => "ø".to_owned(),
            Written::Epsilon => "!".to_owned(),
            Written::Letter(text) | Written::Starred(text) | Written::Sequence(text) | Written::Union(text) => text,
        }
    }

    fn starred(self) -> Written {
        match self {
            Written::Nothing | Written::Epsilon => Written::Epsilon,
            Written::Letter(text) => Written::Starred(text + "*"),
            Written::Starred(_) => self,
            Written::Sequence(text) | Written::Union(text) => Written::Starred(format!("({text})*")),
        }
    }

    fn union(mut parts: Vec<Written>) -> Written {
        parts.retain(|part| !matches!(part, Written::Nothing));
        if parts.len() <= 1 {
            return parts.pop().unwrap_or(Written::Nothing);
        }
        Written::Union(parts.into_iter().map(Written::text).collect::<Vec<_>>().join("+"))
    }

    fn sequence(parts: impl Iterator<Item = Written>) -> Result<Written, String> {
        let mut whole = Written::Epsilon;
        let factor = |part: Written| if let Written::Union(text) = part { format!("({text})") } else { part.text() };
        for part in parts {
            whole = match (whole, part) {
                (Written::Nothing, _) | (_, Written::Nothing) => return Ok(Written::Nothing),
                (Written::Epsilon, only) | (only, Written::Epsilon) => only,
                (left, right) => Written::Sequence(factor(left) + &factor(right)),
            };
            // Each nested `x+` doubles the length, as it becomes `xx*`.
            if matches!(&whole, Written::Sequence(text) if text.len() > limit::FILE_BYTES) {
                return Err("so long an expression".to_owned());
            }
        }
        Ok(whole)
    }
}

fn expression(regex: &Regex, alphabet: &Alphabet) -> Result<Written, String> {
    let all = |parts: &[Regex]| parts.iter().map(|part| expression(part, alphabet)).collect::<Result<Vec<_>, _>>();
    match regex {
        Regex::Letter(symbol) => {
            let name = alphabet.name(*symbol);
            if EXPRESSION_SIGNS.contains(name) || name.trim().is_empty() {
                return Err(format!("`{name}` as a letter of an expression; try `--to nfa,jflap`"));
            }
            Ok(Written::Letter(name.to_owned()))
        }
        Regex::Union(parts) => Ok(Written::union(all(parts)?)),
        Regex::Concat(parts) => Written::sequence(all(parts)?.into_iter()),
        Regex::Repeat { inner, min, max } => {
            let inner = expression(inner, alphabet)?;
            let further = match max {
                None => std::iter::repeat_n(inner.clone().starred(), 1),
                Some(max) => {
                    std::iter::repeat_n(Written::union(vec![inner.clone(), Written::Epsilon]), max.saturating_sub(*min))
                }
            };
            Written::sequence(std::iter::repeat_n(inner, *min).chain(further))
        }
    }
}

/// States stand on a circle, where no arrow runs through a third state.
fn drawing(states: &States, moves: impl Iterator<Item = (State, State, String)>) -> Vec<String> {
    let count = states.count() as f64;
    let radius = LEAST_RADIUS + RADIUS_FOR_A_STATE * count;
    let mut lines = vec!["<automaton>".to_owned()];
    for state in states.all() {
        let id = state.index();
        let name = escaped(states.name(state));
        let angle = std::f64::consts::TAU * id as f64 / count;
        let x = MARGIN + radius * (1.0 - angle.cos());
        let y = MARGIN + radius * (1.0 - angle.sin());
        let initial = if states.starts.contains(&state) { "<initial/>" } else { "" };
        let end = if states.accepts(state) { "<final/>" } else { "" };
        lines.push(format!("\t<state id=\"{id}\" name=\"{name}\"><x>{x:.0}</x><y>{y:.0}</y>{initial}{end}</state>"));
    }
    for (from, to, label) in moves {
        lines.push(format!("\t<transition><from>{}</from><to>{}</to>{label}</transition>", from.index(), to.index()));
    }
    lines.push("</automaton>".to_owned());
    lines
}

/// JFLAP has one start, so several get a new one before them.
fn finite(automaton: &Automaton, alphabet: &Alphabet) -> Result<Vec<String>, &'static str> {
    if automaton.edges.iter().any(|edge| alphabet.spell(&edge.read).contains('[')) {
        return Err("`[` as a letter of a finite automaton, where it starts a range");
    }
    let mut automaton = automaton.clone();
    if automaton.states.starts.len() > 1 {
        let from = automaton.states.fresh("start");
        let starts = std::mem::replace(&mut automaton.states.starts, vec![from]);
        automaton.edges.extend(starts.into_iter().map(|to| Edge { from, read: Vec::new(), to }));
    }
    let label = |edge: &Edge| element("read", "", &alphabet.spell(&edge.read));
    Ok(drawing(&automaton.states, automaton.edges.iter().map(|edge| (edge.from, edge.to, label(edge)))))
}

/// One character for each name: the name itself if it `fits` and is free, or else one of `spare`.
fn characters(
    names: &[String],
    mut taken: Vec<char>,
    fits: fn(char) -> bool,
    spare: &str,
) -> Result<Vec<char>, &'static str> {
    let mut kept = Vec::new();
    for name in names {
        let own = name.parse().ok().filter(|&own| fits(own) && !taken.contains(&own));
        taken.extend(own);
        kept.push(own);
    }
    let mut spare = spare.chars().filter(|character| !taken.contains(character));
    kept.into_iter().map(|own| own.or_else(|| spare.next()).ok_or("so many names, each as one character")).collect()
}

fn grammar(grammar: &Grammar, alphabet: &Alphabet) -> Result<Vec<String>, &'static str> {
    if alphabet.declared().iter().any(|name| name.starts_with(char::is_uppercase)) {
        return Err("capital letters as terminals");
    }
    let names = characters(&grammar.names, Vec::new(), |own| own.is_ascii_uppercase(), CAPITALS)?;
    let side = |name, form: &[Item]| {
        let spell = |item: &Item| match *item {
            Item::Variable(variable) => names[variable.index()].to_string(),
            Item::Terminal(symbol) => alphabet.spell(&[symbol]),
        };
        element(name, "", &form.iter().map(spell).collect::<String>())
    };
    let start = [Item::Variable(grammar.start)];
    let mut rules: Vec<(&[Item], &[Item])> =
        grammar.productions.iter().map(|rule| (&rule.left[..], &rule.right[..])).collect();
    // JFLAP takes the first rule's variable for the start, so that needs a rule, if only an idle one.
    rules.sort_by_key(|(left, _)| *left != start);
    if rules.first().is_none_or(|(left, _)| *left != start) {
        rules.insert(0, (&start, &start));
    }
    let production = |(left, right)| format!("<production>{}{}</production>", side("left", left), side("right", right));
    Ok(rules.into_iter().map(production).collect())
}

/// JFLAP starts with Z on the stack and offers acceptance by final state first, so other automata are converted.
fn pushdown(pda: &Pda, alphabet: &Alphabet) -> Result<Vec<String>, &'static str> {
    let fits = pda.accept == Acceptance::FinalState
        && pda.bottom.is_some()
        && pda.states.starts.len() == 1
        && pda.states.finals().next().is_some();
    let pda = if fits { pda.clone() } else { pda.accepting_by(Acceptance::FinalState) };
    let mut names = characters(&pda.stack_names, vec!['Z'], |own| own.is_ascii_graphic() && own != '_', SPARE)?;
    if let Some(bottom) = pda.bottom {
        names[bottom.index()] = 'Z';
    }
    let stack = |name, symbols: &[StackSymbol]| {
        element(name, "", &symbols.iter().map(|symbol| names[symbol.index()]).collect::<String>())
    };
    let label = |step: &pda::Move| {
        element("read", "", &alphabet.spell(&step.read)) + &stack("pop", &step.pop) + &stack("push", &step.push)
    };
    Ok(drawing(&pda.states, pda.moves.iter().map(|step| (step.from, step.to, label(step)))))
}

fn turing(machine: &Machine) -> Result<Vec<String>, String> {
    if machine.tape != Tape::TwoWay || machine.markers.is_some() || machine.accept != Halt::FinalState {
        return Err("a tape with an end, or acceptance by halting".to_owned());
    }
    if machine.tapes > MOST_TAPES {
        return Err(format!("more than {MOST_TAPES} tapes"));
    }
    let fits = |own: char| !MACHINE_SIGNS.contains(own) && !own.is_whitespace() && own.len_utf16() == 1;
    // The machine's own symbols may be renamed. To rename an input symbol would change the language.
    if let Some(name) = machine.cells[1..=machine.inputs].iter().find(|name| !name.chars().all(fits)) {
        return Err(format!("`{name}` as an input symbol of a Turing machine"));
    }
    let names = characters(&machine.cells, Vec::new(), fits, SPARE)?;
    let cell = |cell: Cell| if cell == Machine::BLANK { String::new() } else { names[cell.index()].to_string() };
    let action = |(tape, action): (usize, &Action)| {
        let on = if machine.tapes > 1 { format!(" tape=\"{}\"", tape + 1) } else { String::new() };
        element("read", &on, &cell(action.read))
            + &element("write", &on, &cell(action.write))
            + &element("move", &on, direction(action.direction))
    };
    let moves = machine.moves.iter().filter(|step| !machine.rejecting.contains(&step.from));
    let moves = moves.map(|step| (step.from, step.to, step.actions.iter().enumerate().map(action).collect()));
    let mut elements = Vec::new();
    if machine.tapes > 1 {
        elements.push(element("tapes", "", &machine.tapes.to_string()));
    }
    elements.extend(drawing(&machine.states, moves));
    Ok(elements)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::Kind;
    use crate::testing::{alphabet, any_regex, listed, read, seeded};
    use proptest::prelude::*;

    fn converted(kind: Kind, symbols: &str, text: &str) -> Result<String, String> {
        jflap(&read(kind, symbols, text).model, &alphabet(symbols))
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_empty_word_never_stands_beside_an_operand(regex in any_regex()) {
            let text = format!("({})", expression(&regex, &alphabet("ab")).unwrap().text());
            for (at, _) in text.match_indices('!') {
                prop_assert!(text[..at].ends_with(['(', '+']) && text[at + 1..].starts_with([')', '+']), "{text}");
            }
        }
    }

    #[test]
    fn a_bar_is_a_letter_without_quotes() {
        let written = converted(Kind::Regex, "x|", "x'|'x?").unwrap();
        assert!(written.contains("<expression>x|(x+!)</expression>"), "{written}");
        let words = |text: &str| listed(&read(Kind::Regex, "x|", text).model, 4);
        assert_eq!(words(&written), words("x'|'x?"));
    }

    #[test]
    fn what_jflap_would_misread_is_refused() {
        let six_tapes = "start: p\nfinal: f\nδ(p, x, _, _, _, _, _) = (f, x, _, _, _, _, _, R, R, R, R, R, R)";
        let cases = [
            (Kind::Regex, "x*", "x'*'", "`*` as a letter"),
            (Kind::Nfa, "x[", "start: p\nfinal: p\np, [ -> p", "`[` as a letter"),
            (Kind::Tm, "x~", "start: p\nfinal: f\nδ(p, ~) = (f, x, R)", "`~` as an input symbol"),
            (Kind::Tm, "x", six_tapes, "more than 5 tapes"),
            (Kind::Regex, "x", &format!("{}x{}", "(".repeat(30), "x)^+".repeat(30)), "so long"),
        ];
        for (kind, symbols, text, reason) in cases {
            let refusal = converted(kind, symbols, text).unwrap_err();
            assert!(refusal.starts_with(reason), "{text}: {refusal}");
        }
    }
}
