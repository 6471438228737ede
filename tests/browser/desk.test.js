// A class goes from a Moodle download to a filled worksheet in a real browser, by the keyboard alone.
// With SCREENSHOTS set to a folder, each step leaves a picture there.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import test from "node:test";
import { chromium } from "playwright-core";

const BINARY = path.resolve(process.env.FLAGRADE ?? "target/debug/flagrade");
const ARGUMENTS = ["exercises", "download", "--gradebook", "worksheet.csv"];
const STUDENTS = ["Alice Example", "Bob Example", "Carol Example", "Dave Example", "Erin Example"];

const DFA = "start: p\nfinal: q\np, a -> p\np, b -> q\nq, a -> p\nq, b -> q\n";
const WRONG_DFA = DFA.replace("q, a -> p", "q, a -> q");
const SCRIPT = "<script>document.title = 'ran'</script>";

function findChromium() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = folders.flatMap((folder) => ["chromium", "chromium-browser"].map((name) => path.join(folder, name)));
  return process.env.CHROMIUM ?? candidates.find(existsSync);
}

/** A picture and a PDF, as a phone and a word processor would make them. */
async function makePaperwork(browser) {
  const page = await browser.newPage({ viewport: { width: 520, height: 240 } });
  await page.setContent(
    `<meta charset="utf-8"><body style="background:#efe9dc;color:#23367a;font:italic 28px serif;padding:30px;rotate:-2deg">
     Exercise 2<p>(b + ab)*(a + ε)</p>`,
  );
  const photo = await page.screenshot();
  await page.setContent("<h2>Exercise 3</h2><p>Swap the final and the other states of a DFA for the language.</p>");
  const pdf = await page.pdf({ format: "A5" });
  await page.close();
  return { photo, pdf };
}

function writeClass(folder, { photo, pdf }) {
  const own = (student, name) => `download/${STUDENTS[student]}_${701 + student}_assignsubmission_file/${name}`;
  const rows = STUDENTS.map((name, index) => `Participant ${701 + index},${name},,30.00\n`);
  const files = {
    "exercises/course.toml": "alphabet = ['a', 'b']\n[notation]\nplus = 'union'",
    "exercises/q1.toml": "title = 'Ends in b'\nprompt = 'Give a DFA for the words that end in b.'\ntype = 'dfa'\nreference.regex = '(a+b)*b'",
    "exercises/q2.toml": "title = 'No aa'\nprompt = 'Give an expression for the words without aa.'\ntype = 'regex'\nreference.regex = '(a+ε)(b+ba)*'",
    "exercises/q3.toml": "title = 'Complement'\nprompt = 'Show that the complement of a regular language is regular.'\ntype = 'manual'",
    "worksheet.csv": `Identifier,Full name,Grade,Maximum Grade\n${rows.join("")}`,
    [own(0, "q1.txt")]: DFA.replace("q, a -> p", "q, a -> (p"),
    [own(0, "q3.txt")]: "Take a DFA for the language, and swap its final and other states.",
    [own(1, "q1.txt")]: WRONG_DFA,
    [own(1, "q2.png")]: photo,
    [own(2, "q1.txt")]: WRONG_DFA,
    [own(2, "q3.pdf")]: pdf,
    [own(3, "automaton.txt")]: DFA,
    [own(4, "q1.txt")]: DFA,
    [own(4, "sketch.svg")]: `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90">${SCRIPT}<circle cx="45" cy="45" r="30"/></svg>`,
  };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
}

