//! Symbols and the names of states, as LaTeX's mathematics.

const SIGNS: [(char, &str); 32] = [
    ('ε', "\\varepsilon"),
    ('→', "\\to"),
    ('□', "\\sqcup"),
    ('∅', "\\emptyset"),
    ('⊥', "\\bot"),
    ('⊢', "\\vdash"),
    ('⊣', "\\dashv"),
    ('▷', "\\triangleright"),
    ('◁', "\\triangleleft"),
    ('¬', "\\neg"),
    ('∧', "\\wedge"),
    ('∨', "\\vee"),
    ('×', "\\times"),
    ('α', "\\alpha"),
    ('β', "\\beta"),
    ('γ', "\\gamma"),
    ('δ', "\\delta"),
    ('λ', "\\lambda"),
    ('Γ', "\\Gamma"),
    ('Δ', "\\Delta"),
    ('Σ', "\\Sigma"),
    ('\\', "\\mbox{\\textbackslash}"),
    ('~', "\\mbox{\\textasciitilde}"),
    ('^', "\\mbox{\\textasciicircum}"),
    ('$', "\\$"),
    ('#', "\\#"),
    ('%', "\\%"),
    ('&', "\\&"),
    ('_', "\\_"),
    ('{', "\\{"),
    ('}', "\\}"),
    (' ', "\\ "),
];

pub fn formula(latex: &str) -> String {
    format!("${latex}$")
}

/// For mathematics. A comma brings its own space.
pub fn escaped(text: &str) -> String {
    let mut latex = String::new();
    for (at, character) in text.char_indices() {
        let after = &text[at + character.len_utf8()..];
        let is_beside_sign = text[..at].ends_with([',', '→']) || after.starts_with('→');
        if character == ' ' && is_beside_sign {
            latex.push(' ');
        } else if let Some((_, command)) = SIGNS.iter().find(|(sign, _)| *sign == character) {
            latex.push_str(command);
            if command.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic) {
                latex.push_str("{}");
            }
        } else if character.is_ascii() {
            latex.push(character);
        } else {
            latex.push_str(&format!("\\mbox{{{character}}}"));
        }
    }
    latex
}

/// `q12` as `q_{12}`, also within a set of states, and words in italics without the spacing of a product.
pub fn subscripted(name: &str) -> String {
    let mut latex = String::new();
    for part in name.split_inclusive(|sign: char| !sign.is_ascii_alphanumeric()) {
        let word = part.trim_end_matches(|sign: char| !sign.is_ascii_alphanumeric());
        let stem = word.trim_end_matches(|sign: char| sign.is_ascii_digit());
        latex += &if stem.len() > 1 { format!("\\mathit{{{stem}}}") } else { stem.to_owned() };
        latex += &match &word[stem.len()..] {
            digits if digits.is_empty() || stem.is_empty() => digits.to_owned(),
            digits => format!("_{{{digits}}}"),
        };
        latex += &escaped(&part[word.len()..]).replace('-', "\\mbox{-}");
        if latex.ends_with(char::is_alphabetic) && part.len() > word.len() {
            latex += "{}";
        }
    }
    latex
}
