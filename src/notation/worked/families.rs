//! A set for each state or variable: ε-closures, FIRST and FOLLOW. They come as equations or as a column of a table.

use super::equations::{Entries, Equation, Table, equations};
use super::names::{Names, argument, is_nothing, unmarked};
use super::paper::{Paper, Parsed, Read, Source};
use super::signs::draws_table;
use super::terms::{Term, has_term, means};
use crate::document::Expected;
use crate::model::cfg::Lookahead;
use crate::model::{Alphabet, Automaton, Cfg, State, Variable, symbols};
use crate::notation::keywords::{Concept, spells_epsilon};
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Line, Phrase, Reason, Setting, TokenKind};
use crate::notation::table::Separator;
use crate::notation::{Diagnostic, Lexicon};
use std::collections::BTreeSet;

/// The ways to write the end of the input. The first that the alphabet lacks is used in messages.
const ENDS: [&str; 8] = ["$", "#", "⊣", "⊥", "EOF", "eof", "end", "\\$"];
const QUOTES: [char; 2] = ['\'', '"'];
/// A name such as `the closure of (q0)` has at most so many words, spaces and brackets.
const LONGEST_NAME: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    First,
    Follow,
}

/// How a member of FIRST or FOLLOW is written. A sign that parts members is quoted.
pub fn lookahead_name(lookahead: Lookahead, alphabet: &Alphabet) -> String {
    match lookahead {
        Lookahead::Symbol(symbol) if ",;{}".contains(alphabet.name(symbol)) => format!("'{}'", alphabet.name(symbol)),
        Lookahead::Symbol(symbol) => alphabet.name(symbol).to_owned(),
        Lookahead::Empty => "ε".to_owned(),
        Lookahead::End => ENDS.into_iter().find(|sign| !alphabet.has(sign)).unwrap_or("EOF").to_owned(),
    }
}

pub fn closures(source: Source, automaton: &Automaton) -> Read<Table<State, BTreeSet<State>>> {
    let states = Names::new(&automaton.states.names, State::new);
    let hint = "write a line such as `E(q0) = {q0, q1}` for each state";
    let is_move = |label: Phrase| label.as_str().contains(['δ', 'Δ']) && !has_term(label, Term::Closure);
    let family =
        Family { owners: &states, term: Term::Closure, is_foreign: &is_move, members: &|phrase| states.set(phrase) };
    source.read(Expected::General, &automaton.states.names, hint, |paper| family.read(paper))
}

pub fn lookaheads(source: Source, cfg: &Cfg, function: Function) -> Read<Table<Variable, BTreeSet<Lookahead>>> {
    let (term, other, hint) = match function {
        Function::First => (Term::First, Term::Follow, "write a line such as `FIRST(S) = {a, ε}` for each variable"),
        Function::Follow => (Term::Follow, Term::First, "write a line such as `FOLLOW(S) = {a, $}` for each variable"),
    };
    let spelling = Lookaheads::new(source.alphabet);
    let family = Family {
        owners: &Names::new(&cfg.names, Variable::new),
        term,
        is_foreign: &|label| (has_term(label, other) || has_term(label, Term::Nullable)) && !has_term(label, term),
        members: &|phrase| spelling.set(phrase),
    };
    source.read(Expected::StackOrTape, &cfg.names, hint, |paper| {
        let answer = family.read(paper)?;
        // Some books keep ε out of FIRST, and list the nullable variables instead.
        let nullable = paper.lines.iter().map(|line| line.body()).find(|&line| has_term(line, Term::Nullable));
        let has_epsilon = answer.data.values().any(|set| set.value.contains(&Lookahead::Empty));
        if function == Function::First
            && !has_epsilon
            && let Some(line) = nullable
        {
            paper.doubt(line, "the nullable variables seem to be given apart, instead of as ε in their sets");
        }
        Ok(answer)
    })
}

/// The symbols, ε and the end of the input.
pub struct Lookaheads(Lexicon<Lookahead>);

impl Lookaheads {
    pub fn new(alphabet: &Alphabet) -> Lookaheads {
        let mut lexicon = Lexicon::default();
        for symbol in symbols(alphabet.size()) {
            lexicon.add(alphabet.name(symbol), Lookahead::Symbol(symbol));
        }
        for sign in ENDS {
            lexicon.add(sign, Lookahead::End);
        }
        lexicon.add("ε", Lookahead::Empty);
        Lookaheads(lexicon)
    }

