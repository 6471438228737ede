//! Flattens JFLAP's building blocks, wildcards and variables into a plain Turing machine.
//!
//! A state of the result is a path of blocks together with the values of the variables. These are explored from the
//! start, and each is tried with all that the heads can read. The innermost block that has a matching transition takes
//! it, and there one that names the symbol wins over `!x`, which wins over `~`. The result can be exponential in the
//! tapes and the variables, so the matching spends from a budget.

use super::graph::Graph;
use super::tape_label::{ANY, Label, symbol_name};
use super::xml::{child, span, structure, texts};
use crate::model::{Alphabet, Budget, Interner, State, words_of_length};
use crate::notation::draft::{BLANK, Draft, DraftMove, Field};
use crate::notation::{Diagnostic, Kind, Reader, limit};
use roxmltree::{Node, NodeId};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// A block that holds itself would be entered without end.
const DEEPEST: usize = 32;
/// The budget, of which trying one drawing with one reading takes a unit, and one more for every few transitions.
const MOST_MATCHES: usize = 5_000_000;
const TRANSITIONS_FOR_A_UNIT: usize = 8;

/// A state of one of the drawings.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    graph: usize,
    vertex: usize,
}

/// A state of the result.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Situation {
    /// From the top level inwards.
    path: Vec<Position>,
    variables: BTreeMap<String, String>,
}

struct Blocks<'a> {
    /// The first is the top level.
    graphs: Vec<Graph<'a>>,
    /// For each state of each drawing, the start of the drawing inside it.
    inner: Vec<Vec<Option<Position>>>,
}

pub fn flatten(root: Node, reader: &Reader) -> Result<Draft, Diagnostic> {
    let mut blocks = Blocks::new(root)?;
    let blank = structure(root, "blank_symbol").and_then(|symbol| texts(symbol).next()).unwrap_or(BLANK);
    blocks.settle_blank(blank, reader.declared);
    if blocks.is_plain(reader.declared) {
        Ok(blocks.graphs.swap_remove(0).draft())
    } else {
        blocks.explore(reader.declared)
    }
}

/// The element that holds the drawing inside a state. JFLAP 7 names it by a tag, and puts it beside some ancestor of
/// the state. JFLAP 8 puts it within the state.
fn drawing_inside<'a>(
    state: Node<'a, 'a>,
    by_parent: &FxHashMap<(NodeId, &str), Node<'a, 'a>>,
) -> Option<Node<'a, 'a>> {
    if let Some(tag) = child(state, "tag").and_then(|tag| tag.text())
        && let Some(drawing) = state.ancestors().find_map(|scope| by_parent.get(&(scope.id(), tag.trim())))
    {
        return Some(*drawing);
    }
    state.descendants().find(|node| matches!(node.attribute("type"), Some("turing" | "block_tm")))
}

impl<'a> Blocks<'a> {
    fn new(root: Node<'a, 'a>) -> Result<Self, Diagnostic> {
        let keyed = |node: Node<'a, 'a>| Some(((node.parent()?.id(), node.tag_name().name()), node));
        let by_parent = root.descendants().filter(Node::is_element).filter_map(keyed).collect();
        let mut drawings = Interner::default();
        drawings.intern(root);
        let mut graphs = Vec::new();
        let mut links: Vec<Vec<Option<usize>>> = Vec::new();
        while let Some(&drawing) = drawings.get(graphs.len()) {
            let graph = Graph::new(drawing, Kind::Tm)?;
            let insides = graph.vertices.iter().map(|vertex| drawing_inside(vertex.element, &by_parent));
            links.push(insides.map(|inside| Some(drawings.intern(inside?))).collect());
            graphs.push(graph);
        }
        let mut blocks = Blocks { graphs, inner: Vec::new() };
        blocks.inner = links.iter().map(|row| row.iter().map(|&link| blocks.start_of(link?)).collect()).collect();
        Ok(blocks)
    }

    fn start_of(&self, graph: usize) -> Option<Position> {
        let vertex = self.graphs[graph].vertices.iter().position(|vertex| vertex.is_start)?;
        Some(Position { graph, vertex })
    }

    fn moves(&self) -> impl Iterator<Item = &DraftMove> {
        self.graphs.iter().flat_map(|graph| &graph.moves)
    }

    fn moves_mut(&mut self) -> impl Iterator<Item = &mut DraftMove> {
        self.graphs.iter_mut().flat_map(|graph| &mut graph.moves)
    }

