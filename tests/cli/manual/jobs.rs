//! The jobs for students' repositories run as they stand, with a local file for the download.

use super::read;
use super::runner::printed;
use crate::support::*;
use yaml_rust2::{Yaml, YamlLoader};

fn job(name: &str) -> Yaml {
    YamlLoader::load_from_str(&read(&format!("docs/ci/{name}"))).unwrap().remove(0)
}

fn github_script() -> String {
    let workflow = job("github-workflow.yml");
    let steps = workflow["jobs"]["check"]["steps"].as_vec().unwrap();
    steps.iter().filter_map(|step| step["run"].as_str()).collect()
}

/// The job has a container to itself, and the test has not, so the program goes to the test's own folder.
fn gitlab_script() -> String {
    let pipeline = job("gitlab-ci.yml");
    let lines = pipeline["flagrade"]["script"].as_vec().unwrap();
    lines.iter().map(|line| line.as_str().unwrap().replace("/tmp/", "$RUNNER_TEMP/") + "\n").collect()
}

/// A repository with a sealed exercise and this answer to it.
fn repository_with(answer: &str) -> Scratch {
    let teacher = Scratch::course(&[ENDS_IN_B], &[]);
    teacher.run("seal --out sealed", 0);
    let student = Scratch::with(&[("q1.txt", answer)]);
    student.put("exercises", &teacher.files("sealed"));
    student
}

/// Runs a job that fetches this file from a host that has only `hosted`.
fn run(script: &str, student: &Scratch, download: Option<&str>) -> Result<String, String> {
    let host = Scratch::with(&[("hosted", &format!("#!/bin/sh\nexec '{BINARY}' \"$@\"\n"))]);
    let address = download.map(|name| format!("file://{}", host.path(name).display()));
    let mut command = student.program("sh");
    command.args(["-ec", script]).env("RUNNER_TEMP", host.path("")).env("FLAGRADE_URL", address.unwrap_or_default());
    printed(command)
}

#[test]
fn each_job_fetches_the_program_and_fails_until_all_answers_are_correct() {
    for script in [github_script(), gitlab_script()] {
        run(&script, &repository_with("(a+b)*b"), Some("hosted")).unwrap();
        assert_has(&run(&script, &repository_with("a*b"), Some("hosted")).unwrap_err(), &["exit status: 1"]);
    }
}

#[test]
fn each_job_stops_if_there_is_nothing_to_fetch() {
    let student = repository_with("(a+b)*b");
    for script in [github_script(), gitlab_script()] {
        assert_has(&run(&script, &student, None).unwrap_err(), &["FLAGRADE_URL: set it in"]);
        assert_has(&run(&script, &student, Some("mistyped")).unwrap_err(), &["curl:"]);
    }
}

#[test]
fn the_gitlab_job_leaves_its_artifacts() {
    let student = repository_with("a*b");
    run(&gitlab_script(), &student, Some("hosted")).unwrap_err();
    let artifacts = &job("gitlab-ci.yml")["flagrade"]["artifacts"];
    for artifact in [&artifacts["paths"][0], &artifacts["reports"]["junit"]] {
        assert!(student.path(artifact.as_str().unwrap()).exists(), "{artifact:?}");
    }
}