test("a class with a typo, a photo, proofs and a misnamed file is marked without an editor", async (context) => {
  const folder = mkdtempSync(path.join(tmpdir(), "flagrade-desk-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] });
  context.after(() => browser.close());
  writeClass(folder, await makePaperwork(browser));

  const desk = spawn(BINARY, ["review", ...ARGUMENTS, "--no-open"], { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  context.after(() => desk.kill());
  const exit = once(desk, "exit");
  const [line] = await Promise.race([once(createInterface(desk.stdout), "line"), exit]);
  const address = /http:\S+/.exec(line)[0];

  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => {
    if (request.url().startsWith("http") && !request.url().startsWith(address)) {
      faults.push(request.url());
    }
  });
  const shoot = async (name) => {
    if (process.env.SCREENSHOTS) {
      await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
    }
  };
  const goBy = async (key, title) => {
    await Promise.all([page.waitForEvent("load"), page.keyboard.press(key)]);
    assert.match(await page.locator("h1").innerText(), title);
  };
  const verdictIs = (verdict) => page.locator(`#feedback.unsaved .verdict.${verdict}`).waitFor();

  await page.goto(address);
  assert.equal(await page.locator("#left").innerText(), "4 answers, 2 files, 1 group left");
  await shoot("queue");

  // The typo is mended, and the verdict follows the typing.
  await goBy("ArrowRight", /q1 · Alice/);
  await shoot("typo");
  await page.keyboard.press("e");
  await page.locator("#text").fill(WRONG_DFA);
  await verdictIs("incorrect");
  await page.locator("#text").fill(DFA);
  await verdictIs("correct");
  await shoot("mending");
  await goBy("Control+Enter", /q2 · Bob/);

  // The photo is typed in.
  assert.equal(await page.locator("img.handed-in").evaluate((picture) => picture.naturalWidth), 520);
  await page.keyboard.press("e");
  await page.keyboard.type("(b + ab)*(a + ε)");
  await verdictIs("correct");
  await shoot("photo");
  await goBy("Control+Enter", /q3 · Alice/);

  // A slip of the finger is undone, and a score that is too high is refused.
  await goBy("n", /q3 · Carol/);
  await goBy("u", /q3 · Alice/);
  await page.keyboard.press("s");
  await page.keyboard.type("11\n");
  await page.locator("#refusal", { hasText: "between 0 and 10" }).waitFor();
  await page.locator("#score").fill("8,5");
  await page.locator("#comment").fill("Say that the DFA must be complete.");
  await goBy("Enter", /q3 · Carol/);

  // The second proof gets the same comment and score.
  const pdf = await page.request.get(address + (await page.locator("iframe.handed-in").getAttribute("src")));
  assert.equal(pdf.headers()["content-type"], "application/pdf");
  await goBy("h", /q3 · Student/);
  assert.doesNotMatch(await page.content(), /Carol/);
  await page.keyboard.press("1");
  await shoot("proof");
  await goBy("Enter", /A file of Student/);
  await goBy("h", /A file of Dave/);

  // The misnamed file finds its exercise, and the sketch is no answer. Its script does not run, even in its own tab.
  await page.keyboard.press("1");
  await shoot("file");
  await goBy("g", /A file of Erin/);
  const tab = await browser.newPage();
  await tab.goto(address + (await page.locator("img.handed-in").getAttribute("src")));
  assert.equal(await tab.locator("circle").count(), 1);
  assert.notEqual(await tab.title(), "ran");
  await goBy("n", /2 submissions/);

  await shoot("group");
  await goBy("n", /Nothing left/);
  await page.locator("#finish").click();
  await page.getByText("The reports are written").waitFor();
  await shoot("finished");
  assert.deepEqual(await exit, [0, null]);
  assert.deepEqual(faults, []);

  const marks = () => readFileSync(path.join(folder, "reports/gradebook.csv"), "utf8").match(/[\d.]+(?=,30.00)/g);
  assert.deepEqual(marks(), ["18.50", "10.00", "8.50", "10.00", "10.00"]);
  rmSync(path.join(folder, "reports"), { recursive: true });
  execFileSync(BINARY, ["grade", ...ARGUMENTS], { cwd: folder });
  assert.deepEqual(marks(), ["18.50", "10.00", "8.50", "10.00", "10.00"]);
});
