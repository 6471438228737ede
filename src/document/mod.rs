//! From a file's text to blocks with their places. Markup ends here: no later stage knows a fence or a command.
//!
//! Two readers write on a `Page`: one for LaTeX, and one for plain text and Markdown, which hands its formulas to the
//! first. Every other language is translated to Markdown, in a [`Text`] that remembers the places in the file.

mod block;
mod context;
mod definitions;
mod figure;
mod html;
mod language;
mod latex;
mod markdown;
mod numbering;
pub mod office;
mod org;
mod page;
mod plain;
#[cfg(test)]
mod properties;
mod rows;
mod search;
mod sheet;
#[cfg(any(test, fuzzing))]
pub mod soundness;
mod span;
mod strings;
#[cfg(test)]
mod tests;
mod text;
mod translation;
mod typst;
#[cfg(test)]
mod wrapping;
pub mod xml;

pub use block::{Block, Content, Document, DrawingLanguage, Line, Markup};
pub use context::{Context, Expected};
pub use html::with_stars_put_back;
pub use numbering::Numbering;
pub use sheet::Sheet;
pub use span::Span;
pub use text::Text;

use latex::{Latex, Mode};
use markdown::Tags;
use page::Page;

pub fn read(source: &str, context: Context) -> Document {
    if let Some(language) = figure::whole(source) {
        let content = Content::Drawing { language, source: Text::copied(source, 0) };
        return Document { blocks: vec![Block { content, span: Span::from(0..source.len()) }], ..Document::default() };
    }
    page_of(source, context).finish(context)
}

/// The lines of a label in a figure, without its markup. Definitions of LaTeX macros may stand before it.
pub fn inline(label: &Text, markup: Markup, context: Context) -> Vec<Text> {
    let source = label.as_str();
    let mut page = Page::default();
    match markup {
        Markup::Latex => Latex::new(source, context).read(Span::from(0..source.len()), Mode::Text, &mut page),
        Markup::Html => read_translation(&html::translate(source), Markup::Html, context, &mut page),
        Markup::Typst => read_typst(source, context, &mut page),
        Markup::Markdown | Markup::Org => page = markdown::read_label(source, context),
    }
    let document = page.finish_without_markers().placed_in(label);
    let lines = document.blocks.into_iter().flat_map(|block| block.content.into_lines());
    lines.map(|line| line.trimmed().text).collect()
}

fn page_of(source: &str, context: Context) -> Page {
    let mut page = Page::default();
    match language::of(source, context) {
        Markup::Markdown => page = markdown::read(source, context, Tags::Markup),
        Markup::Latex => {
            let first = source.find('\\').unwrap_or(0);
            page.note(Markup::Latex, Span::from(first..first + 1 + latex::command_name(&source[first..]).len()));
            Latex::new(source, context).read(Span::from(0..source.len()), Mode::Text, &mut page);
        }
        Markup::Html => read_translation(&html::translate(source), Markup::Html, context, &mut page),
        Markup::Typst => read_typst(source, context, &mut page),
        Markup::Org => read_translation(&org::translate(source), Markup::Org, context, &mut page),
    }
    page
}

fn read_translation(text: &Text, markup: Markup, context: Context, page: &mut Page) {
    let mut document = markdown::read(text.as_str(), context, Tags::Text).finish_without_markers();
    // The markup that was met is the translation's own.
    document.markup = vec![(markup, Span::from(0..text.as_str().find('\n').unwrap_or(text.len())))];
    page.embed(document, text);
}

fn read_typst(source: &str, context: Context, page: &mut Page) {
    let translated = typst::translate(source);
    read_translation(&translated.text, Markup::Typst, context, page);
    page.note_definitions(&translated.definitions);
    for solution in translated.solutions {
        page.note_solution(solution);
    }
}
