//! The groups and commands of TeX, as far as a figure needs them.

use crate::notation::Diagnostic;
use crate::notation::formats::drawings::scanner::Scanner;

/// Takes all up to the first sign that `stops`, outside braces and not after a backslash.
pub fn take_outside_braces<'a>(scanner: &mut Scanner<'a>, mut stops: impl FnMut(char) -> bool) -> Scanner<'a> {
    let start = scanner.at;
    let mut depth = 0_usize;
    while let Some(sign) = scanner.peek() {
        if depth == 0 && stops(sign) {
            break;
        }
        scanner.take_character();
        match sign {
            '\\' => {
                scanner.take_character();
            }
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    scanner.since(start)
}

/// What stands between `open` and `close`, if `open` comes next after white space.
pub fn group<'a>(scanner: &mut Scanner<'a>, open: char, close: char) -> Result<Option<Scanner<'a>>, Diagnostic> {
    let whole = *scanner;
    if !scanner.eat_after_space(open.encode_utf8(&mut [0; 4])) {
        return Ok(None);
    }
    let mut depth = 0_usize;
    let inside = take_outside_braces(scanner, |sign| {
        let ends = sign == close && depth == 0;
        if sign == open && open != '{' {
            depth += 1;
        } else if sign == close {
            depth = depth.saturating_sub(1);
        }
        ends
    });
    if scanner.take_character().is_done() {
        return Err(whole.fault(format!("this `{open}` is never closed")).hint("check that the document compiles"));
    }
    Ok(Some(inside))
}

/// The name of the command that comes next, which is letters or one other sign.
pub fn command<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    if !scanner.eat("\\") {
        return None;
    }
    let letters = scanner.take_while(|sign| sign.is_ascii_alphabetic());
    let name = if letters.is_done() { scanner.take_character() } else { letters };
    Some(name.rest())
}

/// The trimmed parts between separators outside braces and quotes, each without braces that enclose all of it.
pub fn split(mut list: Scanner<'_>, separator: char) -> Vec<Scanner<'_>> {
    let mut parts = Vec::new();
    while !list.is_done() {
        let mut is_quoted = false;
        let part = take_outside_braces(&mut list, |sign| {
            is_quoted ^= sign == '"';
            sign == separator && !is_quoted
        });
        parts.push(unbraced(part));
        list.take_character();
    }
    parts
}

pub fn unbraced(text: Scanner) -> Scanner {
    let mut ahead = text.trimmed();
    match group(&mut ahead, '{', '}') {
        Ok(Some(inside)) if ahead.is_done() => inside.trimmed(),
        Ok(_) | Err(_) => text.trimmed(),
    }
}
