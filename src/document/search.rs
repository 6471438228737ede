//! Finds the partner of an opening sign without making the reading quadratic.
//!
//! A file may hold a million openers and no closer. Readers move forwards only, so the last result for each closer
//! answers every later search that starts before it. Each closer then costs one pass over the source in all.

use rustc_hash::FxHashMap;

pub struct Search<'a> {
    source: &'a str,
    /// For each needle, where it was last sought from, and what was found.
    known: FxHashMap<&'static str, (usize, Option<usize>)>,
    braces: Option<FxHashMap<usize, usize>>,
}

impl<'a> Search<'a> {
    pub fn new(source: &'a str) -> Self {
        Search { source, known: FxHashMap::default(), braces: None }
    }

    /// The first place of `needle` that lies wholly within `from..end`.
    pub fn find(&mut self, needle: &'static str, from: usize, end: usize) -> Option<usize> {
        let found = match self.known.get(needle) {
            Some(&(start, found)) if start <= from && found.is_none_or(|found| found >= from) => found,
            // A reader has stepped back, so only the stretch before the last search is new.
            Some(&(start, found)) if from < start => {
                let skipped = &self.source[from..self.source.ceil_char_boundary(start + needle.len())];
                skipped.find(needle).map(|offset| from + offset).or(found)
            }
            Some(_) | None => {
                let found = self.source.get(from..)?.find(needle).map(|offset| from + offset);
                self.known.insert(needle, (from, found));
                found
            }
        };
        found.filter(|found| found + needle.len() <= end)
    }

    pub fn line_end(&mut self, from: usize, end: usize) -> usize {
        self.find("\n", from, end).unwrap_or(end)
    }

    pub fn paragraph_end(&mut self, from: usize, end: usize) -> usize {
        self.find("\n\n", from, end).unwrap_or(end)
    }

    /// The place of the `}` that closes the `{` at `open`.
    pub fn closing_brace(&mut self, open: usize) -> Option<usize> {
        self.braces.get_or_insert_with(|| pair_braces(self.source)).get(&open).copied()
    }
}

fn pair_braces(source: &str) -> FxHashMap<usize, usize> {
    let mut pairs = FxHashMap::default();
    let mut open = Vec::new();
    let mut is_escaped = false;
    for (at, byte) in source.bytes().enumerate() {
        match byte {
            b'{' if !is_escaped => open.push(at),
            b'}' if !is_escaped => pairs.extend(open.pop().map(|start| (start, at))),
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    pairs
}
