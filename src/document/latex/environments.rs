//! What each kind of environment writes on the page. `commands` says which kind a name is.

use super::commands::{self, Environment};
use super::cursor::Cursor;
use super::state::Mode;
use super::walk::{Walk, wrap_within};
use crate::document::Span;
use crate::document::numbering::List;
use crate::document::page::Shape;

impl<'a> Walk<'_, 'a> {
    pub fn environment(&mut self, name: &str, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let mut body = cursor.enclosed().unwrap_or_else(|| cursor.rest());
        let whole = cursor.since(span);
        match commands::environment(name) {
            Environment::Grid(grid, settings, cells) => {
                body.skip_settings(settings);
                self.rows(grid, cells, body, whole);
            }
            Environment::Display | Environment::Inline if self.mode != Mode::Text => self.all(body),
            Environment::Inline => self.formula(Mode::Inline, body),
            Environment::Display => {
                self.page.begin(Shape::Maths);
                self.page.cover(whole);
                self.formula(Mode::Display, body);
                self.page.end_block();
            }
            Environment::Bullets => {
                body.optional();
                self.list(List::BULLETS, body);
            }
            Environment::Numbers => self.numbered_list(body),
            Environment::Question => {
                self.problem(name, span, &mut body);
                self.boxed(body);
            }
            Environment::Solution => {
                body.optional();
                if name == "solutionbox" {
                    body.skip_settings(1);
                }
                self.page.note_solution(body.span());
                self.boxed(body);
            }
            Environment::Box(settings) => {
                if ["figure", "table", "proof", "tcolorbox", "mdframed"].contains(&name.trim_end_matches('*')) {
                    body.optional();
                }
                body.skip_settings(settings);
                self.boxed(body);
            }
        }
    }

    fn formula(&mut self, mode: Mode, body: Cursor<'_, 'a>) {
        self.page.open_formula();
        self.mode = mode;
        self.wrap = wrap_within(body);
        self.all(body);
        self.mode = Mode::Text;
        self.page.close_formula();
    }

    fn boxed(&mut self, body: Cursor<'_, 'a>) {
        self.page.end_block();
        self.all(body);
        self.page.end_block();
    }
}
