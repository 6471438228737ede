//! From an outline to the reading that is graded, and to the other readings that could change its verdict.
//!
//! The last draft is graded. Each earlier draft, each statement within a sentence, and each statement that prose could
//! be describing is built into a model of its own, which the grader tries. All of those share one allowance of
//! statements, so their cost does not grow with the square of the answer.

use super::cue::Cue;
use super::drafts::{self, Draft, Family, Selection, Suspicion};
use super::given::{Parts, only_the_given};
use super::outline::{Border, Entry, Leftover, Outline, Passage, Role};
use crate::model::Model;
use crate::notation::keywords::{Concept, Saying};
use crate::notation::page::{Ledger, Phrase, Reason};
use crate::notation::{Cause, Diagnostic, Misgiving, Reader, Rival, Span, Stake, excerpt};

/// How many earlier drafts, and how many statements within sentences, each get a reading of their own.
const MOST_OF_A_KIND: usize = 8;
/// How many of the statements that prose could be describing are tried.
const MOST_HUNCHES: usize = 128;
/// All other readings of one answer together have at most this many statements, which bounds their time and memory.
const MOST_STATEMENTS: usize = 200_000;
/// What is given is looked for in this many passages at the start of an answer.
const MOST_GIVEN_PASSAGES: usize = 50;
/// The tokens of `please ignore the last rule`, with its spaces.
const LONGEST_RETRACTION: usize = 9;

pub fn choose<'a, F: Family<'a>>(
    family: &F,
    outline: &Outline<'a, F::Statement>,
    ledger: &mut Ledger,
    reader: &mut Reader,
) -> Result<Model, Diagnostic> {
    let given: Vec<Parts> = reader.given.iter().map(|model| Parts::of(model, reader.declared)).collect();
    let mut chooser = Chooser { family, outline, given, room: MOST_STATEMENTS };
    chooser.check_leftovers(reader)?;
    outline.enter_in(ledger);
    let afterthoughts = chooser.afterthoughts();
    let mut choice = chooser.main_draft(ledger, reader);
    let mentions = chooser.promote(&mut choice, &afterthoughts, reader);
    let mut last = None;
    // The moves of one row share a phrase, which is claimed once.
    for entry in &choice.entries {
        if last != Some(entry.phrase.span()) {
            ledger.used(entry.phrase);
        }
        last = Some(entry.phrase.span());
    }
    outline.enter_asides_in(ledger);
    let model = family.build(&choice.entries, reader)?;
    if !chooser.given.is_empty() && chooser.given.contains(&Parts::of(&model, &reader.alphabet)) {
        reader.misgivings.push(only_the_given(span_of(&choice.entries)));
    }
    chooser.offer_drafts(&choice, reader);
    chooser.offer_mentions(&choice, &model, &mentions, reader);
    chooser.offer_hunches(&choice, reader);
    Ok(model)
}

struct Chooser<'e, 'a, F: Family<'a>> {
    family: &'e F,
    outline: &'e Outline<'a, F::Statement>,
    given: Vec<Parts>,
    /// How many more statements other readings may have.
    room: usize,
}

/// The statements that are graded, and what stands around them.
struct Choice<'e, 'a, S> {
    entries: Selection<'e, 'a, S>,
    last: Draft<'e, 'a, S>,
    /// Each with what it needs of those before it.
    earlier: Vec<Selection<'e, 'a, S>>,
    restated: Selection<'e, 'a, S>,
}

fn span_of<S>(entries: &[&Entry<S>]) -> Option<Span> {
    entries.first().map(|entry| entry.phrase.span())
}

fn quoted(phrase: Phrase) -> String {
    format!("`{}`", excerpt(phrase.as_str()))
}

