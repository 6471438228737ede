//! Finds the landmarks of a sheet: its headings, the lines that name a question, and the items of its lists.
//!
//! The blocks are visited in order, and each line that could open a section becomes a landmark with its style and
//! place. Only the start of a long line is looked at, and the landmarks are capped, so the cost is linear in the sheet.

use super::label::{self, Keyword, Label};
use super::landmark::{Landmark, Style};
use super::rest::{self, Rest, has_arrow};
use super::{loose, naming};
use crate::document::{Block, Content, Line, Markup, Numbering, Sheet, Span, Text};
use crate::notation::Diagnostic;
use crate::submission::matching::Matcher;

/// A longer line is looked at only this far.
const LONGEST_TITLE: usize = 300;
/// After so many landmarks or other lines, the rest of a sheet is not searched.
const MOST_LANDMARKS: usize = 5_000;
const MOST_LINES: usize = 20_000;
/// What people put around a heading in plain text.
const DRESS: [char; 12] = ['#', '=', '-', '*', '/', '%', '[', ']', '_', ' ', '\t', '\u{200b}'];
const BOLD: [&str; 6] = ["**", "__", "\\textbf", "\\bf", "<b>", "<strong"];

/// Which labels count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    Plain,
    /// Those that could be part of an answer count too.
    Loose,
}

/// The place from which a sheet was not searched, since it met a cap.
#[derive(Clone, Copy, Debug)]
pub struct Cutoff {
    pub offset: usize,
    line: usize,
}

impl Cutoff {
    /// What to say of the file, after its name.
    pub fn reason(self) -> String {
        format!(
            "was searched for headings only up to line {}: the limit is {MOST_LANDMARKS} headings and items, and \
             {MOST_LINES} other lines",
            self.line
        )
    }

    pub fn note(self, file: &str) -> Diagnostic {
        Diagnostic::note(format!("{file} {}", self.reason())).hint("hand in a file for each exercise")
    }
}

pub struct Survey {
    /// In the order of the sheet.
    pub landmarks: Vec<Landmark>,
    /// How many lines, tables and figures there are besides them.
    pub content: usize,
    pub cutoff: Option<Cutoff>,
}

/// Whether a line is bold or has signs around it.
#[derive(Clone, Copy, PartialEq)]
enum Look {
    Plain,
    SetOff,
}

struct Finder<'a> {
    sheet: &'a Sheet<'a>,
    matcher: &'a Matcher<'a>,
    labels: Labels,
    cutoff: Option<Cutoff>,
    landmarks: Vec<Landmark>,
    /// How many lines, tables and figures were no landmarks.
    content: usize,
    /// A rule, a move, a table or a figure has been passed.
    follows_arrow: bool,
    /// Where the last line ended.
    end: usize,
    /// How many headings were only the word for a question.
    unnumbered: usize,
    /// The place in the alphabet of the last item with a letter.
    last_letter: usize,
}

pub fn find(sheet: &Sheet, matcher: &Matcher, labels: Labels) -> Survey {
    let mut finder = Finder {
        sheet,
        matcher,
        labels,
        cutoff: None,
        landmarks: Vec::new(),
        content: 0,
        follows_arrow: false,
        end: 0,
        unnumbered: 0,
        last_letter: 0,
    };
    for block in &sheet.document.blocks {
        match &block.content {
            Content::Heading { line, .. } => finder.line(line, block),
            Content::Item { lines, .. } | Content::Paragraph(lines) | Content::Code(lines) => {
                for line in lines {
                    finder.line(line, block);
                }
            }
            Content::Maths(_) | Content::Table(_) | Content::Drawing { .. } | Content::Picture => {
                finder.content += 1;
                finder.follows_arrow = true;
            }
        }
        finder.end = finder.end.max(block.span.end);
    }
    Survey { landmarks: finder.landmarks, content: finder.content, cutoff: finder.cutoff }
}

