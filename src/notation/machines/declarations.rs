//! Lines that declare something: `start: q0`, `F = {q2}`, `q1 is the final state`, `M = (Q, Σ, δ, q0, F)`.

use crate::notation::Kind;
use crate::notation::text::has_word;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Start,
    /// `q0 = A`, which counts only if nothing else names the start: `q0: nothing seen yet` is a remark.
    StartBySymbol,
    Final,
    Reject,
    Bottom,
    WorkSymbols,
    Blank,
    /// When the machine accepts.
    Mode,
    Tape,
    Markers,
    States,
    Tuple,
    /// A heading, after which moves may follow.
    Moves,
    Ignored,
}

fn key_of(text: &str, kind: Kind) -> Option<Key> {
    if text.len() > 40 {
        return None;
    }
    let lower = text.to_lowercase().replace(['_', '-'], " ");
    // `Final state(s)` is a name, and `delta(q, a)` is not.
    let remark = lower.split_once('(').filter(|(name, remark)| name.len() > 4 && !remark.contains(','));
    let lower = remark.map_or(lower.as_str(), |(name, _)| name);
    let is_filler = |word: &&str| {
        ["the", "state", "states", "set", "of", "symbol", "symbols", "a", "an", "only", "my"].contains(word)
    };
    let core: Vec<&str> = lower.split_whitespace().filter(|word| !is_filler(word)).collect();
    Some(match core.concat().as_str() {
        "start" | "starting" | "initial" | "init" | "starts" | "qstart" => Key::Start,
        "final" | "finals" | "accept" | "accepting" | "accepted" | "qaccept" | "qacc" | "end" | "halt" | "halting"
        | "finalf" => Key::Final,
        "reject" | "rejecting" | "qreject" | "qrej" => Key::Reject,
        "stack" | "bottom" | "initialstack" | "startstack" | "stackstart" | "stackbottom" | "bottomstack" => {
            Key::Bottom
        }
        "γ" | "gamma" | "stackalphabet" | "tapealphabet" => Key::WorkSymbols,
        "blank" => Key::Blank,
        "acceptance" | "acceptby" | "acceptsby" | "mode" => Key::Mode,
        "tape" => Key::Tape,
        "markers" | "endmarkers" => Key::Markers,
        "δ" | "delta" | "transitions" | "moves" | "rules" | "transitionfunction" => Key::Moves,
        "σ" | "ς" | "sigma" | "alphabet" | "input" | "inputalphabet" | "tapes" | "type" | "sep" => Key::Ignored,
        "" if lower.contains("states") => Key::States,
        _ => match text {
            "Q" | "K" => Key::States,
            "F" => Key::Final,
            "q0" | "q_0" | "s" | "s0" | "s_0" | "S" | "I" | "Q0" | "Q_0" => Key::StartBySymbol,
            "Z" | "Z0" | "Z_0" | "z" | "z0" | "z_0" if kind == Kind::Pda => Key::Bottom,
            "B" | "b" if kind == Kind::Tm => Key::Blank,
            _ => return None,
        },
    })
}

