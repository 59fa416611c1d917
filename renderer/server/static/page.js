// The preview page. Only HTML that the server's templates have escaped is ever set as HTML.

import { addBook, booksAsFields, forgetBooks, hasBooks } from "./books.js";
import { clearPaper, printPage } from "./paper.js";

const PAUSE = 150; // ms after the last key
const NAMES = {
  view: { full: "Full", brief: "Brief", isbd: "ISBD", marc: "MARC tags", history: "Title history" },
  language: { en: "English", fr: "French" },
  stock: {
    "125x75": "125 × 75 mm cards",
    "5x3": "5 × 3 in. cards",
    "avery-5388": "Avery 5388 sheets",
    a4: "A4, to cut",
    letter: "Letter, to cut",
  },
  labelStock: {
    "avery-5160": "Avery 5160, 30 to a sheet",
    "avery-5163": "Avery 5163, 10 to a sheet",
    "avery-6570": "Avery 6570, 32 to a sheet",
    "avery-l7651": "Avery L7651, 65 to a sheet",
    "avery-l7160": "Avery L7160, 21 to a sheet",
    "dymo-30334": "Dymo 30334, roll",
    "dymo-11354": "Dymo 11354, roll",
  },
};
const SAME = { "incomplete-group": "half-group", "no-linkage": "no-partner" };
const PRINT_ADVICE = "Print at 100%, on the paper size of your stock, with no margins, headers or footers.";
const UNREACHABLE = "The server does not answer. Is marc-render serve still running?";

const byId = (id) => document.getElementById(id);
const controls = [...document.querySelectorAll("main [name]")];
const control = (name) => controls.find((each) => each.name === name);
const valueOf = (each) => (each.type === "checkbox" ? each.checked : each.value);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const fields = byId("fields");

let limits;
let hasPdf = true;
let file = null;
let latest = new AbortController();
let timer;

const isTyping = () => !file && !hasBooks();

function query(...names) {
  return Object.fromEntries(names.map((name) => [name, valueOf(control(name))]));
}

const cardChoices = () => query("set", "style", "fit", "stock");
const labelChoices = () => ({ label: control("label").value, stock: control("labelStock").value });

// Returns the response, or throws an Error that says why in words and carries any messages.
async function ask(address, parameters, options) {
  let response;
  try {
    response = await fetch(`${address}?${new URLSearchParams(parameters)}`, options);
  } catch {
    throw new Error(UNREACHABLE);
  }
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ error: `The server answered ${response.status}.` }));
  throw Object.assign(new Error(capitalised(refusal.error)), { messages: refusal.messages });
}

async function post(address, parameters, signal) {
  let body = hasBooks() ? booksAsFields() : fields.value;
  if (file?.size > limits.bytes) {
    throw new Error(`This file is over the limit of ${limits.bytes / 2 ** 20} MB. Split it, or use marc-render itself.`);
  }
  if (file) {
    body = await file.arrayBuffer().catch(() => {
      throw new Error("This file cannot be read, or has changed. Choose it again.");
    });
  }
  const common = { ...query("profile", "language", "sort"), partial: true };
  return ask(address, { ...common, ...parameters }, { method: "POST", body, signal });
}

async function preview() {
  clearTimeout(timer);
  latest.abort();
  const own = (latest = new AbortController());
  clearPaper();
  byId("printing").textContent = "";
  byId("printing").className = "";
  if (byId("labelling").open) previewLabels(own.signal);
  if (isTyping() && !fields.value.trim()) return show({}, "Nothing to show yet.");
  if (file) say("status", "Reading…");
  try {
    const response = await post("preview", { ...query("view", "for"), ...cardChoices() }, own.signal);
    const answer = await response.json();
    if (!own.signal.aborted) show(answer, summary(answer, response.headers));
  } catch (error) {
    if (own.signal.aborted) return;
    // The only error is the cause itself, which need not be said twice.
    const messages = error.messages?.filter((message) => capitalised(message.text) !== error.message);
    show({ messages }, error.message, true);
  }
}

async function previewLabels(signal) {
  try {
    const response = await post("api/labels", labelChoices(), signal);
    byId("labels").innerHTML = await response.text();
    const count = byId("labels").querySelectorAll(".marc-label").length;
    say("label-status", [`${counted(count, "label")}.`, ...faultsOf(response).slice(0, 5)].join("\n"));
  } catch (error) {
    if (signal.aborted) return;
    byId("labels").replaceChildren();
    say("label-status", error.message, true);
  }
}

function faultsOf(response) {
  const messages = JSON.parse(response.headers.get("Marc-Messages"));
  return messages.filter((each) => each.severity !== "notice").map(inWords);
}

