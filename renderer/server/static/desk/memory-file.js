// Saving all that the desk remembers to a file, and loading it in this browser or another.
//
// The file is JSON: { format, version, printings, stored }. `printings` is the journal, and `stored` has the desk's
// values from localStorage, by key. Loading adds to the printings and scans, and replaces settings and answers.

import { byId, setText } from "../dom.js";
import { datedName, saveDownload } from "../files.js";
import { loadStored, store } from "../storage.js";
import { countOf } from "../words.js";
import { addPrintings, allPrintings } from "./journal.js";
import { rereadSource } from "./loading.js";
import { MEANINGS_KEY, mergeMeanings } from "./meanings.js";
import { SPARE_KEY } from "./outcome.js";
import { rereadJournal } from "./printed.js";
import { showProblem } from "./progress.js";
import { mergeReferences, REFERENCES_KEY } from "./references.js";
import { mergeReleased, RELEASED_KEY } from "./released.js";
import { mergeScans, SCANS_KEY } from "./scan-storage.js";
import { mergeSettings, SETTINGS_KEY, settings } from "./settings.js";
import { mergeSheetChoices, SHEET_CHOICES_KEY } from "./sheet-choice.js";
import { announce, desk } from "./state.js";

const FORMAT = "marc-render desk memory";
const VERSION = 1;
const DAMAGED = "It is damaged, or it is not a file that “Save the desk’s memory” made. Nothing was changed.";

// For each key in localStorage, the function that takes in the value from a file.
const MERGERS = {
  [SETTINGS_KEY]: mergeSettings,
  [MEANINGS_KEY]: mergeMeanings,
  [SHEET_CHOICES_KEY]: mergeSheetChoices,
  [REFERENCES_KEY]: mergeReferences,
  [SPARE_KEY]: (places) => store(SPARE_KEY, { ...loadStored(SPARE_KEY), ...places }),
  [RELEASED_KEY]: (value) => store(RELEASED_KEY, mergeReleased(loadStored(RELEASED_KEY), value)),
  [SCANS_KEY]: mergeScans,
};

const isText = (value) => typeof value === "string";
const isListOf = (value, isValid) => Array.isArray(value) && value.every(isValid);
const isOptionalListOf = (value, isValid) => value === undefined || isListOf(value, isValid);
const isLine = (line) => [line?.heading, line?.author, line?.title, line?.callNumber].every(isText);
const isItem = (item) =>
  isText(item?.fingerprint) &&
  isOptionalListOf(item.cards, Number.isInteger) &&
  (item.line === undefined || (isLine(item.line) && isText(item.key)));
const isBook = (book) =>
  isText(book?.id) &&
  isListOf(book.keys, isText) &&
  isListOf(book.items, isItem) &&
  isOptionalListOf(book.removed, isText);
const isPrinting = (printing) =>
  isText(printing?.id) &&
  !Number.isNaN(Date.parse(printing.date)) &&
  isListOf(printing.books, isBook) &&
  isOptionalListOf(printing.replaces, isText);

function saveMemory() {
  const stored = Object.fromEntries(Object.keys(MERGERS).map((key) => [key, loadStored(key)]));
  stored[SETTINGS_KEY] = settings; // this includes the settings that were never changed, and so never stored
  const memory = { format: FORMAT, version: VERSION, printings: allPrintings(), stored };
  saveDownload(new Response(JSON.stringify(memory)), datedName("print-desk-memory", "json"));
}

// Is this a saved memory, and not a list of books?
export const isMemoryFile = async (file) => (await file.slice(0, 100).text().catch(String)).includes(`"${FORMAT}"`);

// Returns the contents of a saved memory. Throws an Error, worded for the user, if they cannot be used.
async function readMemory(file) {
  const memory = await new Response(file).json().catch(() => null);
  if (memory?.format !== FORMAT) throw new Error(DAMAGED);
  if (memory.version > VERSION) throw new Error("It was saved by a newer print desk. Load it there.");
  if (!isListOf(memory.printings, isPrinting) || !memory.stored) throw new Error(DAMAGED);
  return memory;
}

// Adds a saved memory to what the desk remembers, and says how that went.
export async function loadMemory(file) {
  document.querySelector("dialog[open]")?.close();
  showProblem("");
  try {
    const { printings, stored } = await readMemory(file);
    const isKept = await addPrintings(printings);
    for (const [key, merge] of Object.entries(MERGERS)) {
      if (Object.keys(stored[key] ?? {}).length) merge(stored[key]);
    }
    rereadJournal();
    announce("memory");
    if (desk.source) await rereadSource();
    const printed = printings.flatMap((printing) => printing.books).filter(({ keys }) => keys.length); // not references
    const books = new Set(printed.map(({ id }) => id));
    const what = books.size ? `your settings, and what was printed for ${countOf(books.size, "book")}` : "your settings";
    const howLong = isKept ? "" : " This browser cannot store it, so it lasts only until you close this page.";
    const scanCount = stored[SCANS_KEY]?.scans?.length;
    const scans = scanCount ? ` Its ${countOf(scanCount, "scanned book is", "scanned books are")} under Scan ISBNs.` : "";
    setText("memory-loaded-text", `From ${file.name} we loaded ${what}.${scans}${howLong}`);
    byId("memory-loaded").showModal();
  } catch (error) {
    showProblem(`We could not load ${file.name}.`, error.message);
  }
}

export function startMemoryFile() {
  for (const button of document.querySelectorAll("[data-saves-memory]")) button.addEventListener("click", saveMemory);
  for (const button of document.querySelectorAll("[data-loads-memory]")) {
    button.addEventListener("click", () => byId("memory-file").click());
  }
  byId("memory-file").addEventListener("change", ({ target }) => {
    if (target.files.length) loadMemory(target.files[0]);
    target.value = ""; // otherwise, choosing the same file again would do nothing
  });
}
