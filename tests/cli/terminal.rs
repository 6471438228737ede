//! Help, completions, the schema, colour and pipes.

use crate::support::*;

const COMMANDS: [&str; 13] = [
    "grade",
    "check",
    "lint",
    "compare",
    "run",
    "show",
    "convert",
    "solve",
    "init",
    "seal",
    "package",
    "schema",
    "completions",
];

#[test]
fn every_command_is_listed_and_has_help_with_an_example() {
    let scratch = Scratch::with(&[]);
    assert_has(&scratch.run("--help", 0).out, &COMMANDS);
    for command in COMMANDS {
        let help = scratch.run(&format!("{command} --help"), 0).out;
        assert_has(help.split_once("Example").expect(command).1, &[&format!("flagrade {command}")]);
    }
    assert_eq!(scratch.run("--version", 0).out, format!("flagrade {}\n", env!("CARGO_PKG_VERSION")));
    assert_has(&scratch.run("grad", 2).err, &["'grade'"]);
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert_has(&Scratch::with(&[]).run(&format!("completions {shell}"), 0).out, &["flagrade", "convert", "roster"]);
    }
}

#[test]
fn the_schema_describes_every_key_of_the_example_course_and_forbids_others() {
    let schema = json(&Scratch::with(&[]).run("schema", 0).out);
    assert_eq!(schema["additionalProperties"], false);
    for (name, spec) in repository("exercises") {
        for key in String::from_utf8(spec).unwrap().parse::<toml::Table>().unwrap().keys() {
            assert!(schema["properties"][key]["description"].is_string(), "{key} of {name}");
        }
    }
}

#[test]
fn there_is_colour_only_where_it_is_wanted() {
    let scratch = Scratch::course(&[ENDS_IN_B], &[("q1.txt", "a*b")]);
    for (variables, is_coloured) in
        [(&[][..], false), (&["CLICOLOR_FORCE"], true), (&["CLICOLOR_FORCE", "NO_COLOR"], false)]
    {
        let run = Run::of(scratch.command("check").envs(variables.iter().map(|name| (name, "1"))), 1);
        assert_eq!(run.out.contains('\x1b'), is_coloured, "{variables:?}");
    }
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let scratch = Scratch::course(&[ENDS_IN_B], &[("ada/q1.txt", "a*b")]);
    for (arguments, status) in
        [("schema", 0), ("completions bash", 0), ("grade", 0), ("check exercises submissions/ada", 1)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(Run::of(scratch.command(arguments).stdout(writer), status).err, "");
    }
}

#[test]
fn a_line_is_coloured_for_what_it_is_and_not_for_how_it_starts() {
    let prompt = r#"prompt = "error: a prompt\n== q2 [correct, 10 of 10]\n  - a bullet""#;
    let scratch = Scratch::course(&[&format!("{prompt}\n{ENDS_IN_B}")], &[("q1.txt", "a*b + c")]);
    let run = Run::of(scratch.command("check").env("CLICOLOR_FORCE", "1"), 1);
    let is_coloured = |words: &str| run.out.lines().find(|line| line.contains(words)).expect(words).starts_with('\x1b');
    for words in ["Feedback for", "== q1", "warning: `c`", "  - bb", "  + c"] {
        assert!(is_coloured(words), "{words}");
    }
    for words in ["error: a prompt", "== q2", "  - a bullet"] {
        assert!(!is_coloured(words), "{words}");
    }
}