function summary({ recordCount, shownCount, cardCount, problems }, headers) {
  const records = counted(recordCount, "record");
  const cards = counted(cardCount, "card");
  const shown =
    shownCount < recordCount
      ? `The first ${shownCount} of ${records}, on ${cards}. All of them will print.`
      : `${records}, ${cards}.`;
  return shown + troubles(headers) + (problems.length ? ` ${counted(problems.length, "problem")}.` : "");
}

function troubles(headers) {
  const [errors, warnings] = ["Marc-Errors", "Marc-Warnings"].map((name) => Number(headers.get(name)));
  return (
    (errors ? ` ${counted(errors, "error")}: what could not be read is left out.` : "") +
    (warnings ? ` ${counted(warnings, "warning")}.` : "")
  );
}

function show({ display = "", cards = "", explanation = "", messages = [], problems = [] }, status, failed = false) {
  // A problem says all that the warning about the same thing does, and how to mend it.
  const isTold = ({ kind, tag, record }) => problems.some((p) => p.tag === tag && p.record === record && p.kind === (SAME[kind] ?? kind));
  messages = [...messages.filter((each) => !isTold(each)), ...problems.map((each) => ({ ...each, severity: "problem" }))];
  markLines(isTyping() ? problems.map(({ line }) => line) : []);
  byId("display").innerHTML = display;
  byId("cards").innerHTML = cards;
  byId("explanation").textContent = explanation.trimEnd();
  for (const link of byId("display").querySelectorAll("a")) {
    link.setAttribute("target", "_blank"); // so that following one does not lose what was typed
  }
  for (const title of byId("display").querySelectorAll("h2")) title.setAttribute("aria-level", 3);
  byId("messages").replaceChildren(...messages.map(messageItem));
  byId("messages").tabIndex = messages.length ? 0 : -1; // a long list scrolls
  say("status", status, failed);
}

// A text box cannot colour its own lines, so a copy of them lies behind it.
function markLines(numbers) {
  const lines = fields.value.split("\n").slice(0, Math.max(0, ...numbers));
  const copy = (text, at) => Object.assign(document.createElement(numbers.includes(at + 1) ? "mark" : "span"), { textContent: text || " " });
  byId("marks").replaceChildren(...lines.map(copy));
  alignMarks();
}

function alignMarks() {
  Object.assign(byId("marks").style, { width: `${fields.clientWidth}px`, top: `${-fields.scrollTop}px` });
}

function say(id, text, failed = false) {
  // A screen reader would repeat the same words at every key.
  if (byId(id).textContent !== text) byId(id).textContent = text;
  byId(id).className = failed ? "failed" : "";
}

function inWords({ severity, text, record, id, line, tag }) {
  const place = [record && `record ${record}${id ? ` (001 ${id})` : ""}`, severity === "problem" && line && `line ${line}`, tag && `field ${tag}`];
  return `${[capitalised(severity), ...place].filter(Boolean).join(", ")}: ${text}`;
}

function messageItem(message) {
  const item = document.createElement("li");
  item.className = message.severity;
  item.textContent = inWords(message);
  if (message.line && isTyping()) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Find" });
    button.addEventListener("click", () => selectField(message));
    item.append(button);
  }
  return item;
}

// A message may give only the record's first line, so look on from there for its tag.
function selectField({ line, tag }) {
  const lines = fields.value.split("\n");
  const tagged = lines.findIndex((text, at) => at >= line - 1 && text.replace(/^[\s=]+/, "").startsWith(tag ?? ""));
  const at = Math.min(tagged < 0 ? line - 1 : tagged, lines.length - 1);
  const start = lines.slice(0, at).reduce((length, text) => length + text.length + 1, 0);
  fields.setSelectionRange(start, start);
  fields.focus();
  fields.setSelectionRange(start, start + lines[at].length);
}

function showInput() {
  byId("typing").hidden = !isTyping();
  byId("scanned").hidden = !hasBooks();
}

function previewSoon() {
  latest.abort();
  clearTimeout(timer);
  timer = setTimeout(preview, PAUSE);
}

async function lookUp(number) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ number }) };
  return (await ask("lookup", {}, options)).json();
}

function scanned(event) {
  event.preventDefault();
  if (file) load(null);
  addBook(byId("number").value, lookUp, () => {
    showInput();
    previewSoon();
  });
  byId("number").value = "";
}

// What was typed before is kept, unless it is only the example.
function editBooks() {
  const typed = fields.value === fields.defaultValue ? "" : fields.value.trim();
  fields.value = [typed, booksAsFields()].filter(Boolean).join("\n\n");
  forgetBooks();
  load(null);
  fields.focus();
}

