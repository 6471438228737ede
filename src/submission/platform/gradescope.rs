//! Gradescope's export names its folders by number; `submission_metadata.yml` says whose they are.

use crate::submission::files::printable;
use crate::submission::{Student, Team};
use std::collections::BTreeMap;
use yaml_rust2::parser::{Event, Parser};

pub const METADATA: &str = "submission_metadata.yml";

/// A collection that is being read, by what comes next in it.
enum Open {
    Sequence,
    Key,
    /// The value of this key.
    Value(String),
}

/// The submitters of each folder. The file is read as a stream of events, so its aliases cannot expand.
pub fn submitters(yaml: &str) -> BTreeMap<String, Vec<Student>> {
    let mut parser = Parser::new_from_str(yaml);
    let mut found = BTreeMap::<String, Vec<Student>>::new();
    let mut open: Vec<Open> = Vec::new();
    while let Ok((event, _)) = parser.next_token() {
        if let [Open::Value(folder), Open::Value(key), within @ ..] = &open[..]
            && key == ":submitters"
        {
            let students = found.entry(folder.clone()).or_default();
            match (&event, within, students.last_mut()) {
                (Event::MappingStart(..), [_], _) => students.push(Student::default()),
                (Event::Scalar(value, ..), [_, Open::Value(key)], Some(student)) => fill_in(student, key, value),
                _ => {}
            }
        }
        match event {
            Event::StreamEnd => break,
            Event::MappingStart(..) => open.push(Open::Key),
            Event::SequenceStart(..) => open.push(Open::Sequence),
            Event::MappingEnd | Event::SequenceEnd => {
                open.pop();
                end_value(&mut open);
            }
            Event::Scalar(text, ..) => match open.last_mut() {
                Some(innermost @ Open::Key) => *innermost = Open::Value(text),
                Some(Open::Value(_) | Open::Sequence) | None => end_value(&mut open),
            },
            Event::Alias(_) | Event::Nothing | Event::StreamStart | Event::DocumentStart | Event::DocumentEnd => {
                end_value(&mut open)
            }
        }
    }
    for (folder, students) in found.iter_mut().filter(|(_, students)| students.len() > 1) {
        for student in students {
            student.team = Some(Team { id: folder.clone(), platform_id: None });
        }
    }
    found
}

/// After a value, a mapping awaits its next key.
fn end_value(open: &mut [Open]) {
    if let Some(innermost @ Open::Value(_)) = open.last_mut() {
        *innermost = Open::Key;
    }
}

fn fill_in(student: &mut Student, key: &str, value: &str) {
    if ["", "~", "null"].contains(&value) {
        return;
    }
    let value = printable(value);
    match key {
        ":name" => {
            student.id.clone_from(&value);
            student.label.clone_from(&value);
            student.name = Some(value);
        }
        ":sid" => student.platform_id = Some(value),
        ":email" => {
            student.platform_id.get_or_insert_with(|| value.clone());
            student.logins.push(value);
        }
        _ => {}
    }
}
