//! How much a student is told, and what.

use crate::support::*;

const LEVELS: [&str; 4] = ["verdict", "words", "hints", "fix"];
const SECRET: &str =
    "type = 'cfg'\nmodel_answers = ['Model -> a Model b | ε']\nreference.cfg = 'Secret -> a Secret b | ε'\n";
/// For each level after the first, something that only it and later ones tell of the answer below.
const TOLD: [&[&str]; 3] = [&["aababb"], &["Too generous", "look at the rule"], &["@@ -1 +1 @@"]];

fn one_wrong_answer(spec: &str) -> Scratch {
    Scratch::course(&[spec], &[("ada/q1.txt", "S -> aSb | ε | ba\n")])
}

#[track_caller]
fn assert_tells(text: &str, level: &str) {
    let reach = LEVELS.iter().position(|name| *name == level).unwrap();
    assert_has(text, &TOLD[..reach].concat());
    assert_lacks(text, &TOLD[reach..].concat());
    assert_lacks(text, &["Secret", "Model"]);
}

#[test]
fn every_handout_tells_as_much_as_its_level_and_never_the_reference() {
    let scratch = one_wrong_answer(SECRET);
    for level in LEVELS {
        let formats = "text,html,markdown,junit,gradescope,prairielearn,classroom50";
        scratch.run(&format!("grade --feedback {level} --format {formats}"), 0);
        let handouts = scratch.names("reports/feedback");
        assert_eq!(handouts.len(), 7);
        for name in handouts {
            assert_tells(&scratch.read(&format!("reports/feedback/{name}")), level);
        }
    }
}

#[test]
fn a_students_own_json_keeps_to_the_level_too() {
    let scratch = one_wrong_answer(SECRET);
    for level in LEVELS {
        assert_tells(
            &scratch.run(&format!("check exercises submissions/ada --format json --feedback {level}"), 1).out,
            level,
        );
    }
}

#[test]
fn grade_gives_the_fix_and_check_gives_hints_unless_told_otherwise() {
    let scratch = one_wrong_answer(SECRET);
    scratch.grade("");
    assert_tells(&scratch.read("reports/feedback/ada.txt"), "fix");
    assert_tells(&scratch.run("check exercises submissions/ada", 1).out, "hints");
}

#[test]
fn the_spec_sets_the_level_and_the_flag_wins_over_it() {
    let scratch = one_wrong_answer(&format!("feedback = 'words'\n{SECRET}"));
    for (flag, level) in [("", "words"), ("--feedback verdict", "verdict")] {
        scratch.grade(flag);
        assert_tells(&scratch.read("reports/feedback/ada.txt"), level);
    }
}

#[test]
fn the_level_changes_no_mark() {
    let scratch = one_wrong_answer(SECRET);
    assert_eq!(scratch.grade("--feedback verdict").marks(), scratch.grade("--feedback fix").marks());
}

#[test]
fn a_worked_answer_gives_away_the_right_value_only_at_the_last_level() {
    let spec = "type = 'variables'\nquestion = 'nullable'\ngiven.cfg = '''\nS -> aAB\nA -> ε\nB -> AA\n'''";
    let scratch = Scratch::course(&[spec], &[("ada/q1.txt", "{A}")]);
    for (level, says_what, says_which) in [("verdict", false, false), ("words", true, false), ("fix", true, true)] {
        let text = scratch.run(&format!("check exercises submissions/ada --feedback {level}"), 1).out;
        assert_eq!([text.contains("is missing"), text.contains("it is B")], [says_what, says_which], "{text}");
    }
}

#[test]
fn wrong_words_come_by_length_and_then_in_the_alphabets_order() {
    let [answer] = graded("type = 'regex'\nalphabet = ['b', 'a']\nreference.regex = '(a+b)(a+b)'", ["ε + a + b + ab"]);
    assert_eq!(answer.missing, ["bb", "ba", "aa"]);
    assert_eq!(answer.extra, ["", "b", "a"]);
}

