//! Sorts a class's files by student, detecting a platform's download by its names.

use super::archive::METADATA_BYTES;
use super::files::{Content, File, is_archive};
use super::folders::{self, Claim};
use super::matching::{Matcher, is_instructors};
use super::platform::blackboard::{self, Receipt};
use super::platform::{Label, canvas, gradescope};
use super::{Platform, Student, Unused};
use crate::notation::Unreadable;
use crate::notation::text::natural_order;
use std::collections::BTreeMap;

/// One student's files, with paths relative to that student.
pub struct Hand {
    pub student: Student,
    pub files: Vec<File>,
}

#[derive(Default)]
pub struct Sorted {
    pub platform: Option<Platform>,
    pub hands: Vec<Hand>,
    pub ownerless: Vec<File>,
    pub unused: Vec<Unused>,
    pub warnings: Vec<String>,
}

pub fn sort(files: Vec<File>, matcher: &Matcher) -> Sorted {
    let mut sorted = Sorted::default();
    let by_name =
        || Platform::NAMED_BY_FILE.into_iter().find_map(|platform| Some((platform, by_labels(&files, platform)?)));
    let claims = match by_metadata(&files).map(|claims| (Platform::Gradescope, claims)).or_else(by_name) {
        Some((platform, claims)) => {
            sorted.platform = Some(platform);
            claims
        }
        None => folders::claims(&files, matcher, &mut sorted.warnings),
    };
    let mut hands = BTreeMap::<(Option<String>, String), Hand>::new();
    for (file, claim) in files.iter().zip(claims) {
        let Some((students, own)) = claim else {
            let reason = match &file.content {
                Content::Refused(Unreadable::Link) => "it is a link, and links are never followed",
                Content::OnDisk(_) | Content::InMemory(_) | Content::Refused(_) | Content::Closed(_) => {
                    "it belongs to no student"
                }
            };
            if !["", gradescope::METADATA].contains(&file.name()) {
                let may_be_answer = !is_instructors(file.name());
                sorted.unused.push(Unused {
                    student: None,
                    file: file.shown(),
                    reason: reason.to_owned(),
                    may_be_answer,
                });
                sorted.ownerless.push(file.clone());
            }
            continue;
        };
        for student in students {
            let hand = hands
                .entry((student.platform_id.clone(), student.id.clone()))
                .or_insert_with(|| Hand { student: student.clone(), files: Vec::new() });
            hand.student.late |= student.late;
            if !own.name().is_empty() {
                hand.files.push(own.clone());
            }
        }
    }
    sorted.hands = hands.into_values().collect();
    let mut namesakes = BTreeMap::<String, usize>::new();
    for hand in &sorted.hands {
        *namesakes.entry(hand.student.id.clone()).or_default() += 1;
    }
    for Hand { student, .. } in sorted.hands.iter_mut().filter(|hand| namesakes[&hand.student.id] > 1) {
        student.id = format!("{}_{}", student.id, student.platform_id.as_deref().unwrap_or_default());
    }
    sorted.hands.sort_by(|left, right| natural_order(&left.student.id, &right.student.id));
    sorted
}

fn by_metadata(files: &[File]) -> Option<Vec<Claim>> {
    let metadata =
        files.iter().filter(|file| file.name() == gradescope::METADATA).min_by_key(|file| file.path.len())?;
    let depth = metadata.path.len() - 1;
    // A list that lies in one folder among others is a student's own file.
    let lies_elsewhere = |file: &File| {
        (file.path.len() > 2 && !file.path.starts_with(&metadata.path[..depth]))
            || (depth > 0 && file.path.len() > 1 && file.path[0] != metadata.path[0])
    };
    if files.iter().any(lies_elsewhere) {
        return None;
    }
    let bytes = match &metadata.content {
        Content::OnDisk(path) if path.metadata().ok()?.len() <= METADATA_BYTES => std::fs::read(path).ok()?,
        Content::InMemory(bytes) => bytes.to_vec(),
        Content::OnDisk(_) | Content::Refused(_) | Content::Closed(_) => Vec::new(),
    };
    let submitters = gradescope::submitters(&String::from_utf8_lossy(&bytes));
    let claim = |file: &File| {
        let folder = file.path.get(depth).filter(|name| {
            submitters.contains_key(*name) || (name.starts_with("submission_") && file.path.len() > depth + 1)
        })?;
        let known = submitters
            .get(folder)
            .filter(|students| !students.is_empty() && students.iter().all(|student| !student.id.is_empty()));
        let students = known.cloned().unwrap_or_else(|| vec![Student::called(folder.clone())]);
        Some((students, file.below((depth + 1).min(file.path.len() - 1))))
    };
    let claims: Vec<Claim> = files.iter().map(claim).collect();
    if claims.iter().any(Option::is_some) { Some(claims) } else { None }
}

