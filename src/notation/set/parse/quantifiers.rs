//! Quantifiers, before their body or after it, over numbers, words, positions and parts of a word.

use super::{Failed, Parsed, Parser};
use crate::model::set::{Part, Property, Relation, Sort};
use crate::notation::set::fault::DoubtKind;
use crate::notation::set::syntax::{
    Condition, Depth, Factor, Mentions, Name, Number, Pattern, Quantified, Quantity, Set,
};
use crate::notation::set::vocabulary::{PARTS, SYMBOLS, Table, Verb, WORDS};
use std::rc::Rc;

/// These say that there is such a thing, so what follows `with` is the body.
const EXISTENCE: Table<Quantity> = &[
    ("∄/there is no/there are no/there exists no/there exist no/there does not exist/there is not", Quantity::None),
    ("∃/there is/there are/there exists/there exist/exists/exist", Quantity::Some),
];
const DETERMINERS: Table<Quantity> =
    &[("∀/every/all/each/any/forall", Quantity::All), ("some/at least one", Quantity::Some), ("no", Quantity::None)];

/// All of a quantifier but its body.
#[derive(Default)]
struct Range {
    variables: Vec<Name>,
    restrictions: Vec<Condition>,
    /// What a verb that follows speaks of.
    subject: Option<Pattern>,
}

