//! Two small bar charts.

use super::{INK, picture};
use crate::decide::Tally;
use num_bigint::BigUint;

const BLUE: &str = "#2f6fbd";
const RED: &str = "#b3261e";
/// A bar for anything but none is at least this tall, and the tallest stays this far from the edge.
const SHORTEST_BAR: f32 = 2.0;
const HEADROOM: f32 = 2.0;

/// So many lengths fit the width of a page.
const LENGTHS: usize = 16;
/// A chart that does not start at length 0 shows so many lengths before the first wrong one.
const LENGTHS_BEFORE: usize = 2;
/// The chart's height stands for at least so many doublings, so that one word makes no tall bar.
const LEAST_SCALE: f32 = 3.0;
/// The place of the first bar, the distance between two, and their width.
const FIRST_BAR: f32 = 58.0;
const STEP: f32 = 19.0;
const BAR_WIDTH: f32 = 13.0;
/// The height of each side, and of the axis with its numbers between them.
const HALF: f32 = 48.0;
const AXIS: f32 = 18.0;
/// The baselines of the chart's three lines of text.
const EXTRA_LINE: f32 = HALF - 8.0;
const LENGTH_LINE: f32 = HALF + 13.0;
const MISSING_LINE: f32 = HALF + AXIS + 16.0;
const FONT_SIZE: f32 = 11.0;

/// Extra words rise above the axis and missing ones hang below it, from around the first wrong length on.
pub fn chart(tallies: &[Tally]) -> Option<String> {
    let first = tallies.iter().position(|tally| tally.missing != BigUint::ZERO || tally.extra != BigUint::ZERO)?;
    let skipped = if first < LENGTHS / 2 { 0 } else { first - LENGTHS_BEFORE };
    let shown = tallies.iter().enumerate().skip(skipped).take(LENGTHS);
    // Counts grow exponentially, so a bar's height is their logarithm.
    let size = |count: &BigUint| u32::try_from(count).map_or(count.bits() as f32, |small| (small as f32 + 1.0).log2());
    let sizes = shown.clone().map(|(_, tally)| size(&tally.missing).max(size(&tally.extra)));
    let tallest = sizes.fold(LEAST_SCALE, f32::max);
    let height = |count: &BigUint| (size(count) / tallest * (HALF - HEADROOM)).max(SHORTEST_BAR);
    let mut extra = String::new();
    let mut missing = String::new();
    let mut labels = String::new();
    let mut x = FIRST_BAR;
    for (length, tally) in shown {
        if tally.extra != BigUint::ZERO {
            extra += &format!("M{x:.0} {HALF}v-{:.0}", height(&tally.extra));
        }
        if tally.missing != BigUint::ZERO {
            missing += &format!("M{x:.0} {}v{:.0}", HALF + AXIS, height(&tally.missing));
        }
        labels += &format!("<text x=\"{x:.0}\" y=\"{LENGTH_LINE}\">{length}</text>");
        x += STEP;
    }
    let names = [("extra", EXTRA_LINE), ("length", LENGTH_LINE), ("missing", MISSING_LINE)]
        .map(|(name, y)| format!("<text x=\"0\" y=\"{y}\" text-anchor=\"start\">{name}</text>"))
        .concat();
    let text = format!("<g font-size=\"{FONT_SIZE}\">{names}{labels}</g>");
    let body = text + &bars(&extra, BLUE, BAR_WIDTH) + &bars(&missing, RED, BAR_WIDTH);
    Some(picture([0.0, 0.0, x, 2.0 * HALF + AXIS], "Extra and missing words by length", &body))
}

/// Of shares from 0 to 1, in tenths, with full marks in a bar of their own.
pub fn histogram(shares: impl Iterator<Item = f64>) -> String {
    const TENTHS: usize = 10;
    /// A share that falls short of a tenth only by rounding counts for it.
    const ROUNDING: f64 = 1e-9;
    /// The place of the first bar, the distance between two, and their width.
    const FIRST: usize = 7;
    const SPACING: usize = 13;
    const THICKNESS: f32 = 11.0;
    /// The bars stand on the floor, with the axis just below it.
    const FLOOR: f32 = 30.0;
    const AXIS_LINE: f32 = FLOOR + 1.0;
    const WIDTH: f32 = (2 * FIRST + TENTHS * SPACING) as f32;
    const HEIGHT: f32 = AXIS_LINE + 1.0;

    let mut counts = [0usize; TENTHS + 1];
    for share in shares {
        counts[((share * TENTHS as f64 + ROUNDING) as usize).min(TENTHS)] += 1;
    }
    let tallest = counts.iter().copied().max().unwrap_or(0).max(1) as f32;
    let mut path = String::new();
    for (index, count) in counts.into_iter().enumerate() {
        let height = if count == 0 { 0.0 } else { (count as f32 / tallest * (FLOOR - HEADROOM)).max(SHORTEST_BAR) };
        path += &format!("M{} {FLOOR}v-{height:.0}", FIRST + SPACING * index);
    }
    let axis = format!("<path d=\"M0 {AXIS_LINE}h{WIDTH}\" stroke=\"{INK}\"/>");
    picture([0.0, 0.0, WIDTH, HEIGHT], "Students by mark", &(bars(&path, BLUE, THICKNESS) + &axis))
}

fn bars(path: &str, colour: &str, width: f32) -> String {
    format!("<path d=\"{path}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>")
}
