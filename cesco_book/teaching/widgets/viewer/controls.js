// Plain HTML controls, and the player that moves a slider in time.

const ICONS = {
  play: "M5 2.5v11l9-5.5z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
  reset: "M8 2.5a5.5 5.5 0 1 1-5.4 6.6l1.5-.3A4 4 0 1 0 5.3 5L7 6.8H2v-5L4.2 4A5.5 5.5 0 0 1 8 2.5z",
};
const icon = (name) =>
  svg("svg", { viewBox: "0 0 16 16", "aria-hidden": true }, svg("path", { d: ICONS[name] }));

// A slider's travel is linear in its position: the value, or its logarithm.
const positionOf = (control, value) => (control.log ? Math.log10(value) : value);
const valueAt = (control, position) =>
  clamp(control.log ? 10 ** position : position, control.low, control.high);

function shownValue(control, value) {
  if (control.log) return significant(value, 3);
  return withPower(value.toFixed(control.decimals).replace(/^-(?=[0.]*$)/, ""), 0);
}

function unitNode(unit, voice) {
  const isTight = ["°", "″", "′"].includes(voice.plain(unit));
  return voice.say(html("span", { class: isTight ? undefined : "cesco-unit" }), unit);
}

function createSlider(control, voice, set, button) {
  const [min, max] = [control.low, control.high].map((end) => positionOf(control, end));
  // Rounded down, or an error in the last digit would put the upper end out of reach.
  const step = control.log ? control.step * (1 - 1e-9) : control.step;
  const input = html("input", { type: "range", min, max, step });
  input.addEventListener("input", () => set(valueAt(control, input.valueAsNumber)));
  voice.keep(() => input.setAttribute("aria-label", voice.plain(control.label)));
  const number = html("span");
  const node = html(
    "div",
    { class: "cesco-slider" },
    voice.say(html("span", { class: "cesco-name" }), control.label),
    html("span", { class: "cesco-value" }, number, unitNode(control.unit, voice)),
    html("span", { class: "cesco-travel" }, ...(button ? [button] : []), input),
  );

  function show(value) {
    const position = positionOf(control, value);
    input.value = position;
    input.style.setProperty("--part", (position - min) / (max - min));
    number.textContent = shownValue(control, value);
    input.setAttribute("aria-valuetext", `${number.textContent} ${voice.plain(control.unit)}`);
  }
  return { node, show };
}

function createChoice(control, voice, set) {
  const name = `cesco-${Math.random()}`;
  const inputs = control.options.map((_, n) => html("input", { type: "radio", name, value: n }));
  inputs.forEach((input, n) => input.addEventListener("change", () => set(n)));
  const options = control.options.map((text, n) =>
    html("label", {}, inputs[n], voice.say(html("span"), text)),
  );
  const node = html(
    "div",
    { class: "cesco-choice", role: "radiogroup" },
    voice.say(html("span", { class: "cesco-name" }), control.label),
    ...options,
  );
  voice.keep(() => node.setAttribute("aria-label", voice.plain(control.label)));
  return { node, show: (value) => (inputs[value].checked = true) };
}

// Sweeps a slider again and again, while `isSeen()`.
function createPlayer(control, voice, get, set, isSeen) {
  const button = html("button", { type: "button", class: "cesco-play" });
  const [min, max] = [control.low, control.high].map((end) => positionOf(control, end));
  let [request, position, before] = [null, min, null];

  function advance(now) {
    request = requestAnimationFrame(advance);
    const seconds = Math.min((now - (before ?? now)) / 1000, 0.25);
    before = now;
    if (!isSeen()) return;
    position += ((max - min) * seconds) / control.seconds;
    if (position > max) position = min + ((position - min) % (max - min));
    const snapped = min + control.step * Math.round((position - min) / control.step);
    set(valueAt(control, control.snap ? snapped : position));
  }

  function describe() {
    const action = request === null ? "play" : "pause";
    const name = `${voice.plain(unstyled(WORDS[action]))}: ${voice.plain(control.label)}`;
    filled(button, { "aria-label": name, title: name, "data-action": action }, []);
    button.replaceChildren(icon(action));
  }

  function play(on) {
    if (on === (request !== null)) return;
    cancelAnimationFrame(request);
    [position, before] = [positionOf(control, get()), null];
    request = on ? requestAnimationFrame(advance) : null;
    describe();
  }

  button.addEventListener("click", () => play(request === null));
  voice.keep(describe);
  return { button, play };
}

function resetButton(voice, reset) {
  const button = html("button", { type: "button", class: "cesco-reset" }, icon("reset"));
  const name = () => voice.plain(unstyled(WORDS.reset));
  voice.keep(() => filled(button, { "aria-label": name(), title: name() }, []));
  button.addEventListener("click", reset);
  return button;
}
