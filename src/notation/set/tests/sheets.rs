//! Sets as exercise sheets word them, each beside what it means.

use super::Form::{ContextFree, Other, Regular};
use super::*;
use crate::decide::{Finding, compare};
use crate::notation::Plus;
use crate::notation::set::vocabulary::PHRASEBOOK;

fn a(word: &str) -> usize {
    count(word, "a")
}

fn b(word: &str) -> usize {
    count(word, "b")
}

fn at(word: &str, position: usize) -> Option<char> {
    word.chars().nth(position.checked_sub(1)?)
}

fn from_end(word: &str, distance: usize) -> Option<char> {
    at(&reversed(word), distance)
}

/// Whether the word is a^i b^j c^k with such exponents.
fn blocks(word: &str, fits: impl Fn(i64, i64, i64) -> bool) -> bool {
    word.as_bytes().is_sorted() && fits(a(word) as i64, b(word) as i64, count(word, "c") as i64)
}

fn in_l(word: &str) -> bool {
    word.strip_suffix('b').is_some_and(|rest| rest == "ab".repeat(rest.len() / 2))
}

fn words_of_l() -> impl Iterator<Item = String> {
    (0..8).map(|copies| "ab".repeat(copies) + "b")
}

fn is_square(word: &str) -> bool {
    word[..word.len() / 2] == word[word.len() / 2..]
}

#[test]
fn what_a_word_contains() {
    check_all(
        "ab",
        6,
        &[
            ("{ w | w contains at most one a }", Regular, &|w| a(w) <= 1),
            ("{ w | w has no more than 2 a's and fewer than three b's }", Regular, &|w| a(w) <= 2 && b(w) < 3),
            ("{ w | w contains two or more bs }", Regular, &|w| b(w) >= 2),
            ("{ w | w has between 2 and 4 a's }", Regular, &|w| (2..=4).contains(&a(w))),
            ("{ w | w contains no a's }", Regular, &|w| a(w) == 0),
            ("{ w | w contains no aa or bb }", Regular, &|w| !w.contains("aa") && !w.contains("bb")),
            ("{ w | w does not contain exactly two a's }", Regular, &|w| a(w) != 2),
            ("{ w | w contains an even number of a's, or contains exactly two b's }", Regular, &|w| {
                a(w) % 2 == 0 || b(w) == 2
            }),
            ("{ w | w has an odd number of a's and an even number of b's }", Regular, &|w| {
                a(w) % 2 == 1 && b(w) % 2 == 0
            }),
            ("{ w | w has even length and an odd number of a's }", Regular, &|w| w.len() % 2 == 0 && a(w) % 2 == 1),
            ("{ w | w has an even number of occurrences of ab }", Regular, &|w| count(w, "ab") % 2 == 0),
            ("{ w | w has a number of a's divisible by 3 }", Regular, &|w| a(w) % 3 == 0),
            ("{ w | w contains aa exactly twice }", Regular, &|w| count(w, "aa") == 2),
            ("{ w | w contains the substring ab at most once }", Regular, &|w| count(w, "ab") <= 1),
            ("{ w | aba occurs in w an odd number of times }", Regular, &|w| count(w, "aba") % 2 == 1),
            ("{ w | bb does not appear in w }", Regular, &|w| !w.contains("bb")),
            ("{ w | w contains aa but not bb }", Regular, &|w| w.contains("aa") && !w.contains("bb")),
            ("{ w | w contains aaa, aba or bbb }", Regular, &|w| {
                ["aaa", "aba", "bbb"].iter().any(|part| w.contains(part))
            }),
            ("{ w | w contains neither the substring ab nor ba }", Regular, &|w| runs(w).len() <= 1),
            ("{ w | w does not contain either aa or bab }", Regular, &|w| !w.contains("aa") && !w.contains("bab")),
            ("{ w | w does not contain both aa and bb }", Regular, &|w| !(w.contains("aa") && w.contains("bb"))),
            ("{ w | w contains abb as a substring }", Regular, &|w| w.contains("abb")),
            ("{ w | w does not have bab as a subsequence }", Regular, &|w| dealings(w).iter().all(|(u, _)| u != "bab")),
            ("{ w | w has ab as a suffix }", Regular, &|w| w.ends_with("ab")),
            ("{ w | w has no two consecutive a's }", Regular, &|w| !w.contains("aa")),
            ("{ w | w does not contain three consecutive b's }", Regular, &|w| !w.contains("bbb")),
            ("{ w | w has at most two consecutive a's }", Regular, &|w| !w.contains("aaa")),
            ("{ w | w contains a pair of adjacent b's }", Regular, &|w| w.contains("bb")),
            ("{ w | w never has three a's in a row }", Regular, &|w| !w.contains("aaa")),
            ("{ w | w consists only of a's }", Regular, &|w| b(w) == 0),
            ("{ w | w contains a b^+ a }", Regular, &|w| {
                runs(w).len() > 3 || (runs(w).len() == 3 && w.starts_with('a'))
            }),
            ("{ w | w has at least 2 symbols and at most one b }", Regular, &|w| w.len() >= 2 && b(w) <= 1),
            ("{ w | w has more a's than b's }", ContextFree, &|w| a(w) > b(w)),
            ("{ w | w has twice as many a's as b's }", ContextFree, &|w| a(w) == 2 * b(w)),
            ("{ w | w contains at least as many b's as a's }", ContextFree, &|w| b(w) >= a(w)),
            ("{ w | w has exactly one more a than b }", ContextFree, &|w| a(w) == b(w) + 1),
            ("{ w | w has no more a's than b's }", ContextFree, &|w| a(w) <= b(w)),
            ("{ w | w has the same number of a's and b's }", ContextFree, &|w| a(w) == b(w)),
            ("{ w | w contains equally many ab's and ba's }", Regular, &|w| count(w, "ab") == count(w, "ba")),
        ],
    );
}

