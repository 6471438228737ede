//! Picks one student's answer to each exercise, and accounts for every other file.
//!
//! Each exercise first gathers its candidates: the files that are named for it, and else the sections of other files.
//! Untouched starters, earlier attempts and empty files then drop out, but never the last candidate. If those that are
//! left differ, a person decides. Every file ends up either used or with a reason why it is not.

use super::files::{Content, File};
use super::matching::{Matcher, is_numbered};
use super::platform::{blackboard, canvas};
use super::sections::{Cutoff, Evidence, Section, Split};
use super::students::Hand;
use super::{Found, Platform, Submission, Unused, sections, starter};
use crate::notation::{Decoded, Diagnostic, Unreadable, excerpt};
use rustc_hash::FxHashSet;

/// Only so many files of one student are searched for headings, or weighed as candidates for one exercise.
const MOST_FILES: usize = 50;

/// Of one student's unused files, so many are listed by name.
const MOST_LISTED: usize = 200;

/// A message names so many differing answers, and so many misnamed files.
const MOST_DIFFERING: usize = 5;
const MOST_MISNAMED: usize = 4;

struct Candidate {
    file: usize,
    text: Result<Decoded, Unreadable>,
    /// The line of its heading, if it is a section of the file.
    line: Option<usize>,
    /// What shows that it answers the exercise, if it is a section.
    evidence: Option<Evidence>,
    /// Where the search for headings ended, if that is within this section.
    cutoff: Option<Cutoff>,
}

impl Candidate {
    fn whole(file: usize, text: Result<Decoded, Unreadable>) -> Candidate {
        Candidate { file, text, line: None, evidence: None, cutoff: None }
    }

    fn section(file: usize, sheet: &Decoded, section: Section, cutoff: Option<Cutoff>) -> Candidate {
        let Section { text, wordings, line, evidence, span, .. } = section;
        let cutoff = cutoff.filter(|cutoff| cutoff.offset < span.end);
        let text = Decoded { text, wordings, encoding: sheet.encoding, guessed: sheet.guessed };
        Candidate { file, text: Ok(text), line: Some(line), evidence: Some(evidence), cutoff }
    }

    fn wording(&self) -> Option<&str> {
        self.text.as_ref().ok().map(Decoded::wording)
    }

    /// What the student should be told of how it was cut from its file.
    fn notes(&self, files: &[File]) -> Vec<Diagnostic> {
        let mut notes = Vec::new();
        let taken = match self.evidence {
            Some(Evidence::List) => Some("the item of the numbered list"),
            Some(Evidence::Guess) => Some("what follows the label"),
            Some(Evidence::Heading) | None => None,
        };
        if let Some(taken) = taken {
            let message = format!("{taken} in {} was taken for this answer", self.place(files));
            notes.push(Diagnostic::note(message).hint("a heading such as `Question 1` leaves no doubt"));
        }
        notes.extend(self.cutoff.map(|cutoff| cutoff.note(&excerpt(&files[self.file].shown()))));
        notes
    }

    fn place(&self, files: &[File]) -> String {
        let path = excerpt(&files[self.file].shown());
        self.line.map_or_else(|| path.clone(), |line| format!("{path} at line {line}"))
    }
}

struct Chooser<'a> {
    files: &'a [File],
    matcher: &'a Matcher<'a>,
    platform: Option<Platform>,
    /// Why each file is not used; `None` once it is.
    reasons: Vec<Option<String>>,
    /// A note on each file that was too long to be searched to its end.
    cutoffs: Vec<Diagnostic>,
}

pub fn answers(hand: Hand, matcher: &Matcher, platform: Option<Platform>) -> Submission {
    let files = &hand.files;
    let reasons = vec![Some("its name matches no exercise".to_owned()); files.len()];
    let mut chooser = Chooser { files, matcher, platform, reasons, cutoffs: Vec::new() };
    let (mut candidates, mut strays) = chooser.sort_by_name();
    chooser.search(&strays, &mut candidates);
    let mut answers: Vec<Found> = candidates.into_iter().map(|own| chooser.choose(own)).collect();
    strays.retain(|&index| chooser.reasons[index].is_some());
    for found in &mut answers {
        explain_absence(found, &strays, files);
        if let Found::Nothing { notes, .. } = found {
            notes.extend(chooser.cutoffs.iter().cloned());
        }
    }
    let unused = chooser.unused(hand.student.submission_id(), &strays);
    Submission { unused, answers, student: hand.student, files: hand.files }
}

