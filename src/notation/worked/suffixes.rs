//! The suffixes that tell given words apart: a line for each pair, or a table with the words along both sides.
//!
//! A line that seems to give a suffix but cannot be read leaves a doubt.

use super::equations::{Entries, Table};
use super::paper::{Paper, Read, Source};
use super::sentences::statements;
use super::signs::draws_table;
use super::terms::{Term, has_term, is_any_term, means, says};
use super::word::{self, Listed};
use crate::document::Expected;
use crate::model::Word;
use crate::notation::Diagnostic;
use crate::notation::keywords::Concept;
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Line, Phrase, Reason, Setting, TokenKind};
use crate::notation::table::Separator;

/// The positions of two words, the lower first.
type Pair = [usize; 2];

pub type Suffixes = Table<Pair, Word>;

pub fn read(source: Source, words: &[Word]) -> Read<Suffixes> {
    source.read(Expected::General, &[], "write a line such as `a, ab: b` for each pair", |paper| {
        let mut parser = Parser { words, entries: Entries::new(), columns: Vec::new() };
        for line in paper.lines.clone() {
            if !parser.row(line, paper) {
                parser.line(line, paper)?;
            }
        }
        if parser.entries.is_empty() { Err(paper.lacks("suffix")) } else { Ok(parser.entries.finish()) }
    })
}

struct Statement<'a> {
    pair: Pair,
    suffix: Listed<'a>,
    /// Its clause, up to the last word that counts.
    phrase: Phrase<'a>,
}

struct Parser<'a, 'w> {
    words: &'w [Word],
    entries: Entries<'a, Pair, Word>,
    /// The word that heads each column of a table.
    columns: Vec<Option<usize>>,
}

impl<'a> Parser<'a, '_> {
    fn position(&self, word: &Word) -> Option<usize> {
        self.words.iter().position(|known| known == word)
    }

    fn pair_of(&self, one: &Listed, other: &Listed) -> Option<Pair> {
        pair(self.position(&one.word)?, self.position(&other.word)?)
    }

    fn add(&mut self, pair: Pair, suffix: Listed<'a>, paper: &mut Paper<'a>) {
        let phrase = suffix.phrase;
        let suffix = suffix.keep(paper).value;
        self.entries.add(paper, pair, suffix, phrase);
    }

    /// Reads the heading or a row of a table, and says whether the line is one.
    fn row(&mut self, line: &'a Line, paper: &mut Paper<'a>) -> bool {
        let separator = Separator::candidates(line)[0];
        if !draws_table(separator) {
            return false;
        }
        let cells = separator.cells(line.whole());
        let positions: Vec<Option<usize>> =
            cells.iter().map(|&cell| self.position(&word::word(cell, paper)?)).collect();
        let has_corner = positions[0].is_none() && !is_numbering(cells[0]);
        if has_corner && positions.len() > 1 && positions[1..].iter().all(Option::is_some) {
            self.columns = positions;
            paper.used(line.whole());
            return true;
        }
        let Some(row) = positions[0] else { return false };
        if self.columns.is_empty() {
            return false;
        }
        paper.used(line.whole());
        for (&cell, column) in cells.iter().zip(self.columns.clone()).skip(1) {
            if let Some(pair) = column.and_then(|column| pair(row, column))
                && let Some([suffix]) = word::list(cell, paper).as_deref()
            {
                self.add(pair, suffix.clone(), paper);
            } else if cell.words().next().is_some() {
                paper.skip(cell, Reason::Remark);
            }
        }
        true
    }

    fn line(&mut self, line: &'a Line, paper: &mut Paper<'a>) -> Result<(), Diagnostic> {
        let body = line.body();
        let is_definition = body.as_str().starts_with(['L', 'Σ']);
        let mut found = Vec::new();
        for clause in statements(body) {
            let words = words_in(clause, paper);
            // `ab is in L` only says why a suffix works.
            if words.first().is_some_and(|first| is_judged(clause.after(first.phrase))) {
                continue;
            }
            if let Some(statement) = self.statement(clause, &words, paper) {
                found.push(statement);
            } else if found.is_empty() && words.len() > 1 && !is_definition {
                if !paper.prose.is_in(clause) && line.setting != Setting::Row {
                    return Err(paper.error(clause, "this does not name two of the words and a suffix"));
                }
                if words.len() > 2 {
                    paper.doubt(clause, "this seems to give a suffix, but cannot be read");
                }
            }
        }
        if found.is_empty() {
            return paper.dismiss(line);
        }
        paper.take(body, found.iter().map(|statement| statement.phrase));
        for Statement { pair, suffix, .. } in found {
            self.add(pair, suffix, paper);
        }
        Ok(())
    }

    /// `a, aa: b`, `b separates a and aa`, or the suffix alone where there is only one pair.
    fn statement(&self, clause: Phrase<'a>, words: &[Listed<'a>], paper: &Paper) -> Option<Statement<'a>> {
        let statement = |pair: Pair, suffix: &Listed<'a>, last: &Listed| {
            Some(Statement { pair, suffix: suffix.clone(), phrase: clause.to(last.phrase) })
        };
        if let [first, second, third, ..] = words {
            if has_term(clause.after(first.phrase).before(second.phrase), Term::Distinguishes) {
                return statement(self.pair_of(second, third)?, first, third);
            }
            if let Some(pair) = self.pair_of(first, second) {
                return statement(pair, third, third);
            }
        }
        let names_suffix = has_term(clause, Term::Suffix) || says(clause, Concept::Answer) || clause.has_one_of("=");
        if self.words.len() != 2 || (paper.prose.is_in(clause) && !names_suffix) {
            return None;
        }
        match words {
            // `u = a` names one of the two words.
            [suffix] if !clause.as_str().starts_with(['u', 'v', 'x', 'y']) => statement([0, 1], suffix, suffix),
            [suffix, next, ..] if is_judged(clause.after(next.phrase)) => statement([0, 1], suffix, suffix),
            _ => None,
        }
    }
}

