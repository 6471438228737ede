//! The account of every token of a page. A reader claims each one as used, as trivia, or as skipped for a reason.
//! Only closing the ledger gives the [`Account`] that a reading needs, and it does not close while a token is
//! unclaimed. So text cannot be dropped in silence: it is either part of the answer, or shown to the student.

use super::{Line, Page, Phrase, TokenKind};
use crate::document::Span;
use crate::notation::{Account, Cause, Diagnostic, Reader, excerpt};

/// Further passages are counted in one last note.
const MOST_NOTES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Used,
    /// Spaces, comments, bullets, headings and the punctuation between statements.
    Trivia,
    Skipped(Reason),
}

/// Why text is no part of the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Prose,
    /// Words or a number before a statement.
    Label,
    /// Words after a statement.
    Remark,
    /// The question said again.
    Question,
    /// A draft or step that a later block replaces.
    Earlier,
    /// A sample run, a derivation or a calculation.
    Working,
    Picture,
}

impl Reason {
    fn wording(self) -> &'static str {
        match self {
            Reason::Prose => "as prose",
            Reason::Label => "as a label",
            Reason::Remark => "as a remark",
            Reason::Question => "as a repetition of the question",
            Reason::Earlier => "as an earlier step or draft",
            Reason::Working => "as an example or as working",
            Reason::Picture => "because only a person can read a picture",
        }
    }
}

pub struct Ledger<'a> {
    page: &'a Page,
    claims: Vec<Option<Claim>>,
}

/// Neighbouring tokens that were skipped for one reason. They may cover several lines.
struct Passage<'a> {
    reason: Reason,
    first: Phrase<'a>,
    span: Span,
    lines: usize,
}

impl<'a> Ledger<'a> {
    /// Starts with spaces, comments, the borders of cells and the markers before lines claimed as trivia.
    pub fn new(page: &'a Page) -> Self {
        let mut claims = Vec::new();
        for line in page.lines() {
            let marker = line.marker;
            claims.extend(line.tokens.iter().enumerate().map(|(index, token)| {
                let is_trivia = index < marker || token.kind.is_blank() || token.kind == TokenKind::CellBreak;
                is_trivia.then_some(Claim::Trivia)
            }));
        }
        Ledger { page, claims }
    }

    /// A later claim replaces an earlier one.
    pub fn claim(&mut self, phrase: Phrase, claim: Claim) {
        self.claims[phrase.on_page()].fill(Some(claim));
    }

    pub fn used(&mut self, phrase: Phrase) {
        self.claim(phrase, Claim::Used);
    }

    pub fn skip(&mut self, phrase: Phrase, reason: Reason) {
        self.claim(phrase, Claim::Skipped(reason));
    }

    /// The first run of tokens that nothing has claimed.
    pub fn unclaimed(&self) -> Option<Phrase<'a>> {
        self.page.lines().iter().find_map(|line| {
            let mut open = line.whole().pieces().filter(|piece| self.claims[piece.on_page().start].is_none());
            let first = open.next()?;
            Some(first.to(open.next_back().unwrap_or(first)))
        })
    }

    /// Each run of tokens within one line that is skipped as prose or as a remark.
    pub fn words_skipped(&self) -> Vec<Phrase<'a>> {
        let mut runs: Vec<Phrase> = Vec::new();
        for line in self.page.lines() {
            let mut is_open = false;
            for piece in line.whole().pieces() {
                let claim = self.claims[piece.on_page().start];
                let is_words = matches!(claim, Some(Claim::Skipped(Reason::Prose | Reason::Remark)));
                match runs.last_mut() {
                    Some(last) if is_open && is_words => *last = last.to(piece),
                    Some(_) | None if is_words => runs.push(piece),
                    Some(_) | None => {}
                }
                is_open = is_words;
            }
        }
        runs
    }

    /// Tells the student what was skipped. Anything unclaimed is an error.
    pub fn close(self, reader: &mut Reader) -> Result<Account, Diagnostic> {
        if let Some(marker) = self.ignored_marker() {
            reader
                .say(Diagnostic::note("bullets and numbers before lines were ignored").at(marker).about(Cause::Markup));
        }
        let passages = self.passages();
        for passage in passages.iter().take(MOST_NOTES) {
            reader.say(passage.note());
        }
        if let Some(next) = passages.get(MOST_NOTES) {
            let message = format!("{} more passages were skipped, starting with this one", passages.len() - MOST_NOTES);
            reader.say(Diagnostic::note(message).at(next.span).about(Cause::Skipped));
        }
        match self.unclaimed() {
            Some(phrase) => Err(Diagnostic::error(format!("`{}` cannot be read", excerpt(phrase.as_str())))
                .at(phrase.span())
                .hint("if it is no part of the answer, put `//` before it")
                .about(Cause::Syntax)),
            None => Ok(Account::of_closed_ledger(passages.into_iter().map(|passage| passage.span).collect())),
        }
    }

    /// The first bullet or number that stands before something that was used.
    fn ignored_marker(&self) -> Option<Span> {
        let claim_of = |phrase: Phrase| self.claims[phrase.on_page()].first().copied().flatten();
        let is_ignored =
            |line: &&Line| claim_of(line.marker()) == Some(Claim::Trivia) && claim_of(line.body()) == Some(Claim::Used);
        self.page.lines().iter().find(is_ignored).map(|line| line.marker().span())
    }

    fn passages(&self) -> Vec<Passage<'a>> {
        let mut passages: Vec<Passage> = Vec::new();
        let mut is_open = false;
        for piece in self.page.lines().iter().flat_map(|line| line.whole().pieces()) {
            match self.claims[piece.on_page().start] {
                Some(Claim::Trivia) => {}
                Some(Claim::Used) | None => is_open = false,
                Some(Claim::Skipped(reason)) => {
                    match passages.last_mut() {
                        Some(last) if is_open && last.reason == reason => last.extend(piece),
                        Some(_) | None => passages.push(Passage { reason, first: piece, span: piece.span(), lines: 1 }),
                    }
                    is_open = true;
                }
            }
        }
        passages
    }
}

impl<'a> Passage<'a> {
    fn extend(&mut self, piece: Phrase<'a>) {
        self.span = self.span.to(piece.span());
        if std::ptr::eq(piece.line(), self.first.line()) {
            self.first = self.first.to(piece);
        } else if piece.on_page().start == piece.line().body().on_page().start {
            self.lines += 1;
        }
    }

    fn note(&self) -> Diagnostic {
        let subject = if self.first.has(TokenKind::Figure) {
            "a figure".to_owned()
        } else {
            format!("`{}`", excerpt(self.first.as_str()).replace('\t', " "))
        };
        let message = match self.lines {
            1 => format!("{subject} was skipped {}", self.reason.wording()),
            2 => format!("{subject} and the next line were skipped {}", self.reason.wording()),
            lines => format!("{subject} and the next {} lines were skipped {}", lines - 1, self.reason.wording()),
        };
        Diagnostic::note(message).at(self.span).about(Cause::Skipped)
    }
}
