//! LL(1) tables: a grid with the variables along one side and the symbols along the other, or a list of its cells.
//! A cell holds rules, their right sides, or their numbers.

use super::equations::{Entries, Equation, Table, equations};
use super::families::Lookaheads;
use super::forms::Spelling;
use super::names::{Names, argument, is_nothing};
use super::paper::{Paper, Read, Source};
use crate::document::Expected;
use crate::model::cfg::Lookahead;
use crate::model::{Cfg, Grammar, Item, Rule, Variable};
use crate::notation::Diagnostic;
use crate::notation::page::{Line, Phrase, Reason, Setting, TokenKind};
use crate::notation::table::Separator;
use std::collections::{BTreeMap, BTreeSet};

const HINT: &str = "write a row for each variable and a column for each symbol, or lines such as `M[S, a] = S -> aS`";

/// What a cell may hold to say that it has no rule.
const ERRORS: [&str; 6] = ["error", "err", "x", "×", "sync", "synch"];

pub type Place = (Variable, Lookahead);
pub type Predictions = Table<Place, BTreeSet<Rule>>;

pub fn read(source: Source, cfg: &Cfg) -> Read<Predictions> {
    let grammar = Grammar::from(cfg);
    source.read(Expected::StackOrTape, &cfg.names, HINT, |paper| {
        let mut parser = Parser {
            spelling: Spelling::new(&grammar, &paper.reader),
            variables: Names::new(&cfg.names, Variable::new),
            lookaheads: Lookaheads::new(source.alphabet),
            numbered: (1..).zip(cfg.rules.iter().cloned()).collect(),
            columns: Vec::new(),
            entries: Entries::new(),
        };
        let mut lines = paper.lines.clone();
        // The student's own numbers for the rules may stand anywhere.
        lines.retain(|line| parser.number(line, cfg, paper).is_none());
        for line in lines {
            if parser.listed(line, paper)? || parser.row(line, paper)? {
                continue;
            }
            // Sets are the FIRST and FOLLOW that the table was made from.
            if line.body().has_one_of("{") {
                paper.skip(line.body(), Reason::Working);
            } else {
                let is_row = line.setting == Setting::Row && !parser.columns.is_empty();
                if is_row && !paper.prose.is_in(line.body()) {
                    paper.doubt(line.body(), "this row cannot be read");
                }
                paper.dismiss(line)?;
            }
        }
        if parser.entries.is_empty() { Err(paper.lacks("table")) } else { Ok(parser.entries.finish()) }
    })
}

/// What heads a row or a column.
#[derive(Clone, Copy)]
enum Title {
    Variable(Variable),
    Lookahead(Lookahead),
}

struct Column {
    title: Title,
    /// Its position among the cells, and in characters from the left.
    index: usize,
    offset: usize,
}

/// How the cells of a row find their columns.
#[derive(Clone, Copy)]
enum Alignment {
    /// By their order, since separators show the empty ones.
    Counted,
    /// By the title that they stand nearest to.
    LinedUp,
}

struct Parser<'a, 's> {
    spelling: Spelling<'s>,
    variables: Names<Variable>,
    lookaheads: Lookaheads,
    numbered: BTreeMap<usize, Rule>,
    columns: Vec<Column>,
    entries: Entries<'a, Place, BTreeSet<Rule>>,
}

