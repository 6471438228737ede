//! The rules of partial credit, as inequalities.

use crate::support::*;

#[test]
fn the_empty_language_and_the_language_of_all_words_earn_nothing() {
    for (spec, answers) in [(ENDS_IN_B, ["∅", "(a+b)*"]), (ANBN, ["S -> aS", "S -> aS | bS | ε"])] {
        for answer in graded(spec, answers) {
            assert_eq!(answer.is("incorrect").score, 0.0);
        }
    }
}

#[test]
fn missing_only_the_empty_word_earns_more_than_missing_half() {
    let [one, half] = graded(ANBN, ["S -> aSb | ab", "S -> aaSbb | ε"]);
    assert!(one.is("incorrect").score > half.score && half.score > 0.0, "{one:#?} {half:#?}");
    assert_has(&one.scoring.unwrap(), &["Partial credit"]);
}

#[test]
fn one_wrong_word_however_long_costs_full_marks() {
    let [answer] = graded(&format!("scoring.max_partial = 0.99\n{ENDS_IN_B}"), ["(a+b)*b + a{60}"]);
    assert_eq!(answer.is("incorrect").extra, ["a".repeat(60)]);
    assert!((9.0..10.0).contains(&answer.score), "{answer:#?}");
}

#[test]
fn long_words_do_not_drown_short_ones() {
    let [right_when_short, right_when_long] = graded(ENDS_IN_B, ["(a+b){0,9}b", "(a+b){10}(a+b)*b"]);
    let [one_missing] = graded(ENDS_IN_B, ["(a+b)(a+b)*b"]);
    assert!(right_when_short.score > 2.0, "{right_when_short:#?}");
    assert!(right_when_long.score < one_missing.score - 1.0, "{right_when_long:#?}");
}

#[test]
fn the_spec_caps_what_a_wrong_answer_earns() {
    let [answer] = graded(&format!("scoring.max_partial = 0.3\n{ANBN}"), ["S -> aSb | ab"]);
    assert!(answer.score > 0.0 && answer.score <= 3.0, "{answer:#?}");
}

#[test]
fn one_line_makes_it_all_or_nothing() {
    let spec = format!("scoring.partial = false\nrequire = ['no-unit-rules']\n{ANBN}");
    let answers = graded(&spec, ["S -> aSb | ε", "S -> aSb | ab", "S -> T\nT -> aTb | ε"]);
    assert_eq!(answers.map(|answer| answer.score), [10.0, 0.0, 0.0]);
}

#[test]
fn a_broken_requirement_has_its_own_weight_and_the_language_still_counts() {
    let spec = format!("scoring.requirement_weight = 0.25\nrequire = ['no-unit-rules']\n{ANBN}");
    let [form, language, both] = graded(&spec, ["S -> T\nT -> aTb | ε", "S -> aSb | ab", "S -> T\nT -> aTb | ab"]);
    assert_eq!(form.is("incorrect").score, 7.5);
    assert_eq!(both.says("no-unit-rules").missing, [""]);
    assert!(both.score > 0.0 && both.score < form.score.min(language.score), "{both:#?}");
}

#[test]
fn answers_with_one_language_get_one_mark() {
    let [one, other] = graded(ENDS_IN_B, ["a*b", "b + aa*b"]);
    assert!(one.group.is_some() && one.score > 0.0);
    assert_eq!((one.score, one.group), (other.score, other.group));
}

const TUTOR: &str = "scoring.method = 'tutor'\n";

#[test]
fn a_tutor_pays_for_an_answer_that_is_one_symbol_from_right() {
    let spec = "type = 'pda'\nreference.cfg = 'S -> aSb | ab'";
    let slip = "start: p\nstack: Z\nfinal: f\nδ(p, a, Z) = (p, AZ)\nδ(p, a, A) = (p, AA)\nδ(p, b, A) = (q, ε)\n\
                δ(q, a, A) = (q, ε)\nδ(q, ε, Z) = (f, Z)";
    let [by_words] = graded(spec, [slip]);
    let [by_tutor] = graded(&format!("{TUTOR}{spec}"), [slip]);
    assert!(by_words.score < 1.0 && (5.0..8.0).contains(&by_tutor.score), "{by_words:#?} {by_tutor:#?}");
    assert_has(&by_tutor.scoring.unwrap(), &["one change from right"]);
}

#[test]
fn a_tutor_pays_less_for_more_edits_and_never_less_than_the_words_do() {
    let spec = "type = 'regex'\nreference.regex = 'abba(a+b)*baab'";
    let answers = ["abbb(a+b)*baab", "abbb(a+b)*baaa", "abba(a+b)*baab + a"];
    let [one, two, lone_word] = graded(&format!("{TUTOR}{spec}"), answers).map(|answer| answer.score);
    assert!(one > two && two > 0.0, "{one} {two}");
    assert!(lone_word >= graded(spec, answers)[2].score);
}

