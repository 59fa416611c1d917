// The picture of a sheet in step 4. Clicking a place on the first sheet makes the job start there.

import { byId, isDisabled, makeElement, setDisabled, setText } from "../dom.js";
import { formatNumber } from "../words.js";
import { signalRenewer } from "./batches.js";
import { runOnSheet, countSheets, requestSheets } from "./job.js";
import { showProblem } from "./progress.js";
import { desk } from "./state.js";

const PIXELS_PER_MM = 96 / 25.4;
const LARGEST_SCALE = 1.3;
const MARGIN = 24; // pixels

const nextSignal = signalRenewer();
let shown = null; // { job, number }, with the sheet's number from 0
let size = [1, 1]; // the sheet's width and height in mm
let isZoomed = false;

// Scales the picture to fit its box, or enlarges it if the user has zoomed in.
function scaleToFit() {
  const { offsetWidth, offsetHeight } = byId("sheet-box");
  const whole = Math.min((offsetWidth - MARGIN) / size[0], (offsetHeight - MARGIN) / size[1]) / PIXELS_PER_MM;
  const fitted = Math.min(whole, LARGEST_SCALE);
  const scale = isZoomed ? Math.max(1, 1.3 * fitted) : Math.max(0.1, fitted);
  byId("sheet").style.scale = scale;
  Object.assign(byId("sheet-frame").style, { width: `${size[0] * scale}mm`, height: `${size[1] * scale}mm` });
}

// Draws one sheet of a job, counting from 0, with an outline round each place.
export async function showSheet(job, number) {
  const signal = nextSignal();
  const { order } = job;
  const { sheet, piece, places } = desk.offer.layouts[order.query.stock];
  const run = runOnSheet(job, order.places, number);
  const html = run ? await (await requestSheets(run, { ...order, offset: "0,0" }, "html")).text() : "";
  if (signal.aborted || job.signal.aborted) return;
  const box = ([left, top]) => `left: ${left}mm; top: ${top}mm; width: ${piece[0]}mm; height: ${piece[1]}mm`;
  const outlines = places.map((place, at) =>
    makeElement("div", { className: at < run?.start - 1 ? "outline used" : "outline", style: box(place) }),
  );
  const targets = places.map((place, at) =>
    makeElement("div", {
      className: "target",
      style: box(place),
      title: "Start here",
      onclick: () => job.startAt(at + 1),
    }),
  );
  const sheets = countSheets(job, order.places);
  shown = { job, number };
  size = sheet;
  Object.assign(byId("sheet").style, { width: `${sheet[0]}mm`, height: `${sheet[1]}mm` });
  byId("sheet").replaceChildren(...outlines, makeElement("div", { innerHTML: html }));
  if (number === 0 && places.length > 1) byId("sheet").append(...targets);
  const unit = places.length > 1 ? "Sheet" : { cards: "Card", labels: "Label" }[order.product];
  setText("sheet-name", sheets ? `${unit} ${formatNumber(number + 1)} of ${formatNumber(sheets)}` : "Nothing to show");
  setDisabled(byId("previous-sheet"), number === 0);
  setDisabled(byId("next-sheet"), number + 1 >= sheets);
  scaleToFit();
}

export function startSheet() {
  new ResizeObserver(scaleToFit).observe(byId("sheet-box"));
  for (const [id, step] of Object.entries({ "previous-sheet": -1, "next-sheet": 1 })) {
    byId(id).addEventListener("click", () => {
      if (!shown || isDisabled(byId(id))) return;
      showSheet(shown.job, shown.number + step).catch((error) =>
        showProblem("That sheet cannot be shown.", error.message),
      );
    });
  }
  byId("zoom").addEventListener("click", () => {
    isZoomed = !isZoomed;
    setText("zoom", isZoomed ? "Zoom out" : "Zoom in");
    scaleToFit();
  });
}
