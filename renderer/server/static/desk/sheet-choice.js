// Remembering which sheet of a workbook the user chose to read.
// A file's name often changes from month to month, so a workbook is recognised by the names of its sheets.

import { loadStored, store } from "../storage.js";

export const SHEET_CHOICES_KEY = "marc-render-sheet-choices";

const workbookKey = (sheetNames) => JSON.stringify([...sheetNames].sort());

// Returns the choice for the workbook with these sheets: a sheet's name, "all", or "" for the first list of books.
export const chosenSheet = (sheetNames) => String(loadStored(SHEET_CHOICES_KEY)[workbookKey(sheetNames)] ?? "");

// Adds to the stored choices. `choices` has the form in which they are stored.
export const mergeSheetChoices = (choices) =>
  store(SHEET_CHOICES_KEY, { ...loadStored(SHEET_CHOICES_KEY), ...choices });

export const rememberSheet = (sheetNames, choice) => mergeSheetChoices({ [workbookKey(sheetNames)]: choice });
