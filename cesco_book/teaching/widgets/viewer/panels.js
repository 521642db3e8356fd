// Panels: the scales and axes of flat ones, the camera of those in space.

const RADIANS = Math.PI / 180;

// The range of one axis (of its logarithm on a log axis): as given, or round what is drawn.
function rangeOf(panel, axis, given, shapes) {
  const warp = [panel.x, panel.y][axis].log ? Math.log10 : Number;
  let [low, high] = given.map(warp);
  if (low < high && Number.isFinite(high - low)) return [low, high];
  let [least, most] = [Infinity, -Infinity];
  panel.marks.forEach((mark, n) => {
    if (mark.kind === ["horizontal", "vertical"][axis]) return;
    for (const point of shapes[n].flat()) {
      const value = warp(point[axis]);
      if (isKnown(point) && Number.isFinite(value)) {
        [least, most] = [Math.min(least, value), Math.max(most, value)];
      }
    }
  });
  if (least > most) [least, most] = [0, 1];
  const margin = panel.kind === "plot" && axis === 0 ? 0 : 0.07 * (most - least);
  if (!Number.isFinite(low)) low = least - margin;
  if (!Number.isFinite(high)) high = most + margin;
  const spread = 0.05 * Math.abs(low) || 1;
  return high - low > 1e-12 * Math.abs(low) ? [low, high] : [low - spread, low + spread];
}

function widened([low, high], span) {
  return [(low + high - span) / 2, (low + high + span) / 2];
}

function ticksOf(axis, [low, high], most) {
  return (axis.log ? logTicks : linearTicks)(low, high, Math.max(most, 5), axis.degrees);
}

function flatStage(panel, frame, shapes, width, height) {
  let [xs, ys] = [0, 1].map((axis) => rangeOf(panel, axis, frame[axis], shapes));
  const box = { left: 1, right: width - 1, top: 1, bottom: height - 1 };
  if (panel.axes) {
    const longest = Math.max(...ticksOf(panel.y, ys, height / 42).map(({ text }) => text.length));
    const left = 10 + 6.5 * Math.max(longest, 4);
    Object.assign(box, { left, right: width - 14, top: 8, bottom: height - 22 });
  }
  const [across, down] = [box.right - box.left, box.bottom - box.top];
  if (panel.kind === "plane") {
    const pixel = Math.max((xs[1] - xs[0]) / across, (ys[1] - ys[0]) / down);
    [xs, ys] = [widened(xs, pixel * across), widened(ys, pixel * down)];
  }
  const toX = (x) => box.left + (across * (x - xs[0])) / (xs[1] - xs[0]);
  const toY = (y) => box.bottom - (down * (y - ys[0])) / (ys[1] - ys[0]);
  const [warpX, warpY] = [panel.x, panel.y].map(({ log }) => (log ? Math.log10 : Number));
  const place = (point) => [toX(warpX(point[0])), toY(warpY(point[1])), 0];
  if (!panel.axes) return { box, place, backdrop: [] };
  const room = panel.kind === "plane" ? 52 : 42;
  const xTicks = ticksOf(panel.x, xs, across / 52).map((t) => ({ ...t, at: toX(t.value) }));
  const yTicks = ticksOf(panel.y, ys, down / room).map((t) => ({ ...t, at: toY(t.value) }));
  return { box, place, backdrop: axesOf(box, xTicks, yTicks) };
}

function axesOf({ left, right, top, bottom }, xTicks, yTicks) {
  const grid = [
    ...xTicks.map((tick) => `M${at([tick.at, top])}V${bottom}`),
    ...yTicks.map((tick) => `M${at([left, tick.at])}H${right}`),
  ];
  const number = (x, y, side, text) =>
    svg("text", { class: "cesco-tick", x, y, "text-anchor": side }, text);
  return [
    svg("path", { class: "cesco-grid", d: grid.join("") }),
    svg("path", { class: "cesco-axis", d: `M${left} ${top}V${bottom}H${right}` }),
    ...xTicks.map((tick) => number(tick.at, bottom + 16, "middle", tick.text)),
    ...yTicks.map((tick) => number(left - 6, tick.at + 4, "end", tick.text)),
  ];
}

function spaceStage(panel, frame, camera, width, height) {
  const radius = frame[0][1];
  const scale = Math.min(width / 2, height / 1.6) / radius;
  const [turn, tilt] = [camera.azimuth * RADIANS, camera.elevation * RADIANS];
  const [cosTurn, sinTurn] = [Math.cos(turn), Math.sin(turn)];
  const [cosTilt, sinTilt] = [Math.cos(tilt), Math.sin(tilt)];
  const side = panel.ground ? Math.sign(tilt) / radius : 0;
  const place = ([x, y, z]) => [
    width / 2 + scale * (y * cosTurn - x * sinTurn),
    height / 2 - scale * (z * cosTilt - (x * cosTurn + y * sinTurn) * sinTilt),
    z * side,
  ];
  const box = { left: 0, right: width, top: 0, bottom: height };
  return { box, place, backdrop: panel.ground ? groundOf(place, 0.95 * radius) : [] };
}

