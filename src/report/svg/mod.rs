//! Pictures as inline SVG. None of them needs colour to be read. Lengths are in pixels, and angles in radians.

mod automaton;
mod charts;
mod tree;

pub use automaton::automaton;
pub use charts::{chart, histogram};
pub use tree::tree;

const INK: &str = "#1d232a";
const FONT_SIZE: f32 = 14.0;
/// The mean width of a character at the pictures' font size.
const CHARACTER: f32 = 8.0;

fn text_width(text: &str) -> f32 {
    unicode_width::UnicodeWidthStr::width(text) as f32 * CHARACTER
}

/// `area` is left, top, width and height.
fn picture([left, top, width, height]: [f32; 4], description: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"{description}\" viewBox=\"{left:.0} \
         {top:.0} {width:.0} {height:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" font-family=\"sans-serif\" \
         font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" fill=\"{INK}\">{body}</svg>"
    )
}
