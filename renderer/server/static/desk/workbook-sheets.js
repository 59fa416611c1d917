// A banner that says which of a workbook's sheets were not read and what the workbook hides, with a menu of sheets.

import { byId, makeElement, setText } from "../dom.js";
import { formatList } from "../words.js";
import { inPlainWords } from "./doubts.js";
import { openSource } from "./loading.js";
import { rememberSheet } from "./sheet-choice.js";
import { desk } from "./state.js";

const MOST_NOTES = 6;
const SHEET_AND_TEXT = /^(?:Sheet (".*?"): )?(.*)/s;

// Returns the menu's option for one sheet. The renderer ignores capitals in a name, and takes "all" for every sheet.
const sheetOption = (name) => makeElement("option", { value: name === "all" ? "ALL" : name }, `Only “${name}”`);

// Returns a sentence for each message. What is said of several sheets in the same words is said once, of them all.
function sentencesFor(notes) {
  const sheetsByText = new Map();
  for (const note of notes) {
    const [, sheet, text] = inPlainWords(note).match(SHEET_AND_TEXT);
    sheetsByText.set(text, [...(sheetsByText.get(text) ?? []), sheet]);
  }
  return [...sheetsByText].map(([text, sheets]) => {
    if (!sheets[0]) return text;
    return `${sheets.length > 1 ? "Sheets" : "Sheet"} ${formatList(sheets)}: ${text}`;
  });
}

export function showWorkbookBanner() {
  const { source, step, sheets, workbookNotes } = desk;
  const hasChoice = sheets.length > 1;
  byId("workbook").hidden = !source || step === "books" || !(hasChoice || workbookNotes.length);
  if (byId("workbook").hidden) return;
  const warnings = workbookNotes.filter(({ severity }) => severity === "warning");
  const notices = workbookNotes.filter(({ severity }) => severity !== "warning");
  const all = sentencesFor([...warnings, ...notices]);
  const sentences = all.slice(0, MOST_NOTES);
  if (all.length > MOST_NOTES) sentences.push(`There are ${all.length - MOST_NOTES} more like these.`);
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
