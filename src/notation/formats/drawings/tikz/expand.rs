//! Drops the comments of a figure, and writes out its macros and its `\foreach` loops, which may hold whole states and
//! arrows.
//!
//! A macro is not defined while its own body is written out, so none calls itself. Every byte that is passed is paid
//! for from an allowance in proportion to the source, so the cost is linear.

use super::tex;
use crate::document::Text;
use crate::notation::formats::drawings::scanner::Scanner;
use crate::notation::{Diagnostic, limit};
use rustc_hash::FxHashMap;

/// Each byte can become an operation of a path, which takes far more room.
const LARGEST_SOURCE: usize = 500_000;
/// The allowance grows with the source, and has room for the loops of a short figure.
const BYTES_FOR_EACH_BYTE: usize = 2;
const BYTES_FOR_ANY_FIGURE: usize = 200_000;
/// Each level is a frame on the stack.
const DEEPEST: usize = 24;
/// A loop with `...` has at most so many items, which are listed before any is paid for.
const LONGEST_RANGE: usize = 1_000;
/// TeX allows no more.
const MOST_PARAMETERS: usize = 9;

#[derive(Clone, Default)]
struct Macro {
    parameters: usize,
    /// The first argument, if it is optional and left out.
    default: Option<String>,
    body: String,
}

struct Expander {
    macros: FxHashMap<String, Macro>,
    allowance: usize,
}

pub fn expand(source: &Text) -> Result<Text, Diagnostic> {
    if source.len() > LARGEST_SOURCE {
        return Err(Diagnostic::too_many("bytes in one figure", LARGEST_SOURCE));
    }
    let allowance = BYTES_FOR_ANY_FIGURE + BYTES_FOR_EACH_BYTE * source.len();
    let mut expander = Expander { macros: FxHashMap::default(), allowance };
    expander.expanded(Scanner::new(&without_comments(source)), 0)
}

fn without_comments(source: &Text) -> Text {
    let mut scanner = Scanner::new(source);
    let mut kept = scanner.empty_text();
    while !scanner.is_done() {
        let start = scanner.at;
        scanner.take_while(|sign| sign != '%' && sign != '\\');
        tex::command(&mut scanner);
        kept.append(&scanner.since(start).to_text());
        if scanner.eat("%") {
            scanner.take_while(|sign| sign != '\n');
        }
    }
    kept
}

/// A group, a command or a character.
fn argument<'a>(scanner: &mut Scanner<'a>) -> Result<Scanner<'a>, Diagnostic> {
    if let Some(inside) = tex::group(scanner, '{', '}')? {
        return Ok(inside);
    }
    scanner.skip_space();
    let start = scanner.at;
    if tex::command(scanner).is_none() {
        scanner.take_character();
    }
    Ok(scanner.since(start))
}

impl Expander {
    fn pay(&mut self, bytes: usize, place: Scanner) -> Result<(), Diagnostic> {
        self.allowance = self.allowance.checked_sub(bytes + 1).ok_or_else(|| {
            Diagnostic::too_many("bytes once its macros and loops are written out", BYTES_FOR_ANY_FIGURE)
                .at(place.first_line().span())
        })?;
        Ok(())
    }

