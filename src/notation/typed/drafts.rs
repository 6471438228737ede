//! Tells one answer in several passages from several drafts of an answer.
//!
//! The passages are taken in order. Each either adds to the current draft or starts a new one, which the kind of
//! model decides from what the two define and from the words between them. A new draft keeps those parts of the old
//! one that it needs and does not define itself.

use super::cue::Cue;
use super::outline::{Border, Entry, Passage};
use crate::model::Model;
use crate::notation::page::Phrase;
use crate::notation::{Diagnostic, Reader};
use rustc_hash::FxHashSet;

/// Past this many passages that redefine something, the rest are taken to add to the answer.
const MOST_REDEFINITIONS: usize = 200;

/// One rule or move, by the names in it.
#[derive(Clone, Debug)]
pub struct Fact {
    /// The variable on its left, or the state that it leaves.
    pub owner: String,
    /// What it defines: that variable, or that state with what is read.
    pub subject: String,
    pub whole: String,
    /// The variables on its right, or the states that it enters.
    pub uses: Vec<String>,
}

/// What some statements define.
#[derive(Clone, Default)]
pub struct Summary {
    pub facts: Vec<Fact>,
    pub owners: FxHashSet<String>,
    pub subjects: FxHashSet<String>,
    pub wholes: FxHashSet<String>,
    pub uses: FxHashSet<String>,
    /// The start state or variable, where one is declared.
    pub start: Option<String>,
}

impl Summary {
    pub fn add(&mut self, fact: Fact) {
        self.owners.insert(fact.owner.clone());
        self.subjects.insert(fact.subject.clone());
        self.wholes.insert(fact.whole.clone());
        self.uses.extend(fact.uses.iter().cloned());
        self.facts.push(fact);
    }

    fn absorb(&mut self, later: Summary) {
        for fact in later.facts {
            self.add(fact);
        }
        self.start = self.start.take().or(later.start);
    }

    pub fn redefines(&self, earlier: &Summary) -> bool {
        self.subjects.iter().any(|subject| earlier.subjects.contains(subject))
    }

    pub fn repeats(&self, earlier: &Summary) -> bool {
        self.wholes.iter().any(|whole| earlier.wholes.contains(whole))
    }

    pub fn repetitions(&self, earlier: &Summary) -> usize {
        self.wholes.iter().filter(|whole| earlier.wholes.contains(*whole)).count()
    }

    /// Whether it says something else about a subject of the earlier one.
    pub fn changes(&self, earlier: &Summary) -> bool {
        self.facts.iter().any(|fact| earlier.subjects.contains(&fact.subject) && !earlier.wholes.contains(&fact.whole))
    }

    pub fn adds_to(&self, earlier: &Summary) -> bool {
        self.wholes.iter().any(|whole| !earlier.wholes.contains(whole))
    }

    /// Whether neither names a variable or state of the other.
    pub fn is_apart_from(&self, earlier: &Summary) -> bool {
        let mut names = self.owners.iter().chain(&self.uses);
        names.all(|name| !earlier.owners.contains(name) && !earlier.uses.contains(name))
    }
}

/// Why words that no parser took are more than prose.
pub enum Suspicion {
    /// They have the look of a statement.
    Fault(Diagnostic),
    /// They may say what the statements leave out.
    Doubt(Diagnostic),
}

/// Some statements of an answer, from which one model is built.
pub type Selection<'e, 'a, S> = Vec<&'e Entry<'a, S>>;

