//! Sorts a class's files by student, detecting a platform's download by its names.

use super::files::{Content, File, is_archive};
use super::matching::Matcher;
use super::{Platform, Student, Unused, gradescope};
use crate::notation::text::natural_order;
use std::collections::{BTreeMap, BTreeSet};

/// One student's files, with paths relative to that student.
pub struct Hand {
    pub student: Student,
    pub files: Vec<File>,
}

#[derive(Default)]
pub struct Sorted {
    pub platform: Option<Platform>,
    pub hands: Vec<Hand>,
    pub unused: Vec<Unused>,
}

/// The students that a file belongs to, and the file as they named it.
type Claim = Option<(Vec<Student>, File)>;

pub fn sort(files: Vec<File>, matcher: &Matcher) -> Sorted {
    let by_name = || {
        Platform::NAMED_BY_FILE.into_iter().find_map(|platform| Some((Some(platform), by_labels(&files, platform)?)))
    };
    let by_platform = by_metadata(&files).map(|claims| (Some(Platform::Gradescope), claims)).or_else(by_name);
    let (platform, claims) = by_platform.unwrap_or_else(|| (None, by_folders(&files, matcher)));
    let (mut sorted, mut hands) =
        (Sorted { platform, ..Sorted::default() }, BTreeMap::<(Option<String>, String), Hand>::new());
    for (file, claim) in files.iter().zip(claims) {
        let Some((students, own)) = claim else {
            let is_bookkeeping = ["", gradescope::METADATA].contains(&file.name());
            let reason = match &file.content {
                Content::Refused(crate::notation::Unreadable::Link) => "it is a link, and links are never followed",
                _ => "it belongs to no student",
            };
            sorted.unused.extend((!is_bookkeeping).then(|| Unused {
                student: None,
                file: file.shown(),
                reason: reason.to_owned(),
            }));
            continue;
        };
        for student in students {
            let hand = hands
                .entry((student.platform_id.clone(), student.id.clone()))
                .or_insert_with(|| Hand { student: student.clone(), files: Vec::new() });
            hand.student.late |= student.late;
            hand.files.extend((!own.name().is_empty()).then(|| own.clone()));
        }
    }
    sorted.hands = hands.into_values().collect();
    let mut namesakes = BTreeMap::<String, usize>::new();
    sorted.hands.iter().for_each(|hand| *namesakes.entry(hand.student.id.clone()).or_default() += 1);
    for Hand { student, .. } in sorted.hands.iter_mut().filter(|hand| namesakes[&hand.student.id] > 1) {
        student.id = format!("{}_{}", student.id, student.platform_id.as_deref().unwrap_or_default());
    }
    sorted.hands.sort_by(|left, right| natural_order(&left.student.id, &right.student.id));
    sorted
}

fn from(file: &File, depth: usize) -> File {
    File { path: file.path[depth..].to_vec(), ..file.clone() }
}

fn by_metadata(files: &[File]) -> Option<Vec<Claim>> {
    let metadata =
        files.iter().filter(|file| file.name() == gradescope::METADATA).min_by_key(|file| file.path.len())?;
    let depth = metadata.path.len() - 1;
    if files.iter().any(|file| file.path.len() > 2 && !file.path.starts_with(&metadata.path[..depth]))
        || files.iter().any(|file| depth > 0 && file.path.len() > 1 && file.path[0] != metadata.path[0])
    {
        return None;
    }

    let bytes = match &metadata.content {
        Content::OnDisk(path) if path.metadata().ok()?.len() <= super::archive::METADATA_BYTES => {
            std::fs::read(path).ok()?
        }
        Content::InMemory(bytes) => bytes.to_vec(),
        _ => Vec::new(),
    };
    let submitters = gradescope::submitters(&String::from_utf8_lossy(&bytes));
    let claim = |file: &File| {
        let folder = file.path.get(depth).filter(|name| {
            submitters.contains_key(*name) || (name.starts_with("submission_") && file.path.len() > depth + 1)
        })?;
        let known = submitters
            .get(folder)
            .filter(|students| !students.is_empty() && students.iter().all(|student| !student.id.is_empty()));
        Some((
            known.cloned().unwrap_or_else(|| vec![Student { id: folder.clone(), ..Student::default() }]),
            from(file, (depth + 1).min(file.path.len() - 1)),
        ))
    };
    Some(files.iter().map(claim).collect::<Vec<Claim>>()).filter(|claims| claims.iter().any(Option::is_some))
}