#[test]
fn the_kind_of_mistake_is_named() {
    let cases = [
        ("(a+b)*b + ε", "Only the empty word ε is wrong: it should not be"),
        ("(a+b)*a + ε", "complement"),
        ("b(a+b)*", "reversal"),
        ("a*b", "Too strict"),
        ("(a+b)*b(a+b)*", "Too generous"),
        ("(a+b)*b + (a+b)*baa", "ends with `baa`"),
    ];
    for (answer, (_, kind)) in graded(ENDS_IN_B, cases.map(|case| case.0)).iter().zip(cases) {
        answer.is("incorrect").says(kind);
    }
}

#[test]
fn a_pushdown_automaton_that_follows_another_convention_is_told_so() {
    let spec = "type = 'pda'\nnotation.pda_accept = 'empty-stack'\nreference.cfg = 'S -> aSb | ε'";
    let by_final_state = "start: p\nstack: Z\nfinal: f\nδ(p, a, ε) = (p, A)\nδ(p, ε, ε) = (q, ε)\nδ(q, b, A) = (q, ε)\nδ(q, ε, Z) = (f, Z)";
    let top_on_the_right =
        "start: q\nstack: S\nδ(q, ε, S) = {(q, BSA), (q, ε)}\nδ(q, a, A) = (q, ε)\nδ(q, b, B) = (q, ε)";
    let [mode, order] = graded(spec, [by_final_state, top_on_the_right]);
    mode.is("incorrect").says("right if it accepted by final state");
    order.is("incorrect").says("top of the stack were on the right");
}

#[test]
fn the_place_is_named_and_the_fix_makes_the_students_own_file_correct() {
    let dfa = EVEN_A_DFA.replace("q, b -> q", "q, b -> p");
    for (spec, text, line) in
        [(EVEN_A, dfa.as_str(), 6), (ANBN, "S -> ε\nS -> aSbb\n", 2), (ENDS_IN_B, "// mine\n(a+b)*a\n", 2)]
    {
        let [answer] = graded(spec, [text]);
        assert_eq!(answer.is("incorrect").places[0].line, Some(line), "{answer:#?}");
        let [repaired] = graded(spec, [&with_its_fix(text, &answer)]);
        repaired.is("correct");
    }
}

/// The fix must have one hunk.
fn with_its_fix(text: &str, answer: &Answer) -> String {
    let side = |sign: char| {
        let hunks = answer.fix.as_ref().unwrap().lines().skip_while(|line| !line.starts_with("@@")).skip(1);
        hunks.filter_map(|line| line.strip_prefix([sign, ' '])).collect::<Vec<_>>().join("\n")
    };
    text.replace(&side('-'), &side('+'))
}

#[test]
fn a_misnamed_variable_is_renamed_wherever_it_stands() {
    let palindromes = "type = 'cfg'\nreference.cfg = 'S -> aSa | bSb | ε'";
    let in_normal_form = "type = 'cfg'\nrequire = ['chomsky-normal-form']\nreference.cfg = 'S -> aSb | ab'";
    let cases = [
        (ANBN, "S -> aXb | ε", "S -> aSb | ε"),
        (palindromes, "S -> ε\nS -> aPa | bPb", "S -> ε\nS -> aSa | bSb"),
        (palindromes, "S -> aPa | bPa | ε", "S -> aSa | bSb | ε"),
        (in_normal_form, "S -> AB | AT\nT -> XB\nA -> a\nB -> b", "S -> AB | AT\nT -> SB\nA -> a\nB -> b"),
    ];
    for (spec, text, mended) in cases {
        let [answer] = graded(spec, [text]);
        assert_eq!(with_its_fix(text, &answer), mended, "{answer:#?}");
        assert!(answer.places.iter().any(|place| place.message.contains("the name of the variable")), "{answer:#?}");
    }
}

