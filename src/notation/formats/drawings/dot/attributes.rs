//! What the attributes of DOT say about a node or an arrow.

use super::tokens::Token;
use crate::document::Text;
use crate::notation::Diagnostic;
use crate::notation::formats::drawings::figure::{Figure, Heads, NodeId, Outline};

/// The attributes that can mean something. The others are layout.
const KEYS: [&str; 14] = [
    "label",
    "texlbl",
    "xlabel",
    "taillabel",
    "headlabel",
    "shape",
    "peripheries",
    "style",
    "color",
    "fillcolor",
    "penwidth",
    "pos",
    "dir",
    "arrowhead",
];
/// The attributes by which a state may stand out.
const LOOKS: [&str; 5] = ["shape", "style", "color", "fillcolor", "penwidth"];
/// Positions are in inches, as people write them. Larger ones are in points, as Graphviz writes them.
const PIXELS_IN_AN_INCH: f32 = 96.0;
const MOST_INCHES: f32 = 15.0;

#[derive(Clone, Default)]
pub struct Attributes<'a> {
    /// Each key at most once.
    values: Vec<(&'static str, Token<'a>)>,
    /// The node was listed after `node [shape=doublecircle]`, but too late for Graphviz to draw it so.
    is_meant_final: bool,
}

impl<'a> Attributes<'a> {
    pub fn set(&mut self, key: &str, value: Token<'a>) {
        if let Some(key) = KEYS.into_iter().find(|known| *known == key) {
            self.values.retain(|(other, _)| *other != key);
            self.values.push((key, value));
        }
    }

    pub fn overlay(&mut self, other: &Attributes<'a>) {
        for (key, value) in &other.values {
            self.set(key, *value);
        }
    }

    /// Notes the defaults under which a node is listed once more.
    pub fn restate(&mut self, defaults: &Attributes) {
        self.is_meant_final |= defaults.is_double();
    }

    fn token(&self, key: &str) -> Option<&Token<'a>> {
        self.values.iter().find(|(other, _)| *other == key).map(|(_, value)| value)
    }

    fn get(&self, key: &str) -> &'a str {
        self.token(key).map_or("", |value| value.inside.rest())
    }

    pub fn bytes(&self) -> usize {
        self.values.iter().map(|(_, value)| value.inside.rest().len()).sum()
    }

    fn has_style(&self, style: &str) -> bool {
        self.get("style").split(',').any(|item| item.trim().starts_with(style))
    }

    pub fn is_invisible(&self) -> bool {
        self.has_style("invis")
    }

    fn is_double(&self) -> bool {
        match self.get("peripheries").get(..1) {
            Some(count) => !["0", "1"].contains(&count),
            None => ["doublecircle", "doubleoctagon"].iter().any(|shape| self.get("shape").eq_ignore_ascii_case(shape)),
        }
    }

    pub fn arrow_labels(&self) -> Vec<Text> {
        if let Some(latex) = self.token("texlbl") {
            return vec![latex.inside.to_text()];
        }
        let given = ["label", "xlabel", "taillabel", "headlabel"].iter().filter_map(|key| self.token(key));
        given.map(Token::label).collect()
    }

    pub fn heads(&self) -> Heads {
        match self.get("dir") {
            "back" => Heads::Backwards,
            "both" if self.get("arrowhead") == "none" => Heads::Backwards,
            "both" => Heads::Both,
            _ => Heads::Forwards,
        }
    }

    /// Gives a node of the figure the label, outline, marks and place that the attributes say.
    pub fn dress(&self, id: NodeId, figure: &mut Figure) -> Result<(), Diagnostic> {
        let span = figure.node(id).span;
        figure.count_labels(self.bytes(), span)?;
        let node = figure.node(id);
        if let Some(label) = self.token("label").filter(|label| label.inside.rest() != "\\N") {
            node.label = label.label();
        }
        let shape = self.get("shape").to_lowercase();
        if self.is_invisible() || shape == "point" {
            node.label = Text::empty_at(span.start);
        }
        let is_unseen = ["white", "transparent", "none"].contains(&self.get("color")) || self.get("penwidth") == "0";
        node.outline = match shape.as_str() {
            "none" | "point" | "plain" | "plaintext" => Outline::Absent,
            _ if self.is_invisible() || is_unseen || self.get("peripheries") == "0" => Outline::Absent,
            "circle" | "doublecircle" if !node.label.as_str().trim().is_empty() => Outline::State,
            _ => Outline::Plain,
        };
        // The styles are those of TikZ, which dot2tex passes on.
        node.is_final = (self.is_double() && !self.is_invisible()) || self.has_style("accepting");
        node.is_start = self.has_style("initial");
        node.look = LOOKS.map(|key| self.get(key)).join(" ");
        if self.is_meant_final {
            node.look.push_str(" final");
        }
        node.point = self.point();
        Ok(())
    }

    fn point(&self) -> Option<(f32, f32)> {
        let (x, y) = self.get("pos").trim_end_matches('!').split_once(',')?;
        let x: f32 = x.trim().parse().ok()?;
        let y: f32 = y.trim().parse().ok()?;
        let scale = if x.abs().max(y.abs()) > MOST_INCHES { 1.0 } else { PIXELS_IN_AN_INCH };
        Some((x * scale, -y * scale))
    }
}
