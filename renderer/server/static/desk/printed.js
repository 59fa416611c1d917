// What has been printed: recording it in the journal, and looking it up.
// Each open book is paired with a remembered book by recognising.js, which gives it that book's `id`.

import { store } from "../storage.js";
import { addPrintings, allPrintings, eraseJournal, makePrinting, openJournal } from "./journal.js";
import { showProblem } from "./progress.js";
import { loadReleased, RELEASED_KEY } from "./released.js";
import { announce } from "./state.js";

const LABEL_KINDS = ["spine", "pocket", "barcode"];
const MOST_TITLE_CHARACTERS = 80;

// The books in the journal, by id. Each has the latest of the properties that journal.js lists, and three maps:
// `items` has its labels and whole entries by fingerprint, and `partItems` has the indexes of the printed cards of each
// unfinished entry, by fingerprint and layout. `filed` has, by fingerprint, each entry that has any card in the drawers,
// with the time at which it was first printed as `printedAt`.
export const remembered = new Map();
const holders = new Map(); // for each fingerprint, how many remembered books have it among their items

const countHolder = (fingerprint, change) => holders.set(fingerprint, (holders.get(fingerprint) ?? 0) + change);

export const productOf = (kind) => (LABEL_KINDS.includes(kind) ? "labels" : "cards");

// Has this label, or every card of this entry, been printed? `piece` is one of `book.pieces`.
// A piece that counts `anywhere`, such as a cross-reference, may have been printed for another book.
export function isPrinted(book, { fingerprint, also = [], anywhere }) {
  if (anywhere && holders.get(fingerprint) > 0) return true;
  const items = remembered.get(book.id)?.items;
  return [fingerprint, ...also].some((each) => items?.has(each));
}

// Returns the one of `book.pieces` that a job's piece belongs to.
const listedPiece = (piece) => piece.book.pieces.find((each) => each.fingerprint === piece.fingerprint) ?? piece;

// Has this piece of a job been printed? An entry's first card is of use only if the rest are laid out as it was.
export function isPiecePrinted(piece) {
  const { book, fingerprint, layout, card } = piece;
  const cards = remembered.get(book.id)?.partItems.get(`${fingerprint} ${layout}`);
  return cards?.has(card) || isPrinted(book, listedPiece(piece));
}

export const lastPrintedDate = () => allPrintings().findLast((each) => !each.isUpdate)?.date ?? loadReleased().date;

// Adds an item to a remembered book. Some of an entry's cards count as the whole entry only if they complete it.
function noteItem(book, { cards, count, layout, ...item }, printedAt) {
  if (item.line && !book.filed.has(item.fingerprint)) book.filed.set(item.fingerprint, { ...item, printedAt });
  if (cards) {
    const key = `${item.fingerprint} ${layout}`;
    book.partItems.set(key, new Set([...(book.partItems.get(key) ?? []), ...cards]));
    if (book.partItems.get(key).size < count) return;
    book.partItems.delete(key);
  }
  if (!book.items.has(item.fingerprint)) countHolder(item.fingerprint, 1);
  book.items.set(item.fingerprint, item);
}

// Takes an entry or label out of a remembered book, even if only some of the entry's cards were printed.
function removeItem(book, fingerprint) {
  if (book.items.delete(fingerprint)) countHolder(fingerprint, -1);
  book.filed.delete(fingerprint);
  for (const key of book.partItems.keys()) {
    if (key.startsWith(`${fingerprint} `)) book.partItems.delete(key);
  }
}

function notePrinting({ books, date }) {
  for (const { items, removed = [], ...summary } of books) {
    if (!remembered.has(summary.id)) {
      remembered.set(summary.id, { items: new Map(), partItems: new Map(), filed: new Map() });
    }
    const book = Object.assign(remembered.get(summary.id), summary);
    for (const fingerprint of removed) removeItem(book, fingerprint);
    for (const item of items) noteItem(book, item, Date.parse(date));
  }
}

