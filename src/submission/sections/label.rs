//! The label that a heading or an item starts with, such as `Exercise 2`, `Q1.ii`, `1a)` or `(b)`.

use crate::document::Numbering;

/// A title such as `My final answer` has the word this early, and a sentence that mentions one seldom does.
const MOST_WORDS_TO_ANSWER: usize = 3;

/// The words before a question's number, in English, German, Spanish, Portuguese, French and Russian.
const QUESTION_WORDS: &str = "question exercise problem task ex prob no nr q p aufgabe übung uebung frage hausaufgabe \
    ejercicio problema pregunta cuestión tarea exercício exercicio questão questao tarefa exercice problème exo \
    задача задание упражнение вопрос номер № 第";
const PART_WORDS: &str = "part item subtask teil teilaufgabe parte apartado inciso alínea letra partie часть пункт";
const ANSWER_WORDS: &str = "ans answer answers solution solutions antwort lösung loesung respuesta solución solucion \
    resposta solução resolução réponse corrigé ответ решение";

/// What may stand between those words and the number, as in `Solution to Problem 1` and `Exercice n° 1`.
const LINKS: &str = "to for of zu zur der al del da do de à n nº number nummer";
/// The words after which a sheet has a question of its own, though one without a number.
const EXTRA_WORDS: &str = "bonus extra zusatzaufgabe bonusaufgabe";
const NUMBER_WORDS: [&str; 10] = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];

/// A shorter word for a question, such as `ex` or `q`, may be a name, and so needs digits after it.
const SHORTEST_WORD: usize = 3;
/// A shorter one is no heading by itself.
const SHORTEST_HEADING: usize = 4;

/// A number has fewer parts than this.
const MOST_PARTS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    None,
    Question,
    /// A lone `q`, which starts the names of states too.
    Q,
    Part,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub keyword: Keyword,
    /// In lower case: `1` and `ii` for `Q1.ii`.
    pub parts: Vec<String>,
    /// It ends in punctuation, or the line ends with it.
    pub is_closed: bool,
    pub length: usize,
}

/// Whether a word, in any case, is one of those that spaces part.
pub fn is_among(word: &str, words: &str) -> bool {
    let word = word.to_lowercase();
    words.split(' ').any(|known| known == word)
}

pub fn first_word(text: &str) -> &str {
    let length = text.find(|character: char| !character.is_alphabetic() && character != '№');
    &text[..length.unwrap_or(text.len())]
}

/// Whether a heading only announces the answer to the question before it.
pub fn announces_answer(title: &str) -> bool {
    title
        .split(|character: char| !character.is_alphabetic())
        .take(MOST_WORDS_TO_ANSWER)
        .any(|word| is_among(word, ANSWER_WORDS))
}

/// Whether the text is only the word for a question, or an abbreviation of it.
pub fn is_question_word(text: &str) -> bool {
    is_among(text.trim_end_matches([':', '.', ' ', '#']), QUESTION_WORDS)
}

/// Whether a heading is the word for a question and leaves its number to the typesetter.
pub fn is_unnumbered_question(title: &str) -> bool {
    let word = title.trim_end_matches([':', '.', ' ']);
    word.len() >= SHORTEST_HEADING && is_among(word, QUESTION_WORDS)
}

/// Whether a line such as `Bonus problem` opens a question that has no number.
pub fn is_extra_question(title: &str) -> bool {
    let mut words = title.split(|character: char| !character.is_alphabetic()).filter(|word| !word.is_empty());
    let is_known = |word: &str| is_among(word, QUESTION_WORDS) || is_among(word, "credit");
    words.next().is_some_and(|first| is_among(first, EXTRA_WORDS)) && words.all(is_known)
}

/// The text after the word for a question, without the further words and signs before the number.
fn after_keyword(text: &str) -> &str {
    const GAPS: [char; 8] = [' ', '\u{a0}', '.', '#', '№', '°', '-', '_'];
    let mut rest = text.trim_start_matches(GAPS);
    for _ in 0..MOST_WORDS_TO_ANSWER {
        let word = first_word(rest);
        let is_link = is_among(word, LINKS) && word.starts_with(char::is_lowercase);
        let is_keyword = word.len() > 1 && is_among(word, QUESTION_WORDS);
        if !is_link && !is_keyword {
            break;
        }
        rest = rest[word.len()..].trim_start_matches(GAPS);
    }
    rest
}

/// The number that `II` or `Two` stands for after the word for a question, and the text after it.
fn spelt_number(text: &str) -> Option<(String, &str)> {
    let word = first_word(text);
    let in_words = NUMBER_WORDS.iter().position(|known| known.eq_ignore_ascii_case(word)).map(|index| index + 1);
    let in_capitals = match ordinal(&word.to_lowercase(), Numbering::Roman) {
        Some((Numbering::Roman, place)) if word.chars().all(char::is_uppercase) => Some(place),
        Some(_) | None => None,
    };
    Some((in_words.or(in_capitals)?.to_string(), &text[word.len()..]))
}

impl Label {
    /// That of a question which no exercise has.
    pub fn of_extra_question(length: usize) -> Label {
        Label { keyword: Keyword::Question, parts: vec![u32::MAX.to_string()], is_closed: true, length }
    }

