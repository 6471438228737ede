//! What Mermaid's two kinds of diagram share: classes, styles and the text of labels.

use crate::document::{Markup, Text};
use crate::notation::formats::drawings::figure::{Figure, NodeId, Outline};
use crate::notation::formats::drawings::scanner::Scanner;
use crate::notation::formats::drawings::words;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// Statements that say nothing about nodes or arrows.
const LAYOUT: [&str; 7] = ["direction", "linkstyle", "click", "acctitle", "accdescr", "hide", "scale"];
const HIDING_STYLES: [&str; 8] = [
    "stroke:none",
    "stroke:transparent",
    "stroke-width:0",
    "stroke-opacity:0",
    "height:0",
    "opacity:0",
    "display:none",
    "visibility:hidden",
];

/// One style can be given to many nodes. A longer one is not looked at.
const LONGEST_STYLE: usize = 200;

pub struct Diagram<'a> {
    pub figure: Figure,
    /// Each node's classes and styles, by the node's id. Styles may come before the node.
    classes: Vec<(&'a str, &'a str)>,
    styles: Vec<(&'a str, &'a str)>,
    hiding_classes: FxHashSet<&'a str>,
}

pub fn is_gap(sign: char) -> bool {
    sign == ' ' || sign == '\t'
}

fn is_hiding(style: &str) -> bool {
    let mut rules = style.split(',').map(|rule| rule.replace(is_gap, ""));
    rules.any(|rule| HIDING_STYLES.contains(&rule.trim_end_matches("px")))
}

impl<'a> Diagram<'a> {
    pub fn new() -> Diagram<'a> {
        Diagram {
            figure: Figure::new(Markup::Html),
            classes: Vec::new(),
            styles: Vec::new(),
            hiding_classes: FxHashSet::default(),
        }
    }

    /// Reads a statement about looks or layout, if one starts here.
    pub fn styling(&mut self, scanner: &mut Scanner<'a>) -> bool {
        let mut ahead = *scanner;
        let keyword = ahead.take_while(|sign| sign.is_ascii_alphabetic()).rest().to_lowercase();
        let is_known = ["classdef", "class", "style"].contains(&keyword.as_str()) || LAYOUT.contains(&keyword.as_str());
        if !is_known || !ahead.peek().is_some_and(|sign| is_gap(sign) || sign == ':') {
            return false;
        }
        let arguments = ahead.take_while(|sign| sign != '\n' && sign != ';').rest().trim();
        if arguments.contains("-->") {
            return false;
        }
        match keyword.as_str() {
            "class" => {
                let (nodes, class) = arguments.rsplit_once(is_gap).unwrap_or_default();
                self.classes.extend(nodes.split(',').map(|node| (node.trim(), class)));
            }
            "classdef" | "style" => {
                let (names, style) = arguments.split_once(is_gap).unwrap_or_default();
                if keyword == "style" {
                    self.styles.extend(names.split(',').map(|node| (node, style)));
                } else if is_hiding(style) {
                    self.hiding_classes.extend(names.split(','));
                }
            }
            _ => {}
        }
        *scanner = ahead;
        true
    }

    /// Reads `:::class` after the node with that id.
    pub fn class_after(&mut self, id: &'a str, scanner: &mut Scanner<'a>) {
        while scanner.eat_after_space(":::") {
            scanner.take_while(is_gap);
            let start = scanner.at;
            while !scanner.take_while(|sign| sign.is_alphanumeric() || sign == '_').is_done() {
                if !scanner.rest().starts_with("--") && !scanner.rest().starts_with("-.") {
                    scanner.eat("-");
                }
            }
            self.classes.push((id, scanner.since(start).rest()));
        }
    }

    /// The figure, with what the classes and styles say of its nodes.
    pub fn dressed(mut self) -> Figure {
        let mut looks: FxHashMap<NodeId, BTreeSet<&str>> = FxHashMap::default();
        let is_short = |(_, text): &&(&str, &str)| text.len() <= LONGEST_STYLE;
        for &(id, class) in self.classes.iter().filter(is_short) {
            let Some(id) = self.figure.find(id) else { continue };
            looks.entry(id).or_default().insert(class);
            let node = self.figure.node(id);
            node.is_final |= words::says_final(class);
            node.is_start |= words::says_start(class);
            if self.hiding_classes.contains(class) {
                node.outline = Outline::Absent;
            }
        }
        for &(id, style) in self.styles.iter().filter(is_short) {
            let Some(id) = self.figure.find(id) else { continue };
            looks.entry(id).or_default().insert(style);
            if is_hiding(style) {
                self.figure.node(id).outline = Outline::Absent;
            }
        }
        for (id, look) in looks {
            self.figure.node(id).look.extend(look.into_iter().flat_map(|part| [" ", part]));
        }
        self.figure
    }
}

/// A label as HTML, without its quotes. Mermaid writes `#43;` for `&#43;`, and `#quot;` for `&quot;`.
pub fn label(written: Scanner) -> Text {
    let mut scanner = written.trimmed();
    for quote in ["\"", "`"] {
        let text = scanner.rest();
        if text.len() >= 2 * quote.len() && text.starts_with(quote) && text.ends_with(quote) {
            scanner = scanner.within(scanner.at + quote.len()..scanner.at + text.len() - quote.len());
        }
    }
    let mut label = scanner.empty_text();
    while !scanner.is_done() {
        label.append(&scanner.take_while(|sign| sign != '#' && sign != '\\').to_text());
        let mut ahead = scanner;
        ahead.take_character();
        let name = ahead.take_while(|sign| sign.is_ascii_alphanumeric()).rest();
        let is_entity = scanner.peek() == Some('#') && !name.is_empty() && ahead.peek() == Some(';');
        if is_entity && !label.as_str().ends_with('&') {
            let opening = if name.bytes().all(|byte| byte.is_ascii_digit()) { "&#" } else { "&" };
            label.push(opening, scanner.take_character().span());
        } else if scanner.rest().starts_with("\\n") && !["neg", "neq", "not"].contains(&name) {
            label.push("<br>", scanner.take("\\n".len()).span());
        } else {
            label.append(&scanner.take_character().to_text());
        }
    }
    label
}
