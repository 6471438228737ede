//! One language typed in many ways, and what is said of input that cannot be read.

use super::{Conventions, Kind, Severity, decode};
use crate::decide::compare;
use crate::testing::{alphabet, read, seeded, subject};
use proptest::prelude::*;

fn assert_same(kind: Kind, symbols: &str, plain: (Kind, &str), variants: &[&str]) {
    let size = alphabet(symbols).size();
    let expected = subject(read(plain.0, symbols, plain.1).model, size, 7);
    for text in variants {
        assert!(compare(&expected, &subject(read(kind, symbols, text).model, size, 7)).is_same(), "{text}");
    }
}

/// The line, column and message of the first error.
fn fault(kind: Kind, symbols: &str, text: &str) -> String {
    let error = super::read(text, Some(kind), &alphabet(symbols), &Conventions::default()).expect_err(text).remove(0);
    error.span.map_or(String::new(), |span| format!("{}:{} ", span.position(text).0, span.position(text).1))
        + &error.message
}

#[test]
fn a_rule_with_a_name_of_several_words_is_no_prose() {
    let text = "S = aA | b\nA = <list of items>\n<list of items> = b";
    assert_same(Kind::Cfg, "ab", (Kind::Cfg, "S -> ab | b"), &[text]);
}

#[test]
fn words_after_a_move_or_rule_change_nothing() {
    let remarks =
        [" pop the top", " (pop it)", " -- pop", " % pop", "; pop", ": Read \"b\", pop A, stay in this state"];
    let same = |kind, moves: &str, plain: &str| {
        let texts = remarks.map(|remark| format!("start: p\nfinal: q\n{moves}{remark}"));
        assert_same(kind, "ab", (Kind::Regex, plain), &texts.each_ref().map(String::as_str));
    };
    same(Kind::Pda, "δ(p, a, ε) = (q, A)\nδ(q, b, A) = (q, ε)", "a|ab");
    same(Kind::Pda, "p -> q: a, ε -> A\nq -> q: b, A -> ε", "a|ab");
    same(Kind::Dfa, "δ(p, a) = q", "a");
    same(Kind::Tm, "δ(p, a) = (q, X, R)", "a(a|b)*");
    let rules = [
        "S -> aSb | ε\nS -> aSb adds one a and one b",
        "S -> aSb | ε where S is the start symbol",
        "S -> aSb\n | ε\n\n  S\n/ | \\\na S b\n  |\n  ε",
    ];
    assert_same(Kind::Cfg, "ab", (Kind::Cfg, "S -> aSb | ε"), &rules);
}

#[test]
fn what_goes_on_with_a_move_or_rule_is_no_remark() {
    let moves = "stack: bottom\np -> q: a, bottom -> mark bottom\nq -> q: b, mark -> ε\nq -> f: ε, bottom -> ε";
    let choices =
        ["δ(p,a,ε) = (q,A) or (f,A)", "δ(p,a,ε) = {[q,A], [f,A]}"].map(|first| format!("{first}\nδ(q,b,A) = (f,ε)"));
    let whole = |moves: &str| format!("start: p\nfinal: f\n{moves}");
    assert_same(Kind::Pda, "ab", (Kind::Regex, "ab"), &[&whole(moves)]);
    assert_same(Kind::Pda, "ab", (Kind::Regex, "a|ab"), &[&whole(&choices[0]), &whole(&choices[1])]);
    assert_same(Kind::Nfa, "ab", (Kind::Regex, "aa*"), &[&whole("δ(p,a) = {p}, {f}")]);
    assert_same(Kind::Cfg, "ab", (Kind::Cfg, "S -> aSb | ab"), &["S -> aSb   S wraps itself\nS -> ab   base case"]);
    assert_same(Kind::Cfg, "ab", (Kind::Cfg, "S -> ab"), &["S -> ab a single pair"]);
    assert!(fault(Kind::Cfg, "ab", "S -> ab something | b").contains("cannot be read in a rule"));
}

