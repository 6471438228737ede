//! What is refused, what draws a warning, and how a set is said back.

use super::*;
use std::fmt::Write;

/// The text at the diagnostic's place, its message and its hint.
fn described(text: &str, said: &Diagnostic) -> String {
    let written = &text[said.span.expect("a place").range()];
    format!("  at `{written}`: {}\n  hint: {}\n", said.message, said.hint.as_deref().unwrap_or_default())
}

#[test]
fn refusals_quote_the_phrase_and_offer_another() {
    let cases = [
        ("ab", "{ w | w has an a in the osition before last }"),
        ("ab", "{ w | |w| is even and the third-last letter happens to be a, w ends with b }"),
        ("ab", "{ w | w contians at least two b's }"),
        ("ab", "{ w | the amount of a's in w is even }"),
        ("01", "{ w | w is divisible by 3 }"),
        ("ab", "{ w | w is balanced }"),
        ("ab", "{ w | every a has a b after it }"),
        ("ab", "{ a^n b^n | n >= }"),
        ("ab", "{ a^n b^n | n > 0"),
        ("ab", "{ a^n b^n+1 }"),
        ("ab", "{ a+b }"),
        ("ab", "{ anbn | n >= 0 }"),
        ("ab", "{ wwR }"),
        ("ab", "{ w | w contains c }"),
        ("ab", "{ w | w != uu }"),
        ("ab", "{ w | w != uu, u in Σ* }"),
        ("ab", "{ w | w[0] = a }"),
        ("ab", "{ a, aa, aaa, ... }"),
        ("ab", "{ a^n | n = 1, 2, 4, ... }"),
        ("ab", "{ a^i b^j | i = j mod 2 }"),
        ("ab", "{ a^n | for all n: n > 0 }"),
        ("ab", "{ w | for all i: w[i] = a, w[i+1] = b }"),
        ("ab", "{ a^(n+2) | n in Z }"),
        ("ab", "{ a^n w | w in prefix({b^n}) }"),
        ("ab", "{ w | value(w, 2) is even }"),
        ("ab", "a b^-1 L"),
        ("ab", "{ a, b^n | n > 0 }"),
        ("ab", "{ a^2000000 }"),
        ("ab", "map(L, c -> a)"),
    ];
    let mut report = String::new();
    for (symbols, text) in cases {
        let fault = read_with(text, &alphabet(symbols), &Conventions::default()).expect_err(text);
        writeln!(report, "{text}\n{}", described(text, &fault)).unwrap();
    }
    insta::assert_snapshot!(report);
}

#[test]
fn wordings_with_two_meanings_are_read_with_a_warning() {
    let cases = [
        ("ab", "{ a^n b^m | n <= k }"),
        ("ab", "{ a^n | n != 2k }"),
        ("ab", "{ a^n | n > 0 for some k }"),
        ("ab", "{ a^n w | w in { b^n | n > 0 } }"),
        ("ab", "{ w | w ends with a b }"),
        ("ab", "{ w | every a is followed by a b }"),
        ("012", "{ w | w contains 2 1 }"),
        ("[0] [1]", "{ w | w[1] = [0] }"),
        ("ab", "{ w | w contains two a's }"),
        ("ab", "{ w | w has two a's }"),
        ("ab", "{ w | w has exactly two consecutive a's }"),
        ("ab", "{ w | w has an even number of a's and b's }"),
        ("ab", "{ w | |w| = 1 or |w| > 2 and w ends with b }"),
        ("ab", "{ a^n | n = 1, n = 3, or n > 5 }"),
        ("ab", "{ w | w does not contain aa or bb }"),
        ("ab", "{ w | w does not start with a and end with b }"),
        ("ab", "{ a^n | n is not divisible by 2 or 3 }"),
        ("ab", "{ a^n | not n = 2k for some k }"),
        ("ab", "{ a^n | i < j + n for all i for some j }"),
        ("ab", "a+b+"),
        ("01", "{ 0^21^n }"),
        ("ab", "{ a^i b^j | i = (j + 1) mod 2 }"),
        ("ab", "{ a^i b^j | i mod 2 + j mod 2 = 1 }"),
        ("abc", "{ a^i b^j c^k | i != j != k }"),
        ("ab", "{ a^i b^j | 1 <= i, j <= 5 }"),
        ("ab", "{ w | w[i] != w[i+1] for all i }"),
        ("ab", "{ w | for all 0 <= i < |w|: w[i] = a }"),
        ("ab", "{ w | w = a iff |w| = 1 iff w != b }"),
        ("01", "{ w | w has no leading zeros }"),
        ("01", "binary numbers divisible by 3"),
    ];
    let mut report = String::new();
    for (symbols, text) in cases {
        let (set, warnings) = read_set(text, &alphabet(symbols));
        assert_eq!(warnings.len(), 1, "{text}: {warnings:?}");
        writeln!(report, "{text}\n  read as {}\n{}", say(&set, &alphabet(symbols)), described(text, &warnings[0]))
            .unwrap();
    }
    insta::assert_snapshot!(report);
}

#[test]
fn wordings_that_are_cut_and_spliced_do_no_harm() {
    let random = &mut crate::decide::Random::new(13);
    let words = |random: &mut crate::decide::Random| -> Vec<&str> {
        let phrasebook = crate::notation::set::vocabulary::PHRASEBOOK;
        phrasebook[random.below(phrasebook.len())].split(' ').collect()
    };
    let mut read = 0;
    for round in 0..1_500 {
        let (first, second) = (words(random), words(random));
        let spliced = [&first[..=random.below(first.len())], &second[random.below(second.len())..]].concat().join(" ");
        let alphabet = [alphabet("ab01"), alphabet("()#'a"), Alphabet::open()][round % 3].clone();
        let text = format!("{{ w | {spliced} }}");
        match read_with(&text, &alphabet, &Conventions::default()) {
            Ok(_) => read += 1,
            Err(fault) => assert!(fault.span.is_some_and(|span| span.end <= text.len()), "{text}"),
        }
    }
    assert!(read > 50, "{read}");
}

#[test]
fn no_text_is_too_deep_or_too_long_to_refuse() {
    let nested =
        |opener: &str, core: &str, closer: &str| format!("{}{core}{}", opener.repeat(3_000), closer.repeat(3_000));
    let texts = [
        nested("(", "a", ")"),
        nested("{", "a", "}"),
        format!("{{ {} }}", nested("(a* ", "b", ")*")),
        format!("{{ w | {} }}", nested("(", "|w| = 1", ")")),
        format!("{{ w | {} = 1 }}", nested("|", "w", "|")),
        format!("{{ w | {} }}", nested("not ", "w = a", "")),
        format!("{{ w | {} }}", nested("for all i: ", "w[i] = a", "")),
        format!("{{ w | {} }}", nested("", "|w| = k", " for some k")),
        format!("{{ w | {} = a }}", nested("the last symbol of ", "w", "")),
        format!("{{ a^n | {} }}", nested("for some integer k: ", "n = k", "")),
        format!("{{ a^n | {} }}", nested("", "n = 1", " + 1")),
    ];
    for text in texts {
        assert!(read_with(&text, &alphabet("ab"), &Conventions::default()).is_err(), "{}", &text[..40]);
    }
}
