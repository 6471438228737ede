//! Worked answers, whose truth is computed from `[given]`.

use crate::support::*;

fn spec(kind: &str, keys: &str, notation: &str, given: &str) -> String {
    format!("type = '{kind}'\n{keys}\n[given]\n{notation} = '''\n{given}'''")
}

fn cyk() -> String {
    spec("cyk", "word = 'aabb'", "cfg", "S -> AT | AB\nT -> SB\nA -> a\nB -> b")
}

#[test]
fn a_cyk_table_is_read_in_all_three_layouts() {
    let bottom = "{S}\n- {T}\n- {S} -\n{A} {A} {B} {B}";
    let top = "{A} {A} {B} {B}\n- {S} -\n- {T}\n{S}";
    let matrix = "{A} - - {S}\n    {A} {S} {T}\n        {B} -\n            {B}";
    for answer in graded(&cyk(), [bottom, top, matrix]) {
        answer.is("correct");
    }
}

#[test]
fn the_tip_of_a_cyk_triangle_is_one_cell_however_many_variables_it_has() {
    let spec = spec("cyk", "word = 'ab'", "cfg", "S -> AB\nT -> AB\nU -> AB\nA -> a\nB -> b");
    for answer in graded(&spec, ["A B\nS,T,U", "A | B\nS T U", "A\tB\nS,T,U"]) {
        answer.is("correct");
    }
}

#[test]
fn a_wrong_cell_that_is_carried_on_is_charged_once() {
    let (carried, twice) = ("{A} {A} {B} {B}\n- - -\n- -\n-", "{A} {A} {B} {B}\n- - -\n- -\n{T}");
    let [carried, twice] = graded(&cyk(), [carried, twice]);
    assert_eq!(carried.is("incorrect").at(2).says("the cell for ab").errors().len(), 1);
    assert!(carried.score > twice.is("incorrect").score, "{carried:#?} {twice:#?}");
}

const LEFTMOST: &str = "S => AB\n=> aB\n=> ab";
const RIGHTMOST: &str = "S => AB\n=> Ab\n=> ab";
const TREE: &str = "[S [A a] [B b]]";

#[test]
fn a_derivation_may_restate_the_rules_and_tidy_its_last_form() {
    let spec = spec("derivation", "word = 'ab'", "cfg", "S -> aSb | ε");
    let [tidied, leap] = graded(&spec, ["S -> aSb | ε\nS => aSb => aεb = ab. So it is derived.", "S = ab"]);
    tidied.is("correct");
    leap.is("incorrect");
}

#[test]
fn a_derivation_must_keep_the_order_that_is_asked_for() {
    for (require, verdicts) in [
        ("", ["correct", "correct", "correct"]),
        ("'leftmost'", ["correct", "incorrect", "incorrect"]),
        ("'rightmost'", ["incorrect", "correct", "incorrect"]),
        ("'tree'", ["incorrect", "incorrect", "correct"]),
    ] {
        let spec = spec("derivation", &format!("word = 'ab'\nrequire = [{require}]"), "cfg", "S -> AB\nA -> a\nB -> b");
        assert_eq!(graded(&spec, [LEFTMOST, RIGHTMOST, TREE]).map(|answer| answer.verdict), verdicts, "{require}");
    }
}

#[test]
fn a_wrong_step_is_pointed_at_and_the_steps_after_it_still_count() {
    let spec = spec("derivation", "word = 'aaabbb'", "cfg", "S -> aSb | ε");
    let [skipping, elsewhere] = graded(&spec, ["S\n=> aaSbb\n=> aaaSbbb\n=> aaabbb", "S => aSb => ab"]);
    assert_eq!(skipping.is("incorrect").at(2).says("two rules at once").errors().len(), 1);
    assert!(skipping.score > elsewhere.is("incorrect").says("ends in ab").score);
}

#[test]
fn a_derivation_may_be_in_a_grammar_that_is_not_context_free() {
    let spec = spec("derivation", "word = 'ba'", "grammar", "S -> AB\nAB -> BA\nA -> a\nB -> b");
    let [right, wrong] = graded(&spec, ["S => AB => BA => bA => ba", "S => AB\n=> aB\n=> ba"]);
    right.is("correct");
    wrong.is("incorrect").at(3);
}

#[test]
fn ambiguity_takes_two_different_trees_of_one_word() {
    let answers = [
        "[S [S a] [S [S a] [S a]]]\n[S [S [S a] [S a]] [S a]]",
        "S => SS => aS => aa\nS => SS => Sa => aa",
        "S => a\nS => SS => aS => aa",
    ];
    let [right, one_tree, two_words] = graded(&spec("ambiguity", "", "cfg", "S -> SS | a"), answers);
    right.is("correct");
    one_tree.is("incorrect").says("same parse tree").at(2);
    two_words.is("incorrect").says("both must give one word");
}

