// After printing: asking whether the sheets came out right, and showing what is left to do.

import { byId, setText } from "../dom.js";
import { loadStored, store } from "../storage.js";
import { countSheets } from "./job.js";
import { recordAsPrinted } from "./printed.js";
import { showProblem } from "./progress.js";
import { desk } from "./state.js";

const KEY = "marc-render-spare";

// Returns the first unused place, from 1, on the last sheet of this stock that was printed.
export const firstFreePlace = (stock) => loadStored(KEY)[stock] ?? 1;

// Asks the user whether a part printed properly, and returns the pieces that did.
// `name` is what the question calls the part. `file` is the name of its PDF, if it was downloaded.
export function askHowItWent(part, { product, places }, name, file) {
  const dialog = byId("outcome");
  const sheets = countSheets(part, places);
  setText("outcome-title", `Did ${name} come out right?`);
  const instruction = file
    ? `Open ${file} from your downloads, print it at actual size,`
    : "Wait for the printer to finish,";
  setText("outcome-first", `${instruction} and look at what comes out.`);
  setText("good-unit", places > 1 ? "sheets" : product);
  Object.assign(byId("good-sheets"), { max: sheets - 1, value: "" });
  Object.assign(byId("some-good"), { hidden: sheets < 2, open: false });
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    const answered = () => {
      const good = { all: sheets, some: Number(byId("good-sheets").value) }[dialog.returnValue];
      resolve(good ? part.pieces.slice(0, good * places - part.start + 1) : []);
    };
    dialog.addEventListener("close", answered, { once: true });
  });
}

// Records pieces as printed, and warns if the browser cannot store that. An entry counts once its last card has
// printed.
export function recordPieces(pieces) {
  if (recordAsPrinted(pieces.filter(({ isLast }) => isLast))) return;
  const why = "Its storage is full or turned off, so next time these books will be ticked again.";
  showProblem("This browser cannot remember what you printed.", why);
}

// Shows that a job is finished, offers the other product, and stores where its last sheet was left.
export function showFinished({ order, books, pieces, start }) {
  const other = order.product === "labels" ? "cards" : "labels";
  for (const book of books) book.finished.add(order.product);
  const isOtherDue = books.some((book) => !book.finished.has(other));
  const free = ((start - 1 + pieces.length) % order.places) + 1;
  store(KEY, { ...loadStored(KEY), [order.query.stock]: free });
  setText("finished-title", `Your ${order.product} are printed`);
  setText(
    "finished-text",
    isOtherDue ? `If you need no ${other}, you can close this page.` : "You can close this page.",
  );
  setText("other-product", `Next: ${other} for these books`);
  byId("other-product").hidden = !isOtherDue;
  byId("desk-panel").classList.toggle("finished", desk.step === "print");
  byId("finished-title").focus();
}
