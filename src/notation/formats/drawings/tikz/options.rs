//! What the options in square brackets say, with the picture's own styles written out.
//!
//! A style's name stays among the options and is followed by what it stands for, so the last setting of a key wins as
//! it does in TikZ. No style is written out within itself, and all are paid for from one allowance, so the cost is
//! bounded.

use super::tex;
use crate::notation::formats::drawings::figure::{Heads, Outline};
use crate::notation::formats::drawings::scanner::Scanner;
use crate::notation::formats::drawings::words;
use crate::notation::{Diagnostic, limit};
use rustc_hash::FxHashMap;

/// Styles may use styles, and so themselves.
const DEEPEST_STYLE: usize = 8;
const HEADS: [&str; 9] = [">", "<", "latex", "stealth", "to", "triangle", "angle", "straight barb", "implies"];
const SIDES: [&str; 4] = ["above", "below", "left", "right"];
/// As in `near start`, which marks no state.
const ALONG_A_LINE: [&str; 3] = ["near ", "very near ", "at "];
/// The keys with values that make up a node's look.
const LOOKS: [&str; 8] = ["fill", "draw", "color", "line width", "text", "pattern", "shape", "font"];

/// What the ends of a line carry.
#[derive(Clone, Copy, PartialEq)]
pub enum Tips {
    Bare,
    Headed(Heads),
}

impl Tips {
    /// A bare line between two nodes is taken as it was written.
    pub fn heads(self) -> Heads {
        match self {
            Tips::Bare => Heads::Forwards,
            Tips::Headed(heads) => heads,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub key: &'a str,
    pub value: Option<Scanner<'a>>,
    pub whole: Scanner<'a>,
}

#[derive(Clone, Default)]
pub struct Options<'a>(Vec<Setting<'a>>);

pub struct Styles<'a> {
    by_name: FxHashMap<&'a str, Vec<Scanner<'a>>>,
    /// The bytes of options that may still be read, since one style can be used many times.
    allowance: usize,
}

impl<'a> Styles<'a> {
    pub fn new() -> Styles<'a> {
        Styles { by_name: FxHashMap::default(), allowance: limit::FILE_BYTES }
    }

    pub fn define(&mut self, name: &'a str, body: Scanner<'a>) {
        self.by_name.insert(name, vec![body]);
    }

    pub fn append(&mut self, name: &'a str, body: Scanner<'a>) {
        self.by_name.entry(name).or_default().push(body);
    }

    /// Reads a list of options, and keeps the styles that it defines.
    pub fn read(&mut self, list: Scanner<'a>, options: &mut Options<'a>) -> Result<(), Diagnostic> {
        self.read_within(list, options, &mut Vec::new())
    }

    /// What a style such as `every node` says.
    pub fn apply(&mut self, name: &'a str, options: &mut Options<'a>) -> Result<(), Diagnostic> {
        self.apply_within(name, options, &mut Vec::new())
    }

    /// `open` holds the styles that are being written out.
    fn read_within(
        &mut self,
        list: Scanner<'a>,
        options: &mut Options<'a>,
        open: &mut Vec<&'a str>,
    ) -> Result<(), Diagnostic> {
        self.allowance = self.allowance.checked_sub(list.rest().len() + 1).ok_or_else(|| {
            Diagnostic::too_many("bytes of options once its styles are written out", limit::FILE_BYTES)
                .at(list.first_line().span())
        })?;
        for whole in tex::split(list, ',').into_iter().filter(|option| !option.is_done()) {
            let mut rest = whole;
            let key = if whole.rest().starts_with('"') {
                rest.take(whole.rest().len())
            } else {
                tex::take_outside_braces(&mut rest, |sign| sign == '=')
            };
            let key = key.rest().trim();
            let value = if rest.eat("=") { Some(tex::unbraced(rest)) } else { None };
            match (key.split_once("/."), value) {
                (Some((name, "style")), Some(body)) => self.define(name.trim(), body),
                (Some((name, "append style")), Some(body)) => self.append(name.trim(), body),
                _ => {
                    options.0.push(Setting { key, value, whole });
                    if key == "state" {
                        self.apply_within("every state", options, open)?;
                    }
                    self.apply_within(key, options, open)?;
                }
            }
        }
        Ok(())
    }

    fn apply_within(
        &mut self,
        name: &'a str,
        options: &mut Options<'a>,
        open: &mut Vec<&'a str>,
    ) -> Result<(), Diagnostic> {
        if open.contains(&name) || open.len() >= DEEPEST_STYLE {
            return Ok(());
        }
        open.push(name);
        for body in self.by_name.get(name).cloned().unwrap_or_default() {
            self.read_within(body, options, open)?;
        }
        open.pop();
        Ok(())
    }
}

