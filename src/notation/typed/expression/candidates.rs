//! Finds every run of symbols and operators on a page, and ranks it by what stands around it.

use super::runs::{Runs, is_equation_number, open_brackets, without_punctuation};
use crate::model::Alphabet;
use crate::notation::excerpt;
use crate::notation::keywords::Concept;
use crate::notation::limit;
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Claim, Ledger, Line, Phrase, Reason, Setting, TokenKind};
use crate::notation::text::name_key;
use crate::notation::typed::cue::Cue;
use crate::notation::typed::scan::{self, Parsed};

/// The operators that show that an expression goes on in the next line.
const BINARY: [char; 4] = ['|', '∪', '+', '·'];

/// The surest last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// A word with no operator, within a sentence.
    Fragment,
    /// An equation that uses the names of others, or a sample word.
    Working,
    /// Within a sentence or a heading, or before words that explain it.
    Mentioned,
    /// A word with no operator, on a line of its own.
    Word,
    Stated,
}

#[derive(Clone)]
pub struct Candidate<'a> {
    /// One for each line.
    pub parts: Vec<Phrase<'a>>,
    /// The `R` of `R = ...`.
    pub name: Option<Phrase<'a>>,
    pub rank: Rank,
    pub cue: Cue,
    /// Nothing but its marker stands before it on its line.
    pub is_bare: bool,
    /// It has letters or digits that are no symbols.
    pub is_foreign: bool,
    /// A word such as `or` or `case` stands between it and the candidate before.
    pub is_alternative: bool,
}

impl<'a> Candidate<'a> {
    /// Without spaces.
    pub fn text(&self) -> String {
        self.parts.iter().map(|part| name_key(part.as_str())).collect()
    }

    pub fn quoted(&self) -> String {
        format!("`{}`", excerpt(self.parts[0].as_str()))
    }

    pub fn last_part(&self) -> Phrase<'a> {
        self.parts[self.parts.len() - 1]
    }
}

pub struct Finder<'s, 'a> {
    runs: Runs<'s>,
    pub candidates: Vec<Candidate<'a>>,
    /// What the words since the last candidate say.
    cue: Cue,
    /// How many brackets the last candidate has left open.
    open: isize,
    /// The last line ends in `or`.
    follows_or: bool,
}

impl<'s, 'a> Finder<'s, 'a> {
    pub fn new(alphabet: &'s Alphabet) -> Self {
        Finder { runs: Runs { alphabet }, candidates: Vec::new(), cue: Cue::None, open: 0, follows_or: false }
    }

    /// Enters the line as skipped. The candidate that is chosen in the end is entered as used over that.
    pub fn add_line(&mut self, line: &'a Line, ledger: &mut Ledger) {
        let body = self.body_of(line);
        match line.setting {
            Setting::Picture => return ledger.skip(body, Reason::Picture),
            Setting::Drawing(_) => return ledger.skip(body, Reason::Working),
            Setting::Heading => ledger.claim(body, Claim::Trivia),
            Setting::Text | Setting::Code | Setting::Maths | Setting::Row => ledger.skip(body, Reason::Prose),
        }
        if self.continues(line) {
            return;
        }
        let found = self.candidates.len();
        self.add_runs(body, ledger);
        let has_answer = self.candidates[found..].iter().any(|candidate| candidate.rank >= Rank::Word);
        self.follows_or = body.words().next_back().is_some_and(|last| last.meaning().has(Concept::Or));
        self.cue = if has_answer { Cue::None } else { self.cue.followed_by(body) };
    }

    fn add_runs(&mut self, body: Phrase<'a>, ledger: &mut Ledger) {
        let mut cursor = body.cursor();
        let mut lead_from = cursor;
        while !cursor.is_done() {
            let before = cursor;
            if let Some(Parsed::<()>::Skipped(reason)) = cursor.attempt(scan::language) {
                ledger.skip(cursor.since(before), reason);
                continue;
            }
            if cursor.is_at_gap() && is_equation_number(cursor.rest()) {
                break;
            }
            let run = self.runs.take(&mut cursor);
            if run.is_empty() {
                // After a word, `=` and `:` close a label even where they are symbols.
                if cursor.advance().is_some_and(|word| self.runs.is_stranger(word)) {
                    let is_link = |sign: Phrase| matches!(sign.kind(0), Some(TokenKind::Symbol('=' | ':')));
                    cursor.attempt_before(|cursor| cursor.take_if(is_link), |after| !after.is_attached());
                }
                continue;
            }
            // Even where the dot is a symbol, one that touches a word ends its sentence.
            if run.as_str() == "." && before.is_attached() && !before.since(lead_from).is_empty() {
                continue;
            }
            let is_label = (cursor.is_at_sign("=≡:") || cursor.is_at(TokenKind::Arrow)) && !self.runs.has_operator(run);
            let lead = before.since(lead_from);
            let rest = cursor.rest().opening(limit::NAME_BYTES);
            if is_label {
                continue;
            }
            let Some(candidate) = self.candidate(run, lead, rest) else { continue };
            if candidate.rank >= Rank::Word {
                ledger.skip(lead, Reason::Label);
                ledger.skip(run, Reason::Label);
                ledger.claim(run.after(candidate.parts[0]), Claim::Trivia);
                let is_punctuation = rest.without_closing(".,;").is_empty();
                ledger.claim(rest, if is_punctuation { Claim::Trivia } else { Claim::Skipped(Reason::Remark) });
                lead_from = cursor;
                self.open = open_brackets(candidate.parts[0]);
            }
            self.candidates.push(candidate);
        }
    }

