// The names of the places of an axis, and tables along it.

const FIRST_ROWS = 50;

/** The series that names an axis's places: the one that the method says, or else one in order along it. */
function namingSeries(model, side, { id, namedBy }) {
  const { program, report, inputs } = side;
  const steps = report.steps.filter(({ step }) => !program.steps[step].isOverlaid).map(({ step, value }) => [program.steps[step].id, value]);
  const known = new Map([...inputs, ...steps].filter(([, value]) => Array.isArray(value) && hasNoGap(value)));
  const named = known.get(namedBy) ?? (namedBy in program.code.RESULTS && reportOf(side, [namedBy]).results[namedBy]);
  if (Array.isArray(named) && hasNoGap(named)) return [namedBy, named];
  return [...known].find(([each]) => model.quantities.get(each)?.isOrdered && String(model.quantities.get(each).axes) === id);
}

/** `places` are the axis's labels, or the values of the `quantity` that names them, or 1, 2, ... */
function scaleOf(model, side, id, length) {
  const axis = model.axes.get(id);
  if (!axis.namedBy && axis.labels.length === length) return { head: axis.title, places: axis.labels, names: axis.labels };
  side.naming ??= new Map();
  if (!side.naming.has(id)) side.naming.set(id, namingSeries(model, side, axis));
  const [by, values] = side.naming.get(id) ?? [];
  if (values?.length === length) {
    const quantity = model.quantities.get(by);
    // A label says more than a number where the reader needs a name, and the number stands in tables.
    const names = axis.labels.length ? axis.labels : values.map((value) => amountText(quantity, value));
    const places = values.map((value, index) => [axis.labels[index], valueText(quantity, value)].filter(Boolean).join(": "));
    return { head: columnHead(quantity), places, names, quantity };
  }
  if (axis.labels.length === length) return { head: axis.title, places: axis.labels, names: axis.labels };
  return { head: axis.title, places: Array.from({ length }, (_, place) => String(place + 1)) };
}

/** A series as "−7 °C: 2.5 · 2 °C: 3.1", or null if its places have no names. */
function withPlaceNames(model, side, quantity, value) {
  if (shapeOf(value).length !== 1 || value.length > FIRST_ROWS) return null;
  const scale = scaleOf(model, side, quantity.axes[0], value.length);
  if (!scale.names || scale.quantity === quantity) return null;
  return scale.names.map((name, index) => `${name}:\u00a0${value[index] === null ? "empty" : valueText(quantity, value[index])}`).join(" · ");
}

function table(caption, heads, rows) {
  const head = element("tr", {}, heads.map((each) => element("th", { scope: "col" }, each)));
  return element("table", {}, caption && element("caption", {}, caption), element("thead", {}, head), element("tbody", {}, rows));
}

const scrolling = (label, node) => element("div", { class: "calc-scroll", tabindex: 0, role: "group", "aria-label": label }, node);

function columnHead(quantity, note = "") {
  const below = [quantity.unit, note].filter(Boolean).join(", ");
  return element("span", { title: quantity.title }, typeset(quantity.symbol), below && element("small", {}, below));
}

/** A year of hours would slow every keystroke, so its rows come on request. `textOf` words a cell's number. */
function tableAlong(caption, scale, columns, textOf = valueText) {
  const cell = (quantity, value) => (Array.isArray(value) ? amountText({ ...quantity, isBare: true }, value) : textOf(quantity, value));
  const rowAt = (place, index) => element("tr", {}, element("th", { scope: "row" }, place),
    columns.map(({ quantity, values }) => element("td", {}, cell(quantity, values[index]))));
  const first = scale.places.length > 2 * FIRST_ROWS ? scale.places.slice(0, FIRST_ROWS) : scale.places;
  const box = scrolling(caption, table(caption, [scale.head, ...columns.map((column) => column.head)], first.map(rowAt)));
  const click = ({ target }) => {
    const body = box.querySelector("tbody");
    scale.places.forEach((place, index) => index < first.length || body.append(rowAt(place, index)));
    target.parentNode.remove();
    box.focus();
  };
  const more = first !== scale.places && element("p", { class: "calc-hint" }, `These are the first ${first.length} of ${scale.places.length} rows. `,
    element("button", { type: "button", class: "no-print", click }, `Show all ${scale.places.length} rows`));
  return element("div", { class: "calc-table" }, box, more);
}
