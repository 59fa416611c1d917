// Printing from the browser, which works even if the server cannot make PDF.
// The sheets are loaded into #paper. That element is hidden on screen, and is the only one that prints.

import { byId, makeElement } from "./dom.js";

const FONT_FACE = /@font-face\s*\{[^}]*\}/g;

const makeStyle = (textContent, media) => makeElement("style", { textContent, media });

// Empties #paper, so that the browser's own Print cannot print sheets that are out of date.
export function clearPaper() {
  byId("paper").replaceChildren();
}

// Puts sheets into #paper, and waits for their fonts to load.
// Each of `pages` is a whole HTML document from our templates. The last one's styles and fonts serve for all.
export async function loadPaper(pages) {
  let css = "";
  const sections = pages.map((html, at) => {
    const sheets = new DOMParser().parseFromString(html, "text/html");
    const styles = [...sheets.querySelectorAll("style")];
    css = styles.map((each) => each.textContent).join("\n");
    for (const each of styles) each.remove();
    return makeElement("div", { style: at ? "break-before: page" : "" }, ...sheets.body.children);
  });
  // The fonts apply to all media, since a browser would load print-only fonts too late for the printout.
  const fonts = makeStyle((css.match(FONT_FACE) ?? []).join("\n"), "all");
  byId("paper").replaceChildren(fonts, makeStyle(css.replace(FONT_FACE, ""), "print"), ...sections);
  await Promise.allSettled([...document.fonts].map((font) => font.load()));
}

// Loads HTML documents into #paper, and opens the browser's print dialogue.
export async function printPages(pages) {
  await loadPaper(pages);
  window.print();
}
