//! A state diagram. States stand where JFLAP had them, or else in columns by their distance from the start.
//!
//! Everything is placed greedily: states first, then arrows, then loops, and each label where it overlaps least with
//! what is already there. The cost is about quadratic in the arrows, of which a diagram has few.

use super::{INK, picture, text_width};
use crate::grade::diagram::{Arrow, Diagram};
use crate::notation::excerpt;
use crate::report::safe::markup;
use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

/// The height of a line of labels.
const LINE: f32 = 16.0;
/// The colour of the run that is being explained.
const WALKED: &str = "#c2410c";
/// A student's own layout is stretched until its states are so many radii apart.
const RADII_APART: f32 = 3.6;
/// A layout that would need more stretching, or end up wider, is replaced by columns.
const MOST_STRETCH: f32 = 3.0;
const WIDEST: f32 = 3_000.0;
/// An arrow's bend is tried in so many steps of this size, to either side.
const BENDS: usize = 10;
const BEND_STEP: f32 = 34.0;
/// A curve is checked against the states at so many points.
const CURVE_POINTS: usize = 20;
/// How far an arrow stays from the states that it passes.
const CLEARANCE: f32 = 10.0;
/// Labels keep clear of a curve by way of so many squares along it, each reaching this far from it.
const CURVE_PATCHES: usize = 8;
const CURVE_REACH: f32 = 3.0;

/// All states have the radius that the longest name needs with its padding, within these bounds.
const LEAST_RADIUS: f32 = 20.0;
const MOST_RADIUS: f32 = 60.0;
const NAME_PADDING: f32 = 8.0;
/// How far the baseline of a name lies below its state's centre.
const NAME_DROP: f32 = 5.0;
/// The gap between the two circles of a final state.
const RING_GAP: f32 = 4.0;
/// The room between columns and between rows, besides that for states and labels.
const COLUMN_GAP: f32 = 56.0;
const ROW_GAP: f32 = 64.0;
const MARGIN: f32 = 6.0;

/// How far the baseline of a label lies below the top of its line.
const ASCENT: f32 = 13.0;
/// The room at each end of a label, and between it and its arrow.
const LABEL_PADDING: f32 = 2.0;
const LABEL_GAP: f32 = 3.0;
/// The width of the white outline that keeps a label legible where it crosses a line.
const HALO: f32 = 3.0;

const STROKE_WIDTH: f32 = 1.3;
const WALKED_WIDTH: f32 = 3.5;
/// The length of an arrowhead's sides, and the angle between each and the shaft.
const HEAD: f32 = 9.0;
const WALKED_HEAD: f32 = 11.0;
const HEAD_ANGLE: f32 = 0.42;
/// The length of the arrow into a start state, and half the height that it takes up.
const START_ARROW: f32 = 26.0;
const START_HALF_HEIGHT: f32 = 5.0;

/// How far a loop reaches beyond its state, and how much further its control points lie.
const LOOP_REACH: f32 = 30.0;
const LOOP_PULL: f32 = 16.0;
/// The angle between a loop's direction and each of its ends.
const LOOP_SPREAD: f32 = 0.45;
/// A loop takes up a square with this half side, whose centre lies so far within its reach.
const LOOP_HALF_SIDE: f32 = 14.0;
const LOOP_INSET: f32 = 12.0;
/// The directions of a loop, in eighths of a turn from the right: above, below, to the right, and so on.
const LOOP_DIRECTIONS: [f32; 8] = [-2.0, 2.0, 0.0, -1.0, 1.0, -3.0, 3.0, 4.0];

#[derive(Clone, Copy)]
enum Stroke {
    Plain,
    Walked,
}

impl Stroke {
    fn of(arrow: &Arrow) -> Stroke {
        if arrow.is_walked { Stroke::Walked } else { Stroke::Plain }
    }
}

#[derive(Clone, Copy)]
struct Point(f32, f32);

impl Point {
    fn towards(self, angle: f32, distance: f32) -> Point {
        Point(self.0 + distance * angle.cos(), self.1 + distance * angle.sin())
    }

    fn angle_to(self, other: Point) -> f32 {
        (other.1 - self.1).atan2(other.0 - self.0)
    }

