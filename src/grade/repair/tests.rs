//! The packed runs against the plain tests, and every claim at a place against the definitions.

use super::edit::Variant;
use super::place::{Claim, MOST_PLACES, Place};
use super::samples::{Batch, Sample};
use super::site::Site;
use super::{Case, Diagnosis, diagnose, furthest, packed};
use crate::decide::{Description, Finding, Limits, Membership, Random, compare};
use crate::exercise::{Exercise, Feedback};
use crate::grade::goal::{Goal, Target};
use crate::grade::types::trial::Trial;
use crate::model::{Automaton, Budget, Edge, Model, State, Symbol, Word};
use crate::notation::{Kind, Reading, write};
use crate::testing::{all_words, alphabet, any_automaton, any_cfg, any_pda, any_regex, listed, read, seeded};
use proptest::prelude::*;
use std::sync::{Arc, LazyLock};

static EXERCISE: LazyLock<Arc<Exercise>> = LazyLock::new(|| {
    Trial::new("type = 'nfa'\nalphabet = ['a', 'b']\nlimits.work = 50000\nreference.regex = 'a'").0.exercise.clone()
});

fn subject(model: Model) -> Description {
    Description::new(model, 2, Limits { length: 12, ..EXERCISE.limits })
}

fn as_read(kind: Kind, model: &Model) -> Option<(Reading, String)> {
    let text = write::text(model, &alphabet("ab"))?;
    let reading = crate::notation::read(&text, Some(kind), &alphabet("ab"), &Default::default()).ok()?;
    Some((reading, text))
}

/// The diagnosis of a wrong answer, and the place that would serve if it had none.
fn diagnosed(kind: Kind, reference: &Model, reading: &Reading, text: &str) -> Option<(Diagnosis, Option<Place>)> {
    let reference = Arc::new(subject(reference.clone()));
    let answer = subject(reading.model.clone());
    let Finding::Different(difference) = compare(&reference, &answer) else { return None };
    let goal = Goal {
        exercise: EXERCISE.clone(),
        kind,
        target: Target::Reference(reference.clone()),
        accept: Vec::new(),
        reject: Vec::new(),
        requirements: Vec::new(),
        max_states: None,
    };
    let case = Case::new(&goal, &reference, &answer, reading, &difference);
    Some((diagnose(&case, text, Feedback::Hints), furthest::place(&case)))
}

fn has(model: &Model, word: &[Symbol]) -> bool {
    subject(model.clone()).test(word) == Membership::Yes
}

/// The answer without the move, rule or final state.
fn without(model: &Model, site: &Site) -> Option<Model> {
    let mut model = model.clone();
    match (&mut model, site) {
        (Model::Automaton(automaton), Site::Part(index)) => _ = automaton.edges.remove(*index),
        (Model::Pda(pda), Site::Part(index)) => _ = pda.moves.remove(*index),
        (Model::Cfg(cfg), Site::Part(index)) => _ = cfg.rules.remove(*index),
        (Model::Automaton(automaton), Site::Final(state)) => automaton.states.accepting[state.index()] = false,
        (Model::Pda(pda), Site::Final(state)) => pda.states.accepting[state.index()] = false,
        _ => return None,
    }
    Some(model)
}

/// Whether some run on the word ends in the state.
fn leads_to(automaton: &Automaton, word: &[Symbol], state: State) -> bool {
    let mut marked = automaton.clone();
    marked.states.accepting = automaton.states.all().map(|other| other == state).collect();
    has(&Model::Automaton(marked), word)
}

