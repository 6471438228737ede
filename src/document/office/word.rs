//! Word's documents (Office Open XML).
//!
//! The XML is walked once in the order of the text, with the look of the present run. An element that is not known
//! shows its children, so no text is lost to a wrapper that a new version adds.

use super::equation;
use super::fonts::Font;
use super::package::{Element, Fault, Package, parse};
use super::prose::{self, Look, MOST_ANCESTORS, Prose};
use super::word_lists::Lists;
use super::word_runs::{changed, is_deleted};
use crate::document::translation::MOST_SPANNED;
use roxmltree::Node;
use rustc_hash::FxHashMap;

struct Word<'a> {
    styles: FxHashMap<&'a str, Node<'a, 'a>>,
    lists: Lists<'a>,
    prose: Prose,
}

pub fn translate(package: &mut Package, main_part: &str) -> Result<String, Fault> {
    let text = package.part(main_part)?.ok_or(Fault::Damaged)?;
    let styles = package.optional_part("word/styles.xml")?;
    let numbering = package.optional_part("word/numbering.xml")?;
    let document = parse(&text)?;
    let styles = parse(&styles)?;
    let numbering = parse(&numbering)?;
    let mut word = Word {
        styles: styles.root_element().all("style").filter_map(|style| Some((style.get("styleId")?, style))).collect(),
        lists: Lists::new(numbering.root_element()),
        prose: Prose::default(),
    };
    word.children(document.root_element(), Look::default());
    word.prose.finish().ok_or(Fault::TooLarge)
}

impl<'a> Word<'a> {
    /// A style, and those that it is based on.
    fn lineage(&self, id: Option<&str>) -> Vec<Node<'a, 'a>> {
        let named = |id: Option<&str>| self.styles.get(id?).copied();
        std::iter::successors(named(id), |style| named(style.setting("basedOn"))).take(MOST_ANCESTORS).collect()
    }

    fn styled(&self, look: Look, id: Option<&str>) -> Look {
        self.lineage(id).iter().rev().filter_map(|style| style.child("rPr")).fold(look, changed)
    }

    fn children(&mut self, parent: Node<'a, 'a>, look: Look) {
        for node in parent.children().filter(Node::is_element) {
            self.element(node, look);
        }
    }

    fn element(&mut self, node: Node<'a, 'a>, look: Look) {
        match node.name() {
            "p" => self.paragraph(node),
            "r" => {
                let properties = node.child("rPr");
                let look = self.styled(look, properties.and_then(|properties| properties.setting("rStyle")));
                self.children(node, properties.map_or(look, |properties| changed(look, properties)));
            }
            "t" => self.prose.run(node.text().unwrap_or_default(), look),
            "tab" => self.prose.run("\t", look),
            "noBreakHyphen" => self.prose.run("-", look),
            "br" | "cr" => self.prose.structure().end_line(),
            "sym" => {
                let code = node.get("char").and_then(|code| u32::from_str_radix(code, 16).ok());
                let sign = code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER);
                let font = Font::named(node.get("font").unwrap_or_default());
                self.prose.run(sign.encode_utf8(&mut [0; 4]), Look { font, ..look });
            }
            "tbl" => {
                self.prose.structure().begin_table();
                self.children(node, look);
                self.prose.structure().end_table();
            }
            "tr" if !is_deleted(node.child("trPr")) => {
                self.prose.structure().begin_row();
                self.empty_cells(node.child("trPr").and_then(|row| row.setting("gridBefore")), 0);
                self.children(node, look);
            }
            "tc" => {
                self.prose.cell();
                self.children(node, look);
                self.empty_cells(node.child("tcPr").and_then(|cell| cell.setting("gridSpan")), 1);
            }
            "oMathPara" => {
                for formula in node.all("oMath") {
                    self.prose.structure().end_line();
                    equation::write(formula, &mut self.prose);
                }
            }
            "oMath" => equation::write(node, &mut self.prose),
            "drawing" | "pict" | "object" | "contentPart" => self.drawing(node),
            // A fallback says the same as the choice before it.
            "tr" | "del" | "moveFrom" | "Fallback" | "pPr" | "rPr" | "sdtPr" => {}
            _ => self.children(node, look),
        }
    }

    /// Fills so many columns with blank cells, less those that are written already.
    fn empty_cells(&mut self, columns: Option<&str>, written: usize) {
        let columns: usize = columns.and_then(|columns| columns.parse().ok()).unwrap_or(0);
        for _ in written..columns.min(MOST_SPANNED) {
            self.prose.cell();
        }
    }

    fn paragraph(&mut self, paragraph: Node<'a, 'a>) {
        let own = paragraph.child("pPr");
        let style = own.and_then(|own| own.setting("pStyle"));
        let lineage = self.lineage(style);
        let properties: Vec<Node> =
            own.into_iter().chain(lineage.iter().filter_map(|style| style.child("pPr"))).collect();
        let is_gone = is_deleted(own.and_then(|own| own.child("rPr")));
        if !is_gone {
            self.mark(&properties, lineage.first().and_then(|style| style.setting("name")));
        }
        self.children(paragraph, self.styled(Look::default(), style));
        // Where the mark of a paragraph was deleted, its text runs on into the next.
        if is_gone {
            return;
        }
        let is_struck_out = self.prose.structure().line().is_empty() && paragraph.child("r").is_some();
        if !is_struck_out {
            self.prose.end_paragraph();
        }
    }

    /// Writes what makes a paragraph a heading or an item.
    fn mark(&mut self, properties: &[Node<'a, 'a>], style_name: Option<&str>) {
        /// The level after this one stands for ordinary text.
        const DEEPEST_RANK: usize = 9;
        let of_list = |name| properties.iter().find_map(|properties| properties.child("numPr")?.setting(name));
        let level = of_list("ilvl").and_then(|level| level.parse().ok()).unwrap_or(0);
        let label = of_list("numId").and_then(|id| self.lists.next_label(id, level));
        let outline = properties.iter().find_map(|properties| properties.setting("outlineLvl")?.parse::<u8>().ok());
        let by_name = || style_name?.to_lowercase().strip_prefix("heading ")?.parse::<u8>().ok().map(usize::from);
        match (outline.map(|level| usize::from(level) + 1).or_else(by_name), label) {
            (Some(rank @ 1..=DEEPEST_RANK), label) => self.prose.heading(rank, label.as_deref()),
            (_, Some(label)) => self.prose.item(level + 1, &label),
            (_, None) => {}
        }
    }

    /// A drawing is a picture, unless it is one box of text or a line across the page.
    fn drawing(&mut self, drawing: Node<'a, 'a>) {
        let is_ruler = drawing.children().any(|shape| shape.get("hr") == Some("t"));
        let mut boxes = drawing.descendants().filter(|node| node.name() == "txbxContent");
        match (boxes.next(), boxes.next()) {
            (Some(text_box), None) if prose::holds_text(text_box) => {
                self.prose.structure().end_line();
                self.children(text_box, Look::default());
            }
            _ if is_ruler => {}
            _ => self.prose.picture(),
        }
    }
}
