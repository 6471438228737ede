//! What the labels of a pushdown automaton mean, what its stack starts with, and when it accepts.

use super::draft::{Draft, Field};
use super::finite::readings;
use crate::model::pda::{Acceptance, Move};
use crate::model::{Interner, Model, Pda, StackSymbol};
use crate::notation::text::{foreign_words, name_key, spellings};
use crate::notation::{Diagnostic, Lexicon, Reader, limit};

#[derive(Default)]
struct StackNames {
    names: Interner<String>,
    lexicon: Lexicon<StackSymbol>,
    /// Signs that stand for ε in this file although they could be stack symbols.
    nothing: Vec<&'static str>,
}

/// The length of the `Z0`, `X_1`, `A'` or `[p,q]` that the text starts with.
fn name_at(text: &str, reader: &Reader) -> usize {
    let first = text.chars().next().unwrap_or_default();
    let closer = [('[', ']'), ('<', '>')].into_iter().find(|&(open, _)| open == first && !reader.declared.uses(open));
    let rest = &text[first.len_utf8()..];
    let subscript = rest.strip_prefix('_').and_then(|index| index.strip_prefix(char::is_alphanumeric));
    let decoration = |c: char| {
        first.is_alphabetic()
            && (c.is_ascii_digit() || c == '\'')
            && !reader.declared.uses(c)
            && !reader.layout.is_jflap
    };
    let bracketed = closer
        .and_then(|(_, close)| text.bytes().take(limit::NAME_BYTES).position(|byte| byte == close as u8))
        .map(|end| end + 1);
    bracketed.unwrap_or(text.len() - subscript.unwrap_or(rest).trim_start_matches(decoration).len())
}

impl StackNames {
    fn define(&mut self, name: &str) -> StackSymbol {
        let symbol = StackSymbol::new(self.names.intern(name_key(name)));
        spellings(name).iter().for_each(|spelling| self.lexicon.add(spelling, symbol));
        symbol
    }

    /// The declared symbols, the alphabet's, and whatever is popped alone and looks like one name.
    fn new(draft: &Draft, reader: &Reader) -> StackNames {
        let mut own = StackNames::default();
        let bottom = draft
            .bottom
            .iter()
            .map(|field| field.text.as_str())
            .filter(|text| !crate::notation::text::spells_epsilon(text));
        draft
            .work_symbols
            .iter()
            .map(String::as_str)
            .chain(bottom)
            .chain(reader.declared.declared().iter().map(String::as_str))
            .for_each(|name| _ = own.define(name));
        let is_free = |sign: &str| !reader.declared.has(sign) && own.lexicon.get(sign).is_none();
        let is_read =
            |sign: &str| draft.moves.iter().any(|step| step.inputs.first().is_some_and(|read| read.text == sign));
        let is_popped =
            |sign: &str| draft.moves.iter().any(|step| step.inputs.get(1).is_some_and(|pop| pop.text.contains(sign)));
        own.nothing = ["e", "E", "^", "_", "-"]
            .into_iter()
            .filter(|sign| {
                is_free(sign) && !reader.declared.is_open() && (is_read(sign) || !is_popped(sign) && *sign != "E")
            })
            .collect();
        let mut popped: Vec<&str> =
            draft.moves.iter().filter_map(|step| step.inputs.get(1)).map(|field| field.text.trim()).collect();
        popped.sort_by_key(|text| text.len());
        for text in popped
            .into_iter()
            .filter(|text| !text.is_empty() && !text.contains(' ') && !crate::notation::text::spells_epsilon(text))
        {
            let numbered = text
                .strip_prefix(char::is_alphabetic)
                .is_some_and(|rest| rest.trim_start_matches('_').chars().all(|c| c.is_ascii_digit() || c == '\''));
            let is_name = numbered
                || name_at(text, reader) == text.len()
                || (foreign_words(text, reader.declared) > 0 && !reader.declared.is_open());
            let is_bottom = ["Z0", "z0", "Z_0", "Zo", "zo"].contains(&text)
                && draft.moves.iter().all(|step| step.inputs.get(1).is_none_or(|pop| pop.text != text[..1]));
            if (is_name && !reader.layout.is_jflap && own.lexicon.split(text).is_err()) || is_bottom {
                own.define(text);
            }
        }
        own
    }

    fn read(&mut self, field: &Field, reader: &mut Reader) -> Vec<StackSymbol> {
        let (mut rest, mut found) = (field.text.trim(), Vec::new());
        let is_new = self.lexicon.split(rest).is_err();
        let listed = rest.strip_prefix('[').and_then(|list| list.strip_suffix(']')).filter(|_| is_new);
        let by_name = |list: &str| list.split(',').map(|name| self.lexicon.get(name.trim())).collect();
        if let Some(symbols) = listed.and_then(by_name) {
            return symbols;
        }
        if self.nothing.contains(&rest) || (rest == "pop" && is_new) {
            reader.read_as(field.span, rest, "ε");
            return found;
        }
        if self.lexicon.get(rest).is_none()
            && (!reader.layout.is_jflap || !rest.is_ascii())
            && reader.is_epsilon(rest, field.span)
        {
            return found;
        }
        while !rest.is_empty() {
            let (length, symbol) = self
                .lexicon
                .longest(rest)
                .filter(|&(length, _)| length >= name_at(rest, reader) || self.lexicon.split(rest).is_ok())
                .unwrap_or_else(|| {
                    let length = name_at(rest, reader);
                    (length, self.define(&rest[..length]))
                });
            found.extend((&rest[..length] != "ε").then_some(symbol));
            rest = rest[length..].trim_start();
        }
        found
    }
}

