//! Parse trees in brackets: `[S a [S ε] b]` or `S(a S(ε) b)`.

use super::Marking;
use crate::model::{Cfg, Item};
use crate::notation::grammar::lexicon_of;
use crate::notation::write::Speller;
use crate::notation::{Diagnostic, Reader, Span, excerpt, limit};

pub struct Tree {
    pub item: Item,
    /// `None` for a leaf; empty for ε.
    pub children: Option<Vec<Tree>>,
    pub span: Span,
}

fn is_bracket(sign: char, among: &str, reader: &Reader) -> bool {
    among.contains(sign) && !reader.declared.uses(sign)
}

pub fn is_written_in(lines: &[&str], reader: &Reader) -> bool {
    lines.iter().all(|line| !line.contains('→'))
        && lines.iter().any(|line| line.contains(|sign| is_bracket(sign, "[({", reader)))
}

pub fn read(lines: &[&str], cfg: &Cfg, reader: &mut Reader) -> Result<Vec<Tree>, Diagnostic> {
    let lexicon = lexicon_of(&cfg.names, reader.declared);
    let name_is_inside = lines.first().is_some_and(|line| lexicon.longest(line).is_none());
    // For each open bracket, its place and the trees so far within it; first of all, the finished trees.
    let mut open: Vec<(Span, Vec<Tree>)> = vec![Default::default()];
    for mut rest in lines.iter().copied() {
        while let Some(sign) = rest.chars().next() {
            let known = lexicon.longest(rest);
            let word = rest
                .split(|c: char| !c.is_alphabetic())
                .next()
                .filter(|word| word.len() > 2 || known.is_none() && !word.is_empty())
                .filter(|word| reader.is_epsilon(word, reader.span(word)));
            let length = word.map(str::len).or(known.map(|(length, _)| length)).unwrap_or(sign.len_utf8());
            let (span, depth) = (reader.span(&rest[..length]), open.len() - 1);
            let fault = |message: &str| Diagnostic::error(message).at(span).hint("write a tree as [S a [S ε] b]");
            match known.filter(|_| word.is_none()) {
                Some((_, item)) => open[depth].1.push(Tree { item, children: None, span }),
                None if depth > limit::NESTING => {
                    return Err(Diagnostic::too_many("levels of nesting", limit::NESTING).at(span));
                }
                None if is_bracket(sign, "[({", reader) => open.push((span, Vec::new())),
                None if is_bracket(sign, "])}", reader) => {
                    let (_, mut inside) =
                        open.pop().filter(|_| depth > 0).ok_or_else(|| fault("this bracket was never opened"))?;
                    let parent = if name_is_inside {
                        (!inside.is_empty()).then(|| inside.remove(0))
                    } else {
                        open[depth - 1].1.pop()
                    };
                    match parent {
                        Some(parent) if parent.children.is_none() => {
                            open[depth - 1].1.push(Tree { children: parent.item.variable().map(|_| inside), ..parent })
                        }
                        None if name_is_inside => {}
                        _ => return Err(fault("this bracket belongs to no variable")),
                    }
                }
                None if word.is_some() || " \t,.ε".contains(sign) => {}
                None => return Err(fault(&format!("`{}` is no symbol of the grammar", excerpt(&rest[..length])))),
            }
            rest = &rest[length..];
        }
    }
    match open.pop() {
        Some((_, trees)) if open.is_empty() => Ok(trees),
        unclosed => Err(Diagnostic::error("this bracket is never closed").at(unclosed.map(|(span, _)| span))),
    }
}

impl Tree {
    pub fn leaves(&self) -> Vec<Item> {
        self.children.as_ref().map_or(vec![self.item], |children| children.iter().flat_map(Tree::leaves).collect())
    }

    /// The right sides in pre-order, which identify the tree.
    pub fn shape(&self) -> Vec<Vec<Item>> {
        let Some(children) = &self.children else { return Vec::new() };
        [children.iter().map(|child| child.item).collect()]
            .into_iter()
            .chain(children.iter().flat_map(Tree::shape))
            .collect()
    }

    /// Counts the root and each inner node.
    pub fn check(&self, cfg: &Cfg, speller: &Speller, marking: &mut Marking) {
        if self.item != Item::Variable(cfg.start) {
            marking.count(Some(
                Diagnostic::error(format!("the root of a parse tree is {}", cfg.name(cfg.start))).at(self.span),
            ));
        }
        let mut pending = vec![self];
        while let Some(Tree { item, children, span }) = pending.pop() {
            let Some(children) = children else { continue };
            let body: Vec<Item> = children.iter().map(|child| child.item).collect();
            let is_rule = cfg.rules.iter().any(|rule| Item::Variable(rule.head) == *item && rule.body == body);
            marking.count((!is_rule).then(|| {
                Diagnostic::error(format!("{} is no rule of the grammar", excerpt(&speller.rule(&[*item], &body))))
                    .at(*span)
            }));
            pending.extend(children.iter().rev());
        }
    }
}