/// Where there is one exercise, the files that answer it whatever they are called: the only file of a folder, or what
/// was uploaded to a platform. `latest_named` is the last attempt that has a file named for the exercise.
fn lone_files(files: &[File], strays: &[usize], latest_named: Option<u64>, platform: Option<Platform>) -> Vec<usize> {
    let is_unnamed = |index: &usize| !is_remark(&files[*index]) && !is_numbered(files[*index].name());
    let mut unnamed: Vec<usize> = strays.iter().copied().filter(is_unnamed).collect();
    match (platform, latest_named) {
        (None, _) if files.iter().filter(|file| !is_remark(file)).count() > 1 => unnamed.clear(),
        (None, _) | (Some(_), None) => {}
        // On Canvas a later file need not be a later attempt.
        (Some(Platform::Canvas), Some(_)) => unnamed.clear(),
        (Some(_), Some(named)) => unnamed.retain(|&index| files[index].attempt > named && files[index].text().is_ok()),
    }
    unnamed
}

/// A cloned repository holds the sealed exercises too.
fn is_spec(file: &File, matcher: &Matcher) -> bool {
    let Some(id) = file.name().strip_suffix(".toml") else { return false };
    file.path.len() > 1 && (id == "course" || matcher.exact.contains_key(id))
}

/// A repository's README has the questions under headings, and a platform's receipt the student's comments. They
/// count only for exercises that no other file answers.
fn is_remark(file: &File) -> bool {
    let name = file.name().to_lowercase();
    name.starts_with("readme") || name == blackboard::RECEIPT
}

fn split(text: &Result<Decoded, Unreadable>, matcher: &Matcher) -> Split {
    text.as_ref().map(|decoded| sections::split(&decoded.text, matcher)).unwrap_or_default()
}

fn heads_several(sections: &[Section]) -> bool {
    let mut headed = sections.iter().filter(|section| section.evidence == Evidence::Heading);
    headed.next().is_some_and(|first| headed.any(|other| other.exercise != first.exercise))
}

