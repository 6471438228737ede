//! Random sets that use every construct, each made together with a naive test of its words.
//!
//! The naive tests share nothing with the product. They try all values of a variable up to a bound, and the sets are
//! made so that the bound is enough.

use super::*;
use crate::decide::Random;
use std::rc::Rc;

const LONGEST: usize = 4;
/// No term that an unbounded number is compared with gets near this.
const LARGEST_NUMBER: i64 = 60;
/// The languages that a word is completed into have automata of at most three states.
const LONGEST_COMPLETION: usize = 4;

#[derive(Clone, Default)]
struct Values {
    words: Vec<String>,
    numbers: Vec<i64>,
}

/// Some text, and how to work out what it stands for.
struct Made<T> {
    text: String,
    value: Rc<dyn Fn(&Values) -> T>,
}

/// Numbers are fractions with small denominators, which floats hold exactly enough. `None` is undefined.
type Term = Made<Option<f64>>;
type Word = Made<Option<String>>;
type Claim = Made<bool>;

fn made<T>(text: impl Into<String>, value: impl Fn(&Values) -> T + 'static) -> Made<T> {
    Made { text: text.into(), value: Rc::new(value) }
}

fn whole(value: f64) -> Option<i64> {
    ((value - value.round()).abs() < 1e-9).then_some(value.round() as i64)
}

fn gcd(left: i64, right: i64) -> i64 {
    if right == 0 { left.abs() } else { gcd(right, left % right) }
}

fn words_up_to(longest: usize) -> Vec<String> {
    all_words(2, longest).map(|word| alphabet("01").spell(&word)).collect()
}

type Membership = Rc<dyn Fn(&str) -> bool>;

/// The variables in scope are the first so many of these.
const WORDS: [&str; 6] = ["w", "u", "v", "x", "y", "z"];
const NUMBERS: [&str; 6] = ["n", "m", "i", "j", "k", "l"];

#[derive(Clone, Copy, Default)]
struct Scope {
    words: usize,
    numbers: usize,
}

struct Maker(Random);