#[test]
fn how_a_word_starts_and_ends_and_what_stands_where() {
    check_all(
        "ab",
        6,
        &[
            ("{ w | w begins with b and ends in aa }", Regular, &|w| w.starts_with('b') && w.ends_with("aa")),
            ("{ w | w starts with aa or bb }", Regular, &|w| w.starts_with("aa") || w.starts_with("bb")),
            ("{ w | w does not start with a or ends with b }", Regular, &|w| !w.starts_with('a') || w.ends_with('b')),
            ("{ w | w neither starts with a nor ends with b }", Regular, &|w| !w.starts_with('a') && !w.ends_with('b')),
            ("{ w | w starts with a and does not end with a }", Regular, &|w| w.starts_with('a') && !w.ends_with('a')),
            ("{ w | w starts and ends with ab }", Regular, &|w| w.starts_with("ab") && w.ends_with("ab")),
            ("{ w | w begins and ends with the same letter }", Regular, &|w| {
                !w.is_empty() && at(w, 1) == from_end(w, 1)
            }),
            ("{ w | w ends with exactly two b's }", Regular, &|w| runs(w).last() == Some(&"bb")),
            ("{ w | (w starts with a and has odd length) or (w starts with b and has even length) }", Regular, &|w| {
                at(w, 1) == Some(['b', 'a'][w.len() % 2])
            }),
            ("{ w | w has length at least 3 and its third symbol is a b }", Regular, &|w| at(w, 3) == Some('b')),
            ("{ w | the 3rd letter from the right is an a }", Regular, &|w| from_end(w, 3) == Some('a')),
            ("{ w | the second-to-last symbol of w is not b }", Regular, &|w| from_end(w, 2) == Some('a')),
            ("{ w | the first symbol of w differs from the last symbol }", Regular, &|w| at(w, 1) != from_end(w, 1)),
            ("{ w | the first and last symbols of w are different }", Regular, &|w| at(w, 1) != from_end(w, 1)),
            ("{ w | the last two symbols of w are ba }", Regular, &|w| w.ends_with("ba")),
            ("{ w | the last two symbols of w are the same }", Regular, &|w| w.ends_with("aa") || w.ends_with("bb")),
            ("{ w | the first two symbols of w equal the last two symbols }", Regular, &|w| {
                w.len() > 1 && w.ends_with(&w[..2])
            }),
            ("{ w | the last three symbols contain at least two a's }", Regular, &|w| {
                w.len() > 2 && a(&w[w.len() - 3..]) > 1
            }),
            ("{ w | the middle symbol of w is a }", ContextFree, &|w| {
                w.len() % 2 == 1 && at(w, w.len() / 2 + 1) == Some('a')
            }),
            ("{ w | w has a b in the second position from the end }", Regular, &|w| from_end(w, 2) == Some('b')),
            ("{ w | every odd position of w is a b }", Regular, &|w| w.chars().step_by(2).all(|symbol| symbol == 'b')),
            ("{ w | w has an a in every even position }", Regular, &|w| {
                w.chars().skip(1).step_by(2).all(|symbol| symbol == 'a')
            }),
            ("{ w | every third symbol of w is a }", Regular, &|w| {
                w.chars().skip(2).step_by(3).all(|symbol| symbol == 'a')
            }),
            ("{ w | w[2k] = a for all k }", Regular, &|w| w.chars().skip(1).step_by(2).all(|symbol| symbol == 'a')),
            ("{ w | w_1 = w_3 }", Regular, &|w| w.len() > 2 && at(w, 1) == at(w, 3)),
            ("{ w | w[2..3] = ab }", Regular, &|w| w.get(1..3) == Some("ab")),
            ("{ w | not w[4] = a }", Regular, &|w| at(w, 4) != Some('a')),
            ("{ w | w[i] != w[i+1] for all i < |w| }", Regular, &|w| runs(w).len() == w.len()),
            ("{ w | for all 1 <= i <= |w| - 2: w_i = w_(i+2) }", Regular, &|w| {
                w.len() < 3 || w[2..] == w[..w.len() - 2]
            }),
            ("{ w | for all i, 1 < i <= |w|, w[i] != w[i-1] }", Regular, &|w| runs(w).len() == w.len()),
            ("{ w | ∃i, j: i < j ∧ w[i] = b ∧ w[j] = a }", Regular, &|w| w.contains("ba")),
            ("{ w | some i: w[i] = a and w[i+3] = a }", Regular, &|w| {
                (1..7).any(|i| at(w, i) == Some('a') && at(w, i + 3) == Some('a'))
            }),
            ("{ w | w[i] = w[|w| + 1 - i] for all i }", Other, &|w| w == reversed(w)),
            ("{ w | no two adjacent symbols are equal }", Regular, &|w| runs(w).len() == w.len()),
            ("{ w | no two b's are adjacent }", Regular, &|w| !w.contains("bb")),
            ("{ w | each a in w is immediately followed by at least two b's }", Regular, &|w| a(w) == count(w, "abb")),
            ("{ w | every a is followed by exactly one b }", Regular, &|w| {
                a(w) == count(w, "ab") && !w.contains("abb")
            }),
            ("{ w | every b is preceded and followed by an a }", Regular, &|w| b(w) == count(w, "aba")),
            ("{ w | every aa is eventually followed by b }", Regular, &|w| !w.ends_with("aa")),
            ("{ w | no b is followed by a }", Regular, &|w| !w.contains("ba")),
            ("{ w | all a's come before all b's }", Regular, &|w| !w.contains("ba")),
        ],
    );
}

