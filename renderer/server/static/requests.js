// Requests to the renderer. Addresses are relative, so the page can be served from any folder.

import { send } from "./transport.js";
import { capitalised } from "./words.js";

const UNREACHABLE = "The server does not answer. Is marc-render serve still running?";

// Sends a request, which is a POST if it has a body, and returns the Response.
// On failure it throws an Error that is worded for the user. If the renderer refused the request, the Error also has
// the `status` and any `messages`.
export async function request(path, query = {}, body, signal, headers) {
  const options = body === undefined ? { signal } : { method: "POST", headers, body, signal };
  // Empty parameters are left out, because Koha's Apache redirects "name=&", which turns a POST into a GET.
  const parameters = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== ""));
  const response = await send(`${path}?${parameters}`, options).catch((error) => {
    throw error.isForUser ? error : new Error(UNREACHABLE);
  });
  if (response.ok) return response;
  const { status } = response;
  const { error, messages } = await response
    .json()
    .catch(() => ({ error: `The request failed with status ${status}.` }));
  throw Object.assign(new Error(capitalised(error)), { messages, status });
}

export const requestJson = async (...parameters) => (await request(...parameters)).json();

// Has the server fetch the record for a number such as an ISBN. Returns { title, callNumber, fields, messages }.
export const lookUpBook = (number) =>
  requestJson("lookup", {}, JSON.stringify({ number }), undefined, { "Content-Type": "application/json" });

// Asks whether the server can make PDF. If it cannot, `remedy` says what to install, or is "" if nothing would help.
export async function fetchPdfSupport() {
  const { missing } = await requestJson("pango").catch(() => ({ missing: true }));
  return { hasPdf: !missing, remedy: missing === true ? "" : missing };
}
