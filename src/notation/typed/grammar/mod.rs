//! Grammars of every type as text.
//!
//! The page is read twice. The first pass learns the variables, so that the second can tell rules from sentences and
//! a rule's symbols from a remark after it.

mod alternatives;
mod assemble;
mod declarations;
mod ebnf;
mod family;
mod names;
mod parting;
mod rules;
mod statement;
mod syntax;
mod vocabulary;

use super::choose::choose;
use super::outline::Outline;
use super::position::Position;
use super::scan::{self, Parsed, Scanner, Segment};
use crate::model::Model;
use crate::notation::keywords::Concept;
use crate::notation::page::{BlockId, Claim, Cursor, Ledger, Line, Page, Phrase, Reason, Setting, TokenKind};
use crate::notation::table::is_ruler;
use crate::notation::{Diagnostic, Kind, Reader, limit};
use family::Grammars;
use names::Known;
use statement::{Link, Rule, Statement};
use syntax::Syntax;

pub fn read(page: &Page, kind: Kind, ledger: &mut Ledger, reader: &mut Reader) -> Result<Model, Diagnostic> {
    let mut syntax = Syntax { alphabet: reader.declared, known: None };
    let first = Pass::new(syntax).outline(page)?;
    let entries = first.entries().chain(first.mentions.iter().map(|(entry, _)| entry));
    let statements: Vec<&Statement> = entries.map(|entry| &entry.statement).collect();
    let known = Known::new(&statements, syntax.alphabet);
    syntax.known = Some(&known);
    let outline = Pass::new(syntax).outline(page)?;
    choose(&Grammars { syntax, known: &known, quantifiers: &outline.quantifiers, kind }, &outline, ledger, reader)
}

/// One pass over a page.
struct Pass<'s, 'a> {
    syntax: Syntax<'s>,
    /// What the next line may go on with.
    above: Above<'a>,
    /// The table whose header says that its rows are rules.
    table_of_rules: Option<BlockId>,
}

#[derive(Clone, Copy)]
enum Above<'a> {
    Nothing,
    /// A variable alone on its line, as in yacc's layout.
    Name(Phrase<'a>),
    Rule {
        left: Phrase<'a>,
        is_open: bool,
    },
    Derivation,
}

