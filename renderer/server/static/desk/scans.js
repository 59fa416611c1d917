// Scanning books in step 1, with a row for each copy. The scans are in no file yet, so the browser stores them.

import { makeButton, byId, makeElement, setDisabled, setText } from "../dom.js";
import { requestJson, lookUpBook } from "../requests.js";
import { loadStored, store } from "../storage.js";
import { countOf } from "../words.js";
import { openSource } from "./loading.js";
import { showProblem } from "./progress.js";
import { asTabSeparated, saveRows } from "./sources.js";
import { desk } from "./state.js";

const KEY = "marc-render-scans";
const HEADINGS = ["Title", "Author", "Call number", "Barcode", "ISBN", "Publisher", "Year", "Subjects"];

// Each scan is { number, title, author, callNumber, barcode }. Its lookup adds either `fields`, which is the record
// that was found, or `failure`, which says why none was.
let scans = loadStored(KEY).scans ?? [];
let queue = Promise.resolve();

// A scan can be printed if its record was found, or if the user has typed a title.
const isUsable = (scan) => Boolean(scan.fields || scan.title.trim());
const isWaiting = (scan) => !scan.fields && !scan.failure;
const isIsbn = (number) => /^(\d{9}[\dX]|97[89]\d{10})$/i.test(number.replace(/[- ]/g, ""));

// Returns a scan as a spreadsheet row, in the order of HEADINGS.
function asRow({ title, author, callNumber, barcode, number, facts = {} }) {
  const { publisher = [], date = [], subjects = [] } = facts;
  return [
    title,
    author,
    callNumber,
    barcode,
    isIsbn(number) ? number : "",
    publisher[0] ?? "",
    date[0] ?? "",
    subjects.join("; "),
  ];
}

// Returns the records that were found, as typed fields. Scans of the same book become one record, with an 852 for
// each copy.
function asFields(found) {
  const books = new Map();
  for (const scan of found) books.set(scan.fields, [...(books.get(scan.fields) ?? []), scan]);
  const subfield = (code, text) => (text.trim() ? ` ‡${code} ${text.replace(/[‡ǂ]/g, "").trim()}` : "");
  const withCopies = ([fields, copies]) => {
    const lines = [fields];
    copies.forEach(({ callNumber, barcode }, at) => {
      const copyNumber = copies.length > 1 ? `${at + 1}` : "";
      const subfields = subfield("h", callNumber) + subfield("p", barcode) + subfield("t", copyNumber);
      if (subfields) lines.push(`852 ##${subfields}`);
    });
    return lines.join("\n");
  };
  return [...books].map(withCopies).join("\n\n");
}

// Opens the scans as the desk's books, unless a lookup is unfinished or no scan is usable.
function useScans() {
  if (!scans.some(isUsable) || scans.some(isWaiting)) return;
  const found = scans.filter((scan) => scan.fields);
  const typed = scans.filter((scan) => !scan.fields && isUsable(scan));
  const bodies = [];
  if (found.length) bodies.push(asFields(found));
  if (typed.length) bodies.push(asTabSeparated([HEADINGS, ...typed.map(asRow)]));
  openSource("your scanned books", () => ({ kind: "scans", bodies }));
}

// Stores the scans after a change, and updates their counts and buttons.
function saveAndShowTotals() {
  if (!store(KEY, { scans }))
    showProblem("This browser cannot keep your scans.", "Save them as a spreadsheet before you close the page.");
  const usable = scans.filter(isUsable).length;
  const untitled = scans.filter((scan) => scan.failure && !isUsable(scan)).length;
  byId("scan-table").hidden = byId("scan-actions").hidden = !scans.length;
  const warning = untitled ? ` ${untitled} will be left out unless you type a title.` : "";
  setText("scan-count", scans.length ? `${countOf(usable, "book")} ready.${warning}` : "");
  setText(
    "scan-hint",
    scans.length ? `${countOf(scans.length, "scanned book")} waiting.` : "We look each book up for you.",
  );
  setDisabled(byId("use-scans"), !usable || scans.some(isWaiting));
}

