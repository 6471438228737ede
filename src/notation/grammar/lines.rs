//! Sorts the lines of a grammar into rules, declarations and prose.

use crate::notation::clean::ARROW;
use crate::notation::text::{Brackets, foreign_words, has_word, is_label, name_key, undressed};
use crate::notation::{Diagnostic, Reader, excerpt};

pub struct RawRule<'a> {
    pub left: &'a str,
    pub right: &'a str,
}

#[derive(Default)]
pub struct Outline<'a> {
    pub rules: Vec<RawRule<'a>>,
    pub start: Option<&'a str>,
    pub variables: Vec<&'a str>,
    /// The last place of a tuple `(V, Σ, P, S)`, which may be a variable or only the name of that place.
    tuple_start: Option<&'a str>,
    /// Lines that are neither rules nor declarations.
    leftovers: Vec<&'a str>,
}

/// A capital with digits, a subscript or primes, or a name in brackets.
pub fn looks_like_variable(text: &str) -> bool {
    let bracketed = (text.starts_with('<') && text.ends_with('>')) || (text.starts_with('[') && text.ends_with(']'));
    let decorated = |rest: &str| rest.starts_with('_') || rest.chars().all(|c| c.is_ascii_digit() || c == '\'');
    (bracketed && text.len() > 2)
        || (!text.contains(' ') && text.strip_prefix(char::is_uppercase).is_some_and(decorated))
}

fn is_name(text: &str) -> bool {
    looks_like_variable(text)
        || (text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || "_-'".contains(c)))
}

/// The lines but for parse trees drawn with `/ | \`, whose lone bars would go on with the rule above.
fn without_drawings<'a>(reader: &mut Reader<'a>) -> Vec<&'a str> {
    let is_branches = |line: &str| line.contains('/') && line.chars().all(|sign| "/|\\_ \t".contains(sign));
    let is_plain = |line: &&str| !line.contains([ARROW, '=', ':']);
    let (all, mut lines): (Vec<&str>, _) = (reader.clean.lines().collect(), Vec::new());
    for block in all.chunk_by(|one, other| is_plain(one) && is_plain(other)) {
        let branches = block.iter().position(|line| is_branches(line) && !reader.declared.uses('/'));
        let root = branches.map_or(block.len(), |at| at.saturating_sub(1));
        block.get(root).into_iter().for_each(|line| reader.skip(line));
        lines.extend(&block[..root]);
    }
    lines
}

