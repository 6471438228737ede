//! An exercise as students may see it: nothing of a reference, and only the keys that are listed here as public.

use crate::exercise::{Described, Feedback};
use crate::grade::diagram::Diagram;
use crate::grade::{Task, Verdict, given, grade_answer};
use crate::model::Model;
use crate::notation::{self, write};
use crate::report::svg;
use crate::report::text::indented;
use crate::submission::starter;
use serde::Serialize;

/// The keys that are part of the question, and what each is called on the sheet.
const PUBLIC_KEYS: [(&str, &str); 7] = [
    ("word", "Word"),
    ("words", "Words"),
    ("inside", "Words in the language"),
    ("outside", "Words outside it"),
    ("require", "Required"),
    ("max_states", "Most states"),
    ("stages", "Stages"),
];

/// These have so few answers that to leave their example out would give it away as the right one.
const TYPES_WITH_FEW_ANSWERS: [&str; 2] = ["decide", "choice"];

#[derive(Serialize)]
pub struct Question<'a> {
    pub heading: String,
    pub points: String,
    pub prompt: Option<&'a str>,
    /// What its type adds, such as the options of a choice.
    pub shown: Option<String>,
    pub given: Vec<Given>,
    /// Such as `Alphabet: a, b`.
    pub facts: Vec<String>,
    pub file: String,
    pub example: Option<&'static str>,
}

#[derive(Serialize)]
pub struct Given {
    pub drawing: Option<Drawing>,
    /// All of it as text, or what the drawing does not show.
    pub caption: String,
    pub text: String,
}

#[derive(Serialize)]
pub struct Drawing {
    pub svg: String,
    pub tikz: String,
}

impl Given {
    fn new(task: &Task, described: &Described) -> Given {
        let model = &described.subject.model;
        let is_typed = notation::formats::recognise(&described.source).is_none();
        let written = write::text(model, &task.alphabet);
        let text = match &written {
            Some(written) if !is_typed => written,
            _ => &described.source,
        };
        let text = text.trim_matches('\n').to_owned();
        let drawing = given::reading(task, described).and_then(|reading| {
            let tikz = write::tikz(&reading.model, &reading.alphabet, &reading.layout.points)?;
            Some(Drawing { svg: svg::automaton(&Diagram::new(&reading, &[])?), tikz })
        });
        let caption = match (&drawing, model) {
            (Some(_), _) => write::settings(model).join("\n"),
            (None, Model::Cfg(_) | Model::Grammar(_)) if !task.alphabet.uses('>') => text.replace("->", "→"),
            (None, _) => text.clone(),
        };
        Given { drawing, caption, text }
    }
}

fn listed(value: &toml::Value) -> String {
    match value {
        toml::Value::String(text) if text.is_empty() => "ε".to_owned(),
        toml::Value::String(text) => text.clone(),
        toml::Value::Array(items) => items.iter().map(listed).collect::<Vec<_>>().join(", "),
        toml::Value::Integer(_)
        | toml::Value::Float(_)
        | toml::Value::Boolean(_)
        | toml::Value::Datetime(_)
        | toml::Value::Table(_) => value.to_string(),
    }
}

impl<'a> Question<'a> {
    pub fn new(task: &'a Task) -> Question<'a> {
        let own = |name: &str| {
            let is_public = task.kind.keys.iter().any(|key| key.name() == name && !key.is_secret());
            if is_public { task.own.get(name) } else { None }
        };
        let mut facts = Vec::new();
        // An alphabet that was not declared is the reference's. The course's says nothing about a choice or a proof.
        if let Some(symbols) = &task.spec.alphabet
            && task.marker.shown().is_none()
            && !task.marker.is_manual()
        {
            facts.push(format!("Alphabet: {{{}}}", symbols.join(", ")));
        }
        for (key, label) in PUBLIC_KEYS {
            let value = own(key).map(listed).unwrap_or_default();
            if !value.is_empty() {
                facts.push(format!("{label}: {value}"));
            }
        }
        if own("without_epsilon").and_then(toml::Value::as_bool) == Some(true) {
            facts.push("Without the empty word".to_owned());
        }
        if task.marker.is_manual() {
            facts.push("A photo or PDF will do in place of text".to_owned());
        }
        let example = task.marker.example();
        let is_a_solution = !TYPES_WITH_FEW_ANSWERS.contains(&task.kind.name)
            && grade_answer(task, example, Feedback::Verdict).verdict == Verdict::Correct;
        Question {
            heading: task.spec.title.as_ref().map_or(task.id.clone(), |title| format!("{}: {title}", task.id)),
            points: points(task.points),
            prompt: task.spec.prompt.as_deref().map(str::trim),
            shown: task.marker.shown(),
            given: given::descriptions(task).map(|described| Given::new(task, described)).collect(),
            facts,
            file: format!("{}.txt", task.id),
            example: if is_a_solution || task.marker.is_manual() { None } else { Some(example) },
        }
    }

    pub fn starter(&self) -> String {
        let mut parts = vec![format!("{} ({})", self.heading, self.points)];
        parts.extend(self.prompt.map(str::to_owned));
        parts.extend(self.shown.clone());
        parts.extend(self.given.iter().map(|given| indented(&given.text)));
        parts.push(self.facts.join("\n"));
        parts.extend(self.example.map(|example| format!("{EXAMPLE}\n{}", indented(example))));
        parts.retain(|part| !part.is_empty());
        starter::with_instructions(&parts.join("\n\n"))
    }
}

pub const EXAMPLE: &str = "An answer to another question, to show the form:";
pub const ADVICE: &str = "Hand in one file for each exercise, with the name given there. The folder answers/ has one to \
                      start from. Plain text is best; for automata, grammars and expressions, a JFLAP file of the \
                      same name will do too. You may type eps for ε.";

pub fn points(points: f64) -> String {
    format!("{points} point{}", if points == 1.0 { "" } else { "s" })
}