#[test]
fn a_trace_that_goes_astray_once_is_charged_once() {
    let answers = ["(p, aba)\n(q, ba)\n(q, a)\n(p, ε)", "(p, aba)\n(p, ba)\n(p, a)\n(q, ε)", "(p, aba)\n(q, ba)"];
    let [right, astray, short] = graded(&spec("trace", "word = 'aba'", "dfa", EVEN_A_DFA), answers);
    right.is("correct");
    assert_eq!(astray.is("incorrect").at(2).says("no single move").errors().len(), 1);
    assert!(astray.score >= 5.0, "{astray:#?}");
    short.is("incorrect").says("not over");
}

#[test]
fn a_pushdown_automaton_and_a_turing_machine_are_traced_too() {
    let pda = "start: p\nstack: Z\nfinal: q\nδ(p, a, Z) = (p, AZ)\nδ(p, b, A) = (q, ε)";
    let machine = "start: p\nfinal: f\nδ(p, a) = (p, X, R)\nδ(p, b) = (f, b, L)";
    for (notation, given, right, wrong) in [
        ("pda", pda, "(p, ab, Z) ⊢ (p, b, AZ) ⊢ (q, ε, Z)", "(p, ab, Z)\n(p, b, ZA)\n(q, ε, Z)"),
        ("tm", machine, "p ab ⊢ X p b ⊢ f Xb", "p ab\na p b\nf ab"),
    ] {
        let [right, wrong] = graded(&spec("trace", "word = 'ab'", notation, given), [right, wrong]);
        right.is("correct");
        wrong.is("incorrect").at(2);
    }
}

#[test]
fn words_must_be_different_and_on_their_side() {
    let answers = ["in: ε, ab\nout: ba", "in: ε, ab\nout: aabb", "in: ab, ab\nout: ba"];
    let [right, wrong, repeated] = graded(&spec("words", "inside = 2\noutside = 1", "cfg", "S -> aSb | ε"), answers);
    right.is("correct");
    wrong.is("incorrect").at(2).says("aabb is in the language");
    repeated.is("incorrect").says("listed twice");
}

#[test]
fn each_question_is_decided_from_what_is_given() {
    for (question, keys, right, wrong) in [
        ("member", "word = 'aabb'", "yes", "no"),
        ("empty", "", "no", "yes"),
        ("finite", "", "It is infinite.", "Finite."),
        ("chomsky-type", "", "type 2", "type 3"),
        ("included", "other.regex = 'a*b*'", "yes", "no"),
        ("disjoint", "other.regex = 'aab*'", "no", "yes"),
    ] {
        let spec = spec("decide", &format!("question = '{question}'\n{keys}"), "cfg", "S -> aSb | ε");
        let [right, wrong, unsaid] = graded(&spec, [right, wrong, "I wonder."]);
        right.is("correct");
        assert_eq!(wrong.is("incorrect").at(1).score, 0.0);
        unsaid.is("invalid");
    }
    for keys in ["question = 'deterministic'", "question = 'equal'\nother.regex = '(b*ab*a)*b*'"] {
        let verdicts = graded(&spec("decide", keys, "nfa", EVEN_A_DFA), ["yes", "no"]).map(|answer| answer.verdict);
        assert_eq!(verdicts, ["correct", "incorrect"]);
    }
}

#[test]
fn an_undecidable_question_is_an_error_of_the_spec() {
    let spec = spec("decide", "question = 'equal'\nother.cfg = 'S -> aSa | bSb | ε'", "cfg", "S -> aSb | ε");
    assert_has(&Scratch::course(&[&spec], &[("ada/q1.txt", "no")]).run("grade", 2).err, &["q1.toml:", "decid"]);
}

#[test]
fn each_property_of_variables_has_its_set() {
    for (question, right, wrong, fault) in [
        ("nullable", "{A}", "{A, S}", "S is not nullable"),
        ("generating", "S, A, C", "S, A, B, C", "B is not generating"),
        ("reachable", "S, A, B", "S, A, B, C", "C is not reachable"),
        ("useless", "{B, C}", "{B}", "is missing"),
    ] {
        let spec =
            spec("variables", &format!("question = '{question}'"), "cfg", "S -> aA | B\nA -> ε\nB -> bB\nC -> a");
        let [right, wrong] = graded(&spec, [right, wrong]);
        right.is("correct");
        wrong.is("incorrect").says(fault).at(1);
    }
}

