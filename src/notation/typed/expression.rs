//! Finds the regular expression among the lines of an answer.
//!
//! Every run of symbols and operators is a candidate. What stands around it gives it a rank: on a line of its own or
//! after a label it is stated, within a sentence it is mentioned. The last of the best rank is graded, and the others
//! are its other readings.

use super::outline::{Cue, is_numbering};
use super::scan::{self, Parsed};
use crate::document::Text;
use crate::model::{Alphabet, Model};
use crate::notation::keywords::{Concept, is_prose_word, meaning, spells_epsilon};
use crate::notation::page::{Claim, Cursor, Ledger, Line, Page, Phrase, Reason, Setting, TokenKind};
use crate::notation::text::name_key;
use crate::notation::{Cause, Diagnostic, Lexicon, Misgiving, OtherReading, Reader, Stake, excerpt, limit, regex};

/// How many other candidates each get a reading of their own.
const MOST_OTHERS: usize = 16;

/// The surest last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// A word with no operator, within a sentence.
    Fragment,
    /// An equation that uses the names of others, or a sample word.
    Working,
    /// Within a sentence or a heading, or before words that explain it.
    Mentioned,
    /// A word with no operator, on a line of its own.
    Word,
    Stated,
}

struct Candidate<'a> {
    /// One for each line.
    parts: Vec<Phrase<'a>>,
    /// The `R` of `R = ...`.
    name: Option<Phrase<'a>>,
    rank: Rank,
    cue: Cue,
    /// Nothing but its marker stands before it on its line.
    is_bare: bool,
}

impl Candidate<'_> {
    fn text(&self) -> String {
        self.parts.iter().map(|part| name_key(part.as_str())).collect()
    }

    fn quoted(&self) -> String {
        format!("`{}`", excerpt(self.parts[0].as_str()))
    }
}

pub fn read(page: &Page, ledger: &mut Ledger, reader: &mut Reader) -> Result<Model, Diagnostic> {
    let mut finder = Finder { alphabet: reader.declared, candidates: Vec::new(), cue: Cue::None, open: 0 };
    for line in page.lines() {
        finder.add_line(line, ledger);
        if finder.candidates.len() > limit::PROSE_TOKENS {
            return Err(Diagnostic::too_many("expressions", limit::PROSE_TOKENS).at(line.body().span()));
        }
    }
    let mut candidates = finder.candidates;
    let definitions = Definitions::new(&mut candidates, reader.declared);
    let restated = without_given(&mut candidates, &definitions, reader);
    restated.iter().flat_map(|one| &one.parts).for_each(|&part| ledger.skip(part, Reason::Question));
    if candidates.iter().all(|candidate| candidate.rank <= Rank::Working) && !restated.is_empty() {
        let reason = Diagnostic::error("this is what the exercise gives, and no other answer was found");
        reader.misgivings.push(Misgiving::OnlyTheGiven(reason.at(restated[0].parts[0].span()).about(Cause::Ambiguity)));
        candidates = restated;
    }
    let chosen = choose(&candidates)?;
    for earlier in candidates[..chosen].iter().filter(|one| one.rank == Rank::Stated) {
        earlier.parts.iter().for_each(|&part| ledger.skip(part, Reason::Earlier));
    }
    let answer = &candidates[chosen];
    let used = definitions.used_by(answer, &candidates);
    used.iter().chain([&answer]).flat_map(|one| one.parts.iter().chain(&one.name)).for_each(|&part| ledger.used(part));
    if answer.rank == Rank::Mentioned && candidates.iter().filter(|one| one.rank == Rank::Mentioned).nth(1).is_some() {
        let warning =
            Diagnostic::warning(format!("{} was taken for the answer", answer.quoted())).about(Cause::Assumption);
        reader.say(warning.at(answer.parts[0].span()).hint("put the expression on a line of its own"));
    }
    let texts = definitions.texts(answer);
    let model = regex::read(&texts, reader.conventions.plus, reader)?;
    offer_marker(answer, &texts, reader);
    offer_others(&candidates, chosen, &used, &definitions, reader);
    Ok(model)
}

struct Finder<'s, 'a> {
    alphabet: &'s Alphabet,
    candidates: Vec<Candidate<'a>>,
    /// What the words since the last candidate say.
    cue: Cue,
    /// How many brackets the last candidate has left open.
    open: isize,
}

