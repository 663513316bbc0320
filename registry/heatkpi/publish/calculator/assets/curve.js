// A result over one input, with all others as they are in the form.

const SVG = "http://www.w3.org/2000/svg";
const INTERVALS = 120;
const TABLE_EVERY = 10;
const PAUSE_AFTER_MS = 30;

const shape = (tag, attributes, ...children) => filled(document.createElementNS(SVG, tag), attributes, children);
const isNumber = (quantity) => !quantity.choices && !quantity.axes.length;
const tidy = (value, digits) => Number(value.toPrecision(digits));

/** Round values that span the two. */
function ticksOf(low, high, count) {
  if (high - low <= 1e-9 * Math.max(Math.abs(low), Math.abs(high))) {
    const margin = Math.abs(low) / 10 || 1;
    return ticksOf(low - margin, high + margin, count);
  }
  const least = (high - low) / count;
  const step = [1, 2, 5, 10].map((each) => each * 10 ** Math.floor(Math.log10(least))).find((each) => each >= least);
  const first = Math.floor(low / step + 1e-9);
  return Array.from({ length: Math.ceil(high / step - 1e-9) - first + 1 }, (_, index) => tidy((first + index) * step, 14));
}

/** The typical values, stretched to the present one, or else a span around it. Within the range. */
function spanOf(quantity, value) {
  const around = value ? [value / 2, value * 1.5] : [0, 1];
  const ends = [...(quantity.typical ?? around), ...(typeof value === "number" ? [value] : [])];
  const [low, high] = quantity.limits;
  return [Math.max(Math.min(...ends), low ?? -Infinity), Math.min(Math.max(...ends), high ?? Infinity)];
}

/** A curve opens over an entered input that moves the result, and if possible one that must be given. */
function firstMoving(side, inputs, up) {
  const entered = inputs.filter(({ id }) => side.inputs.has(id)).sort((a, b) => Boolean(a.isOptional) - Boolean(b.isOptional));
  const moves = (across) => {
    const ends = spanOf(across, side.inputs.get(across.id));
    const ys = ends.map((x) => reportOf({ ...side, inputs: new Map([...side.inputs, [across.id, x]]) }, [up.id]).results[up.id]);
    return ys.some((y) => typeof y === "number" && Math.abs(y - side.report.results[up.id]) > 1e-9 * Math.abs(y));
  };
  return entered.find(moves) ?? entered[0];
}

function chart(across, up, xs, lines, present) {
  const width = Math.max(300, Math.min(760, byId("chart").clientWidth));
  const height = Math.max(260, width * 0.48);
  const [from, to] = [xs[0], xs.at(-1)].map((x) => displayed(across, x));
  const ys = lines.flatMap((line) => line.ys).filter((y) => y !== null).map((y) => displayed(up, y));
  const yTicks = ticksOf(Math.min(...ys), Math.max(...ys), 6);
  const xTicks = ticksOf(from, to, width / 90).filter((x) => x >= tidy(from, 14) && x <= tidy(to, 14));
  const label = (tick) => figure(tick, 12);
  const left = 16 + 7.5 * Math.max(...yTicks.map((y) => label(y).length));
  const [right, top, bottom] = [width - 26, 10, height - 26];
  const xAt = (x) => (left + ((x - from) / (to - from)) * (right - left)).toFixed(1);
  const yAt = (y) => (bottom - ((y - yTicks[0]) / (yTicks.at(-1) - yTicks[0])) * (bottom - top)).toFixed(1);
  const point = (x, y) => `${xAt(displayed(across, x))} ${yAt(displayed(up, y))}`;
  const path = (line) => line.ys.map((y, index) => {
    return y === null ? "" : `${(line.ys[index - 1] ?? null) === null ? "M" : "L"}${point(xs[index], y)}h0`;
  }).join("");
  const isInside = present && present.x >= xs[0] && present.x <= xs.at(-1);
  const description = `${up.title} over ${across.title}. The table below has its values.`;
  return shape("svg", { viewBox: `0 0 ${width} ${height}`, width, height, role: "img", "aria-label": description },
    yTicks.map((y) => [
      shape("path", { class: "calc-grid", d: `M${left} ${yAt(y)}H${right}` }),
      shape("text", { x: left - 8, y: yAt(y), dy: "0.35em", "text-anchor": "end" }, label(y)),
    ]),
    xTicks.map((x) => [
      shape("path", { class: "calc-grid", d: `M${xAt(x)} ${top}V${bottom + 4}` }),
      shape("text", { x: xAt(x), y: bottom + 19, "text-anchor": "middle" }, label(x)),
    ]),
    lines.map((line, index) => shape("path", { class: `calc-line calc-line-${index}`, d: path(line) })).reverse(),
    isInside && shape("path", { class: "calc-present", d: `M${point(present.x, present.y)}h0` }));
}

class Curve {
  constructor(model) {
    Object.assign(this, { model, turn: 0 });
  }

