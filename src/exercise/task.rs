//! What an answer is held against, made from the spec once for the whole class.

use super::descriptions::Descriptions;
use super::question::{self, Truth};
use super::seal::Seal;
use super::spec::{FunctionSpec, Question, Spec, keyword};
use super::{Described, Requirement, Type};
use crate::decide::member::machine::{End, Runner};
use crate::decide::{Membership, Random, Subject};
use crate::model::{Model, Rule, Set, Word, by_length};
use crate::notation::{Diagnostic, Kind};
use std::sync::Arc;

/// A function is tried on all inputs of the first lengths, up to about this many, and on some longer ones.
const FUNCTION_INPUTS: usize = 1_000;

#[derive(Debug)]
pub enum Task {
    Reference(Arc<Subject>),
    Sealed(Seal),
    /// Only `accept` and `reject`.
    TestWords,
    Function(Function),
    Worked(Worked, Arc<Subject>),
}

#[derive(Debug)]
pub struct Function {
    /// Each input with its output, the names of whose symbols are run together.
    pub cases: Vec<(Word, String)>,
    /// Every input up to this length is among the cases.
    pub complete_to: Option<usize>,
    pub tape: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Any,
    Leftmost,
    Rightmost,
    Tree,
}

#[derive(Debug)]
pub enum Worked {
    Cyk(Word),
    Derivation(Word, Order),
    Ambiguity(Option<Word>),
    Trace(Word),
    Words { inside: usize, outside: usize },
    Decide(Question, Truth),
    Variables(Question),
    Classes,
    Representatives,
    Suffixes(Vec<Word>),
    Pumping { context_free: bool },
    Invariants,
}

/// The key at fault, and why.
pub type Refusal = (String, Diagnostic);

pub fn refuse<T>(key: &str, message: impl Into<String>, hint: &str) -> Result<T, Refusal> {
    Err((key.to_owned(), Diagnostic::error(message).hint(hint)))
}

impl Task {
    pub(super) fn new(
        kind: Type,
        spec: &Spec,
        references: &[Described],
        given: Option<&Described>,
        reader: &mut Descriptions,
    ) -> Result<Task, Refusal> {
        let reference = references.first().or(given);
        match (kind.model(), &spec.function, &spec.sealed, reference) {
            (None, ..) => match given {
                Some(given) => Ok(Task::Worked(worked(kind, spec, given, reader)?, given.subject.clone())),
                None => refuse(
                    "type",
                    format!("a `{}` exercise needs [given]", keyword(kind)),
                    "the truth is computed from it",
                ),
            },
            (_, Some(function), ..) => {
                Function::new(function, references.first().or(given.filter(|_| function.pairs.is_empty())), reader)
                    .map(Task::Function)
            }
            (_, _, Some(_), _) if !references.is_empty() => {
                refuse("sealed", "this exercise is sealed, but has a [reference] too", "keep one of them")
            }
            (_, _, Some(sealed), _) => Seal::new(sealed, reader).map(Task::Sealed),
            (_, _, _, Some(reference)) => usable(reference, spec.without_epsilon).map(Task::Reference),
            _ if spec.accept.is_empty() && spec.reject.is_empty() => refuse(
                "type",
                "there is nothing to grade against",
                "add a [reference], a [given], or `accept` and `reject` words",
            ),
            _ => Ok(Task::TestWords),
        }
    }
}

fn usable(reference: &Described, without_epsilon: bool) -> Result<Arc<Subject>, Refusal> {
    let mut subject = reference.subject.clone();
    if without_epsilon {
        subject = Arc::new(
            subject.sibling(Model::Set(Set::Named(Arc::new(subject.model.clone())).without(Set::Word(Word::new())))),
        );
    }
    match subject.language() {
        None => refuse(
            &reference.key,
            "this language is too large to work with",
            "describe it more simply, or raise `work` under [limits]",
        ),
        Some(language) if language.erases() => refuse(
            &reference.key,
            "erasing symbols of a language that is not context-free gives one that cannot be decided",
            "describe the result directly",
        ),
        _ if reference.kind == Kind::Set
            && subject
                .shallow()
                .nodes
                .all()
                .any(|node| subject.shallow().nodes.edges(node).iter().any(|edge| edge.0.index() >= subject.size)) =>
        {
            refuse(
                &reference.key,
                "this language has words with symbols outside the alphabet",
                "add them to `alphabet`, or replace them with map(...)",
            )
        }
        _ => Ok(subject),
    }
}