    /// A marker such as `(a)` is part of the expression if it can be.
    fn body_of(&self, line: &'a Line) -> Phrase<'a> {
        let marker = line.marker();
        let is_symbol = marker.inside('(').is_some_and(|inner| self.runs.alphabet.has(inner.as_str()));
        if is_symbol { marker.to(line.body()) } else { line.body() }
    }

    /// Joins a line to the candidate above, if that is unfinished or the line starts with an operator.
    fn continues(&mut self, line: &'a Line) -> bool {
        let Some(last) = self.candidates.last_mut().filter(|last| last.rank >= Rank::Word) else { return false };
        let above = last.last_part();
        let has_plus = line.marker().as_str() == "+";
        let is_next = line.follows(above.line()) && above.line().body().after(above).is_empty();
        let is_next_item = has_plus && above.line().marker().as_str() == "+" && last.parts.len() == 1;
        if !is_next || is_next_item {
            return false;
        }
        let mut cursor = if has_plus { line.marker().to(line.body()) } else { line.body() }.cursor();
        let run = self.runs.take(&mut cursor).without_closing(".,;");
        let is_unfinished = self.open > 0 || (above.as_str().ends_with(BINARY) && !above.as_str().ends_with("^+"));
        // The `+` of `+ : union` is explained, and joins nothing.
        let adds = run.as_str().starts_with(BINARY) && (self.runs.has_operand(run) || cursor.is_done());
        let joins = !run.is_empty() && !cursor.is_at_sign("=") && (is_unfinished || adds);
        if joins {
            last.parts.push(run);
            last.rank = Rank::Stated;
            self.open += open_brackets(run);
        }
        joins
    }

    /// `lead` and `rest` are what stands before and after the run on its line.
    fn candidate(&self, run: Phrase<'a>, lead: Phrase<'a>, rest: Phrase<'a>) -> Option<Candidate<'a>> {
        let lead = lead.ending(limit::NAME_BYTES).trimmed();
        let expression = without_punctuation(run, rest);
        let is_whole_line = lead.is_empty() && rest.is_empty();
        if expression.is_empty() || !(self.runs.has_operand(expression) || is_whole_line) {
            return None;
        }
        let mut before = lead.pieces().rev();
        let after_sign = before.next().is_some_and(|sign| !sign.is(TokenKind::Word) && self.runs.is_border(sign));
        let name = before
            .next()
            .filter(|name| after_sign && name.is(TokenKind::Word) && !self.runs.alphabet.has(name.as_str()));
        if name.is_some_and(|name| name.as_str() == "Σ" || name.meaning().has(Concept::Alphabet)) {
            return None;
        }
        let cue = self.cue_of(lead);
        let rank = self.rank(expression, lead, rest, cue);
        // `Also` on the line above adds a line, and not whatever a later sentence mentions.
        let is_stale = cue == Cue::Also && rank <= Rank::Mentioned && Cue::of(lead) != Cue::Also;
        Some(Candidate {
            parts: vec![expression],
            name: name.filter(|&name| !self.runs.is_stranger(name)),
            rank,
            cue: if is_stale { Cue::None } else { cue },
            is_bare: lead.is_empty(),
            is_alternative: self.follows_or || lead.meaning().has_any(&[Concept::Or, Concept::Also]),
            is_foreign: self.runs.is_foreign(expression),
        })
    }

    fn cue_of(&self, lead: Phrase) -> Cue {
        let own = Cue::of(lead);
        if own == Cue::None && names_answer(lead) {
            Cue::Answer
        } else if self.runs.has_stranger(lead) {
            own
        } else {
            self.cue
        }
    }

    fn rank(&self, expression: Phrase, lead: Phrase, rest: Phrase, cue: Cue) -> Rank {
        let is_introduced = match lead.pieces().next_back() {
            None => true,
            Some(sign) if !sign.is(TokenKind::Word) => self.runs.is_border(sign) || ["=", ":"].contains(&sign.as_str()),
            Some(word) => names_answer(lead) && (word.meaning().has(Concept::Is) || names_answer(word)),
        };
        let is_denied = lead.meaning().has(Concept::Not) && !names_answer(lead);
        let is_explained = match rest.kind(0) {
            Some(TokenKind::Word) => !rest.part(0..1).meaning().has(Concept::For),
            Some(TokenKind::Sign(':') | TokenKind::Arrow | TokenKind::CellBreak) => true,
            // Neither `|w| = 2` nor `(a|b)* = anything` is a step of a calculation.
            Some(TokenKind::Sign('=')) => {
                let value = rest.pieces().nth(1);
                expression.as_str().starts_with('|') || value.is_some_and(|value| self.runs.is_stranger(value))
            }
            Some(_) | None => false,
        };
        let stands_free = is_introduced && !is_denied && !is_explained && expression.line().setting != Setting::Heading;
        let is_sample = cue == Cue::Example;
        if self.runs.has_operator(expression) {
            return if stands_free && !is_sample { Rank::Stated } else { Rank::Mentioned };
        }
        let has_other_label = self.runs.has_stranger(lead) && !names_answer(lead);
        let is_number = is_numbering(expression) && self.runs.is_foreign(expression);
        match (stands_free, is_sample || has_other_label || is_number) {
            (false, _) => Rank::Fragment,
            (true, true) => Rank::Working,
            (true, false) => Rank::Word,
        }
    }
}

fn names_answer(words: Phrase) -> bool {
    words.meaning().has_any(&[Concept::Answer, Concept::Expression])
}
