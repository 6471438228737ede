//! Which markup language a text is in. An answer has no file name, so its content decides.
//!
//! The reader of Markdown takes plain text as it is and understands LaTeX's formulas and environments, so it is the
//! choice unless something shows another language beyond doubt.

use super::markdown::formulas;
use super::plain::{self, Mark};
use super::{Context, Markup, latex, typst};

const HTML_OPENINGS: [&str; 14] = [
    "<!doctype html",
    "<html",
    "<head>",
    "<meta ",
    "<body",
    "<div",
    "<p>",
    "<p ",
    "<pre>",
    "<pre ",
    "<h1>",
    "<h2>",
    "<h3>",
    "<ol>",
];
/// Commands that give a LaTeX file its structure, or that no formula of Markdown has.
const LATEX_STRUCTURE: [&str; 11] = [
    "documentclass",
    "tikz",
    "usepackage",
    "item",
    "chapter",
    "section",
    "subsection",
    "subsubsection",
    "paragraph",
    "question",
    "part",
];
const TYPST_CODE: [&str; 19] = [
    "#import \"",
    "#set text(",
    "#set page(",
    "#set par(",
    "#set enum(",
    "#set heading(",
    "#show:",
    "#let ",
    "#automaton(",
    "#finite.",
    "#table(",
    "#figure(",
    "#align(",
    "#image(",
    "#cetz.",
    "#canvas(",
    "#grid(",
    "#block(",
    "#box(",
];

/// What a text opens with to be read in this language, whatever else it holds. It adds nothing to the content.
pub fn declaration(language: Markup) -> &'static str {
    match language {
        Markup::Markdown => "",
        Markup::Latex => "\\begin{document}",
        Markup::Html => "<html>",
        Markup::Typst => "/* Typst */",
        Markup::Org => "#+STARTUP:",
    }
}

pub fn of(source: &str, context: Context) -> Markup {
    let declared = [Markup::Latex, Markup::Html, Markup::Typst];
    if let Some(language) = declared.into_iter().find(|&language| source.starts_with(declaration(language))) {
        return language;
    }
    if is_html(source) {
        return Markup::Html;
    }
    let signs = Signs::in_lines(source);
    if let Some(language) = signs.certain {
        language
    } else if signs.show_latex() {
        Markup::Latex
    } else if signs.has_typst_code || (!signs.has_markdown_structure && has_typst_formulas(source, context)) {
        Markup::Typst
    } else {
        Markup::Markdown
    }
}

/// What the lines outside fences show of a text's language.
#[derive(Default)]
struct Signs {
    /// One line can settle it.
    certain: Option<Markup>,
    has_latex_structure: bool,
    has_markdown_structure: bool,
    has_typst_code: bool,
    has_fence: bool,
    has_preamble: bool,
    /// Bold words or a span of code, as Markdown writes them.
    has_markdown_inlines: bool,
}

impl Signs {
    /// Markdown may hold LaTeX's lists and sections, so these show LaTeX only where nothing shows Markdown.
    fn show_latex(&self) -> bool {
        let is_markdown =
            self.has_markdown_structure || self.has_fence || (self.has_markdown_inlines && !self.has_preamble);
        self.has_latex_structure && !is_markdown
    }

    fn in_lines(source: &str) -> Signs {
        let mut signs = Signs::default();
        let mut is_fenced = false;
        let mut has_starred_title = false;
        for line in source.lines() {
            let bare = line.trim_start();
            if bare.starts_with("```") {
                is_fenced = !is_fenced;
                signs.has_fence = true;
            }
            if is_fenced {
                continue;
            }
            if is_org(line) || (has_starred_title && is_org_part(line)) {
                return Signs { certain: Some(Markup::Org), ..signs };
            }
            if bare.starts_with("\\begin{document}") {
                return Signs { certain: Some(Markup::Latex), ..signs };
            }
            has_starred_title |= line.strip_prefix("* ").is_some_and(plain::has_word);
            signs.has_latex_structure |= LATEX_STRUCTURE.contains(&latex::command_name(bare));
            signs.has_markdown_structure |= ["##", "|-", "| --"].iter().any(|start| bare.starts_with(start));
            signs.has_preamble |= ["documentclass", "usepackage"].contains(&latex::command_name(bare));
            // A comment may hold anything, and so may a line that LaTeX's reader gets in any case.
            signs.has_markdown_inlines |=
                !bare.starts_with(['\\', '%']) && (has_bold_words(bare) || has_code_span(bare));
            signs.has_typst_code |= bare.contains('#') && TYPST_CODE.iter().any(|code| bare.contains(code));
        }
        signs
    }
}

/// `a**b**` is an expression.
fn has_bold_words(line: &str) -> bool {
    let Some((_, rest)) = line.split_once("**") else { return false };
    let Some((inside, _)) = rest.split_once("**") else { return false };
    inside.starts_with(char::is_uppercase) && plain::has_word(inside)
}

/// LaTeX opens quotations with backticks too, but closes them with apostrophes.
fn has_code_span(line: &str) -> bool {
    let Some((_, rest)) = line.split_once('`') else { return false };
    let Some((inside, _)) = rest.split_once('`') else { return false };
    !inside.is_empty() && !inside.contains('\'')
}

fn is_html(source: &str) -> bool {
    let opening = source.trim_start_matches(|character: char| character.is_whitespace() || character == '\u{feff}');
    let opens_with = |tag: &&str| opening.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag));
    // A Markdown file may start with a centred title.
    HTML_OPENINGS.iter().any(opens_with)
        && source.contains("</")
        && !source.contains("\n```")
        && !source.contains("\n## ")
}

/// Whether the line is like `#+TITLE:` or `** Words`.
fn is_org(line: &str) -> bool {
    /// `#+ab` may be a word of an answer.
    const SHORTEST_KEYWORD: usize = 4;
    if let Some(rest) = line.trim_start().strip_prefix("#+") {
        let name = rest.split([':', ' ']).next().unwrap_or_default();
        return name.len() >= SHORTEST_KEYWORD && name.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
    }
    let title = line.trim_start_matches('*');
    line.starts_with("**") && title.starts_with(' ') && plain::has_word(title) && !title.contains('*')
}

/// Whether the line is like `** a` or `** (b)`.
fn is_org_part(line: &str) -> bool {
    let Some(label) = line.trim_end().strip_prefix("** ") else { return false };
    matches!(label.as_bytes(), [b'a'..=b'z']) || plain::mark(label) == Some(Mark::Number)
}

/// Whether the text has formulas that only Typst would understand, and none of LaTeX's.
fn has_typst_formulas(source: &str, context: Context) -> bool {
    if !source.contains('$') || latex::has_command(source) {
        return false;
    }
    let has_heading = source.lines().any(|line| {
        let title = line.trim_start_matches('=');
        title.len() < line.len()
            && title.starts_with(' ')
            && (plain::has_word(title) || plain::mark(title.trim()).is_some())
    });
    // Typst takes every dollar for a formula's, so none may be a symbol.
    let Some(formulas) = formulas::all(source, context) else { return false };
    has_heading || formulas.iter().any(|formula| typst::is_formula(&source[formula.range()]))
}