fn worked(kind: Type, spec: &Spec, given: &Described, reader: &mut Descriptions) -> Result<Worked, Refusal> {
    let (model, word) = (&given.subject.model, spec.word.as_ref().map(|word| reader.word("word", word)));
    let needs = |fits: bool, what: &str| {
        if fits {
            Ok(())
        } else {
            refuse(
                &given.key,
                format!("a `{}` exercise needs {what} as [given]", keyword(kind)),
                "`flagrade convert` can make one",
            )
        }
    };
    let the_word = || {
        word.clone().map_or_else(
            || {
                refuse(
                    "type",
                    format!("a `{}` exercise needs a `word`", keyword(kind)),
                    "add a line such as word = \"aabb\"",
                )
            },
            Ok,
        )
    };
    let derivable = |word: Word| {
        if given.subject.test(&word) == Membership::No {
            refuse("word", "the grammar does not derive this word", "no answer could be right")
        } else {
            Ok(word)
        }
    };
    let ask = |options: &str| {
        refuse(
            "question",
            format!("a `{}` exercise needs one of these as its `question`: {options}", keyword(kind)),
            "see docs/worked.md",
        )
    };
    Ok(match (kind, spec.question) {
        (Type::Cyk, _) => {
            needs(
                matches!(model, Model::Cfg(cfg) if cfg.rule_outside_form(Rule::is_chomsky).is_none()),
                "a grammar in Chomsky normal form",
            )?;
            Worked::Cyk(
                Some(the_word()?).filter(|word| (1..=40).contains(&word.len())).map_or_else(
                    || refuse("word", "a CYK table needs a word of 1 to 40 symbols", "choose another"),
                    Ok,
                )?,
            )
        }
        (Type::Derivation, _) => {
            let orders = [
                (Requirement::Leftmost, Order::Leftmost),
                (Requirement::Rightmost, Order::Rightmost),
                (Requirement::Tree, Order::Tree),
            ];
            let order = orders
                .into_iter()
                .find(|(requirement, _)| spec.require.contains(requirement))
                .map_or(Order::Any, |(_, order)| order);
            needs(given.kind == Kind::Cfg || (given.kind == Kind::Grammar && order != Order::Tree), "a grammar")?;
            Worked::Derivation(derivable(the_word()?)?, order)
        }
        (Type::Ambiguity, _) => needs(given.kind == Kind::Cfg, "a context-free grammar")
            .and(word.map(derivable).transpose())
            .map(Worked::Ambiguity)?,
        (Type::Trace, _) => {
            needs(model.states().is_some(), "an automaton or machine").and(the_word()).map(Worked::Trace)?
        }
        (Type::Words, _) => match (spec.inside.unwrap_or(0), spec.outside.unwrap_or(0)) {
            (0, 0) => {
                return refuse(
                    "type",
                    "a `words` exercise needs `inside` or `outside`",
                    "add a line such as inside = 3",
                );
            }
            (inside, outside) => Worked::Words { inside, outside },
        },
        (Type::Decide, Some(question)) => Worked::Decide(
            question,
            question::answer(question, given, reader.one("other", spec.other.as_ref()).as_ref(), word.as_ref())?,
        ),
        (Type::Decide, None) => return ask(question::QUESTIONS),
        (
            Type::Variables,
            Some(question @ (Question::Nullable | Question::Generating | Question::Reachable | Question::Useless)),
        ) => needs(given.kind == Kind::Cfg, "a context-free grammar").map(|()| Worked::Variables(question))?,
        (Type::Variables, _) => return ask("nullable, generating, reachable, useless"),
        (Type::StateClasses, None | Some(Question::Classes)) => needs(
            given.kind == Kind::Dfa && model.states().is_some_and(|states| states.count() <= 200),
            "a DFA of up to 200 states",
        )
        .map(|()| Worked::Classes)?,
        (Type::StateClasses, Some(Question::Representatives)) => {
            needs(given.subject.dfa().is_some(), "a regular language").map(|()| Worked::Representatives)?
        }
        (Type::StateClasses, Some(Question::Suffixes)) => {
            Worked::Suffixes(distinguishable(reader.words("words", &spec.words), &given.subject)?)
        }
        (Type::StateClasses, _) => return ask("classes, representatives, suffixes"),
        (Type::Pumping, Some(question @ (Question::Regular | Question::ContextFree))) => {
            Worked::Pumping { context_free: question == Question::ContextFree }
        }
        (Type::Pumping, _) => return ask("regular, context-free"),
        _ => needs(
            matches!(given.kind, Kind::Dfa | Kind::Nfa | Kind::Cfg | Kind::Pda),
            "a finite automaton, context-free grammar or PDA",
        )
        .map(|()| Worked::Invariants)?,
    })
}

