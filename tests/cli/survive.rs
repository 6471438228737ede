//! An answer past the limits costs only that answer.

use crate::support::*;

/// Hands in `content` for q1, beside a right answer to q2 and a classmate who has both right.
#[track_caller]
fn ordeal(kind: &str, name: &str, content: impl AsRef<[u8]>) -> Answer {
    let right = match kind {
        "regex" => "(a+b)*b",
        "cfg" => "S -> aS | bS | b",
        _ => "start: p\nfinal: q\np -> p: a, b\np -> q: b",
    };
    let answers = [("ada/q1.txt", right), ("ada/q2.txt", "S -> aSb | ε"), ("bo/q2.txt", "S -> aSb | ε")];
    let scratch = Scratch::course(&[&ENDS_IN_B.replace("'regex'", &format!("'{kind}'")), ANBN], &answers);
    scratch.write(&format!("submissions/bo/{name}"), content);
    let results = scratch.grade("");
    assert_eq!(results.student("ada").score, 20.0);
    results.answer("bo", "q2").is("correct");
    for (name, report) in scratch.files("reports") {
        assert!(report.len() < 200_000, "{name} has {} bytes", report.len());
    }
    results.answer("bo", "q1").clone()
}

#[test]
fn a_file_over_the_size_limit_is_refused() {
    ordeal("regex", "q1.txt", vec![b'a'; 60 << 20]).is("invalid").says("large");
}

#[test]
fn a_hundred_thousand_nested_brackets_are_refused() {
    ordeal("regex", "q1.txt", "(".repeat(100_000) + "a" + &")".repeat(100_000)).is("invalid").says("200");
}

#[test]
fn a_billion_repetitions_are_refused() {
    ordeal("regex", "q1.txt", "((a{999}){999}){999}").is("invalid").at(1);
}

/// Its language is that of the words with an a forty places from the end.
fn exponential() -> String {
    let chain: String = (1..40).map(|state| format!("s{state} -> s{}: a, b\n", state + 1)).collect();
    format!("s0 -> s0: a, b\ns0 -> s1: a\n{chain}")
}

#[test]
fn a_wrong_automaton_with_a_trillion_subsets_still_gets_its_counterexample() {
    let answer = ordeal("nfa", "q1.txt", format!("start: s0\nfinal: s40\n{}", exponential()));
    assert_eq!(answer.is("incorrect").missing[0], "b");
}

#[test]
fn a_right_automaton_with_a_trillion_subsets_is_not_called_wrong() {
    let answer = ordeal("nfa", "q1.txt", format!("start: s0\nfinal: f\ns0 -> f: b\ns40 -> f: b\n{}", exponential()));
    assert!(["correct", "review"].contains(&answer.verdict.as_str()), "{answer:#?}");
}

#[test]
fn a_chain_of_thirty_thousand_unit_rules_is_graded() {
    let chain: String = (0..30_000).map(|index| format!("<v{index}> -> <v{}>\n", index + 1)).collect();
    ordeal("cfg", "q1.txt", chain + "<v30000> -> a<v0> | b<v0> | b\n").is("correct");
}

#[test]
fn xml_entities_are_not_expanded() {
    let entity = |level: usize| format!("<!ENTITY e{level} \"{}\">", format!("&e{};", level - 1).repeat(10));
    let entities: String = (1..10).map(entity).collect();
    let file = format!(
        "<?xml version=\"1.0\"?><!DOCTYPE structure [<!ENTITY e0 \"a\">{entities}]>\
         <structure><type>re</type><expression>&e9;</expression></structure>"
    );
    ordeal("regex", "q1.jff", file).is("invalid");
}

#[test]
fn a_zip_that_expands_without_end_goes_to_review() {
    let mut bomb = zip([("filler.txt", vec![b'a'; 1 << 20])]);
    for _ in 0..7 {
        bomb = zip((0..8).map(|copy| (format!("part-{}.zip", char::from(b'k' + copy)), &bomb)));
    }
    ordeal("regex", "work.zip", bomb).is("review").says("could not be opened");
}

#[test]
fn a_damaged_zip_goes_to_review() {
    ordeal("regex", "work.zip", &zip([("q1.txt", "b")])[..30]).is("review").says("work.zip");
}

/// Found by fuzzing: the reference was split into empty symbols without end.
#[test]
fn an_empty_symbol_in_the_alphabet_is_a_fault_and_no_hang() {
    let scratch = Scratch::course(&[&format!("alphabet = ['a', '']\n{ANBN}")], &[]);
    assert_has(&scratch.run("grade", 2).err, &["the empty word is not a symbol"]);
}
