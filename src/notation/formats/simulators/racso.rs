//! The pushdown automata of RACSO, an online judge. The first line names the bottom of the stack, the start and the
//! final states. In a move `p -> Za|ZA -> q` the popped symbol comes first, and what is pushed has its top on the right.

use super::{characters_of, code_lines, implied, stack_symbols, without_comment};
use crate::document::Text;
use crate::notation::draft::{Field, Medium, Source};
use crate::notation::formats::format::{Drafted, Format};
use crate::notation::formats::sketch::Sketch;
use crate::notation::{Cause, Diagnostic, Kind, Reader, excerpt};

pub const FORMAT: Format = Format::of_machines(recognises, read);

const COMMENT: &str = "//";
const MEDIUM: Medium = Medium {
    source: Source::Written,
    simulator: Some("RACSO"),
    may_lack_start: false,
    start_hint: "name it second on the first line, as in `Z q0 q2`",
    final_hint: "name them at the end of the first line, as in `Z q0 q2`",
    bottom_hint: None,
};

/// The bottom of the stack, the start and the final states.
fn heading(line: &str) -> Option<(&str, &str, Vec<&str>)> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let [bottom, start, finals @ ..] = &words[..] else { return None };
    let are_names = words.iter().all(|word| word.chars().all(|sign| sign.is_alphanumeric() || sign == '_'));
    if are_names && bottom.chars().count() == 1 { Some((bottom, start, finals.to_vec())) } else { None }
}

/// The source, the labels and the target.
fn arrow(line: &str) -> Option<(&str, &str, &str)> {
    let (from, rest) = line.split_once("->")?;
    let (labels, to) = rest.rsplit_once("->")?;
    if labels.contains('|') { Some((from.trim(), labels, to.trim())) } else { None }
}

fn recognises(text: &str) -> bool {
    let mut lines = text.lines().map(|line| without_comment(line, COMMENT)).filter(|line| !line.is_empty());
    lines.next().and_then(heading).is_some() && lines.next().and_then(arrow).is_some()
}

fn read(source: &Text, _: Option<Kind>, _: &mut Reader) -> Result<Drafted, Diagnostic> {
    let mut sketch = Sketch::new(MEDIUM);
    let mut stacked = String::new();
    for (index, (line, span)) in code_lines(source, COMMENT).enumerate() {
        let unreadable = || {
            let fault = Diagnostic::error(format!("`{}` is no move of RACSO's", excerpt(line))).at(span);
            fault.hint("write `p -> Za|ZA -> q` to pop Z, read a, and push Z and then A").about(Cause::Syntax)
        };
        if index == 0 {
            let (bottom, start, finals) = heading(line).ok_or_else(unreadable)?;
            sketch.draft.bottom = Some(Field::new(bottom, span));
            sketch.draft.states.starts = vec![sketch.named(start, span)?];
            sketch.draft.finals = Some(span);
            for name in finals {
                let state = sketch.named(name, span)?;
                sketch.set_final(state);
            }
            stacked.push_str(bottom);
            continue;
        }
        let (from, labels, to) = arrow(line).ok_or_else(unreadable)?;
        let ends = (sketch.named(from, span)?, sketch.named(to, span)?);
        for label in labels.split(',') {
            let label: String = label.split_whitespace().collect();
            let (taken, pushed) = label.split_once('|').ok_or_else(unreadable)?;
            let popped = taken.chars().next().ok_or_else(unreadable)?;
            let (popped, read) = taken.split_at(popped.len_utf8());
            let top_first: String = pushed.chars().rev().collect();
            sketch.add_move(ends, &[read, popped], &[&top_first], span)?;
            stacked.extend([popped, pushed]);
        }
    }
    sketch.draft.work_symbols = stack_symbols(characters_of(&stacked));
    sketch.draft.accept = implied("final-state");
    Ok(Drafted { draft: sketch.draft, kind: Kind::Pda })
}
