//! The finite automata of Stanford's CS103. An edge's `aux` has one character for each move, and its label is only shown.

use super::{NOWHERE, saved_by};
use crate::document::Text;
use crate::notation::formats::format::{Drafted, Format};
use crate::notation::formats::json::{self, Name};
use crate::notation::formats::sketch::Sketch;
use crate::notation::{Diagnostic, Kind, Reader};
use serde::Deserialize;

pub const FORMAT: Format = Format::of_machines(recognises, read);

const TOOL: &str = "CS103's editor";
const EPSILON: char = '\0';
/// Positions are fractions of the editor's width.
const WIDTH_IN_PIXELS: f32 = 800.0;

#[derive(Deserialize)]
struct File {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

#[derive(Deserialize)]
struct Node {
    index: Name,
    #[serde(default)]
    label: String,
    pos: Option<(f32, f32)>,
    aux: Marks,
}

#[derive(Deserialize)]
struct Marks {
    start: bool,
    accepting: bool,
}

#[derive(Deserialize)]
struct Edge {
    from: Name,
    to: Name,
    aux: String,
}

fn recognises(text: &str) -> bool {
    json::has_keys(text, &["aux", "alphabet", "isDFA"])
}

fn read(source: &Text, _: Option<Kind>, _: &mut Reader) -> Result<Drafted, Diagnostic> {
    let file: File = json::parse(source, TOOL)?;
    let mut sketch = Sketch::new(saved_by(TOOL));
    for node in &file.nodes {
        let point = node.pos.map(|(x, y)| (x * WIDTH_IN_PIXELS, y * WIDTH_IN_PIXELS));
        let state = sketch.add(&node.index.0, &node.label, NOWHERE, point)?;
        if node.aux.accepting {
            sketch.set_final(state);
        }
        if node.aux.start {
            sketch.draft.states.starts.push(state);
        }
    }
    for edge in &file.edges {
        let ends = (sketch.known(&edge.from.0, NOWHERE)?, sketch.known(&edge.to.0, NOWHERE)?);
        for character in edge.aux.chars() {
            let read = if character == EPSILON { String::new() } else { character.to_string() };
            sketch.add_move(ends, &[&read], &[], NOWHERE)?;
        }
    }
    Ok(Drafted { draft: sketch.draft, kind: Kind::Nfa })
}