impl Finder<'_> {
    fn line(&mut self, line: &Line, block: &Block) {
        let text = with_marker(line);
        let blank = self.blank_landmark(&text, line, block);
        self.end = self.end.max(blank.line_end);
        if self.cutoff.is_none() && (self.landmarks.len() >= MOST_LANDMARKS || self.content >= MOST_LINES) {
            let (line, _) = Span::at(blank.start).position(self.sheet.source);
            self.cutoff = Some(Cutoff { offset: blank.start, line });
        }
        let found = if self.cutoff.is_some() {
            Vec::new()
        } else if let Content::Heading { rank, .. } = block.content {
            vec![self.heading(&text, Landmark { style: Style::Heading(rank), ..blank })]
        } else {
            let depth = if let Content::Item { depth, .. } = block.content { depth } else { 1 };
            self.title_or_items(&text, depth, &blank)
        };
        if found.is_empty() {
            self.content += 1;
        }
        self.follows_arrow |= has_arrow(line.text.as_str()) || text.as_str().starts_with("q0");
        self.landmarks.extend(found);
    }

    /// A landmark with the place of a line, and nothing yet of its meaning.
    fn blank_landmark(&self, text: &Text, line: &Line, block: &Block) -> Landmark {
        let mut span = text.whole_span().to(line.text.whole_span());
        if matches!(block.content, Content::Heading { .. }) {
            span = span.to(block.span);
        } else if self.end <= block.span.start {
            span.start = span.start.min(block.span.start);
        }
        // The markup before it on its line of the source is its own.
        let gap = self.end.min(span.start)..span.start;
        let start = match self.sheet.source[gap.clone()].rfind('\n') {
            Some(newline) => gap.start + newline + 1,
            None if self.end == 0 => 0,
            None => span.start,
        };
        Landmark {
            style: Style::Title(String::new()),
            label: None,
            named: None,
            rest: Rest::Nothing,
            is_doubtful: false,
            could_be_state: false,
            is_aside: false,
            has_arrow: has_arrow(text.as_str()),
            follows_arrow: self.follows_arrow,
            content_before: self.content,
            start,
            label_end: span.end,
            line_end: span.end,
        }
    }

    fn heading(&mut self, text: &Text, mut landmark: Landmark) -> Landmark {
        let is_dress = |sign: char| DRESS.contains(&sign) || is_emoji(sign);
        let title = text.as_str().trim_matches(is_dress);
        let from = text.len() - text.as_str().trim_start_matches(is_dress).len();
        let could_be_comment = self.sheet.language == Markup::Markdown && landmark.style == Style::Heading(1);
        let matcher = self.matcher;
        let named = |text| naming::at_start(matcher, text).map(|(exercise, _)| exercise);
        let Some(label) = self.heading_label(title) else {
            landmark.named = named(title).or_else(|| naming::within(matcher, title));
            landmark.is_aside =
                label::announces_answer(title) || (could_be_comment && !title.starts_with(char::is_uppercase));
            return landmark;
        };
        let (number, rest) = title.split_at(label.length);
        // `2. Balanced brackets` names its exercise twice.
        landmark.named = named(rest.trim());
        if landmark.named.is_none() && label.keyword == Keyword::None {
            landmark.named = naming::within(matcher, rest);
        }
        landmark.is_doubtful = could_be_comment && label.keyword == Keyword::Q;
        landmark.is_aside = label::announces_answer(number);
        landmark.rest = rest::of_heading(rest);
        landmark.label_end = label_end(&landmark, text, from + label.length);
        landmark.label = Some(label);
        landmark
    }

    fn heading_label(&mut self, title: &str) -> Option<Label> {
        if label::is_unnumbered_question(title) {
            self.unnumbered += 1;
            let parts = vec![self.unnumbered.to_string()];
            return Some(Label { keyword: Keyword::Question, parts, is_closed: true, length: title.len() });
        }
        let label = self.loose_label(title).or_else(|| Label::at_start(title))?;
        // `A grammar` starts with no label.
        let is_word = label.keyword == Keyword::None && !title.starts_with(char::is_numeric);
        if is_word && !label.is_closed && label.length < title.len() { None } else { Some(label) }
    }

    fn loose_label(&self, text: &str) -> Option<Label> {
        match self.labels {
            Labels::Plain => None,
            Labels::Loose => loose::label(text),
        }
    }

    /// A line may start several items at once, as `- 1. (a)` does.
    fn title_or_items(&mut self, text: &Text, depth: usize, blank: &Landmark) -> Vec<Landmark> {
        let offset = |rest: &str| text.len() - rest.len();
        let mut items: Vec<Landmark> = Vec::new();
        let mut starts_beside = None;
        let mut rest = text.as_str().trim_start_matches([' ', '\t', '>', '•', '\u{200b}']);
        loop {
            if let Some(title) = self.title(text, offset(rest), blank.clone()) {
                return vec![title];
            }
            rest = rest.trim_start_matches(['-', '*', '+', ' ']);
            let Some(mut item) = self.item(text, offset(rest), depth, blank.clone()) else { return items };
            rest = rest[item.label.as_ref().map_or(rest.len(), |label| label.length)..].trim_start();
            item.rest = if rest.is_empty() { Rest::Nothing } else { Rest::Answer };
            if let Some(start) = starts_beside.take() {
                item.start = start;
            } else if let Some(outer) = items.last_mut() {
                outer.rest = Rest::Nothing;
                item.start = outer.label_end.min(item.label_end);
            }
            if let Some(at) = item.label.as_ref().and_then(|label| next_item_in(rest, label)) {
                rest = &rest[at..];
                starts_beside = Some(text.span(offset(rest)..text.len()).start.clamp(item.label_end, item.line_end));
            }
            items.push(item);
        }
    }

    /// The label of the item that the text plainly starts with.
    fn item_label(&self, written: &str) -> Option<Label> {
        let mut label = Label::at_start(written)?;
        if let Some((number, letter)) = written[..label.length].split_once(". ")
            && written[label.length..].trim().is_empty()
            && !letter.ends_with(')')
            && self.is_answer_after(number, &label)
        {
            label = Label::at_start(&written[..=number.len()])?;
        }
        let is_item = match label.keyword {
            // `a: ` and `1: ` start moves.
            Keyword::None => label.is_absolute() || !written[..label.length].ends_with(':'),
            Keyword::Part => true,
            Keyword::Question | Keyword::Q => false,
        };
        if is_item && label.is_closed { Some(label) } else { None }
    }

    /// In `3. b` the letter is the answer, if question 3 has no such part. So it is in `i. b`.
    fn is_answer_after(&self, number: &str, label: &Label) -> bool {
        if naming::exactly(self.matcher, &label.parts).is_some() {
            return false;
        }
        let last = label.parts.last().and_then(|last| label::ordinal(last, Numbering::Roman));
        let is_part = label.keyword == Keyword::None && !number.starts_with(char::is_numeric);
        self.matcher.whole(number).is_some() || (is_part && matches!(last, Some((Numbering::Letters, _))))
    }

    fn item(&mut self, text: &Text, from: usize, depth: usize, mut landmark: Landmark) -> Option<Landmark> {
        let written = &text.as_str()[from..];
        let label = match self.item_label(written) {
            Some(label) => label,
            None => {
                let label = self.loose_label(written).filter(|label| label.keyword == Keyword::None)?;
                landmark.could_be_state = loose::could_follow_state(written[label.length..].trim());
                label
            }
        };
        // `i` is a letter after `h`, and otherwise the first Roman numeral.
        let last = label.parts.last()?;
        let is_next_letter = Numbering::Letters.spell(self.last_letter + 1) == *last;
        let (numbering, place) =
            label::ordinal(last, if is_next_letter { Numbering::Letters } else { Numbering::Roman })?;
        if numbering == Numbering::Letters {
            self.last_letter = place;
        }
        landmark.style = Style::Item { numbering, depth: if label.is_absolute() { 0 } else { depth } };
        // The class `exam` leaves no doubt that its item is a question.
        landmark.is_doubtful = !self.sheet.source[text.span(from..text.len()).start..].starts_with("\\question");
        landmark.label_end = label_end(&landmark, text, from + label.length);
        landmark.label = Some(label);
        Some(landmark)
    }

    /// A line that is no heading by its markup, but names a question: `Exercise 2`, `[Q1.ii]`, `// q3`, `q4: a*`.
    fn title(&self, text: &Text, from: usize, mut landmark: Landmark) -> Option<Landmark> {
        let written = &text.as_str()[from..];
        let title = written.trim_start_matches(DRESS);
        let from = text.len() - title.len();
        let dress = written[..written.len() - title.len()].trim();
        let markup = &self.sheet.source[landmark.start..text.span(from..text.len()).start.max(landmark.start)];
        let is_bold = BOLD.iter().any(|bold| markup.contains(bold));
        let is_dressed = !["", "*", "-"].contains(&dress);
        let title = if is_dressed { title.trim_end_matches(DRESS) } else { title.trim_end() };

        let is_question = |label: &Label| match label.keyword {
            Keyword::Question | Keyword::Q => {
                let is_set_off =
                    label.is_closed || is_bold || is_dressed || rest::starts_sentence(&title[label.length..]);
                label.is_absolute() && is_set_off
            }
            Keyword::None => is_dressed && label.length == title.len() && title.starts_with(char::is_numeric),
            Keyword::Part => false,
        };
        let before_number = title.split(char::is_numeric).next().unwrap_or_default().trim();
        let is_like_a_state = before_number.chars().count() == 1 && before_number.starts_with(char::is_lowercase);
        landmark.is_doubtful = is_like_a_state || before_number.is_empty();
        self.label_title(title, is_question, &mut landmark);
        let prefix = if landmark.label.is_some() { before_number } else { "" };
        let length = match &landmark.label {
            Some(label) => label.length,
            None if is_dressed || is_bold => self.name_title(title, Look::SetOff, &mut landmark)?,
            None => self.name_title(title, Look::Plain, &mut landmark)?,
        };

        // `q1: a -> q2` is a move, and `q1: S -> a` an answer.
        let rest = title[length..].trim_start();
        let is_move = has_arrow(rest) && !rest.starts_with(char::is_uppercase);
        let is_row = dress == "*" || text.as_str().starts_with([' ', '\t', '>']);
        if is_like_a_state && !is_dressed && (is_move || is_row) {
            return None;
        }
        landmark.is_aside = label::announces_answer(prefix);
        landmark.style = if dress == "#" { Style::Heading(1) } else { Style::Title(format!("{dress}{prefix}")) };
        landmark.rest = match rest::of_heading(rest) {
            Rest::Formula if !is_dressed => Rest::Answer,
            Rest::Title if !is_dressed && !is_bold && !rest::gives_points(rest) => Rest::Answer,
            kind @ (Rest::Nothing | Rest::Title | Rest::Formula | Rest::Answer) => kind,
        };
        landmark.label_end = label_end(&landmark, text, from + length);
        Some(landmark)
    }

    /// Gives a title the label that it starts with, if that is a question's.
    fn label_title(&self, title: &str, is_question: impl Fn(&Label) -> bool, landmark: &mut Landmark) {
        landmark.label = Label::at_start(title).filter(&is_question);
        if landmark.label.is_none()
            && let Some(label) = self.loose_label(title)
            && label.keyword == Keyword::Question
            && is_question(&label)
        {
            landmark.could_be_state = loose::could_follow_state(title[label.length..].trim());
            landmark.label = Some(label);
        }
    }

    /// Finds the question of a title that has no label, and gives the length of its name.
    fn name_title(&self, title: &str, look: Look, landmark: &mut Landmark) -> Option<usize> {
        if let Some((exercise, length)) = naming::at_start(self.matcher, title) {
            landmark.named = Some(exercise);
            return Some(length);
        }
        if label::is_extra_question(title) {
            landmark.label = Some(Label::of_extra_question(title.len()));
            landmark.is_doubtful = false;
        } else if look == Look::SetOff {
            landmark.named = Some(naming::within(self.matcher, title)?);
            landmark.is_doubtful = true;
        } else {
            return None;
        }
        Some(title.len())
    }
}

