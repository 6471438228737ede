//! Which options are chosen: by their letters, by their words, or by ticks. Reasons may follow, and are not marked.
//!
//! A file that lists all the options is read for its marks. Otherwise each clause is tried as a list of options, which
//! counts only if the words around it leave it a choice.

use super::equations::Placed;
use super::paper::{Attempt, Paper, Read, Source};
use super::sentences::statements;
use super::terms::{Term, has_term, is_any_term, is_term, means, says, terms};
use super::ticks::{Ticked, Ticks};
use crate::document::{Context, Expected};
use crate::notation::excerpt;
use crate::notation::keywords::{Concept, folded, meaning};
use crate::notation::page::{Cursor, Line, Page, Phrase, Reason, TokenKind};
use std::collections::BTreeSet;

const HINT: &str = "start with a line that has only the letters or the words of your choice";
const TORN: &str = "the letter and the words name different options";

/// The positions of the options.
pub type Chosen = BTreeSet<usize>;

/// The letter that stands for an option.
pub fn letter(position: usize) -> char {
    char::from(b'a' + position as u8)
}

pub fn read(source: Source, options: &[String]) -> Read<Placed<Chosen>> {
    source.read(Expected::Set, &[], HINT, |paper| {
        let options = Options::new(options, Context { alphabet: source.alphabet, expected: Expected::Set });
        let attempts = attempts(&options, paper);
        let answer = paper.last_of(attempts, "choice")?;
        let chosen: Vec<String> = answer.data.value.iter().map(|&position| options.shown(position)).collect();
        paper.tell(answer.data.span, format!("this was read as {}; reasons are not marked", chosen.join(" and ")));
        Ok(answer)
    })
}

/// A line adds to the choice before it, unless words such as `answer` say that it starts afresh.
fn attempts<'a>(options: &Options, paper: &mut Paper<'a>) -> Vec<Attempt<'a, Placed<Chosen>>> {
    let mut lines = paper.lines.clone();
    let mut attempts = Vec::from_iter(take_ticked(&mut lines, options, paper));
    attempts.extend(take_copy(&mut lines, options, paper));
    let mut is_afresh = false;
    for line in lines {
        let body = line.body();
        if body.has(TokenKind::Figure) {
            paper.skip_figure(line);
            continue;
        }
        paper.used(line.whole());
        let Some(Found { chosen, phrase, is_sentence }) = options.line(line, paper) else {
            is_afresh |= !attempts.is_empty() && body.as_str().ends_with(':') && announces_answer(body);
            continue;
        };
        if options.labels_others(body, &chosen) {
            paper.doubt(body, "this line speaks of further options in words that cannot be read");
        }
        is_afresh |= announces_answer(body.before(phrase));
        match attempts.last_mut() {
            // It only says again what was chosen.
            Some(last) if chosen.is_subset(&last.data.value) && (is_sentence || !is_afresh) => {}
            Some(last) if !is_afresh && !is_sentence && !options.are_opposites() => last.data.value.extend(chosen),
            Some(_) if !is_afresh => paper.conflict(phrase, "this contradicts the answer before it"),
            Some(_) | None => attempts.push(Attempt::new(Placed { value: chosen, span: phrase.span() }, phrase)),
        }
        is_afresh = false;
    }
    attempts
}

/// Removes the lines such as `+ union` and `- star`, if there are both kinds, and gives the options with a yes.
fn take_ticked<'a>(
    lines: &mut Vec<&'a Line>,
    options: &Options,
    paper: &mut Paper,
) -> Option<Attempt<'a, Placed<Chosen>>> {
    let option = |item: Phrase| item.parse(|cursor| options.by_words(cursor).or_else(|| options.by_label(cursor)));
    let ticks = Ticks::of(lines, |item| option(item).is_some());
    if !ticks.are_contrasted() {
        return None;
    }
    let mut chosen = Chosen::new();
    let mut phrases = Vec::new();
    lines.retain(|line| {
        let Some(Ticked { item, is_yes }) = ticks.read(line) else { return true };
        let Some(position) = option(item) else { return true };
        paper.used(line.whole());
        if is_yes {
            chosen.insert(position);
            phrases.push(line.body());
        }
        false
    });
    Some(Attempt { data: Placed { value: chosen, span: phrases.first()?.span() }, phrases })
}

