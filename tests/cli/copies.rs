//! Likely copies are listed for the instructor, and cost nothing.

use crate::support::*;

/// A JFLAP automaton with three states at these places.
fn drawing(places: [(u32, u32); 3]) -> String {
    let state = |(id, (x, y)): (usize, (u32, u32))| {
        format!("<state id='{id}'><x>{x}</x><y>{y}</y>{}</state>", ["<initial/><final/>", "", ""][id])
    };
    let states: String = places.into_iter().enumerate().map(state).collect();
    let arrow = "<transition><from>0</from><to>1</to><read>a</read></transition>";
    format!("<structure><type>fa</type>{states}{arrow}</structure>")
}

/// The rows of the overview's table of likely copies.
fn copies(scratch: &Scratch) -> Vec<String> {
    scratch.grade("");
    let overview = scratch.read("reports/overview.html");
    let table = overview.split_once("Likely copies").map_or("", |(_, rest)| rest.split("</table>").next().unwrap());
    let rows = table.lines().filter_map(|line| line.strip_prefix("<tr><td>")?.strip_suffix("</td></tr>"));
    rows.map(|row| row.replace("</td><td>", " | ")).collect()
}

#[test]
fn drawings_with_the_same_places_are_listed_unless_they_were_given_or_lie_on_a_grid() {
    let given = drawing([(61, 93), (208, 157), (377, 84)]);
    let own = drawing([(83, 121), (242, 67), (319, 230)]);
    let grid = drawing([(100, 100), (200, 100), (300, 200)]);
    let spec = "type = 'nfa'\nreference.regex = 'ε'\ngiven.file = 'given.jff'";
    let scratch = Scratch::course(&[spec], &[]);
    scratch.write("exercises/given.jff", &given);
    for (student, text) in [("ada", &own), ("bo", &own), ("cy", &given), ("di", &given), ("ed", &grid), ("flo", &grid)]
    {
        scratch.write(&format!("submissions/{student}/q1.jff"), text);
    }
    scratch.run("handout --out sheet", 0);
    let sheet = scratch.read("sheet/sheet.tex");
    let picture = &sheet[sheet.find(r"\begin{tikzpicture}").unwrap()..sheet.rfind(r"\end{drawing}").unwrap()];
    scratch.write("submissions/gus/q1.tex", picture);
    scratch.write("submissions/hal/q1.tex", picture);
    assert_eq!(copies(&scratch), ["ada and bo | q1 | –"]);
    let results = scratch.grade("");
    assert_eq!(["ada", "bo"].map(|id| results.student(id).score), [10.0, 10.0]);
    assert_lacks(&scratch.read("reports/feedback/ada.html"), &["copies", "ada and bo"]);
}

#[test]
fn several_rare_wrong_answers_in_common_are_listed_and_common_ones_are_not() {
    let scratch = Scratch::course(&[ENDS_IN_B; 3], &[]);
    let sheets = [
        ("ada", ["abba", "ba+bb", "aab*"]),
        ("bo", ["(ab)(ba)", "b(a+b)", "a(ab*)"]),
        ("cy", ["bab", "a*b", "a*b"]),
        ("di", ["bab", "a*b", "a*b"]),
        ("ed", ["a*b", "a*b", "a*b"]),
        ("flo", ["a*b", "a*b", "a*b"]),
    ];
    for (student, answers) in sheets {
        for (index, text) in answers.iter().enumerate() {
            scratch.write(&format!("submissions/{student}/q{}.txt", index + 1), text);
        }
    }
    assert_eq!(copies(&scratch), ["ada and bo | – | q1, q2, q3"]);
}
