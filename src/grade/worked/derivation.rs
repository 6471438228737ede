//! Derivations in grammars of any type.

use super::Order;
use super::lists::content_lines;
use super::{Marked, Marking, tree};
use crate::decide::Subject;
use crate::model::cfg::{as_form, variables_in};
use crate::model::{Grammar, Item, Model, Word};
use crate::notation::grammar::lexicon_of;
use crate::notation::write::Speller;
use crate::notation::{Diagnostic, Reader, Span, excerpt};

const ARROWS: [char; 2] = ['→', '⊢'];
const LONGEST: usize = 2_000;

pub type Step = (Vec<Item>, Span);

/// The lines that are no prose.
pub fn lines<'a>(grammar: &Grammar, reader: &mut Reader<'a>) -> Vec<&'a str> {
    let (lexicon, has_colon) = (lexicon_of(&grammar.names, reader.declared), reader.declared.uses(':'));
    let unlabelled = |line: &'_ str| {
        line.split_once(':').filter(|_| !has_colon).map_or(line.len(), |(_, rest)| rest.trim_start().len())
    };
    let is_forms = |line: &str| {
        let forms = &line[line.len() - unlabelled(line)..];
        forms.contains(ARROWS)
            || (!forms.is_empty()
                && forms.split(['[', ']', '(', ')', '{', '}', ',', 'ε']).all(|part| lexicon.split(part).is_ok()))
    };
    // The word itself may be announced first.
    let announces = |line: &str| line.strip_prefix('w').is_some_and(|rest| rest.trim_start().starts_with(['=', ':']));
    let (has_bar, has_stop) = (reader.declared.uses('|'), reader.declared.uses('.'));
    let restates_rules = |line: &&str| !has_bar && line.contains('|') && !line.contains("|-") && line.contains('→');
    let (rules, lines): (Vec<&str>, Vec<&str>) = content_lines(reader, is_forms).into_iter().partition(restates_rules);
    rules.into_iter().for_each(|line| reader.skip(line));
    lines
        .into_iter()
        .filter(|line| !announces(line))
        .map(|line| &line[line.len() - unlabelled(line)..])
        .map(|line| {
            line.split_once(". ")
                .filter(|(forms, _)| !has_stop && forms.contains(ARROWS))
                .map_or(line, |(forms, _)| forms)
        })
        .filter(|line| !line.is_empty())
        .collect()
}

/// The sentential forms, with arrows or line ends between them.
pub fn read_forms(lines: &[&str], grammar: &Grammar, reader: &mut Reader) -> Result<Vec<Step>, Diagnostic> {
    let (lexicon, mut forms) = (lexicon_of(&grammar.names, reader.declared), Vec::<Step>::new());
    let mut last_had_epsilon = false;
    for line in lines {
        let reason =
            [" by ", " using ", "\t"].iter().find_map(|sign| line.rsplit_once(sign)).filter(|(forms, reason)| {
                forms.ends_with(|c: char| !ARROWS.contains(&c)) && !reason.trim_start().starts_with(ARROWS)
            });
        let line = reason.map_or(*line, |(forms, _)| forms.trim_end());
        // A remark such as `(rule 2)` or `[E -> T]` may end a line.
        let remark = line.rfind(" (").or(line.rfind(" [")).filter(|&at| {
            line.ends_with([')', ']'])
                && lexicon.split(&line[at..]).is_err()
                && !line[at + 2..line.len() - 1].contains([')', ']'])
        });
        // `aεb = ab` only tidies a form.
        let (line, has_equals) = (&line[..remark.unwrap_or(line.len())], reader.declared.uses('='));
        for (index, text) in line.split(|sign| ARROWS.contains(&sign) || (sign == '=' && !has_equals)).enumerate() {
            let undecorated = ["_lm", "_rm", "_G", "_l", "_r", "_L", "_R", "lm ", "rm "]
                .iter()
                .find_map(|mark| text.strip_prefix(mark))
                .unwrap_or(text);
            let text = undecorated.trim().trim_end_matches(|c| ".,;".contains(c) && !reader.declared.uses(c));
            let items = match text.split('ε').map(|part| lexicon.split(part)).collect::<Result<Vec<_>, _>>() {
                _ if text.is_empty() => continue,
                Ok(parts) => parts.concat(),
                Err(_) if reader.is_epsilon(text, reader.span(text)) => Vec::new(),
                Err(rest) => {
                    return Err(reader
                        .error(rest, format!("`{}` is not made of the grammar's symbols", excerpt(rest)))
                        .hint("write every step, with `=>` between the forms"));
                }
            };
            if items.len() > LONGEST || forms.len() > LONGEST {
                return Err(Diagnostic::too_many("steps, or symbols in a step", LONGEST).at(reader.span(text)));
            }
            // A new line may start by repeating where the last one ended, or the start variable. Dropping an ε is no step.
            let is_repeat = forms.last().is_some_and(|last| {
                let restates_start = index == 0
                    && line.contains(ARROWS)
                    && items == [Item::Variable(grammar.start)]
                    && variables_in(&last.0).next().is_some();
                restates_start || (last.0 == items && (index == 0 || last_had_epsilon))
            });
            last_had_epsilon = text.contains('ε');
            forms.extend((!is_repeat).then(|| (items, reader.span(text))));
        }
    }
    if forms.is_empty() {
        Err(Diagnostic::error("there is no derivation in this file").hint("write one such as `S => aSb => ab`"))
    } else {
        Ok(forms)
    }
}

