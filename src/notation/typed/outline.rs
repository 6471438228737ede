//! Sorts what the lines of an answer say: into passages of statements, statements within sentences, and prose.

use super::cue::Cue;
use super::quantifier::Quantifier;
use super::scan::{Parsed, Segment};
use crate::model::Alphabet;
use crate::notation::keywords::{Concept, Saying, is_plain_word, meaning};
use crate::notation::numbering::{is_numbering, numbers_a_statement};
use crate::notation::page::{BlockId, Claim, Ledger, Line, Phrase, Reason, Setting, TokenKind};

/// One statement with what belongs to it.
#[derive(Clone, Debug)]
pub struct Entry<'a, S> {
    pub statement: S,
    pub phrase: Phrase<'a>,
    pub quantifiers: Vec<Quantifier<'a>>,
    /// The words after it.
    pub remark: Option<Phrase<'a>>,
    pub role: Role,
}

impl<'a, S> Entry<'a, S> {
    pub fn new(statement: S, phrase: Phrase<'a>) -> Self {
        Entry { statement, phrase, quantifiers: Vec::new(), remark: None, role: Role::Stated }
    }
}

/// What parts a passage from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Border {
    BlankLine,
    /// Words, a heading or a fence.
    Words,
    /// One of the two is a table or a drawing.
    Figure,
}

/// Statements with nothing between them.
#[derive(Debug)]
pub struct Passage<'a, S> {
    pub entries: Vec<Entry<'a, S>>,
    pub border: Border,
    pub cue: Cue,
}

/// Words that are neither statements nor glue.
#[derive(Clone, Copy, Debug)]
pub struct Leftover<'a> {
    pub phrase: Phrase<'a>,
    pub reason: Reason,
    /// The statement that it directly follows, on its line or on the one before: the passage and the place in it.
    pub follows: Option<(usize, usize)>,
    /// A statement comes next on its line, and these words do not announce it.
    pub runs_into_statement: bool,
}

pub struct Outline<'a, S> {
    pub passages: Vec<Passage<'a, S>>,
    /// Statements within sentences and remarks, each with the number of passages before it.
    pub mentions: Vec<(Entry<'a, S>, usize)>,
    pub leftovers: Vec<Leftover<'a>>,
    /// Those that stand on a line of their own, for every statement that has their variable.
    pub quantifiers: Vec<Quantifier<'a>>,
    /// What was read for its form alone, or is never part of the answer.
    claims: Vec<(Phrase<'a>, Claim)>,
    /// The cells of tables and the brackets within lists that only explain.
    pub asides: Vec<Phrase<'a>>,
    alphabet: &'a Alphabet,
    /// What has come since the last statement.
    border: Option<Border>,
    cue: Cue,
    last_block: Option<(BlockId, Setting)>,
    /// Those that head the current passage, as in `for each a ∈ Σ:`.
    heading_quantifiers: Vec<Quantifier<'a>>,
}

/// How the words before a statement bear on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Stated,
    /// They announce it, as in `The rule is ...`.
    Introduced,
    /// It is part of their sentence.
    Mentioned,
    /// It starts its line, but the lines above speak of an example.
    UnderExample,
}

