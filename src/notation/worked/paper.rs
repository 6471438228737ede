//! A worked answer while it is being read, and what the reading hands to marking.
//!
//! A parser goes through the lines, takes the statements that it knows, and dismisses every other line. A dismissed
//! line is shown to the student as skipped, or else it is an error. Whatever could have been read otherwise goes along
//! with the answer, so that the verdict can answer for it.

use super::literals;
use super::mentions::{self, Mention};
use super::prose::Prose;
use crate::document::{Context, Expected};
use crate::model::Alphabet;
use crate::notation::account::Account;
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Claim, Ledger, Line, Page, Phrase, Reason, Setting, TokenKind};
use crate::notation::{Cause, Conventions, Diagnostic, Misgiving, Reader, Span, Stake, excerpt, limit, table};

/// So many attempts before the last are graded too. Nobody writes more.
pub const MOST_EARLIER_ATTEMPTS: usize = 8;
/// What a line may consist of that only ends a proof or ticks it off.
const CLOSING_MARKS: &str = "✓✔□∎■.";

/// A file, with what its exercise says about how to read it.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub alphabet: &'a Alphabet,
    pub conventions: &'a Conventions,
    /// What the exercise gives, as students were shown it.
    pub given: &'a str,
}

/// What a file says, and what else it might say.
pub struct Answer<T> {
    pub data: T,
    pub others: Vec<Other<T>>,
}

/// A less likely reading.
pub struct Other<T> {
    /// Both fit the sentence "this is wrong with ..., but right with ...".
    pub taken: String,
    pub other: String,
    pub stake: Stake,
    pub span: Span,
    pub data: T,
}

/// An answer with all that was noticed in reading it.
pub struct Worked<T> {
    pub answer: Answer<T>,
    pub misgivings: Vec<Misgiving>,
    pub diagnostics: Vec<Diagnostic>,
    /// The exercise's alphabet, followed by the file's foreign symbols.
    pub alphabet: Alphabet,
    /// Only a closed ledger gives one.
    pub account: Account,
}

/// Why a file gives no answer.
pub enum Unread {
    Invalid(Vec<Diagnostic>),
    /// A person may find one. The first part says why.
    ForAPerson(Diagnostic, Vec<Diagnostic>),
}

pub type Read<T> = Result<Worked<T>, Unread>;
pub type Parsed<T> = Result<Answer<T>, Diagnostic>;

/// One go at the whole answer.
pub struct Attempt<'a, T> {
    pub data: T,
    /// What it was read from, in order.
    pub phrases: Vec<Phrase<'a>>,
}

pub struct Paper<'a> {
    /// Without borders of tables, pictures and a copy of the question.
    pub lines: Vec<&'a Line>,
    pub reader: Reader<'a>,
    pub prose: &'a Prose<'a>,
    pub expected: Expected,
    ledger: Ledger<'a>,
    source: &'a str,
    /// How to write this kind of answer.
    hint: &'a str,
}

impl<T> Answer<T> {
    pub fn only(data: T) -> Answer<T> {
        Answer { data, others: Vec::new() }
    }

    /// Adds a less likely reading, which sends the answer to a person if only it is right.
    pub fn offer(&mut self, taken: &str, other: &str, span: Span, data: T) {
        self.others.push(Other { taken: taken.to_owned(), other: other.to_owned(), stake: Stake::Mends, span, data });
    }

    pub fn map<U>(self, change: impl Fn(T) -> U) -> Answer<U> {
        let changed =
            |Other { taken, other, stake, span, data }| Other { taken, other, stake, span, data: change(data) };
        Answer { others: self.others.into_iter().map(changed).collect(), data: change(self.data) }
    }
}

impl<'a, T> Attempt<'a, T> {
    pub fn new(data: T, phrase: Phrase<'a>) -> Self {
        Attempt { data, phrases: vec![phrase] }
    }
}

