//! A student, and what is known of who they are.

use serde::Serialize;

#[derive(Clone, Debug, Default)]
pub struct Student {
    /// Unique within the class.
    pub id: String,
    pub name: Option<String>,
    /// The number or login by which the course platform knows the student.
    pub platform_id: Option<String>,
    pub late: bool,
    /// What the download calls the sender. Unlike the id, it is the same for namesakes.
    pub label: String,
    /// Any further addresses and numbers that the download gives.
    pub logins: Vec<String>,
    /// The group with which the student handed in.
    pub team: Option<Team>,
    pub standing: Standing,
    /// The student's rows in the gradebook.
    pub rows: Vec<usize>,
}

/// A group of students, as the download names it.
#[derive(Clone, Debug)]
pub struct Team {
    pub id: String,
    pub platform_id: Option<String>,
}

impl Student {
    pub fn called(id: String) -> Student {
        Student { label: id.clone(), id, ..Student::default() }
    }

    /// The same for all who handed in together.
    pub fn submission_id(&self) -> &str {
        self.team.as_ref().map_or(&self.id, |team| &team.id)
    }
}

/// What is known of who a student is.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Standing {
    /// There is neither a roster nor a gradebook to hold the submission against.
    #[default]
    Unchecked,
    Matched {
        person: String,
        sign: Sign,
    },
    /// The submission is nobody's, for this reason.
    Unmatched(String),
    /// The person certainly handed in nothing.
    Absent,
    /// The person's mark is not known, for this reason.
    Unsure(String),
}

/// What a match rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sign {
    Roster,
    PlatformId,
    Login,
    Group,
    Name,
    NameWithoutAccents,
    Ending,
    /// An override gives the person a file or a text.
    Override,
}

impl Sign {
    /// Those that are tried, the surest first.
    pub(super) const ALL: [Sign; 7] =
        [Sign::Roster, Sign::PlatformId, Sign::Login, Sign::Group, Sign::Name, Sign::NameWithoutAccents, Sign::Ending];

    pub fn phrase(self) -> &'static str {
        match self {
            Sign::Roster => "the roster's submission column",
            Sign::PlatformId => "the platform's id",
            Sign::Login => "id, login or address",
            Sign::Group => "group",
            Sign::Name => "name",
            Sign::NameWithoutAccents => "name, without accents",
            Sign::Override => "an override",
            Sign::Ending => "the end of the folder's name",
        }
    }

    /// Whether several people who fit it all handed the work in, and are not rivals for it.
    pub(super) fn is_shared(self) -> bool {
        matches!(self, Sign::Roster | Sign::Group)
    }
}
