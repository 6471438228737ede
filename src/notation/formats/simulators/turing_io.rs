//! turingmachine.io: a table in YAML, alone or wrapped in the document that the site saves.

use super::yaml::{self, Node, Value};
use super::{acceptance, tape, without_comment};
use crate::document::Text;
use crate::notation::draft::{Medium, Source};
use crate::notation::formats::format::{Drafted, Format};
use crate::notation::formats::sketch::Sketch;
use crate::notation::{Cause, Diagnostic, Kind, Reader, Span, excerpt, limit};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub const FORMAT: Format = Format::of_machines(recognises, read);

const MEDIUM: Medium = Medium {
    source: Source::Written,
    simulator: Some("turingmachine.io"),
    may_lack_start: false,
    start_hint: "add a line such as `start state: first`",
    final_hint: "end in an empty state called `accept`",
    bottom_hint: None,
};

/// A typed file may say `table:` too, but does not go on with an indented `state:`. A line that is not indented and
/// is no key shows that the machine is only a part of the text.
fn recognises(text: &str) -> bool {
    let lines = || text.lines().filter(|line| !without_comment(line, "#").is_empty());
    let is_indented = |line: &str| line.starts_with([' ', '\t']);
    let mut table = lines().skip_while(|line| without_comment(line, "#").replace(' ', "") != "table:").skip(1);
    let has_table = table.next().is_some_and(|line| {
        let after_state = line.split_once(':').map(|(_, rest)| without_comment(rest, "#"));
        is_indented(line) && after_state.is_some_and(|rest| rest.is_empty() || rest.starts_with(['{', '&']))
    });
    let is_wrapped = lines().any(|line| line.starts_with("source code:")) && text.contains("table");
    let is_key = |line: &str| line.contains(':') || line.trim_end() == "---";
    (is_wrapped || (has_table && text.contains("start state"))) && lines().all(|line| is_indented(line) || is_key(line))
}

fn fault(message: impl Into<String>, span: impl Into<Option<Span>>) -> Diagnostic {
    Diagnostic::error(message).at(span).hint(yaml::HINT).about(Cause::Syntax)
}

fn read(source: &Text, _: Option<Kind>, reader: &mut Reader) -> Result<Drafted, Diagnostic> {
    let document = yaml::parse(source)?;
    let machine = match document.entry("source code") {
        Some((key, code)) => yaml::parse(&unwrapped(source, key, code.text().unwrap_or_default()))?,
        None => document.clone(),
    };
    if let Some((key, _)) = document.entry("editor contents") {
        let message = "the editor held changes that were never loaded; the machine that last ran was read";
        reader.say(
            Diagnostic::warning(message).at(key.span).hint("load the machine before saving").about(Cause::Skipped),
        );
    }
    let required = |name: &str| machine.entry(name).ok_or_else(|| fault(format!("this machine has no `{name}`"), None));
    let (_, table) = required("table")?;
    let positions = by_name(document.get("positions"));
    let mut sketch = Sketch::new(MEDIUM);
    for (key, _) in table.entries() {
        let name = key.text().ok_or_else(|| fault("this is no name for a state", key.span))?;
        let coordinate = |axis| positions.get(name)?.get(axis)?.text()?.parse().ok();
        sketch.add(name, name, key.span, coordinate("x").zip(coordinate("y")))?;
    }
    let (key, start) = required("start state")?;
    sketch.draft.states.starts = vec![sketch.known(start.text().unwrap_or_default(), key.span)?];

    let synonyms = by_name(machine.get("synonyms"));
    for (state, row) in table.entries() {
        add_row(state, row, &synonyms, &mut sketch, reader)?;
    }
    let (key, blank) = required("blank")?;
    let blank = blank.text().ok_or_else(|| fault("the blank is one character, such as `' '`", key.span))?;
    let mut draft = sketch.draft;
    tape::settle_blank(&mut draft, blank, reader.declared);
    acceptance::settle(&mut draft, reader)?;
    Ok(Drafted { draft, kind: Kind::Tm })
}

