//! Picks one student's answer to each exercise, and accounts for every other file.

use super::files::{Content, File};
use super::matching::{Matcher, is_numbered};
use super::platform::{blackboard, canvas};
use super::sections::{Evidence, Section};
use super::students::Hand;
use super::{Found, Platform, Submission, Unused, sections, starter};
use crate::notation::{Decoded, Diagnostic, Unreadable, excerpt};
use rustc_hash::FxHashSet;

/// Only so many files of one student are searched for headings, or weighed as candidates for one exercise.
const MOST_FILES: usize = 50;

/// Of one student's unused files, so many are listed by name.
const MOST_LISTED: usize = 200;

struct Candidate {
    file: usize,
    text: Result<Decoded, Unreadable>,
    /// The line of its heading, if it is a section of the file.
    line: Option<usize>,
    /// Only its number in a list shows that it answers the exercise.
    is_listed: bool,
}

impl Candidate {
    fn whole(file: usize, text: Result<Decoded, Unreadable>) -> Candidate {
        Candidate { file, text, line: None, is_listed: false }
    }

    fn section(file: usize, sheet: &Decoded, section: Section) -> Candidate {
        let Section { text, wordings, line, evidence, .. } = section;
        let text = Decoded { text, wordings, encoding: sheet.encoding, guessed: sheet.guessed };
        Candidate { file, text: Ok(text), line: Some(line), is_listed: evidence == Evidence::List }
    }

    fn place(&self, files: &[File]) -> String {
        let path = excerpt(&files[self.file].shown());
        self.line.map_or_else(|| path.clone(), |line| format!("{path} at line {line}"))
    }
}

struct Chooser<'a> {
    files: &'a [File],
    attempts_are_dated: bool,
    /// Why each file is not used; `None` once it is.
    reasons: Vec<Option<String>>,
}