#[test]
fn parts_of_a_word() {
    check_all(
        "ab",
        6,
        &[
            ("{ w | every block of a's has even length }", Regular, &|w| runs(w).iter().all(|u| a(u) % 2 == 0)),
            ("{ w | all runs of b's have length at most 2 }", Regular, &|w| !w.contains("bbb")),
            ("{ w | no run of a's is of length 2 }", Regular, &|w| !runs(w).contains(&"aa")),
            ("{ w | w has a run of b's of odd length }", Regular, &|w| runs(w).iter().any(|u| b(u) % 2 == 1)),
            ("{ w | w has no run of length 3 }", Regular, &|w| runs(w).iter().all(|u| u.len() != 3)),
            ("{ w | w has at most two runs of a's }", Regular, &|w| runs(w).iter().filter(|u| a(u) > 0).count() <= 2),
            ("{ w | the number of runs in w is even }", Regular, &|w| runs(w).len() % 2 == 0),
            ("{ w | every block of four consecutive symbols contains at least two a's }", Regular, &|w| {
                subwords(w).iter().all(|u| u.len() != 4 || a(u) >= 2)
            }),
            ("{ w | every substring of length 3 has more a's than b's }", Regular, &|w| {
                subwords(w).iter().all(|u| u.len() != 3 || a(u) > 1)
            }),
            ("{ w | no substring of w of length 3 is a palindrome }", Regular, &|w| {
                subwords(w).iter().all(|u| u.len() != 3 || *u != reversed(u))
            }),
            ("{ w | every prefix of w has at least as many a's as b's }", ContextFree, &|w| {
                prefixes(w).iter().all(|u| a(u) >= b(u))
            }),
            ("{ w | in every prefix, the number of a's and the number of b's differ by at most 1 }", Regular, &|w| {
                prefixes(w).iter().all(|u| a(u).abs_diff(b(u)) <= 1)
            }),
            ("{ w | #a(u) > #b(u) for every nonempty proper prefix u of w }", ContextFree, &|w| {
                prefixes(w).iter().all(|u| u.is_empty() || *u == w || a(u) > b(u))
            }),
            ("{ w | no suffix of w has more a's than b's }", ContextFree, &|w| {
                suffixes(w).iter().all(|u| a(u) <= b(u))
            }),
            ("{ w | |#a(u) - #b(u)| <= 2 for every subword u of w }", Regular, &|w| {
                subwords(w).iter().all(|u| a(u).abs_diff(b(u)) <= 2)
            }),
            ("{ w | some proper prefix of w is in K }", Regular, &|w| {
                (w.starts_with('a') && w != "a") || (w.starts_with("bb") && w != "bb")
            }),
            ("{ w | some subsequence u of w has |u| = 3 and u ends with ba }", Regular, &|w| {
                dealings(w).iter().any(|(u, _)| u.len() == 3 && u.ends_with("ba"))
            }),
            ("{ w | w is a subsequence of abab }", Regular, &|w| dealings("abab").iter().any(|(u, _)| u == w)),
            ("{ w | w is a prefix of (ab)^3 }", Regular, &|w| "ababab".starts_with(w)),
            ("{ w | ∀x,y: (w = x ab y → |x| is even) }", Regular, &|w| {
                w.match_indices("ab").all(|(at, _)| at % 2 == 0)
            }),
            ("{ u v u | |u| = 2 }", Regular, &|w| w.len() >= 4 && w.ends_with(&w[..2])),
            ("{ x w x | x in Σ, w in Σ* }", Regular, &|w| w.len() >= 2 && at(w, 1) == from_end(w, 1)),
            ("{ w | w = xy for some x, y with |x| = |y| and y contains a }", ContextFree, &|w| {
                w.len() % 2 == 0 && a(&w[w.len() / 2..]) > 0
            }),
            ("{ w | w is not a palindrome }", ContextFree, &|w| w != reversed(w)),
            ("{ w | w is not of the form uu }", ContextFree, &|w| !is_square(w)),
            ("{ w | w != uu for any u }", ContextFree, &|w| !is_square(w)),
            ("complement({ ww | w in {a,b}* })", ContextFree, &|w| !is_square(w)),
            ("{ xy | |x| = |y| and x != y }", ContextFree, &|w| w.len() % 2 == 0 && !is_square(w)),
            ("{ w | w is of the form a^n b^n with n >= 1 }", ContextFree, &|w| blocks(w, |i, j, _| i == j && i > 0)),
            ("{ w^3 }", Other, &|w| w == w[..w.len() / 3].repeat(3)),
            ("{ w^n | w in {ab, b}, n >= 2 }", Regular, &|w| (2..7).any(|n| w == "ab".repeat(n) || w == "b".repeat(n))),
            ("all strings over {a, b} that start with a and have odd length", Regular, &|w| {
                w.starts_with('a') && w.len() % 2 == 1
            }),
            ("{ words with exactly two a's }", Regular, &|w| a(w) == 2),
            ("strings whose length is divisible by 2 or 3", Regular, &|w| w.len() % 2 == 0 || w.len() % 3 == 0),
            ("the set of strings of even length not containing bb", Regular, &|w| {
                w.len() % 2 == 0 && !w.contains("bb")
            }),
        ],
    );
}

