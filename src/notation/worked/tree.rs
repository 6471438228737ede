//! Parse trees: in brackets, as in `[S a [S ε] b]` or `S(a S(ε) b)`, as an indented outline, or drawn.

use super::forms::{A_FORM, Spelling};
use super::paper::{Attempt, Paper};
use crate::document::DrawingLanguage;
use crate::model::Item;
use crate::notation::keywords::spells_epsilon;
use crate::notation::page::{Cursor, Line, Phrase, Reason, Setting, TokenKind};
use crate::notation::{Diagnostic, Span, excerpt, formats, limit};

#[derive(Clone, Debug)]
pub struct Tree {
    pub item: Item,
    /// `None` for a leaf; empty for ε.
    pub children: Option<Vec<Tree>>,
    pub span: Span,
}

impl Tree {
    pub fn leaves(&self) -> Vec<Item> {
        self.children.as_ref().map_or(vec![self.item], |children| children.iter().flat_map(Tree::leaves).collect())
    }
}

pub struct Trees<'a> {
    pub attempts: Vec<Attempt<'a, Tree>>,
    /// How many lines they take.
    pub lines: usize,
}

type Found<'a> = Result<Option<Trees<'a>>, Diagnostic>;

const OPENERS: &str = "[({";
const CLOSERS: &str = "])}";
/// What may stand between the children of a node.
const SEPARATORS: &str = ",.;";
const NEVER_OPENED: &str = "this bracket was never opened";

/// The trees that start on the first of these lines.
pub fn read<'a>(lines: &[&'a Line], spelling: &Spelling, paper: &mut Paper<'a>) -> Found<'a> {
    if let Setting::Drawing(language) = lines[0].setting {
        return drawn(lines[0], language, spelling, paper);
    }
    if let Some(start) = opening(lines, spelling, paper) {
        return bracketed(start, lines, spelling, paper);
    }
    if let Some(found) = outline(lines, spelling, paper)? {
        return Ok(Some(found));
    }
    Ok(sketch(lines, paper).map(|lines| Trees { attempts: Vec::new(), lines }))
}

/// The first line from where a tree in brackets starts.
fn opening<'a>(lines: &[&'a Line], spelling: &Spelling, paper: &Paper) -> Option<Phrase<'a>> {
    let body = lines[0].body();
    let first = body.pieces().find(|piece| piece.opens_with(OPENERS))?;
    let is_variable = |item: &Item| item.variable().is_some();
    let name = paper.prose.trailing(body.before(first)).after_last("=");
    let is_named = matches!(spelling.form(name.as_str()).as_deref(), Some([root]) if is_variable(root));
    let inside = body.after(first);
    let inside = if inside.is_empty() { lines.get(1)?.body() } else { inside };
    let root = spelling.lexicon.longest(inside.as_str().trim_start_matches(['.', ' ']));
    let start = if is_named { name.to(body) } else { first.to(body) };
    let group = first.to(body).cursor().step()?;
    let is_remark = paper.prose.is_in(group) || start.has(TokenKind::Arrow) || body.before(start).has(TokenKind::Arrow);
    // In `aSb (S)` the brackets hold a remark, and in `G = (V, Σ, P, S)` a definition.
    let is_tree = is_named || (name.is_empty() && root.is_some_and(|(_, root)| is_variable(&root)));
    let is_set = body.before(start).has_one_of("=") && group.has_one_of(",");
    let is_form = || spelling.form(start.as_str()).is_some();
    if is_tree && !is_remark && !is_set && !is_form() { Some(start) } else { None }
}

/// The brackets that are open, each with its place and the trees so far within it.
struct Nest {
    open: Vec<(Span, Vec<Tree>)>,
    /// The trees outside all brackets.
    done: Vec<Tree>,
    style: Style,
}

/// Where the name of a node stands.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// `[S a]`.
    NameInside,
    /// `S(a)`.
    NameBefore,
}

fn bracketed<'a>(start: Phrase<'a>, lines: &[&'a Line], spelling: &Spelling, paper: &mut Paper<'a>) -> Found<'a> {
    let style = if start.opens_with(OPENERS) { Style::NameInside } else { Style::NameBefore };
    let mut nest = Nest { open: Vec::new(), done: Vec::new(), style };
    let mut phrases = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let rest = if index == 0 { start } else { line.body() };
        let parts = nest.line(rest, spelling, paper)?;
        paper.take(line.body(), parts.iter().copied());
        phrases.extend(parts);
        if nest.open.is_empty() {
            // The first tree answers for the text of all.
            let attempt = |tree| Attempt { data: tree, phrases: std::mem::take(&mut phrases) };
            return Ok(Some(Trees { attempts: nest.done.into_iter().map(attempt).collect(), lines: index + 1 }));
        }
    }
    Err(Diagnostic::error("this bracket is never closed").at(nest.open.last().map(|(span, _)| *span)))
}