    pub fn at_start(text: &str) -> Option<Label> {
        let word = first_word(text);
        let keyword = match word {
            "q" => Keyword::Q,
            _ if is_among(word, QUESTION_WORDS) || is_among(word, ANSWER_WORDS) => Keyword::Question,
            _ if is_among(word, PART_WORDS) => Keyword::Part,
            _ => Keyword::None,
        };
        let mut rest = if keyword == Keyword::None { text } else { after_keyword(&text[word.len()..]) };
        let mut parts = Vec::new();
        if is_among(word, QUESTION_WORDS)
            && word.len() >= SHORTEST_WORD
            && let Some((number, after)) = spelt_number(rest)
        {
            parts.push(number);
            rest = after;
        }
        while parts.len() < MOST_PARTS
            && let Some((part, after)) = part(rest, parts.last())
        {
            parts.push(part);
            rest = after;
        }
        let is_numeric = parts.first()?.starts_with(char::is_numeric);
        if !is_numeric && matches!(keyword, Keyword::Question | Keyword::Q) && word.len() < SHORTEST_WORD {
            return None;
        }
        Label::ending_before(rest, text, keyword, parts)
    }

    /// The label whose number ends where `rest` begins, with its punctuation, unless it runs on into a word.
    fn ending_before(rest: &str, text: &str, keyword: Keyword, parts: Vec<String>) -> Option<Label> {
        let spelt = &text[..text.len() - rest.len()];
        // Spanish closes a number with `.-`, and Portuguese counts `1ª`.
        let after = rest.strip_prefix(".-").unwrap_or(rest).trim_start_matches(['.', ':', ')', ']', 'ª', 'º']);
        let has_punctuation = spelt.ends_with(')') || (after.len() < rest.len() && !after.starts_with('='));
        let has_lettered_part = parts.len() > 1 && spelt.contains('.') && spelt.ends_with(char::is_lowercase);
        let has_gap =
            rest.trim().is_empty() || [" - ", " – ", " (", " [", " :"].iter().any(|gap| rest.starts_with(gap));
        let is_closed = has_punctuation || has_lettered_part || (keyword != Keyword::None && has_gap);
        let is_apart = after.is_empty() || after.starts_with(char::is_whitespace) || rest.starts_with(':');
        let after = after.strip_prefix(" :").unwrap_or(after);
        if is_apart { Some(Label { keyword, parts, is_closed, length: text.len() - after.len() }) } else { None }
    }

    /// Whether it gives a question's number, and so means the same wherever it stands.
    pub fn is_absolute(&self) -> bool {
        let is_numeric = self.parts[0].starts_with(char::is_numeric);
        match self.keyword {
            Keyword::Question | Keyword::Q => is_numeric,
            Keyword::None => is_numeric && self.parts.len() > 1,
            Keyword::Part => false,
        }
    }
}

/// The next part of a number, and the text after it. After a space only a part with a bracket goes on with it.
fn part<'t>(text: &'t str, last: Option<&String>) -> Option<(String, &'t str)> {
    let mut rest = text;
    if last.is_some() {
        rest = rest.strip_prefix(['.', '-', '_', ',']).or_else(|| rest.strip_prefix(" -")).unwrap_or(rest);
    }
    let is_spaced = last.is_some() && rest.starts_with(' ');
    if is_spaced {
        rest = &rest[1..];
        if is_among(first_word(rest), PART_WORDS) {
            return part(rest[first_word(rest).len()..].trim_start(), None);
        }
    }
    let is_bracketed = rest.starts_with('(');
    rest = rest.strip_prefix('(').unwrap_or(rest);
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    let written = if digits > 0 { &rest[..digits] } else { first_word(rest) };
    let after = &rest[written.len()..];
    let name = latin(&written.to_lowercase());
    ordinal(&name, Numbering::Letters)?;
    let is_closed =
        after.strip_prefix(')').is_some_and(|after| after.is_empty() || after.starts_with([' ', ':', '.', '\t']));
    let is_last_letter = after.is_empty() && digits == 0;
    if (is_bracketed && !after.starts_with(')')) || (is_spaced && !is_closed && !is_last_letter) {
        return None;
    }
    Some((name, if is_bracketed { &after[1..] } else { after }))
}

/// Russian lists count а, б, в where exercises are named with a, b, c.
fn latin(name: &str) -> String {
    let place = "а б в г д е ж з".split(' ').position(|letter| letter == name);
    place.map_or_else(|| name.to_owned(), |index| Numbering::Letters.spell(index + 1))
}

/// How a part counts, and its place in that order. `i`, `v` and `x` are letters only where those are expected.
pub fn ordinal(part: &str, expected: Numbering) -> Option<(Numbering, usize)> {
    /// The largest number that `i`, `v` and `x` can spell.
    const LARGEST: usize = 39;
    if let Ok(number) = part.parse::<u16>() {
        return Some((Numbering::Digits, number.into()));
    }
    let could_be_roman = part.len() <= "xxxviii".len() && part.bytes().all(|byte| b"ivx".contains(&byte));
    if part.len() > 1 && !could_be_roman {
        return None;
    }
    let numberings = match expected {
        Numbering::Letters => [Numbering::Letters, Numbering::Roman],
        Numbering::Digits | Numbering::Roman => [Numbering::Roman, Numbering::Letters],
    };
    let place = |numbering: Numbering| (1..=LARGEST).find(|&number| numbering.spell(number) == part);
    numberings.into_iter().find_map(|numbering| Some((numbering, place(numbering)?)))
}
