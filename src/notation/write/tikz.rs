//! A machine as a picture for TikZ's `automata` library, which needs no other package. What is written here reads back.
//!
//! States stand where their author drew them, or else in columns by their distance from the start. An arrow is bent if
//! it would pass through a third state or has an opposite, and a loop takes the freest side. Both choices compare each
//! arrow with many others, so they are made only for small machines.

use super::figure::{Bundle, bundles, columns};
use super::latex::{escaped, formula, subscripted};
use super::text::settings;
use crate::model::{Alphabet, Model, State, States};
use rustc_hash::FxHashSet;

/// In centimetres, with y upwards.
type Point = (f32, f32);

/// Between the centres of two states with no label between them.
const LEAST_GAP: f32 = 2.0;
const WIDTH_OF_A_CHARACTER: f32 = 0.2;
const HEIGHT_OF_A_LINE: f32 = 0.45;
/// A straight arrow that comes nearer than this to a third state is bent.
const CLEARANCE: f32 = 0.8;
/// Avoiding states and keeping an author's layout compare all pairs, and a larger picture is unreadable anyway.
const MOST_STATES_ARRANGED: usize = 200;

/// A layout that would be wider than this many centimetres is not kept.
const WIDEST: f32 = 50.0;
const BEND_AROUND_A_STATE: &str = "[bend left=40]";
const BEND_BESIDE_AN_ARROW: &str = "[bend left=15]";
/// A label stands before the middle of its arrow, since that is where arrows often cross.
const LABEL_PLACE: &str = "[pos=0.4]";
/// The sides that a loop can take, in the order in which they are preferred.
const LOOPS: [(&str, Point); 4] = [
    ("[loop above]", (0.0, 1.0)),
    ("[loop below]", (0.0, -1.0)),
    ("[loop right]", (1.0, 0.0)),
    ("[loop left]", (-1.0, 0.0)),
];
/// The cosine of the least angle between a loop and an arrow at which their labels stay apart.
const LOOP_CLEARANCE: f32 = 0.3;

/// `points` holds each state's place in its author's drawing, in pixels. A model without states gives `None`.
pub fn tikz(model: &Model, alphabet: &Alphabet, points: &[Option<(f32, f32)>]) -> Option<String> {
    let states = model.states()?;
    let bundles = bundles(model, alphabet);
    let gaps = gaps(states, &bundles);
    let points = own_points(states, points, gaps.0).unwrap_or_else(|| in_columns(states, &bundles, gaps));
    let mut lines = vec![
        "% Needs \\usetikzlibrary{automata}.".to_owned(),
        "\\begin{tikzpicture}[->, >=stealth, shorten >=1pt, auto, initial text=, align=center]".to_owned(),
    ];
    for (state, (x, y)) in states.all().zip(&points) {
        let initial = if states.starts.contains(&state) { ", initial" } else { "" };
        let accepting = if states.accepts(state) { ", accepting" } else { "" };
        let name = formula(&subscripted(states.name(state)));
        lines.push(format!("  \\node[state{initial}{accepting}] (n{}) at ({x:.1}, {y:.1}) {{{name}}};", state.index()));
    }
    lines.extend(arrows(states, &bundles, &points));
    let legend: Vec<String> = settings(model).iter().map(|line| legend_line(line)).collect();
    if !legend.is_empty() {
        let lowest = points.iter().map(|point| point.1).fold(0.0, f32::min) - LEAST_GAP;
        lines.push(format!(
            "  \\node[anchor=north west, align=left] at (0, {lowest:.1}) {{{}}};",
            legend.join(" \\\\ ")
        ));
    }
    lines.push("\\end{tikzpicture}\n".to_owned());
    Some(lines.join("\n"))
}

/// A path for each bundle.
fn arrows(states: &States, bundles: &[Bundle], points: &[Point]) -> Vec<String> {
    let mut lines = Vec::new();
    let pairs: FxHashSet<(State, State)> = bundles.iter().map(|bundle| (bundle.from, bundle.to)).collect();
    for Bundle { from, to, labels, .. } in bundles {
        let course = if from == to {
            loop_side(*from, states, bundles, points)
        } else if is_obstructed(*from, *to, points) {
            BEND_AROUND_A_STATE
        } else if pairs.contains(&(*to, *from)) {
            BEND_BESIDE_AN_ARROW
        } else {
            ""
        };
        let label: Vec<String> = labels.iter().map(|line| formula(&escaped(line))).collect();
        let place = if from == to { "" } else { LABEL_PLACE };
        lines.push(format!(
            "  \\path (n{}) edge{course} node{place} {{{}}} (n{});",
            from.index(),
            label.join(" \\\\ "),
            to.index()
        ));
    }
    lines
}

