// Tables, sweeps and ticks. The formulas themselves come from SymPy, in `spec.code`.

const MOST_STEPS = 100000;
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const isKnown = (point) => point.every(Number.isFinite);

function wholeNumbers(start, stop) {
  const numbers = [];
  if (!(Math.abs(stop - start) <= MOST_STEPS)) return numbers;
  for (let k = Math.ceil(start); k <= stop; k++) numbers.push(k);
  return numbers;
}

function sweep(start, stop, samples) {
  if (!samples) return start <= stop ? [start, ...wholeNumbers(start, stop), stop] : [];
  const step = (stop - start) / (samples - 1);
  return Array.from({ length: samples }, (_, n) => (n < samples - 1 ? start + n * step : stop));
}

function decodeTable({ shape, bits, offset, scale, bytes }) {
  const { buffer } = Uint8Array.from(atob(bytes), (character) => character.charCodeAt(0));
  const decode = (code) => (code === 65535 ? NaN : offset + scale * code);
  const values =
    bits === 16
      ? Float64Array.from(new Uint16Array(buffer), decode)
      : new (bits === 32 ? Float32Array : Float64Array)(buffer);

  function interpolate(indices, axis, place) {
    if (axis === shape.length) return values[place] ?? NaN;
    const index = clamp(indices[axis], 0, shape[axis] - 1);
    const below = Math.floor(index);
    const first = interpolate(indices, axis + 1, place * shape[axis] + below);
    if (index === below) return first;
    const second = interpolate(indices, axis + 1, place * shape[axis] + below + 1);
    return first + (index - below) * (second - first);
  }

  function locate(value) {
    let [below, above] = [0, values.length - 1];
    while (above - below > 1) {
      const middle = (below + above) >> 1;
      if (values[middle] <= value) below = middle;
      else above = middle;
    }
    return below + clamp((value - values[below]) / (values[above] - values[below]), 0, 1);
  }

  return { read: (...indices) => interpolate(indices, 0, 0), locate };
}

// Gives a function from the controls' shown values to [shape][copy][vertex][coordinate].
function compile(spec) {
  const program = new Function("c", "tables", "sweep", "wholeNumbers", spec.code);
  const tables = spec.tables.map(decodeTable);
  const scaled = (values) => values.map((value, n) => value * spec.controls[n].scale);
  return (values) => program(scaled(values), tables, sweep, wholeNumbers);
}

function linearTicks(low, high, most, degrees) {
  const least = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(least));
  const quadrants = degrees && least > 10 ? [15, 30, 45, 90, 180, 360, 720] : [];
  const step = [...quadrants, power, 2 * power, 5 * power, 10 * power].find((s) => s >= least);
  const values = wholeNumbers(low / step - 1e-9, high / step + 1e-9).map((k) => k * step);
  const largest = Math.max(Math.abs(low), Math.abs(high));
  const exponent = largest >= 1e6 || largest < 1e-3 ? Math.floor(Math.log10(largest)) : 0;
  const decimals = clamp(exponent - Math.floor(Math.log10(step) + 1e-9), 0, 15);
  const text = (value) =>
    value ? withPower((value / 10 ** exponent).toFixed(decimals), exponent) : "0";
  return values.map((value) => ({ value, text: text(value) }));
}

// `low` and `high` are decimal logarithms, and so are the values of the ticks.
function logTicks(low, high, most) {
  const logarithm = (tick) => ({ ...tick, value: Math.log10(tick.value) });
  if (high - low < 1) return linearTicks(10 ** low, 10 ** high, most).map(logarithm);
  const stride = Math.ceil((high - low) / most);
  const factors = 3 * (high - low) <= most ? [1, 2, 5] : [1];
  const text = (m, k) =>
    low >= -3 && high <= 4 ? String(Number(`${m}e${k}`)) : withPower(String(m), k);
  return wholeNumbers(low - 1, high + 1)
    .filter((k) => k % stride === 0)
    .flatMap((k) => factors.map((m) => ({ value: k + Math.log10(m), text: text(m, k) })))
    .filter(({ value }) => value > low - 1e-9 && value < high + 1e-9);
}

function withPower(digits, exponent) {
  const signed = digits.replace("-", "−");
  if (!exponent) return signed;
  const raised = [...String(exponent)].map((sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign] ?? "⁻").join("");
  return signed === "1" ? `10${raised}` : `${signed}×10${raised}`;
}

function significant(value, digits) {
  if (!Number.isFinite(value)) return "—";
  if (value === 0) return "0";
  const [mantissa, power] = value.toExponential(digits - 1).split("e");
  const exponent = Number(power);
  if (exponent < -4 || exponent >= Math.max(6, digits)) return withPower(mantissa, exponent);
  return withPower(value.toFixed(Math.max(0, digits - 1 - exponent)), 0);
}