/// For each file, the depth of the first name in its path that is one of the platform's labels, and that label.
fn labels(files: &[File], platform: Platform) -> Vec<Option<(usize, Label)>> {
    let labelled =
        |file: &File| file.path.iter().enumerate().find_map(|(depth, name)| Some((depth, platform.label(name)?)));
    let mut labels: Vec<_> = files.iter().map(labelled).collect();
    let found = files.iter().zip(&mut labels).filter_map(|(file, label)| Some((file, label.as_mut()?)));
    match platform {
        Platform::Canvas => {
            let (names, labels): (Vec<&str>, Vec<&mut Label>) =
                found.map(|(file, (depth, label))| (file.path[*depth].as_str(), label)).unzip();
            for (label, surer) in labels.into_iter().zip(canvas::labels(&names)) {
                *label = surer.unwrap_or_default();
            }
        }
        Platform::Blackboard => {
            let (files, labels): (Vec<&File>, Vec<&mut Label>) = found.map(|(file, (_, label))| (file, label)).unzip();
            let receipts = files.iter().zip(&labels).filter(|(_, label)| label.rest == blackboard::RECEIPT);
            let receipts: Vec<(String, String)> =
                receipts.filter_map(|(file, label)| Some((label.name.clone(), file.text().ok()?.text))).collect();
            blackboard::drop_titles(labels, &receipts);
        }
        Platform::Moodle | Platform::Brightspace | Platform::Gradescope => {}
    }
    labels
}

/// A download is recognised if most files carry the platform's labels. Each section may have a folder or a zip.
fn by_labels(files: &[File], platform: Platform) -> Option<Vec<Claim>> {
    let labels = labels(files, platform);
    let mut folders = BTreeMap::<&[String], Vec<&Label>>::new();
    for (file, (depth, label)) in files.iter().zip(&labels).filter_map(|(file, label)| Some((file, label.as_ref()?))) {
        folders.entry(&file.path[..*depth]).or_default().push(label);
    }
    let real = files.iter().filter(|file| !["", "index.html", "roster.csv"].contains(&file.name())).count();
    let are_zips = folders.keys().all(|folder| folder.len() <= 1 && folder.iter().all(|name| is_archive(name)));
    let are_sections = folders.values().filter(|labels| has_several_senders(labels)).count() * 2 >= folders.len();
    let has_known_layout = folders.len() == 1 || are_zips || are_sections;
    let are_most_labelled = labels.iter().flatten().count() * 2 > real;
    if !has_known_layout || !are_most_labelled || (platform == Platform::Canvas && !are_from_canvas(&folders)) {
        return None;
    }
    let claim = |(file, label): (&File, &Option<(usize, Label)>)| {
        // The instructor may have added a folder for someone who handed in by mail.
        let Some((depth, label)) = label else {
            let is_beside = file.path.len() > 1 && folders.contains_key(&[][..]) && !is_archive(&file.path[0]);
            return if is_beside {
                Some((vec![folders::student_of_folder(&file.path[0])], file.below(1)))
            } else {
                None
            };
        };
        let own_name = label.rest.split('/').filter(|part| !part.is_empty()).map(str::to_owned);
        let path = own_name.chain(file.path[depth + 1..].iter().cloned()).collect();
        let student = Student {
            name: matches!(platform, Platform::Moodle | Platform::Brightspace).then(|| label.name.clone()),
            platform_id: Some(label.id.clone()).filter(|id| !id.is_empty()),
            logins: label.logins.clone(),
            late: label.late,
            ..Student::called(label.name.clone())
        };
        Some((vec![student], as_handed_in(File { path, attempt: label.attempt, ..file.clone() }, platform)))
    };
    Some(files.iter().zip(&labels).map(claim).collect())
}

/// Of a file that the platform wrote, what the student put into it.
fn as_handed_in(file: File, platform: Platform) -> File {
    if platform == Platform::Canvas && file.attempt == 0 && file.name() == canvas::LINK {
        return File { content: Content::Closed("it is the address of a page elsewhere".to_owned()), ..file };
    }
    if platform != Platform::Blackboard || file.path != [blackboard::RECEIPT] {
        return file;
    }
    let text = file.text().map(|decoded| decoded.text).unwrap_or_default();
    match Receipt::parse(&text) {
        Some(Receipt { typed: Some(typed), .. }) => {
            File { path: vec!["typed text".to_owned()], content: Content::InMemory(typed.as_bytes().into()), ..file }
        }
        Some(Receipt { typed: None, has_comments: false }) => File::folder(Vec::new()),
        Some(Receipt { typed: None, has_comments: true }) | None => file,
    }
}

fn has_several_senders(labels: &[&Label]) -> bool {
    labels.iter().any(|label| label.id != labels[0].id && label.name != labels[0].name)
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