    fn expanded(&mut self, mut scanner: Scanner, depth: usize) -> Result<Text, Diagnostic> {
        if depth > DEEPEST {
            return Err(Diagnostic::too_many("levels of macros and loops", DEEPEST).at(scanner.first_line().span()));
        }
        self.pay(scanner.rest().len(), scanner)?;
        let mut output = scanner.empty_text();
        loop {
            output.append(&scanner.take_while(|sign| sign != '\\').to_text());
            let start = scanner.at;
            let Some(name) = tex::command(&mut scanner) else { return Ok(output) };
            match name {
                "newcommand"
                | "renewcommand"
                | "providecommand"
                | "DeclareRobustCommand"
                | "DeclareMathOperator"
                | "def"
                | "gdef"
                | "edef"
                | "let" => self.define(name, &mut scanner)?,
                // In a label it only stacks two lines.
                "atop" => output.push("\\\\", scanner.since(start).span()),
                "stackrel" | "overset" | "underset" if holds_move(scanner) => {
                    for line in [argument(&mut scanner)?, argument(&mut scanner)?] {
                        output.append(&self.expanded(line, depth + 1)?);
                        output.push("\\\\", line.span());
                    }
                }
                "foreach" => output.append(&self.repeat(&mut scanner, depth)?),
                _ if self.macros.contains_key(name) => output.append(&self.call(name, start, &mut scanner, depth)?),
                _ => {
                    output.append(&scanner.since(start).to_text());
                    // What is written out next must not lengthen the name.
                    let is_word = name.starts_with(|sign: char| sign.is_ascii_alphabetic());
                    if is_word && matches!(scanner.peek(), None | Some('\\')) {
                        output.push(" ", scanner.since(start).span());
                    }
                }
            }
        }
    }

    fn define(&mut self, definer: &str, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        scanner.eat("*");
        let name = argument(scanner)?.rest().trim().trim_start_matches('\\');
        let mut defined = Macro::default();
        if definer == "let" {
            scanner.eat_after_space("=");
        } else if definer.ends_with("def") {
            defined.parameters = scanner.take_while(|sign| sign != '{').rest().matches('#').count();
        } else if let Some(count) = tex::group(scanner, '[', ']')? {
            defined.parameters = count.rest().trim().parse().unwrap_or(0);
            defined.default = tex::group(scanner, '[', ']')?.map(|default| default.rest().to_owned());
        }
        defined.parameters = defined.parameters.min(MOST_PARAMETERS);
        argument(scanner)?.rest().clone_into(&mut defined.body);
        self.macros.insert(name.to_owned(), defined);
        Ok(())
    }

    /// The body stands where the call does, and each argument where it was written.
    fn call(&mut self, name: &str, start: usize, scanner: &mut Scanner, depth: usize) -> Result<Text, Diagnostic> {
        let called = self.macros[name].clone();
        self.pay(called.body.len() + called.default.as_ref().map_or(0, String::len), scanner.since(start))?;
        let mut arguments = Vec::new();
        if let Some(default) = &called.default {
            arguments.push(match tex::group(scanner, '[', ']')? {
                Some(given) => self.expanded(given, depth + 1)?,
                None => Text::standing_for(default, scanner.since(start).span()),
            });
        }
        while arguments.len() < called.parameters {
            arguments.push(self.expanded(argument(scanner)?, depth + 1)?);
        }
        let whole = scanner.since(start);
        let mut pieces = called.body.split('#');
        let mut body = Text::standing_for(pieces.next().unwrap_or_default(), whole.span());
        for piece in pieces {
            let number = piece.get(..1).and_then(|digit| digit.parse::<usize>().ok());
            match number.and_then(|number| arguments.get(number.checked_sub(1)?)) {
                Some(argument) => {
                    self.pay(argument.len(), whole)?;
                    if ends_with_command(body.as_str()) {
                        body.push(" ", whole.span());
                    }
                    body.append(argument);
                    body.push(&piece[1..], whole.span());
                }
                None => body.push(&format!("#{piece}"), whole.span()),
            }
        }
        self.macros.remove(name);
        let written = self.expanded(Scanner::new(&body), depth + 1);
        self.macros.insert(name.to_owned(), called);
        written
    }