impl Chooser<'_> {
    /// Canvas numbers the files, and not the attempts.
    fn attempts_are_dated(&self) -> bool {
        self.platform != Some(Platform::Canvas)
    }

    /// For each exercise the files that are named for it, and the positions of the others, with any README last.
    fn sort_by_name(&mut self) -> (Vec<Vec<Candidate>>, Vec<usize>) {
        let matcher = self.matcher;
        let mut candidates: Vec<Vec<Candidate>> = matcher.wanted.iter().map(|_| Vec::new()).collect();
        let mut strays = Vec::new();
        for (index, file) in self.files.iter().enumerate().filter(|(_, file)| !file.name().ends_with(".toml")) {
            let can_be_answer = !matches!(file.content, Content::Closed(_)) && !is_remark(file);
            let exercise = if can_be_answer { matcher.exercise_of(&file.path) } else { None };
            match exercise {
                Some(exercise) if candidates[exercise].len() < MOST_FILES => {
                    let text = file.text();
                    // `Problem Set 1.txt` may hold the whole sheet.
                    let is_sheet = !file.name().starts_with(&format!("{}.", matcher.wanted[exercise].id))
                        && heads_several(&split(&text, matcher).sections);
                    if is_sheet { strays.push(index) } else { candidates[exercise].push(Candidate::whole(index, text)) }
                }
                Some(_) => self.reasons[index] = Some("there are too many files for its exercise".to_owned()),
                None => strays.push(index),
            }
        }
        strays.sort_by_key(|&index| is_remark(&self.files[index]));
        (candidates, strays)
    }

    /// Adds the candidates that lie in files which are named for no exercise.
    fn search(&mut self, strays: &[usize], candidates: &mut [Vec<Candidate>]) {
        let Chooser { files, matcher, platform, .. } = *self;
        let has_text =
            |candidate: &&Candidate| candidate.text.as_ref().is_ok_and(|decoded| !starter::is_blank(&decoded.text));
        let latest_named: Vec<Option<u64>> =
            candidates.iter().map(|own| own.iter().filter(has_text).map(|own| files[own.file].attempt).max()).collect();
        let lone =
            if matcher.wanted.len() == 1 { lone_files(files, strays, latest_named[0], platform) } else { Vec::new() };
        let mut listed = Vec::new();
        for &index in strays.iter().take(MOST_FILES) {
            let file = &files[index];
            let text = file.text();
            if let Err(reason) = &text {
                self.reasons[index] =
                    Some(format!("its name matches no exercise, and {}", reason.diagnostic().message));
            }
            let Split { sections, cutoff } = split(&text, matcher);
            if let Some(cutoff) = cutoff {
                self.reasons[index] = Some(format!("its name matches no exercise, and it {}", cutoff.reason()));
                self.cutoffs.push(cutoff.note(&excerpt(&file.shown())));
            }
            let has_heading = sections.iter().any(|section| section.evidence == Evidence::Heading);
            let is_lone = matcher.takes_any_lone_file || lone.contains(&index);
            if is_lone && !has_heading && !matches!(file.content, Content::Closed(_)) {
                candidates[0].push(Candidate::whole(index, text.clone()));
            }
            let Ok(sheet) = &text else { continue };
            for section in sections {
                let exercise = section.exercise;
                if section.evidence != Evidence::Heading {
                    if !is_remark(file) {
                        listed.push((exercise, Candidate::section(index, sheet, section, cutoff)));
                    }
                    continue;
                }
                let is_needed = if is_remark(file) {
                    candidates[exercise].iter().all(|other| other.file == index)
                } else {
                    latest_named[exercise].is_none_or(|named| self.attempts_are_dated() && named < file.attempt)
                };
                if is_needed {
                    candidates[exercise].push(Candidate::section(index, sheet, section, cutoff));
                }
            }
        }
        // Items and guesses may be anything, so they count only where nothing else but a README answers.
        for (exercise, own) in candidates.iter_mut().enumerate() {
            if own.iter().all(|other| is_remark(&files[other.file])) && listed.iter().any(|item| item.0 == exercise) {
                *own = listed.extract_if(.., |item| item.0 == exercise).map(|(_, item)| item).collect();
            }
        }
    }

    fn unused(self, student: &str, strays: &[usize]) -> Vec<Unused> {
        let strays: FxHashSet<usize> = strays.iter().copied().collect();
        let student = Some(student.to_owned());
        let mut unused = Vec::new();
        for (index, (file, reason)) in self.files.iter().zip(self.reasons).enumerate() {
            if let Some(reason) = reason
                && !is_spec(file, self.matcher)
            {
                let may_be_answer = strays.contains(&index) && !is_remark(file);
                unused.push(Unused { student: student.clone(), file: file.shown(), reason, may_be_answer });
            }
        }
        if unused.len() > MOST_LISTED {
            let file = format!("and {} more", unused.split_off(MOST_LISTED).len());
            unused.push(Unused {
                student,
                file,
                reason: "there are too many to list".to_owned(),
                may_be_answer: false,
            });
        }
        unused
    }

    /// Drops nothing if that would leave no candidate.
    fn drop_unless(&mut self, candidates: &mut Vec<Candidate>, keep: impl Fn(&Candidate) -> bool, reason: &str) {
        if candidates.iter().any(&keep) {
            for dropped in candidates.extract_if(.., |candidate| !keep(candidate)) {
                // A file that answers another exercise stays used.
                if let Some(known) = &mut self.reasons[dropped.file] {
                    *known = reason.to_owned();
                }
            }
        }
    }

    /// Drops the candidates that give way to another, and returns what the student should be told of that.
    fn narrow(&mut self, candidates: &mut Vec<Candidate>) -> Option<Diagnostic> {
        let files = self.files;
        let is_filled_in =
            |own: &Candidate| !own.text.as_ref().is_ok_and(|decoded| starter::is_untouched(&decoded.text));
        let reason = "it is a starter that was not filled in, and another file answers its exercise";
        self.drop_unless(candidates, is_filled_in, reason);

        // Where attempts are not dated, only a file of the same name is an earlier one.
        let is_dated = self.attempts_are_dated();
        let supersedes = |later: &File, file: &File| {
            later.attempt > file.attempt && (is_dated || upload_name(later) == upload_name(file))
        };
        let attempts: Vec<&File> = candidates.iter().map(|candidate| &files[candidate.file]).collect();
        let is_latest = |own: &Candidate| !attempts.iter().any(|later| supersedes(later, &files[own.file]));
        self.drop_unless(candidates, is_latest, "a later attempt replaces it");
        let had_earlier = candidates.len() < attempts.len();

        let may_have_text =
            |own: &Candidate| fault_of(&own.text).is_some() || own.wording().is_some_and(|text| !text.is_empty());
        self.drop_unless(candidates, may_have_text, "it is empty or not text, and another file answers its exercise");
        if had_earlier { Some(Diagnostic::note("of several attempts, the latest was taken")) } else { None }
    }

    fn choose(&mut self, mut candidates: Vec<Candidate>) -> Found {
        let files = self.files;
        let is_dated = self.attempts_are_dated();
        let mut notes = Vec::new();
        if candidates.len() > 1 {
            notes.extend(self.narrow(&mut candidates));
        }
        let Some(first) = candidates.first() else { return Found::NOTHING };
        let faulty = candidates.iter().find_map(|own| Some((own.file, fault_of(&own.text)?.to_owned())));
        let later = files.iter().enumerate().find_map(|(index, file)| {
            let Content::Closed(reason) = &file.content else { return None };
            let is_later = is_dated && file.attempt > files[first.file].attempt;
            if is_later { Some((index, reason.clone())) } else { None }
        });
        if let Some((index, reason)) = faulty.or(later) {
            self.reasons[index] = Some(format!("it could not be opened: {reason}"));
            return unopened(&files[index], &reason);
        }
        if candidates.len() > 1 && candidates.iter().any(|other| other.wording() != first.wording()) {
            for candidate in &candidates {
                self.reasons[candidate.file] =
                    Some("another file differs from it and answers the same exercise".to_owned());
            }
            candidates.truncate(MOST_DIFFERING);
            let names: Vec<String> = candidates.iter().map(|candidate| candidate.place(files)).collect();
            let message = format!("there are differing answers to this exercise in {}", names.join(" and "));
            let suspects = candidates.iter().map(|candidate| files[candidate.file].shown()).collect();
            return Found::Doubtful { reason: Diagnostic::error(message).hint("remove all but one"), suspects };
        }
        let chosen = candidates.swap_remove(0);
        notes.extend(chosen.notes(files));
        for copy in &candidates {
            self.reasons[copy.file] = Some("it is a copy of the file that was graded".to_owned());
        }
        self.reasons[chosen.file] = None;
        Found::One { path: files[chosen.file].shown(), text: chosen.text, notes }
    }
}

