//! Kinds of reference and of answer, up to Turing machines.

use crate::support::*;

#[test]
fn the_two_usual_bracket_grammars_are_proved_equal() {
    let [answer] = graded("type = 'cfg'\nreference.cfg = 'S -> aSbS | ε'", ["S -> SS | aSb | ε"]);
    assert!(answer.is("correct").says("proved for every word").proved);
}

#[test]
fn a_grammar_that_first_goes_wrong_on_a_long_word_is_caught() {
    let word = "a".repeat(17) + &"b".repeat(16);
    let [answer] = graded(ANBN, [&format!("S -> T | {word}\nT -> aTb | ε")]);
    assert_eq!(answer.is("incorrect").extra, [word]);
}

#[test]
fn test_words_alone_grade_an_answer_but_prove_nothing() {
    let [right, wrong] = graded("type = 'regex'\naccept = ['b', 'ab']\nreject = ['', 'ba']", ["a*b", "b*"]);
    assert_eq!((right.is("correct").proved, right.checked_to), (false, None));
    assert_eq!([&wrong.is("incorrect").missing, &wrong.extra], [&["ab"], &[""]]);
}

#[test]
fn symbols_may_be_words_and_are_then_joined_by_spaces() {
    let spec = "type = 'cfg'\nalphabet = ['if', 'x']\nreference.cfg = 'S -> if S | x'";
    let [answer] = graded(spec, ["S -> if if S | x"]);
    assert_eq!(answer.is("incorrect").missing[..2], ["if x", "if if if x"]);
}

#[test]
fn a_reference_may_be_a_jflap_file_beside_the_spec() {
    let answers = [("ada/q1.txt", "(b + ab*a)*"), ("bo/q1.txt", "(aa + b)*")];
    let scratch = Scratch::course(&["type = 'regex'\nreference.file = 'solutions/even.jff'"], &answers);
    scratch.write("even.dfa", EVEN_A_DFA);
    scratch.write("exercises/solutions/even.jff", scratch.run("convert even.dfa --to jflap", 0).out);
    let results = scratch.grade("");
    results.answer("ada", "q1").is("correct");
    assert_eq!(results.answer("bo", "q1").is("incorrect").missing[0], "aba");
}

#[test]
fn a_set_serves_as_the_reference() {
    for (set, right, wrong, first_missing) in [
        ("{ a^n b^(2n) | n >= 0 }", "S -> aSbb | ε", "S -> aSbb | abb", ""),
        ("{ a^i b^j | i != j }", "S -> aSb | A | B\nA -> aA | a\nB -> bB | b", "S -> aSb | aS | a", "b"),
        ("{ w w^R | w in {a,b}* }", "S -> aSa | bSb | ε", "S -> aSa | bb | ε", "baab"),
        ("{ w ∈ {a,b}* | #a(w) = #b(w) }", "S -> aSbS | bSaS | ε", "S -> aSb | bSa | ε", "abba"),
    ] {
        let [right, wrong] =
            graded(&format!("type = 'cfg'\nlimits.length = 14\nreference.set = '{set}'"), [right, wrong]);
        right.is("correct");
        assert_eq!(wrong.is("incorrect").missing[0], first_missing, "{set}");
    }
}

#[test]
fn a_plainly_regular_set_is_decided_exactly() {
    let [answer] = graded("type = 'dfa'\nreference.set = '{ w in {a,b}* | #a(w) mod 2 = 0 }'", [EVEN_A_DFA]);
    assert!(answer.is("correct").proved);
}

#[test]
fn a_set_may_build_on_named_languages() {
    let spec = "type = 'cfg'\nreference.set = 'Runs ∩ Even'\nlanguages.Runs.cfg = 'S -> aSb | ε'\nlanguages.Even.regex = '(aa)*b*'";
    let [right, wrong] = graded(spec, ["S -> aaSbb | ε", "S -> aSb | ε"]);
    right.is("correct");
    assert_eq!(wrong.is("incorrect").extra[0], "ab");
}

const THREE_RUNS: &str =
    "type = 'grammar'\nalphabet = ['a', 'b', 'c']\nlimits.length = 9\nreference.set = '{ a^n b^n c^n | n >= 1 }'";

#[test]
fn a_monotone_grammar_is_checked_to_a_length_and_not_called_proved() {
    let [right, wrong] =
        graded(THREE_RUNS, ["S -> aSBc | abc\ncB -> Bc\nbB -> bb", "S -> aSBc | abc\ncB -> Bc\nB -> b"]);
    assert_eq!((right.is("correct").says("not proved").proved, right.checked_to), (false, Some(9)));
    assert_eq!(wrong.is("incorrect").extra[0], "aabcbc");
}

