//! The documents of LibreOffice's Writer (OpenDocument).
//!
//! The XML is walked once in the order of the text, with the look of the present span. An element that is not known
//! shows its children, so no text is lost to a field or a control.

use super::fonts::Font;
use super::package::{Element, Fault, Package, number, parse};
use super::prose::{self, EMPTY_SCRIPT, LONGEST_ITEM_LABEL, Look, MOST_ANCESTORS, Position, Prose};
use crate::document::html;
use crate::document::numbering::{BULLET, Numbering};
use crate::document::translation::MOST_SPANNED;
use roxmltree::Node;
use rustc_hash::FxHashMap;

/// A run of spaces is cut to this length.
const MOST_SPACES: usize = 200;
/// Writer's headings and lists have so many levels.
const LEVELS: usize = 10;
/// The levels of a list's style, with the white space among them. They are searched for every list.
const MOST_CHILDREN: usize = 5 * LEVELS;

struct Writer<'a, 'p, 'b> {
    package: &'p mut Package<'b>,
    /// By their element's name and their own.
    styles: FxHashMap<(&'a str, &'a str), Node<'a, 'a>>,
    /// The style of each open list.
    lists: Vec<Option<&'a str>>,
    /// The last number that each level of each style of list had.
    counters: FxHashMap<(Option<&'a str>, usize), usize>,
    /// The label of the item whose first paragraph comes next.
    label: Option<String>,
    prose: Prose,
}

pub fn translate(package: &mut Package) -> Result<String, Fault> {
    if package.part("META-INF/manifest.xml")?.is_some_and(|manifest| manifest.contains("encryption-data")) {
        return Err(Fault::Locked);
    }
    let content = package.part("content.xml")?.ok_or(Fault::Damaged)?;
    let common = package.optional_part("styles.xml")?;
    let content = parse(&content)?;
    let common = parse(&common)?;
    let groups = [common.root_element().child("styles"), content.root_element().child("automatic-styles")];
    let styles = groups.into_iter().flatten().flat_map(|group| group.children());
    let mut writer = Writer {
        package,
        styles: styles.filter_map(|style| Some(((style.name(), style.get("name")?), style))).collect(),
        lists: Vec::new(),
        counters: FxHashMap::default(),
        label: None,
        prose: Prose::default(),
    };
    writer.children(content.root_element().child("body").ok_or(Fault::Damaged)?, Look::default())?;
    writer.prose.finish().ok_or(Fault::TooLarge)
}

/// The look that the properties of a style give to a text.
fn changed(mut look: Look, properties: Node) -> Look {
    if let Some(position) = properties.get("text-position").and_then(|position| position.split(' ').next()) {
        look.position = match position {
            "0" | "0%" => Position::Baseline,
            _ if position == "sub" || position.starts_with('-') => Position::Subscript,
            _ => Position::Superscript,
        };
    }
    look.is_struck = properties.get("text-line-through-style").map_or(look.is_struck, |line| line != "none");
    look.is_hidden = properties.get("display").map_or(look.is_hidden, |display| display == "none");
    look.font = properties.get("font-name").map_or(look.font, Font::named);
    look
}

fn count(node: Node, attribute: &str) -> Option<usize> {
    number(node.get(attribute)?)
}

impl<'a> Writer<'a, '_, '_> {
    fn styled(&self, look: Look, node: Node) -> Look {
        let named = |name: Option<&str>| self.styles.get(&("style", name?)).copied();
        let lineage =
            std::iter::successors(named(node.get("style-name")), |style| named(style.get("parent-style-name")));
        let lineage: Vec<Node> = lineage.take(MOST_ANCESTORS).collect();
        lineage.iter().rev().filter_map(|style| style.child("text-properties")).fold(look, changed)
    }

    fn children(&mut self, parent: Node<'a, 'a>, look: Look) -> Result<(), Fault> {
        // Fields, content controls and much else may hold text. Elsewhere, bare white space only indents the XML.
        let holds_spaces = ["p", "h", "span", "a", "content-control"].contains(&parent.name());
        for node in parent.children() {
            if node.is_element() {
                self.element(node, look)?;
            } else if node.is_text()
                && let Some(text) = node.text()
                && (holds_spaces || !text.trim().is_empty())
            {
                self.prose.run(text, look);
            }
        }
        Ok(())
    }