    pub fn one(&self, text: &str) -> Option<Lookahead> {
        let unquoted = |quote: char| self.0.get(text.strip_prefix(quote)?.strip_suffix(quote)?);
        match self.0.get(text).or_else(|| QUOTES.into_iter().find_map(unquoted)) {
            None if spells_epsilon(text) => Some(Lookahead::Empty),
            found => found,
        }
    }

    /// Brackets and commas may be members, so the text is read item by item.
    fn set(&self, phrase: Phrase) -> Option<BTreeSet<Lookahead>> {
        let text = phrase.as_str();
        if self.one(text).is_none() && is_nothing(phrase) {
            return Some(BTreeSet::new());
        }
        let mut set = BTreeSet::new();
        for part in text.split('∪').map(str::trim) {
            let within = |open: &str, close: &str| part.strip_prefix(open)?.strip_suffix(close);
            let listed = if self.0.get("[").is_some() { None } else { within("[", "]") };
            let mut rest = within("{", "}").or(listed).unwrap_or(part).trim();
            while !rest.is_empty() {
                let (item, after) = rest.split_at(item_length(rest));
                match self.one(item) {
                    Some(member) => set.extend([member]),
                    None => set.extend(self.0.split(item).ok()?),
                }
                let after = after.trim_start();
                rest = after.strip_prefix([',', ';']).unwrap_or(after).trim_start();
            }
        }
        Some(set)
    }
}

/// The bytes that the first item of a list takes. Its first character belongs to it even if that is a comma.
fn item_length(list: &str) -> usize {
    let quoted = |quote: char| Some(list.strip_prefix(quote)?.find(quote)? + 2 * quote.len_utf8());
    let separator = list.char_indices().skip(1).find(|&(_, sign)| ",; ".contains(sign));
    QUOTES.into_iter().find_map(quoted).or(separator.map(|(at, _)| at)).unwrap_or(list.len())
}

/// The sets that are asked for: one of `V`s for each owner `K`.
struct Family<'s, K, V> {
    owners: &'s Names<K>,
    /// What the sets are called.
    term: Term,
    /// Whether a name or heading is that of other sets.
    is_foreign: &'s dyn Fn(Phrase) -> bool,
    members: &'s dyn Fn(Phrase) -> Option<BTreeSet<V>>,
}

impl<K: Copy + Ord, V: Copy + Ord> Family<'_, K, V> {
    fn read(&self, paper: &mut Paper) -> Parsed<Table<K, BTreeSet<V>>> {
        let mut parser = Parser { family: self, entries: Entries::new(), layout: None, is_elsewhere: false };
        for line in paper.lines.clone() {
            if !parser.row(line, paper) && !parser.line(line.body(), paper)? {
                parser.dismiss(line, paper)?;
            }
        }
        if parser.entries.is_empty() { Err(paper.lacks("set")) } else { Ok(parser.entries.finish()) }
    }

    /// The owner in `FIRST(E)`, `E({q0})`, `ε-closure[q0]`, `Fi_E` or `E`.
    fn owner(&self, name: &str) -> Option<K> {
        let called = argument(name);
        let single = called.and_then(|inner| inner.strip_prefix('{')?.strip_suffix('}'));
        let subscript = name.split_once('_').map(|(_, inner)| inner);
        let candidates = [Some(name), called, single, subscript, Some(unmarked(name))];
        candidates.into_iter().flatten().find_map(|name| self.owners.get(name.trim()))
    }

    fn is_owner(&self, phrase: Phrase) -> bool {
        self.owners.get(phrase.as_str()).is_some()
    }

    fn is_title(&self, cell: Phrase) -> bool {
        has_term(cell, self.term) || (self.term == Term::Closure && cell.as_str().starts_with("E("))
    }
}

/// Where in a table the sets are.
enum Layout<K> {
    Column(usize),
    /// The owner of each column.
    Row(Vec<Option<K>>),
}

/// What the name of a set stands for.
#[derive(Clone, Copy)]
enum Named<K> {
    Own(K),
    /// A set of another family.
    Foreign,
}