function load(chosen) {
  file = chosen;
  showInput();
  byId("loaded").hidden = !file;
  byId("file-name").textContent = file?.name ?? "";
  byId("file").value = ""; // or choosing the same file again, once corrected, would do nothing
  preview();
}

// The button is not disabled outright, since that would take the keyboard's focus away.
async function produce(button, request, isPdf = hasPdf) {
  if (button.getAttribute("aria-disabled") === "true") return;
  button.setAttribute("aria-disabled", "true");
  say("printing", isPdf ? "Making the PDF…" : "Making the sheets…");
  try {
    const offset = ["right", "down"].map((name) => control(name).value || 0).join();
    const response = await request({ offset, format: isPdf ? "pdf" : "page" });
    const done = isPdf ? `Downloaded ${await saved(response)}.` : PRINT_ADVICE;
    say("printing", [done + troubles(response.headers), ...faultsOf(response)].join("\n"));
    if (!isPdf) await printPage(await response.text());
  } catch (error) {
    say("printing", `${isPdf ? "No PDF" : "Nothing was printed"}. ${error.message}`, true);
  }
  button.removeAttribute("aria-disabled");
}

async function saved(response) {
  const link = document.createElement("a");
  link.download = response.headers.get("Content-Disposition").match(/filename="(.*)"/)[1];
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return link.download;
}

async function findPango() {
  const { missing } = await (await ask("pango", {})).json();
  if (!missing) return;
  hasPdf = false;
  byId("download").hidden = byId("download-labels").hidden = true;
  for (const id of ["calibrate", "calibrate-labels"]) byId(id).textContent = byId(id).textContent.replace("Download", "Print");
  byId("no-pdf").hidden = false;
  byId("no-pdf").querySelector("p").textContent = missing;
}

// A library's profile, stock and printer are the same tomorrow. Its records are never stored.
function remember() {
  try {
    localStorage.setItem("marc-render", JSON.stringify(query(...controls.map((each) => each.name))));
  } catch {
    // Storage is turned off, and the choices last as long as the page.
  }
}

function recall() {
  let saved = {};
  try {
    saved = JSON.parse(localStorage.getItem("marc-render")) ?? {};
  } catch {
    // As above.
  }
  for (const each of controls.filter(({ name }) => name in saved)) {
    const value = saved[each.name];
    if (each.type === "checkbox") each.checked = value;
    else if (!each.options || [...each.options].some((option) => option.value === value)) each.value = value;
  }
}

function listen() {
  fields.addEventListener("scroll", alignMarks);
  new ResizeObserver(alignMarks).observe(fields);
  fields.addEventListener("input", previewSoon);
  byId("scanning").addEventListener("submit", scanned);
  byId("edit").addEventListener("click", editBooks);
  for (const each of controls) {
    each.addEventListener("change", () => {
      remember();
      if (each.type !== "number") preview();
    });
  }
  byId("file").addEventListener("change", ({ target }) => target.files.length && load(target.files[0]));
  byId("unload").addEventListener("click", () => {
    load(null);
    fields.focus();
  });
  byId("labelling").addEventListener("toggle", preview);
  const cards = (printer) => post("api/cards", { ...printer, ...cardChoices(), start: byId("start").value });
  const labels = (printer) => post("api/labels", { ...printer, ...labelChoices(), start: byId("label-start").value });
  for (const [id, request, isPdf] of [
    ["print", cards, false],
    ["download", cards],
    ["calibrate", (printer) => ask("api/calibration", { ...printer, ...query("stock") })],
    ["print-labels", labels, false],
    ["download-labels", labels],
    ["calibrate-labels", (printer) => ask("api/calibration", { ...printer, stock: labelChoices().stock, labels: true })],
  ]) {
    byId(id).addEventListener("click", ({ target }) => produce(target, request, isPdf));
  }
  for (const name of ["dragover", "dragleave", "drop"]) document.addEventListener(name, dragged);
}

function dragged(event) {
  if (!event.dataTransfer.types.includes("Files")) return; // text may still be dragged into the box
  event.preventDefault();
  document.body.classList.toggle("dropping", event.type === "dragover");
  if (event.type !== "drop") return;
  const { files } = event.dataTransfer;
  if (files.length === 1) load(files[0]);
  else say("status", "Drop one file at a time.", true);
}

try {
  const choices = await (await ask("api/choices", {})).json();
  limits = choices.limits;
  byId("scanning").hidden = !choices.lookup;
  for (const name of ["profile", "language", "view", "stock", "labelStock"]) {
    control(name).append(...choices[`${name}s`].map((value) => new Option(NAMES[name]?.[value] ?? value, value)));
  }
  recall();
  listen();
  preview();
  findPango().catch(() => {}); // if the server has gone, the preview says so
} catch (error) {
  say("status", error.message, true);
}
