//! Two different parse trees of one word, each as a derivation or in brackets.

use super::Order;
use super::derivation::{self, Step, explanations, keeps_order};
use super::{Marked, Marking, tree};
use crate::model::cfg::{as_form, as_word};
use crate::model::{Cfg, Grammar, Item, Word};
use crate::notation::write::Speller;
use crate::notation::{Diagnostic, Reader, Span, excerpt};

const MOST_READINGS: usize = 64;

/// The right sides of a tree in pre-order.
type Shape = Vec<Vec<Item>>;

struct Witness {
    end: Step,
    /// A derivation may not say which of two equal variables it replaces, so it can stand for several trees.
    shapes: Vec<Shape>,
    /// What was written, to tell a copy from a second derivation.
    written: Vec<Vec<Item>>,
}

pub(super) fn mark(cfg: &Cfg, word: Option<&Word>, reader: &mut Reader) -> Marked {
    let (grammar, speller, mut marking) =
        (Grammar::from(cfg), Speller::new(&cfg.names, reader.declared), Marking::of("steps"));
    let lines = derivation::lines(&grammar, reader);
    let mut witnesses = Vec::new();
    if tree::is_written_in(&lines, reader) {
        for tree in tree::read(&lines, cfg, reader)?.into_iter().filter(|tree| tree.children.is_some()) {
            tree.check(cfg, &speller, &mut marking);
            witnesses.push(Witness {
                end: (tree.leaves(), tree.span),
                shapes: vec![tree.shape()],
                written: tree.shape(),
            });
        }
    } else {
        let forms = derivation::read_forms(&lines, &grammar, reader)?;
        let continues = |before: &Step, after: &Step| {
            after.0 != [Item::Variable(cfg.start)] || !explanations(&grammar, &before.0, &after.0).is_empty()
        };
        for steps in forms.chunk_by(continues).filter(|steps| steps.len() > 1).take(8) {
            derivation::check_steps(steps, &grammar, Order::Any, &speller, &mut marking);
            witnesses.push(Witness {
                end: steps[steps.len() - 1].clone(),
                shapes: shapes(steps, &grammar),
                written: steps.iter().map(|step| step.0.clone()).collect(),
            });
        }
    }
    let shown = |witness: &Witness| excerpt(&speller.form(&witness.end.0));
    let differ = |one: &Witness, other: &Witness| {
        one.written != other.written
            && one.shapes.iter().any(|shape| other.shapes.iter().any(|another| shape != another))
    };
    let (message, span): (String, Option<Span>) = match &witnesses[..] {
        [] | [_] => ("two derivations or trees are needed, and there are fewer".to_owned(), None),
        [one, other, ..] if one.end.0 != other.end.0 => (
            format!("the first ends in {} and the second in {}; both must give one word", shown(one), shown(other)),
            Some(other.end.1),
        ),
        [one, ..] if as_word(&one.end.0).is_none() => (format!("{} still has a variable", shown(one)), Some(one.end.1)),
        [one, ..] if word.is_some_and(|word| as_form(word) != one.end.0) => {
            (format!("{} is not the word that is asked for", shown(one)), Some(one.end.1))
        }
        [one, others @ ..]
            if marking.faults.is_empty()
                && !others.iter().any(|other| other.end.0 == one.end.0 && differ(one, other)) =>
        {
            (
                "both have the same parse tree; taking its steps in another order shows no ambiguity".to_owned(),
                Some(others[0].end.1),
            )
        }
        _ => return Ok(marking),
    };
    // Sound steps that show no ambiguity have missed the point of the exercise.
    marking.charge(Diagnostic::error(message).at(span), 3 * marking.total);
    marking.noun = "parts (the steps are a quarter, the ambiguity the rest)";
    Ok(marking)
}

/// The trees of a derivation. One that can be read as leftmost, or else as rightmost, is read so.
fn shapes(steps: &[Step], grammar: &Grammar) -> Vec<Shape> {
    let options = |order: Order| -> Vec<Vec<(usize, usize)>> {
        steps
            .windows(2)
            .map(|pair| {
                explanations(grammar, &pair[0].0, &pair[1].0)
                    .into_iter()
                    .filter(|&option| keeps_order(grammar, &pair[0].0, option, order))
                    .collect()
            })
            .collect()
    };
    let Some(options) = [Order::Leftmost, Order::Rightmost, Order::Any]
        .map(options)
        .into_iter()
        .find(|steps| steps.iter().all(|step| !step.is_empty()))
    else {
        return Vec::new();
    };
    let extend = |readings: Vec<Vec<(usize, usize)>>, step: &Vec<(usize, usize)>| {
        readings
            .iter()
            .flat_map(|reading| step.iter().map(move |&option| [&reading[..], &[option]].concat()))
            .take(MOST_READINGS)
            .collect()
    };
    options
        .iter()
        .fold(vec![Vec::new()], extend)
        .iter()
        .map(|reading| shape(reading, steps[0].0.len(), grammar))
        .collect()
}

/// Gives each replaced variable its path from the root; sorting by path is pre-order.
fn shape(reading: &[(usize, usize)], roots: usize, grammar: &Grammar) -> Shape {
    let (mut form, mut applied): (Vec<Vec<u16>>, Vec<_>) =
        ((0..roots as u16).map(|root| vec![root]).collect(), Vec::new());
    for &(place, rule) in reading {
        let (path, right) = (form[place].clone(), &grammar.productions[rule].right);
        form.splice(place..=place, (0..right.len() as u16).map(|child| [&path[..], &[child]].concat()));
        applied.push((path, right.clone()));
    }
    applied.sort();
    applied.into_iter().map(|(_, right)| right).collect()
}
