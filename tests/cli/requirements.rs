//! Each requirement, met and broken by answers that both have the right language.

use crate::support::*;

/// `name: [type, requirement, reference], good answer, bad answer, line of the fault, words of the message`.
macro_rules! cases {
    ($($name:ident: $exercise:expr, $good:expr, $bad:expr, $line:expr, $words:expr;)*) => {
        $(#[test]
        fn $name() {
            check($exercise, $good, $bad, $line, $words);
        })*
    };
}

fn check([kind, requirement, language]: [&str; 3], good: &str, bad: &str, line: usize, words: &str) {
    let spec =
        format!("type = '{kind}'\nrequire = ['{requirement}']\nreference.regex = '{language}'\nlimits.length = 8");
    let [good, bad] = graded(&spec, [good, bad]);
    good.is("correct");
    bad.is("incorrect").says(&format!("breaks `{requirement}`")).says(words).at(line).says("language is right");
}

const LOOP: &str = "start: p\nfinal: p\np, a -> p\n";
const PDA: &str = "start: p\nstack: Z\nfinal: p\nδ(p, a, Z) = (p, Z)\n";
const MACHINE: &str = "start: p\nfinal: f\nδ(p, a) = (p, a, R)\nδ(p, _) = (f, _, S)\n";

cases! {
    a_deterministic_automaton_has_one_move_a_symbol: ["nfa", "deterministic", "a*"],
        LOOP, &format!("{LOOP}p, a -> q"), 4, "two moves on a";
    a_complete_automaton_lacks_no_move: ["dfa", "complete", "a*"],
        &format!("{LOOP}p, b -> d\nd, a -> d\nd, b -> d"), LOOP, 3, "p has no move on b";
    a_minimal_automaton_has_no_two_states_to_merge: ["dfa", "minimal", "a*"],
        LOOP, "start: p\nfinal: p, q\np, a -> q\nq, a -> p", 4, "p and q accept the same words";
    an_automaton_without_epsilon_reads_on_every_move: ["nfa", "no-epsilon", "a*"],
        LOOP, &format!("{LOOP}p, ε -> q"), 4, "ε-move";
    chomsky_form_has_two_variables_or_a_terminal: ["cfg", "chomsky-normal-form", "a*"],
        "S -> AA | a | ε\nA -> AA | a", "S -> AA | a | ε\nA -> aA | a", 2, "A -> aA";
    chomsky_form_allows_epsilon_only_for_a_start_on_no_right_side: ["cfg", "chomsky-normal-form", "a*"],
        "S -> AA | a | ε\nA -> AA | a", "S -> SS | a\nS -> ε", 2, "ε-rule";
    greibach_form_starts_every_rule_with_a_terminal: ["cfg", "greibach-normal-form", "aa*"],
        "S -> aS | a", "S -> a\nS -> SS", 2, "S -> SS";
    a_right_linear_grammar_has_its_variable_last: ["cfg", "right-linear", "aa*"],
        "S -> aS | a", "S -> a\nS -> Sa", 2, "S -> Sa";
    a_left_linear_grammar_has_its_variable_first: ["cfg", "left-linear", "aa*"],
        "S -> Sa | a", "S -> a\nS -> aS", 2, "S -> aS";
    a_grammar_without_epsilon_erases_no_variable: ["cfg", "no-epsilon", "aa*"],
        "S -> aS | a", "S -> aA\nA -> aA | ε", 2, "A -> ε";
    a_unit_rule_is_pointed_at: ["cfg", "no-unit-rules", "aa*"],
        "S -> aS | a", "S -> aS\nS -> A\nA -> a", 2, "S -> A is a unit rule";
    a_useless_variable_is_pointed_at: ["cfg", "no-useless-symbols", "aa*"],
        "S -> aS | a", "S -> aS | a\nU -> b", 2, "U occurs in the derivation of no word";
    left_recursion_is_found_through_another_variable: ["cfg", "no-left-recursion", "aa*"],
        "S -> aS | a", "S -> Aa | a\nA -> S", 1, "starts with itself";
    a_monotone_grammar_never_shrinks: ["grammar", "monotone", "ab"],
        "S -> aB\naB -> ab", "S -> aBB\nBB -> b", 2, "shorter than its left";
    a_deterministic_pushdown_automaton_never_has_a_choice: ["pda", "deterministic", "a*"],
        PDA, &format!("{PDA}δ(p, ε, Z) = (q, Z)"), 5, "can both apply";
    a_second_state_of_a_pushdown_automaton_is_pointed_at: ["pda", "single-state", "a*"],
        PDA, &format!("{PDA}δ(p, b, Z) = (q, Z)"), 5, "q is a second state";
    a_pushdown_automaton_without_epsilon_reads_on_every_move: ["pda", "no-epsilon", "a*"],
        PDA, &format!("{PDA}δ(p, ε, Z) = (q, Z)"), 5, "reads nothing";
    a_deterministic_machine_never_has_a_choice: ["tm", "deterministic", "a*"],
        MACHINE, &format!("{MACHINE}δ(p, a) = (q, a, R)"), 5, "can both apply";
    a_machine_that_must_halt_may_not_reject_by_looping: ["tm", "halts", "a*"],
        MACHINE, &format!("{MACHINE}δ(p, b) = (q, b, S)\nδ(q, b) = (q, b, S)"), 6, "on b the machine provably never halts";
    a_linear_bounded_machine_stays_on_its_input: ["tm", "linear-bounded", "a*"],
        MACHINE, "start: p\nfinal: f\nδ(p, a) = (p, a, R)\nδ(p, _) = (q, _, R)\nδ(q, _) = (f, _, R)", 5, "beyond its input";
}

#[test]
fn an_ambiguous_grammar_is_shown_its_shortest_word_with_two_derivations() {
    let spec = "type = 'cfg'\nrequire = ['unambiguous']\nreference.regex = 'aa*'";
    let [good, bad] = graded(spec, ["S -> aS | a", "S -> SS | a"]);
    good.is("correct");
    bad.is("incorrect").says("aaa has two leftmost derivations");
}

#[test]
fn an_answer_to_a_dfa_exercise_must_be_deterministic_unasked() {
    let [answer] = graded("type = 'dfa'\nreference.regex = 'a*'", [&format!("{LOOP}p, a -> q")]);
    answer.is("incorrect").says("breaks `deterministic`").at(4);
}

#[test]
fn too_many_states_are_counted() {
    let two = "start: p\nfinal: p, q\np, a -> q\nq, a -> p";
    let [good, bad] = graded("type = 'dfa'\nmax_states = 1\nreference.regex = 'a*'", [LOOP, two]);
    good.is("correct");
    bad.is("incorrect").says("there are 2 states, and at most 1");
}

#[test]
fn an_exercise_can_ask_for_its_language_without_the_empty_word() {
    let [without, with] = graded(&format!("without_epsilon = true\n{ANBN}"), ["S -> aSb | ab", "S -> aSb | ε"]);
    without.is("correct");
    assert_eq!(with.is("incorrect").extra, [""]);
}
