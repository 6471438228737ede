//! What labels mean, whichever format they came from.

use super::{Draft, DraftMove, Field, build};
use crate::model::{Model, State};
use crate::notation::{Conventions, Diagnostic, Kind, Reader, Reading, Span};
use crate::testing::{accepted, alphabet};

/// Each move is `from inputs => outputs to`, with `;` between its fields. State 0 starts, and state 9 is final.
fn draft(moves: &[&str]) -> Draft {
    let mut draft = Draft::default();
    for number in 0..10 {
        draft.add_state(format!("s{number}"), Span::default(), None);
    }
    draft.states.starts.push(State::new(0));
    draft.states.accepting[9] = true;
    for step in moves {
        let state = |digit: &str| State::new(digit.parse().unwrap());
        let fields = |list: &str| list.split(';').map(|text| Field::new(text.trim(), Span::default())).collect();
        let label = &step[2..step.len() - 2];
        let (inputs, outputs) = match label.split_once("=>") {
            Some((inputs, outputs)) => (fields(inputs), fields(outputs)),
            None => (fields(label), Vec::new()),
        };
        let span = Span::default();
        let to = state(&step[step.len() - 1..]);
        draft.moves.push(DraftMove { from: state(&step[..1]), inputs, outputs, to, span, target: span });
    }
    draft
}

fn built(draft: Draft, kind: Kind) -> Result<Reading, Vec<Diagnostic>> {
    let alphabet = alphabet("abc");
    let conventions = Conventions::default();
    let mut reader = Reader::new(&alphabet, &conventions);
    let model = build(draft, kind, &mut reader);
    reader.finish(model)
}

fn words(model: &Model, longest: usize) -> String {
    accepted(model, "abc", longest)
}

fn language(kind: Kind, moves: &[&str], longest: usize) -> String {
    words(&built(draft(moves), kind).unwrap().model, longest)
}

#[test]
fn a_negated_label_reads_the_other_symbols() {
    for label in ["[^a]", "¬a", "!a", "not a", "Σ \\ {a}", "Σ - a", "Σ∖{a}", "≠ a", "not {a}"] {
        assert_eq!(language(Kind::Nfa, &[&format!("0 {label} 9")], 2), "b c", "{label}");
    }
    for label in ["[^ab]", "[^a,b]", "[^a-b]", "Σ - {a, b}", "¬(a|b)"] {
        assert_eq!(language(Kind::Nfa, &[&format!("0 {label} 9")], 2), "c", "{label}");
    }
    assert_eq!(language(Kind::Nfa, &["0 Σ - {a, b}, ~ 9"], 2), "ε c");
    assert!(built(draft(&["0 not a, b 9"]), Kind::Nfa).is_err());
}

#[test]
fn a_range_reads_each_symbol_in_it() {
    for label in ["a-b", "[a-b]", "a..b", "[ab]", "0-9a-b", "[0-9ab]"] {
        assert_eq!(language(Kind::Nfa, &[&format!("0 {label} 9")], 2), "a b", "{label}");
    }
}

#[test]
fn dots_in_a_list_stand_for_the_symbols_between() {
    assert_eq!(language(Kind::Nfa, &["0 a, …, c 9"], 2), "a b c");
}

#[test]
fn a_move_may_write_or_step_if_all_do() {
    assert_eq!(language(Kind::Tm, &["0 a => b 1", "1 b => R 2", "2 _ => _ 9"], 2), "a");
    assert!(built(draft(&["0 a => b 1", "1 b => b;R 9"]), Kind::Tm).is_err());
}

#[test]
fn other_takes_what_no_other_move_reads() {
    assert_eq!(language(Kind::Nfa, &["0 else 9", "0 a 1", "1 b 2", "1 other 9"], 2), "b c aa ac");
}

