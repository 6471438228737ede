//! Puts the statements of one draft together, once in the likeliest way and once for each doubt that arises.

use super::declarations::{start_of, variables_of};
use super::ebnf::{self, Expansion, Likelihood};
use super::parting::{alternatives, is_parted_by_commas};
use super::statement::{Link, Rule, Statement};
use super::vocabulary::{Doubt, Vocabulary};
use crate::document::Text;
use crate::model::cfg::variables_in;
use crate::model::{Grammar, Model, Production, Variable};
use crate::notation::grammar::{self, Start};
use crate::notation::page::Phrase;
use crate::notation::text::name_key;
use crate::notation::typed::outline::Entry;
use crate::notation::typed::quantifier::{Quantifier, Sets, substituted};
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader, Rival, Span, Stake, excerpt, limit};
use rustc_hash::FxHashSet;

pub struct Assembly<'e, 'a> {
    pub entries: &'e [&'e Entry<'a, Statement<'a>>],
    /// The quantifiers that hold for every rule.
    pub everywhere: &'e [Quantifier<'a>],
    pub kind: Kind,
}

impl<'a> Assembly<'_, 'a> {
    pub fn build(&self, reader: &mut Reader) -> Result<Model, Diagnostic> {
        let (grammar, start, vocabulary) = self.assemble(None, reader)?;
        for (doubt, text, span) in vocabulary.doubts {
            let mut scratch = reader.scratch();
            let Ok((other, ..)) = self.assemble(Some(doubt), &mut scratch) else { continue };
            let stake = if doubt == Doubt::Slip { Stake::Differs } else { Stake::Mends };
            let (taken, other_way) = wording(doubt, &text);
            let rival = Rival { stake, ..Rival::new(taken, other_way).at(span) };
            reader.others.push(scratch.into_other(rival, grammar::model_of(other)));
        }
        grammar::finish(grammar, start, self.kind, reader)
    }

    fn rules(&self) -> impl Iterator<Item = (&Rule<'a>, &Entry<'a, Statement<'a>>)> {
        self.entries.iter().filter_map(|&entry| Some((entry.statement.rule()?, entry)))
    }

    fn assemble(
        &self,
        flipped: Option<Doubt>,
        reader: &mut Reader,
    ) -> Result<(Grammar, Start, Vocabulary), Diagnostic> {
        let statements: Vec<&Statement> = self.entries.iter().map(|entry| &entry.statement).collect();
        let lefts: Vec<Phrase> = self.rules().map(|(rule, _)| rule.left).collect();
        let Some(&first) = lefts.first() else {
            let fault = Diagnostic::error("there is no rule in this file").about(Cause::Syntax);
            return Err(fault.hint("write rules such as `S -> aSb | ε`"));
        };
        let defined: FxHashSet<String> = lefts.iter().map(|left| name_key(left.as_str())).collect();
        let has_rules = |name: &str| defined.contains(&name_key(name));
        let declared = variables_of(&statements, has_rules);
        let mut vocabulary = Vocabulary::new(&lefts, &declared, self.kind, flipped, reader)?;
        let (productions, spans) = self.productions(&mut vocabulary, reader)?.into_iter().unzip();
        let first = variables_in(&vocabulary.left_side(first, reader)?).next().unwrap_or_default();
        let mut grammar = Grammar { names: vocabulary.names.clone(), start: first, productions };
        reader.layout.items = spans;
        reader.layout.names = vocabulary.spans.clone();

        let named = statements.iter().rev().find_map(|statement| statement.start());
        let start = if named.is_some() { Start::Declared } else { Start::Assumed };
        grammar.start = match named.or_else(|| start_of(&statements, has_rules)) {
            Some(name) => vocabulary.variable(name.as_str()).ok_or_else(|| {
                let fault = Diagnostic::error(format!("the start variable `{}` has no rules", excerpt(name.as_str())));
                fault.at(name.span()).hint("name a variable that is on the left of a rule").about(Cause::Syntax)
            })?,
            None if has_rules("S") => customary_start(&grammar, &vocabulary, reader),
            None => first,
        };
        Ok((grammar, start, vocabulary))
    }

    fn productions(
        &self,
        vocabulary: &mut Vocabulary,
        reader: &mut Reader,
    ) -> Result<Vec<(Production, Span)>, Diagnostic> {
        let mut productions = Vec::new();
        let mut helpers = Vec::new();
        let mut size = 0;
        let mut rules = self.rules().peekable();
        while let Some((rule, entry)) = rules.next() {
            for (sign, meaning) in &rule.respelt {
                reader.read_as(sign.span(), sign.as_str(), meaning);
            }
            if rule.link == Link::DoubleArrow && self.kind == Kind::Cfg {
                reader.say(Diagnostic::note("`=>` was read as `->`").at(entry.phrase.span()).about(Cause::Spelling));
            }
            doubt_ellipsis(rule, reader);
            let left = vocabulary.left_side(rule.left, reader)?;
            for alternative in alternatives(rule, rules.peek().map(|(next, _)| *next), vocabulary) {
                for mut text in self.instances(alternative, entry, reader)? {
                    if vocabulary.flipped == Some(Doubt::Commas) && is_parted_by_commas(rule) {
                        text = Text::standing_for(&text.as_str().replace(',', " "), text.whole_span());
                    }
                    let right = match ebnf::likelihood(text.as_str(), vocabulary, reader) {
                        Likelihood::Not => vocabulary.alternative(&text, reader)?,
                        Likelihood::Possibly
                            if !vocabulary.arises(Doubt::Operator, text.as_str(), text.whole_span()) =>
                        {
                            vocabulary.alternative(&text, reader)?
                        }
                        Likelihood::Possibly | Likelihood::Plainly => {
                            doubt_ebnf(&text, reader);
                            Some(Expansion { vocabulary, helpers: &mut helpers }.items(&text, reader)?)
                        }
                    };
                    size += right.as_ref().map_or(0, Vec::len);
                    if let Some(right) = right {
                        productions.push((Production { left: left.clone(), right }, text.whole_span()));
                    }
                    if productions.len() + helpers.len() > limit::RULES {
                        return Err(Diagnostic::too_many("rules", limit::RULES).at(rule.left.span()));
                    }
                    if size > limit::GRAMMAR_SIZE {
                        return Err(Diagnostic::too_many("symbols in the rules", limit::GRAMMAR_SIZE));
                    }
                }
            }
        }
        productions.append(&mut helpers);
        Ok(productions)
    }

    /// The alternative once for each value of the quantifiers that bear on it.
    fn instances(
        &self,
        alternative: Phrase,
        entry: &Entry<Statement>,
        reader: &Reader,
    ) -> Result<Vec<Text>, Diagnostic> {
        let mut texts = vec![alternative.to_text()];
        let alphabet = reader.declared.declared();
        for quantifier in entry.quantifiers.iter().chain(self.everywhere) {
            for variable in quantifier.variables.iter().map(|name| name.as_str()) {
                if substituted(alternative.as_str(), variable, "") == alternative.as_str() {
                    continue;
                }
                let values = quantifier.values(&Sets { alphabet, work: alphabet, fitting: alphabet, states: &[] });
                if texts.len() * values.len() > limit::RULES {
                    return Err(Diagnostic::too_many("rules", limit::RULES).at(alternative.span()));
                }
                let with = |text: &Text, value: &String| {
                    Text::standing_for(&substituted(text.as_str(), variable, value), alternative.span())
                };
                texts = texts.iter().flat_map(|text| values.iter().map(move |value| with(text, value))).collect();
            }
        }
        Ok(texts)
    }
}

