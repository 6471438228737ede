//! MathML as a formula is typed. Each element puts its signs before, between and after its children.

use super::tags::Tag;
use crate::document::Span;
use crate::document::translation::Translation;

/// The elements that are open, the outermost first.
#[derive(Default)]
pub struct Formula(Vec<Element>);

struct Element {
    /// What goes before its second child and its third.
    gaps: &'static [&'static str],
    closer: String,
    children: usize,
}

pub fn is_element(name: &str) -> bool {
    name.starts_with('m') && !["mark", "meta", "main"].contains(&name)
}

impl Formula {
    pub fn is_open(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn open(&mut self, tag: &Tag, span: Span, output: &mut Translation) {
        if let Some(outer) = self.0.last_mut() {
            let gap = outer.children.checked_sub(1).and_then(|index| outer.gaps.get(index));
            output.write(gap.unwrap_or(&""), span);
            outer.children += 1;
        }
        let (opener, gaps, closer): (_, &[&str], _) = match tag.element.name {
            "msub" | "munder" => ("", &["_{"], "}"),
            "msup" | "mover" => ("", &["^{"], "}"),
            "msubsup" => ("", &["_{", "}^{"], "}"),
            "mfrac" => ("(", &[")/("], ")"),
            "mfenced" => (tag.attribute("open").unwrap_or("("), &[], tag.attribute("close").unwrap_or(")")),
            _ => ("", &[], ""),
        };
        output.write(opener, span);
        self.0.push(Element { gaps, closer: closer.to_owned(), children: 0 });
        if tag.is_empty {
            self.close(span, output);
        }
    }

    pub fn close(&mut self, span: Span, output: &mut Translation) {
        if let Some(element) = self.0.pop() {
            output.write(&element.closer, span);
        }
    }
}