/// Removes the lines that list all the options, and gives those that are marked there.
fn take_copy<'a>(
    lines: &mut Vec<&'a Line>,
    options: &Options,
    paper: &mut Paper,
) -> Option<Attempt<'a, Placed<Chosen>>> {
    let count = options.words.len();
    let mut runs = lines.windows(count).enumerate();
    let (start, marked) = runs.find_map(|(start, run)| Some((start, options.marked_in(run)?)))?;
    let copy: Vec<&Line> = lines.drain(start..start + count).collect();
    for (position, line) in copy.iter().enumerate() {
        if marked.contains(&position) {
            paper.used(line.whole());
        } else {
            paper.skip(line.whole(), Reason::Question);
        }
    }
    let first = copy[*marked.first()?].body();
    Some(Attempt::new(Placed { value: marked, span: first.span() }, first))
}

fn announces_answer(phrase: Phrase) -> bool {
    says(phrase, Concept::Answer) || (says(phrase, Concept::Afresh) && !has_term(phrase, Term::Therefore))
}

/// The options that a line chooses.
struct Found<'a> {
    chosen: Chosen,
    phrase: Phrase<'a>,
    /// Words lead up to it, as in `L is regular`.
    is_sentence: bool,
}

impl<'a> Found<'a> {
    fn plain(chosen: Chosen, phrase: Phrase<'a>) -> Self {
        Found { chosen, phrase, is_sentence: false }
    }
}

struct Options<'a> {
    texts: &'a [String],
    /// The tokens of each, without case and idle signs.
    words: Vec<Vec<String>>,
}

/// Whether the token is a sign that makes no difference to the words of an option.
fn is_idle(token: Phrase) -> bool {
    token.opens_with("-,.\"*`")
}