impl<'a> Outline<'a> {
    pub fn new(reader: &mut Reader<'a>) -> Result<Self, Diagnostic> {
        let (mut outline, has_arrows) = (Outline::default(), reader.clean.text().contains(ARROW));
        let mut in_braces = false;
        for line in without_drawings(reader) {
            let mut bare = undressed(line);
            if bare.len() < line.trim().len() {
                reader.say(
                    Diagnostic::note("bullets and numbers before rules were ignored")
                        .at(reader.span(line.trim()))
                        .about(crate::notation::Cause::Skipped),
                );
            }
            if let Some(inside) =
                bare.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|inside| !inside.contains('"'))
            {
                bare = inside;
            }
            if in_braces
                && bare.trim_end_matches(['.', ')']).ends_with('}')
                && bare.matches('}').count() > bare.matches('{').count()
            {
                (bare, in_braces) = (bare[..bare.rfind('}').unwrap_or(0)].trim_end(), false);
            }
            match bare.find(ARROW) {
                _ if bare.is_empty() => {}
                _ if outline.continues(bare, reader) => {}
                Some(arrow) => in_braces |= outline.rule_line(bare, arrow, reader)?,
                None if bare.ends_with('{') && !reader.declared.uses('{') => in_braces = true,
                None => outline.other_line(bare, has_arrows, reader),
            }
        }
        outline.settle_leftovers(reader)?;
        if outline.rules.is_empty() {
            return Err(Diagnostic::error("there is no rule in this file").hint("write rules such as `S -> aSb | ε`"));
        }
        outline.start = outline.start.or(outline.tuple_start.filter(|start| outline.defines(start)));
        Ok(outline)
    }

    fn defines(&self, name: &str) -> bool {
        let key = name_key(name);
        self.rules.iter().any(|rule| rule.left.chars().next() == name.chars().next() && name_key(rule.left) == key)
    }

    /// A line that starts with a bar or an arrow, or follows one that ends with one, belongs to the rule before.
    fn continues(&mut self, line: &'a str, reader: &Reader) -> bool {
        let Some(last) = self.rules.last_mut() else { return false };
        let (left, is_open) = (last.left, last.right.is_empty() || last.right.ends_with('|'));
        let is_more_symbols = !line.contains([ARROW, '=', ':'])
            && foreign_words(line, reader.declared) == 0
            && !is_label(line.trim_end_matches(char::is_alphanumeric));
        let right = match line.strip_prefix(['|', ARROW]) {
            Some(right) if !right.contains(ARROW) => right.trim(),
            _ if is_open && is_more_symbols => line,
            _ => return false,
        };
        match last.right.strip_suffix('|') {
            Some(before) if !line.starts_with(ARROW) => last.right = before,
            _ if last.right.is_empty() => _ = self.rules.pop(),
            _ => {}
        }
        self.rules.push(RawRule { left, right });
        true
    }

    /// Returns whether the line opens a brace around the rules and leaves it open.
    fn rule_line(&mut self, line: &'a str, arrow: usize, reader: &mut Reader) -> Result<bool, Diagnostic> {
        let alphabet = reader.declared;
        let is_free = |sign: char| !alphabet.uses(sign);
        // `P = {S -> ...`, `R: S -> ...` and `G = ({S}, {a}, {S -> ...` all end in one of these signs.
        let head = &line[..arrow];
        let opener = head
            .rfind(|c| "=:{".contains(c) && is_free(c))
            .filter(|&at| !head[..at].ends_with('_') && !head[at + 1..].trim().is_empty());
        let (mut rest, mut stays_open) = (&line[opener.map_or(0, |at| at + 1)..], false);
        if opener.is_some_and(|at| line[at..].starts_with('{')) {
            let end = Brackets(alphabet).outside(rest).find(|&(_, sign)| sign == '}').map(|(at, _)| at);
            let after = end.map_or("", |end| rest[end + 1..].trim_matches([',', ')', '.', ' ']));
            self.tuple_start = self.tuple_start.or(is_name(after).then_some(after));
            (rest, stays_open) = (&rest[..end.unwrap_or(rest.len())], end.is_none());
        }
        if line[arrow + ARROW.len_utf8()..].starts_with(['*', '^']) && is_free('*') && line.len() > arrow + 5 {
            return self.unreadable(line, true, reader).map(|()| stays_open);
        }
        // "The grammar is S -> ..."
        let introduced = [" is ", " are "]
            .iter()
            .find_map(|verb| rest.split(ARROW).next()?.rsplit_once(verb).filter(|(_, name)| is_name(name.trim())));
        if let Some((opening, name)) = introduced {
            reader.skip(opening);
            rest = &rest[name.as_ptr() as usize - rest.as_ptr() as usize..];
        }
        let (first, mut rules) = (rest, Vec::new());
        let (mut left, mut right) = rest.split_once(ARROW).unwrap_or((rest, ""));
        while let Some((between, after)) = right.split_once(ARROW) {
            let between = between.trim_end();
            let separator = Brackets(alphabet)
                .outside(between)
                .filter(|&(_, sign)| ",;".contains(sign) && is_free(sign))
                .last()
                .map(|(at, _)| at);
            let by_space = || {
                between.rfind([' ', '\t']).filter(|&at| {
                    is_name(&between[at + 1..]) && !alphabet.has(&between[at + 1..]) && !between[..at].trim().is_empty()
                })
            };
            let Some(cut) = separator.or_else(by_space) else {
                return self
                    .unreadable(line, first.contains(' ') && !self.rules.is_empty() || has_word(head), reader)
                    .map(|()| stays_open);
            };
            rules.push(RawRule { left: left.trim(), right: between[..cut].trim().trim_end_matches(" and") });
            (left, right) = (&between[cut + 1..], after);
        }
        rules.push(RawRule { left: left.trim(), right: right.trim() });
        let left = rules[0].left;
        if left.contains(' ')
            && !looks_like_variable(left)
            && foreign_words(left, alphabet) > 0
            && !left.starts_with('<')
        {
            return self.unreadable(line, foreign_words(rules[0].right, alphabet) > 0, reader).map(|()| stays_open);
        }
        self.rules.append(&mut rules);
        Ok(stays_open)
    }

    /// A sentence or a sample derivation is skipped; anything else with an arrow was meant as a rule.
    fn unreadable(&self, line: &str, is_remark: bool, reader: &mut Reader) -> Result<(), Diagnostic> {
        if is_remark && !line.contains('|') {
            reader.say(
                Diagnostic::warning(format!("`{}` was skipped: it has an arrow, but is no rule", excerpt(line)))
                    .at(reader.span(line))
                    .about(crate::notation::Cause::Skipped),
            );
            return Ok(());
        }
        Err(reader
            .error(line, "this looks like a rule, but cannot be read as one")
            .hint("write one variable, `->`, and its alternatives; `//` starts a comment"))
    }

    fn other_line(&mut self, line: &'a str, has_arrows: bool, reader: &mut Reader) {
        let brackets = Brackets(&crate::model::Alphabet::default()).split(line, |sign| sign == '=' || sign == ':');
        let (key, value) = match line.split_once(['=', ':']).filter(|_| brackets.len() > 1) {
            Some((key, value)) => (key.trim(), value.trim()),
            None => {
                line.split_once(" is ").filter(|(key, _)| key.to_lowercase().contains("start")).unwrap_or(("", line))
            }
        };
        let (lower, name) = (key.to_lowercase(), value.trim_end_matches(['.', ',', ';']).trim_matches(['{', '}', ' ']));
        let names_start = ["start", "initial", "axiom"].iter().any(|word| lower.contains(word))
            && (has_arrows || !reader.clean.text().contains(&format!("{key} =")));
        let set = value.trim_end_matches([',', ';', '.']).strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        if let Some(name) =
            line.split_once(" is ").filter(|(name, rest)| is_name(name) && rest.contains("start")).map(|(name, _)| name)
        {
            self.start = Some(name);
        } else if is_name(name)
            && (names_start
                || (key == "S"
                    && (name == "S"
                        || has_arrows && !reader.clean.lines().any(|line| undressed(line).starts_with("S →")))))
        {
            self.start = Some(name);
        } else if lower == "alphabet" {
        } else if value.starts_with("({")
            || (value.starts_with('<') && value.ends_with('>') && value.matches(',').count() >= 3)
            || (value.starts_with('(') && value.matches(',').count() == 3 && !reader.declared.has(","))
        {
            let places = Brackets(&crate::model::Alphabet::default())
                .split(value[1..value.rfind([')', '>']).unwrap_or(value.len()).max(1)].trim(), |sign| sign == ',');
            self.tuple_start =
                places.iter().rev().take(2).copied().find(|place| is_name(place) && !["P", "R"].contains(place));
        } else if let Some(set) =
            set.filter(|_| !key.is_empty() && (has_arrows || has_word(key) || ["V", "N", "T", "Σ"].contains(&key)))
        {
            if ["v", "n", "vn", "v_n"].contains(&lower.as_str())
                || lower.starts_with("variable")
                || lower.starts_with("non")
            {
                self.variables
                    .extend(set.split(',').map(str::trim).filter(|name| is_name(name) && !reader.declared.has(name)));
            }
        } else if is_name(key)
            && !(value.is_empty() && (has_arrows || has_word(key)))
            && self.is_weak_rule(key, value, has_arrows, reader)
        {
            let sign = line[key.len()..].trim_start().get(..1).unwrap_or_default();
            reader.read_as(reader.span(sign), sign, "`->`");
            self.rules.push(RawRule { left: key, right: value });
        } else {
            self.leftovers.push(line);
        }
    }

    /// `S = aSb` and `Expr : Expr + Term` are rules, but `Name: Ada Quill` and `Q1: my answer` are not.
    fn is_weak_rule(&self, key: &str, value: &str, has_arrows: bool, reader: &Reader) -> bool {
        let text = reader.clean.text();
        let recurs = text.len() > 100_000 || text.matches(key).count() > 1;
        let is_defined = |word: &str| {
            text.len() > 100_000
                || text.lines().any(|line| {
                    undressed(line)
                        .strip_prefix(word)
                        .is_some_and(|rest| rest.trim_start().starts_with(['=', ':', ARROW]))
                })
        };
        let strangers = || {
            let outside_angles = value.split('<').map(|part| part.split_once('>').map_or(part, |(_, after)| after));
            outside_angles
                .flat_map(|part| part.split(|c: char| !c.is_alphanumeric()))
                .filter(|word| foreign_words(word, reader.declared) > 0 && !is_defined(word))
                .count()
        };
        let has_symbols = value.contains(|c: char| c.is_alphabetic() || reader.declared.uses(c)) || value.is_empty();
        let is_first = !has_arrows
            && self.rules.is_empty()
            && (looks_like_variable(key) || value.split_whitespace().any(|word| has_word(word) && is_defined(word)));
        key.starts_with('<')
            || ((recurs || is_first || value.contains('|'))
                && (value.contains('|') || (has_symbols && strangers() == 0)))
    }

    /// Prose is skipped. A line with a bar, or of nothing but symbols, was meant as a rule.
    fn settle_leftovers(&mut self, reader: &mut Reader) -> Result<(), Diagnostic> {
        for line in std::mem::take(&mut self.leftovers) {
            let is_heading = is_label(line) || line.ends_with(':') || !line.contains(char::is_alphanumeric);
            let words = foreign_words(line, reader.declared);
            let broken_arrow = line.split_once(' ').is_some_and(|(first, rest)| {
                looks_like_variable(first) && rest.starts_with(['-', '>', '<', '?', '\u{fffd}'])
            });
            if !is_heading && (broken_arrow || (words == 0 && !line.contains(':')) || (line.contains('|') && words < 2))
            {
                let hint = if line.contains(['?', '\u{fffd}']) {
                    "the arrow may have been lost in saving; type `->`"
                } else {
                    "write `->` after the variable, or `//` before a comment"
                };
                return Err(reader.error(line, "this looks like a rule, but has no arrow").hint(hint));
            }
            reader.skip(line);
        }
        Ok(())
    }
}
