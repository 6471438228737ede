//! Drawings of machines and of parse trees. Each language has a parser that gives a figure of nodes and arrows, and
//! the figure becomes a draft or a tree. A statement that could be a state or an arrow, and is not understood, is an
//! error or a doubt.

mod brackets;
mod completion;
pub mod designer;
mod dot;
mod figure;
mod labels;
mod legend;
mod machine;
mod mermaid;
mod parts;
mod scanner;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;
mod tree;
mod typst;
mod words;

pub use tree::TreeNode;

use crate::document::{DrawingLanguage, Text};
use crate::model::Alphabet;
use crate::notation::draft::{Draft, Medium};
use crate::notation::{Cause, Diagnostic, Kind, Reader};
use figure::Figure;

/// With the medium of the machine that it holds, unless its language draws only trees.
fn parse(language: DrawingLanguage, source: &Text) -> Result<(Figure, Option<Medium>), Diagnostic> {
    Ok(match language {
        DrawingLanguage::Tikz => tikz::figure(source).map(|(figure, medium)| (figure, Some(medium)))?,
        DrawingLanguage::Dot => (dot::figure(source)?, Some(dot::MEDIUM)),
        DrawingLanguage::Mermaid => (mermaid::figure(source)?, Some(mermaid::MEDIUM)),
        DrawingLanguage::Finite => (typst::figure(source)?, Some(typst::MEDIUM)),
        DrawingLanguage::Svg => (svg::figure(source)?, Some(designer::MEDIUM)),
        DrawingLanguage::Qtree => (brackets::qtree(source)?, None),
        DrawingLanguage::Forest => (brackets::forest(source)?, None),
    })
}

/// The draft of a drawn machine. What the reader is told holds only if this drawing is the one that is graded.
pub fn drawing(language: DrawingLanguage, source: &Text, kind: Kind, reader: &mut Reader) -> Result<Draft, Diagnostic> {
    let (figure, medium) = parse(language, source)?;
    let place = figure.nodes.first().map(|node| node.span);
    match medium {
        Some(medium) if machine::can_be(kind) => machine::draft(&figure, medium, kind, reader),
        Some(_) => Err(machine::kind_of(&figure, reader).instead_of(kind).at(place)),
        None => {
            let fault = Diagnostic::error(format!("this is a tree, but a {} is asked for", kind.noun())).at(place);
            Err(fault.hint("check that this is the right file").about(Cause::WrongModel))
        }
    }
}

/// The kind of machine that a drawing's labels show, for a file that no exercise gives a type.
pub fn kind_drawn(language: DrawingLanguage, source: &Text, reader: &Reader) -> Kind {
    parse(language, source).map_or(Kind::Nfa, |(figure, _)| machine::kind_of(&figure, reader))
}

/// The nodes of a drawn parse tree, with the root first.
pub fn tree(language: DrawingLanguage, source: &Text, alphabet: &Alphabet) -> Result<Vec<TreeNode>, Diagnostic> {
    tree::nodes(&parse(language, source)?.0, alphabet)
}
