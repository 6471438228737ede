//! Words that are said to be inside or outside a language.
//!
//! A list gets its side from what is said of it, and else from the last label or heading above it.

use super::equations::Placed;
use super::paper::{Answer, Paper, Read, Source, is_caption};
use super::prose::Parting;
use super::sentences::statements;
use super::terms::{Term, has_term, is_term, means, says};
use super::ticks::{Ticked, Ticks};
use super::word::{self, Listed};
use crate::document::Expected;
use crate::model::Word;
use crate::notation::Diagnostic;
use crate::notation::keywords::Concept;
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Line, Phrase, TokenKind};
use crate::notation::table::Separator;

const HINT: &str = "write a line `in: ...` and a line `out: ...`";
/// Each word is tested, and nobody is asked for so many.
const MOST_WORDS: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Inside,
    Outside,
}

pub type Samples = Vec<(Side, Placed<Word>)>;

/// `only` is the side that words are on if nothing says so, since the other is not asked for.
pub fn read(source: Source, only: Option<Side>) -> Read<Samples> {
    source.read(Expected::General, &[], HINT, |paper| {
        let ticks = Ticks::of(&paper.lines, |item| word::list(item, paper).is_some());
        let mut parser = Parser { only, label: None, ticks, columns: Vec::new(), samples: Vec::new() };
        for line in paper.lines.clone() {
            if !parser.row(line, paper) {
                parser.line(line, paper)?;
            }
        }
        match parser.samples.len() {
            0 => Err(paper.lacks("list of words")),
            1..=MOST_WORDS => Ok(Answer::only(parser.samples)),
            _ => Err(Diagnostic::too_many("words", MOST_WORDS)),
        }
    })
}

/// The side that a label or a predicate names.
fn side_of(said: Phrase) -> Option<Side> {
    // `y` and `n` are likelier variables than a yes and a no.
    let is_letter = |token: Phrase| ["y", "n"].contains(&token.as_str());
    let has = |term: Term| said.pieces().any(|token| is_term(token, term) && !is_letter(token));
    let is_denied = (says(said, Concept::Not) || has(Term::No)) != names_complement(said);
    if has(Term::Outside) {
        Some(if is_denied { Side::Inside } else { Side::Outside })
    } else if is_denied {
        Some(Side::Outside)
    } else if has(Term::Inside) || has(Term::Yes) || said.has_one_of("⊆⊂") || names_complement(said) {
        Some(Side::Inside)
    } else {
        None
    }
}

/// Whether the phrase has `Σ* \ L`, `L^c`, `¬L` or the word for those.
fn names_complement(said: Phrase) -> bool {
    let text = said.as_str().replace(' ', "");
    let signs = ["∖L", "\\L", "*-L", "¬L", "¬(L", "∁", "L^c", "L^C", "L\u{304}", "L\u{305}"];
    signs.iter().any(|sign| text.contains(sign)) || has_term(said, Term::Complement)
}

/// Some words with their side, and the text that gives both.
struct Statement<'a> {
    side: Side,
    words: Vec<Listed<'a>>,
    phrase: Phrase<'a>,
}

struct Parser {
    /// The side that is asked for, if the other is not.
    only: Option<Side>,
    /// That of the last label, for the lists under it.
    label: Option<Side>,
    ticks: Ticks,
    /// The side of each column of a table.
    columns: Vec<Option<Side>>,
    samples: Samples,
}

impl Parser {
    /// That of a list of which nothing is said.
    fn side(&self) -> Option<Side> {
        self.label.or(self.only)
    }

    fn keep(&mut self, side: Side, words: Vec<Listed>, paper: &mut Paper) {
        self.samples.extend(words.into_iter().map(|listed| (side, listed.keep(paper))));
    }

