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

/// What the roster says of one student.
struct Row {
    name: Option<String>,
    /// Every id, login and address, the best first.
    keys: Vec<String>,
}

const ID_HEADERS: &str = "id username login studentid userid sisloginid sisuserid identifier sid githubusername \
                          idnumber matrikelnummer benutzername anmeldename identifiant matricule usuario email \
                          emailaddress emailadresse";
const NAME_HEADERS: &str = "name fullname student studentname vollständigername nomcomplet nombrecompleto";
const FIRST_NAME_HEADERS: &str = "firstname givenname first vorname prénom nombre";
const LAST_NAME_HEADERS: &str = "lastname surname familyname last nachname nom apellidos apellido";

/// Without a header that is known, a row is an id and a name.
fn rows(sheet: &Spreadsheet) -> Vec<Row> {
    let header: Vec<String> = sheet.row(0).iter().map(|cell| letters(cell)).collect();
    let columns = |names: &str| -> Vec<usize> {
        names.split_whitespace().filter_map(|name| header.iter().position(|cell| cell == name)).collect()
    };
    let [mut ids, mut names, firsts, lasts] =
        [ID_HEADERS, NAME_HEADERS, FIRST_NAME_HEADERS, LAST_NAME_HEADERS].map(columns);
    let has_header = [&ids, &names, &lasts].iter().any(|columns| !columns.is_empty());
    if !has_header {
        (ids, names) = (vec![0], vec![1]);
    }
    let row = |row: usize| {
        let cells = |columns: &[usize]| -> Vec<String> {
            columns.iter().map(|&column| printable(&sheet.cell(row, column))).filter(|text| !text.is_empty()).collect()
        };
        let parts = || Some(format!("{} {}", cells(&firsts).first()?, cells(&lasts).first()?));
        Row { name: cells(&names).into_iter().next().or_else(parts), keys: cells(&ids) }
    };
    let is_student = |row: &Row| row.name.as_ref().is_none_or(|name| !name.contains("Points Possible"));
    (usize::from(has_header)..sheet.height()).map(row).filter(is_student).collect()
}

/// For each row, whose it is. All rows try the surest sign first, so that a namesake cannot take another's place.
fn students_of(rows: &[Row], students: &[&Student]) -> Vec<Option<usize>> {
    let directory = Directory::new(students.iter().copied());
    // A classroom's repositories are called `course-sheet-login`.
    let mut endings = FxHashMap::<String, Option<usize>>::default();
    for (index, student) in students.iter().enumerate() {
        for (at, _) in student.id.match_indices('-') {
            endings.entry(student.id[at + 1..].to_lowercase()).and_modify(|known| *known = None).or_insert(Some(index));
        }
    }
    type Sign<'a> = &'a dyn Fn(&Row) -> Option<usize>;
    let signs: [Sign; 4] = [
        &|row| row.keys.iter().find_map(|key| directory.by_platform_id(key.rsplit(' ').next()?)),
        &|row| row.keys.iter().find_map(|key| directory.by_name(key)),
        &|row| directory.by_name(row.name.as_ref()?),
        &|row| row.keys.iter().find_map(|key| *endings.get(&key.to_lowercase())?),
    ];
    let (mut found, mut is_taken) = (vec![None; rows.len()], vec![false; students.len()]);
    for sign in signs {
        for (row, student) in rows.iter().zip(&mut found).filter(|(_, student)| student.is_none()) {
            *student = sign(row).filter(|&student| !std::mem::replace(&mut is_taken[student], true));
        }
    }
    found
}

/// Returns the ids of those who handed something in but are not on the roster.
pub fn apply(bytes: &[u8], class: &mut Class, exercises: usize) -> Result<Vec<String>, String> {
    if let Some(what) = crate::notation::foreign_format(bytes) {
        return Err(format!("it is {what}; save it as CSV"));
    }
    let rows = rows(&Spreadsheet::new(bytes));
    let students: Vec<&Student> = class.submissions.iter().map(|submission| &submission.student).collect();
    let mut ids: rustc_hash::FxHashSet<String> = students.iter().map(|student| student.id.clone()).collect();
    let (found, mut listed) = (students_of(&rows, &students), vec![false; students.len()]);
    for (Row { name, keys }, found) in rows.into_iter().zip(found) {
        if let Some(index) = found {
            let student = &mut class.submissions[index].student;
            (listed[index], student.name) = (true, name.or(student.name.take()));
        } else if let Some(id) = keys.into_iter().next().or(name.clone()).filter(|id| ids.insert(id.clone())) {
            class.submissions.push(Submission {
                student: Student { id, name, ..Student::default() },
                answers: (0..exercises).map(|_| Found::Nothing { notes: Vec::new() }).collect(),
                unused: Vec::new(),
            });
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
