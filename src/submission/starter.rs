//! The file that students are given to write an answer in. Its instructions are no part of the answer.

use std::borrow::Cow;

/// The last line of the instructions.
const END: &str = "// Write your answer below this line.";

pub fn with_instructions(instructions: &str) -> String {
    let lines = instructions.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n");
    lines.collect::<String>() + "//\n" + END + "\n\n"
}

/// The instructions become spaces, so that every place in the text stays where it was.
pub fn without_instructions(text: &str) -> Cow<'_, str> {
    let Some(end) = text.find(END).map(|at| at + END.len()) else { return Cow::Borrowed(text) };
    let blanked = |line: &str| {
        if line.trim_start_matches(['\u{feff}', ' ']).starts_with("//") {
            " ".repeat(line.len())
        } else {
            line.to_owned()
        }
    };
    Cow::Owned(text[..end].split('\n').map(blanked).collect::<Vec<_>>().join("\n") + &text[end..])
}

/// Whether the student has written nothing, in a starter or any other file.
pub fn is_blank(text: &str) -> bool {
    without_instructions(text).chars().all(|character| character.is_whitespace() || character == '\u{feff}')
}

pub fn is_untouched(text: &str) -> bool {
    text.contains(END) && is_blank(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_counts_wherever_it_stands_and_keeps_its_place() {
        let starter = with_instructions("Write ε like this:\n\n  S -> ε");
        assert!(is_blank(&starter));
        for filled in [format!("{starter}a*"), format!("a*\n{starter}"), format!("{} a*", starter.trim_end())] {
            let own = without_instructions(&filled);
            assert_eq!((own.trim(), own.find("a*")), ("a*", filled.find("a*")));
        }
    }
}
