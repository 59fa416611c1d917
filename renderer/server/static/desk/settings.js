// The desk's settings, such as the stock, the printer's offset and the library's name, which are kept between visits.
// Each setting has the name of its control in index.html.

import { loadStored, store } from "../storage.js";
import { menuOptions } from "../words.js";
import { announce } from "./state.js";

const KEY = "marc-render-desk";
// The kinds of card to tick for each of the preview's sets. Its "full" set leaves the desk's defaults.
const CARD_KINDS = { main: ["main"], shelflist: ["shelflist"] };

const controls = () => [...document.querySelectorAll("[data-settings] [name]")];

export const settings = {};

// Fills the menus, restores the stored settings, and stores each later change.
// A library that has ever printed cards starts with cards, even if it printed labels last.
export function startSettings(offer, printsCards) {
  for (const name of ["profile", "language", "stock", "labelStock"]) {
    controls()
      .find((each) => each.name === name)
      .append(...menuOptions(name, offer[`${name}s`]));
  }
  const saved = { ...fromPreview(loadStored("marc-render")), ...loadStored(KEY) };
  if (printsCards) saved.product = "cards";
  for (const each of controls()) {
    if (saved[each.name] !== undefined) setControl(each, saved[each.name]);
    each.addEventListener("change", () => {
      readControls();
      store(KEY, settings);
      announce("settings", each.name);
    });
  }
  readControls();
}

// Converts the preview tab's stored settings into defaults for the desk.
// A library that has printed from the preview has already chosen its stock and lined up its printer.
function fromPreview({ profile, language, style, fit, stock, labelStock, right, down, set: cards, label }) {
  const shared = { profile, language, style, fit, stock, labelStock, right, down };
  return { ...shared, labelRight: right, labelDown: down, cards: CARD_KINDS[cards], labels: label?.split(",") };
}

// Sets a control from a stored value. A menu ignores a value that it no longer offers.
function setControl(control, value) {
  if (control.type === "checkbox") control.checked = value.includes(control.value);
  else if (control.type === "radio") control.checked = value === control.value;
  else if (!control.options || [...control.options].some((option) => option.value === value)) control.value = value;
}

// Copies every control's value into `settings`. A group of tick boxes gives a list.
function readControls() {
  for (const { name, type, value, checked } of controls()) {
    if (type === "checkbox")
      settings[name] = controls()
        .filter((each) => each.name === name && each.checked)
        .map((each) => each.value);
    else if (type !== "radio" || checked) settings[name] = value;
  }
}

export const profileAndLanguage = () => ({ profile: settings.profile, language: settings.language });
export const stockFor = (product) => (product === "labels" ? settings.labelStock : settings.stock);

// Returns the printer's offset for cards or labels, in mm, as "right,down".
export function offsetFor(product) {
  const shifts = product === "labels" ? [settings.labelRight, settings.labelDown] : [settings.right, settings.down];
  return shifts.map((mm) => Math.max(-30, Math.min(30, Number(mm) || 0))).join();
}

// Returns the value of the tick box that covers a kind of card.
export const tickBoxFor = (kind) => (["main", "title", "subject", "shelflist"].includes(kind) ? kind : "other");
