//! Small questions about names and text that are asked all over.

/// `S_1` and `S1` are one name.
pub fn name_key(name: &str) -> String {
    let is_kept = |&(at, character): &(usize, char)| {
        let starts_index = character == '_' && at > 0 && name[at + 1..].starts_with(|next: char| next.is_ascii_digit());
        !character.is_whitespace() && !starts_index
    };
    name.char_indices().filter(is_kept).map(|(_, character)| character).collect()
}

/// The same for names that people mistype as each other: by case, by a missing `_`, or with `o` and `l` for digits.
pub fn loose_key(name: &str) -> String {
    name_key(name).to_lowercase().replace(['_', '{', '}'], "").replace('o', "0").replace('l', "1")
}

/// Whether this is a hat, a bar or another mark that stands on the character before it.
pub fn is_accent(character: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&character)
}

/// The ways in which a name may be written.
pub fn spellings(name: &str) -> [String; 3] {
    let key = name_key(name);
    let with_subscript = match key.find(|c: char| c.is_ascii_digit()) {
        Some(at) if at > 0 => format!("{}_{}", &key[..at], &key[at..]),
        Some(_) | None => key.clone(),
    };
    [with_subscript, key, name.to_owned()]
}

/// The known word that was probably meant.
pub fn nearest<'a>(written: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    /// Below this Jaro-Winkler score, a suggestion is more often a nuisance than a help.
    const LEAST_LIKENESS: f64 = 0.8;
    let scored = known.map(|name| (strsim::jaro_winkler(&written.to_lowercase(), name), name));
    scored
        .filter(|&(likeness, _)| likeness > LEAST_LIKENESS)
        .max_by(|left, right| left.0.total_cmp(&right.0))
        .map(|(_, name)| name)
}

/// Orders names as people do: `q2` before `q10`, and `ada` beside `Ada`.
pub fn natural_order(left: &str, right: &str) -> std::cmp::Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (usize, Vec<u8>)> {
        name.as_bytes().chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit()).map(|run| {
            let significant = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
            if run[0].is_ascii_digit() {
                (significant.len(), significant.to_vec())
            } else {
                (usize::MAX, run.to_ascii_lowercase())
            }
        })
    }
    runs(left).cmp(runs(right)).then_with(|| left.cmp(right))
}

/// Characters that could steer a terminal or reorder the text around them.
pub fn is_invisible_control(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// At most `most` of the steps, with `…` for those in the middle.
pub fn abridged(mut steps: Vec<String>, most: usize) -> Vec<String> {
    if steps.len() > most {
        steps.splice(most / 2..steps.len() + 1 - most / 2, ["…".to_owned()]);
    }
    steps
}
