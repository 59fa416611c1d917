// Starts the page, and switches between its two tabs: the print desk and the MARC preview.
// Each tab is a module that exports `start` (called once), `enter`, `leave`, `openDropped` and `print`.

import * as desk from "./desk/desk.js";
import { byId, makeElement } from "./dom.js";
import { acceptDrops } from "./files.js";
import { clearPaper } from "./paper.js";
import * as preview from "./preview/page.js";
import { request, requestJson, fetchPdfSupport } from "./requests.js";

const TABS = { desk, preview };
let currentTab;

// Shows the tab that the address names: the preview for "#preview", and otherwise the desk.
function showTab() {
  const name = location.hash === "#preview" ? "preview" : "desk";
  if (currentTab !== TABS[name]) {
    currentTab?.leave();
    clearPaper();
  }
  for (const each of Object.keys(TABS)) {
    byId(`${each}-panel`).hidden = each !== name;
    Object.assign(byId(`${each}-tab`), { ariaSelected: String(each === name), tabIndex: each === name ? 0 : -1 });
  }
  document.title = name === "desk" ? "Print desk" : "MARC preview";
  currentTab = TABS[name];
  currentTab.enter();
}

// Handles the tab buttons, Ctrl+P and dropped files.
function addListeners() {
  window.addEventListener("hashchange", showTab);
  byId("desk-tab").addEventListener("click", () => (location.hash = desk.currentStep()));
  byId("preview-tab").addEventListener("click", () => (location.hash = "preview"));
  byId("tabs").addEventListener("keydown", ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    const other = byId(currentTab === desk ? "preview-tab" : "desk-tab");
    other.focus();
    other.click();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "p" || !(event.ctrlKey || event.metaKey) || event.shiftKey) return;
    event.preventDefault(); // the tab opens the print dialogue itself, once its sheets are ready
    currentTab.print();
  });
  acceptDrops((files) => currentTab.openDropped(files));
}

byId("help").addEventListener("click", () => byId("help-dialog").showModal());
try {
  const [offer, { stocks }, css] = await Promise.all([
    requestJson("api/choices"),
    requestJson("desk/stocks"),
    request("api/stylesheet.css").then((response) => response.text()),
  ]);
  document.head.prepend(makeElement("style", { textContent: css, media: "screen" }));
  const pdf = fetchPdfSupport();
  for (const tab of Object.values(TABS)) await tab.start({ ...offer, layouts: stocks }, pdf);
  addListeners();
  showTab();
  byId("starting").hidden = true;
} catch (error) {
  byId("starting").textContent = error.message;
}
