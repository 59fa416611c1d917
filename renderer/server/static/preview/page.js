// The MARC preview tab, which shows typed fields or a file as a display, cards and labels.
// Only HTML that the server's templates have escaped is ever inserted as HTML.

import { byId, isDisabled, makeElement, setDisabled, setText } from "../dom.js";
import { readFile, saveDownload } from "../files.js";
import { clearPaper, loadPaper, printPages } from "../paper.js";
import { request, lookUpBook } from "../requests.js";
import { loadStored, store } from "../storage.js";
import { capitalised, countOf, menuOptions } from "../words.js";
import { describeFaultCounts, describeMessage, errorsAndWarningsOf } from "./messages.js";
import { offerPictures, startPictures } from "./pictures.js";

const KEY = "marc-render";
const TYPING_DELAY = 150; // ms from the last keystroke until the preview is updated
const PAPER_DELAY = 500; // ms from a preview until its cards are loaded for printing
// The kinds of warning that `check` reports as a problem with a different name.
const PROBLEM_FOR_WARNING = { "incomplete-group": "half-group", "no-linkage": "no-partner" };
const PRINT_ADVICE = "Print at 100%, on the paper size of your stock, with no margins, headers or footers.";

const controls = [...document.querySelectorAll("#preview-panel [name]")];
const control = (name) => controls.find((each) => each.name === name);
const valueOf = (each) => (each.type === "checkbox" ? each.checked : each.value);
const fieldsBox = byId("fields");

let limits;
let hasPdf = false;
let file = null;
let previewWork = new AbortController();
let paperWork = new AbortController();
let showsAllRecords = false;
let timer;
let lookups = Promise.resolve(); // a scanner does not wait for an answer, so lookups are queued

// Is the input the text box, and not a file?
const isTyping = () => !file;

// Returns the values of the named controls, as the parameters of a request.
function valuesOf(...names) {
  return Object.fromEntries(names.map((name) => [name, valueOf(control(name))]));
}

const cardChoices = () => valuesOf("set", "style", "fit", "stock");
const labelChoices = () => ({ label: control("label").value, stock: control("labelStock").value });

// Sends the current input to a route, with the profile, language and order that the user has chosen.
async function postRecords(address, parameters, signal) {
  const common = { ...valuesOf("profile", "language", "sort"), partial: true };
  return request(address, { ...common, ...parameters }, file ? await readFile(file, limits) : fieldsBox.value, signal);
}

// The printer's offset in mm, as "right,down".
const offset = () => ["right", "down"].map((name) => control(name).value || 0).join();

// These ask for sheets of cards or labels. `printer` is { offset, format }.
const requestCards = (printer, signal) =>
  postRecords("api/cards", { ...printer, ...cardChoices(), start: byId("start").value }, signal);
const requestLabels = (printer) =>
  postRecords("api/labels", { ...printer, ...labelChoices(), start: byId("label-start").value });
const requestCardCalibration = (printer) => request("desk/calibration", { ...printer, ...valuesOf("stock") });
const requestLabelCalibration = (printer) =>
  request("desk/calibration", { ...printer, stock: labelChoices().stock, labels: true });

// Clears #paper and, after a pause, loads the cards into it, so that the browser's own Print finds them.
// If #paper stays empty, the printout tells the user to use our Print button.
function schedulePaper() {
  paperWork.abort();
  clearPaper();
  paperWork = new AbortController();
  const { signal } = paperWork;
  if (showsAllRecords) setTimeout(() => signal.aborted || preparePaper(signal), PAPER_DELAY);
}

// Requests the cards and loads them into #paper. A failure leaves it empty.
async function preparePaper(signal) {
  const page = await requestCards({ offset: offset(), format: "page" }, signal)
    .then((response) => response.text())
    .catch(() => "");
  if (page && !signal.aborted) await loadPaper([page]);
}

