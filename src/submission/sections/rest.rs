//! What follows a label on its line: nothing, a title, or the answer itself.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rest {
    Nothing,
    /// Words, or the points that the question is worth.
    Title,
    /// What a heading holds besides words. It is the answer if no other follows, and else the question said again.
    Formula,
    Answer,
}

pub fn of_heading(rest: &str) -> Rest {
    match rest.trim() {
        "" => Rest::Nothing,
        words if (starts_sentence(words) && !has_arrow(words)) || gives_points(words) => Rest::Title,
        _ => Rest::Formula,
    }
}

/// Whether the text has a sign that only a rule, a move or a declaration has.
pub fn has_arrow(text: &str) -> bool {
    ["->", "→", "start:", "δ("].iter().any(|sign| text.contains(sign))
}

/// Whether the text starts with a capitalised word that is not the left side of a rule or a declaration.
pub fn starts_sentence(text: &str) -> bool {
    /// A form such as `Sa` has fewer.
    const FEWEST_SMALL_LETTERS: usize = 2;
    let text = text.trim_start_matches([' ', '-', '–']);
    let (word, after) = text.split_once(' ').unwrap_or((text, ""));
    let small_letters = word.chars().filter(|letter| letter.is_lowercase()).count();
    let is_capitalised = word.starts_with(char::is_uppercase) && small_letters >= FEWEST_SMALL_LETTERS;
    is_capitalised && !word.ends_with(':') && !after.starts_with(['-', '→', '=', ':'])
}

/// Whether the text is like `(4 points)`.
pub fn gives_points(text: &str) -> bool {
    let Some((number, unit)) = text.strip_prefix(['(', '[']).and_then(|inside| inside.split_once(' ')) else {
        return false;
    };
    let unit = unit.trim_end_matches([')', ']']);
    number.parse::<f32>().is_ok() && unit.len() > 1 && unit.chars().all(char::is_alphabetic)
}
