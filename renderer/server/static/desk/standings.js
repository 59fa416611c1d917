// Which books are due for printing, and why.
// A book is owed each kind of card and label that is ticked in step 4, until that card or label has been printed.

import { isPrinted, productOf, remembered, versionOf } from "./printed.js";
import { settings, tickBoxFor } from "./settings.js";

// Does the library want this kind of card or label for every book?
function isWanted(kind) {
  const product = productOf(kind);
  if (!settings.reminders.includes(product)) return false;
  return settings[product].includes(product === "cards" ? tickBoxFor(kind) : kind);
}

// Returns the set of products, "cards" and "labels", that these pieces belong to.
const productsOf = (pieces) => new Set(pieces.map(({ kind }) => productOf(kind)));

// Returns the status of a book that is owed nothing, given the products that it has had.
function printedName(had) {
  if (!had.has("cards")) return "Labels printed";
  return had.has("labels") ? "Printed" : "Cards printed";
}

// Returns "New", "New copy" or "Changed", or "" if the book is as it was when it was last printed.
function changeIn(book, had) {
  const history = remembered.get(book.id);
  if (!history) return had.size ? "Changed" : "New";
  if (book.copies > history.copies) return "New copy";
  return versionOf(book) === history.version ? "" : "Changed";
}

// Returns the standing of one of `desk.references`. It is wanted whichever kinds of card are ticked.
function standingOfReference(reference) {
  const isDue = !isPrinted(reference, reference.pieces[0]);
  const [owed, had] = [new Set(isDue ? ["cards"] : []), new Set(isDue ? [] : ["cards"])];
  return { name: isDue ? "New" : "Printed", isDue, isUnfinished: false, owed, had };
}

// Returns a book's standing: { name, isDue, isUnfinished, owed, had }. `name` is its status in the list, and `owed` and
// `had` are sets of products. A book is unfinished if it is due only because some of its printing was left undone.
function standingOf(book) {
  if (book.isReference) return standingOfReference(book);
  const owed = productsOf(book.pieces.filter((piece) => isWanted(piece.kind) && !isPrinted(book, piece)));
  // Books share cross-references, so one that is printed does not show that this book was.
  const had = productsOf(book.pieces.filter((piece) => piece.kind !== "reference" && isPrinted(book, piece)));
  const change = changeIn(book, had);
  const isDue = owed.size > 0 || (!had.size && change !== "");
  const isUnfinished = isDue && !change;
  const dueName = change || `Needs ${owed.size > 1 ? "both" : [...owed][0]}`;
  return { name: isDue ? dueName : printedName(had), isDue, isUnfinished, owed, had };
}

// Brings each book's `standing` up to date. Its tick stays, so that a book that has had its cards can have its labels.
export function updateStandings(books) {
  for (const book of books) book.standing = standingOf(book);
}

// Sets each book's `standing`, `wasDue` and `wasNew`, as when its file has just been opened.
export function setStandings(books) {
  updateStandings(books);
  for (const book of books) {
    book.wasDue = book.standing.isDue;
    book.wasNew = book.standing.name === "New";
  }
}

// Returns how many of these books are owed cards, or labels.
export const countOwed = (books, product) => books.filter(({ standing }) => standing.owed.has(product)).length;
