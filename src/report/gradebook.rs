//! Fills the marks into a gradebook downloaded from Canvas, or a grading worksheet from Moodle.
//! Headers may be in any language, so columns are found by what they hold.

use crate::grade::Results;
use crate::submission::Platform;
use crate::submission::roster::Directory;
use crate::submission::spreadsheet::Spreadsheet;

pub struct Filled {
    pub bytes: Vec<u8>,
    pub warnings: Vec<String>,
}

fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite())
}

/// `Participant 7301` in any language.
fn participant(cell: &str) -> Option<&str> {
    let digits = &cell[cell.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    (!digits.is_empty() && digits.len() < cell.len()).then_some(digits)
}

struct Layout {
    /// The column of the platform's ids, if it has them.
    ids: Option<usize>,
    marks: usize,
    /// The cell that holds the maximum.
    maximum: Option<String>,
    first_row: usize,
}

pub fn fill(bytes: &[u8], column: Option<&str>, results: &Results) -> Result<Filled, String> {
    let sheet = Spreadsheet::new(bytes);
    let header = sheet.row(0);
    let named = column.map(|name| named_column(&header, name)).transpose()?;
    let layout = moodle(&sheet, named).map_or_else(|| canvas(&sheet, named), Ok)?;
    let directory = Directory::new(results.students.iter().map(|result| &result.student));
    let has_ids = matches!(results.platform, Some(Platform::Moodle | Platform::Canvas));
    let scale = layout
        .maximum
        .as_deref()
        .and_then(number)
        .filter(|&most| most > 0.0 && results.max_score() > 0.0)
        .map_or(1.0, |most| most / results.max_score());
    let mut warnings: Vec<String> = (scale != 1.0)
        .then(|| format!("the gradebook's maximum is not {}, so the marks in it were scaled", results.max_score()))
        .into_iter()
        .collect();
    let mut rows = vec![Vec::new(); results.students.len()];
    for row in layout.first_row..sheet.height() {
        let id = layout.ids.map(|column| sheet.cell(row, column)).unwrap_or_default();
        let by_id = directory.by_platform_id(participant(&id).unwrap_or(&id)).filter(|_| has_ids);
        // Where the download gave ids, a namesake must not get someone else's mark.
        let by_name = || {
            sheet.row(row)[..]
                .iter()
                .take(layout.marks)
                .find_map(|cell| directory.by_name(cell).or(directory.by_platform_id(cell).filter(|_| !has_ids)))
        };
        by_id
            .or_else(|| {
                by_name().filter(|&student| !has_ids || results.students[student].student.platform_id.is_none())
            })
            .into_iter()
            .for_each(|student| rows[student].push(row));
    }
    let (mut values, has_comma) = (Vec::new(), layout.maximum.is_some_and(|cell| cell.contains(',')));
    for (result, rows) in results.students.iter().zip(rows) {
        let reason = match rows[..] {
            [] => "has no row in the gradebook",
            [row] if sheet.cell(row, layout.marks) == "EX" => "is excused in the gradebook, and was left so",
            [_] if result.outcomes.iter().any(|outcome| outcome.is_pending()) => {
                "has an answer under review, so the gradebook's cell was left as it is"
            }
            [row] => {
                let mark = format!("{:.2}", (result.score() * scale * 100.0 + 1e-6).floor() / 100.0);
                values.push((row, if has_comma { mark.replace('.', ",") } else { mark }));
                continue;
            }
            _ => "matches several rows of the gradebook, so none was filled",
        };
        warnings.push(format!("{} {reason}", result.student.id));
    }
    values.sort();
    Ok(Filled { bytes: sheet.with_cells(layout.marks, &values), warnings })
}

/// By its whole name, or by the name before Canvas's `(id)`.
fn named_column(header: &[String], name: &str) -> Result<usize, String> {
    let is_named = |cell: &String| {
        cell.eq_ignore_ascii_case(name)
            || cell.rsplit_once(" (").is_some_and(|(title, _)| title.eq_ignore_ascii_case(name))
    };
    header
        .iter()
        .position(is_named)
        .ok_or_else(|| format!("it has no column `{name}`; its columns are: {}", header.join(", ")))
}

/// In a worksheet the grade stands before the maximum, which is the same number in every row.
fn moodle(sheet: &Spreadsheet, named: Option<usize>) -> Option<Layout> {
    let (rows, header) = (1..sheet.height(), sheet.row(0));
    let word = |row: usize, column: usize| {
        Some(sheet.cell(row, column)).and_then(|cell| Some(cell[..cell.len() - participant(&cell)?.len()].to_owned()))
    };
    let ids = (0..header.len()).find(|&column| {
        word(1, column).is_some_and(|first| !first.is_ascii() || first.ends_with(' ') || first.len() > 6)
            && rows.clone().all(|row| word(row, column) == word(1, column))
    })?;
    let is_maximum = |&column: &usize| {
        number(&sheet.cell(1, column)).is_some()
            && rows.clone().all(|row| {
                sheet.cell(row, column) == sheet.cell(1, column)
                    && (sheet.cell(row, column - 1).is_empty() || number(&sheet.cell(row, column - 1)).is_some())
            })
    };
    let maximum = (ids + 2..header.len()).rfind(is_maximum);
    let marks = named
        .or(header.iter().position(|cell| cell == "Grade"))
        .or(maximum.map(|column| column - 1))
        .filter(|_| ids == 0)?;
    Some(Layout { ids: Some(ids), marks, maximum: maximum.map(|column| sheet.cell(1, column)), first_row: 1 })
}

/// In a gradebook an assignment's header ends in its id, and the row of maximums has no student id.
fn canvas(sheet: &Spreadsheet, named: Option<usize>) -> Result<Layout, String> {
    let header = sheet.row(0);
    let is_id = |row: usize, column: usize| sheet.cell(row, column).parse::<u64>().is_ok();
    let ids = (1..header.len().min(3)).find(|&column| (1..sheet.height()).any(|row| is_id(row, column)));
    let first_row = (1..sheet.height()).find(|&row| ids.is_none_or(|column| is_id(row, column))).unwrap_or(1);
    let maximum = |column: usize| (1..first_row).map(|row| sheet.cell(row, column)).find(|cell| number(cell).is_some());
    let has_id = |column: usize| {
        header[column]
            .strip_suffix(')')
            .and_then(|rest| rest.rsplit_once('('))
            .is_some_and(|(_, id)| id.parse::<u64>().is_ok())
    };
    let assignments: Vec<usize> =
        (0..header.len()).filter(|&column| has_id(column) || maximum(column).is_some()).collect();
    let marks =
        match (named, &assignments[..]) {
            (Some(column), _) | (None, &[column]) => column,
            (None, []) => return Err(
                "it is no Canvas gradebook or Moodle worksheet that can be recognised; name the column with --column"
                    .to_owned(),
            ),
            _ => {
                return Err(format!(
                    "it has several assignments; choose one with --column: {}",
                    assignments.iter().map(|&column| header[column].as_str()).collect::<Vec<_>>().join(", ")
                ));
            }
        };
    Ok(Layout { ids, marks, maximum: maximum(marks), first_row })
}
