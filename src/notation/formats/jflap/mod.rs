//! JFLAP files, versions 4 to 8, told apart by their content.

mod blocks;
mod grammar;
mod graph;
mod tape_label;
mod xml;

use super::format::{Format, Reads, holds_other, unmarked};
use crate::document::Text;
use crate::model::Model;
use crate::notation::draft::{self, Draft, DraftMove, Field, Medium, Source};
use crate::notation::typed::machine::labels::{Label, labels_of};
use crate::notation::{Cause, Diagnostic, Kind, Plus, Reader, excerpt, regex};
use graph::Graph;
use roxmltree::Node;
use xml::{child, structure, texts};

pub const FORMAT: Format = Format { recognises, reads: Reads::Models(read) };

const MEDIUM: Medium = Medium {
    source: Source::Saved,
    simulator: Some("JFLAP"),
    may_lack_start: false,
    start_hint: "right-click a state in JFLAP and choose Initial",
    final_hint: "right-click a state in JFLAP and choose Final",
    bottom_hint: Some("JFLAP's own stack starts as a capital Z"),
};

/// Any XML but a picture is taken, so that a file which is not JFLAP's is told so.
fn recognises(text: &str) -> bool {
    let text = unmarked(text);
    let is_xml = ["<?xml", "<structure", "<!--", "<!DOCTYPE structure"].iter().any(|opening| text.starts_with(opening));
    let could_be_document = || text.starts_with("<!--") || text.contains("<svg");
    is_xml && (text.contains("<structure") || !could_be_document())
}

fn read(text: &str, wanted: Option<Kind>, reader: &mut Reader) -> Result<Model, Diagnostic> {
    reader.layout.source = MEDIUM.source;
    let text = xml::without_late_declaration(text);
    let document = xml::parse(&text)?;
    let (root, kind) = contents(document.root_element())?;
    let is_drawn_as_finite = kind == Kind::Nfa && wanted == Some(Kind::Pda);
    if let Some(wanted) = wanted
        && wanted.family() != kind.family()
        && !is_drawn_as_finite
    {
        return Err(kind.instead_of(wanted).at(child(root, "type").map(xml::span)));
    }
    let mut draft = match kind {
        Kind::Regex => return expression(root, reader),
        Kind::Grammar => return grammar::read(root, wanted.unwrap_or(kind), reader),
        Kind::Tm => blocks::flatten(root, reader)?,
        Kind::Dfa | Kind::Nfa | Kind::Pda | Kind::Cfg | Kind::Set => Graph::new(root, kind)?.draft(),
    };
    draft.medium = MEDIUM;
    if is_drawn_as_finite {
        relabel_as_pushdown(&mut draft, reader)?;
    } else if kind != Kind::Pda {
        return draft::build(draft, kind, reader);
    }
    let bottom = structure(root, "BOS_symbol").and_then(|symbol| texts(symbol).next());
    draft.bottom = Some(Field::new(bottom.unwrap_or("Z"), xml::span(root)));
    draft.work_symbols = structure(root, "stack_alph").into_iter().flat_map(texts).map(str::to_owned).collect();
    draft::build(draft, Kind::Pda, reader)
}

/// The element that holds the model, and the model's kind.
fn contents<'a>(root: Node<'a, 'a>) -> Result<(Node<'a, 'a>, Kind), Diagnostic> {
    let is_frame = |name: &str| name.ends_with("_panel") || name.ends_with("_graph");
    let inner = root
        .descendants()
        .find(|node| node.has_tag_name("structure") && node.attribute("type").is_some_and(|name| !is_frame(name)));
    let (root, name) = match (child(root, "type"), inner) {
        (Some(name), _) => (root, name.text().unwrap_or_default().trim()),
        (None, Some(inner)) => (inner, inner.attribute("type").unwrap_or_default()),
        (None, None) => {
            return Err(Diagnostic::error("this is XML, but not a JFLAP file")
                .hint("save it from JFLAP, or hand in plain text")
                .about(Cause::Syntax));
        }
    };
    let other = |what: &str| Err(holds_other("JFLAP", what));
    let kind = match name {
        _ if root.descendants().any(|node| node.has_tag_name("tapes") || node.has_tag_name("block")) => Kind::Tm,
        "fa" | "fsa" => Kind::Nfa,
        "pda" => Kind::Pda,
        "turing" | "turingbb" | "block_tm" => Kind::Tm,
        "re" | "regex" => Kind::Regex,
        "grammar" => Kind::Grammar,
        _ if name.starts_with("mealy") => return other("a Mealy machine"),
        _ if name.starts_with("moore") => return other("a Moore machine"),
        _ if name.contains("pumping") => return other("a pumping-lemma game"),
        "lsystem" | "l_system" => return other("an L-system"),
        _ => return other(&format!("something of the type `{}`", excerpt(name))),
    };
    Ok((root, kind))
}

fn expression(root: Node, reader: &mut Reader) -> Result<Model, Diagnostic> {
    let holder = root.descendants().find(|node| {
        node.has_tag_name("expression") || node.has_tag_name("exp") || node.attribute("type") == Some("exp")
    });
    let text: String = holder.into_iter().flat_map(texts).collect();
    let span = holder.map(xml::span).unwrap_or_default();
    if text.is_empty() {
        return Err(Diagnostic::error("this JFLAP file has no expression")
            .hint("type one in JFLAP and save again")
            .about(Cause::Syntax));
    }
    // JFLAP has no quoting and needs none: where `|` is a letter, it is not union.
    let text = if reader.declared.has("|") { text.replace('|', "\\|") } else { text };
    let text = if reader.declared.uses('!') { text } else { text.replace('!', "ε") };
    if text.contains('|') && !reader.declared.has("|") {
        reader.read_as(span, "|", "union; JFLAP would take it for a letter");
    }
    regex::read(&[Text::standing_for(&text, span)], Some(Plus::Union), reader)
}

/// Some students draw a pushdown automaton in the editor for finite ones, with labels such as `a, Z; AZ`.
fn relabel_as_pushdown(draft: &mut Draft, reader: &mut Reader) -> Result<(), Diagnostic> {
    for step in std::mem::take(&mut draft.moves) {
        let labels = labels_of(&Text::standing_for(&step.inputs[0].text, step.span), Kind::Pda, reader.declared);
        for Label { inputs, outputs } in labels.ok_or_else(|| Kind::Nfa.instead_of(Kind::Pda).at(step.span))? {
            draft.moves.push(DraftMove { inputs, outputs, ..step.clone() });
        }
    }
    let message = "this was drawn as a finite automaton; its labels were read as those of a pushdown automaton";
    reader.say(Diagnostic::warning(message).about(Cause::Assumption));
    Ok(())
}
