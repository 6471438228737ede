//! A set or a condition for each variable or state.

use super::equations::{Entries, Placed};
use super::names::{Names, argument};
use super::paper::{Paper, Read, Source};
use super::sentences::without_remark;
use super::sets;
use super::terms::{Term, is_term};
use crate::document::Expected;
use crate::model::{Alphabet, Set, Symbol};
use crate::notation::page::{Line, Phrase, Reason, TokenKind};
use crate::notation::set::{self, say};
use std::collections::BTreeMap;

/// The invariants as they were read, each after the name of its variable or state.
pub fn written(claims: &[Placed<Set>], owners: &[String], alphabet: &Alphabet) -> String {
    owners.iter().zip(claims).map(|(name, claim)| format!("{name}: {}\n", say(&claim.value, alphabet))).collect()
}

/// `separator` is the symbol that stands between the input and the stack, if there is a stack.
pub fn read(source: Source, owners: &[String], separator: Option<Symbol>) -> Read<Vec<Placed<Set>>> {
    let hint = format!("write a line such as `{}: {{ ... }}` for each; ∅ is the empty set", owners[0]);
    let known = Names::new(owners, |index| index);
    let context = set::Names { separator, ..set::Names::default() };
    source.read(Expected::Set, owners, &hint, |paper| {
        let mut entries = Entries::new();
        let mut faults = BTreeMap::new();
        for line in paper.lines.clone() {
            let Some(Statement { owner, name, claim }) = statement(line, &known, paper) else {
                paper.dismiss(line)?;
                continue;
            };
            let read = |claim| sets::assertion(claim, &context, &paper.reader).map(|set| (set, claim));
            match read(claim).or_else(|fault| read(without_remark(claim)).map_err(|_| fault)) {
                Ok((set, claim)) => {
                    paper.take(line.body(), [name.to(claim)]);
                    let set = set.keep(paper);
                    entries.add(paper, owner, set, claim);
                }
                // A rule of the grammar looks like a claim, and so does a step of the proof.
                Err(fault) => {
                    paper.skip(line.body(), Reason::Working);
                    if entries.get(&owner).is_some() && !line.body().has(TokenKind::Arrow) {
                        paper.doubt(claim, "this claim cannot be read");
                    }
                    faults.insert(owner, fault);
                }
            }
        }
        if let Some(owner) = (0..owners.len()).find(|owner| entries.get(owner).is_none()) {
            let silence = || paper.error_in_all(format!("nothing is said of {}", owners[owner]));
            return Err(faults.remove(&owner).unwrap_or_else(silence));
        }
        Ok(entries.finish().map(|claims| claims.into_values().collect()))
    })
}

struct Statement<'a> {
    /// The position of the variable or state.
    owner: usize,
    name: Phrase<'a>,
    claim: Phrase<'a>,
}

/// `S: claim`, `L(S) = claim`, `S derives claim` or `S ⇒* w iff claim`.
fn statement<'a>(line: &'a Line, known: &Names<usize>, paper: &Paper) -> Option<Statement<'a>> {
    let mut body = line.body().without_closing(".,;");
    if body.opens_with("|") {
        body = body.part(1..body.len()).without_closing("|");
    }
    let is_sign = |token: &Phrase| {
        token.opens_with(":=|")
            || token.is(TokenKind::Arrow)
            || token.is(TokenKind::CellBreak)
            || is_term(*token, Term::Derives)
    };
    let sign = body.outside().map(|index| body.token_at(index)).find(is_sign)?;
    let label = body.before(sign);
    let name = if known.get(label.as_str()).is_some() { label } else { paper.prose.trailing(label) };
    let text = name.as_str();
    let subscript = text.split_once('_').map(|(_, inner)| inner.trim_matches(['{', '}']));
    let owner = [Some(text), argument(text), subscript].into_iter().flatten().find_map(|name| known.get(name))?;
    let mut claim = body.after(sign);
    if let Some(iff) = claim.pieces().find(|token| ["↔", "iff"].contains(&token.as_str()))
        && claim.before(iff).as_str().trim_start_matches(['^', '*', ' ']) == "w"
    {
        claim = claim.after(iff);
    }
    // `S -> a | b` could be read as a set, but is a rule where other lines give claims after a colon.
    let is_rule =
        sign.as_str() == "→" && !claim.opens_with("{") && paper.lines.iter().any(|line| line.body().has_one_of(":"));
    if is_rule || claim.is_empty() { None } else { Some(Statement { owner, name, claim }) }
}
