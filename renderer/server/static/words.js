// Names and phrasing that both tabs use.

// What the user sees for each choice in a menu, by the menu's name.
export const NAMES = {
  view: { full: "Full", brief: "Brief", isbd: "ISBD", marc: "MARC tags", history: "Title history" },
  language: { en: "English", fr: "French" },
  stock: {
    "125x75": "Single cards, 125 × 75 mm",
    "5x3": "Single cards, 5 × 3 in.",
    "avery-5388": "Avery 5388, 3 cards to a sheet",
    a4: "Plain A4, 3 cards to cut out",
    letter: "Plain US Letter, 3 cards to cut out",
  },
  labelStock: {
    "avery-5160": "Avery 5160, 30 to a sheet",
    "avery-5163": "Avery 5163, 10 to a sheet",
    "avery-6570": "Avery 6570, 32 to a sheet",
    "avery-l7651": "Avery L7651, 65 to a sheet",
    "avery-l7160": "Avery L7160, 21 to a sheet",
    "dymo-30334": "Dymo 30334, roll",
    "dymo-11354": "Dymo 11354, roll",
  },
};

// 1200 gives "1,200".
export const formatNumber = (count) => count.toLocaleString("en");

// Returns a number with its noun, such as "1 book" or "3 books".
export const countOf = (count, noun, plural = `${noun}s`) => `${formatNumber(count)} ${count === 1 ? noun : plural}`;

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

// ["1", "2", "3"] gives "1, 2 and 3".
export const formatList = (texts) => new Intl.ListFormat("en-GB").format(texts);

// Returns an <option> for each of a menu's values, labelled from NAMES where possible.
export function menuOptions(name, values) {
  return values.map((value) => {
    const fallback = name === "view" ? capitalised(value) : value;
    return new Option(NAMES[name]?.[value] ?? fallback, value);
  });
}
