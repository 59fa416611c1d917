// A banner that says which of a workbook's sheets were not read and what the workbook hides, with a menu of sheets.

import { byId, makeElement, setText } from "../dom.js";
import { inPlainWords } from "./doubts.js";
import { openSource } from "./loading.js";
import { rememberSheet } from "./sheet-choice.js";
import { desk } from "./state.js";

const MOST_NOTES = 6;

// Returns the menu's option for one sheet. The renderer ignores capitals in a name, and takes "all" for every sheet.
const sheetOption = (name) => makeElement("option", { value: name === "all" ? "ALL" : name }, `Only “${name}”`);

export function showWorkbookBanner() {
  const { source, step, sheets, workbookNotes } = desk;
  const hasChoice = sheets.length > 1;
  byId("workbook").hidden = !source || step === "books" || !(hasChoice || workbookNotes.length);
  if (byId("workbook").hidden) return;
  const warnings = workbookNotes.filter(({ severity }) => severity === "warning");
  const notices = workbookNotes.filter(({ severity }) => severity !== "warning");
  const sentences = [...warnings, ...notices].slice(0, MOST_NOTES).map(inPlainWords);
  if (workbookNotes.length > MOST_NOTES) sentences.push(`There are ${workbookNotes.length - MOST_NOTES} more like these.`);
  setText("workbook-text", sentences.join(" ") || "Every sheet of this workbook was read.");
  byId("workbook").classList.toggle("asking", warnings.length > 0);
  byId("sheet-choice-box").hidden = !hasChoice;
  byId("sheet-choice").replaceChildren(
    makeElement("option", { value: "" }, "The first list of books"),
    makeElement("option", { value: "all" }, "Every sheet"),
    ...sheets.map(sheetOption),
  );
  byId("sheet-choice").value = source.sheet;
}

export function startWorkbookBanner() {
  byId("sheet-choice").addEventListener("change", ({ target }) => {
    const { source, sheets } = desk;
    rememberSheet(sheets, target.value);
    // The file is opened afresh, because another sheet may have headings that the user must be asked about.
    openSource(source.name, () => source);
  });
}
