//! The keys of an exercise file. The comments here are also the descriptions in the JSON Schema.

use super::Requirement;
use crate::decide::Limits;
use crate::notation::{Conventions, Kind};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// An exercise for flagrade, or in `course.toml`, the defaults for all of them.
#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
#[schemars(title = "flagrade exercise")]
pub struct Spec {
    /// Shown beside the exercise's id.
    pub title: Option<String>,
    /// The task, as students are to read it.
    pub prompt: Option<String>,
    /// What students hand in.
    #[serde(rename = "type")]
    pub kind: Option<Type>,
    /// The symbols, in order. A symbol may be a word.
    pub alphabet: Option<Vec<String>>,
    /// Full marks; 10 unless given.
    pub points: Option<f64>,
    /// What an answer must meet besides having the right language.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub require: Vec<Requirement>,
    /// The most states that an answer may have.
    pub max_states: Option<usize>,
    /// Words in the language.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub accept: Vec<String>,
    /// Words outside the language.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reject: Vec<String>,
    /// Ask for the reference's language without the empty word.
    #[serde(skip_serializing_if = "is_default")]
    pub without_epsilon: bool,
    /// How much students are told.
    pub feedback: Option<Feedback>,
    /// Further names that the answer's file may have, as glob patterns.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<String>,
    /// Answers that must earn full marks, for `flagrade lint`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub model_answers: Vec<String>,
    /// Answers that must not pass, for `flagrade lint`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub wrong_answers: Vec<String>,
    /// The word to parse, derive, trace or decide.
    pub word: Option<String>,
    /// The words that suffixes must tell apart.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub words: Vec<String>,
    /// What a `decide`, `variables`, `state-classes` or `pumping` exercise asks.
    pub question: Option<Question>,
    /// How many words in the language a `words` exercise asks for.
    pub inside: Option<usize>,
    /// How many words outside the language a `words` exercise asks for.
    pub outside: Option<usize>,
    /// The secret solution. Of several descriptions, `flagrade lint` checks that they agree.
    pub reference: Option<Description>,
    /// Shown to students. It is the reference if there is no other.
    pub given: Option<Description>,
    /// The second language of a `decide` exercise.
    pub other: Option<Description>,
    /// Named languages that a `set` can build on.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub languages: BTreeMap<String, Description>,
    /// Grade a Turing machine on its output.
    pub function: Option<FunctionSpec>,
    /// The course's conventions.
    #[serde(skip_serializing_if = "is_default")]
    pub notation: Conventions,
    /// How far answers are checked.
    #[serde(skip_serializing_if = "is_default")]
    pub limits: LimitsSpec,
    /// Partial credit.
    #[serde(skip_serializing_if = "is_default")]
    pub scoring: Scoring,
    /// What `flagrade seal` puts in place of the reference.
    pub sealed: Option<Sealed>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Type {
    Tm,
    Grammar,
    Pda,
    Cfg,
    Dfa,
    Nfa,
    Regex,
    Cyk,
    Derivation,
    Ambiguity,
    Trace,
    Words,
    Decide,
    Variables,
    StateClasses,
    Pumping,
    Invariants,
}

impl Type {
    /// The kind of model that is to be constructed; `None` for worked answers.
    pub fn model(self) -> Option<Kind> {
        Some(match self {
            Type::Dfa => Kind::Dfa,
            Type::Nfa => Kind::Nfa,
            Type::Regex => Kind::Regex,
            Type::Cfg => Kind::Cfg,
            Type::Grammar => Kind::Grammar,
            Type::Pda => Kind::Pda,
            Type::Tm => Kind::Tm,
            _ => return None,
        })
    }
}

/// How a value is written in a spec.
pub fn keyword(value: impl Serialize) -> String {
    serde_json::to_value(value).ok().and_then(|value| value.as_str().map(str::to_owned)).unwrap_or_default()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Question {
    Member,
    Empty,
    Finite,
    Deterministic,
    #[serde(alias = "type")]
    ChomskyType,
    Equal,
    Included,
    Disjoint,
    Nullable,
    Generating,
    Reachable,
    Useless,
    Classes,
    Representatives,
    Suffixes,
    Regular,
    ContextFree,
}

/// How much a student is told. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, JsonSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Feedback {
    /// The verdict, the mark, and how the file was read.
    Verdict,
    /// Also the wrong words, and where a requirement or step fails.
    Words,
    /// Also why a word is wrong, the kind of mistake, and where to look.
    Hints,
    /// Also the smallest edit that makes the answer right.
    Fix,
}

/// A language, in one notation or several.
#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct Description {
    pub dfa: Option<String>,
    pub nfa: Option<String>,
    pub regex: Option<String>,
    pub cfg: Option<String>,
    pub pda: Option<String>,
    pub set: Option<String>,
    pub grammar: Option<String>,
    pub tm: Option<String>,
    /// A text or JFLAP file, relative to this one.
    pub file: Option<String>,
}

