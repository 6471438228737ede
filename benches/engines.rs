//! One benchmark for each engine, through the public `compare`. Run with `cargo bench`.

use flagrade::{Comparison, compare};

fn main() {
    divan::main();
}

fn proves(first: &str, second: &str) {
    assert_eq!(compare(first, second).unwrap(), Comparison::Proved);
}

fn refutes(first: &str, second: &str) {
    assert!(matches!(compare(first, second).unwrap(), Comparison::Different { .. }));
}

#[divan::bench]
fn regular_equal() {
    proves("(a|b)*abb(a|b)*", "b*(ab?)*abb(a*b*)*");
}

#[divan::bench]
fn regular_different_with_counts() {
    refutes("(a|b)*abb(a|b)*", "(a|b)*ab(a|b)*b");
}

/// The minimal automaton has 2ⁿ states.
#[divan::bench(args = [8, 12, 16], sample_count = 10)]
fn subsets_and_minimisation(n: usize) {
    proves(&format!("(a|b)*a(a|b){{{}}}", n - 1), &format!("(a*b*)*a(b|a){{{}}}", n - 1));
}

#[divan::bench(sample_count = 10)]
fn slices_of_a_counting_language() {
    refutes("S -> aSbS | bSaS | ε", "S -> aSb | bSa | abS | baS | ε");
}

#[divan::bench(sample_count = 5)]
fn slices_of_a_mirror_language() {
    refutes("S -> aSa | bSb | a | b | ε", "S -> aSa | bSb | ε");
}

#[divan::bench(sample_count = 5)]
fn fingerprints_past_the_slices() {
    let late = format!("T -> S | {}b\nS -> aSa | bSb | cSc | ε", "a".repeat(35));
    refutes("S -> aSa | bSb | cSc | ε", &late);
}

#[divan::bench]
fn proof_by_parikh_images() {
    proves("S -> aSb | aaSb | aaaSb | ε", "S -> aaaSb | T\nT -> aaTb | U\nU -> aUb | ε");
}

#[divan::bench]
fn proof_by_heights() {
    proves("S -> SS | aSb | bSa | ε", "S -> aSbS | bSaS | ε");
}

#[divan::bench(sample_count = 10)]
fn proof_by_induction() {
    proves("S -> SS | (S) | [S] | ε", "S -> (S)S | [S]S | ε");
}

#[divan::bench]
fn pushdown_automaton_against_a_set() {
    let pda = "start: p\nfinal: q\naccept: both\np -> p: a, ε -> A\np -> q: ε, ε -> ε\nq -> q: b, A -> ε";
    proves("{ a^n b^n | n >= 0 }", pda);
}

#[divan::bench(sample_count = 5)]
fn turing_machine_word_by_word() {
    let machine = "start: p\nfinal: f\nδ(p, a) = (q, a, R)\nδ(q, a) = (p, a, R)\nδ(p, b) = (p, b, R)\nδ(q, b) = (q, b, R)\nδ(p, _) = (f, _, S)";
    assert!(matches!(compare("(b|ab*a)*", machine).unwrap(), Comparison::Unproved { .. }));
}
