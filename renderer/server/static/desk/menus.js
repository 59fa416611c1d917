// The menus of step 2: what a column or a subfield can hold, in the user's words.

import { makeElement } from "../dom.js";

// The meanings of a spreadsheet's column, by the heading of their group in the menu.
export const COLUMNS = {
  "The book": {
    title: "Title",
    subtitle: "Subtitle",
    series: "Series",
    "series-number": "Number in the series",
    edition: "Edition",
    subjects: "Subjects",
    summary: "Summary",
    notes: "Notes",
    pages: "Number of pages",
    extent: "Pages, illustrations and size",
    language: "Language",
  },
  People: {
    author: "Author",
    "inverted-author": "Author, surname first",
    "other-authors": "Other authors",
    surname: "Author’s surname",
    forename: "Author’s first name",
    "middle-name": "Author’s middle name",
    "corporate-author": "Organisation as author",
    editor: "Editor",
    illustrator: "Illustrator",
    translator: "Translator",
    role: "Roles of the names in the column before",
    responsibility: "“By” line, as on the title page",
  },
  "On the shelf": {
    "call-number": "Call number (shelf mark)",
    class: "Class number",
    cutter: "Author’s letters (Cutter)",
    "call-prefix": "Prefix, such as REF",
    dewey: "Dewey number",
    "lc-class": "Library of Congress class",
    barcode: "Barcode",
    accession: "Accession number",
    copies: "Number of copies",
    "copy-number": "Copy number",
    volume: "Volume",
    location: "Room or branch",
    status: "Status: withdrawn or lost",
  },
  Publishing: {
    publisher: "Publisher",
    place: "Place of publication",
    year: "Year",
    date: "Date of publication",
    publication: "Place, publisher and year",
    isbn: "ISBN",
    issn: "ISSN",
    lccn: "Library of Congress number",
  },
  "A chapter or article": {
    host: "The book or journal that it is in",
    "host-author": "That book’s author",
    issue: "That journal’s issue",
  },
  Filing: { "sort-character": "Where the title’s filing begins" },
  "Scanned books": { "fetched-record": "The record that was looked up" },
};

// The meanings of a subfield, for a field that holds a call number and for one that holds copies.
export const SUBFIELDS = {
  "call-number": { "On the shelf": { call_number: "Call number, or a part of it" } },
  copies: {
    "On the shelf": {
      call_number: "Call number, or a part of it",
      prefix: "Before the call number",
      suffix: "After the call number",
      item_call_number: "Alternative call number",
      scheme: "Kind of call number",
      place: "Room or branch",
    },
    "The copy": {
      barcode: "Barcode",
      accession: "Accession number",
      copy: "Copy number",
      volume: "Volume",
      held: "Volumes held",
      note: "Note for readers",
      status: "Whether it is withdrawn",
    },
  },
};

// Makes a menu of grouped meanings, with `meaning` selected. A meaning that is in no group, such as a tag, is added.
export function makeMeaningMenu(groups, meaning, properties) {
  const options = (names) => Object.entries(names).map(([value, name]) => new Option(name, value));
  const menu = makeElement("select", properties, new Option("Do not print", ""));
  menu.append(...Object.entries(groups).map(([label, names]) => makeElement("optgroup", { label }, ...options(names))));
  if (![...menu.options].some(({ value }) => value === meaning)) menu.append(new Option(`MARC ${meaning}`, meaning));
  menu.value = meaning;
  return menu;
}
