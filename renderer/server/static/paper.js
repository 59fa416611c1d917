// Printing from the browser, which needs no Pango. The sheets take the page's place on paper only.

const paper = document.getElementById("paper");
const FONT_FACE = /@font-face\s*\{[^}]*\}/g;

const style = (textContent, media) => Object.assign(document.createElement("style"), { textContent, media });

export function clearPaper() {
  paper.replaceChildren();
}

// `html` is a whole page from the server's templates.
export async function printPage(html) {
  const sheets = new DOMParser().parseFromString(html, "text/html");
  const styles = [...sheets.querySelectorAll("style")];
  const css = styles.map((each) => each.textContent).join("\n");
  for (const each of styles) each.remove();
  // A browser would not begin to load fonts that are only for print until it was too late.
  const fonts = style((css.match(FONT_FACE) ?? []).join("\n"), "all");
  paper.replaceChildren(fonts, style(css.replace(FONT_FACE, ""), "print"), ...sheets.querySelectorAll("body > *"));
  await Promise.allSettled([...document.fonts].map((font) => font.load()));
  window.print();
}
