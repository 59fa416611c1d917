// See and see-also cards: opening a file of references, and working out which cards the open books need.
//
// The file's references are kept between visits, as { name, references, doubts }. Each reference is as
// desk/references.py gives it. Each card is one of `desk.references`, and is listed, ticked, printed and remembered
// as if it were a book with one card.

import { byId, setText } from "../dom.js";
import { readFile } from "../files.js";
import { requestJson } from "../requests.js";
import { loadStored, store } from "../storage.js";
import { countOf, formatList, formatNumber } from "../words.js";
import { requestInBatches, signalRenewer } from "./batches.js";
import { inPlainWords } from "./doubts.js";
import { foldForSearch } from "./loading.js";
import { libraryChoices } from "./meanings.js";
import { showProblem, showProgress } from "./progress.js";
import { isWholeCatalogue } from "./pulling.js";
import { profileAndLanguage } from "./settings.js";
import { setStandings } from "./standings.js";
import { announce, desk, on } from "./state.js";

export const REFERENCES_KEY = "marc-render-references";
const MOST_NAMED = 3; // of the headings that no book has, and of the warnings about the file
const TARGET = 2; // the index in a reference's `values` of the heading that it leads to

const nextSignal = signalRenewer();
let wasWhole = false; // whether the open books were the whole catalogue when the cards were last worked out
let blind = []; // the references that lead to a heading which no book has

// Returns the set of headings that the open books are filed under. Each book keeps its own, once they are known.
async function headingsInUse(sent, signal) {
  const { books } = desk;
  const progress = (done, all) => showProgress("references", "Matching your references to the books…", done / all);
  const asking = { path: "desk/headings", query: profileAndLanguage(), sent, signal, progress };
  const unknown = books.filter(({ headings }) => !headings);
  await requestInBatches(unknown, asking, (book, headings) => (book.headings = headings));
  return new Set(books.flatMap(({ headings }) => headings));
}

// Gives a card from the renderer the properties that the list and a print job expect of a book.
function asBook(card) {
  const id = `reference ${card.pieces[0].fingerprint}`;
  const words = foldForSearch(`${card.title} reference`);
  const blank = { keys: [], author: "", callNumber: "", copies: 0, doubts: [], remarks: [], finished: new Set() };
  return { ...card, ...blank, id, number: id, words, isReference: true };
}

// Returns the cards that these references give for the open books, and sets `blind`.
async function requestCards(references, signal) {
  const sent = { choices: libraryChoices(), dialect: desk.dialect };
  const inUse = await headingsInUse(sent, signal);
  const isUsed = ({ targets }) => targets.some((target) => inUse.has(target));
  const used = references.filter(isUsed);
  const headings = used.flatMap(({ targets }) => targets.filter((target) => inUse.has(target)));
  const body = JSON.stringify({ ...sent, references: used.map(({ values }) => values), headings });
  const { cards } = await requestJson("desk/reference-cards", profileAndLanguage(), body);
  signal.throwIfAborted();
  blind = references.filter((reference) => !isUsed(reference));
  return cards.map(asBook);
}

// Works out `desk.references` afresh, and ticks the cards that are due.
// Part of a catalogue gets none, because a see-also card would leave out the headings of the other books.
async function updateCards() {
  const signal = nextSignal();
  const { references } = loadStored(REFERENCES_KEY);
  wasWhole = desk.books.length > 0 && isWholeCatalogue() === true;
  const hadCards = desk.hasReferences;
  Object.assign(desk, { references: [], hasReferences: false });
  showProgress("references", "");
  if (hadCards) announce("references");
  if (references && wasWhole) {
    try {
      const cards = await requestCards(references, signal);
      setStandings(cards);
      for (const card of cards) card.isTicked = card.wasDue;
      Object.assign(desk, { references: cards, hasReferences: true });
      announce("references");
    } catch (error) {
      if (!signal.aborted) showProblem("The see and see-also cards could not be made.", error.message);
    }
  }
  if (signal.aborted) return;
  showProgress("references", "");
  showSummary();
}

