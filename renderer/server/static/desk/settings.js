// The desk's settings, such as the stock, the printer's offset and the library's name, which are kept between visits.
// Each setting has the name of its control in index.html.

import { loadStored, store } from "../storage.js";
import { menuOptions } from "../words.js";
import { releasedProducts } from "./released.js";
import { announce } from "./state.js";

export const SETTINGS_KEY = "marc-render-desk";
const PREVIEW_KEY = "marc-render";
// The kinds of card to tick for each of the preview's sets. Its "full" set leaves the desk's defaults.
const CARD_KINDS = { main: ["main"], shelflist: ["shelflist"] };
// These settings decide what a book is owed. They are stored on the first visit, so the preview cannot change them.
const FIXED_ON_FIRST_VISIT = ["profile", "language", "style", "fit", "cards", "labels", "reminders"];

const controls = () => [...document.querySelectorAll("[data-settings] [name]")];

export const settings = {};

// Fills the menus, restores the stored settings, and stores each later change.
export function startSettings(offer) {
  for (const name of ["profile", "language", "stock", "labelStock"]) {
    controls()
      .find((each) => each.name === name)
      .append(...menuOptions(name, offer[`${name}s`]));
  }
  const stored = loadStored(SETTINGS_KEY);
  setControls({ ...defaultSettings(), ...stored });
  storeSettings(FIXED_ON_FIRST_VISIT.filter((name) => !(name in stored)));
  for (const each of controls()) {
    each.addEventListener("change", () => {
      readControls();
      storeSettings([each.name]);
      announce("settings", each.name);
    });
  }
}

// Stores only the named settings, so that the changes made in another tab are kept.
function storeSettings(names) {
  const changed = Object.fromEntries(names.map((name) => [name, settings[name]]));
  store(SETTINGS_KEY, { ...loadStored(SETTINGS_KEY), ...changed });
}

// Changes and stores some settings, without announcing it.
export function mergeSettings(values) {
  setControls(values);
  storeSettings(Object.keys(values));
}

// Makes the desk keep track of which books lack this product, "cards" or "labels".
export const remindOf = (product) => mergeSettings({ reminders: [...settings.reminders, product] });

// Returns the values for settings that the desk has not stored.
// A library that has printed from the preview tab has already chosen its stock and lined up its printer there.
// The desk of release 1c841c1 took the preview's wording too, so a library that printed with that desk keeps it.
function defaultSettings() {
  const { profile, language, style, fit, stock, labelStock, right, down, set, label } = loadStored(PREVIEW_KEY);
  const printer = { stock, labelStock, right, down, labelRight: right, labelDown: down };
  const kinds = { cards: CARD_KINDS[set], labels: label?.split(",") };
  const reminders = releasedProducts();
  const wording = reminders ? { profile, language, style, fit } : {};
  return { ...printer, ...kinds, ...wording, reminders };
}

// Sets each control that has a value in `values`, and updates `settings`.
function setControls(values) {
  for (const each of controls()) {
    if (values[each.name] !== undefined) setControl(each, values[each.name]);
  }
  readControls();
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
