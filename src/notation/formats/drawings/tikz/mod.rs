//! TikZ. A picture is split into its paths, and those are read either as nodes with edges between them, as the
//! `automata` library has them, or as the bare shapes that the Finite State Machine Designer writes.

mod edges;
pub mod expand;
mod matrix;
mod options;
mod path;
mod position;
mod scope;
mod shapes;
pub mod tex;

use super::figure::{Doubt, Figure, left_out};
use super::scanner::Scanner;
use crate::document::Text;
use crate::notation::draft::{Medium, Source};
use crate::notation::{Diagnostic, excerpt, limit};
use matrix::Matrix;
use options::{Options, Styles, Tips};
use path::{HINT, Path};
use position::Spacing;
use scope::Scope;

const MEDIUM: Medium = Medium {
    source: Source::Written,
    start_hint: "give it the option `initial`, as in `\\node[state, initial]`",
    final_hint: "give it the option `accepting`, as in `\\node[state, accepting]`",
    ..Medium::TYPED
};

const PATHS: [&str; 5] = ["path", "draw", "fill", "filldraw", "shade"];
/// Commands that draw no state and no arrow, with the number of their arguments.
const LAYOUT: [(&str, usize); 25] = [
    ("\\", 0),
    ("centering", 0),
    ("tiny", 0),
    ("scriptsize", 0),
    ("footnotesize", 0),
    ("small", 0),
    ("normalsize", 0),
    ("large", 0),
    ("Large", 0),
    ("pause", 0),
    ("par", 0),
    ("relax", 0),
    ("sffamily", 0),
    ("ttfamily", 0),
    ("bfseries", 0),
    ("usetikzlibrary", 1),
    ("label", 1),
    ("caption", 1),
    ("color", 1),
    ("hspace", 1),
    ("vspace", 1),
    ("pgfsetlinewidth", 1),
    ("setlength", 2),
    ("pgfmathsetmacro", 2),
    ("definecolor", 3),
];

struct Picture<'a> {
    styles: Styles<'a>,
    scope: Scope,
    /// The scopes around the present one.
    outer: Vec<Scope>,
    paths: Vec<(Path<'a>, Scope)>,
    doubts: Vec<Doubt>,
}

pub fn figure(source: &Text) -> Result<(Figure, Medium), Diagnostic> {
    let source = expand::expand(source)?;
    let mut scanner = Scanner::new(&source);
    let mut picture = Picture {
        styles: Styles::new(),
        scope: Scope { tips: Tips::Bare, spacing: Spacing::USUAL },
        outer: Vec::new(),
        paths: Vec::new(),
        doubts: Vec::new(),
    };
    // Of the definitions before the picture, only styles are left to matter.
    let opening = scanner.rest().find("\\begin{tikzpicture}").unwrap_or(0);
    let mut prelude = scanner.take(opening);
    while !prelude.is_done() {
        prelude.take_while(|sign| sign != '\\');
        if let Some(name @ ("tikzset" | "tikzstyle")) = tex::command(&mut prelude) {
            picture.style(name, &mut prelude)?;
        }
    }
    while !scanner.is_done() {
        picture.statement(&mut scanner)?;
    }
    let (mut figure, medium) = if shapes::are_all(&picture.paths) {
        (shapes::figure(&picture.paths)?, Medium { source: Source::Written, ..super::designer::MEDIUM })
    } else {
        (edges::figure(&picture.paths, &mut picture.styles)?, MEDIUM)
    };
    figure.doubts.extend(picture.doubts);
    Ok((figure, medium))
}

