// Reading what release 1c841c1 stored about printing, so that it can be moved into the journal.
//
// That release kept { prints, products, date } in localStorage. `prints` is a list of old fingerprints, separated by
// spaces. It also has two kinds of key for each printed book: the book's old identity followed by a product's initial,
// and the same identity followed by the number of copies.
//
// A fingerprint says nothing about its book, so a book can be migrated only when it is next opened. The renderer then
// gives its old `identity`, and each piece's old fingerprint as `released`. The printing that results lists what it
// `replaces`. Those old fingerprints are never used again, since next year's almanac may have the same ones.

import { loadStored } from "../storage.js";

export const RELEASED_KEY = "marc-render-printed";
const PRODUCT_INITIALS = ["c", "s", "p", "b"]; // cards, and spine, pocket and barcode labels

// Returns the stored { prints, products, date }, with `prints` as a list.
export function loadReleased(stored = loadStored(RELEASED_KEY)) {
  const { prints, products = [], date } = stored;
  return { prints: prints?.split(" ") ?? [], products, date };
}

// Returns one stored value that has everything in two others, for when a saved memory is loaded.
export function mergeReleased(...stored) {
  const [first, second] = stored.map((each) => loadReleased(each));
  return {
    prints: [...new Set([...first.prints, ...second.prints])].join(" "),
    products: [...new Set([...first.products, ...second.products])],
    date: first.date ?? second.date,
  };
}

// Returns which of "cards" and "labels" the library printed with that release, or undefined if it did not use it.
// A library that only said that it already had its cards was expected to print cards.
export function releasedProducts() {
  const { products, date } = loadReleased();
  if (!date) return undefined;
  if (!products.length) return ["cards"];
  return products.map((product) => (product === "cards" ? "cards" : "labels"));
}

// Finds one book among the old fingerprints and keys in the set `old`. Returns undefined if it is not there.
// In the result, `pieces` are those that were printed, and `used` has the old fingerprints and keys that say so.
// `history` corrects the book's summary, if the book has changed since it was printed.
function findBook(book, old) {
  const { identity } = book;
  const pieces = book.pieces.filter(({ released }) => old.has(released));
  const bookKeys = PRODUCT_INITIALS.map((initial) => identity + initial).filter((key) => old.has(key));
  // Another book may have printed a cross-reference that this one shares, so that alone proves nothing.
  const ownKinds = pieces.map(({ kind }) => kind).filter((kind) => kind !== "reference");
  if (!bookKeys.length && !ownKinds.length) return undefined;
  const counts = Array.from({ length: book.copies + 1 }, (_, count) => count);
  const copies = counts.findLast((count) => old.has(identity + count)) ?? book.copies;
  const hasChanged = !ownKinds.length || (old.has(`${identity}c`) && !ownKinds.includes("main"));
  const used = [...bookKeys, ...pieces.map(({ released }) => released)];
  return { book, pieces, used, history: hasChanged ? { copies, version: null } : { copies } };
}

// Returns the result of `findBook` for each book that is in the old storage.
// Whatever one of the journal's `printings` has already replaced is ignored.
export function findReleasedBooks(books, printings) {
  const old = new Set(loadReleased().prints);
  for (const printing of printings) printing.replaces?.forEach((print) => old.delete(print));
  return old.size ? books.map((book) => findBook(book, old)).filter(Boolean) : [];
}
