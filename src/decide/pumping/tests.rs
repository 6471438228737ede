//! The decision against playing every decomposition, with no short cut, for one large n.

use super::argument::N;
use super::*;
use crate::decide::Limits;
use crate::decide::member::Membership;
use crate::model::set::{Arithmetic, Declared, Factor, Number};
use crate::model::{Symbol, Word};
use crate::notation::Kind;
use crate::testing::{read, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// The languages' constants are so small that from here on only the parity of n can matter.
const LARGE: usize = 10;

/// Letters, and the factor of n and the constant in their exponent.
type Shape = Vec<(&'static str, i64, i64)>;

fn letters(text: &str) -> Word {
    text.bytes().map(|letter| Symbol::new(usize::from(letter - b'a'))).collect()
}

fn any_case() -> impl Strategy<Value = (&'static str, Shape)> {
    let cases = vec![
        ("{ a^i b^j | i <= j }", vec!["a", "b"]),
        ("{ a^i b^j | i > j }", vec!["a", "b"]),
        ("{ a^i b^j | i != j }", vec!["a", "b"]),
        ("{ (ab)^i a^i }", vec!["ab", "a"]),
        ("{ w | #a(w) = #b(w) }", vec!["a", "b"]),
        ("{ w | #a(w) >= #b(w) }", vec!["ba", "b", "a"]),
        ("{ a^i b^j a^k | i <= j and j <= k }", vec!["a", "b", "a"]),
    ];
    let exponent = (select(vec![1, 1, 1, 1, 0, 2]), select(vec![0, 0, 0, 1]));
    (select(cases), vec(exponent, 3)).prop_map(|((set, blocks), exponents)| {
        (set, blocks.into_iter().zip(exponents).map(|(block, (factor, constant))| (block, factor, constant)).collect())
    })
}

fn wins_plainly(language: &Description, lemma: Lemma, shape: &Shape, exponents: &[i64], n: usize) -> bool {
    let power =
        |&(block, factor, constant): &(&str, i64, i64)| letters(block).repeat((factor * n as i64 + constant) as usize);
    let word: Word = shape.iter().flat_map(power).collect();
    let tester = language.tester();
    let mut known = rustc_hash::FxHashMap::default();
    let mut is_member = |word: Word| *known.entry(word).or_insert_with_key(|word| tester.test(word) == Membership::Yes);
    if word.len() < n || !is_member(word.clone()) {
        return false;
    }
    for v in 0..word.len() {
        for y in v + 1..=word.len().min(if lemma == Lemma::Regular { n } else { v + n }) {
            let middles = (v..=y).flat_map(|w| (w..=y).map(move |x| (w, x)));
            for (w, x) in middles.filter(|&(w, x)| if lemma == Lemma::Regular { w == y } else { v < w || x < y }) {
                let pumped = |&copies: &i64| {
                    let [first, second] = [&word[v..w], &word[x..y]].map(|part| part.repeat(copies as usize));
                    [&word[..v], &first, &word[w..x], &second, &word[y..]].concat()
                };
                if exponents.iter().map(pumped).all(&mut is_member) {
                    return false;
                }
            }
        }
    }
    true
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn deciding_and_trying_agree_with_a_plain_game(
        (set, shape) in any_case(),
        exponents in vec(select(vec![0, 0, 2, 2, 3]), 1..3),
        lemma in select(vec![Lemma::Regular, Lemma::Regular, Lemma::ContextFree]),
    ) {
        let language = Description::new(read(Kind::Set, "ab", set).model, 2, Limits::default());
        let power = |&(block, factor, constant): &(&str, i64, i64)| {
            let multiple = Number::Constant(factor).apply(Arithmetic::Multiply, Number::Variable(N));
            Factor::Power(Factor::letters(&letters(block)), multiple.apply(Arithmetic::Add, Number::Constant(constant)))
        };
        let argument = Argument {
            lemma,
            variables: &[Declared { name: "n".to_owned(), sort: Sort::Number }],
            word: &shape.iter().map(power).collect::<Vec<_>>(),
            condition: None,
            exponents: &exponents.iter().copied().map(Number::Constant).collect::<Vec<_>>(),
            lengths: &[],
        };
        let wins = [LARGE, LARGE + 1].into_iter().all(|n| wins_plainly(&language, lemma, &shape, &exponents, n));
        let game = Game::new(&language, &argument);
        let decided = linear::decide(&game);
        prop_assert!(decided.is_some());
        prop_assert_eq!(decided == Some(Outcome::Proved), wins, "{:?}", decided);
        let budget = &mut Limits::default().search();
        let wins_round = |n: usize| {
            let round = game.round(n as u64, budget).unwrap().unwrap();
            game.fault_of_word(&round, budget) == Ok(None) && game.survivor(&round, budget) == Ok(None)
        };
        prop_assert_eq!([LARGE, LARGE + 1].into_iter().all(wins_round), wins);
    }
}
