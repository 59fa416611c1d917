// The table of scanned books. A row is updated in place, since the user may be scanning into one of its boxes.

import { byId, makeButton, makeElement } from "../dom.js";
import { bookKey, isWaiting } from "./scan-storage.js";

const ISBN_13 = /^97[89]\d{10}(\d{5})?$/; // a scanner may add the five digits of the price

const rows = new Map(); // by the scan's id

// Makes a text box for one of a scan's properties. A scanner sends Enter after a barcode, and an ISBN comes next.
function makeBox(key, placeholder, listeners) {
  const onkeydown = (event) => event.key === "Enter" && byId("isbn").focus();
  return makeElement("input", { className: key, placeholder, maxLength: 300, onkeydown, ...listeners });
}

// Makes an empty row for the scan with this id, and returns its elements by name.
function makeRow(id, { edit, lookUpAgain, remove }) {
  const box = (key, label) => makeBox(key, label, { oninput: ({ target }) => edit(id, key, target.value) });
  const boxes = {
    number: makeBox("number", "Number", { size: 14, onchange: ({ target }) => lookUpAgain(id, target.value.trim()) }),
    title: box("title", "Title"),
    author: box("author", "Author"),
    callNumber: box("callNumber", "Call number"),
    barcode: box("barcode", "Barcode"),
  };
  const book = makeElement("div");
  const remarks = makeElement("div");
  const again = makeButton("Look again", () => lookUpAgain(id, boxes.number.value.trim()), { className: "link" });
  const removeButton = makeButton("Remove", () => remove(id), { className: "link" });
  const cell = (...children) => makeElement("td", {}, ...children);
  const cells = [cell(boxes.number), cell(book, remarks), cell(boxes.callNumber), cell(boxes.barcode)];
  const element = makeElement("tr", {}, ...cells, cell(removeButton));
  return { element, boxes, book, remarks, again, removeButton };
}

// Returns what the Book column shows: that the lookup is under way, its result, or boxes for a title and author.
function describeBook(scan, { boxes, again }) {
  if (isWaiting(scan)) return ["Looking it up…"];
  if (scan.fields) return [makeElement("strong", {}, scan.title), makeElement("small", {}, scan.author)];
  const advice = `${scan.failure} Type its title and author. If the number is mistyped, correct it. `;
  return [
    makeElement("div", { className: "pair" }, boxes.title, boxes.author),
    makeElement("small", { className: "doubt" }, advice, again),
  ];
}

// Shows a scan in its row. `remarks` are { text, isDoubt }.
function fillRow(row, scan, remarks) {
  const name = scan.fields ? scan.title : scan.number;
  for (const [key, box] of Object.entries(row.boxes)) {
    // A number is stored only when its box is left, so a number that is being typed must stay as it is.
    const isBeingTyped = key === "number" && box === document.activeElement;
    if (box.value !== scan[key] && !isBeingTyped) box.value = scan[key];
    box.ariaLabel = `${box.placeholder} of ${name}`;
  }
  row.removeButton.ariaLabel = `Remove ${scan.number}`;
  const outcome = JSON.stringify([isWaiting(scan), scan.failure, scan.fields && [scan.title, scan.author]]);
  if (outcome !== row.outcome) row.book.replaceChildren(...describeBook(scan, row));
  row.outcome = outcome;
  row.remarks.replaceChildren(
    ...remarks.map(({ text, isDoubt }) => makeElement("small", { className: isDoubt ? "doubt" : "" }, text)),
  );
}

// Returns a Map from each key that `keyOf` gives to the scans that have it.
function groupScans(scans, keyOf) {
  const groups = new Map();
  for (const scan of scans) groups.set(keyOf(scan), [...(groups.get(keyOf(scan)) ?? []), scan]);
  return groups;
}

// Returns the warning for a book that was printed from another list, whose copies this list knows nothing of.
function printedBeforeWarning({ callNumber }) {
  const where = callNumber ? `, at ${callNumber}` : "";
  return (
    `You have printed this title before${where}. If this is another copy, add it to that book’s spreadsheet instead, ` +
    "so that the shelflist card shows every copy."
  );
}

// Returns what to say under a scan's title. `copies` are the scans of its book, and `sharers` those with its barcode.
function remarksOn(scan, copies, sharers) {
  const remarks = [];
  if (copies[0] !== scan) remarks.push({ text: `Another copy: copy ${copies.indexOf(scan) + 1} of this book.` });
  if (copies[0] === scan && scan.printedBefore)
    remarks.push({ text: printedBeforeWarning(scan.printedBefore), isDoubt: true });
  const barcode = scan.barcode.trim();
  if (ISBN_13.test(barcode) && !scan.number.startsWith(barcode.slice(0, 13))) {
    const text = "This barcode looks like another book’s ISBN. If it is, delete it here, and scan that book again.";
    remarks.push({ text, isDoubt: true });
  }
  const other = barcode && sharers.find((each) => each !== scan);
  if (other) {
    const text = `Barcode ${barcode} is also on “${other.title || other.number}”. Each copy needs its own.`;
    remarks.push({ text, isDoubt: true });
  }
  if (scan.lacks && !scan.callNumber.trim())
    remarks.push({ text: `We found no ${scan.lacks} number. Type a call number.`, isDoubt: true });
  return remarks;
}

// Makes the table show these scans. `actions` has the functions `edit`, `lookUpAgain` and `remove`.
export function showRows(scans, actions) {
  const ids = new Set(scans.map(({ id }) => id));
  for (const [id, row] of rows) {
    if (ids.has(id)) continue;
    rows.delete(id);
    row.element.remove();
  }
  const byBook = groupScans(scans, bookKey);
  const byBarcode = groupScans(scans, ({ barcode }) => barcode.trim());
  for (const scan of scans) {
    if (!rows.has(scan.id)) {
      rows.set(scan.id, makeRow(scan.id, actions));
      byId("scans").append(rows.get(scan.id).element);
    }
    fillRow(rows.get(scan.id), scan, remarksOn(scan, byBook.get(bookKey(scan)), byBarcode.get(scan.barcode.trim())));
  }
}

// Scrolls to a scan's row, and puts the cursor in its barcode box if `wantsBarcode`.
export function revealRow(id, wantsBarcode) {
  const { element, boxes } = rows.get(id);
  element.scrollIntoView({ block: "nearest" });
  if (wantsBarcode) boxes.barcode.focus();
}
