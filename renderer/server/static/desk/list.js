// Step 3: the list of books to tick. Rows are made only as they are scrolled to, so a long list stays quick.

import { makeButton, byId, makeElement, setText } from "../dom.js";
import { countOf, formatList, formatNumber } from "../words.js";
import { showBook } from "./book.js";
import { compare } from "./job.js";
import { foldForSearch } from "./loading.js";
import { recordWholeBooks } from "./printed.js";
import { mergeSettings, settings } from "./settings.js";
import { countOwed, setStandings } from "./standings.js";
import { announce, booksAndReferences, booksInWords, desk, on, tickedBooks } from "./state.js";

const ROWS_AT_A_TIME = 60;
const lacksCallNumber = (book) => book.record && !book.isReference && !book.callNumber;
// Each filter's label, and the test that a book must pass.
const FILTERS = {
  all: ["All books", () => true],
  ticked: ["Ticked", (book) => book.isTicked],
  doubtful: ["With a note", (book) => book.doubts.length > 0],
  unshelved: ["No call number", (book) => lacksCallNumber(book)],
};
const SORT_KEYS = {
  standing: (book) => (book.wasDue ? 0 : 1),
  // Each sheet of a workbook numbers its rows afresh, so the books of several sheets go by their place in the file.
  row: (book) => (desk.source?.sheet === "all" ? book.number : book.row) ?? 0,
  title: (book) => book.order?.title ?? "",
  author: (book) => book.order?.author ?? "",
  callNumber: (book) => book.order?.callNumber ?? "",
};

const rows = new Map(); // the table rows that have been made so far, by book
let shown = []; // the books that pass the filter and the search, in order
let current = null; // the book whose cards are showing
let sorting = { key: "standing", sign: 1 }; // `sign` is -1 for descending order

const rowHeading = () => (desk.columns.length ? "Row" : "No.");

// The books, the reference cards, and the rows that could not be read, which have no `record`.
const allRows = () => [...booksAndReferences(), ...desk.leftOut];

// Scrolls to the chosen book's cards, which on a narrow screen are below the list.
function revealCards() {
  const isBelowList = byId("book-title").getBoundingClientRect().top >= byId("list-box").getBoundingClientRect().bottom;
  if (isBelowList) byId("book-title").scrollIntoView({ block: "center" });
}

// Makes a book's row in the table, with up to three warnings under it.
function makeRow(book) {
  const title = book.title || "No title";
  const year = book.year ? ` (${book.year})` : "";
  const onchange = ({ target }) => setTicks([book], () => target.checked);
  const box = makeElement("input", { type: "checkbox", ariaLabel: `Print ${title}${year}`, tabIndex: -1, onchange });
  const name = book.record
    ? makeButton(title, revealCards, { className: "title", tabIndex: -1 })
    : makeElement("strong", {}, "This cannot be printed");
  const facts = makeElement(
    "tr",
    {},
    makeElement("td", { className: "tick" }, book.record && box),
    makeElement("td", { className: "row" }, String(book.row ?? "")),
    makeElement("td", {}, name, year),
    makeElement("td", {}, book.author),
    makeElement(
      "td",
      {},
      lacksCallNumber(book) ? makeElement("span", { className: "badge bad" }, "None") : book.callNumber,
    ),
    makeElement("td", {}, makeElement("span", { className: "standing" })),
  );
  const doubts = book.doubts.slice(0, 3).map((text) => makeElement("small", { className: "doubt" }, text));
  const below =
    doubts.length > 0 &&
    makeElement("tr", {}, makeElement("td", { colSpan: 2 }), makeElement("td", { colSpan: 4 }, ...doubts));
  const row = makeElement(
    "tbody",
    { onclick: ({ target }) => book.record && target !== box && chooseBook(book) },
    facts,
    below,
  );
  rows.set(book, row);
  updateRow(book);
  return row;
}

// Updates a book's tick, status and highlight, if its row has been made.
// The Tab key stops only at the current row. The arrow keys move between rows.
function updateRow(book) {
  const row = rows.get(book);
  if (!row) return;
  row.classList.toggle("current", book === current);
  for (const control of row.querySelectorAll("input, button")) control.tabIndex = book === current ? 0 : -1;
  if (book.record) row.querySelector("input").checked = book.isTicked;
  const { name, isDue } = book.standing ?? { name: "Left out" };
  let manner = "bad";
  if (book.record) manner = isDue ? "due" : "done";
  Object.assign(row.querySelector(".standing"), { textContent: name, className: `standing badge ${manner}` });
}

