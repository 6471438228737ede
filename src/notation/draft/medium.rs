//! What differs between the formats that hold a machine, as data.

/// What feedback can do with the text of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Source {
    /// The student typed it in our notation, so a repair can be a patch of it.
    #[default]
    Typed,
    /// The student wrote it in another language, such as TikZ, and knows its lines.
    Written,
    /// A program saved it, and the student has never seen its text.
    Saved,
}

impl Source {
    pub fn can_be_patched(self) -> bool {
        self == Source::Typed
    }

    pub fn can_be_quoted(self) -> bool {
        self != Source::Saved
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Medium {
    pub source: Source,
    /// The program that runs such files. Its labels are exact, and what it leaves unmarked is not guessed. Where there
    /// is none, the labels were written for people.
    pub simulator: Option<&'static str>,
    /// Whether a start state is assumed where none is marked.
    pub may_lack_start: bool,
    /// How to mark a start state.
    pub start_hint: &'static str,
    /// How to mark a final state.
    pub final_hint: &'static str,
    /// What to do about a bottom symbol that had to be supplied. Without this hint, none is supplied.
    pub bottom_hint: Option<&'static str>,
}

impl Medium {
    pub const TYPED: Medium = Medium {
        source: Source::Typed,
        simulator: None,
        may_lack_start: true,
        start_hint: "add a line such as `start: q0`",
        final_hint: "add a line such as `final: q2`",
        bottom_hint: Some("say so with a line such as `stack: Z`"),
    };

    pub fn is_simulated(&self) -> bool {
        self.simulator.is_some()
    }
}

impl Default for Medium {
    fn default() -> Medium {
        Medium::TYPED
    }
}
