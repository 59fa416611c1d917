// The summary of a job in step 4: how many cards or labels it has, what paper to load, and what is missing.

import { byId, makeElement, setText } from "../dom.js";
import { countOf, formatNumber, formatList, NAMES } from "../words.js";
import { inPlainWords, isWorthShowing } from "./doubts.js";
import { countSheets } from "./job.js";
import { firstFreePlace } from "./outcome.js";
import { tickBoxFor, settings } from "./settings.js";
import { booksInWords, desk } from "./state.js";

const MOST_NOTES = 4;
const MOST_ROWS = 10;
const PAPERS = { "210 × 297 mm": "A4", "215.9 × 279.4 mm": "US Letter", "127 × 76.2 mm": "5 × 3 in." };

const nounOf = ({ product }) => (product === "labels" ? "label" : "card");

// Describes a run's size, such as "12 cards".
export const piecesInWords = ({ pieces }, order) => countOf(pieces.length, nounOf(order));

// Describes the paper that a run needs, such as "4 sheets" or "12 blank cards".
export function paperInWords(run, order) {
  return order.places > 1
    ? countOf(countSheets(run, order.places), "sheet")
    : countOf(run.pieces.length, `blank ${nounOf(order)}`);
}

// Shows a job's totals, the paper to load, the count beside each kind of card, and any notes.
export function showTally(job) {
  const { order, pieces, all, repeats } = job;
  const books = [...new Set(pieces.map(({ book }) => book))];
  const copies = new Set(
    pieces.map(({ book, position }) => `${book.number} ${Math.floor(position / settings.labels.length)}`),
  );
  const ofCopies =
    order.product === "labels" && copies.size > books.length ? `${formatNumber(copies.size)} copies of ` : "";
  setText(
    "tally",
    pieces.length
      ? `${piecesInWords(job, order)} for ${ofCopies}${booksInWords(books)}`
      : `No ${order.product} to print`,
  );
  setText("tally-detail", pieces.length ? whatToLoad(job) : whyNothingToPrint(job));
  const ofBooks = all.filter(({ book }) => !book.isReference);
  for (const box of document.querySelectorAll("[data-count]")) {
    box.textContent = formatNumber(ofBooks.filter(({ kind }) => tickBoxFor(kind) === box.dataset.count).length);
  }
  byId("repeats").hidden = !repeats;
  setText("repeats-text", `Also print the ${countOf(repeats, nounOf(order))} that you have printed already`);
  const size = `${desk.offer.layouts[order.query.stock].sheet.join(" × ")} mm`;
  setText("paper-size", PAPERS[size] ?? size);
  offerPartUsedSheet(job);
  showNotes(job);
}

// Returns the instruction for loading the printer, such as "Load 4 sheets of Avery 5388."
function whatToLoad(job) {
  const { order, parts, start } = job;
  const { stock } = order.query;
  const [name] = (NAMES.stock[stock] ?? NAMES.labelStock[stock] ?? stock).replace("Plain", "plain").split(",");
  let paper = paperInWords(job, order);
  if (order.places > 1) paper += ` of ${name}`;
  if (parts.length > 1) return `That is ${paper}. They print in ${parts.length} parts, in order.`;
  return `Load ${paper}${start > 1 ? ", with the part-used one first" : ""}.`;
}

function whyNothingToPrint({ order, repeats }) {
  if (!desk.single && !settings[order.product].length) return "Tick at least one kind.";
  return repeats ? "They were all printed before, and have not changed." : "The ticked books have none of these kinds.";
}

// Offers to start on the sheet that the last job left partly used.
function offerPartUsedSheet({ order, start, startAt }) {
  const free = firstFreePlace(order.query.stock);
  byId("part-used").hidden = order.places === 1;
  byId("use-spare").hidden = free === 1 || free === start;
  setText("use-spare", `Use last time’s last sheet, which has ${countOf(order.places - free + 1, nounOf(order))} left`);
  byId("use-spare").onclick = () => startAt(free);
}

// Lists the first few notes about a job: missing labels, and the renderer's messages.
function showNotes({ order, books, notes }) {
  const texts = [
    ...(order.product === "labels" ? settings.labels.flatMap((kind) => describeMissingLabels(books, kind)) : []),
    ...notes.filter(isWorthShowing).map((note) => `${note.book.title}: ${inPlainWords(note)}`),
  ];
  const more = texts.length > MOST_NOTES ? [`And ${formatNumber(texts.length - MOST_NOTES)} more.`] : [];
  byId("job-notes").replaceChildren(
    ...[...texts.slice(0, MOST_NOTES), ...more].map((text) => makeElement("li", {}, text)),
  );
}

// Says which copies get no label of this kind, for want of a call number or barcode. Returns one sentence or none, in
// a list.
function describeMissingLabels(books, kind) {
  const missing = (book) => book.copies - book.pieces.filter((piece) => piece.kind === kind).length;
  const without = books.filter(missing);
  if (!without.length) return [];
  const copies = countOf(
    without.reduce((sum, book) => sum + missing(book), 0),
    "copy has",
    "copies have",
  );
  const rows = without.slice(0, MOST_ROWS).map(({ row }) => String(row));
  const where = formatList(
    without.length > MOST_ROWS ? [...rows, `${formatNumber(without.length - MOST_ROWS)} more`] : rows,
  );
  const isSheet = desk.columns.length > 0;
  const remedy =
    kind === "barcode" && isSheet ? " Give each copy its own in the barcode column, with a semicolon between two." : "";
  const lack = kind === "spine" ? "call number" : "barcode";
  const noun = isSheet ? "row" : "book";
  const nouns = rows.length > 1 ? `${noun}s` : noun;
  return [`${copies} no ${lack}, and so no ${kind} label: ${nouns} ${where}.${remedy}`];
}
