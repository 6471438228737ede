//! Grammars of every type.

mod lines;
mod vocabulary;

pub use vocabulary::lexicon_of;

use super::{Diagnostic, Kind, Reader, Span, excerpt, limit};
use crate::model::cfg::variables_in;
use crate::model::{Grammar, Model, Production, Variable, graph};
use lines::Outline;
use vocabulary::{Choices, Vocabulary};

const MOST_OTHER_STARTS: usize = 10;

pub fn read(kind: Kind, reader: &mut Reader) -> Result<Model, Diagnostic> {
    let outline = Outline::new(reader)?;
    let (grammar, vocabulary) = assemble(&outline, kind, Choices::default(), reader)?;
    let layout = reader.layout.clone();
    let doubts = [
        (vocabulary.doubtful_digits.is_some(), Choices { other_digits: true, ..Choices::default() }),
        (vocabulary.doubtful_epsilon.is_some(), Choices { bold_epsilon: true, ..Choices::default() }),
    ];
    let said = reader.diagnostics.len();
    for (_, choices) in doubts.into_iter().filter(|&(arose, _)| arose) {
        let (taken, other) = match (&vocabulary.doubtful_digits, &vocabulary.doubtful_epsilon) {
            (Some(name), _) if choices.other_digits => (
                format!("`{name}` split in the likelier way"),
                format!("`{name}` read the other way, as one name or as a variable and a digit"),
            ),
            (_, sign) => {
                (format!("`{}` taken literally", sign.as_deref().unwrap_or_default()), "it standing for ε".to_owned())
            }
        };
        if let Ok((other_grammar, _)) = assemble(&outline, kind, choices, reader) {
            reader.offer(taken, other, model_of(other_grammar));
        }
    }
    reader.diagnostics.truncate(said);
    reader.layout = layout;
    finish(grammar, outline.start.is_some(), kind, reader)
}

fn model_of(grammar: Grammar) -> Model {
    grammar.to_cfg().map_or(Model::Grammar(grammar), Model::Cfg)
}

fn assemble<'a>(
    outline: &Outline<'a>,
    kind: Kind,
    choices: Choices,
    reader: &mut Reader<'a>,
) -> Result<(Grammar, Vocabulary), Diagnostic> {
    let mut vocabulary = Vocabulary::new(outline, kind, choices, reader)?;
    let (mut productions, mut spans) = (Vec::new(), Vec::<Span>::new());
    for rule in &outline.rules {
        let left = vocabulary.left_side(rule.left, reader)?;
        for (right, span) in vocabulary.alternatives(rule.right, reader)? {
            productions.push(Production { left: left.clone(), right });
            spans.push(span);
        }
        if productions.len() > limit::RULES {
            return Err(Diagnostic::too_many("rules", limit::RULES).at(reader.span(rule.left)));
        }
    }
    if productions.iter().map(|production| production.right.len()).sum::<usize>() > limit::GRAMMAR_SIZE {
        return Err(Diagnostic::too_many("symbols in the rules", limit::GRAMMAR_SIZE));
    }
    let first = vocabulary.left_side(outline.rules[0].left, reader)?;
    let mut grammar = Grammar {
        names: vocabulary.names.clone(),
        start: variables_in(&first).next().unwrap_or_default(),
        productions,
    };
    (reader.layout.items, reader.layout.names) = (spans, vocabulary.spans.clone());
    grammar.start = match (outline.start, vocabulary.variable("S")) {
        (Some(name), _) => vocabulary.variable(name).ok_or_else(|| {
            reader
                .error(name, format!("the start variable `{}` has no rules", excerpt(name)))
                .hint("name a variable that is on the left of a rule")
        })?,
        (None, Some(usual)) if has_rules(&grammar, usual) && !reachable(&grammar, grammar.start)[usual.index()] => {
            reader.say(
                Diagnostic::warning("S was taken as the start variable, although its rules are not the first")
                    .at(vocabulary.spans[usual.index()])
                    .about(crate::notation::Cause::Assumption),
            );
            usual
        }
        (None, _) => grammar.start,
    };
    Ok((grammar, vocabulary))
}