impl<'a> Parser<'a, '_> {
    /// Reads a line such as `(1) S -> aS`.
    fn number(&mut self, line: &Line, cfg: &Cfg, paper: &mut Paper) -> Option<()> {
        let text = line.whole().trimmed().as_str().trim_start_matches(['(', 'r', 'R']);
        let (number, rule) = text.split_once([')', '.', ':'])?;
        let position = self.spelling.written_rule(rule.trim())?;
        self.numbered.insert(number.parse().ok()?, cfg.rules[position].clone());
        paper.used(line.whole());
        Some(())
    }

    fn title(&self, text: &str) -> Option<Title> {
        // Some books head the last column with ε.
        let lookahead =
            self.lookaheads.one(text).map(|next| if next == Lookahead::Empty { Lookahead::End } else { next });
        let bold = text.strip_prefix("**").and_then(|text| text.strip_suffix("**"));
        self.variables.get(bold.unwrap_or(text)).map(Title::Variable).or(lookahead.map(Title::Lookahead))
    }

    fn is_given(&self, head: Variable, body: &[Item]) -> bool {
        self.spelling.rule(&[Item::Variable(head)], body).is_some()
    }

    /// A rule, its right side or its number, in the row of `head`.
    fn rule(&self, text: &str, head: Variable) -> Option<Rule> {
        let text = text.trim();
        if let Some((left, right)) = text.split_once('→') {
            let head = if left.trim().is_empty() { head } else { self.variables.get(left.trim())? };
            return Some(Rule { head, body: self.spelling.form(right.trim())? });
        }
        let body = if text.is_empty() { None } else { self.spelling.form(text) };
        // A number is that of a rule, unless it is a right side itself.
        let is_rule = body.as_ref().is_some_and(|body| self.is_given(head, body));
        let number = text.trim_matches(['(', ')', 'r', 'R']).parse().ok().and_then(|number| self.numbered.get(&number));
        match number {
            Some(rule) if !is_rule => Some(rule.clone()),
            Some(_) | None => body.map(|body| Rule { head, body }),
        }
    }

    fn rules(&self, cell: Phrase, head: Variable) -> Option<BTreeSet<Rule>> {
        let listed = cell.unwrapped('{');
        let only = self.rule(listed.as_str(), head);
        // `x` and `-` may be right sides.
        let is_given = only.as_ref().is_some_and(|rule| self.is_given(head, &rule.body));
        if !is_given && (is_nothing(cell) || ERRORS.contains(&listed.as_str().to_lowercase().as_str())) {
            return Some(BTreeSet::new());
        }
        if let Some(rule) = only {
            return Some(BTreeSet::from([rule]));
        }
        let is_separator = |kind: TokenKind| matches!(kind, TokenKind::Sign(',' | ';' | '/' | '|') | TokenKind::Gap);
        let rules = listed.split(is_separator).into_iter().flat_map(split_before_heads);
        rules.map(|rule| self.rule(rule.as_str(), head)).collect()
    }

    fn demand_rules(&self, cell: Phrase, head: Variable, paper: &Paper) -> Result<BTreeSet<Rule>, Diagnostic> {
        self.rules(cell, head).ok_or_else(|| paper.is_not(cell, "a rule of the grammar"))
    }

    /// Reads a line such as `M[S, a] = S -> aS`, and says whether it is one.
    fn listed(&mut self, line: &'a Line, paper: &mut Paper<'a>) -> Result<bool, Diagnostic> {
        let found = equations(line.body(), paper.prose, |name| self.places(name));
        if found.is_empty() {
            return Ok(false);
        }
        let cells: Vec<Phrase> = found.iter().map(|equation| self.cell_of(equation, paper)).collect();
        paper.take(line.body(), found.iter().zip(&cells).map(|(equation, &cell)| equation.name.to(cell)));
        for (equation, cell) in found.iter().zip(cells) {
            // `M[S, a] = M[S, b] = rule` fills both.
            let mut places: Vec<Place> =
                equation.sides.iter().filter_map(|&side| self.places(side)).flatten().collect();
            places.extend(&equation.key);
            for place @ (head, _) in places {
                let mut rules = self.demand_rules(cell, head, paper)?;
                // A cell that is listed again gets a second rule.
                rules.extend(self.entries.get(&place).cloned().unwrap_or_default());
                self.entries.add_round(paper, place, rules, cell);
            }
        }
        Ok(true)
    }

    /// The equation's last side, without any remark after its rules.
    fn cell_of(&self, equation: &Equation<'a, Vec<Place>>, paper: &Paper) -> Phrase<'a> {
        let (head, _) = equation.key[0];
        let value = equation.value();
        if self.rules(value, head).is_some() { value } else { paper.prose.leading_without_remark(value) }
    }

    /// The cells that `M[S, a]`, `M[S][a]`, `S, a` or `M[S, {a, b}]` names. There is at least one.
    fn places(&self, name: Phrase) -> Option<Vec<Place>> {
        let indices = argument(name.as_str()).unwrap_or(name.as_str());
        let (first, second) = indices.split_once("][").or_else(|| indices.split_once(','))?;
        let own = self.title(first.trim())?;
        let crossing = |title: &str| place(own, self.title(title.trim())?);
        let several = || second.trim().strip_prefix('{')?.strip_suffix('}')?.split(',').map(crossing).collect();
        crossing(second).map(|only| vec![only]).or_else(several)
    }

    /// Reads the heading or a row of a grid, and says whether the line is one.
    fn row(&mut self, line: &'a Line, paper: &mut Paper<'a>) -> Result<bool, Diagnostic> {
        let row = if line.marker().is_empty() { line.whole() } else { line.body() };
        let (alignment, cells) = match Separator::candidates(line)[0] {
            Separator::Commas | Separator::Spaces => {
                (Alignment::LinedUp, row.trimmed().split(|kind| kind == TokenKind::Gap))
            }
            separator @ (Separator::Document | Separator::Bars | Separator::Semicolons | Separator::Tabs) => {
                (Alignment::Counted, separator.cells(row))
            }
        };
        let Some(own) = self.row_title(&cells, alignment) else {
            let Some(columns) = self.heading(&cells, alignment, paper) else { return Ok(false) };
            self.columns = columns;
            paper.used(line.whole());
            return Ok(true);
        };
        paper.used(row);
        for (index, &cell) in cells.iter().enumerate().skip(1) {
            let offset = paper.column(cell);
            let column = match alignment {
                Alignment::LinedUp => self.columns.iter().min_by_key(|column| column.offset.abs_diff(offset)),
                Alignment::Counted => self.columns.iter().find(|column| column.index == index),
            };
            match column.and_then(|column| place(own, column.title)) {
                Some(place @ (head, _)) => {
                    let rules = self.demand_rules(cell, head, paper)?;
                    let phrase = if cell.is_empty() { line.body() } else { cell };
                    self.entries.add_round(paper, place, rules, phrase);
                }
                None if cell.is_empty() => {}
                None => return Err(paper.error(cell, "this cell stands under no symbol")),
            }
        }
        Ok(true)
    }

    /// The title of a row under the last heading: a variable under symbols, or a symbol under variables.
    fn row_title(&self, cells: &[Phrase], alignment: Alignment) -> Option<Title> {
        let title = self.title(cells[0].as_str())?;
        place(title, self.columns.first()?.title)?;
        match alignment {
            Alignment::Counted if cells.len() == 1 => None,
            Alignment::Counted | Alignment::LinedUp => Some(title),
        }
    }

    /// The columns of a row that has only symbols, or only variables, after any corner.
    fn heading(&self, cells: &[Phrase], alignment: Alignment, paper: &Paper) -> Option<Vec<Column>> {
        let has_corner = self.title(cells[0].as_str()).is_none();
        let titles = if has_corner { &cells[1..] } else { cells };
        let mut columns = Vec::new();
        // The first cell of each row is its title, so the columns count from 1.
        for (index, &cell) in (1..).zip(titles).filter(|(_, cell)| !cell.is_empty()) {
            columns.push(Column { title: self.title(cell.as_str())?, index, offset: paper.column(cell) });
        }
        let least = match alignment {
            Alignment::Counted => 1,
            // Without separators, one title may be any line.
            Alignment::LinedUp => 2,
        };
        let are_alike = columns.iter().all(|column| place(columns[0].title, column.title).is_none());
        if columns.len() >= least && are_alike { Some(columns) } else { None }
    }
}

/// Parts `A → a A → b`, which is what a line break within a cell may have become.
fn split_before_heads(rules: Phrase) -> Vec<Phrase> {
    let later_arrows = rules.outside().filter(|&index| rules.kind(index) == Some(TokenKind::Arrow)).skip(1);
    let mut parts = Vec::new();
    let mut rest = rules;
    for head in later_arrows.filter_map(|arrow| rules.part(0..arrow).pieces().next_back()) {
        parts.push(rest.before(head));
        rest = head.to(rules);
    }
    parts.push(rest);
    parts
}

fn place(one: Title, other: Title) -> Option<Place> {
    match (one, other) {
        (Title::Variable(variable), Title::Lookahead(next)) | (Title::Lookahead(next), Title::Variable(variable)) => {
            Some((variable, next))
        }
        (Title::Variable(_), Title::Variable(_)) | (Title::Lookahead(_), Title::Lookahead(_)) => None,
    }
}