    fn element(&mut self, node: Node<'a, 'a>, look: Look) -> Result<(), Fault> {
        match node.name() {
            "p" | "h" => self.paragraph(node)?,
            "span" => self.children(node, self.styled(look, node))?,
            "s" => self.prose.run(&" ".repeat(count(node, "c").unwrap_or(1).min(MOST_SPACES)), look),
            "tab" => self.prose.run("\t", look),
            "line-break" => self.prose.structure().end_line(),
            "list" => self.list(node)?,
            "table" => {
                self.prose.structure().begin_table();
                self.children(node, look)?;
                self.prose.structure().end_table();
            }
            "table-row" => {
                self.prose.structure().begin_row();
                self.children(node, look)?;
            }
            "table-cell" | "covered-table-cell" => {
                // Only blank cells are stored as repeats in a text.
                self.prose.cell();
                self.children(node, look)?;
                for _ in 1..count(node, "number-columns-repeated").unwrap_or(1).min(MOST_SPANNED) {
                    self.prose.cell();
                }
            }
            "frame" => self.frame(node)?,
            "custom-shape" | "g" | "line" | "connector" | "ellipse" | "circle" | "rect" | "path" | "polygon" => {
                self.prose.picture();
            }
            "tracked-changes" | "annotation" | "note" | "table-of-content" | "title" | "desc" | "binary-data"
            | "number" => {}
            _ => self.children(node, look)?,
        }
        Ok(())
    }

    fn paragraph(&mut self, paragraph: Node<'a, 'a>) -> Result<(), Fault> {
        let label = self.label.take();
        if paragraph.name() == "h" {
            let rank = count(paragraph, "outline-level").unwrap_or(1).clamp(1, LEVELS);
            self.prose.heading(rank, label.as_deref());
        } else if let Some(label) = label {
            self.prose.item(self.lists.len(), &label);
        }
        self.children(paragraph, self.styled(Look::default(), paragraph))?;
        let is_struck_out = self.prose.structure().line().is_empty() && paragraph.has_children();
        if !is_struck_out {
            self.prose.end_paragraph();
        }
        Ok(())
    }

    fn list(&mut self, list: Node<'a, 'a>) -> Result<(), Fault> {
        let style = list.get("style-name").or(self.lists.last().copied().flatten());
        let is_continued = list.get("continue-numbering") == Some("true") || list.get("continue-list").is_some();
        self.lists.push(style);
        let level = self.lists.len();
        let format = style.and_then(|name| self.styles.get(&("list-style", name))).and_then(|style| {
            style.children().take(MOST_CHILDREN).find(|format| count(*format, "level") == Some(level))
        });
        let last = if is_continued { self.counters.get(&(style, level)).copied() } else { None };
        let first = format.and_then(|format| count(format, "start-value")).unwrap_or(1);
        let mut next = last.map_or(first, |last| last + 1);
        for item in list.children().filter(Node::is_element) {
            // An item that starts with a list only holds it, and has no number.
            if item.name() == "list-item" && item.first_element_child().is_some_and(|first| first.name() != "list") {
                let number = count(item, "start-value").unwrap_or(next);
                self.counters.insert((style, level), number);
                self.label = label(format, number);
                next = number + 1;
            }
            self.children(item, Look::default())?;
        }
        self.lists.pop();
        Ok(())
    }

    /// The MathML of a formula, which is a part of the package by itself.
    fn formula_in(&mut self, frame: Node) -> Result<Option<String>, Fault> {
        let Some(folder) = frame.child("object").and_then(|object| object.get("href")) else { return Ok(None) };
        let name = format!("{}/content.xml", folder.trim_start_matches("./").trim_end_matches('/'));
        let object = self.package.part(&name)?;
        Ok(object.filter(|object| object.contains("</math>") || object.contains("</math:math>")))
    }

    /// A formula, a text box or a picture.
    fn frame(&mut self, frame: Node<'a, 'a>) -> Result<(), Fault> {
        if let Some(formula) = self.formula_in(frame)? {
            let text = html::translate(&formula.replace("<math:", "<").replace("</math:", "</"));
            // Writer takes a lone star for an operator without operands, and stores an empty script for it.
            let has_star = formula.replace([' ', '{'], "").contains("^*");
            let text = text.as_str().replace("^{}", if has_star { "^{*}" } else { EMPTY_SCRIPT });
            self.prose.write_lines(text.trim().lines());
        } else if let Some(text_box) = frame.child("text-box").filter(|text_box| prose::holds_text(*text_box)) {
            self.prose.structure().end_line();
            self.children(text_box, Look::default())?;
        } else {
            self.prose.picture();
        }
        Ok(())
    }
}

fn label(format: Option<Node>, number: usize) -> Option<String> {
    let Some(format) = format.filter(|format| format.name() == "list-level-style-number") else {
        return Some(BULLET.to_owned());
    };
    let first = format.get("num-format").filter(|first| !first.is_empty())?;
    let numbering = Numbering::starting_with(first);
    let affix = |name| format.get(name).unwrap_or_default().chars().take(LONGEST_ITEM_LABEL).collect::<String>();
    Some(affix("num-prefix") + &numbering.spell(number) + &affix("num-suffix"))
}