impl<'a> Finder<'_, 'a> {
    fn is_stranger(&self, token: Phrase) -> bool {
        let word = token.as_str();
        let is_spelt = || {
            let without_epsilon =
                ["epsilon", "lambda", "eps"].iter().fold(word.to_owned(), |word, name| word.replace(name, ""));
            !is_prose_word(&without_epsilon, self.alphabet)
        };
        let is_caption =
            meaning(word).is_known() && word.len() > 1 && word.chars().all(|letter| !self.alphabet.uses(letter));
        token.is(TokenKind::Word) && !self.alphabet.is_open() && !spells_epsilon(word) && (!is_spelt() || is_caption)
    }

    /// Whether a token ends a run of symbols and operators.
    fn is_border(&self, token: Phrase) -> bool {
        let is_sign = matches!(
            token.kind(0),
            Some(TokenKind::Sign(':' | '=' | '≡' | '≈') | TokenKind::Arrow | TokenKind::CellBreak)
        );
        is_sign || self.is_stranger(token)
    }

    /// Takes symbols and operators up to a word or a label's sign, and gives them without the punctuation around them.
    fn run(&self, cursor: &mut Cursor<'a>) -> Phrase<'a> {
        let before = *cursor;
        let mut openers = Vec::new();
        let mut set_off = None;
        while let Some(next) = cursor.peek() {
            let taken = cursor.since(before);
            let mut after = *cursor;
            after.advance();
            let is_union = next.as_str() == "or"
                && !taken.is_empty()
                && after.peek().is_some_and(|operand| !self.is_border(operand));
            let leaves_formula = taken.tokens().last().is_some_and(|last| last.is_formula)
                && !next.tokens()[0].is_formula
                && next.is(TokenKind::Word);
            if (self.is_border(next) || leaves_formula) && !is_union {
                // The bracket or dash that opens a remark is the remark's.
                let opener = openers.first().copied().filter(|_| self.is_stranger(next)).or(set_off);
                *cursor = opener.unwrap_or(*cursor);
                break;
            }
            let is_spaced = !cursor.is_attached() && !taken.is_empty();
            match next.kind(0) {
                Some(TokenKind::Sign('(' | '[')) if is_spaced || taken.is_empty() || !openers.is_empty() => {
                    openers.push(*cursor)
                }
                Some(TokenKind::Sign(')' | ']')) => _ = openers.pop(),
                Some(TokenKind::Sign(',' | ';' | '-' | '%' | '<' | '←' | '.'))
                    if set_off.is_none() && (is_spaced || !after.is_attached()) && openers.is_empty() =>
                {
                    set_off = Some(*cursor)
                }
                Some(TokenKind::Word)
                    if is_spaced
                        && set_off.is_none()
                        && meaning(next.as_str()).has(Concept::Article)
                        && after.peek().is_some_and(|word| self.is_stranger(word))
                        && cursor.is_at_gap() =>
                {
                    set_off = Some(*cursor)
                }
                Some(TokenKind::Sign('*' | '|' | '+' | '∪' | '}')) => set_off = None,
                _ => {}
            }
            *cursor = after;
        }
        cursor.since(before)
    }

    fn has_operator(&self, run: Phrase) -> bool {
        let is_operator =
            |piece: Phrase| piece.kind(0).and_then(TokenKind::character).is_some_and(|sign| "*|+∪^".contains(sign));
        let is_operand = |piece: Phrase| {
            matches!(piece.kind(0), Some(TokenKind::Word | TokenKind::Symbol(_) | TokenKind::Sign('∅' | '.')))
        };
        run.pieces().any(is_operator) && run.pieces().any(is_operand)
    }

    fn is_foreign(&self, run: Phrase) -> bool {
        let is_foreign =
            |letter: char| letter.is_alphanumeric() && !self.alphabet.uses(letter) && !"εΣ".contains(letter);
        !self.alphabet.is_open() && !spells_epsilon(run.as_str()) && run.as_str().contains(is_foreign)
    }

    fn add_line(&mut self, line: &'a Line, ledger: &mut Ledger) {
        let body = self.body_of(line);
        match line.setting {
            Setting::Picture => return ledger.skip(body, Reason::Picture),
            Setting::Drawing(_) => return ledger.skip(body, Reason::Working),
            Setting::Heading => ledger.claim(body, Claim::Trivia),
            Setting::Text | Setting::Code | Setting::Maths | Setting::Row => ledger.skip(body, Reason::Prose),
        }
        if self.continues(line) {
            return;
        }
        let mut cursor = body.cursor();
        let mut has_candidate = false;
        let mut lead_from = cursor;
        while !cursor.is_done() {
            let before = cursor;
            if let Some(Parsed::<()>::Skipped(reason)) = cursor.attempt(scan::language) {
                ledger.skip(cursor.since(before), reason);
                continue;
            }
            let run = self.run(&mut cursor);
            if run.is_empty() {
                cursor.advance();
                continue;
            }
            let lead = before.since(lead_from);
            let is_label =
                matches!(cursor.kind(), Some(TokenKind::Sign('=' | '≡') | TokenKind::Arrow)) && !self.has_operator(run);
            let is_caption = cursor.kind() == Some(TokenKind::Sign(':')) && !self.has_operator(run);
            let Some(candidate) = self.candidate(run, lead, cursor.rest()).filter(|_| !is_label && !is_caption) else {
                continue;
            };
            if candidate.rank >= Rank::Word && line.setting != Setting::Heading {
                ledger.skip(lead, Reason::Label);
                ledger.skip(cursor.rest().part(0..cursor.rest().len().min(limit::NAME_BYTES)), Reason::Remark);
                ledger.claim(run.after(candidate.parts[0]), Claim::Trivia);
                ledger.claim(cursor.rest().after(cursor.rest().without_closing(".,;")), Claim::Trivia);
                has_candidate = true;
                lead_from = cursor;
                self.open = brackets(candidate.parts[0]);
            }
            self.candidates.push(candidate);
        }
        let cue = Cue::of(body);
        self.cue = if has_candidate {
            Cue::None
        } else if cue == Cue::None && self.cue == Cue::Answer {
            self.cue
        } else {
            cue
        };
    }

    /// A marker such as `(a)` is part of the expression if it can be. `d.)` never is.
    fn body_of(&self, line: &'a Line) -> Phrase<'a> {
        let marker = line.marker();
        if marker.inside('(').is_some_and(|inner| self.alphabet.has(inner.as_str())) {
            return marker.to(line.body());
        }
        line.body()
    }

    /// Joins a line to the candidate that the line before leaves unfinished, or that it starts with an operator for.
    fn continues(&mut self, line: &'a Line) -> bool {
        let is_binary = |sign: char| "|∪+·".contains(sign);
        let whole = if line.marker().as_str() == "+" { line.marker().to(line.body()) } else { line.body() };
        let mut cursor = whole.cursor();
        let run = self.run(&mut cursor).without_closing(".,;");
        let Some(last) = self.candidates.last_mut().filter(|last| last.rank >= Rank::Word) else { return false };
        let before = last.parts[last.parts.len() - 1];
        let is_next = line.follows(before.line()) && before.line().body().after(before).is_empty();
        let is_unfinished = self.open > 0 || before.as_str().ends_with(is_binary) && !before.as_str().ends_with("^+");
        let is_item = line.marker().as_str() == "+" && before.line().marker().as_str() == "+" && last.parts.len() == 1;
        let joins = is_next
            && !run.is_empty()
            && !is_item
            && (is_unfinished || run.as_str().starts_with(is_binary))
            && cursor.kind() != Some(TokenKind::Sign('='));
        if joins {
            last.parts.push(run);
            last.rank = Rank::Stated;
            self.open += brackets(run);
        }
        joins
    }

    fn candidate(&self, run: Phrase<'a>, lead: Phrase<'a>, rest: Phrase<'a>) -> Option<Candidate<'a>> {
        let lead = lead.part(lead.len().saturating_sub(limit::NAME_BYTES)..lead.len()).trimmed();
        let expression = without_punctuation(run, rest);
        let is_notation = |piece: Phrase| {
            matches!(piece.kind(0), Some(TokenKind::Word | TokenKind::Symbol(_) | TokenKind::Sign('∅' | '{')))
        };
        if !expression.pieces().any(is_notation) && !(lead.is_empty() && rest.is_empty() && !expression.is_empty()) {
            return None;
        }
        let last = lead.pieces().next_back();
        let words = || lead.words().map(|word| meaning(word.as_str()));
        let names_answer = words().any(|word| word.has_any(&[Concept::Answer, Concept::Expression]));
        let after_sign = last.is_some_and(|sign| self.is_border(sign) && !sign.is(TokenKind::Word));
        let is_introduced = lead.is_empty()
            || after_sign
            || (names_answer
                && last.is_some_and(|word| {
                    meaning(word.as_str()).has_any(&[Concept::Is, Concept::Answer, Concept::Expression])
                }));
        let name = lead
            .pieces()
            .nth_back(1)
            .filter(|name| name.is(TokenKind::Word) && after_sign && !self.alphabet.has(name.as_str()));
        if name.is_some_and(|name| name.as_str() == "Σ" || meaning(name.as_str()).has(Concept::Alphabet)) {
            return None;
        }
        let is_explained = matches!(
            rest.kind(0),
            Some(TokenKind::Word | TokenKind::Sign(':') | TokenKind::Arrow | TokenKind::CellBreak)
        ) && !meaning(rest.words().next().map_or("", Phrase::as_str)).has(Concept::For);
        let is_labelled = lead.words().any(|word| self.is_stranger(word)) && !names_answer;
        let cue = if names_answer && Cue::of(lead) == Cue::None {
            Cue::Answer
        } else if lead.words().any(|word| self.is_stranger(word)) {
            Cue::of(lead)
        } else {
            self.cue
        };
        let is_heading = run.line().setting == Setting::Heading;
        let is_doubted = words().any(|word| word.has(Concept::Not)) && !names_answer;
        let rank = match (self.has_operator(expression), is_introduced && !is_explained && !is_heading && !is_doubted) {
            (true, true) if cue != Cue::Example => Rank::Stated,
            (true, _) => Rank::Mentioned,
            (false, true)
                if is_labelled || cue == Cue::Example || (is_numbering(expression) && self.is_foreign(expression)) =>
            {
                Rank::Working
            }
            (false, true) => Rank::Word,
            (false, false) => Rank::Fragment,
        };
        let cue =
            if rank <= Rank::Mentioned && Cue::of(lead) != Cue::Also && cue == Cue::Also { Cue::None } else { cue };
        let name = name.filter(|name| !self.is_stranger(*name));
        Some(Candidate { parts: vec![expression], name, rank, cue, is_bare: lead.is_empty() })
    }
}

/// How many more brackets open than close.
fn brackets(run: Phrase) -> isize {
    let count = |sign| run.tokens().iter().filter(|token| token.kind == TokenKind::Sign(sign)).count() as isize;
    count('(') - count(')')
}

/// Without a number such as `d.)` before it, and without the signs of the sentence around it.
fn without_punctuation<'a>(run: Phrase<'a>, rest: Phrase) -> Phrase<'a> {
    let mut run = run;
    if let Some((number, after)) = run.split_once(TokenKind::is_blank)
        && is_numbering(number)
        && brackets(number) < 0
    {
        run = after;
    }
    while run.len() > 1 && matches!(run.kind(0), Some(TokenKind::Sign(',' | ';' | '-'))) {
        run = run.part(1..run.len()).trimmed();
    }
    let closes_remark = brackets(run) < 0 && run.tokens().last().is_some_and(|last| last.is_paired());
    let has_other_dots = run.as_str().trim_end_matches('.').contains('.') || run.len() == 1;
    let closing = if has_other_dots && rest.is_empty() { ",;" } else { ",;." };
    let run = run.without_closing(closing);
    if closes_remark && run.as_str().ends_with(')') { run.part(0..run.len() - 1).trimmed() } else { run }
}