// Adds the next batch of rows to the end of the table.
function addRows() {
  byId("book-list").append(...shown.slice(rows.size, rows.size + ROWS_AT_A_TIME).map(makeRow));
}

// Makes a book the current one, and shows its cards.
function chooseBook(book) {
  const previous = current;
  current = book;
  for (const each of [previous, book]) updateRow(each);
  if (book !== previous || !book) showBook(book);
}

// Compares two rows by their places in the file. Reference cards come after the books.
function compareInFile(a, b) {
  if (a.isReference !== b.isReference) return a.isReference ? 1 : -1;
  return SORT_KEYS.row(a) - SORT_KEYS.row(b);
}

// Rebuilds the table from the current search, filter and sort order.
function showList() {
  const words = foldForSearch(byId("search").value).split(/\s+/).filter(Boolean);
  const [, passes] = FILTERS[byId("filter").value];
  const keyOf = SORT_KEYS[sorting.key];
  shown = allRows()
    .filter((book) => passes(book) && words.every((word) => book.words?.includes(word)))
    .sort((a, b) => sorting.sign * compare(keyOf(a), keyOf(b)) || compareInFile(a, b));
  for (const row of rows.values()) row.remove();
  rows.clear();
  byId("list-box").scrollTop = 0;
  addRows();
  byId("no-books").hidden = shown.length > 0;
  chooseBook(rows.has(current) ? current : (shown.find((book) => book.record) ?? null));
  for (const heading of byId("book-list").querySelectorAll("[data-sort]")) {
    const direction = sorting.sign > 0 ? "ascending" : "descending";
    heading.parentElement.ariaSort = heading.dataset.sort === sorting.key ? direction : null;
  }
  showCounts();
}

// Updates what depends on the ticks: the filters' counts, the tick-all box, and the note about ticked books that are
// not shown.
function showCounts() {
  const all = allRows();
  for (const option of byId("filter").options) {
    const [name, passes] = FILTERS[option.value];
    option.text = `${name} (${formatNumber((option.value === "all" ? desk.books : all).filter(passes).length)})`;
  }
  const books = shown.filter((book) => book.record);
  const ticked = books.filter((book) => book.isTicked).length;
  Object.assign(byId("tick-shown"), {
    checked: ticked > 0 && ticked === books.length,
    indeterminate: ticked > 0 && ticked < books.length,
  });
  const unseen = tickedBooks().length - ticked;
  byId("hidden-ticks").hidden = !unseen;
  setText("hidden-ticks-text", `${countOf(unseen, "other book is", "other books are")} ticked too, and will print.`);
  setText("shown-count", `${booksInWords(books)} shown`);
  setText("choose-intro", [introduction(), aboutReferences()].filter(Boolean).join(" "));
  offerToDecline();
  byId("already").hidden = !tickedBooks().some((book) => book.standing.isDue);
}

// Returns the sentences above the list, which say how many books are due, and why.
function introduction() {
  const { books, source } = desk;
  if (!source) return "";
  const due = books.filter(({ standing }) => standing.isDue);
  if (!due.length) return `Nothing in ${source.name} is new since you last printed. Tick any book to print it again.`;
  if (books.every(({ standing }) => standing.name === "New"))
    return `${countOf(due.length, "book")} in ${source.name}, not printed here before. Untick any that you do not want.`;
  const unfinished = due.filter(({ standing }) => standing.isUnfinished);
  const changed = due.length - unfinished.length;
  const reasons = changed ? [`${countOf(changed, "is", "are")} new or changed since you last printed`] : [];
  for (const product of ["cards", "labels"]) {
    const count = countOwed(unfinished, product);
    if (count) reasons.push(`${countOf(count, "still needs", "still need")} ${product}`);
  }
  return `Of the ${countOf(books.length, "book")} in ${source.name}, ${formatList(reasons)}.`;
}

// Returns the sentence that says how many reference cards are due, or "" if none is.
function aboutReferences() {
  const due = desk.references.filter(({ standing }) => standing.isDue).length;
  return due ? `${countOf(due, "see or see-also card is", "see and see-also cards are")} still to print.` : "";
}