/// The name without the `-1` or `-<UUID>` that Canvas adds when names clash.
fn upload_name(file: &File) -> String {
    canvas::without_copy_number(&canvas::without_uuid(&file.path[0])).to_lowercase()
}

/// Why a file could not be got at. That says nothing of what the student wrote, so it must not cost a mark.
fn fault_of(text: &Result<Decoded, Unreadable>) -> Option<&str> {
    if let Err(Unreadable::Fault(reason)) = text { Some(reason) } else { None }
}

fn unopened(file: &File, reason: &str) -> Found {
    let message = format!("the answer may be in {}, which could not be opened: {reason}", excerpt(&file.shown()));
    Found::Doubtful { reason: Diagnostic::error(message).hint("hand the files in again"), suspects: vec![file.shown()] }
}

/// An answer that is not there may be in a file that would not open, or in a misnamed one.
fn explain_absence(found: &mut Found, strays: &[usize], files: &[File]) {
    let Found::Nothing { notes, suspects } = found else { return };
    let closed = strays.iter().find_map(|&index| match &files[index].content {
        Content::Closed(reason) | Content::Refused(Unreadable::Fault(reason)) => Some((&files[index], reason)),
        Content::OnDisk(_) | Content::InMemory(_) | Content::Refused(_) => None,
    });
    if let Some((file, reason)) = closed {
        *found = unopened(file, reason);
    } else if !strays.is_empty() {
        let named = |&index: &usize| match files[index].text() {
            Err(Unreadable::Format(what)) => format!("{} ({})", excerpt(&files[index].shown()), what.name()),
            _ => excerpt(&files[index].shown()),
        };
        let mut names: Vec<String> = strays.iter().take(MOST_MISNAMED).map(named).collect();
        if strays.len() > MOST_MISNAMED {
            names.push("…".to_owned());
        }
        suspects.extend(strays.iter().take(MOST_MISNAMED).map(|&index| files[index].shown()));
        notes.push(
            Diagnostic::note(format!("these files match no exercise: {}", names.join(", ")))
                .hint("an answer is a text, Word or JFLAP file named after its exercise"),
        );
    }
}