#[test]
fn a_grammar_that_erases_is_searched() {
    let spec = "type = 'grammar'\nlimits.length = 6\nreference.regex = 'ab + aabb'";
    let [right, wrong] = graded(spec, ["S -> aXYb | aaXYbb\nXY -> ε", "S -> aXYb | aaXYbb | XYa\nXY -> ε"]);
    right.is("correct");
    assert_eq!(wrong.is("incorrect").extra, ["a"]);
}

const STARTS_WITH_A: &str = "type = 'tm'\nlimits = { length = 6, steps = 1000 }\nreference.regex = 'a(a+b)*'";
/// On an input that starts with a, it counts in binary for ever, so no configuration comes twice.
const COUNTER: &str = "start: s\nfinal: f\nδ(s, a) = (c, E, L)\nδ(c, 1) = (c, 0, L)\nδ(c, 0) = (r, 1, R)\n\
                       δ(c, _) = (r, 1, R)\nδ(r, 0) = (r, 0, R)\nδ(r, E) = (c, E, L)";

#[test]
fn a_machine_that_provably_loops_on_a_member_is_incorrect() {
    let (standing, running) = ("δ(s, a) = (s, a, S)", "δ(s, a) = (s, a, R)\nδ(s, b) = (s, b, R)\nδ(s, _) = (s, _, R)");
    let [standing, running] = [standing, running].map(|moves| format!("start: s\nfinal: f\n{moves}"));
    for answer in graded(STARTS_WITH_A, [&standing, &running]) {
        assert_eq!(answer.is("incorrect").says("provably never halts").missing[0], "a");
    }
}

#[test]
fn a_machine_that_only_runs_out_of_steps_is_not_said_to_reject() {
    let [answer] = graded(STARTS_WITH_A, [COUNTER]);
    assert!(answer.is("review").says("stopped").missing.is_empty());
}

#[test]
fn a_machine_may_guess_and_may_have_two_tapes() {
    let guessing = "start: s\nfinal: f\nδ(s, a) = {(t, a, R), (f, a, R)}";
    for answer in graded(STARTS_WITH_A, [guessing, "start: s\nfinal: f\nδ(s, a, _) = (f, a, a, R, R)"]) {
        answer.is("correct");
    }
}

const INCREMENT: &str = "start: r\nfinal: f\nδ(r, 0) = (r, 0, R)\nδ(r, 1) = (r, 1, R)\nδ(r, _) = (c, _, L)\n\
                         δ(c, 1) = (c, 0, L)\nδ(c, 0) = (f, 1, S)\nδ(c, _) = (f, 1, S)";

#[test]
fn a_function_is_graded_on_its_output_against_pairs_or_a_machine() {
    let pairs = "function.pairs = [['1', '10'], ['10111', '11000']]".to_owned();
    let machine = format!("function.inputs = '1(0+1)*'\nreference.tm = '''\n{INCREMENT}'''");
    let [no_carry, looping] =
        ["(f, 0, S)", "(c, _, S)"].map(|end| INCREMENT.replace("_) = (f, 1, S)", &format!("_) = {end}")));
    for truth in [pairs, machine] {
        let spec = format!("type = 'tm'\nalphabet = ['0', '1']\n{truth}");
        let [right, no_carry, looping] = graded(&spec, [INCREMENT, &no_carry, &looping]);
        assert!(!right.is("correct").proved);
        no_carry.is("incorrect").says("on 1 the machine writes 00; the output should be 10");
        looping.is("incorrect").says("on 1 the machine provably never halts");
    }
}

#[test]
fn every_accepting_run_must_give_the_output() {
    let spec = "type = 'tm'\nfunction.pairs = [['a', 'aa'], ['aa', 'aaa']]\n";
    let machine = |last: &str| format!("start: s\nfinal: h\nδ(s,a) = (s,a,R)\nδ(s,_) = (h,a,R)\nδ(s,_) = {last}");
    let [agreeing, differing] = graded(spec, [&machine("(h,a,L)"), &machine("(h,_,R)")]);
    agreeing.is("correct");
    differing.is("incorrect").says("can write a");
}

#[test]
fn the_conventions_of_other_textbooks_do_not_fail_a_right_machine() {
    let spec = "type = 'tm'\nrequire = ['linear-bounded']\nreference.regex = 'a*'\nlimits.length = 8\n";
    let machine = |moves: &str| format!("start: s\nfinal: h\n{moves}\nδ(p,a) = (p,a,R)");
    let steps_off = machine("δ(s,a) = (p,a,R)\nδ(s,_) = (h,_,R)\nδ(p,_) = (h,_,R)");
    let marked = machine("δ(s,⊢) = (p,⊢,R)\nδ(p,⊣) = (h,⊣,L)");
    let from_blank = machine("δ(s,B) = (p,B,R)\nδ(p,B) = (h,B,L)");
    let [steps_off, marked, from_blank] = graded(spec, [&steps_off, &marked, &from_blank]);
    steps_off.is("correct");
    marked.is("correct").says("taken for the end markers");
    from_blank.is("review").says("the blank before it");
}
