//! Fills the marks into a gradebook downloaded from Canvas, or a grading worksheet from Moodle.
//! Headers may be in any language, so columns are found by what they hold.

use crate::grade::{Results, StudentResult};
use crate::submission::Platform;
use crate::submission::roster::Directory;
use crate::submission::spreadsheet::Spreadsheet;

pub struct Filled {
    pub bytes: Vec<u8>,
    pub warnings: Vec<String>,
}

/// The last of `.` and `,` is the decimal sign, and any before it part thousands.
fn number(cell: &str) -> Option<f64> {
    let (whole, fraction) = cell.rsplit_once(['.', ',']).unwrap_or((cell, ""));
    format!("{}.{fraction}", whole.replace(['.', ',', ' ', '\u{a0}', '\u{202f}', '\''], "")).parse().ok()
}

fn has_decimal_comma(cell: &str) -> bool {
    cell.rfind(',') > cell.rfind('.')
}

/// The rows of each student. Where the download gave ids, a namesake must not get someone else's mark.
fn rows_of(sheet: &Spreadsheet, layout: &Layout, results: &Results) -> Vec<Vec<usize>> {
    let directory = Directory::new(results.students.iter().map(|result| &result.student));
    let has_ids = matches!(results.platform, Some(Platform::Moodle | Platform::Canvas));
    // Moodle's number may be a group's, which can be some participant's too, so there the name must agree.
    let is_moodle = results.platform == Some(Platform::Moodle);
    let [mut by_id, mut by_name, mut by_group] = [(); 3].map(|()| vec![Vec::new(); results.students.len()]);
    for row in layout.first_row..sheet.height() {
        let id = layout.ids.map(|column| sheet.cell(row, column)).unwrap_or_default();
        let cells: Vec<String> = sheet.row(row).into_iter().take(layout.marks).collect();
        let names = |cell: &String| directory.by_name(cell).or(directory.by_platform_id(cell).filter(|_| !has_ids));
        if let Some(student) = directory.by_platform_id(participant(&id).unwrap_or(&id)).filter(|_| has_ids) {
            by_id[student].push(row);
        }
        if let Some((column, student)) =
            cells.iter().enumerate().find_map(|(column, cell)| Some((column, names(cell)?)))
        {
            // The full name stands second, and the group further on.
            let rows = if is_moodle && column > 2 { &mut by_group } else { &mut by_name };
            rows[student].push(row);
        }
    }
    let lists = by_id.into_iter().zip(by_name).zip(by_group);
    let choose = |(result, ((by_id, by_name), by_group)): (&StudentResult, ((Vec<_>, Vec<_>), Vec<_>))| match () {
        () if !by_group.is_empty() && by_name.is_empty() => by_group,
        () if has_ids && result.student.platform_id.is_some() => by_id,
        () => by_name.first().filter(|_| by_name.len() == 1).into_iter().copied().collect(),
    };
    results.students.iter().zip(lists).map(choose).collect()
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
    if header.get(layout.marks + 1).is_some_and(|cell| cell == "Scale") {
        return Err("its grades are on a scale, and marks are points; set the grade type to points".to_owned());
    }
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
    let (mut values, has_comma) = (Vec::new(), layout.maximum.as_deref().is_some_and(has_decimal_comma));
    for (result, rows) in results.students.iter().zip(rows_of(&sheet, &layout, results)) {
        let reason = match rows[..] {
            [] => "has no row in the gradebook, or one that a namesake's cannot be told from",
            [row] if sheet.cell(row, layout.marks) == "EX" => "is excused in the gradebook, and was left so",
            _ if result.outcomes.iter().any(|outcome| outcome.is_pending()) => {
                "has an answer under review, so the gradebook's cell was left as it is"
            }
            _ => {
                let mark = format!("{:.2}", (result.score() * scale * 100.0 + 1e-6).floor() / 100.0);
                let mark = if has_comma { mark.replace('.', ",") } else { mark };
                values.extend(rows.iter().map(|&row| (row, mark.clone())));
                continue;
            }
        };
        warnings.push(format!("{} {reason}", result.student.id));
    }
    values.sort();
    values.dedup_by_key(|(row, _)| *row);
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
    let is_minimal = assignments.is_empty() && header.len() == 4 && header[..2] == ["Student", "ID"];
    let marks = match (named.or(is_minimal.then_some(3)), &assignments[..]) {
        (Some(column), _) | (None, &[column]) => column,
        (None, []) => {
            return Err("it is no Canvas gradebook or Moodle worksheet that can be recognised; name the column with \
                        --column"
                .to_owned());
        }
        _ => {
            return Err(format!(
                "it has several assignments; choose one with --column: {}",
                assignments.iter().map(|&column| header[column].as_str()).collect::<Vec<_>>().join(", ")
            ));
        }
    };
    Ok(Layout { ids, marks, maximum: maximum(marks), first_row })
}
