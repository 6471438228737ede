//! Finds the regular expression among the lines of an answer.
//!
//! Every run of symbols and operators is a candidate. What stands around it gives it a rank: on a line of its own or
//! after a label it is stated, within a sentence it is mentioned. The last of the best rank is graded, and the others
//! are its other readings.

mod candidates;
mod definitions;
mod operations;
mod runs;

use super::cue::Cue;
use super::given;
use crate::document::Text;
use crate::model::Model;
use crate::notation::keywords::is_prose_word;
use crate::notation::page::{Ledger, Page, Phrase, Reason, TokenKind};
use crate::notation::{Cause, Diagnostic, Reader, Rival, Stake, limit, regex};
use candidates::{Candidate, Finder, Rank};
use definitions::Definitions;

/// How many other candidates each get a reading of their own.
const MOST_OTHERS: usize = 16;
/// A longer expression is not searched for parts of it that later lines explain.
const LONGEST_EXPLAINED: usize = 2_000;

pub fn read(page: &Page, ledger: &mut Ledger, reader: &mut Reader) -> Result<Model, Diagnostic> {
    let mut finder = Finder::new(reader.declared);
    for line in page.lines() {
        finder.add_line(line, ledger);
        if finder.candidates.len() > limit::PROSE_TOKENS {
            return Err(Diagnostic::too_many("expressions", limit::PROSE_TOKENS).at(line.body().span()));
        }
    }
    let mut candidates = finder.candidates;
    definitions::move_before_their_use(&mut candidates);
    let definitions = Definitions::new(&mut candidates, reader.declared);
    lower_the_given(&mut candidates, &definitions, ledger, reader);
    let chosen = choose(&candidates)?;
    let answer = &candidates[chosen];
    for earlier in candidates[..chosen].iter().filter(|candidate| candidate.rank == Rank::Stated) {
        for &part in &earlier.parts {
            ledger.skip(part, Reason::Earlier);
        }
    }
    let mut used = definitions.used_by(answer, &candidates);
    used.insert(chosen);
    for candidate in used.iter().map(|&index| &candidates[index]) {
        let first = candidate.name.map_or(candidate.parts[0], |name| name.to(candidate.parts[0]));
        for &part in [first].iter().chain(&candidate.parts[1..]) {
            ledger.used(part);
        }
    }
    if answer.rank == Rank::Mentioned && candidates.iter().filter(|other| other.rank == Rank::Mentioned).count() > 1 {
        let warning = Diagnostic::warning(format!("{} was taken for the answer", answer.quoted()));
        reader.say(
            warning.at(answer.parts[0].span()).hint("put the expression on a line of its own").about(Cause::Assumption),
        );
    }
    let texts = definitions.texts(answer);
    let model = regex::read(&texts, reader.conventions.plus, reader)?;
    operations::doubt_words(answer, reader);
    offer_marker(answer, &texts, reader);
    offer_number(answer, &texts, reader);
    offer_ending(answer, &texts, reader);
    offer_cases(&candidates, &definitions, reader);
    let is_other = |(index, other): &(usize, &Candidate)| {
        !used.contains(index) && (other.rank >= Rank::Mentioned || other.cue == Cue::Also)
    };
    for (index, other) in candidates.iter().enumerate().rev().filter(is_other).take(MOST_OTHERS) {
        if index > chosen {
            offer_union(answer, other, &definitions, reader);
        }
        // A part of the answer that a sentence explains is no answer of its own.
        if other.rank >= Rank::Word || (other.rank == Rank::Mentioned && !is_part(other, answer)) {
            let stake = if other.rank == Rank::Stated && index < chosen { Stake::Earlier } else { Stake::Mends };
            let rival =
                Rival::new(format!("{} as the answer", answer.quoted()), other.quoted()).at(other.parts[0].span());
            offer(&definitions.texts(other), Rival { stake, ..rival }, reader);
        }
    }
    Ok(model)
}