// Renders the current input and shows the results, abandoning any earlier preview that is unfinished.
async function updatePreview() {
  clearTimeout(timer);
  previewWork.abort();
  const thisPreview = new AbortController();
  previewWork = thisPreview;
  showsAllRecords = false;
  schedulePaper();
  byId("printing").textContent = "";
  byId("printing").className = "";
  if (byId("labelling").open) previewLabels(thisPreview.signal);
  if (isTyping() && !fieldsBox.value.trim()) return showResults({}, "Nothing to show yet.");
  if (file) showStatus("status", "Reading…");
  try {
    const response = await postRecords("preview", { ...valuesOf("view", "for"), ...cardChoices() }, thisPreview.signal);
    const answer = await response.json();
    if (thisPreview.signal.aborted) return;
    showResults(answer, describePreview(answer, response.headers));
    showsAllRecords = answer.shownCount === answer.recordCount;
    schedulePaper();
  } catch (error) {
    if (thisPreview.signal.aborted) return;
    // The status line gives the error, so leave it out of the list of messages.
    const messages = error.messages?.filter((message) => capitalised(message.text) !== error.message);
    showResults({ messages }, error.message, true);
  }
}

// Shows the labels for the current input, with their count and the first few errors and warnings.
async function previewLabels(signal) {
  try {
    const response = await postRecords("api/labels", labelChoices(), signal);
    byId("labels").innerHTML = await response.text();
    const count = byId("labels").querySelectorAll(".marc-label").length;
    showStatus(
      "label-status",
      [`${countOf(count, "label")}.`, ...errorsAndWarningsOf(response).slice(0, 5)].join("\n"),
    );
  } catch (error) {
    if (signal.aborted) return;
    byId("labels").replaceChildren();
    showStatus("label-status", error.message, true);
  }
}

// Returns the status line of a preview, such as "2 records, 5 cards. 1 warning."
function describePreview({ recordCount, shownCount, cardCount, problems }, headers) {
  const records = countOf(recordCount, "record");
  const cards = countOf(cardCount, "card");
  const shown =
    shownCount < recordCount
      ? `The first ${shownCount} of ${records} are shown, on ${cards}. Print takes them all, up to ${countOf(limits.cards, "card")}; the print desk takes more.`
      : `${records}, ${cards}.`;
  return shown + describeFaultCounts(headers) + (problems.length ? ` ${countOf(problems.length, "problem")}.` : "");
}

// Shows a preview's display, cards, explanation and messages, and sets the status line.
function showResults(
  { display = "", cards = "", explanation = "", messages = [], problems = [], unprinted = {} },
  status,
  failed = false,
) {
  // Leave out a warning if a problem reports the same fault, since the problem also says how to correct it.
  const isCoveredByProblem = ({ kind, tag, record }) =>
    problems.some((p) => p.tag === tag && p.record === record && p.kind === (PROBLEM_FOR_WARNING[kind] ?? kind));
  messages = [
    ...messages.filter((each) => !isCoveredByProblem(each)),
    ...problems.map((each) => ({ ...each, severity: "problem" })),
  ];
  highlightLines(isTyping() ? problems.map(({ line }) => line) : []);
  byId("display").innerHTML = display;
  byId("cards").innerHTML = cards;
  for (const [pane, reasons] of Object.entries(unprinted)) byId(pane).replaceChildren(doesNotPrint(reasons));
  offerPictures();
  byId("explanation").textContent = explanation.trimEnd();
  for (const link of byId("display").querySelectorAll("a")) {
    link.setAttribute("target", "_blank"); // so that following one does not lose what was typed
  }
  for (const title of byId("display").querySelectorAll("h2")) title.setAttribute("aria-level", 3);
  byId("messages").replaceChildren(...messages.map(messageItem));
  byId("messages").tabIndex = messages.length ? 0 : -1; // a long list scrolls
  showStatus("status", status, failed);
}

// Makes the notice that takes the place of an empty pane. Each reason is a sentence about one field.
function doesNotPrint(reasons) {
  const lines = reasons.flatMap((reason) => [makeElement("br"), reason]);
  return makeElement("p", { className: "unprinted" }, makeElement("strong", {}, "Does not print"), ...lines);
}

