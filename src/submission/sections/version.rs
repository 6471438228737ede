//! The texts whose digests name a version of a section, for overrides.
//!
//! Users have stored such digests, so these rules are fixed. A section's text starts after its heading's label or
//! line, and ends where the section does or, in format 1, at the next exercise. HTML counts without its tags.

use crate::document::{Markup, Sheet, Span};

/// The first is that of the section itself.
pub fn wordings(sheet: &Sheet, label_end: usize, section: Span, next_exercise: usize) -> Vec<String> {
    let rest = &sheet.source[label_end..];
    let gap = [" - ", " ("].into_iter().find(|gap| rest.starts_with(gap)).map_or(0, str::len);
    let starts = [section.start, label_end + gap, label_end + rest.find('\n').unwrap_or(rest.len())];
    let mut wordings = Vec::new();
    for start in starts {
        for end in [section.end, next_exercise] {
            let text = &sheet.source[start..end.max(start)];
            let text = if sheet.language == Markup::Html { without_tags(text) } else { text.to_owned() };
            if !text.trim().is_empty() && !wordings.iter().any(|known| known == text.trim()) {
                wordings.push(text.trim().to_owned());
            }
        }
    }
    wordings
}

fn without_tags(html: &str) -> String {
    let mut text = String::new();
    let mut rest = html;
    while let Some(open) = rest.find('<') {
        let (length, replacement) = tag(&rest[open..]).unwrap_or((1, "<"));
        text.extend([&rest[..open], replacement]);
        rest = &rest[open + length..];
    }
    text + rest
}

/// The length of the tag that `text` starts with, and what stands for it.
fn tag(text: &str) -> Option<(usize, &'static str)> {
    const LINES: &str = "p div li tr pre h1 h2 h3 h4 head style script blockquote";
    const NOTHING: &str = "!doctype html body meta span a b i u em strong code tt font ul ol table thead tbody td th";
    let inside = &text[1..1 + text[1..].find(['<', '>'])?];
    let length = inside.len() + 2;
    let name = inside.split([' ', '\n']).next()?.trim_end_matches('/').to_ascii_lowercase();
    let is_among = |names: &str| names.split(' ').any(|known| known == name.trim_start_matches('/'));
    if !text[..length].ends_with('>') {
        return None;
    }
    let replacement = match name.as_str() {
        "br" => "\n",
        "sub" => "_",
        "sup" => "^",
        "/sub" | "/sup" if text[length..].starts_with(char::is_alphanumeric) => " ",
        "/sub" | "/sup" => "",
        "/td" | "/th" => "|",
        "tr" => "\n|",
        _ if is_among(LINES) => "\n",
        _ if is_among(NOTHING) => "",
        _ => return None,
    };
    Some((length, replacement))
}
