// Sends the instructor's decisions to flagrade, and gives the buttons their keys.

/**
 * @typedef {object} Reply
 * @property {string} [go] the page to show next
 * @property {string} [html] the feedback for a text, escaped by flagrade
 * @property {string} [summary] what was written on finishing
 */

/** A text is graded once typing has paused for so many milliseconds. */
const TYPING_PAUSE = 150;

const { page = "", version = "" } = document.body.dataset;

/** A second key press must not decide this page again while the next one loads. */
let isBusy = false;

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T[]}
 */
function all(selector, type) {
  return [...document.querySelectorAll(selector)].flatMap((element) => (element instanceof type ? [element] : []));
}

const [score] = all("#score", HTMLInputElement);
const [comment] = all("#comment", HTMLTextAreaElement);
const [text] = all("#text", HTMLTextAreaElement);

/**
 * @param {string} message empty to hide the last one
 * @returns {void}
 */
function complain(message) {
  for (const refusal of all("#refusal", HTMLElement)) {
    refusal.textContent = message;
    refusal.hidden = message === "";
  }
}

/**
 * @param {object} action
 * @returns {Promise<Reply | undefined>} nothing if it was refused, which the page then says
 */
async function send(action) {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch("act", { method: "POST", headers, body: JSON.stringify(action) });
    complain(response.ok ? "" : await response.text());
    return response.ok ? await response.json() : undefined;
  } catch {
    complain("flagrade is not running, so this was not saved. Start `flagrade review` again; earlier decisions are safe.");
    return undefined;
  }
}

/**
 * @param {object} action
 * @returns {Promise<void>}
 */
async function sendAndGo(action) {
  if (isBusy) {
    return;
  }
  isBusy = true;
  const reply = await send(action);
  if (reply === undefined) {
    isBusy = false;
  } else {
    location.assign(reply.go ?? location.href);
  }
}

/**
 * @param {object} decision
 * @returns {void}
 */
function decide(decision) {
  void sendAndGo({ action: "decide", page, version, decision });
}

/**
 * @param {string} typed empty to keep the automatic mark
 * @returns {void}
 */
function mark(typed) {
  const value = typed.trim() === "" ? null : Number(typed.replace(",", "."));
  if (value !== null && !Number.isFinite(value)) {
    complain(`“${typed}” is not a number.`);
    return;
  }
  // What was typed into the editor is not lost, whichever button saves.
  const isMended = text !== undefined && text.value !== text.defaultValue && text.value.trim() !== "";
  if (isMended && value === null) {
    mend();
  } else {
    decide({ kind: "mark", score: value, comment: comment.value, text: isMended ? text.value : null });
  }
}

/** @returns {void} */
function mend() {
  decide({ kind: "mend", text: text.value, comment: comment.value });
}

let isPreviewing = false;

/**
 * Grades one text at a time, and goes on until the last one graded is the one in the editor.
 * @returns {Promise<void>}
 */
async function preview() {
  if (isPreviewing) {
    return;
  }
  isPreviewing = true;
  let graded;
  while (graded !== text.value) {
    graded = text.value;
    const reply = await send({ action: "preview", page, text: graded });
    for (const feedback of all("#feedback", HTMLElement)) {
      feedback.innerHTML = reply?.html ?? "";
      feedback.classList.add("unsaved");
    }
  }
  isPreviewing = false;
}

/**
 * @param {HTMLElement} button
 * @returns {Promise<void>}
 */
async function finish(button) {
  const urgent = Number(button.dataset.urgent);
  const question =
    `Answers and files that are left: ${urgent}. An unreadable answer counts 0, and a student with an answer under ` +
    "review gets no mark in the gradebook. Finish anyway?";
  if (urgent > 0 && !confirm(question)) {
    return;
  }
  const reply = await send({ action: "finish" });
  const [farewell] = all("#farewell", HTMLTemplateElement);
  if (reply !== undefined) {
    document.body.replaceChildren(farewell.content.cloneNode(true));
    all("pre", HTMLElement)[0].textContent = reply.summary ?? "";
  }
}

/**
 * @param {string} selector
 * @param {(button: HTMLElement) => void} act
 * @returns {void}
 */
function onClick(selector, act) {
  for (const button of all(selector, HTMLElement)) {
    button.addEventListener("click", () => act(button));
  }
}

/**
 * @param {string} selector
 * @param {(form: HTMLFormElement) => void} act
 * @returns {void}
 */
function onSubmit(selector, act) {
  for (const form of all(selector, HTMLFormElement)) {
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      act(form);
    });
  }
}

onClick("#undo", () => void sendAndGo({ action: "undo" }));
onClick("#names", (button) => void sendAndGo({ action: "names", hidden: button.dataset.hidden === "" }));
onClick("#finish", (button) => void finish(button));
onClick("#ignore", () => decide({ kind: "ignore" }));
onClick("#withdraw", () => decide({ kind: "withdraw" }));
onClick("#mend", mend);
onClick(".score", (button) => mark(button.dataset.score ?? ""));
onClick(".choose", ({ dataset }) => {
  decide({ kind: "give", file: dataset.file, student: Number(dataset.student), exercises: [Number(dataset.exercise)] });
});
onClick(".earlier", ({ dataset }) => {
  comment.value = dataset.text ?? "";
  score.value = dataset.score || score.value;
  score.select();
});
onClick(".reading", ({ dataset }) => {
  text.value = dataset.text ?? "";
  text.focus();
  void preview();
});
onSubmit("#mark", () => mark(score.value));
onSubmit("#give", (form) => {
  const fields = new FormData(form);
  const exercises = fields.getAll("exercise").map(Number);
  decide({ kind: "give", file: page, student: Number(fields.get("student")), exercises });
});

let typingTimer = 0;
text?.addEventListener("input", () => {
  clearTimeout(typingTimer);
  typingTimer = setTimeout(() => void preview(), TYPING_PAUSE);
});

/**
 * @param {KeyboardEvent} event
 * @param {HTMLElement} field the one being typed in
 * @returns {void}
 */
function onKeyInField(event, field) {
  if (event.key === "Escape") {
    field.blur();
  } else if (event.key === "Enter" && field === text && (event.ctrlKey || event.metaKey)) {
    mend();
  } else if (event.key === "Enter" && field === comment && !event.shiftKey && !event.isComposing) {
    event.preventDefault();
    mark(score.value);
  }
}

document.addEventListener("keydown", (event) => {
  const [field] = all("textarea:focus, select:focus, #score:focus", HTMLElement);
  if (field !== undefined) {
    onKeyInField(event, field);
    return;
  }
  const target = all("[data-key]", HTMLElement).find((element) => element.dataset.key === event.key);
  // A key that is held down would mark one answer after another.
  if (target === undefined || event.ctrlKey || event.metaKey || event.altKey || event.repeat) {
    return;
  }
  event.preventDefault();
  if (target === score) {
    score.select();
  } else if (target instanceof HTMLTextAreaElement) {
    target.closest("details")?.setAttribute("open", "");
    target.focus();
  } else {
    target.click();
  }
});

// The browser's Back button must not bring back a page as it was before its decision.
addEventListener("pageshow", (event) => {
  if (event.persisted) {
    location.reload();
  }
});
