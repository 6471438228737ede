//! The part that each node plays in a drawn machine: a state, the loose end of an arrow that marks one, or a caption.
//!
//! A node gets its part from its outline, its name and the arrows at it. Only if that leaves the machine without a
//! start is a node that could be a state taken for the tail of the start's arrow. The cost is linear in the figure.

use super::figure::{Arrow, Figure, Node, NodeId, Outline};
use super::labels::{self, Label};
use super::words;
use crate::model::State;
use crate::notation::draft::{Draft, Medium, Role};
use crate::notation::formats::sketch::Sketch;
use crate::notation::{Diagnostic, Kind, Reader};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    State,
    /// The tail of the arrow that marks a start state.
    Entry,
    /// The tip of the arrow that marks a final state.
    Exit,
    /// Text that no arrow touches.
    Caption,
    /// A node of another machine in the same drawing.
    Elsewhere,
}

/// A figure with its labels as plain lines.
pub struct Plain<'a> {
    pub figure: &'a Figure,
    pub names: Vec<String>,
    pub labels: Vec<Vec<Label>>,
    /// For each arrow, whether it could mark a start state, and whether a final one: it has no label but such a word.
    pub could_enter: Vec<bool>,
    pub could_exit: Vec<bool>,
    /// For each node, the positions of the arrows that leave it, and of those that enter it.
    leaving: Vec<Vec<usize>>,
    entering: Vec<Vec<usize>>,
}