impl<'a> Options<'a> {
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Setting<'a>> {
        self.0.iter()
    }

    pub fn has(&self, key: &str) -> bool {
        self.iter().any(|setting| setting.key == key)
    }

    /// The last value that is given for a key.
    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.iter().rfind(|setting| setting.key == key)?.value.map(|value| value.rest())
    }

    pub fn is_loop(&self) -> bool {
        self.iter().any(|setting| setting.key == "loop" || is_with_side(setting.key, "loop"))
    }

    pub fn is_invisible(&self) -> bool {
        self.get("opacity") == Some("0") || self.has("transparent")
    }

    /// `initial` and its variants, or a style from elsewhere whose name says so.
    pub fn is_start(&self) -> bool {
        self.is_marked("initial", words::says_start)
    }

    pub fn is_final(&self) -> bool {
        let is_double = self.has("double") || self.has("double distance");
        self.is_marked("accepting", words::says_final) || (is_double && self.get("double") != Some("none"))
    }

    fn is_marked(&self, mark: &str, says_so: fn(&str) -> bool) -> bool {
        self.iter().any(|setting| match setting.key.strip_prefix(mark).and_then(|rest| rest.strip_prefix(' ')) {
            Some(rest) => rest.starts_with("by ") || SIDES.contains(&rest),
            None if setting.key == mark => true,
            None => {
                setting.value.is_none()
                    && says_so(setting.key)
                    && !setting.key.starts_with('"')
                    && !ALONG_A_LINE.iter().any(|place| setting.key.starts_with(place))
            }
        })
    }

    pub fn outline(&self) -> Outline {
        let is_drawn =
            |setting: &Setting| ["state", "state with output", "draw", "fill", "circle"].contains(&setting.key);
        // A style that is defined elsewhere may draw anything.
        let is_named_style = |setting: &Setting| setting.value.is_none() && !is_side(setting.key);
        if self.is_invisible() || self.has("coordinate") || (self.get("draw") == Some("none") && !self.has("fill")) {
            Outline::Absent
        } else if self.has("state") || (self.has("circle") && self.has("draw")) {
            Outline::State
        } else if self.iter().any(|setting| is_drawn(setting) || is_named_style(setting)) {
            Outline::Plain
        } else {
            Outline::Absent
        }
    }

    pub fn look(&self) -> String {
        let is_look = |setting: &&Setting| match setting.value {
            Some(_) => LOOKS.contains(&setting.key),
            None => !setting.key.starts_with("initial") && !is_side(setting.key),
        };
        let mut parts: Vec<&str> = self.iter().filter(is_look).map(|setting| setting.whole.rest()).collect();
        parts.sort_unstable();
        parts.dedup();
        parts.join(" ")
    }

    /// What the last specification of arrows says, such as `->` or `{Stealth[round]}-`.
    pub fn tips(&self) -> Option<Tips> {
        self.iter().rev().find_map(|setting| {
            let mut specification = if setting.key == "arrows" { setting.value? } else { setting.whole };
            let back = tex::take_outside_braces(&mut specification, |sign| sign == '-' || sign == '=');
            if !specification.eat("-") {
                return None;
            }
            match (is_head(back.rest())?, is_head(specification.rest())?) {
                (true, true) => Some(Tips::Headed(Heads::Both)),
                (true, false) => Some(Tips::Headed(Heads::Backwards)),
                (false, true) => Some(Tips::Headed(Heads::Forwards)),
                (false, false) => Some(Tips::Bare),
            }
        })
    }

    /// The labels given as `"a"` or as `edge label=a`.
    pub fn labels(&self) -> Vec<Scanner<'a>> {
        let label = |setting: &Setting<'a>| {
            let mut quoted = setting.whole;
            if quoted.eat("\"") {
                return Some(tex::unbraced(tex::take_outside_braces(&mut quoted, |sign| sign == '"')));
            }
            if setting.key.trim_end_matches('\'') == "edge label" { setting.value } else { None }
        };
        self.iter().filter_map(label).collect()
    }
}

/// `above`, `below left` and the like.
fn is_side(key: &str) -> bool {
    key.split(' ').all(|word| SIDES.contains(&word))
}

fn is_with_side(key: &str, word: &str) -> bool {
    key.strip_prefix(word).is_some_and(|rest| rest.split_whitespace().all(|side| SIDES.contains(&side)))
}

/// `None` if this is no tip at all, so that the hyphen was part of a name.
fn is_head(tip: &str) -> Option<bool> {
    let tip = tip.trim().trim_start_matches(['{', '|', '*']).to_lowercase();
    if tip.is_empty() || tip == "o" {
        return Some(false);
    }
    let is_named = |head: &&str| tip.strip_prefix(*head).is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
    if HEADS.iter().any(is_named) { Some(true) } else { None }
}
