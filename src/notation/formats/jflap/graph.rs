//! The states and transitions of one JFLAP drawing.

use super::tape_label::ANY;
use super::xml::{child, children, field, span, structure, texts};
use crate::model::{Interner, State};
use crate::notation::draft::{Draft, DraftMove, Field};
use crate::notation::formats::sketch::FARTHEST;
use crate::notation::text::name_key;
use crate::notation::{Cause, Diagnostic, Kind, Span, excerpt, limit};
use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Vertex<'a> {
    pub element: Node<'a, 'a>,
    pub name: String,
    pub is_start: bool,
    pub is_final: bool,
    point: Option<(f32, f32)>,
}

pub struct Graph<'a> {
    pub vertices: Vec<Vertex<'a>>,
    pub moves: Vec<DraftMove>,
}

/// Whether a name can be shown in feedback and read back as it is.
fn is_plain_name(name: &str) -> bool {
    /// A longer name is a description, and would crowd every line that shows the state.
    const LONGEST: usize = 40;
    let is_plain = |character: char| character.is_alphanumeric() || "_'".contains(character);
    name.len() < LONGEST
        && name.starts_with(char::is_alphanumeric)
        && !name.ends_with('_')
        && name.chars().all(is_plain)
}

fn text_of<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    child(node, name)?.text().map(str::trim)
}

/// States are told apart by id, which JFLAP 8 keeps in an element.
fn id_of<'a>(node: Node<'a, 'a>) -> &'a str {
    node.attribute("id").or_else(|| text_of(node, "id")).or(node.text()).unwrap_or_default().trim()
}

fn point_of(node: Node) -> Option<(f32, f32)> {
    let coordinate = |name| text_of(node, name)?.parse().ok().filter(|value: &f32| value.abs() < FARTHEST);
    coordinate("x").zip(coordinate("y"))
}

impl<'a> Graph<'a> {
    pub fn new(root: Node<'a, 'a>, kind: Kind) -> Result<Graph<'a>, Diagnostic> {
        let body = child(root, "automaton").unwrap_or(root);
        let mut ids = Interner::default();
        let vertices = vertices(root, body, &mut ids)?;
        let declared_tapes = root.ancestors().find_map(|node| child(node, "tapes"));
        let tapes = declared_tapes.and_then(|tapes| texts(tapes).next()?.parse().ok()).unwrap_or(1);
        let mut moves = Vec::new();
        for element in structure(root, "transition_set").unwrap_or(body).children() {
            if child(element, "from").is_some() || element.has_tag_name("transition") {
                let from = end(element, "from", &ids)?;
                let to = end(element, "to", &ids)?;
                let (inputs, outputs) = labels(element, kind, tapes);
                moves.push(DraftMove { from, to, span: inputs[0].span, target: span(element), inputs, outputs });
            }
        }
        Ok(Graph { vertices, moves })
    }

    pub fn draft(self) -> Draft {
        let mut draft = Draft { moves: self.moves, ..Draft::default() };
        for vertex in self.vertices {
            let state = draft.add_state(vertex.name, span(vertex.element), vertex.point);
            draft.states.accepting[state.index()] = vertex.is_final;
            if vertex.is_start {
                draft.states.starts.push(state);
            }
        }
        draft
    }
}

/// The states and blocks in the order of the file, which is also the order in which `ids` gets theirs.
fn vertices<'a>(
    root: Node<'a, 'a>,
    body: Node<'a, 'a>,
    ids: &mut Interner<&'a str>,
) -> Result<Vec<Vertex<'a>>, Diagnostic> {
    let states = structure(root, "state_set").or_else(|| structure(root, "block_set")).unwrap_or(body);
    let starts = listed_ids(root, "start_state");
    let finals = listed_ids(root, "final_states");
    let points = listed_points(root);
    let mut names = FxHashSet::default();
    let mut vertices = Vec::new();
    for element in states.children().filter(|node| node.has_tag_name("state") || node.has_tag_name("block")) {
        let id = id_of(element);
        if ids.intern(id) < vertices.len() {
            return Err(damaged(format!("two states have the id {}", excerpt(id)), span(element)));
        }
        vertices.push(Vertex {
            element,
            name: free_name(element, vertices.len(), &mut names),
            is_start: child(element, "initial").is_some() || starts.contains(id),
            is_final: child(element, "final").is_some() || finals.contains(id),
            point: point_of(element).or(points.get(id).copied()),
        });
        if vertices.len() > limit::STATES {
            return Err(Diagnostic::too_many("states", limit::STATES));
        }
    }
    Ok(vertices)
}

