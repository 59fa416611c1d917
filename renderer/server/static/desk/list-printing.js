// Printing a list from its dialogue. This is shared by the lists of books and the list of cards to pull.

import { isDisabled, setDisabled } from "../dom.js";
import { printPages } from "../paper.js";
import { request } from "../requests.js";
import { libraryChoices } from "./meanings.js";
import { discardJob, rebuildJob } from "./printing.js";
import { mergeSettings, profileAndLanguage, settings } from "./settings.js";
import { desk } from "./state.js";

// Asks a route for a list's pages, and returns them as HTML. `sent` has the list's lines and options.
export async function requestList(path, sent) {
  const body = JSON.stringify({ ...sent, choices: libraryChoices(), dialect: desk.dialect, paper: settings.listPaper });
  if (new Blob([body]).size > desk.offer.limits.bytes) {
    throw new Error("It is too long for the desk. Your technical helper can print it with marc-render.");
  }
  return (await request(path, profileAndLanguage(), body)).text();
}

// Sets up a dialogue's Print button and its menu of paper. `makePage(say)` returns a promise of the list's HTML.
// It may call `say` with a sentence about its progress.
export function startListDialog(dialog, makePage) {
  const button = dialog.querySelector("[data-prints-list]");
  const say = (text) => (dialog.querySelector(".list-status").textContent = text);
  button.addEventListener("click", async () => {
    if (isDisabled(button)) return;
    setDisabled(button);
    say("Making the list…");
    try {
      const page = await makePage(say);
      say("");
      if (!dialog.open) return;
      discardJob(); // otherwise, the desk would take this printing for the job's cards
      await printPages([page]);
    } catch (error) {
      say(`The list could not be made. ${error.message}`);
    } finally {
      setDisabled(button, false);
    }
  });
  // Both dialogues have this menu, and the two must agree before the settings are read.
  dialog.querySelector("[name=listPaper]").addEventListener("input", ({ target }) => {
    mergeSettings({ listPaper: target.value });
  });
  dialog.addEventListener("close", () => {
    say("");
    rebuildJob();
  });
}