impl Nest {
    /// The trees so far within the innermost open bracket.
    fn level(&mut self) -> &mut Vec<Tree> {
        self.open.last_mut().map_or(&mut self.done, |(_, trees)| trees)
    }

    /// Reads a line, and gives the parts of it that are trees. Between two trees there may be words.
    fn line<'a>(
        &mut self,
        line: Phrase<'a>,
        spelling: &Spelling,
        paper: &mut Paper,
    ) -> Result<Vec<Phrase<'a>>, Diagnostic> {
        let mut parts = Vec::new();
        let mut cursor = line.cursor();
        let mut start = cursor;
        while let Some(next) = cursor.peek() {
            let is_between_trees = self.open.is_empty() && !self.done.is_empty() && cursor.since(start).is_empty();
            if is_between_trees && !self.starts_tree(cursor, paper) {
                // A bracket too many is a fault, and no remark.
                if next.opens_with(CLOSERS) {
                    return Err(paper.error(next, NEVER_OPENED));
                }
                cursor.step();
                start = cursor;
                continue;
            }
            if let Some(opener) = cursor.sign(OPENERS) {
                if self.open.len() >= limit::NESTING {
                    return Err(Diagnostic::too_many("levels of nesting", limit::NESTING).at(opener.span()));
                }
                self.open.push((opener.span(), Vec::new()));
            } else if let Some(closer) = cursor.sign(CLOSERS) {
                self.close().map_err(|fault| paper.error(closer, fault))?;
                if self.open.is_empty() {
                    parts.push(cursor.since(start));
                    start = cursor;
                }
            } else if cursor.sign(SEPARATORS).is_none() {
                let from = cursor;
                cursor.advance();
                while cursor.take_if(|token| !is_structure(token)).is_some() {}
                let leaves = leaves(cursor.since(from), spelling, paper)?;
                self.level().extend(leaves);
            }
        }
        parts.push(cursor.since(start));
        parts.retain(|part| !part.is_empty());
        Ok(parts)
    }

    fn starts_tree(&self, mut cursor: Cursor, paper: &Paper) -> bool {
        if self.style == Style::NameBefore && cursor.take_if(|name| paper.prose.is_name(name)).is_none() {
            return false;
        }
        cursor.group(OPENERS).is_some_and(|inside| !paper.prose.is_in(inside))
    }

    /// Closes the innermost bracket, whose trees become the children of its node.
    fn close(&mut self) -> Result<(), &'static str> {
        const NO_VARIABLE: &str = "this bracket belongs to no variable";
        let (_, mut inside) = self.open.pop().ok_or(NEVER_OPENED)?;
        let parent = match self.style {
            // `[ε]` is a leaf in brackets of its own.
            Style::NameInside if inside.is_empty() => return Ok(()),
            Style::NameInside => inside.remove(0),
            Style::NameBefore => self.level().pop().ok_or(NO_VARIABLE)?,
        };
        let is_variable = parent.item.variable().is_some();
        if parent.children.is_some() || (!is_variable && !inside.is_empty()) {
            return Err(NO_VARIABLE);
        }
        let children = if is_variable { Some(inside) } else { None };
        self.level().push(Tree { children, ..parent });
        Ok(())
    }
}

fn is_structure(token: Phrase) -> bool {
    [OPENERS, CLOSERS, SEPARATORS].iter().any(|signs| token.opens_with(signs))
}

fn leaves(phrase: Phrase, spelling: &Spelling, paper: &mut Paper) -> Result<Vec<Tree>, Diagnostic> {
    let items = spelling.form(phrase.as_str()).ok_or_else(|| paper.is_not(phrase, A_FORM))?;
    if items.is_empty() {
        paper.reader.is_epsilon(phrase.as_str(), phrase.span());
    }
    Ok(items.into_iter().map(|item| Tree { item, children: None, span: phrase.span() }).collect())
}

/// A node of a drawing or an outline. Its depth is greater than its parent's.
struct Node<'t> {
    depth: usize,
    label: &'t str,
    span: Span,
}

/// A node whose children are still to come.
struct Branch {
    depth: usize,
    /// `None` for ε.
    tree: Option<Tree>,
}

impl Branch {
    fn is_variable(&self) -> bool {
        self.tree.as_ref().is_some_and(|tree| tree.item.variable().is_some())
    }
}

/// Hangs each node at the end of the path that is at least this deep under its parent. The root stays.
fn fold(path: &mut Vec<Branch>, depth: usize) {
    while path.len() > 1
        && let Some(child) = path.pop_if(|last| last.depth >= depth)
    {
        if let Some(Branch { tree: Some(parent), .. }) = path.last_mut() {
            parent.children.get_or_insert_default().extend(child.tree);
        }
    }
}