impl Maker {
    fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn literal(&mut self) -> &'static str {
        self.pick(&["0", "1", "01", "11", "10", "010"])
    }

    /// Mostly the variable that was brought in last.
    fn recent(&mut self, count: usize) -> usize {
        if self.below(3) == 0 { self.below(count) } else { count - 1 }
    }

    fn word(&mut self, scope: Scope, depth: usize) -> Word {
        let choice = if depth == 0 { 0 } else { self.below(12) };
        if scope.words == 0 || choice == 5 {
            let literal = self.literal();
            return made(literal, move |_| Some(literal.to_owned()));
        }
        let index = self.recent(scope.words);
        let name = WORDS[index];
        let own = move |values: &Values| values.words[index].clone();
        match choice {
            0..=5 => made(name, move |values| Some(own(values))),
            6 => made(format!("{name}^R"), move |values| Some(reversed(&own(values)))),
            7 => {
                let other = self.word(scope, depth - 1);
                made(format!("{name} {}", other.text), move |values| Some(own(values) + &(other.value)(values)?))
            }
            8 => {
                let copies = self.term(scope, 0);
                made(format!("(01)^({})", copies.text), move |values| {
                    Some("01".repeat(usize::try_from(whole((copies.value)(values)?)?).ok()?))
                })
            }
            9 => {
                let value = self.term(scope, 0);
                made(format!("bin({})", value.text), move |values| {
                    Some(format!("{:b}", whole((value.value)(values)?)?))
                })
            }
            // A quantified number would become a position, which `quantified` makes on purpose.
            _ => {
                let first = self.pick(&[1, 2]);
                let from_end = self.pick(&[0, 1]);
                made(format!("{name}[{first}..|{name}| - {from_end}]"), move |values| {
                    let word = own(values);
                    word.get(first - 1..word.len().checked_sub(from_end)?).map(str::to_owned)
                })
            }
        }
    }

    /// At depth 0, a small natural number.
    fn term(&mut self, scope: Scope, depth: usize) -> Term {
        if depth > 0 && self.below(2) == 0 {
            return self.compound(scope, depth - 1);
        }
        match self.below(5) {
            0 | 1 if scope.numbers > 0 => {
                let index = self.recent(scope.numbers);
                made(NUMBERS[index], move |values| Some(values.numbers[index] as f64))
            }
            0..=3 if scope.words > 0 => {
                let word = self.word(scope, depth);
                match self.pick(&["", "", "0", "1", "01", "value"]) {
                    "" => made(format!("len({})", word.text), move |values| Some((word.value)(values)?.len() as f64)),
                    "value" if depth > 0 => made(format!("value({}, 2)", word.text), move |values| {
                        Some(binary(&(word.value)(values)?) as f64)
                    }),
                    needle => {
                        let needle = if needle == "value" { "11" } else { needle };
                        made(format!("#{needle}({})", word.text), move |values| {
                            Some(count(&(word.value)(values)?, needle) as f64)
                        })
                    }
                }
            }
            _ => {
                let constant = self.below(4);
                made(constant.to_string(), move |_| Some(constant as f64))
            }
        }
    }

    fn compound(&mut self, scope: Scope, depth: usize) -> Term {
        type Operator = (&'static str, fn(f64, f64) -> Option<f64>);
        let operators: [Operator; 17] = [
            ("(A + B)", |a, b| Some(a + b)),
            ("(A - B)", |a, b| Some(a - b)),
            ("(2 * A - B)", |a, b| Some(2.0 * a - b)),
            ("(A * B)", |a, b| Some(a * b)),
            ("(A / 2)", |a, _| Some(a / 2.0)),
            ("(A / B)", |a, b| (b != 0.0).then(|| a / b)),
            ("((A + 0) mod 2)", |a, _| Some(whole(a)?.rem_euclid(2) as f64)),
            ("((A - B) mod 3)", |a, b| Some(whole(a - b)?.rem_euclid(3) as f64)),
            ("((A * B) mod 2)", |a, b| Some(whole(a * b)?.rem_euclid(2) as f64)),
            ("min(A, B)", |a, b| Some(a.min(b))),
            ("max(A, B)", |a, b| Some(a.max(b))),
            ("abs(A - B)", |a, b| Some((a - b).abs())),
            ("floor(A / 2)", |a, _| Some((a / 2.0).floor())),
            ("ceil(A / 3)", |a, _| Some((a / 3.0).ceil())),
            ("gcd(A, B)", |a, b| Some(gcd(whole(a)?, whole(b)?) as f64)),
            ("lcm(A, 2)", |a, _| Some((2 * whole(a)?.abs() / gcd(whole(a)?, 2)) as f64)),
            ("(2^min(A, 3) + min(A, 3)!)", |a, _| {
                let a = usize::try_from(whole(a.min(3.0))?).ok()?;
                Some([2.0, 3.0, 6.0, 14.0][a])
            }),
        ];
        let (template, apply) = self.pick(&operators);
        let left = self.term(scope, depth);
        let right = if template.contains('B') { self.term(scope, depth) } else { made("", |_| Some(0.0)) };
        let text = template.replace('A', &left.text).replace('B', &right.text);
        made(text, move |values| apply((left.value)(values)?, (right.value)(values)?))
    }

    fn comparison(&mut self, left: Term, right: Term) -> Claim {
        type Relation = (&'static str, fn(f64) -> bool);
        let relations: [Relation; 6] = [
            ("<", |lead| lead < 0.0),
            ("<=", |lead| lead <= 0.0),
            ("=", |lead| lead == 0.0),
            ("!=", |lead| lead != 0.0),
            (">=", |lead| lead >= 0.0),
            (">", |lead| lead > 0.0),
        ];
        let (sign, holds) = self.pick(&relations);
        made(format!("{} {sign} {} + 0", left.text, right.text), move |values| {
            let lead = (left.value)(values).zip((right.value)(values)).map(|(left, right)| left - right);
            lead.is_some_and(|lead| holds((lead * 1e6).round()))
        })
    }

    fn atom(&mut self, scope: Scope) -> Claim {
        match self.below(if scope.words == 0 { 5 } else { 10 }) {
            0..=2 => {
                let sides = [self.term(scope, 1), self.term(scope, 1)];
                let [left, right] = sides;
                self.comparison(left, right)
            }
            3 | 4 => {
                type Property = (&'static str, fn(i64) -> bool);
                let properties: [Property; 8] = [
                    ("is even", |n| n % 2 == 0),
                    ("is a multiple of 3", |n| n % 3 == 0),
                    ("divides 4", |n| n != 0 && 4 % n == 0),
                    ("in ℕ", |n| n >= 0),
                    ("is prime", |n| n > 1 && (2..n).all(|divisor| n % divisor != 0)),
                    ("is a square", |n| (0..=n).any(|root| root * root == n)),
                    ("is a cube", |n| (0..=n).any(|root| root * root * root == n)),
                    ("is a power of 2", |n| n > 0 && n.count_ones() == 1),
                ];
                let (words, holds) = self.pick(&properties);
                let term = self.term(scope, 1);
                made(format!("{} + 0 {words}", term.text), move |values| {
                    (term.value)(values).and_then(whole).is_some_and(holds)
                })
            }
            5 => {
                let word = self.word(scope, 1);
                let (text, has) = self.small_language();
                made(format!("{} in {text}", word.text), move |values| {
                    (word.value)(values).is_some_and(|word| has(&word))
                })
            }
            _ => {
                type Relation = (&'static str, fn(&str, &str) -> bool);
                let relations: [Relation; 7] = [
                    ("=", |a, b| a == b),
                    ("!=", |a, b| a != b),
                    ("is a prefix of", |a, b| b.starts_with(a)),
                    ("is a suffix of", |a, b| b.ends_with(a)),
                    ("is a subword of", |a, b| b.contains(a)),
                    ("is a run of", |a, b| runs(b).contains(&a)),
                    ("is a subsequence of", |a, b| {
                        let mut rest = b.chars();
                        a.chars().all(|symbol| rest.any(|own| own == symbol))
                    }),
                ];
                let (words, holds) = self.pick(&relations);
                let mut sides = [self.word(scope, 1), self.word(scope, 0)];
                sides.rotate_left(self.below(2));
                let [left, right] = sides;
                made(format!("{} {words} {}", left.text, right.text), move |values| {
                    (left.value)(values).zip((right.value)(values)).is_some_and(|(left, right)| holds(&left, &right))
                })
            }
        }
    }

    fn claim(&mut self, scope: Scope, depth: usize) -> Claim {
        match if depth == 0 { 0 } else { self.below(8) } {
            0 | 1 => self.atom(scope),
            2..=4 => self.quantified(scope, depth - 1),
            _ => {
                type Connective = (&'static str, fn(bool, bool, bool) -> bool);
                let connectives: [Connective; 7] = [
                    ("(A) and (B)", |a, b, _| a && b),
                    ("(A) and not (B)", |a, b, _| a && !b),
                    ("(A) or (B)", |a, b, _| a || b),
                    ("not (A)", |a, _, _| !a),
                    ("(A) implies (B)", |a, b, _| !a || b),
                    ("(A) iff (B)", |a, b, _| a == b),
                    ("if (A) then (B) else (C)", |a, b, c| if a { b } else { c }),
                ];
                let (template, apply) = self.pick(&connectives);
                let parts = [self.claim(scope, depth - 1), self.claim(scope, depth - 1), self.atom(scope)];
                let text =
                    template.replace('A', &parts[0].text).replace('B', &parts[1].text).replace('C', &parts[2].text);
                made(text, move |values| {
                    apply((parts[0].value)(values), (parts[1].value)(values), (parts[2].value)(values))
                })
            }
        }
    }

    fn quantified(&mut self, scope: Scope, depth: usize) -> Claim {
        type Extensions = Box<dyn Fn(&Values) -> Vec<Values>>;
        let with_words = |values: &Values, words: &[&str]| Values {
            words: values.words.iter().cloned().chain(words.iter().map(|&word| word.to_owned())).collect(),
            ..values.clone()
        };
        let with_number =
            |values: &Values, number| Values { numbers: [&values.numbers[..], &[number]].concat(), ..values.clone() };
        let (word, number) = (WORDS[scope.words], NUMBERS[scope.numbers]);
        let index = self.below(scope.words.max(1));
        let whole = WORDS[index];
        let one_word = Scope { words: scope.words + 1, ..scope };
        let (range, extensions, body): (String, Extensions, Claim) =
            match self.below(if scope.words == 0 { 1 } else { 7 }) {
                0 => {
                    let all =
                        move |values: &Values| (0..LARGEST_NUMBER).map(|value| with_number(values, value)).collect();
                    (number.to_owned(), Box::new(all), self.about_any_number(scope))
                }
                1 => {
                    let symbol = self.pick(&['0', '1']);
                    let rest = self.claim(Scope { numbers: scope.numbers + 1, ..scope }, depth);
                    let offset = self.below(2);
                    let text = format!("({whole}[{number} + {offset}] = {symbol}) iff ({})", rest.text);
                    let body = made(text, move |values| {
                        let position = values.numbers[scope.numbers] as usize + offset;
                        (values.words[index].chars().nth(position - 1) == Some(symbol)) == (rest.value)(values)
                    });
                    let all = move |values: &Values| {
                        (1..=values.words[index].len() as i64).map(|at| with_number(values, at)).collect()
                    };
                    (format!("position {number} of {whole}"), Box::new(all), body)
                }
                2 => {
                    let (text, has) = self.small_language();
                    let about = self.pick(&["", "0", "1"]);
                    let text = format!("{whole} {word} in {text} and #{about}({word}) is even");
                    let body = made(text, move |values| {
                        let own = &values.words[scope.words];
                        has(&format!("{}{own}", values.words[index])) && count(own, about) % 2 == 0
                    });
                    let all = move |values: &Values| {
                        words_up_to(LONGEST_COMPLETION + 1).iter().map(|own| with_words(values, &[own])).collect()
                    };
                    (word.to_owned(), Box::new(all), body)
                }
                3 if scope.words + 2 + 2 * depth <= WORDS.len() => {
                    let literal = self.literal();
                    let all = move |values: &Values| {
                        let text = &values.words[index];
                        let starts = (0..text.len()).filter(|&at| text[at..].starts_with(literal));
                        starts.map(|at| with_words(values, &[&text[..at], &text[at + literal.len()..]])).collect()
                    };
                    let other = WORDS[scope.words + 1];
                    let range = format!("{word}, {other} with {whole} = {word} {literal} {other}");
                    (range, Box::new(all), self.claim(Scope { words: scope.words + 2, ..scope }, depth))
                }
                _ => {
                    type Parts = (&'static str, fn(&str) -> Vec<String>);
                    fn owned(parts: Vec<&str>) -> Vec<String> {
                        parts.into_iter().map(str::to_owned).collect()
                    }
                    let kinds: [Parts; 7] = [
                        ("prefix", |text| owned(prefixes(text))),
                        ("nonempty prefix", |text| owned(prefixes(text).split_off(1))),
                        ("proper prefix", |text| owned(prefixes(text)[..text.len()].to_vec())),
                        ("suffix", |text| owned(suffixes(text))),
                        ("subword", |text| owned(subwords(text))),
                        ("run", |text| owned(runs(text))),
                        ("subsequence", |text| dealings(text).into_iter().map(|(part, _)| part).collect()),
                    ];
                    let (noun, parts) = self.pick(&kinds);
                    let all = move |values: &Values| {
                        parts(&values.words[index]).iter().map(|part| with_words(values, &[part])).collect()
                    };
                    (format!("{noun} {word} of {whole}"), Box::new(all), self.claim(one_word, depth))
                }
            };
        let quantity = self.pick(&["every", "some", "no"]);
        made(format!("for {quantity} {range}: ({})", body.text), move |values| {
            let results: Vec<bool> = extensions(values).iter().map(|extended| (body.value)(extended)).collect();
            match quantity {
                "every" => !results.contains(&false),
                "some" => results.contains(&true),
                _ => !results.contains(&true),
            }
        })
    }

    /// A claim about a new number that is periodic well before [`LARGEST_NUMBER`].
    fn about_any_number(&mut self, scope: Scope) -> Claim {
        let name = NUMBERS[scope.numbers];
        let mut atom = || {
            let factor = self.pick(&[1, 2, 3]);
            let own = move |values: &Values| factor * values.numbers[scope.numbers];
            let other = self.term(scope, 0);
            if self.below(4) == 0 {
                return made(format!("({factor}{name} + {}) mod 3 = 1", other.text), move |values| {
                    (other.value)(values).is_some_and(|other| (own(values) + other as i64) % 3 == 1)
                });
            }
            self.comparison(made(format!("{factor}{name}"), move |values| Some(own(values) as f64)), other)
        };
        let (left, right) = (atom(), atom());
        match self.below(2) {
            0 => made(format!("({}) and ({})", left.text, right.text), move |values| {
                (left.value)(values) && (right.value)(values)
            }),
            _ => made(format!("({}) or ({})", left.text, right.text), move |values| {
                (left.value)(values) || (right.value)(values)
            }),
        }
    }

    fn small_language(&mut self) -> (String, Membership) {
        type Language = (&'static str, fn(&str) -> bool);
        let languages: [Language; 5] = [
            ("(0* 1*)", |word| !word.contains("10")),
            ("(01)*", |word| word == "01".repeat(word.len() / 2)),
            ("(Σ* 11)", |word| word.ends_with("11")),
            ("{0, 10}", |word| word == "0" || word == "10"),
            ("(Σ^2)*", |word| word.len() % 2 == 0),
        ];
        let (text, has) = self.pick(&languages);
        (text.to_owned(), Rc::new(has))
    }

    fn builder(&mut self) -> (String, Membership) {
        type Pattern = (&'static str, Scope, fn(&Values) -> Option<String>);
        fn copies(word: &str, count: i64) -> Option<String> {
            Some(word.repeat(usize::try_from(count).ok()?))
        }
        let scope = |words, numbers| Scope { words, numbers };
        let patterns: [Pattern; 12] = [
            ("w", scope(1, 0), |v| Some(v.words[0].clone())),
            ("w", scope(1, 0), |v| Some(v.words[0].clone())),
            ("w", scope(1, 0), |v| Some(v.words[0].clone())),
            ("w 1 u", scope(2, 0), |v| Some(format!("{}1{}", v.words[0], v.words[1]))),
            ("w w^R", scope(1, 0), |v| Some(v.words[0].clone() + &reversed(&v.words[0]))),
            ("w w", scope(1, 0), |v| Some(v.words[0].repeat(2))),
            ("0^n w", scope(1, 1), |v| Some(copies("0", v.numbers[0])? + &v.words[0])),
            ("0^n 1^m", scope(0, 2), |v| Some(copies("0", v.numbers[0])? + &copies("1", v.numbers[1])?)),
            ("(01)^n 0^(n+m)", scope(0, 2), |v| {
                Some(copies("01", v.numbers[0])? + &copies("0", v.numbers[0] + v.numbers[1])?)
            }),
            ("0^(n-m) 1^(m/2)", scope(0, 2), |v| {
                Some(copies("0", v.numbers[0] - v.numbers[1])? + &copies("1", whole(v.numbers[1] as f64 / 2.0)?)?)
            }),
            ("(w 0)^(n+1)", scope(1, 1), |v| copies(&format!("{}0", v.words[0]), v.numbers[0] + 1)),
            ("bin(n)", scope(0, 1), |v| Some(format!("{:b}", v.numbers[0]))),
        ];
        let (pattern, scope, spell) = self.pick(&patterns);
        let claim = self.claim(scope, 2);
        let mut all = vec![Values::default()];
        for _ in 0..scope.words {
            let extend = |values: Values| {
                words_up_to(LONGEST)
                    .into_iter()
                    .map(move |word| Values { words: [&values.words[..], &[word]].concat(), ..values.clone() })
            };
            all = all.into_iter().flat_map(extend).collect();
        }
        for _ in 0..scope.numbers {
            let extend = |values: Values| {
                (0..1 << LONGEST)
                    .map(move |number| Values { numbers: [&values.numbers[..], &[number]].concat(), ..values.clone() })
            };
            all = all.into_iter().flat_map(extend).collect();
        }
        let member = |values: &Values| spell(values).filter(|word| word.len() <= LONGEST && (claim.value)(values));
        let members: Vec<String> = all.iter().filter_map(member).collect();
        (format!("{{ {pattern} | {} }}", claim.text), Rc::new(move |word| members.iter().any(|own| own == word)))
    }

    /// An operation that looks only at words as short as its own takes any set, and the others take small languages.
    fn set(&mut self) -> (String, Membership) {
        type Operation = (&'static str, fn(&Membership, &Membership, &str) -> bool);
        fn star(has: &Membership, word: &str) -> bool {
            word.is_empty() || (1..=word.len()).any(|at| has(&word[..at]) && star(has, &word[at..]))
        }
        fn splits(left: &Membership, right: &Membership, word: &str) -> bool {
            (0..=word.len()).any(|at| left(&word[..at]) && right(&word[at..]))
        }
        let on_any: [Operation; 12] = [
            ("A ∪ B", |a, b, w| a(w) || b(w)),
            ("A ∩ B", |a, b, w| a(w) && b(w)),
            ("B \\ A", |a, b, w| b(w) && !a(w)),
            ("A Δ B", |a, b, w| a(w) != b(w)),
            ("A B", splits),
            ("A^2", |a, _, w| splits(a, a, w)),
            ("A*", |a, _, w| star(a, w)),
            ("A^+", |a, _, w| if w.is_empty() { a(w) } else { star(a, w) }),
            ("complement(A^R)", |a, _, w| !a(&reversed(w))),
            ("shuffle(A, B)", |a, b, w| dealings(w).iter().any(|(u, v)| a(u) && b(v))),
            ("map(A, 0 -> 1, 1 -> 10)", |a, _, w| {
                words_up_to(w.len())
                    .iter()
                    .any(|u| a(u) && u.replace('1', "x").replace('0', "1").replace('x', "10") == w)
            }),
            ("inverse_map(A, 0 -> 1, 1 -> ε)", |a, _, w| a(&"1".repeat(count(w, "0")))),
        ];
        let on_small: [Operation; 5] = [
            ("prefix(A)", |a, _, w| words_up_to(LONGEST_COMPLETION).iter().any(|u| a(&format!("{w}{u}")))),
            ("suffix(A)", |a, _, w| words_up_to(LONGEST_COMPLETION).iter().any(|u| a(&format!("{u}{w}")))),
            ("A / B", |a, b, w| words_up_to(LONGEST_COMPLETION).iter().any(|u| b(u) && a(&format!("{w}{u}")))),
            ("B^-1 A", |a, b, w| words_up_to(LONGEST_COMPLETION).iter().any(|u| b(u) && a(&format!("{u}{w}")))),
            ("map(A, 1 -> {0, 1})", |a, _, w| {
                words_up_to(w.len())
                    .iter()
                    .any(|u| a(u) && u.len() == w.len() && u.chars().zip(w.chars()).all(|(from, to)| from >= to))
            }),
        ];
        let ((template, apply), (text, has)) = match self.below(10) {
            0 => (self.pick(&on_small), self.small_language()),
            1 | 2 => (self.pick(&on_any), self.builder()),
            _ => return self.builder(),
        };
        let (other_text, other) = self.small_language();
        (template.replace('B', &other_text).replace('A', &text), Rc::new(move |word| apply(&has, &other, word)))
    }
}

#[test]
fn the_compiler_and_the_evaluator_agree_with_naive_tests_on_random_sets() {
    let alphabet = alphabet("01");
    let mut forms = Vec::new();
    let mut faults = Vec::new();
    for seed in (0..300).chain([467, 1823, 1906]) {
        let (text, has) = Maker(Random::new(seed)).set();
        let (set, _) = read_set(&text, &alphabet);
        match misreading(&set, &alphabet, LONGEST, &*has) {
            Ok(form) => forms.push(form),
            Err(fault) => faults.push(format!("{text} (seed {seed}): {fault}")),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    // Otherwise the evaluator would only be held against itself.
    let reached = |form| forms.iter().filter(|&&own| own == form).count();
    assert!(reached(Form::Regular) > forms.len() / 4 && reached(Form::ContextFree) > forms.len() / 50, "{forms:?}");
}
