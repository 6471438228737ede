//! `flagrade lint`.

use crate::support::*;

#[test]
fn the_example_course_is_clean() {
    let report = Scratch::example().run("lint", 0).out;
    assert!(report.ends_with("\n36 exercises, no faults.\n"), "{report}");
}

#[test]
fn without_an_alphabet_a_remark_does_not_become_symbols_in_silence() {
    for (kind, reference) in
        [("cfg", "S -> aSb | a (also b)"), ("cfg", "S -> a (or else b)"), ("regex", "a*b (also b)")]
    {
        let spec = format!("type = '{kind}'\nreference.{kind} = '{reference}'");
        let report = Scratch::with(&[("exercises/q1.toml", &spec)]).run("lint", 1).out;
        assert_has(&report, &["looks like a remark", "q1.toml:2:"]);
    }
}

/// `name: spec, line of the fault, words of the message`.
macro_rules! faults {
    ($($name:ident: $spec:expr, $line:expr, $words:expr;)*) => {
        $(#[test]
        fn $name() {
            let report = Scratch::course(&[$spec], &[]).run("lint", 1).out;
            assert_has(&report, &[$words, &format!("q1.toml:{}:", $line), "1 fault"]);
        })*
    };
}

faults! {
    a_word_to_accept_must_be_in_the_reference: &format!("{ENDS_IN_B}accept = ['b', 'ba']"), 3, "ba";
    a_word_to_reject_must_be_outside_the_reference: &format!("{ENDS_IN_B}reject = ['ab']"), 3, "ab";
    two_descriptions_must_agree: &format!("{ANBN}reference.set = '{{ a^n b^n | n >= 1 }}'"), 3, "ε is in";
    a_model_answer_must_earn_full_marks: &format!("{ENDS_IN_B}model_answers = ['a*b']"), 3, "bb is missing";
    a_wrong_answer_must_not_pass: &format!("{ENDS_IN_B}wrong_answers = ['(b+a)*b']"), 3, "would pass";
    a_wrong_answer_must_be_readable: &format!("{ENDS_IN_B}wrong_answers = ['(b']"), 3, "tests nothing";
    the_reference_must_have_a_word: "type = 'cfg'\nreference.regex = '∅'", 2, "has no word";
    the_reference_must_lack_a_word: "type = 'regex'\nreference.regex = '(a*b*)*'", 2, "has every word";
    a_remark_in_the_reference_is_a_fault:
        "type = 'cfg'\nalphabet = ['a', 'b']\nreference.cfg = 'S -> aSb | a (also b)'", 3, "was skipped";
    the_length_must_mean_something: &format!("{ANBN}[limits]\nlength = 4"), 3, "only up to length 4";
    a_machine_must_be_given_enough_steps: "type = 'tm'\nreference.regex = 'a*'\n[limits]\nsteps = 20", 3, "20 steps";
    a_requirement_must_fit_the_type: &format!("{ENDS_IN_B}require = ['minimal']"), 3, "minimal";
    the_states_allowed_must_suffice: &format!("{EVEN_A}max_states = 1"), 2, "needs 2 states";
    test_words_must_lie_on_both_sides: "type = 'regex'\naccept = ['a']", 1, "one side only";
    a_grammar_to_show_ambiguous_must_be_so: "type = 'ambiguity'\ngiven.cfg = 'S -> aSb | ε'", 2, "two parse trees";
    a_language_to_pump_must_not_be_regular:
        "type = 'pumping'\nquestion = 'regular'\ngiven.regex = 'a*b*'", 3, "can be pumped";
}

#[test]
fn a_file_that_is_no_exercise_exits_with_2() {
    assert_has(&Scratch::course(&["type = = 'regex'"], &[]).run("lint", 2).err, &["q1.toml:1:"]);
}

#[test]
fn one_file_is_linted_with_the_defaults_of_its_course() {
    let scratch = Scratch::course(&[ENDS_IN_B, "type = 'regex'\naccept = ['a']"], &[]);
    assert_has(&scratch.run("lint exercises/q1.toml", 0).out, &["1 exercise, no faults"]);
}

#[test]
fn a_key_below_a_table_is_told_where_it_belongs() {
    let scratch = Scratch::course(&["type = 'regex'\n[reference]\nregex = 'a'\npoints = 3\n"], &[]);
    assert_has(&scratch.run("grade", 2).err, &["move this one to the top"]);
}
