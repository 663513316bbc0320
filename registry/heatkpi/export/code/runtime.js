// The operations on single numbers. An exported module carries a copy of those that it uses.
// An infinite value is as undefined as NaN, so sums and products need no test for overflow.

// Values within this relative distance are equal, wherever a difference would decide something.
const NOISE = 1e-12;

function isDefined(x) {
  return isFinite(x) ? 1 : 0;
}

function fallback(supplied, otherwise) {
  return isFinite(supplied) ? supplied : otherwise();
}

function divide(a, b) {
  return b && isFinite(b) ? a / b : NaN;
}

function power(base, exponent) {
  return isFinite(base) && isFinite(exponent) ? base ** exponent : NaN;
}

function least(a, b) {
  return isFinite(a) && isFinite(b) ? Math.min(a, b) : NaN;
}

function greatest(a, b) {
  return isFinite(a) && isFinite(b) ? Math.max(a, b) : NaN;
}

function absolute(x) {
  return Math.abs(x);
}

// The elementary functions are printed here.

function isClose(a, b) {
  return Math.abs(a - b) <= NOISE * Math.max(Math.abs(a), Math.abs(b));
}

// The noise is limited, or it would swallow the fraction of a large number.
function roundDown(x) {
  const size = Math.abs(x);
  return Math.floor(x + Math.min(NOISE * size, size < 1e13 ? 1 / 128 : 1 / 32));
}

function roundUp(x) {
  return -roundDown(-x);
}

// The nearest multiple, ties away from zero.
function roundTo(x, step) {
  const steps = Math.abs(divide(x, step));
  if (!(steps < 2 ** 52)) return x; // Such a number has no finer digits to drop.
  const whole = roundDown(steps + 0.5);
  const perUnit = Math.round(1 / step);
  // 7/100 is the float nearest to 0.07, and 7*0.01 is not.
  const size = isClose(1 / step, perUnit) ? whole / Math.max(perUnit, 1) : whole * step;
  return x < 0 ? -Math.abs(size) : Math.abs(size);
}

// 0 if a sum is only the rounding noise of its terms.
function net(x, terms) {
  return isFinite(x) && Math.abs(x) <= NOISE * Math.max(...terms.map(Math.abs)) ? 0 : x;
}

function less(a, b) {
  return isFinite(a) && isFinite(b) ? Number(a < b && !isClose(a, b)) : NaN;
}

function atMost(a, b) {
  return 1 - less(b, a);
}

function greater(a, b) {
  return less(b, a);
}

function atLeast(a, b) {
  return 1 - less(a, b);
}

function equal(a, b) {
  return isFinite(a) && isFinite(b) ? Number(isClose(a, b)) : NaN;
}

function unequal(a, b) {
  return 1 - equal(a, b);
}

function both(a, b) {
  return a * b;
}

function either(a, b) {
  return a + b - a * b;
}

function negation(x) {
  return 1 - x;
}

function when(condition, value) {
  return condition === 1 ? value() : NaN;
}

function ifElse(condition, value, otherwise) {
  return condition === 1 ? value() : condition === 0 ? otherwise() : NaN;
}

// Conditions and values take turns.
function piecewise(branches) {
  for (let place = 0; place < branches.length; place += 2) {
    const condition = branches[place]();
    if (condition !== 0) return when(condition, branches[place + 1]);
  }
  return NaN;
}

function pick(choice, cells) {
  return choice < cells.length ? cells[choice] : NaN;
}

function choose(choice, cells) {
  return choice < cells.length ? cells[choice]() : NaN;
}