fn distinguishable(words: Vec<Word>, given: &Subject) -> Result<Vec<Word>, Refusal> {
    let same_class = |one: &Word, other: &Word| {
        one == other || given.dfa().is_some_and(|dfa| dfa.run(dfa.start, one) == dfa.run(dfa.start, other))
    };
    match (0..words.len()).find(|&index| words[..index].iter().any(|earlier| same_class(earlier, &words[index]))) {
        _ if !(2..=20).contains(&words.len()) => refuse(
            "question",
            "this question needs 2 to 20 `words` to tell apart",
            "add a line such as words = [\"a\", \"ab\"]",
        ),
        Some(index) => refuse(
            &format!("words.{index}"),
            "no suffix tells this word from an earlier one",
            "no answer could be right",
        ),
        None => Ok(words),
    }
}

impl Function {
    fn new(spec: &FunctionSpec, reference: Option<&Described>, reader: &mut Descriptions) -> Result<Function, Refusal> {
        let output = |text: &str| text.replace([' ', 'ε'], "");
        let pair = |(index, pair): (usize, &[String; 2])| {
            (reader.word(&format!("function.pairs.{index}"), &pair[0]), output(&pair[1]))
        };
        let mut function = Function {
            cases: spec.pairs.iter().enumerate().map(pair).collect(),
            complete_to: None,
            tape: spec.output_tape.unwrap_or(1).saturating_sub(1),
        };
        match reference.map(|reference| (&reference.subject.model, reference)) {
            Some((Model::Machine(machine), Described { subject, .. })) => {
                let domain =
                    spec.inputs.as_ref().and_then(|inputs| reader.inline("function.inputs", Kind::Regex, inputs));
                let domain = domain.map_or_else(
                    || Arc::new(subject.sibling(Model::Set(Set::letters(subject.size).star()))),
                    |domain| domain.subject,
                );
                function.extend(&Runner::new(machine, subject.limits.steps), &domain)?;
            }
            Some((_, other)) => {
                return refuse(
                    &other.key,
                    "the reference of a function must be a Turing machine",
                    "or list `pairs` and leave it out",
                );
            }
            None => {}
        }
        function.cases.sort_by(|left, right| by_length(&left.0, &right.0));
        function.cases.dedup();
        if function.cases.is_empty() {
            refuse(
                "function",
                "this function has no input with an output",
                "list `pairs`, or give a reference machine that halts",
            )
        } else {
            Ok(function)
        }
    }

    /// Adds what the reference machine computes. Inputs that it rejects are outside the function's domain.
    fn extend(&mut self, runner: &Runner, domain: &Subject) -> Result<(), Refusal> {
        let mut budget = domain.limits.search();
        let mut compute = |input: &Word| {
            let run = runner.run(input, &mut budget);
            (run.end != End::Stopped).then(|| (run.end == End::Accepts).then(|| runner.output(&run.last, self.tape)))
        };
        for (index, (input, expected)) in self.cases.iter().enumerate() {
            if let Some(actual) = compute(input).filter(|actual| actual.as_ref() != Some(expected)) {
                let message = actual
                    .map_or("the reference machine has no output for this input".to_owned(), |actual| {
                        format!("the reference machine writes `{actual}` for this input")
                    });
                return refuse(
                    &format!("function.pairs.{index}"),
                    message,
                    "no answer could be right; correct one of the two",
                );
            }
        }
        let mut inputs: Vec<Word> = domain.deep().words().take(FUNCTION_INPUTS + 1).collect();
        let cut = inputs.get(FUNCTION_INPUTS).map_or(domain.deep().roots.len(), Vec::len);
        inputs.extend(domain.deep().samples(cut, 2, &mut Random::new(0)));
        self.complete_to = cut.checked_sub(1);
        for input in inputs {
            match compute(&input) {
                Some(output) => self.cases.extend(output.map(|output| (input, output))),
                None => self.complete_to = self.complete_to.min(input.len().checked_sub(1)),
            }
        }
        Ok(())
    }
}
