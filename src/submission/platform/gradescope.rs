//! Gradescope's export names its folders by number; `submission_metadata.yml` says whose they are.

use crate::submission::files::printable;
use crate::submission::{Student, Team};
use std::collections::BTreeMap;
use yaml_rust2::parser::{Event, Parser};

pub const METADATA: &str = "submission_metadata.yml";

/// The submitters of each folder. The file is read as a stream of events, so its aliases cannot expand.
pub fn submitters(yaml: &str) -> BTreeMap<String, Vec<Student>> {
    let (mut parser, mut found) = (Parser::new_from_str(yaml), BTreeMap::<String, Vec<Student>>::new());
    // For each open collection: whether it is a mapping, and the key whose value is being read.
    let mut open: Vec<(bool, Option<String>)> = Vec::new();
    while let Ok((event, _)) = parser.next_token() {
        let in_submitter = match &open[..] {
            [(_, Some(folder)), (_, Some(key)), rest @ ..] if key == ":submitters" => {
                Some((found.entry(folder.clone()).or_default(), rest))
            }
            _ => None,
        };
        match (&event, in_submitter) {
            (Event::MappingStart(..), Some((students, [_]))) => students.push(Student::default()),
            (Event::Scalar(value, ..), Some((students, [_, (_, Some(key))])))
                if !["", "~", "null"].contains(&value.as_str()) =>
            {
                match (students.last_mut(), key.as_str()) {
                    (Some(student), ":name") => {
                        student.id = printable(value);
                        student.label = printable(value);
                        student.name = Some(printable(value));
                    }
                    (Some(student), ":sid") => student.platform_id = Some(printable(value)),
                    (Some(student), ":email") => {
                        student.platform_id.get_or_insert_with(|| printable(value));
                        student.logins.push(printable(value));
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        match event {
            Event::StreamEnd => break,
            Event::MappingStart(..) => open.push((true, None)),
            Event::SequenceStart(..) => open.push((false, None)),
            Event::Scalar(text, ..) if matches!(open.last(), Some((true, None))) => {
                open.last_mut().into_iter().for_each(|mapping| mapping.1 = Some(text.clone()))
            }
            value => {
                open.truncate(
                    open.len().saturating_sub(usize::from(matches!(value, Event::MappingEnd | Event::SequenceEnd))),
                );
                open.last_mut().into_iter().for_each(|mapping| mapping.1 = None);
            }
        }
    }
    for (folder, students) in found.iter_mut().filter(|(_, students)| students.len() > 1) {
        students.iter_mut().for_each(|student| student.team = Some(Team { id: folder.clone(), platform_id: None }));
    }
    found
}
