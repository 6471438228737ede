//! A parse tree, with each parent above the middle of its children.

use super::{INK, picture, text_width};
use crate::grade::ParseTree;
use crate::report::safe::markup;

/// The distance between the baselines of two levels.
const ROW: f32 = 42.0;
/// The room around the root's baseline and the leaves'.
const TOP: f32 = 16.0;
const BOTTOM: f32 = 10.0;
/// The room between two labels side by side.
const GAP: f32 = 18.0;
/// A branch starts so far below its parent's baseline, and ends so far above its child's.
const BELOW_PARENT: f32 = 6.0;
const ABOVE_CHILD: f32 = 15.0;
/// A wider or taller tree cannot be read on a page.
const LARGEST: f32 = 1_100.0;

#[derive(Default)]
struct Canvas {
    body: String,
    width: f32,
    height: f32,
}

impl Canvas {
    /// Returns the x of the tree's root.
    fn draw(&mut self, tree: &ParseTree, y: f32) -> f32 {
        let left = self.width;
        let own = text_width(&tree.label) + GAP;
        let children: Vec<f32> = tree.children.iter().map(|child| self.draw(child, y + ROW)).collect();
        let middle = children.first().zip(children.last()).map_or(0.0, |(first, last)| (first + last) / 2.0);
        let x = middle.max(left + own / 2.0);
        self.width = self.width.max(x + own / 2.0);
        self.height = self.height.max(y + BOTTOM);
        let top = y + BELOW_PARENT;
        let bottom = y + ROW - ABOVE_CHILD;
        for child in &children {
            self.body += &format!("<path d=\"M{x:.0} {top:.0}L{child:.0} {bottom:.0}\" stroke=\"{INK}\"/>");
        }
        let weight = if children.is_empty() { " font-weight=\"bold\"" } else { "" };
        self.body += &format!("<text x=\"{x:.0}\" y=\"{y:.0}\"{weight}>{}</text>", markup(&tree.label));
        x
    }
}

pub fn tree(tree: &ParseTree) -> Option<String> {
    let mut canvas = Canvas::default();
    canvas.draw(tree, TOP);
    if canvas.width.max(canvas.height) > LARGEST {
        return None;
    }
    Some(picture([0.0, 0.0, canvas.width, canvas.height], "The parse tree", &canvas.body))
}
