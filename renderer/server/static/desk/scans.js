// Scanning books in step 1: looking each one up, and printing or saving the list.
// The desk reads its scans from the same spreadsheet that it saves, so the saved file gives the same cards.

import { byId, setDisabled, setText } from "../dom.js";
import { saveDownload } from "../files.js";
import { lookUpBook, request, requestJson } from "../requests.js";
import { countOf } from "../words.js";
import { openSource } from "./loading.js";
import { remembered } from "./printed.js";
import { showProblem, showProgress } from "./progress.js";
import { revealRow, showRows } from "./scan-rows.js";
import {
  bookKey,
  changeScans,
  isBarcodeNext,
  isUsable,
  isWaiting,
  newScan,
  onScansChangedElsewhere,
  setBarcodeNext,
  storedScans,
} from "./scan-storage.js";
import { profileAndLanguage } from "./settings.js";
import { desk } from "./state.js";

export { mergeScans } from "./scan-storage.js";

const MOST_EXAMPLES = 200; // of the printed books' call numbers, to tell Dewey from LC

let lookups = Promise.resolve(); // a scanner does not wait for an answer, so lookups are queued
let openedScans; // the list as it was when it became the desk's books, in JSON

// Changes the stored scans, as `changeScans` does, and shows the result.
function changeAndShow(change) {
  changeScans(change);
  showScans();
}

// Shows the stored scans, with their counts and buttons.
function showScans() {
  const scans = storedScans();
  showRows(scans, { edit: editScan, lookUpAgain, remove: removeScan });
  const usable = scans.filter(isUsable).length;
  const untitled = scans.filter((scan) => scan.failure && !isUsable(scan)).length;
  byId("scan").hidden = !desk.offer.lookup && !scans.length;
  byId("scan-table").hidden = byId("scan-actions").hidden = !scans.length;
  byId("barcode-next").checked = isBarcodeNext();
  const warning = untitled ? ` ${untitled} will be left out unless you type a title.` : "";
  setText("scan-count", scans.length ? `${countOf(usable, "book")} ready.${warning}` : "");
  setText(
    "scan-hint",
    scans.length ? `${countOf(scans.length, "scanned book")} waiting.` : "We look each book up for you.",
  );
  setDisabled(byId("use-scans"), !usable && !scans.some(isWaiting));
}

// Stores what the user typed in one of a scan's boxes.
// Later copies of the book follow a change of title, author or call number, unless theirs was already different.
function editScan(id, key, text) {
  changeAndShow((scans) => {
    const at = scans.findIndex((scan) => scan.id === id);
    if (at < 0) return scans; // another tab has removed the scan
    const edited = scans[at];
    const isFollower = (scan) => key !== "barcode" && bookKey(scan) === bookKey(edited) && scan[key] === edited[key];
    for (const scan of [...scans.slice(at + 1).filter(isFollower), edited]) {
      scan[key] = text;
      if (key === "callNumber") scan.isSuggested = false;
    }
    return scans;
  });
}

function removeScan(id) {
  changeAndShow((scans) => scans.filter((scan) => scan.id !== id));
  byId("isbn").focus();
}

// Looks a scan up afresh, perhaps under a corrected number. Whatever the user typed in its other boxes is kept.
function lookUpAgain(id, number) {
  const forgetLookup = ({ title, author, callNumber, barcode, fields, isSuggested, scannedAt }) => ({
    id,
    scannedAt,
    number,
    title: fields ? "" : title,
    author: fields ? "" : author,
    callNumber: isSuggested ? "" : callNumber,
    barcode,
  });
  changeAndShow((scans) => scans.map((scan) => (scan.id === id && number ? forgetLookup(scan) : scan)));
  lookUpWaitingScans();
}

// Looks up every scan that has had no answer. The promise that it returns is settled when none is left.
function lookUpWaitingScans() {
  lookups = lookups.then(async () => {
    for (let scan = storedScans().find(isWaiting); scan; scan = storedScans().find(isWaiting)) {
      const result = await fetchBook(scan.number);
      // The user may have corrected the number, or another tab may have had its answer first.
      const isAsked = (each) => each.id === scan.id && each.number === scan.number && isWaiting(each);
      changeAndShow((scans) => scans.map((each) => (isAsked(each) ? withResult(each, result, scans) : each)));
    }
  });
  return lookups;
}

// Returns call numbers that show whether the library uses Dewey or LC.
// They are those typed in the list of scans or, until one is typed, those of the books that were printed last.
function exampleCallNumbers() {
  const typed = storedScans().filter((scan) => scan.callNumber && !scan.isSuggested);
  const printed = [...remembered.values()].filter((book) => book.callNumber).slice(-MOST_EXAMPLES);
  return (typed.length ? typed : printed).map(({ callNumber }) => ({ callNumber }));
}