    /// Reads a line of a table with a column for each side, or with a word and its side in each row.
    fn row(&mut self, line: &Line, paper: &mut Paper) -> bool {
        let separator = Separator::candidates(line)[0];
        if !matches!(separator, Separator::Document | Separator::Bars) || paper.reader.declared.uses('|') {
            return false;
        }
        let cells = separator.cells(line.body());
        let lists: Vec<Option<Vec<Listed>>> = cells.iter().map(|&cell| word::list(cell, paper)).collect();
        let sides: Vec<Option<Side>> =
            cells.iter().zip(&lists).map(|(&cell, list)| if list.is_some() { None } else { side_of(cell) }).collect();
        let said = sides.iter().flatten().next().copied();
        if lists.iter().all(Option::is_none) {
            let has_both = sides.contains(&Some(Side::Inside)) && sides.contains(&Some(Side::Outside));
            if has_both {
                self.columns = sides;
                paper.used(line.body());
            }
            return has_both;
        }
        if self.columns.is_empty() && said.is_none() {
            return false;
        }
        let is_read = |index: &usize| lists[*index].is_some() || sides[*index].is_some();
        paper.take(line.body(), (0..cells.len()).filter(is_read).map(|index| cells[index]));
        for (column, list) in lists.into_iter().enumerate() {
            let side = self.columns.get(column).copied().unwrap_or(said);
            match (side, list) {
                (Some(side), Some(list)) => self.keep(side, list, paper),
                (Some(_), None) if !self.columns.is_empty() && !cells[column].is_empty() => {
                    paper.doubt(cells[column], "this cell cannot be read");
                }
                (Some(_), None) | (None, _) => {}
            }
        }
        true
    }

    fn line(&mut self, line: &Line, paper: &mut Paper) -> Result<(), Diagnostic> {
        let body = line.body();
        let mut found = Vec::from_iter(self.ticked(line, paper));
        if found.is_empty() {
            for clause in statements(body).into_iter().flat_map(claims) {
                found.extend(self.clause(clause, paper)?);
            }
        }
        if found.is_empty() {
            return self.heading(line, paper);
        }
        paper.take(body, found.iter().map(|statement| statement.phrase));
        for Statement { side, words, .. } in found {
            self.keep(side, words, paper);
        }
        Ok(())
    }

    /// `ab ✓` or `- ba`. Where the side is known, a tick only says that the word was checked.
    fn ticked<'a>(&self, line: &'a Line, paper: &Paper) -> Option<Statement<'a>> {
        let Ticked { item, is_yes } = self.ticks.read(line)?;
        let known = if self.ticks.are_contrasted() { self.label } else { self.side() };
        let side = match known {
            // Under `in:`, a minus is a bullet, and a cross takes the word back.
            Some(Side::Inside) if !is_yes => return None,
            Some(side) => side,
            None if is_yes => Side::Inside,
            None => Side::Outside,
        };
        Some(Statement { side, words: word::list(item, paper)?, phrase: line.body() })
    }

    /// A line without words may name the side of those below it. Any other is dismissed.
    fn heading(&mut self, line: &Line, paper: &mut Paper) -> Result<(), Diagnostic> {
        let body = line.body();
        let Some(side) = side_of(body) else { return paper.dismiss(line) };
        let is_sample = |token: Phrase| !is_term(token, Term::Filler) && word::word(token, paper).is_some();
        let has_sample = body.words().any(is_sample);
        let is_claim = says(body, Concept::Is) || (has_sample && body.has_one_of("∈∉"));
        let is_heading = (is_caption(line) || !is_claim) && !body.has_one_of("=");
        if is_heading {
            self.label = Some(side);
            let has_list = body.without_closing(":").has_one_of(":");
            if !has_list {
                paper.used(body);
                return Ok(());
            }
            paper.doubt(body, "this list of words cannot be read");
        } else if has_sample {
            paper.doubt(body, "this sentence seems to give a word, but cannot be read");
        }
        paper.dismiss(line)
    }

    fn clause<'a>(&mut self, clause: Phrase<'a>, paper: &mut Paper) -> Result<Option<Statement<'a>>, Diagnostic> {
        let label = clause.split_at_first(":=").and_then(|(label, list)| Some((side_of(label)?, list)));
        if let Some((side, list)) = label
            && word::list(list, paper).is_none()
            && let Some(words) = word::foreign_list(list, paper)?
        {
            self.label = Some(side);
            return Ok(Some(Statement { side, words, phrase: clause }));
        }
        let partings = paper.prose.partings(clause);
        let (sided, plain): (Vec<_>, Vec<_>) =
            partings.into_iter().partition(|parting| side_of(parting.said).is_some());
        if let Some(statement) = self.with_own_side(clause, sided, paper) {
            return Ok(Some(statement));
        }
        if label.is_some() { Ok(None) } else { self.under_label(clause, plain, paper) }
    }

    /// A list that the clause itself gives a side. One that is the subject is tried first.
    fn with_own_side<'a>(
        &mut self,
        clause: Phrase<'a>,
        mut partings: Vec<Parting<'a>>,
        paper: &Paper,
    ) -> Option<Statement<'a>> {
        partings.sort_by_key(|parting| parting.is_subject);
        for parting in partings.into_iter().rev() {
            let is_rule = parting.said.has(TokenKind::Arrow) && !parting.is_subject;
            if is_rule || has_term(parting.said, Term::Hedge) {
                continue;
            }
            // In `in: ab is short` the label counts, and not the remark.
            let label = if parting.is_subject { side_of(clause.before(parting.list)) } else { None };
            // `w1 = ab ∈ L` gives the word a name first.
            if let Some(words) = word::list(parting.list.after_last("="), paper)
                && let Some(side) = label.or(side_of(predicate(parting)))
            {
                if !parting.is_subject {
                    self.label = Some(side);
                }
                return Some(Statement { side, words, phrase: parting.phrase() });
            }
        }
        None
    }

    /// A list that has the side of the last label.
    fn under_label<'a>(
        &self,
        clause: Phrase<'a>,
        partings: Vec<Parting<'a>>,
        paper: &mut Paper,
    ) -> Result<Option<Statement<'a>>, Diagnostic> {
        if is_numbering(clause) && word::word(clause, paper).is_none() {
            return Ok(None);
        }
        for parting in partings {
            let is_definition = parting.said.as_str().starts_with(['Σ', 'L']) || says(parting.said, Concept::Alphabet);
            let is_rule = clause.has(TokenKind::Arrow) && !parting.is_subject;
            let is_mention = parting.is_subject && self.side().is_none();
            let Some(words) = word::list(parting.list, paper) else { continue };
            if parting.said.as_str().starts_with('L') && !is_rule {
                paper.doubt(parting.list, "this may be the question said again, or the words that are in the language");
            }
            if is_definition || is_rule || is_mention {
                continue;
            }
            match self.side() {
                Some(_) if is_sentence(parting) => {}
                Some(side) => return Ok(Some(Statement { side, words, phrase: parting.list })),
                None if paper.prose.is_in(clause) => return Ok(None),
                None => return Err(paper.error(clause, "it is not said whether these words are in the language")),
            }
        }
        Ok(None)
    }
}

