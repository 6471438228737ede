//! What skipped words may say of the machine as a whole. They are looked through once, for all drafts of the answer.

use super::assemble::example;
use super::names::state_key;
use super::statement::field;
use super::syntax::Syntax;
use crate::model::State;
use crate::notation::draft::{Change, Draft, DraftMove};
use crate::notation::keywords::{Concept, Saying};
use crate::notation::page::{Phrase, Setting, TokenKind};
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader, excerpt, limit};
use rustc_hash::FxHashSet;

pub struct Skipped<'a> {
    kind: Kind,
    /// The first words that may make a state final, or else a picture.
    on_finals: Option<Phrase<'a>>,
    /// The first words that put the top of the stack on the right.
    on_top: Option<Phrase<'a>>,
    /// The first notation that may be moves of an unknown form.
    notation: Option<Phrase<'a>>,
    /// The first words that may give every state a loop, and the symbol that they name.
    on_loops: Option<(Phrase<'a>, Phrase<'a>)>,
    /// The first words that may put what is pushed before what is popped.
    on_order: Option<Phrase<'a>>,
    /// The first words that speak of the complement.
    on_complement: Option<Phrase<'a>>,
    /// The first words that may start the head at the end of the input.
    on_head: Option<Phrase<'a>>,
    /// The last state that is said not to be final.
    denied: Option<Phrase<'a>>,
}

impl<'a> Skipped<'a> {
    pub fn new(phrases: &[Phrase<'a>], picture: Option<Phrase<'a>>, syntax: Syntax) -> Skipped<'a> {
        let first = |is_wanted: &dyn Fn(Phrase) -> bool| phrases.iter().copied().find(|&words| is_wanted(words));
        Skipped {
            kind: syntax.kind,
            on_finals: first(&|words| syntax.may_name_finals(words)).or(picture),
            on_top: first(&puts_top_on_right),
            on_loops: phrases.iter().find_map(|&words| Some((words, symbol_of_loops(words, syntax)?))),
            on_order: first(&|words| syntax.kind == Kind::Pda && names_push_first(words)),
            on_complement: first(&|words| syntax.is_finite() && words.says(Saying::Complement)),
            on_head: first(&|words| syntax.kind == Kind::Tm && starts_head_at_end(words)),
            denied: phrases.iter().rev().find_map(|&words| denied_state(words, syntax)),
            notation: first(&|words| may_be_moves(words, syntax)),
        }
    }

    pub fn bear_on(&self, draft: &mut Draft, reader: &mut Reader) {
        draft.top_on_right = self.on_top.map(Phrase::span);
        self.offer_loops(draft);
        self.offer_order(draft);
        self.offer_denial(draft);
        if let Some(words) = self.on_complement {
            let taken = format!("`{}` skipped as prose", excerpt(words.as_str()));
            draft.offer(taken, "its final and other states swapped", Change::Complement);
        }
        if let Some(words) = self.on_head {
            let reason = Diagnostic::error("this is wrong with the head starting on the first symbol of the input");
            reader.misgivings.push(Misgiving::IfWrong(reason.at(words.span()).about(Cause::Skipped)));
        }
        if let Some(words) = self.on_finals
            && !draft.has_finals()
        {
            let reason = Diagnostic::error("no final state was found, but this may show one").at(words.span());
            let reason = reason.hint("add a line such as `final: q2`").about(Cause::Skipped);
            reader.misgivings.push(Misgiving::IfWrong(reason));
        }
        // A machine that falls apart, beside notation that was not understood, was likely read in part.
        if let Some(words) = self.notation
            && !draft.states.starts.is_empty()
            && let Some(&state) = draft.unreachable().first()
        {
            let name = draft.states.name(state);
            let message =
                format!("no move that was read leads to {name}, but `{}` may hold one", excerpt(words.as_str()));
            let reason = Diagnostic::error(message).at(words.span()).hint(example(self.kind)).about(Cause::Skipped);
            reader.misgivings.push(Misgiving::IfWrong(reason));
        }
    }