#[test]
fn a_table_may_have_titles_and_be_followed_by_another() {
    let table = "| State | Read a | Read b |\n|-|-|-|\n| ->q0 | q0q1 | - |\n| *q1 | - | - |\n\n";
    let sequels = ["| Input | State sequence | Result |\n|-|-|-|\n| aa | q0, q1 | Accepted |", "Trace of a: q0 -> q1"];
    let texts = sequels.map(|sequel| format!("{table}{sequel}"));
    assert_same(Kind::Nfa, "ab", (Kind::Regex, "aa*"), &texts.each_ref().map(String::as_str));
}

#[test]
fn a_symbol_that_nothing_writes_is_the_blank_unless_it_is_a_wildcard() {
    let machine = |symbol: &str| format!("start: p\nfinal: q\nδ(p, a) = (p, a, R)\nδ(p, {symbol}) = (q, {symbol}, L)");
    assert_same(Kind::Tm, "ab", (Kind::Regex, "a*"), &[&machine("⊡"), &machine("β")]);
    assert_same(Kind::Tm, "ab", (Kind::Regex, "(a|b)*"), &[&machine("*")]);
}

#[test]
fn roles_of_states_may_be_given_in_words() {
    let moves = "q0, a -> q1\ndelta(q1,b) = {q0,q1}";
    let texts =
        ["q0: start state\nq1: accepting state", "Start state - q0\nFinal state - q1", "start -> q0\nfinal -> q1"]
            .map(|roles| format!("{roles}\n{moves}"));
    assert_same(Kind::Nfa, "ab", (Kind::Regex, "a(b|ba)*"), &texts.each_ref().map(String::as_str));
}

#[test]
fn what_a_move_pushes_may_be_a_list_or_stand_before_the_target() {
    let moves = [
        "δ(p,a,Z) = (p,[A,Z])\nδ(p,a,A) = (p,[A,A])\nδ(p,b,A) = (q,pop)\nδ(q,b,A) = (q,pop)\nδ(q,ε,Z) = (f,Z)",
        "p a Z AZ p\np a A AA p\np b A ε q\nq b A ε q\nq ε Z Z f",
    ];
    let texts = moves.map(|moves| format!("start: p\nstack: Z\nfinal: f\n{moves}"));
    assert_same(Kind::Pda, "ab", (Kind::Cfg, "S -> aSb | ab"), &texts.each_ref().map(String::as_str));
}

#[test]
fn grammars_in_many_hands() {
    assert_same(
        Kind::Cfg,
        "xy",
        (Kind::Cfg, "S -> xSy | Y\nY -> yY | ε"),
        &[
            "S ⟶ xSy ∣ Y\nY ⇒ yY │ ɛ",
            "S ::= x S y\n   | Y\nY ::= y Y\n   |",
            "S = xSy | Y\nY = yY | nil",
            "S : xSy | Y ;\nY : yY | \"\" ;",
            "S &rarr; xSy | Y<br>Y -&gt; yY | &epsilon;",
            "$S \\rightarrow xSy \\mid S_{1}$\n\n$S_1 \\to y S_{1} \\mid \\lambda$",
            "\\begin{align}\nS &\\to \\texttt{x} S \\texttt{y} \\mid Y\\\\ Y &\\to yY \\mid \\epsilon\n\\end{align}",
            "<pair> ::= 'x' <pair> 'y' | <rest of it>\n<rest of it> ::= \"y\" <rest of it> | ε",
            "Pair -> x Pair y | Rest\nRest -> y Rest | empty",
            "S -> xSy |\n     Y\nY -> yY | ε",
            "S -> xSy; S -> Y; Y -> yY; Y -> ε",
            "G = ({S, Y}, {x, y}, P, S)\nP = {\n  S -> xSy | Y,\n  Y -> yY | ε\n}",
            "V = {A, B}\nStart: B\nA -> yA | ε\nB -> xBy | A",
            "# Question 4\n\n> 1. **S** -> `xSy` | `Y`\n> 2. **Y** -> `yY` | ε\n\nThat is all I could think of.",
            "S′ → xS′y | S₂\nS2 → yS_2 | Λ",
            "Ѕ\u{200b} —> хЅу | Y\nY\u{a0}–> yY | ε   // with Cyrillic letters",
            "𝑆 → 𝑥𝑆𝑦 | 𝑌\n𝑌 → 𝑦𝑌 | 𝜀",
        ],
    );
}

