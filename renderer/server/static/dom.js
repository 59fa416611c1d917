// Helpers for finding and making elements. Strings are always inserted as text, never as HTML.

export const byId = (id) => document.getElementById(id);

// Makes an element with the given properties and children. A child that is false or empty is skipped.
// A property such as `onclick` is added as a listener, since a handler that returned false would cancel its event.
export function makeElement(name, properties = {}, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(properties)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else element[key] = value;
  }
  element.append(...children.filter(Boolean));
  return element;
}

export const makeButton = (text, onclick, properties = {}) =>
  makeElement("button", { type: "button", onclick, ...properties }, text);

// Sets an element's text, but only if it has changed, so that a screen reader does not repeat it.
export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

// Has the control been disabled by `setDisabled`?
export const isDisabled = (control) => control.getAttribute("aria-disabled") === "true";

// Disables or enables a control. It uses aria-disabled, since a truly disabled button loses the keyboard's focus.
export function setDisabled(control, disabled = true) {
  if (disabled) control.setAttribute("aria-disabled", "true");
  else control.removeAttribute("aria-disabled");
}