    fn distance(self, other: Point) -> f32 {
        (other.0 - self.0).hypot(other.1 - self.1)
    }

    fn between(self, other: Point, part: f32) -> Point {
        Point(self.0 + (other.0 - self.0) * part, self.1 + (other.1 - self.1) * part)
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{:.0} {:.0}", self.0, self.1)
    }
}

/// A rectangle that something takes up.
#[derive(Clone, Copy)]
struct Patch {
    centre: Point,
    half_width: f32,
    half_height: f32,
}

impl Patch {
    fn square(centre: Point, half_side: f32) -> Patch {
        Patch { centre, half_width: half_side, half_height: half_side }
    }

    /// The area that both cover.
    fn overlap(self, other: Patch) -> f32 {
        let across = self.half_width + other.half_width - (self.centre.0 - other.centre.0).abs();
        let down = self.half_height + other.half_height - (self.centre.1 - other.centre.1).abs();
        across.max(0.0) * down.max(0.0)
    }
}

struct Canvas<'a> {
    diagram: &'a Diagram,
    points: Vec<Point>,
    radius: f32,
    lines: String,
    labels: String,
    /// What is already drawn, for labels to keep clear of.
    taken: Vec<Patch>,
}

/// Half the width and half the height of an arrow's labels.
fn label_size(arrow: &Arrow) -> (f32, f32) {
    let widest = arrow.labels.iter().map(|label| text_width(&excerpt(label))).fold(0.0, f32::max);
    (widest / 2.0 + LABEL_PADDING, arrow.labels.len() as f32 * LINE / 2.0)
}

fn own_points(diagram: &Diagram, radius: f32) -> Option<Vec<Point>> {
    let points: Vec<Point> =
        diagram.nodes.iter().map(|node| node.point.map(|(x, y)| Point(x, y))).collect::<Option<_>>()?;
    let distances =
        points.iter().enumerate().flat_map(|(index, one)| points[..index].iter().map(|other| one.distance(*other)));
    let nearest = distances.clone().fold(f32::MAX, f32::min);
    let furthest = distances.fold(0.0, f32::max);
    let scale = (RADII_APART * radius / nearest).max(1.0);
    if scale < MOST_STRETCH && furthest * scale < WIDEST {
        Some(points.iter().map(|point| Point(point.0 * scale, point.1 * scale)).collect())
    } else {
        None
    }
}

fn in_columns(diagram: &Diagram, radius: f32) -> Vec<Point> {
    let count = diagram.nodes.len();
    let mut columns = Vec::new();
    let mut placed = vec![false; count];
    let mut next: Vec<usize> = (0..count).filter(|&node| diagram.nodes[node].is_start).collect();
    while let Some(unplaced) = placed.iter().position(|placed| !placed) {
        let column = if next.is_empty() { vec![unplaced] } else { std::mem::take(&mut next) };
        for &node in &column {
            placed[node] = true;
        }
        for arrow in column.iter().flat_map(|&node| diagram.arrows.iter().filter(move |arrow| arrow.from == node)) {
            if !placed[arrow.to] && !next.contains(&arrow.to) {
                next.push(arrow.to);
            }
        }
        columns.push(column);
    }
    let sizes = diagram.arrows.iter().map(label_size);
    let wide = sizes.clone().map(|(wide, _)| wide).fold(0.0, f32::max);
    let tall = sizes.map(|(_, tall)| tall).fold(0.0, f32::max);
    let across = 2.0 * radius + 2.0 * wide + COLUMN_GAP;
    let down = 2.0 * radius + 2.0 * tall + ROW_GAP;
    let mut points = vec![Point(0.0, 0.0); count];
    for (x, column) in columns.iter().enumerate() {
        for (y, &node) in column.iter().enumerate() {
            points[node] = Point(x as f32 * across, (y as f32 - (column.len() - 1) as f32 / 2.0) * down);
        }
    }
    points
}