// Makes a scan's table row, and starts its lookup if it has had none.
function makeRow(scan) {
  const box = (key, label) =>
    makeElement("input", {
      value: scan[key],
      placeholder: label,
      ariaLabel: `${label} of ${scan.fields ? scan.title : scan.number}`,
      className: key,
      maxLength: 300,
      oninput: ({ target }) => {
        scan[key] = target.value;
        saveAndShowTotals();
      },
      // A scanner sends Enter after a barcode, and the next scan will be an ISBN.
      onkeydown: ({ key: pressed }) => pressed === "Enter" && byId("isbn").focus(),
    });
  const book = makeElement("td");
  const callNumber = box("callNumber", "Call number");
  const remove = () => {
    scans = scans.filter((each) => each !== scan);
    row.remove();
    byId("isbn").focus();
    saveAndShowTotals();
  };
  const row = makeElement(
    "tr",
    {},
    makeElement("th", { scope: "row" }, scan.number),
    book,
    makeElement("td", {}, callNumber),
    makeElement("td", {}, box("barcode", "Barcode")),
    makeElement("td", {}, makeButton("Remove", remove, { className: "link", ariaLabel: `Remove ${scan.number}` })),
  );
  // Only the book's cell is rebuilt, since the user may be scanning a barcode into another box.
  const showResult = () => {
    callNumber.value = scan.callNumber;
    if (isWaiting(scan)) return book.replaceChildren("Looking it up…");
    if (scan.fields)
      return book.replaceChildren(makeElement("strong", {}, scan.title), makeElement("small", {}, scan.author));
    const again = makeButton("Look again", () => lookUpScan(Object.assign(scan, { failure: "" }), showResult), {
      className: "link",
    });
    const boxes = makeElement("div", { className: "pair" }, box("title", "Title"), box("author", "Author"));
    return book.replaceChildren(
      boxes,
      makeElement("small", { className: "doubt" }, `${scan.failure} Type its title and author. `, again),
    );
  };
  showResult();
  if (isWaiting(scan)) lookUpScan(scan, showResult);
  return row;
}

// Looks up a scan's number, and calls `showResult` before and after. A scanner does not wait, so lookups are queued.
function lookUpScan(scan, showResult) {
  showResult();
  queue = queue.then(async () => {
    try {
      const { fields, callNumber } = await lookUpBook(scan.number);
      const { books } = await requestJson("desk/read", {}, fields);
      const listing = await requestJson("desk/list", {}, JSON.stringify({ records: [books[0].record] }));
      const [{ title, author, facts }] = listing.books;
      Object.assign(scan, { fields, title, author, facts, callNumber: scan.callNumber || callNumber });
    } catch (error) {
      scan.failure = error.message.endsWith("was not found") ? "Not found." : `${error.message.replace(/\.$/, "")}.`;
    }
    showResult();
    saveAndShowTotals();
  });
}

// Handles the scanning form: adds a row for the number that was scanned or typed.
function addScan(event) {
  event.preventDefault();
  const scan = { number: byId("isbn").value.trim(), title: "", author: "", callNumber: "", barcode: "" };
  byId("isbn").value = "";
  if (!scan.number) return;
  scans.push(scan);
  const row = makeRow(scan);
  byId("scans").append(row);
  saveAndShowTotals();
  row.scrollIntoView({ block: "nearest" });
  if (byId("barcode-next").checked) row.querySelector(".barcode").focus();
}

// Shows either the scanning form or the other ways to open books.
function showScanning(isOpen) {
  byId("scanner").hidden = !isOpen;
  byId("ways-in").hidden = isOpen;
}

// Removes all the scans, if the user confirms it.
function clearScans() {
  const question =
    "Remove all the scanned books from this list? Save them as a spreadsheet first if you want to keep them.";
  if (!window.confirm(question)) return;
  scans = [];
  byId("scans").replaceChildren();
  byId("isbn").focus();
  saveAndShowTotals();
}

export function startScans() {
  if (!desk.offer.lookup) return;
  byId("scan").hidden = false;
  const toggle = (isOpen, focused) => () => {
    showScanning(isOpen);
    byId(focused).focus();
  };
  byId("scan").addEventListener("click", toggle(true, "isbn"));
  byId("stop-scanning").addEventListener("click", toggle(false, "scan"));
  byId("scan-form").addEventListener("submit", addScan);
  byId("use-scans").addEventListener("click", useScans);
  byId("save-scans").addEventListener("click", () => saveRows([HEADINGS, ...scans.map(asRow)], "scanned-books.xlsx"));
  byId("clear-scans").addEventListener("click", clearScans);
  byId("scans").append(...scans.map(makeRow));
  showScanning(scans.length > 0);
  saveAndShowTotals();
}
