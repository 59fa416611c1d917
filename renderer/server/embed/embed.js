// Adds marc-renderer's display to a record's page in a library's catalogue. See docs/opacs.md.
(() => {
  "use strict";

  const OPACS = {}; // the server fills this with the presets in opacs.toml
  const SECONDS = 10; // the default for data-timeout
  const HEADINGS = "h1, h2, h3, h4, h5, h6";

  const script = document.currentScript;
  let policy; // our Trusted Types policy, which is made when it is first needed
  let startedOn; // the <body> for which the script last ran; Turbo replaces it at each new page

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

  // Returns the first heading in or among the targets, which is taken to be the catalogue's title for the record.
  function firstHeadingIn(targets) {
    return targets.map((each) => (each.matches(HEADINGS) ? each : each.querySelector(HEADINGS))).find(Boolean);
  }

  // Adjusts our display before it replaces the targets, so that the page still has one title, at the same heading
  // level as before, and one COinS (the citation that tools such as Zotero read).
  function avoidDuplicates(display, targets) {
    const isOutsideTargets = (element) => !targets.some((target) => target.contains(element));
    const letters = (element) =>
      element.textContent
        .normalize()
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]/gu, "");
    if ([...document.querySelectorAll(".Z3988")].some(isOutsideTargets)) display.querySelector(".Z3988")?.remove();
    const [ours, ...sections] = display.querySelectorAll(HEADINGS);
    const theirs = firstHeadingIn(targets);
    if (!ours) return;
    if (theirs) {
      changeTagName(ours, theirs.tagName); // a library's own template may ignore the level that we asked for
    } else if ([...document.querySelectorAll("h1")].some((h1) => letters(h1).includes(letters(ours)))) {
      ours.remove();
      for (const heading of sections) changeTagName(heading, "h2");
    }
  }

  // Replaces an element with one of another tag name that has the same class and children.
  function changeTagName(element, name) {
    const renamed = document.createElement(name);
    renamed.className = element.className;
    renamed.append(...element.childNodes);
    element.replaceWith(renamed);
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
      language: settings.language,
      "page-language": document.documentElement.lang,
      "heading-level": firstHeadingIn(targets)?.tagName[1] ?? (isFull ? 2 : 1),
    };
    const answer = await askRenderer("api/embed", query, await fetchMarc(address, signal), signal);
    const { html, css, language } = await answer.json();
    const display = parseHtml(html).page.body.firstElementChild;
    if (!targets[0].isConnected || isEmbedded()) return;
    for (const link of display.querySelectorAll('a[href^="./"]')) {
      link.setAttribute("href", base.replace(/\/$/, "") + link.getAttribute("href").slice(1));
    }
    Object.assign(display.dataset, { marc: address, language });
    if (isFull) avoidDuplicates(display, targets);
    // The page is changed only from here on, so any earlier failure leaves it as it was.
    applyStyles(document.adoptNode(display), css);
    if (isFull) {
      targets[0].before(display);
      for (const target of targets) target.remove();
    } else {
      targets.at(-1).after(display);
    }
  }

  // Prints the record's catalogue card from a hidden frame, so that the rest of the page does not print.
  async function printCard(display, settings, signal) {
    const query = { format: "page", profile: settings.profile, language: display.dataset.language };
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

  function isEmbedded() {
    return Boolean(document.querySelector(".marc-embed"));
  }

  // Runs `work(settings, signal)` with a time limit. A failure is only logged to the console, so readers never see
  // it.
  async function runWithSettings(work) {
    let seconds = SECONDS;
    try {
      const settings = readSettings();
      seconds = Number(settings.timeout) || SECONDS;
      await work(settings, AbortSignal.timeout(seconds * 1000));
    } catch (error) {
      const isLate = ["TimeoutError", "AbortError"].includes(error.name);
      console.warn(`marc-renderer: ${isLate ? `no answer within ${seconds} s` : error.message}`);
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
      const display = event.target.closest?.(".marc-print-card")?.closest(".marc-embed");
      if (!display || event.defaultPrevented) return; // Turbo may have run this script again
      event.preventDefault();
      runWithSettings((settings, signal) => printCard(display, settings, signal));
    },
    true,
  );
  // If this script was in the body, Turbo removed it with its page, and the new page runs its own copy.
  document.addEventListener("turbo:load", () => script.isConnected && start());
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
