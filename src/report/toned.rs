//! Text whose writer says what some of its lines are, so that a terminal can colour them without reading them.

use std::ops::{Add, AddAssign, Deref};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    Heading,
    /// The heading of a correct answer.
    Success,
    Error,
    Warning,
    /// A line of a diff with `-`.
    Removed,
    /// A line of a diff with `+`.
    Added,
}

#[derive(Clone, Debug, Default)]
pub struct Toned {
    text: String,
    /// In order, each with the byte at which its line starts.
    tones: Vec<(usize, Tone)>,
}

impl Toned {
    /// Text whose first line has this tone. It is to be put at the start of a line.
    pub fn new(tone: Tone, text: impl Into<String>) -> Toned {
        Toned { text: text.into(), tones: vec![(0, tone)] }
    }

    pub fn error(message: &str) -> Toned {
        Toned::new(Tone::Error, format!("error: {message}\n"))
    }

    pub fn warning(message: &str) -> Toned {
        Toned::new(Tone::Warning, format!("warning: {message}\n"))
    }

    pub fn joined(parts: impl IntoIterator<Item = Toned>, separator: &str) -> Toned {
        let mut whole = Toned::default();
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                whole += separator;
            }
            whole += part;
        }
        whole
    }

    /// Each line without its end, and its tone if it has one.
    pub fn toned_lines(&self) -> impl Iterator<Item = (&str, Option<Tone>)> {
        let mut start = 0;
        self.text.split_terminator('\n').map(move |line| {
            let found = self.tones.binary_search_by_key(&start, |&(own, _)| own);
            start += line.len() + 1;
            (line, found.ok().map(|index| self.tones[index].1))
        })
    }
}

impl Deref for Toned {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl From<String> for Toned {
    fn from(text: String) -> Toned {
        Toned { text, tones: Vec::new() }
    }
}

impl From<&str> for Toned {
    fn from(text: &str) -> Toned {
        text.to_owned().into()
    }
}

impl From<Toned> for String {
    fn from(toned: Toned) -> String {
        toned.text
    }
}

impl<T: Into<Toned>> AddAssign<T> for Toned {
    fn add_assign(&mut self, more: T) {
        let Toned { text, tones } = more.into();
        let offset = self.text.len();
        self.tones.extend(tones.into_iter().map(|(start, tone)| (offset + start, tone)));
        self.text += &text;
    }
}

impl<T: Into<Toned>> Add<T> for Toned {
    type Output = Toned;

    fn add(mut self, more: T) -> Toned {
        self += more;
        self
    }
}