#[test]
fn without_a_start_q0_is_taken_and_each_other_is_offered() {
    let mut draft = draft(&["0 a 9", "1 b 9"]);
    draft.states.starts.clear();
    assert_eq!(words(&built(draft.clone(), Kind::Nfa).unwrap().model, 1), "a");
    draft.states.names[1] = "q0".to_owned();
    let reading = built(draft.clone(), Kind::Nfa).unwrap();
    assert_eq!(words(&reading.model, 1), "b");
    assert_eq!(reading.others.len(), 9);
    assert_eq!(words(&reading.others[0].model, 1), "a");
    assert_eq!(reading.layout.items.len(), 2);
    draft.medium.may_lack_start = false;
    assert!(built(draft, Kind::Nfa).is_err());
}

#[test]
fn a_wildcard_pops_each_stack_symbol_and_can_put_it_back() {
    let counting = |moves: &[&str]| language(Kind::Pda, &[&["0 ε;ε => $ 1", "2 ε;$ => ε 9"], moves].concat(), 4);
    assert_eq!(counting(&["1 a;any => A any 1", "1 b;A => ε 2", "2 b;A => ε 2"]), "ab aabb");
    assert_eq!(counting(&["1 a;* => A* 1", "1 b;¬$ => ~ 2", "2 b;other => ε 2", "2 b;$ => $ 3"]), "ab aabb");
    // A star that is pushed is a symbol.
    assert_eq!(counting(&["1 a;ε => * 1", "1 b;* => ε 2", "2 b;* => ε 2"]), "ab aabb");
}

#[test]
fn a_popped_word_is_one_name_unless_its_letters_stand_apart() {
    let stack = |moves: &[&str]| {
        let Model::Pda(pda) = built(draft(moves), Kind::Pda).unwrap().model else { panic!("no pushdown automaton") };
        pda.stack_names[3..].join(" ")
    };
    assert_eq!(stack(&["0 a;bottom => X bottom 0", "0 b;X => ε 9"]), "X bottom");
    assert_eq!(stack(&["0 a;ε => X 0", "0 a;ε => Y 0", "0 b;XYZ => ε 9"]), "X Y Z");
}

#[test]
fn the_place_of_the_direction_is_settled_for_the_whole_machine() {
    // `R` is written as a symbol, which only the second move shows.
    assert_eq!(language(Kind::Tm, &["0 a => L;R 1", "1 _ => R;_ 2", "2 R => R;b 9"], 1), "a");
    let both = built(draft(&["0 a => L;R 1", "1 _ => R;R 2", "2 R => R;R 9"]), Kind::Tm).unwrap();
    assert_eq!(words(&both.model, 1), "");
    assert_eq!(words(&both.others[0].model, 1), "a");
    assert!(built(draft(&["0 a => R;b 1", "1 a => b;R 9"]), Kind::Tm).is_err());
}

#[test]
fn a_move_with_no_symbol_to_write_leaves_the_cell() {
    for output in ["R", "-;R", ";R"] {
        let moves = [&format!("0 a => {output} 1"), "1 _ => _;L 2", "2 a 9"];
        assert_eq!(language(Kind::Tm, &moves, 2), "a", "{output}");
    }
    assert!(built(draft(&["0 a 1", "1 a => R 9"]), Kind::Tm).is_err());
}

#[test]
fn a_scanned_wildcard_yields_to_a_named_symbol() {
    for label in ["*", "any", "other", "¬_", "Σ"] {
        let moves = [&format!("0 {label} => {label};R 0"), "0 _ => L 1", "1 b => R 9"];
        let reading = built(draft(&moves), Kind::Tm).unwrap();
        assert_eq!(words(&reading.model, 2), "b ab bb cb", "{label}");
        assert!(matches!(reading.model, Model::Machine(machine) if machine.conflict().is_none()), "{label}");
    }
}

#[test]
fn only_a_short_list_within_a_move_is_split() {
    let moves_of = |list: &str| {
        let reading = built(draft(&[&format!("0 {list} => R 9")]), Kind::Tm).unwrap();
        reading.layout.items.len()
    };
    let names = |count: usize| Vec::from_iter((0..count).map(|number| format!("X{number}")));
    assert_eq!(moves_of(&names(20).join("/")), 20);
    assert_eq!(moves_of(&format!("{{{}}}", names(20).join(","))), 20);
    assert_eq!(moves_of(&names(100).join("/")), 1);
    assert_eq!(moves_of(&format!("{{{}}}", names(100).join(","))), 1);
}