pub fn automaton(diagram: &Diagram) -> String {
    let longest_name = diagram.nodes.iter().map(|node| text_width(&node.name)).fold(0.0, f32::max);
    let radius = (longest_name / 2.0 + NAME_PADDING).clamp(LEAST_RADIUS, MOST_RADIUS);
    let points = own_points(diagram, radius).unwrap_or_else(|| in_columns(diagram, radius));
    let taken = points.iter().map(|&point| Patch::square(point, radius)).collect();
    let mut canvas = Canvas { diagram, points, radius, lines: String::new(), labels: String::new(), taken };
    for node in 0..diagram.nodes.len() {
        canvas.state(node);
    }
    for arrow in diagram.arrows.iter().filter(|arrow| arrow.from != arrow.to) {
        canvas.arrow(arrow);
    }
    for arrow in diagram.arrows.iter().filter(|arrow| arrow.from == arrow.to) {
        canvas.self_loop(arrow);
    }
    let edge = |side: fn(&Patch) -> f32| canvas.taken.iter().map(side).fold(f32::MIN, f32::max) + MARGIN;
    let left = -edge(|patch| patch.half_width - patch.centre.0);
    let top = -edge(|patch| patch.half_height - patch.centre.1);
    let right = edge(|patch| patch.centre.0 + patch.half_width);
    let bottom = edge(|patch| patch.centre.1 + patch.half_height);
    let area = [left, top, right - left, bottom - top];
    let body = format!(
        "<g fill=\"none\" stroke=\"{INK}\" stroke-width=\"{STROKE_WIDTH}\">{}</g><g stroke=\"#fff\" stroke-width=\"{HALO}\" \
         paint-order=\"stroke\">{}</g>",
        canvas.lines, canvas.labels
    );
    picture(area, "The state diagram", &body)
}

