// The banner and the dialogue about cards to pull. pulling.js decides which cards those are.

import { byId, makeElement, setText } from "../dom.js";
import { countOf, formatList, formatNumber } from "../words.js";
import { requestList, startListDialog } from "./list-printing.js";
import { recordPulled } from "./printed.js";
import { cardsToPull, catalogueKind, GONE, isWholeCatalogue, missingBooks } from "./pulling.js";
import { announce, desk, on } from "./state.js";

const MOST_NAMED = 3; // of the missing books, in the question about them
const MOST_SHOWN = 1000; // of the cards, in the dialogue; the printed list has them all

let listed = []; // the cards in the open dialogue, each with `isPulled` for its tick

// Returns the question about books that were printed, but are not in the open file.
function questionAboutMissing() {
  const missing = missingBooks();
  const names = missing.slice(0, MOST_NAMED).map(({ title }) => `“${title}”`);
  if (missing.length > MOST_NAMED) names.push(`${formatNumber(missing.length - MOST_NAMED)} more`);
  const count = countOf(missing.length, "book that you printed is", "books that you printed are");
  const unread = desk.leftOut.length ? " A book that we could not read seems to be missing too." : "";
  return `${count} not in ${desk.source.name}: ${formatList(names)}.${unread} Is this your whole list?`;
}

// Shows the question about missing books, or the number of cards to pull, or neither.
export function showPullBanners() {
  const isInView = ["choose", "print"].includes(desk.step) && desk.books.length > 0;
  const mustAsk = isInView && isWholeCatalogue() === undefined;
  byId("missing").hidden = !mustAsk;
  if (mustAsk) setText("missing-text", questionAboutMissing());
  const count = isInView && !mustAsk ? cardsToPull().length : 0;
  byId("to-pull").hidden = !count;
  setText("to-pull-text", `${countOf(count, "card in your drawers is", "cards in your drawers are")} out of date.`);
}

// Notes whether the open books are the whole catalogue. The answer lasts until another file is opened.
function answer(isWhole) {
  desk.source.isWhole = isWhole;
  announce("memory");
  byId(`step-${desk.step}`).querySelector("h2").focus();
}

function makeRow(card) {
  const { heading, author, title, callNumber } = card.line;
  const onchange = ({ target }) => {
    card.isPulled = target.checked;
    showTicks();
  };
  const box = makeElement("input", { type: "checkbox", ariaLabel: `Pulled: ${heading}, ${title}`, onchange });
  const top = card.kind === "shelflist" ? `${heading} (shelflist)` : heading;
  const cells = [box, top, author, title, callNumber, card.reason];
  return makeElement("tr", {}, ...cells.map((cell) => makeElement("td", { dir: "auto" }, cell)));
}

// Returns the cards that the dialogue's main button is about: the ticked ones, or all if none is ticked.
function cardsPulled() {
  const ticked = listed.filter(({ isPulled }) => isPulled);
  return ticked.length ? ticked : listed;
}

function showTicks() {
  const count = cardsPulled().length;
  const which = count < listed.length ? `the ${countOf(count, "ticked card")}` : "them all";
  setText("pulled", `I have pulled ${which}`);
}

function openDialog() {
  listed = cardsToPull();
  setText("pull-title", `${countOf(listed.length, "card")} to pull`);
  byId("pull-rows").replaceChildren(...listed.slice(0, MOST_SHOWN).map(makeRow));
  byId("pull-more").hidden = listed.length <= MOST_SHOWN;
  byId("not-gone").hidden = !listed.some(({ reason }) => reason === GONE);
  showTicks();
  byId("pull-dialog").showModal();
}

function makePage() {
  const lines = listed.map(({ key, line, reason }) => {
    return [key, line.heading, line.author, line.title, line.callNumber, reason];
  });
  return requestList("desk/pull-list", { lines, catalogue: catalogueKind() });
}

export function startPullList() {
  byId("whole-list").addEventListener("click", () => answer(true));
  for (const id of ["part-list", "not-gone"]) byId(id).addEventListener("click", () => answer(false));
  byId("open-pull").addEventListener("click", openDialog);
  byId("pulled").addEventListener("click", () => recordPulled(cardsPulled()));
  startListDialog(byId("pull-dialog"), makePage);
  for (const name of ["books", "references", "printed", "memory"]) on(name, showPullBanners);
}
