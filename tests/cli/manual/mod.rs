//! The README and the manual do what they show.
//!
//! Each page has a file of cases in `fixtures/manual/`, which set its examples in whole exercises, answers and scripts,
//! and say what must come of them. A case can only use an example that is on the page, and the page's test fails if a
//! piece of code, a fenced block or a row of a table is left that no case uses. `cases.rs` describes the files.

#![cfg(unix)]

mod cases;
mod jobs;
mod links;
mod page;
mod runner;
mod tools;

use crate::support::repository;
use page::Page;
use std::path::Path;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).expect(path)
}

/// The README and each page of the manual, as paths within the repository.
fn page_paths() -> Vec<String> {
    let names = repository("docs").into_keys().filter(|name| name.ends_with(".md"));
    names.map(|name| format!("docs/{name}")).chain(["README.md".to_owned()]).collect()
}

fn path_of(name: &str) -> String {
    if name == "readme" { "README.md".to_owned() } else { format!("docs/{name}.md") }
}

fn check(name: &str) {
    let cases = format!("fixtures/manual/{name}.txt");
    let faults = runner::faults(Page::parse(&read(&path_of(name))), &read(&cases));
    assert!(faults.is_empty(), "{} and {cases} disagree:\n\n{}", path_of(name), faults.join("\n\n"));
}

macro_rules! pages {
    ($($name:ident)*) => {
        const TESTED: &[&str] = &[$(stringify!($name)),*];
        $(
            #[test]
            fn $name() {
                check(stringify!($name));
            }
        )*
    };
}

pages! {
    architecture ci commands desk documents exercises feedback formats handout install limits notation performance
    platforms proofs readme results sets students submissions teaching worked
}

#[test]
fn each_page_has_a_test() {
    let mut untested = page_paths();
    untested.retain(|path| !TESTED.iter().any(|name| path_of(name) == *path));
    assert_eq!(untested, [""; 0]);
}
