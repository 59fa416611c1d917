// Rewording the renderer's messages for someone who does not use the command line.

import { capitalised } from "../words.js";

// The kinds of message that are not listed, because the desk shows the same thing in its own way.
const HIDDEN_KINDS = ["unknown-columns", "unread-copies", "no-call-number", "no-barcode", "abridged"];
// Matches a last clause that mentions marc-render or one of its options.
const ADVICE_FOR_THE_COMMAND = /[;.,] [^;]*(?:marc-render|--[a-z]{3})[^;]*$/;

const REWORDINGS = [
  [/ is the spreadsheet's own error, and was left out/g, " is an error in the cell, so the book prints without it"],
  [/(" is not [^;]*), and was left out/g, "$1, so the book prints without it"],
  [/end it with ";"/g, "put a semicolon after it"],
  [/type each name as "Surname, Forenames;"/g, "type the surname, a comma, the first names and a semicolon"],
];

export const isWorthShowing = ({ kind }) => !HIDDEN_KINDS.includes(kind);

// Returns a message as a full sentence, without any advice about the command line.
export function inPlainWords({ text, tag }) {
  let plain = text.replace(ADVICE_FOR_THE_COMMAND, "");
  for (const [pattern, replacement] of REWORDINGS) plain = plain.replace(pattern, replacement);
  if (!/[.?!]$/.test(plain)) plain += ".";
  const field = tag ? `Field ${tag}: ` : "";
  return field + capitalised(plain);
}

// Returns a sentence that explains why a file gave no books, from the messages about reading it.
export function whyUnreadable(notes) {
  const error = notes.find(({ severity }) => severity === "error");
  if (!error) return "There are no books in it.";
  if (!/^not MARC/.test(error.text)) return inPlainWords(error);
  if (/as XLSX/.test(error.text)) return inPlainWords({ text: error.text.replace("not MARC: ", "") });
  return "It does not look like a list of books. Use a spreadsheet (Excel .xlsx, .ods or .csv) with a heading such as Title above each column, or a MARC file.";
}
