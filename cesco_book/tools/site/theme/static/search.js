// Search both languages, blind to case and accents. The reader's language ranks first.
"use strict";

(() => {
  const input = document.querySelector(".search input");
  const status = document.getElementById("search-status");
  const list = document.getElementById("search-results");
  const EXCERPT = 220;

  // Keeps the length, so that a place in the folded text is the same place in the original.
  const fold = (text) =>
    text.replace(/[À-ž]/g, (letter) => letter.normalize("NFD")[0]).replace(/[‘’]/g, "'").toLowerCase();
  const sections = searchIndex.map((entry) => ({
    ...entry,
    heading: fold(`${entry.page} ${entry.title}`),
    body: fold(entry.text),
  }));

  // A term matches from the start of a word; a plural finds its singular too.
  function pattern(term) {
    const stem = term.length > 4 ? term.replace(/e?s$/, "") : term;
    return new RegExp(`(?<![a-z])${stem.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")}[a-z]*`, "g");
  }

  function score(section, patterns, phrase) {
    const count = (text, term) => text.match(term)?.length ?? 0;
    const hits = patterns.map((term) => 5 * count(section.heading, term) + count(section.body, term));
    if (hits.includes(0)) return 0;
    const own = section.lang === document.documentElement.lang ? 100 : 0;
    const exact = 3 * section.body.includes(phrase) + 6 * fold(section.title).includes(phrase);
    return own + exact + hits.reduce((sum, hit) => sum + Math.log1p(hit), 0);
  }

  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  function excerpt({ text, body }, patterns) {
    const start = Math.max(0, body.lastIndexOf(" ", body.search(patterns[0]) - EXCERPT / 3));
    const end = start + EXCERPT;
    const anyTerm = new RegExp(patterns.map((term) => term.source).join("|"), "g");
    const paragraph = element("p", start ? "…" : "");
    let done = start;
    for (const match of body.matchAll(anyTerm)) {
      if (match.index < start || match.index >= end) continue;
      paragraph.append(text.slice(done, match.index));
      done = match.index + match[0].length;
      paragraph.append(element("mark", text.slice(match.index, done)));
    }
    paragraph.append(text.slice(done, end), end < text.length ? "…" : "");
    return paragraph;
  }

  function result(section, patterns) {
    const link = element("a", [...new Set([section.page, section.title])].join(" › "));
    const hidden = ![section.lang, "both"].includes(document.documentElement.dataset.lang);
    link.href = hidden ? section.url.replace("#", "?lang=both#") : section.url;
    const item = element("li", link, excerpt(section, patterns));
    item.lang = section.lang;
    return item;
  }

  function search() {
    const phrase = fold(input.value.normalize().trim());
    const patterns = phrase.split(/\s+/).map(pattern);
    const ranked = (phrase ? sections : [])
      .map((section) => [score(section, patterns, phrase), section])
      .filter(([points]) => points > 0)
      .sort(([a], [b]) => b - a)
      .map(([, section]) => section);
    const found = ranked.filter((one, k) => ranked.findIndex(({ url }) => url === one.url) === k);
    list.replaceChildren(...found.map((section) => result(section, patterns)));
    status.hidden = !phrase;
    status.querySelector("output").value = found.length;
  }

  input.value = new URLSearchParams(location.search).get("q") ?? "";
  input.addEventListener("input", () => {
    history.replaceState(null, "", `?${new URLSearchParams({ q: input.value })}`);
    search();
  });
  document.addEventListener("cesco-preferences", search);
  search();
})();
