// Recognising the open books as books that were printed before, even after they have been corrected.

import { allPrintings } from "./journal.js";
import { itemOf, record, remembered, summaryOf } from "./printed.js";
import { findReleasedBooks } from "./released.js";

// Returns the ids of the remembered books, by each of their keys.
function idsByKey() {
  const ids = new Map();
  for (const { id, keys } of remembered.values()) {
    for (const key of keys) {
      if (!ids.has(key)) ids.set(key, []);
      ids.get(key).push(id);
    }
  }
  return ids;
}

// Sets each book's `id` to that of the remembered book that it is, or to an unused id if it is new.
// `book.lookups` has rounds of keys to try, the surest first, as in `match_books` in describing/identity.py.
export function pairBooks(books) {
  const ids = idsByKey();
  const taken = new Set();
  for (const book of books) book.id = undefined;
  for (const round of books[0]?.lookups.keys() ?? []) {
    for (const book of books.filter(({ id }) => !id)) {
      book.id = book.lookups[round].flatMap((key) => ids.get(key) ?? []).find((id) => !taken.has(id));
      taken.add(book.id);
    }
  }
  // A new id is made from the book's keys, so that two computers which print the same new book agree on it.
  for (const book of books.filter(({ id }) => !id)) {
    book.id = book.keys.join("");
    while (taken.has(book.id) || remembered.has(book.id)) book.id += "+";
    taken.add(book.id);
  }
}

// Returns the journal's update for a remembered book whose keys or fingerprints have changed, or else undefined.
// A fingerprint can change although nothing needs printing. The piece then lists its former ones under `also`.
function updateFor({ id, keys, pieces }) {
  const known = remembered.get(id);
  if (!known) return undefined;
  const items = [];
  const removed = [];
  for (const piece of pieces.filter(({ fingerprint }) => !known.items.has(fingerprint))) {
    const former = piece.also.find((fingerprint) => known.items.has(fingerprint));
    if (!former) continue;
    items.push(itemOf(piece));
    removed.push(former);
  }
  if (!items.length && keys.join() === known.keys.join()) return undefined;
  return { id, keys, items, removed };
}

// Copies into the journal whatever the storage of release 1c841c1 says was printed for these books.
async function migrateBooks(books) {
  const found = findReleasedBooks(books, allPrintings());
  if (!found.length) return;
  const migrated = found.map(({ book, pieces, history }) => {
    const items = pieces.map(itemOf);
    return remembered.has(book.id) ? { id: book.id, keys: book.keys, items } : { ...summaryOf(book), ...history, items };
  });
  await record(migrated, { isUpdate: true, replaces: found.flatMap(({ used }) => used) });
}

// Pairs the books of a file that has just been read, and brings the journal up to date with what they now are.
export async function recogniseBooks(books) {
  pairBooks(books);
  const updates = books.map(updateFor).filter(Boolean);
  if (updates.length) await record(updates, { isUpdate: true });
  await migrateBooks(books);
}
