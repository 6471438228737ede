//! Which exercise a file's name, or a heading, means.
//!
//! A name is cut into runs of letters and of digits, so that `Q01`, `question_1` and `q1` come to the same key. The
//! exact id is tried first, then the exercise's patterns, then the whole name's key, then the keys of its parts, and
//! last the folders. A name that points to two exercises means neither.

use super::files::printable;
use super::platform::canvas;
use globset::GlobSet;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// No file has a longer name, so a longer text is not searched for an id.
const LONGEST_NAME: usize = 255;
/// An id within a longer name has at most so many tokens, which keeps the search linear.
const MOST_TOKENS: usize = 12;
/// These may follow an id without a separator, as in `q1final`.
const VERSION_WORDS: [&str; 7] = ["v", "final", "new", "fixed", "copy", "answer", "solution"];

pub struct Wanted<'a> {
    pub id: &'a str,
    pub title: Option<&'a str>,
    pub patterns: &'a GlobSet,
}

/// A run of letters or of digits.
#[derive(Clone, Debug)]
struct Token {
    text: String,
    range: Range<usize>,
}

/// In lower case and without leading zeros. All the words for "question" become `q`.
fn tokens(name: &str) -> Vec<Token> {
    const QUESTION: [&str; 13] = [
        "question",
        "ex",
        "exercise",
        "problem",
        "prob",
        "p",
        "task",
        "aufgabe",
        "exercice",
        "ejercicio",
        "questao",
        "questão",
        "no",
    ];
    let mut tokens: Vec<Token> = Vec::new();
    for (at, character) in name.char_indices().filter(|(_, character)| character.is_alphanumeric()) {
        // `adaQ2` has three.
        let starts_word = character.is_uppercase() && name[..at].ends_with(char::is_lowercase);
        let goes_on =
            |last: &Token| last.range.end == at && last.text.ends_with(char::is_numeric) == character.is_numeric();
        if starts_word || !tokens.last().is_some_and(goes_on) {
            tokens.push(Token { text: String::new(), range: at..at });
        }
        if let Some(last) = tokens.last_mut() {
            last.text.extend(character.to_lowercase());
            last.range.end = at + character.len_utf8();
        }
    }
    for index in 0..tokens.len() {
        let before_number = tokens.get(index + 1).is_some_and(|next| next.text.starts_with(char::is_numeric));
        let text = &mut tokens[index].text;
        *text = if before_number && QUESTION.contains(&text.as_str()) {
            "q".to_owned()
        } else {
            text.trim_start_matches('0').to_owned() + if text.bytes().all(|byte| byte == b'0') { "0" } else { "" }
        };
    }
    tokens
}

fn joined(tokens: &[Token]) -> String {
    // `1.2` and `12` differ, but `even-a` and `evena` do not.
    let piece = |(index, token): (usize, &Token)| {
        let between_numbers = index > 0
            && tokens[index - 1].text.starts_with(char::is_numeric)
            && token.text.starts_with(char::is_numeric);
        format!("{}{}", if between_numbers { "." } else { "" }, token.text)
    };
    tokens.iter().enumerate().map(piece).collect()
}

/// Whether some tokens are only part of a word: `q1` is not in `q1a`, and the 3 of `hw3` is no exercise.
fn is_glued(tokens: &[Token], part: Range<usize>) -> bool {
    let first = &tokens[part.start];
    let last = &tokens[part.end - 1];
    let goes_on = tokens
        .get(part.end)
        .is_some_and(|next| next.range.start == last.range.end && !VERSION_WORDS.contains(&next.text.as_str()));
    let follows_letters = tokens[..part.start]
        .last()
        .is_some_and(|before| before.range.end == first.range.start && first.text.starts_with(char::is_numeric));
    goes_on || follows_letters
}

/// `q1.jff.txt` is `q1`, but `1.2.txt` is `1.2`.
pub fn stem(name: &str) -> &str {
    const INNER: &str =
        "jff jflap txt md dfa nfa cfg pda tm re regex xml tex typ dot gv mmd svg json yaml yml ao automaton";
    let once = name
        .rsplit_once('.')
        .filter(|(_, ending)| ending.starts_with(char::is_alphabetic))
        .map_or(name, |(stem, _)| stem);
    once.rsplit_once('.')
        .filter(|(_, ending)| INNER.split(' ').any(|known| known.eq_ignore_ascii_case(ending)))
        .map_or(once, |(stem, _)| stem)
}

/// Whether a file beside the students' folders is the instructor's or the platform's.
pub fn is_instructors(name: &str) -> bool {
    let name = name.to_lowercase();
    ["readme", "roster", "index", "notes", "grades", "license"].contains(&stem(&name))
        || [".toml", ".csv", ".xlsx"].iter().any(|ending| name.ends_with(ending))
}