impl Source<'_> {
    /// Runs a parser on the file, which is taken for [a program's data](literals) if it gives no answer otherwise.
    /// `names` are those of the states and variables, which are never prose. `hint` says how to write the answer.
    pub(super) fn read<T>(
        self,
        expected: Expected,
        names: &[String],
        hint: &str,
        parse: impl Fn(&mut Paper) -> Parsed<T>,
    ) -> Read<T> {
        if self.text.len() > limit::WORKED_BYTES {
            let fault = Diagnostic::too_many("bytes in this worked answer", limit::WORKED_BYTES);
            return Err(Unread::Invalid(vec![fault]));
        }
        let read = self.read_as_written(expected, names, hint, &parse);
        if read.is_ok() || self.conventions.strict {
            return read;
        }
        let text = &literals::flattened(self.text, self.alphabet);
        if text == self.text {
            return read;
        }
        Source { text, ..self }.read_as_written(expected, names, hint, &parse).or(read)
    }

    /// Runs a parser on the file, and again with each [mention](mentions) added.
    fn read_as_written<T>(
        self,
        expected: Expected,
        names: &[String],
        hint: &str,
        parse: &impl Fn(&mut Paper) -> Parsed<T>,
    ) -> Read<T> {
        let context = Context { alphabet: self.alphabet, expected };
        let prose = Prose::new(self.alphabet, names);
        let given = Page::new(self.given, context);
        let read_page = |page: &Page| {
            let mut paper = Paper {
                lines: page.lines().iter().collect(),
                reader: Reader::new(self.alphabet, self.conventions),
                prose: &prose,
                expected,
                ledger: Ledger::new(page),
                source: self.text,
                hint,
            };
            page.report(&mut paper.reader);
            paper.set_aside_decoration();
            paper.set_aside_question(&given);
            let parsed = parse(&mut paper);
            let mentions = mentions::find(&paper.ledger.words_skipped(), &prose);
            (paper.close(parsed), mentions)
        };
        let (mut read, mentions) = read_page(&Page::new(self.text, context));
        if self.conventions.strict {
            return read;
        }
        for mention in mentions {
            let mut page = Page::new(self.text, context);
            page.add_paragraph(mention.text.clone(), context);
            if let (Ok(larger), _) = read_page(&page) {
                read = with_mention(read, &mention, larger);
            }
        }
        read
    }
}

/// Lets a reading answer for the one that has the mention too.
fn with_mention<T>(read: Read<T>, mention: &Mention, larger: Worked<T>) -> Read<T> {
    let span = mention.text.whole_span();
    let quoted = format!("`{}`", excerpt(mention.text.as_str()));
    match read {
        // With more foreign symbols the other reading could be neither right nor shown.
        Ok(mut worked) if larger.alphabet.width() <= worked.alphabet.width() => {
            let taken = format!("{quoted} skipped as prose");
            let other = "that as a part of the answer".to_owned();
            worked.answer.others.push(Other { taken, other, stake: mention.stake, span, data: larger.answer.data });
            Ok(worked)
        }
        Err(Unread::Invalid(diagnostics)) => {
            let why = Diagnostic::error(format!("this is an answer only with {quoted}, which stands in a sentence"));
            Err(Unread::ForAPerson(why.at(span).hint("put it on a line of its own").about(Cause::Skipped), diagnostics))
        }
        Ok(_) | Err(Unread::ForAPerson(..)) => read,
    }
}

impl<'a> Paper<'a> {
    fn set_aside_decoration(&mut self) {
        for line in std::mem::take(&mut self.lines) {
            if line.setting == Setting::Picture {
                self.skip_figure(line);
            } else if table::is_ruler(line) && !self.is_branch(line) {
                self.ledger.claim(line.whole(), Claim::Trivia);
            } else {
                self.lines.push(line);
            }
        }
    }

    /// `├── +` in the outline of a tree ends in a symbol, and is no border.
    fn is_branch(&self, line: &Line) -> bool {
        let last = line.whole().as_str().trim().rsplit_once(' ').map(|(_, last)| last);
        last.is_some_and(|last| self.reader.declared.has(last))
    }

