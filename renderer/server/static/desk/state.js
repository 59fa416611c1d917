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
//   isTicked    whether the user has chosen it for printing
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
  leftOut: [], // the rows or records that could not be read as books
  remarks: [], // notices about the file as a whole
  single: null, // one card that is to print alone: { book, position, card, name }
};

const events = new EventTarget();

// `announce` reports a change, and `on` listens for one. The events are "books", "ticks", "settings",
// "printed" after a printing here, and "memory" when what has been printed changes in any other way.
export const announce = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));
export const on = (name, listener) => events.addEventListener(name, ({ detail }) => listener(detail));

// Moves to a step by changing the address, so that the browser's Back button works.
export const goTo = (step) => (location.hash = step);
export const tickedBooks = () => desk.books.filter((book) => book.isTicked);