#[test]
fn numbers() {
    check_all(
        "ab",
        6,
        &[
            ("{ w | |w| is divisible by 2 but not by 3 }", Regular, &|w| w.len() % 2 == 0 && w.len() % 3 != 0),
            ("{ w | the length of w is odd and at least 3 }", Regular, &|w| w.len() % 2 == 1 && w.len() >= 3),
            ("{ w | the number of a's plus twice the number of b's is not a multiple of 3 }", Regular, &|w| {
                (a(w) + 2 * b(w)) % 3 != 0
            }),
            ("{ w | the number of a's is one more than the number of b's }", ContextFree, &|w| a(w) == b(w) + 1),
            ("{ w | the numbers of a's and b's are both even }", Regular, &|w| a(w) % 2 == 0 && b(w) % 2 == 0),
            ("{ w | #a(w) and #b(w) have the same parity }", Regular, &|w| w.len() % 2 == 0),
            ("{ w | #a(w) * #b(w) is odd }", Regular, &|w| a(w) * b(w) % 2 == 1),
            ("{ w | n_a(w) mod 3 > n_b(w) mod 3 }", Regular, &|w| a(w) % 3 > b(w) % 3),
            ("{ w | |w|_a ≡ |w|_b (mod 3) }", Regular, &|w| a(w) % 3 == b(w) % 3),
            ("{ w | #a - #b = 3k for some integer k }", Regular, &|w| a(w) % 3 == b(w) % 3),
            ("{ w | 3 | #a(w) and 2 ∤ |w| }", Regular, &|w| a(w) % 3 == 0 && w.len() % 2 == 1),
            ("{ w | ||w|_a - |w|_b| <= 1 }", ContextFree, &|w| a(w).abs_diff(b(w)) <= 1),
            ("{ w | |w| in {0, 3, 6, ...} }", Regular, &|w| w.len() % 3 == 0),
            ("{ w | |w| = 2, 3, ..., 5 }", Regular, &|w| (2..=5).contains(&w.len())),
            ("{ w | if w starts with a then |w| is even else w ends with a }", Regular, &|w| {
                if w.starts_with('a') { w.len() % 2 == 0 } else { w.ends_with('a') }
            }),
            ("{ w | w contains aa if and only if it contains bb }", Regular, &|w| w.contains("aa") == w.contains("bb")),
            ("{ w | either #a(w) is even or #b(w) is even, but not both }", Regular, &|w| w.len() % 2 == 1),
            ("{ w | #a(w) = #b(w) and |w| <= 4 }", Regular, &|w| a(w) == b(w) && w.len() <= 4),
        ],
    );
    check_all(
        "a",
        30,
        &[
            ("{ a^(n/2) | n is even }", Regular, &|_| true),
            ("{ a^n | not (n = 2k for some k) }", Regular, &|w| w.len() % 2 == 1),
            ("{ a^n | n = 3i + 5j for some i, j >= 0 }", Regular, &|w| ![1, 2, 4, 7].contains(&w.len())),
            ("{ a^n | n = 4k for some k, k > 1 }", Regular, &|w| w.len() % 4 == 0 && w.len() > 4),
            ("{ a^n | n = 2k for some k or n = 5k for some k }", Regular, &|w| w.len() % 2 == 0 || w.len() % 5 == 0),
            ("{ a^n | for all k: (k > n implies k > 7) }", Regular, &|w| w.len() >= 7),
            ("{ a^(i - j) | i > 2j }", Regular, &|w| !w.is_empty()),
            ("{ a^⌊n/3⌋ a^n }", Other, &|w| w.len() % 4 != 3),
            ("{ a^n | 10^n mod 11 = 1 }", Other, &|w| w.len() % 2 == 0),
            ("{ a^n | 2^n > n^5 }", Other, &|w| w.len() < 2 || w.len() > 22),
            ("{ a^(pq) | p, q > 1 }", Other, &|w| (2..w.len()).any(|divisor| w.len() % divisor == 0)),
            ("{ a^n | n is not prime }", Other, &|w| w.len() < 2 || (2..w.len()).any(|divisor| w.len() % divisor == 0)),
            ("{ a^n | there is no k with n = k^2 }", Other, &|w| w.len().isqrt().pow(2) != w.len()),
            ("{ a^(n(n+1)/2) }", Other, &|w| (0..9).any(|n| n * (n + 1) / 2 == w.len())),
            ("{ a^n! }", Other, &|w| [1, 2, 6, 24].contains(&w.len())),
            ("{ a^n | n is a power of three }", Other, &|w| [1, 3, 9, 27].contains(&w.len())),
        ],
    );
}

