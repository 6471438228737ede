//! How long the desk's pages take for a class of 1,000 with ten exercises and 1,000 decisions made already.
//!
//! It starts the program and asks it over the loopback interface, as a browser would. The script, which is served as
//! it is, shows what the connection alone costs.

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const STUDENTS: usize = 1_000;
const EXERCISES: usize = 10;
const ROUNDS: usize = 50;

/// Makes the request of one round, and says how long it took.
type Case<'a> = &'a dyn Fn(usize) -> std::io::Result<Duration>;

/// The first exercise is unreadable for everyone. Of the other answers a third is wrong, in some hundred ways.
fn answer(student: usize, exercise: usize) -> String {
    match (student + exercise) % 3 {
        _ if exercise == 0 => format!("(a|b{}", "a".repeat(student % 7)),
        0 => format!("{:b}", student % 400).replace('0', "a").replace('1', "b") + "a*",
        _ => "(a|b)*b".to_owned(),
    }
}

fn write_class(folder: &Path) -> std::io::Result<()> {
    std::fs::create_dir(folder.join("exercises"))?;
    for exercise in 0..EXERCISES {
        let spec = "type = 'regex'\nalphabet = ['a', 'b']\nreference.regex = '(a*b)*a*b'";
        std::fs::write(folder.join(format!("exercises/q{exercise}.toml")), spec)?;
    }
    let mut overrides = String::new();
    for student in 0..STUDENTS {
        let own = folder.join(format!("submissions/s{student}"));
        std::fs::create_dir_all(&own)?;
        for exercise in 0..EXERCISES {
            std::fs::write(own.join(format!("q{exercise}.txt")), answer(student, exercise))?;
        }
        _ = writeln!(
            overrides,
            "[[override]]\nstudent = 's{student}'\nexercise = 'q1'\nscore = 5\ncomment = 'Seen.'\n"
        );
    }
    std::fs::write(folder.join("overrides.toml"), overrides)
}

fn request(host: &str, start: &str, body: &str) -> std::io::Result<Duration> {
    let began = Instant::now();
    let mut stream = TcpStream::connect(host)?;
    let head = format!("{start} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\nContent-Length: {}", body.len());
    stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes())?;
    let mut reply = String::new();
    stream.read_to_string(&mut reply)?;
    if reply.starts_with("HTTP/1.1 200") { Ok(began.elapsed()) } else { Err(std::io::Error::other(reply)) }
}

fn measure(host: &str, token: &str) -> std::io::Result<()> {
    let get = |page: &str| request(host, &format!("GET /{token}/{page}"), "");
    let post = |action: String| request(host, &format!("POST /{token}/act"), &action);
    let mark = |round: usize| {
        let decision = r#"{"kind": "mark", "score": 2, "comment": "A bracket."}"#;
        post(format!(r#"{{"action": "decide", "page": "answer-0-{round}", "version": "", "decision": {decision}}}"#))
    };
    let preview = |round: usize| {
        post(format!(r#"{{"action": "preview", "page": "answer-0-0", "text": "(a|b)*{}"}}"#, "b".repeat(round % 3)))
    };
    let cases: [(&str, Case); 6] = [
        ("the script", &|_| get("desk.js")),
        ("the queue", &|_| get("")),
        ("an answer", &|round| get(&format!("answer-0-{round}"))),
        ("a file", &|round| get(&format!("file-{round}-0"))),
        ("a verdict while typing", &preview),
        ("saving a mark", &mark),
    ];
    let mut baseline = None;
    println!("{:24} {:>10} {:>10} {:>12}", "", "median", "slowest", "× the script");
    for (name, case) in cases {
        let mut times = (0..ROUNDS).map(case).collect::<std::io::Result<Vec<Duration>>>()?;
        times.sort();
        let median = times[ROUNDS / 2];
        let ratio = median.div_duration_f64(*baseline.get_or_insert(median));
        println!("{name:24} {median:>10.1?} {:>10.1?} {ratio:>12.0}", times[ROUNDS - 1]);
    }
    Ok(())
}

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    write_class(folder.path())?;
    let mut command = Command::new(env!("CARGO_BIN_EXE_flagrade"));
    let mut desk = command.args(["review", "--no-open"]).current_dir(folder.path()).stdout(Stdio::piped()).spawn()?;
    let first_line = desk.stdout.as_mut().and_then(|output| BufReader::new(output).lines().next()?.ok());
    let result = match first_line.as_deref().unwrap_or_default().split('/').collect::<Vec<_>>()[..] {
        [_, _, host, token, _] => measure(host, token),
        _ => Err(std::io::Error::other("the desk did not start")),
    };
    desk.kill()?;
    desk.wait()?;
    result
}
