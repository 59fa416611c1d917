// "Copy as picture" and "Save as picture", for the preview's display and cards.

import { byId, isDisabled, makeElement, setDisabled, setText } from "../dom.js";
import { saveDownload } from "../files.js";
import { request } from "../requests.js";
import { drawAsPng } from "./png.js";

const MOST_CARDS = 12; // in one picture, as for `cards -o card.png`

// A picture is for a document, so it is black on white, whatever the colours of the page.
const FRAME_STYLE = "color-scheme: light; color: #000; font: 15px/1.4 system-ui, sans-serif; width: max-content";
const DISPLAY_CSS = `.pictured { box-sizing: border-box; width: 160mm; padding: 0 4mm; }
  .pictured .marc-record:last-child { border: 0; }`;
const CARDS_CSS = `.pictured .marc-cards { flex-direction: column; gap: 3mm; }
  .pictured .marc-cards .marc-card { border-radius: 0; background: #fff; box-shadow: inset 0 0 0 0.25mm #777; }`;

const shownCards = () => [...byId("cards").querySelectorAll(".marc-card")];
const requestText = async (...parameters) => (await request(...parameters)).text();

// Returns a copy of one of the preview's panes, in a frame that has the given styles.
function framedCopy(id, css) {
  const content = makeElement("div", { className: "pictured" }, ...byId(id).cloneNode(true).childNodes);
  return makeElement("div", { style: FRAME_STYLE }, content, makeElement("style", { textContent: css }));
}

// Draws a framed copy, with the renderer's stylesheet before the frame's own styles.
async function drawFrame(frame) {
  frame.prepend(makeElement("style", { textContent: await requestText("api/stylesheet.css") }));
  return drawAsPng(frame);
}

const drawDisplay = () => drawFrame(framedCopy("display", DISPLAY_CSS));

// Draws the card that the menu names, or all the cards, one under another.
async function drawCards() {
  const frame = framedCopy("cards", CARDS_CSS);
  const chosen = byId("pictured-card").value;
  frame.querySelectorAll(".marc-card").forEach((card, at) => {
    if (chosen !== "all" && Number(chosen) !== at) card.remove();
  });
  // Typeset cards come with their fonts, but typed cards have them only in a whole page.
  if (!frame.querySelector(".marc-typeset")) {
    const fonts = await requestTypewriterFonts(frame.querySelector(".marc-cards").textContent);
    frame.append(makeElement("style", { textContent: fonts }));
  }
  return drawFrame(frame);
}

// Returns the CSS that embeds the fonts in which a text prints on typed cards.
// A page embeds ASCII and the characters that it uses, so we ask for a card whose title has the text's other ones.
async function requestTypewriterFonts(text) {
  const characters = [...new Set(text.match(/[^ -~\s]/gu))].join(" ");
  const record = { fields: [{ 245: { ind1: "0", ind2: "0", subfields: [{ a: `A ${characters}` }] } }] };
  const body = JSON.stringify({ leader: "00000nam a2200000 a 4500", ...record });
  const page = await requestText("api/cards", { format: "page", style: "typed" }, body);
  const styles = new DOMParser().parseFromString(page, "text/html").querySelectorAll("body style");
  return [...styles].map((style) => style.textContent).join("\n");
}

// Puts a picture on the clipboard. Safari allows that only during the click, so the picture is passed as a promise.
async function copyPicture(picture) {
  try {
    await navigator.clipboard.write([new ClipboardItem({ "image/png": picture })]);
  } catch {
    await picture; // if the picture could not be drawn, that is the error to show
    throw new Error("This browser does not allow copying here. Use “Save as picture”.");
  }
  return "Copied. Paste it into your document.";
}

async function savePicture(picture, name) {
  return `Saved ${await saveDownload(new Response(await picture), name)}.`;
}

// Makes a pane's two buttons work. `draw` returns a promise of its picture.
function listenToButtons(pane, draw, fileName) {
  const status = `${pane}-picture-status`;
  for (const [verb, deliver] of Object.entries({ copy: copyPicture, save: savePicture })) {
    byId(`${verb}-${pane}`).addEventListener("click", async ({ target }) => {
      if (isDisabled(target)) return;
      setText(status, "Making the picture…");
      setText(status, await deliver(draw(), fileName).catch((error) => `No picture. ${error.message}`));
    });
  }
}

// Updates the buttons and the menu of cards, after the panes have changed.
export function offerPictures() {
  const count = shownCards().length;
  const menu = byId("pictured-card");
  const chosen = menu.value;
  const options = Array.from({ length: count }, (_, at) => new Option(`Card ${at + 1}`, at));
  if (count > 1 && count <= MOST_CARDS) options.push(new Option(`All ${count} cards`, "all"));
  menu.replaceChildren(...options);
  if (options.some(({ value }) => value === chosen)) menu.value = chosen;
  const hasDisplay = byId("display").textContent.trim() && !byId("display").querySelector(".unprinted");
  for (const [pane, isEmpty] of Object.entries({ cards: !count, display: !hasDisplay })) {
    for (const verb of ["copy", "save"]) setDisabled(byId(`${verb}-${pane}`), isEmpty);
    setText(`${pane}-picture-status`, "");
  }
}

export function startPictures() {
  listenToButtons("display", drawDisplay, "display.png");
  listenToButtons("cards", drawCards, "card.png");
}