pub fn build(draft: Draft, reader: &mut Reader) -> Result<Model, Diagnostic> {
    draft.check(reader)?;
    let (mut names, mut pda) = (StackNames::new(&draft, reader), Pda::new(Acceptance::FinalState));
    for step in &draft.moves {
        let ([read, pop], [push]) = (&step.inputs[..], &step.outputs[..]) else {
            let fault = Diagnostic::error(
                "a move of a pushdown automaton needs what it reads, what it pops and what it pushes",
            );
            return Err(fault.at(step.span).hint("write `δ(q0, a, Z) = (q1, AZ)`, with ε for nothing"));
        };
        if pop.text.len().max(push.text.len()) > limit::NAME_BYTES {
            return Err(
                Diagnostic::too_many("characters in what a move pops or pushes", limit::NAME_BYTES).at(step.span)
            );
        }
        if push.text.starts_with("push ") {
            let fault = Diagnostic::error("`push` does not say whether the old top stays").at(push.span);
            return Err(fault.hint("write all that replaces the top, as in `δ(q0, a, Z) = (q0, AZ)`"));
        }
        if pop.text == "any" && !reader.layout.is_jflap && reader.declared_word("any").is_none() {
            let fault = Diagnostic::error("a move pops particular symbols, and cannot pop `any`").at(pop.span);
            return Err(fault.hint("write ε to leave the stack as it is, or a move for each symbol"));
        }
        let (pop, push) = (names.read(pop, reader), names.read(push, reader));
        for read in readings(read, reader)? {
            reader.place(step)?;
            pda.moves.push(Move { from: step.from, read, pop: pop.clone(), push: push.clone(), to: step.to });
        }
    }
    pda.bottom = draft.bottom.as_ref().and_then(|field| names.read(field, reader).first().copied());
    (pda.stack_names, pda.states) = (names.names.into_values(), draft.states.clone());
    if draft.bottom.is_none() || reader.layout.is_jflap {
        settle_bottom(&mut pda, reader);
    }
    let fixed = reader.conventions.pda_accept.or(draft.accept.as_ref().map(acceptance).transpose()?);
    let has_finals = pda.states.finals().next().is_some();
    pda.accept = fixed.unwrap_or(if has_finals { Acceptance::FinalState } else { Acceptance::EmptyStack });
    if let Some(field) = draft.accept.as_ref().filter(|field| acceptance(field) != Ok(pda.accept)) {
        reader.say(
            Diagnostic::warning("this exercise fixes how automata accept, so this line has no effect").at(field.span),
        );
    }
    if pda.accept != Acceptance::EmptyStack {
        draft.warn_without_final_state(reader);
    }
    if fixed.is_none() && has_finals {
        for (accept, other) in [
            (Acceptance::EmptyStack, "acceptance by empty stack"),
            (Acceptance::Both, "acceptance by final state and empty stack together"),
        ] {
            reader.offer("acceptance by final state", other, Model::Pda(Pda { accept, ..pda.clone() }));
        }
    }
    Ok(Model::Pda(pda))
}

fn acceptance(field: &Field) -> Result<Acceptance, Diagnostic> {
    let lower = field.text.to_lowercase();
    match (lower.contains("final"), lower.contains("empty")) {
        (true, false) => Ok(Acceptance::FinalState),
        (false, true) => Ok(Acceptance::EmptyStack),
        (both, _) if both || lower == "both" => Ok(Acceptance::Both),
        _ => Err(Diagnostic::error("this is no way to accept")
            .at(field.span)
            .hint("write final-state, empty-stack or both")),
    }
}

/// A symbol that is popped although nothing ever puts it there can only be meant as the bottom.
fn settle_bottom(pda: &mut Pda, reader: &mut Reader) {
    let mut introduced = vec![false; pda.stack_names.len()];
    for step in &pda.moves {
        step.push
            .iter()
            .filter(|symbol| !step.pop.contains(symbol))
            .for_each(|symbol| introduced[symbol.index()] = true);
    }
    let from_start = |step: &&Move| pda.states.starts.contains(&step.from);
    let popped = pda.moves.iter().filter(from_start).chain(&pda.moves).filter_map(|step| step.pop.last().copied());
    let is_stuck = pda.bottom.is_none() && pda.moves.iter().filter(from_start).all(|step| !step.pop.is_empty());
    let sounds_like_bottom = |symbol: &StackSymbol| {
        ["Z", "z", "Z0", "z0", "$", "#", "⊥"].contains(&pda.stack_names[symbol.index()].as_str())
    };
    let never_pushed = popped.clone().filter(|symbol| !introduced[symbol.index()]);
    let expected = match pda.bottom {
        Some(bottom) if popped.clone().any(|symbol| symbol == bottom) => None,
        Some(_) => never_pushed.clone().find(sounds_like_bottom),
        None => never_pushed.clone().find(sounds_like_bottom).or(never_pushed
            .clone()
            .chain(popped.clone())
            .next()
            .filter(|_| is_stuck)),
    };
    if let Some(bottom) = expected {
        let hint = if reader.layout.is_jflap {
            "JFLAP's own stack starts as a capital Z"
        } else {
            "say so with a line such as `stack: Z`"
        };
        let message = format!(
            "the moves expect `{}` on the stack at the start, so it was put there",
            pda.stack_names[bottom.index()]
        );
        reader.say(Diagnostic::warning(message).hint(hint).about(crate::notation::Cause::Assumption));

        pda.bottom = Some(bottom);
    }
}
