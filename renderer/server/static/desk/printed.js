// Remembering which cards and labels have been printed, and so which books are due.
// Only fingerprints are stored, from which no book's details can be recovered.

import { loadStored, store } from "../storage.js";
import { tickBoxFor, settings } from "./settings.js";
import { announce, desk } from "./state.js";

const KEY = "marc-render-printed";
const LABELS = ["spine", "pocket", "barcode"];

// Returns the stored fingerprints, and the products that this library has printed here.
function loadPrinted() {
  const { prints, products = [] } = loadStored(KEY);
  return { prints: new Set(prints?.split(" ")), products };
}

// In this module, each kind of label is a product of its own, and all kinds of card are the one product "cards".
const productOf = (kind) => (LABELS.includes(kind) ? kind : "cards");

// Returns a key that is stored among the fingerprints, and that stays the same when the book is corrected.
// The suffix is the first letter of a product that was printed, or the number of copies that the book then had.
const bookKey = (book, suffix) => `${book.identity}${suffix}`;

export const lastPrintedDate = () => loadStored(KEY).date;
export const hasPrintedCards = () => loadStored(KEY).products?.includes("cards");

// Sets each book's `standing`, `wasDue` and `done` from what has been printed.
// Printing later changes only `standing`, so that books which have just had their cards stay ticked for their labels.
export function setStandings(books) {
  const printed = loadPrinted();
  for (const book of books) {
    book.standing = standingOf(book, printed);
    book.wasDue = book.standing.isDue;
    const prints = book.wasDue ? Object.values(book.prints).flat() : [];
    book.done = new Set(prints.filter((print) => printed.prints.has(print)));
  }
}

// Returns the status of a book that is up to date, given the products that it has had.
function printedName(products) {
  if (!products.includes("cards")) return "Labels printed";
  return products.length > 1 ? "Printed" : "Cards printed";
}

// Returns a book's status, such as "New" or "Changed", and whether the book is due for printing.
// It is due if it is new, or if what was printed for it is incomplete or out of date. Only the products that the
// library prints here count, so a library that never prints labels is not asked for them.
function standingOf(book, { prints, products }) {
  const due = (name) => ({ name, isDue: true });
  const wasPrinted = (print) => prints.has(print);
  const kinds = Object.keys(book.prints).filter((kind) => kind !== "reference");
  // A product is up to date if one of its present fingerprints has been printed.
  const upToDate = kinds.filter((kind) => book.prints[kind].some(wasPrinted)).map(productOf);
  const everPrinted = ["cards", ...LABELS].filter(
    (product) => wasPrinted(bookKey(book, product[0])) || upToDate.includes(product),
  );
  if (!everPrinted.length) return due("New");
  // Until the library has printed something here, only cards are expected of it.
  const expected = everPrinted.filter((product) =>
    products.length ? products.includes(product) : product === "cards",
  );
  if (!upToDate.length || (expected.includes("cards") && !upToDate.includes("cards"))) return due("Changed");
  // The book has gained a copy if it was printed with a smaller number of copies, and never with this number.
  const hadFewer = Array.from({ length: book.copies }, (_, count) => bookKey(book, count)).some(wasPrinted);
  if (hadFewer && !wasPrinted(bookKey(book, book.copies))) return due("New copy");
  const isWanted = (kind) =>
    expected.includes(productOf(kind)) && (LABELS.includes(kind) || settings.cards.includes(tickBoxFor(kind)));
  const lacking = kinds.filter((kind) => isWanted(kind) && !book.prints[kind].every(wasPrinted));
  // A shelflist card or a label changes with the copies. Any other missing card means that the set is incomplete.
  if (lacking.some((kind) => productOf(kind) === "cards" && kind !== "shelflist")) return due("Part printed");
  if (lacking.length) return due("Changed");
  return { name: printedName(everPrinted), isDue: false };
}

// Records items, each { book, kind, print }, as printed. Returns whether the browser could store them.
// Items that were made elsewhere are not evidence of which products the library prints here.
export function recordAsPrinted(items, { isFromElsewhere = false } = {}) {
  const printed = loadPrinted(); // another window may have added some
  for (const { book, kind, print } of items) {
    printed.prints
      .add(print)
      .add(bookKey(book, productOf(kind)[0]))
      .add(bookKey(book, book.copies));
    if (!isFromElsewhere && !printed.products.includes(productOf(kind))) printed.products.push(productOf(kind));
  }
  const isKept = store(KEY, { ...printed, prints: [...printed.prints].join(" "), date: new Date().toISOString() });
  for (const book of desk.books) book.standing = standingOf(book, printed);
  announce("printed");
  return isKept;
}

// Returns every entry and label that a book can have, as items for `recordAsPrinted`.
export const allItemsOf = (book) =>
  Object.entries(book.prints).flatMap(([kind, prints]) => prints.map((print) => ({ book, kind, print })));

// Erases the record of what has been printed, so that every book is new and ticked.
export function forgetPrinted() {
  store(KEY, {});
  setStandings(desk.books);
  for (const book of desk.books) book.isTicked = true;
  announce("books");
}
