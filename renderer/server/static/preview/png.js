// Drawing HTML as a PNG picture, in the browser. The HTML is put in an SVG image, and that is drawn on a canvas.
// Such an image can load nothing, so its styles and fonts must all be inside it.

import { makeElement } from "../dom.js";

const DOTS_PER_INCH = 300;
const SCALE = DOTS_PER_INCH / 96; // CSS has 96 pixels to the inch
const LONGEST_SIDE = 16_000; // pixels; browsers refuse a larger canvas
const HEADER_BYTES = 33; // a PNG's signature and its first chunk, IHDR

// Returns a PNG of an element that is not on the page. It is styled by the <style> elements in it, and by no others.
export async function drawAsPng(element) {
  const { width, height } = measure(element);
  if (Math.max(width, height) * SCALE > LONGEST_SIDE) throw new Error("It is too long. Show fewer records.");
  const canvas = makeElement("canvas", { width: Math.round(width * SCALE), height: Math.round(height * SCALE) });
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${canvas.width}" height="${canvas.height}" ` +
    `viewBox="0 0 ${width} ${height}"><foreignObject width="${width}" height="${height}">` +
    `${new XMLSerializer().serializeToString(element)}</foreignObject></svg>`;
  const image = makeElement("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const context = canvas.getContext("2d");
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0);
  return withResolution(await new Promise((resolve) => canvas.toBlob(resolve, "image/png")));
}

// Returns an element's size in CSS pixels. It is measured in a shadow root, which the page's styles cannot reach.
function measure(element) {
  const host = makeElement("div", { style: "all: initial; position: fixed; visibility: hidden" });
  host.attachShadow({ mode: "open" }).append(element);
  document.body.append(host);
  const size = { width: element.scrollWidth, height: element.scrollHeight };
  host.remove();
  return size;
}

// Adds a pHYs chunk to a PNG, which gives its resolution. A word processor then inserts a card at its real size.
function withResolution(png) {
  const dotsPerMetre = Math.round(DOTS_PER_INCH / 0.0254);
  const chunk = new Uint8Array(21);
  const numbers = new DataView(chunk.buffer);
  numbers.setUint32(0, 9); // the length of the data
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  numbers.setUint32(8, dotsPerMetre);
  numbers.setUint32(12, dotsPerMetre);
  numbers.setUint8(16, 1); // the unit is the metre
  numbers.setUint32(17, 0x78a53f76); // the CRC-32 of the chunk, which must change with DOTS_PER_INCH
  return new Blob([png.slice(0, HEADER_BYTES), chunk, png.slice(HEADER_BYTES)], { type: "image/png" });
}
