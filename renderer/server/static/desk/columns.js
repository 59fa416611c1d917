// Step 2: showing how the file was read, with a menu to correct the meaning of each column or subfield.

import { byId, makeElement, setText } from "../dom.js";
import { saveDownload } from "../files.js";
import { request } from "../requests.js";
import { countOf } from "../words.js";
import { signalRenewer } from "./batches.js";
import { requestBookCards } from "./job.js";
import { rereadSource } from "./loading.js";
import { libraryChoices, columnMeanings, proposeColumn, proposeField } from "./meanings.js";
import { COLUMNS, makeMeaningMenu, SUBFIELDS } from "./menus.js";
import { showProblem } from "./progress.js";
import { profileAndLanguage } from "./settings.js";
import { desk, on } from "./state.js";

const nextSignal = signalRenewer();

// Makes a table row: a column's letter and name, some of its values, and a control for its meaning.
function makeRow(letter, name, values, control, isGuess) {
  return makeElement(
    "tr",
    {},
    makeElement("th", { scope: "row" }, letter && makeElement("span", { className: "letter" }, letter), " ", name),
    makeElement(
      "td",
      {},
      makeElement(
        "div",
        { className: "values" },
        ...values.map((value) => makeElement("span", { title: value }, value)),
      ),
    ),
    makeElement("td", {}, control, isGuess && makeElement("span", { className: "badge guess" }, "Our guess")),
  );
}

// Makes the row for one column of a spreadsheet. Choosing a different meaning reads the file again.
function columnRow(column) {
  const { letter, heading, values, meaning } = column;
  if (!heading)
    return makeRow(
      letter,
      "No heading",
      values,
      makeElement("small", {}, "To print it, give it a heading in your spreadsheet."),
    );
  const onchange = ({ target }) => {
    column.isGuess = false;
    proposeColumn(heading, target.value);
    rereadSource();
  };
  const menu = makeMeaningMenu(COLUMNS, meaning, {
    id: `column-${letter}`,
    ariaLabel: `What “${heading}” holds`,
    onchange,
  });
  const name = column.is_hidden ? `${heading} (hidden)` : heading;
  return makeRow(letter, name, values, menu, column.isGuess);
}

// Makes the rows for a MARC field that seems to hold copies or call numbers, one for each subfield.
function fieldGroup(field, at) {
  const rows = field.meanings.map((subfield) => {
    const onchange = ({ target }) => {
      proposeField(subfield, target.value);
      subfield.isChosen = true;
      rereadSource();
    };
    const name = `Field ${field.tag}, part ${subfield.code}`;
    const menu = makeMeaningMenu(SUBFIELDS[field.holds], subfield.meaning, {
      id: `part-${at}-${subfield.code}`,
      ariaLabel: `What ${name.toLowerCase()} holds`,
      onchange,
    });
    return makeRow("", name, subfield.values, menu, field.isGuess && subfield.meaning && !subfield.isChosen);
  });
  const what = field.holds === "copies" ? "your copies" : "your call numbers";
  return makeGroup(
    `Field ${field.tag} seems to describe ${what}${field.isGuess ? ". Please check" : ""}`,
    rows,
    field.isGuess,
  );
}

// Makes a titled group of rows, highlighted if the user should check it. Returns false if there are no rows.
function makeGroup(title, rows, needsChecking) {
  const heading = makeElement(
    "tr",
    { className: "group" },
    makeElement("th", { colSpan: 3, scope: "rowgroup" }, title),
  );
  return rows.length > 0 && makeElement("tbody", { className: needsChecking ? "asking" : "" }, heading, ...rows);
}

// Returns the sentences above the table. `unknown` is the columns whose headings were not recognised.
function introduction(unknown) {
  if (!desk.books.length) {
    const hasTitles = desk.columns.some(({ meaning }) => meaning === "title");
    return hasTitles
      ? "There are no books under these headings."
      : "We cannot tell which column has the titles. Choose “Title” beside it.";
  }
  const found = `We found ${countOf(desk.books.length, "book")} in ${desk.source.name}.`;
  if (unknown.length)
    return `${found} Check the yellow ${unknown.length > 1 ? "rows" : "row"}. We will remember your answers next time.`;
  if (desk.fields.length)
    return `${found} This file keeps its copies in a way of its own. We will remember your answers next time.`;
  return `${found} ${desk.columns.length ? "If a column was misread, change it here." : "There is nothing to check."}`;
}

// Redraws the whole step, keeping the keyboard's focus on the same menu.
function showColumns() {
  if (!desk.source) return;
  const focused = document.activeElement.id;
  const unknown = desk.columns.filter(({ isUnknown }) => isUnknown);
  const known = desk.columns.filter(({ isUnknown }) => !isUnknown);
  const groups = [
    makeGroup(
      `We did not recognise ${unknown.length > 1 ? "these headings" : "this heading"}`,
      unknown.map(columnRow),
      true,
    ),
    makeGroup(unknown.length ? "We recognised these" : "Your columns", known.map(columnRow)),
    ...desk.fields.map(fieldGroup),
  ].filter(Boolean);
  byId("meanings").replaceChildren(byId("meanings").tHead, ...groups);
  byId("meanings-box").hidden = !groups.length;
  setText("columns-intro", introduction(unknown));
  const lost = desk.leftOut
    .slice(0, 3)
    .map(({ doubts }) => makeElement("li", { className: "doubt" }, `${doubts[0]} It cannot be printed.`));
  byId("remarks").replaceChildren(...lost, ...desk.remarks.slice(0, 5).map((text) => makeElement("li", {}, text)));
  if (byId("meanings").contains(byId(focused))) byId(focused).focus();
  showFirstCard();
}

// Shows one sample card, preferably of a book that has a call number and all the fields in question.
async function showFirstCard() {
  const signal = nextSignal();
  const isGoodExample = ({ record, callNumber }) =>
    callNumber && desk.fields.every(({ tag }) => record.includes(`["${tag}",`));
  const book = desk.books.find(isGoodExample) ?? desk.books[0];
  byId("first-card-box").hidden = !book;
  if (!book) return;
  try {
    const { html } = await requestBookCards(book, signal, 1);
    byId("first-card").innerHTML = html;
  } catch (error) {
    if (!signal.aborted) byId("first-card").textContent = error.message;
  }
}

// Downloads the user's choices as a profile, which the marc-render command can use.
async function saveProfile() {
  const headings = desk.columns.map(({ heading }) => heading);
  const columns = Object.fromEntries(
    Object.entries(columnMeanings()).filter(([heading]) => headings.includes(heading)),
  );
  try {
    await saveDownload(
      await request(
        "desk/profile",
        profileAndLanguage(),
        JSON.stringify({ choices: { ...libraryChoices(), columns }, dialect: desk.dialect }),
      ),
      "my-library.toml",
    );
  } catch (error) {
    showProblem("The profile was not saved.", error.message);
  }
}

export function startColumns() {
  on("books", () => desk.step === "columns" && showColumns());
  byId("save-profile").addEventListener("click", saveProfile);
}

export const enterColumns = showColumns;
