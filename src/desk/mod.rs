//! The desk: local pages on which a person settles what flagrade could not.
//!
//! It holds no marks of its own. What it shows is the automatic results under the overrides as they are on the disk,
//! by the same code as `flagrade grade`, so a later run gives the same marks.

mod actions;
mod exhibit;
mod pages;
mod queue;
mod reply;
mod server;
mod state;
mod store;

pub use server::Server;

use crate::grade::Results;
use crate::grade::overrides::{GradedClass, Memory, Overrides, Scope};
use crate::report::Toned;
use actions::{Action, Decision};
use queue::{HOME, Item, Queue};
use reply::Reply;
use serde_json::json;
use state::State;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use store::Store;

/// Writes the reports, and returns the summary or why it could not.
pub type Finish = Box<dyn Fn(Results, Memory) -> Result<Toned, String> + Send + Sync>;

pub struct Desk {
    graded: GradedClass,
    state: Mutex<State>,
    finish: Finish,
    summary: OnceLock<Toned>,
}

impl Desk {
    /// The file of overrides need not exist yet.
    pub fn new(graded: GradedClass, overrides: PathBuf, scope: Scope, finish: Finish) -> Result<Desk, String> {
        let store = Store::new(overrides, scope);
        let (results, memory) = graded.with(&Overrides::default());
        let queue = Queue::new(&graded, &results, &store);
        let state = Mutex::new(State { store, results, memory, queue, hides_names: false });
        let desk = Desk { graded, state, finish, summary: OnceLock::new() };
        drop(desk.current()?);
        Ok(desk)
    }

    /// What is left to do, in a sentence.
    pub fn left(&self) -> String {
        pages::left(&self.state.lock().unwrap_or_else(PoisonError::into_inner).queue)
    }

    /// Of the reports, once they are written.
    pub fn summary(&self) -> Option<Toned> {
        self.summary.get().cloned()
    }

    /// The state, with any edit that was made to the file meanwhile.
    fn current(&self) -> Result<MutexGuard<'_, State>, String> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if state.store.reload(&self.graded.exercises)? {
            state.recompute(&self.graded);
        }
        Ok(state)
    }

    fn get(&self, path: &str) -> Reply {
        let page = match path {
            "desk.js" => return Reply::Asset { kind: "text/javascript", text: include_str!("pages/desk.js") },
            "desk.css" => return Reply::Asset { kind: "text/css", text: include_str!("pages/desk.css") },
            "" => self.current().and_then(|state| pages::queue(&self.graded, &state)),
            _ => match (path.strip_prefix("raw-"), Item::parse(path.trim_start_matches("raw-"), &self.graded)) {
                (Some(_), Some(Item::File(id))) => return id.file(&self.graded).map_or(Reply::NotFound, exhibit::raw),
                (None, Some(item)) => self.current().and_then(|state| pages::item(&self.graded, &state, &item)),
                _ => return Reply::NotFound,
            },
        };
        // A fault, such as a broken file of overrides, is itself shown as a page.
        match page.or_else(|fault| pages::fault(&fault)) {
            Ok(html) => Reply::Page(html),
            Err(reason) => Reply::Refused(reason),
        }
    }

    fn post(&self, body: &[u8]) -> Reply {
        let action = serde_json::from_slice(body).map_err(|error| format!("The request makes no sense: {error}."));
        action.and_then(|action| self.act(action)).unwrap_or_else(Reply::Refused)
    }

    fn item(&self, page: &str) -> Result<Item, String> {
        Item::parse(page, &self.graded).ok_or_else(|| "The desk has no such page.".to_owned())
    }

    fn act(&self, action: Action) -> Result<Reply, String> {
        match action {
            Action::Preview { page, text } => {
                let Item::Answer { exercise, .. } = self.item(&page)? else {
                    return Err("Only an answer can be mended.".to_owned());
                };
                Ok(Reply::Done(json!({"html": pages::preview(&self.graded, exercise, &text)?})))
            }
            Action::Decide { page, version, decision } => {
                Ok(Reply::Done(json!({"go": self.decide(&self.item(&page)?, &version, &decision)?})))
            }
            Action::Undo => {
                let mut state = self.current()?;
                let page = state.store.undo(&self.graded.exercises)?;
                state.recompute(&self.graded);
                Ok(Reply::Done(json!({"go": page})))
            }
            Action::Names { hidden } => {
                self.current()?.hides_names = hidden;
                Ok(Reply::Done(json!({})))
            }
            Action::Finish => {
                let state = self.current()?;
                let summary = (self.finish)(state.results.clone(), state.memory.clone())?;
                let summary: &str = self.summary.get_or_init(|| summary);
                Ok(Reply::Farewell(json!({"summary": summary})))
            }
        }
    }

    /// Saves a decision, and returns the page to show next.
    fn decide(&self, item: &Item, version: &str, decision: &Decision) -> Result<String, String> {
        let mut state = self.current()?;
        if state.store.version(&actions::target(item, &self.graded)) != version {
            return Err("This was decided elsewhere since the page was shown, so nothing was saved. Reload the page \
                        to see that decision."
                .to_owned());
        }
        let changes = decision.changes(item, &self.graded, &state.results, &state.store)?;
        state.store.save(item.to_string(), changes, &self.graded.exercises)?;
        state.recompute(&self.graded);
        let is_open = state.queue.position(item).is_some_and(|position| !state.queue.0[position].is_done);
        if is_open || matches!(decision, Decision::Withdraw) {
            return Ok(item.to_string());
        }
        Ok(state.queue.next_left(Some(item)).map_or(HOME.to_owned(), Item::to_string))
    }
}
