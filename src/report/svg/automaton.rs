//! A state diagram. States stand where JFLAP had them, or else in columns by their distance from the start.

use super::{INK, picture, text_width};
use crate::grade::diagram::{Arrow, Diagram};
use crate::notation::excerpt;
use crate::report::safe::markup;
use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

const LINE: f32 = 16.0;
const WALKED: &str = "#c2410c";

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

/// A centre, and half the width and height.
type Patch = (Point, f32, f32);

struct Canvas<'a> {
    diagram: &'a Diagram,
    points: Vec<Point>,
    radius: f32,
    lines: String,
    labels: String,
    /// What is already drawn, for labels to keep clear of.
    taken: Vec<Patch>,
}

fn label_size(arrow: &Arrow) -> (f32, f32) {
    (
        arrow.labels.iter().map(|label| text_width(&excerpt(label))).fold(0.0, f32::max) / 2.0 + 2.0,
        arrow.labels.len() as f32 * LINE / 2.0,
    )
}

fn own_points(diagram: &Diagram, radius: f32) -> Option<Vec<Point>> {
    let points: Vec<Point> =
        diagram.nodes.iter().map(|node| node.point.map(|(x, y)| Point(x, y))).collect::<Option<_>>()?;
    let distances =
        points.iter().enumerate().flat_map(|(index, one)| points[..index].iter().map(|other| one.distance(*other)));
    let (nearest, furthest) =
        distances.fold((f32::MAX, 0.0f32), |(least, most), distance| (least.min(distance), most.max(distance)));
    let scale = (3.6 * radius / nearest).max(1.0);
    (scale < 3.0 && furthest * scale < 3_000.0)
        .then(|| points.iter().map(|point| Point(point.0 * scale, point.1 * scale)).collect())
}

fn in_columns(diagram: &Diagram, radius: f32) -> Vec<Point> {
    let count = diagram.nodes.len();
    let (mut columns, mut placed) = (Vec::<Vec<usize>>::new(), vec![false; count]);
    let mut next: Vec<usize> = (0..count).filter(|&node| diagram.nodes[node].is_start).collect();
    while let Some(unplaced) = placed.iter().position(|placed| !placed) {
        let column = if next.is_empty() { vec![unplaced] } else { std::mem::take(&mut next) };
        column.iter().for_each(|&node| placed[node] = true);
        for arrow in column.iter().flat_map(|&node| diagram.arrows.iter().filter(move |arrow| arrow.from == node)) {
            next.extend((!placed[arrow.to] && !next.contains(&arrow.to)).then_some(arrow.to));
        }
        columns.push(column);
    }
    let (wide, tall) = diagram
        .arrows
        .iter()
        .map(label_size)
        .fold((0.0f32, 0.0f32), |most, size| (most.0.max(size.0), most.1.max(size.1)));
    let (across, down) = (2.0 * radius + 2.0 * wide + 56.0, 2.0 * radius + 2.0 * tall + 64.0);
    let mut points = vec![Point(0.0, 0.0); count];
    for (x, column) in columns.iter().enumerate() {
        column.iter().enumerate().for_each(|(y, &node)| {
            points[node] = Point(x as f32 * across, (y as f32 - (column.len() - 1) as f32 / 2.0) * down)
        });
    }
    points
}

pub fn automaton(diagram: &Diagram) -> String {
    let radius = diagram.nodes.iter().map(|node| text_width(&node.name) / 2.0 + 8.0).fold(20.0, f32::max).min(60.0);
    let points = own_points(diagram, radius).unwrap_or_else(|| in_columns(diagram, radius));
    let taken = points.iter().map(|&point| (point, radius, radius)).collect();
    let mut canvas = Canvas { diagram, points, radius, lines: String::new(), labels: String::new(), taken };
    (0..diagram.nodes.len()).for_each(|node| canvas.state(node));
    diagram.arrows.iter().filter(|arrow| arrow.from != arrow.to).for_each(|arrow| canvas.arrow(arrow));
    diagram.arrows.iter().filter(|arrow| arrow.from == arrow.to).for_each(|arrow| canvas.self_loop(arrow));
    let edge = |side: fn(&Patch) -> f32| canvas.taken.iter().map(side).fold(f32::MIN, f32::max) + 6.0;
    let (left, top) = (-edge(|patch| patch.1 - patch.0.0), -edge(|patch| patch.2 - patch.0.1));
    let area = [left, top, edge(|patch| patch.0.0 + patch.1) - left, edge(|patch| patch.0.1 + patch.2) - top];
    let body = format!(
        "<g fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.3\">{}</g><g stroke=\"#fff\" stroke-width=\"3\" \
         paint-order=\"stroke\">{}</g>",
        canvas.lines, canvas.labels
    );
    picture(area, "The state diagram", &body)
}

