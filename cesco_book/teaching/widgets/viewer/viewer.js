// A whole widget, mounted on a static page or inside Jupyter.

function createReadout(readout, voice) {
  const number = html("span");
  const value = html("span", { class: "cesco-value" }, number, unitNode(readout.unit, voice));
  const name = voice.say(html("span", { class: "cesco-name" }), readout.label);
  const show = ([[[reading]]]) => (number.textContent = significant(reading, readout.digits));
  return { node: html("div", { class: "cesco-readout" }, name, value), show };
}

// With `report`, the controls are someone else's: it is told when the viewer itself moves one.
function createViewer(spec, report) {
  const compute = compile(spec);
  const voice = createVoice(spec.languages);
  const values = spec.controls.map((control) => control.value);
  let [request, isSeen] = [null, true];

  const panels = spec.panels.map((panel) => createPanel(panel, spec.description, voice, redraw));
  const readouts = spec.readouts.map((readout) => createReadout(readout, voice));
  const players = spec.controls.map((control, n) =>
    control.seconds
      ? createPlayer(control, voice, () => values[n], (value) => move(n, value), () => isSeen)
      : null,
  );
  const inputs = (report ? [] : spec.controls).map((control, n) => {
    const create = control.options.length ? createChoice : createSlider;
    return create(control, voice, (value) => set(n, value), players[n]?.button);
  });
  const buttons = players.flatMap((player, n) => {
    if (!player || !report) return [];
    const name = voice.say(html("span", { class: "cesco-name" }), spec.controls[n].label);
    return [html("span", { class: "cesco-travel" }, player.button, name)];
  });
  const row = (name, nodes) => (nodes.length ? [html("div", { class: name }, ...nodes)] : []);
  const node = html(
    "div",
    { class: "cesco-live" },
    ...row("cesco-panels", panels.map((panel) => panel.node)),
    ...row("cesco-readouts", readouts.map((readout) => readout.node)),
    ...row("cesco-controls", [...inputs.map((input) => input.node), ...buttons]),
    resetButton(voice, reset),
  );

  function draw() {
    cancelAnimationFrame(request);
    request = null;
    const shapes = compute(values);
    const widths = panels.map((panel) => panel.node.clientWidth);
    const whole = node.clientWidth;
    panels.forEach((panel, n) => {
      panel.draw(shapes.splice(0, panel.size), widths[n] || 320, widths[n] > 0.6 * whole);
    });
    readouts.forEach((readout, n) => readout.show(shapes[n]));
    inputs.forEach((input, n) => input.show(values[n]));
  }

  function redraw() {
    request ??= requestAnimationFrame(draw);
  }

  function move(n, value) {
    values[n] = value;
    report?.(n, value);
    redraw();
  }

  // The reader takes a control over.
  function set(n, value) {
    if (value === values[n]) return;
    players[n]?.play(false);
    values[n] = value;
    redraw();
  }

  function reset() {
    players.forEach((player) => player?.play(false));
    panels.forEach((panel) => panel.reset());
    spec.controls.forEach((control, n) => move(n, control.value));
  }

  const language = new MutationObserver(() => (voice.follow(), redraw()));
  const size = new ResizeObserver(redraw);
  const sight = new IntersectionObserver((changes) => (isSeen = changes.at(-1).isIntersecting));
  language.observe(document.documentElement, { attributeFilter: ["data-lang"] });
  size.observe(node);
  sight.observe(node);
  voice.follow();
  if (spec.autoplay && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
    players.find(Boolean).play(true);
  }

  function dispose() {
    players.forEach((player) => player?.play(false));
    [language, size, sight].forEach((observer) => observer.disconnect());
  }

  return { node, spec, values, compute, draw, set, dispose };
}

function mount(figure) {
  const spec = JSON.parse(figure.querySelector("script[type='application/json']").textContent);
  figure.viewer = createViewer(spec);
  figure.prepend(figure.viewer.node);
  figure.viewer.draw();
  figure.classList.add("cesco-alive");
}

function mountWhenReady() {
  if (document.readyState === "loading") {
    document.addEventListener("DOMContentLoaded", mountWhenReady);
    return;
  }
  // Each in a task of its own: one that fails keeps its still and does not stop the rest.
  document.querySelectorAll(".cesco-widget").forEach((figure) => queueMicrotask(() => mount(figure)));
}

function renderInJupyter({ model, el }) {
  const viewer = createViewer(model.get("spec"), (n, value) => model.set(`control${n}`, value));
  viewer.spec.controls.forEach((control, n) => {
    // An ipywidgets slider answers each value with that of its nearest step: that is no move.
    function follow() {
      const value = model.get(`control${n}`);
      const shift = positionOf(control, value) - positionOf(control, viewer.values[n]);
      if (Math.abs(shift) > 0.501 * control.step) viewer.set(n, value);
    }
    model.on(`change:control${n}`, follow);
    follow();
  });
  el.append(html("div", { class: "cesco-figure cesco-widget" }, viewer.node));
  return viewer.dispose;
}