    /// `\foreach \a/\b in {p/q, q/r} ...`, with a group or a statement as its body.
    fn repeat(&mut self, scanner: &mut Scanner, depth: usize) -> Result<Text, Diagnostic> {
        let whole = *scanner;
        let refusal = || whole.fault("this loop is too intricate to be read").hint("write its states and arrows out");
        let Some(LoopHead { variables, counter }) = loop_head(scanner)? else { return Err(refusal()) };
        let list = self.expanded(argument(scanner)?, depth + 1)?;
        let body = loop_body(scanner)?;

        let names: Vec<&String> = variables.iter().chain(&counter).collect();
        let outer: Vec<Option<Macro>> = names.iter().map(|name| self.macros.remove(*name)).collect();
        let mut output = Text::empty_at(body.span().start);
        for (index, item) in items(&list).ok_or_else(refusal)?.iter().enumerate() {
            // An item with too few parts repeats its last.
            let parts = item.iter().chain(item.last().into_iter().cycle());
            let mut values: Vec<String> = parts.take(variables.len()).cloned().collect();
            values.push((index + 1).to_string());
            for (name, body) in names.iter().zip(values) {
                self.pay(name.len() + body.len(), whole)?;
                self.macros.insert((*name).clone(), Macro { body, ..Macro::default() });
            }
            output.append(&self.expanded(body, depth + 1)?);
        }
        for (name, outer) in names.into_iter().zip(outer) {
            self.macros.remove(name);
            if let Some(outer) = outer {
                self.macros.insert(name.clone(), outer);
            }
        }
        Ok(output)
    }
}

struct LoopHead {
    variables: Vec<String>,
    /// The variable that `[count=\i]` names.
    counter: Option<String>,
}

/// Reads up to `in`. Gives `None` if the loop has other options.
fn loop_head(scanner: &mut Scanner) -> Result<Option<LoopHead>, Diagnostic> {
    let mut head = LoopHead { variables: Vec::new(), counter: None };
    while !scanner.eat_after_space("in") {
        scanner.take_while(|sign| sign.is_whitespace() || sign == '/');
        if let Some(options) = tex::group(scanner, '[', ']')? {
            match options.rest().replace(' ', "").strip_prefix("count=\\") {
                Some(name) if name.chars().all(char::is_alphabetic) => head.counter = Some(name.to_owned()),
                Some(_) | None => return Ok(None),
            }
        } else if let Some(name) = tex::command(scanner) {
            head.variables.push(name.to_owned());
        } else {
            return Ok(None);
        }
    }
    Ok(Some(head))
}

/// A group, or else a statement with its semicolon.
fn loop_body<'a>(scanner: &mut Scanner<'a>) -> Result<Scanner<'a>, Diagnostic> {
    if let Some(body) = tex::group(scanner, '{', '}')? {
        return Ok(body);
    }
    let start = scanner.at;
    tex::take_outside_braces(scanner, |sign| sign == ';');
    scanner.eat(";");
    Ok(scanner.since(start))
}

/// Whether the next argument is the label of a move, and not a mark on a symbol.
fn holds_move(mut scanner: Scanner) -> bool {
    let Ok(upper) = argument(&mut scanner) else { return true };
    [",", "/", "\\to", "\\rightarrow"].iter().any(|sign| upper.rest().contains(sign))
}

fn ends_with_command(text: &str) -> bool {
    let tail = &text[text.floor_char_boundary(text.len().saturating_sub(limit::NAME_BYTES))..];
    let before = tail.trim_end_matches(|sign: char| sign.is_ascii_alphabetic());
    before.len() < tail.len() && before.ends_with('\\')
}

/// The items of a loop, each with its parts between slashes. `1,...,4` counts up in whole numbers.
fn items(list: &Text) -> Option<Vec<Vec<String>>> {
    let parts = |item| tex::split(item, '/').iter().map(|part| part.rest().to_owned()).collect();
    let written = tex::split(Scanner::new(list), ',');
    let mut items: Vec<Vec<String>> = Vec::new();
    for (index, item) in written.iter().enumerate() {
        if item.rest() != "..." {
            items.push(parts(*item));
            continue;
        }
        let number = |index: usize| written.get(index)?.rest().parse::<usize>().ok();
        let from = number(index.checked_sub(1)?)?;
        let to = number(index + 1)?;
        let step = match index.checked_sub(2).and_then(number) {
            Some(before) => from.checked_sub(before)?,
            None => 1,
        };
        if step == 0 || to <= from || (to - from) % step != 0 || items.len() + (to - from) / step > LONGEST_RANGE {
            return None;
        }
        items.extend((from + step..to).step_by(step).map(|number| vec![number.to_string()]));
    }
    Some(items)
}
