//! Exercise files: their keys, the languages that they describe, and their sealed form. Nothing here knows of
//! students, or of any one type of exercise.

mod build;
mod descriptions;
mod fault;
mod file;
pub mod function;
pub mod keys;
mod load;
mod loaded;
pub mod seal;
mod setup;
mod shape;
pub mod spec;
mod waiver;

pub use descriptions::Described;
pub use fault::Fault;
pub use file::SpecFile;
pub use keys::Key;
pub use load::{Loaded, load};
pub use loaded::Exercise;
pub use setup::{Refusal, Setup, WORD, refuse};
pub use spec::{Feedback, Method, Scoring};
pub use waiver::Waiver;
