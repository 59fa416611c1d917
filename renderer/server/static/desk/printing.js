// Step 4: keeping the print job up to date, and printing it part by part. The terms are defined in job.js.

import { byId, isDisabled, setDisabled, setText } from "../dom.js";
import { datedName, saveDownload } from "../files.js";
import { clearPaper, loadPaper, printPages } from "../paper.js";
import { formatNumber } from "../words.js";
import { signalRenewer } from "./batches.js";
import {
  countPieces,
  splitIntoParts,
  inFilingOrder,
  printOrderFor,
  requestPages,
  runOnSheet,
  countSheets,
  requestSheets,
} from "./job.js";
import { askHowItWent, showFinished } from "./outcome.js";
import { isPiecePrinted, productOf } from "./printed.js";
import { showProblem, showProgress } from "./progress.js";
import { mergeSettings, tickBoxFor, settings } from "./settings.js";
import { showSheet } from "./sheet.js";
import { countOwed } from "./standings.js";
import { desk, on, tickedBooks } from "./state.js";
import { paperInWords, piecesInWords, showTally } from "./tally.js";

// A job of up to this many books is prepared during step 3, so that the browser's own Print already has its cards.
const MOST_BOOKS_PRELOADED = 100;
const PAUSE = 400; // ms before that job is prepared, in case the user is still ticking

const nextSignal = signalRenewer();
let job = null; // { order, pieces, start, parts, at, signal }, where `at` is the index of the next part to print
let ready = Promise.resolve(false); // resolves to true once the next part is in #paper
let isOnPaper = false; // #paper holds the next part, and not a trial or test sheet
let isWaiting = false; // the user has pressed Print, and the sheets are not ready yet
const confirmed = new Set(); // the keys of the pieces that have come out right since step 4 was entered
let toRepeat = new Set(); // the keys of the pieces that "Print these again" asked for, until they come out right

// Identifies a piece, even after the job has been rebuilt.
const keyOf = ({ kind, book, fingerprint, card }) => `${productOf(kind)} ${book.number} ${fingerprint} ${card}`;
// The box in which the user says where to start on a part-used sheet.
const startBox = () => byId(product() === "labels" ? "first-label" : "first-card-place");
const product = () => (desk.single ? "cards" : settings.product);
const nextPart = () => job.parts[job.at];
// Describes the next part, as "part 2 of 3" or, if it is the only part, as "12 cards".
const partInWords = () =>
  job.parts.length > 1 ? `part ${job.at + 1} of ${job.parts.length}` : piecesInWords(job, job.order);

// Should this piece be left out, because it has been printed?
// A book that was ticked although it was not due is meant to print again, so only its new printing counts.
function isAlreadyPrinted(piece) {
  if (toRepeat.has(keyOf(piece))) return false;
  return piece.book.wasDue ? isPiecePrinted(piece) : confirmed.has(keyOf(piece));
}

// Starts step 4 with cards, or with labels if the ticked books are owed nothing else.
export function chooseOwedProduct() {
  const books = tickedBooks();
  const owed = ["cards", "labels"].find((each) => countOwed(books, each));
  mergeSettings({ product: owed ?? settings.reminders[0] ?? settings.product });
  forgetThisVisit();
}

// Clears what step 4 knows about the pieces that it has just printed.
function forgetThisVisit() {
  confirmed.clear();
  toRepeat.clear();
}

// Builds a job from the ticked books and the settings: counts the pieces, selects and files them, and splits them
// into parts.
async function makeJob(signal) {
  const order = printOrderFor(product());
  const { single } = desk;
  const kinds = settings[order.product];
  let books = tickedBooks();
  if (single) books = [single.book];
  else if (order.product === "labels" && !kinds.length) books = [];
  else if (order.product === "labels") books = books.filter(({ isReference }) => !isReference);
  const progress = (done, all) =>
    showProgress("job", `Counting the ${order.product} of ${formatNumber(all)} books…`, done / all);
  const found = await countPieces(books, order, signal, desk.step === "print" ? progress : null);
  const isWanted = single
    ? ({ position, card }) => position === single.position && card === single.card
    : ({ kind, book }) => order.product === "labels" || book.isReference || kinds.includes(tickBoxFor(kind));
  const isRepeat = (piece) => !single && isAlreadyPrinted(piece);
  const all = found.pieces.filter((piece) => byId("with-repeats").checked || !isRepeat(piece));
  const wanted = all.filter(isWanted);
  const sequence = order.product === "labels" ? settings.labelOrder : settings.order;
  const isFiled = sequence !== "list";
  const whole = { pieces: isFiled ? inFilingOrder(wanted) : wanted, start: readStartPlace(order.places) };
  const repeats = found.pieces.filter((piece) => isWanted(piece) && isRepeat(piece)).length;
  const parts = splitIntoParts(whole, order);
  // `all` includes the kinds that are not ticked, and `repeats` counts the wanted pieces that were printed before.
  return { ...whole, order, books, all, repeats, notes: found.notes, parts, at: 0, signal, startAt };
}