impl<'o> Options<'o> {
    fn new(texts: &'o [String], context: Context) -> Options<'o> {
        let words = |text: &String| {
            let page = Page::new(text, context);
            let tokens = page.lines().iter().flat_map(|line| line.whole().pieces());
            tokens.filter(|&token| !is_idle(token)).map(|token| folded(token.as_str())).collect()
        };
        Options { texts, words: texts.iter().map(words).collect() }
    }

    fn shown(&self, position: usize) -> String {
        format!("`{}`", excerpt(&self.texts[position]))
    }

    /// The option that only says yes, or only no.
    fn saying(&self, term: Term) -> Option<usize> {
        self.words.iter().position(|words| matches!(&words[..], [only] if terms(only).has(term)))
    }

    fn are_opposites(&self) -> bool {
        self.words.len() == 2 && self.saying(Term::Yes).is_some() && self.saying(Term::No).is_some()
    }

    /// Whether the line has a label such as `c)` of an option that was not read from it.
    fn labels_others(&self, line: Phrase, chosen: &Chosen) -> bool {
        let is_passed_over = |label: Phrase| {
            let is_other = self.by_label(&mut label.cursor()).is_some_and(|position| !chosen.contains(&position));
            is_other && line.after(label).as_str().starts_with(')')
        };
        !self.are_opposites() && line.words().any(is_passed_over)
    }

    /// If the lines are all the options in order, those that have a mark such as `✓` or `<--` after them.
    fn marked_in(&self, lines: &[&Line]) -> Option<Chosen> {
        let mut marked = Chosen::new();
        for (position, line) in lines.iter().enumerate() {
            let mut cursor = line.body().cursor();
            if self.by_words(&mut cursor) != Some(position) {
                return None;
            }
            let mark = cursor.rest().without_closing(".,;");
            let is_verdict = |word: Phrase| is_any_term(word, &[Term::Yes, Term::No]) || means(word, Concept::Answer);
            if !mark.words().all(is_verdict) {
                return None;
            }
            if !mark.pieces().all(is_idle) && !has_term(mark, Term::No) {
                marked.insert(position);
            }
        }
        Some(marked)
    }

    /// Takes the longest option that is spelt out here.
    fn by_words(&self, cursor: &mut Cursor) -> Option<usize> {
        let options = self.words.iter().enumerate().filter(|(_, words)| !words.is_empty());
        let spelt = options.filter_map(|(position, words)| Some((position, after_words(*cursor, words)?)));
        let Some((position, ahead)) = spelt.max_by_key(|&(position, _)| self.words[position].len()) else {
            return cursor.attempt(|cursor| self.by_synonym(cursor.advance()?));
        };
        *cursor = ahead;
        Some(position)
    }

    /// Of two options, any word for yes or no names the one that says the same.
    fn by_synonym(&self, token: Phrase) -> Option<usize> {
        if self.words.len() > 2 {
            return None;
        }
        self.saying(if truth_of(token)? { Term::Yes } else { Term::No })
    }

    /// Takes `b`, `B)`, `(b)` or `2`.
    fn by_label(&self, cursor: &mut Cursor) -> Option<usize> {
        cursor.attempt(|cursor| {
            let is_enclosed = cursor.punctuation("([").is_some();
            let label = cursor.word()?.as_str().to_lowercase();
            if cursor.punctuation(")]").is_none() && is_enclosed {
                return None;
            }
            // Where the options are numbers themselves, a number is no label.
            let are_numbers = self.words.iter().flatten().any(|word| word.parse::<usize>().is_ok());
            let is_labelled_so = |&position: &usize| {
                label == letter(position).to_string() || (label == (position + 1).to_string() && !are_numbers)
            };
            (0..self.words.len()).find(is_labelled_so)
        })
    }

    /// `ac`, alone on its line and in order.
    fn run_of_letters(&self, line: Phrase) -> Option<Chosen> {
        let text = line.as_str().to_lowercase();
        let position = |sign: char| (0..self.words.len()).find(|&position| letter(position) == sign);
        let positions: Vec<usize> = text.chars().map(position).collect::<Option<_>>()?;
        let is_run = positions.is_sorted_by(|one, next| one < next) && self.spelt(line).is_empty();
        if is_run && !positions.is_empty() && !self.are_opposites() { Some(Chosen::from_iter(positions)) } else { None }
    }

    /// The ticked options of a line that has a box before each.
    fn boxes(&self, line: Phrase) -> Option<Chosen> {
        let mut cursor = line.cursor();
        let mut chosen = Chosen::new();
        for position in 0..self.words.len() {
            let is_ticked = tick_box(&mut cursor)?;
            if self.by_words(&mut cursor) != Some(position) {
                return None;
            }
            cursor.sign(",;/");
            if is_ticked {
                chosen.insert(position);
            }
        }
        Some(chosen)
    }

    /// The options with a yes, on a line that judges each in turn: `T F F T`, or `a) true b) false ...`.
    fn verdicts(&self, line: Phrase) -> Option<Chosen> {
        if self.are_opposites() {
            return None;
        }
        let mut cursor = line.cursor();
        let mut chosen = Chosen::new();
        for position in 0..self.words.len() {
            cursor.attempt(|cursor| self.by_label(cursor).filter(|&labelled| labelled == position));
            cursor.sign(":.");
            if truth_of(cursor.word()?)? {
                chosen.insert(position);
            }
            cursor.sign(",;.");
        }
        if cursor.is_done() { Some(chosen) } else { None }
    }

    fn line<'a>(&self, line: &'a Line, paper: &mut Paper) -> Option<Found<'a>> {
        let body = line.body();
        if line.marker().is_empty()
            && let Some(chosen) = self.run_of_letters(body)
        {
            return Some(Found::plain(chosen, body));
        }
        if let Some(chosen) = self.boxes(body).or_else(|| self.verdicts(line.whole())) {
            return if chosen.is_empty() { None } else { Some(Found::plain(chosen, body)) };
        }
        let mut cursor = body.cursor();
        if cursor.attempt(tick_box) == Some(false) {
            return None;
        }
        // `(T/F)` only repeats the question.
        if self.are_opposites() {
            cursor.attempt(|cursor| cursor.group("([").filter(|&inside| self.spelt(inside).len() == 2));
        }
        match self.by_marker(line) {
            Some(position) => self.labelled(position, cursor.rest(), paper),
            None => self.first_choice(cursor.rest(), paper),
        }
    }

    /// The option whose letter stands before the line, as in `b) ...`.
    fn by_marker(&self, line: &Line) -> Option<usize> {
        // A number before a line is more likely that of the question.
        let is_numbered = line.marker().as_str().contains(|sign: char| sign.is_ascii_digit());
        if is_numbered || self.are_opposites() {
            return None;
        }
        self.by_label(&mut line.marker().words().next()?.cursor())
    }

    /// A line that starts with an option's letter chooses it, unless what follows the letter refuses it.
    fn labelled<'a>(&self, position: usize, rest: Phrase<'a>, paper: &mut Paper) -> Option<Found<'a>> {
        let line = rest.line().whole();
        let starts_with_no = rest.cursor().word().is_some_and(|first| is_term(first, Term::No));
        if self.by_words(&mut rest.cursor()).is_some_and(|named| named != position) {
            paper.conflict(line, TORN);
        } else if starts_with_no || self.parts(rest).get(1).is_some_and(|&second| is_refusal(second)) {
            return None;
        }
        Some(Found::plain(Chosen::from([position]), line.trimmed()))
    }

    /// The first clause that is a choice, unless the next refuses it.
    fn first_choice<'a>(&self, body: Phrase<'a>, paper: &mut Paper) -> Option<Found<'a>> {
        let mut parts = self.parts(body).into_iter();
        let found = parts.find_map(|part| self.part(part, paper))?;
        let is_refused = !self.are_opposites() && parts.next().is_some_and(is_refusal);
        if is_refused { None } else { Some(found) }
    }

    /// The places where the words of an option stand.
    fn spelt<'a>(&self, phrase: Phrase<'a>) -> Vec<Phrase<'a>> {
        let mut found = Vec::new();
        let mut cursor = phrase.cursor();
        while cursor.peek().is_some() {
            let start = cursor;
            match self.by_words(&mut cursor) {
                Some(_) => found.push(cursor.since(start)),
                None => _ = cursor.advance(),
            }
        }
        found
    }

    /// The clauses that may hold a choice. None ends within an option, which may have a `but` or a colon of its own.
    fn parts<'a>(&self, body: Phrase<'a>) -> Vec<Phrase<'a>> {
        let is_break =
            |kind| matches!(kind, TokenKind::Sign(':' | '?' | '=') | TokenKind::Arrow | TokenKind::CellBreak);
        let spelt = self.spelt(body);
        let mut parts: Vec<Phrase> = Vec::new();
        let clauses = statements(body).into_iter().flat_map(|statement| statement.split(is_break));
        for mut part in clauses.filter(|part| !part.is_empty()) {
            let next = spelt.partition_point(|option| option.span().end <= part.span().end);
            if let Some(&option) = spelt.get(next)
                && option.span().start < part.span().end
            {
                part = part.to(option);
            }
            match parts.last_mut() {
                Some(last) if part.span().end <= last.span().end => {}
                Some(last) if part.span().start < last.span().end => *last = last.to(part),
                Some(_) | None => parts.push(part),
            }
        }
        // A question chooses nothing.
        parts.retain(|part| !body.after(*part).as_str().starts_with('?'));
        parts
    }

    /// A list of options, after words that only lead up to it.
    fn part<'a>(&self, part: Phrase<'a>, paper: &mut Paper) -> Option<Found<'a>> {
        let mut cursor = part.cursor();
        let mut is_denied = false;
        let mut is_sentence = false;
        loop {
            let start = cursor;
            if let Some(listed) = cursor.attempt(|cursor| self.list(cursor, paper)) {
                let chosen = if is_denied { self.remaining(&listed)? } else { listed };
                return Some(Found { chosen, phrase: cursor.since(start), is_sentence });
            }
            let token = cursor.advance()?;
            is_denied ^= means(token, Concept::Not);
            is_sentence |= means(token, Concept::Is) && !announces_answer(part);
            if !leads_up(token) {
                return None;
            }
        }
    }

    /// To deny one of two options is to choose the other.
    fn remaining(&self, denied: &Chosen) -> Option<Chosen> {
        if self.words.len() == 2 { Some(&Chosen::from([0, 1]) - denied) } else { None }
    }

    /// Takes options with commas or conjunctions between them, if what follows leaves them a choice.
    fn list(&self, cursor: &mut Cursor, paper: &mut Paper) -> Option<Chosen> {
        let start = *cursor;
        let mut chosen = Chosen::new();
        let mut is_torn = false;
        loop {
            if let Some(position) = self.by_words(cursor) {
                // `regular (b)` names one option twice.
                cursor.attempt(|cursor| self.by_label(after_dash(cursor)).filter(|&again| again == position));
                chosen.insert(position);
            } else {
                let position = self.by_label(cursor)?;
                // So does `b) regular`, and there the two may disagree.
                let named = cursor.attempt(|cursor| self.by_words(after_dash(cursor)));
                is_torn |= named.is_some_and(|named| named != position);
                chosen.insert(position);
            }
            let Some(next) = self.next_item(*cursor) else { break };
            *cursor = next;
        }
        if !ends_list(*cursor) {
            return None;
        }
        if is_torn {
            paper.conflict(cursor.since(start), TORN);
        }
        Some(chosen)
    }

    /// Where the next option of a list starts, if one follows.
    fn next_item<'a>(&self, mut cursor: Cursor<'a>) -> Option<Cursor<'a>> {
        cursor.sign(",&+/");
        // A conjunction of one letter may as well be an option's label.
        cursor.take_if(|word| is_conjunction(word) && !is_letter(word));
        let mut after = cursor;
        self.by_words(&mut after).or_else(|| self.by_label(&mut after))?;
        if ends_list(after) || goes_on_with_list(after) { Some(cursor) } else { None }
    }
}

