//! Parse trees: in brackets, as in `[S a [S ε] b]` or `S(a S(ε) b)`, as an indented outline, or drawn.

use super::forms::Spelling;
use super::paper::{Attempt, Paper};
use crate::document::DrawingLanguage;
use crate::model::Item;
use crate::notation::keywords::spells_epsilon;
use crate::notation::page::{Line, Phrase, Reason, Setting, TokenKind};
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

/// The trees that were read, and how many lines they take.
type Found<'a> = Result<Option<(Vec<Attempt<'a, Tree>>, usize)>, Diagnostic>;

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
    Ok(sketch(lines, paper).map(|count| (Vec::new(), count)))
}

/// The first line from where a tree in brackets starts.
fn opening<'a>(lines: &[&'a Line], spelling: &Spelling, paper: &Paper) -> Option<Phrase<'a>> {
    let body = lines[0].body();
    let first = body.pieces().find(|piece| matches!(piece.kind(0), Some(TokenKind::Sign('[' | '(' | '{'))))?;
    let is_variable = |item: &Item| item.variable().is_some();
    let name = paper.prose.trailing(body.before(first));
    let name = name.split(|kind| kind == TokenKind::Sign('=')).pop()?;
    let is_named = matches!(spelling.form(name.as_str()).as_deref(), Some([root]) if is_variable(root));
    let inside = body.after(first);
    let inside = if inside.is_empty() { lines.get(1)?.body() } else { inside };
    let root = spelling.lexicon.longest(inside.as_str().trim_start_matches(['.', ' ']));
    let start = if is_named { name.to(body) } else { first.to(body) };
    let group = first.to(body).cursor().step()?;
    let is_remark = paper.prose.is_in(group) || start.has(TokenKind::Arrow) || body.before(start).has(TokenKind::Arrow);
    // In `aSb (S)` the brackets hold a remark, and in `G = (V, Σ, P, S)` a definition.
    let is_tree = is_named || (name.is_empty() && root.is_some_and(|(_, root)| is_variable(&root)));
    let is_set = body.before(start).has(TokenKind::Sign('=')) && group.has(TokenKind::Sign(','));
    (is_tree && !is_remark && !is_set && spelling.form(start.as_str()).is_none()).then_some(start)
}

/// The brackets that are open, each with its place and the trees so far within it.
struct Nest {
    open: Vec<(Span, Vec<Tree>)>,
    /// The trees outside all brackets.
    done: Vec<Tree>,
    /// `[S a]` and not `S(a)`.
    is_name_inside: bool,
}

fn bracketed<'a>(start: Phrase<'a>, lines: &[&'a Line], spelling: &Spelling, paper: &mut Paper<'a>) -> Found<'a> {
    let is_name_inside = matches!(start.kind(0), Some(TokenKind::Sign('[' | '(' | '{')));
    let mut nest = Nest { open: Vec::new(), done: Vec::new(), is_name_inside };
    let mut phrases = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let rest = if index == 0 { start } else { line.body() };
        let parts = nest.line(rest, spelling, paper)?;
        paper.take(line.body(), &parts);
        phrases.extend(parts);
        if nest.open.is_empty() {
            let attempt = |tree| Attempt { data: tree, phrases: std::mem::take(&mut phrases) };
            return Ok(Some((nest.done.into_iter().map(attempt).collect(), index + 1)));
        }
    }
    Err(Diagnostic::error("this bracket is never closed").at(nest.open.last().map(|(span, _)| *span)))
}

impl Nest {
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
            if self.open.is_empty() && !self.done.is_empty() && cursor.since(start).is_empty() {
                let mut ahead = cursor;
                let is_named = self.is_name_inside || ahead.take_if(|name| paper.prose.is_name(name)).is_some();
                if !is_named || ahead.group("([{").is_none_or(|inside| paper.prose.is_in(inside)) {
                    // A bracket too many is a fault, and no remark.
                    if matches!(next.kind(0), Some(TokenKind::Sign(']' | ')' | '}'))) {
                        return Err(paper.error(next, "this bracket was never opened"));
                    }
                    cursor.step();
                    start = cursor;
                    continue;
                }
            }
            if let Some(opener) = cursor.sign("[({") {
                if self.open.len() >= limit::NESTING {
                    return Err(Diagnostic::too_many("levels of nesting", limit::NESTING).at(opener.span()));
                }
                self.open.push((opener.span(), Vec::new()));
            } else if let Some(closer) = cursor.sign("])}") {
                self.close().map_err(|fault| paper.error(closer, fault))?;
                if self.open.is_empty() {
                    parts.push(cursor.since(start));
                    start = cursor;
                }
            } else if cursor.sign(",.;").is_none() {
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

    fn close(&mut self) -> Result<(), &'static str> {
        let (_, mut inside) = self.open.pop().ok_or("this bracket was never opened")?;
        let parent = match self.is_name_inside {
            // `[ε]` is a leaf in brackets of its own.
            true if inside.is_empty() => return Ok(()),
            true => Some(inside.remove(0)),
            false => self.level().pop(),
        };
        match parent {
            Some(parent) if parent.children.is_none() && (parent.item.variable().is_some() || inside.is_empty()) => {
                let children = parent.item.variable().map(|_| inside);
                self.level().push(Tree { children, ..parent });
                Ok(())
            }
            _ => Err("this bracket belongs to no variable"),
        }
    }
}