/// The names that lines such as `D = (0|1)` define, for later lines to use.
struct Definitions {
    /// For each name, its candidate and its text with earlier names written out.
    by_name: Lexicon<usize>,
    texts: Vec<Option<Text>>,
}

impl Definitions {
    /// An equation that uses a name before it is defined, as Arden's do, is working.
    fn new(candidates: &mut [Candidate], alphabet: &Alphabet) -> Definitions {
        let mut all_names = Lexicon::default();
        let defining = |candidate: &Candidate| {
            candidate
                .name
                .filter(|_| candidate.rank >= Rank::Word && !alphabet.is_open())
                .map(|name| name.as_str().to_owned())
        };
        candidates.iter().filter_map(defining).for_each(|name| all_names.add(&name, ()));
        let mut definitions = Definitions { by_name: Lexicon::default(), texts: Vec::new() };
        let mut size = 0;
        for (index, candidate) in candidates.iter_mut().enumerate() {
            let texts = if candidate.rank >= Rank::Word && size < limit::EXPRESSION_SIZE {
                definitions.texts(candidate)
            } else {
                Vec::new()
            };
            let is_open = |text: &Text| {
                let text = text.as_str();
                let has_name = text.char_indices().any(|(at, _)| all_names.longest(&text[at..]).is_some());
                has_name
                    || (text.contains('_')
                        && !alphabet.uses('_')
                        && text.split('_').next().is_some_and(|stem| stem.ends_with(char::is_alphabetic)))
            };
            let mut whole = None;
            if texts.iter().any(is_open) {
                candidate.rank = Rank::Working;
            } else if let Some(name) = defining(candidate).filter(|_| !texts.is_empty()) {
                let mut text = Text::standing_for("(", candidate.parts[0].span());
                texts.iter().for_each(|part| text.append(part));
                text.push(")", candidate.parts[0].span());
                size += text.len();
                definitions.by_name.add(&name, index);
                whole = Some(text);
            }
            definitions.texts.push(whole);
        }
        definitions
    }

