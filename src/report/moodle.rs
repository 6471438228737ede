//! The zip that Moodle takes under "Upload multiple feedback files in a zip".

use super::card::Sheet;
use super::html;
use crate::grade::{Results, StudentResult};
use crate::submission::{Platform, Standing};
use std::io;

pub fn feedback_zip(results: &Results) -> io::Result<Vec<u8>> {
    if results.platform != Some(Platform::Moodle) {
        return Err(io::Error::other(
            "Moodle matches feedback by the ids in its own download; grade that download as it comes",
        ));
    }
    // The number of a sender whom no list knows may be a group's, which Moodle would take for a participant's.
    let is_known =
        |result: &&StudentResult| result.has_files && !matches!(result.student.standing, Standing::Unmatched(_));
    let known = results
        .students
        .iter()
        .filter(is_known)
        .filter_map(|result| Some((result, result.student.platform_id.as_ref()?)));
    super::folder::zip(known.map(|(result, id)| {
        // Moodle splits the folder's name at underscores, and does not check the person's name.
        let sheet = Sheet::new(results, result);
        let name: String = sheet
            .name
            .chars()
            .map(|character| if character.is_alphanumeric() || character == '-' { character } else { ' ' })
            .collect();
        Ok((
            format!("{}_{id}_assignsubmission_file_/feedback.html", name.trim()),
            html::render(&sheet)?.into_bytes(),
            false,
        ))
    }))
}