/// What a sentence says of a word may be anything, but a dash or a colon only adds a remark.
fn is_sentence(Parting { said, is_subject, .. }: Parting) -> bool {
    if is_subject {
        said.kind(0) == Some(TokenKind::Word)
    } else {
        says(said, Concept::Is) && !has_term(said, Term::Word)
    }
}

/// What is said of a list, up to any remark.
fn predicate(parting: Parting) -> Phrase {
    let said = parting.said;
    if !parting.is_subject {
        return said;
    }
    // The dash of `Σ* - L` and the bracket of `¬(L)` start no remark.
    let is_bracket = |index: usize| said.is_sign_at(index, "(") && said.has_blank_before(index);
    let is_dash = |index: usize| said.is_sign_at(index, "-") && !said.part(0..index).trimmed().as_str().ends_with('*');
    let end = said.outside().skip(1).find(|&index| said.is_sign_at(index, ":,") || is_bracket(index) || is_dash(index));
    said.part(0..end.unwrap_or(said.len()))
}

/// `in: ab, out: ba` and `ab ∈ L, ba ∉ L` as two parts each. Other commas stay within a list.
fn claims(clause: Phrase) -> Vec<Phrase> {
    let is_break = |&index: &usize| {
        let token = clause.token_at(index);
        // The Portuguese `e` is a spelling of ε too.
        token.opens_with(",") || token.is(TokenKind::Gap) || (means(token, Concept::And) && token.as_str() != "e")
    };
    let breaks: Vec<usize> = clause.outside().filter(is_break).collect();
    let mut pieces = Vec::new();
    let mut from = 0;
    for &end in breaks.iter().chain([&clause.len()]) {
        pieces.push(clause.part(from..end).trimmed());
        from = end + 1;
    }
    let has_label = |piece: Phrase| piece.split_at_first(":").is_some_and(|(label, _)| side_of(label).is_some());
    let ends_claim = |piece: Phrase| {
        let starts_with_list = piece.pieces().next().is_some_and(|first| side_of(first).is_none());
        starts_with_list && side_of(piece).is_some() && !has_label(piece)
    };
    let last_side = pieces.iter().rposition(|&piece| side_of(piece).is_some()).unwrap_or(0);
    let is_cut = |&at: &usize| has_label(pieces[at + 1]) || (ends_claim(pieces[at]) && at < last_side);
    clause.cut_at((0..breaks.len()).filter(is_cut).map(|at| breaks[at]))
}
