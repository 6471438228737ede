//! Mermaid's state diagrams and flowcharts, and the styles that they share.

mod diagram;
mod flowchart;
mod states;

use super::figure::Figure;
use super::scanner::Scanner;
use crate::document::Text;
use crate::notation::Diagnostic;
use crate::notation::draft::{Medium, Source};
use diagram::Diagram;

pub const MEDIUM: Medium = Medium {
    source: Source::Written,
    start_hint: "add `[*] --> q0` to a state diagram, or `start --> q0` to a flowchart",
    final_hint: "add `q2 --> [*]` to a state diagram, or write `q2(((q2)))` in a flowchart",
    ..Medium::TYPED
};

pub fn figure(source: &Text) -> Result<Figure, Diagnostic> {
    let mut scanner = Scanner::new(source);
    if scanner.eat_after_space("---") {
        scanner.take_until("\n---");
    }
    skip_gaps(&mut scanner);
    let header = scanner.take_while(|sign| sign != '\n' && sign != ';');
    let mut diagram = Diagram::new();
    let statement = match header.rest().split_whitespace().collect::<Vec<_>>()[..] {
        ["stateDiagram" | "stateDiagram-v2", ..] if !header.rest().contains("-->") => states::statement,
        ["graph" | "flowchart"] | ["graph" | "flowchart", _] => flowchart::statement,
        _ => return Err(header.unreadable("start with the line `stateDiagram-v2` or `flowchart LR`")),
    };
    skip_gaps(&mut scanner);
    while !scanner.is_done() {
        if !diagram.styling(&mut scanner) {
            statement(&mut scanner, &mut diagram)?;
        }
        skip_gaps(&mut scanner);
    }
    Ok(diagram.dressed())
}

/// Passes white space, semicolons and comments.
fn skip_gaps(scanner: &mut Scanner) {
    loop {
        scanner.take_while(|sign| sign.is_whitespace() || sign == ';');
        let is_directive = scanner.rest().starts_with("%%{");
        if !scanner.eat("%%") {
            return;
        }
        if !is_directive {
            scanner.take_line();
        } else if scanner.take_until("}%%").is_none() {
            scanner.skip_rest();
        }
    }
}