/// A way to accept or a kind of tape is words, and any other value is symbols.
fn legend_line(line: &str) -> String {
    match line.split_once(": ") {
        Some(("reject", names)) => format!("reject: {}", formula(&subscripted(names))),
        Some((key, value)) if key != "accept" && key != "tape" => format!("{key}: {}", formula(&escaped(value))),
        _ => line.to_owned(),
    }
}

/// Across and down, with room for the largest name and label.
fn gaps(states: &States, bundles: &[Bundle]) -> (f32, f32) {
    let name = widest(states.names.iter());
    let label = widest(bundles.iter().flat_map(|bundle| &bundle.labels));
    let lines = bundles.iter().map(|bundle| bundle.labels.len()).max().unwrap_or(0) as f32;
    (LEAST_GAP + name + label, LEAST_GAP + name + lines * HEIGHT_OF_A_LINE)
}

fn widest<'a>(texts: impl Iterator<Item = &'a String>) -> f32 {
    texts.map(|text| text.chars().count()).max().unwrap_or(0) as f32 * WIDTH_OF_A_CHARACTER
}

fn distance(one: Point, other: Point) -> f32 {
    (one.0 - other.0).hypot(one.1 - other.1)
}

/// The author's layout, scaled so that the nearest two states are `gap` apart.
fn own_points(states: &States, points: &[Option<(f32, f32)>], gap: f32) -> Option<Vec<Point>> {
    let points: Vec<Point> = points.iter().copied().collect::<Option<_>>()?;
    if points.len() != states.count() || !(2..=MOST_STATES_ARRANGED).contains(&points.len()) {
        return None;
    }
    let distances = || {
        points.iter().enumerate().flat_map(|(index, one)| points[..index].iter().map(|other| distance(*one, *other)))
    };
    let scale = gap / distances().fold(f32::MAX, f32::min);
    let origin = points[0];
    let scaled = points.iter().map(|point| ((point.0 - origin.0) * scale, (origin.1 - point.1) * scale));
    let width = distances().fold(0.0, f32::max) * scale;
    if width < WIDEST { Some(scaled.collect()) } else { None }
}

fn in_columns(states: &States, bundles: &[Bundle], (across, down): (f32, f32)) -> Vec<Point> {
    let mut points = vec![(0.0, 0.0); states.count()];
    for (x, column) in columns(states, bundles).iter().enumerate() {
        for (y, state) in column.iter().enumerate() {
            points[state.index()] = (x as f32 * across, ((column.len() - 1) as f32 / 2.0 - y as f32) * down);
        }
    }
    points
}

/// The first side of a state that no arrow comes near, or else the one that is farthest from all of them.
fn loop_side(state: State, states: &States, bundles: &[Bundle], points: &[Point]) -> &'static str {
    if points.len() > MOST_STATES_ARRANGED {
        return LOOPS[0].0;
    }
    let centre = points[state.index()];
    let mut directions: Vec<Point> = Vec::new();
    if states.starts.contains(&state) {
        // The arrow that marks the start comes from the left.
        directions.push((-1.0, 0.0));
    }
    for bundle in bundles.iter().filter(|bundle| (bundle.from == state) != (bundle.to == state)) {
        let neighbour = if bundle.from == state { bundle.to } else { bundle.from };
        let other = points[neighbour.index()];
        let length = distance(centre, other);
        directions.push(((other.0 - centre.0) / length, (other.1 - centre.1) / length));
    }
    let nearness =
        |side: Point| directions.iter().map(|way| way.0 * side.0 + way.1 * side.1).fold(LOOP_CLEARANCE, f32::max);
    let best = LOOPS.iter().min_by(|one, other| nearness(one.1).total_cmp(&nearness(other.1)));
    best.unwrap_or(&LOOPS[0]).0
}

/// Whether a third state lies near the straight line between these two.
fn is_obstructed(from: State, to: State, points: &[Point]) -> bool {
    let start = points[from.index()];
    let end = points[to.index()];
    let length = distance(start, end);
    let is_in_the_way = |point: &Point| {
        let along = ((point.0 - start.0) * (end.0 - start.0) + (point.1 - start.1) * (end.1 - start.1)) / length;
        let aside = ((point.0 - start.0) * (end.1 - start.1) - (point.1 - start.1) * (end.0 - start.0)) / length;
        (CLEARANCE..length - CLEARANCE).contains(&along) && aside.abs() < CLEARANCE
    };
    points.len() <= MOST_STATES_ARRANGED && points.iter().any(is_in_the_way)
}