/// `A -> a | aa | ...` stands for rules that cannot be known.
fn doubt_ellipsis(rule: &Rule, reader: &mut Reader) {
    let Some(&last) = rule.alternatives.last() else { return };
    let after = last.line().body().after(last);
    if reader.misgivings.is_empty() && (after.as_str().starts_with("..") || after.as_str().starts_with('…')) {
        let reason = Diagnostic::error("this is wrong as it was read, but the dots stand for more rules");
        reader
            .misgivings
            .push(Misgiving::IfWrong(reason.at(after.span()).hint("write each rule out").about(Cause::Skipped)));
    }
}

fn doubt_ebnf(text: &Text, reader: &mut Reader) {
    if reader.misgivings.is_empty() {
        let message = format!("`{}` is EBNF, which a grammar does not usually allow", excerpt(text.as_str()));
        let reason = Diagnostic::error(message).at(text.whole_span()).about(Cause::Ambiguity);
        reader
            .misgivings
            .push(Misgiving::Always(reason.hint("write a repetition or a choice with a variable of its own")));
    }
}

/// The first rule's variable, unless it cannot reach `S`.
fn customary_start(grammar: &Grammar, vocabulary: &Vocabulary, reader: &mut Reader) -> Variable {
    match vocabulary.variable("S") {
        Some(usual) if !grammar::reachable(grammar, grammar.start)[usual.index()] => {
            let warning =
                Diagnostic::warning("S was taken as the start variable, although its rules are not the first");
            reader.say(warning.at(vocabulary.spans[usual.index()]).about(Cause::Assumption));
            usual
        }
        Some(_) | None => grammar.start,
    }
}

/// The likelier reading and the other, in words.
fn wording(doubt: Doubt, text: &str) -> (String, &'static str) {
    match doubt {
        Doubt::Bar => (format!("`{text}` as a letter"), "it as a bar"),
        Doubt::Commas => (format!("the commas in `{text}` parting alternatives"), "them parting its symbols"),
        Doubt::Digits => (
            format!("`{text}` split in the likelier way"),
            "it read the other way, as one name or as a variable and a digit",
        ),
        Doubt::EpsilonSign => (format!("`{text}` taken literally"), "it standing for ε"),
        Doubt::LookAlike => (format!("`{text}` taken literally"), "it as a slip for the name that it looks like"),
        Doubt::LooseBar => (format!("ε beside the outer bar of `{text}`"), "nothing there"),
        Doubt::Punctuation => (format!("the `{text}` that ends a rule as a symbol"), "it as punctuation"),
        Doubt::OpenRule => (
            format!("the gap before the first bar of `{text}` read in the likelier way"),
            "it read the other way, as ε or as nothing",
        ),
        Doubt::Operator => (format!("the signs in `{text}` as symbols"), "them as EBNF"),
        Doubt::Tail | Doubt::Slip => (format!("`{text}` skipped as a remark"), "it as a part of the rule"),
    }
}
