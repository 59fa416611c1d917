// The state that the desk's steps share, and the events by which they learn that it has changed.

// Each of `desk.books` is an object with these properties, among others:
//   record      its MARC record, packed as a string, which goes back to the renderer with each request
//   title, author, callNumber, and copies (how many)
//   row         its row in a spreadsheet, or its number in a MARC file
//   doubts      warnings about it, in plain words
//   id          the remembered book that it is, as recognising.js finds from its `keys` and `lookups`
//   pieces      every entry and label that it can have, each with its kind and fingerprint
//   standing    its status, such as "New", and what it is owed (see standings.js)
//   wasDue      whether it needed printing when the file was opened
//   wasNew      whether nothing had been printed for it when the file was opened
//   scannedAt   when its first copy was scanned, if it comes from the list of scans
//   isTicked    whether the user has chosen it for printing
// Each of `desk.references` is a see or see-also card, with the same properties and `isReference` (see references.js).

import { countOf } from "../words.js";

export const desk = {
  offer: null, // the renderer's profiles, languages, stocks and limits
  step: "books", // or "columns", "choose" or "print"
  source: null, // { name, body, kind, sheet }: `body` is the data to read, and `kind` is "file", "rows" or "scans"
  sheets: [], // the names of a workbook's sheets, if there is a choice; `source.sheet` is the user's choice, or ""
  workbookNotes: [], // the messages about sheets that were not read, and about hidden rows and columns
  columns: [], // a spreadsheet's columns
  fields: [], // a MARC file's fields that seem to hold copies or call numbers, but that the profile does not read
  dialect: "marc21",
  books: [],
  references: [],
  hasReferences: false, // whether `references` has been worked out from a file, even if that gave no cards
  leftOut: [], // the rows or records that could not be read as books
  remarks: [], // notices about the file as a whole
  single: null, // one card that is to print alone: { book, position, card, name }
};

const events = new EventTarget();

// `announce` reports a change, and `on` listens for one. The events are "books", "references", "ticks",
// "settings", "printed" after a printing here, and "memory" when what has been printed changes in any other way.
export const announce = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));
export const on = (name, listener) => events.addEventListener(name, ({ detail }) => listener(detail));

// Moves to a step by changing the address, so that the browser's Back button works.
export const goTo = (step) => (location.hash = step);
export const booksAndReferences = () => [...desk.books, ...desk.references];

// Returns the ticked books, followed by the ticked reference cards.
export const tickedBooks = () => booksAndReferences().filter((book) => book.isTicked);

// Counts books and reference cards in words, such as "3 books" or "3 books and 1 reference".
export function booksInWords(books) {
  const references = books.filter(({ isReference }) => isReference).length;
  const [ofBooks, ofReferences] = [countOf(books.length - references, "book"), countOf(references, "reference")];
  if (!references) return ofBooks;
  return references === books.length ? ofReferences : `${ofBooks} and ${ofReferences}`;
}
