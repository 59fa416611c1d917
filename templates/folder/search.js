// Runs the search that the page's address asks for, and lists one page of results. folder/search.html includes this.
/* global WORDS */
const PAGE_SIZE = 20;
const SAMPLE_SIZE = 10; // this many results are read, to see whether any has the start of a word
const SEPARATOR = "⁂"; // a record's text ends with this and other spellings of its words, which readers should not see
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}]/u;

// Returns a word in lower case, without accents or punctuation.
function plain(word) {
  return word.normalize("NFKD").replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();
}

// Returns the ids of the records that have a word in any of its forms, or else a word that begins with it.
// For a word that no record has, Pagefind offers any shorter one, such as "to" for "Tolkien". Those are refused.
async function recordsWith(pagefind, word) {
  let { results } = await pagefind.search(`"${word}"`);
  if (!results.length || UNSPACED.test(word)) {
    ({ results } = await pagefind.search(word));
    const sample = await Promise.all(results.slice(0, SAMPLE_SIZE).map((result) => result.data()));
    const words = sample.flatMap(({ content }) => [...content.split(/\s/), ...content.split(/[\s\p{P}]/u)]);
    if (!words.some((each) => plain(each).startsWith(plain(word)))) results = [];
  }
  return new Set(results.map((result) => result.id));
}

// Returns the records that have every word of the query, best first. An ISBN, or words in quotes, must match whole.
async function find(pagefind, query) {
  const number = query.replace(/^ISBN:?|[\s-]/gi, "");
  if (/^(97[89])?\d{9}[\dX]$/i.test(number)) return (await pagefind.search(`"${number}"`)).results;
  const words = query.split(/[\s"“”/—]+|--/).filter(plain);
  if (!words.length) return [];
  const isPhrase = /^["“].*["”]$/.test(query);
  const { results } = await pagefind.search(isPhrase ? `"${words.join(" ")}"` : words.join(" "));
  const having = await Promise.all(words.map((word) => recordsWith(pagefind, word)));
  return results.filter((result) => having.every((ids) => ids.has(result.id)));
}

// Returns the HTML of the passage that matched. If that is among the other spellings, the record's opening is used.
function excerptOf(record) {
  const [recordText, otherSpellings = ""] = record.content.split(SEPARATOR);
  const [excerpt, afterSeparator] = record.excerpt.split(SEPARATOR);
  const text = new DOMParser().parseFromString(excerpt, "text/html").body.textContent.trim();
  const isFromRecordText = afterSeparator === undefined ? !otherSpellings.includes(text) : excerpt.includes("<mark>");
  return isFromRecordText ? excerpt : new Option(recordText.split(" ").slice(0, 30).join(" ")).innerHTML;
}

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

// Removes the title from the start of an excerpt, since the result's heading has just given it.
function removeTitle(excerpt, title) {
  if (!title || !excerpt.textContent.startsWith(title)) return;
  let length = title.length + /^[\s.]*/.exec(excerpt.textContent.slice(title.length))[0].length;
  for (const node of [...excerpt.childNodes]) {
    const text = node.textContent;
    if (text.length > length) {
      node.textContent = text.slice(length);
      return;
    }
    length -= text.length;
    node.remove();
  }
}

function listItem(record) {
  const link = element("a", { href: record.url }, record.meta.title);
  const excerpt = element("p", { dir: "auto", innerHTML: excerptOf(record) });
  removeTitle(excerpt, record.meta.title);
  return element("li", {}, element("h3", { dir: "auto" }, link), excerpt);
}

async function showResults(section, parameters) {
  const query = (parameters.get("q") ?? "").trim();
  if (!query) return;
  const status = section.querySelector("[role=status]");
  for (const box of document.querySelectorAll(".marc-search-box input")) box.value = query;
  document.title = `${query} – ${document.title}`;
  status.textContent = WORDS.searching;
  try {
    const results = await find(await import("./pagefind/pagefind.js"), query);
    const start = Math.max(0, parseInt(parameters.get("start")) || 0);
    const end = start + PAGE_SIZE;
    const records = await Promise.all(results.slice(start, end).map((result) => result.data()));
    section.querySelector("ol").start = start + 1;
    section.querySelector("ol").append(...records.map(listItem));
    section.querySelector(".marc-next").hidden = end >= results.length;
    section.querySelector(".marc-next a").href = `?${new URLSearchParams({ q: query, start: end })}`;
    status.textContent = results.length ? `${WORDS.count} ${results.length}` : WORDS.none;
  } catch (error) {
    status.textContent = WORDS.failed;
    throw error;
  }
}

showResults(document.querySelector("#search"), new URLSearchParams(location.search));