// Works out the remembered books afresh from the journal.
export function rereadJournal() {
  remembered.clear();
  holders.clear();
  allPrintings().forEach(notePrinting);
}

// Returns a number that changes whenever one of the book's cards or labels does. It is Java's string hash.
export function versionOf(book) {
  const fingerprints = book.pieces.map(({ fingerprint }) => fingerprint).sort();
  return [...fingerprints.join("")].reduce((hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0, 0);
}

// Returns what the journal keeps of a book, other than its items.
export function summaryOf(book) {
  const { id, keys, copies, author, title, callNumber } = book;
  const shortTitle = title.slice(0, MOST_TITLE_CHARACTERS);
  return { id, keys, version: versionOf(book), copies, author, title: shortTitle, callNumber };
}

// Returns what the journal keeps of one of `book.pieces`.
export function itemOf({ kind, fingerprint, heading, key, line }) {
  return productOf(kind) === "cards" ? { kind, fingerprint, heading, key, line } : { kind, fingerprint };
}

// Adds a printing of these books to the journal, and warns if the browser cannot store it.
export async function record(books, details = {}) {
  const printing = makePrinting(books, details);
  notePrinting(printing);
  if (await addPrintings([printing])) return;
  const why = "Its storage is full or turned off. Before you close this page, save the desk’s memory to a file.";
  showProblem("This browser cannot remember what you printed.", why);
}

// Returns the journal's item for the pieces that were printed of one entry or label.
function itemForPieces(pieces) {
  const [{ item, count, layout }] = pieces;
  if (pieces.length === count) return item;
  return { ...item, cards: pieces.map(({ card }) => card), count, layout };
}

// Groups things by `keyOf(thing)`, and returns the groups as lists.
function groupsOf(things, keyOf) {
  const groups = new Map();
  for (const thing of things) {
    const key = keyOf(thing);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(thing);
  }
  return [...groups.values()];
}

// Returns as much of a job's piece as `recordPieces` needs, which is little enough to store.
export function forRecording(piece) {
  const { book, card, count, layout } = piece;
  return { book: summaryOf(book), item: itemOf(listedPiece(piece)), card, count, layout };
}

// Records cards or labels as printed. Each of `pieces` comes from `forRecording`.
export async function recordPieces(pieces) {
  const books = groupsOf(pieces, ({ book }) => book.id).map((ofBook) => ({
    ...ofBook[0].book,
    items: groupsOf(ofBook, ({ item }) => item.fingerprint).map(itemForPieces),
  }));
  await record(books);
  announce("printed");
}

// Records that these books got all their cards and labels elsewhere.
export async function recordWholeBooks(books) {
  await record(books.map((book) => ({ ...summaryOf(book), items: book.pieces.map(itemOf) })));
  announce("printed");
}

// Records that these cards, from `cardsToPull`, are out of the drawers. They no longer count as printed.
export async function recordPulled(cards) {
  const removals = cards.flatMap(({ books, fingerprint }) => books.map((book) => ({ book, fingerprint })));
  const books = groupsOf(removals, ({ book }) => book.id).map((ofBook) => {
    const { id, keys } = ofBook[0].book;
    return { id, keys, items: [], removed: ofBook.map(({ fingerprint }) => fingerprint) };
  });
  await record(books, { isUpdate: true });
  announce("memory");
}

// Erases the record of what has been printed, so that every book is new.
export async function forgetPrinted() {
  store(RELEASED_KEY, {});
  await eraseJournal();
  rereadJournal();
  announce("memory");
}

// Reads what has been printed, and keeps up with other tabs.
export async function startPrinted() {
  const isOpen = await openJournal(() => {
    rereadJournal();
    announce("memory");
  });
  rereadJournal();
  if (isOpen) return;
  const why = "Its storage is turned off. Load the desk’s memory from a file, and save it again after printing.";
  showProblem("This browser cannot remember what you print.", why);
}
