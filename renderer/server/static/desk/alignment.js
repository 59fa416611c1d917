// The dialogue for lining up the printer. The user measures two gaps on a test sheet, and we work out the offset.

import { byId, setText } from "../dom.js";
import { printPages } from "../paper.js";
import { request } from "../requests.js";
import { discardJob, rebuildJob } from "./printing.js";
import { offsetFor, settings, stockFor } from "./settings.js";
import { desk } from "./state.js";

const GAPS = ["left-gap", "top-gap"];
const CORRECT_GAP = { cards: 10, labels: 2 }; // mm, as the calibration templates draw it
const OFFSET_CONTROLS = { cards: ["right", "down"], labels: ["labelRight", "labelDown"] };

let testedOffset = [0, 0]; // the offset, right and down in mm, with which the test sheet was printed

const product = () => (desk.single ? "cards" : settings.product);

// Notes the current offset, and resets both measurements to the correct gap.
function beginTest() {
  testedOffset = offsetFor(product()).split(",").map(Number);
  for (const id of GAPS) byId(id).value = CORRECT_GAP[product()];
  setText("alignment-status", "");
}

function showAlignment() {
  byId("alignment").dataset.product = product();
  setText("alignment-title", `Line up the printer for ${product()}`);
  beginTest();
  byId("alignment").showModal();
}

async function printTestSheet() {
  discardJob();
  beginTest();
  try {
    const query = { stock: stockFor(product()), offset: offsetFor(product()), labels: product() === "labels" };
    await printPages([await (await request("desk/calibration", query)).text()]);
  } catch (error) {
    setText("alignment-status", error.message);
  }
}

// Sets the printer's offset from the gap that the user measured. `axis` is 0 for the left gap and 1 for the top.
function setOffsetFromGap(axis) {
  const gap = byId(GAPS[axis]).valueAsNumber;
  if (Number.isNaN(gap)) return;
  const offsetBox = byId("alignment").querySelector(`[name=${OFFSET_CONTROLS[product()][axis]}]`);
  const correction = testedOffset[axis] + CORRECT_GAP[product()] - gap;
  const withinLimits = Math.max(-30, Math.min(30, correction));
  offsetBox.value = Math.round(10 * withinLimits) / 10;
  offsetBox.dispatchEvent(new Event("change"));
}

export function startAlignment() {
  for (const each of document.querySelectorAll("[data-aligns]")) each.addEventListener("click", showAlignment);
  GAPS.forEach((id, axis) => byId(id).addEventListener("input", () => setOffsetFromGap(axis)));
  byId("test-sheet").addEventListener("click", printTestSheet);
  byId("aligned").addEventListener("click", () => byId("alignment").close());
  byId("alignment").addEventListener("close", rebuildJob);
}
