// Working out which printed cards are now wrong, by comparing the journal with the open books.
// The rules are those of `marc-render withdrawals`, in api/withdrawals.py.

import { compare } from "./job.js";
import { remembered } from "./printed.js";
import { settings } from "./settings.js";
import { desk } from "./state.js";

// Why a card is to be pulled, as lists/pulling.py words it.
export const GONE = "book gone";
const REPLACED = "card replaced";
const NOT_NEEDED = "card not needed";

const MOST_GONE_UNASKED = 20;
const SHELFLIST = "4"; // the first character of a shelflist card's filing key

// A reference card is remembered as a book that has no keys.
const isReference = ({ keys }) => keys.length === 0;

export const catalogueKind = () => (settings.order === "divided" ? "divided" : "dictionary");

// Returns the remembered books that have cards in the drawers.
const filedBooks = () => [...remembered.values()].filter((book) => book.filed.size && !isReference(book));

// Returns the remembered books that have cards in the drawers, but are not among the open books.
export function missingBooks() {
  const open = new Set(desk.books.map(({ id }) => id));
  return filedBooks().filter(({ id }) => !open.has(id));
}

// Are the open books the whole catalogue? Returns undefined if the user must be asked.
// We ask if many books are missing, or if any is missing and the source may well be incomplete.
export function isWholeCatalogue() {
  const { source, leftOut, workbookNotes } = desk;
  const missing = missingBooks().length;
  if (!missing) return true;
  if (source.isWhole !== undefined) return source.isWhole;
  const areMany = missing > MOST_GONE_UNASKED || missing * 2 > filedBooks().length;
  const hasUnreadRows = leftOut.length > 0 || workbookNotes.some(({ kind }) => kind === "other-sheet");
  if (areMany || hasUnreadRows || source.kind !== "file") return undefined;
  return true;
}

// Returns a card's filing key in the library's kind of catalogue. The journal has the key for a divided catalogue,
// which begins with the number of its division.
function keyInDrawer({ key }) {
  if (catalogueKind() === "divided" || key.startsWith(SHELFLIST)) return key;
  return `1${key.slice(1)}`;
}

// Returns why a remembered book's wrong card is to be pulled. `book` is the open book that it now is, if any.
// A card is replaced if the book has a card of the same kind that was printed later, or is still to print.
function reasonForBookCard(card, known, book) {
  if (!book) return GONE;
  const isNewer = ({ fingerprint }) => (known.filed.get(fingerprint)?.printedAt ?? Infinity) > card.printedAt;
  return book.pieces.some((piece) => piece.kind === card.kind && isNewer(piece)) ? REPLACED : NOT_NEEDED;
}

// Was this card printed before its book was put on the list of scans? If so, it came from another list. The scans
// know nothing of that list's copies, so they cannot show that the card is wrong.
const isFromAnotherList = (card, book) => card.printedAt < (book?.scannedAt ?? 0);

// Returns the cards to pull, in the order of the drawers. Each is { kind, key, line, reason, fingerprint, books }.
// `books` are the remembered books that it was printed for. Only a cross-reference can have more than one.
// Unless the open books are the whole catalogue, only their own cards are judged.
export function cardsToPull() {
  if (!desk.books.length) return [];
  const isWhole = isWholeCatalogue() === true;
  const open = new Map(desk.books.map((book) => [book.id, book]));
  const pieces = [...desk.books, ...desk.references].flatMap((book) => book.pieces);
  const stillRight = new Set(pieces.map(({ fingerprint }) => fingerprint));
  const referenceKeys = new Set(desk.references.map((reference) => reference.pieces[0].key));
  const wrong = new Map();
  for (const known of remembered.values()) {
    if (!isWhole && !open.has(known.id)) continue;
    if (isReference(known) && !desk.hasReferences) continue;
    for (const card of known.filed.values()) {
      const { fingerprint, kind, line } = card;
      if (stillRight.has(fingerprint)) continue;
      if (isFromAnotherList(card, open.get(known.id))) continue;
      if (kind === "reference" && !isWhole) continue; // a book that is not open may need it too
      let reason = referenceKeys.has(card.key) ? REPLACED : NOT_NEEDED;
      if (!isReference(known)) reason = reasonForBookCard(card, known, open.get(known.id));
      const name = kind === "reference" ? fingerprint : `${known.id} ${fingerprint}`;
      if (!wrong.has(name)) wrong.set(name, { kind, key: keyInDrawer(card), line, reason, fingerprint, books: [] });
      wrong.get(name).books.push(known);
    }
  }
  return [...wrong.values()].sort((a, b) => compare(a.key, b.key));
}