/// JFLAP 8 lists the start and final states apart.
fn listed_ids<'a>(root: Node<'a, 'a>, list: &str) -> FxHashSet<&'a str> {
    let Some(list) = structure(root, list) else { return FxHashSet::default() };
    list.children().filter(Node::is_element).map(id_of).collect()
}

/// JFLAP 8 keeps the places of the states beside the automaton.
fn listed_points<'a>(root: Node<'a, 'a>) -> FxHashMap<&'a str, (f32, f32)> {
    let Some(map) = root.parent().and_then(|frame| child(frame, "state_point_map")) else {
        return FxHashMap::default();
    };
    let entry = |place| Some((text_of(place, "state")?, point_of(child(place, "point")?)?));
    children(map, "state_point").filter_map(entry).collect()
}

/// Names are cosmetic in JFLAP, but feedback must tell states apart and read back.
fn free_name(state: Node, position: usize, taken: &mut FxHashSet<String>) -> String {
    let given = state.attribute("name").or_else(|| text_of(state, "name")).unwrap_or_default();
    let own = [given.to_owned(), format!("q{}", id_of(state))].into_iter().filter(|name| is_plain_name(name));
    let numbered = (position..).map(|number| format!("s{number}"));
    own.chain(numbered).find(|name| taken.insert(name_key(name))).unwrap_or_default()
}

/// The state in a transition's `<from>` or `<to>`.
fn end(transition: Node, name: &str, ids: &Interner<&str>) -> Result<State, Diagnostic> {
    let element = child(transition, name);
    let id = element.map(id_of).unwrap_or_default();
    if let Some(index) = ids.find(id) {
        return Ok(State::new(index));
    }
    let shown = if id.is_empty() { "none".to_owned() } else { excerpt(id) };
    let message = format!("this transition's <{name}> is state {shown}, which does not exist");
    Err(damaged(message, span(element.unwrap_or(transition))))
}

fn damaged(message: String, span: Span) -> Diagnostic {
    Diagnostic::error(message).at(span).hint("save the file from JFLAP again").about(Cause::Syntax)
}

/// The inputs and the outputs of a transition.
fn labels(element: Node, kind: Kind, declared_tapes: usize) -> (Vec<Field>, Vec<Field>) {
    let part = |name: &str| field(child(element, name), element);
    let read = || field(child(element, "read").or_else(|| child(element, "input")), element);
    match kind {
        Kind::Pda => (vec![read(), part("pop")], vec![part("push")]),
        Kind::Tm => tape_labels(element, declared_tapes),
        Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => (vec![read()], Vec::new()),
    }
}

/// What is read on each tape, and then what is written on each and where each head goes.
fn tape_labels(element: Node, declared_tapes: usize) -> (Vec<Field>, Vec<Field>) {
    let last_read = (0..limit::TAPES).rfind(|&tape| on_tape(element, "read", tape).is_some());
    let tapes = declared_tapes.clamp(1, limit::TAPES).max(last_read.map_or(0, |last| last + 1));
    let read = |tape| field(on_tape(element, "read", tape).or_else(|| child(element, "input")), element);
    let inputs = (0..tapes).map(read).collect();

    // An arrow between blocks only reads: it leaves each symbol as it is, and each head where it is.
    if element.attribute("block") == Some("true") || child(element, "input").is_some() {
        let column = |text| vec![Field::new(text, span(element)); tapes];
        return (inputs, [column(ANY), column("S")].concat());
    }
    let mut outputs: Vec<Field> = (0..tapes).map(|tape| field(on_tape(element, "write", tape), element)).collect();
    for tape in 0..tapes {
        let turn = field(on_tape(element, "move", tape), element);
        outputs.push(if turn.text.is_empty() { Field::new("R", turn.span) } else { turn });
    }
    (inputs, outputs)
}

/// JFLAP 7 writes `<read tape="1">` for the first tape, and JFLAP 8 `<read0>`.
fn on_tape<'a>(transition: Node<'a, 'a>, name: &str, tape: usize) -> Option<Node<'a, 'a>> {
    let is_this =
        |node: &Node| node.has_tag_name(name) && node.attribute("tape").unwrap_or("1").trim().parse() == Ok(tape + 1);
    transition.children().find(is_this).or_else(|| child(transition, &format!("{name}{tape}")))
}
