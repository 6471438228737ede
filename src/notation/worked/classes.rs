//! Which states of an automaton are equivalent: as classes, as claims about pairs, or as a marking table.
//!
//! The clauses are taken in order. Each adds a class, joins states or keeps them apart, and classes that only split
//! those before them are the next round of one attempt. The result is a claim on every pair of states.

use super::marks;
use super::names::Names;
use super::paper::{Attempt, MOST_EARLIER_ATTEMPTS, Paper, Parsed, Read, Source, is_caption};
use super::partition::{Group, Partition};
use super::prose::Parting;
use super::sentences::{statements, without_remark};
use super::terms::{Term, has_term, is_term, means, says};
use crate::document::Expected;
use crate::model::{Automaton, State};
use crate::notation::keywords::Concept;
use crate::notation::page::{Line, Phrase, Reason, Setting, TokenKind};
use crate::notation::{Diagnostic, list};

const HINT: &str = "write the classes as {q0} {q1, q2}, or give the marking table";
const EQUIVALENT: &str = "=≡~∼≈≅";
const INEQUIVALENT: &str = "≠≢≁≉";
/// What negates the sign after it, as in `p != q`.
const NEGATIONS: &str = "!/";

pub use marks::Pair;

pub fn read(source: Source, automaton: &Automaton) -> Read<Vec<Pair>> {
    let states = Names::new(&automaton.states.names, State::new);
    let reachable = automaton.reachable();
    source.read(Expected::General, &automaton.states.names, HINT, |paper| {
        let parser =
            Parser { states: &states, reachable: &reachable, attempts: Vec::new(), partition: Partition::default() };
        parser.answer(paper)
    })
}

/// In `p/q, r` either the slash or the comma parts the classes.
fn may_be_joined_by_slash(first: Phrase, second: Phrase) -> bool {
    if !std::ptr::eq(first.line(), second.line()) {
        return false;
    }
    let both = first.to(second).as_str();
    both.contains(", ") && both.contains('/') && !both.contains(" /") && !both.contains('{')
}

/// What is said of some states.
#[derive(Clone, Copy)]
enum Relation {
    /// They are a whole class.
    Class,
    /// They are equivalent, and maybe to others too.
    Together,
    Apart,
}

/// What a clause says, and the part of it that says so.
struct Statement<'a> {
    claims: Vec<(Relation, Group<'a>)>,
    phrase: Phrase<'a>,
}

impl<'a> Statement<'a> {
    fn of_each(relation: Relation, groups: Vec<Group<'a>>, phrase: Phrase<'a>) -> Self {
        Statement { claims: groups.into_iter().map(|group| (relation, group)).collect(), phrase }
    }
}

struct Parser<'a, 's> {
    states: &'s Names<State>,
    reachable: &'s [bool],
    attempts: Vec<Attempt<'a, Vec<Pair>>>,
    /// The attempt that is being read.
    partition: Partition<'a>,
}