// Highlights lines of the text box, counting from 1.
// A text box cannot colour its own lines, so the colour goes on a copy of them that lies behind it.
function highlightLines(numbers) {
  const lines = fieldsBox.value.split("\n").slice(0, Math.max(0, ...numbers));
  const copy = (text, at) =>
    Object.assign(document.createElement(numbers.includes(at + 1) ? "mark" : "span"), { textContent: text || " " });
  byId("marks").replaceChildren(...lines.map(copy));
  alignHighlights();
}

// Keeps the highlights behind their lines when the text box is scrolled or resized.
function alignHighlights() {
  Object.assign(byId("marks").style, { width: `${fieldsBox.clientWidth}px`, top: `${-fieldsBox.scrollTop}px` });
}

// Sets the text of a status line, styled as an error if `failed`.
function showStatus(id, text, failed = false) {
  setText(id, text);
  byId(id).className = failed ? "failed" : "";
}

// Makes the list item for a message. For typed fields it has a Find button, which selects the line.
function messageItem(message) {
  const item = document.createElement("li");
  item.className = message.severity;
  item.textContent = describeMessage(message);
  if (message.line && isTyping()) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Find" });
    button.addEventListener("click", () => selectField(message));
    item.append(button);
  }
  return item;
}

// Selects the line of the text box that a message is about.
// A message may give only its record's first line, so search from there for its tag.
function selectField({ line, tag }) {
  const lines = fieldsBox.value.split("\n");
  const tagged = lines.findIndex((text, at) => at >= line - 1 && text.replace(/^[\s=]+/, "").startsWith(tag ?? ""));
  const at = Math.min(tagged < 0 ? line - 1 : tagged, lines.length - 1);
  const start = lines.slice(0, at).reduce((length, text) => length + text.length + 1, 0);
  fieldsBox.setSelectionRange(start, start);
  fieldsBox.focus();
  fieldsBox.setSelectionRange(start, start + lines[at].length);
}

// Updates the preview once the user has paused in typing.
function previewSoon() {
  previewWork.abort();
  clearTimeout(timer);
  timer = setTimeout(updatePreview, TYPING_DELAY);
}

// Handles the lookup form: adds the fetched record to the text box, and closes any file that was open.
// Earlier typing is kept, unless it is only our example.
function addFetchedRecord(event) {
  event.preventDefault();
  const number = byId("number").value;
  byId("number").value = "";
  lookups = lookups.then(async () => {
    showStatus("lookup-status", `Looking up ${number}…`);
    try {
      const { title, fields, messages } = await lookUpBook(number);
      const typed = fieldsBox.value === fieldsBox.defaultValue ? "" : fieldsBox.value.trim();
      fieldsBox.value = [typed, fields].filter(Boolean).join("\n\n");
      showStatus("lookup-status", [`Added “${title}”.`, ...messages.map(({ text }) => `(${text})`)].join(" "));
      useFile(null);
    } catch (error) {
      showStatus("lookup-status", error.message, true);
    }
  });
}

// Makes a file the input, and previews it. With null, it goes back to the typed fields.
function useFile(chosen) {
  file = chosen;
  byId("typing").hidden = !isTyping();
  byId("loaded").hidden = !file;
  byId("file-name").textContent = file?.name ?? "";
  byId("file").value = ""; // otherwise, choosing the same file again after correcting it would do nothing
  updatePreview();
}