// Makes the job start at this place on its first sheet, counting from 1.
function startAt(place) {
  startBox().value = place;
  rebuildJob();
}

// Returns the place at which the user wants to start, after correcting the box to fit a sheet with this many places.
function readStartPlace(places) {
  const box = startBox();
  box.max = places;
  box.value = Math.max(1, Math.min(places, Math.floor(Number(box.value)) || 1));
  box.closest(".field").hidden = places === 1;
  return Number(box.value);
}

// Discards the job, stops any work on it, and empties #paper. Returns the signal for the next job.
export function discardJob() {
  job = null;
  isOnPaper = false;
  ready = Promise.resolve(false);
  byId("desk-panel").classList.remove("finished");
  clearPaper();
  showProgress("job", "");
  return nextSignal();
}

// Replaces the job after a change, and loads its first part into #paper. In step 4, it also shows the job.
export function rebuildJob() {
  const signal = discardJob();
  if (document.querySelector("dialog[open] [data-prints-list]")) return; // #paper is in use for a list
  const isShown = desk.step === "print";
  const books = tickedBooks().length;
  const isWorthPreloading = desk.step === "choose" && books > 0 && books <= MOST_BOOKS_PRELOADED;
  if (!isShown && !isWorthPreloading) return;
  if (isShown) showChoices();
  ready = reportingErrors(signal, async () => {
    if (!isShown) await new Promise((resolve) => setTimeout(resolve, PAUSE));
    signal.throwIfAborted();
    const newJob = await makeJob(signal);
    signal.throwIfAborted();
    job = newJob;
    if (isShown) await showJob();
    signal.throwIfAborted();
    return preloadNextPart();
  });
}

// Runs `work`, which is one step in making the cards or labels. Returns the step's result, or false if the step fails.
// A failure is shown to the user. An aborted `signal` means that the job is no longer wanted, so nothing is shown.
async function reportingErrors(signal, work) {
  try {
    return await work();
  } catch (error) {
    if (!signal.aborted) showProblem(`The ${product()} could not be made.`, error.message);
    return false;
  } finally {
    if (!signal.aborted) showProgress("job", "");
  }
}

// Loads the next part's pages into #paper ahead of time, so that the browser's own Print finds them.
// Returns false if there is nothing to print.
async function preloadNextPart() {
  const { order, signal } = job;
  if (!nextPart()) return false;
  const progress = (share) => desk.step === "print" && showProgress("job", `Getting ${partInWords()} ready…`, share);
  await loadPaper(await requestPages(nextPart(), order, signal, progress));
  signal.throwIfAborted();
  isOnPaper = true;
  return true;
}

// Shows the controls for cards, labels or a single card, while the job is being counted.
function showChoices() {
  const { single } = desk;
  byId("step-print").dataset.product = single ? "single" : product();
  byId("single").hidden = !single;
  setText("single-name", single ? `${single.name} of “${single.book.title}”` : "");
  setText("tally", "Counting…");
  setText("tally-detail", "");
  setText("send", "Print");
}

// Shows the job's totals, its parts, and a picture of the sheet on which the next part begins.
async function showJob() {
  showTally(job);
  showParts();
  const before = job.parts.slice(0, job.at).reduce((sum, { pieces }) => sum + pieces.length, job.start - 1);
  await showSheet(job, Math.floor(before / job.order.places));
}

// Updates the Print buttons and the menu of parts.
function showParts() {
  setText("send", job.pieces.length ? `Print ${partInWords()}` : "Print");
  for (const id of ["send", "send-pdf"]) setDisabled(byId(id), !job.pieces.length);
  byId("try-one").hidden = countSheets(job, job.order.places) < 2;
  setText("try-one", `Try one ${job.order.places > 1 ? "sheet" : job.order.product.slice(0, -1)} first`);
  byId("parts").hidden = job.parts.length < 2;
  const optionOf = (each, at) => {
    const label = `Part ${at + 1}: ${piecesInWords(each, job.order)}, load ${paperInWords(each, job.order)}`;
    return new Option(each.isDone ? `${label} (done)` : label, at, false, at === job.at);
  };
  byId("part").replaceChildren(...job.parts.map(optionOf));
}

// Makes the part at this index the next to print, shows it, and loads it into #paper.
function goToPart(at) {
  const signal = nextSignal();
  Object.assign(job, { at, signal });
  isOnPaper = false;
  clearPaper();
  ready = reportingErrors(signal, async () => {
    await showJob();
    signal.throwIfAborted();
    return preloadNextPart();
  });
}

