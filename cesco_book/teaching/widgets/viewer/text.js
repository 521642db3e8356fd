// Elements and words. Every text enters the page as a text node, never as markup.

const WORDS = {
  play: ["Reproducir", "Play"],
  pause: ["Pausa", "Pause"],
  reset: ["Restablecer", "Reset"],
  turn: ["Arrastra para girar", "Drag to turn"],
  keys: ["Vista 3D: se gira con las flechas del teclado", "3-D view: turn it with the arrow keys"],
};

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// A text is a list of versions, one or (Spanish, English); a version is a list of styled runs.
const unstyled = (versions) => versions.map((version) => [[version, ""]]);

function runNodes(runs, make, tag) {
  const looks = { i: "cesco-italic", b: "cesco-bold", _: "cesco-sub", "^": "cesco-sup" };
  const classes = (style) => [...style].map((letter) => looks[letter]).join(" ");
  return runs.map(([characters, style]) =>
    style ? make(tag, { class: classes(style) }, characters) : characters,
  );
}

// Writes texts in the current languages, and rewrites them when those change.
function createVoice(fallback) {
  const jobs = [];
  let languages = fallback;

  const versions = (text) =>
    text.length < 2
      ? text.map((runs) => ({ runs }))
      : languages.map((lang) => ({ lang, runs: text[lang === "en" ? 1 : 0] }));
  const plain = (text) =>
    versions(text)
      .map(({ runs }) => runs.map(([characters]) => characters).join(""))
      .join(" | ");
  const nodes = (text, make, tag) =>
    versions(text).flatMap(({ lang, runs }, n) => [
      ...(n ? [" | "] : []),
      make(tag, { lang }, ...runNodes(runs, make, tag)),
    ]);

  function keep(job) {
    jobs.push(job);
    job();
  }

  function say(node, text) {
    keep(() => node.replaceChildren(...nodes(text, html, "span")));
    return node;
  }

  function follow() {
    const chosen = document.documentElement.dataset.lang;
    languages = { es: ["es"], en: ["en"], both: ["es", "en"] }[chosen] ?? fallback;
    jobs.forEach((job) => job());
  }

  return { plain, nodes, keep, say, follow };
}