fn assert_true(place: &Place, reference: &Model, answer: &Model) {
    let Sample { word, is_member } = &place.sample;
    assert_eq!(has(reference, word), *is_member, "{place:?}");
    if let Claim::Needed(rest_mended) = &place.claim {
        assert_ne!(has(rest_mended, word), *is_member, "{place:?}");
        return;
    }
    assert_ne!(has(answer, word), *is_member, "{place:?}");
    let holds = match (&place.claim, &place.site, answer) {
        (Claim::Mended(mended), site, _) => {
            assert_eq!(has(mended, word), *is_member, "{place:?}");
            match (site, answer) {
                (Site::Final(state), Model::Automaton(automaton)) => leads_to(automaton, word, *state),
                _ => *is_member || without(answer, site).is_none_or(|rest| !has(&rest, word)),
            }
        }
        (Claim::Passed(_), Site::Final(state), Model::Automaton(automaton)) => leads_to(automaton, word, *state),
        (Claim::Passed(read), Site::MovesOf(state), Model::Automaton(automaton)) => {
            let is_the_move = |edge: &Edge| edge.from == *state && edge.read == [word[*read]];
            leads_to(automaton, &word[..*read], *state) && !automaton.edges.iter().any(is_the_move)
        }
        (Claim::Passed(read), Site::Part(index), Model::Automaton(automaton)) => {
            let edge = &automaton.edges[*index];
            leads_to(automaton, &word[..*read], edge.from) && edge.read == [word[*read]]
        }
        (Claim::Furthest(read), Site::Part(index), Model::Automaton(automaton)) => {
            let reads = |length: usize| automaton.states.all().any(|state| leads_to(automaton, &word[..length], state));
            leads_to(automaton, &word[..*read], automaton.edges[*index].to) && !(read + 1..=word.len()).any(reads)
        }
        (Claim::Furthest(read), _, _) => *read <= word.len(),
        (Claim::Passed(_) | Claim::Needed(_), _, _) => false,
    };
    assert!(holds, "{place:?} in {answer:?}");
}

fn assert_all_true(kind: Kind, reference: &Model, answer: &Model) {
    let Some((reading, text)) = as_read(kind, answer) else { return };
    let Some((diagnosis, fallback)) = diagnosed(kind, reference, &reading, &text) else { return };
    assert!(diagnosis.places.len() <= MOST_PLACES);
    for (index, place) in diagnosis.places.iter().enumerate() {
        assert!(diagnosis.places[..index].iter().all(|other| other.site != place.site));
    }
    for place in diagnosis.places.iter().chain(&fallback) {
        assert_true(place, reference, &reading.model);
        let note = place.note(&reading);
        assert!(note.hint.is_some() && note.span.is_some(), "{place:?} in {text}");
    }
    if diagnosis.changes_shown == Some(1) {
        let Claim::Mended(mended) = &diagnosis.places[0].claim else { panic!("one change must mend its word") };
        assert!(all_words(2, 5).all(|word| has(mended, &word) == has(reference, &word)), "{text}");
    }
}

fn random_dfa(count: usize, random: &mut Random) -> Automaton {
    let mut automaton = Automaton::default();
    for index in 0..count {
        let from = automaton.states.add(format!("q{index}"), index % 2 == 1);
        // One symbol leads on, so that every state is reached.
        let onward = random.below(2);
        for symbol in 0..2 {
            let to = if symbol == onward { (index + 1) % count } else { random.below(count) };
            automaton.edges.push(Edge { from, read: vec![Symbol::new(symbol)], to: State::new(to) });
        }
    }
    automaton.states.starts.push(State::new(0));
    automaton
}

fn accepted(run: impl FnOnce(&Batch) -> u128) -> Vec<Word> {
    let batch = Batch::of(all_words(2, 4).skip(2).map(|word| Sample { word, is_member: false }));
    let mut words: Vec<Word> = batch.ending_at(run(&batch)).map(|sample| sample.word.clone()).collect();
    words.sort();
    words
}

