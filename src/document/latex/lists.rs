//! Lists, headings and counters, with the numbers that LaTeX would print.

use super::cursor::Cursor;
use super::tokens::Kind;
use super::walk::Walk;
use crate::document::numbering::{self, BULLET, List, Numbering};
use crate::document::page::Shape;
use crate::document::{Span, Text};

/// An environment for a question ranks below every sectioning command but `\paragraph`.
const QUESTION_RANK: usize = 3;

impl<'a> Walk<'_, 'a> {
    pub fn numbered_list(&mut self, mut body: Cursor<'_, 'a>) {
        body.skip_spaces();
        let options = body.optional().map(|options| options.spelling()).unwrap_or_default();
        let depth = self.latex.lists.iter().filter(|list| list.numbering.is_some()).count();
        let numbering = labelled(&options).unwrap_or(Numbering::at_depth(depth + 1));
        let mut list = List::numbered(numbering, setting(&options, "start"));
        if depth == 0 && options.contains("resume") {
            list.count = self.latex.last_count;
        }
        self.list(list, body);
    }

    pub fn list(&mut self, list: List, body: Cursor<'_, 'a>) {
        self.page.end_block();
        self.latex.lists.push(list);
        self.all(body);
        if let Some(List { numbering: Some(_), count }) = self.latex.lists.pop()
            && self.latex.lists.is_empty()
        {
            self.latex.last_count = count;
        }
        self.page.end_block();
    }

    pub fn item(&mut self, span: Span, cursor: &mut Cursor<'_, 'a>) {
        self.page.begin(Shape::Item(self.latex.lists.len().max(1)));
        self.page.cover(span);
        let mut ahead = *cursor;
        ahead.take(Kind::Space);
        if let Some(label) = ahead.optional() {
            *cursor = ahead;
            self.all(label);
            return self.page.space(cursor.since(span));
        }
        let marker = numbering::next_label(&mut self.latex.lists);
        self.page.set_marker(Text::standing_for(&marker, span));
    }

    /// An item of the class `exam`, whose option is its points. Outside its lists, `\question{2}{Title}` is a heading.
    pub fn question(&mut self, depth: usize, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let mut ahead = *cursor;
        if depth == 1
            && self.latex.lists.is_empty()
            && ahead.group().is_some_and(|number| number.spelling().starts_with(char::is_numeric))
        {
            return self.problem("question", span, cursor);
        }
        cursor.optional();
        self.page.begin(Shape::Item(depth));
        let marker = match self.latex.lists.last_mut() {
            Some(list) => {
                list.count += 1;
                Numbering::at_depth(depth).label(list.count)
            }
            None => BULLET.to_owned(),
        };
        self.page.set_marker(Text::standing_for(&marker, cursor.since(span)));
    }

    /// A heading without a title has only its number.
    pub fn heading(&mut self, rank: usize, name: &str, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let number = if cursor.peek() == Some(Kind::Character('*')) { None } else { Some(self.step(name.to_owned())) };
        self.latex.counters.remove(&format!("sub{name}"));
        self.page.begin(Shape::Heading(rank));
        self.page.cover(span);
        let title = cursor.shown_argument();
        match number {
            Some(number) if title.spelling().is_empty() => self.page.write(&number.to_string(), cursor.since(span)),
            Some(_) | None => self.all(title),
        }
        self.page.cover(cursor.since(span));
        self.page.end_block();
    }

    /// The heading of a question. Its argument may be its number, its title or its points.
    pub fn problem(&mut self, name: &str, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let title = cursor.optional().or_else(|| cursor.group()).map(|title| self.text_of(title)).unwrap_or_default();
        let words = title.as_str();
        // `4 points` is no number of a question.
        let is_number = words.starts_with(char::is_numeric) && !words.contains(['p', 'P']);
        self.page.begin(Shape::Heading(QUESTION_RANK));
        if is_number {
            self.page.write("Problem ", span);
        } else if !words.ends_with(char::is_numeric) {
            let number = self.step(name.to_owned());
            self.page.write(&format!("Problem {number}. "), span);
        }
        self.page.append(&title);
        // After a number the next argument may be the answer, but after a title a number is the points.
        let mut ahead = *cursor;
        if !is_number && ahead.group().is_some_and(|points| points.spelling().parse::<f32>().is_ok()) {
            *cursor = ahead;
        }
        self.page.cover(cursor.since(span));
        self.page.end_block();
    }

    /// Adds one to a counter, and gives its value.
    pub fn step(&mut self, counter: String) -> usize {
        let value = self.latex.counters.entry(counter).or_default();
        *value += 1;
        *value
    }

    pub fn set_counter(&mut self, cursor: &mut Cursor<'_, 'a>) {
        let counter = cursor.argument().spelling();
        let Ok(value) = cursor.argument().spelling().parse::<u16>() else { return };
        let is_of_list = counter.starts_with("enum") || ["question", "partno"].contains(&counter.as_str());
        if is_of_list && let Some(list) = self.latex.lists.last_mut() {
            list.count = value.into();
        }
        self.latex.counters.insert(counter, value.into());
    }
}

fn setting<'o>(options: &'o str, key: &str) -> Option<&'o str> {
    options.split(',').find_map(|option| option.strip_prefix(key)?.strip_prefix('='))
}

/// The numbering that a list's options ask for, as `label=(\alph*)` or just `(a)`.
fn labelled(options: &str) -> Option<Numbering> {
    let label = setting(options, "label").unwrap_or(options).to_lowercase();
    match label.trim_matches(['(', ')', '.', ':']) {
        name if name == "a" || name.contains("alph") || name.contains("asbuk") => Some(Numbering::Letters),
        name if name == "i" || name.contains("roman") => Some(Numbering::Roman),
        name if name == "1" || name.contains("arabic") => Some(Numbering::Digits),
        _ => None,
    }
}
