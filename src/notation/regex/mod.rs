//! Regular expressions: which lines of a file hold one, and its plausible readings.

mod lex;
mod parse;

pub use lex::{Token, range};
pub use parse::parse;

use super::text::{foreign_words, is_label, split_remark, undressed};
use super::{Diagnostic, Plus, Reader, limit};
use crate::model::{Model, Regex};
use lex::{Choices, Lexer};

pub fn read(reader: &mut Reader) -> Result<Model, Diagnostic> {
    let (line, parts) = expression_lines(reader)?;
    // In `1. (0+1)*` the 1 may be the answer's number, or its first symbol.
    let number = line.strip_suffix(parts[0]).and_then(|before| before.trim_end().strip_suffix('.'));
    if let Some(number) = number.filter(|number| reader.declared_word(number).is_some())
        && let Ok(model) = read_parts(
            &[&[line], &parts[1..]].concat(),
            reader.conventions.plus,
            &mut Reader::new(reader.clean, reader.declared, reader.conventions),
        )
    {
        reader.offer(format!("`{number}.` as the number of the answer"), "it as part of the expression", model);
    }
    read_parts(&parts, reader.conventions.plus, reader)
}

pub(super) fn read_parts(parts: &[&str], plus: Option<Plus>, reader: &mut Reader) -> Result<Model, Diagnostic> {
    let taken = Choices {
        plus: plus.unwrap_or_else(|| likely_plus(parts)),
        plus_is_fixed: plus.is_some(),
        ..Choices::default()
    };
    let (regex, lexer) = attempt(parts, taken, reader)?;
    let union = taken.plus == Plus::Union;
    let meanings = if union { ["`+` as union", "`+` as one or more"] } else { ["`+` as one or more", "`+` as union"] };
    let doubts = [
        (lexer.doubtful_plus, meanings, Choices { plus: if union { Plus::Repeat } else { Plus::Union }, ..taken }),
        (lexer.doubtful_dot, ["`.` as concatenation", "`.` as any symbol"], Choices { dot_is_any: true, ..taken }),
        (
            lexer.doubtful_braces,
            ["`{…}` in its likelier meaning", "`{…}` in its other meaning, set or count"],
            Choices { other_braces: true, ..taken },
        ),
    ];
    for (span, [meaning, other], choices) in doubts {
        let Some(span) = span else { continue };
        reader.say(Diagnostic::note(format!("this was read with {meaning}")).at(span));
        if let Ok((regex, _)) = attempt(parts, choices, reader) {
            reader.offer(meaning, other, Model::Regex(regex));
        }
    }
    reader.layout.tokens = lexer.tokens;
    Ok(Model::Regex(regex))
}

fn attempt(parts: &[&str], choices: Choices, reader: &mut Reader) -> Result<(Regex, Lexer), Diagnostic> {
    let mut lexer = Lexer::new(choices);
    for (index, part) in parts.iter().enumerate() {
        lexer.line_goes_on = index + 1 < parts.len();
        lexer.read(part, reader)?;
    }
    let regex = parse(lexer.tokens.iter().map(|(token, _)| token)).map_err(|(place, fault)| {
        fault.diagnostic().at(lexer.tokens.get(place).or(lexer.tokens.last()).map(|&(_, span)| span))
    })?;
    if regex.expanded_size() > limit::EXPRESSION_SIZE {
        return Err(Diagnostic::too_many("parts once its repetitions are written out", limit::EXPRESSION_SIZE)
            .at(reader.span(parts[0])));
    }
    Ok((regex, lexer))
}

fn names_answer(label: &str) -> bool {
    ["answer", "regex", "expression", "solution"].iter().any(|word| label.to_lowercase().contains(word))
}

/// Union, unless the expression has another sign for that, or looks like `a+b+`.
fn likely_plus(parts: &[&str]) -> Plus {
    let has = |signs: &[&str]| parts.iter().any(|part| signs.iter().any(|sign| part.contains(sign)));
    let trails = parts.last().is_some_and(|last| last.ends_with('+') && !last.ends_with(")+") && !last.ends_with("^+"));
    if !has(&[" + "]) && (has(&["|", "∪"]) || trails) { Plus::Repeat } else { Plus::Union }
}

/// The line on which the expression starts, and the expression's part of that line and of those that continue it.
fn expression_lines<'a>(reader: &mut Reader<'a>) -> Result<(&'a str, Vec<&'a str>), Diagnostic> {
    let alphabet = reader.declared;
    // With each line, whether it is only doubtfully an expression.
    let mut candidates: Vec<(&str, &str, bool)> = Vec::new();
    for line in reader.clean.lines() {
        let bare = undressed(line);
        let continues = !candidates.is_empty() && line.starts_with('+');
        let bare = if continues
            || (line.starts_with('(') && reader.declared_word(&line[1..line.find(')').unwrap_or(1)]).is_some())
        {
            line
        } else {
            bare
        };
        let (label, body) = bare
            .rsplit_once(|c| "=:→".contains(c) && !alphabet.uses(c))
            .or_else(|| bare.split_once(" is ").filter(|(subject, _)| names_answer(subject)))
            .map_or(("", bare), |(label, body)| (label.trim(), body.trim()));
        let (body, remark) = split_remark(body, alphabet);
        let (words, has_operator) =
            (if alphabet.is_open() { 0 } else { foreign_words(body, alphabet) }, body.contains(['*', '|', '+', '∪']));
        let names_answer = label.chars().count() <= 4 || names_answer(label);
        if body.is_empty()
            || words > usize::from(has_operator)
            || ["Σ", "alphabet", "sigma"].iter().any(|key| key.eq_ignore_ascii_case(label))
        {
            reader.skip(line);
        } else {
            if !remark.is_empty() {
                reader.skip(remark);
            }
            let is_heading = is_label(body) && reader.declared_word(body).is_none();
            candidates.push((
                line,
                body,
                !has_operator
                    && (is_heading || (!label.is_empty() && !names_answer) || label.eq_ignore_ascii_case("id")),
            ));
        }
    }
    if candidates.iter().any(|&(_, _, doubtful)| !doubtful) {
        candidates.extract_if(.., |&mut (_, _, doubtful)| doubtful).for_each(|(line, ..)| reader.skip(line));
    }
    let mut depth = 0;
    for pair in candidates.windows(2) {
        let (before, line) = (pair[0].1, pair[1].1);
        depth += before.matches('(').count() as isize - before.matches(')').count() as isize;
        if depth <= 0 && !before.ends_with(['|', '∪', '+', '·']) && !line.starts_with(['|', '∪', '+', '·']) {
            return Err(reader.error(line, "this is a second expression").hint("hand in one; `//` starts a comment"));
        }
    }
    match candidates.first() {
        None => {
            Err(Diagnostic::error("there is no regular expression in this file").hint("write one such as `(a|b)*ab`"))
        }
        Some(&(line, body, _)) => {
            if line.trim() != body {
                reader.say(
                    Diagnostic::note("what stands before the expression was skipped")
                        .at(reader.span(line))
                        .about(crate::notation::Cause::Skipped),
                );
            }
            Ok((line, candidates.iter().map(|&(_, body, _)| body).collect()))
        }
    }
}
