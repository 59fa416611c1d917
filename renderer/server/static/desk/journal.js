// The journal of printings, which is kept in the browser's IndexedDB.
//
// A printing is what the user confirmed at one time: { id, date, books }. Printings are only ever added, each under a
// random id, so two tabs or two computers cannot overwrite each other's. Each of `books` has:
//   id, keys                    our own name for the book, and the keys by which it is recognised in a file
//   version, copies             a hash of all its cards and labels at that time, and its number of copies
//   author, title, callNumber   enough to find its cards in the drawer after it has left the spreadsheet
//   items                       the entries and labels that were printed, each { kind, fingerprint, heading, key, line }
//   removed                     if given, the fingerprints of earlier items that no longer count
// `key` is the filing key in a divided catalogue. `line` is { heading, author, title, callNumber }, as they are on the
// card, for the list of cards to pull. A label has no heading, key or line. If only some of an entry's cards were
// printed, the item also has `cards` (their indexes from 0), `count` (of all its cards) and `layout`.
// A see or see-also card from a file of references is kept as a book of its own, whose `keys` are empty.
//
// A printing that `isUpdate` put nothing on paper. It corrects remembered books, or removes the cards that were pulled,
// and may give only the books' `id`, `keys`, `items` and `removed`. If it migrates books, it also has `replaces`, as
// released.js explains.
//
// Libraries keep printings for years, in browsers and in saved files. Add properties, but never change these.

const DATABASE = "marc-render";
const STORE = "printings";

const otherTabs = new BroadcastChannel("marc-render-journal");
const printings = new Map(); // by id
let database = null; // stays null if the browser refuses storage

// Waits for an IndexedDB request, and returns its result.
const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

// Calls `change` with the object store, in one transaction. Returns whether the change was stored.
function write(change) {
  return new Promise((resolve) => {
    const transaction = database.transaction(STORE, "readwrite");
    transaction.oncomplete = () => resolve(true);
    transaction.onabort = () => resolve(false);
    change(transaction.objectStore(STORE));
    transaction.commit();
  }).catch(() => false);
}

function keep(added) {
  for (const printing of added) printings.set(printing.id, printing);
}

// Reads the stored printings, and returns whether that was possible.
// `onChange` is called whenever another tab changes the journal.
export async function openJournal(onChange) {
  otherTabs.onmessage = ({ data }) => {
    if (data.isErased) printings.clear();
    else keep(data.added);
    onChange();
  };
  try {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "id" });
    database = await resultOf(opening);
    keep(await resultOf(database.transaction(STORE).objectStore(STORE).getAll()));
    return true;
  } catch {
    return false;
  }
}

// Returns every printing, the oldest first.
export const allPrintings = () => [...printings.values()].sort((a, b) => Date.parse(a.date) - Date.parse(b.date));

// Makes a printing of these books. Its date is later than any other's, even if this computer's clock is slow.
export function makePrinting(books, details) {
  const id = crypto.getRandomValues(new Uint32Array(3)).join("-"); // a page served by plain HTTP has no randomUUID
  const latest = Date.parse(allPrintings().at(-1)?.date) || 0;
  return { id, date: new Date(Math.max(Date.now(), latest + 1)).toISOString(), books, ...details };
}

// Adds printings to the journal at once. Returns a promise of whether they will outlast this page.
export function addPrintings(added) {
  keep(added);
  otherTabs.postMessage({ added });
  return write((store) => added.forEach((printing) => store.put(printing)));
}

export function eraseJournal() {
  printings.clear();
  otherTabs.postMessage({ isErased: true });
  return write((store) => store.clear());
}
