//! Derivations and parse trees. A file may hold several of each, among rules that it cites and sentences about them.
//!
//! Each line is cut into chains of forms. A chain is passed over if it only cites a rule or stands in a sentence. Any
//! other goes on with the open derivation or starts a new one.

use super::forms::{A_FORM, Chain, Joint, Spelling};
use super::paper::{Answer, Attempt, Paper, Read, Source};
use super::steps::Sign;
use super::terms::means;
use super::tree::{self, Tree, Trees};
use crate::document::Expected;
use crate::model::cfg::{as_word, variables_in};
use crate::model::{Grammar, Item};
use crate::notation::keywords::Concept;
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Line, Phrase, Reason, Setting, TokenKind};
use crate::notation::table::Separator;
use crate::notation::{Diagnostic, Span};
use std::collections::BTreeSet;

const HINT: &str = "write every step, as in `S => aSb => ab`, or a tree, as in `[S a [S ε] b]`";
/// The most steps of a derivation, and symbols of a form.
const LONGEST: usize = 2_000;
/// Two show ambiguity, and a student may give each as a derivation and as a tree, for more than one word.
const MOST_WITNESSES: usize = 8;

#[derive(Clone, Debug)]
pub struct Form {
    pub items: Vec<Item>,
    pub span: Span,
}

/// What shows that a grammar derives a form.
#[derive(Clone, Debug)]
pub enum Witness {
    /// There is at least one.
    Steps(Vec<Form>),
    Tree(Tree),
}

/// Which kind of witness is the answer, if a file has both.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Steps,
    Tree,
    Either,
}

impl Witness {
    pub fn end(&self) -> Form {
        match self {
            Witness::Steps(forms) => forms[forms.len() - 1].clone(),
            Witness::Tree(tree) => Form { items: tree.leaves(), span: tree.span },
        }
    }

    fn is_lone_form(&self) -> bool {
        matches!(self, Witness::Steps(forms) if forms.len() == 1)
    }

    fn is(&self, wanted: Wanted) -> bool {
        match self {
            Witness::Steps(_) => wanted != Wanted::Tree,
            Witness::Tree(_) => wanted != Wanted::Steps,
        }
    }
}

pub fn read(source: Source, grammar: &Grammar, wanted: Wanted) -> Read<Witness> {
    source.read(Expected::General, &grammar.names, HINT, |paper| {
        let mut attempts = witnesses(paper, grammar)?;
        paper.set_aside(&mut attempts, |attempt| !attempt.data.is(wanted));
        paper.last_of(attempts, "derivation")
    })
}

/// The witnesses of the last word that has two, or else the last two of any words.
pub fn read_several(source: Source, grammar: &Grammar) -> Read<Vec<Witness>> {
    source.read(Expected::General, &grammar.names, HINT, |paper| {
        let mut found = witnesses(paper, grammar)?;
        for early in found.drain(..found.len().saturating_sub(MOST_WITNESSES)) {
            paper.skip_all(&early.phrases, Reason::Earlier);
        }
        // The witnesses of each word, in the order in which the words were last derived.
        let mut groups: Vec<Attempt<Vec<Witness>>> = Vec::new();
        for Attempt { data, phrases } in found {
            let end = data.end().items;
            let known = groups.iter().position(|group| group.data[0].end().items == end);
            let mut group = known.map_or(Attempt { data: Vec::new(), phrases: Vec::new() }, |at| groups.remove(at));
            group.data.push(data);
            group.phrases.extend(phrases);
            groups.push(group);
        }
        if !groups.is_empty() && groups.iter().all(|group| group.data.len() == 1) {
            return Ok(Answer::only(groups.into_iter().flat_map(|group| group.data).collect()));
        }
        paper.set_aside(&mut groups, |group| group.data.len() == 1);
        paper.last_of(groups, "derivation or parse tree")
    })
}