fn has_rules(grammar: &Grammar, variable: Variable) -> bool {
    grammar.productions.iter().any(|rule| variables_in(&rule.left).any(|own| own == variable))
}

fn successors(grammar: &Grammar) -> Vec<Vec<usize>> {
    let mut successors = vec![Vec::new(); grammar.names.len()];
    for rule in &grammar.productions {
        variables_in(&rule.left)
            .take(8)
            .for_each(|from| successors[from.index()].extend(variables_in(&rule.right).map(Variable::index)));
    }
    successors
}

fn reachable(grammar: &Grammar, from: Variable) -> Vec<bool> {
    graph::reachable(&successors(grammar), [from.index()])
}

/// What typed grammars and JFLAP's have in common: the check of the type, warnings, and other start variables.
pub(super) fn finish(
    grammar: Grammar,
    start_is_declared: bool,
    kind: Kind,
    reader: &mut Reader,
) -> Result<Model, Diagnostic> {
    if let Some(index) = grammar.productions.iter().position(|rule| rule.left.len() != 1).filter(|_| kind == Kind::Cfg)
    {
        let fault =
            Diagnostic::error("this rule is not context-free").hint("the left side of a rule must be one variable");
        return Err(fault.at(reader.layout.items[index]));
    }
    let (mut defined, mut used) = (vec![false; grammar.names.len()], vec![false; grammar.names.len()]);
    for rule in &grammar.productions {
        variables_in(&rule.left).for_each(|variable| defined[variable.index()] = true);
        variables_in(&rule.right)
            .filter(|&inner| variables_in(&rule.left).all(|own| own != inner))
            .for_each(|inner| used[inner.index()] = true);
    }
    let (reached, generating) = (reachable(&grammar, grammar.start), grammar.to_cfg().map(|cfg| cfg.generating()));
    for (index, name) in grammar.names.iter().enumerate().take(limit::SYMBOLS) {
        let (message, hint) = match generating.as_ref().map(|generating| generating[index]) {
            _ if !defined[index] && !used[index] => continue,
            _ if !defined[index] => {
                (format!("the variable {name} has no rules"), "rules that use it derive nothing; check its spelling")
            }
            _ if !reached[index] => (
                format!("{name} cannot be reached from the start variable {}", grammar.names[grammar.start.index()]),
                "to start elsewhere, write a line such as `start: T`",
            ),
            Some(false) => (format!("{name} derives no word"), "each of its rules leads to a variable that never ends"),
            _ => continue,
        };
        reader.say(Diagnostic::warning(message).at(reader.layout.names[index]).hint(hint));
    }
    let first = grammar.productions.first().and_then(|rule| variables_in(&rule.left).next());
    let is_plausible = |&index: &usize| {
        let name = super::text::name_key(&grammar.names[index]);
        let sounds_like_start = ["S", "S0", "S'"].contains(&name.as_str()) || name.to_lowercase().contains("start");
        defined[index]
            && index != grammar.start.index()
            && (!used[index] || !reached[index] || sounds_like_start || first == Some(Variable::new(index)))
    };
    let mut candidates: Vec<usize> = (0..grammar.names.len()).filter(is_plausible).collect();
    candidates.sort_by_key(|&index| used[index]);
    for index in candidates.into_iter().take(if start_is_declared { 0 } else { MOST_OTHER_STARTS }) {
        let start = Variable::new(index);
        if !used[index] || reachable(&grammar, start)[grammar.start.index()] {
            let as_start = |variable: Variable| format!("{} as the start variable", grammar.names[variable.index()]);
            reader.offer(as_start(grammar.start), as_start(start), model_of(Grammar { start, ..grammar.clone() }));
        }
    }
    Ok(model_of(grammar))
}