// Prints the next part as soon as it is ready, and then asks whether it came out right.
export async function printJob() {
  if (isWaiting || (job && isDisabled(byId("send")))) return;
  const awaited = ready;
  isWaiting = true;
  const isReady = await awaited;
  isWaiting = false;
  if (awaited !== ready) return; // the job was changed meanwhile
  showProblem("");
  if (!isReady) return rebuildJob(); // preparing the job failed, so try again
  window.print();
  return afterPrinting();
}

// Prints only the first sheet of the next part, as a trial. Closing the dialogue that follows reloads the whole part.
async function tryOneSheet() {
  if (!job) await ready;
  if (!job?.pieces.length) return;
  const { order } = job;
  const run = runOnSheet(nextPart(), order.places, 0);
  const signal = nextSignal();
  job.signal = signal;
  isOnPaper = false;
  ready = reportingErrors(signal, async () => {
    const page = await (await requestSheets(run, order, "page")).text();
    signal.throwIfAborted();
    await printPages([page]);
    byId("trial").showModal();
    return false;
  });
}

// Downloads the next part as a PDF, and then asks whether it came out right.
async function downloadJob() {
  if (!job) await ready;
  if (!job || isDisabled(byId("send-pdf"))) return;
  const { order, signal } = job;
  setDisabled(byId("send-pdf"));
  showProgress("pdf", `Making the PDF of ${partInWords()}…`);
  try {
    const response = await requestSheets(nextPart(), order, "pdf");
    const which = job?.parts.length > 1 ? `-part-${job.at + 1}` : "";
    if (signal.aborted) return;
    afterPrinting(await saveDownload(response, datedName(`${order.product}${which}`, "pdf")));
    const faults = JSON.parse(response.headers.get("Marc-Messages")).filter(({ severity }) => severity !== "notice");
    if (faults.length) showProblem("Look at the PDF before you print it.", faults[0].text);
  } catch (error) {
    showProblem("There is no PDF.", error.message);
  } finally {
    setDisabled(byId("send-pdf"), false);
    showProgress("pdf", "");
  }
}

// Asks how a part came out, and records the good pieces. `file` is the PDF's name, if there is one.
// It then finishes the job, moves on to the next part, or rebuilds the job from the pieces that are left.
async function afterPrinting(file) {
  if (desk.single || byId("outcome").open) return;
  const thisJob = job;
  const printed = nextPart();
  const name = thisJob.parts.length > 1 ? partInWords() : `the ${thisJob.order.product}`;
  const good = await askHowItWent(printed, thisJob.order, name, file);
  if (!good.length) return;
  for (const key of good.map(keyOf)) {
    confirmed.add(key);
    toRepeat.delete(key);
  }
  if (thisJob !== job) return rebuildJob(); // another tab printed something while the question was open
  printed.isDone = good.length === printed.pieces.length;
  if (printed === thisJob.parts[0]) startBox().value = 1; // the part-used sheet has now been used
  const next = thisJob.parts.findIndex(({ isDone }) => !isDone);
  if (next < 0) {
    byId("with-repeats").checked = false;
    showFinished(thisJob);
  } else if (printed.isDone) {
    goToPart(next);
  } else {
    // The rest of the job is still wanted, even those pieces that were printed on an earlier day.
    const rest = thisJob.pieces.map(keyOf).filter((key) => !confirmed.has(key));
    if (byId("with-repeats").checked) toRepeat = new Set(rest);
    byId("with-repeats").checked = false;
    rebuildJob();
  }
}

// Switches from cards to labels, or from labels to cards.
function switchProduct() {
  document.querySelector("[name=product]:not(:checked)").click();
  byId("print-heading").focus();
}

// Sets up the job that has just finished once more, including any of it that was printed before a jam.
function printAgain() {
  toRepeat = new Set([...confirmed].filter((key) => key.startsWith(product())));
  for (const key of toRepeat) confirmed.delete(key);
  rebuildJob();
  byId("print-heading").focus();
}

export function startPrinting(pdf) {
  pdf.then(({ hasPdf }) => (byId("send-pdf").hidden = !hasPdf));
  byId("send").addEventListener("click", printJob);
  byId("send-pdf").addEventListener("click", downloadJob);
  byId("part").addEventListener("change", ({ target }) => goToPart(Number(target.value)));
  byId("try-one").addEventListener("click", tryOneSheet);
  byId("trial").addEventListener("close", () => job && goToPart(job.at));
  byId("other-product").addEventListener("click", switchProduct);
  byId("print-again").addEventListener("click", printAgain);
  for (const id of ["first-card-place", "first-label", "with-repeats"]) byId(id).addEventListener("change", rebuildJob);
  for (const name of ["ticks", "settings", "memory", "references"]) on(name, rebuildJob);
  on("books", () => {
    byId("with-repeats").checked = false;
    forgetThisVisit();
    rebuildJob();
  });
  window.addEventListener("afterprint", () => isOnPaper && afterPrinting());
}