fn witnesses<'a>(paper: &mut Paper<'a>, grammar: &Grammar) -> Result<Vec<Attempt<'a, Witness>>, Diagnostic> {
    let spelling = Spelling::new(grammar, &paper.reader);
    let lines = paper.lines.clone();
    let copy = copy_of_the_rules(&lines, &spelling);
    let has_step_arrow = |line: &&Line| line.body().as_str().contains(['⇒', '⊢']);
    let mut collector = Collector {
        spelling: &spelling,
        found: Vec::new(),
        is_open: false,
        is_awaiting: false,
        ends_with_epsilon: false,
        has_step_arrows: lines.iter().any(has_step_arrow),
    };
    let mut index = 0;
    while index < lines.len() {
        if copy.contains(&index) {
            paper.skip(lines[index].body(), Reason::Question);
            index += 1;
        } else {
            index += collector.read(&lines[index..], paper)?;
        }
    }
    Ok(collector.finish(paper))
}

/// The cells of two derivations that stand side by side, each going on with `⇒` in the rows below its start.
fn side_by_side<'a>(lines: &[&'a Line], paper: &Paper) -> Option<[Vec<Phrase<'a>>; 2]> {
    let cells = |line: &'a Line| {
        let body = line.body();
        if line.setting == Setting::Row {
            Separator::Document.cells(body)
        } else {
            body.split(|kind| kind == TokenKind::Gap)
        }
    };
    let is_step = |cell: &Phrase| cell.as_str().starts_with('⇒');
    let &[left, right] = &cells(lines[0])[..] else { return None };
    if !matches!(&cells(lines.get(1)?)[..], [one, other] if is_step(one) && is_step(other)) {
        return None;
    }
    let mut columns = [vec![left], vec![right]];
    for &line in &lines[1..] {
        let row = cells(line);
        if row.len() > 2 || !row.iter().any(is_step) || !row.iter().all(|cell| cell.is_empty() || is_step(cell)) {
            break;
        }
        for (index, cell) in row.into_iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let is_indented = line.setting != Setting::Row && paper.column(cell) >= paper.column(right);
            // Where the left derivation has ended, the only cell of a line is known by its indentation.
            columns[if is_indented { 1 } else { index }].push(cell);
        }
    }
    Some(columns)
}

/// The first lines that list all rules of the grammar, one to a line, unless they are all that there is.
fn copy_of_the_rules(lines: &[&Line], spelling: &Spelling) -> std::ops::Range<usize> {
    let mut start = 0;
    let mut seen = BTreeSet::new();
    for (index, line) in lines.iter().enumerate() {
        match spelling.written_rule(line.body().without_closing(",;.").as_str()) {
            Some(rule) => {
                seen.insert(rule);
            }
            None => {
                start = index + 1;
                seen.clear();
            }
        }
        if seen.len() == spelling.grammar.productions.len() && index + 1 < lines.len() {
            return start..index + 1;
        }
    }
    0..0
}

/// What comes after a line or a cell.
#[derive(Clone, Copy, PartialEq)]
enum Below {
    /// A further step.
    Arrow,
    Other,
}

/// How a chain stands among its neighbours.
#[derive(Clone, Copy)]
struct Standing {
    /// A sign leads on from it, on its line or the next.
    goes_on: bool,
    /// A form was taken earlier on its line.
    follows_form: bool,
}

/// A form of a chain, as it was written.
struct Written<'a> {
    form: Form,
    /// The sign that leads to it.
    joint: Option<Joint<'a>>,
    phrase: Phrase<'a>,
}

/// Joins the chains of a file to derivations.
struct Collector<'a, 's> {
    spelling: &'s Spelling<'s>,
    found: Vec<Attempt<'a, Witness>>,
    /// The last one found is a derivation that may go on.
    is_open: bool,
    /// It ends in an arrow.
    is_awaiting: bool,
    /// Its last form was written with an ε, which the next may drop.
    ends_with_epsilon: bool,
    /// The file has `⇒` for steps, so `→` is likely to make a rule.
    has_step_arrows: bool,
}

