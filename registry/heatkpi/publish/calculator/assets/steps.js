// The steps of the calculation, with the numbers put into formulas that were typeset with the site.

const MATHML = "http://www.w3.org/1998/Math/MathML";

const mathElement = (tag, attributes, ...children) => filled(document.createElementNS(MATHML, tag), attributes, children);

function amountMath(quantity, value, brackets = "never") {
  if (typeof value !== "number") return mathElement("mtext", {}, typeof value === "string" ? `“${value}”` : String(value ?? "undefined"));
  const [digits, exponent] = valueText(quantity, Math.abs(value)).split("e");
  const number = (text) => mathElement("mn", {}, text);
  const power = exponent && mathElement("msup", {}, number("10"), number(exponent.replace("+", "").replace("-", "−")));
  const pieces = [
    value < 0 && mathElement("mo", { form: "prefix" }, "−"),
    number(digits),
    power && [mathElement("mo", {}, "×"), power],
    quantity.unit && mathElement("mtext", {}, quantity.unit === "°" ? "°" : `\u202f${quantity.unit}`),
  ];
  const isBracketed = (value < 0 && brackets !== "never") || (brackets === "compound" && Boolean(power || quantity.unit));
  const fence = (sign) => isBracketed && mathElement("mo", { stretchy: "false" }, sign);
  return mathElement("mrow", {}, fence("("), mathElement("mrow", {}, pieces), fence(")"));
}

/** Null if there is no number to put in. `bare` has the conversions of a numerical value equation, by use. */
function withNumbers(model, side, step, markup, valueOf, bare = []) {
  const math = typeset(markup);
  let count = 0;
  for (const slot of math.querySelectorAll("[data-use]")) {
    const index = step.uses[Number(slot.dataset.use)];
    const value = valueOf(index);
    if (value === undefined || Array.isArray(value)) continue;
    const [before, factor, after] = bare[Number(slot.dataset.use)] ?? [];
    const isBare = factor !== undefined && value !== null;
    const quantity = isBare ? { unit: "" } : model.quantities.get(side.program.steps[index].id);
    fill(slot, amountMath(quantity, isBare ? (value - before) * factor + after : value, slot.dataset.brackets));
    count += 1;
  }
  return count ? math : null;
}

/** A formula comes in forms for several widths. The line starts with the widest. */
function lineOf(forms, make) {
  const math = forms && make(forms[0]);
  if (!math) return null;
  const line = element("span", { class: "calc-side" }, "= ", math);
  line.narrower = forms.slice(1).map((markup) => () => fill(line, "= ", make(markup)));
  return line;
}

/** Breaks the lines that overflow. What is still too wide scrolls, also by keyboard. */
function fitLines(box) {
  const overflows = (line) => line.lastChild.getBoundingClientRect().right > line.closest("li").getBoundingClientRect().right;
  let wide = [...box.querySelectorAll(".calc-side")].filter((line) => line.narrower && overflows(line));
  while (wide.some((line) => line.narrower.length)) {
    for (const line of wide) line.narrower.shift()?.();
    wide = wide.filter(overflows);
  }
  for (const line of wide) line.closest(".calc-equation").tabIndex = 0;
  for (const note of box.querySelectorAll(".calc-note")) {
    if (note.scrollWidth > note.clientWidth) note.tabIndex = 0;
  }
}

/** A long series gives its extremes, and unfolds to all its values. */
function resultOf(model, side, quantity, value) {
  const cells = [value].flat(Infinity);
  if (cells.length <= SHORT_SERIES && !Array.isArray(value?.[0])) return element("strong", {}, amountText(quantity, value));
  const gaps = cells.includes(null) && cells.some((cell) => typeof cell === "number") ? " or undefined" : "";
  const summary = element("summary", {}, element("strong", {}, extentText(quantity, value) + gaps));
  const rows = Array.isArray(value[0]) ? value : [value];
  const plainly = (row) => row.flat(Infinity).map((cell) => valueText(quantity, cell)).join("; ");
  const lines = () => rows.map((row) => element("p", {}, withPlaceNames(model, side, quantity, value) ?? plainly(row)));
  const all = element("div");
  return element("details", { class: "calc-all", toggle: () => fill(all, lines()) }, summary, all);
}

