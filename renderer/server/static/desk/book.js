// The pane beside the list of books. It shows the chosen book's cards, any of which can be printed alone.

import { makeButton, byId, makeElement, setText } from "../dom.js";
import { countOf } from "../words.js";
import { signalRenewer } from "./batches.js";
import { requestBookCards } from "./job.js";
import { desk, goTo } from "./state.js";

const MOST_SHOWN = 200;
const MOST_LINKS = 12;
const PAUSE = 80; // ms before a book's cards are requested, in case the user is holding down an arrow key
const KINDS = {
  shelflist: "Shelflist card, for staff",
  subject: "Subject card",
  title: "Title card",
  name: "Name card",
  series: "Series card",
  reference: "Cross-reference",
};

const nextSignal = signalRenewer();

// Returns what a card is called, such as "Subject card, 1 of 2".
function cardName({ kind, card, count, book }) {
  let name = KINDS[kind] ?? "Other card";
  if (kind === "main") name = book.author ? "Main card, by author" : "Main card, by title";
  return count > 1 ? `${name}, ${card + 1} of ${count}` : name;
}

// Makes the line above a card, with its name and its "Print only this card" button.
function makeCaption(piece) {
  const print = () => {
    desk.single = { ...piece, name: cardName(piece) };
    goTo("print");
  };
  const ariaLabel = `Print only this card: ${cardName(piece)}, ${piece.heading}`;
  return makeElement(
    "div",
    { className: "caption" },
    makeElement("span", {}, cardName(piece)),
    makeButton("Print only this card", print, { className: "small", ariaLabel }),
  );
}

// Makes a button that scrolls to the card at index `at`. Returns false for a continuation card.
function makeJumpButton(piece, at) {
  const name =
    { main: "Main", shelflist: "Shelflist", title: "Title" }[piece.kind] ?? piece.heading.replace(/\.$/, "");
  const show = () => byId("book-cards").querySelectorAll(".one-card")[at].scrollIntoView({ block: "start" });
  return piece.card === 0 && makeButton(name, show, { title: name });
}

// Shows a book's title and cards in the pane. With null, it empties the pane.
export async function showBook(book) {
  const signal = nextSignal();
  const pane = byId("book-cards");
  setText("book-title", book ? book.title || "No title" : "No book is chosen");
  setText("book-facts", "");
  pane.replaceChildren();
  byId("card-names").replaceChildren();
  if (!book) return;
  await new Promise((resolve) => setTimeout(resolve, PAUSE));
  try {
    signal.throwIfAborted();
    const { pieces, html } = await requestBookCards(book, signal, MOST_SHOWN);
    pane.innerHTML = html;
    const cards = pane.querySelectorAll(".marc-card");
    cards.forEach((card, at) =>
      card.replaceWith(makeElement("div", { className: "one-card" }, makeCaption(pieces[at]), card.cloneNode(true))),
    );
    pane.scrollTop = 0;
    byId("card-names").append(
      ...pieces.slice(0, cards.length).map(makeJumpButton).filter(Boolean).slice(0, MOST_LINKS),
    );
    const some = cards.length < pieces.length ? `, of which the first ${cards.length} are shown` : "";
    const shared = book.copies > 1 ? `, shared by its ${book.copies} copies` : "";
    setText("book-facts", `${countOf(pieces.length, "card")} in all${shared}${some}. ${book.remarks[0] ?? ""}`);
  } catch (error) {
    if (!signal.aborted) setText("book-facts", error.message);
  }
}
