// The desk's progress bar and its error banner.

import { byId, setText } from "../dom.js";

const tasks = new Map();

export const isBusy = (task) => tasks.has(task);

// Shows a named task's progress, or ends the task if `text` is empty. The bar shows the task that began last.
// `share` runs from 0 to 1. Without it, the bar shows only that work is going on.
export function showProgress(task, text, share) {
  if (text) tasks.set(task, { text, share });
  else tasks.delete(task);
  const shown = [...tasks.values()].at(-1);
  byId("working").hidden = !shown;
  setText("working-text", shown?.text ?? "");
  if (shown?.share) byId("working-bar").value = shown.share;
  else byId("working-bar").removeAttribute("value");
  byId("desk-panel").classList.toggle("loading", tasks.has("loading"));
}

// Shows what went wrong and why, or hides the banner if `what` is empty.
export function showProblem(what, why = "") {
  byId("problem").hidden = !what;
  setText("problem-what", what);
  setText("problem-why", why);
}
