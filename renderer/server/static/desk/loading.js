// Turning a file, pasted rows or scans into the desk's books.
// A file is read in one request. The details of its books are then fetched in batches.

import { requestJson } from "../requests.js";
import { formatNumber } from "../words.js";
import { requestInBatches, signalRenewer } from "./batches.js";
import { inPlainWords, isWorthShowing, whyUnreadable } from "./doubts.js";
import {
  libraryChoices,
  columnMeanings,
  dropProposals,
  fieldsFor,
  isProposed,
  needsAgreement,
  proposeGuesses,
} from "./meanings.js";
import { showProblem, showProgress } from "./progress.js";
import { recogniseBooks } from "./recognising.js";
import { profileAndLanguage } from "./settings.js";
import { chosenSheet } from "./sheet-choice.js";
import { setStandings } from "./standings.js";
import { announce, desk, goTo } from "./state.js";

// The kinds of message that go in the banner about the workbook.
const WORKBOOK_KINDS = ["other-sheet", "hidden-columns", "hidden-rows"];
const FIRST_SCAN_ROW = 2; // in the spreadsheet of scans, whose row 1 has the headings
const WHERE_REFERENCES_GO =
  "It holds see and see-also references, not books. Open your list of books first. " +
  "Then press “See and see-also cards” in step 3, and open this file there.";

const nextSignal = signalRenewer();
let rereading;

// Returns text in lower case, without diacritics or apostrophes: "L'Été" gives "lete".
export const foldForSearch = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\p{M}'’]/gu, "")
    .toLowerCase();

// Replaces the desk's books with those of a new source, and goes to step 2 if it needs checking, or else to step 3.
// `getSource` returns { kind, body }, and for scans `scanTimes`, which has each scan's `scannedAt`.
// It may be asynchronous, and any error that it throws is shown to the user.
export async function openSource(name, getSource) {
  Object.assign(desk, { source: null, columns: [], fields: [], books: [], leftOut: [], single: null });
  dropProposals();
  announce("books");
  goTo("books");
  const isRead = await runWithProgress(name, async (signal) => {
    const source = { name, ...(await getSource()), sheet: "" };
    let reading = await readChosenSheet(source, signal);
    if (reading.isReferences) throw new Error(WHERE_REFERENCES_GO);
    if (proposeGuesses(reading.columns, source.isUnheaded)) reading = await readSource(source, signal);
    if (!reading.books.length && !reading.columns.length) throw new Error(whyUnreadable(reading.notes));
    for (const column of reading.columns) {
      column.isUnknown = isProposed(column.heading);
      column.isGuess = column.isUnknown && Boolean(column.meaning);
    }
    await listBooks(source, reading, fieldsFor(reading.fields, reading.books), signal);
  });
  if (isRead) goTo(needsAgreement() || !desk.books.length ? "columns" : "choose");
}

// Reads the current source again, after a change to the profile, the language or a column's meaning.
export function rereadSource({ keepTicks = false } = {}) {
  const { source, columns, fields, books } = desk;
  rereading = runWithProgress(source.name, async (signal) => {
    const reading = await readSource(source, signal);
    for (const column of reading.columns) {
      const { isUnknown, isGuess } = columns.find(({ letter }) => letter === column.letter) ?? {};
      Object.assign(column, { isUnknown, isGuess });
    }
    const earlier = keepTicks && books.length === reading.books.length ? books : [];
    await listBooks(source, reading, fields, signal, earlier);
  });
  return rereading;
}

// Waits until the source has been read again, including any rereading that starts in the meantime.
export async function waitForRereading() {
  const awaited = rereading;
  await awaited;
  if (awaited !== rereading) await waitForRereading();
}

// Runs `work(signal)` under a progress bar, abandoning any earlier reading. Returns whether it succeeded.
async function runWithProgress(name, work) {
  const signal = nextSignal();
  showProblem("");
  showProgress("loading", `Reading ${name}…`);
  try {
    await work(signal);
    return true;
  } catch (error) {
    if (!signal.aborted) showProblem(`We could not read ${name}.`, error.message);
    return false;
  } finally {
    if (!signal.aborted) showProgress("loading", "");
  }
}

// Reads a new source. If the user has chosen a sheet of this workbook before, reads that, and sets `source.sheet`.
async function readChosenSheet(source, signal) {
  const usual = await readSource(source, signal);
  const sheet = chosenSheet(usual.sheets);
  if (!sheet) return usual;
  const chosen = await readSource({ ...source, sheet }, signal);
  if (!chosen.columns.length) return usual; // the chosen sheet holds no table
  source.sheet = sheet;
  return chosen;
}