impl Canvas<'_> {
    fn state(&mut self, index: usize) {
        let (node, at) = (&self.diagram.nodes[index], self.points[index]);
        for radius in [self.radius].into_iter().chain(node.is_final.then_some(self.radius - 4.0)) {
            self.lines +=
                &format!("<circle cx=\"{:.0}\" cy=\"{:.0}\" r=\"{radius:.0}\" fill=\"#f4f5f7\"/>", at.0, at.1);
        }
        self.labels += &format!(
            "<text x=\"{:.0}\" y=\"{:.0}\" stroke=\"none\">{}</text>",
            at.0,
            at.1 + 5.0,
            markup(&excerpt(&node.name))
        );
        if node.is_start {
            let (from, tip) = (at.towards(PI, self.radius + 26.0), at.towards(PI, self.radius));
            self.line(&format!("M{from}L{tip}"), from, tip, false);
            self.taken.push((from.between(tip, 0.5), 13.0, 5.0));
        }
    }

    /// A path with an arrowhead at `tip`, which it reaches from the direction of `from`.
    fn line(&mut self, path: &str, from: Point, tip: Point, is_walked: bool) {
        let (back, colour, size) =
            (tip.angle_to(from), if is_walked { WALKED } else { INK }, if is_walked { 11.0 } else { 9.0 });
        let thick = if is_walked { format!(" stroke=\"{WALKED}\" stroke-width=\"3.5\"") } else { String::new() };
        self.lines += &format!(
            "<path d=\"{path}\"{thick}/><path d=\"M{tip}L{}L{}z\" fill=\"{colour}\" stroke=\"{colour}\"/>",
            tip.towards(back - 0.42, size),
            tip.towards(back + 0.42, size)
        );
    }

    fn overlap(&self, (centre, wide, tall): Patch) -> f32 {
        self.taken
            .iter()
            .map(|&(other, width, height)| {
                (wide + width - (centre.0 - other.0).abs()).max(0.0)
                    * (tall + height - (centre.1 - other.1).abs()).max(0.0)
            })
            .sum()
    }

    /// The patch of an arrow's labels beside `at`, in the direction of `angle`.
    fn beside(arrow: &Arrow, at: Point, angle: f32) -> Patch {
        let (wide, tall) = label_size(arrow);
        (at.towards(angle, wide * angle.cos().abs() + tall * angle.sin().abs() + 3.0), wide, tall)
    }

    fn label(&mut self, arrow: &Arrow, patch: Patch) {
        for (line, label) in arrow.labels.iter().enumerate() {
            self.labels += &format!(
                "<text x=\"{:.0}\" y=\"{:.0}\">{}</text>",
                patch.0.0,
                patch.0.1 - patch.2 + line as f32 * LINE + 13.0,
                markup(&excerpt(label))
            );
        }
        self.taken.push(patch);
    }

    /// Bends as little as it takes to pass the other states and the arrow back.
    fn arrow(&mut self, arrow: &Arrow) {
        let (from, to) = (self.points[arrow.from], self.points[arrow.to]);
        let (has_return, side) = (
            self.diagram.arrows.iter().any(|other| (other.from, other.to) == (arrow.to, arrow.from)),
            from.angle_to(to) - FRAC_PI_2,
        );
        let control = |bend: f32| from.between(to, 0.5).towards(side, bend);
        let along =
            |bend: f32, part: f32| from.between(control(bend), part).between(control(bend).between(to, part), part);
        let others = || self.points.iter().enumerate().filter(|(node, _)| ![arrow.from, arrow.to].contains(node));
        let is_clear = |bend: &f32| {
            (1..20).all(|step| {
                others().all(|(_, point)| point.distance(along(*bend, step as f32 / 20.0)) > self.radius + 10.0)
            })
        };
        let bends = (0..10)
            .flat_map(|step| [1.0, -1.0].map(|sign| sign * step as f32 * 34.0))
            .filter(|&bend| !has_return || bend > 0.0);
        let bend = bends.into_iter().find(is_clear).unwrap_or(34.0);
        let (start, tip) = (
            from.towards(from.angle_to(control(bend)), self.radius),
            to.towards(to.angle_to(control(bend)), self.radius),
        );
        self.line(&format!("M{start}Q{} {tip}", control(bend)), control(bend), tip, arrow.is_walked);
        let curve = |part: f32| start.between(control(bend), part).between(control(bend).between(tip, part), part);
        let outward = if bend < 0.0 { side + PI } else { side };
        let options = [(0.5, outward), (0.35, outward), (0.65, outward), (0.5, outward + PI), (0.25, outward)]
            .map(|(part, angle)| Canvas::beside(arrow, curve(part), angle));
        self.label(
            arrow,
            options
                .into_iter()
                .min_by(|one, other| self.overlap(*one).total_cmp(&self.overlap(*other)))
                .unwrap_or(options[0]),
        );
        self.taken.extend((1..8).map(|step| (curve(step as f32 / 8.0), 3.0, 3.0)));
    }

    /// On the side where there is most room, above if that is free.
    fn self_loop(&mut self, arrow: &Arrow) {
        let (at, reach) = (self.points[arrow.from], self.radius + 30.0);
        let patches = |angle: f32| {
            [(at.towards(angle, reach - 12.0), 14.0, 14.0), Canvas::beside(arrow, at.towards(angle, reach), angle)]
        };
        let crowding = |angle: f32| patches(angle).into_iter().map(|patch| self.overlap(patch)).sum::<f32>();
        let angle = [-2.0, 2.0, 0.0, -1.0, 1.0, -3.0, 3.0, 4.0]
            .map(|eighths| eighths * FRAC_PI_4)
            .into_iter()
            .min_by(|one, other| crowding(*one).total_cmp(&crowding(*other)))
            .unwrap_or(0.0);
        let [start, tip] = [-0.45, 0.45].map(|turn| at.towards(angle + turn, self.radius));
        let [out, back] = [-0.45, 0.45].map(|turn| at.towards(angle + turn, reach + 16.0));
        self.line(&format!("M{start}C{out} {back} {tip}"), back, tip, arrow.is_walked);
        let [ring, label] = patches(angle);
        self.taken.push(ring);
        self.label(arrow, label);
    }
}
