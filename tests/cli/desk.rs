//! `flagrade review`, driven over HTTP on the loopback interface. `tests/browser` covers what the pages' script does.

use crate::support::*;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStdout, Stdio};

const RIGHT: &str = "(a+b)*b";
const PICTURE: &str = "GIF89a, or so it claims";

struct Desk {
    process: Child,
    output: BufReader<ChildStdout>,
    host: String,
    token: String,
}

struct Response {
    status: u16,
    head: String,
    body: String,
}

impl Desk {
    fn open(scratch: &Scratch, arguments: &str) -> Desk {
        let mut command = scratch.command(&format!("review --no-open {arguments}"));
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let mut line = String::new();
        output.read_line(&mut line).unwrap();
        let (host, token) = line.split_once("http://").expect(&line).1.trim().split_once('/').unwrap();
        Desk { process, output, host: host.to_owned(), token: token.trim_end_matches('/').to_owned() }
    }

    fn send(&self, start: &str, headers: &str, body: &str) -> Response {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let length = body.len();
        write!(stream, "{start} HTTP/1.1\r\n{headers}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n{body}")
            .unwrap();
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Response { status: head[9..12].parse().unwrap(), head: head.to_owned(), body: body.to_owned() }
    }

    fn get(&self, page: &str) -> Response {
        self.send(&format!("GET /{}/{page}", self.token), &format!("Host: {}", self.host), "")
    }

    fn act(&self, action: Value) -> Response {
        let headers = format!("Host: {0}\r\nOrigin: http://{0}", self.host);
        self.send(&format!("POST /{}/act", self.token), &headers, &action.to_string())
    }

    fn version(&self, page: &str) -> String {
        self.get(page).body.split("data-version=\"").nth(1).unwrap().split('"').next().unwrap().to_owned()
    }

    fn try_to(&self, page: &str, decision: Value) -> Response {
        self.act(json!({"action": "decide", "page": page, "version": self.version(page), "decision": decision}))
    }

    /// Returns the page that comes next.
    #[track_caller]
    fn decide(&self, page: &str, decision: Value) -> String {
        json(&self.try_to(page, decision).body)["go"].as_str().unwrap().to_owned()
    }

    fn undo(&self) -> Response {
        self.act(json!({"action": "undo"}))
    }