pub fn parse(line: &str, kind: Kind) -> Option<(Key, &str)> {
    let line = line
        .trim_end_matches(['.', ';', ',', ':', ' ', '\t'])
        .strip_suffix(" where")
        .map_or(line, str::trim_end)
        .trim_end_matches(['.', ';', ',', ' ', '\t']);
    let is_tuple =
        |value: &str| value.starts_with(['(', '<']) && value.matches(',').count() >= 4 && !value.contains(['→', '=']);
    let by_sign = || {
        let by_dash = || {
            line.split_once(" - ")
                .or_else(|| line.split_once('→'))
                .filter(|(name, value)| name.trim().len() > 4 && !name.contains(',') && !value.contains('→'))
                .filter(|(name, _)| matches!(key_of(name, kind), Some(Key::Start | Key::Final)))
        };
        let (name, value) =
            line.split_once([':', '=']).or_else(by_dash).map(|(name, value)| (name.trim(), value.trim()))?;
        let role = key_of(value, kind).filter(|key| matches!(key, Key::Start | Key::Final) && value.len() > 4);
        if let Some(role) = role.filter(|_| key_of(name, kind).is_none_or(|key| key == Key::StartBySymbol)) {
            return super::moves::is_state(name).then_some((role, name)).filter(|_| name.len() <= 3);
        }
        // `q0: a -> q1` is a move, although `q0 = A` declares the start.
        let named = key_of(name, kind).filter(|&key| key == Key::Moves || !value.contains('→'));
        Some((named.or((is_tuple(value) && !name.contains([',', '(', '→'])).then_some(Key::Tuple))?, value))
    };
    let by_verb = || {
        let (before, after) = line.split_once(" is ").or_else(|| line.split_once(" are "))?;
        let names_states = |value: &str| {
            value.split(' ').all(|word| {
                !["not", "also", "the", "a", "it", "there", "accepting", "final"]
                    .contains(&word.to_lowercase().as_str())
            })
        };
        let claim = |name: &str, value| {
            key_of(name, kind).filter(|_| name.len() > 3 && names_states(value)).map(|key| (key, value))
        };
        claim(before, after).or_else(|| claim(after, before))
    };
    let (key, value) = by_sign()
        .or_else(by_verb)
        .or_else(|| (line.starts_with("({") && is_tuple(line)).then_some((Key::Tuple, line)))?;
    let lower = value.to_lowercase().replace(['-', '_'], " ");
    let is_mode_word =
        |word: &str| ["by", "and", "empty", "stack", "final", "state", "both", "halting"].contains(&word);
    let names_mode =
        key == Key::Final && kind.family() != Kind::Nfa && lower.split(' ').all(is_mode_word) && lower != "final";
    let value = if key == Key::Tuple {
        value.rfind([')', '>']).map_or(value, |end| &value[..=end])
    } else if key == Key::Moves {
        value
    } else {
        value
            .split_once(" (")
            .filter(|(states, remark)| !states.ends_with(',') && has_word(remark) && !remark.contains(','))
            .map_or(value, |(states, _)| states)
    };
    Some((if names_mode { Key::Mode } else { key }, value))
}

/// `start q0` and `-> q0`, which are tried only when a line is nothing else.
pub fn parse_loosely(line: &str, kind: Kind) -> Option<(Key, &str)> {
    if let Some(state) = line.strip_prefix(['→', '>']).map(str::trim).filter(|state| !state.contains(' ')) {
        return Some((Key::Start, state));
    }
    let cuts = line.match_indices([' ', '\t']).take(2).map(|(at, _)| line.split_at(at)).collect::<Vec<_>>();
    cuts.into_iter().rev().find_map(|(name, value)| {
        let key =
            key_of(name, kind).filter(|key| name.len() > 3 && !matches!(key, Key::Moves | Key::Tape | Key::Mode))?;
        (value.contains(',')
            || value.split_whitespace().all(|word| word.len() <= 3 || !word.chars().all(char::is_alphabetic))
            || !value.trim().contains(' '))
        .then(|| (key, value.trim()))
    })
}

/// Parts a line that holds several declarations or δ equations.
pub fn statements(line: &str, kind: Kind) -> Vec<&str> {
    let starts_statement = |at: usize| {
        let rest = &line[at..];
        let name = rest.char_indices().take(24).find(|(_, c)| ":=".contains(*c)).map(|(end, _)| rest[..end].trim());
        let after_separator = line[..at].trim_end().ends_with([',', ';'])
            || line[..at].ends_with("  ")
            || (line[..at].contains(':') && line[..at].split(' ').count() <= 4 && rest.starts_with(char::is_uppercase));
        let is_equation = ["δ(", "δ (", "delta("].iter().any(|opening| rest.starts_with(opening));
        (is_equation && line[..at].contains(['=', '→', '∋']))
            || (rest.starts_with("the ") && line[..at].ends_with(" and ") && line[..at].contains(" is "))
            || (after_separator
                && name.is_some_and(|name| name.len() > 3 || ["F", "Q", "Σ"].contains(&name))
                && name.and_then(|name| key_of(name, kind)).is_some())
            || (kind.family() == Kind::Nfa
                && line[..at].trim_end().ends_with(';')
                && line[..at].contains('→')
                && rest.contains('→'))
    };
    let word_starts = line
        .char_indices()
        .filter(|&(at, c)| at > 0 && !c.is_whitespace() && line[..at].ends_with([' ', ',', ';', '\t']));
    let cuts: Vec<usize> = [0]
        .into_iter()
        .chain(word_starts.map(|(at, _)| at).take(2_000).filter(|&at| starts_statement(at)))
        .chain([line.len()])
        .collect();
    cuts.windows(2)
        .map(|cut| {
            if cuts.len() > 2 {
                line[cut[0]..cut[1]].trim_end_matches(" and ").trim_end_matches([' ', ',', ';'])
            } else {
                line
            }
        })
        .collect()
}