/// What says again what is given is graded only if nothing else can be.
fn lower_the_given(candidates: &mut [Candidate], definitions: &Definitions, ledger: &mut Ledger, reader: &mut Reader) {
    if !reader.given.iter().any(|model| matches!(model, Model::Regex(_))) {
        return;
    }
    let is_given = |candidate: &Candidate| {
        let model = regex::read(&definitions.texts(candidate), reader.conventions.plus, &mut reader.scratch());
        model.is_ok_and(|model| reader.given.contains(&&model))
    };
    let serious: Vec<usize> =
        (0..candidates.len()).filter(|&index| candidates[index].rank >= Rank::Mentioned).collect();
    let restated: Vec<usize> =
        serious.iter().copied().take(MOST_OTHERS).filter(|&index| is_given(&candidates[index])).collect();
    if restated.len() == serious.len()
        && let Some(&first) = restated.first()
    {
        reader.misgivings.push(given::only_the_given(Some(candidates[first].parts[0].span())));
        return;
    }
    for index in restated {
        candidates[index].rank = Rank::Fragment;
        for &part in candidates[index].parts.iter() {
            ledger.skip(part, Reason::Question);
        }
    }
}

fn is_part(part: &Candidate, whole: &Candidate) -> bool {
    whole.parts.len() == 1 && whole.parts[0].as_str().len() <= LONGEST_EXPLAINED && whole.text().contains(&part.text())
}

/// The position of the candidate that is graded.
fn choose(candidates: &[Candidate]) -> Result<usize, Diagnostic> {
    // After `Answer:` a lone word is as sure as any expression.
    let rank_of = |candidate: &Candidate| match (candidate.rank, candidate.cue) {
        (Rank::Word, Cue::Answer) if !candidate.is_foreign => Rank::Stated,
        (rank, _) => rank,
    };
    let best = candidates.iter().map(rank_of).max().filter(|&best| best > Rank::Fragment);
    let mut of_best_rank = (0..candidates.len()).filter(|&index| Some(rank_of(&candidates[index])) == best);
    let Some(mut chosen) = of_best_rank.next() else {
        let fault = Diagnostic::error("there is no regular expression in this file").about(Cause::Syntax);
        return Err(fault.hint("write one such as `(a|b)*ab`"));
    };
    for index in of_best_rank {
        if replaces(&candidates[index], &candidates[chosen])? {
            chosen = index;
        }
    }
    Ok(chosen)
}

/// Whether a later candidate of the same rank is the likelier answer. Nothing tells that of a bare list.
fn replaces(later: &Candidate, earlier: &Candidate) -> Result<bool, Diagnostic> {
    if later.rank == Rank::Mentioned {
        return Ok(later.parts[0].as_str().len() > earlier.parts[0].as_str().len());
    }
    let above = earlier.last_part().line();
    let below = later.parts[0].line();
    let explains = is_part(later, earlier);
    let is_next_line = below.follows(above) && below.block == above.block;
    if later.is_bare && earlier.is_bare && is_next_line && !explains && later.rank >= Rank::Word {
        let fault = Diagnostic::error("this is a second expression").at(later.parts[0].span()).about(Cause::Syntax);
        return Err(fault.hint("hand in one; `//` starts a comment"));
    }
    let goes_on_with_chain =
        later.name.is_none() && (std::ptr::eq(above, below) || below.body().as_str().starts_with(['=', '≡', '≈']));
    Ok(match later.cue {
        Cue::Answer | Cue::Afresh => true,
        Cue::Also => false,
        Cue::None | Cue::Given | Cue::Example => {
            let is_announced = earlier.cue == Cue::Answer && (!earlier.is_foreign || later.is_foreign);
            goes_on_with_chain || (!explains && !is_announced)
        }
    })
}

fn offer(texts: &[Text], rival: Rival, reader: &mut Reader) {
    let mut scratch = reader.scratch();
    if let Ok(model) = regex::read(texts, reader.conventions.plus, &mut scratch) {
        reader.others.push(scratch.into_other(rival, model));
    }
}