/// `Ignore S -> aa` takes back a part of the answer.
fn doubt_retraction(statement: Phrase, reader: &mut Reader) {
    let lead = statement.line().body().before(statement).ending(LONGEST_RETRACTION);
    if lead.says(Saying::Remove) && !lead.meaning().has(Concept::Not) && reader.misgivings.is_empty() {
        let message = format!("this is wrong with {}, but that may have been taken back", quoted(statement));
        let reason = Diagnostic::error(message).at(statement.span()).about(Cause::Ambiguity);
        reader.misgivings.push(Misgiving::IfWrong(reason.hint("delete what is no part of the answer")));
    }
}

impl<'e, 'a, F: Family<'a>> Chooser<'e, 'a, F> {
    /// Words with the look of a statement are an error among statements. Elsewhere they are likelier working, and
    /// matter only if the answer is wrong.
    fn check_leftovers(&self, reader: &mut Reader) -> Result<(), Diagnostic> {
        for leftover in &self.outline.leftovers {
            if leftover.reason == Reason::Prose && leftover.phrase.opening(1).meaning().has(Concept::Example) {
                continue;
            }
            let fault = match self.family.suspicion(leftover.phrase) {
                // The `T,` of `T, U -> a` is the start of a statement that was read only in part.
                None if leftover.runs_into_statement && self.family.is_notation(leftover.phrase) => {
                    let hint = format!("write each {} by itself", F::PART);
                    Diagnostic::error("this cannot be read").at(leftover.phrase.span()).hint(hint).about(Cause::Skipped)
                }
                None => continue,
                Some(Suspicion::Fault(fault)) if self.stands_among_statements(leftover) => return Err(fault),
                Some(Suspicion::Fault(fault) | Suspicion::Doubt(fault)) => fault,
            };
            if reader.misgivings.len() < MOST_OF_A_KIND {
                let message =
                    format!("this is wrong as it was read, but {} could not be read", quoted(leftover.phrase));
                reader.misgivings.push(Misgiving::IfWrong(Diagnostic { message, ..fault }));
            }
        }
        Ok(())
    }

    fn stands_among_statements(&self, leftover: &Leftover) -> bool {
        let passages = &self.outline.passages;
        let place = leftover.phrase.span().start;
        let next = passages.partition_point(|passage| passage.entries[0].phrase.span().start < place);
        let precedes = passages.get(next).is_some_and(|passage| {
            passage.border != Border::Figure && passage.entries[0].phrase.line().block == leftover.phrase.line().block
        });
        leftover.follows.is_some() || precedes || passages.is_empty()
    }

    fn statement_before(&self, leftover: &Leftover) -> Option<&'e F::Statement> {
        leftover.follows.map(|(passage, place)| &self.outline.passages[passage].entries[place].statement)
    }

    fn afterthoughts(&self) -> Vec<(Entry<'a, F::Statement>, usize)> {
        let mut found = Vec::new();
        for leftover in &self.outline.leftovers {
            let statements = self.family.afterthoughts(leftover.phrase, self.statement_before(leftover));
            let passages = leftover.follows.map_or(self.outline.passages.len(), |(passage, _)| passage + 1);
            found.extend(statements.into_iter().map(|statement| (Entry::new(statement, leftover.phrase), passages)));
        }
        found
    }

    /// Builds a model apart from the graded one, with a reader of its own.
    fn build<'r>(&mut self, entries: &[&Entry<'a, F::Statement>], reader: &Reader<'r>) -> Option<(Model, Reader<'r>)> {
        self.room = self.room.checked_sub(entries.len())?;
        let mut scratch = reader.scratch();
        let model = self.family.build(entries, &mut scratch).ok()?;
        self.room = self.room.saturating_sub(scratch.layout.items.len());
        Some((model, scratch))
    }

    fn is_given(&mut self, entries: &[&Entry<'a, F::Statement>], reader: &Reader) -> bool {
        let size = self.family.summary(entries.iter().copied()).wholes.len();
        if size == 0 || self.given.iter().all(|given| given.count() < size) {
            return false;
        }
        let built = self.build(entries, reader);
        built.is_some_and(|(model, scratch)| self.given.contains(&Parts::of(&model, &scratch.alphabet)))
    }

    /// How many passages at the start say again what is given.
    fn restated_passages(&mut self, reader: &Reader) -> usize {
        let passages = &self.outline.passages;
        let mut entries = Vec::new();
        for (index, passage) in passages.iter().enumerate().take(MOST_GIVEN_PASSAGES) {
            entries.extend(&passage.entries);
            if !self.given.is_empty() && self.is_given(&entries, reader) {
                return index + 1;
            }
        }
        0
    }

    fn main_draft(&mut self, ledger: &mut Ledger, reader: &Reader) -> Choice<'e, 'a, F::Statement> {
        let passages = &self.outline.passages;
        let skipped = self.restated_passages(reader);
        let mut restated: Selection<F::Statement> = passages[..skipped].iter().flat_map(|one| &one.entries).collect();
        let mut drafts = drafts::split(self.family, &passages[skipped..]);
        for draft in drafts.iter_mut() {
            draft.first += skipped;
        }
        // What is given may also be said again after the answer.
        while drafts.len() > 1
            && let Some(last) = drafts.pop_if(|last| self.is_given(&last.entries, reader))
        {
            restated.extend(last.entries);
        }
        for entry in restated.iter() {
            ledger.skip(entry.phrase, Reason::Question);
        }
        let first_shown = drafts.len().saturating_sub(MOST_OF_A_KIND + 1);
        let mut earlier: Vec<Selection<F::Statement>> = Vec::new();
        for (index, draft) in drafts.iter().enumerate() {
            for entry in &draft.entries {
                ledger.skip(entry.phrase, Reason::Earlier);
            }
            if index >= first_shown {
                earlier.push(self.family.completed(earlier.last().unwrap_or(&restated), &draft.entries));
            }
        }
        let entries = earlier.pop().unwrap_or_default();
        let last = drafts.pop().expect("there is at least one draft");
        Choice { entries, last, earlier, restated }
    }

    /// Takes statements within sentences into the answer where it has no others, and gives those that are left.
    fn promote(
        &mut self,
        choice: &mut Choice<'e, 'a, F::Statement>,
        afterthoughts: &'e [(Entry<'a, F::Statement>, usize)],
        reader: &Reader,
    ) -> Selection<'e, 'a, F::Statement> {
        // What precedes a draft that starts afresh is working.
        let from = if choice.earlier.is_empty() { 0 } else { choice.last.first };
        let all = self.outline.mentions.iter().chain(afterthoughts);
        let mut mentions: Selection<F::Statement> =
            all.filter(|(_, passages)| *passages >= from).map(|(entry, _)| entry).collect();
        if mentions.is_empty() && choice.restated.is_empty() {
            return mentions;
        }
        let defines = |entry: &Entry<'a, F::Statement>| !self.family.summary([entry]).facts.is_empty();
        if !choice.last.entries.iter().copied().any(defines) {
            let mut promoted: Selection<F::Statement> = mentions.extract_if(.., |entry| defines(entry)).collect();
            if let Some(count) =
                (1..promoted.len().min(MOST_OF_A_KIND)).find(|&n| self.is_given(&promoted[..n], reader))
            {
                promoted.drain(..count);
            }
            let restated = if promoted.is_empty() { std::mem::take(&mut choice.restated) } else { Vec::new() };
            choice.entries = [restated, choice.last.entries.clone(), promoted].concat();
        }
        self.resume_after_examples(choice, &mut mentions);
        let stated = choice.entries.clone();
        let first_few = mentions.len().min(MOST_HUNCHES);
        choice
            .entries
            .extend(mentions.extract_if(..first_few, |entry| self.family.fills_gap(&entry.statement, &stated)));
        mentions
    }

    /// The answer may go on under an example. That shows where a line defines what the answer needs and lacks.
    fn resume_after_examples(
        &self,
        choice: &mut Choice<'e, 'a, F::Statement>,
        mentions: &mut Selection<'e, 'a, F::Statement>,
    ) {
        if mentions.iter().all(|entry| entry.role != Role::UnderExample) {
            return;
        }
        let stated = self.family.summary(choice.entries.iter().copied());
        let mut named = stated.uses.clone();
        named.extend(stated.owners.iter().chain(&stated.start).cloned());
        let goes_on = |entry: &mut &Entry<'a, F::Statement>| {
            if entry.role != Role::UnderExample || self.family.may_be_step(&entry.statement) {
                return false;
            }
            let own = self.family.summary([*entry]);
            let is_needed = !own.facts.is_empty() && own.owners.is_subset(&named) && !own.redefines(&stated);
            if is_needed {
                named.extend(own.uses);
            }
            is_needed
        };
        choice.entries.extend(mentions.extract_if(.., goes_on));
    }

    fn offer(&mut self, entries: &[&Entry<'a, F::Statement>], rival: Rival, reader: &mut Reader) {
        if let Some((model, scratch)) = self.build(entries, reader) {
            reader.others.push(scratch.into_other(rival, model));
        }
    }

    fn offer_drafts(&mut self, choice: &Choice<'e, 'a, F::Statement>, reader: &mut Reader) {
        let mends = |taken: &str, other: &str, span: Option<Span>| Rival::new(taken, other).at(span);
        for draft in choice.earlier.iter().rev() {
            let rival = mends("its last draft", "this earlier one", span_of(draft));
            self.offer(draft, Rival { stake: Stake::Earlier, ..rival }, reader);
        }
        let own = &choice.last.entries;
        let before = choice.earlier.last().unwrap_or(&choice.restated);
        let summary = |entries: &[&Entry<'a, F::Statement>]| self.family.summary(entries.iter().copied());
        let replaces_given = || {
            choice.earlier.is_empty()
                && (summary(own).repeats(&summary(before)) || summary(own).is_apart_from(&summary(before)))
        };
        if !before.is_empty() && choice.last.cue != Cue::Answer && !replaces_given() {
            let rival = mends("this part starting afresh", "it adding to what stands before it", span_of(own));
            self.offer(&[&before[..], own].concat(), rival, reader);
        }
        if let Some(addition) = choice.last.addition {
            let (before, added) = own.split_at(addition);
            let subjects = summary(added).subjects;
            let is_kept = |entry: &&Entry<'a, F::Statement>| summary(&[entry]).subjects.is_disjoint(&subjects);
            let corrected: Selection<F::Statement> =
                before.iter().copied().filter(is_kept).chain(added.to_vec()).collect();
            let taken = "this part adding to what stands before it";
            self.offer(
                &self.family.completed(before, added),
                mends(taken, "it starting afresh", span_of(added)),
                reader,
            );
            self.offer(&corrected, mends(taken, "it as a correction", span_of(added)), reader);
        }
        for entry in choice.entries.iter().filter(|entry| entry.role == Role::Introduced).take(MOST_OF_A_KIND) {
            let is_elsewhere = |other: &&Entry<F::Statement>| !std::ptr::eq(other.phrase.line(), entry.phrase.line());
            let without: Selection<F::Statement> = choice.entries.iter().copied().filter(is_elsewhere).collect();
            // `Answer:` and `Also:` leave no doubt that what follows is meant.
            if Cue::of(entry.phrase.line().body().before(entry.phrase)) == Cue::None {
                let taken = format!("{} as a part of the answer", quoted(entry.phrase));
                self.offer(&without, mends(&taken, "it as a remark", Some(entry.phrase.span())), reader);
            }
        }
    }

    /// Whether a statement in a sentence is a general scheme such as `A → Aα | β`, or leads up to an announced answer.
    fn is_working(&self, mention: &Entry<'a, F::Statement>) -> bool {
        let is_announced = |first: &Passage<F::Statement>| {
            let is_later = first.entries[0].phrase.span().start > mention.phrase.span().end;
            is_later && matches!(first.cue, Cue::Answer | Cue::Afresh)
        };
        mention.phrase.as_str().contains(['α', 'β']) || self.outline.passages.first().is_some_and(is_announced)
    }

    fn offer_mentions(
        &mut self,
        choice: &Choice<'e, 'a, F::Statement>,
        model: &Model,
        mentions: &[&'e Entry<'a, F::Statement>],
        reader: &mut Reader,
    ) {
        if mentions.is_empty() {
            return;
        }
        let graded = Parts::of(model, &reader.alphabet);
        let stated = self.family.summary(choice.entries.iter().copied());
        let superseded = self.family.summary(choice.earlier.iter().flatten().chain(&choice.entries).copied());
        let mut telling: Selection<F::Statement> = Vec::new();
        for &mention in mentions {
            let summary = self.family.summary([mention]);
            if !summary.facts.is_empty() && !summary.adds_to(&superseded) && mention.quantifiers.is_empty() {
                if !summary.adds_to(&stated) {
                    doubt_retraction(mention.phrase, reader);
                }
                continue;
            }
            if self.room < choice.entries.len() {
                let reason = format!("too many {}s stand within sentences to try them all", F::PART);
                let reason = Diagnostic::error(reason).at(mention.phrase.span()).about(Cause::Ambiguity);
                reader.misgivings.push(Misgiving::Always(reason));
                return;
            }
            let Some((with, scratch)) = self.build(&[&choice.entries[..], &[mention]].concat(), reader) else {
                continue;
            };
            let with = Parts::of(&with, &scratch.alphabet);
            if with != graded && !self.given.iter().any(|given| given.covers_difference(&with, &graded)) {
                telling.push(mention);
            }
        }
        let mut selections: Vec<&[&Entry<F::Statement>]> = telling.chunks(1).take(MOST_OF_A_KIND).collect();
        if telling.len() > 1 {
            selections.push(&telling);
        }
        for selection in selections {
            let others = if selection.len() > 1 { " and the like" } else { "" };
            let rival = Rival {
                taken: format!("{}{others} skipped as prose", quoted(selection[0].phrase)),
                other: "that as a part of the answer".to_owned(),
                stake: if selection.iter().all(|mention| self.is_working(mention)) {
                    Stake::Mends
                } else {
                    Stake::Differs
                },
                span: span_of(selection),
            };
            self.offer(&[&choice.entries, selection].concat(), rival, reader);
        }
    }

    /// Offers each statement that some prose could be describing, and the likeliest of every sentence together.
    fn offer_hunches(&mut self, choice: &Choice<'e, 'a, F::Statement>, reader: &mut Reader) {
        let mut hunches: Vec<(usize, Entry<F::Statement>)> = Vec::new();
        for leftover in self.outline.leftovers.iter().take(MOST_HUNCHES) {
            let statements =
                self.family.hunches(leftover.phrase, self.statement_before(leftover)).into_iter().take(MOST_HUNCHES);
            hunches.extend(statements.map(|statement| Entry::new(statement, leftover.phrase)).enumerate());
        }
        hunches.sort_by_key(|&(rank, _)| rank);
        let likeliest: Vec<&Entry<F::Statement>> =
            hunches.iter().take_while(|(rank, _)| *rank == 0).map(|(_, entry)| entry).collect();
        let mut selections: Vec<Vec<&Entry<F::Statement>>> =
            hunches.iter().take(MOST_HUNCHES).map(|(_, entry)| vec![entry]).collect();
        if likeliest.len() > 1 {
            selections.push(likeliest);
        }
        for selection in selections {
            let rival = Rival {
                taken: format!("{} skipped as prose", quoted(selection[0].phrase)),
                other: "what that may describe".to_owned(),
                stake: Stake::Mends,
                span: span_of(&selection),
            };
            self.offer(&[&choice.entries[..], &selection].concat(), rival, reader);
        }
    }
}