/// What one line has said so far.
struct SortedLine<'a, S> {
    /// No words stand between it and the last statement.
    follows_statement: bool,
    entries: Vec<(Entry<'a, S>, Role)>,
    quantifiers: Vec<(Quantifier<'a>, Role)>,
    remarks: Vec<Phrase<'a>>,
    /// That of the next statement.
    role: Role,
}

impl<'a, S> SortedLine<'a, S> {
    fn add(&mut self, statements: Vec<S>, phrase: Phrase<'a>) {
        for statement in statements {
            self.entries.push((Entry::new(statement, phrase), self.role));
        }
    }
}

impl<'a, S> Outline<'a, S> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Outline {
            passages: Vec::new(),
            mentions: Vec::new(),
            leftovers: Vec::new(),
            quantifiers: Vec::new(),
            claims: Vec::new(),
            asides: Vec::new(),
            alphabet,
            border: Some(Border::Words),
            cue: Cue::None,
            last_block: None,
            heading_quantifiers: Vec::new(),
        }
    }

    pub fn entries(&self) -> impl DoubleEndedIterator<Item = &Entry<'a, S>> {
        self.passages.iter().flat_map(|passage| &passage.entries)
    }

    pub fn claim(&mut self, phrase: Phrase<'a>, claim: Claim) {
        self.claims.push((phrase, claim));
    }

    /// Enters all but the passages' statements, which are used or skipped as their draft is.
    pub fn enter_in(&self, ledger: &mut Ledger) {
        for &(phrase, claim) in &self.claims {
            ledger.claim(phrase, claim);
        }
        for (entry, _) in &self.mentions {
            ledger.skip(entry.phrase, Reason::Prose);
        }
        for leftover in &self.leftovers {
            ledger.skip(leftover.phrase, leftover.reason);
        }
    }

    pub fn add_aside(&mut self, cell: Phrase<'a>) {
        self.asides.push(cell);
    }

    /// Enters what lies within statements and is no part of them.
    pub fn enter_asides_in(&self, ledger: &mut Ledger) {
        for &cell in &self.asides {
            ledger.skip(cell, Reason::Remark);
        }
    }

    fn raise_border(&mut self, border: Border) {
        self.border = self.border.max(Some(border));
    }

    fn enter_block(&mut self, line: &Line) {
        if let Some((block, setting)) = self.last_block
            && block != line.block
        {
            let is_fenced = setting == Setting::Code || line.setting == Setting::Code;
            self.raise_border(if is_fenced { Border::Words } else { Border::BlankLine });
        }
        self.last_block = Some((line.block, line.setting));
    }

    fn last_place(&self) -> Option<(usize, usize)> {
        let passage = self.passages.len().checked_sub(1)?;
        Some((passage, self.passages[passage].entries.len() - 1))
    }

    fn push(&mut self, entry: Entry<'a, S>) {
        if let Some(border) = self.border.take() {
            let follows_given = self.passages.last().is_some_and(|last| last.cue == Cue::Given);
            let mut cue = std::mem::take(&mut self.cue);
            if cue == Cue::None && follows_given && border > Border::BlankLine {
                cue = Cue::Afresh;
            }
            self.passages.push(Passage { entries: Vec::new(), border, cue });
        }
        if let Some(passage) = self.passages.last_mut() {
            passage.entries.push(entry);
        }
    }

    /// Adds a table or a drawing as a passage of its own.
    pub fn add_figure(&mut self, lines: &'a [Line], entries: Vec<Entry<'a, S>>) {
        for line in lines.iter() {
            self.claim(line.whole(), Claim::Used);
        }
        self.raise_border(Border::Figure);
        for entry in entries {
            self.push(entry);
        }
        self.raise_border(Border::Figure);
    }

    /// Adds a line of words that no parser needs to see.
    pub fn add_words(&mut self, line: &'a Line, reason: Reason) {
        self.claim(line.body(), Claim::Skipped(reason));
        self.raise_border(Border::Words);
    }

    /// A heading is never part of the answer. Above all statements it may say the question again, and is passed over.
    fn add_heading(&mut self, line: &'a Line, segments: Vec<Segment<'a, S>>) {
        self.claim(line.body(), Claim::Trivia);
        let passages = self.passages.len();
        for segment in segments {
            if let Segment::Statement(phrase, Parsed::Stated(statements)) = segment
                && passages > 0
            {
                self.mentions.extend(statements.into_iter().map(|statement| (Entry::new(statement, phrase), passages)));
            }
        }
        if line.body().words().any(|word| is_plain_word(word.as_str(), self.alphabet)) {
            self.note_words(line.body());
        }
    }

    fn note_words(&mut self, words: Phrase) {
        self.raise_border(Border::Words);
        self.heading_quantifiers.clear();
        self.cue = self.cue.followed_by(words);
    }

    pub fn add_line(&mut self, line: &'a Line, segments: Vec<Segment<'a, S>>) {
        if line.setting == Setting::Heading {
            return self.add_heading(line, segments);
        }
        self.enter_block(line);
        let mut sorted = SortedLine {
            follows_statement: self.border < Some(Border::Words),
            entries: Vec::new(),
            quantifiers: Vec::new(),
            remarks: Vec::new(),
            role: Role::Stated,
        };
        let mut segments = segments.into_iter().peekable();
        while let Some(segment) = segments.next() {
            match segment {
                Segment::Glue(phrase) => self.claim(phrase, Claim::Trivia),
                Segment::Quantifier(phrase, quantifier) => {
                    // In a sentence, `for a ∈ Σ` is only more of it.
                    if sorted.role == Role::Mentioned {
                        self.claim(phrase, Claim::Skipped(Reason::Prose));
                    } else {
                        self.claim(phrase, Claim::Used);
                    }
                    sorted.quantifiers.push((quantifier, sorted.role));
                }
                Segment::Statement(phrase, parsed) => self.sort_statement(phrase, parsed, &mut sorted),
                Segment::Words(words) if words.is(TokenKind::Sign(':')) => self.claim(words, Claim::Trivia),
                Segment::Words(words) => self.sort_words(words, segments.peek(), &mut sorted),
            }
        }
        self.add_entries(line, sorted.entries, sorted.quantifiers);
        let follows = self.last_place();
        for phrase in sorted.remarks {
            self.leftovers.push(Leftover { phrase, reason: Reason::Remark, follows, runs_into_statement: false });
        }
    }

    fn sort_statement(&mut self, phrase: Phrase<'a>, parsed: Parsed<S>, line: &mut SortedLine<'a, S>) {
        match parsed {
            Parsed::Skipped(reason) => {
                self.claim(phrase, Claim::Skipped(reason));
                line.role = Role::Mentioned;
            }
            Parsed::Heading if line.role == Role::Stated => {
                self.claim(phrase, Claim::Used);
                self.raise_border(Border::Words);
            }
            Parsed::Heading => {
                self.claim(phrase, Claim::Skipped(Reason::Label));
                if line.role == Role::Mentioned && line.entries.is_empty() {
                    line.role = Role::Introduced;
                }
            }
            Parsed::Stated(statements) => {
                if statements.is_empty() {
                    self.claim(phrase, Claim::Used);
                }
                line.add(statements, phrase);
            }
            Parsed::InPassing(statements) => {
                self.claim(phrase, Claim::Skipped(Reason::Prose));
                line.role = Role::Mentioned;
                line.add(statements, phrase);
            }
        }
    }

    /// After a statement, words are a remark on it. Before one, they announce it or make it part of a sentence.
    fn sort_words(&mut self, words: Phrase<'a>, next: Option<&Segment<'a, S>>, line: &mut SortedLine<'a, S>) {
        if line.entries.iter().any(|(_, role)| *role != Role::Mentioned) {
            attach_remark(&mut line.entries, words);
            line.remarks.push(words);
            if !ends_remark(words) {
                line.role = Role::Mentioned;
            }
            return;
        }
        let leads_in = matches!(next, Some(Segment::Statement(..)));
        let is_label = leads_in && introduces(words);
        if is_label && numbers_a_statement(words) {
            self.claim(words, Claim::Skipped(Reason::Label));
            return;
        }
        line.role = if is_label { Role::Introduced } else { Role::Mentioned };
        self.leftovers.push(Leftover {
            phrase: words,
            reason: if is_label { Reason::Label } else { Reason::Prose },
            follows: if line.follows_statement && line.entries.is_empty() { self.last_place() } else { None },
            runs_into_statement: leads_in && !is_label,
        });
        if !is_numbering(words) {
            self.note_words(words);
        }
    }

    fn add_entries(&mut self, line: &'a Line, entries: Vec<(Entry<'a, S>, Role)>, found: Vec<(Quantifier<'a>, Role)>) {
        if entries.is_empty() {
            let stated = found.into_iter().filter(|(_, role)| *role != Role::Mentioned);
            for (quantifier, _) in stated {
                self.add_lone_quantifier(line, quantifier);
            }
            return;
        }
        let is_example = self.cue == Cue::Example;
        for (mut entry, role) in entries {
            entry.quantifiers = self.heading_quantifiers.clone();
            // In a remark, `for each b` speaks of the symbol b.
            let binds = |(quantifier, own): &&(Quantifier, Role)| {
                *own != Role::Mentioned || !quantifier.hides_a_symbol(self.alphabet)
            };
            entry
                .quantifiers
                .extend(found.iter().take(MOST_QUANTIFIERS).filter(binds).map(|(quantifier, _)| quantifier.clone()));
            entry.role = match role {
                Role::Stated if is_example && !self.passages.is_empty() => Role::UnderExample,
                Role::Introduced if is_example => Role::Mentioned,
                Role::Stated | Role::Introduced | Role::Mentioned | Role::UnderExample => role,
            };
            match entry.role {
                Role::Stated | Role::Introduced => self.push(entry),
                Role::Mentioned | Role::UnderExample => self.mentions.push((entry, self.passages.len())),
            }
        }
    }

    fn add_lone_quantifier(&mut self, line: &'a Line, quantifier: Quantifier<'a>) {
        let heads_passage = line.body().as_str().ends_with(':');
        let last = self.passages.last_mut().and_then(|passage| passage.entries.last_mut());
        let quantifiers = match last {
            _ if !quantifier.hides_a_symbol(self.alphabet) && !heads_passage => &mut self.quantifiers,
            Some(last) if !heads_passage => &mut last.quantifiers,
            Some(_) | None => &mut self.heading_quantifiers,
        };
        if quantifiers.len() < MOST_QUANTIFIERS {
            quantifiers.push(quantifier);
        } else {
            self.claim(line.body(), Claim::Skipped(Reason::Prose));
        }
    }
}