pub fn answers(hand: Hand, matcher: &Matcher, platform: Option<Platform>) -> Submission {
    let files = &hand.files;
    let mut chooser = Chooser {
        files,
        attempts_are_dated: platform != Some(Platform::Canvas),
        reasons: vec![Some("its name matches no exercise".to_owned()); files.len()],
    };
    let mut candidates: Vec<Vec<Candidate>> = matcher.wanted.iter().map(|_| Vec::new()).collect();
    let mut strays = Vec::new();
    for (index, file) in files.iter().enumerate().filter(|(_, file)| !file.name().ends_with(".toml")) {
        let is_open = !matches!(file.content, Content::Closed(_));
        match matcher.exercise_of(&file.path).filter(|_| is_open && !is_remark(file)) {
            Some(exercise) if candidates[exercise].len() < MOST_FILES => {
                let text = file.text();
                // `Problem Set 1.txt` may hold the whole sheet.
                let is_sheet = !file.name().starts_with(&format!("{}.", matcher.wanted[exercise].id))
                    && heads_several(&sections_of(&text, matcher));
                if is_sheet { strays.push(index) } else { candidates[exercise].push(Candidate::whole(index, text)) }
            }
            Some(_) => chooser.reasons[index] = Some("there are too many files for its exercise".to_owned()),
            None => strays.push(index),
        }
    }
    let has_text =
        |candidate: &&Candidate| candidate.text.as_ref().is_ok_and(|decoded| !starter::is_blank(&decoded.text));
    let latest_own: Vec<Option<u64>> =
        candidates.iter().map(|own| own.iter().filter(has_text).map(|own| files[own.file].attempt).max()).collect();
    strays.sort_by_key(|&index| is_remark(&files[index]));
    let lone = if matcher.wanted.len() == 1 { lone_files(files, &strays, latest_own[0], platform) } else { Vec::new() };
    let mut listed = Vec::new();
    for &index in strays.iter().take(MOST_FILES) {
        let (file, text) = (&files[index], files[index].text());
        if let Err(reason) = &text {
            chooser.reasons[index] = Some(format!("its name matches no exercise, and {}", reason.diagnostic().message));
        }
        let sections = sections_of(&text, matcher);
        let has_heading = sections.iter().any(|section| section.evidence == Evidence::Heading);
        let is_lone = lone.contains(&index);
        if !has_heading && (matcher.takes_any_lone_file || is_lone) && !matches!(file.content, Content::Closed(_)) {
            candidates[0].push(Candidate::whole(index, text.clone()));
        }
        let Ok(sheet) = &text else { continue };
        for section in sections {
            let exercise = section.exercise;
            if section.evidence == Evidence::List {
                if !is_remark(file) {
                    listed.push((exercise, Candidate::section(index, sheet, section)));
                }
                continue;
            }
            let is_needed = match is_remark(file) {
                true => candidates[exercise].iter().all(|other| other.file == index),
                false => latest_own[exercise].is_none_or(|own| chooser.attempts_are_dated && own < file.attempt),
            };
            if is_needed {
                candidates[exercise].push(Candidate::section(index, sheet, section));
            }
        }
    }
    // The items of a list may be anything, so they count only where nothing else but a README answers.
    for (exercise, own) in candidates.iter_mut().enumerate() {
        if own.iter().all(|other| is_remark(&files[other.file])) && listed.iter().any(|item| item.0 == exercise) {
            *own = listed.extract_if(.., |item| item.0 == exercise).map(|(_, item)| item).collect();
        }
    }
    let mut answers: Vec<Found> = candidates.into_iter().map(|own| chooser.choose(own)).collect();
    strays.retain(|&index| chooser.reasons[index].is_some());
    answers.iter_mut().for_each(|found| explain_absence(found, &strays, files));
    let entry = |file: String, reason: String, may_be_answer: bool| Unused {
        student: Some(hand.student.submission_id().to_owned()),
        file,
        reason,
        may_be_answer,
    };
    let strays: FxHashSet<usize> = strays.into_iter().filter(|&index| !is_remark(&files[index])).collect();
    let own = files.iter().zip(chooser.reasons).enumerate().filter(|(_, (file, _))| !is_spec(file, matcher));
    let mut unused: Vec<Unused> =
        own.filter_map(|(index, (file, reason))| Some(entry(file.shown(), reason?, strays.contains(&index)))).collect();
    if unused.len() > MOST_LISTED {
        let more = unused.split_off(MOST_LISTED).len();
        unused.push(entry(format!("and {more} more"), "there are too many to list".to_owned(), false));
    }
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
        // Canvas numbers the files, and not the attempts.
        (Some(Platform::Canvas), Some(_)) => unnamed.clear(),
        (Some(_), Some(named)) => unnamed.retain(|&index| files[index].attempt > named && files[index].text().is_ok()),
    }
    unnamed
}

/// A cloned repository holds the sealed exercises too.
fn is_spec(file: &File, matcher: &Matcher) -> bool {
    let id = file.name().strip_suffix(".toml").filter(|_| file.path.len() > 1);
    id.is_some_and(|id| id == "course" || matcher.exact.contains_key(id))
}

/// A repository's README has the questions under headings, and a platform's receipt the student's comments. They
/// count only for exercises that no other file answers.
fn is_remark(file: &File) -> bool {
    let name = file.name().to_lowercase();
    name.starts_with("readme") || name == blackboard::RECEIPT
}

fn sections_of(text: &Result<Decoded, Unreadable>, matcher: &Matcher) -> Vec<Section> {
    text.as_ref().map(|decoded| sections::split(&decoded.text, matcher)).unwrap_or_default()
}

fn heads_several(sections: &[Section]) -> bool {
    let mut headed = sections.iter().filter(|section| section.evidence == Evidence::Heading);
    headed.next().is_some_and(|first| headed.any(|other| other.exercise != first.exercise))
}