/// A download is recognised if most files carry the platform's labels, all in one folder.
fn by_labels(files: &[File], platform: Platform) -> Option<Vec<Claim>> {
    let labelled =
        |file: &'_ File| file.path.iter().enumerate().find_map(|(depth, name)| Some((depth, platform.label(name)?)));
    let labels: Vec<_> = files.iter().map(labelled).collect();
    let folders: BTreeSet<&[String]> =
        files.iter().zip(&labels).filter_map(|(file, label)| Some(&file.path[..label.as_ref()?.0])).collect();
    let real = files
        .iter()
        .filter(|file| !file.name().is_empty() && !["index.html", "roster.csv"].contains(&file.name()))
        .count();
    let all_downloads =
        folders.iter().all(|folder| folder.len() == 1 && is_archive(&folder[0])) && platform != Platform::Canvas;
    if (folders.len() != 1 && !all_downloads) || labels.iter().flatten().count() * 2 <= real {
        return None;
    }
    let claim = |(file, label): (&File, Option<(usize, super::platform::Label)>)| {
        let (depth, label) = label?;
        let path = Some(label.rest)
            .filter(|rest| !rest.is_empty())
            .into_iter()
            .chain(file.path[depth + 1..].iter().cloned())
            .collect();
        let name = matches!(platform, Platform::Moodle | Platform::Brightspace).then(|| label.name.clone());
        let student =
            Student { id: label.name, name, platform_id: Some(label.id).filter(|id| !id.is_empty()), late: label.late };
        Some((vec![student], File { path, attempt: label.attempt, content: file.content.clone() }))
    };
    Some(files.iter().zip(labels).map(claim).collect())
}

fn by_folders(files: &[File], matcher: &Matcher) -> Vec<Claim> {
    let depth = (0..4).find(|&depth| !is_wrapper(files, depth, matcher)).unwrap_or(0);
    let claim = |file: &File| {
        let student = |id: &str| {
            vec![Student { id: if is_archive(id) { &id[..id.len() - 4] } else { id }.to_owned(), ..Student::default() }]
        };
        match (file.path.get(depth..)?, &file.content) {
            ([folder, _, ..], _) => Some((student(folder), from(file, depth + 1))),
            ([name], Content::Closed(_)) => Some((student(name), from(file, depth))),
            (_, Content::Refused(crate::notation::Unreadable::Link)) => None,
            ([name], _) => Some((student(&matcher.owner_of(name, file)?), from(file, depth))),
            _ => None,
        }
    };
    files.iter().map(claim).collect()
}

/// Whether the one folder at this depth holds students, and is not itself a student.
fn is_wrapper(files: &[File], depth: usize, matcher: &Matcher) -> bool {
    let inside: Vec<&File> =
        files.iter().filter(|file| file.path.len() > depth + 1 && !file.name().is_empty()).collect();
    let Some(name) = inside
        .first()
        .map(|file| &file.path[depth])
        .filter(|name| files.iter().all(|file| file.path.len() <= depth + 1 || file.path[depth] == **name))
    else {
        return false;
    };
    let answers: BTreeSet<(usize, Option<&String>)> = inside
        .iter()
        .filter_map(|file| {
            Some((matcher.exercise_of(&file.path[depth + 1..])?, file.path[..file.path.len() - 1].get(depth + 1)))
        })
        .collect();
    let repeats = answers.iter().zip(answers.iter().skip(1)).any(|(one, other)| one.0 == other.0);
    let owners: BTreeSet<String> = inside
        .iter()
        .filter(|file| file.path.len() == depth + 2 && is_archive(name))
        .filter_map(|file| matcher.owner_of(file.name(), file))
        .collect();
    (answers.iter().all(|answer| answer.1.is_some()) && (repeats || name.to_lowercase().starts_with("submissions")))
        || (owners.len() > 1 && name.to_lowercase().starts_with("submissions"))
}