/// The place after these words, if they come next.
fn after_words<'a>(mut cursor: Cursor<'a>, words: &[String]) -> Option<Cursor<'a>> {
    for word in words {
        while cursor.take_if(is_idle).is_some() {}
        cursor.take_if(|token| folded(token.as_str()) == *word)?;
    }
    Some(cursor)
}

/// A word for yes or no, or `T` or `F`.
fn truth_of(token: Phrase) -> Option<bool> {
    let stands_for = |term: Term, initial: &str| is_term(token, term) || token.as_str().eq_ignore_ascii_case(initial);
    if stands_for(Term::Yes, "t") {
        Some(true)
    } else if stands_for(Term::No, "f") {
        Some(false)
    } else {
        None
    }
}

fn after_dash<'c, 'a>(cursor: &'c mut Cursor<'a>) -> &'c mut Cursor<'a> {
    cursor.sign("-.");
    cursor
}

fn is_conjunction(word: Phrase) -> bool {
    means(word, Concept::And) || means(word, Concept::Or)
}

fn is_letter(word: Phrase) -> bool {
    word.is(TokenKind::Word) && word.as_str().chars().count() == 1
}

fn goes_on_with_list(cursor: Cursor) -> bool {
    cursor.peek().is_some_and(|next| !means(next, Concept::Is) && (is_conjunction(next) || is_letter(next)))
}

