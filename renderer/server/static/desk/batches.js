// Splitting long work into several requests, so that progress can be shown and no request exceeds a limit.

import { requestJson } from "../requests.js";
import { desk } from "./state.js";

const BOOKS_PER_REQUEST = 100;
const REQUEST_OVERHEAD = 100_000; // bytes allowed for everything in a request other than its records

// Returns how many items, starting at index `from`, fit in one request, up to `most`.
// The items may be books, or cards and labels. A book's record counts once, however many of its items are included.
export function countThatFit(items, from, most, bookOf = (item) => item) {
  const { records, bytes } = desk.offer.limits;
  const books = new Set();
  let size = REQUEST_OVERHEAD;
  let to = from;
  for (; to < items.length && to - from < most; to++) {
    const book = bookOf(items[to]);
    if (books.has(book)) continue;
    size += 1.4 * book.record.length; // a record grows when JSON escapes its quotation marks
    if (to > from && (books.size === records || size > bytes)) break;
    books.add(book);
  }
  return to - from;
}

// Sends the books to a route in batches, and calls `onAnswer(book, answer)` for each book.
// `sent` goes into every request's body. `signal` stops the work between requests, but never aborts one, because the
// server would then lose a worker process.
export async function requestInBatches(books, { path, query, sent, signal, progress }, onAnswer) {
  let [asked, done] = [0, 0];
  const sendBatches = async () => {
    while (asked < books.length) {
      progress?.(done, books.length);
      const batch = books.slice(asked, asked + countThatFit(books, asked, BOOKS_PER_REQUEST));
      asked += batch.length;
      const body = JSON.stringify({ ...sent, records: batch.map(({ record }) => record) });
      const answer = await requestJson(path, query, body).catch((error) => {
        asked = books.length; // so that the other loop stops too
        throw error;
      });
      signal.throwIfAborted();
      batch.forEach((book, at) => onAnswer(book, answer.books[at]));
      done += batch.length;
    }
  };
  await Promise.all([sendBatches(), sendBatches()]); // two at a time, since the server has two processes by default
}

// Returns a function for work of which only the latest matters.
// Each call of that function aborts the signal that it returned before, and returns a new one.
export function signalRenewer() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