impl Chooser<'_> {
    fn drop_unless(&mut self, candidates: &mut Vec<Candidate>, keep: impl Fn(&Candidate) -> bool, reason: &str) {
        if candidates.iter().any(&keep) {
            for dropped in candidates.extract_if(.., |candidate| !keep(candidate)) {
                self.reasons[dropped.file] = self.reasons[dropped.file].as_ref().map(|_| reason.to_owned());
            }
        }
    }

    fn choose(&mut self, mut candidates: Vec<Candidate>) -> Found {
        let (files, is_dated, mut notes) = (self.files, self.attempts_are_dated, Vec::new());
        let text_of =
            |candidate: &'_ Candidate| candidate.text.as_ref().ok().map(|decoded| decoded.wording().to_owned());
        if candidates.len() > 1 {
            self.drop_unless(
                &mut candidates,
                |candidate| !candidate.text.as_ref().is_ok_and(|decoded| starter::is_untouched(&decoded.text)),
                "it is a starter that was not filled in, and another file answers its exercise",
            );
            // Canvas numbers every upload, so there only a file of the same name is an earlier attempt.
            let attempts: Vec<&File> = candidates.iter().map(|candidate| &files[candidate.file]).collect();
            let supersedes = |later: &File, file: &File| {
                later.attempt > file.attempt && (is_dated || upload_name(later) == upload_name(file))
            };
            let before = candidates.len();
            self.drop_unless(
                &mut candidates,
                |candidate| !attempts.iter().any(|later| supersedes(later, &files[candidate.file])),
                "a later attempt replaces it",
            );
            notes.extend(
                (candidates.len() < before).then(|| Diagnostic::note("of several attempts, the latest was taken")),
            );
            self.drop_unless(
                &mut candidates,
                |candidate| {
                    fault_of(&candidate.text).is_some() || text_of(candidate).is_some_and(|text| !text.is_empty())
                },
                "it is empty or not text, and another file answers its exercise",
            );
        }
        let Some(first) = candidates.first() else { return Found::Nothing { notes } };
        let faulty = candidates.iter().find_map(|own| Some((own.file, fault_of(&own.text)?.to_owned())));
        let later = files.iter().enumerate().find_map(|(index, file)| match &file.content {
            Content::Closed(reason) if is_dated && file.attempt > files[first.file].attempt => {
                Some((index, reason.clone()))
            }
            _ => None,
        });
        if let Some((index, reason)) = faulty.or(later) {
            self.reasons[index] = Some(format!("it could not be opened: {reason}"));
            return unopened(&files[index], &reason);
        }
        if candidates.len() > 1 && candidates.iter().any(|other| text_of(other) != text_of(first)) {
            candidates.iter().for_each(|candidate| {
                self.reasons[candidate.file] =
                    Some("another file differs from it and answers the same exercise".to_owned())
            });
            let names: Vec<String> = candidates.iter().take(5).map(|candidate| candidate.place(files)).collect();
            return Found::Doubtful(
                Diagnostic::error(format!("there are differing answers to this exercise in {}", names.join(" and ")))
                    .hint("remove all but one"),
            );
        }
        let chosen = candidates.swap_remove(0);
        if chosen.is_listed {
            let message = format!("the item of the numbered list in {} was taken for this answer", chosen.place(files));
            notes.push(Diagnostic::note(message).hint("a heading such as `Question 1` leaves no doubt"));
        }
        candidates
            .iter()
            .for_each(|copy| self.reasons[copy.file] = Some("it is a copy of the file that was graded".to_owned()));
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
    Found::Doubtful(Diagnostic::error(message).hint("hand the files in again"))
}

/// An answer that is not there may be in a file that would not open, or in a misnamed one.
fn explain_absence(found: &mut Found, strays: &[usize], files: &[File]) {
    let Found::Nothing { notes } = found else { return };
    let closed = strays.iter().find_map(|&index| match &files[index].content {
        Content::Closed(reason) | Content::Refused(Unreadable::Fault(reason)) => Some((&files[index], reason)),
        _ => None,
    });
    if let Some((file, reason)) = closed {
        *found = unopened(file, reason);
    } else if !strays.is_empty() {
        let named = |&index: &usize| match files[index].text() {
            Err(Unreadable::Format(what)) => format!("{} ({})", excerpt(&files[index].shown()), what.name()),
            _ => excerpt(&files[index].shown()),
        };
        let names: Vec<String> =
            strays.iter().take(4).map(named).chain((strays.len() > 4).then(|| "…".to_owned())).collect();
        notes.push(
            Diagnostic::note(format!("these files match no exercise: {}", names.join(", ")))
                .hint("an answer is a text, Word or JFLAP file named after its exercise"),
        );
    }
}