// Handles a Print or Download button: requests the sheets, and then saves a PDF or opens the print dialogue.
// `makeSheets` sends the request, and `name` returns the PDF's name.
async function printOrDownload(button, makeSheets, name, isPdf = hasPdf) {
  if (isDisabled(button)) return;
  setDisabled(button);
  paperWork.abort();
  showStatus("printing", isPdf ? "Making the PDF…" : "Making the sheets…");
  try {
    const response = await makeSheets({ offset: offset(), format: isPdf ? "pdf" : "page" });
    let done = PRINT_ADVICE;
    if (isPdf) {
      const fileName = `${name().replace(/[^A-Za-z0-9]+/g, "-")}.pdf`;
      done = `Downloaded ${await saveDownload(response, fileName)}.`;
    }
    showStatus("printing", [done + describeFaultCounts(response.headers), ...errorsAndWarningsOf(response)].join("\n"));
    if (!isPdf) await printPages([await response.text()]);
  } catch (error) {
    const advice = error.status === 413 ? ". The print desk prints a long file in parts." : "";
    showStatus("printing", `${isPdf ? "No PDF" : "Nothing was printed"}. ${error.message}${advice}`, true);
  }
  setDisabled(button, false);
}

// Shows the Download buttons if the server can make PDF, or else any advice on how to enable it.
function showPdfOffer(offer) {
  hasPdf = offer.hasPdf;
  byId("download").hidden = byId("download-labels").hidden = !hasPdf;
  if (hasPdf) {
    for (const id of ["calibrate", "calibrate-labels"]) setText(id, byId(id).textContent.replace("Print", "Download"));
  }
  byId("no-pdf").hidden = !offer.remedy;
  byId("no-pdf").querySelector("p").textContent = offer.remedy;
}

// Sets the controls to their values from the last visit. Only settings are stored, never records.
function restoreSettings() {
  const saved = loadStored(KEY);
  for (const each of controls.filter(({ name }) => name in saved)) {
    const value = saved[each.name];
    if (each.type === "checkbox") each.checked = value;
    else if (!each.options || [...each.options].some((option) => option.value === value)) each.value = value;
  }
}

function addListeners() {
  fieldsBox.addEventListener("scroll", alignHighlights);
  new ResizeObserver(alignHighlights).observe(fieldsBox);
  fieldsBox.addEventListener("input", previewSoon);
  byId("scanning").addEventListener("submit", addFetchedRecord);
  for (const each of controls) {
    each.addEventListener("change", () => {
      store(KEY, valuesOf(...controls.map(({ name }) => name)));
      if (each.type === "number") schedulePaper();
      else updatePreview();
    });
  }
  byId("file").addEventListener("change", ({ target }) => target.files.length && useFile(target.files[0]));
  byId("unload").addEventListener("click", () => {
    useFile(null);
    fieldsBox.focus();
  });
  byId("labelling").addEventListener("toggle", updatePreview);
  byId("start").addEventListener("change", schedulePaper);
  const fileNameFor = (what, stock) => () => `${what} ${control(stock).value}`;
  const onClick = (id, ...options) =>
    byId(id).addEventListener("click", ({ target }) => printOrDownload(target, ...options));
  onClick("print", requestCards, null, false);
  onClick("download", requestCards, fileNameFor("cards", "stock"));
  onClick("calibrate", requestCardCalibration, fileNameFor("calibration", "stock"));
  onClick("print-labels", requestLabels, null, false);
  onClick("download-labels", requestLabels, fileNameFor("labels", "labelStock"));
  onClick("calibrate-labels", requestLabelCalibration, fileNameFor("calibration", "labelStock"));
}

// Sets up the tab. `offer` has the server's choices and limits, and `pdf` is a promise of { hasPdf, remedy }.
export function start(offer, pdf) {
  limits = offer.limits;
  byId("scanning").hidden = !offer.lookup;
  for (const name of ["profile", "language", "view", "stock", "labelStock"])
    control(name).append(...menuOptions(name, offer[`${name}s`]));
  restoreSettings();
  addListeners();
  startPictures();
  pdf.then(showPdfOffer);
}

export const enter = updatePreview;
export const print = () => byId("print").click();

// Abandons any work in progress, when the user switches to the other tab.
export function leave() {
  clearTimeout(timer);
  previewWork.abort();
  paperWork.abort();
}

// Previews a file that was dropped on the page.
export function openDropped(files) {
  if (files.length === 1) useFile(files[0]);
  else showStatus("status", "Drop one file at a time.", true);
}
