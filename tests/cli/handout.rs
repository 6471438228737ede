//! `flagrade handout`.

use crate::support::*;

fn all_text(scratch: &Scratch) -> String {
    scratch.files("sheet").into_values().map(|bytes| String::from_utf8(bytes).unwrap()).collect()
}

#[test]
fn the_sheet_has_the_question_with_the_given_drawn() {
    let given = "given.nfa = '''\nstart: p\nfinal: q\np, a -> p\np, a -> q\n'''";
    let spec =
        format!("title = 'Subsets'\nprompt = 'Make <this> 100% deterministic.'\ntype = 'dfa'\nmax_states = 3\n{given}");
    let scratch = Scratch::course(&[&spec], &[]);
    scratch.run("handout --out sheet --title Week_1", 0);
    assert_has(
        &scratch.read("sheet/sheet.html"),
        &["Week_1", "q1: Subsets", "10 points", "&lt;this&gt;", "<svg", "Most states: 3"],
    );
    assert_has(&scratch.read("sheet/sheet.tex"), &[r"Week\_1", r"100\% deterministic", r"\begin{tikzpicture}"]);
    insta::assert_snapshot!(scratch.read("sheet/answers/q1.txt"));
}

#[test]
fn no_solution_gets_in_not_even_as_the_example() {
    let secrets = "reference.regex = 'abbab*'\nmodel_answers = ['(ab)bab*']\nlanguages.K.regex = 'bbbaaa'";
    let scratch = Scratch::course(&[&format!("type = 'regex'\n{secrets}")], &[]);
    assert_has(&scratch.run("handout --out sheet", 0).err, &["q1 has no `prompt`"]);
    assert_lacks(&all_text(&scratch), &["abbab", "(ab)bab", "bbbaaa"]);

    let starter = scratch.read("sheet/answers/q1.txt");
    let example = starter.lines().find_map(|line| line.strip_prefix("//   ")).unwrap();
    scratch.write("exercises/course.toml", "");
    scratch.write("exercises/q1.toml", format!("type = 'regex'\nreference.regex = '{example}'"));
    scratch.run("handout --out sheet", 0);
    assert_lacks(&all_text(&scratch), &[example]);
}

#[test]
fn a_choice_shows_its_options_alike_whichever_is_right() {
    let sheets = ["finite", "regular"].map(|right| {
        let spec = format!("type = 'choice'\noptions = ['finite', 'regular']\nright = ['{right}']");
        let scratch = Scratch::course(&[&spec, "type = 'manual'"], &[]);
        scratch.run("handout --out sheet", 0);
        all_text(&scratch)
    });
    assert_has(&sheets[0], &["finite", "regular", "A photo or PDF will do"]);
    assert_eq!(sheets[0], sheets[1]);
}

#[test]
fn a_starter_is_missing_until_it_is_filled_in_and_then_changes_no_mark() {
    let scratch = Scratch::example();
    scratch.run("handout --out sheet", 0);
    let starters = scratch.files("sheet/answers");
    for student in ["untouched", "beside", "filled"] {
        scratch.put(&format!("class/{student}"), &starters);
    }
    // The slowest exercises are read like the others.
    let is_typed = |name: &String| starters.contains_key(name) && !["q7.txt", "q8.txt"].contains(&name.as_str());
    for (name, answer) in scratch.files("submissions/alice-example").iter().filter(|(name, _)| is_typed(name)) {
        scratch.write(&format!("class/plain/{name}"), answer);
        scratch.write(&format!("class/filled/{name}"), [&starters[name][..], answer].concat());
        scratch.write(&format!("class/beside/{name}.txt"), answer);
    }
    let results = scratch.grade("exercises class --format json --feedback verdict");
    let [beside, filled, plain, untouched] = &results.marks()[..] else { panic!("{:?}", results.ids()) };
    assert!(untouched.iter().all(|(verdict, _)| verdict == "missing"), "{untouched:?}");
    assert!(plain.iter().filter(|(verdict, _)| verdict == "correct").count() > 10, "{plain:?}");
    assert_eq!((filled, beside), (plain, plain));
}
