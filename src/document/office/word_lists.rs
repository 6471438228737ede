//! The numbers and bullets that Word puts before paragraphs. They are in no paragraph's text, and must be counted.

use super::package::Element;
use crate::document::numbering::Numbering;
use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

/// Word's lists have so many levels.
const LEVELS: usize = 9;

#[derive(Default)]
pub struct Lists<'a> {
    lists: FxHashMap<&'a str, Node<'a, 'a>>,
    /// Several lists may share a definition, and then they share its counters.
    definitions: FxHashMap<&'a str, Node<'a, 'a>>,
    counters: FxHashMap<&'a str, [Option<usize>; LEVELS]>,
    begun: FxHashSet<(&'a str, usize)>,
}

impl<'a> Lists<'a> {
    pub fn new(numbering: Node<'a, 'a>) -> Self {
        let by_id = |name, id| numbering.all(name).filter_map(|node| Some((node.get(id)?, node))).collect();
        Lists { lists: by_id("num", "numId"), definitions: by_id("abstractNum", "abstractNumId"), ..Lists::default() }
    }

    /// Counts a paragraph of a list, and gives what stands before it. The outermost level is 0.
    pub fn next_label(&mut self, id: &'a str, level: usize) -> Option<String> {
        let list = *self.lists.get(id)?;
        let definition_id = list.setting("abstractNumId")?;
        let definition = *self.definitions.get(definition_id)?;
        let at_level = |parent: Node<'a, 'a>, name, level: usize| {
            let mut nodes = parent.children().take(4 * LEVELS).filter(|node| node.name() == name);
            nodes.find(|node| node.get("ilvl").and_then(|number| number.parse().ok()) == Some(level))
        };
        let format = |level| {
            let overridden = at_level(list, "lvlOverride", level).and_then(|changes| changes.child("lvl"));
            overridden.or_else(|| at_level(definition, "lvl", level))
        };
        let number = |text: Option<&str>| text.and_then(|text| text.parse::<u16>().ok()).map(usize::from);
        let first = |level| number(format(level).and_then(|format| format.setting("start"))).unwrap_or(1);
        let restart = number(at_level(list, "lvlOverride", level).and_then(|changes| changes.setting("startOverride")));

        let counters = self.counters.entry(definition_id).or_default();
        let counter = counters.get_mut(level)?;
        *counter = Some(match (restart, *counter) {
            (Some(start), _) if self.begun.insert((id, level)) => start,
            (_, Some(count)) => count + 1,
            (_, None) => first(level),
        });
        counters[level + 1..].fill(None);

        let pattern = format(level)?.setting("lvlText").filter(|pattern| !pattern.trim().is_empty())?;
        if format(level)?.setting("numFmt") == Some("bullet") {
            return Some("•".to_owned());
        }
        let mut label: String = pattern.chars().take(8 * LEVELS).collect();
        for (outer, counter) in counters.iter().enumerate().take(level + 1) {
            let numbering = match format(outer).and_then(|format| format.setting("numFmt")) {
                Some("lowerLetter" | "upperLetter" | "russianLower") => Numbering::Letters,
                Some("lowerRoman" | "upperRoman") => Numbering::Roman,
                _ => Numbering::Digits,
            };
            label =
                label.replace(&format!("%{}", outer + 1), &numbering.spell(counter.unwrap_or_else(|| first(outer))));
        }
        Some(label)
    }
}
