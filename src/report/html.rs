//! Feedback as one self-contained page, with no script and nothing to fetch.

use super::card::Sheet;
use super::{safe, svg};
use minijinja::value::Serde;
use minijinja::{Environment, Value};
use serde::Serialize;
use std::sync::LazyLock;

/// The names end in `.html`, which makes every value escaped unless it is marked safe.
static TEMPLATES: LazyLock<Environment> = LazyLock::new(|| {
    let mut templates = Environment::new();
    let sources = [
        ("page.html", include_str!("templates/page.html")),
        ("student.html", include_str!("templates/student.html")),
        ("overview.html", include_str!("templates/overview.html")),
    ];
    sources
        .into_iter()
        .for_each(|(name, source)| templates.add_template(name, source).expect("the templates are valid"));
    templates.add_filter("prose", |text: Option<&str>| {
        Value::from_safe_string(safe::with_code(text.unwrap_or_default(), safe::markup, |code| {
            format!("<code>{}</code>", safe::markup(code))
        }))
    });
    templates.add_global("style", Value::from_safe_string(include_str!("templates/style.css").to_owned()));
    templates
});

pub(super) fn page(template: &str, context: impl Serialize) -> std::io::Result<String> {
    let page = TEMPLATES.get_template(template).and_then(|template| template.render(Serde(context)));
    page.map(|page| safe::visible(&page) + "\n").map_err(std::io::Error::other)
}

/// What a page has beyond the text of a card.
#[derive(Serialize)]
struct Figures<'a> {
    automaton: Option<String>,
    is_run_marked: bool,
    chart: Option<String>,
    trees: Vec<Option<String>>,
    repair: &'static str,
    fix: Vec<&'a str>,
}

#[derive(Serialize)]
struct Context<'a> {
    sheet: &'a Sheet<'a>,
    figures: Vec<Figures<'a>>,
}

pub(super) fn render(sheet: &Sheet) -> std::io::Result<String> {
    let figures = sheet.cards.iter().map(|card| Figures {
        automaton: card.diagram.map(svg::automaton),
        chart: svg::chart(card.told.tallies()),
        is_run_marked: card.diagram.is_some_and(|diagram| diagram.arrows.iter().any(|arrow| arrow.is_walked)),
        trees: card.told.explanations.iter().map(|explanation| explanation.tree.as_ref().and_then(svg::tree)).collect(),
        repair: card.told.repair_heading(),
        fix: card.told.fix.map_or(Vec::new(), |fix| fix.lines().skip(2).collect()),
    });
    page("student.html", Context { sheet, figures: figures.collect() })
}
