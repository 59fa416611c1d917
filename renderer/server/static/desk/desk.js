// The print desk tab: starting its four steps, and moving between them.

import { byId, isDisabled, setDisabled, setText } from "../dom.js";
import { formatNumber } from "../words.js";
import { startAlignment } from "./alignment.js";
import { enterColumns, startColumns } from "./columns.js";
import { enterList, startList } from "./list.js";
import { rereadSource, waitForRereading } from "./loading.js";
import { acceptProposals, needsAgreement } from "./meanings.js";
import { isMemoryFile, loadMemory, startMemoryFile } from "./memory-file.js";
import { showUnanswered } from "./outcome.js";
import { startPaperLists } from "./paper-lists.js";
import { forgetPrinted, startPrinted } from "./printed.js";
import { chooseOwedProduct, discardJob, printJob, rebuildJob, startPrinting } from "./printing.js";
import { isBusy, showProblem } from "./progress.js";
import { showPullBanners, startPullList } from "./pull-list.js";
import { pairBooks } from "./recognising.js";
import { startReferences, takeDroppedReferences } from "./references.js";
import { startScans } from "./scans.js";
import { startSettings } from "./settings.js";
import { startSheet } from "./sheet.js";
import { openFiles, startSources } from "./sources.js";
import { setStandings, updateStandings } from "./standings.js";
import { announce, booksAndReferences, booksInWords, desk, goTo, on, tickedBooks } from "./state.js";
import { showWarnings, startWarnings } from "./warnings.js";
import { showWorkbookBanner, startWorkbookBanner } from "./workbook-sheets.js";

const STEPS = ["books", "columns", "choose", "print"];
const NEXT_LABELS = { books: "Next", columns: "Next: choose books", choose: "Next: print" };

export const currentStep = () => desk.step;
export const leave = discardJob;

// Opens files that were dropped on the page: references, a saved memory, or a list of books.
export async function openDropped(files) {
  if (takeDroppedReferences(files)) return undefined;
  if (files.length === 1 && (await isMemoryFile(files[0]))) return loadMemory(files[0]);
  return openFiles(files);
}

// Has the user done enough to go to this step?
function canEnter(step) {
  const hasBooks = desk.books.length > 0 && !needsAgreement();
  return {
    books: true,
    columns: Boolean(desk.source),
    choose: hasBooks,
    print: hasBooks && Boolean(desk.single ?? tickedBooks().length),
  }[step];
}

const nextStep = () => STEPS[STEPS.indexOf(desk.step) + 1];

// Shows the step that the address names, or the first step if the user cannot go there yet.
export function enter() {
  const asked = location.hash.slice(1);
  const step = canEnter(asked) ? asked : "books";
  if (asked && step !== asked) history.replaceState(null, "", `#${step}`);
  const hasMoved = step !== desk.step;
  desk.step = step;
  if (step !== "print") desk.single = null;
  if (hasMoved && desk.source) showProblem("");
  for (const each of STEPS) byId(`step-${each}`).hidden = each !== step;
  if (step === "columns") enterColumns();
  if (step === "choose") enterList();
  if (step === "print" && hasMoved) chooseOwedProduct();
  rebuildJob();
  showNavigation();
  if (hasMoved) byId(`step-${step}`).querySelector("h2").focus();
}

// Handles Ctrl+P: prints a list, the test sheet or the job if one is showing, or else tries to go to the last step.
export function print() {
  const listButton = document.querySelector("dialog[open] [data-prints-list]");
  if (listButton) listButton.click();
  else if (byId("alignment").open) byId("test-sheet").click();
  else if (desk.step === "print") printJob();
  else if (canEnter("print")) goTo("print");
  else showProblem("There is nothing to print yet.", "Open your books, and tick those that you want.");
}

// Updates the row of steps at the top, the Back and Next buttons, and the warnings.
function showNavigation() {
  const { step, books, source } = desk;
  const ticked = tickedBooks().length;
  const notes = {
    books: source?.name,
    choose: desk.single
      ? "One card"
      : canEnter("choose") && `${formatNumber(ticked)} of ${formatNumber(booksAndReferences().length)} ticked`,
  };
  for (const each of STEPS) {
    const tab = byId(`to-${each}`);
    setDisabled(tab, !canEnter(each));
    tab.ariaCurrent = each === step ? "step" : null;
    tab.classList.toggle("passed", STEPS.indexOf(each) < STEPS.indexOf(step));
    tab.querySelector("small").textContent = notes[each] || "";
  }
  byId("way").hidden = step === "books" && !source;
  byId("back").hidden = step === "books";
  byId("already-box").hidden = step !== "choose";
  byId("next").hidden = step === "print";
  byId("sending").hidden = step !== "print";
  setText("next", step === "columns" && needsAgreement() ? "These are right: choose books" : (NEXT_LABELS[step] ?? ""));
  const cannotGoOn = (step === "choose" && !ticked) || (step === "columns" && !books.length);
  setDisabled(byId("next"), cannotGoOn);
  const hints = {
    books: source && `Open now: ${source.name}`,
    choose: ticked ? `${booksInWords(tickedBooks())} ticked` : "Tick at least one book",
  };
  setText("way-note", hints[step] || "");
  showWarnings();
  showPullBanners();
  showWorkbookBanner();
}

// Handles the Next button. If a change is making the books be read again, it waits for that first.
async function goToNextStep() {
  const { step } = desk;
  await waitForRereading();
  if (step !== desk.step || isDisabled(byId("next")) || isBusy("loading")) return;
  if (desk.step === "columns") acceptProposals();
  goTo(nextStep());
}

async function confirmForgetPrinted() {
  const question = "Erase the record of what you have printed? Every book will count as new. This cannot be undone.";
  if (!window.confirm(question)) return;
  await forgetPrinted();
  setStandings(desk.books);
  for (const book of desk.books) book.isTicked = true;
  announce("books");
}

// Sets up the tab. `offer` has the renderer's choices and limits, and `pdf` is a promise of { hasPdf, remedy }.
export async function start(offer, pdf) {
  desk.offer = offer;
  await startPrinted();
  startSettings(offer);
  // These listeners come first, because the steps' listeners read the standings.
  on("memory", () => pairBooks(desk.books));
  for (const name of ["printed", "memory", "settings"]) on(name, () => updateStandings(booksAndReferences()));
  startReferences();
  startMemoryFile();
  showUnanswered();
  startSources();
  startScans();
  startColumns();
  startList();
  startSheet();
  startAlignment();
  startWarnings();
  startWorkbookBanner();
  startPullList();
  startPaperLists();
  startPrinting(pdf);
  for (const step of STEPS) byId(`to-${step}`).addEventListener("click", () => canEnter(step) && goTo(step));
  byId("next").addEventListener("click", goToNextStep);
  byId("back").addEventListener("click", () => goTo(STEPS[STEPS.indexOf(desk.step) - 1]));
  byId("forget").addEventListener("click", confirmForgetPrinted);
  for (const name of ["books", "references", "ticks"]) on(name, showNavigation);
  on("settings", (name) => {
    if (["profile", "language"].includes(name) && desk.source) rereadSource({ keepTicks: true });
  });
}