impl<'a> Picture<'a> {
    fn statement(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Diagnostic> {
        scanner.take_while(|sign| sign.is_whitespace() || "{};&".contains(sign));
        let start = *scanner;
        let Some(name) = tex::command(scanner) else { return self.stray_text(scanner) };
        match name {
            "begin" => {
                tex::group(scanner, '{', '}')?;
                if self.outer.len() >= limit::NESTING {
                    return Err(Diagnostic::too_many("levels of nesting", limit::NESTING).at(start.first_line().span()));
                }
                self.outer.push(self.scope);
                self.set_options(scanner)?;
            }
            "tikz" => self.set_options(scanner)?,
            "end" => {
                tex::group(scanner, '{', '}')?;
                self.scope = self.outer.pop().unwrap_or(self.scope);
            }
            "tikzset" | "tikzstyle" => self.style(name, scanner)?,
            "matrix" => self.matrix(scanner)?,
            "useasboundingbox" | "clip" => {
                tex::take_outside_braces(scanner, |sign| sign == ';');
            }
            "node" | "coordinate" => {
                // Without its backslash it is the first operation of a path.
                scanner.at = start.at + 1;
                self.path(scanner)?;
            }
            _ if PATHS.contains(&name) => self.path(scanner)?,
            _ => {
                let layout = LAYOUT.iter().find(|(known, _)| *known == name);
                let (_, arguments) = layout.ok_or_else(|| start.unreadable(HINT))?;
                skip_arguments(*arguments, scanner)?;
            }
        }
        Ok(())
    }

    fn path(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Diagnostic> {
        let path = path::parse(scanner, &mut self.styles)?;
        let scope = self.scope.with(&path.options);
        self.paths.push((path, scope));
        Ok(())
    }

    fn matrix(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Diagnostic> {
        let matrix = Matrix::head(scanner, &mut self.styles)?;
        if matrix.is_of_nodes() {
            let body = tex::group(scanner, '{', '}')?.ok_or_else(|| scanner.unreadable(HINT))?;
            let cells = matrix.cells(body, &mut self.styles)?;
            self.paths.extend(cells.into_iter().map(|cell| (cell, self.scope)));
        }
        Ok(())
    }

    /// TikZ prints nothing for text outside a path, such as the edges after a semicolon that came too early.
    fn stray_text(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Diagnostic> {
        let start = scanner.at;
        while !scanner.is_done() {
            tex::take_outside_braces(scanner, |sign| sign == ';' || sign == '\\');
            let mut ahead = *scanner;
            match tex::command(&mut ahead) {
                Some(name) if !PATHS.contains(&name) && !["node", "begin", "end"].contains(&name) => *scanner = ahead,
                Some(_) | None => break,
            }
        }
        let stray = scanner.since(start).first_line();
        if scanner.since(start).rest().contains(char::is_alphanumeric) {
            let message = format!("`{}` stands outside any path, so TikZ does not draw it", excerpt(stray.rest()));
            self.doubts.push(Doubt::MayMend(left_out(message, stray.span()).hint("look for a semicolon too many")));
        }
        Ok(())
    }

    /// Reads the options of a picture or a scope, if any come next.
    fn set_options(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Diagnostic> {
        match tex::group(scanner, '[', ']')? {
            Some(list) => self.set(list),
            None => Ok(()),
        }
    }

    fn set(&mut self, list: Scanner<'a>) -> Result<(), Diagnostic> {
        let mut options = Options::default();
        self.styles.read(list, &mut options)?;
        self.scope = self.scope.with(&options);
        Ok(())
    }

    /// `\tikzset{...}`, or `\tikzstyle{name}=[...]`.
    fn style(&mut self, command: &str, scanner: &mut Scanner<'a>) -> Result<(), Diagnostic> {
        let argument =
            tex::group(scanner, '{', '}')?.unwrap_or_else(|| scanner.take_while(|sign| !"+=[\\".contains(sign)));
        if command == "tikzset" {
            return self.set(argument);
        }
        let adds = scanner.eat_after_space("+");
        scanner.eat_after_space("=");
        let body =
            tex::group(scanner, '[', ']')?.ok_or_else(|| scanner.unreadable("write `\\tikzstyle{name}=[options]`"))?;
        if adds {
            self.styles.append(argument.rest().trim(), body);
        } else {
            self.styles.define(argument.rest().trim(), body);
        }
        Ok(())
    }
}

/// Passes any options, and so many commands or groups.
fn skip_arguments(count: usize, scanner: &mut Scanner) -> Result<(), Diagnostic> {
    tex::group(scanner, '[', ']')?;
    for _ in 0..count {
        scanner.skip_space();
        if tex::command(scanner).is_none() {
            tex::group(scanner, '{', '}')?;
        }
    }
    Ok(())
}