fn pair(one: usize, other: usize) -> Option<Pair> {
    if one == other { None } else { Some([one.min(other), one.max(other)]) }
}

/// Whether the phrase starts by saying that something is in or outside the language.
fn is_judged(rest: Phrase) -> bool {
    let first = rest.pieces().find(|&token| !means(token, Concept::Is) && !means(token, Concept::Not));
    first.is_some_and(|token| is_any_term(token, &[Term::Inside, Term::Outside]))
}

/// The words over the alphabet that stand between the signs and the prose of a clause.
fn words_in<'a>(clause: Phrase<'a>, paper: &Paper) -> Vec<Listed<'a>> {
    let has_power = clause.has_one_of("^");
    let is_cut = |&index: &usize| match clause.kind(index) {
        // The brackets of `(ab)^2` belong to the word, unless they start the clause.
        Some(TokenKind::Sign('(' | ')')) => !has_power || index == 0 || clause.closer(0) == Some(index),
        Some(TokenKind::Sign(sign)) => !"^\"'·+*".contains(sign),
        Some(TokenKind::Word) => {
            let word = clause.token_at(index);
            paper.prose.is_word(word) && !means(word, Concept::Empty)
        }
        kind => matches!(kind, Some(TokenKind::CellBreak | TokenKind::Arrow | TokenKind::Gap)),
    };
    // The `a` of `a suffix` is an article.
    let follows_article =
        |next: Phrase| is_any_term(next, &[Term::Suffix, Term::Word]) || next.as_str() == "distinguishing";
    let is_article =
        |part: Phrase| part.as_str() == "a" && clause.after(part).pieces().next().is_some_and(follows_article);
    let mut parts = clause.cut_at((0..clause.len()).filter(is_cut));
    parts.retain(|&part| !is_article(part));
    parts.into_iter().filter_map(|part| word::list(part, paper)).flatten().collect()
}
