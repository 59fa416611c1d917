// Keeping values in the browser's localStorage. If that is turned off or full, they last until the page is closed.

const unsaved = new Map();

// Returns the object that is stored under a key, or {} if there is none.
export function loadStored(key) {
  try {
    return JSON.parse(unsaved.get(key) ?? localStorage.getItem(key)) ?? {};
  } catch {
    return {};
  }
}

// Stores a value as JSON. Returns false if it could be kept only until the page is closed.
export function store(key, value) {
  try {
    localStorage.setItem(key, JSON.stringify(value));
    unsaved.delete(key);
  } catch {
    unsaved.set(key, JSON.stringify(value));
  }
  return !unsaved.has(key);
}