impl<'a> Parser<'a, '_> {
    fn answer(mut self, paper: &mut Paper<'a>) -> Parsed<Vec<Pair>> {
        let lines = paper.lines.clone();
        let mut inverse = None;
        let mut heading = None;
        let mut index = 0;
        while let Some(&line) = lines.get(index) {
            if let Some(table) = marks::read(&lines[index..], self.states, self.reachable, paper)? {
                // Claims about pairs beside a table only explain it.
                self.close(paper);
                index += table.attempt.phrases.len();
                inverse = table.inverse.map(|pairs| (pairs, line.body().span()));
                self.attempts.push(table.attempt);
                continue;
            }
            if line.setting == Setting::Row || !self.line(line, heading, paper)? {
                if is_caption(line) {
                    heading = Some(line.body());
                }
                if looks_like_classes(line, paper) {
                    paper.doubt(line.body(), "these may be classes, but they cannot be read");
                }
                paper.dismiss(line)?;
            }
            index += 1;
        }
        self.close(paper);
        let mut answer = paper.last_of(self.attempts, "class of states")?;
        if let Some((pairs, span)) = inverse {
            answer.offer("a tick for states that differ", "a tick for equivalent ones", span, pairs);
        }
        Ok(answer)
    }

    /// Reads a line, and says whether it states anything.
    fn line(&mut self, line: &'a Line, heading: Option<Phrase>, paper: &mut Paper<'a>) -> Result<bool, Diagnostic> {
        let mut taken = Vec::new();
        let mut classes = Vec::new();
        for clause in statements(line.body()).into_iter().flat_map(|statement| paper.prose.claims(statement)) {
            let Some(statement) = self.clause(clause, heading, paper)? else { continue };
            taken.push(statement.phrase);
            for (relation, group) in statement.claims {
                match relation {
                    Relation::Class => classes.push(group),
                    Relation::Together => self.partition.join(group),
                    Relation::Apart => self.partition.deny(group),
                }
            }
        }
        if taken.is_empty() {
            return Ok(false);
        }
        self.add_classes(classes, paper)?;
        self.partition.phrases.extend(&taken);
        paper.take(line.body(), taken);
        Ok(true)
    }

    fn clause(
        &self,
        clause: Phrase<'a>,
        heading: Option<Phrase>,
        paper: &Paper,
    ) -> Result<Option<Statement<'a>>, Diagnostic> {
        let is_move = clause.as_str().contains('δ') || (clause.has(TokenKind::Arrow) && !clause.has_one_of("{"));
        if is_move || has_term(clause, Term::Hedge) {
            return Ok(None);
        }
        let after_label = clause.split_at_first(":").map_or(clause, |(_, rest)| rest);
        for list in [paper.prose.leading(after_label), paper.prose.trailing(clause)] {
            if let Some(statement) = self.equations(without_remark(list)) {
                return Ok(Some(statement));
            }
        }
        for parting in paper.prose.partings(clause) {
            let Parting { list, said, is_subject } = parting;
            let label = if said.is_empty() { heading.unwrap_or(said) } else { said };
            let Some(groups) = self.groups(paper.prose.without_rounds(without_remark(list))) else { continue };
            let is_one_state = matches!(&groups[..], [only] if only.states.len() == 1);
            let relation = match relation_in(label, parting) {
                Some(Relation::Apart) => Relation::Apart,
                _ if is_about_other_states(label) && groups.len() == 1 => return Ok(None),
                Some(relation) if is_subject => relation,
                // `p is final` and `the trap is q` give no class.
                _ if is_subject || (says(said, Concept::Is) && is_one_state) => continue,
                Some(_) | None => Relation::Class,
            };
            return Ok(Some(Statement::of_each(relation, groups, parting.phrase())));
        }
        if self.says_minimal(clause, paper) {
            let alone = |state: usize| Group { states: [State::new(state)].into(), phrase: clause };
            let classes = (0..self.reachable.len()).map(alone).collect();
            return Ok(Some(Statement::of_each(Relation::Class, classes, clause)));
        }
        self.refuse_stranger(after_label, paper)?;
        Ok(None)
    }

    /// `The automaton is already minimal`, or `No two states are equivalent`, where nothing else is said.
    fn says_minimal(&self, clause: Phrase, paper: &Paper) -> bool {
        let is_minimal = clause.words().next_back().is_some_and(|last| is_term(last, Term::Minimal))
            && says(clause, Concept::Is)
            && !says(clause, Concept::Not);
        let is_denial = has_term(clause, Term::Equal) && clause.words().any(|word| is_term(word, Term::No));
        let is_first = !self.partition.has_classes() && self.attempts.is_empty();
        (is_minimal || is_denial) && is_first && !paper.prose.has_name(clause)
    }

    /// Classes with a name that the automaton lacks are a faulty answer, and no prose.
    fn refuse_stranger(&self, list: Phrase, paper: &Paper) -> Result<(), Diagnostic> {
        let is_classes = list.opens_with("{") && !paper.prose.is_in(list) && !list.has(TokenKind::Arrow);
        if is_classes
            && paper.prose.has_name(list)
            && let Some(stranger) = list.words().find(|word| self.states.get(word.as_str()).is_none())
        {
            return Err(paper.is_not(stranger, "a state of the automaton"));
        }
        Ok(())
    }

    /// `p = q = r, s ≠ t`.
    fn equations(&self, list: Phrase<'a>) -> Option<Statement<'a>> {
        let is_relation = |sign: char| EQUIVALENT.contains(sign) || INEQUIVALENT.contains(sign);
        if !list.as_str().contains(is_relation) {
            return None;
        }
        let is_separator = |kind| matches!(kind, TokenKind::Sign('|') | TokenKind::Gap);
        let state = |side: Phrase| self.states.get(side.without_closing(NEGATIONS).unwrapped('[').as_str());
        let mut claims = Vec::new();
        for item in list::separated_items(list).into_iter().flat_map(|item| item.split(is_separator)) {
            let sides = item.split(|kind| kind.character().is_some_and(is_relation));
            let states = sides.into_iter().map(state).collect::<Option<_>>()?;
            let is_denial = item.as_str().contains(|sign| INEQUIVALENT.contains(sign) || NEGATIONS.contains(sign));
            let relation = if is_denial { Relation::Apart } else { Relation::Together };
            claims.push((relation, Group { states, phrase: item }));
        }
        if claims.is_empty() { None } else { Some(Statement { claims, phrase: list }) }
    }

    fn group(&self, phrase: Phrase<'a>) -> Option<Group<'a>> {
        let states = self.states.set(phrase)?;
        if states.is_empty() { None } else { Some(Group { states, phrase }) }
    }

    /// `{p} {q, r}`, `{{p}, {q, r}}`, `(p)(q r)`, `p | q r`, or the members of one class.
    fn groups(&self, list: Phrase<'a>) -> Option<Vec<Group<'a>>> {
        let is_state = |phrase: Phrase| self.states.get(phrase.as_str()).is_some();
        if is_state(list) {
            return Some(vec![self.group(list)?]);
        }
        // A state may itself be named by a set or a pair.
        let starts_with_group =
            |inner: Phrase| inner.closer(0).is_some() && !inner.cursor().step().is_some_and(is_state);
        let list = match ['{', '[', '('].into_iter().find_map(|opener| list.inside(opener)) {
            Some(inner) if starts_with_group(inner) => inner,
            Some(_) | None => list,
        };
        if list.closer(0).is_none() {
            let parts = list.cut_at(list.outside().filter(|&index| list.is_sign_at(index, "|/;")));
            // In `pq, r` the states of a class are run together, so the comma parts classes.
            let items = list::separated_items(list);
            let is_run_together = |&item: &Phrase| self.group(item).is_some_and(|group| group.states.len() > 1);
            let parts = if parts.len() == 1 && items.iter().any(is_run_together) { items } else { parts };
            return parts.into_iter().map(|part| self.group(part)).collect();
        }
        let mut groups = Vec::new();
        let mut cursor = list.cursor();
        while let Some(next) = cursor.step() {
            let is_separator = next.opens_with(",;|∪") || (means(next, Concept::And) && !is_state(next));
            if !is_separator {
                groups.push(self.group(next)?);
            }
        }
        Some(groups)
    }

    /// Adds the classes of one line, which may start another round or another attempt.
    fn add_classes(&mut self, classes: Vec<Group<'a>>, paper: &mut Paper<'a>) -> Result<(), Diagnostic> {
        if let [first, second, ..] = &classes[..]
            && may_be_joined_by_slash(first.phrase, second.phrase)
        {
            paper.doubt(first.phrase, "a slash was taken to part the classes, but it may join the states of one");
        }
        // Pairs that share a state, as `(p, q), (q, r)`, list the unmarked cells of a table.
        let are_pairs = classes.iter().all(|class| class.states.len() == 2);
        if are_pairs && classes.iter().chain(self.partition.classes()).all(|class| class.phrase.opens_with("(")) {
            for pair in classes {
                self.partition.join(pair);
            }
            return Ok(());
        }
        if !are_pairs && let Some(class) = first_overlap(&classes) {
            return Err(paper.error(class.phrase, "a state of this class is in another one too"));
        }
        if let Some(ended) = self.partition.add_classes(classes) {
            self.keep(ended, paper);
        }
        Ok(())
    }

    /// Ends the attempt that is being read.
    fn close(&mut self, paper: &mut Paper) {
        let ended = std::mem::take(&mut self.partition);
        self.keep(ended, paper);
    }

    fn keep(&mut self, partition: Partition<'a>, paper: &mut Paper) {
        // After an attempt, pairs that differ only give its reasons.
        if !partition.has_classes() && !self.attempts.is_empty() {
            paper.skip_all(&partition.phrases, Reason::Working);
            return;
        }
        let Some(attempt) = partition.into_attempt(self.reachable, paper) else { return };
        // Each attempt holds a claim on every pair, so their number is capped as they come.
        if self.attempts.len() == MOST_EARLIER_ATTEMPTS {
            paper.skip_all(&self.attempts.remove(0).phrases, Reason::Earlier);
        }
        self.attempts.push(attempt);
    }
}

/// Whether the words say that states are equivalent or that they differ. `label` is what is said of the parting's
/// list, or else the heading above it.
fn relation_in(label: Phrase, parting: Parting) -> Option<Relation> {
    let is_marked = parting.is_subject && parting.said.pieces().skip(1).all(|mark| "xX×✗".contains(mark.as_str()));
    let says_apart = has_term(label, Term::Unequal) || has_term(label, Term::Distinguishes) || is_marked;
    let says_together =
        has_term(label, Term::Equal) || label.words().any(|word| word.as_str().eq_ignore_ascii_case("unmarked"));
    if !says_together && !says_apart {
        return None;
    }
    let is_denied = says(label, Concept::Not);
    Some(if says_together == is_denied { Relation::Apart } else { Relation::Together })
}

/// The first class that shares a state with a different one before it.
fn first_overlap<'c, 'a>(classes: &'c [Group<'a>]) -> Option<&'c Group<'a>> {
    let mut seen: Vec<&Group> = Vec::new();
    for class in classes {
        if seen.iter().any(|earlier| earlier.overlaps(class)) {
            return Some(class);
        }
        if seen.iter().all(|earlier| earlier.states != class.states) {
            seen.push(class);
        }
    }
    None
}

/// Whether the line has several sets and names a state, and is no move.
fn looks_like_classes(line: &Line, paper: &Paper) -> bool {
    let text = line.body().as_str();
    let has_sets = text.contains("},") || text.contains("} {");
    has_sets && paper.prose.has_name(line.body()) && line.setting != Setting::Row && !text.contains(['δ', '('])
}

/// `F = {r}` and `unreachable: {s}` give no class.
fn is_about_other_states(label: Phrase) -> bool {
    let name = label.as_str().trim_end_matches([' ', '=', ':']);
    let is_role = says(label, Concept::Start)
        || (says(label, Concept::Final) && !says(label, Concept::Answer))
        || says(label, Concept::Alphabet);
    let is_all = label.words().count() == 1 && says(label, Concept::State);
    ["Q", "F", "Σ", "Q∖F", "Q-F"].contains(&name.replace(' ', "").as_str())
        || is_role
        || is_all
        || name.eq_ignore_ascii_case("final")
        || has_term(label, Term::Unreachable)
}