impl<K> Named<K> {
    fn own(self) -> Option<K> {
        match self {
            Named::Own(owner) => Some(owner),
            Named::Foreign => None,
        }
    }
}

struct Statement<'a, K, V> {
    owner: K,
    set: BTreeSet<V>,
    phrase: Phrase<'a>,
}

struct Parser<'a, 's, K, V> {
    family: &'s Family<'s, K, V>,
    entries: Entries<'a, K, BTreeSet<V>>,
    /// That of the last heading of a table.
    layout: Option<Layout<K>>,
    /// The lines are under the heading of other sets.
    is_elsewhere: bool,
}

impl<'a, K: Copy + Ord, V: Copy + Ord> Parser<'a, '_, K, V> {
    fn dismiss(&mut self, line: &Line, paper: &mut Paper) -> Result<(), Diagnostic> {
        let body = line.body();
        if line.setting == Setting::Heading || !body.has_one_of("=") {
            let stays_elsewhere = self.is_elsewhere && !has_term(body, self.family.term);
            self.is_elsewhere = (self.family.is_foreign)(body) || stays_elsewhere;
        }
        if self.is_elsewhere || body.as_str().contains(['⊆', '⊇']) {
            paper.skip(body, Reason::Working);
            return Ok(());
        }
        paper.dismiss(line)
    }

    fn add_all(&mut self, statements: Vec<Statement<'a, K, V>>, paper: &mut Paper) {
        for Statement { owner, set, phrase } in statements {
            self.entries.add_round(paper, owner, set, phrase);
        }
    }

    fn named(&self, name: Phrase) -> Option<Named<K>> {
        let is_bare = self.family.is_owner(name);
        let has_own_term = has_term(name, self.family.term);
        // What stands before the brackets is one name, and no sentence.
        let has_spaces = name.outside().any(|index| name.kind(index) == Some(TokenKind::Space));
        let is_short_title = has_own_term && name.outside().count() <= LONGEST_NAME;
        if has_spaces && !is_bare && !is_short_title {
            return None;
        }
        let owner = self.family.owner(name.as_str())?;
        let is_foreign = (self.family.is_foreign)(name) || (self.is_elsewhere && is_bare && !has_own_term);
        Some(if is_foreign { Named::Foreign } else { Named::Own(owner) })
    }

    /// `q0 -> {q0, q1}`, which has no equals sign.
    fn by_arrow(&self, line: Phrase<'a>) -> Option<Equation<'a, Named<K>>> {
        let (name, value) = line.split_once(|kind| kind == TokenKind::Arrow)?;
        value.inside('{')?;
        Some(Equation { key: self.named(name)?, name, sides: vec![value] })
    }

    /// `The closure of q0 is {q0, q1}`.
    fn by_verb(&self, line: Phrase<'a>) -> Option<Equation<'a, Named<K>>> {
        let verb = line.words().find(|&word| means(word, Concept::Is))?;
        let subject = line.before(verb);
        let value = line.after(verb);
        if !has_term(subject, self.family.term) || !value.opens_with("{") {
            return None;
        }
        let name = subject.pieces().next_back()?;
        Some(Equation { key: self.named(subject).or_else(|| self.named(name))?, name, sides: vec![value] })
    }

    /// Reads a line of equations, and says whether it is one.
    fn line(&mut self, line: Phrase<'a>, paper: &mut Paper) -> Result<bool, Diagnostic> {
        let mut equations = equations(line, paper.prose, |name| self.named(name));
        if equations.is_empty() {
            equations.extend(self.by_arrow(line).or_else(|| self.by_verb(line)));
        }
        let mut found = Vec::new();
        let mut taken = Vec::new();
        for equation in equations {
            let Named::Own(owner) = equation.key else { continue };
            let value = equation.value();
            if let Some((set, written)) = self.set(value, paper) {
                let phrase = equation.name.to(written);
                taken.push(phrase);
                for owner in [owner].into_iter().chain(self.sharers(&equation)) {
                    found.push(Statement { owner, set: set.clone(), phrase });
                }
            } else if value.inside('{').is_some() && !paper.prose.is_in(value) {
                return Err(paper.is_not(value, "a set of what belongs here"));
            } else if self.entries.get(&owner).is_none() && value.has_one_of("{") {
                paper.doubt(value, "this set cannot be read");
            }
        }
        if found.is_empty() {
            return Ok(false);
        }
        paper.take(line, taken);
        self.add_all(found, paper);
        Ok(true)
    }

    /// The set that a side gives, and the part of the side that is not a remark.
    fn set(&self, side: Phrase<'a>, paper: &Paper) -> Option<(BTreeSet<V>, Phrase<'a>)> {
        let mut parts = vec![side];
        if let Some(first) = side.cursor().step()
            && first.inside('{').is_some()
            && !side.has_one_of("∪")
        {
            parts.push(first);
        }
        parts.push(paper.prose.leading_without_remark(side));
        parts.retain(|part| !part.is_empty());
        let written = parts.into_iter().find_map(|part| Some(((self.family.members)(part)?, part)));
        // `FOLLOW(X) = FOLLOW(E)` copies a set that is known.
        let copied = || Some((self.entries.get(&self.named(side)?.own()?)?.clone(), side));
        written.or_else(copied)
    }

    /// The owners without a set so far that get the same one, as B does in `FIRST(A) = FIRST(B) = {a}`.
    fn sharers(&self, equation: &Equation<Named<K>>) -> Vec<K> {
        let names = equation.sides.iter().filter(|&&side| !self.family.is_owner(side));
        names.filter_map(|&side| self.named(side)?.own()).filter(|owner| self.entries.get(owner).is_none()).collect()
    }

    /// Reads the heading or a row of a table, and says whether the line is one.
    fn row(&mut self, line: &'a Line, paper: &mut Paper) -> bool {
        let body = line.body();
        let separator = Separator::candidates(line)[0];
        let cells =
            if draws_table(separator) { separator.cells(body) } else { body.split(|kind| kind == TokenKind::Gap) };
        if cells.len() < 2 || body.has_one_of("=:") {
            return false;
        }
        let Some(sets) = self.sets_in_row(&cells) else {
            let Some(layout) = self.heading(&cells) else { return false };
            self.layout = Some(layout);
            paper.used(body);
            return true;
        };
        let statement = |(owner, cell)| Some(Statement { owner, set: (self.family.members)(cell)?, phrase: cell });
        let Some(found) = sets.into_iter().map(statement).collect::<Option<Vec<_>>>() else {
            paper.doubt(body, "this row cannot be read");
            return false;
        };
        paper.take(body, [cells[0]].into_iter().chain(found.iter().map(|statement| statement.phrase)));
        self.add_all(found, paper);
        true
    }

    /// The cells of a row that hold sets, each with its owner.
    fn sets_in_row(&self, cells: &[Phrase<'a>]) -> Option<Vec<(K, Phrase<'a>)>> {
        let owner = self.family.owner(cells[0].as_str());
        match &self.layout {
            Some(Layout::Column(column)) => Some(vec![(owner?, *cells.get(*column)?)]),
            Some(Layout::Row(owners)) => {
                let is_titled = cells.iter().rposition(|&cell| self.family.is_title(cell)) == Some(0);
                // A numbered row is a round of the computation.
                if owner.is_some() || !(is_titled || is_numbering(cells[0])) {
                    return None;
                }
                Some(owners.iter().zip(cells).filter_map(|(&owner, &cell)| Some((owner?, cell))).collect())
            }
            None if cells.len() == 2 && !(self.family.is_foreign)(cells[0]) => Some(vec![(owner?, cells[1])]),
            None => None,
        }
    }

    fn heading(&self, cells: &[Phrase]) -> Option<Layout<K>> {
        let owners: Vec<Option<K>> = cells.iter().map(|cell| self.family.owner(cell.as_str())).collect();
        if owners[0].is_some() {
            return None;
        }
        if self.layout.is_none() && cells[1..].iter().all(|&cell| self.family.is_owner(cell)) {
            return Some(Layout::Row(owners));
        }
        let column = cells.iter().rposition(|&cell| self.family.is_title(cell))?;
        // A heading without a corner cell stands over the cells after the first.
        let has_corner = column > 0 && !(self.family.is_foreign)(cells[0]);
        Some(Layout::Column(if has_corner { column } else { column + 1 }))
    }
}
