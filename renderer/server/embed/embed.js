// Adds marc-renderer's display to a record's page in a library's catalogue. See docs/opacs.md.
(() => {
  "use strict";

  const OPACS = {}; // the server fills this with the presets in opacs.toml
  const SECONDS = 10; // the default for data-timeout
  const HEADINGS = "h1, h2, h3, h4, h5, h6";
  const PRINT_FAILURE = "The card could not be printed."; // for a library's template that gives no data-failure

  const script = document.currentScript;
  let policy; // our Trusted Types policy, which is made when it is first needed
  let startedOn; // the <body> for which the script last ran; Turbo replaces it at each new page
  let isPrinting = false;

  // Returns the script's data- attributes, with defaults from the preset that data-opac names.
  // A site that cannot set attributes may put the same settings in the query of the script's address.
  function readSettings() {
    const given = Object.fromEntries(new URL(script.src).searchParams);
    for (const { name, value } of script.attributes) {
      if (name.startsWith("data-")) given[name.slice(5)] = value;
    }
    if (given.opac && !Object.hasOwn(OPACS, given.opac)) {
      throw new Error(`data-opac must be one of ${Object.keys(OPACS).join(", ")}`);
    }
    const settings = { ...OPACS[given.opac], ...given };
    if (given.marc) delete settings["marc-link"];
    if (!settings.target || !(settings.marc || settings["marc-link"])) {
      throw new Error("give data-opac, or data-marc and data-target");
    }
    if (!settings.page && settings.marc?.includes("{id}")) throw new Error("{id} in data-marc needs data-page");
    return settings;
  }

  // Returns the address of this page's MARC record, the catalogue's base path, and the elements that data-target
  // selects. Returns nothing if this is not a record's page.
  function findRecord(settings) {
    // Repeated slashes are collapsed, because a base that began with "//" would name another host.
    const path = location.pathname.replace(/\/+/g, "/");
    const match = new RegExp(settings.page ?? "").exec(path + location.search);
    const base = settings.base ?? match?.groups?.base ?? "";
    const targets = [...document.querySelectorAll(settings.target)];
    let address;
    if (settings["marc-link"]) {
      address = document.querySelector(settings["marc-link"])?.href;
      if (!address && targets.length) throw new Error(`the page has no ${settings["marc-link"]}`);
    } else if (match) {
      address = settings.marc.replaceAll("{base}", () => base).replaceAll("{id}", () => match.groups?.id ?? "");
    }
    if (address && !targets.length) throw new Error(`the page has no ${settings.target}`);
    return address && { address, base, targets };
  }

  // Fetches an address. A failure throws an Error that names the address and the cause.
  async function fetchOrExplain(address, options) {
    const response = await fetch(address, options).catch((error) => {
      if (options.signal.aborted) throw error;
      throw new Error(`${address} cannot be reached, or does not allow ${location.origin}`);
    });
    if (response.ok) return response;
    const cause = await response.json().then(
      (refusal) => refusal?.error,
      () => "",
    );
    throw new Error(`${address} answered ${response.status}${cause ? `: ${cause}` : ""}`);
  }

  // Returns the bytes of a record from the catalogue. A web page, such as a login form, is an error.
  async function fetchMarc(address, signal) {
    const response = await fetchOrExplain(address, { signal, headers: { Accept: "application/marcxml+xml" } });
    const marc = await response.arrayBuffer();
    if (/^\s*<(!doctype html|html)/i.test(new TextDecoder().decode(marc.slice(0, 200)))) {
      throw new Error(`${address} answered with a web page, not MARC`);
    }
    return marc;
  }

  // Sends a request to the server that this script came from, without cookies or a referrer.
  function askRenderer(route, query, body, signal) {
    const address = new URL(route, script.src);
    address.search = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
    const method = body ? "POST" : "GET";
    return fetchOrExplain(address, { method, body, signal, credentials: "omit", referrerPolicy: "no-referrer" });
  }

  // Parses the server's HTML, and returns the document and its CSS separately, for `applyStyles`.
  // A strict content security policy refuses styles in markup, but allows those that a script sets. A record's text
  // is escaped, so the patterns here cannot match it.
  function parseHtml(html) {
    let css = "";
    const withoutStyles = html
      .replace(/<style>(.*?)<\/style>/gs, (_, rules) => {
        css += rules;
        return "";
      })
      .replace(/(<[^<>]*) style="/g, '$1 data-marc-style="');
    policy ??= window.trustedTypes?.createPolicy("marc-embed", { createHTML: (ours) => ours });
    return {
      page: new DOMParser().parseFromString(policy?.createHTML(withoutStyles) ?? withoutStyles, "text/html"),
      css,
    };
  }

  // Applies the styles that `parseHtml` took out, replacing any stylesheet that we added before.
  function applyStyles(root, css) {
    for (const element of root.querySelectorAll("[data-marc-style]")) {
      element.style.cssText = element.dataset.marcStyle;
    }
    const sheet = new root.ownerDocument.defaultView.CSSStyleSheet();
    sheet.replaceSync(css);
    sheet.isMarc = true;
    root.ownerDocument.adoptedStyleSheets = [...root.ownerDocument.adoptedStyleSheets.filter((s) => !s.isMarc), sheet];
  }

  // Returns the elements that match a selector, in or among the targets.
  function findIn(targets, selector) {
    return [...document.querySelectorAll(selector)].filter((each) => targets.some((target) => target.contains(each)));
  }

  // Returns the catalogue's title for the record, which is taken to be the first of the highest headings in the
  // targets. For a record with an 880, Koha puts an h2 before its h1.
  function titleIn(targets) {
    return findIn(targets, HEADINGS).sort((a, b) => a.tagName.localeCompare(b.tagName))[0];
  }

  // Returns only the letters and digits of a text, in lower case, so that punctuation does not affect a comparison.
  function letters(text) {
    return text
      .normalize()
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, "");
  }

  // Makes our links into the catalogue start with its `base` path, and gives them the page's values of the parameters
  // that data-carry names.
  function completeLinks(display, base, settings) {
    const names = settings.carry?.split(",").map((name) => name.trim()) ?? [];
    const pageQuery = new URLSearchParams(location.search.replaceAll(";", "&")); // Evergreen writes ";" for "&"
    const carried = new URLSearchParams([...pageQuery].filter(([name, value]) => value && names.includes(name)));
    for (const link of display.querySelectorAll("a[href]")) {
      let address = link.getAttribute("href");
      const isToCatalogue = address.startsWith("./") || address.startsWith(`${location.origin}/`);
      if (address.startsWith("./")) address = base.replace(/\/$/, "") + address.slice(1);
      if (isToCatalogue && String(carried)) {
        address = address.replace(/^[^#]*/, (start) => `${start}${start.includes("?") ? "&" : "?"}${carried}`);
      }
      link.setAttribute("href", address);
    }
  }

  // Removes one of our statements, which is a <dd>, with its label and its box if they have no other.
  function removeStatement(statement) {
    const list = statement.parentElement;
    const label = statement.previousElementSibling;
    if (label?.matches("dt") && !statement.nextElementSibling?.matches("dd")) label.remove();
    statement.remove();
    if (list.children.length) return;
    const box = list.parentElement;
    list.remove();
    if (!box.children.length) box.remove();
  }

  // Removes each "Continues" or "Continued by" whose titles are all links in the catalogue's details already.
  // For each statement, the server lists its titles, and for each title the ways in which a catalogue may word it.
  function removeRepeatedTitles(display, targets) {
    const related = display.querySelector("[data-lineage-titles]");
    if (!related) return;
    const linked = new Set(findIn(targets, "a").map((link) => letters(link.textContent)));
    linked.delete("");
    const isLinked = (wordings) => wordings.some((wording) => linked.has(letters(wording)));
    const statements = related.querySelectorAll("dd");
    JSON.parse(related.dataset.lineageTitles).forEach((titles, index) => {
      if (titles.length && titles.every(isLinked) && statements[index]) removeStatement(statements[index]);
    });
  }

  // Removes each of our online links that the `kept` controls have too. Theirs stays, because it may lead through the
  // library's proxy, in which case our address is at the end of theirs.
  function removeRepeatedOnlineLinks(display, kept) {
    const links = findIn(kept, "a[href]");
    const addresses = links.map((link) => link.getAttribute("href"));
    for (const statement of display.querySelectorAll("dd.marc-online")) {
      const ours = [...statement.querySelectorAll("a[href]")].map((link) => link.getAttribute("href"));
      const isKept = (address) =>
        addresses.some((theirs) => theirs.endsWith(address) || theirs.endsWith(encodeURIComponent(address)));
      if (ours.length && ours.every(isKept)) removeStatement(statement);
    }
  }

  // Leaves the page with one title for the record, at the same heading level and with the same id as before.
  // `outerTitle` is the element that data-title selects, if the catalogue's title is outside the targets.
  function leaveOneTitle(display, targets, outerTitle) {
    const [ours, ...sections] = display.querySelectorAll(HEADINGS);
    const theirs = titleIn(targets);
    if (!ours) return;
    if (theirs) {
      const renamed = changeTagName(ours, theirs.tagName); // a library's template may ignore the level we asked for
      if (theirs.id) renamed.id = theirs.id; // Evergreen's buttons name it in aria-describedby
      return;
    }
    const hasOurTitle = (heading) => letters(heading.textContent).includes(letters(ours.textContent));
    if (![...document.querySelectorAll("h1")].some(hasOurTitle)) {
      if (!outerTitle) return;
      outerTitle.replaceChildren(...ours.childNodes); // Blacklight's title has no subtitle or part
    }
    ours.remove();
    for (const heading of sections) changeTagName(heading, "h2");
  }

  // Removes a node from the page, apart from any of the `kept` elements in it and the elements that enclose those.
  // Kept elements are not moved or copied, so their scripts and styles still work.
  function removeAllBut(kept, node) {
    if (kept.includes(node)) return;
    if (kept.some((element) => node.contains(element))) {
      for (const child of [...node.childNodes]) removeAllBut(kept, child);
    } else {
      node.remove();
    }
  }

  // Puts our display in the place of the targets, but keeps the catalogue's controls that data-keep selects.
  function replaceDetails(display, targets, settings) {
    // These two come first, so that a wrong selector leaves the page as it was.
    const kept = settings.keep ? findIn(targets, settings.keep) : [];
    const outerTitle = settings.title && document.querySelector(settings.title);
    const [first] = targets;
    const wasTitle = first === titleIn(targets);
    leaveOneTitle(display, targets, outerTitle);
    removeRepeatedOnlineLinks(display, kept);
    first.before(display);
    for (const target of targets) removeAllBut(kept, target);
    // Evergreen's scripts append to the first target, which they find by its id.
    if (first.id && !first.isConnected && !wasTitle) display.id = first.id;
    // A page needs only one COinS, which is the citation that tools such as Zotero read.
    if (document.querySelectorAll(".Z3988").length > 1) display.querySelector(".Z3988")?.remove();
  }

  // Replaces an element with one of another tag name that has the same class and children, and returns the new one.
  function changeTagName(element, name) {
    const renamed = document.createElement(name);
    renamed.className = element.className;
    renamed.append(...element.childNodes);
    element.replaceWith(renamed);
    return renamed;
  }

  // Fetches the page's record, has the server render it, and puts the result into the page.
  // With data-show="full" the result replaces the targets. Otherwise it goes after them.
  async function embed(settings, signal) {
    const { address, base, targets } = findRecord(settings) || {};
    if (!address) return;
    const isFull = settings.show === "full";
    const query = {
      show: settings.show,
      profile: settings.profile,
      links: settings.links,
      without: settings.without,
      language: settings.language,
      "page-language": document.documentElement.lang,
      "heading-level": titleIn(targets)?.tagName[1] ?? (isFull ? 2 : 1),
    };
    const answer = await askRenderer("api/embed", query, await fetchMarc(address, signal), signal);
    const { html, css, language } = await answer.json();
    const display = parseHtml(html).page.body.firstElementChild;
    if (!targets[0].isConnected || isEmbedded()) return;
    completeLinks(display, base, settings);
    Object.assign(display.dataset, { marc: address, language });
    // The page is changed only from here on, so any earlier failure leaves it as it was.
    applyStyles(document.adoptNode(display), css);
    if (isFull) {
      replaceDetails(display, targets, settings);
    } else {
      removeRepeatedTitles(display, targets);
      targets.at(-1).after(display);
    }
  }

  // Prints the record's catalogue card from a hidden frame, so that the rest of the page does not print.
  async function printCard(display, settings, signal) {
    const query = {
      format: "page",
      profile: settings.profile,
      language: display.dataset.language,
      without: settings.without,
      "opac-copies": true,
    };
    const answer = await askRenderer("api/cards", query, await fetchMarc(display.dataset.marc, signal), signal);
    const { page, css } = parseHtml(await answer.text());
    document.querySelector(".marc-card-frame")?.remove();
    const frame = Object.assign(document.createElement("iframe"), { className: "marc-card-frame", tabIndex: -1 });
    frame.ariaHidden = "true";
    frame.style.cssText = "position: fixed; top: 0; width: 0; height: 0; border: 0";
    document.body.append(frame);
    const view = frame.contentWindow;
    // A content security policy may refuse a font at a data: address, so load each font from its bytes.
    const rules = css.replace(/@font-face \{(.*?)base64,(.*?)\).*?\}/gs, (_, face, data) => {
      const [family, weight, style] = ["family", "weight", "style"].map(
        (name) => new RegExp(`font-${name}: "?([^";]+)`).exec(face)?.[1],
      );
      const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
      view.document.fonts.add(new view.FontFace(family, bytes, { weight, style }));
      return "";
    });
    view.document.title = page.title;
    view.document.body.append(...page.body.childNodes);
    applyStyles(view.document.body, rules);
    await Promise.all([...view.document.fonts].map((font) => font.load()));
    view.print();
  }

  // Prints the card when its link is clicked, unless it is being printed already. A failure is shown beside the link.
  async function printOnce(link, display) {
    if (isPrinting) return;
    isPrinting = true;
    display.querySelector(".marc-print-failure")?.remove();
    const hasPrinted = await runWithSettings((settings, signal) => printCard(display, settings, signal));
    isPrinting = false;
    if (hasPrinted) return;
    const failure = Object.assign(document.createElement("span"), { className: "marc-print-failure" });
    failure.setAttribute("role", "alert");
    failure.textContent = ` ${link.dataset.failure ?? PRINT_FAILURE}`;
    link.after(failure);
  }

  function isEmbedded() {
    return Boolean(document.querySelector(".marc-embed"));
  }

  // Runs `work(settings, signal)` with a time limit, and returns whether it succeeded.
  // The cause of a failure is only logged to the console, so readers never see it.
  async function runWithSettings(work) {
    let seconds = SECONDS;
    try {
      const settings = readSettings();
      seconds = Number(settings.timeout) || SECONDS;
      await work(settings, AbortSignal.timeout(seconds * 1000));
      return true;
    } catch (error) {
      const isLate = ["TimeoutError", "AbortError"].includes(error.name);
      console.warn(`marc-renderer: ${isLate ? `no answer within ${seconds} s` : error.message}`);
      return false;
    }
  }

  // Embeds the display, once for each page.
  function start() {
    // Turbo also fires turbo:load for the first page, and may restore an earlier page that already has our display.
    if (startedOn === document.body || isEmbedded()) return;
    startedOn = document.body;
    runWithSettings(embed);
  }

  document.addEventListener(
    "click",
    (event) => {
      const link = event.target.closest?.(".marc-print-card");
      const display = link?.closest(".marc-embed");
      if (!display || event.defaultPrevented) return; // Turbo may have run this script again
      event.preventDefault();
      const isSecondClick = event.detail > 1;
      if (!isSecondClick) printOnce(link, display);
    },
    true,
  );
  // If this script was in the body, Turbo removed it with its page, and the new page runs its own copy.
  // Turbolinks is Turbo's forerunner, and behaves in the same way.
  for (const name of ["turbo:load", "turbolinks:load"]) {
    document.addEventListener(name, () => script.isConnected && start());
  }
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