/// Whether what follows an option leaves it a choice. `A regular language ...` and `b is wrong` do not.
fn ends_list(mut cursor: Cursor) -> bool {
    let Some(next) = cursor.peek() else { return true };
    if cursor.take_if(|word| means(word, Concept::Is)).is_some() {
        let rest = cursor.rest();
        let is_praised = has_term(rest, Term::Yes) || says(rest, Concept::Answer) || rest.as_str() == "right";
        return is_praised && !says(rest, Concept::Not);
    }
    let is_punctuation = next.kind(0).and_then(TokenKind::character).is_some_and(|sign| ",(-!\"*`&+/✓".contains(sign));
    let is_hyphen = next.as_str() == "-" && cursor.is_attached();
    (is_punctuation && !is_hyphen) || ["as", "only", "it"].contains(&next.as_str())
}

/// Whether the phrase only says that what stands before it is wrong.
fn is_refusal(phrase: Phrase) -> bool {
    let mut words = phrase.pieces();
    words.next().is_some_and(|first| is_term(first, Term::No))
        && words.next().is_none_or(|next| !next.is(TokenKind::Word))
}

/// Whether the token may come before a choice without making it part of some other statement.
fn leads_up(token: Phrase) -> bool {
    use Concept::*;
    let classes = [Answer, Article, Is, Not, Language, Given, Afresh, Both];
    meaning(token.as_str()).has_any(&classes)
        || is_any_term(token, &[Term::It, Term::Filler, Term::Option, Term::Yes])
        || is_idle(token)
        || ["L", "right", "does"].contains(&token.as_str())
}

/// Takes `[x]`, `[ ]` or a sign for either, and says whether it is ticked.
fn tick_box(cursor: &mut Cursor) -> Option<bool> {
    if let Some(sign) = cursor.sign("□☑☒✓✔⊠") {
        return Some(sign.as_str() != "□");
    }
    let inside = cursor.group("[(")?;
    match inside.as_str() {
        "" => Some(false),
        "x" | "X" | "✓" | "*" => Some(true),
        _ => None,
    }
}