/// The places in `before` where one rule turns it into `after`, each with the rule.
pub fn explanations(grammar: &Grammar, before: &[Item], after: &[Item]) -> Vec<(usize, usize)> {
    let common_start = before.iter().zip(after).take_while(|(one, other)| one == other).count();
    let common_end = before.iter().rev().zip(after.iter().rev()).take_while(|(one, other)| one == other).count();
    let rules = grammar
        .productions
        .iter()
        .enumerate()
        .filter(|(_, rule)| before.len() + rule.right.len() == after.len() + rule.left.len());
    let at_places = rules.flat_map(|(index, rule)| {
        let fits = move |&place: &usize| {
            before[place..].starts_with(&rule.left)
                && after[place..].starts_with(&rule.right)
                && before.len() - place - rule.left.len() <= common_end
        };
        (0..=common_start).filter(fits).map(move |place| (place, index))
    });
    at_places.collect()
}

pub fn keeps_order(grammar: &Grammar, before: &[Item], (place, rule): (usize, usize), order: Order) -> bool {
    match order {
        Order::Leftmost => variables_in(&before[..place]).next().is_none(),
        Order::Rightmost => variables_in(&before[place + grammar.productions[rule].left.len()..]).next().is_none(),
        _ => true,
    }
}

/// Counts the start and each step.
pub fn check_steps(forms: &[Step], grammar: &Grammar, order: Order, speller: &Speller, marking: &mut Marking) {
    if forms[0].0 != [Item::Variable(grammar.start)] {
        marking.count(Some(
            Diagnostic::error(format!("a derivation starts from {}", grammar.names[grammar.start.index()]))
                .at(forms[0].1),
        ));
    }
    for (number, pair) in (1..).zip(forms.windows(2)) {
        let (before, (after, span)) = (&pair[0].0, &pair[1]);
        let (options, step) = (explanations(grammar, before, after), || {
            format!("step {number}, {} ⇒ {},", excerpt(&speller.form(before)), excerpt(&speller.form(after)))
        });
        let fault = if options.is_empty() {
            let between = grammar
                .steps(before)
                .take(300)
                .map(|(_, _, form)| form)
                .find(|form| !explanations(grammar, form, after).is_empty());
            let reason =
                if between.is_some() { "applies two rules at once" } else { "applies no single rule of the grammar" };
            Some(Diagnostic {
                hint: between.map(|form| format!("{} comes between them", speller.form(&form))),
                ..Diagnostic::error(format!("{} {reason}", step()))
            })
        } else {
            let end = if order == Order::Leftmost { "leftmost" } else { "rightmost" };
            (!options.iter().any(|&option| keeps_order(grammar, before, option, order)))
                .then(|| Diagnostic::error(format!("{} does not replace the {end} variable", step())))
        };
        marking.count(fault.map(|fault| fault.at(*span)));
    }
}

pub(super) fn mark(given: &Subject, word: &Word, order: Order, reader: &mut Reader) -> Marked {
    let grammar = given.model.productions().expect("the exercise checked that a grammar is given");
    let (lines, speller, mut marking) =
        (lines(&grammar, reader), Speller::new(&grammar.names, reader.declared), Marking::of("steps"));
    let end = match (&given.model, tree::is_written_in(&lines, reader)) {
        (Model::Cfg(cfg), true) => {
            let trees = tree::read(&lines, cfg, reader)?;
            let [tree] = &trees[..] else {
                return Err(Diagnostic::error("there is more than one tree in this file").hint("check the brackets"));
            };
            tree.check(cfg, &speller, &mut marking);
            if matches!(order, Order::Leftmost | Order::Rightmost) {
                marking.charge(
                    Diagnostic::error("a derivation is asked for, and a tree does not show the order of its steps"),
                    marking.total,
                );
            }
            (tree.leaves(), tree.span)
        }
        _ => {
            let mut forms = read_forms(&lines, &grammar, reader)?;
            check_steps(&forms, &grammar, order, &speller, &mut marking);
            if order == Order::Tree {
                marking.charge(
                    Diagnostic::error("a parse tree is asked for").hint("write it in brackets, as in [S a [S ε] b]"),
                    marking.total,
                );
            }
            forms.pop().unwrap_or_default()
        }
    };
    if end.0 != as_form(word) {
        let message = format!("this ends in {}, not in {}", excerpt(&speller.form(&end.0)), reader.alphabet.show(word));
        // Right steps towards some other word are worth less than half.
        marking.charge(Diagnostic::error(message).at(end.1), marking.total.max(word.len()));
    }
    Ok(marking)
}
