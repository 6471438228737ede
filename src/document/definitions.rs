//! The definitions that go with a figure. Its reader sees only the figure's source, so they are copied before it.

use super::{Span, Text};

/// The definitions, each on a line. Those that `allowance` has no bytes left for are left out.
pub fn before_figure(source: &str, definitions: &[Span], figure: Span, allowance: &mut usize) -> Text {
    let mut text = Text::empty_at(figure.start);
    for definition in definitions.iter().take_while(|definition| definition.end <= figure.start) {
        let Some(left) = allowance.checked_sub(definition.range().len()) else { break };
        *allowance = left;
        text.push_copied(&source[definition.range()], definition.start);
        text.push("\n", Span::at(definition.end));
    }
    text
}