#[test]
fn the_alphabet_settles_what_a_character_means() {
    assert_same(Kind::Cfg, "e+#$,", (Kind::Regex, "e|\\+|#|$|,"), &["S -> e | + | # | $ | ,"]);
    assert_same(Kind::Regex, "e+", (Kind::Cfg, "S -> e+S | ε"), &["(e+)*"]);
    assert_same(Kind::Cfg, "01", (Kind::Cfg, "S -> 0S1 | T\nT -> 1"), &["S -> 0S1 | S_1\nS_1 -> 1"]);
    assert_same(
        Kind::Cfg,
        "if then fi",
        (Kind::Regex, "(if then)* fi"),
        &["S -> ifthenS | fi", "S -> 'if' 'then' S | \"fi\""],
    );
}

#[test]
fn automata_in_many_hands() {
    assert_same(
        Kind::Nfa,
        "xy",
        (Kind::Regex, "x*y"),
        &[
            "start: p\nfinal: q\np, x -> p\np, y -> q",
            "Start state is p. \nq is the final state\np -x-> p\np --y--> q",
            "M = ({p, q}, {x, y}, δ, p, {q})\nδ(p, x) = p, δ(p, y) = q",
            "$q_0$ is the start state\n$F = \\{q_1\\}$\n$\\delta(q_0, x) = \\{q_{0}\\}$\n$\\delta(q_0, y) = \\{q_1\\}$",
            "initial: p; accepting: q\n(p, x, p), (p, y, q)",
            "Homework 1 answers\nstart p\nfinal q\np x p\np y q",
            "\tx\ty\n>p\tp\tq\n*q\t\t",
            "δ | x | y\n--+---+--\n→ p | p | q\n* q | ∅ | ∅",
            "state,x,y\n->p,\"{p}\",q\n*q,,",
            "start: {a,b}\nfinal: {c}\n{a,b}, x -> {b, a}\n{a,b}, y -> {c}\n{c}, x -> ∅",
            "start: (a,b)\nfinal: (b,b)\nδ((a,b), x) = (a,b)\nδ((a,b), y) = (b,b)",
            "start: p\nfinal: q\np: x -> p, y -> q",
        ],
    );
}

#[test]
fn expressions_in_many_hands() {
    assert_same(
        Kind::Regex,
        "xy",
        (Kind::Cfg, "S -> xS | yS | xy | xyy"),
        &[
            "(x|y)*xy(y|ε)",
            "(x+y)*xy(λ+y)",
            "[xy]*xy{1,2}",
            "Σ* ∘ x · y y?",
            "{x,y}*xy(y ∪ ∅*)",
            "R = (x U y)^* x (y + y^2)",
            "Answer: `(x|y)⁺xyy?|xyy?`",
            "$(x \\cup y)^{*} x y (y \\cup \\varepsilon)$",
        ],
    );
}

#[test]
fn pushdown_automata_in_every_convention() {
    assert_same(
        Kind::Pda,
        "xy",
        (Kind::Cfg, "S -> xSy | xy"),
        &[
            "start: p\nstack: Z0\nfinal: f\nδ(p, x, Z0) = {(p, XZ0)}\nδ(p, x, X) = {(p, XX)}\nδ(p, y, X) = {(q, \
             ε)}\nδ(q, y, X) = {(q, ε)}\nδ(q, ε, Z0) = {(f, Z_0)}",
            "start: p\n(p, x, #) -> (p, X)\n(p, x, X) -> (p, XX)\n(p, y, X) -> (q, ε)\n(q, y, X) -> (q, ε)",
            "start: p\nfinal: q\naccept: both\np -> p: x, ε / X\np -> q: y, X; ε\nq -> q: y, X -> ε",
            "start: p\nstack: S\nδ(p, ε, S) = {(p, xSy), (p, xy)}\nδ(p, x, x) = (p, ε)\nδ(p, y, y) = (p, ε)",
            "start: p\nfinal: f\np -> q: x, ε -> X$\nq -> q: x, ε -> X\nq -> r: ε, ε -> ε\nr -> r: y, X -> ε\nr -> f: \
             y, X$ -> ε",
        ],
    );
}