/// The same words as `accepted` tries, by the definitions.
fn expected(model: &Model) -> Vec<Word> {
    let skipped: Vec<Word> = all_words(2, 4).take(2).collect();
    listed(model, 4).into_iter().filter(|word| !skipped.contains(word)).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn packed_automata_agree_with_the_definition(automaton in any_automaton()) {
        let variant = Variant::new(&automaton.edges, &[]).unwrap();
        let run = |batch: &Batch| packed::automaton(&automaton.states, &variant, batch, &mut Budget::unlimited()).unwrap();
        prop_assert_eq!(accepted(run), expected(&Model::Automaton(automaton.clone())));
    }

    #[test]
    fn packed_grammars_agree_with_the_definition(cfg in any_cfg()) {
        let rules: Vec<_> = cfg.rules.iter().collect();
        let run = |batch: &Batch| packed::grammar(&cfg, &rules, batch, &mut Budget::unlimited()).unwrap();
        prop_assert_eq!(accepted(run), expected(&Model::Cfg(cfg.clone())));
    }

    #[test]
    fn packed_expressions_agree_with_the_definition(expression in any_regex()) {
        let reading = read(Kind::Regex, "ab", &write::regex_as_typed(&expression, &alphabet("ab")));
        let tokens: Vec<_> = reading.layout.tokens.iter().map(|(token, _)| token).collect();
        let run = |batch: &Batch| packed::expression(&tokens, batch, &mut Budget::unlimited(), |_, _| {}).unwrap().unwrap();
        prop_assert_eq!(accepted(run), expected(&reading.model));
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn what_is_said_of_an_automaton_is_true(reference in any_regex(), answer in any_automaton(), seed in any::<u64>()) {
        let reference = Model::Regex(reference);
        assert_all_true(Kind::Nfa, &reference, &Model::Automaton(answer));
        let mut random = Random::new(seed);
        let mut partial = random_dfa(4, &mut random);
        partial.edges.remove(random.below(8));
        assert_all_true(Kind::Dfa, &Model::Automaton(random_dfa(5, &mut random)), &Model::Automaton(partial));
    }

    #[test]
    fn what_is_said_of_an_expression_is_true(reference in any_regex(), answer in any_regex()) {
        assert_all_true(Kind::Regex, &Model::Regex(reference), &Model::Regex(answer));
    }

    #[test]
    fn what_is_said_of_a_grammar_or_pushdown_automaton_is_true(reference in any_regex(), cfg in any_cfg(), pda in any_pda()) {
        let reference = Model::Regex(reference);
        assert_all_true(Kind::Cfg, &reference, &Model::Cfg(cfg));
        assert_all_true(Kind::Pda, &reference, &Model::Pda(pda));
    }
}

#[test]
fn of_three_moves_sent_astray_one_is_nearly_always_named() {
    let mut random = Random::new(2026);
    let mut hits = 0;
    let mut wrong = 0;
    for count in [5, 8, 12].repeat(8) {
        let reference = random_dfa(count, &mut random);
        let mut answer = reference.clone();
        let mut moves: Vec<usize> = (0..answer.edges.len()).collect();
        random.shuffle(&mut moves);
        let mut astray = Vec::new();
        for &index in &moves[..3] {
            let edge = &mut answer.edges[index];
            edge.to = State::new((edge.to.index() + 1 + random.below(count - 1)) % count);
            let written = write::automaton_move(&answer.edges[index], &answer.states, &alphabet("ab"));
            astray.push(format!("look at the move {written}"));
        }
        let (reading, text) = as_read(Kind::Dfa, &Model::Automaton(answer)).unwrap();
        let Some((diagnosis, _)) = diagnosed(Kind::Dfa, &Model::Automaton(reference), &reading, &text) else {
            continue;
        };
        wrong += 1;
        hits += usize::from(diagnosis.notes(&reading).iter().any(|note| astray.contains(&note.message)));
        assert!(diagnosis.fewest_changes.is_some_and(|changes| changes <= 3), "{text}");
    }
    assert!(wrong >= 20 && hits * 10 >= wrong * 9, "{hits} of {wrong}");
}
