//! Drives the real binary in scratch folders, as an instructor or a student would.

mod support;

mod check;
mod copies;
mod desk;
mod documents;
mod downloads;
mod encodings;
mod escaping;
mod feedback;
mod finding;
mod formats;
mod grade;
mod gradebooks;
mod handout;
mod identity;
mod library;
mod lint;
mod manual;
mod models;
mod overrides;
mod platforms;
mod random_classes;
mod released;
mod reports;
mod requirements;
mod scoring;
mod seal;
mod sets;
mod survive;
mod terminal;
mod toolbox;
mod typed;
mod types;
mod worked;
