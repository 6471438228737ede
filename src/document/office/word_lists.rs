//! The numbers and bullets that Word puts before paragraphs. They are in no paragraph's text, and must be counted.

use super::package::{Element, number};
use crate::document::numbering::{BULLET, Numbering};
use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

/// Word's lists have so many levels.
const LEVELS: usize = 9;
/// The levels, with the settings and white space among them. They are searched for every item.
const MOST_CHILDREN: usize = 4 * LEVELS;
/// A counter and a word for each level.
const LONGEST_PATTERN: usize = 8 * LEVELS;

#[derive(Default)]
pub struct Lists<'a> {
    lists: FxHashMap<&'a str, Node<'a, 'a>>,
    /// Several lists may share a definition, and then they share its counters.
    definitions: FxHashMap<&'a str, Node<'a, 'a>>,
    counters: FxHashMap<&'a str, [Option<usize>; LEVELS]>,
    /// The lists and levels that have started again already.
    begun: FxHashSet<(&'a str, usize)>,
}

impl<'a> Lists<'a> {
    pub fn new(numbering: Node<'a, 'a>) -> Self {
        let by_id = |name, id| numbering.all(name).filter_map(|node| Some((node.get(id)?, node))).collect();
        Lists { lists: by_id("num", "numId"), definitions: by_id("abstractNum", "abstractNumId"), ..Lists::default() }
    }

    /// Counts a paragraph of a list, and gives what stands before it. The outermost level is 0.
    pub fn next_label(&mut self, id: &'a str, level: usize) -> Option<String> {
        let own = *self.lists.get(id)?;
        let definition_id = own.setting("abstractNumId")?;
        let list = List { own, definition: *self.definitions.get(definition_id)? };
        let counters = self.counters.entry(definition_id).or_default();
        let counter = counters.get_mut(level)?;
        *counter = Some(match (list.restart(level), *counter) {
            (Some(start), _) if self.begun.insert((id, level)) => start,
            (_, Some(count)) => count + 1,
            (_, None) => list.first(level),
        });
        counters[level + 1..].fill(None);
        list.label(level, counters)
    }
}

/// A list, whose own element may override what its definition says of a level.
struct List<'a> {
    own: Node<'a, 'a>,
    definition: Node<'a, 'a>,
}

impl<'a> List<'a> {
    fn format(&self, level: usize) -> Option<Node<'a, 'a>> {
        let overridden = at_level(self.own, "lvlOverride", level).and_then(|changes| changes.child("lvl"));
        overridden.or_else(|| at_level(self.definition, "lvl", level))
    }

    fn setting(&self, level: usize, name: &str) -> Option<&'a str> {
        self.format(level)?.setting(name)
    }

    fn first(&self, level: usize) -> usize {
        self.setting(level, "start").and_then(number).unwrap_or(1)
    }

    /// The number at which this list starts again, where it shares its counters.
    fn restart(&self, level: usize) -> Option<usize> {
        number(at_level(self.own, "lvlOverride", level)?.setting("startOverride")?)
    }

    /// The level's pattern, such as `%1.%2)`, with the counters filled in.
    fn label(&self, level: usize, counters: &[Option<usize>]) -> Option<String> {
        let pattern = self.setting(level, "lvlText").filter(|pattern| !pattern.trim().is_empty())?;
        if self.setting(level, "numFmt") == Some("bullet") {
            return Some(BULLET.to_owned());
        }
        let mut label: String = pattern.chars().take(LONGEST_PATTERN).collect();
        for (outer, counter) in counters[..=level].iter().enumerate() {
            let numbering = match self.setting(outer, "numFmt") {
                Some("lowerLetter" | "upperLetter" | "russianLower") => Numbering::Letters,
                Some("lowerRoman" | "upperRoman") => Numbering::Roman,
                _ => Numbering::Digits,
            };
            let count = counter.unwrap_or_else(|| self.first(outer));
            label = label.replace(&format!("%{}", outer + 1), &numbering.spell(count));
        }
        Some(label)
    }
}

fn at_level<'a>(parent: Node<'a, 'a>, name: &str, level: usize) -> Option<Node<'a, 'a>> {
    let mut nodes = parent.children().take(MOST_CHILDREN).filter(|node| node.name() == name);
    nodes.find(|node| node.get("ilvl").and_then(number) == Some(level))
}
