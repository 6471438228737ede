//! Lines for Cargo and the benchmarks take minutes or need a network, so only what they name is checked.

use super::runner::{demand, has_name, printed};
use super::{read, root};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

pub fn check(line: &str) -> Result<(), String> {
    let command = line.split(" #").next().unwrap_or_default().replace(['[', ']'], "");
    let words: Vec<&str> = command.split_whitespace().collect();
    match words.iter().position(|&word| word == "cargo") {
        Some(start) => check_cargo(&words[start + 1..]),
        None => check_script(words[0], &words[1..]),
    }
}

fn check_cargo(arguments: &[&str]) -> Result<(), String> {
    let mut help = Command::new(env!("CARGO"));
    help.args([arguments[0], "--help"]);
    let help = printed(help)?;
    for flag in arguments.iter().take_while(|&&word| word != "--").filter(|word| word.starts_with('-')) {
        demand(has_name(&help, flag), &format!("Cargo has no {flag}"))?;
    }
    for pair in arguments.windows(2) {
        let value = pair[1];
        let exists = match pair[0] {
            "--bench" => read("Cargo.toml").contains(&format!("[[bench]]\nname = \"{value}\"")),
            "--path" => root().join(value).join("Cargo.toml").exists(),
            "--target" => has_name(&read(".github/workflows/release.yml"), value),
            _ => true,
        };
        demand(exists, &format!("there is no {value}"))?;
    }
    Ok(())
}

fn check_script(script: &str, arguments: &[&str]) -> Result<(), String> {
    let file = root().join(script).metadata().map_err(|error| format!("{script}: {error}"))?;
    let owner_may_run = 0o100;
    demand(file.permissions().mode() & owner_may_run != 0, "the script is not executable")?;
    for argument in arguments {
        if argument.starts_with("--") {
            let is_declared = read(script).contains(&format!("add_argument(\"{argument}\""));
            demand(is_declared, &format!("the script has no {argument}"))?;
        } else if argument.contains('/') {
            demand(root().join(argument).exists(), &format!("there is no {argument}"))?;
        }
    }
    Ok(())
}