impl Description {
    /// The descriptions written inline, each with its key and kind.
    pub fn texts(&self) -> impl Iterator<Item = (&'static str, Kind, &str)> {
        let all = [
            ("dfa", Kind::Dfa, &self.dfa),
            ("nfa", Kind::Nfa, &self.nfa),
            ("regex", Kind::Regex, &self.regex),
            ("cfg", Kind::Cfg, &self.cfg),
            ("pda", Kind::Pda, &self.pda),
            ("set", Kind::Set, &self.set),
            ("grammar", Kind::Grammar, &self.grammar),
            ("tm", Kind::Tm, &self.tm),
        ];
        all.into_iter().filter_map(|(key, kind, text)| Some((key, kind, text.as_deref()?)))
    }

    /// Replaces `file` by the text that it holds.
    pub fn inline(&mut self, kind: Kind, text: &str) {
        let slot = match kind {
            Kind::Dfa => &mut self.dfa,
            Kind::Nfa => &mut self.nfa,
            Kind::Regex => &mut self.regex,
            Kind::Cfg => &mut self.cfg,
            Kind::Pda => &mut self.pda,
            Kind::Set => &mut self.set,
            Kind::Grammar => &mut self.grammar,
            Kind::Tm => &mut self.tm,
        };
        (*slot, self.file) = (Some(text.to_owned()), None);
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct FunctionSpec {
    /// Inputs, each with its output.
    pub pairs: Vec<[String; 2]>,
    /// A regular expression for the inputs on which the reference machine is run; all words unless given.
    pub inputs: Option<String>,
    /// The tape that holds the output, counted from 1; the first unless given.
    pub output_tape: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct LimitsSpec {
    /// Without a proof, all words up to this length are compared; 40 unless given.
    pub length: Option<usize>,
    /// An answer compared to less than this length goes to review; 4 unless given.
    pub min_length: Option<usize>,
    /// The work for one answer, in table entries; 1,000,000 unless given.
    pub work: Option<usize>,
    /// The steps of a Turing machine on one word; 100,000 unless given.
    pub steps: Option<usize>,
}

impl LimitsSpec {
    pub fn resolved(&self) -> Limits {
        let default = Limits::default();
        Limits {
            length: self.length.unwrap_or(default.length),
            min_length: self.min_length.unwrap_or(default.min_length),
            work: self.work.unwrap_or(default.work),
            steps: self.steps.unwrap_or(default.steps),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct Scoring {
    /// `false` gives all or nothing.
    pub partial: bool,
    /// The largest share of the points that a wrong language or a wrong step can earn.
    pub max_partial: f64,
    /// The share of the mark that each broken requirement costs.
    pub requirement_weight: f64,
}

impl Default for Scoring {
    fn default() -> Self {
        Scoring { partial: true, max_partial: 0.8, requirement_weight: 0.5 }
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct Sealed {
    /// The version of this table's format.
    pub format: u32,
    pub salt: String,
    /// The digest of the minimal automaton, if the language is regular.
    pub automaton: Option<String>,
    /// The digest of the words of each length from 0.
    pub slices: Vec<String>,
    /// Some words in the language.
    pub members: Vec<String>,
    /// Some words outside it.
    pub others: Vec<String>,
}
