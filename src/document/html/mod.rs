//! HTML, as a learning platform's editor or an export writes it, translated to Markdown in one pass.
//!
//! No tree is built, since editors leave many tags unclosed. Each tag acts as it is met: it ends a line, begins an item
//! or a cell, or hides the text up to its closing tag.

mod mathml;
pub mod tags;

use super::numbering::{self, List, Numbering};
use super::rows::{self, Wrap};
use super::strings::head;
use super::translation::Translation;
use super::{Span, Text, figure};
use mathml::Formula;
use tags::{Role, Tag};

struct Html<'a> {
    source: &'a str,
    output: Translation,
    lists: Vec<List>,
    /// The element that hides the present text, and how many of its name are open.
    hidden: Option<(&'static str, usize)>,
    is_preformatted: bool,
    /// The paragraph has had a `<br>`, so it is a block of lines and not just one line.
    has_break: bool,
    formula: Formula,
}

pub fn translate(source: &str) -> Text {
    let mut html = Html {
        source,
        output: Translation::default(),
        lists: Vec::new(),
        hidden: None,
        is_preformatted: false,
        has_break: false,
        formula: Formula::default(),
    };
    let mut at = 0;
    while at < source.len() {
        at += html.next(at);
    }
    html.output.finish()
}

/// The source with stars for its tags of emphasis, and the place of the first. A converter of Markdown makes
/// `a<em>b</em>c` of the expression `a*b*c`.
pub fn with_stars_put_back(source: &str) -> Option<(String, Span)> {
    const TAGS: [(&str, &str); 4] = [("<em>", "*"), ("</em>", "*"), ("<strong>", "**"), ("</strong>", "**")];
    let first = source.find("<em>")?;
    let starred = TAGS.iter().fold(source.to_owned(), |text, (tag, stars)| text.replace(tag, stars));
    Some((starred, Span::from(first..first + "<em>".len())))
}

impl Html<'_> {
    /// Translates what stands at `at`, and gives its length.
    fn next(&mut self, at: usize) -> usize {
        let rest = &self.source[at..];
        let through = |closer: &str| rest.find(closer).map_or(rest.len(), |end| end + closer.len());
        if rest.starts_with("<!--") {
            return through("-->");
        }
        if rest.starts_with("<!") || rest.starts_with("<?") {
            return through(">");
        }
        if let Some(tag) = Tag::at_start(rest) {
            self.tag(&tag, Span::from(at..at + tag.length));
            return tag.length;
        }
        let first = rest.ceil_char_boundary(1);
        if self.hidden.is_some() {
            return rest[first..].find('<').map_or(rest.len(), |length| first + length);
        }
        if rest.starts_with('<')
            && let Some((_, length)) = figure::at_start(rest)
        {
            self.output.fence("svg", &Text::copied(&rest[..length], at), Span::from(at..at + length));
            return length;
        }
        if rest.starts_with('&')
            && let Some((length, meaning)) = tags::entity(rest)
        {
            self.output.write(&meaning, Span::from(at..at + length));
            return length;
        }
        let blank = rest.len() - rest.trim_start_matches([' ', '\t', '\n', '\r']).len();
        if blank > 0 && !self.is_preformatted {
            self.white_space(Span::from(at..at + blank));
            return blank;
        }
        let length = rest[first..].find(['<', '&', '\n']).map_or(rest.len(), |length| first + length);
        self.output.copy(self.source, Span::from(at..at + length));
        length
    }

    /// A browser shows a newline as a space, but whoever typed one rule a line meant lines.
    fn white_space(&mut self, span: Span) {
        /// The start of the next line shows whether it goes on with this one.
        const LOOKAHEAD: usize = 80;
        let rest = &self.source[span.end..];
        let next = head(rest, LOOKAHEAD).split('\n').next().unwrap_or_default();
        if self.formula.is_open() {
            return;
        }
        if !self.source[span.range()].contains('\n') {
            return self.output.copy(self.source, span);
        }
        let is_inline =
            rest.starts_with("<math") || Tag::at_start(rest).is_some_and(|tag| tag.element.role == Role::Inline);
        if (is_inline && !rows::has_relation(self.output.line()))
            || rows::continues(self.output.line(), next, Wrap::Prose)
        {
            self.output.space(span);
        } else {
            self.output.end_line();
        }
    }

    fn tag(&mut self, tag: &Tag, span: Span) {
        let name = tag.element.name;
        match &mut self.hidden {
            // The head needs no closing tag.
            Some(("head", _)) if name == "body" => self.hidden = None,
            Some((hider, 1)) if *hider == name && tag.is_closing => self.hidden = None,
            Some((hider, open)) if *hider == name && tag.is_closing => *open -= 1,
            Some((hider, open)) if *hider == name => *open += 1,
            Some(_) => {}
            None if tag.is_closing => self.close(tag, span),
            None if tag.hides() && tag.has_content() => self.hidden = Some((name, 1)),
            None => self.open(tag, span),
        }
    }

    fn open(&mut self, tag: &Tag, span: Span) {
        let name = tag.element.name;
        if mathml::is_element(name) {
            self.formula.open(tag, span, &mut self.output);
        }
        match name {
            "br" => {
                self.has_break = !self.output.line().trim().is_empty();
                if self.has_break { self.output.end_line() } else { self.output.end_block() }
            }
            "mspace" => self.output.space(span),
            "img" => self.output.picture(span),
            "sub" => self.output.write("_{", span),
            "sup" => self.output.write("^{", span),
            "table" => self.output.begin_table(),
            "tr" => self.output.begin_row(),
            "td" | "th" => {
                let count = |name| tag.attribute(name).and_then(|count| count.parse().ok()).unwrap_or(1);
                self.output.begin_cell(span);
                self.output.span_cell(count("colspan"), count("rowspan"));
            }
            "ul" => self.lists.push(List::BULLETS),
            "ol" => {
                let numbering = Numbering::starting_with(tag.attribute("type").unwrap_or_default());
                self.lists.push(List::numbered(numbering, tag.attribute("start")));
            }
            "li" => {
                let label = numbering::next_label(&mut self.lists);
                self.output.item(self.lists.len(), &label, span);
            }
            "pre" => {
                self.output.end_block();
                self.is_preformatted = true;
            }
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                self.output.heading(usize::from(name.as_bytes()[1] - b'0'), span)
            }
            _ if tag.element.role == Role::Block => self.output.end_line(),
            _ => {}
        }
    }

    fn close(&mut self, tag: &Tag, span: Span) {
        let name = tag.element.name;
        if mathml::is_element(name) {
            self.formula.close(span, &mut self.output);
        }
        match name {
            "sub" | "sup" => self.output.write("}", span),
            "table" => self.output.end_table(),
            "ul" | "ol" => {
                self.lists.pop();
                if self.lists.is_empty() { self.output.end_block() } else { self.output.end_line() }
            }
            "math" => self.formula = Formula::default(),
            "mtd" => self.output.space(span),
            // Editors make a paragraph of each line, so only one with breaks in it, or an empty one, ends a block.
            "p" | "div" if self.has_break => {
                self.has_break = false;
                self.output.end_block();
            }
            "p" if self.output.line().trim().is_empty() => self.output.end_block(),
            _ if tag.element.role == Role::Structure => {
                self.is_preformatted = false;
                self.output.end_block();
            }
            _ if tag.element.role == Role::Block => self.output.end_line(),
            _ => {}
        }
    }
}