    /// The candidate's lines with every name written out, as far as the limit on expressions allows.
    fn texts(&self, candidate: &Candidate) -> Vec<Text> {
        let written_out = |part: &Phrase| {
            let source = part.to_text();
            let mut text = Text::empty_at(part.span().start);
            let mut from = 0;
            for (at, length, index) in self.uses(source.as_str()) {
                if let Some(definition) = self.texts[index].as_ref().filter(|_| text.len() < limit::EXPRESSION_SIZE) {
                    text.push_part(&source, from..at);
                    text.append(definition);
                    from = at + length;
                }
            }
            text.push_part(&source, from..source.len());
            text
        };
        candidate.parts.iter().map(written_out).collect()
    }

    /// The offset, length and candidate of each name in the text.
    fn uses(&self, text: &str) -> Vec<(usize, usize, usize)> {
        let mut uses: Vec<(usize, usize, usize)> = Vec::new();
        for (at, _) in text.char_indices() {
            let is_free = uses.last().is_none_or(|&(start, length, _)| start + length <= at);
            uses.extend(
                self.by_name.longest(&text[at..]).filter(|_| is_free).map(|(length, index)| (at, length, index)),
            );
        }
        uses
    }

    /// The definitions that an answer needs.
    fn used_by<'c, 'a>(&self, answer: &Candidate, candidates: &'c [Candidate<'a>]) -> Vec<&'c Candidate<'a>> {
        let mut is_used = vec![false; candidates.len()];
        let mut pending: Vec<Phrase> = answer.parts.clone();
        while let Some(part) = pending.pop() {
            for (_, _, index) in self.uses(part.as_str()) {
                if index < candidates.len() && !std::mem::replace(&mut is_used[index], true) {
                    pending.extend(&candidates[index].parts);
                }
            }
        }
        candidates.iter().zip(is_used).filter(|(_, is_used)| *is_used).map(|(candidate, _)| candidate).collect()
    }
}