impl<'a> Collector<'a, '_> {
    /// Reads what starts on the first of these lines, and says how many it takes.
    fn read(&mut self, lines: &[&'a Line], paper: &mut Paper<'a>) -> Result<usize, Diagnostic> {
        if let Some(Trees { attempts, lines }) = tree::read(lines, self.spelling, paper)? {
            for Attempt { data, phrases } in attempts {
                self.found.push(Attempt { data: Witness::Tree(data), phrases });
            }
            self.is_open = false;
            return Ok(lines);
        }
        if let Some(columns) = side_by_side(lines, paper) {
            let height = columns[0].len().max(columns[1].len());
            for line in &lines[..height] {
                paper.used(line.body());
            }
            for column in columns {
                self.column(&column, paper)?;
            }
            return Ok(height);
        }
        let starts_with_arrow = |line: &&Line| line.body().kind(0) == Some(TokenKind::Arrow);
        let below = if lines.get(1).is_some_and(starts_with_arrow) { Below::Arrow } else { Below::Other };
        if !self.phrase(lines[0].body(), below, paper)? {
            paper.dismiss(lines[0])?;
        }
        Ok(1)
    }

    fn column(&mut self, cells: &[Phrase<'a>], paper: &mut Paper<'a>) -> Result<(), Diagnostic> {
        for (row, &cell) in cells.iter().enumerate() {
            let below = if row + 1 < cells.len() { Below::Arrow } else { Below::Other };
            if !self.phrase(cell, below, paper)? {
                paper.skip(cell, Reason::Label);
            }
        }
        Ok(())
    }

    /// Reads a line or a cell, and says whether it has steps.
    fn phrase(&mut self, body: Phrase<'a>, below: Below, paper: &mut Paper<'a>) -> Result<bool, Diagnostic> {
        if body.has(TokenKind::Figure) {
            return Ok(false);
        }
        let chains = self.spelling.chains(body, paper);
        let mut taken = Vec::new();
        for (index, chain) in chains.iter().enumerate() {
            let goes_on = chains.get(index + 1).map_or(below == Below::Arrow, Chain::is_led);
            if self.is_aside(chain, Standing { goes_on, follows_form: !taken.is_empty() }, paper) {
                continue;
            }
            match self.forms(chain) {
                Ok(forms) => {
                    self.add(chain, forms, paper)?;
                    taken.push(chain.phrase());
                    self.check_end(chain, body, paper)?;
                }
                Err(stranger) => pass_over_unreadable(chain, stranger, body, paper)?,
            }
        }
        if taken.is_empty() {
            return Ok(false);
        }
        paper.take(body, taken);
        Ok(true)
    }

    /// Whether the chain only cites a rule, numbers a step, sums up or is mentioned in a sentence.
    fn is_aside(&self, chain: &Chain, standing: Standing, paper: &Paper) -> bool {
        match chain.steps().next() {
            None if chain.is_led() => !self.is_open,
            None => is_stray_form(chain, standing, paper) && !standing.goes_on && !self.is_awaiting,
            // A lone arrow leads to words, or has nothing to go on from.
            Some(_) if chain.is_led() => chain.links[0].form.is_empty() && (chain.after.is_some() || !self.is_open),
            // `S ⇒* aabb` sums up.
            Some(sign) if sign.is_many && chain.links.len() == 2 && !standing.goes_on => true,
            Some(sign) => self.cites_rule(chain, sign, standing, paper),
        }
    }

    /// `S → aSb` may be a rule or a step, so what stands around it decides.
    fn cites_rule(&self, chain: &Chain, sign: Sign, standing: Standing, paper: &Paper) -> bool {
        if !sign.is_plain || self.spelling.written_rule(chain.phrase().as_str()).is_none() {
            return false;
        }
        let left = self.spelling.form(chain.links[0].form.as_str());
        let may_be_step = left.as_deref() == self.last() || left.is_some_and(|left| self.is_start(&left));
        let is_cited = is_word(chain.before, paper) || is_word(chain.after, paper) || self.has_step_arrows;
        let is_beside_step = is_in_row(chain) || standing.follows_form;
        is_beside_step || is_bar(chain.after) || !may_be_step || (is_cited && !standing.goes_on)
    }

    /// The chain's forms. An error is what cannot be one.
    fn forms(&self, chain: &Chain<'a>) -> Result<Vec<Written<'a>>, Phrase<'a>> {
        let mut forms = Vec::new();
        let last = chain.links.len() - 1;
        for (index, link) in chain.links.iter().enumerate().filter(|(_, link)| !link.form.is_empty()) {
            let phrase = link.form;
            // `... => aabb = w` only names the word.
            let is_name = index == last && index > 0 && matches!(link.sign, Some(Joint::Equals(_)));
            match self.spelling.step_form(phrase) {
                Some(items) => {
                    forms.push(Written { form: Form { items, span: phrase.span() }, joint: link.sign, phrase })
                }
                None if is_name && phrase.is(TokenKind::Word) => {}
                None => return Err(phrase),
            }
        }
        Ok(forms)
    }

    /// An arrow may lead to a conclusion in words, but not to a word that more steps follow.
    fn check_end(&mut self, chain: &Chain, line: Phrase, paper: &Paper) -> Result<(), Diagnostic> {
        let ends_in_sign = chain.links[chain.links.len() - 1].form.is_empty();
        self.is_awaiting = ends_in_sign && chain.after.is_none();
        match chain.after {
            Some(word) if ends_in_sign && line.after(word).kind(0) == Some(TokenKind::Arrow) => {
                Err(paper.is_not(word, A_FORM))
            }
            Some(_) | None => Ok(()),
        }
    }

    fn add(&mut self, chain: &Chain<'a>, forms: Vec<Written>, paper: &mut Paper) -> Result<(), Diagnostic> {
        let second = forms.get(1).map(|written| written.form.items.clone());
        for Written { form, joint, phrase } in forms {
            if let Some(Joint::Step(sign)) = joint
                && sign.is_many
            {
                paper.doubt(sign.phrase, "this stands for several steps, and whether that is allowed is not known");
            }
            if form.items.is_empty() {
                paper.reader.is_epsilon(phrase.as_str(), form.span);
            }
            let is_led = joint.is_some() || self.is_awaiting;
            // The last form again is no step, unless an arrow claims one and no ε was dropped.
            let may_repeat = !is_led || self.ends_with_epsilon || matches!(joint, Some(Joint::Equals(_)));
            let is_repeat = may_repeat && self.last() == Some(&form.items);
            self.is_awaiting = false;
            self.ends_with_epsilon = phrase.as_str().contains('ε');
            if is_repeat || (!is_led && self.restates_start(&form.items, second.as_deref())) {
                continue;
            }
            // Where forms stand one to a line, a rule such as `A → S` may lead back to the start.
            let is_next_step = || second.is_none() && self.follows(&form.items);
            if !is_led && self.is_start(&form.items) && !is_next_step() {
                self.is_open = false;
            }
            self.push(form)?;
        }
        if let Some(last) = self.found.last_mut() {
            last.phrases.push(chain.phrase());
        }
        Ok(())
    }

    /// Adds the form to the open derivation, or starts one with it.
    fn push(&mut self, form: Form) -> Result<(), Diagnostic> {
        if form.items.len() > LONGEST {
            return Err(Diagnostic::too_many("symbols in a step", LONGEST).at(form.span));
        }
        if self.is_open
            && let Some(Attempt { data: Witness::Steps(forms), .. }) = self.found.last_mut()
        {
            if forms.len() > LONGEST {
                return Err(Diagnostic::too_many("steps", LONGEST).at(form.span));
            }
            forms.push(form);
        } else {
            self.found.push(Attempt { data: Witness::Steps(vec![form]), phrases: Vec::new() });
        }
        self.is_open = true;
        Ok(())
    }

    /// The last form of the open derivation.
    fn last(&self) -> Option<&[Item]> {
        match &self.found.last()?.data {
            Witness::Steps(forms) if self.is_open => Some(&forms.last()?.items),
            Witness::Steps(_) | Witness::Tree(_) => None,
        }
    }

    fn is_start(&self, form: &[Item]) -> bool {
        form == [Item::Variable(self.spelling.grammar.start)]
    }

    /// Whether one step leads from the last form to this one.
    fn follows(&self, form: &[Item]) -> bool {
        self.last().is_some_and(|last| !self.spelling.grammar.applications(last, form).is_empty())
    }

    /// Some write `S => form` on every line. A new derivation differs from that by taking a first step.
    fn restates_start(&self, form: &[Item], next: Option<&[Item]>) -> bool {
        let (Some(last), Some(next)) = (self.last(), next) else { return false };
        let is_first_step = self.spelling.rule(form, next).is_some() && !self.follows(next);
        self.is_start(form) && variables_in(last).next().is_some() && !is_first_step
    }

    /// Drops the words and rules that were only mentioned, unless there is nothing else.
    fn finish(mut self, paper: &mut Paper) -> Vec<Attempt<'a, Witness>> {
        let is_rule = |attempt: &Attempt<Witness>| match attempt.data {
            Witness::Steps(_) => {
                matches!(attempt.phrases[..], [only] if self.spelling.written_rule(only.as_str()).is_some())
            }
            Witness::Tree(_) => false,
        };
        let proper = self.found.iter().filter(|found| !found.data.is_lone_form() && !is_rule(found));
        let ends: Vec<Vec<Item>> = proper.map(|found| found.data.end().items).collect();
        // A rule is a derivation of one step if another derivation has the same word.
        let derives_word = |attempt: &Attempt<Witness>| {
            let end = attempt.data.end().items;
            as_word(&end).is_some() && ends.contains(&end)
        };
        let is_mention =
            |attempt: &Attempt<Witness>| attempt.data.is_lone_form() || (is_rule(attempt) && !derives_word(attempt));
        paper.set_aside(&mut self.found, is_mention);
        self.found
    }
}

