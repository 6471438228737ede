//! Trees in brackets: qtree's `\Tree [.S a [.S b ] ]` and forest's `[S [a] [S [b]]]`.

use super::figure::{Arrow, Figure, Heads, Node, NodeId};
use super::scanner::Scanner;
use super::tikz::{expand, tex};
use crate::document::{Markup, Text};
use crate::notation::Diagnostic;

const FOREST_HINT: &str = "write `[S [a] [S [b]]]`";

struct Branches {
    figure: Figure,
    /// The nodes whose brackets are open, innermost last.
    open: Vec<NodeId>,
}

impl Branches {
    fn add(&mut self, label: Scanner) -> Result<NodeId, Diagnostic> {
        let span = label.span();
        let node = self.figure.add_unnamed(Node { label: label.to_text(), span, ..Node::default() })?;
        if let Some(&from) = self.open.last() {
            self.figure.connect(Arrow { from, to: node, labels: Vec::new(), span }, Heads::Forwards)?;
        }
        Ok(node)
    }

    /// Reads from the first `[` to the bracket that closes it. `item` reads what starts at a place within them.
    fn read(
        mut scanner: Scanner,
        hint: &str,
        item: fn(&mut Scanner, &mut Branches) -> Result<(), Diagnostic>,
    ) -> Result<Figure, Diagnostic> {
        let mut branches = Branches { figure: Figure::new(Markup::Latex), open: Vec::new() };
        tex::take_outside_braces(&mut scanner, |sign| sign == '[');
        let whole = scanner;
        loop {
            scanner.skip_space();
            if scanner.is_done() {
                return Err(whole.fault("the brackets of this tree do not match").hint(hint));
            }
            if !scanner.eat("]") {
                item(&mut scanner, &mut branches)?;
            } else if branches.open.pop().is_some() && branches.open.is_empty() {
                break;
            }
        }
        // A command after the tree may have options in brackets.
        tex::take_outside_braces(&mut scanner, |sign| "[]\\".contains(sign));
        if scanner.rest().starts_with(['[', ']']) {
            return Err(scanner.fault("this stands after the end of the tree").hint(hint));
        }
        Ok(branches.figure)
    }
}

pub fn qtree(source: &Text) -> Result<Figure, Diagnostic> {
    let source = expand::expand(source)?;
    let mut scanner = Scanner::new(&source);
    scanner.take_until("\\Tree");
    Branches::read(scanner, "write `\\Tree [.S a [.S b ] ]`, with a space before each `]`", qtree_item)
}

/// A leaf, the opening of a branch, or the style of an edge.
fn qtree_item(scanner: &mut Scanner, branches: &mut Branches) -> Result<(), Diagnostic> {
    if scanner.eat("\\edge") {
        tex::take_outside_braces(scanner, |sign| sign == ';');
        scanner.eat(";");
        return Ok(());
    }
    let opens = scanner.eat("[");
    let has_label = !opens || scanner.eat_after_space(".");
    let label = if has_label { qtree_label(scanner)? } else { scanner.take(0) };
    let node = branches.add(label)?;
    if opens {
        branches.open.push(node);
    }
    Ok(())
}

/// A label ends at a space, except within a formula.
fn qtree_label<'a>(scanner: &mut Scanner<'a>) -> Result<Scanner<'a>, Diagnostic> {
    if scanner.eat("\\node") {
        scanner.take_while(|sign| sign != '{');
        let label =
            tex::group(scanner, '{', '}')?.ok_or_else(|| scanner.unreadable("give the node a label in braces"))?;
        scanner.eat_after_space(";");
        return Ok(label);
    }
    let mut is_maths = false;
    Ok(tex::take_outside_braces(scanner, |sign| {
        is_maths ^= sign == '$';
        !is_maths && (sign.is_whitespace() || sign == '[' || sign == ']')
    }))
}

pub fn forest(source: &Text) -> Result<Figure, Diagnostic> {
    let source = expand::expand(source)?;
    let mut scanner = Scanner::new(&source);
    scanner.take_until("\\begin{forest}");
    Branches::read(scanner, FOREST_HINT, forest_item)
}

fn forest_item(scanner: &mut Scanner, branches: &mut Branches) -> Result<(), Diagnostic> {
    if !scanner.eat("[") {
        // A group after a node draws on the picture, and holds no nodes.
        tex::group(scanner, '{', '}')?.ok_or_else(|| scanner.unreadable(FOREST_HINT))?;
        return Ok(());
    }
    let label = tex::take_outside_braces(scanner, |sign| ",[]".contains(sign));
    let options = tex::take_outside_braces(scanner, |sign| "[]".contains(sign));
    let is_spacer = options.rest().contains("phantom") && scanner.eat("]");
    if !is_spacer {
        let node = branches.add(label.trimmed())?;
        branches.open.push(node);
    }
    Ok(())
}
