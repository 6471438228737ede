//! The class list, and what the columns of any list of people say about them.

use super::files::printable;
use super::identity::names::{Accents, letters};
use super::identity::{Person, without_repeats};
use super::spreadsheet::Spreadsheet;

// Headers are compared by their letters alone, in lower case.
const ID_HEADERS: &str = "id username login studentid userid sisloginid sisuserid identifier sid githubusername \
                          idnumber matrikelnummer benutzername anmeldename identifiant matricule usuario логин email \
                          emailaddress emailadresse adressedecourriel direccióndecorreo integrationid";
const NAME_HEADERS: &str = "name fullname student studentname vollständigername nomcomplet nombrecompleto \
                            nomecompleto фио полноеимя 姓名 氏名 이름 성명";
const FIRST_NAME_HEADERS: &str = "firstname givenname first vorname prénom nombre nome имя";
const LAST_NAME_HEADERS: &str = "lastname surname familyname last nachname nom apellidos apellido sobrenome фамилия";
const GROUP_HEADERS: &str = "group groupname team teamname gruppe groupe grupo gruppo groep grupa équipe equipo \
                             группа 小组 グループ 그룹";
const SUBMISSION_HEADERS: &str = "submission";

/// Which columns of a list say who a row is.
#[derive(Default)]
pub struct Columns {
    pub ids: Vec<usize>,
    pub names: Vec<usize>,
    pub first_name: Option<usize>,
    pub last_name: Option<usize>,
    pub group: Option<usize>,
    pub submission: Option<usize>,
}

impl Columns {
    pub fn of_header(header: &[String]) -> Columns {
        let header: Vec<String> = header.iter().map(|cell| letters(cell, Accents::Kept)).collect();
        let all = |known: &str| -> Vec<usize> {
            known.split_whitespace().filter_map(|name| header.iter().position(|cell| cell == name)).collect()
        };
        let first = |known: &str| all(known).first().copied();
        let mut columns = Columns {
            ids: all(ID_HEADERS),
            names: all(NAME_HEADERS),
            first_name: first(FIRST_NAME_HEADERS),
            last_name: first(LAST_NAME_HEADERS),
            group: first(GROUP_HEADERS),
            submission: first(SUBMISSION_HEADERS),
        };
        // Beside `Vorname`, `Name` is the last name.
        if columns.first_name.is_some() && columns.last_name.is_none() && header.iter().any(|cell| cell == "vorname") {
            columns.last_name = first("name");
            columns.names.retain(|&column| Some(column) != columns.last_name);
        }
        columns
    }

    pub fn name_nobody(&self) -> bool {
        self.ids.is_empty() && self.names.is_empty() && self.last_name.is_none() && self.first_name.is_none()
    }

    pub fn person(&self, sheet: &Spreadsheet, row: usize) -> Person {
        let cell = |column: &usize| Some(printable(&sheet.cell(row, *column))).filter(|text| !text.is_empty());
        let parts: Vec<String> = self.first_name.iter().chain(&self.last_name).filter_map(cell).collect();
        let joined = (!parts.is_empty()).then(|| parts.join(" "));
        Person {
            names: self.names.iter().find_map(cell).or(joined).into_iter().collect(),
            keys: self.ids.iter().filter_map(cell).collect(),
            groups: self.group.iter().filter_map(cell).collect(),
            submission: self.submission.iter().find_map(cell),
            ..Person::default()
        }
    }
}

/// Without a header that is known, a row is an id and a name.
pub fn people(sheet: &Spreadsheet) -> Vec<Person> {
    let mut columns = Columns::of_header(&sheet.row(0));
    let has_header = !columns.name_nobody();
    if !has_header {
        columns = Columns { ids: vec![0], names: vec![1], ..Columns::default() };
    }
    let rows = (usize::from(has_header)..sheet.height()).map(|row| columns.person(sheet, row));
    // A Canvas gradebook can serve as the roster.
    let listed = rows.filter(|person| !person.shown().is_empty() && !person.shown().contains("Points Possible"));
    without_repeats(listed.map(|person| Person { is_on_roster: true, ..person }).collect())
}