fn add_row(
    state: &Node,
    row: &Node,
    synonyms: &FxHashMap<&str, &Node>,
    sketch: &mut Sketch,
    reader: &mut Reader,
) -> Result<(), Diagnostic> {
    if !matches!(row.value, Value::Map(_) | Value::Nothing) && !row.text().is_some_and(is_null) {
        return Err(fault("a state holds an instruction for each symbol", state.span));
    }
    let from = sketch.known(state.text().unwrap_or_default(), state.span)?;
    for (symbol, (span, node)) in instructions(row, reader)? {
        let node = node.text().and_then(|name| synonyms.get(name).copied()).unwrap_or(node);
        let Some(Instruction { write, direction, next }) = Instruction::new(node) else {
            return Err(fault("an instruction is `L`, `R`, a synonym, or a map such as `{write: 1, R: next}`", span));
        };
        let to = match next {
            Some(name) => sketch.known(name, span)?,
            None => from,
        };
        sketch.add_move((from, to), &[&symbol], &[write.unwrap_or(&symbol), direction], span)?;
    }
    Ok(())
}

fn is_null(text: &str) -> bool {
    text == "~" || text == "null"
}

fn by_name(map: Option<&Node>) -> FxHashMap<&str, &Node> {
    map.into_iter().flat_map(Node::entries).filter_map(|(key, value)| Some((key.text()?, value))).collect()
}

/// The machine's text, with the places of its lines where the document has it as a block.
fn unwrapped(document: &Text, key: &Node, code: &str) -> Text {
    let mut ends = document.as_str().match_indices('\n').map(|(at, _)| at).chain([document.len()]).skip(key.line + 1);
    let mut text = Text::empty_at(key.span.start);
    for line in code.lines() {
        match ends.next() {
            Some(end) if document.as_str()[..end].ends_with(line) => text.push_part(document, end - line.len()..end),
            _ => text.push(line, key.span),
        }
        text.push("\n", key.span);
    }
    text
}

/// Each symbol of a state's row with its instruction. Of two for one symbol the later wins, and the simulator puts the
/// keys that are numbers first.
fn instructions<'a>(row: &'a Node, reader: &mut Reader) -> Result<BTreeMap<String, (Span, &'a Node)>, Diagnostic> {
    let mut entries: Vec<(&Node, &Node)> = row.entries().collect();
    entries.sort_by_key(|(key, _)| key.text().is_none_or(|text| text.parse::<u32>().is_err()));
    let mut found = BTreeMap::new();
    let mut count = 0;
    for (key, instruction) in entries {
        let items = if let Value::List(items) = &key.value { &items[..] } else { std::slice::from_ref(key) };
        for text in items.iter().map(|item| item.text().unwrap_or_default()) {
            let symbols: Vec<&str> = if text == "," { vec![text] } else { text.split(',').collect() };
            count += symbols.len();
            if count > limit::SYMBOLS {
                return Err(Diagnostic::too_many("symbols in one state", limit::SYMBOLS).at(key.span));
            }
            for symbol in symbols.into_iter().filter(|symbol| !symbol.is_empty()) {
                let earlier = found.insert(symbol.to_owned(), (key.span, instruction));
                if earlier.is_some_and(|(span, _)| span != key.span) {
                    let message = format!("this replaces another instruction for `{}`", excerpt(symbol));
                    reader.say(Diagnostic::warning(message).at(key.span).about(Cause::UselessPart));
                }
            }
        }
    }
    Ok(found)
}

struct Instruction<'a> {
    write: Option<&'a str>,
    direction: &'a str,
    next: Option<&'a str>,
}

impl<'a> Instruction<'a> {
    fn new(node: &'a Node) -> Option<Instruction<'a>> {
        if let Some(direction @ ("L" | "R")) = node.text() {
            return Some(Instruction { write: None, direction, next: None });
        }
        let mut write = None;
        let mut step = None;
        for (key, value) in node.entries() {
            match key.text()? {
                "write" if write.is_none() => write = Some(value.text()?),
                direction @ ("L" | "R") if step.is_none() => {
                    step = Some((direction, value.text().filter(|name| !is_null(name))))
                }
                _ => return None,
            }
        }
        let (direction, next) = step?;
        Some(Instruction { write, direction, next })
    }
}