// Returns { callNumber } of a printed book with this title and author, or undefined if there is none.
function findPrintedBook(title, author) {
  const isSame = (book) => book.items.size > 0 && book.title === title && book.author === author;
  const book = [...remembered.values()].find(isSame);
  return book && { callNumber: book.callNumber };
}

// Returns { fields, title, author, callNumber, lacks, printedBefore } for a number, or else { failure }.
async function fetchBook(number) {
  if (!desk.offer.lookup) return { failure: "Books cannot be looked up here." };
  try {
    const { fields } = await lookUpBook(number);
    const sent = [...exampleCallNumbers(), { fields }];
    const { title, author, callNumber, lacks } = await requestJson("desk/scan", profileAndLanguage(), JSON.stringify(sent));
    return { fields, title, author, callNumber, lacks, printedBefore: findPrintedBook(title, author) };
  } catch (error) {
    return { failure: error.message.endsWith("was not found") ? "Not found." : `${error.message.replace(/\.$/, "")}.` };
  }
}

// Returns a scan with its lookup's result. Another copy of a book in `scans` takes the first copy's details.
function withResult(scan, result, scans) {
  const answered = { ...scan, ...result };
  const first = scans.find((each) => each !== scan && !isWaiting(each) && bookKey(each) === bookKey(answered));
  if (first && !answered.title) Object.assign(answered, { title: first.title, author: first.author });
  if (scan.callNumber) return { ...answered, callNumber: scan.callNumber };
  return { ...answered, callNumber: first?.callNumber ?? answered.callNumber, isSuggested: true };
}

// Handles the scanning form: adds a row for the number that was scanned or typed.
function addScan(event) {
  event.preventDefault();
  const scan = newScan(byId("isbn").value.trim());
  byId("isbn").value = "";
  if (!scan.number) return;
  changeAndShow((scans) => [...scans, scan]);
  revealRow(scan.id, isBarcodeNext());
  lookUpWaitingScans();
}

// Waits for any lookups that are pending, and returns the scans.
async function finishedScans() {
  if (storedScans().some(isWaiting)) showProgress("scans", "Waiting for the last books to be looked up…");
  await lookUpWaitingScans();
  showProgress("scans", "");
  return storedScans();
}

const requestSpreadsheet = (scans) => request("desk/scans", {}, JSON.stringify(scans));

// Opens the usable scans as the desk's books.
function useScans() {
  openSource("your list of scans", async () => {
    const scans = await finishedScans();
    openedScans = JSON.stringify(scans);
    const usable = scans.filter(isUsable);
    if (!usable.length) throw new Error("Scan a book, or type the title of one that was not found.");
    const response = await requestSpreadsheet(usable);
    const scanTimes = usable.map(({ scannedAt }) => scannedAt);
    return { kind: "scans", body: await response.arrayBuffer(), scanTimes };
  });
}

// Opens the scans again if the user goes to a later step, and they have changed since they were opened.
function reopenChangedScans() {
  const isLaterStep = ["#columns", "#choose", "#print"].includes(location.hash);
  if (isLaterStep && desk.source?.kind === "scans" && JSON.stringify(storedScans()) !== openedScans) useScans();
}

async function saveScans() {
  try {
    await saveDownload(await requestSpreadsheet(await finishedScans()), "scanned-books.xlsx");
  } catch (error) {
    showProblem("The spreadsheet was not saved.", error.message);
  }
}

// Shows either the scanning form or the other ways to open books.
function showScanning(isOpen) {
  byId("scanner").hidden = !isOpen;
  byId("ways-in").hidden = isOpen;
}

// Removes all the scans, if the user confirms it. A scan that another tab adds during the question is kept.
function clearScans() {
  const shown = new Set(storedScans().map(({ id }) => id));
  const question =
    "Remove all the scanned books from this list? Save them as a spreadsheet first if you want to keep them.";
  if (!window.confirm(question)) return;
  changeAndShow((scans) => scans.filter(({ id }) => !shown.has(id)));
  byId("isbn").focus();
}

// Sets up scanning. Stored scans can be printed and saved even where books cannot be looked up.
export function startScans() {
  const toggle = (isOpen, focused) => () => {
    showScanning(isOpen);
    byId(focused).focus();
  };
  byId("scan").addEventListener("click", toggle(true, "isbn"));
  byId("stop-scanning").addEventListener("click", toggle(false, "scan"));
  byId("scan-form").addEventListener("submit", addScan);
  byId("barcode-next").addEventListener("change", ({ target }) => setBarcodeNext(target.checked));
  byId("use-scans").addEventListener("click", useScans);
  byId("save-scans").addEventListener("click", saveScans);
  byId("clear-scans").addEventListener("click", clearScans);
  // This listener is added before the one that shows a step, so an outdated list is never shown.
  window.addEventListener("hashchange", reopenChangedScans);
  onScansChangedElsewhere(showScans);
  showScans();
  showScanning(storedScans().length > 0);
  lookUpWaitingScans();
}