#[test]
fn turing_machines_in_many_hands() {
    assert_same(
        Kind::Tm,
        "xy",
        (Kind::Regex, "x*y"),
        &[
            "start: p\nfinal: f\nδ(p, x) = (p, x, R)\nδ(p, y) = (q, y, R)\nδ(q, _) = (f, _, S)",
            "start: p\naccept: f\np -> p: x -> R\np -> q: y / Y, R\nq -> f: ⊔ -> L",
            "start: p\nfinal: f\n   x  y  B\np  (p,x,R)  (q,y,R)  -\nq  -  -  (f,B,R)",
            "start: p\nfinal: f\nδ(p, x, _) = (p, x, x, R, R)\nδ(p, y, _) = (q, (y, R), (_, S))\nδ(q, _, _) = (f, _, \
             _, S, S)",
            "start: p\nreject: r\naccept: halting\np x x R p\np y y R q\np _ _ R r\nq x x R r\nq y y R r",
            "start: s\nfinal: f\nmarkers: < >\nδ(s, <) = (p, <, R)\nδ(p, x) = (p, x, R)\nδ(p, y) = (q, y, R)\nδ(q, >) \
             = (f, >, L)",
            "start: p\nfinal: f\nδ(p, x) = {(p, x, R), (q, x, L)}\nδ(p, y) = (q, y, R)\nδ(q, _) = (r, _, L)\nδ(r, y) \
             = (t, y, R)\nδ(t, _) = (f, _, R)",
        ],
    );
}

#[test]
fn sets_as_the_sheet_states_them() {
    let cases = [
        (
            "S -> aSbb | ε",
            &[
                "{ a^n b^(2n) | n >= 0 }",
                "L = \\{ a^n b^{2n} \\mid n \\geq 0 \\}",
                "{ aⁿb²ⁿ : n ∈ ℕ }",
                "{ a^i b^j | j = 2i }",
            ][..],
        ),
        (
            "S -> aS | bT\nT -> aT | bS | ε",
            &[
                "{ w ∈ Σ* | #b(w) is odd }",
                "{ w | |w|_b ≡ 1 (mod 2) }",
                "{ w | n_b(w) = 2k + 1 for some k }",
                "complement({ w | 2 divides #_b(w) })",
            ],
        ),
        (
            "S -> aSbS | ε",
            &[
                "{ w | #a(w) = #b(w) and #a(u) >= #b(u) for every prefix u of w }",
                "{ w | #a(w) = #b(w), no prefix u of w has #b(u) > #a(u) }",
            ],
        ),
        ("S -> aSa | bSb | ε", &["{ w w^R | w in {a,b}* }", "{ w | w = w^R and even(|w|) }", "{ w | w = u u^R }"]),
        (
            "S -> abX\nX -> aX | bX | ε",
            &[
                "{ w | w starts with ab }",
                "{ ab w }",
                "ab Σ*",
                "{ w | ab is a prefix of w }",
                "reverse({ w | w ends with ba })",
            ],
        ),
        (
            "S -> a | aa | aaaa",
            &["{ a^(2^n) | n < 3 }", "{ a^n | n in {1, 2, 4} }", "{a, aa, aaaa}", "{ a^n | 1 <= n <= 4 } \\ {aaa}"],
        ),
    ];
    cases.into_iter().for_each(|(grammar, sets)| assert_same(Kind::Set, "ab", (Kind::Cfg, grammar), sets));
}

