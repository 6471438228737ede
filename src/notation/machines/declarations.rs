//! Lines that declare something: `start: q0`, `F = {q2}`, `q1 is the final state`, `M = (Q, Σ, δ, q0, F)`.

use crate::notation::Kind;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Start,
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
    let lower = text.to_lowercase().replace(['_', '-'], " ").replace("(s)", "");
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
        "σ" | "ς" | "sigma" | "alphabet" | "input" | "inputalphabet" | "tapes" | "type" => Key::Ignored,
        "" if lower.contains("states") => Key::States,
        _ => match text {
            "Q" | "K" => Key::States,
            "F" => Key::Final,
            "q0" | "q_0" | "s" | "s0" | "s_0" | "S" | "I" | "Q0" | "Q_0" => Key::Start,
            "Z" | "Z0" | "Z_0" | "z" | "z0" | "z_0" if kind == Kind::Pda => Key::Bottom,
            "B" | "b" if kind == Kind::Tm => Key::Blank,
            _ => return None,
        },
    })
}

pub fn parse(line: &str, kind: Kind) -> Option<(Key, &str)> {
    let line = line.trim_end_matches(['.', ';', ',', ' ', '\t']);
    let by_sign = || {
        let (name, value) = line.split_once([':', '=']).map(|(name, value)| (name.trim(), value.trim()))?;
        let is_tuple = value.starts_with('(')
            && value.matches(',').count() >= 4
            && !name.contains([',', '(', '→'])
            && key_of(name, kind).is_none();
        // `q0: a -> q1` is a move, although `q0 = A` declares the start.
        let key = if is_tuple {
            Some(Key::Tuple)
        } else {
            key_of(name, kind).filter(|&key| key == Key::Moves || !value.contains('→'))
        };
        Some((key?, value))
    };
    let by_verb = || {
        let (before, after) = line.split_once(" is ").or_else(|| line.split_once(" are "))?;
        let long_key = |text: &str| key_of(text, kind).filter(|_| text.len() > 3);
        long_key(before).map(|key| (key, after)).or_else(|| long_key(after).map(|key| (key, before)))
    };
    let bare_tuple = || {
        (line.starts_with("({") && line.matches(',').count() >= 4 && !line.contains(['→', '=']))
            .then_some((Key::Tuple, line))
    };
    let (key, value) = by_sign().or_else(by_verb).or_else(bare_tuple)?;
    let lower = value.to_lowercase();
    let names_mode = ["empty", "final state", "final-state", "final_state"].iter().any(|word| lower.contains(word))
        || ["both", "halting"].contains(&lower.as_str());
    Some((if key == Key::Final && names_mode && kind.family() != Kind::Nfa { Key::Mode } else { key }, value))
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
        let after_separator = line[..at].trim_end().ends_with([',', ';']) || line[..at].ends_with("  ");
        let is_equation = ["δ(", "δ (", "delta("].iter().any(|opening| rest.starts_with(opening));
        (is_equation && line[..at].contains(['=', '→']))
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
        .map(|cut| if cuts.len() > 2 { line[cut[0]..cut[1]].trim_end_matches([' ', ',', ';']) } else { line })
        .collect()
}