#[test]
fn a_place_where_something_is_missing_has_a_line() {
    let two_parts = "type = 'cfg'\nreference.regex = 'aa*(b + ε)'";
    let ends_in_b = "type = 'nfa'\nreference.regex = '(a+b)*b'";
    let cases = [
        (two_parts, "// mine\nS -> AB\nA -> aA | a\nB -> b", "the rules for S", 2),
        (ends_in_b, "start: p\nfinal: q\np, a -> p\np, b -> q\nq, b -> q", "the moves out of q", 5),
    ];
    for (spec, text, site, line) in cases {
        let [answer] = graded(spec, [text]);
        let place = answer.places.iter().find(|place| place.message.ends_with(site));
        assert_eq!(place.and_then(|place| place.line), Some(line), "{answer:#?}");
    }
}

#[test]
fn an_answer_that_is_right_only_on_a_second_reading_goes_to_review() {
    let [answer] = graded(ANBN, ["B -> b\nT -> aTB | ε"]);
    answer.is("review").says("B as the start variable").says("T as the start variable");
}

#[test]
fn a_slip_in_a_grammar_is_warned_about() {
    let [undefined, unreachable, foreign] =
        graded(ANBN, ["S -> aSb | ε | aX", "S -> aSb | ε\nU -> a", "S -> aSb | ε | c"]);
    for (answer, verdict, name) in
        [(&undefined, "correct", "X"), (&unreachable, "correct", "U"), (&foreign, "incorrect", "c")]
    {
        let warned = |remark: &Diagnostic| remark.severity == "warning" && remark.message.contains(name);
        assert!(answer.is(verdict).diagnostics.iter().any(warned), "{answer:#?}");
    }
    assert_eq!(foreign.extra[0], "c");
}

#[test]
fn an_unreadable_answer_is_shown_its_place_and_a_hint() {
    let [answer] = graded(ENDS_IN_B, ["\na*(a+b"]);
    let error = answer.is("invalid").at(2).errors()[0];
    assert_eq!((error.column, error.hint.is_some()), (Some(3), true));
}

#[test]
fn a_strict_course_refuses_what_is_otherwise_read_leniently() {
    let answers = ["My answer is below\nS -> aSb | ε", "S -> aSb |"];
    for (lenient, strict) in
        graded(ANBN, answers).iter().zip(graded(&format!("notation.strict = true\n{ANBN}"), answers))
    {
        assert!(!lenient.is("correct").diagnostics.is_empty(), "{lenient:#?}");
        strict.is("invalid").at(1).says("only its own notation");
    }
}

fn told(spec: &str, answer: &str) -> String {
    let scratch = Scratch::course(&[spec], &[("ada/q1.txt", answer)]);
    scratch.grade("");
    scratch.read("reports/feedback/ada.txt").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn an_answer_without_a_repair_is_shown_a_place_and_promised_nothing() {
    let text = told("type = 'regex'\nreference.regex = '(aa+bb+(ab+ba)(aa+bb)*(ab+ba))*'", "(aa)*(bb)*");
    assert_has(&text, &["For example, your answer lacks `abab`.", "may not be enough", "= hint: `"]);
    assert_lacks(&text, &["the language right", "repaired"]);
}

#[test]
fn what_nearly_every_word_has_is_not_called_a_feature_of_the_wrong_ones() {
    let text = told("type = 'regex'\nreference.regex = 'b*a*'", "(a+b)*");
    assert_has(&text, &["Too generous"]);
    assert_lacks(&text, &["contains `ab`"]);
}

#[test]
fn a_word_that_stops_short_is_called_a_beginning() {
    assert_has(&told(ANBN, "S -> aSbb | ε"), &["cannot give `ab`: that is only the beginning of longer words"]);
}

#[test]
fn a_pushdown_automaton_that_accepts_with_symbols_on_its_stack_is_told_so() {
    let answer = "start: p\nstack: Z\nfinal: q\nδ(p, a, ε) = (p, A)\nδ(p, b, A) = (q, ε)\nδ(q, b, A) = (q, ε)";
    let text = told("type = 'pda'\nreference.cfg = 'S -> aSb | ab'", answer);
    assert_has(&text, &["accepts `aab` with AZ still on the stack"]);
}