/// Each one multiplies the moves, so more than these could not stay within the limit on moves.
const MOST_QUANTIFIERS: usize = 8;

/// Gives the words to the statement before them. If they go on with its sentence, it was only mentioned.
fn attach_remark<'a, S>(entries: &mut [(Entry<'a, S>, Role)], words: Phrase<'a>) {
    let Some(last) = entries.last().map(|(entry, _)| entry.phrase.span()) else { return };
    let first = words.pieces().next().map_or("", Phrase::as_str);
    let denies = words.words().any(|word| word.meaning().has(Concept::Not));
    let goes_on = denies && (meaning(first).has(Concept::Is) || Saying::Would.is(first));
    for (entry, role) in entries.iter_mut().rev().take_while(|(entry, _)| entry.phrase.span() == last) {
        entry.remark = Some(words);
        if goes_on {
            *role = Role::Mentioned;
        }
    }
}

/// Whether a remark is over before the next statement on its line, as `(push);` and `(base case),` are.
fn ends_remark(words: Phrase) -> bool {
    let remark = words.without_closing(",;.");
    remark.inside('(').or(remark.inside('[')).is_some()
}

/// Whether the words announce the statement after them: they end in a colon or in `is`, only number it, or say `also`.
fn introduces(words: Phrase) -> bool {
    let words = words.without_closing("{(\"");
    let meanings = || words.words().map(|word| word.meaning());
    if meanings().any(|word| word.has(Concept::Not)) {
        return false;
    }
    let Some(last) = words.pieces().next_back() else { return true };
    let is_sign = matches!(last.kind(0), Some(TokenKind::Sign(':' | '=' | '-') | TokenKind::Symbol(':')));
    let names_parts =
        meanings().all(|word| word.has_any(&[Concept::Rule, Concept::Move, Concept::Model, Concept::Answer]));
    let only_adds = meanings().all(|word| word.has_any(&[Concept::Also, Concept::And]));
    is_sign || last.meaning().has(Concept::Is) || is_numbering(words) || names_parts || only_adds
}
