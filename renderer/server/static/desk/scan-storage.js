// The stored list of scanned books, which every open tab shares.
// Each change is made to a fresh copy of what is stored, so one tab cannot undo another's work.
//
// A scan is { id, number, title, author, callNumber, barcode }. Its lookup adds either `fields`, which is the record
// that was found, or `failure`, which says why none was. `isSuggested` is true until the user types the call number,
// and `lacks` names the classification, such as "Dewey", in which the record had no number to suggest.
// `printedBefore` is { callNumber } if a book with its title and author had been printed when it was looked up.
// `scannedAt` is the time of the scan, in milliseconds. The scans of release 1c841c1 lack it.

import { loadStored, store } from "../storage.js";
import { showProblem } from "./progress.js";
import { on } from "./state.js";

export const SCANS_KEY = "marc-render-scans";
const BLANK = { number: "", title: "", author: "", callNumber: "", barcode: "" };

// Returns the scans in a stored object. Scans from before there were ids get one from their position.
function scansIn({ scans }) {
  if (!Array.isArray(scans)) return [];
  return scans.filter(Boolean).map((scan, at) => ({ ...BLANK, id: `${at}-${scan.number}`, ...scan }));
}

export const storedScans = () => scansIn(loadStored(SCANS_KEY));

export function newScan(number) {
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  return { ...BLANK, number, id, scannedAt: Date.now() };
}

// Stores the list that `change` returns when it is given the present one.
export function changeScans(change) {
  const stored = loadStored(SCANS_KEY);
  if (!store(SCANS_KEY, { ...stored, scans: change(scansIn(stored)) }))
    showProblem("This browser cannot keep your scans.", "Save them as a spreadsheet before you close the page.");
}

// Does the user scan the library's own barcode after each ISBN?
export const isBarcodeNext = () => Boolean(loadStored(SCANS_KEY).barcodeNext);
export const setBarcodeNext = (barcodeNext) => store(SCANS_KEY, { ...loadStored(SCANS_KEY), barcodeNext });

// Adds the scans of a saved memory file that this browser lacks. No scan is removed or changed.
export function mergeScans(loaded) {
  const isSame = (one, other) => one.id === other.id;
  changeScans((scans) => [...scans, ...scansIn(loaded).filter((scan) => !scans.some((each) => isSame(each, scan)))]);
  if (loaded.barcodeNext) setBarcodeNext(true);
}

// Calls `listener` whenever another tab changes the scans, or a saved memory may have added some.
export function onScansChangedElsewhere(listener) {
  on("memory", listener);
  window.addEventListener("storage", ({ key }) => (key === SCANS_KEY || key === null) && listener());
}

// A scan can be printed if its record was found, or if the user has typed a title.
export const isUsable = (scan) => Boolean(scan.fields || scan.title.trim());
export const isWaiting = (scan) => !scan.fields && !scan.failure;

// Returns a text that is equal for copies of one book: the record that was found, or else the number.
export const bookKey = (scan) => scan.fields || scan.number.replace(/[- ]/g, "").toUpperCase();
