// What each spreadsheet column or MARC subfield holds, such as the title or the barcode.
// A meaning is first proposed, by our guess or by the user's menu. It is stored only when the user agrees to it.

import { loadStored, store } from "../storage.js";
import { settings } from "./settings.js";
import { desk } from "./state.js";

export const MEANINGS_KEY = "marc-render-meanings";
const MOST_HEADINGS = 200; // the stored headings are all sent in a URL, so their number is limited

const agreed = { columns: new Map(), fields: [] };
const proposed = { columns: new Map(), hasFields: false };
agreeTo(loadStored(MEANINGS_KEY));

// Adds to the agreed meanings. `columns` has pairs of a heading and its meaning.
function agreeTo({ columns = [], fields = [] }) {
  for (const [heading, meaning] of columns) {
    agreed.columns.delete(heading); // this moves the heading to the end, since only the newest are stored
    agreed.columns.set(heading, meaning);
  }
  const others = agreed.fields.filter(({ tag }) => !fields.some((field) => field.tag === tag));
  agreed.fields = [...others, ...fields];
}

// Adds to the agreed meanings, and stores them together with any that another tab has stored.
export function mergeMeanings(meanings) {
  agreeTo(loadStored(MEANINGS_KEY));
  agreeTo(meanings);
  store(MEANINGS_KEY, { columns: [...agreed.columns].slice(-MOST_HEADINGS), fields: agreed.fields });
}

// Returns a field without its sample values. A value may be a borrower's name or a price, so none is stored or sent.
const withoutValues = ({ tag, holds, shape, names, coded, fallback, meanings }) => ({
  tag,
  holds,
  shape,
  names,
  coded,
  fallback,
  meanings: meanings.map(({ code, meaning }) => ({ code, meaning })),
});

// Returns the meaning of each heading. A proposal overrides what was agreed before.
export const columnMeanings = () => Object.fromEntries([...agreed.columns, ...proposed.columns]);
export const needsAgreement = () => proposed.columns.size > 0 || proposed.hasFields;
export const isProposed = (heading) => proposed.columns.has(heading);
export const proposeColumn = (heading, meaning) => proposed.columns.set(heading, meaning);

// Changes a subfield's meaning, which the user will then be asked to agree to.
export function proposeField(subfield, meaning) {
  subfield.meaning = meaning;
  proposed.hasFields = true;
}

export function dropProposals() {
  proposed.columns.clear();
  proposed.hasFields = false;
}

// Proposes a meaning for each visible, unrecognised column. Returns true if a guess needs the file to be read again.
// Pasted rows with no headings are always proposed afresh, since their columns may differ from last time's.
export function proposeGuesses(columns, isUnheaded) {
  const unknown = columns.filter(
    ({ heading, meaning, is_hidden: isHidden }) => heading && !isHidden && (isUnheaded || !(meaning || agreed.columns.has(heading))),
  );
  for (const { heading, meaning, guess } of unknown) proposeColumn(heading, meaning || guess);
  return unknown.some(({ guess }) => guess);
}

// Returns the MARC fields to show in step 2: the renderer's new guesses, and the agreed fields that these books have.
// What was agreed for a tag applies to every file with that tag, even a file that is too short to guess from.
export function fieldsFor(guesses, books) {
  const known = agreed.fields.filter(({ tag }) => books.some(({ record }) => record.includes(`["${tag}",`)));
  const fresh = guesses.filter(({ tag }) => !known.some((field) => field.tag === tag));
  proposed.hasFields = fresh.length > 0;
  const withValues = (field) => {
    const found = guesses.find(({ tag }) => tag === field.tag)?.meanings ?? [];
    const meanings = new Map(found.map(({ code, values }) => [code, { code, values, meaning: "" }]));
    const agreedSubfields = field.meanings.map((each) => ({ values: [], ...meanings.get(each.code), ...each }));
    const agreedCodes = agreedSubfields.map(({ code }) => code);
    const newSubfields = [...meanings.values()].filter(({ code }) => !agreedCodes.includes(code));
    return { ...field, meanings: [...agreedSubfields, ...newSubfields] };
  };
  return [...fresh.map((field) => ({ ...field, isGuess: true })), ...known.map(withValues)];
}

// Accepts all the proposed meanings, and stores them for next time.
export function acceptProposals() {
  mergeMeanings({ columns: proposed.columns, fields: desk.fields.map(withoutValues) });
  for (const each of [...desk.fields, ...desk.columns]) each.isGuess = each.isUnknown = false;
  dropProposals();
}

// Returns the library's name and the fields' meanings, which go with every request about books that have been read.
export function libraryChoices(fields = desk.fields) {
  return { name: settings.name.trim(), nameOn: settings.nameOn, fields: fields.map(withoutValues) };
}