#[test]
fn a_tutor_gives_nothing_for_trivial_answers_however_near_or_padded() {
    let expressions = ["∅", "(a+b)*", "ε", "b", "a*", "b+b+b+b+b+b+b+b", "(a+b)(a+b)*"];
    assert_eq!(graded(&format!("{TUTOR}{ENDS_IN_B}"), expressions).map(|answer| answer.score), [0.0; 7]);
    let grammars = ["S -> aSb", "S -> ε", "S -> ab | ε", "S -> aS | ε"];
    assert_eq!(graded(&format!("{TUTOR}{ANBN}"), grammars).map(|answer| answer.score), [0.0; 4]);
    let [near] = graded(&format!("{TUTOR}type = 'regex'\nreference.regex = 'aa*'"), ["a*"]);
    assert!(near.score > 5.0, "{near:#?}");
}

#[test]
fn a_tutor_charges_little_for_a_misnamed_variable_unless_no_word_is_left() {
    let answers = ["S -> aXb | ε", "S -> aXbb | ε", "S -> aXb"];
    let [misnamed, also_wrong, empty] = graded(&format!("{TUTOR}{ANBN}"), answers);
    assert_eq!([misnamed.score, also_wrong.score, empty.score], [7.6, 0.0, 0.0]);
    assert_has(&misnamed.scoring.unwrap(), &["only misnames a variable"]);
}

#[test]
fn a_tutor_charges_little_for_a_stray_word_among_many_right_ones() {
    let [among_many] = graded(&format!("{TUTOR}type = 'regex'\nreference.regex = '(aaa)*'"), ["aaa(aaa)*"]);
    let [among_few] = graded(&format!("{TUTOR}type = 'regex'\nreference.regex = 'aaa + aaaa'"), ["aaa"]);
    assert_eq!(among_many.score, 7.6);
    assert!(among_few.score < 5.0, "{among_few:#?}");
}

#[test]
fn a_tutor_charges_one_change_for_a_final_state_that_also_decides_the_empty_word() {
    let moves = "p, a -> q\np, b -> r\nq, a -> p\nq, b -> p\nr, a -> r\nr, b -> r";
    let cases = [
        ("type = 'dfa'\nreference.regex = 'a((a+b)a)*(a+b+ε)'", format!("start: p\nfinal: q\n{moves}")),
        ("type = 'nfa'\nreference.regex = 'ε + a((a+b)a)*'", format!("start: p\nfinal: p, q\n{moves}")),
    ];
    for (spec, text) in cases {
        let [answer] = graded(&format!("{TUTOR}{spec}"), [&text]);
        assert!((4.5..7.0).contains(&answer.score), "{answer:#?}");
        assert_has(&answer.scoring.unwrap(), &["one change from right but for the empty word"]);
        let [by_words] = graded(spec, [&text]);
        assert!(by_words.score < answer.score);
        assert_lacks(&by_words.scoring.unwrap(), &["change"]);
    }
}
#[test]
fn a_tutor_counts_a_foreign_symbol_as_one_mistake() {
    let answers = ["c*(ac*+bc*)*c*bc*", "(a+b+c)*"];
    let [right_otherwise, everything] = graded(&format!("{TUTOR}{ENDS_IN_B}"), answers);
    assert_eq!([right_otherwise.score, everything.score], [7.04, 0.0]);
}

#[test]
fn a_tutors_mark_is_the_same_at_every_level() {
    let scratch = Scratch::course(&[&format!("{TUTOR}{ANBN}")], &[("ada/q1.txt", "S -> aSbb | ε\n")]);
    assert_eq!(scratch.grade("--feedback verdict").marks(), scratch.grade("--feedback fix").marks());
    scratch.grade("--feedback verdict");
    assert_lacks(&scratch.read("reports/feedback/ada.txt"), &["change", "look at", "`ab"]);
}

#[test]
fn marks_come_in_the_steps_that_the_spec_asks_for() {
    let answers = ["(a+b)*b", "(a+b)*b + ε", "a*b", "(a+b)*ab"];
    let exact = graded(ENDS_IN_B, answers).map(|answer| answer.score);
    let stepped = graded(&format!("scoring.round = 0.5\n{ENDS_IN_B}"), answers).map(|answer| answer.score);
    assert_eq!(stepped, exact.map(|score| (score * 2.0).round() / 2.0));
    assert_ne!(stepped, exact);
    for step in ["0", "0.125"] {
        let scratch = Scratch::course(&[&format!("scoring.round = {step}\n{ENDS_IN_B}")], &[]);
        assert_has(&scratch.run("grade", 2).err, &["`scoring.round` must"]);
    }
}