impl Canvas<'_> {
    fn state(&mut self, index: usize) {
        let node = &self.diagram.nodes[index];
        let at = self.points[index];
        self.circle(at, self.radius);
        if node.is_final {
            self.circle(at, self.radius - RING_GAP);
        }
        self.labels += &format!(
            "<text x=\"{:.0}\" y=\"{:.0}\" stroke=\"none\">{}</text>",
            at.0,
            at.1 + NAME_DROP,
            markup(&excerpt(&node.name))
        );
        if node.is_start {
            let from = at.towards(PI, self.radius + START_ARROW);
            let tip = at.towards(PI, self.radius);
            self.line(&format!("M{from}L{tip}"), from, tip, Stroke::Plain);
            let centre = from.between(tip, 0.5);
            self.taken.push(Patch { centre, half_width: START_ARROW / 2.0, half_height: START_HALF_HEIGHT });
        }
    }

    fn circle(&mut self, Point(x, y): Point, radius: f32) {
        self.lines += &format!("<circle cx=\"{x:.0}\" cy=\"{y:.0}\" r=\"{radius:.0}\" fill=\"#f4f5f7\"/>");
    }

    /// A path with an arrowhead at `tip`, which it reaches from the direction of `from`.
    fn line(&mut self, path: &str, from: Point, tip: Point, stroke: Stroke) {
        let back = tip.angle_to(from);
        let (colour, size, thick) = match stroke {
            Stroke::Plain => (INK, HEAD, String::new()),
            Stroke::Walked => (WALKED, WALKED_HEAD, format!(" stroke=\"{WALKED}\" stroke-width=\"{WALKED_WIDTH}\"")),
        };
        self.lines += &format!(
            "<path d=\"{path}\"{thick}/><path d=\"M{tip}L{}L{}z\" fill=\"{colour}\" stroke=\"{colour}\"/>",
            tip.towards(back - HEAD_ANGLE, size),
            tip.towards(back + HEAD_ANGLE, size)
        );
    }

    fn overlap(&self, patch: Patch) -> f32 {
        self.taken.iter().map(|&other| patch.overlap(other)).sum()
    }

    /// The patch of an arrow's labels beside `at`, in the direction of `angle`.
    fn beside(arrow: &Arrow, at: Point, angle: f32) -> Patch {
        let (half_width, half_height) = label_size(arrow);
        let distance = half_width * angle.cos().abs() + half_height * angle.sin().abs() + LABEL_GAP;
        Patch { centre: at.towards(angle, distance), half_width, half_height }
    }

    fn label(&mut self, arrow: &Arrow, patch: Patch) {
        for (line, label) in arrow.labels.iter().enumerate() {
            self.labels += &format!(
                "<text x=\"{:.0}\" y=\"{:.0}\">{}</text>",
                patch.centre.0,
                patch.centre.1 - patch.half_height + line as f32 * LINE + ASCENT,
                markup(&excerpt(label))
            );
        }
        self.taken.push(patch);
    }

    /// Bends as little as it takes to pass the other states and the arrow back.
    fn arrow(&mut self, arrow: &Arrow) {
        let from = self.points[arrow.from];
        let to = self.points[arrow.to];
        let has_return = self.diagram.arrows.iter().any(|other| other.from == arrow.to && other.to == arrow.from);
        let side = from.angle_to(to) - FRAC_PI_2;
        let control = |bend: f32| from.between(to, 0.5).towards(side, bend);
        let along =
            |bend: f32, part: f32| from.between(control(bend), part).between(control(bend).between(to, part), part);
        let others = || self.points.iter().enumerate().filter(|(node, _)| ![arrow.from, arrow.to].contains(node));
        let is_clear = |bend: &f32| {
            let mut curve = (1..CURVE_POINTS).map(|step| along(*bend, step as f32 / CURVE_POINTS as f32));
            curve.all(|at| others().all(|(_, point)| point.distance(at) > self.radius + CLEARANCE))
        };
        let bends = (0..BENDS).flat_map(|step| [1.0, -1.0].map(|sign| sign * step as f32 * BEND_STEP));
        let bend = bends.filter(|&bend| !has_return || bend > 0.0).find(is_clear).unwrap_or(BEND_STEP);
        let start = from.towards(from.angle_to(control(bend)), self.radius);
        let tip = to.towards(to.angle_to(control(bend)), self.radius);
        self.line(&format!("M{start}Q{} {tip}", control(bend)), control(bend), tip, Stroke::of(arrow));
        let curve = |part: f32| start.between(control(bend), part).between(control(bend).between(tip, part), part);
        let outward = if bend < 0.0 { side + PI } else { side };
        // Where the label may stand: how far along the curve, and on which side.
        let options = [(0.5, outward), (0.35, outward), (0.65, outward), (0.5, outward + PI), (0.25, outward)]
            .map(|(part, angle)| Canvas::beside(arrow, curve(part), angle));
        let clearest = options.into_iter().min_by(|one, other| self.overlap(*one).total_cmp(&self.overlap(*other)));
        self.label(arrow, clearest.unwrap_or(options[0]));
        let patch = |step: usize| Patch::square(curve(step as f32 / CURVE_PATCHES as f32), CURVE_REACH);
        self.taken.extend((1..CURVE_PATCHES).map(patch));
    }

    /// On the side where there is most room, above if that is free.
    fn self_loop(&mut self, arrow: &Arrow) {
        let at = self.points[arrow.from];
        let reach = self.radius + LOOP_REACH;
        let patches = |angle: f32| {
            [
                Patch::square(at.towards(angle, reach - LOOP_INSET), LOOP_HALF_SIDE),
                Canvas::beside(arrow, at.towards(angle, reach), angle),
            ]
        };
        let crowding = |angle: f32| patches(angle).into_iter().map(|patch| self.overlap(patch)).sum::<f32>();
        let angle = LOOP_DIRECTIONS
            .map(|eighths| eighths * FRAC_PI_4)
            .into_iter()
            .min_by(|one, other| crowding(*one).total_cmp(&crowding(*other)))
            .unwrap_or(0.0);
        let [start, tip] = [-LOOP_SPREAD, LOOP_SPREAD].map(|turn| at.towards(angle + turn, self.radius));
        let [out, back] = [-LOOP_SPREAD, LOOP_SPREAD].map(|turn| at.towards(angle + turn, reach + LOOP_PULL));
        self.line(&format!("M{start}C{out} {back} {tip}"), back, tip, Stroke::of(arrow));
        let [ring, label] = patches(angle);
        self.taken.push(ring);
        self.label(arrow, label);
    }
}
