//! turingmachinesimulator.com: `init:` and `accept:`, and moves of two lines each, on any number of tapes.

use super::{code_lines, implied, tape, without_comment};
use crate::document::Text;
use crate::notation::draft::{Draft, Medium, Source};
use crate::notation::formats::format::{Drafted, Format};
use crate::notation::formats::sketch::Sketch;
use crate::notation::{Cause, Diagnostic, Kind, Reader, Span, excerpt, limit};
use rustc_hash::FxHashMap;

pub const FORMAT: Format = Format::of_machines(recognises, read);

const MEDIUM: Medium = Medium {
    source: Source::Written,
    simulator: Some("turingmachinesimulator.com"),
    may_lack_start: false,
    start_hint: "add a line such as `init: q0`",
    final_hint: "add a line such as `accept: qAccept`",
    bottom_hint: None,
};

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Name,
    Init,
    Accept,
}

/// One of the two lines of a move.
struct Half {
    fields: Vec<String>,
    span: Span,
}

fn declaration(line: &str) -> Option<(Key, &str)> {
    let (key, value) = line.split_once(':')?;
    match key.trim().to_lowercase().as_str() {
        "name" => Some((Key::Name, value)),
        "init" => Some((Key::Init, value)),
        "accept" => Some((Key::Accept, value)),
        _ => None,
    }
}

/// White space counts nowhere in a line.
fn fields(line: &str) -> Vec<String> {
    line.split(',').map(|field| field.split_whitespace().collect()).collect()
}

fn direction(text: &str) -> Option<&'static str> {
    match text {
        "<" | "l" => Some("L"),
        ">" | "r" => Some("R"),
        "-" => Some("S"),
        _ => None,
    }
}

/// It declares its start, and its first two other lines are the halves of a move.
fn recognises(text: &str) -> bool {
    let lines = || text.lines().map(|line| without_comment(line, "//")).filter(|line| !line.is_empty());
    let mut halves = lines().filter(|line| declaration(line).is_none()).map(fields);
    let (Some(first), Some(second)) = (halves.next(), halves.next()) else { return false };
    first.len() > 1
        && second.len() == 2 * first.len() - 1
        && second[first.len()..].iter().all(|field| field.starts_with(['<', '>', '-', 'l', 'r']))
        && lines().any(|line| matches!(declaration(line), Some((Key::Init, _))))
}

fn read(source: &Text, _: Option<Kind>, reader: &mut Reader) -> Result<Drafted, Diagnostic> {
    let mut sketch = Sketch::new(MEDIUM);
    let mut halves = Vec::new();
    for (line, span) in code_lines(source, "//") {
        match declaration(line) {
            Some((Key::Name, _)) => {}
            Some((Key::Init, value)) => sketch.draft.states.starts = vec![sketch.named(&fields(value).concat(), span)?],
            Some((Key::Accept, value)) => {
                sketch.draft.finals = Some(span);
                for name in fields(value).iter().filter(|name| !name.is_empty()) {
                    let state = sketch.named(name, span)?;
                    sketch.set_final(state);
                }
            }
            None => halves.push(Half { fields: fields(line), span }),
        }
    }
    let tapes = halves.first().map_or(1, |first| first.fields.len() - 1);
    if tapes > limit::TAPES {
        return Err(Diagnostic::too_many("tapes", limit::TAPES));
    }
    for pair in halves.chunks(2) {
        let [first, second] = pair else { return Err(fault("this move lacks its second line", pair[0].span)) };
        add_move(&mut sketch, first, second, tapes, reader)?;
    }
    let mut draft = sketch.draft;
    check_determinism(&draft)?;
    draft.accept = implied("final-state");
    tape::settle_blank(&mut draft, "_", reader.declared);
    tape::accept_only_on_halting(&mut draft, reader.declared)?;
    Ok(Drafted { draft, kind: Kind::Tm })
}

/// The simulator refuses to run a machine that has a choice.
fn check_determinism(draft: &Draft) -> Result<(), Diagnostic> {
    let mut results = FxHashMap::default();
    for step in &draft.moves {
        let result = (step.to, tape::texts(&step.outputs));
        if *results.entry((step.from, tape::texts(&step.inputs))).or_insert(result.clone()) != result {
            let fault = Diagnostic::error("an earlier move has the same state and symbols").at(step.span);
            return Err(fault.hint("keep one of the two, as the simulator demands").about(Cause::Syntax));
        }
    }
    Ok(())
}

fn fault(message: &str, span: Span) -> Diagnostic {
    let hint = "write `q0,a` and on the next line `q1,X,>`, with a symbol and a direction for each tape";
    Diagnostic::error(message).at(span).hint(hint).about(Cause::Syntax)
}

fn add_move(
    sketch: &mut Sketch,
    Half { fields: first, span: first_span }: &Half,
    Half { fields: second, span: second_span }: &Half,
    tapes: usize,
    reader: &mut Reader,
) -> Result<(), Diagnostic> {
    let are_symbols = |fields: &[String]| fields.iter().all(|field| field.parse::<char>().is_ok());
    if first.len() != 1 + tapes || !are_symbols(&first[1..]) {
        return Err(fault("this line is not a state and one character for each tape", *first_span));
    }
    if second.len() != 1 + 2 * tapes || !are_symbols(&second[1..=tapes]) {
        return Err(fault("this line is not a state, and one character and one direction for each tape", *second_span));
    }
    let mut outputs: Vec<&str> = second[1..=tapes].iter().map(String::as_str).collect();
    for field in &second[1 + tapes..] {
        let sign = field.get(..1).unwrap_or_default();
        let Some(direction) = direction(sign) else {
            return Err(fault(&format!("`{}` is no direction", excerpt(field)), *second_span));
        };
        if sign != field {
            reader.read_as(*second_span, field, &format!("`{sign}`"));
        }
        outputs.push(direction);
    }
    let ends = (sketch.named(&first[0], *first_span)?, sketch.named(&second[0], *second_span)?);
    let inputs: Vec<&str> = first[1..].iter().map(String::as_str).collect();
    sketch.add_move(ends, &inputs, &outputs, first_span.to(*second_span))
}
