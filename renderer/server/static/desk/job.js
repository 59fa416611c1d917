// Working out a print job: counting the books' cards or labels, filing them, and requesting their sheets.
//
// A product is "cards" or "labels".
// A piece is one card or label: { book, position, card, kind, heading, key, fingerprint, count, layout }. `position`
// says which of the book's entries or labels it belongs to, and `card` which of that entry's `count` cards it is, from
// 0. `key` is its filing key, and `fingerprint` is its entry's or label's. `layout` stands for the settings that decide
// which words fall on which of the entry's cards.
// A run is pieces that print one after another: { pieces, start, captions }. `start` is the first piece's place on its
// sheet, from 1. `captions`, if given, has the text for the margin of each sheet.
// A part is a run that goes to the printer at one time.
// An order is the settings that every request of a job needs.
// `places` is the number of pieces on one sheet.

import { request } from "../requests.js";
import { requestInBatches, countThatFit } from "./batches.js";
import { libraryChoices } from "./meanings.js";
import { offsetFor, profileAndLanguage, settings, stockFor } from "./settings.js";
import { desk } from "./state.js";

const PIECES_PER_REQUEST = 150;

// Returns the order for cards or labels, from the current settings.
// It always asks for a full set of cards, so that ticking another kind of card needs no new request.
export function printOrderFor(product) {
  const { style, fit, order, labels } = settings;
  const productOptions =
    product === "labels"
      ? { labels: true, label: labels.join() }
      : { set: "full", style, fit, catalogue: order === "divided" ? "divided" : "dictionary" };
  return {
    product,
    query: { ...profileAndLanguage(), ...productOptions, sort: true, stock: stockFor(product) },
    sent: { choices: libraryChoices(), dialect: desk.dialect },
    offset: offsetFor(product),
    places: desk.offer.layouts[stockFor(product)].places.length,
  };
}

// Returns all the pieces of these books, and the renderer's notes about them.
// Each book keeps its result, and is counted again only when the settings change.
export async function countPieces(books, { product, query, sent }, signal, progress) {
  const settingsKey = JSON.stringify([query, sent]);
  const cardSize = desk.offer.layouts[query.stock].piece.join("x");
  const uncounted = books.filter((book) => book.counts?.[product]?.asked !== settingsKey);
  await requestInBatches(uncounted, { path: "desk/count", query, sent, signal, progress }, (book, { parts, notes }) => {
    const pieces = parts.flatMap((part) => {
      const layout = [query.style, query.fit, cardSize, part.count].join();
      return Array.from({ length: part.count }, (_, card) => ({ ...part, book, card, layout }));
    });
    book.counts = { ...book.counts, [product]: { asked: settingsKey, pieces, notes } };
  });
  return {
    pieces: books.flatMap((book) => book.counts[product].pieces),
    notes: books.flatMap((book) => book.counts[product].notes.map((note) => ({ ...note, book }))),
  };
}

// Compares two filing keys or numbers, for `sort`.
export function compare(a, b) {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}

// Returns pieces in filing order. A cross-reference that several books need appears only once.
// The sort is stable, so a continuation card stays behind the card that it continues.
export function inFilingOrder(pieces) {
  const firstBookWith = new Map(); // by the fingerprint of a cross-reference
  const unique = pieces.filter(({ kind, fingerprint, book }) => {
    if (kind !== "reference") return true;
    if (!firstBookWith.has(fingerprint)) firstBookWith.set(fingerprint, book);
    return firstBookWith.get(fingerprint) === book;
  });
  return unique.sort((a, b) => compare(a.key, b.key));
}

// Splits a run into shorter runs, each of at most `most` pieces and small enough for one request.
// Where possible, a run ends at the end of a sheet.
export function splitIntoRuns({ pieces, start, captions }, places, most) {
  const runs = [];
  for (let from = 0; from < pieces.length;) {
    let to = from + countThatFit(pieces, from, most, ({ book }) => book);
    const placesUsed = (start - 1 + to) % places;
    if (to < pieces.length && to - placesUsed > from) to -= placesUsed;
    const placesBefore = start - 1 + from;
    runs.push({
      pieces: pieces.slice(from, to),
      start: (placesBefore % places) + 1,
      captions: captions?.slice(Math.floor(placesBefore / places)),
    });
    from = to;
  }
  return runs;
}

// Returns how many sheets a run needs.
export const countSheets = ({ pieces, start }, places) =>
  pieces.length ? Math.ceil((start - 1 + pieces.length) / places) : 0;

// Splits a job into parts that fit the printer's tray, and gives each sheet a caption such as "Part 2, sheet 7".
export function splitIntoParts(whole, { product, places }) {
  const isRoll = product === "labels" && places === 1;
  const trayful = isRoll ? Infinity : Number(settings.tray) * places;
  const parts = splitIntoRuns(whole, places, Math.min(trayful, desk.offer.limits.cards));
  if (countSheets(whole, places) < 2) return parts;
  return parts.map((part, at) => {
    const prefix = parts.length > 1 ? `Part ${at + 1}, sheet` : "Sheet";
    const captions = Array.from({ length: countSheets(part, places) }, (_, sheet) => `${prefix} ${sheet + 1}`);
    if (part.start > 1) captions[0] = ""; // a part-used sheet may already have a number
    return { ...part, captions };
  });
}

// Returns the run that is on one sheet, counting sheets from 0, or as much of it as fits in one request.
export function runOnSheet({ pieces, start, captions }, places, number) {
  const from = Math.max(0, number * places - start + 1);
  const to = (number + 1) * places - start + 1;
  const run = { pieces: pieces.slice(from, to), start: number === 0 ? start : 1, captions: captions?.slice(number) };
  return splitIntoRuns(run, places, desk.offer.limits.cards)[0];
}

// Asks the renderer to lay out a run as "pdf", a whole "page" or an "html" fragment. Returns the Response.
// `characters` are any further characters that the embedded fonts must cover.
export function requestSheets({ pieces, start, captions }, { query, sent, offset }, format, characters = "") {
  const books = new Map([...new Set(pieces.map(({ book }) => book))].map((book, at) => [book, at]));
  const picks = pieces.map(({ book, position, card }) => [books.get(book), position, card]);
  const records = [...books.keys()].map(({ record }) => record);
  return request(
    "desk/sheets",
    { ...query, start, offset, format },
    JSON.stringify({ ...sent, records, picks, characters, captions }),
  );
}

// Returns a part as HTML documents for the browser to print, one for each request.
// Each request lists the characters in the earlier documents, so that the last document's fonts cover them all.
export async function requestPages(part, order, signal, progress) {
  const pages = [];
  const letters = new Set();
  const runs = splitIntoRuns(part, order.places, Math.max(PIECES_PER_REQUEST, order.places));
  for (const run of runs) {
    progress(pages.length / runs.length);
    const page = await (await requestSheets(run, order, "page", [...letters].join(""))).text();
    signal.throwIfAborted();
    for (const letter of page.match(/\P{ASCII}/gu) ?? []) letters.add(letter);
    pages.push(page);
  }
  return pages;
}

// Returns all of a book's cards as pieces, in the order of its set, and HTML that shows the first `most` of them.
export async function requestBookCards(book, signal, most) {
  const order = printOrderFor("cards");
  const { pieces, notes } = await countPieces([book], order, signal);
  if (!pieces.length) throw new Error(notes[0]?.text ?? "This book has no cards.");
  const shown = pieces.slice(0, Math.min(most, desk.offer.limits.cards));
  const html = await (await requestSheets({ pieces: shown, start: 1 }, order, "html")).text();
  signal.throwIfAborted();
  return { pieces, html };
}