#[test]
fn jflap_files_of_every_version() {
    let cases = [
        (Kind::Nfa, include_str!("../../fixtures/jflap/version4.jff")),
        (Kind::Nfa, include_str!("../../fixtures/jflap/version8-automaton.jff")),
        (Kind::Cfg, include_str!("../../fixtures/jflap/version8-grammar.jff")),
        (Kind::Tm, include_str!("../../fixtures/jflap/version8-machine.jff")),
        (Kind::Tm, include_str!("../../fixtures/jflap/blocks.jff")),
        (Kind::Pda, include_str!("../../fixtures/jflap/pushdown-drawn-as-finite.jff")),
        (Kind::Regex, "<structure><type>re</type><expression>(!+0+1)(0+1)*x+x</expression></structure>"),
        (
            Kind::Cfg,
            "<structure><type>grammar</type><production><left/><right>0</right></production><production><left>A</\
             left><right>0A|1A|x</right></production></structure>",
        ),
    ];
    cases.into_iter().for_each(|(kind, text)| assert_same(kind, "01x", (Kind::Regex, "(0|1)*x"), &[text]));
}

#[test]
fn a_row_of_jflap_without_a_left_side_is_left_out_with_a_warning() {
    let text = "<structure><type>grammar</type><production><left/><right>0</right></production>\
                <production><left>A</left><right>1</right></production></structure>";
    let said = read(Kind::Cfg, "01", text).diagnostics;
    assert!(said.iter().any(|said| said.message.contains("`0` has no left side")), "{said:?}");
}

/// What a text is read as with neither its kind nor its alphabet given.
fn assert_found(text: &str, symbols: &str, expression: &str) {
    let found = super::read_together(&[(text, None)], &[], None, &Conventions::default()).expect(text).remove(0);
    assert_eq!(found.alphabet.declared(), alphabet(symbols).declared(), "{text}");
    let expected = subject(read(Kind::Regex, symbols, expression).model, symbols.len(), 5);
    assert!(compare(&expected, &subject(found.model, symbols.len(), 5)).is_same(), "{text}");
}

#[test]
fn with_no_alphabet_given_a_corner_or_a_label_is_no_symbol() {
    for corner in ["δ", "q", "Q"] {
        assert_found(&format!("{corner}\ta\tb\n->p\tp\tt\n*t\t-\t-"), "ab", "a*b");
    }
    assert_found("The answer is 0*1", "01", "0*1");
}

#[test]
fn the_kind_of_a_text_is_the_one_that_reads_most_of_it() {
    let texts = [
        "start: one\nfinal: two\none a one\none b two",
        "F = {r}\nδ(p, a) = p\nδ(p, b) = r",
        "q0 = s\nF = {r}\nState Input Pop Next Push\ns a Z s Z\ns b Z r Z",
        "start: p\nfinal: t\n(p, a, a, R, p)\n(p, b, b, R, u)\n(u, _, _, L, t)",
        "δ   a      b      _\n->p p,a,R  u,b,R  ∅\nu   ∅      ∅      t,_,L\n*t  ∅      ∅      ∅",
        "S -> aS | b\nAccepts: ab",
    ];
    for text in texts {
        assert_found(text, "ab", "a*b");
    }
}

#[test]
fn faults_are_reported_at_their_place_in_the_original_text() {
    let cases = [
        (Kind::Regex, "R\u{a0}= (x ∪ y", "1:5 this bracket is never closed"),
        (Kind::Regex, "x**|", "1:4 this union has nothing on one side"),
        (Kind::Regex, "x^n y", "1:2 an exponent must be `*`, `+` or a number"),
        (Kind::Regex, "x*\ny*", "2:1 this is a second expression"),
        (
            Kind::Regex,
            "((x{999}){999}){999}",
            "1:1 this has more than 100000 parts once its repetitions are written out, which is the limit",
        ),
        (Kind::Cfg, "S → xA\nA - y | x", "2:1 this looks like a rule, but has no arrow"),
        (Kind::Cfg, "S -> xA\nxA -> y", "2:7 this rule is not context-free"),
        (Kind::Cfg, "start: T\nS -> x", "1:8 the start variable `T` has no rules"),
        (Kind::Nfa, "<structure><type>fa</type><state id='0'/></structure>", "there is no start state"),
        (Kind::Dfa, "   x y\n->p p q\n*q p", "3:1 this row does not have a state and 2 cells"),
        (Kind::Dfa, "(x|y)*x", "1:1 this is a regular expression, but a deterministic finite automaton is asked for"),
        (
            Kind::Pda,
            "start: p\nδ(p, x) = (q, Z)",
            "2:1 a move of a pushdown automaton needs what it reads, what it pops and what it pushes",
        ),
        (
            Kind::Nfa,
            "<structure><type>mealy</type></structure>",
            "this JFLAP file holds a Mealy machine, which answers no exercise",
        ),
        (Kind::Set, "{ x^n z^n c }", "1:11 `c` is neither a symbol of the alphabet nor a variable with a meaning"),
    ];
    cases.into_iter().for_each(|(kind, text, expected)| assert_eq!(fault(kind, "xy", text), expected));
}

