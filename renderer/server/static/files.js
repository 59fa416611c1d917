// Reading the user's files, saving downloads, and accepting files that are dropped on the page.

import { makeElement } from "./dom.js";

// Returns a file's bytes. Throws an Error, worded for the user, if the file is too large or cannot be read.
export async function readFile(file, limits) {
  if (file.size > limits.bytes) {
    throw new Error(`This file is over the limit of ${limits.bytes / 2 ** 20} MB. Split it into smaller files.`);
  }
  return file.arrayBuffer().catch(() => {
    throw new Error("This file cannot be read, or has changed. Choose it again.");
  });
}

// Saves a response's body in the user's downloads folder, and returns the file's name.
export async function saveDownload(response, name) {
  const link = makeElement("a", { download: name, href: URL.createObjectURL(await response.blob()) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return name;
}

// Returns a file name with the local date and time, such as "cards-2026-05-04-093015.pdf".
export function datedName(stem, extension) {
  const now = new Date();
  const local = new Date(now - now.getTimezoneOffset() * 60_000).toISOString();
  return `${stem}-${local.slice(0, 10)}-${local.slice(11, 19).replaceAll(":", "")}.${extension}`;
}

// Calls `onDrop` with the files whenever any are dropped on the page.
export function acceptDrops(onDrop) {
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return; // text may still be dragged into a box
      event.preventDefault();
      document.body.classList.toggle("dropping", name === "dragover");
      if (name === "drop") onDrop([...event.dataTransfer.files]);
    });
  }
}