#[test]
fn looser_wordings() {
    check_all(
        "ab",
        5,
        &[
            ("{ w | w is any string except aa and aaa }", Regular, &|w| w != "aa" && w != "aaa"),
            ("{ w | w is any string not in a* b* }", Regular, &|w| w.contains("ba")),
            ("{ w | w is any string that doesn't contain exactly two a's }", Regular, &|w| a(w) != 2),
            ("{ w | w has an even number of a's and one or two b's }", Regular, &|w| {
                a(w) % 2 == 0 && [1, 2].contains(&b(w))
            }),
            ("{ w | w does not contain consecutive b's }", Regular, &|w| !w.contains("bb")),
            ("{ w | w has at most one pair of consecutive b's }", Regular, &|w| count(w, "bb") <= 1),
            ("{ w | w either begins or ends with ab }", Regular, &|w| w.starts_with("ab") || w.ends_with("ab")),
            ("{ w | w contains either aa or bb but not both }", Regular, &|w| w.contains("aa") != w.contains("bb")),
            ("{ w | The last but one symbol is b }", Regular, &|w| from_end(w, 2) == Some('b')),
            ("{ w | w has prefix ab and is at most 4 symbols long }", Regular, &|w| {
                w.starts_with("ab") && w.len() <= 4
            }),
            ("{ w | there are at least two a's in w and there is no bb }", Regular, &|w| {
                a(w) >= 2 && !w.contains("bb")
            }),
            ("{ w | the number of times ab appears in w is odd }", Regular, &|w| count(w, "ab") % 2 == 1),
            ("{ w | a's and b's alternate }", Regular, &|w| runs(w).len() == w.len()),
            ("{ w | w contains every symbol of the alphabet }", Regular, &|w| a(w) > 0 && b(w) > 0),
            ("{ w | every three consecutive symbols contain an a }", Regular, &|w| !w.contains("bbb")),
            ("{ w | the numbers of a's and b's differ by at most 1 in every prefix of w }", Regular, &|w| {
                prefixes(w).iter().all(|u| a(u).abs_diff(b(u)) <= 1)
            }),
            ("{ w | #a(w) and #b(w) are either both even or both odd }", Regular, &|w| w.len() % 2 == 0),
            ("{ w | |w| in 2ℕ + 3 or |w| in ℕ \\ {0, 1, 3, 4, 5} }", Regular, &|w| [2, 3, 5].contains(&w.len())),
            ("{ w | gcd(|w|, 6) = 1 }", Regular, &|w| [1, 5].contains(&w.len())),
            ("{ w | (∃x ∈ Σ*)(w = x ab) }", Regular, &|w| w.ends_with("ab")),
            ("{ w | some prefix u of w with #a(u) = 2 or #b(u) = 3 }", Regular, &|w| a(w) >= 2 || b(w) >= 3),
            ("{ w | w^R starts with ab and ends with b }", Regular, &|w| w.ends_with("ba") && w.starts_with('b')),
            ("{ pap | p in {a, b} }", Regular, &|w| w == "aaa" || w == "bab"),
            ("{ a^(i_a) b^(i_b) | i_b < i_a }", ContextFree, &|w| blocks(w, |i, j, _| j < i)),
            ("a? b*", Regular, &|w| blocks(w, |i, _, _| i <= 1)),
        ],
    );
}

#[test]
fn a_quantifier_after_a_clause_covers_no_more_than_it_must() {
    check_all(
        "ab",
        5,
        &[
            ("{ w | for all i: w[i] = a implies w[j] = b for some j > i }", Regular, &|w| !w.ends_with('a')),
            ("{ w | for all i < j: w[i] = b implies w[j] = b }", Regular, &|w| !w.contains("ba")),
            ("{ w | w starts with a iff |w| = 2k for some k }", Regular, &|w| w.starts_with('a') == (w.len() % 2 == 0)),
            ("{ w | |w| = 2k for some k iff w starts with a }", Regular, &|w| w.starts_with('a') == (w.len() % 2 == 0)),
            ("{ w | w starts with a if |w| = 2k for some k }", Regular, &|w| w.starts_with('a') || w.len() % 2 == 1),
            ("{ w | if |w| = 2k for some k then w = u a for some u else w = b }", Regular, &|w| {
                if w.len() % 2 == 0 { w.ends_with('a') } else { w == "b" }
            }),
            ("{ w | w = ε or w[i] = a for some even i }", Regular, &|w| {
                w.is_empty() || w.chars().skip(1).step_by(2).any(|at| at == 'a')
            }),
            ("{ w | w starts with b and w[i] = a for every even i }", Regular, &|w| {
                w.starts_with('b') && w.chars().skip(1).step_by(2).all(|at| at == 'a')
            }),
        ],
    );
}