    fn offer_loops(&self, draft: &mut Draft) {
        let Some((words, symbol)) = self.on_loops else { return };
        let reads = |step: &&DraftMove| step.inputs.iter().any(|label| label.text == symbol.as_str());
        let has_move: FxHashSet<State> = draft.moves.iter().filter(reads).map(|step| step.from).collect();
        let mut moves = draft.moves.clone();
        for from in draft.states.all().filter(|state| !has_move.contains(state)) {
            let span = words.span();
            moves.push(DraftMove {
                from,
                inputs: vec![field(symbol)],
                outputs: Vec::new(),
                to: from,
                span,
                target: span,
            });
        }
        let taken = format!("`{}` skipped as prose", excerpt(words.as_str()));
        draft.offer(taken, format!("a loop on {} wherever no move reads it", symbol.as_str()), Change::Moves(moves));
    }

    fn offer_denial(&self, draft: &mut Draft) {
        let Some(name) = self.denied else { return };
        let key = state_key(name.as_str());
        let denied = draft.states.finals().find(|&state| draft.states.name(state) == key);
        if let Some(state) = denied {
            let taken = format!("{} as a final state", excerpt(name.as_str()));
            draft.offer(taken, "the sentence which says that it is none", Change::NotFinal(state));
        }
    }

    fn offer_order(&self, draft: &mut Draft) {
        if self.on_order.is_none() {
            return;
        }
        let mut moves = draft.moves.clone();
        for step in &mut moves {
            if let ([_, pop], [push]) = (&mut step.inputs[..], &mut step.outputs[..]) {
                std::mem::swap(pop, push);
            }
        }
        draft.offer("what is popped before what is pushed", "the two the other way round", Change::Moves(moves));
    }
}

/// The `b` of `all states loop on b` and `b never changes the state`.
fn symbol_of_loops<'a>(words: Phrase<'a>, syntax: Syntax) -> Option<Phrase<'a>> {
    let meaning = words.meaning();
    let is_of_loops = meaning.has(Concept::Stay) || (meaning.has(Concept::Not) && meaning.has(Concept::State));
    if !syntax.is_finite() || !is_of_loops {
        return None;
    }
    // The last one, since `a` is also an article.
    words.pieces().rfind(|piece| syntax.alphabet.has(piece.as_str()))
}

fn denied_state<'a>(words: Phrase<'a>, syntax: Syntax) -> Option<Phrase<'a>> {
    if !words.meaning().has(Concept::Not) {
        return None;
    }
    let mut cursor = words.opening(limit::NAME_BYTES).cursor();
    loop {
        if let Some(state) = cursor.attempt(|cursor| syntax.denial(cursor)) {
            return Some(state);
        }
        cursor.advance()?;
    }
}

fn names_push_first(words: Phrase) -> bool {
    let place = |concept| words.words().position(|word| word.meaning().has(concept));
    matches!((place(Concept::Push), place(Concept::Pop)), (Some(push), Some(pop)) if push + 1 == pop)
}

fn starts_head_at_end(words: Phrase) -> bool {
    let is_of_start = words.meaning().has(Concept::Start) && words.says(Saying::Head);
    is_of_start && words.says(Saying::Last) && !words.says(Saying::First)
}

fn puts_top_on_right(words: Phrase) -> bool {
    words.meaning().has(Concept::Top)
        && !words.meaning().has(Concept::Not)
        && words.says(Saying::Right)
        && !words.says(Saying::Left)
}

/// Whether the words hold a symbol or a state, and their line has both and the signs that moves are written with.
fn may_be_moves(words: Phrase, syntax: Syntax) -> bool {
    let line = words.line().body();
    let line = line.opening(limit::NAME_BYTES);
    let is_link =
        |piece: Phrase| matches!(piece.kind(0), Some(TokenKind::Arrow | TokenKind::Sign('(' | '{' | '=' | '>')));
    let strangers = line.words().filter(|&word| syntax.is_stranger(word)).count();
    let is_legend = strangers > line.words().count() - strangers;
    let is_symbol =
        |piece: Phrase| syntax.is_symbol(piece) || syntax.alphabet.has(piece.as_str().trim_end_matches('\''));
    let is_state =
        |word: Phrase| syntax.known.is_some_and(|known| known.has_state(word.as_str().trim_end_matches('\'')));
    let has_notation = words.pieces().any(|piece| is_symbol(piece) || is_state(piece));
    !is_legend
        && has_notation
        && (words.line().setting == Setting::Row || line.pieces().any(is_link))
        && line.pieces().any(is_symbol)
        && line.words().any(is_state)
}