impl<'s: 'a, 'a> Pass<'s, 'a> {
    fn new(syntax: Syntax<'s>) -> Self {
        Pass { syntax, above: Above::Nothing, table_of_rules: None }
    }

    fn outline(&mut self, page: &'a Page) -> Result<Outline<'a, Statement<'a>>, Diagnostic> {
        let mut outline = Outline::new(self.syntax.alphabet);
        let mut scanner = Scanner::default();
        let mut is_in_tree = false;
        for (index, line) in page.lines().iter().enumerate() {
            let next = page.lines().get(index + 1);
            let has_no_rule = !line.body().as_str().contains(['→', '⇒', '=', ':']);
            is_in_tree = has_no_rule
                && (is_in_tree || [Some(line), next].into_iter().flatten().any(|line| self.is_branches(line)));
            match line.setting {
                Setting::Picture => outline.add_words(line, Reason::Picture),
                Setting::Drawing(_) => outline.add_words(line, Reason::Working),
                Setting::Heading | Setting::Text | Setting::Code | Setting::Maths | Setting::Row => {
                    if is_in_tree {
                        outline.add_words(line, Reason::Working);
                    } else if is_ruler(line) {
                        outline.claim(line.whole(), Claim::Trivia);
                    } else {
                        let segments = self.segments(line, next, &mut scanner)?;
                        outline.add_line(line, segments);
                    }
                }
            }
        }
        Ok(outline)
    }

    /// Whether a line is the `/ | \` of a parse tree, whose lone bars would go on with the rule above.
    fn is_branches(&self, line: &Line) -> bool {
        let text = line.whole().as_str();
        line.whole().has(TokenKind::Sign('/')) && text.chars().all(|sign| "/|\\_ \t".contains(sign))
    }

    fn segments(
        &mut self,
        line: &'a Line,
        next: Option<&'a Line>,
        scanner: &mut Scanner,
    ) -> Result<Vec<Segment<'a, Statement<'a>>>, Diagnostic> {
        let body = line.body();
        if let Some(parsed) = self.row_of_rules(line) {
            return Ok(vec![Segment::Statement(body, parsed)]);
        }
        let mut cursor = body.cursor();
        let sign_follows =
            next.is_some_and(|next| matches!(next.body().as_str().chars().next(), Some(':' | '→' | '=')));
        if sign_follows && self.syntax.name(&mut cursor).is_some() && cursor.is_done() {
            self.above = Above::Name(body);
            return Ok(vec![Segment::Statement(body, Parsed::Stated(Vec::new()))]);
        }
        let mut above = std::mem::replace(&mut self.above, Above::Nothing);
        // A bar may go on with a rule after a line such as `and finally`.
        if let Above::Rule { left, .. } = above
            && body.pieces().all(|word| self.syntax.is_stranger(word))
            && next.is_some_and(|next| next.setting != Setting::Row && next.body().as_str().starts_with('|'))
        {
            self.above = Above::Rule { left, is_open: false };
        }
        let segments = scanner.scan(body, |cursor, position| {
            // Only the line's first token can go on with the line above.
            let above = std::mem::replace(&mut above, Above::Nothing);
            let parsed = cursor
                .attempt(|cursor| self.continuation(cursor, above))
                .or_else(|| cursor.attempt(|cursor| self.resumption(cursor)))
                .or_else(|| self.statement(cursor, position, next))?;
            self.above = match &parsed {
                Parsed::Stated(statements) => match statements.last() {
                    Some(Statement::Rule(rule)) => Above::Rule { left: rule.left, is_open: rule.is_open() },
                    Some(_) | None => Above::Nothing,
                },
                Parsed::Skipped(Reason::Working) => Above::Derivation,
                Parsed::Skipped(_) | Parsed::InPassing(_) | Parsed::Heading => Above::Nothing,
            };
            Some(parsed)
        })?;
        Ok(segments)
    }

    /// A table headed `Variable` and `Rules` has a rule in each row, with no arrow.
    fn row_of_rules(&mut self, line: &'a Line) -> Option<Parsed<Statement<'a>>> {
        let cells = line.body().split(|kind| kind == TokenKind::CellBreak);
        let [left, right] = cells[..] else { return None };
        if left.meaning().has(Concept::Variable) && right.meaning().has(Concept::Rule) {
            self.table_of_rules = Some(line.block);
            return Some(Parsed::Heading);
        }
        if self.table_of_rules != Some(line.block) || right.has(TokenKind::Arrow) {
            return None;
        }
        let left = left.parse(|cursor| self.syntax.name(cursor))?;
        let rule = right.parse(|cursor| self.syntax.right_side(cursor, left, Link::Arrow))?;
        Some(Parsed::Stated(vec![Statement::Rule(rule)]))
    }

    /// What starts with a bar or an arrow, or follows a line that ends with one, belongs to the rule before.
    fn continuation(&self, cursor: &mut Cursor<'a>, above: Above<'a>) -> Option<Parsed<Statement<'a>>> {
        let syntax = self.syntax;
        let rule = match above {
            Above::Nothing => return None,
            Above::Derivation => return cursor.take(TokenKind::Arrow).map(|_| skip_derivation(cursor, syntax)),
            Above::Name(left) if cursor.punctuation(":=").is_some() => syntax.right_side(cursor, left, Link::Colon)?,
            Above::Name(left) => {
                cursor.take(TokenKind::Arrow).and_then(|_| syntax.right_side(cursor, left, Link::Arrow))?
            }
            Above::Rule { .. } if cursor.sees(length_of_something) => return None,
            Above::Rule { left, is_open } => {
                let link = if cursor.punctuation("|").is_some() {
                    Link::Bar
                } else if cursor.take(TokenKind::Arrow).is_some() {
                    Link::Arrow
                } else if is_open && self.is_only_symbols(*cursor) {
                    Link::Wrapped
                } else {
                    return None;
                };
                let rule = syntax.right_side(cursor, left, link)?;
                // `| S -> a |` is a row of a table, with a rule of its own.
                let is_over = cursor.is_done() || cursor.is_at_sign(";");
                if rule.is_open() && !is_over {
                    return None;
                }
                rule
            }
        };
        Some(Parsed::Stated(vec![Statement::Rule(rule)]))
    }

    /// After a remark in brackets, the alternatives of the line's rule may go on.
    fn resumption(&self, cursor: &mut Cursor<'a>) -> Option<Parsed<Statement<'a>>> {
        let Above::Rule { left, .. } = self.above else { return None };
        let before = cursor.rest().line().body().before(cursor.rest());
        if !before.as_str().ends_with([')', ']', '}']) {
            return None;
        }
        cursor.punctuation("|")?;
        let rule = self.syntax.right_side(cursor, left, Link::Bar).filter(|rule| !rule.is_open())?;
        Some(Parsed::Stated(vec![Statement::Rule(rule)]))
    }

    fn is_only_symbols(&self, cursor: Cursor) -> bool {
        let line = cursor.rest();
        !line.as_str().contains(['→', '⇒', '=', ':']) && !cursor.is_at_sign(";})") && !self.syntax.has_stranger(line)
    }

    /// The parsers are tried in order, those whose signs leave the least doubt first. `next` is the line below.
    fn statement(
        &self,
        cursor: &mut Cursor<'a>,
        position: Position,
        next: Option<&Line>,
    ) -> Option<Parsed<Statement<'a>>> {
        let syntax = self.syntax;
        let has_arrows = syntax.known.is_some_and(|known| known.has_arrows);
        let is_in_text = position == Position::InText;
        if let Some(language) = cursor.attempt_before(scan::language, |after| !after.is_at(TokenKind::Arrow)) {
            return Some(language);
        }
        if let Some(statements) = cursor.attempt(|cursor| syntax.tuple(cursor)) {
            return Some(Parsed::Stated(statements));
        }
        if let Some(parsed) = cursor.attempt(|cursor| syntax.captioned(cursor).filter(|it| self.is_surely_caption(it)))
        {
            return Some(parsed);
        }
        if let Some(rule) = cursor.attempt(|cursor| syntax.arrow_rule(cursor, position)) {
            return Some(self.rule_or_step(rule, next));
        }
        if let Some(parsed) = cursor.attempt(|cursor| derivation(cursor, syntax)) {
            return Some(parsed);
        }
        if let Some(parsed) = cursor.attempt(|cursor| syntax.definition(cursor)) {
            return Some(parsed);
        }
        if (!is_in_text || !has_arrows)
            && let Some(rule) = cursor.attempt(|cursor| syntax.weak_rule(cursor))
        {
            return Some(Parsed::Stated(vec![Statement::Rule(rule)]));
        }
        if !is_in_text
            && !has_arrows
            && let Some(rule) = cursor.attempt(|cursor| syntax.pair(cursor))
        {
            return Some(Parsed::Stated(vec![Statement::Rule(rule)]));
        }
        let start = cursor.attempt(|cursor| syntax.role(cursor))?;
        Some(Parsed::Stated(vec![start]))
    }

    /// Until the variables are known, `Rule = ...` must be tried as a rule.
    fn is_surely_caption(&self, parsed: &Parsed<Statement>) -> bool {
        self.syntax.known.is_some() || matches!(parsed, Parsed::Stated(statements) if !statements.is_empty())
    }

    /// Beside rules with `→`, `S ⇒ aSb` is a step of a derivation.
    fn rule_or_step(&self, mut rule: Rule<'a>, next: Option<&Line>) -> Parsed<Statement<'a>> {
        let goes_on_deriving = next.is_some_and(|next| next.body().as_str().starts_with('⇒'));
        if rule.left.line().body().as_str().starts_with('|') && rule.is_open() && rule.alternatives.len() > 1 {
            rule.alternatives.pop();
        }
        let has_other_rules = self.syntax.known.is_some_and(|known| known.has_arrow_rule(rule.left.as_str()));
        match rule.link {
            Link::DoubleArrow if has_other_rules && goes_on_deriving => Parsed::Skipped(Reason::Working),
            Link::DoubleArrow if has_other_rules && rule.alternatives.len() == 1 => {
                Parsed::InPassing(vec![Statement::Rule(rule)])
            }
            Link::DoubleArrow | Link::Arrow | Link::Equals | Link::Colon | Link::Pair | Link::Bar | Link::Wrapped => {
                Parsed::Stated(vec![Statement::Rule(rule)])
            }
        }
    }
}