#[test]
fn a_pattern_is_listed_at_the_cost_of_its_own_words() {
    for text in ["{ (a^n b)^n }", "{ (ww)^2 }", "{ a^(n^2) b^n }"] {
        let subject = testing::subject(Model::Set(read_set(text, &alphabet("ab")).0), 2, 12);
        let limits = Limits { work: 100_000, ..subject.limits };
        assert_eq!(subject.slices_within(&limits).depth(), Some(12), "{text}");
    }
}

#[test]
fn exponent_patterns() {
    check_all(
        "abc",
        5,
        &[
            ("{ a^i b^j | i - j ∈ ℕ }", ContextFree, &|w| blocks(w, |i, j, k| i >= j && k == 0)),
            ("{ a^i b^j | i/j < 1 }", Other, &|w| blocks(w, |i, j, k| i < j && k == 0)),
            ("{ a^i b^j | i/j != 1 }", Other, &|w| blocks(w, |i, j, k| i != j && j > 0 && k == 0)),
            ("{ a^n b^(n-1) }", ContextFree, &|w| blocks(w, |i, j, k| i == j + 1 && k == 0)),
            ("{ a^(n/2) b^(n/3) }", ContextFree, &|w| blocks(w, |i, j, k| 2 * i == 3 * j && k == 0)),
            ("{ a^n b^m | n <= m <= n + 2 }", ContextFree, &|w| blocks(w, |i, j, k| i <= j && j <= i + 2 && k == 0)),
            ("{ a^n b^m | n <= m <= 2n }", Other, &|w| blocks(w, |i, j, k| i <= j && j <= 2 * i && k == 0)),
            ("{ a^i b^j c^k | if i = 1 then j = k }", ContextFree, &|w| blocks(w, |i, j, k| i != 1 || j == k)),
            ("{ a^i b^j c^k | k = |i - j| }", ContextFree, &|w| blocks(w, |i, j, k| k == (i - j).abs())),
            ("{ a^i b^j c^k | j = max(i, k) }", Other, &|w| blocks(w, |i, j, k| j == i.max(k))),
            ("{ a^(i+j) b^(j+k) c^(k+i) }", ContextFree, &|w| {
                blocks(w, |i, j, k| w.len() % 2 == 0 && 2 * i.max(j).max(k) <= i + j + k)
            }),
            ("{ a^i b^j | i divides j }", Other, &|w| {
                blocks(w, |i, j, k| k == 0 && (0..6).any(|factor| factor * i == j))
            }),
            ("{ a^i b^j | i and j are coprime }", Other, &|w| {
                blocks(w, |i, j, k| k == 0 && (2..6).all(|d| i % d != 0 || j % d != 0))
            }),
            ("{ a^n w | w in {b^n} }", ContextFree, &|w| blocks(w, |i, j, k| i == j && k == 0)),
            ("{ a^n w | w in {b^m | m > n} }", ContextFree, &|w| blocks(w, |i, j, k| i < j && k == 0)),
            ("{ a^n w | w in {b,c}^n }", ContextFree, &|w| 2 * a(w) == w.len() && a(&w[..a(w)]) == a(w)),
            ("{ w | w in { w w^R } }", ContextFree, &|w| w.len() % 2 == 0 && w == reversed(w)),
            ("{ (a* b)^2 c }", Regular, &|w| w.ends_with("bc") && b(w) == 2 && count(w, "c") == 1),
            ("a^n b^n c^+", ContextFree, &|w| blocks(w, |i, j, k| i == j && k > 0)),
            ("a^n b^m, n > m", ContextFree, &|w| blocks(w, |i, j, k| i > j && k == 0)),
            ("{ a^(#a(w)) | w in (ab)* }", Other, &|w| a(w) == w.len()),
        ],
    );
}

#[test]
fn two_words_with_a_mark_between_them() {
    fn halves(word: &str, fits: impl Fn(&str, &str) -> bool) -> bool {
        count(word, "#") == 1 && word.split_once('#').is_some_and(|(x, y)| fits(x, y))
    }
    check_all(
        "ab#",
        5,
        &[
            ("{ x#y | x, y in {a,b}*, x != y }", ContextFree, &|w| halves(w, |x, y| x != y)),
            ("{ x#y | x, y in {a,b}*, x != y^R }", ContextFree, &|w| halves(w, |x, y| x != reversed(y))),
            ("{ x#y | x, y in {a,b}* and x^R is a substring of y }", ContextFree, &|w| {
                halves(w, |x, y| y.contains(&reversed(x)))
            }),
            ("{ x#y | x, y in {a,b}* and #a(x) = #b(y) }", ContextFree, &|w| halves(w, |x, y| a(x) == b(y))),
            ("{ x#y | x, y in {a,b}*, x and y have the same length }", ContextFree, &|w| {
                halves(w, |x, y| x.len() == y.len())
            }),
            ("{ x#y | x, y in {a,b}*, x is a palindrome, y = y^R }", ContextFree, &|w| {
                halves(w, |x, y| x == reversed(x) && y == reversed(y))
            }),
            ("{ w_1 # w_2 | w_1, w_2 in {a,b}*, w_1 is a prefix of w_2 }", Other, &|w| {
                halves(w, |x, y| y.starts_with(x))
            }),
        ],
    );
}

