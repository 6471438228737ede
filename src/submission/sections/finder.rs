//! Finds the landmarks of a sheet: its headings, the lines that name a question, and the items of its lists.
//!
//! The blocks are visited in order, and each line that could open a section becomes a landmark with its style and
//! place. Only the start of a long line is looked at, and the landmarks are capped, so the cost is linear in the sheet.

use super::label::{self, Keyword, Label};
use super::landmark::{Landmark, Rest, Style};
use super::loose;
use crate::document::{Block, Content, Line, Markup, Numbering, Sheet, Span, Text};
use crate::notation::Diagnostic;
use crate::submission::matching::Matcher;

/// A longer line is looked at only this far.
const LONGEST_TITLE: usize = 300;
/// After so many landmarks or lines, the rest of a sheet is one section.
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

struct Finder<'a> {
    sheet: &'a Sheet<'a>,
    matcher: &'a Matcher<'a>,
    labels: Labels,
    cutoff: Option<Cutoff>,
    landmarks: Vec<Landmark>,
    /// How many lines, tables and figures were no landmarks.
    content: usize,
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
                lines.iter().for_each(|line| finder.line(line, block));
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
            let (line, _) = Span::from(blank.start..blank.start).position(self.sheet.source);
            self.cutoff = Some(Cutoff { offset: blank.start, line });
        }
        let found = match block.content {
            _ if self.cutoff.is_some() => Vec::new(),
            Content::Heading { rank, .. } => {
                vec![self.heading(&text, Landmark { style: Style::Heading(rank), ..blank })]
            }
            Content::Item { depth, .. } => self.title_or_items(&text, depth, &blank),
            Content::Paragraph(_)
            | Content::Code(_)
            | Content::Maths(_)
            | Content::Table(_)
            | Content::Drawing { .. }
            | Content::Picture => self.title_or_items(&text, 1, &blank),
        };
        self.content += usize::from(found.is_empty());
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
        let Some(label) = self.heading_label(title) else {
            landmark.named = self.named(title).map(|(exercise, _)| exercise).or_else(|| self.within(title));
            landmark.is_aside =
                label::announces_answer(title) || could_be_comment && !title.starts_with(char::is_uppercase);
            return landmark;
        };
        let (number, rest) = title.split_at(label.length);
        // `2. Balanced brackets` names its exercise twice.
        landmark.named = self.named(rest.trim()).map(|(exercise, _)| exercise);
        if landmark.named.is_none() && label.keyword == Keyword::None {
            landmark.named = self.within(rest);
        }
        landmark.is_doubtful = could_be_comment && label.keyword == Keyword::Q;
        landmark.is_aside = label::announces_answer(number);
        landmark.rest = rest_of_heading(rest);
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

    /// The exercise whose id or title the text is, or starts with before some punctuation, and the name's length.
    fn named(&self, text: &str) -> Option<(usize, usize)> {
        let is_statement = text.contains(['→', '>', '=', ',']) && !text.contains(':');
        if !is_statement && let Some(exercise) = self.called(text) {
            return Some((exercise, text.len()));
        }
        [":", ". ", " - ", " (", ") "].iter().find_map(|gap| {
            let (name, _) = text.split_once(gap)?;
            Some((self.called(name)?, name.len() + gap.trim_end_matches('(').len()))
        })
    }

    /// The exercise with this id or title. A mere number is a label, whose meaning depends on where it stands.
    fn called(&self, name: &str) -> Option<usize> {
        let name = name.trim_matches(|character: char| !character.is_alphanumeric());
        let by_id = |id: &str| {
            // Trimming has taken the closing bracket off `1(a)`.
            let closed = if id.contains('(') { format!("{id})") } else { id.to_owned() };
            let is_number = Label::at_start(&closed).is_some_and(|label| label.length == closed.len());
            if is_number && id.starts_with(char::is_numeric) { None } else { self.matcher.whole(id) }
        };
        let after_keyword = || {
            let (word, id) = name.split_once(' ')?;
            if label::is_unnumbered_question(word) || label::announces_answer(word) { by_id(id) } else { None }
        };
        let is_title = |title: &str| title.eq_ignore_ascii_case(name);
        let by_title = || self.matcher.wanted.iter().position(|exercise| exercise.title.is_some_and(is_title));
        by_id(name).or_else(after_keyword).or_else(by_title)
    }

    fn within(&self, title: &str) -> Option<usize> {
        self.matcher.within(title).map(|(exercise, _)| exercise)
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
        if self.matcher.whole(&label.parts.join(" ")).is_some() {
            return false;
        }
        let last = label.parts.last().and_then(|last| label::ordinal(last, Numbering::Roman));
        let is_part = label.keyword == Keyword::None && !number.starts_with(char::is_numeric);
        self.matcher.whole(number).is_some() || is_part && matches!(last, Some((Numbering::Letters, _)))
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
                let is_set_off = label.is_closed || is_bold || is_dressed || starts_sentence(&title[label.length..]);
                label.is_absolute() && is_set_off
            }
            Keyword::None => is_dressed && label.length == title.len() && title.starts_with(char::is_numeric),
            Keyword::Part => false,
        };
        landmark.label = Label::at_start(title).filter(is_question);
        if landmark.label.is_none()
            && let Some(label) = self.loose_label(title)
            && label.keyword == Keyword::Question
            && is_question(&label)
        {
            landmark.could_be_state = loose::could_follow_state(title[label.length..].trim());
            landmark.label = Some(label);
        }
        let mut length = landmark.label.as_ref().map_or(title.len(), |label| label.length);
        let mut prefix = title.split(char::is_numeric).next().unwrap_or_default().trim();
        let could_be_state = prefix.chars().count() == 1 && prefix.starts_with(char::is_lowercase);
        landmark.is_doubtful = could_be_state || prefix.is_empty();
        if landmark.label.is_none() {
            prefix = "";
            if let Some((exercise, name_length)) = self.named(title) {
                landmark.named = Some(exercise);
                length = name_length;
            } else if label::is_extra_question(title) {
                landmark.label = Some(Label::of_extra_question(length));
                landmark.is_doubtful = false;
            } else if is_dressed || is_bold {
                landmark.named = Some(self.within(title)?);
                landmark.is_doubtful = true;
            } else {
                return None;
            }
        }

        // `q1: a -> q2` is a move, and `q1: S -> a` an answer.
        let rest = title[length..].trim_start();
        let is_move = has_arrow(rest) && !rest.starts_with(char::is_uppercase);
        let is_row = dress == "*" || text.as_str().starts_with([' ', '\t', '>']);
        if could_be_state && !is_dressed && (is_move || is_row) {
            return None;
        }
        landmark.is_aside = label::announces_answer(prefix);
        landmark.style = if dress == "#" { Style::Heading(1) } else { Style::Title(format!("{dress}{prefix}")) };
        landmark.rest = match rest_of_heading(rest) {
            Rest::Formula if !is_dressed => Rest::Answer,
            Rest::Title if !is_dressed && !is_bold && !gives_points(rest) => Rest::Answer,
            other => other,
        };
        landmark.label_end = label_end(&landmark, text, from + length);
        Some(landmark)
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
        text.push(" ", marker.span(marker.len()..marker.len()));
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

fn has_arrow(text: &str) -> bool {
    ["->", "→", "start:", "δ("].iter().any(|sign| text.contains(sign))
}

fn rest_of_heading(rest: &str) -> Rest {
    match rest.trim() {
        "" => Rest::Nothing,
        words if (starts_sentence(words) && !has_arrow(words)) || gives_points(words) => Rest::Title,
        _ => Rest::Formula,
    }
}

/// Whether the text starts with a capitalised word that is not the left side of a rule or a declaration.
fn starts_sentence(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '-', '–']);
    let (word, after) = text.split_once(' ').unwrap_or((text, ""));
    let is_capitalised = word.starts_with(char::is_uppercase) && word.chars().filter(|c| c.is_lowercase()).count() >= 2;
    is_capitalised && !word.ends_with(':') && !after.starts_with(['-', '→', '=', ':'])
}

/// Whether the text is like `(4 points)`.
fn gives_points(text: &str) -> bool {
    let Some((number, unit)) = text.strip_prefix(['(', '[']).and_then(|inside| inside.split_once(' ')) else {
        return false;
    };
    let unit = unit.trim_end_matches([')', ']']);
    number.parse::<f32>().is_ok() && unit.len() > 1 && unit.chars().all(char::is_alphabetic)
}
