// The reader's language and theme. This runs before the page is drawn, so that nothing flashes.
"use strict";

const preferences = (() => {
  const root = document.documentElement;
  const choices = { lang: ["es", "en", "both"], theme: ["light", "dark"] };
  const valid = (name, value) => (choices[name].includes(value) ? value : null);

  // A browser may refuse storage; the choice then lasts for this page only.
  function stored(name, value) {
    try {
      if (value) localStorage.setItem(`cesco-${name}`, value);
      return valid(name, localStorage.getItem(`cesco-${name}`));
    } catch {
      return value;
    }
  }

  function show(name, value) {
    root.dataset[name] = value;
    root.lang = root.dataset.lang === "en" ? "en" : "es";
    document.dispatchEvent(new Event("cesco-preferences"));
  }

  const linked = valid("lang", new URLSearchParams(location.search).get("lang"));
  const spoken = navigator.languages.map((tag) => valid("lang", tag.slice(0, 2))).find(Boolean);
  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  show("lang", stored("lang", linked) ?? spoken ?? "en");
  show("theme", stored("theme") ?? (dark ? "dark" : "light"));
  root.classList.add("with-scripts");

  return {
    choose(name, value) {
      stored(name, value);
      show(name, value);
    },
    // The reader's half of "Español | English".
    half(text) {
      const [es, en = es] = text.split(" | ");
      return { es, en, both: text }[root.dataset.lang];
    },
  };
})();
