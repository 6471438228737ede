//! Where a node stands, nearly enough to draw the automaton as its author did. Lengths are in centimetres.

use super::options::Options;

/// At this scale a state is about as large as the drawing tools make it.
pub const PIXELS_IN_A_CENTIMETRE: f32 = 50.0;
/// `right=of` measures between borders, and a state is about this wide.
pub const WIDTH_OF_A_STATE: f32 = 0.9;
/// Each with its length in centimetres.
const UNITS: [(&str, f32); 6] = [("cm", 1.0), ("mm", 0.1), ("in", 2.54), ("pt", 0.035), ("em", 0.35), ("ex", 0.15)];

/// With y upwards.
pub type Point = (f32, f32);

/// What the picture or a scope says about distances.
#[derive(Clone, Copy)]
pub struct Spacing {
    /// Upwards and sideways.
    distance: (f32, f32),
    scale: f32,
    is_on_grid: bool,
}

impl Spacing {
    pub const USUAL: Spacing = Spacing { distance: (1.0, 1.0), scale: 1.0, is_on_grid: false };

    pub fn with(self, options: &Options) -> Spacing {
        Spacing {
            distance: options.get("node distance").and_then(distances).unwrap_or(self.distance),
            scale: self.scale * options.get("scale").and_then(length).unwrap_or(1.0),
            is_on_grid: self.is_on_grid || options.has("on grid"),
        }
    }

    /// `find` gives the place of a node by its name. `None` means that the place is computed in some other way.
    pub fn place(self, at: Option<&str>, options: &Options, find: impl Fn(&str) -> Option<Point>) -> Option<Point> {
        let mut place = match at {
            Some(at) => coordinate(at).map(|(x, y)| (x * self.scale, y * self.scale)).or_else(|| find(at))?,
            None => (0.0, 0.0),
        };
        let spacing = self.with(options);
        for setting in options.iter() {
            let Some(value) = setting.value.map(|value| value.rest()) else { continue };
            if let Some((x, y)) = setting.key.strip_suffix(" of").and_then(direction) {
                let step = spacing.distance.0 / x.hypot(y);
                let other = find(value)?;
                place = (other.0 + x * step, other.1 + y * step);
            } else if let Some((x, y)) = direction(setting.key)
                && let Some((shift, name)) = value.split_once("of ")
            {
                let (up, across) = if shift.trim().is_empty() { spacing.distance } else { distances(shift)? };
                let border = if spacing.is_on_grid { 0.0 } else { WIDTH_OF_A_STATE };
                let other = find(name.trim())?;
                place = (other.0 + x * (across + border), other.1 + y * (up + border));
            }
        }
        let shift = |key| options.get(key).and_then(length).unwrap_or(0.0);
        Some((place.0 + shift("xshift"), place.1 + shift("yshift")))
    }
}

/// `above right` and the like.
fn direction(words: &str) -> Option<Point> {
    let mut direction = (0.0, 0.0);
    for word in words.split(' ') {
        match word {
            "above" => direction.1 = 1.0,
            "below" => direction.1 = -1.0,
            "left" => direction.0 = -1.0,
            "right" => direction.0 = 1.0,
            _ => return None,
        }
    }
    Some(direction)
}

pub fn length(text: &str) -> Option<f32> {
    let text = text.trim();
    let with_unit = UNITS.iter().find_map(|(unit, size)| Some((text.strip_suffix(unit)?, *size)));
    let (number, size) = with_unit.unwrap_or((text, 1.0));
    Some(number.trim().parse::<f32>().ok()? * size)
}

/// `2cm`, or `1cm and 2cm`.
fn distances(text: &str) -> Option<(f32, f32)> {
    let (up, across) = text.split_once("and").unwrap_or((text, text));
    Some((length(up)?, length(across)?))
}

/// `x, y`, or `angle : radius`.
pub fn coordinate(text: &str) -> Option<Point> {
    if let Some((angle, radius)) = text.split_once(':') {
        return Some(polar(length(angle)?, length(radius)?));
    }
    let (x, y) = text.split_once(',')?;
    Some((length(x)?, length(y)?))
}

pub fn polar(degrees: f32, radius: f32) -> Point {
    (radius * degrees.to_radians().cos(), radius * degrees.to_radians().sin())
}