  /** Offers the results and inputs that can make a curve now, and gives the chosen two. */
  choose(state, { sides: [side], values }) {
    const all = [...this.model.quantities.values()].filter(isNumber);
    const results = all.filter(({ id }) => state.results.includes(id));
    const isNew = !results.some(({ id }) => id === byId("curve-result").value);
    const ids = results.map(({ id }) => id);
    const chief = [...this.model.main.filter((id) => ids.includes(id)), ...byMerit(this.model, ids)];
    fillChoices(byId("curve-result"), results);
    if (isNew) byId("curve-result").value = chief.find((id) => id in side.report.results) ?? chief[0] ?? "";
    const up = this.model.quantities.get(byId("curve-result").value);
    const read = readBy(side, [up?.id], (id) => hasNoGap(values.get(id)));
    const inputs = all.filter(({ id, role }) => read.has(id) && id !== up.id && (role === "input" || values.has(id)));
    const isKept = inputs.some(({ id }) => id === byId("curve-input").value);
    fillChoices(byId("curve-input"), inputs);
    if (!isKept) byId("curve-input").value = (firstMoving(side, inputs, up) ?? inputs[0])?.id ?? "";
    return [this.model.quantities.get(byId("curve-input").value), up];
  }

  ends(across, value) {
    const usual = spanOf(across, value);
    const ends = ["from", "to"].map((name, index) => {
      const field = byId(`curve-${name}`);
      if (this.across !== across) field.value = "";
      field.placeholder = valueText(across, usual[index]);
      return readField(across, field.value) ?? usual[index];
    });
    if (!(ends[0] < ends[1])) throw new Unreadable("The start of the curve must lie below its end.");
    return ends;
  }

  /** Stops the work on a curve, and marks the one on the page as out of date. */
  outdate() {
    this.turn += 1;
    byId("chart").setAttribute("aria-busy", "true");
  }

  async show(state, outcome) {
    const { turn } = this;
    await this.compute(state, outcome, () => turn !== this.turn);
    if (turn === this.turn) byId("chart").setAttribute("aria-busy", "false");
  }

  async compute(state, outcome, isOutdated) {
    const tell = (text) => {
      fill(byId("chart"), element("p", { class: "muted" }, text));
    };
    if (outcome.faults.size) return tell("There is no curve until the inputs are mended.");
    const [across, up] = this.choose(state, outcome);
    if (!across) return tell("A curve needs a result that is a single number, and depends on one.");
    const value = outcome.values.get(across.id) ?? fallbacksOf(outcome.sides[0]).get(across.id);
    let from, to;
    try {
      [from, to] = this.ends(across, value);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      const spellings = error.mends.map(([, text]) => quoted(text.trim()));
      return tell(error.message + (spellings.length ? ` Write ${spellings.join(" or ")}.` : ""));
    } finally {
      this.across = across;
      say(byId("curve-unit"), across.unit);
    }
    const xs = Array.from({ length: INTERVALS + 1 }, (_, index) => tidy(from + ((to - from) * index) / INTERVALS, 14));
    const sides = await sidesFor(this.model, state, new Map([...outcome.values, [across.id, from]]));
    const lines = sides.map((side) => ({ head: headOf(side), ys: [] }));
    let paused = performance.now();
    for (const [done, x] of xs.entries()) {
      say(byId("curve-progress"), `${Math.round((100 * done) / xs.length)} %`);
      sides.forEach((side, index) => {
        if (side.inputs.has(across.id)) side.inputs.set(across.id, x);
        lines[index].ys.push(reportOf(side, [up.id]).results[up.id] ?? null);
      });
      if (performance.now() - paused > PAUSE_AFTER_MS) {
        await new Promise((resume) => setTimeout(resume));
        paused = performance.now();
      }
      if (isOutdated()) return;
    }
    if (lines.every((line) => line.ys.every((y) => y === null))) {
      return tell("The result has no value here: it lacks an input, is undefined, or the span lies outside the input's range.");
    }
    const y = outcome.sides[0].report.results[up.id];
    this.draw(across, up, xs, lines, typeof value === "number" && typeof y === "number" ? { x: value, y } : null);
  }

  draw(across, up, xs, lines, present) {
    const title = (quantity, name) => element("p", { class: name }, typeset(quantity.symbol), ` ${quantity.title}${unitInBrackets(quantity)}`);
    const key = (name, text) => element("span", {}, shape("svg", { width: 30, height: 12, "aria-hidden": "true" },
      shape("path", { class: name, d: name === "calc-present" ? "M20 6h0" : "M2 6H28" })), ` ${text}`);
    const drawing = chart(across, up, xs, lines, present);
    const hasGap = lines.some((line) => line.ys.includes(null));
    const legend = element("p", { class: "calc-legend" },
      lines.length > 1 && lines.map((line, index) => key(`calc-line calc-line-${index}`, line.head)),
      drawing.querySelector(".calc-present") && key("calc-present", "Your case"),
      hasGap && element("span", { class: "muted" }, "Where a line is missing, the result has no value or the input is out of range."));
    const sampled = (values) => values.filter((_, index) => index % TABLE_EVERY === 0);
    const scale = { head: columnHead(across), places: sampled(xs).map((x) => valueText(across, x)) };
    const columns = lines.map((line) => ({ quantity: up, values: sampled(line.ys), head: columnHead(up, lines.length > 1 ? line.head : "") }));
    const open = Boolean(byId("chart").querySelector("details")?.open);
    fill(byId("chart"), element("figure", {}, title(up, "calc-up"), drawing, title(across, "calc-across"), legend),
      element("details", { class: "calc-fold", open }, element("summary", {}, "The curve as a table"), tableAlong("Points of the curve", scale, columns)));
  }
}