#[test]
fn a_strict_course_refuses_what_a_lenient_one_mentions() {
    let strict = Conventions { strict: true, ..Conventions::default() };
    for text in [
        "S --> xS | ε",
        "S -> xS | e",
        "S -> xS |",
        "My answer\nS -> xS | ε",
        "- S -> xS | ε",
        "$S \\to xS \\mid \\epsilon$",
    ] {
        assert!(
            read(Kind::Cfg, "x", text)
                .diagnostics
                .iter()
                .any(|said| said.cause.is_lenient() && said.severity < Severity::Error),
            "{text}"
        );
        assert!(super::read(text, Some(Kind::Cfg), &alphabet("x"), &strict).is_err(), "{text}");
    }
    assert!(super::read("S → xS | ε // fine", Some(Kind::Cfg), &alphabet("x"), &strict).is_ok());
}

#[test]
fn encodings_give_one_text() {
    let text = "S → aS | ε\nT → b\n";
    let utf16 = |unit: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let saved = [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        encoding_rs::SHIFT_JIS.encode(text).0.into_owned(),
        encoding_rs::GBK.encode(text).0.into_owned(),
        encoding_rs::WINDOWS_1252.decode(text.as_bytes()).0.as_bytes().to_vec(),
    ];
    saved.iter().for_each(|bytes| assert_eq!(decode(bytes).unwrap().text, text, "{bytes:?}"));
    assert_eq!(decode(b"S -> aS | \xe5").unwrap().text, "S -> aS | ε");
    assert_eq!(decode(b"// Zo\xeb\nS \x96> a").unwrap().text, "// Zoë\nS –> a");
}

const PIECES: &[&str] = &[
    "S",
    "A",
    "a",
    "b",
    "q0",
    "q1",
    " ",
    " ",
    "\n",
    "\n",
    "\t",
    "->",
    "→",
    "=",
    ":",
    "|",
    ",",
    ";",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "<",
    ">",
    "*",
    "+",
    "^",
    "_",
    "\\",
    "$",
    "#",
    "'",
    "\"",
    "ε",
    "δ",
    "é",
    "₁",
    "-",
    "/",
    "start: q0\n",
    "final: ",
    "R",
    "1",
    "w",
    " in ",
    "&",
    "\\to",
    "\\text{",
    "<br>",
    ".",
];

proptest! {
    #![proptest_config(seeded(4_000))]

    #[test]
    fn any_text_gives_a_model_or_an_error_with_a_sound_place(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..24),
        symbols in prop::sample::select(vec!["ab", "a(),", "é ab"]),
    ) {
        let text = pieces.concat();
        for kind in <Kind as clap::ValueEnum>::value_variants() {
            let result = super::read(&text, Some(*kind), &alphabet(symbols), &Conventions::default());
            prop_assert!(
                result.as_ref().err().is_none_or(|all| all.iter().any(|said| said.severity == Severity::Error))
            );
            prop_assert!(
                result
                    .map_or_else(|all| all, |reading| reading.diagnostics)
                    .iter()
                    .flat_map(|said| said.span)
                    .all(|span| text.get(span.range()).is_some())
            );
        }
    }
}