function groundOf(place, radius) {
  const polar = (r, degrees) =>
    place([r * Math.cos(degrees * RADIANS), r * Math.sin(degrees * RADIANS), 0]);
  const ring = (r) => trace(sweep(0, 360, 91).map((degrees) => polar(r, degrees)));
  const spokes = sweep(0, 150, 6).map((d) => trace([polar(radius, d), polar(-radius, d)]));
  const lines = [ring(radius / 3), ring((2 * radius) / 3), ...spokes];
  return [
    svg("path", { class: "cesco-ground", d: ring(radius) }),
    svg("path", { class: "cesco-grid", d: lines.join("") }),
  ];
}

function letTurn(canvas, camera, redraw) {
  function turn(right, down) {
    camera.azimuth -= right;
    camera.elevation = clamp(camera.elevation + down, -90, 90);
    redraw();
  }
  let last = null;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    last = event;
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (last?.pointerId !== event.pointerId) return;
    turn(0.5 * (event.clientX - last.clientX), 0.5 * (event.clientY - last.clientY));
    last = event;
  });
  canvas.addEventListener("lostpointercapture", () => (last = null));
  const steps = { ArrowLeft: [-5, 0], ArrowRight: [5, 0], ArrowUp: [0, -5], ArrowDown: [0, 5] };
  canvas.addEventListener("keydown", (event) => {
    if (!(event.key in steps) || event.altKey) return;
    event.preventDefault();
    event.stopPropagation(); // or the book turns the page, and Jupyter changes cell
    turn(...steps[event.key]);
  });
}

function heightOf(panel, width, isAlone) {
  if (panel.aspect) return panel.aspect * width;
  if (!isAlone) return 0.84 * width;
  if (panel.kind === "plot") return clamp(0.42 * width, 180, 330);
  return Math.min(0.78 * width, 400);
}

function createPanel(panel, description, voice, redraw) {
  const inSpace = panel.kind === "space";
  const camera = {};
  const reset = () => Object.assign(camera, { azimuth: panel.azimuth, elevation: panel.elevation });
  const canvas = svg("svg", { class: "cesco-canvas", role: "img" });
  const spoken = unstyled(inSpace ? WORDS.keys : description);
  voice.keep(() => canvas.setAttribute("aria-label", voice.plain(spoken).replace(/[$\\]/g, "")));
  if (inSpace) {
    filled(canvas, { tabindex: 0, role: "application", "data-lm-suppress-shortcuts": true }, []);
    letTurn(canvas, camera, redraw);
  }
  const line = (name, text) => (text.length ? [voice.say(html("div", { class: name }), text)] : []);
  const keys = panel.marks.map((mark) =>
    mark.label.length ? html("span", {}, swatch(mark), voice.say(html("span"), mark.label)) : null,
  );
  const node = html(
    "div",
    { class: `cesco-panel cesco-${panel.kind}` },
    html(
      "div",
      {},
      ...line("cesco-title", panel.title),
      ...line("cesco-y", panel.axes ? panel.y.title : []),
    ),
    canvas,
    html(
      "div",
      {},
      ...line("cesco-x", panel.axes ? panel.x.title : []),
      ...line("cesco-hint", inSpace ? unstyled(WORDS.turn) : []),
      html("div", { class: "cesco-legend" }, ...keys.filter(Boolean)),
    ),
  );

  function draw([[frame], ...shapes], width, isAlone) {
    const height = Math.round(heightOf(panel, width, isAlone));
    const stage = inSpace
      ? spaceStage(panel, frame, camera, width, height)
      : flatStage(panel, frame, shapes, width, height);
    const { nodes, present } = drawMarks(panel.marks, shapes, stage, voice);
    const { left, right, top, bottom } = stage.box;
    const [x, y, w, h] = [left - 6, top - 6, right - left + 12, bottom - top + 12];
    const clip = { class: "cesco-marks", x, y, width: w, height: h, viewBox: `${x} ${y} ${w} ${h}` };
    canvas.setAttribute("viewBox", `0 0 ${width} ${height}`);
    canvas.replaceChildren(...stage.backdrop, svg("svg", clip, ...nodes));
    keys.forEach((key, n) => key?.toggleAttribute("hidden", !present[n]));
  }

  reset();
  return { node, draw, reset, size: 1 + panel.marks.length };
}
