// The preview's list of scanned books, each with a box for its call number.

import { byId, makeElement } from "../dom.js";

const list = byId("scanned-books");
const records = new Map(); // for each list item, a function that returns the book's record as typed fields
let queue = Promise.resolve();

export const hasBooks = () => records.size > 0;

// Returns the records of all the scanned books as typed fields, with an 852 for each call number that was entered.
export const booksAsFields = () => [...records.values()].map((fields) => fields()).join("\n\n");

export function forgetBooks() {
  records.clear();
  list.replaceChildren();
}

// Adds a scanned number to the list, and looks up its record. Calls `onChange` whenever the book's fields change.
// A scanner does not wait for an answer, so the lookups are queued.
export function addBook(number, lookUp, onChange) {
  const label = makeElement("span", { textContent: `Looking up ${number}…` });
  const remove = makeElement("button", { type: "button", textContent: "Remove" });
  const item = makeElement("li");
  item.append(label, remove);
  list.append(item);
  item.scrollIntoView({ block: "nearest" });
  remove.addEventListener("click", () => {
    item.remove();
    records.delete(item);
    byId("number").focus();
    onChange();
  });
  queue = queue.then(async () => {
    try {
      const { title, callNumber, fields, messages } = await lookUp(number);
      if (!item.isConnected) return;
      const box = makeElement("input", {
        placeholder: callNumber || "Call number",
        ariaLabel: `Call number of ${title}`,
      });
      box.addEventListener("input", onChange);
      box.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
      label.textContent = [title, ...messages.map(({ text }) => `(${text})`)].join(" ");
      label.after(box);
      const typedCallNumber = () => box.value.replaceAll(/[‡ǂ]/g, "").trim();
      records.set(item, () => (typedCallNumber() ? `${fields}\n852 ## ‡h ${typedCallNumber()}` : fields));
      onChange();
    } catch (error) {
      label.textContent = error.message;
      item.className = "failed";
    }
  });
}
