// The operations on arrays, and roots. An exported module carries a copy of those that it uses.
// A series is empty if its axis has only single values, so that its length is not known.

const SCAN_STEPS = 1000;

const HALVINGS = 64;

const RESIDUAL_SHARE = 1e-6;

const QUANTILE_SLACK = 1e-9;

function each(size, element) {
  const values = [];
  for (let place = 0; place < size; place++) values.push(element(place));
  return values;
}

function knownLength(size) {
  return size || NaN;
}

function position(place, size) {
  return size ? place + 1 : NaN;
}

function atStart(size, start) {
  return size ? start : NaN;
}

function total(values) {
  return values.length ? values.reduce((sum, value) => sum + value) : NaN;
}

function runningTotal(values) {
  let sum = 0;
  return values.length ? values.map((value) => (sum += value)) : [NaN];
}

// The values at the places that count. There are none if any of these is undefined.
function counted(values, where) {
  if (where?.some(Number.isNaN)) return [];
  const kept = where ? values.filter((_, place) => where[place]) : values;
  return kept.every(Number.isFinite) ? kept : [];
}

function mean(values, where) {
  const kept = counted(values, where);
  return divide(total(kept), kept.length);
}

function minimum(values, where) {
  const kept = counted(values, where);
  return kept.length ? kept.reduce((a, b) => Math.min(a, b)) : NaN;
}

function maximum(values, where) {
  const kept = counted(values, where);
  return kept.length ? kept.reduce((a, b) => Math.max(a, b)) : NaN;
}

function first(values, where) {
  const place = values.findIndex((_, at) => !where || where[at] !== 0);
  return place >= 0 && (!where || where[place] === 1) ? values[place] : NaN;
}

// The smallest value at or below which lies this share of the weights, less the slack.
function quantile(values, share, weights) {
  if (!(counted(values).length && minimum(weights) >= 0)) return NaN;
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const reached = runningTotal(order.map((place) => weights[place]));
  const all = reached[reached.length - 1];
  if (!(Math.abs(share - 0.5) <= 0.5 + NOISE && all > 0 && isFinite(all))) return NaN;
  return values[order[reached.findIndex((weight) => weight >= (share - QUANTILE_SLACK) * all)]];
}

function countReached(edges, x) {
  const beyond = edges.findIndex((edge) => edge > x + NOISE * Math.abs(x));
  return beyond < 0 ? edges.length : beyond;
}

function isInOrder(values, mayRepeat) {
  return values.slice(1).every((b, at) => (isClose(values[at], b) ? mayRepeat : values[at] < b));
}

function lookedUp(x, allXs, allYs, where, [below, above, order], isLine) {
  if (!(counted(allXs, where).length && isFinite(x))) return NaN;
  const places = [...allXs.keys()].filter((place) => !where || where[place]);
  if (order === "any") places.sort((a, b) => allXs[a] - allXs[b]);
  const [xs, ys] = [allXs, allYs].map((values) => places.map((place) => values[place]));
  // In a table written in order, a repeated x is a step. After sorting, it is ambiguous.
  if (!isInOrder(xs, order !== "any")) return NaN;
  const reached = countReached(xs, x);
  const last = Math.max(reached - 1, 0);
  const rule = reached === 0 ? below : reached === xs.length ? above : "extend";
  if (isClose(x, xs[last]) || rule === "hold" || (rule === "extend" && !isLine)) return ys[last];
  if (rule !== "extend" || xs.length === 1) return NaN;
  const left = Math.min(last, xs.length - 2);
  const rise = divide(x - xs[left], xs[left + 1] - xs[left]) * (ys[left + 1] - ys[left]);
  return net(ys[left] + rise, [ys[left]]);
}

function interp(x, xs, ys, where, ...options) {
  return lookedUp(x, xs, ys, where, options, true);
}

function lookup(x, xs, ys, where, ...options) {
  return lookedUp(x, xs, ys, where, options, false);
}

function classify(x, limits, ends) {
  const rising = [...counted(limits)].reverse();
  if (!(rising.length && isFinite(x) && isInOrder(rising, false))) return NaN;
  const reached = countReached(rising, x);
  return reached || ends === "open" ? rising.length - reached : NaN;
}

