// The dialogue that prints a list of the open books: for stock-taking, or as a catalogue in book form.

import { byId } from "../dom.js";
import { formatNumber } from "../words.js";
import { requestInBatches, signalRenewer } from "./batches.js";
import { requestList, startListDialog } from "./list-printing.js";
import { libraryChoices } from "./meanings.js";
import { profileAndLanguage } from "./settings.js";
import { desk } from "./state.js";

// Each choice of books has its label, and the test that a book must pass.
const CHOICES = {
  all: ["All books", () => true],
  ticked: ["The ticked books", (book) => book.isTicked],
  new: ["The new books", (book) => book.wasNew],
};

const nextSignal = signalRenewer();
const booksOf = (choice) => desk.books.filter(CHOICES[choice][1]);

function openDialog() {
  const options = Object.entries(CHOICES).map(([choice, [label]]) => {
    const count = booksOf(choice).length;
    return Object.assign(new Option(`${label} (${formatNumber(count)})`, choice), { disabled: !count });
  });
  byId("list-books").replaceChildren(...options);
  byId("lists-dialog").showModal();
}

// Collects the chosen books' lines, and returns the list as a page of HTML.
async function makePage(say) {
  const [by, choice] = [byId("list-by").value, byId("list-books").value];
  const books = booksOf(choice);
  const sent = { choices: libraryChoices(), dialect: desk.dialect, by };
  const progress = (done, all) => say(`Listing the books: ${formatNumber(done)} of ${formatNumber(all)}…`);
  const linesByBook = new Map(books.map((book) => [book, []])); // in the file's order, however the answers arrive
  const asking = { path: "desk/lines", query: profileAndLanguage(), sent, signal: nextSignal(), progress };
  await requestInBatches(books, asking, (book, lines) => linesByBook.set(book, lines));
  say("Setting the pages…");
  return requestList("desk/book-list", { by, books: choice, lines: [...linesByBook.values()].flat() });
}

export function startPaperLists() {
  byId("open-lists").addEventListener("click", openDialog);
  startListDialog(byId("lists-dialog"), makePage);
}