/// Lowers the candidates that say again what is given, and gives copies of them.
fn without_given<'a>(
    candidates: &mut [Candidate<'a>],
    definitions: &Definitions,
    reader: &Reader,
) -> Vec<Candidate<'a>> {
    let mut restated = Vec::new();
    if !reader.given.iter().any(|model| matches!(model, Model::Regex(_))) {
        return restated;
    }
    for candidate in candidates.iter_mut().filter(|candidate| candidate.rank >= Rank::Mentioned).take(MOST_OTHERS) {
        let mut scratch = Reader::fresh(reader.declared, reader.conventions);
        let model = regex::read(&definitions.texts(candidate), reader.conventions.plus, &mut scratch);
        if model.is_ok_and(|model| reader.given.contains(&&model)) {
            restated.push(Candidate { parts: candidate.parts.clone(), ..*candidate });
            *candidate =
                Candidate { parts: candidate.parts.clone(), rank: Rank::Fragment, cue: Cue::Given, ..*candidate };
        }
    }
    restated
}

/// The position of the candidate that is graded.
fn choose(candidates: &[Candidate]) -> Result<usize, Diagnostic> {
    let is_announced = |candidate: &Candidate| matches!(candidate.cue, Cue::Answer | Cue::Afresh);
    let rank_of = |candidate: &Candidate| {
        if candidate.rank == Rank::Word && candidate.cue == Cue::Answer { Rank::Stated } else { candidate.rank }
    };
    let Some(best) = candidates.iter().map(rank_of).max().filter(|&best| best > Rank::Fragment) else {
        let fault = Diagnostic::error("there is no regular expression in this file").about(Cause::Syntax);
        return Err(fault.hint("write one such as `(a|b)*ab`"));
    };
    let mut chosen: Option<usize> = None;
    for (index, later) in candidates.iter().enumerate().filter(|(_, candidate)| rank_of(candidate) == best) {
        let Some(earlier) = chosen.map(|index| &candidates[index]) else {
            chosen = Some(index);
            continue;
        };
        let is_part = earlier.text().len() <= limit::WORKED_BYTES / 10 && earlier.text().contains(&later.text());
        let (above, below) = (earlier.parts[earlier.parts.len() - 1].line(), later.parts[0].line());
        let is_list = later.is_bare
            && earlier.is_bare
            && below.follows(above)
            && below.block == above.block
            && !is_part
            && best >= Rank::Word;
        if is_list {
            let fault = Diagnostic::error("this is a second expression").at(later.parts[0].span()).about(Cause::Syntax);
            return Err(fault.hint("hand in one; `//` starts a comment"));
        }
        let goes_on = !later.is_bare
            && later.name.is_none()
            && (std::ptr::eq(above, below) || below.body().as_str().starts_with('='));
        let replaces = match best {
            Rank::Mentioned => later.text().len() > earlier.text().len(),
            _ => is_announced(later) || goes_on || (!is_part && earlier.cue != Cue::Answer && later.cue != Cue::Also),
        };
        if replaces {
            chosen = Some(index);
        }
    }
    Ok(chosen.unwrap_or_default())
}