// Midway between the centres. An outer bin reaches as far out as in; a lone one has no end.
function binEdges(centres) {
  const middles = centres.slice(1).map((centre, at) => (centres[at] + centre) / 2);
  if (!middles.length) return [-Infinity, Infinity];
  const top = 2 * centres[middles.length] - middles[middles.length - 1];
  return [2 * centres[0] - middles[0], ...middles, top];
}

function sumsInCells(weights, where, sides, ends) {
  const cells = sides.reduce((product, [, centres]) => product * (centres.length || 1), 1);
  const sums = new Array(cells).fill(0);
  const isSound = ([, centres]) => counted(centres).length && isInOrder(centres, false);
  if (!(weights.length && sides.every(isSound))) return sums.fill(NaN);
  const tables = sides.map(([values, centres]) => [values, centres.length, binEdges(centres)]);
  for (let row = 0; row < weights.length; row++) {
    const counts = where ? where[row] : 1;
    if (counts === 0) continue;
    let [cell, isInside] = [0, true];
    for (const [values, size, edges] of tables) {
      if (counts !== 1 || !isFinite(values[row])) return sums.fill(NaN);
      const place = countReached(edges, values[row]) - 1;
      isInside = isInside && place >= 0 && place < size;
      cell = cell * size + Math.min(Math.max(place, 0), size - 1);
    }
    if (isInside || ends === "hold") sums[cell] += weights[row];
    else if (ends === "undefined") return sums.fill(NaN);
  }
  return sums;
}

function binned(weights, where, x, xs, ends) {
  return sumsInCells(weights, where, [[x, xs]], ends);
}

function binnedTwice(weights, where, x, xs, y, ys, ends) {
  const sums = sumsInCells(weights, where, [[x, xs], [y, ys]], ends);
  const width = ys.length || 1;
  return each(xs.length || 1, (row) => sums.slice(row * width, (row + 1) * width));
}

function sign(x) {
  return isFinite(x) ? Math.sign(x) : NaN;
}

// Each step of a scan that holds a root: its ends, and the function's values there.
function brackets(q, residual, oneEnd, otherEnd, spacing) {
  if (!(isFinite(oneEnd) && isFinite(otherEnd))) return [];
  const [low, high] = [Math.min(oneEnd, otherEnd), Math.max(oneEnd, otherEnd)];
  const isEven = spacing === "linear";
  const [start, end] = isEven ? [low, high] : [Math.log1p(low), Math.log1p(high)];
  const inner = each(SCAN_STEPS - 1, (step) => start + (step + 1) * (1 / SCAN_STEPS) * (end - start));
  const points = [low, ...(isEven ? inner : inner.map(Math.expm1)), high];
  const values = points.map((x) => residual(q, x)).map((y) => (isFinite(y) ? y : NaN));
  const steps = each(SCAN_STEPS, (at) => [points[at], points[at + 1], values[at], values[at + 1]]);
  return steps.filter(
    ([, , a, b], at) => sign(a) * sign(b) < 0 || (b === 0 ? a !== 0 : at === 0 && a === 0),
  );
}

function crossings(q, residual, low, high, spacing) {
  return brackets(q, residual, low, high, spacing).length;
}

function root(q, residual, low, high, which, spacing) {
  const found = brackets(q, residual, low, high, spacing);
  if (found.length && (which !== "only" || found.length === 1)) {
    const [from, to, atLeft, atRight] = found[which === "largest" ? found.length - 1 : 0];
    let [left, right] = [atRight === 0 ? to : from, atLeft === 0 ? from : to];
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = (left + right) / 2;
      if (middle === left || middle === right) break;
      if (sign(residual(q, middle)) === sign(atLeft)) left = middle;
      else right = middle;
    }
    // At a true root, the function shrinks with its bracket. At a pole or a jump it does not.
    const size = Math.max(Math.abs(atLeft) || 0, Math.abs(atRight) || 0);
    if (Math.abs(residual(q, right)) <= RESIDUAL_SHARE * size) return right;
  }
  residual(q, (low + high) / 2);
  return NaN;
}
