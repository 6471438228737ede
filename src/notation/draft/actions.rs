//! Which fields of a Turing machine's moves are symbols to write, and which are directions. Textbooks differ in the
//! order, and `R` may be a symbol, so the order is settled for the whole machine and never for one move.

use super::{Draft, DraftMove, Field};
use crate::model::machine::Direction;
use crate::notation::{Cause, Diagnostic, limit};
use rustc_hash::FxHashSet;

pub fn direction(text: &str) -> Option<Direction> {
    match text.trim().to_lowercase().as_str() {
        "l" | "left" | "<" | "←" | "-1" => Some(Direction::Left),
        "r" | "right" | ">" | "→" | "+1" => Some(Direction::Right),
        "s" | "n" | "stay" | "none" | "-" | "h" => Some(Direction::Stay),
        _ => None,
    }
}

/// Also the words of other languages, and signs that are directions only in a direction's place.
pub fn direction_in_its_place(text: &str) -> Option<Direction> {
    direction(text).or(match text.trim().to_lowercase().as_str() {
        "links" | "izquierda" | "esquerda" | "gauche" | "sinistra" | "i" | "e" | "g" | "л" | "<-" | "◁" => {
            Some(Direction::Left)
        }
        "rechts" | "derecha" | "direita" | "droite" | "destra" | "d" | "п" | "->" | "▷" => Some(Direction::Right),
        "izq" | "esq" | "◀" | "◄" => Some(Direction::Left),
        "der" | "dir" | "▶" | "►" => Some(Direction::Right),
        "н" | "p" | "↓" => Some(Direction::Stay),
        _ => None,
    })
}

/// What a move does on one tape.
#[derive(Clone, Copy)]
pub struct DraftAction<'a> {
    pub read: &'a Field,
    /// `None` leaves the symbol as it is.
    pub write: Option<&'a Field>,
    pub direction: Direction,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// `X, Y, L, R`
    SymbolsFirst,
    /// `X, L, Y, R`
    TapeByTape,
    /// `L, R, X, Y`
    DirectionsFirst,
    /// `X` or `L`: each move either writes or steps.
    Quadruples,
    /// `X, Y, S, D`, for "sinistra" and "destra".
    Italian,
}

impl Order {
    /// Fits the sentence "this is wrong with ...".
    pub fn describe(self) -> &'static str {
        match self {
            Order::SymbolsFirst => "the direction last in each move",
            Order::TapeByTape => "a symbol and a direction for each tape in turn",
            Order::DirectionsFirst => "the direction before the symbol to write",
            Order::Quadruples => "each move either writing or moving the head",
            Order::Italian => "`S` as a step to the left",
        }
    }

    /// Among the outputs of a move, the positions of one tape's symbol and direction.
    fn positions(self, tape: usize, tapes: usize) -> (usize, usize) {
        match self {
            Order::SymbolsFirst | Order::Quadruples | Order::Italian => (tape, tapes + tape),
            Order::TapeByTape => (2 * tape, 2 * tape + 1),
            Order::DirectionsFirst => (tapes + tape, tape),
        }
    }

    /// With the symbol first on each tape, moves may differ in how they group the tapes.
    fn actions(self, step: &DraftMove) -> Option<Vec<DraftAction<'_>>> {
        match self {
            Order::SymbolsFirst => self.exactly(step).or_else(|| Order::TapeByTape.exactly(step)),
            Order::TapeByTape | Order::DirectionsFirst => self.exactly(step),
            Order::Italian => {
                let mut actions = Order::SymbolsFirst.actions(step)?;
                for (action, turn) in actions.iter_mut().zip(step.outputs.iter().skip(step.inputs.len())) {
                    if turn.text.eq_ignore_ascii_case("s") {
                        action.direction = Direction::Left;
                    }
                }
                Some(actions)
            }
            Order::Quadruples => {
                let ([read], [only]) = (&step.inputs[..], &step.outputs[..]) else { return None };
                Some(vec![match direction(&only.text).filter(|&direction| direction != Direction::Stay) {
                    Some(direction) => DraftAction { read, write: None, direction },
                    None => DraftAction { read, write: Some(only), direction: Direction::Stay },
                }])
            }
        }
    }

    fn exactly(self, step: &DraftMove) -> Option<Vec<DraftAction<'_>>> {
        let tapes = step.inputs.len();
        let mut actions = Vec::new();
        for (tape, read) in step.inputs.iter().enumerate() {
            let (write, direction) = if step.outputs.is_empty() {
                (None, Direction::Stay)
            } else if step.outputs.len() == tapes {
                (None, direction(&step.outputs[tape].text)?)
            } else if step.outputs.len() == 2 * tapes {
                let (symbol, turn) = self.positions(tape, tapes);
                (Some(&step.outputs[symbol]), direction_in_its_place(&step.outputs[turn].text)?)
            } else {
                return None;
            };
            actions.push(DraftAction { read, write, direction });
        }
        Some(actions)
    }
}

