//! Lines that a sign marks with a yes or a no: `✓` and `✗`, or `+` and `-`, before an item or after it.

use crate::notation::page::{Line, Phrase};

const TICKS: &str = "✓✔";
const CROSSES: &str = "✗✘";

/// What a line says of its item.
#[derive(Clone, Copy)]
pub struct Ticked<'a> {
    pub item: Phrase<'a>,
    pub is_yes: bool,
}

/// How a file uses these signs.
#[derive(Clone, Copy)]
pub struct Ticks {
    /// Bullets are all alike, so `+` and `-` are a yes and a no only in a file that has both.
    has_plus_and_minus: bool,
    has_tick_and_cross: bool,
}

impl Ticks {
    /// Only the signs beside an item count, since a list of reasons may have another bullet than that of the items.
    pub fn of(lines: &[&Line], is_item: impl Fn(Phrase) -> bool) -> Ticks {
        let has = |signs: &str| lines.iter().any(|line| item_beside(signs, line).is_some_and(&is_item));
        Ticks { has_plus_and_minus: has("+") && has("-"), has_tick_and_cross: has(TICKS) && has(CROSSES) }
    }

    /// Whether some lines say yes and others no. Ticks alone may only say that something was checked.
    pub fn are_contrasted(self) -> bool {
        self.has_plus_and_minus || self.has_tick_and_cross
    }

    pub fn read(self, line: &Line) -> Option<Ticked<'_>> {
        let among = |yes: &str, no: &str| match item_beside(yes, line) {
            Some(item) => Some(Ticked { item, is_yes: true }),
            None => item_beside(no, line).map(|item| Ticked { item, is_yes: false }),
        };
        match among(TICKS, CROSSES) {
            None if self.has_plus_and_minus => among("+", "-"),
            ticked => ticked,
        }
    }
}

/// The rest of a line that ends or starts with one of these signs. A sign at the end wins over a bullet.
fn item_beside<'a>(signs: &str, line: &'a Line) -> Option<Phrase<'a>> {
    let body = line.body();
    let last = body.pieces().next_back()?;
    if last.opens_with(signs) {
        return Some(body.before(last).without_closing(":"));
    }
    if last.opens_with("+-") {
        return None;
    }
    let mut cursor = line.whole().cursor();
    cursor.sign(signs)?;
    cursor.sign(":");
    Some(cursor.rest().trimmed())
}