    /// Spells the blank as the empty text.
    fn settle_blank(&mut self, blank: &str, alphabet: &Alphabet) {
        for field in self.moves_mut().flat_map(|step| step.inputs.iter_mut().chain(&mut step.outputs)) {
            if field.text == blank || (field.text == " " && !alphabet.has(" ")) {
                field.text.clear();
            }
        }
        // With the blank written as nothing, "not blank" is a bare `!`.
        let is_symbol = alphabet.has("!") || self.moves().flat_map(|step| &step.outputs).any(|field| field.text == "!");
        for field in self.moves_mut().flat_map(|step| &mut step.inputs) {
            if field.text == "!" && !is_symbol {
                field.text.push_str(BLANK);
            }
        }
    }

    /// Whether the machine has no blocks, wildcards, lists or variables.
    fn is_plain(&self, alphabet: &Alphabet) -> bool {
        let is_special = |field: &Field| {
            let is_notation = field.text.starts_with('!') || field.text.contains(['}', ',']);
            (field.text == ANY && !alphabet.has(ANY)) || (field.text.len() > 1 && is_notation)
        };
        let mut fields = self.graphs[0].moves.iter().flat_map(|step| step.inputs.iter().chain(&step.outputs));
        self.inner[0].iter().all(Option::is_none) && !fields.any(is_special)
    }

    /// Enters the block at the end of the path, and so on, down to a plain state.
    fn descend(&self, mut path: Vec<Position>) -> Result<Vec<Position>, Diagnostic> {
        while let Some(inner) = path.last().and_then(|last| self.inner[last.graph][last.vertex]) {
            path.push(inner);
            if path.len() > DEEPEST {
                return Err(Diagnostic::too_many("blocks within blocks", DEEPEST));
            }
        }
        Ok(path)
    }

    /// Everything that a tape can hold.
    fn tape_symbols(&self, alphabet: &Alphabet) -> Vec<String> {
        let inputs = self.moves().flat_map(|step| &step.inputs);
        let labels: Vec<Label> = inputs.map(|field| Label::parse(&field.text)).collect();
        let variables: BTreeSet<&str> = labels.iter().filter_map(|label| label.variable).collect();
        let mut symbols: BTreeSet<&str> = labels.iter().flat_map(Label::named_symbols).copied().collect();
        let written = self.moves().flat_map(|step| &step.outputs[..step.inputs.len()]);
        symbols.extend(written.map(|field| symbol_name(&field.text)));
        symbols.retain(|name| *name != ANY && !variables.contains(name));
        symbols.extend(alphabet.declared().iter().map(String::as_str));
        symbols.insert("");
        symbols.into_iter().map(str::to_owned).collect()
    }

    fn explore(&self, alphabet: &Alphabet) -> Result<Draft, Diagnostic> {
        let symbols = self.tape_symbols(alphabet);
        let tapes = self.moves().map(|step| step.inputs.len()).max().unwrap_or(1);
        let mut budget = Budget::new(MOST_MATCHES);
        let mut draft = Draft::default();
        let mut seen = Interner::default();
        if let Some(start) = self.start_of(0) {
            let start = Situation { path: self.descend(vec![start])?, variables: BTreeMap::new() };
            draft.states.starts.push(State::new(seen.intern(start)));
        }
        while let Some(situation) = seen.get(draft.states.count()).cloned() {
            let top = &self.graphs[0].vertices[situation.path[0].vertex];
            let from = draft.add_state(self.name(&situation, &symbols), span(top.element), None);
            if top.is_final {
                draft.states.accepting[from.index()] = true;
                continue;
            }
            let cost =
                situation.path.iter().map(|at| 1 + self.graphs[at.graph].moves.len() / TRANSITIONS_FOR_A_UNIT).sum();
            for read in words_of_length(symbols.len(), tapes) {
                if budget.spend(cost).is_err() || draft.moves.len() > limit::MOVES {
                    let what = "moves once its blocks and wildcards are written out";
                    return Err(Diagnostic::too_many(what, limit::MOVES));
                }
                let read: Vec<&str> = read.iter().map(|symbol| symbols[symbol.index()].as_str()).collect();
                for (level, step) in self.applicable(&situation.path, &read) {
                    let next = self.after(&situation, level, step, &read)?;
                    let inputs = read.iter().map(|symbol| Field::new(*symbol, step.span)).collect();
                    let outputs = outputs(step, &read, &next.variables);
                    let to = State::new(seen.intern(next));
                    draft.moves.push(DraftMove { from, to, inputs, outputs, ..*step });
                }
            }
        }
        self.keep_a_final_state(&mut draft);
        Ok(draft)
    }