// Has the renderer read a source, and returns { books, columns, sheets, fields, dialect, notes, isReferences }.
// Scans are sent as a spreadsheet too, but the user never sees its rows or columns, so those are left out.
async function readSource(source, signal) {
  const isScanned = source.kind === "scans";
  const query = { ...profileAndLanguage(), meanings: JSON.stringify(isScanned ? {} : columnMeanings()) };
  if (source.sheet) query.sheet = source.sheet;
  const reading = await requestJson("desk/read", query, source.body);
  signal.throwIfAborted();
  attachNotes(reading);
  if (!isScanned) return reading;
  const books = reading.books.map((book, at) => {
    const scannedAt = source.scanTimes[book.line - FIRST_SCAN_ROW];
    return { ...book, line: null, number: at + 1, scannedAt };
  });
  return { ...reading, books, columns: [], fields: [] };
}

// Moves each warning or notice about a book into that book's `notes`. The others stay in `reading.notes`.
function attachNotes(reading) {
  const numbered = new Map(reading.books.map((book) => [book.number, Object.assign(book, { notes: [] })]));
  reading.notes = reading.notes.filter((note) => {
    const book = note.severity !== "error" && numbered.get(note.number);
    if (book) book.notes.push(note);
    return !book;
  });
}

// Adds a note to each book whose call number is only a class number from its record, such as an 050 or 082.
// If no book has the library's own call number, the library presumably shelves by those numbers, so none is noted.
function noteClassNumbers(books) {
  if (!books.some(({ callNumber, isClassNumber }) => callNumber && !isClassNumber)) return;
  for (const book of books.filter(({ isClassNumber }) => isClassNumber)) {
    book.doubts.unshift("This is the record’s class number, and not your own call number. Check it on the shelf.");
  }
}

// Gives a `year` to each book that has the same title and author as another, so that the list can tell them apart.
function dateNamesakes(books) {
  const nameOf = ({ title, author }) => `${title}\n${author}`;
  const counts = new Map();
  for (const name of books.map(nameOf)) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const book of books.filter((each) => counts.get(nameOf(each)) > 1)) book.year = book.facts.date[0];
}

// Fetches each book's title, author and other details, ticks those that are due, and puts them on the desk.
// If the `earlier` books are given, their ticks are kept instead.
async function listBooks(source, reading, fields, signal, earlier = []) {
  const { books, columns, sheets, dialect } = reading;
  const workbookNotes = reading.notes.filter(({ kind }) => WORKBOOK_KINDS.includes(kind));
  const notes = reading.notes.filter(({ kind }) => !WORKBOOK_KINDS.includes(kind));
  const isSheet = columns.length > 0;
  const progress = (done, all) => showProgress("loading", `Reading ${formatNumber(all)} books…`, done / all);
  const sent = { choices: libraryChoices(fields), dialect };
  await requestInBatches(
    books,
    { path: "desk/list", query: profileAndLanguage(), sent, signal, progress },
    (book, listed) => {
      const bookNotes = [...book.notes, ...listed.notes].filter(isWorthShowing);
      Object.assign(book, listed, {
        finished: new Set(), // the products, "cards" or "labels", that have been printed since the book was read
        row: isSheet ? book.line : book.number,
        words: foldForSearch(`${listed.words} ${listed.callNumber}`),
        doubts: bookNotes.filter(({ severity }) => severity !== "notice").map(inPlainWords),
        remarks: isSheet ? bookNotes.filter(({ kind }) => kind === "another-copy").map(inPlainWords) : [],
      });
    },
  );
  await recogniseBooks(books);
  signal.throwIfAborted();
  noteClassNumbers(books);
  dateNamesakes(books);
  setStandings(books);
  books.forEach((book, at) => (book.isTicked = earlier[at]?.isTicked ?? book.wasDue));
  const isFault = ({ severity }) => severity !== "notice";
  const lost = notes.filter((note) => isFault(note) && (books.length || note.kind !== "unreadable-file"));
  const leftOut = lost.map((note) => ({ row: isSheet ? note.line : note.number, doubts: [inPlainWords(note)] }));
  const remarks = notes.filter((note) => !isFault(note) && isWorthShowing(note)).map(inPlainWords);
  Object.assign(desk, {
    source,
    columns,
    sheets,
    workbookNotes,
    fields,
    dialect,
    books,
    leftOut,
    remarks: [...new Set(remarks)],
    single: null,
  });
  announce("books");
}
