// Step 1: opening a file, pasted rows or the sample. Scanning is in scans.js.

import { byId } from "../dom.js";
import { readFile, saveDownload } from "../files.js";
import { request } from "../requests.js";
import { openSource } from "./loading.js";
import { lastPrintedDate } from "./printed.js";
import { showProblem } from "./progress.js";
import { SAMPLE } from "./sample.js";
import { desk, on } from "./state.js";

const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;

const asTabSeparated = (rows) => rows.map((row) => row.map(quoted).join("\t")).join("\n");

// Downloads rows of cells as an Excel workbook with this name.
async function saveRows(rows, name) {
  try {
    await saveDownload(await request("desk/spreadsheet", {}, JSON.stringify({ rows })), name);
  } catch (error) {
    showProblem("The spreadsheet was not saved.", error.message);
  }
}

// Opens a file that was chosen or dropped. More than one file is refused.
export function openFiles(files) {
  document.querySelector("dialog[open]")?.close();
  if (files.length !== 1) return showProblem("Drop one file at a time.");
  return openSource(files[0].name, async () => ({
    kind: "file",
    body: await readFile(files[0], desk.offer.limits),
  }));
}

// Opens the rows in the paste dialogue, supplying headings if they have none.
function openPasted() {
  let text = byId("pasted").value;
  const isUnheaded = !byId("has-headings").checked;
  if (isUnheaded) {
    const width = Math.max(...text.split("\n", 200).map((line) => line.split("\t").length));
    const headings = Array.from({ length: width }, (_, at) => `Pasted column ${at + 1}`);
    text = `${headings.join("\t")}\n${text}`;
  }
  openSource("your pasted rows", () => ({ kind: "rows", body: text, isUnheaded }));
}

// Shows the introduction to a new user, or the date of the last printing to one who has printed before.
function showWelcome() {
  const date = lastPrintedDate();
  byId("first-time").hidden = Boolean(date);
  byId("welcome-back").hidden = !date;
  if (date) byId("last-printed").textContent = new Date(date).toLocaleDateString("en-GB", { dateStyle: "long" });
}

export function startSources() {
  byId("choose-file").addEventListener("click", () => byId("book-file").click());
  byId("book-file").addEventListener("change", ({ target }) => {
    if (target.files.length) openFiles([...target.files]);
    target.value = ""; // otherwise, choosing the same file again after correcting it would do nothing
  });
  byId("paste").addEventListener("click", () => byId("paste-dialog").showModal());
  byId("paste-form").addEventListener("submit", ({ submitter }) => submitter.value === "use" && openPasted());
  byId("try-sample").addEventListener("click", () =>
    openSource("the sample", () => ({ kind: "rows", body: asTabSeparated(SAMPLE) })),
  );
  byId("save-sample").addEventListener("click", () => saveRows(SAMPLE, "sample-books.xlsx"));
  showWelcome();
  on("printed", showWelcome);
  on("books", showWelcome);
  on("memory", showWelcome);
}