    /// Returns what is printed after that.
    fn finish(mut self) -> String {
        assert_eq!(self.act(json!({"action": "finish"})).status, 200);
        let mut rest = String::new();
        self.output.read_to_string(&mut rest).unwrap();
        assert!(self.process.wait().unwrap().success());
        rest
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn mark(score: f64, comment: &str) -> Value {
    json!({"kind": "mark", "score": score, "comment": comment})
}

fn mend(text: &str) -> Value {
    json!({"kind": "mend", "text": text, "comment": ""})
}

/// Ada has a typo and Bo a photo. Cy's file is misnamed, and Di and Ed are wrong in the same way.
fn class() -> Scratch {
    let scratch = Scratch::course(&[ENDS_IN_B, ANBN], &[]);
    let inner = zip([("q1.gif", PICTURE)]);
    let files: [(&str, &[u8]); 6] = [
        ("ada/q1.txt", b"(a+b*b"),
        ("bo/photos.zip", &inner),
        ("cy/q1.txt", RIGHT.as_bytes()),
        ("cy/mine.txt", "S -> aSb | ε".as_bytes()),
        ("di/q1.txt", b"a*b"),
        ("ed/q1.txt", b"b + aa*b"),
    ];
    scratch.write("download.zip", zip(files));
    scratch
}

#[test]
fn the_queue_leads_through_a_class_and_a_later_run_gives_the_same_marks() {
    let scratch = class();
    let before = scratch.bytes("download.zip");
    let desk = Desk::open(&scratch, "exercises download.zip");
    assert_has(&desk.get("").body, &["2 answers, 1 file, 1 group left"]);
    let preview = desk.act(json!({"action": "preview", "page": "answer-0-0", "text": RIGHT}));
    assert_has(json(&preview.body)["html"].as_str().unwrap(), &["verdict correct"]);
    assert!(!scratch.path("overrides.toml").exists());

    assert_eq!(desk.decide("answer-0-0", mend("(a+b")), "answer-0-0");
    assert_eq!(desk.decide("answer-0-0", mend(RIGHT)), "answer-0-1");
    assert_eq!(desk.get("raw-file-1-0").body, PICTURE);
    assert_eq!(desk.decide("answer-0-1", mark(7.5, "Type it next time.")), "file-2-0");
    let group = desk.decide("file-2-0", json!({"kind": "give", "file": "file-2-0", "student": 2, "exercises": [1]}));
    assert_has(&desk.get(&group).body, &["2 submissions with this language", "Type it next time. (7.5)"]);
    assert_eq!(desk.decide(&group, mark(3.0, "")), "./");
    assert_has(&desk.get("").body, &["Nothing left"]);
    assert_has(&desk.finish(), &["Graded 5 students"]);

    let written = scratch.files("reports");
    let results = scratch.grade("exercises download.zip");
    assert_eq!(results.students.iter().map(|student| student.score).collect::<Vec<_>>(), [10.0, 7.5, 20.0, 3.0, 3.0]);
    assert!(results.unused.is_empty() && results.warnings.is_empty(), "{results:?}");
    assert!(scratch.files("reports") == written && scratch.bytes("download.zip") == before);
    assert_has(&scratch.read("reports/feedback/ada.txt"), &["mended your answer", "- (a+b*b", "+ (a+b)*b"]);
    insta::assert_snapshot!(scratch.read("overrides.toml"));
}

#[test]
fn the_instructors_own_text_stays_and_undo_restores_it() {
    let scratch = class();
    let own = "# Marks for sheet 1\r\n[[override]]\r\nexercise = 'q1'  # the photo\r\nstudent = 'bo'\r\nscore = 1  # for now\r\n\r\n# The end\r\n";
    scratch.write("overrides.toml", own);
    let desk = Desk::open(&scratch, "exercises download.zip");
    desk.decide("answer-0-1", mark(4.0, ""));
    desk.decide("file-2-0", json!({"kind": "ignore"}));
    let expected = own.replace("score = 1  # for now", "score = 4  # for now\r\nanswer = \"unreadable\"");
    assert_eq!(
        scratch.read("overrides.toml"),
        expected + "\r\n[[ignore]]\r\nstudent = \"cy\"\r\nfile = \"mine.txt\"\r\n"
    );
    desk.decide("answer-0-1", json!({"kind": "withdraw"}));
    assert_has(&scratch.read("overrides.toml"), &["# Marks for sheet 1", "# the photo", "# for now", "# The end"]);
    assert_eq!([(); 4].map(|()| desk.undo().status), [200, 200, 200, 409]);
    assert_eq!(scratch.read("overrides.toml"), own);
}

#[test]
fn an_edit_made_meanwhile_is_never_overwritten() {
    let scratch = class();
    let desk = Desk::open(&scratch, "exercises download.zip");
    desk.decide("answer-0-0", mark(1.0, ""));
    let shown = desk.version("answer-0-1");
    let outside = "\n[[override]]\nstudent = 'bo'\nexercise = 'q1'\nscore = 6\n";
    scratch.write("overrides.toml", scratch.read("overrides.toml") + outside);
    let late = desk.act(json!({"action": "decide", "page": "answer-0-1", "version": shown, "decision": mark(2.0, "")}));
    assert_has(&late.body, &["decided elsewhere"]);
    assert_eq!(desk.undo().status, 200);
    assert_eq!(scratch.read("overrides.toml"), outside);

    desk.decide("answer-0-1", mark(8.0, ""));
    scratch.write("overrides.toml", scratch.read("overrides.toml").replace("score = 8", "score = 9"));
    assert_has(&desk.undo().body, &["since been edited"]);

    scratch.write("overrides.toml", "[[override");
    assert_has(&desk.get("").body, &["cannot be used", "overrides.toml"]);
    assert_eq!(desk.try_to("answer-0-0", mark(1.0, "")).status, 409);
    assert_eq!(scratch.read("overrides.toml"), "[[override");
}

#[test]
fn a_decision_that_could_not_be_loaded_again_is_not_saved() {
    let scratch = class();
    let desk = Desk::open(&scratch, "exercises download.zip");
    assert_has(&desk.try_to("answer-0-0", mark(11.0, "")).body, &["between 0 and 10"]);
    assert_eq!(
        desk.try_to("file-2-0", json!({"kind": "give", "file": "file-2-0", "student": 9, "exercises": [0]})).status,
        409
    );
    assert_has(&desk.try_to("answer-0-0", json!({"kind": "mark", "comment": "Hm."})).body, &["Give it a score"]);
    assert_eq!(desk.act(json!({"action": "sing"})).status, 409);
    assert!(!scratch.path("overrides.toml").exists());
}

#[test]
fn only_the_printed_address_and_its_own_pages_get_in() {
    let scratch = class();
    let desk = Desk::open(&scratch, "exercises download.zip");
    assert!(desk.host.starts_with("127.0.0.1:") && desk.token.len() == 32);
    assert_ne!(Desk::open(&scratch, "exercises download.zip").token, desk.token);
    let host = format!("Host: {}", desk.host);
    for path in ["/", "/desk.js", &format!("/{}/", "0".repeat(32)), &format!("/{}/", &desk.token[..31])] {
        assert_eq!(desk.send(&format!("GET {path}"), &host, "").status, 403, "{path}");
    }
    assert_eq!(desk.send(&format!("GET /{}/", desk.token), "Host: desk.invalid", "").status, 403);
    let action =
        json!({"action": "decide", "page": "answer-0-0", "version": "", "decision": mark(1.0, "")}).to_string();
    for foreign in ["Origin: http://desk.invalid", "Origin: null", "Sec-Fetch-Site: cross-site"] {
        assert_eq!(
            desk.send(&format!("POST /{}/act", desk.token), &format!("{host}\r\n{foreign}"), &action).status,
            403
        );
    }
    assert!(!scratch.path("overrides.toml").exists());
    for page in ["raw-../exercises/q1.toml", "raw-file-0-7", "raw-file-9-0", "answer-5-0"] {
        assert_eq!(desk.get(page).status, 404, "{page}");
    }
    let port = desk.host.split(':').nth(1).unwrap();
    assert_has(&scratch.run(&format!("review exercises download.zip --no-open --port {port}"), 2).err, &["--port"]);
}

#[test]
fn a_students_markup_is_never_served_as_a_page() {
    let script = "<script>document.title = 'ran'</script>";
    let answers = [("ada/q1.html", &*format!("<html>{script}</html>")), ("bo/q1.svg", &format!("<svg>{script}</svg>"))];
    let scratch = Scratch::course(&[ENDS_IN_B], &answers);
    let desk = Desk::open(&scratch, "");
    assert_has(&desk.get("raw-file-0-0").head, &["text/plain", "nosniff", "sandbox"]);
    assert_has(&desk.get("raw-file-1-0").head, &["image/svg+xml", "sandbox; default-src 'none'"]);
    assert_lacks(&(desk.get("answer-0-0").body + &desk.get("answer-0-1").body), &["<script>"]);
}

#[test]
fn names_can_be_hidden() {
    let scratch = Scratch::course(&[ENDS_IN_B], &[("quill/q1.png", PICTURE), ("quill/quill-notes.txt", "By Quill")]);
    let desk = Desk::open(&scratch, "");
    let pages = || ["", "answer-0-0", "file-0-1"].map(|page| desk.get(page).body.to_lowercase()).concat();
    assert_has(&pages(), &["quill"]);
    desk.act(json!({"action": "names", "hidden": true}));
    assert_lacks(&pages(), &["quill"]);
}

#[test]
fn a_file_of_nobody_can_be_given_to_an_absent_student_which_frees_the_zeros() {
    let scratch = Scratch::course(&[ENDS_IN_B, ANBN], &[("ada/q1.txt", RIGHT), ("q1.txt", RIGHT)]);
    scratch.write("roster.csv", "id\nada\nbo\ncy\n");
    scratch.write("sheet.csv", "login,Sheet\nada,\nbo,\ncy,\n");
    let desk = Desk::open(&scratch, "--gradebook sheet.csv --column Sheet");
    desk.decide("file-nobody-0", json!({"kind": "give", "file": "file-nobody-0", "student": 1, "exercises": [0]}));
    desk.finish();
    assert_eq!(scratch.read("reports/gradebook.csv"), "login,Sheet\nada,10.00\nbo,10.00\ncy,0.00\n");
}

#[test]
fn of_two_attempts_with_one_name_the_later_photo_is_shown() {
    let scratch = Scratch::course(&[ENDS_IN_B], &[]);
    let attempt = |day: u8| (format!("Sheet_ada_attempt_2030-01-1{day}-10-00-00_q1.gif"), format!("GIF89a {day}"));
    scratch.write("download.zip", zip([attempt(1), attempt(2)]));
    let desk = Desk::open(&scratch, "exercises download.zip");
    let page = desk.get("answer-0-0").body;
    let address = page.split("<img class=\"handed-in\" src=\"").nth(1).unwrap().split('"').next().unwrap();
    assert_eq!(desk.get(address).body, "GIF89a 2");
}

#[test]
fn skipped_text_is_marked_and_the_other_reading_can_be_chosen() {
    let scratch = Scratch::course(&[ANBN], &[("ada/q1.txt", "Here is my grammar.\n\nB -> b\nT -> aTB | ε")]);
    let desk = Desk::open(&scratch, "");
    let page = desk.get("answer-0-0").body;
    assert_has(&page, &["verdict review", "title=\"skipped\">Here is my grammar"]);
    let escaped = page.split("class=\"reading\" data-text=\"").nth(1).unwrap().split('"').next().unwrap();
    desk.decide("answer-0-0", mend(&escaped.replace("&gt;", ">")));
    scratch.grade("").answer("ada", "q1").is("correct");
}

#[test]
fn a_mended_text_gives_way_to_a_new_answer() {
    let scratch = Scratch::course(&[ENDS_IN_B], &[("ada/q1.txt", "(a+b*b")]);
    Desk::open(&scratch, "").decide("answer-0-0", mend(RIGHT));
    scratch.grade("").answer("ada", "q1").is("correct");
    scratch.write("submissions/ada/q1.txt", "a");
    let results = scratch.grade("");
    results.answer("ada", "q1").is("incorrect");
    assert_has(&results.warnings.join("\n"), &["has changed since it was mended"]);
}

#[test]
fn a_jflap_file_without_a_start_state_is_offered_each_of_its_states() {
    let drawing = "<structure><type>fa</type><state id='0' name='even'><final/></state></structure>";
    let scratch = Scratch::course(&[EVEN_A], &[("ada/q1.jff", drawing)]);
    assert_has(&Desk::open(&scratch, "").get("answer-0-0").body, &["Start in even", "&lt;initial"]);
}
