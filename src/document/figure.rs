//! Recognises the source of a figure by how it opens, and finds its end.

use super::DrawingLanguage;
use super::strings::head;

/// A graph's name is shorter than this.
const LONGEST_OPENING: usize = 200;

/// The language of a fenced block, by the name after the fence.
pub fn named(name: &str) -> Option<DrawingLanguage> {
    match name {
        "mermaid" => Some(DrawingLanguage::Mermaid),
        "dot" | "graphviz" | "gv" | "viz" | "digraph" => Some(DrawingLanguage::Dot),
        "finite" => Some(DrawingLanguage::Finite),
        "svg" => Some(DrawingLanguage::Svg),
        _ => None,
    }
}

/// The figure that `text` starts with, and its length. One that is never closed takes the rest.
pub fn at_start(text: &str) -> Option<(DrawingLanguage, usize)> {
    if opens_dot(text) {
        return Some((DrawingLanguage::Dot, braced_length(text)));
    }
    if opens_mermaid(text) {
        return Some((DrawingLanguage::Mermaid, text.len()));
    }
    if text.strip_prefix("<svg").is_some_and(|rest| rest.starts_with(char::is_whitespace) || rest.starts_with("><")) {
        return Some((DrawingLanguage::Svg, text.find("</svg>").map_or(text.len(), |end| end + "</svg>".len())));
    }
    None
}

/// The language of a text that is one figure and nothing else but its comments or prologue.
pub fn whole(text: &str) -> Option<DrawingLanguage> {
    const PROLOGUES: [(&str, &str); 7] = [
        ("//", "\n"),
        ("/*", "*/"),
        ("%%", "\n"),
        ("---\ntitle", "\n---"),
        ("<?xml", "?>"),
        ("<!DOCTYPE svg", ">"),
        ("<!--", "-->"),
    ];
    let mut rest = text.trim_start();
    while let Some((opener, closer)) = PROLOGUES.iter().find(|(opener, _)| rest.starts_with(opener)) {
        rest = rest[opener.len()..].split_once(closer)?.1.trim_start();
    }
    let (language, length) = at_start(rest)?;
    if rest[length..].trim().is_empty() { Some(language) } else { None }
}

fn opens_dot(text: &str) -> bool {
    let text = text.strip_prefix("strict ").unwrap_or(text);
    let Some(rest) = ["digraph", "Digraph", "graph"].iter().find_map(|keyword| text.strip_prefix(keyword)) else {
        return false;
    };
    let Some((name, _)) = head(rest, LONGEST_OPENING).split_once('{') else { return false };
    let is_apart = name.is_empty() || name.starts_with([' ', '\t', '\n', '"']);
    let name = name.trim();
    let is_quoted = name.starts_with('"') && name.ends_with('"');
    is_apart && (is_quoted || name.chars().all(|character| character.is_alphanumeric() || "_.".contains(character)))
}

fn opens_mermaid(text: &str) -> bool {
    // This is asked of every line, and few start as a keyword does.
    if !text.starts_with(['s', 'g', 'f']) {
        return false;
    }
    let line = head(text, LONGEST_OPENING).split(['\n', ';']).next().unwrap_or_default();
    let mut words = line.split_whitespace();
    match words.next() {
        Some("stateDiagram" | "stateDiagram-v2") => true,
        Some("graph" | "flowchart") => words.next().is_some_and(|way| ["LR", "RL", "TD", "TB", "BT"].contains(&way)),
        _ => false,
    }
}

/// The length up to the brace that closes the first one. Braces in strings and comments do not count.
fn braced_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut depth = 0_usize;
    let mut is_quoted = false;
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 1,
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'/' if bytes.get(at + 1) == Some(&b'/') => at += text[at..].find('\n').unwrap_or(text.len() - at),
            b'{' => depth += 1,
            b'}' if depth <= 1 => return at + 1,
            b'}' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    text.len()
}