#[test]
fn equivalent_states_come_as_classes_or_as_the_marking_table() {
    let given = "start: p\nfinal: r\np, a -> q\np, b -> r\nq, a -> p\nq, b -> r\nr, a -> r\nr, b -> r";
    let table = "| q |   |   |\n| r | x | x |\n|   | p | q |";
    let [classes, table, wrong] = graded(&spec("state-classes", "", "dfa", given), ["{p, q} {r}", table, "{p, q, r}"]);
    classes.is("correct");
    table.is("correct");
    wrong.is("incorrect").says("are not equivalent").at(1);
}

#[test]
fn any_word_of_a_class_represents_it() {
    let spec = spec("state-classes", "question = 'representatives'", "dfa", EVEN_A_DFA);
    let [short, long, wrong] = graded(&spec, ["ε, a", "abab, bbba", "ε, aa"]);
    short.is("correct");
    long.is("correct");
    wrong.is("incorrect").says("in one class").at(1);
}

#[test]
fn a_suffix_must_tell_the_words_apart() {
    let spec = spec("state-classes", "question = 'suffixes'\nwords = ['a', 'aa']", "cfg", "S -> aSb | ε");
    let [right, wrong] = graded(&spec, ["a, aa: b", "a, aa: a"]);
    right.is("correct");
    wrong.is("incorrect").says("both outside the language").at(1);
}

#[test]
fn pumping_shows_a_decomposition_that_survives_and_proves_a_linear_argument() {
    let answers = ["word: a^(n+1) b^n\npump: 0", "word: a^(n+1) b^n\npump: 2", "word: a^n b^n\npump: 0"];
    let [right, survives, outside] =
        graded(&spec("pumping", "question = 'regular'", "set", "{ a^i b^j | i > j }"), answers);
    assert!(right.is("correct").proved);
    survives.is("incorrect").says("stays in the language").at(2);
    outside.is("incorrect").says("is not in the language").at(1);
}

#[test]
fn context_free_pumping_pumps_two_parts() {
    let spec = spec("pumping", "question = 'context-free'", "set", "{ w w | w in {a,b}* }");
    let [right, wrong] = graded(&spec, ["word: a^n b^n a^n b^n\npump: 0", "word: a^n b a^n b\npump: 0, 2"]);
    assert!(!right.is("correct").proved);
    wrong.is("incorrect").says("stays in the language");
}

#[test]
fn invariants_of_a_grammar_must_be_consistent_and_complete() {
    let answers =
        ["S: { a^i b^j | i < j }\nT: bb*", "S: { a^i b^j | j = i + 1 }\nT: bb*", "S: { a^i b^j | i <= j }\nT: bb*"];
    let [right, small, large] = graded(&spec("invariants", "", "cfg", "S -> aSb | T\nT -> bT | b"), answers);
    assert!(right.is("correct").proved);
    small.is("incorrect").says("the rule S -> T breaks this").at(1);
    large.is("incorrect").says("S does not derive it").at(1);
}

#[test]
fn invariants_of_an_automaton_name_the_move_that_breaks_them() {
    let even = "p: { w in {a,b}* | #a(w) mod 2 = 0 }";
    let [right, wrong] = ["mod 2 = 1", "= 1"].map(|count| format!("{even}\nq: {{ w in {{a,b}}* | #a(w) {count} }}"));
    let [right, wrong] = graded(&spec("invariants", "", "dfa", EVEN_A_DFA), [&right, &wrong]);
    right.is("correct");
    wrong.is("incorrect").says("the move p, a -> q breaks this").at(2);
}

#[test]
fn invariants_of_a_pushdown_automaton_relate_the_input_to_the_stack() {
    let given = "start: p\nfinal: q\np -> p: a, ε -> A\np -> q: ε, ε -> ε\nq -> q: b, A -> ε";
    let [right, wrong] = ["i = j + k", "i = k"]
        .map(|condition| format!("p: {{ (a^n, A^n) | n >= 0 }}\nq: {{ (a^i b^j, A^k) | {condition} }}"));
    let [right, wrong] = graded(&spec("invariants", "", "pda", given), [&right, &wrong]);
    right.is("correct");
    wrong.is("incorrect").says("the move δ(q, b, A) = (q, ε) breaks this").at(2);
}

#[test]
fn an_answer_that_says_two_things_is_not_taken_for_the_right_one() {
    let question = |name: &str| spec("decide", &format!("question = '{name}'"), "cfg", "S -> aSb | ε");
    let [both] = graded(&question("finite"), ["No, it is finite"]);
    both.is("review");
    let types = ["Type 2 and type 3", "Type 0, type 1 and type 2, but not type 3", "Not regular, but context-free"];
    let verdicts = graded(&question("chomsky-type"), types).map(|answer| answer.verdict);
    assert_eq!(verdicts, ["incorrect", "correct", "correct"]);
}
