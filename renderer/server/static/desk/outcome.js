// After printing: asking whether the sheets came out right, and showing what is left to do.
//
// The question is about a delivery, which is a part as it went to the printer: { product, name, file, places, start,
// pieces }. `name` is what the question calls the part, and `file` is the name of its PDF, if it was downloaded.
// A delivery is stored until the question is answered, so that it can still be answered after a reload.

import { byId, setText } from "../dom.js";
import { loadStored, store } from "../storage.js";
import { countOf } from "../words.js";
import { signalRenewer } from "./batches.js";
import { countSheets, requestSheets } from "./job.js";
import { forRecording, recordPieces } from "./printed.js";
import { remindOf, settings } from "./settings.js";
import { countOwed } from "./standings.js";
import { announce, desk } from "./state.js";

export const SPARE_KEY = "marc-render-spare";
const UNANSWERED_KEY = "marc-render-unanswered";

const nextSignal = signalRenewer();

// Returns the first unused place, from 1, on the last sheet of this stock that was printed.
export const firstFreePlace = (stock) => loadStored(SPARE_KEY)[stock] ?? 1;

// Returns how many of a delivery's pieces are on its first `sheets` sheets.
function countOnSheets({ pieces, start, places }, sheets) {
  return Math.max(0, Math.min(pieces.length, sheets * places - start + 1));
}

// Stores the delivery of cards or labels that awaits an answer. Without a delivery, it removes the stored one.
function setUnanswered(product, delivery) {
  store(UNANSWERED_KEY, { ...loadStored(UNANSWERED_KEY), [product]: delivery });
}

// Describes the last card or label on the sheets that the user calls good, so that the number can be checked.
// `draw(index)` returns that piece's HTML. It is not given after a reload, when the books are no longer open.
async function showLastGood(delivery, draw) {
  const signal = nextSignal();
  const box = byId("good-sheets");
  const index = box.validity.valid ? countOnSheets(delivery, box.valueAsNumber) - 1 : -1;
  byId("last-good-picture").replaceChildren();
  if (index < 0) return setText("last-good", "");
  const { book, item } = delivery.pieces[index];
  const which = item.heading ? `, under ${item.heading.replace(/\.$/, "")}` : "";
  setText("last-good", `Then the last good ${delivery.product.slice(0, -1)} is for “${book.title}”${which}.`);
  const html = await draw?.(index).catch(() => ""); // the sentence is enough if the picture fails
  if (html && !signal.aborted) byId("last-good-picture").innerHTML = html;
}

// Asks the user whether a delivery printed properly. Returns the number of good sheets, or undefined if the user
// closed the question without answering.
function askForGoodSheets(delivery, draw) {
  const { product, name, file, places } = delivery;
  const dialog = byId("outcome");
  const sheets = countSheets(delivery, places);
  setText("outcome-title", `Did ${name} come out right?`);
  const instruction = file
    ? `Open ${file} from your downloads, print it at actual size,`
    : "Wait for the printer to finish,";
  setText("outcome-first", `${instruction} and look at what comes out.`);
  setText("good-unit", places > 1 ? "sheets" : product);
  Object.assign(byId("good-sheets"), { max: sheets - 1, value: "", oninput: () => showLastGood(delivery, draw) });
  Object.assign(byId("some-good"), { hidden: sheets < 2, open: false });
  showLastGood(delivery);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    const answered = () => resolve({ all: sheets, some: byId("good-sheets").valueAsNumber, none: 0 }[dialog.returnValue]);
    dialog.addEventListener("close", answered, { once: true });
  });
}

// Asks how a delivery came out, records its good pieces as printed, and returns how many they are.
async function confirmDelivery(delivery, draw) {
  setUnanswered(delivery.product, delivery);
  const sheets = await askForGoodSheets(delivery, draw);
  const good = countOnSheets(delivery, sheets ?? 0);
  if (good) {
    remindOf(delivery.product);
    await recordPieces(delivery.pieces.slice(0, good));
  }
  if (sheets !== undefined) setUnanswered(delivery.product);
  showUnanswered();
  return good;
}

// Asks how a part came out, records its good pieces as printed, and returns them.
export async function askHowItWent(part, order, name, file) {
  const { product, places } = order;
  const delivery = { product, name, file, places, start: part.start, pieces: part.pieces.map(forRecording) };
  const draw = async (index) => (await requestSheets({ pieces: [part.pieces[index]], start: 1 }, order, "html")).text();
  return part.pieces.slice(0, await confirmDelivery(delivery, draw));
}

// Shows a banner if cards or labels went to the printer, and the user has not said how they came out.
export function showUnanswered() {
  const [delivery] = Object.values(loadStored(UNANSWERED_KEY));
  byId("unanswered").hidden = !delivery;
  if (!delivery) return;
  const pieces = countOf(delivery.pieces.length, delivery.product.slice(0, -1));
  setText("unanswered-text", `You printed ${pieces}, but did not say whether all went well.`);
  byId("answer-now").onclick = async () => {
    if (await confirmDelivery(delivery)) announce("memory");
  };
}

// Shows that a job is finished, offers the other product if it is owed, and stores where the last sheet was left.
export function showFinished({ order, books, pieces, start }) {
  const other = order.product === "labels" ? "cards" : "labels";
  for (const book of books) book.finished.add(order.product);
  const isOwed = countOwed(books, other) > 0;
  // A book that was ticked although it was not due is being printed again, and may need the other product again too.
  const mayBeWanted = books.some((book) => !book.isReference && !book.wasDue && !book.finished.has(other));
  const free = ((start - 1 + pieces.length) % order.places) + 1;
  store(SPARE_KEY, { ...loadStored(SPARE_KEY), [order.query.stock]: free });
  setText("finished-title", `Your ${order.product} are printed`);
  setText("finished-text", isOwed ? `The ${other} can wait for another day, if you like.` : "You can close this page.");
  setText("other-product", `Next: ${other} for these books`);
  // A library that turned the other product off is offered it, as the way to turn it on again. References have no labels.
  const isTurnedOff = !settings.reminders.includes(other) && books.some((book) => !book.isReference);
  byId("other-product").hidden = !isOwed && !mayBeWanted && !isTurnedOff;
  byId("desk-panel").classList.toggle("finished", desk.step === "print");
  byId("finished-title").focus();
}