/// The actions of each move, under one order of the fields.
pub struct Actions<'a> {
    pub order: Order,
    pub of_moves: Vec<Vec<DraftAction<'a>>>,
}

impl<'a> Actions<'a> {
    pub fn all(&self) -> impl Iterator<Item = &DraftAction<'a>> {
        self.of_moves.iter().flatten()
    }
}

/// Beside `D`, and with no other sign for left, `S` may stay or go left.
fn steps_only_by_d_and_s(draft: &Draft) -> bool {
    let turns = || draft.moves.iter().flat_map(|step| step.outputs.iter().skip(step.inputs.len()));
    let uses = |letter: &str| turns().any(|turn| turn.text.eq_ignore_ascii_case(letter));
    uses("d") && uses("s") && !turns().any(|turn| direction_in_its_place(&turn.text) == Some(Direction::Left))
}

/// The orders that fit every move, the most usual first. There is at least one.
pub fn fitting_orders(draft: &Draft) -> Result<Vec<Actions<'_>>, Diagnostic> {
    let tapes = draft.moves.first().map_or(1, |step| step.inputs.len());
    let sources: FxHashSet<_> = draft.moves.iter().map(|step| step.from).collect();
    // Only a move that ends the run may leave out its direction.
    let is_whole = |step: &DraftMove| {
        step.inputs.len() == tapes
            && (1..=limit::TAPES).contains(&tapes)
            && !(step.outputs.is_empty() && sources.contains(&step.to))
    };
    let mut orders = vec![Order::SymbolsFirst];
    let has_choice = !draft.medium.is_simulated() && draft.moves.iter().any(|step| step.outputs.len() == 2 * tapes);
    if has_choice {
        if tapes > 1 {
            orders.push(Order::TapeByTape);
        }
        orders.push(Order::DirectionsFirst);
        if steps_only_by_d_and_s(draft) {
            orders.push(Order::Italian);
        }
    }
    let only_steps = |step: &DraftMove| matches!(&step.outputs[..], [only] if direction(&only.text).is_some());
    if !has_choice && draft.moves.iter().any(only_steps) && !draft.moves.iter().all(only_steps) {
        orders.push(Order::Quadruples);
    }
    let mut fitting = Vec::new();
    let mut furthest = 0;
    for order in orders {
        let actions = draft.moves.iter().map_while(|step| if is_whole(step) { order.actions(step) } else { None });
        let of_moves: Vec<_> = actions.collect();
        furthest = furthest.max(of_moves.len());
        if of_moves.len() == draft.moves.len() {
            fitting.push(Actions { order, of_moves });
        }
    }
    if fitting.is_empty() {
        let fault = Diagnostic::error("this move does not read, write and move once on each tape");
        let hint = "write every move in one order, as in `δ(q0, a) = (q1, X, R)`; a head moves L, R or S";
        return Err(fault.at(draft.moves[furthest].span).hint(hint).about(Cause::Syntax));
    }
    Ok(fitting)
}
