//! `compare`, `run`, `show`, `convert` and `init`.

use crate::support::*;

fn desk() -> Scratch {
    Scratch::with(&[
        ("even.dfa", EVEN_A_DFA),
        ("even.regex", "(b|ab*a)*"),
        ("pairs.regex", "(b|aa)*"),
        ("ends.nfa", "start: s\nfinal: f\ns -> s: a, b\ns -> t: ε\nt -> u: a\nu -> f: b\n"),
        ("runs.cfg", "S -> aSb | T\nT -> ε\nU -> a\n"),
        (
            "runs.pda",
            "start: p\nstack: Z\nfinal: f\np -> p: a, ε -> A\np -> q: ε, ε -> ε\nq -> q: b, A -> ε\nq -> f: ε, Z -> Z\n",
        ),
        ("first.tm", "start: p\nfinal: f\nδ(p, a) = (f, b, R)\nδ(p, b) = (p, b, S)\n"),
        ("broken.regex", "(a|b"),
    ])
}

#[test]
fn compare_tells_equal_from_different_from_unreadable() {
    let desk = desk();
    assert_has(&desk.run("compare even.dfa even.regex", 0).out, &["No difference: proved"]);
    assert_has(&desk.run("compare runs.cfg runs.pda", 0).out, &["No difference"]);
    assert_has(&desk.run("compare even.dfa pairs.regex", 1).out, &["missing: only in even.dfa", "- aba"]);
    assert_has(&desk.run("compare pairs.regex even.dfa", 1).out, &["extra: only in even.dfa", "+ aba"]);
    assert_has(&desk.run("compare even.dfa broken.regex", 2).err, &["broken.regex:1:1"]);
    assert_has(&desk.run("compare even.dfa nowhere.dfa", 2).err, &["nowhere.dfa"]);
}

#[test]
fn a_flag_says_what_plus_means() {
    let desk = Scratch::with(&[("plus.regex", "a+b"), ("either.regex", "a|b")]);
    desk.run("compare plus.regex either.regex --plus union", 0);
    desk.run("compare plus.regex either.regex --plus repeat", 1);
}

#[test]
fn run_gives_a_verdict_for_each_word() {
    let desk = desk();
    for file in ["runs.cfg", "runs.pda"] {
        assert_eq!(desk.run(&format!("run {file} ε aabb aab"), 0).out, "ε: accepted\naabb: accepted\naab: rejected\n");
    }
    assert_eq!(desk.run("run first.tm ab ba", 0).out, "ab: accepted\nba: rejected\n");
}

#[test]
fn run_shows_its_work_on_request() {
    let desk = desk();
    let requests = ["even.dfa aba --trace", "runs.pda ab --trace", "runs.cfg ab --derivation --tree --cyk"];
    let shown = requests.map(|request| format!("$ run {request}\n{}", desk.run(&format!("run {request}"), 0).out));
    insta::assert_snapshot!("run", shown.join("\n"));
    assert_has(&desk.run("run even.dfa a --tree", 2).err, &["need a context-free grammar"]);
}

#[test]
fn show_tells_how_a_file_was_read_and_what_it_is() {
    let desk = desk();
    insta::assert_snapshot!("show", desk.run("show even.dfa", 0).out + "\n" + &desk.run("show runs.cfg", 0).out);
}

#[test]
fn show_draws_every_state() {
    let desk = desk();
    let svg = desk.run("show ends.nfa --format svg", 0).out;
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(picture.root_element().tag_name().namespace(), Some("http://www.w3.org/2000/svg"));
    for state in ["s", "t", "u", "f"] {
        assert!(picture.descendants().any(|node| node.text() == Some(state)), "{svg}");
    }
    assert_has(&desk.run("show ends.nfa --format dot", 0).out, &["digraph", "doublecircle", "\"u\""]);
}

#[test]
fn every_conversion_reads_back_with_the_same_language_and_in_its_form() {
    let desk = desk();
    for (file, form, property) in [
        ("ends.nfa", "dfa", "complete yes"),
        ("even.regex", "minimal-dfa", "minimal yes"),
        ("ends.nfa", "nfa", "no-epsilon yes"),
        ("even.dfa", "regex", "regular expression"),
        ("even.dfa", "regular-grammar", "right-linear yes"),
        ("runs.pda", "cfg", "context-free grammar"),
        ("runs.cfg", "reduced", "no-useless-symbols yes"),
        ("runs.cfg", "epsilon-free", "no-epsilon yes"),
        ("runs.cfg", "unit-free", "no-unit-rules yes"),
        ("runs.cfg", "chomsky", "chomsky-normal-form yes"),
        ("runs.cfg", "greibach", "greibach-normal-form yes"),
        ("runs.cfg", "pda", "pushdown automaton"),
        ("runs.cfg", "pda,final-state", "final:"),
        ("runs.pda", "empty-stack", "empty"),
        ("ends.nfa", "jflap", "states 4"),
        ("even.regex", "jflap", "regular expression"),
        ("runs.cfg", "jflap", "context-free grammar"),
        ("runs.pda", "jflap", "pushdown automaton"),
    ] {
        desk.write("converted", desk.run(&format!("convert {file} --to {form}"), 0).out);
        desk.run(&format!("compare {file} converted"), 0);
        assert_has(&desk.run("show converted", 0).out, &[property]);
    }
}

#[test]
fn a_turing_machine_goes_to_jflap_and_back() {
    let desk = desk();
    desk.write("first.jff", desk.run("convert first.tm --to jflap", 0).out);
    assert_has(&desk.read("first.jff"), &["<type>turing</type>"]);
    assert_eq!(desk.run("convert first.jff --to text", 0).out, desk.run("convert first.tm --to text", 0).out);
}

#[test]
fn a_conversion_that_does_not_exist_is_refused() {
    let run = desk().run("convert runs.cfg --to dfa", 2);
    assert_has(&run.err, &["not plainly regular"]);
    assert_eq!(run.out, "");
}

#[test]
fn init_writes_a_course_that_lints_and_grades() {
    let scratch = Scratch::with(&[]);
    scratch.run("init", 0);
    scratch.run("lint", 0);
    let results = scratch.grade("");
    let (alice, bob) = (results.student("alice-example"), results.student("bob-example"));
    assert!(alice.score == alice.max_score && bob.score < bob.max_score);
}

#[test]
fn init_overwrites_nothing() {
    let scratch = Scratch::with(&[("sheet/exercises/q2.toml", "mine")]);
    assert_has(&scratch.run("init sheet", 2).err, &["already there"]);
    assert_eq!(scratch.files("sheet"), Files::from([("exercises/q2.toml".to_owned(), b"mine".to_vec())]));
}