/// In `1. (0+1)*` and `(a) b*` the marker may number the answer, or start it.
fn offer_marker(answer: &Candidate, texts: &[Text], reader: &mut Reader) {
    let marker = answer.parts[0].line().marker();
    let is_symbol = reader.declared_word(marker.unwrapped('(').without_closing(".").as_str()).is_some();
    if marker.is_empty() || !is_symbol || !answer.is_bare {
        return;
    }
    let (first, [taken, other]) = if marker.inside('(').is_some() {
        (answer.parts[0].after(marker), ["a part of the expression", "the number of the answer"])
    } else {
        (marker.to(answer.parts[0]), ["the number of the answer", "a part of the expression"])
    };
    let rival = Rival::new(format!("`{}` as {taken}", marker.as_str()), format!("it as {other}")).at(marker.span());
    offer(&[&[first.to_text()], &texts[1..]].concat(), rival, reader);
}

/// In `1.0*1` and `2 0*1` the first digit may number the answer.
fn offer_number(answer: &Candidate, texts: &[Text], reader: &mut Reader) {
    let mut cursor = answer.parts[0].cursor();
    let Some(number) = cursor.take_if(|word| word.as_str().parse::<u8>().is_ok()) else { return };
    let is_set_off =
        cursor.sign(".").is_some() || (!cursor.is_attached() && reader.declared_word(number.as_str()).is_none());
    if is_set_off && answer.is_bare && !cursor.is_done() {
        let taken = format!("`{}` as a part of the expression", number.as_str());
        let rival = Rival::new(taken, "it as the number of the answer").at(number.span());
        offer(&[&[cursor.rest().to_text()], &texts[1..]].concat(), rival, reader);
    }
}

/// The dot of `a*b.` may stand for any symbol, and the `(1)` far behind an expression may be its last part.
fn offer_ending(answer: &Candidate, texts: &[Text], reader: &mut Reader) {
    let last = answer.last_part();
    let rest = last.line().body().after(last);
    let is_attached = last.to(rest).len() == last.len() + 1;
    let (ending, rival) = if rest.is(TokenKind::Sign('.')) && is_attached {
        (Text::standing_for("Σ", rest.span()), Rival::new("the last `.` as a full stop", "it as any symbol"))
    } else if runs::is_equation_number(rest) {
        (rest.to_text(), Rival::new(format!("`{}` as a number", rest.as_str()), "it as a part of the expression"))
    } else {
        return;
    };
    offer(&[texts, &[ending]].concat(), rival.at(rest.span()), reader);
}

/// Expressions with `or` or `case` between them may be the alternatives of one answer.
fn offer_cases(candidates: &[Candidate], definitions: &Definitions, reader: &mut Reader) {
    let cases: Vec<&Candidate> = candidates.iter().filter(|one| one.rank >= Rank::Mentioned).collect();
    if !(2..=MOST_OTHERS).contains(&cases.len()) || cases[1..].iter().any(|one| !one.is_alternative) {
        return;
    }
    let span = cases[0].parts[0].span();
    let union = cases.iter().map(|one| definitions.texts(one)).collect::<Vec<_>>().join(&Text::standing_for("∪", span));
    offer(&union, Rival::new("one of its expressions as the answer", "the union of all").at(span), reader);
}

/// `(also b*)` after the answer may be one more alternative.
fn offer_union(answer: &Candidate, other: &Candidate, definitions: &Definitions, reader: &mut Reader) {
    let is_small = |word: Phrase| !is_prose_word(word.as_str(), reader.declared) || word.meaning().is_small_word();
    let only_adds = other.rank == Rank::Stated || other.parts[0].line().body().words().all(is_small);
    if other.cue == Cue::Also && only_adds {
        let span = other.parts[0].span();
        let both = [definitions.texts(answer), vec![Text::standing_for("∪", span)], definitions.texts(other)].concat();
        let rival =
            Rival::new(format!("{} skipped as a remark", other.quoted()), "it as one more alternative").at(span);
        offer(&both, Rival { stake: Stake::Differs, ..rival }, reader);
    }
}