fn offer(texts: &[Text], taken: String, other: &str, stake: Stake, reader: &mut Reader) {
    let mut scratch = Reader::fresh(reader.declared, reader.conventions);
    if let Ok(model) = regex::read(texts, reader.conventions.plus, &mut scratch) {
        let span = texts.last().map(Text::whole_span);
        let Reader { alphabet, layout, .. } = scratch;
        reader.others.push(OtherReading { taken, other: other.to_owned(), stake, span, model, alphabet, layout });
    }
}

/// In `1. (0+1)*` and `(a) b*` the marker may number the answer, or start it.
fn offer_marker(answer: &Candidate, texts: &[Text], reader: &mut Reader) {
    let line = answer.parts[0].line();
    let marker = line.marker();
    let is_symbol = reader.declared_word(marker.unwrapped('(').without_closing(".").as_str()).is_some();
    if marker.is_empty() || !is_symbol || !answer.is_bare {
        return;
    }
    let (first, taken, other) = if marker.inside('(').is_some() {
        (answer.parts[0].after(marker), "a part of the expression", "it as the number of the answer")
    } else {
        (marker.to(answer.parts[0]), "the number of the answer", "it as part of the expression")
    };
    let texts = [&[first.to_text()], &texts[1..]].concat();
    offer(&texts, format!("`{}` as {taken}", marker.as_str()), other, Stake::Mends, reader);
}

fn offer_others(
    candidates: &[Candidate],
    chosen: usize,
    used: &[&Candidate],
    definitions: &Definitions,
    reader: &mut Reader,
) {
    let answer = &candidates[chosen];
    let is_other = |&(index, other): &(usize, &Candidate)| {
        let is_definition = used.iter().take(MOST_OTHERS).any(|one| std::ptr::eq(*one, other));
        index != chosen && !is_definition && (other.rank >= Rank::Mentioned || other.cue == Cue::Also)
    };
    for (index, other) in candidates.iter().enumerate().rev().filter(is_other).take(MOST_OTHERS) {
        let texts = definitions.texts(other);
        let line = other.parts[0].line().body();
        let only_adds = line
            .words()
            .all(|word| !is_prose_word(word.as_str(), reader.declared) || meaning(word.as_str()).is_small_word());
        if other.cue == Cue::Also && index > chosen && (only_adds || other.rank == Rank::Stated) {
            let union = Text::standing_for("∪", other.parts[0].span());
            let both = [definitions.texts(answer), vec![union], texts.clone()].concat();
            offer(
                &both,
                format!("{} skipped as a remark", other.quoted()),
                "it as one more alternative",
                Stake::Differs,
                reader,
            );
        }
        // A part of the answer that a sentence explains is no answer of its own.
        if other.rank >= Rank::Word || (other.rank == Rank::Mentioned && !answer.text().contains(&other.text())) {
            let stake = if other.rank == Rank::Stated && index < chosen { Stake::Earlier } else { Stake::Mends };
            offer(&texts, format!("{} as the answer", answer.quoted()), &other.quoted(), stake, reader);
        }
    }
}