#[test]
fn values() {
    let is_numeral = |w: &str| w == "0" || w.starts_with('1');
    check_all(
        "01",
        6,
        &[
            ("{ w | w, read as a binary number, is divisible by 3 }", Regular, &|w| binary(w) % 3 == 0),
            ("{ w | w is a multiple of 5 in binary }", Regular, &|w| binary(w) % 5 == 0),
            ("{ w | the binary value of w is greater than 9 }", Regular, &|w| binary(w) > 9),
            ("{ w | value(w^R, 2) mod 5 = 2 }", Regular, &|w| binary(&reversed(w)) % 5 == 2),
            ("{ w | (1w)_2 ≡ |w| (mod 3) }", Regular, &|w| binary(&format!("1{w}")) % 3 == w.len() as u64 % 3),
            ("{ w | value(w, 2) = 3k + 1 for some k }", Regular, &|w| binary(w) % 3 == 1),
            ("{ w | value(w, 2) is a power of 2 }", Regular, &|w| binary(w).is_power_of_two()),
            ("{ w | value(w, 2) is prime }", Other, &|w| binary(w) > 1 && (2..binary(w)).all(|d| binary(w) % d != 0)),
            ("{ w | value(w, 10) is divisible by 7 }", Regular, &|w| w.parse().unwrap_or(0) % 7 == 0),
            ("{ bin(n) | n is divisible by 3 }", Regular, &|w| is_numeral(w) && binary(w) % 3 == 0),
            ("{ bin(3n + 1)^R | n < 9 }", Regular, &|w| (0..9).any(|n| format!("{:b}", 3 * n + 1) == reversed(w))),
            ("{ 0¹⁰ } ∪ { 1 }", Regular, &|w| w == "1"),
            ("{ w | value(w, 2) < 1000000 and value(w, 2) != 21 }", Regular, &|w| binary(w) != 21),
            ("{ bin(n^2) }", Other, &|w| is_numeral(w) && binary(w).isqrt().pow(2) == binary(w)),
            ("{ w | the sum of the digits of w is odd }", Regular, &|w| count(w, "1") % 2 == 1),
            ("{ w | w contains at least 2 0s and at most one 1 }", Regular, &|w| {
                count(w, "0") >= 2 && count(w, "1") <= 1
            }),
            ("{ w | w begins with a 1 and ends with a 0 }", Regular, &|w| w.starts_with('1') && w.ends_with('0')),
            ("binary strings with an even number of zeros", Regular, &|w| count(w, "0") % 2 == 0),
            ("{ 1^k y | y contains at most k 1s, k >= 1 }", ContextFree, &|w| {
                (1..=w.len()).any(|k| !w[..k].contains('0') && count(&w[k..], "1") <= k)
            }),
        ],
    );
}

#[test]
fn operations() {
    check_all(
        "ab",
        5,
        &[
            ("prefix(L)", Regular, &|w| words_of_l().any(|u| u.starts_with(w))),
            ("suffix(L) \\ L", Regular, &|w| words_of_l().any(|u| u.ends_with(w)) && !in_l(w)),
            ("L / K", Regular, &|w| in_l(&format!("{w}a")) || in_l(&format!("{w}bb"))),
            ("K^-1 L", Regular, &|w| in_l(&format!("a{w}")) || in_l(&format!("bb{w}"))),
            ("(ab)^-1 L b^-1", Regular, &|w| in_l(&format!("ab{w}b"))),
            ("shuffle(L, K)", Regular, &|w| dealings(w).iter().any(|(u, v)| in_l(u) && (v == "a" || v == "bb"))),
            ("inverse_map(L, a -> ab, b -> b)", Regular, &|w| w.ends_with('b') && b(w) == 1),
            ("inverse_map(K, a -> ε)", Regular, &|w| b(w) == 2),
            ("map(K, a -> b*, b -> {a, ε})", Regular, &|w| a(w) == 0 || w == "a" || w == "aa"),
            ("L Δ Σ*b", Regular, &|w| in_l(w) != w.ends_with('b')),
            ("LK ∪ K^2", Regular, &|w| {
                ["a", "bb"].iter().filter_map(|k| w.strip_suffix(k)).any(|u| in_l(u) || u == "a" || u == "bb")
            }),
            ("{ w | w^R in L }", Regular, &|w| in_l(&reversed(w))),
            ("{ w | ww in prefix(L) }", Regular, &|w| words_of_l().any(|u| u.starts_with(&w.repeat(2)))),
            ("{ yx | xy in L }", Regular, &|w| (0..=w.len()).any(|at| in_l(&format!("{}{}", &w[at..], &w[..at])))),
            ("{ xy | x a y in L }", Regular, &|w| (0..=w.len()).any(|at| in_l(&format!("{}a{}", &w[..at], &w[at..])))),
            ("{ w | w is a subsequence of u for some u in K }", Regular, &|w| ["", "a", "b", "bb"].contains(&w)),
            ("{ w | there is u in L such that w is a substring of u }", Regular, &|w| {
                words_of_l().any(|u| u.contains(w))
            }),
            ("{ w | wu not in L for all u with |u| odd }", Regular, &|w| {
                words_of_l().all(|u| !u.starts_with(w) || (u.len() - w.len()) % 2 == 0)
            }),
            ("{ w in L | no proper prefix of w is in L }", Regular, &|w| in_l(w)),
            ("{ w | ∃u: |u| = |w| + 1 ∧ wu ∈ L }", Other, &|w| {
                words_of_l().any(|u| u.starts_with(w) && u.len() == 2 * w.len() + 1)
            }),
            ("prefix({ a^n b^n })", ContextFree, &|w| blocks(w, |i, j, _| i >= j)),
            ("{ w | u w in { a^n b^n } for some u }", ContextFree, &|w| blocks(w, |i, j, _| i <= j)),
            ("shuffle({ a^n b^n }, a)", ContextFree, &|w| {
                dealings(w).iter().any(|(u, v)| v == "a" && blocks(u, |i, j, _| i == j))
            }),
            ("map(K, a -> { a^n b^n })", ContextFree, &|w| w == "bb" || blocks(w, |i, j, _| i == j)),
            ("inverse_map({ a^n b^n }, b -> bb)", ContextFree, &|w| blocks(w, |i, j, _| i == 2 * j)),
        ],
    );
}