// Returns the sentences that say what cards the stored references give.
function describeCards({ name, references, doubts }) {
  const has = `${name} has ${countOf(references.length, "reference")}.`;
  if (!desk.hasReferences) return `${has} Their cards are made only when your whole list of books is open.`;
  const cards = countOf(desk.references.length, "card");
  const sentences = [has, `They give ${cards}, which you will find in the list of books.`];
  if (blind.length) {
    const examples = [...new Set(blind.map(({ values }) => `“${values[TARGET]}”`))].slice(0, MOST_NAMED);
    const count = countOf(blind.length, "gets no card, because it leads", "get no card, because they lead");
    sentences.push(`${count} to a heading that no book has, such as ${formatList(examples)}.`);
  }
  return [...sentences, ...doubts].join(" ");
}

// Updates the dialogue, and the button that opens it.
function showSummary() {
  const stored = loadStored(REFERENCES_KEY);
  const count = desk.hasReferences ? ` (${formatNumber(desk.references.length)})` : "";
  setText("open-references", `See and see-also cards${count}`);
  setText("references-status", stored.references ? describeCards(stored) : "");
  byId("drop-references").hidden = !stored.references;
}

// Returns the first few warnings about a file of references, in plain words.
function doubtsIn(notes) {
  const faults = notes.filter(({ severity }) => severity !== "notice");
  const withRow = (note) => (note.line ? `Row ${note.line}: ${inPlainWords(note)}` : inPlainWords(note));
  const doubts = faults.slice(0, MOST_NAMED).map(withRow);
  if (faults.length > MOST_NAMED) doubts.push(`There are ${formatNumber(faults.length - MOST_NAMED)} more warnings.`);
  return doubts;
}

// Reads a file of references, and keeps them in place of any earlier ones. A bad file changes nothing.
async function openReferences(file) {
  setText("references-status", `Reading ${file.name}…`);
  try {
    const { references, notes } = await requestJson("desk/references", {}, await readFile(file, desk.offer.limits));
    const doubts = doubtsIn(notes);
    if (!references.length) throw new Error(doubts[0] ?? "It has no references.");
    if (!store(REFERENCES_KEY, { name: file.name, references, doubts })) {
      doubts.push("This browser cannot store them, so open the file again on your next visit.");
      store(REFERENCES_KEY, { name: file.name, references, doubts });
    }
    await updateCards();
  } catch (error) {
    // The renderer's own advice speaks of MARC, which a volunteer with the wrong spreadsheet does not need.
    const advice = "A spreadsheet of references needs the column Heading, and See or See also.";
    const why = error.message.replace(/^Input[:,] /, "");
    setText("references-status", `We could not read ${file.name}. ${/authority/.test(why) ? advice : why}`);
  }
}

// Takes the references from a saved memory, in place of this browser's.
export function mergeReferences({ name, references, doubts }) {
  const isValid = Array.isArray(references) && references.every((each) => Array.isArray(each?.targets));
  if (isValid && Array.isArray(doubts)) store(REFERENCES_KEY, { name, references, doubts });
}

export function startReferences() {
  byId("open-references").addEventListener("click", () => {
    showSummary();
    byId("references-dialog").showModal();
  });
  byId("choose-references").addEventListener("click", () => byId("references-file").click());
  byId("references-file").addEventListener("change", ({ target }) => {
    if (target.files.length) openReferences(target.files[0]);
    target.value = ""; // otherwise, choosing the same file again after correcting it would do nothing
  });
  byId("drop-references").addEventListener("click", () => {
    store(REFERENCES_KEY, {});
    updateCards();
    byId("choose-references").focus();
  });
  on("books", updateCards);
  on("memory", () => {
    if (desk.books.length && wasWhole !== (isWholeCatalogue() === true)) updateCards();
  });
}

// Opens a file that was dropped while the dialogue was open, and returns whether that was the case.
export function takeDroppedReferences(files) {
  const isWanted = byId("references-dialog").open && files.length === 1;
  if (isWanted) openReferences(files[0]);
  return isWanted;
}