    /// The names along the path, and then the value of each variable as its position among the symbols.
    fn name(&self, situation: &Situation, symbols: &[String]) -> String {
        let states = situation.path.iter().map(|at| self.graphs[at.graph].vertices[at.vertex].name.clone());
        let position = |value: &String| symbols.iter().position(|symbol| symbol == value).unwrap_or(0).to_string();
        states.chain(situation.variables.values().map(position)).collect::<Vec<_>>().join(".")
    }

    /// The best matches at the innermost level that has any, each with that level.
    fn applicable(&self, path: &[Position], read: &[&str]) -> Vec<(usize, &DraftMove)> {
        let rank = |step: &DraftMove| -> Option<usize> {
            step.inputs.iter().zip(read).map(|(label, symbol)| Label::parse(&label.text).rank(symbol)).sum()
        };
        for (level, at) in path.iter().enumerate().rev() {
            let leaving = self.graphs[at.graph].moves.iter().filter(|step| step.from.index() == at.vertex);
            if let Some(best) = leaving.clone().filter_map(rank).min() {
                return leaving.filter(|step| rank(step) == Some(best)).map(|step| (level, step)).collect();
            }
        }
        Vec::new()
    }

    /// Where a transition at that level of the path leads. It leaves all the blocks further in.
    fn after(
        &self,
        situation: &Situation,
        level: usize,
        step: &DraftMove,
        read: &[&str],
    ) -> Result<Situation, Diagnostic> {
        let mut variables = situation.variables.clone();
        for (label, symbol) in step.inputs.iter().zip(read) {
            if let Some(variable) = Label::parse(&label.text).variable {
                variables.insert(variable.to_owned(), (*symbol).to_owned());
            }
        }
        let mut path = situation.path[..=level].to_vec();
        path[level].vertex = step.to.index();
        Ok(Situation { path: self.descend(path)?, variables })
    }

    /// A final state that cannot be reached still says that the machine accepts by final state.
    fn keep_a_final_state(&self, draft: &mut Draft) {
        if !draft.has_finals()
            && let Some(vertex) = self.graphs[0].vertices.iter().find(|vertex| vertex.is_final)
        {
            let state = draft.add_state(vertex.name.clone(), span(vertex.element), None);
            draft.states.accepting[state.index()] = true;
        }
    }
}

/// What a transition writes on each tape, and then where each head goes. A tape that it lacks is left as it is.
fn outputs(step: &DraftMove, read: &[&str], variables: &BTreeMap<String, String>) -> Vec<Field> {
    let (writes, turns) = step.outputs.split_at(step.inputs.len());
    let mut outputs = Vec::new();
    for (tape, &symbol) in read.iter().enumerate() {
        let written = match writes.get(tape).map_or(ANY, |write| write.text.as_str()) {
            ANY => symbol,
            name => variables.get(name).map_or(symbol_name(name), String::as_str),
        };
        outputs.push(Field::new(written, step.span));
    }
    outputs.extend_from_slice(turns);
    outputs.resize(2 * read.len(), Field::new("S", step.span));
    outputs
}

#[cfg(test)]
mod tests {
    use crate::notation::Kind;
    use crate::testing::{all_words, read, subject};

    /// Replaces `a` by `written`, and accepts if `label` then reads it.
    fn accepts_after_writing(written: &str, label: &str) -> bool {
        let text = format!(
            "<structure><type>turing</type><state id='0'><initial/></state><state id='1'/>\
             <state id='2'><final/></state>\
             <transition><from>0</from><to>1</to><read>a</read><write>{written}</write><move>S</move></transition>\
             <transition><from>1</from><to>2</to><read>{label}</read><write>~</write><move>R</move></transition>\
             </structure>"
        );
        let machine = subject(read(Kind::Tm, "a", &text).model, 1, 1);
        all_words(1, 1).any(|word| machine.tester().test(&word).known() == Some(true))
    }

    #[test]
    fn a_lone_sign_is_a_tape_symbol_beside_wildcards() {
        for sign in [",", "}", "!", "#"] {
            assert!(accepts_after_writing(sign, sign), "{sign}");
            assert!(accepts_after_writing(sign, "~"), "{sign}");
            assert!(accepts_after_writing(sign, "!a"), "{sign}");
            assert!(accepts_after_writing(sign, &format!("{sign}}}w")), "{sign}");
            assert!(!accepts_after_writing(sign, &format!("!{sign}")), "{sign}");
            assert!(!accepts_after_writing(sign, "a,b"), "{sign}");
        }
    }
}