/// Builds a tree from its nodes in pre-order.
fn nested(nodes: Vec<Node>, spelling: &Spelling) -> Result<Option<Tree>, Diagnostic> {
    let mut path: Vec<Branch> = Vec::new();
    for Node { depth, label, span } in nodes {
        fold(&mut path, depth);
        let fault = |message: String| Diagnostic::error(message).at(span).hint("each node is one symbol, or ε");
        if path.last().is_some_and(|parent| !parent.is_variable()) {
            return Err(fault(format!("`{}` hangs under something that is no variable", excerpt(label))));
        }
        if path.len() >= limit::NESTING {
            return Err(Diagnostic::too_many("levels of nesting", limit::NESTING).at(span));
        }
        let tree = match spelling.form(label).as_deref() {
            Some([]) => None,
            Some(&[item]) => Some(Tree { item, children: None, span }),
            _ => return Err(fault(format!("`{}` is no symbol of the grammar", excerpt(label)))),
        };
        path.push(Branch { depth, tree });
    }
    fold(&mut path, 0);
    Ok(path.pop().and_then(|root| root.tree))
}

fn drawn<'a>(line: &'a Line, language: DrawingLanguage, spelling: &Spelling, paper: &mut Paper<'a>) -> Found<'a> {
    let Ok(nodes) = formats::tree(language, line.text(), paper.reader.declared) else { return Ok(None) };
    let mut in_order = Vec::new();
    let mut pending = vec![(0, 0)];
    while let Some((index, depth)) = pending.pop() {
        let Some(node) = nodes.get(index) else { break };
        in_order.push(Node { depth, label: node.label.as_str().trim(), span: node.span });
        pending.extend(node.children.iter().rev().map(|&child| (child, depth + 1)));
    }
    paper.used(line.whole());
    let Some(tree) = nested(in_order, spelling)? else { return Ok(None) };
    Ok(Some(Trees { attempts: vec![Attempt::new(tree, line.whole())], lines: 1 }))
}

/// A node to a line, each further right than its parent, after bullets or lines such as `├──`.
fn outline<'a>(lines: &[&'a Line], spelling: &Spelling, paper: &mut Paper<'a>) -> Found<'a> {
    let Some(root) = outline_node(lines[0], spelling, paper) else { return Ok(None) };
    let margin = root.depth;
    let below = lines[1..].iter().map_while(|line| outline_node(line, spelling, paper));
    let nodes: Vec<Node> = [root].into_iter().chain(below.take_while(|node| node.depth > margin)).collect();
    let count = nodes.len();
    if count == 1 {
        return Ok(None);
    }
    let phrases: Vec<Phrase> = lines[..count].iter().map(|line| line.body()).collect();
    for &phrase in &phrases {
        paper.used(phrase);
    }
    let Some(tree) = nested(nodes, spelling)? else { return Ok(None) };
    Ok(Some(Trees { attempts: vec![Attempt { data: tree, phrases }], lines: count }))
}

/// The node on a line of an outline, with its column as its depth.
fn outline_node<'a>(line: &'a Line, spelling: &Spelling, paper: &Paper) -> Option<Node<'a>> {
    let body = line.body();
    let is_stroke = |token: &Phrase| token.as_str().chars().all(|sign| "|⊢└╰┗┣┬-+`\\*".contains(sign));
    // A stroke may be a symbol too, and then it is the last of its line.
    let first = body.pieces().find(|token| !is_stroke(token)).or(body.pieces().next_back())?;
    let label = first.to(body);
    let is_node = spells_epsilon(label.as_str()) || spelling.form(label.as_str()).is_some_and(|form| form.len() == 1);
    if !is_node || line.setting == Setting::Row {
        return None;
    }
    Some(Node { depth: paper.column(label), label: label.as_str(), span: label.span() })
}

/// Skips a tree whose branches are drawn with slashes, and gives its number of lines.
fn sketch(lines: &[&Line], paper: &mut Paper) -> Option<usize> {
    let is_branches = |line: &Line| {
        let text = line.whole().as_str();
        text.contains(['/', '\\', '|', '┌', '┬']) && text.chars().all(|sign| " \t/\\|_-┌┬┐┼┴".contains(sign))
    };
    // Below the root, lines of strokes and lines of nodes take turns.
    let pairs = lines[1..].chunks_exact(2).take_while(|pair| is_branches(pair[0])).count();
    if pairs == 0 || lines[0].body().has(TokenKind::Arrow) {
        return None;
    }
    let count = 1 + 2 * pairs;
    for line in &lines[..count] {
        paper.skip(line.whole(), Reason::Picture);
    }
    paper.doubt(lines[0].body(), "this tree is drawn with strokes, which only a person can read");
    Some(count)
}
