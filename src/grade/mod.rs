//! From one answer to one outcome of plain data: verdict, hints and score. Nothing here knows of output formats.

mod answer;
mod behaviour;
mod class;
mod constructed;
mod copies;
pub mod diagram;
mod doubts;
pub mod explain;
mod function;
pub mod given;
mod goal;
mod in_step;
mod judge;
mod kinds;
pub mod lint;
mod marking;
mod mistake;
mod outcome;
pub mod overrides;
mod phrases;
pub mod readback;
mod repair;
pub mod requirements;
mod score;
mod task;
mod transcript;
mod tutor;
mod types;

pub use answer::grade as grade_answer;
pub use class::{ExerciseInfo, Group, Outcome, Results, Settings, StudentResult, grade_class, wanted};
pub use outcome::{Explanation, Graded, ParseTree, Remark, Verdict, WordDiff};
pub use phrases::{doubt, sameness};
pub use task::Task;
pub use types::{cyk, load, schema};
