//! What is said of words: equations, membership, and a verb with its objects.

use super::logic::Polarity;
use super::sets::is_definite;
use super::{Failed, Parsed, Parser};
use crate::model::Operation;
use crate::model::set::{Part, Relation, Sort};
use crate::notation::set::fault::{DoubtKind, FaultKind};
use crate::notation::set::mentions::Mentions;
use crate::notation::set::syntax::{
    Condition, Element, Factor, Name, Number, Pattern, Quantity, Set, suggests_a_number,
};
use crate::notation::set::vocabulary::{DOES_NOT, PARTS, SYMBOLS, VERBS, Verb, WORDED_RELATIONS, WORDS};
use std::rc::Rc;

/// What `a` is taken for before another symbol, in an alphabet that has it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Likelier {
    Symbol,
    Article,
    /// Only one symbol can follow, so there is no doubt.
    SurelyArticle,
}

/// The forms of [`VERBS`] that may stand in some place.
#[derive(Clone, Copy, PartialEq)]
enum Forms {
    Any,
    Infinitive,
}

impl Parser<'_> {
    /// A statement whose subject is surely a word: it has a variable that is known as one, or named like one.
    pub(super) fn about_known_words(&mut self) -> Parsed<Condition> {
        let known = self.sorts.len();
        let statement = self.about_words()?;
        let is_new = |name: &Name| self.sorts[known..].iter().any(|(new, _)| *new == name.text);
        let is_sure = if let Condition::SameWord(left, right) | Condition::DifferentWords(left, right) = &statement {
            let both = [left.clone(), right.clone()].concat();
            let mentions = Mentions::of_pattern(&both);
            mentions.list.iter().any(|mention| mention.sort == Sort::Word && !is_new(mention.name))
        } else {
            let mut new = self.sorts[known..].iter();
            new.all(|(name, sort)| *sort != Some(Sort::Word) || !name.starts_with(suggests_a_number))
        };
        if is_sure { Ok(statement) } else { Err(Failed) }
    }

    pub(super) fn about_words(&mut self) -> Parsed<Condition> {
        if let Some(statement) = self.attempt(Parser::about_both_ends) {
            return Ok(statement);
        }
        if self.eat("it") {
            return self.without_subject();
        }
        let subjects = self.separated(",", Parser::pattern)?;
        if let [subject] = &subjects[..] {
            // After "its third symbol is a", the talk is still of the word.
            if !is_one_symbol(subject) || self.state.subject.is_none() {
                self.state.subject = Some(Rc::new(subject.clone()));
            }
            if let Some(other) = self.attempt(|parser| {
                parser.need("and")?;
                let other = parser.pattern()?;
                if parser.sees("are/have/both/differ") { Ok(other) } else { Err(Failed) }
            }) {
                return self.about_two_words(subject, &other);
            }
            return self.predicate(subject);
        }
        if !self.sees("in/∈/∉/not in/are/!=/≠") {
            return Err(self.expected("`in`"));
        }
        self.of_each(&subjects, |parser, subject| parser.predicate(subject))
    }

    pub(super) fn about_two_words(&mut self, one: &Pattern, other: &Pattern) -> Parsed<Condition> {
        if self.eat("have the same length/have equal length/are of equal length/are equally long") {
            return Ok(Number::length(one).compare(Relation::Equal, Number::length(other)));
        }
        if self.eat("have different lengths/have different length") {
            return Ok(Number::length(one).compare(Relation::Unequal, Number::length(other)));
        }
        if self.eat("are not the same/are not equal/are different/are distinct/differ") {
            return Ok(Condition::DifferentWords(one.clone(), other.clone()));
        }
        if self.eat("are the same/are equal/are identical") {
            return Ok(Condition::SameWord(one.clone(), other.clone()));
        }
        self.eat("both");
        self.of_each(&[one, other], |parser, subject| parser.predicate(subject))
    }

    /// `and ends with b`.
    pub(super) fn without_subject(&mut self) -> Parsed<Condition> {
        if !self.at_english() || self.sees("not (") {
            return Err(Failed);
        }
        let subject = self.state.subject.clone().ok_or(Failed)?;
        self.predicate(&subject)
    }

    /// What follows `strings`, or a noun such as `prefix`: `that end with b`, `with two a's`, `of even length`.
    pub(super) fn description(&mut self, word: &Pattern) -> Parsed<Condition> {
        let mut parts = Vec::new();
        parts.extend(self.attempt_after("of", |parser| parser.of_some_length(word)));
        if self.eat("without") {
            parts.push(self.objects(Polarity::Denied, &|parser| parser.possession(word, Verb::Contains))?);
        } else if self.eat("with") {
            parts.push(self.objects(Polarity::Affirmed, &|parser| parser.possession(word, Verb::Has))?);
        } else if !parts.is_empty() && self.at_end_of_clause() && !self.sees("where") {
            return Ok(Condition::all(parts));
        } else {
            self.eat("that/which/in which/where/such that/for which");
            parts.push(self.condition()?);
            return Ok(Condition::all(parts));
        }
        if self.eat("and that/and/that/which/but") {
            parts.push(self.condition()?);
        }
        Ok(Condition::all(parts))
    }

    pub(super) fn predicate(&mut self, subject: &Pattern) -> Parsed<Condition> {
        let word = self.copy(subject)?;
        if self.eat("∉/not in/is not in/isn't in/are not in") {
            return Ok(Condition::In(word, self.set()?).negated());
        }
        if self.eat("in/∈/is in/are in") {
            return Ok(Condition::In(word, self.set()?));
        }
        if self.eat("!=/≠/<>") || self.eat_sign("/=") {
            return Ok(Condition::DifferentWords(word, self.pattern()?));
        }
        if self.eat("==/=") {
            let mut words = vec![word];
            words.extend(self.separated("=", Parser::pattern)?);
            return Ok(Condition::all(
                words.windows(2).map(|pair| Condition::SameWord(pair[0].clone(), pair[1].clone())),
            ));
        }
        if self.eat("is not/isn't/are not/aren't") {
            return self.objects(Polarity::Denied, &|parser| parser.word_quality(subject)).map(strictly);
        }
        if self.eat("is/are") {
            return self.objects(Polarity::Affirmed, &|parser| parser.word_quality(subject));
        }
        if self.eat("neither") {
            return Ok(Condition::Any(self.separated("nor", |parser| parser.predicate(subject))?).negated());
        }
        if self.eat("either/both") {
            return self.nested(|parser| parser.predicate(subject));
        }
        if self.eat(DOES_NOT) || self.eat("not") {
            return self.denial(subject);
        }
        self.verb_phrase(subject, Polarity::Affirmed, Forms::Any)
    }

    /// In `does not start with a or end with b`, the infinitive shows that the negation goes on.
    fn denial(&mut self, subject: &Pattern) -> Parsed<Condition> {
        let start = self.here();
        let first = self.verb_phrase(subject, Polarity::Denied, Forms::Any)?;
        for joint in ["or", "and", "nor"] {
            let next = |parser: &mut Self| {
                parser.need(joint).and_then(|()| parser.verb_phrase(subject, Polarity::Denied, Forms::Infinitive))
            };
            let more: Vec<Condition> = std::iter::from_fn(|| self.attempt(next)).collect();
            if more.is_empty() {
                continue;
            }
            if joint != "nor" {
                self.doubt(DoubtKind::NegatedList, self.since(start));
            }
            let denials = [vec![first], more].concat();
            return Ok(if joint == "and" { Condition::Any(denials) } else { Condition::All(denials) });
        }
        Ok(first)
    }

    fn verb_phrase(&mut self, subject: &Pattern, polarity: Polarity, allowed: Forms) -> Parsed<Condition> {
        let verb = VERBS.iter().find_map(|&(forms, after, verb)| {
            let phrases = match allowed {
                Forms::Infinitive => forms[1].to_owned(),
                Forms::Any => forms.join("/"),
            };
            self.attempt_after(&phrases, |parser| {
                if !after.is_empty() {
                    parser.need(after)?;
                }
                Ok(verb)
            })
        });
        let verb = verb.ok_or_else(|| self.expected("a comparison"))?;
        let word = || subject.clone();
        match verb {
            Verb::Starts => {
                self.objects(polarity, &|parser| parser.end_of_word(subject, Part::Prefix, Likelier::Symbol))
            }
            Verb::Ends => self.objects(polarity, &|parser| parser.end_of_word(subject, Part::Suffix, Likelier::Symbol)),
            Verb::StartsOrEnds => self.objects(polarity, &|parser| {
                let start = parser.state.at;
                let starts = parser.end_of_word(subject, Part::Prefix, Likelier::Article)?;
                parser.state.at = start;
                Ok(Condition::Any(vec![starts, parser.end_of_word(subject, Part::Suffix, Likelier::Article)?]))
            }),
            Verb::StartsAndEnds => self.objects(polarity, &|parser| parser.both_ends(subject)),
            Verb::Contains | Verb::Has => self.objects(polarity, &|parser| parser.possession(subject, verb)),
            Verb::ConsistsOf => Ok(polarity.apply(self.only(subject)?)),
            Verb::Represents => Ok(polarity.apply(self.represented(subject)?)),
            Verb::Occurs => Ok(polarity.apply(self.occurrence(subject)?)),
            Verb::Equals => Ok(strictly(polarity.apply(Condition::SameWord(word(), self.pattern()?)))),
            Verb::Differs => Ok(polarity.apply(Condition::DifferentWords(word(), self.pattern()?))),
            Verb::BelongsTo => Ok(polarity.apply(Condition::In(word(), self.set()?))),
        }
    }

    /// A word as an object, with any article and noun before it.
    pub(super) fn object(&mut self, likelier: Likelier) -> Parsed<Pattern> {
        let start = self.here();
        let mut doubt = None;
        let article = |parser: &mut Self| {
            let is_symbol = parser.at_symbol();
            parser.need("an/a/the/another")?;
            if !parser.rest().starts_with(' ')
                || !(parser.at_symbol() || parser.sees("'/\"/single") || parser.sees_noun())
            {
                return Err(Failed);
            }
            if is_symbol && !parser.sees_noun() {
                doubt = match likelier {
                    Likelier::Symbol => Some(DoubtKind::ArticleAsSymbol),
                    Likelier::Article => Some(DoubtKind::SymbolAsArticle),
                    Likelier::SurelyArticle => None,
                };
            }
            if doubt == Some(DoubtKind::ArticleAsSymbol) { Err(Failed) } else { Ok(()) }
        };
        self.attempt(article);
        if self.sees_noun() {
            self.eat(&[SYMBOLS, WORDS, "substring/subword/factor/pattern/sequence"].join("/"));
        }
        let word = match self.attempt(Parser::plural) {
            Some(symbols) => symbols.into_iter().map(Factor::Symbol).collect(),
            None => self.pattern()?,
        };
        let written = self.text_since(start);
        let is_count = matches!(written.as_bytes(), [b'2'..=b'9', b' ', _]) && likelier == Likelier::Symbol;
        // An article stands before a word that is written out, and not before `b^n`.
        if doubt == Some(DoubtKind::ArticleAsSymbol) && word.iter().any(|factor| !matches!(factor, Factor::Symbol(_))) {
            doubt = None;
        }
        if doubt.is_none() && is_count {
            doubt = Some(DoubtKind::CountAsSymbol);
        }
        if let Some(kind) = doubt {
            self.doubt(kind, self.since(start));
        }
        Ok(word)
    }

    fn sees_noun(&self) -> bool {
        self.at_english()
            && (self.sees(SYMBOLS) || self.sees(WORDS) || self.sees("substring/subword/factor/pattern/sequence"))
    }

    /// The object of `starts with` or `followed by`: a word, or so many copies of one.
    pub(super) fn end_of_word(&mut self, word: &Pattern, end: Part, likelier: Likelier) -> Parsed<Condition> {
        let word = self.copy(word)?;
        if let Some(repeated) = self.attempt(|parser| parser.copies_as(end, &word)) {
            return Ok(repeated);
        }
        Ok(Condition::Part(end, self.object(likelier)?, word))
    }

    fn both_ends(&mut self, word: &Pattern) -> Parsed<Condition> {
        let first = Parser::symbol_at(word, Number::Constant(1));
        let last = Parser::symbol_at(word, Number::length(word));
        if self.eat("the same") {
            self.need(SYMBOLS)?;
            return Ok(Condition::SameWord(first, last));
        }
        if self.eat("different/a different/distinct") {
            self.need(SYMBOLS)?;
            return Ok(Condition::DifferentWords(first, last));
        }
        self.of_each(&[Part::Prefix, Part::Suffix], |parser, &end| parser.end_of_word(word, end, Likelier::Article))
    }

    pub(super) fn is_palindrome(&mut self, word: &Pattern) -> Parsed<Condition> {
        Ok(Condition::SameWord(self.copy(word)?, vec![Factor::Reversed(word.clone())]))
    }

    /// What can follow `w is`.
    fn word_quality(&mut self, word: &Pattern) -> Parsed<Condition> {
        let length = Number::length(&self.copy(word)?);
        if self.eat("a palindrome/palindromes/palindromic/its own reverse") {
            return self.is_palindrome(word);
        }
        if self.eat("empty") {
            return Ok(Condition::SameWord(word.clone(), Vec::new()));
        }
        if self.eat("nonempty/non - empty") {
            return Ok(Condition::DifferentWords(word.clone(), Vec::new()));
        }
        if self.eat("any string/any word") {
            return if self.eat("except for/except/other than/but") {
                self.none_of(word)
            } else {
                self.description(word)
            };
        }
        if self.eat("of the form") {
            return self.form(word);
        }
        if self.eat("balanced/well - nested/properly nested") {
            return self.balanced(word);
        }
        for (words, relation) in
            [("longer than", Relation::Greater), ("shorter than", Relation::Less), ("as long as", Relation::Equal)]
        {
            if self.eat(words) {
                let bound = self.first_of(&[&Parser::number, &|parser| Ok(Number::length(&parser.pattern()?))])?;
                self.eat(SYMBOLS);
                return Ok(length.compare(relation, bound));
            }
        }
        let is_stretch = matches!(&word[..], [Factor::Slice(_, first, last)] if first != last);
        if is_stretch
            && !self.sees("the same as/equal to")
            && self.eat("the same/equal/identical/all the same/all equal")
        {
            let start = self.state.at;
            let only = |text: &String| Set::Word(vec![Name { text: text.clone(), place: self.since(start) }]).star();
            return Ok(Condition::In(
                word.clone(),
                Set::Built(Operation::Union, self.alphabet.declared().iter().map(only).collect()),
            ));
        }
        if self.eat("different from/distinct from") {
            return Ok(Condition::DifferentWords(word.clone(), self.pattern()?));
        }
        self.compound_quality(word, &length)
    }

    /// What can follow `w is` and has no phrase of its own to start it, as `of even length` and `a prefix of u` have not.
    fn compound_quality(&mut self, word: &Pattern, length: &Number) -> Parsed<Condition> {
        self.first_of(&[
            &|parser| {
                parser.need("of")?;
                parser.of_some_length(word)
            },
            &|parser| {
                parser.need("an/a")?;
                let length = parser.of_some_length(word)?;
                parser.need("palindrome")?;
                Ok(Condition::all([length, parser.is_palindrome(word)?]))
            },
            &|parser| {
                let relation = parser.eat_from(WORDED_RELATIONS).unwrap_or(Relation::Equal);
                let bound = parser.quantity()?;
                parser.need(SYMBOLS)?;
                parser.need("long")?;
                Ok(length.compare(relation, bound))
            },
            &|parser| parser.part_of(word),
            &|parser| parser.numeral(word),
            &|parser| {
                parser.eat("equal to/the same as");
                let other =
                    parser.object(if is_one_symbol(word) { Likelier::SurelyArticle } else { Likelier::Symbol })?;
                Ok(Condition::SameWord(word.clone(), other))
            },
        ])
    }

    /// The `11 and 111` after `except`.
    fn none_of(&mut self, word: &Pattern) -> Parsed<Condition> {
        let listed =
            self.objects(Polarity::Affirmed, &|parser| Ok(Condition::SameWord(parser.copy(word)?, parser.pattern()?)))?;
        if let Condition::All(words) | Condition::Any(words) = listed {
            return Ok(Condition::Any(words).negated());
        }
        Ok(listed.negated())
    }

    /// `a proper prefix of w`.
    fn part_of(&mut self, part: &Pattern) -> Parsed<Condition> {
        self.need("a")?;
        let is_proper = self.eat("proper");
        let kind = self.eat_from(PARTS).ok_or(Failed)?;
        self.need("of")?;
        let whole = self.pattern()?;
        let is_shorter = Number::length(part).compare(Relation::Less, Number::length(&whole));
        if is_proper && !is_definite(&whole) {
            return Err(Failed);
        }
        let is_part = Condition::Part(kind, part.clone(), whole);
        Ok(if is_proper { Condition::all([is_part, is_shorter]) } else { is_part })
    }

    /// `uu`, or `a^n b^n with n > 0`. What is said next of the form's own variables belongs to the form.
    fn form(&mut self, word: &Pattern) -> Parsed<Condition> {
        let pattern = self.pattern()?;
        let mentions = Mentions::of_pattern(&pattern);
        let own: Vec<Name> = mentions
            .list
            .iter()
            .map(|mention| mention.name.clone())
            .filter(|name| !self.bound.contains(&name.text))
            .collect();
        let restrictions = self.restrictions("for some/for any/for/, where/where/, with/with/,", &own);
        // `for some u` only says again what the phrase means.
        if restrictions.is_empty() {
            self.attempt_after("for some/for any", |parser| parser.variable_names());
        }
        let condition = if restrictions.is_empty() { None } else { Some(Condition::all(restrictions)) };
        Ok(Condition::OfTheForm(word.clone(), Box::new(Element { pattern, condition })))
    }

    /// Only for an alphabet with one pair of brackets.
    fn balanced(&mut self, word: &Pattern) -> Parsed<Condition> {
        let pairs = [["(", ")"], ["[", "]"], ["{", "}"], ["<", ">"]];
        let present: Vec<_> =
            pairs.iter().filter(|pair| pair.iter().any(|bracket| self.alphabet.has(bracket))).collect();
        let [pair] = present[..] else {
            return Err(self.refuse(FaultKind::NoBrackets, self.since(self.state.clause.unwrap_or(0))));
        };
        let place = self.since(self.state.at);
        let compare = |word: &Pattern, relation| {
            let [opened, closed] =
                pair.map(|text| Number::Count(vec![Name { text: text.to_owned(), place }], word.clone()));
            opened.compare(relation, closed)
        };
        let name = self.made_up_name();
        let prefix = vec![Factor::Variable(name.clone())];
        let restriction = Condition::Part(Part::Prefix, prefix.clone(), word.clone());
        let always =
            Condition::quantified(Quantity::All, vec![name], vec![restriction], compare(&prefix, Relation::AtLeast));
        Ok(Condition::all([compare(word, Relation::Equal), always]))
    }

    /// `a binary number divisible by 3`, `the binary representation of n`, `divisible by 3 in binary`.
    pub(super) fn numeral(&mut self, word: &Pattern) -> Parsed<Condition> {
        let start = self.here();
        let named = self.attempt(|parser| {
            parser.eat("an/a/the");
            parser.named_base()
        });
        let Some(base) = named else { return self.with_base_after(word) };
        let value = Number::Value(word.clone(), base);
        if self.eat("representation of/encoding of/expansion of") {
            let plain =
                |parser: &mut Self| if parser.at_english() || parser.sees("a") { Err(Failed) } else { parser.number() };
            if let Some(number) = self.attempt(plain) {
                return Ok(Condition::SameWord(word.clone(), vec![Factor::Digits(number, base)]));
            }
        } else {
            self.eat("number/numbers/integer/numeral");
            self.eat("that is/which is/that are/which are");
        }
        let claim = self.qualities(&value)?;
        self.doubt(DoubtKind::LeadingZeros, self.since(start));
        Ok(claim)
    }

    /// The object of `represents`.
    fn represented(&mut self, word: &Pattern) -> Parsed<Condition> {
        let start = self.here();
        let base_first = |parser: &mut Self| {
            let value = Number::Value(word.clone(), parser.as_a_numeral()?);
            parser.qualities(&value)
        };
        let claim = self.first_of(&[&base_first, &|parser| parser.numeral(word)])?;
        if self.doubts.last().is_none_or(|doubt| doubt.kind != DoubtKind::LeadingZeros) {
            self.doubt(DoubtKind::LeadingZeros, self.since(start));
        }
        Ok(claim)
    }

    /// The base comes last, so the claim is read twice: once to find it, and once about the value.
    fn with_base_after(&mut self, word: &Pattern) -> Parsed<Condition> {
        let start = self.state.at;
        self.qualities(&Number::Constant(0))?;
        self.eat("when read/when interpreted/read/interpreted");
        let base = self.as_a_numeral()?;
        let end = std::mem::replace(&mut self.state.at, start);
        let claim = self.qualities(&Number::Value(word.clone(), base))?;
        self.state.at = end;
        Ok(claim)
    }

    /// `a's and b's`: the word is made of these.
    pub(super) fn only(&mut self, word: &Pattern) -> Parsed<Condition> {
        let mut pieces = vec![self.needle()?];
        pieces.extend(std::iter::from_fn(|| {
            self.attempt(|parser| {
                parser.need(", and/, or/,/and/or")?;
                let needle = parser.needle()?;
                if parser.at_end_of_clause() || parser.sees("only") { Ok(needle) } else { Err(Failed) }
            })
        }));
        self.eat("only");
        if pieces.iter().any(|piece| piece.symbols.is_empty()) {
            return Err(Failed);
        }
        let choice = Set::Built(Operation::Union, pieces.into_iter().map(|piece| Set::Word(piece.symbols)).collect());
        Ok(Condition::In(word.clone(), choice.star()))
    }
}

/// `w[5] is not a` is a comparison, and so false if there is no such position.
fn strictly(condition: Condition) -> Condition {
    let Condition::Not(inner) = condition else { return condition };
    if let Condition::SameWord(left, right) = *inner { Condition::DifferentWords(left, right) } else { inner.negated() }
}

fn is_one_symbol(word: &[Factor]) -> bool {
    matches!(word, [Factor::Slice(_, first, last)] if first == last)
}