/// What the readers of grammars and of machines each know.
pub trait Family<'a> {
    type Statement: Clone;

    /// `rule` or `move`.
    const PART: &'static str;

    fn summarise(&self, statement: &Self::Statement, summary: &mut Summary);

    /// Whether `later` starts the answer afresh. Both define something.
    fn restarts(&self, earlier: &Summary, later: &Summary, border: Border, cue: Cue) -> bool;

    /// The later draft, with what it needs of the earlier one.
    fn completed<'e>(
        &self,
        earlier: &[&'e Entry<'a, Self::Statement>],
        later: &[&'e Entry<'a, Self::Statement>],
    ) -> Selection<'e, 'a, Self::Statement>;

    /// Whether a statement within a sentence supplies what the answer says nowhere else, such as its start.
    fn fills_gap(&self, mention: &Self::Statement, answer: &[&Entry<'a, Self::Statement>]) -> bool;

    /// Whether a statement could be a step of a run or of a derivation, by its form.
    fn may_be_step(&self, statement: &Self::Statement) -> bool;

    /// Whether words that no parser took have the look of a statement, so that they cannot be passed over as prose.
    fn suspicion(&self, words: Phrase<'a>) -> Option<Suspicion>;

    /// Whether the words are nothing but notation, with a state or variable in it.
    fn is_notation(&self, words: Phrase<'a>) -> bool;

    /// What words say that go on with a statement, as `(and q2)` does.
    fn afterthoughts(&self, words: Phrase<'a>, before: Option<&Self::Statement>) -> Vec<Self::Statement>;

    /// The statements that prose could be describing, the likeliest first.
    fn hunches(&self, prose: Phrase<'a>, before: Option<&Self::Statement>) -> Vec<Self::Statement>;

    fn build(&self, selection: &[&Entry<'a, Self::Statement>], reader: &mut Reader) -> Result<Model, Diagnostic>;

    fn summary<'e>(&self, entries: impl IntoIterator<Item = &'e Entry<'a, Self::Statement>>) -> Summary
    where
        'a: 'e,
        Self::Statement: 'e,
    {
        let mut summary = Summary::default();
        for entry in entries {
            self.summarise(&entry.statement, &mut summary);
        }
        summary
    }
}

/// One attempt at the answer.
pub struct Draft<'e, 'a, S> {
    pub entries: Selection<'e, 'a, S>,
    /// The position of its first passage.
    pub first: usize,
    pub cue: Cue,
    /// Where in `entries` the last passage starts that redefines something and was taken to add to the draft.
    pub addition: Option<usize>,
}

/// There is at least one draft, which may be empty.
pub fn split<'e, 'a, F: Family<'a>>(
    family: &F,
    passages: &'e [Passage<'a, F::Statement>],
) -> Vec<Draft<'e, 'a, F::Statement>> {
    let cue = passages.first().map_or(Cue::None, |passage| passage.cue);
    let mut current = Draft { entries: Vec::new(), first: 0, cue, addition: None };
    if let [only] = passages {
        current.entries.extend(&only.entries);
        return vec![current];
    }
    let mut drafts = Vec::new();
    let mut summary = Summary::default();
    let mut redefinitions = 0;
    for run in runs(family, passages) {
        let redefines = run.summary.redefines(&summary);
        if redefines {
            redefinitions += 1;
        }
        let both_define = !summary.facts.is_empty() && !run.summary.facts.is_empty();
        let is_explanation = !run.summary.adds_to(&summary) && run.entries.iter().any(|entry| entry.remark.is_some());
        let is_open = both_define && !is_explanation && redefinitions <= MOST_REDEFINITIONS;
        if is_open && family.restarts(&summary, &run.summary, run.border, run.cue) {
            let next = Draft { entries: Vec::new(), first: run.first, cue: run.cue, addition: None };
            drafts.push(std::mem::replace(&mut current, next));
            summary = Summary::default();
        } else if is_open && redefines && run.border > Border::BlankLine && run.cue != Cue::Also {
            current.addition = Some(current.entries.len());
        }
        current.entries.extend(run.entries);
        summary.absorb(run.summary);
    }
    drafts.push(current);
    drafts
}

/// Passages that are judged together.
struct Run<'e, 'a, S> {
    entries: Selection<'e, 'a, S>,
    summary: Summary,
    first: usize,
    border: Border,
    cue: Cue,
}

/// Markdown needs a blank line between any two lines, so one parts runs only where something is said a second time.
/// Declarations go with the rules or moves after them, if they name a start.
fn runs<'e, 'a, F: Family<'a>>(
    family: &F,
    passages: &'e [Passage<'a, F::Statement>],
) -> Vec<Run<'e, 'a, F::Statement>> {
    let mut runs: Vec<Run<F::Statement>> = Vec::new();
    let mut has_start = false;
    for (first, passage) in passages.iter().enumerate() {
        let summary = family.summary(&passage.entries);
        let starts_again = summary.start.is_some() && has_start;
        has_start |= summary.start.is_some();
        let joins = |last: &Run<F::Statement>| {
            let only_declares = last.summary.facts.is_empty();
            let says_again = summary.repeats(&last.summary) || starts_again;
            (only_declares && (last.summary.start.is_some() || summary.facts.is_empty()))
                || (passage.border == Border::BlankLine && !says_again)
        };
        match runs.last_mut() {
            Some(last) if joins(last) => {
                last.entries.extend(&passage.entries);
                last.summary.absorb(summary);
                last.border = last.border.max(passage.border);
            }
            Some(_) | None => {
                let entries = passage.entries.iter().collect();
                runs.push(Run { entries, summary, first, border: passage.border, cue: passage.cue });
            }
        }
    }
    runs
}
