//! Which braces are shown. TeX shows none, but people forget to escape those of a set, so they stay wherever they could
//! be a set's.

use super::commands::{self, Command};
use super::cursor::Cursor;
use super::tokens::Kind;
use super::walk::Walk;
use crate::document::Span;

impl<'a> Walk<'_, 'a> {
    /// Writes the group whose opening brace was just taken.
    pub fn group(&mut self, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let before = cursor.before_last();
        let Some(inside) = cursor.enclosed() else { return self.page.write("{", span) };
        if !self.shows_braces(before, inside, cursor.peek()) {
            return self.all(inside);
        }
        self.page.write("{", span);
        self.all(inside);
        let end = cursor.since(span).end;
        self.page.write("}", Span::from(inside.span().end.min(end)..end));
    }

    fn shows_braces(&mut self, before: Option<Kind>, inside: Cursor, after: Option<Kind>) -> bool {
        if is_switch(before) || is_switch(without_spaces(inside).next()) {
            return false;
        }
        if let Some(Kind::Command(name)) = before {
            // A command that is not known stays in the text with its arguments.
            if name.starts_with(char::is_alphabetic) && commands::command(name).is_none() {
                return true;
            }
            if name == "{" || name == "lbrace" || inside.tokens().is_empty() {
                return false;
            }
        }
        let are_symbols = self.latex.context.alphabet.uses('{') && !self.latex.has("\\{");
        are_symbols || could_be_set(self.page.written(), inside, after)
    }
}

/// `written` is the line so far.
fn could_be_set(written: &str, inside: Cursor, after: Option<Kind>) -> bool {
    let kinds = || without_spaces(inside);
    let follows_relation = written.trim_end().ends_with(['=', '∈']);
    let Some(first) = kinds().next() else {
        let has_script = matches!(after, Some(Kind::Character('^' | '_')));
        return !has_script && !written.ends_with(char::is_alphanumeric);
    };
    let second = kinds().nth(1);
    if second.is_none() && !matches!(first, Kind::Character('0'..='9')) {
        return follows_relation;
    }
    if kinds().any(|kind| matches!(kind, Kind::Begin(_) | Kind::Figure(..) | Kind::Command("\\"))) {
        return false;
    }
    let is_list = kinds().any(|kind| matches!(kind, Kind::Character(',' | '|') | Kind::Command("mid")));
    let is_raised = after == Some(Kind::Character('^'));
    let is_name = second == Some(Kind::Character('_'));
    is_list || (is_raised && !is_name) || follows_relation
}

fn without_spaces<'a>(cursor: Cursor<'_, 'a>) -> impl Iterator<Item = Kind<'a>> {
    cursor.tokens().iter().map(|token| token.kind).filter(|&kind| kind != Kind::Space)
}

/// Whether the token changes the look of what follows it, so that braces only bound its reach.
fn is_switch(kind: Option<Kind>) -> bool {
    let Some(Kind::Command(name)) = kind else { return false };
    name == "color" || commands::command(name) == Some(Command::Switch)
}
