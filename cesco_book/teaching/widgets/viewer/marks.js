// Marks as SVG. A `stage` has a box in pixels, and `place` from coordinates to [x, y, height].

const FAR = 30000; // pixels; beyond this, browsers dash a line very slowly
const paint = (mark) => `var(--cesco-${mark.color})`;
const at = ([x, y]) => `${clamp(x, -FAR, FAR).toFixed(1)} ${clamp(y, -FAR, FAR).toFixed(1)}`;

// A point that is not finite lifts the pen.
function trace(points) {
  const move = (n) => (n && isKnown(points[n - 1]) ? "L" : "M");
  return points.map((point, n) => (isKnown(point) ? move(n) + at(point) : "")).join("");
}

function stroke(mark, d, opacity = 1) {
  return svg("path", {
    d,
    fill: "none",
    stroke: paint(mark),
    opacity: mark.opacity * opacity,
    "stroke-width": mark.width,
    "stroke-dasharray": mark.dash ? `${2 + 1.5 * mark.width} ${3 + 1.5 * mark.width}` : undefined,
  });
}

const tint = (mark, d, opacity = 1) =>
  svg("path", { d, fill: paint(mark), opacity: mark.opacity * opacity });

// The part of a line on the near side of the ground, cut exactly where it goes through.
function nearPart(points) {
  const isFar = (point) => point[2] < -1e-9;
  return points.flatMap((point, n) => {
    const kept = isFar(point) ? [NaN] : point;
    const last = points[n - 1];
    if (!last || isFar(last) === isFar(point)) return [kept];
    const part = last[2] / (last[2] - point[2]);
    return [last.map((value, axis) => value + part * (point[axis] - value)), kept];
  });
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

// The unit vector in which a line ends, judged over its last `reach` pixels.
function heading(points, reach) {
  const tip = points.at(-1);
  const back = points.findLast((point) => distance(point, tip) >= reach) ?? points[0];
  const length = distance(back, tip);
  return { length, dx: (tip[0] - back[0]) / length, dy: (tip[1] - back[1]) / length };
}

// Splits a line into its shaft and the triangle at its end.
function withHead(points, width) {
  const full = 5 + 2.6 * width;
  const { length, dx, dy } = heading(points, full);
  if (!(length > 0.5)) return { shaft: points, head: "" };
  const [size, tip] = [Math.min(full, length), points.at(-1)];
  const point = (back, side) => [
    tip[0] - size * (back * dx + side * dy),
    tip[1] - size * (back * dy - side * dx),
    tip[2],
  ];
  const kept = points.findLastIndex((vertex) => distance(vertex, tip) >= 0.7 * size) + 1;
  return {
    shaft: [...points.slice(0, kept), point(0.7, 0)],
    head: `${trace([tip, point(1, 0.4), point(0.8, 0), point(1, -0.4)])}Z`,
  };
}

const PAINTERS = {
  line(mark, copies) {
    const parts = copies.map((shaft) => (mark.head ? withHead(shaft, mark.width) : { shaft }));
    const whole = parts.map(({ shaft }) => trace(shaft)).join("");
    const dips = copies.some((points) => points.some((point) => point[2] < -1e-9));
    const near = dips ? parts.map(({ shaft }) => trace(nearPart(shaft))).join("") : whole;
    return [
      ...(dips ? [stroke(mark, whole, mark.dash ? 0.7 : 0.38)] : []),
      ...(dips && mark.dash ? [] : [stroke(mark, near)]), // two sets of dashes would not line up
      ...(mark.head ? [tint(mark, parts.map(({ head }) => head).join(""))] : []),
    ];
  },
  fill: (mark, copies) => copies.map((points) => tint(mark, `${trace(points.filter(isKnown))}Z`)),
  point(mark, copies) {
    const d = copies.map(([point]) => `M${at(point)}h0`).join("");
    const dot = (color, radius) => stroke({ opacity: mark.opacity, color, width: 2 * radius }, d);
    return [
      ...(mark.size >= 3 ? [dot("paper", mark.size + 1.5)] : []),
      dot(mark.color, mark.size),
      ...(mark.hollow ? [dot("paper", Math.max(mark.size - 1.8, 0.5))] : []),
    ];
  },
  horizontal: (mark, copies, box) =>
    copies.map(([[, y]]) => stroke(mark, `M${at([box.left, y])}H${box.right}`)),
  vertical: (mark, copies, box) =>
    copies.map(([[x]]) => stroke(mark, `M${at([x, box.top])}V${box.bottom}`)),
  text: () => [],
};

// Where a mark's text hangs, and its usual offset (right, up).
function anchor(mark, points, box) {
  const [x, y] = points.at(-1);
  if (mark.kind === "horizontal") return [box.right, y, -6, 10];
  if (mark.kind === "vertical") return [x, box.top + 10, 6, 0];
  if (mark.kind === "text") return [x, y, 0, 0];
  if (mark.kind === "fill") {
    const mean = (axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
    return [mean(0), mean(1), 0, 0];
  }
  const { length, dx, dy } = heading(points, 8);
  if (mark.kind === "point" || !(length > 0.5)) return [x, y, 4 + mark.size, 6 + mark.size];
  if (!mark.head) return [x, y, 4, 12];
  return [x + 3 * dx, y, Math.abs(dx) < 0.4 ? 0 : 5 * dx, -13 * dy];
}

// Writes a mark's text inside the box, stepping aside from the places already `taken`.
function caption(mark, points, box, voice, taken) {
  const [x, y, ...usual] = anchor(mark, points, box);
  if (x < box.left - 4 || x > box.right + 4 || y < box.top - 4 || y > box.bottom + 4) return [];
  const [right, up] = mark.offset ?? usual;
  const half = 2 + 3.5 * voice.plain(mark.text).length;
  const middle = clamp(x + right + Math.sign(right) * half, box.left + half, box.right - half);
  const levels = [0, 1, -1, 2, -2].map((n) => clamp(y - up + 16 * n, box.top + 8, box.bottom - 8));
  const isFree = (level) =>
    taken.every(([tx, ty, reach]) => Math.abs(tx - middle) > half + reach || Math.abs(ty - level) > 14);
  const level = levels.find(isFree) ?? levels[0];
  taken.push([middle, level, half]);
  const place = { x: middle.toFixed(1), y: (level + 4.5).toFixed(1) };
  const look = { class: "cesco-label", fill: paint(mark) };
  return [svg("text", { ...place, ...look }, ...voice.nodes(mark.text, svg, "tspan"))];
}

// All the marks of a panel, texts last, and for each mark whether any of it exists.
function drawMarks(marks, shapes, { box, place }, voice) {
  const [nodes, texts, taken] = [[], [], []];
  const present = marks.map((mark, n) => {
    const copies = shapes[n].map((copy) => copy.map(place)).filter((copy) => copy.some(isKnown));
    if (!copies.length) return false;
    nodes.push(...PAINTERS[mark.kind](mark, copies, box));
    for (const copy of mark.text.length ? copies : []) {
      texts.push(...caption(mark, copy.filter(isKnown), box, voice, taken));
    }
    return true;
  });
  return { nodes: [...nodes, ...texts], present };
}

function swatch(mark) {
  const samples = {
    point: [[[15, 6, 0]]],
    fill: [[[1, 1, 0], [23, 1, 0], [23, 11, 0], [1, 11, 0]]],
    line: [[[1, 6, 0], [23, 6, 0]]],
  };
  const kind = mark.kind in samples ? mark.kind : "line";
  const look = { ...mark, size: clamp(mark.size, 2.5, 4.5), width: Math.min(mark.width, 3) };
  const frame = { width: 24, height: 12, "aria-hidden": true };
  return svg("svg", frame, ...PAINTERS[kind](look, samples[kind]));
}
