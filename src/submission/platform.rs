//! The names that course platforms give to downloaded files.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Platform {
    Moodle,
    Blackboard,
    Brightspace,
    Canvas,
    Gradescope,
}

/// What the name of a file or folder says.
#[derive(Debug, Default)]
pub struct Label {
    pub name: String,
    pub id: String,
    pub late: bool,
    pub attempt: u64,
    /// The student's own name for the file; empty for a folder.
    pub rest: String,
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Platform {
    pub const NAMED_BY_FILE: [Platform; 4] =
        [Platform::Moodle, Platform::Blackboard, Platform::Brightspace, Platform::Canvas];

    pub fn label(self, name: &str) -> Option<Label> {
        match self {
            Platform::Moodle => moodle(name),
            Platform::Blackboard => blackboard(name),
            Platform::Brightspace => brightspace(name),
            Platform::Canvas => canvas(name),
            Platform::Gradescope => None,
        }
    }
}

/// For each path a key that one student's files share: the first name that not all paths have, or its label.
pub fn owners<'a>(paths: impl Iterator<Item = &'a [String]> + Clone) -> impl Iterator<Item = String> {
    let first = paths.clone().next().unwrap_or_default();
    let shared = |path: &[String]| path.iter().zip(first).take_while(|(one, other)| one == other).count();
    let depth = paths.clone().map(|path| shared(path).min(path.len().saturating_sub(1))).min().unwrap_or(0);
    paths.map(move |path| {
        let name = path.get(depth).map_or("", String::as_str);
        let label = Platform::NAMED_BY_FILE.into_iter().find_map(|platform| platform.label(name));
        label.map_or(name.to_owned(), |label| format!("{} {}", label.name, label.id))
    })
}

/// `Ada Quill_7301_assignsubmission_file_q1.jff`, or the same as a folder.
fn moodle(name: &str) -> Option<Label> {
    let (who, plugin) = name.split_once("_assignsubmission_")?;
    let (name, id) = who.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((who, ""));
    Some(Label {
        name: name.to_owned(),
        id: id.to_owned(),
        rest: plugin.split_once('_').map_or("", |(_, rest)| rest).to_owned(),
        ..Label::default()
    })
}

/// `Sheet 3_aquill_attempt_2026-10-05-21-14-09_q1.jff`. The word before the time may be translated.
fn blackboard(name: &str) -> Option<Label> {
    let is_time =
        |text: &str| text.split('-').map(|part| if is_number(part) { part.len() } else { 0 }).eq([4, 2, 2, 2, 2, 2]);
    let at = name.match_indices('_').map(|(at, _)| at).find(|&at| name.get(at + 1..at + 20).is_some_and(is_time))?;
    let (who, word) = name[..at].rsplit_once('_')?;
    let login = who.split_once('_').filter(|_| word.chars().all(char::is_alphabetic))?.1;
    // The number in a title such as `Sheet_3` is no part of the login.
    let login = login.split_once('_').filter(|(number, _)| is_number(number)).map_or(login, |(_, login)| login);
    let rest = name[at + 20..].strip_prefix('_').map_or_else(|| format!("receipt{}", &name[at + 20..]), str::to_owned);
    Some(Label {
        name: login.to_owned(),
        id: login.to_owned(),
        attempt: name[at + 1..at + 20].replace('-', "").parse().ok()?,
        rest,
        late: false,
    })
}

/// `6101-7202 - Ada Quill - Oct 5, 2026 914 PM - q1.jff`, or the same as a folder.
fn brightspace(name: &str) -> Option<Label> {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let (ids, rest) = name.split_once(" - ")?;
    let (id, _) = ids.split_once('-').filter(|(student, folder)| is_number(student) && is_number(folder))?;
    let parse_date = |date: &str| {
        let words: Vec<&str> = date.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let month = MONTHS.iter().position(|month| words.iter().take(2).any(|word| word.starts_with(month)))? as u64;
        let numbers: Vec<u64> = words.iter().filter_map(|word| word.parse().ok()).collect();
        let &[day @ 1..=31, year @ 1900..=9999, time @ 0..=2400] = &numbers[..] else { return None };
        let time = match words.last().copied() {
            Some("AM") => time % 1200,
            Some("PM") => time % 1200 + 1200,
            _ => time,
        };
        Some(((year * 12 + month) * 32 + day) * 10_000 + time)
    };
    let parts = rest
        .match_indices("- ")
        .map(|(at, _)| (rest[..at].trim(), rest[at + 2..].split_once(" - ").unwrap_or((&rest[at + 2..], ""))));
    // A date in another language leaves the attempts unordered.
    let dated = parts.clone().find_map(|(who, (date, file))| Some((who, parse_date(date)?, file)));
    let (who, attempt, file) = dated.or_else(|| {
        parts
            .clone()
            .find(|(_, (date, _))| date.contains("20") && date.contains(' '))
            .map(|(who, (_, file))| (who, 0, file))
    })?;
    let name = who.split(" - ").find(|part| !is_number(part)).unwrap_or(who);
    Some(Label { name: name.to_owned(), id: id.to_owned(), attempt, rest: file.to_owned(), late: false })
}

/// `quillada_LATE_4101_90002_q2-1.jff`, `anon_x7Kq2_90003_q1.jff` and `quillada_4101_text.html`.
fn canvas(name: &str) -> Option<Label> {
    let parts: Vec<&str> = name.split('_').collect();
    let is_late = |part: &&str| part.eq_ignore_ascii_case("late");
    let anonymous = parts
        .iter()
        .take(2)
        .position(|part| *part == "anon")
        .filter(|&at| parts[..at].iter().all(is_late))
        .map(|at| at + 1);
    let at = anonymous.or_else(|| parts.iter().skip(1).position(|part| is_number(part)).map(|at| at + 1))?;
    let (id, (attempt, rest)) = (
        *parts.get(at)?,
        match parts.get(at + 1..)? {
            [entry @ ("text.html" | "link.html")] => (0, (*entry).to_owned()),
            [attachment, rest @ ..] if attachment.len() > 2 && !rest.is_empty() => {
                (attachment.parse().ok()?, rest.join("_"))
            }
            _ => return None,
        },
    );
    let late = parts[..at].iter().enumerate().any(|(place, part)| is_late(part) && (place > 0 || anonymous.is_some()));
    let own = parts[..at]
        .iter()
        .enumerate()
        .filter(|(place, part)| *place == 0 || !is_late(part))
        .map(|(_, part)| *part)
        .collect::<Vec<_>>()
        .join("_");
    Some(Label {
        name: if anonymous.is_some() { format!("anon_{id}") } else { own },
        id: id.to_owned(),
        late,
        attempt,
        rest,
    })
}