    /// A line or two of what is given may well be part of an answer, but all of it in order is the question.
    fn set_aside_question(&mut self, given: &Page) {
        let bare = |line: &Line| line.whole().pieces().map(Phrase::as_str).collect::<String>();
        let given: Vec<String> = given.lines().iter().map(bare).collect();
        let own: Vec<String> = self.lines.iter().map(|line| bare(line)).collect();
        if given.is_empty() || given.len() >= own.len() {
            return;
        }
        if let Some(start) = own.windows(given.len()).position(|lines| lines == given) {
            for line in self.lines.drain(start..start + given.len()) {
                self.ledger.skip(line.whole(), Reason::Question);
            }
        }
    }

    fn close<T>(self, parsed: Parsed<T>) -> Read<T> {
        let Paper { mut reader, ledger, .. } = self;
        let closed = match parsed {
            Ok(answer) => ledger.close(&mut reader).map(|account| (answer, account)),
            Err(fault) => Err(fault),
        };
        match reader.conclude(closed) {
            Ok((mut answer, account)) => {
                if reader.conventions.strict {
                    answer.others.clear();
                }
                let Reader { misgivings, diagnostics, alphabet, .. } = reader;
                Ok(Worked { answer, misgivings, diagnostics, alphabet, account })
            }
            Err(diagnostics) => match reader.misgivings.into_iter().next() {
                Some(Misgiving::Always(why) | Misgiving::IfWrong(why)) if !reader.conventions.strict => {
                    Err(Unread::ForAPerson(why, diagnostics))
                }
                Some(Misgiving::Always(_) | Misgiving::IfWrong(_) | Misgiving::OnlyTheGiven(_)) | None => {
                    Err(Unread::Invalid(diagnostics))
                }
            },
        }
    }

    pub fn used(&mut self, phrase: Phrase) {
        self.ledger.used(phrase);
    }

    pub fn skip(&mut self, phrase: Phrase, reason: Reason) {
        self.ledger.skip(phrase, reason);
    }

    pub fn skip_all(&mut self, phrases: &[Phrase], reason: Reason) {
        for &phrase in phrases {
            self.skip(phrase, reason);
        }
    }

    /// Skips and removes the attempts that are only working, unless all are.
    pub fn set_aside<T>(&mut self, attempts: &mut Vec<Attempt<T>>, is_working: impl Fn(&Attempt<T>) -> bool) {
        if attempts.iter().all(&is_working) {
            return;
        }
        for aside in attempts.extract_if(.., |attempt| is_working(attempt)) {
            self.skip_all(&aside.phrases, Reason::Working);
        }
    }

