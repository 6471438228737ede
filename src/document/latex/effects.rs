//! What each kind of command writes on the page. `commands` says which kind a name is.

use super::commands::{self, Cells, Command};
use super::cursor::Cursor;
use super::tokens::Kind;
use super::walk::Walk;
use crate::document::page::Grid;
use crate::document::{Content, Expected, Span, Text, rows};

/// The mark of `\bar`, which over a set is its complement.
const MACRON: char = '\u{304}';

impl<'a> Walk<'_, 'a> {
    pub fn command(&mut self, name: &str, span: Span, cursor: &mut Cursor<'_, 'a>) {
        if name == "|" && self.latex.keeps_backslash('|') {
            return self.page.write("\\|", span);
        }
        let Some(command) = commands::command(name) else { return self.other_command(name, span, cursor) };
        match command {
            Command::Sign(sign) => self.sign(sign, span),
            Command::Space => self.page.space(span),
            Command::WideSpace => self.wide_space(span),
            Command::Switch => {}
            Command::Ignored(count) => cursor.skip_settings(count),
            Command::Gap => {
                cursor.skip_settings(1);
                self.wide_space(cursor.since(span));
            }
            Command::Shows(settings) => self.show(name, settings, span, cursor),
            Command::Wraps(before, after) => self.wrapped(before, cursor.argument(), after, span),
            Command::Modulus => self.wrapped("(mod ", cursor.number_or_argument(), ")", span),
            Command::Pairs(before, between, after) => {
                cursor.optional();
                self.wrapped(before, cursor.argument(), between, span);
                self.wrapped("", cursor.argument(), after, span);
            }
            Command::Accent(MACRON) if self.latex.context.expected == Expected::Set => {
                self.wrapped("¬(", cursor.argument(), ")", span);
            }
            Command::Accent(mark) => self.wrapped("", cursor.argument(), mark.encode_utf8(&mut [0; 4]), span),
            Command::Underline => self.underline(span, cursor),
            Command::Brace => self.brace(cursor),
            Command::Script(sign) => {
                let text = self.text_of(cursor.argument());
                self.page.script(sign, &text, cursor.since(span));
            }
            Command::Stacks => {
                let label = self.text_of(cursor.argument());
                let base = self.text_of(cursor.argument());
                self.labelled(&base, &label, if name == "underset" { '_' } else { '^' }, cursor.since(span));
            }
            Command::LabelledArrow(arrow) => self.labelled_arrow(arrow, span, cursor),
            Command::Sized => {
                cursor.take(Kind::Character('.'));
            }
            Command::Not => self.negate(span, cursor),
            Command::Rows => {
                let body = cursor.argument();
                self.rows(Grid::Equations, Cells::Maths, body, cursor.since(span));
            }
            Command::LineEnd => {
                cursor.skip_length();
                self.page.end_line();
            }
            Command::ParagraphEnd => self.page.end_block(),
            Command::OwnLine(settings) => {
                cursor.skip_settings(settings);
                self.page.end_line();
                self.all(cursor.shown_argument());
                self.page.end_line();
            }
            Command::Heading(rank) => self.heading(rank, name, span, cursor),
            Command::Problem => self.problem(name, span, cursor),
            Command::Announces(words) => {
                self.page.end_block();
                self.page.write(words, span);
                self.page.end_line();
                self.all(cursor.shown_argument());
            }
            Command::Item => self.item(span, cursor),
            Command::Question(depth) => self.question(depth, span, cursor),
            Command::SetCounter => self.set_counter(cursor),
            Command::StepCounter => {
                self.step(cursor.argument().spelling());
            }
            Command::ShowCounter(numbering) => {
                let value = self.latex.counters.get(&cursor.argument().spelling()).copied().unwrap_or(0);
                self.page.write(&numbering.spell(value), cursor.since(span));
            }
            Command::Picture => {
                cursor.skip_settings(1);
                self.page.add(Content::Picture, cursor.since(span));
            }
        }
    }

    /// A sign that is given with spaces around it is a word, and gets a space only where there is none.
    fn sign(&mut self, sign: &str, span: Span) {
        if !sign.starts_with(' ') {
            return self.page.write(sign, span);
        }
        self.page.space(span);
        self.page.write(sign.trim(), span);
        self.page.space(span);
    }

    fn show(&mut self, name: &str, settings: usize, span: Span, cursor: &mut Cursor<'_, 'a>) {
        self.page.cover(span);
        cursor.skip_settings(settings);
        let shown = cursor.shown_argument();
        if name == "mathbb" && shown.spelling() == "N" {
            self.page.write("ℕ", cursor.since(span));
        } else {
            self.all(shown);
        }
    }

    /// A line under nothing is the blank of a tape.
    fn underline(&mut self, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let text = self.text_of(cursor.argument());
        if text.is_empty() { self.page.write("_", cursor.since(span)) } else { self.page.append(&text) }
    }

    fn brace(&mut self, cursor: &mut Cursor<'_, 'a>) {
        self.all(cursor.argument());
        if cursor.take(Kind::Character('_')) || cursor.take(Kind::Character('^')) {
            cursor.take(Kind::Command("text"));
            cursor.argument();
        }
    }

    fn negate(&mut self, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let sign = self.text_of(cursor.argument());
        match commands::negated(sign.as_str()) {
            Some(negated) => self.page.write(negated, cursor.since(span)),
            None => self.page.write(&format!("\\not {}", sign.as_str()), cursor.since(span)),
        }
    }

    /// The text above the arrow is its label, or else that below it.
    fn labelled_arrow(&mut self, arrow: &str, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let below = cursor.optional().map(|below| self.text_of(below)).unwrap_or_default();
        let above = self.text_of(cursor.argument());
        let span = cursor.since(span);
        let (label, other) = if above.is_empty() { (&below, &above) } else { (&above, &below) };
        self.labelled(&Text::standing_for(arrow, span), label, '^', span);
        self.page.script('_', other, span);
    }

    fn wrapped(&mut self, before: &str, inside: Cursor<'_, 'a>, after: &str, span: Span) {
        self.page.write(before, span);
        self.all(inside);
        self.page.write(after, Span::at(inside.span().end));
    }

    /// A move's arrow has its label in its shaft, and any other sign has it as a script.
    fn labelled(&mut self, base: &Text, label: &Text, sign: char, span: Span) {
        if rows::is_move(base.as_str(), label.as_str()) {
            self.page.space(span);
            self.page.write("-", Span::at(span.start));
            self.page.append(label);
            self.page.append(base);
        } else {
            self.page.append(base);
            self.page.script(sign, label, span);
        }
    }
}