impl Parser<'_> {
    /// A quantifier and then its body, which goes on to the next comma.
    pub(super) fn quantified(&mut self) -> Parsed<Condition> {
        let is_bracketed = self.sees("( ∀/( ∃") && self.eat("(");
        let existence = self.eat_from(EXISTENCE);
        let quantity = match existence {
            Some(quantity) => quantity,
            None => {
                self.eat("for/in");
                self.eat_from(DETERMINERS).ok_or(Failed)?
            }
        };
        if existence.is_some() {
            self.attempt(
                |parser| if parser.eat("an/a/some") && parser.rest().starts_with(' ') { Ok(()) } else { Err(Failed) },
            );
        }
        let marks = [self.sorts.len(), self.bound.len()];
        let outer = (self.state.subject.clone(), self.state.whole.clone());
        let mut range = self.range(&Mentions::new(Depth::OwnBraces))?;
        // In `for all i < j`, j is new too.
        let is_new = |name: &Name| self.sorts[..marks[0]].iter().all(|(known, _)| *known != name.text);
        for restriction in range.restrictions.iter().flat_map(Condition::conjuncts) {
            if let Condition::Compare(_, Relation::Less | Relation::AtMost, Number::Variable(name)) = restriction
                && is_new(name)
                && range.variables.iter().all(|own| own.text != name.text)
            {
                range.variables.push(name.clone());
            }
        }
        self.bound.extend(range.variables.iter().map(|name| name.text.clone()));
        if is_bracketed {
            self.close(")")?;
        } else if existence.is_none() {
            range.restrictions.extend(self.restrictions("with/such that/where/satisfying", &range.variables));
            range.restrictions.extend(self.attempt(|parser| parser.guard(&range.variables)));
        }
        let start = self.here();
        let body = match self.nested(|parser| parser.body(&range)) {
            Ok(body) => body,
            Err(Failed)
                if quantity != Quantity::All
                    && !is_bracketed
                    && self.here() == start
                    && !range.restrictions.is_empty() =>
            {
                Condition::TRUE
            }
            Err(Failed) => return Err(Failed),
        };
        if quantity == Quantity::None && body.conjuncts().iter().any(|part| !part.mentions_any(&range.variables)) {
            self.doubt(DoubtKind::QuantifierScope, self.since(start));
        }
        let later = self.sorts.split_off(marks[0]);
        self.sorts.extend(later.into_iter().filter(|(name, _)| range.variables.iter().all(|own| own.text != *name)));
        self.bound.truncate(marks[1]);
        (self.state.subject, self.state.whole) = outer;
        Ok(Condition::quantified(quantity, range.variables, range.restrictions, body))
    }

    /// The `1 <= i < |w|` of `for all i, 1 <= i < |w|, w[i] = a`.
    fn guard(&mut self, variables: &[Name]) -> Parsed<Condition> {
        self.need(",")?;
        let guard = self.about_numbers()?;
        let has_body = self.could(|parser| {
            parser.need(",/:")?;
            if parser.clause()?.mentions_any(variables) { Ok(()) } else { Err(Failed) }
        });
        if guard.mentions_any(variables) && has_body { Ok(guard) } else { Err(Failed) }
    }

    fn body(&mut self, range: &Range) -> Parsed<Condition> {
        let statement = |parser: &mut Self| {
            let is_introduced = parser.eat(":/,/./has/satisfies/such that/s.t./so that/with/where/for which");
            let is_introduced = parser.eat("we have that/we have/it holds that") || is_introduced;
            if let Some(subject) = &range.subject {
                parser.state.subject = Some(Rc::new(subject.clone()));
            }
            // What a quantifier without a name ranges over is all that its body can mean by "the number of a's".
            if let Some(subject) = range.subject.as_ref().filter(|_| range.variables[0].is_made_up()) {
                parser.speak_of(subject);
                return parser.clause_within_phrase();
            }
            if !is_introduced && parser.at_english() && !parser.sees("there/for/if/not/the") {
                return Err(Failed);
            }
            parser.statement()
        };
        let verbs = |parser: &mut Self| {
            let subject = range.subject.as_ref().ok_or(Failed)?;
            parser.eat("that/which");
            parser.verbs(subject)
        };
        self.first_of(&[&verbs, &statement])
    }

    /// `has odd length and ends with b`, up to the next clause that has a subject of its own.
    fn verbs(&mut self, subject: &Pattern) -> Parsed<Condition> {
        let first = self.predicate(subject)?;
        if !self.at_end_of_clause() {
            return Err(self.expected("the end of the clause"));
        }
        for joint in ["and/but", "or"] {
            let next = |parser: &mut Self| parser.need(joint).and_then(|()| parser.predicate(subject));
            let more: Vec<Condition> = std::iter::from_fn(|| self.attempt(next)).collect();
            if !more.is_empty() {
                let all = [vec![first], more].concat();
                return Ok(if joint == "or" { Condition::Any(all) } else { Condition::all(all) });
            }
        }
        Ok(first)
    }

    /// `with |u| = 3 and ...`, for as long as the clauses speak of the variables.
    pub(super) fn restrictions(&mut self, introductions: &str, variables: &[Name]) -> Vec<Condition> {
        let clause = self.state.clause;
        let start = self.here();
        let mut cases: Vec<Vec<Condition>> = Vec::new();
        let next = |parser: &mut Self, joint: &str| {
            parser.attempt(|parser| {
                parser.need(joint)?;
                let restriction = parser.nested(Parser::clause)?;
                if restriction.mentions_any(variables) { Ok(restriction) } else { Err(Failed) }
            })
        };
        while let Some(first) = next(self, if cases.is_empty() { introductions } else { "or/∨" }) {
            cases.push([first].into_iter().chain(std::iter::from_fn(|| next(self, "and/∧"))).collect());
        }
        if cases.len() > 1 && cases.iter().any(|case| case.len() > 1) {
            self.doubt(DoubtKind::AndOr, self.since(start));
        }
        self.state.clause = clause;
        if cases.len() > 1 {
            vec![Condition::Any(cases.into_iter().map(Condition::all).collect())]
        } else {
            cases.concat()
        }
    }

    /// The body, which began at `start`, under any quantifiers that follow it.
    pub(super) fn with_trailing_quantifiers(&mut self, mut body: Condition, start: usize) -> Parsed<Condition> {
        let written = self.since(start);
        let mut quantities = Vec::new();
        while let Some((quantity, range)) = self.attempt(|parser| parser.trailing(&body)) {
            self.deepen()?;
            let covered = covered_part(&mut body, quantity, &range.variables);
            let is_doubtful = match (&*covered, quantity) {
                (Condition::Not(_), Quantity::Some) => true,
                (Condition::Implies(_, conclusion), _) => !conclusion.mentions_any(&range.variables),
                _ => false,
            };
            if is_doubtful {
                self.doubt(DoubtKind::QuantifierScope, written);
            }
            let Range { variables, restrictions, .. } = range;
            let inner = std::mem::replace(covered, Condition::TRUE);
            *covered = Condition::Quantified(Box::new(Quantified {
                quantity,
                variables,
                restrictions,
                body: inner,
                is_trailing: true,
            }));
            quantities.push(quantity);
        }
        if quantities.windows(2).any(|pair| pair[0] != pair[1]) {
            self.doubt(DoubtKind::QuantifierOrder, self.since(start));
        }
        Ok(body)
    }

    fn trailing(&mut self, body: &Condition) -> Parsed<(Quantity, Range)> {
        let follows_comma = self.eat(",");
        let start = self.here();
        if !self.sees("∀/∃") && !self.eat("for") {
            return Err(Failed);
        }
        self.state.clause = Some(start);
        let quantity = self.eat_from(DETERMINERS).or_else(|| self.eat("∃").then_some(Quantity::Some)).ok_or(Failed)?;
        // The body has been read, so the sorts that it gave its variables stand.
        let mentions = Mentions::of_condition(body, Depth::IntoBraces);
        self.spend(mentions.size / 4)?;
        let mut range = self.range(&mentions)?;
        if range.variables[0].is_made_up() || (follows_comma && !body.mentions_any(&range.variables)) {
            return Err(Failed);
        }
        range.restrictions.extend(self.restrictions("with/such that/where/satisfying/,", &range.variables));
        if self.sees(":") { Err(Failed) } else { Ok((quantity, range)) }
    }

    /// `body` has the uses of variables in a body that came first.
    fn range(&mut self, body: &Mentions) -> Parsed<Range> {
        self.first_of(&[
            &|parser| parser.parts(None),
            &Parser::periodic_range,
            &|parser| parser.named_range(body),
            &Parser::chain_range,
        ])
    }

    /// `x, y`, or `x and y`.
    pub(super) fn variable_names(&mut self) -> Parsed<Vec<Name>> {
        let mut names = vec![self.new_name()?];
        while let Some(name) = self.attempt(|parser| {
            parser.need(", and/,/and")?;
            let name = parser.new_name()?;
            let is_new = names.iter().all(|known| known.text != name.text);
            let is_listed = parser.at_end_of_clause() || parser.at_english() || parser.sees("∈/>/≥/</≤/(");
            let is_subject = parser.bound.contains(&name.text) && !parser.at_end_of_clause();
            if is_new && is_listed && !is_subject { Ok(name) } else { Err(Failed) }
        }) {
            names.push(name);
        }
        Ok(names)
    }

    fn new_name(&mut self) -> Parsed<Name> {
        let name = self.name()?;
        let runs_on = self.rest().starts_with(|next: char| next.is_alphanumeric() || next == '[');
        if runs_on || (self.alphabet.has(&name.text) && !self.is_variable(&name.text)) { Err(Failed) } else { Ok(name) }
    }

    /// `odd i`, `integers i, j >= 1`, `x, y in Σ*`, `position i of w`, `odd position`.
    fn named_range(&mut self, body: &Mentions) -> Parsed<Range> {
        let adjectives = self.state.at;
        let placeholder = Number::Constant(0);
        let mut count = 0;
        while !self.sees("integer") && self.attempt(|parser| parser.adjective(&placeholder)).is_some() {
            count += 1;
        }
        let is_nonempty = self.eat("nonempty/non - empty");
        let is_position = self.eat("positions/position/indices/index");
        let is_integer = self.eat("integers/integer");
        let is_number = is_position || is_integer || self.eat("numbers/number") || count > 0;
        let is_symbol = !is_number && self.eat(SYMBOLS);
        let is_word = is_symbol || self.eat(WORDS) || is_nonempty;
        let variables = match self.attempt(Parser::variable_names) {
            Some(names) => names,
            None if is_position || is_symbol => vec![self.made_up_name()],
            None => return Err(self.expected("a variable")),
        };
        if variables[0].is_made_up() && is_symbol {
            return Err(Failed);
        }
        for name in &variables {
            let sort = if is_number {
                Some(Sort::Number)
            } else if is_word {
                Some(Sort::Word)
            } else {
                None
            };
            self.sorts.push((name.text.clone(), sort.or(body.uses(&name.text).next().map(|mention| mention.sort))));
        }
        let mut range = Range { variables, ..Range::default() };
        let end = self.state.at;
        for name in &range.variables {
            let number = Number::Variable(name.clone());
            let length = Number::length(&[Factor::Variable(name.clone())]);
            self.state.at = adjectives;
            for _ in 0..count {
                range.restrictions.push(self.adjective(&number)?);
            }
            range.restrictions.extend(is_integer.then_some(Condition::Is(Property::Integer, number)));
            range.restrictions.extend(is_nonempty.then(|| length.compare(Relation::AtLeast, Number::Constant(1))));
            range.restrictions.extend(is_symbol.then(|| length.compare(Relation::Equal, Number::Constant(1))));
        }
        self.state.at = end;
        if is_position {
            let word = self.owner("of/in")?;
            let positions = range.variables.iter().map(|name| Number::Variable(name.clone()));
            range
                .restrictions
                .splice(..0, positions.clone().map(|position| Condition::Position(position, word.clone())));
            range.subject = positions.map(|position| Parser::symbol_at(&word, position)).next();
        }
        range.restrictions.extend(self.attempt(|parser| parser.bounds(&range.variables)));
        // `x in L, y in K`.
        let further = |parser: &mut Self| {
            parser.need(",/and")?;
            let more = parser.nested(|parser| parser.named_range(body))?;
            let is_new = |name: &Name| {
                !parser.bound.contains(&name.text) && range.variables.iter().all(|own| own.text != name.text)
            };
            let goes_on = parser.at_end_of_clause() || parser.sees("such that/(");
            let is_used = body.list.is_empty() || more.variables.iter().all(|name| body.has(&name.text));
            if more.variables.iter().all(is_new) && goes_on && is_used { Ok(more) } else { Err(Failed) }
        };
        if let Some(more) = self.attempt(further) {
            range.variables.extend(more.variables);
            range.restrictions.extend(more.restrictions);
        }
        Ok(range)
    }

    /// What directly follows the variables: `in Σ*`, `>= 1`, `from 1 to |w|`.
    fn bounds(&mut self, variables: &[Name]) -> Parsed<Condition> {
        let number = |parser: &mut Self, name: &Name| {
            if parser.sort_of(&name.text) == Some(Sort::Word) {
                return Err(Failed);
            }
            parser.sorts.push((name.text.clone(), Some(Sort::Number)));
            let subject = Number::Variable(name.clone());
            if parser.eat("in/∈") {
                return parser.among(&subject);
            }
            if parser.eat("from") {
                let low = subject.compare(Relation::AtLeast, parser.number()?);
                parser.need("to")?;
                return Ok(Condition::all([low, subject.compare(Relation::AtMost, parser.number()?)]));
            }
            if parser.sees("between/greater than/less than/at least/at most/divisible by") {
                parser.quality(&subject)
            } else {
                parser.comparisons(&subject)
            }
        };
        let word = |parser: &mut Self, name: &Name| {
            if parser.sort_of(&name.text) == Some(Sort::Number) {
                return Err(Failed);
            }
            parser.sorts.push((name.text.clone(), Some(Sort::Word)));
            let subject = vec![Factor::Variable(name.clone())];
            if parser.eat("of") {
                return parser.of_some_length(&subject);
            }
            if parser.sees("in/∈/!=/≠") { parser.predicate(&subject) } else { Err(Failed) }
        };
        let as_numbers = |parser: &mut Self| parser.of_each(variables, number);
        let as_words = |parser: &mut Self| parser.of_each(variables, word);
        if variables[0].suggests_a_word() {
            self.first_of(&[&as_words, &as_numbers])
        } else {
            self.first_of(&[&as_numbers, &as_words])
        }
    }

    /// The `third symbol of w` that follows `every`.
    fn periodic_range(&mut self) -> Parsed<Range> {
        let period = self.ordinal()?;
        self.need(SYMBOLS).or_else(|Failed| self.need("position"))?;
        let word = self.owner("of/in")?;
        let name = self.made_up_name();
        let position = Number::Variable(name.clone());
        let restrictions =
            vec![Condition::Position(position.clone(), word.clone()), Condition::Divides(period, position.clone())];
        Ok(Range { variables: vec![name], restrictions, subject: Some(Parser::symbol_at(&word, position)) })
    }

    /// `1 <= i < j <= |w|`.
    fn chain_range(&mut self) -> Parsed<Range> {
        let first = Number::Constant(self.constant()?);
        let chain = self.comparisons(&first)?;
        let mentions = Mentions::of_condition(&chain, Depth::OwnBraces);
        let is_new = |name: &Name| !self.bound.contains(&name.text);
        let numbers = mentions.firsts().into_iter().filter(|mention| mention.sort == Sort::Number);
        let variables: Vec<Name> = numbers.map(|mention| mention.name.clone()).filter(is_new).collect();
        if variables.is_empty() {
            Err(Failed)
        } else {
            Ok(Range { variables, restrictions: vec![chain], subject: None })
        }
    }

    /// `nonempty proper prefix u of w`, `run of 0s`, `substring of length 3`, `block of five consecutive symbols`.
    fn parts(&mut self, owner: Option<&Pattern>) -> Parsed<Range> {
        let mut is_proper = false;
        let mut is_nonempty = false;
        loop {
            if self.eat("proper") {
                is_proper = true;
            } else if self.eat("nonempty/non - empty") {
                is_nonempty = true;
            } else if !((is_proper || is_nonempty) && self.eat(",")) {
                break;
            }
        }
        let is_block = self.sees("block/blocks");
        let window = self.attempt(|parser| if owner.is_none() { parser.width() } else { Err(Failed) });
        let mut kind = if window.is_some() { Part::Subword } else { self.eat_from(PARTS).ok_or(Failed)? };
        let part = self.attempt(Parser::new_name).unwrap_or_else(|| self.made_up_name());
        self.sorts.push((part.text.clone(), Some(Sort::Word)));
        let subject = vec![Factor::Variable(part.clone())];
        let length = Number::length(&subject);
        let mut restrictions: Vec<Condition> =
            window.map(|width| length.compare(Relation::Equal, width)).into_iter().collect();
        let mut whole = owner.cloned();
        let mut has_symbol = false;
        while let Some(()) = self.attempt(|parser| {
            let is_of = parser.eat("of");
            if let Some(claim) =
                parser.attempt(|parser| if is_of { parser.of_some_length(&subject) } else { Err(Failed) })
            {
                restrictions.push(claim);
            } else if let Some(width) = parser.attempt(|parser| if is_of { parser.width() } else { Err(Failed) }) {
                restrictions.push(length.compare(Relation::Equal, width));
            } else if let Some(symbols) =
                parser.attempt(|parser| if is_of && kind == Part::Run { parser.symbol_of_run() } else { Err(Failed) })
            {
                restrictions.push(Condition::In(subject.clone(), Set::Word(symbols).star()));
                has_symbol = true;
            } else if whole.is_none() && (is_of || parser.eat("in")) {
                whole =
                    Some(if parser.eat("it/the string/the word") { parser.spoken_of()? } else { parser.pattern()? });
            } else {
                return Err(Failed);
            }
            Ok(())
        }) {}
        // A block of a's is a run, and a block of five symbols is any five in a row.
        if is_block && !has_symbol && !restrictions.is_empty() {
            kind = Part::Subword;
        }
        let whole = whole.map_or_else(|| self.spoken_of(), Ok)?;
        let mut all = vec![Condition::Part(kind, subject.clone(), whole.clone())];
        all.extend(is_nonempty.then(|| length.compare(Relation::AtLeast, Number::Constant(1))));
        all.extend(is_proper.then(|| length.compare(Relation::Less, Number::length(&whole))));
        all.extend(restrictions);
        Ok(Range { variables: vec![part], restrictions: all, subject: Some(subject) })
    }

    /// `in every prefix of w`, after the clause that began at `start`, which is then read again as one about that part.
    pub(super) fn in_parts(&mut self, start: usize) -> Parsed<Condition> {
        self.need("in")?;
        let quantity = self.eat_from(DETERMINERS).ok_or(Failed)?;
        let range = self.parts(None)?;
        let subject = range.subject.as_ref().filter(|_| range.variables[0].is_made_up()).ok_or(Failed)?;
        let after = self.state.clone();
        self.state.at = start;
        self.speak_of(subject);
        let body = self.nested(Parser::clause_within_phrase)?;
        self.state = after;
        if !body.mentions_any(&range.variables) {
            return Err(Failed);
        }
        Ok(Condition::quantified(quantity, range.variables, range.restrictions, body))
    }

    /// `five consecutive symbols`.
    fn width(&mut self) -> Parsed<Number> {
        let width = self.quantity()?;
        self.eat("consecutive/adjacent");
        self.need("symbols/letters/characters/digits/bits").map(|()| width)
    }

    pub(super) fn symbol_of_run(&mut self) -> Parsed<Vec<Name>> {
        self.eat("consecutive");
        let symbols = self.needle()?.symbols;
        if symbols.len() == 1 { Ok(symbols) } else { Err(Failed) }
    }

    /// `a run of a's of length 3`, `no prefix that ends with b`, as an object of `has`.
    pub(super) fn some_part(&mut self, word: &Pattern) -> Parsed<Condition> {
        let quantity =
            self.eat_from(&[("an/a/some/any/at least one", Quantity::Some), ("no", Quantity::None)]).ok_or(Failed)?;
        let mut range = self.parts(Some(word))?;
        let subject = range.subject.clone().ok_or(Failed)?;
        let described = self.attempt(|parser| {
            if parser.eat("with") && range.variables[0].is_made_up() {
                return parser.possession(&subject, Verb::Has);
            }
            parser.eat("that/which");
            parser.predicate(&subject)
        });
        range.restrictions.extend(self.restrictions("with/such that", &range.variables));
        // In `contains a substring u` and `has a prefix ab`, what follows is no new variable.
        if described.is_none() && range.restrictions.len() == 1 {
            return Err(Failed);
        }
        Ok(Condition::quantified(quantity, range.variables, range.restrictions, described.unwrap_or(Condition::TRUE)))
    }
}