#[test]
fn symbols_of_any_spelling() {
    check_all(
        "[0] [1]",
        4,
        &[
            ("[0]* [1] Σ", Regular, &|w| {
                w.trim_start_matches("[0] ").strip_prefix("[1] ").is_some_and(|rest| rest.len() == 3)
            }),
            ("{ w | #[1](w) is even and the first symbol of w is [0] }", Regular, &|w| {
                count(w, "1") % 2 == 0 && w.starts_with("[0]")
            }),
            ("{ [0]^n [1]^n }", ContextFree, &|w| !w.contains("[1] [0]") && count(w, "0") == count(w, "1")),
        ],
    );
    check_all(
        "()",
        6,
        &[("{ w | w is balanced }", ContextFree, &|w| {
            (0..3).fold(w.to_owned(), |w, _| w.replace("()", "")).is_empty()
        })],
    );
    check_all(
        "if else",
        4,
        &[("{ if^n else^m | n >= m }", ContextFree, &|w| !w.contains("else if") && count(w, "if") >= count(w, "else"))],
    );
}

#[test]
fn plus_repeats_where_the_course_says_so() {
    let repeat = Conventions { plus: Some(Plus::Repeat), ..Conventions::default() };
    for text in ["a+b+", "{ a+ b+ }", "{a}+{b}+", "{ w | w in a+b+ }"] {
        let (set, warnings) = read_with(text, &alphabet("ab"), &repeat).unwrap();
        assert_eq!(warnings, []);
        assert_eq!(
            misreading(&set, &alphabet("ab"), 4, &|w| blocks(w, |i, j, _| i > 0 && j > 0)),
            Ok(Regular),
            "{text}"
        );
    }
}

#[test]
fn every_wording_that_a_refusal_offers_is_read_without_a_warning() {
    for phrase in PHRASEBOOK {
        let has_digits = ["binary", "base", "digits"].iter().any(|word| phrase.contains(word));
        let symbols = if phrase.contains("balanced") {
            "()"
        } else if has_digits {
            "01"
        } else {
            "ab"
        };
        assert_eq!(read_set(&format!("{{ w | {phrase} }}"), &alphabet(symbols)).1, [], "{phrase}");
    }
}

#[test]
fn unequal_words_are_compared_far() {
    let cases = [
        (
            "ab",
            "{ w | w is not of the form uu }",
            "S -> A | B | AB | BA\nA -> a | aAa | aAb | bAa | bAb\nB -> b | aBa | aBb | bBa | bBb",
        ),
        (
            "ab#",
            "{ x#y | x, y in {a,b}*, x != y }",
            "S -> AbY | BaY | E\nA -> XAX | aY#\nB -> XBX | bY#\nE -> XEX | XY# | #XY\nX -> a | b\nY -> XY | ε",
        ),
    ];
    for (symbols, text, grammar) in cases {
        let reference = testing::subject(Model::Set(read_set(text, &alphabet(symbols)).0), symbols.len(), 24);
        let finding = compare(&reference, &reference.sibling(Model::Cfg(testing::grammar(symbols, grammar))));
        assert!(
            matches!(finding, Finding::Same(evidence) if evidence.checked_to().is_none_or(|length| length == 24)),
            "{finding:?}"
        );
    }
}

#[test]
fn a_set_too_large_to_compile_is_still_listed() {
    let (set, _) = read_set("{ w | the 30th symbol from the end is a or |w| < 3 }", &alphabet("ab"));
    let limits = Limits { length: 5, work: 20_000, ..Limits::default() };
    let subject = Description::new(Model::Set(set), 2, limits);
    assert_eq!(subject.dfa(), None);
    assert_eq!((subject.deep().depth(), subject.deep().words().count()), (Some(5), 7));
}

#[test]
fn what_no_search_settles_is_unknown() {
    // No square is one less than a multiple of 3, but no search among the numbers can show that.
    let (set, _) = read_set("{ a^n | there are i, j with i^2 + n = 3 * j^2 }", &alphabet("a"));
    let subject = Description::new(Model::Set(set), 1, Limits { work: 10_000, ..Limits::default() });
    let a_times = |copies| vec![crate::model::Symbol::new(0); copies];
    assert_eq!([2, 1].map(|copies| subject.test(&a_times(copies))), [Membership::Yes, Membership::Unknown]);
}
