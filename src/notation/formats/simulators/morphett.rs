//! Morphett's simulator: lines of `state read write direction next`, with `*` as a wildcard and `;` for comments.

use super::{acceptance, code_lines, tape, without_comment};
use crate::document::Text;
use crate::model::State;
use crate::notation::draft::{Change, Draft, Field, Medium, Source};
use crate::notation::formats::format::{Drafted, Format};
use crate::notation::formats::sketch::Sketch;
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader, Span, excerpt, limit};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub const FORMAT: Format = Format::of_machines(recognises, read);

const MEDIUM: Medium = Medium {
    source: Source::Written,
    simulator: Some("Morphett's simulator"),
    may_lack_start: true,
    start_hint: "call the start state `0`, as the simulator does",
    final_hint: "end in the state `halt-accept`",
    bottom_hint: None,
};
const ANY: &str = "*";
const BLANK: &str = "_";
const START: &str = "0";
/// With more malformed lines than this allows, the simulator was evidently not used.
const RULES_FOR_EACH_SLIP: usize = 4;

#[derive(Clone, Copy)]
struct Rule<'a> {
    state: &'a str,
    read: &'a str,
    write: &'a str,
    direction: &'static str,
    next: &'a str,
}

impl<'a> Rule<'a> {
    fn parse(line: &'a str) -> Option<Rule<'a>> {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let ([state, read, write, direction, next] | [state, read, write, direction, next, "!"]) = fields[..] else {
            return None;
        };
        let direction = match direction {
            "l" | "L" => "L",
            "r" | "R" => "R",
            ANY => "S",
            _ => return None,
        };
        let is_character = |text: &str| text.parse::<char>().is_ok();
        if is_character(read) && is_character(write) {
            Some(Rule { state, read, write, direction, next })
        } else {
            None
        }
    }
}

fn halts(state: &str) -> bool {
    state.get(.."halt".len()).is_some_and(|start| start.eq_ignore_ascii_case("halt"))
}

/// Our own notation has such lines too. So a text is Morphett's only if it uses his blank or wildcard or his states,
/// and has no line that could declare something.
fn recognises(text: &str) -> bool {
    let mut rules = Vec::new();
    let mut malformed = 0;
    for line in text.lines().map(|line| without_comment(line, ";")).filter(|line| !line.is_empty()) {
        match Rule::parse(line) {
            Some(rule) if !rule.state.ends_with(':') => rules.push(rule),
            Some(_) | None if could_declare(line) => return false,
            Some(_) | None => malformed += 1,
        }
    }
    let has_his_signs = rules.iter().any(|rule| [BLANK, ANY].contains(&rule.read));
    let has_his_states = rules.iter().any(|rule| rule.state == START) && rules.iter().any(|rule| halts(rule.next));
    (has_his_signs || has_his_states) && malformed * RULES_FOR_EACH_SLIP <= rules.len()
}

/// A declaration, a heading or a fence, as against a rule with a slip in it.
fn could_declare(line: &str) -> bool {
    let mut fields = line.split_whitespace();
    let state = fields.next().unwrap_or_default();
    let symbol = fields.next().unwrap_or_default();
    let is_symbol = symbol.parse::<char>().is_ok_and(|sign| sign != ':' && sign != '=');
    state.ends_with([':', '=']) || state.starts_with(['#', '`']) || !is_symbol || fields.next().is_none()
}

/// Which of two lines for one state and symbol count.
#[derive(Clone, Copy, PartialEq)]
enum Repeats {
    LastWins,
    AreChoices,
}

fn read(source: &Text, _: Option<Kind>, reader: &mut Reader) -> Result<Drafted, Diagnostic> {
    let mut rules = Vec::new();
    let mut by_situation: FxHashMap<(&str, &str), Vec<usize>> = FxHashMap::default();
    for (line, span) in code_lines(source, ";") {
        let Some(rule) = Rule::parse(line) else {
            let message = format!("`{}` is no rule, and was left out as the simulator leaves it out", excerpt(line));
            let hint = "write a state, two symbols, one of `l`, `r` and `*`, and the next state";
            reader.say(Diagnostic::warning(&message).at(span).hint(hint).about(Cause::Skipped));
            reader.misgivings.push(Misgiving::IfWrong(Diagnostic::error(message).at(span).about(Cause::Skipped)));
            continue;
        };
        if rules.len() >= limit::MOVES {
            return Err(Diagnostic::too_many("moves", limit::MOVES).at(span));
        }
        let same = by_situation.entry((rule.state, rule.read)).or_default();
        if !same.is_empty() {
            let message = format!("this replaces an earlier rule for {} and `{}`", excerpt(rule.state), rule.read);
            reader.say(Diagnostic::warning(message).at(span).about(Cause::UselessPart));
        }
        same.push(rules.len());
        rules.push((rule, span));
    }

    // The variant is chosen on the page, and is not in the file.
    let program = Program { rules, by_situation };
    let mut draft = program.draft(Repeats::LastWins, reader)?;
    acceptance::settle(&mut draft, reader)?;
    let one_way = Change::Tape(Field::new("one-way", Span::default()));
    draft.offer("a tape without end on both sides", "one that ends on the left", one_way);
    if program.by_situation.values().any(|same| same.len() > 1) {
        let choices = Change::Moves(program.draft(Repeats::AreChoices, reader)?.moves);
        draft.offer("a later rule replacing an earlier one", "the two as a nondeterministic choice", choices);
    }
    Ok(Drafted { draft, kind: Kind::Tm })
}

struct Program<'a> {
    rules: Vec<(Rule<'a>, Span)>,
    /// The positions of the rules for each state and symbol.
    by_situation: FxHashMap<(&'a str, &'a str), Vec<usize>>,
}

impl Program<'_> {
    /// The machine with its wildcards written out: each state is tried with each symbol.
    fn draft(&self, repeats: Repeats, reader: &Reader) -> Result<Draft, Diagnostic> {
        let mut sketch = Sketch::new(MEDIUM);
        let mut states: Vec<(&str, State)> = Vec::new();
        let sources = self.rules.iter().map(|(rule, span)| (rule.state, *span));
        for (name, span) in sources.chain(self.rules.iter().map(|(rule, span)| (rule.next, *span))) {
            if name != ANY && sketch.find(name).is_none() {
                states.push((name, sketch.named(name, span)?));
            }
        }
        if states.iter().all(|(name, _)| halts(name)) {
            states.push((START, sketch.named(START, Span::default())?));
        }
        let mut symbols: BTreeSet<&str> = reader.declared.declared().iter().map(String::as_str).collect();
        symbols.extend(self.rules.iter().flat_map(|(rule, _)| [rule.read, rule.write]).filter(|symbol| *symbol != ANY));
        symbols.insert(BLANK);
        if symbols.len() > reader.declared.size() + limit::SYMBOLS {
            return Err(Diagnostic::too_many("tape symbols", limit::SYMBOLS));
        }

        for &(name, from) in states.iter().filter(|(name, _)| !halts(name)) {
            for &symbol in &symbols {
                for &index in self.applicable(name, symbol, repeats) {
                    let (rule, span) = self.rules[index];
                    let write = if rule.write == ANY { symbol } else { rule.write };
                    let to = if rule.next == ANY { from } else { sketch.named(rule.next, span)? };
                    sketch.add_move((from, to), &[symbol], &[write, rule.direction], span)?;
                }
            }
        }
        let start = sketch.find(START);
        let mut draft = sketch.draft;
        draft.states.starts.extend(start);
        tape::settle_blank(&mut draft, BLANK, reader.declared);
        Ok(draft)
    }

    /// A named state wins over a named symbol, whatever the order of the lines.
    fn applicable<'s>(&'s self, state: &'s str, symbol: &'s str, repeats: Repeats) -> &'s [usize] {
        let situations = [(state, symbol), (state, ANY), (ANY, symbol), (ANY, ANY)];
        match situations.iter().find_map(|situation| self.by_situation.get(situation)) {
            Some(same) if repeats == Repeats::LastWins => &same[same.len() - 1..],
            Some(same) => same,
            None => &[],
        }
    }
}