/// Whether the name is like `q3.txt`, whichever exercises there are.
pub fn is_numbered(name: &str) -> bool {
    matches!(&tokens(stem(name))[..], [question, _] if question.text == "q")
}

pub struct Matcher<'a> {
    pub wanted: &'a [Wanted<'a>],
    pub(super) exact: FxHashMap<&'a str, usize>,
    /// By joined tokens. A form that two exercises share names neither.
    pub(super) loose: FxHashMap<String, Option<usize>>,
    pub takes_any_lone_file: bool,
}

impl<'a> Matcher<'a> {
    pub fn new(wanted: &'a [Wanted<'a>]) -> Self {
        let mut loose = FxHashMap::default();
        for (index, exercise) in wanted.iter().enumerate() {
            loose
                .entry(joined(&tokens(&printable(exercise.id))))
                .and_modify(|known| *known = None)
                .or_insert(Some(index));
        }
        Matcher {
            wanted,
            exact: wanted.iter().enumerate().map(|(index, exercise)| (exercise.id, index)).collect(),
            loose,
            takes_any_lone_file: false,
        }
    }

    pub fn exercise_of(&self, path: &[String]) -> Option<usize> {
        let (name, folders) = path.split_last().filter(|(name, _)| !name.ends_with(".toml"))?;
        let name = &canvas::without_uuid(name);
        let first_name = canvas::without_copy_number(name);
        let by_pattern = |name: &str| {
            let path = [folders, &[name.to_owned()]].concat().join("/");
            let fits = |exercise: &Wanted| exercise.patterns.is_match(name) || exercise.patterns.is_match(&path);
            self.wanted.iter().position(|exercise| !exercise.patterns.is_empty() && fits(exercise))
        };
        let exact = [name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem), name]
            .into_iter()
            .find_map(|stem| self.exact.get(stem).copied());
        exact
            .or_else(|| by_pattern(name))
            .or_else(|| self.whole(stem(name)))
            .or_else(|| by_pattern(&first_name))
            .or_else(|| self.whole(stem(&first_name)))
            .or_else(|| Some(self.within(stem(name))?.0))
            .or_else(|| folders.iter().rev().find_map(|folder| self.whole(stem(folder))))
    }

    /// The exercise that the whole text names. `1` and `Question 1` both name `q1`, and the other way round.
    pub fn whole(&self, text: &str) -> Option<usize> {
        let key = joined(&tokens(text));
        let numbered = |key: &str| key.starts_with(char::is_numeric);
        let other = if numbered(&key) {
            Some(format!("q{key}"))
        } else {
            key.strip_prefix('q').filter(|rest| numbered(rest)).map(str::to_owned)
        };
        // A key that two exercises share is known, and then the other form is not tried.
        let known = self.loose.get(&key).or_else(|| self.loose.get(&other?))?;
        *known
    }

    /// The highest number of a question among the ids, which is 3 for `q1`, `q3a` and `q3b`.
    pub fn last_question(&self) -> Option<usize> {
        let question =
            |exercise: &Wanted| tokens(exercise.id).iter().find(|token| token.text != "q")?.text.parse().ok();
        self.wanted.iter().filter_map(question).max()
    }

    /// The one exercise named within a longer name, and where. Of overlapping ids the longest counts.
    pub fn within(&self, name: &str) -> Option<(usize, Range<usize>)> {
        if name.len() > LONGEST_NAME {
            return None;
        }
        let tokens = tokens(name);
        let mut found: Vec<(usize, Range<usize>)> = Vec::new();
        for count in (1..=tokens.len().min(MOST_TOKENS)).rev() {
            for from in 0..=tokens.len() - count {
                let to = from + count;
                let range = tokens[from].range.start..tokens[to - 1].range.end;
                let key = joined(&tokens[from..to]);
                let is_attempt_number =
                    from > 0 && count == 1 && key.starts_with(char::is_numeric) && !found.is_empty();
                let overlaps = found.iter().any(|(_, other)| other.start < range.end && range.start < other.end);
                if is_attempt_number || overlaps || is_glued(&tokens, from..to) {
                    continue;
                }
                let exercise = match self.loose.get(&key) {
                    Some(&Some(exercise)) => Some(exercise),
                    Some(None) | None if key.starts_with('q') => self.whole(&key),
                    Some(None) | None => None,
                };
                found.extend(exercise.map(|exercise| (exercise, range)));
            }
        }
        let first = found.first()?;
        if found.iter().all(|other| other.0 == first.0) { Some(first.clone()) } else { None }
    }
}