/// Where in the file a label ends that goes up to `end` in the text of its line.
fn label_end(landmark: &Landmark, text: &Text, end: usize) -> usize {
    text.span(end..end).end.clamp(landmark.start, landmark.line_end)
}

/// The line with its marker, as far as a title goes.
fn with_marker(line: &Line) -> Text {
    let mut text = Text::empty_at(line.text.whole_span().start);
    if let Some(marker) = &line.marker {
        text.append(marker);
        text.push(" ", marker.end());
    }
    text.push_part(&line.text, 0..line.text.as_str().floor_char_boundary(LONGEST_TITLE));
    text
}

fn is_emoji(sign: char) -> bool {
    matches!(sign, '\u{2600}'..='\u{27bf}' | '\u{fe0f}' | '\u{1f300}'..='\u{1faff}')
}

/// Where the next item starts, if it stands on the same line after a gap, as in `a) x*   b) y*`.
fn next_item_in(rest: &str, label: &Label) -> Option<usize> {
    let (Numbering::Letters, place) = label::ordinal(label.parts.last()?, Numbering::Letters)? else { return None };
    let next = Numbering::Letters.spell(place + 1);
    let is_after_gap = |&at: &usize| rest[..at].ends_with("  ") || rest[..at].ends_with('\t');
    [format!("({next}) "), format!("{next}) ")].iter().find_map(|marker| rest.find(marker).filter(is_after_gap))
}