/// Whether a form without a sign is a number, a label, an alternative of a rule, or a part of a sentence.
fn is_stray_form(chain: &Chain, standing: Standing, paper: &Paper) -> bool {
    let phrase = chain.phrase();
    let is_row = is_in_row(chain);
    let is_number = is_row && is_numbering(phrase) && chain.before.is_none() && chain.after.is_some();
    let is_label = chain.after.is_some_and(|border| border.opens_with(":"));
    let is_cited = chain.after.is_some_and(|border| means(border, Concept::By));
    let is_mentioned = is_word(chain.before, paper) || (is_word(chain.after, paper) && !is_cited);
    let is_alternative = is_bar(chain.before) && !is_row;
    let is_listed = standing.follows_form && (is_row || paper.prose.is_in(phrase.line().body()));
    is_number || is_label || is_mentioned || is_alternative || is_listed
}

/// A chain with a `stranger` among its forms is a fault, unless it has no step or may belong to a sentence.
fn pass_over_unreadable(chain: &Chain, stranger: Phrase, body: Phrase, paper: &mut Paper) -> Result<(), Diagnostic> {
    let steps = chain.steps().count();
    let starts_badly = chain.is_led() || stranger.span() == chain.links[0].form.span();
    if steps > 0 && !(starts_badly && paper.prose.is_in(body)) {
        return Err(paper.is_not(stranger, A_FORM));
    }
    if steps > 1 {
        paper.doubt(chain.phrase(), "these steps cannot be read");
    }
    Ok(())
}

fn is_in_row(chain: &Chain) -> bool {
    let line = chain.phrase().line();
    line.setting == Setting::Row || line.body().opens_with("|")
}

fn is_word(border: Option<Phrase>, paper: &Paper) -> bool {
    border.is_some_and(|border| paper.prose.is_word(border))
}

fn is_bar(border: Option<Phrase>) -> bool {
    border.is_some_and(|border| border.opens_with("|"))
}
