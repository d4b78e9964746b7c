// Decodes A-labels, since a browser has no function for that. The names are those of RFC 3492.

const [BASE, T_MIN, T_MAX, SKEW, DAMP, INITIAL_BIAS, INITIAL_N] = [36, 1, 26, 38, 700, 72, 128];
const DIGITS = "abcdefghijklmnopqrstuvwxyz0123456789";

/** The Unicode form of a label in lower case (section 6.2). Any other text stays as it is. @param {string} label */
export function decoded(label) {
  const [, plain = "", digits] = /^xn--(?:(.*)-)?([a-z0-9]+)$/.exec(label) ?? [];
  if (!digits) return label;
  const letters = [...plain];
  let [value, place, bias, read] = [INITIAL_N, 0, INITIAL_BIAS, 0];
  while (read < digits.length) {
    let delta = 0;
    for (let weight = 1, level = BASE; ; level += BASE) {
      const digit = DIGITS.indexOf(digits[read++] ?? "?");
      if (digit < 0) return label;
      delta += digit * weight;
      const threshold = Math.min(Math.max(level - bias, T_MIN), T_MAX);
      if (digit < threshold) break;
      weight *= BASE - threshold;
    }
    const places = letters.length + 1;
    value += Math.floor((place + delta) / places);
    if (!(value <= 0x10ffff)) return label;
    bias = adapted(delta, places, letters.length === plain.length);
    place = (place + delta) % places;
    letters.splice(place, 0, String.fromCodePoint(value));
    place += 1;
  }
  return letters.join("");
}

/** The next bias (section 6.1). @param {number} delta @param {number} places @param {boolean} isFirst */
function adapted(delta, places, isFirst) {
  let scaled = Math.floor(delta / (isFirst ? DAMP : 2));
  scaled += Math.floor(scaled / places);
  let bias = 0;
  for (; scaled > ((BASE - T_MIN) * T_MAX) / 2; bias += BASE) scaled = Math.floor(scaled / (BASE - T_MIN));
  return bias + Math.floor(((BASE - T_MIN + 1) * scaled) / (scaled + SKEW));
}