    /// Takes these parts of `whole`, which are in order. What comes before them is a label, and the rest are remarks.
    pub fn take<'p>(&mut self, whole: Phrase, parts: impl IntoIterator<Item = Phrase<'p>>) {
        let mut rest = whole;
        for (index, part) in parts.into_iter().enumerate() {
            self.pass_over(rest.before(part), if index == 0 { Reason::Label } else { Reason::Remark });
            self.ledger.used(part);
            rest = rest.after(part);
        }
        self.pass_over(rest, Reason::Remark);
    }

    fn pass_over(&mut self, phrase: Phrase, reason: Reason) {
        let is_punctuation = |piece: Phrase| piece.opens_with(",.;:|&\"") || piece.is(TokenKind::CellBreak);
        let claim = if phrase.pieces().all(is_punctuation) { Claim::Trivia } else { Claim::Skipped(reason) };
        self.ledger.claim(phrase, claim);
    }

    /// Skips a line that holds no statement, unless it can only be a faulty one.
    pub fn dismiss(&mut self, line: &Line) -> Result<(), Diagnostic> {
        let body = line.body();
        if body.has(TokenKind::Figure) {
            self.skip_figure(line);
            return Ok(());
        }
        let reason = self.reason_to_skip(line).ok_or_else(|| self.unreadable(body))?;
        self.pass_over(body, reason);
        Ok(())
    }

    fn reason_to_skip(&self, line: &Line) -> Option<Reason> {
        let body = line.body();
        let starts_with_other_name = body.cursor().word().is_some_and(|name| !self.prose.is_name(name));
        if self.prose.is_in(body) {
            Some(Reason::Prose)
        } else if is_caption(line) || is_numbering(body) {
            Some(Reason::Label)
        } else if body.has_one_of("=") && starts_with_other_name {
            Some(Reason::Question)
        } else if body.has(TokenKind::Arrow) || body.has_one_of("∈∉∴") || line.setting == Setting::Row {
            Some(Reason::Working)
        } else if body.pieces().all(|piece| CLOSING_MARKS.contains(piece.as_str())) {
            Some(Reason::Remark)
        } else {
            None
        }
    }

    pub fn skip_figure(&mut self, line: &Line) {
        self.ledger.skip(line.whole(), Reason::Picture);
        self.doubt(line.whole(), "this figure may hold the answer, and only a person can read it");
    }

    /// Records text that was not read, but that might mend a wrong answer.
    pub fn doubt(&mut self, phrase: Phrase, why: &str) {
        if self.reader.misgivings.is_empty() {
            let why = Diagnostic::error(why).at(phrase.span()).hint(self.hint).about(Cause::Skipped);
            self.reader.misgivings.push(Misgiving::IfWrong(why));
        }
    }

    /// Records that the answer says two things, so that it has no mark.
    pub fn conflict(&mut self, phrase: Phrase, why: impl Into<String>) {
        let why = Diagnostic::error(why).at(phrase.span()).hint("keep only what you mean").about(Cause::Ambiguity);
        self.reader.misgivings.insert(0, Misgiving::Always(why));
    }

    /// Tells the student how something was understood.
    pub fn tell(&mut self, span: Span, message: impl Into<String>) {
        self.reader.say(Diagnostic::note(message).at(span));
    }

    pub fn error(&self, phrase: Phrase, message: impl Into<String>) -> Diagnostic {
        self.error_in_all(message).at(phrase.span())
    }

    /// For a phrase that is not `what` it should be, such as "a state of the automaton".
    pub fn is_not(&self, phrase: Phrase, what: &str) -> Diagnostic {
        self.error(phrase, format!("{} is not {what}", quoted(phrase)))
    }

    pub fn unreadable(&self, phrase: Phrase) -> Diagnostic {
        self.error(phrase, format!("{} cannot be read", quoted(phrase)))
    }

    pub fn lacks(&self, what: &str) -> Diagnostic {
        self.error_in_all(format!("there is no {what} in this file"))
    }

    /// For a fault of the whole answer, which has no place.
    pub fn error_in_all(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).hint(self.hint).about(Cause::Syntax)
    }

    /// The last attempt is the answer, and the earlier ones are other readings.
    pub fn last_of<T>(&mut self, mut attempts: Vec<Attempt<T>>, what: &str) -> Parsed<T> {
        let mut answer = Answer::only(attempts.pop().ok_or_else(|| self.lacks(what))?.data);
        for Attempt { data, phrases } in attempts.into_iter().rev() {
            self.skip_all(&phrases, Reason::Earlier);
            if answer.others.len() < MOST_EARLIER_ATTEMPTS {
                let span = phrases.first().map(|first| first.span()).unwrap_or_default();
                answer.offer("the last attempt", "this earlier one", span, data);
            }
        }
        Ok(answer)
    }

    /// How many characters stand before a phrase in its line of the file.
    pub fn column(&self, phrase: Phrase) -> usize {
        /// Nothing is lined up further right than this.
        const WIDEST: usize = 1_000;
        let before = self.source.get(..phrase.span().start).unwrap_or_default();
        before.chars().rev().take(WIDEST).take_while(|&character| character != '\n').count()
    }
}

/// Whether the line says what the lines below it are about.
pub fn is_caption(line: &Line) -> bool {
    line.setting == Setting::Heading || line.body().as_str().ends_with(':')
}

fn quoted(phrase: Phrase) -> String {
    format!("`{}`", excerpt(phrase.as_str()).replace('\t', " "))
}
