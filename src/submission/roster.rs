//! The class list, which adds the students who handed in nothing, and recognising a student in a row of any sheet.

use super::files::printable;
use super::spreadsheet::Spreadsheet;
use super::{Class, Found, Student, Submission};
use crate::notation::text::natural_order;
use rustc_hash::FxHashMap;

fn letters(text: &str) -> String {
    text.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The forms under which a name or login may turn up: `Ada Quill`, `Quill, Ada`, `quillada`, `aquill@example.edu`.
fn forms(text: &str) -> Vec<String> {
    let text = text.split('@').next().unwrap_or(text).trim();
    let turned =
        text.split_once(',').or_else(|| text.rsplit_once(' ')).map(|(first, second)| letters(second) + &letters(first));
    [letters(text)].into_iter().chain(turned).filter(|form| !form.is_empty()).collect()
}

/// Finds students by what a row says of them.
pub struct Directory {
    by_platform_id: FxHashMap<String, usize>,
    /// A form that two students share names neither.
    by_form: FxHashMap<String, Option<usize>>,
}

impl Directory {
    pub fn new<'a>(students: impl Iterator<Item = &'a Student>) -> Directory {
        let mut directory = Directory { by_platform_id: FxHashMap::default(), by_form: FxHashMap::default() };
        for (index, student) in students.enumerate() {
            directory.by_platform_id.extend(student.platform_id.clone().map(|id| (id, index)));
            for form in [Some(&student.id), student.name.as_ref()].into_iter().flatten().flat_map(|name| forms(name)) {
                directory
                    .by_form
                    .entry(form)
                    .and_modify(|known| *known = known.filter(|&known| known == index))
                    .or_insert(Some(index));
            }
        }
        directory
    }

    pub fn by_platform_id(&self, id: &str) -> Option<usize> {
        self.by_platform_id.get(id).copied()
    }

    pub fn by_name(&self, text: &str) -> Option<usize> {
        forms(text).iter().find_map(|form| *self.by_form.get(form)?)
    }
}

/// Returns the ids of those who handed something in but are not on the roster.
pub fn apply(bytes: &[u8], class: &mut Class, exercises: usize) -> Result<Vec<String>, String> {
    if let Some(what) = crate::notation::foreign_format(bytes) {
        return Err(format!("it is {what}; save it as CSV"));
    }
    let sheet = Spreadsheet::new(bytes);
    let header: Vec<String> = sheet.row(0).iter().map(|cell| letters(cell)).collect();
    let column = |names: &[&str]| names.iter().find_map(|name| header.iter().position(|cell| cell == name));
    let id = column(&[
        "id",
        "username",
        "login",
        "studentid",
        "userid",
        "sisloginid",
        "identifier",
        "sid",
        "email",
        "emailaddress",
    ]);
    let (name, first, last) = (
        column(&["name", "fullname", "student", "studentname"]),
        column(&["firstname", "givenname", "first"]),
        column(&["lastname", "surname", "familyname", "last"]),
    );
    let (directory, mut listed) = (
        Directory::new(class.submissions.iter().map(|submission| &submission.student)),
        vec![false; class.submissions.len()],
    );
    let mut ids: rustc_hash::FxHashSet<String> =
        class.submissions.iter().map(|submission| submission.student.id.clone()).collect();
    let has_header = id.or(name).or(last).is_some();
    for row in usize::from(has_header)..sheet.height() {
        let cell = |column: Option<usize>| {
            column.map(|column| printable(&sheet.cell(row, column))).filter(|text| !text.is_empty())
        };
        let full_name = cell(name)
            .or_else(|| Some(format!("{} {}", cell(first)?, cell(last)?)))
            .or_else(|| cell((!has_header).then_some(1)));
        let (own_id, cells) = (cell(id.or((!has_header).then_some(0))), sheet.row(row));
        let by_id = || cells.iter().find_map(|cell| directory.by_platform_id(cell.rsplit(' ').next()?));
        let mut by_names = own_id.iter().chain(&full_name).chain(&cells).filter_map(|text| directory.by_name(text));
        match (by_id().or_else(|| by_names.find(|&index| !listed[index])), own_id.or(full_name.clone())) {
            (Some(index), _) => {
                (listed[index], class.submissions[index].student.name) =
                    (true, full_name.or(class.submissions[index].student.name.take()))
            }
            (None, Some(id)) if !id.contains("Points Possible") && ids.insert(id.clone()) => {
                let answers = (0..exercises).map(|_| Found::Nothing { notes: Vec::new() }).collect();
                class.submissions.push(Submission {
                    student: Student { id, name: full_name, ..Student::default() },
                    answers,
                    unused: Vec::new(),
                });
            }
            _ => {}
        }
    }
    let strangers = class
        .submissions
        .iter()
        .zip(listed)
        .filter(|(_, listed)| !listed)
        .map(|(submission, _)| submission.student.id.clone())
        .collect();
    class.submissions.sort_by(|left, right| natural_order(&left.student.id, &right.student.id));
    Ok(strangers)
}
