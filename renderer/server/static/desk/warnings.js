// Two warning banners: one for books with no call number, and one for books that have a note or cannot be printed.

import { byId, setText } from "../dom.js";
import { countOf, formatNumber } from "../words.js";
import { showOnly } from "./list.js";
import { needsAgreement } from "./meanings.js";
import { desk, goTo } from "./state.js";

// Goes to the list of books, showing only those that pass a filter.
function showFilteredList(filter) {
  showOnly(filter);
  goTo("choose");
}

// Warns of books with no call number. If no book in a spreadsheet has one, it suggests that a column was misread.
function showMissingCallNumbers() {
  const { step, single, source, columns } = desk;
  let books = step === "print" ? desk.books.filter(({ isTicked }) => isTicked) : desk.books;
  if (step === "books" || single) books = [];
  const count = books.filter(({ callNumber }) => !callNumber).length;
  const areAll = count === books.length && count > 1;
  const mayBeMisread = areAll && columns.length > 0;
  const them = count > 1 ? "them" : "it";
  const harm = count > 1 ? "Their cards will not say where they are" : "Its cards will not say where it is";
  const where = source?.kind === "scans" ? "in step 1" : "to your file, and open it again";
  const remedy = mayBeMisread ? "If a column has them, set it to “Call number”." : `Add ${them} ${where}.`;
  byId("unshelved").hidden = !count;
  setText(
    "unshelved-what",
    areAll
      ? `None of these ${formatNumber(count)} books has a call number.`
      : `${countOf(count, "book has", "books have")} no call number.`,
  );
  setText("unshelved-why", `${harm} on the shelf. ${remedy}`);
  setText("show-unshelved", mayBeMisread ? "Check the columns" : `Show ${them}`);
  byId("show-unshelved").hidden = mayBeMisread ? step === "columns" : areAll || needsAgreement();
  byId("show-unshelved").onclick = () => (mayBeMisread ? goTo("columns") : showFilteredList("unshelved"));
}

// Says how many rows or records cannot be printed, and how many books have a note.
function showDoubts() {
  const { books, leftOut, columns, source } = desk;
  const noted = books.filter(({ doubts }) => doubts.length).length;
  const lost = leftOut.length && `${countOf(leftOut.length, columns.length ? "row" : "record")} cannot be printed.`;
  setText(
    "doubts-text",
    [lost, noted && `${countOf(noted, "book has", "books have")} a note, but will print.`].filter(Boolean).join(" "),
  );
  byId("doubts").hidden = !lost && !noted;
  byId("open-again").hidden = source?.kind !== "file";
}

export function showWarnings() {
  showMissingCallNumbers();
  showDoubts();
}

export function startWarnings() {
  byId("show-doubtful").addEventListener("click", () => showFilteredList("doubtful"));
  byId("open-again").addEventListener("click", () => byId("book-file").click());
}
