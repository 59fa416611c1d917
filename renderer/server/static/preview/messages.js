// The wording of the renderer's errors, warnings and problems in the preview.

import { capitalised, countOf } from "../words.js";

// Returns a message as one line, such as "Warning, record 2, field 245: ...".
export function describeMessage({ severity, text, record, id, line, tag }) {
  const idInBrackets = id ? ` (001 ${id})` : "";
  const place = [
    record && `record ${record}${idInBrackets}`,
    severity === "problem" && line && `line ${line}`,
    tag && `field ${tag}`,
  ];
  return `${[capitalised(severity), ...place].filter(Boolean).join(", ")}: ${text}`;
}

// Returns the errors and warnings in a response's Marc-Messages header, as lines of text.
export function errorsAndWarningsOf(response) {
  const messages = JSON.parse(response.headers.get("Marc-Messages"));
  return messages.filter((each) => each.severity !== "notice").map(describeMessage);
}

// Returns sentences that count a response's errors and warnings, or "" if it has none.
export function describeFaultCounts(headers) {
  const [errors, warnings] = ["Marc-Errors", "Marc-Warnings"].map((name) => Number(headers.get(name)));
  return (
    (errors ? ` ${countOf(errors, "error")}: what could not be read is left out.` : "") +
    (warnings ? ` ${countOf(warnings, "warning")}.` : "")
  );
}