/// Takes the `|w| =` of `|w| = 2`, whose first bar goes on with no rule.
fn length_of_something(cursor: &mut Cursor) -> Option<()> {
    cursor.sign("|")?;
    cursor.attached()?.word()?;
    cursor.attached()?.sign("|")?;
    cursor.sign("=<>≤≥≠").map(drop)
}

/// Takes `S ⇒ aSb ⇒ aabb` or `S ⇒* aabb`.
fn derivation<'a>(cursor: &mut Cursor<'a>, syntax: Syntax) -> Option<Parsed<Statement<'a>>> {
    let before = *cursor;
    syntax.name(cursor)?;
    cursor.take(TokenKind::Arrow)?;
    let is_starred = cursor.is_attached() && cursor.clone().sign("*^_").is_some();
    let ahead = cursor.rest().tokens().iter().take(limit::NAME_BYTES);
    let has_bar = ahead.clone().any(|token| token.kind == TokenKind::Sign('|'));
    if has_bar || !(is_starred || ahead.clone().any(|token| token.kind == TokenKind::Arrow)) {
        return None;
    }
    let parsed = skip_derivation(cursor, syntax);
    let arrows = cursor.since(before).tokens().iter().filter(|token| token.kind == TokenKind::Arrow).count();
    (is_starred || arrows > 1).then_some(parsed)
}

fn skip_derivation<'a>(cursor: &mut Cursor<'a>, syntax: Syntax) -> Parsed<Statement<'a>> {
    let goes_on = |next: Phrase| !syntax.is_stranger(next) && !matches!(next.kind(0), Some(TokenKind::Sign(',' | ';')));
    while cursor.peek().is_some_and(goes_on) || (cursor.is_attached() && cursor.kind() == Some(TokenKind::Word)) {
        cursor.step();
    }
    Parsed::Skipped(Reason::Working)
}