function stepItem(model, side, step, value, { formulas, valueOf }) {
  const quantity = model.quantities.get(step.id);
  const formula = formulas[step.formula] ?? {};
  const result = resultOf(model, side, quantity, value);
  const numbers = lineOf(formula.numbers, (markup) => withNumbers(model, side, step, markup, valueOf, formula.bare));
  const isResultAgain = numbers?.textContent.replace(/\s/g, "") === `=${result.textContent.replace(/\s/g, "")}`;
  const lines = [lineOf(formula.symbols, typeset), !isResultAgain && numbers].filter(Boolean);
  const keys = (formula.keys ?? []).filter((use) => valueOf(step.uses[use]) !== undefined).map((use) => {
    const key = model.quantities.get(side.program.steps[step.uses[use]].id);
    return element("span", {}, typeset(key.symbol), ` = ${amountText(key, valueOf(step.uses[use]))}`);
  });
  const notes = (!step.isEntry && formula.notes) || [];
  const source = step.isEntry ? "entered" : formula.source;
  const outcome = element("div", { class: "calc-side" }, "= ", result, keys.length > 0 && element("span", { class: "muted" }, " for ", listing(keys)));
  return element("li", { "data-step": step.label ?? step.id, class: lines.length ? "calc-worked" : "calc-stated" },
    element("p", {}, element("a", { href: quantity.address }, prose(model, quantity.title, quantity.scope)),
      source && element("small", { class: "muted" }, ` ${source}`)),
    element("div", { class: "calc-equation" }, element("span", { class: "calc-left" }, typeset(step.symbol ?? quantity.symbol)),
      element("div", { class: "calc-sides" }, lines, outcome)),
    notes.map((parts) => element("p", { class: "calc-note muted" }, parts.map((part) => (part.math ? typeset(part.math) : part)))));
}

function stepsOf(model, side, formulas) {
  const { steps } = side.program;
  const values = new Map(side.report.steps.map(({ step, value }) => [step, value]));
  const valueOf = (index) => (values.has(index) ? values.get(index) : values.get(steps[index].entry));
  const isRepeat = (step) => step.entry !== undefined && hasNoGap(side.inputs.get(step.id));
  const shown = [...values].filter(([index]) => steps[index].id && !isRepeat(steps[index]));
  const [worked, stated] = [[], []];
  for (const [index, value] of shown) {
    const item = stepItem(model, side, steps[index], value, { formulas, valueOf });
    (item.className === "calc-worked" ? worked : stated).push(item);
  }
  const marks = [...new Set(shown.map(([index]) => formulas[steps[index].formula]?.unconfirmed))].filter(Boolean);
  return [
    stated.length > 0 && element("ul", { class: "calc-given", "aria-label": "Values that enter" }, stated),
    worked.length > 0 && element("ol", { "aria-label": "Formulas" }, worked),
    marks.length > 0 && element("p", { class: "muted" }, "Some steps are marked ", listing(marks.sort().map((mark) => `“${mark}”`), Infinity, "or"), `. ${model.unconfirmed}`),
    !shown.length && element("p", { class: "muted" }, "There are no steps until a result has all its inputs."),
  ];
}

function showSteps(model, { faults, sides }, formulas) {
  const box = byId("steps");
  if (faults.size) {
    fill(box, element("p", { class: "muted" }, "There are no steps until the inputs are mended."));
    return;
  }
  const chosen = sides.length > 1 ? Number(byId("steps-side").value) : 0;
  byId("steps-side").closest("p").hidden = sides.length < 2;
  sides.forEach((side, index) => say(byId("steps-side").options[index], headOf(side)));
  fill(box, stepsOf(model, sides[chosen], formulas));
  fitLines(box);
}