/// What a quantifier after the body covers: the least that has all uses of its variables, but no less than a clause.
fn covered_part<'a>(body: &'a mut Condition, quantity: Quantity, variables: &[Name]) -> &'a mut Condition {
    let uses: Vec<bool> = sides(body).iter().map(|side| side.mentions_any(variables)).collect();
    let Some(first) = uses.iter().position(|&is_used| is_used) else { return body };
    // In `n = 2k implies n > 4 for all k`, the premise is where k gets its range.
    let is_guard = first == 0 && quantity != Quantity::Some && matches!(body, Condition::Implies(..));
    if !uses[first + 1..].contains(&true) && !is_guard {
        return covered_part(sides(body).swap_remove(first), quantity, variables);
    }
    if first == 0 || !matches!(body, Condition::All(_)) {
        return body;
    }
    let mut parts = std::mem::replace(body, Condition::TRUE).into_conjuncts();
    let last = Condition::All(parts.split_off(first));
    parts.push(last);
    *body = Condition::All(parts);
    sides(body).swap_remove(first)
}

fn sides(condition: &mut Condition) -> Vec<&mut Condition> {
    match condition {
        Condition::All(parts) | Condition::Any(parts) => parts.iter_mut().collect(),
        Condition::Implies(left, right) | Condition::Iff(left, right) => vec![left, right],
        Condition::Choice(parts) => parts.iter_mut().collect(),
        _ => Vec::new(),
    }
}