fn is_structure(token: Phrase) -> bool {
    matches!(token.kind(0), Some(TokenKind::Sign(sign)) if "[({])},.;".contains(sign))
}

fn leaves(phrase: Phrase, spelling: &Spelling, paper: &mut Paper) -> Result<Vec<Tree>, Diagnostic> {
    let items = spelling.form(phrase.as_str()).ok_or_else(|| paper.is_not(phrase, "made of the grammar's symbols"))?;
    if items.is_empty() {
        paper.reader.is_epsilon(phrase.as_str(), phrase.span());
    }
    Ok(items.into_iter().map(|item| Tree { item, children: None, span: phrase.span() }).collect())
}

/// A node whose children are still to come.
struct Branch {
    depth: usize,
    tree: Option<Tree>,
}

/// Builds a tree from its nodes in pre-order, each with a depth that is greater than its parent's.
fn nested(nodes: Vec<(usize, &str, Span)>, spelling: &Spelling) -> Result<Option<Tree>, Diagnostic> {
    let mut path: Vec<Branch> = Vec::new();
    let fold = |path: &mut Vec<Branch>, depth: usize| {
        while path.len() > 1
            && let Some(child) = path.pop_if(|last| last.depth >= depth)
        {
            if let Some(parent) = path.last_mut().and_then(|parent| parent.tree.as_mut()) {
                parent.children.get_or_insert_default().extend(child.tree);
            }
        }
    };
    for (depth, label, span) in nodes {
        fold(&mut path, depth);
        let fault = |message: String| Diagnostic::error(message).at(span).hint("each node is one symbol, or ε");
        if path.last().is_some_and(|parent| parent.tree.as_ref().is_none_or(|parent| parent.item.variable().is_none()))
        {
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
        in_order.push((depth, node.label.as_str().trim(), node.span));
        pending.extend(node.children.iter().rev().map(|&child| (child, depth + 1)));
    }
    paper.used(line.whole());
    Ok(nested(in_order, spelling)?.map(|tree| (vec![Attempt::new(tree, line.whole())], 1)))
}

/// A node to a line, each further right than its parent, after bullets or lines such as `├──`.
fn outline<'a>(lines: &[&'a Line], spelling: &Spelling, paper: &mut Paper<'a>) -> Found<'a> {
    let node = |line: &'a Line| {
        let body = line.body();
        let is_stroke = |token: &Phrase| token.as_str().chars().all(|sign| "|⊢└╰┗┣┬-+`\\*".contains(sign));
        let first = body.pieces().find(|token| !is_stroke(token)).or(body.pieces().next_back())?;
        // A stroke may be a symbol too, and then it is the last of its line.
        let label = first.to(body);
        let is_node =
            spells_epsilon(label.as_str()) || spelling.form(label.as_str()).is_some_and(|form| form.len() == 1);
        (is_node && line.setting != Setting::Row).then(|| (paper.column(label), label))
    };
    let Some(root) = node(lines[0]) else { return Ok(None) };
    let below = lines[1..].iter().map_while(|line| node(line)).take_while(|(column, _)| *column > root.0);
    let nodes: Vec<(usize, Phrase)> = [root].into_iter().chain(below).collect();
    if nodes.len() < 2 {
        return Ok(None);
    }
    let phrases: Vec<Phrase> = lines[..nodes.len()].iter().map(|line| line.body()).collect();
    phrases.iter().for_each(|&phrase| paper.used(phrase));
    let count = nodes.len();
    let tree =
        nested(nodes.into_iter().map(|(column, label)| (column, label.as_str(), label.span())).collect(), spelling)?;
    Ok(tree.map(|tree| (vec![Attempt { data: tree, phrases }], count)))
}

/// Skips a tree whose branches are drawn with slashes, and gives its number of lines.
fn sketch(lines: &[&Line], paper: &mut Paper) -> Option<usize> {
    let is_branches = |line: &Line| {
        let text = line.whole().as_str();
        text.contains(['/', '\\', '|', '┌', '┬']) && text.chars().all(|sign| " \t/\\|_-┌┬┐┼┴".contains(sign))
    };
    let pairs = lines[1..].chunks_exact(2).take_while(|pair| is_branches(pair[0])).count();
    if pairs == 0 || lines[0].body().has(TokenKind::Arrow) {
        return None;
    }
    let count = 1 + 2 * pairs;
    lines[..count].iter().for_each(|line| paper.skip(line.whole(), Reason::Picture));
    paper.doubt(lines[0].body(), "this tree is drawn with strokes, which only a person can read");
    Some(count)
}