impl<'a> Plain<'a> {
    pub fn new(figure: &'a Figure, kind: Kind, reader: &Reader) -> Plain<'a> {
        let lines = |text| labels::lines(text, figure.markup, kind, reader.declared);
        let name = |node: &'a Node| lines(&node.label).iter().map(Label::as_str).collect::<Vec<_>>().join(" ");
        let parted = |line: Label| line.parted_from_remark(kind, reader).map_or_else(|| vec![line], Vec::from);
        let labels_on = |arrow: &'a Arrow| arrow.labels.iter().flat_map(lines).flat_map(parted).collect();
        let labels: Vec<Vec<Label>> = figure.arrows.iter().map(labels_on).collect();
        let are_marks = |is_word: fn(&str) -> bool| {
            let is_mark = |label: &Label| is_word(label.as_str()) && reader.declared_word(label.as_str()).is_none();
            labels.iter().map(|lines| lines.iter().all(is_mark)).collect()
        };
        let mut plain = Plain {
            figure,
            names: figure.nodes.iter().map(name).collect(),
            could_enter: are_marks(words::is_entry),
            could_exit: are_marks(words::is_exit),
            labels,
            leaving: vec![Vec::new(); figure.nodes.len()],
            entering: vec![Vec::new(); figure.nodes.len()],
        };
        for (index, arrow) in figure.arrows.iter().enumerate() {
            plain.leaving[arrow.from.index()].push(index);
            plain.entering[arrow.to.index()].push(index);
        }
        plain
    }

    /// Mermaid's `[*]`. An arrow into it marks a final state, unless it reads something.
    pub fn is_end(&self, id: NodeId) -> bool {
        let node = &self.figure.nodes[id.index()];
        node.is_final && node.outline == Outline::Absent && self.names[id.index()].is_empty()
    }

    /// Whether an arrow says something like `otherwise` and leads to a state that is called rejecting. A machine
    /// without it rejects the same words, by having no move.
    pub fn only_rejects(&self, arrow: usize, reader: &Reader) -> bool {
        let labels = &self.labels[arrow];
        let name = &self.names[self.figure.arrows[arrow].to.index()];
        Role::of(name) == Some(Role::Rejects) && !labels.is_empty() && labels.iter().all(|label| label.is_prose(reader))
    }

    /// For each node, the machine that it belongs to: a piece of the drawing that has a state and a start.
    pub fn machines(&self, parts: &[Part]) -> Vec<Option<usize>> {
        let pieces = self.pieces();
        let mut has_start = vec![false; parts.len()];
        let mut has_state = vec![false; parts.len()];
        for ((node, part), piece) in self.figure.nodes.iter().zip(parts).zip(&pieces) {
            has_start[*piece] |= node.is_start || *part == Part::Entry;
            has_state[*piece] |= *part == Part::State;
        }
        pieces.into_iter().map(|piece| if has_start[piece] && has_state[piece] { Some(piece) } else { None }).collect()
    }

    /// For each node, the first node that arrows join it to, in either direction.
    fn pieces(&self) -> Vec<usize> {
        let mut pieces: Vec<Option<usize>> = vec![None; self.figure.nodes.len()];
        for first in 0..pieces.len() {
            let mut pending = vec![first];
            while let Some(node) = pending.pop() {
                if pieces[node].is_none() {
                    pieces[node] = Some(first);
                    pending.extend(self.leaving[node].iter().map(|&arrow| self.figure.arrows[arrow].to.index()));
                    pending.extend(self.entering[node].iter().map(|&arrow| self.figure.arrows[arrow].from.index()));
                }
            }
        }
        pieces.into_iter().flatten().collect()
    }

    pub fn parts(&self) -> Vec<Part> {
        let mut parts: Vec<Part> = self.figure.ids().map(|id| self.evident_part(id)).collect();
        if parts.contains(&Part::Entry) || self.figure.nodes.iter().any(|node| node.is_start) {
            return parts;
        }
        let unlabelled = self.labels.iter().filter(|labels| labels.is_empty()).count();
        // As a state, such a node would only lead on to the start by ε.
        for (index, node) in self.figure.nodes.iter().enumerate() {
            let leaving = &self.leaving[index];
            let only_points = self.entering[index].is_empty() && leaving.iter().all(|&arrow| self.could_enter[arrow]);
            let could_be_mark = node.outline != Outline::State || (leaving.len() == 1 && unlabelled == 1);
            if parts[index] == Part::State && could_be_mark && !node.is_final && only_points {
                parts[index] = Part::Entry;
            }
        }
        parts
    }

    fn evident_part(&self, id: NodeId) -> Part {
        let node = &self.figure.nodes[id.index()];
        let name = &self.names[id.index()];
        let leaving = &self.leaving[id.index()];
        let entering = &self.entering[id.index()];
        let is_marked = node.is_start || node.is_final;
        let is_nothing = node.outline == Outline::Absent && name.is_empty();
        let is_faint = node.outline == Outline::Absent || (node.outline == Outline::Plain && name.is_empty());
        if leaving.is_empty() && entering.is_empty() {
            return if node.outline == Outline::State || is_marked { Part::State } else { Part::Caption };
        }
        if entering.is_empty() {
            let only_points = leaving.iter().all(|&arrow| self.could_enter[arrow]);
            let is_called_so = words::is_entry(name) && (!node.is_final || leaving.len() == 1);
            if (only_points && (is_faint || is_called_so)) || (is_nothing && leaving.len() == 1) {
                return Part::Entry;
            }
        }
        if leaving.is_empty() {
            let only_points = entering.iter().all(|&arrow| self.could_exit[arrow]);
            if (only_points && (is_faint || words::is_exit(name))) || (is_nothing && !is_marked) {
                return Part::Exit;
            }
        }
        Part::State
    }

    /// The draft without its moves, and the state of each node. The first arrow's tail comes first, since the first
    /// state is taken for the start where none is marked.
    pub fn states(&self, parts: &[Part], medium: Medium) -> Result<(Draft, Vec<Option<State>>), Diagnostic> {
        let mut sketch = Sketch::new(medium);
        let mut states = vec![None; parts.len()];
        let first = self.figure.arrows.first().map(|arrow| arrow.from);
        for index in first.into_iter().chain(self.figure.ids()).map(NodeId::index) {
            if parts[index] != Part::State || states[index].is_some() {
                continue;
            }
            let node = &self.figure.nodes[index];
            let id = if sketch.find(&node.id).is_some() { format!("#{index}") } else { node.id.clone() };
            let state = sketch.add(&id, &self.names[index], node.span, node.point)?;
            if node.is_final {
                sketch.set_final(state);
            }
            if node.is_start {
                sketch.draft.states.starts.push(state);
            }
            states[index] = Some(state);
        }
        Ok((sketch.draft, states))
    }

    /// The states such as `qf` that no arrow leaves.
    pub fn ends_called_f(&self, states: &[Option<State>]) -> Vec<State> {
        let is_end = |index: usize| self.leaving[index].is_empty() && words::abbreviates_final(&self.names[index]);
        (0..states.len()).filter(|&index| is_end(index)).filter_map(|index| states[index]).collect()
    }

    /// The states that are called final or starred, or else those that look unlike most. A look that only the start
    /// has is taken to mark the start, if there is yet another.
    pub fn standing_out(&self, states: &[Option<State>], draft: &Draft) -> Vec<State> {
        let mut called_final = Vec::new();
        let mut by_look: FxHashMap<&str, Vec<State>> = FxHashMap::default();
        for ((node, name), state) in self.figure.nodes.iter().zip(&self.names).zip(states) {
            let Some(state) = *state else { continue };
            by_look.entry(&node.look).or_default().push(state);
            // A star within a name belongs to an expression that describes the state.
            let is_starred = name.starts_with('*') || name.ends_with('*') || name.contains('✓');
            if is_starred || words::says_final(name) || words::says_final(&node.look) {
                called_final.push(state);
            }
        }
        if !called_final.is_empty() {
            return called_final;
        }
        let start = draft.states.starts.first().copied().unwrap_or(State::new(0));
        let mut groups: Vec<Vec<State>> = by_look.into_values().collect();
        groups.sort_by_key(|group| (group.len(), group.contains(&start), group[0]));
        // The largest group is the usual look.
        groups.pop();
        if groups.len() > 1 {
            groups.retain(|group| group[..] != [start]);
        }
        groups.concat()
    }
}