// Offers to stop asking for cards or for labels, if books are owed that product and no book has had it.
function offerToDecline() {
  const unfinished = desk.books.filter(({ standing }) => standing.isUnfinished);
  const isUnused = (product) => !desk.books.some(({ standing }) => standing.had.has(product));
  const product = ["labels", "cards"].find((each) => countOwed(unfinished, each) && isUnused(each));
  byId("decline").hidden = !product;
  setText("decline", `We do not print ${product} here`);
  byId("decline").onclick = () => {
    mergeSettings({ reminders: settings.reminders.filter((each) => each !== product) });
    setStandings(desk.books);
    setTicks(desk.books, (book) => book.isTicked && book.wasDue);
    byId("search").focus();
  };
}

// Ticks each book for which `wanted(book)` is true, and unticks the rest of `books`.
function setTicks(books, wanted) {
  for (const book of books.filter(({ record }) => record)) book.isTicked = wanted(book);
  announce("ticks");
}

// Moves to another book when an arrow key, Page Up or Page Down is pressed in the list.
function moveWithArrowKeys(event) {
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
  if (!step || !event.target.closest("tbody")) return;
  event.preventDefault();
  const books = shown.filter(({ record }) => record);
  const from = books.findIndex((book) => rows.get(book)?.contains(event.target));
  const book = books[Math.max(0, Math.min(books.length - 1, from + step))];
  while (!rows.has(book)) addRows();
  chooseBook(book);
  rows.get(book).querySelector(event.target.localName).focus();
}

// Records that the ticked books got their cards and labels elsewhere, and unticks them.
async function recordTickedAsPrinted() {
  const books = tickedBooks();
  await recordWholeBooks(books);
  setStandings(books);
  setTicks(books, () => false);
  byId("search").focus();
}

// Clears the search, and shows the books that pass one of FILTERS.
export function showOnly(filter) {
  byId("search").value = "";
  byId("filter").value = filter;
  showList();
}

export function enterList() {
  current = null; // its cards may have changed with the settings
  showList();
}

export function startList() {
  byId("filter").append(...Object.keys(FILTERS).map((name) => new Option("", name)));
  byId("search").addEventListener("input", showList);
  byId("filter").addEventListener("change", showList);
  for (const heading of byId("book-list").querySelectorAll("[data-sort]")) {
    heading.addEventListener("click", () => {
      sorting = { key: heading.dataset.sort, sign: sorting.key === heading.dataset.sort ? -sorting.sign : 1 };
      showList();
    });
  }
  byId("tick-shown").addEventListener("change", ({ target }) => setTicks(shown, () => target.checked));
  byId("tick-due").addEventListener("click", () => setTicks(allRows(), (book) => book.standing.isDue));
  byId("tick-all").addEventListener("click", () => setTicks(allRows(), () => true));
  byId("untick-hidden").addEventListener("click", () => {
    const visible = new Set(shown);
    setTicks(allRows(), (book) => book.isTicked && visible.has(book));
    byId("search").focus();
  });
  byId("tick-none").addEventListener("click", () => setTicks(allRows(), () => false));
  byId("already").addEventListener("click", () => {
    setText("already-count", booksInWords(tickedBooks()));
    byId("already-dialog").showModal();
  });
  byId("already-yes").addEventListener("click", recordTickedAsPrinted);
  byId("book-list").addEventListener("keydown", moveWithArrowKeys);
  const addRowsNearEnd = (entries) => {
    if (!entries.at(-1).isIntersecting || rows.size >= shown.length) return;
    addRows();
    // The observer reports only changes, and a quick scroll can keep the end in view. Observing afresh reports it again.
    watcher.disconnect();
    watcher.observe(byId("list-end"));
  };
  const watcher = new IntersectionObserver(addRowsNearEnd, { root: byId("list-box"), rootMargin: "600px" });
  watcher.observe(byId("list-end"));
  for (const name of ["ticks", "printed", "memory"]) {
    on(name, () => {
      for (const book of rows.keys()) updateRow(book);
      showCounts();
    });
  }
  on("references", () => desk.step === "choose" && showList());
  on("books", () => {
    byId("row-heading").textContent = rowHeading();
    byId("search").value = "";
    byId("filter").value = "all";
    if (desk.step === "choose") enterList();
  });
}
