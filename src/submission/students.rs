//! Sorts a class's files by student, detecting a platform's download by its names.

use super::files::{Content, File, is_archive, is_other_archive};
use super::matching::Matcher;
use super::platform::Label;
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

/// A download is recognised if most files carry the platform's labels, all in one folder or in zip files side by side.
fn by_labels(files: &[File], platform: Platform) -> Option<Vec<Claim>> {
    let labelled =
        |file: &'_ File| file.path.iter().enumerate().find_map(|(depth, name)| Some((depth, platform.label(name)?)));
    let labels: Vec<_> = files.iter().map(labelled).collect();
    let mut folders = BTreeMap::<&[String], Vec<&Label>>::new();
    for (file, (depth, label)) in files.iter().zip(&labels).filter_map(|(file, label)| Some((file, label.as_ref()?))) {
        folders.entry(&file.path[..*depth]).or_default().push(label);
    }
    let real = files.iter().filter(|file| !["", "index.html", "roster.csv"].contains(&file.name())).count();
    let all_downloads = folders.keys().all(|folder| folder.len() <= 1 && folder.iter().all(|name| is_archive(name)));
    if (folders.len() != 1 && !all_downloads)
        || labels.iter().flatten().count() * 2 <= real
        || (platform == Platform::Canvas && !are_from_canvas(&folders))
    {
        return None;
    }
    let claim = |(file, label): (&File, &Option<(usize, Label)>)| {
        // The instructor may have added a folder for someone who handed in by mail.
        let Some((depth, label)) = label else {
            let is_beside = file.path.len() > 1 && folders.contains_key(&[][..]) && !is_archive(&file.path[0]);
            return is_beside.then(|| (student_of_folder(&file.path[0]), from(file, 1)));
        };
        let own_name = Some(label.rest.clone()).filter(|rest| !rest.is_empty());
        let path = own_name.into_iter().chain(file.path[depth + 1..].iter().cloned()).collect();
        let student = Student {
            id: label.name.clone(),
            name: matches!(platform, Platform::Moodle | Platform::Brightspace).then(|| label.name.clone()),
            platform_id: Some(label.id.clone()).filter(|id| !id.is_empty()),
            late: label.late,
        };
        Some((vec![student], File { path, attempt: label.attempt, content: file.content.clone() }))
    };
    Some(files.iter().zip(&labels).map(claim).collect())
}

/// A student's own `hw_3_2026_q1.txt` has Canvas's form too. In a download an id has one name, and a folder that has
/// only one id in it is more likely a student's.
fn are_from_canvas(folders: &BTreeMap<&[String], Vec<&Label>>) -> bool {
    let mut names = BTreeMap::new();
    let is_download = |(folder, labels): (&&[String], &Vec<&Label>)| {
        labels.iter().any(|label| label.id != labels[0].id)
            || folder.last().is_none_or(|name| name.to_lowercase().starts_with("submissions"))
    };
    folders.values().flatten().all(|label| *names.entry(&label.id).or_insert(&label.name) == &label.name)
        && folders.iter().any(is_download)
}

fn student_of_folder(name: &str) -> Vec<Student> {
    let is_packed = is_archive(name) || is_other_archive(name);
    let id = name.rsplit_once('.').filter(|_| is_packed).map_or(name, |(stem, _)| stem.trim_end_matches(".tar"));
    vec![Student { id: id.to_owned(), ..Student::default() }]
}

fn by_folders(files: &[File], matcher: &Matcher) -> Vec<Claim> {
    let depth = (0..4).find(|&depth| !is_wrapper(files, depth, matcher)).unwrap_or(0);
    let inner = || files.iter().filter(|file| file.path.len() > depth + 1 && !file.name().is_empty());
    // `q1/ada.txt`
    let is_by_exercise = inner().all(|file| {
        file.path.len() == depth + 2
            && matcher.whole(&file.path[depth]).is_some()
            && matcher.exercise_of(&file.path[depth + 1..]).is_none()
    }) && inner().any(|file| file.path[depth].starts_with(char::is_alphabetic));
    let claim = |file: &File| match (file.path.get(depth..)?, &file.content) {
        ([_, name], _) if is_by_exercise => {
            let stem = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem);
            (!stem.is_empty()).then(|| (student_of_folder(stem), from(file, depth)))
        }
        ([folder, _, ..], _) => Some((student_of_folder(folder), from(file, depth + 1))),
        ([name], Content::Closed(_)) => Some((student_of_folder(name), from(file, depth))),
        (_, Content::Refused(crate::notation::Unreadable::Link)) => None,
        ([name], _) if !name.is_empty() => Some((student_of_folder(&matcher.owner_of(name, file)?), from(file, depth))),
        _ => None,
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
    let folders: BTreeSet<&String> =
        answers.iter().filter_map(|answer| answer.1).filter(|name| matcher.within(name).is_none()).collect();
    let owners: BTreeSet<Option<String>> = inside
        .iter()
        .filter(|file| file.path.len() == depth + 2 && matcher.exercise_of(&file.path[depth + 1..]).is_some())
        .map(|file| matcher.owner_of(file.name(), file))
        .collect();
    let is_named_so = name.to_lowercase().starts_with("submissions");
    (answers.iter().all(|answer| answer.1.is_some()) && (repeats || is_named_so || folders.len() > 1))
        || (owners.len() > 1 && !owners.contains(&None) && (is_named_so || inside.len() > answers.len()))
}
