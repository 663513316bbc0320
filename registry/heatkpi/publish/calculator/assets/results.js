// The choice of results, their values, and what there is to say about them.

const FIRST_ROWS = 50;

class Picker {
  constructor(model, choose) {
    this.boxes = new Map();
    const results = [...model.quantities.values()].filter((quantity) => quantity.isResult);
    const change = () => choose([...this.boxes].filter(([, box]) => box.checked).map(([id]) => id));
    this.groups = groupedBy(results, (quantity) => quantity.group).map(([title, members]) => {
      const boxFor = (quantity) => {
        const box = element("input", { type: "checkbox", value: quantity.id, "aria-label": nameOf(quantity), change });
        this.boxes.set(quantity.id, box);
        return box;
      };
      // A quantity that exists per boundary takes one row, with a box for each.
      const rows = groupedBy(members, familyOf).map(([, family]) => {
        const words = family.map((each) => `${each.title} ${each.plain} ${each.id}`).join(" ").toLowerCase();
        if (family.length === 1) return { words, node: element("label", {}, boxFor(family[0]), named(model, family[0])) };
        const boxes = family.map((each) => element("label", { title: each.title }, boxFor(each), typeset(each.symbol)));
        return { words, node: element("div", { class: "calc-family" }, element("span", {}, family[0].familyTitle), boxes) };
      });
      return { rows, node: element("fieldset", {}, element("legend", {}, title), rows.map((row) => row.node)) };
    });
    fill(byId("choices"), this.groups.map((group) => group.node));
    byId("filter").addEventListener("input", () => this.filter());
  }

  filter() {
    const words = byId("filter").value.toLowerCase().split(/\s+/);
    for (const { rows, node } of this.groups) {
      for (const row of rows) row.node.hidden = !words.every((word) => row.words.includes(word));
      node.hidden = rows.every((row) => row.node.hidden);
    }
    byId("no-match").hidden = this.groups.some(({ node }) => !node.hidden);
  }

  show(results) {
    for (const [id, box] of this.boxes) box.checked = results.includes(id);
    say(byId("chosen"), `${results.length} of ${this.boxes.size}`);
  }
}

const headOf = (side) => side.comparison?.head ?? "System";

function fieldButtons(model, ids, focus, most) {
  const button = (id) => {
    const quantity = model.quantities.get(id);
    const attributes = { type: "button", class: "calc-link", title: quantity.title, "aria-label": nameOf(quantity) };
    return element("button", { ...attributes, click: () => focus(id) }, typeset(quantity.symbol));
  };
  return listing(ids.map(button), most);
}

function resultCell(model, side, system, quantity, focus) {
  const { results } = side.report;
  if (!appliesTo(side, quantity.id)) return element("td", { class: "calc-lacks" }, "does not apply");
  if (!(quantity.id in results)) {
    const lacked = lackedBy(model, side, quantity.id);
    return element("td", { class: "calc-lacks" }, lacked.length ? ["needs ", fieldButtons(model, lacked, focus, 3)] : "needs a series");
  }
  const value = results[quantity.id];
  const toSeries = { type: "button", class: "calc-link", click: () => byId("series-heading").focus() };
  const shown = Array.isArray(value)
    ? element("button", toSeries, `${shapeOf(value).join(" × ")} values`)
    : [choiceLabel(quantity, valueText(quantity, value)), value !== null && quantity.unit && element("span", {}, unitAfter(quantity))];
  const isEntered = hasNoGap(side.inputs.get(quantity.id));
  // A reference without collectors would otherwise seem to have a solar share.
  const isUntouched = side.comparison && !side.reached.has(quantity.id) && String(value) === String(system.report.results[quantity.id]);
  const note = isEntered ? " entered" : isUntouched && " not affected";
  return element("td", { class: "calc-value", "data-value": JSON.stringify(value) }, shown, note && element("small", {}, note),
    isWarnedOf(side.report, quantity.id) && element("small", { class: "calc-warned" }, " see the warning"));
}

function table(caption, heads, rows) {
  const head = element("tr", {}, heads.map((each) => element("th", { scope: "col" }, each)));
  return element("table", {}, caption && element("caption", {}, caption), element("thead", {}, head), element("tbody", {}, rows));
}

const scrolling = (label, node) => element("div", { class: "calc-scroll", tabindex: 0, role: "group", "aria-label": label }, node);

/** Each fault is said here too, since its field may be far away, or on another sheet of the printout. */
function faultsBox(model, faults, focus) {
  const items = [...faults].map(([id, fault]) => element("li", {}, fieldButtons(model, [id], focus), `: ${fault.message}`));
  return element("div", { class: "calc-problem" }, "There are no results until you mend these inputs.", element("ul", {}, items));
}

function showResults(model, state, { faults, sides }, focus) {
  const shown = state.results.filter((id) => sides.some((side) => appliesTo(side, id)));
  const quantities = [...model.quantities.values()].filter(({ id }) => shown.includes(id));
  const box = byId("values");
  fill(byId("series"));
  byId("series-part").hidden = true;
  if (faults.size) {
    fill(box, faultsBox(model, faults, focus));
    return `No results: ${counted(faults.size, "input")} to mend.`;
  }
  if (!quantities.length && state.results.length) {
    const text = "None of the chosen results applies to this case.";
    fill(box, element("p", { class: "muted" }, text));
    return text;
  }
  if (!quantities.length) {
    fill(box, element("p", { class: "muted" }, "Choose the results that you want. The form then asks only for what they need."));
    return "No result is chosen.";
  }
  const rows = quantities.map((quantity) => {
    return element("tr", { "data-result": quantity.id }, element("th", { scope: "row" }, named(model, quantity, quantity.address)),
      sides.map((side) => resultCell(model, side, sides[0], quantity, focus)));
  });
  fill(box, table("", ["Result", ...(sides.length > 1 ? sides.map(headOf) : ["Value"])], rows));
  showSeries(model, sides, quantities);
  const { results } = sides[0].report;
  const first = shown.map((id) => model.quantities.get(id)).find(({ id }) => id in results && !Array.isArray(results[id]));
  const lacking = quantities.filter(({ id }) => !(id in results)).length;
  return [
    first && `${first.title}: ${amountText(first, results[first.id])}.`,
    lacking > 0 && `${counted(lacking, "result")} ${lacking === 1 ? "needs" : "need"} more inputs.`,
  ].filter(Boolean).join(" ");
}

/** What names the places of an axis: its labels, or a series in order along it, or 1, 2, ... */
function scaleOf(model, side, id, length) {
  const axis = model.axes.get(id);
  if (axis.labels.length === length) return { head: axis.title, places: axis.labels };
  const known = [...side.inputs, ...side.report.steps.map(({ step, value }) => [side.program.steps[step].id, value])];
  for (const [each, value] of known) {
    const quantity = model.quantities.get(each);
    if (quantity?.isOrdered && String(quantity.axes) === id && value?.length === length && hasNoGap(value)) {
      return { head: columnHead(quantity), places: value.map((place) => valueText(quantity, place)), id: each };
    }
  }
  return { head: axis.title, places: Array.from({ length }, (_, place) => String(place + 1)) };
}

function columnHead(quantity, note = "") {
  const below = [quantity.unit, note].filter(Boolean).join(", ");
  return element("span", { title: quantity.title }, typeset(quantity.symbol), below && element("small", {}, below));
}

/** A year of hours would slow every keystroke, so its rows come on request. */
function tableAlong(caption, scale, columns) {
  const rowAt = (place, index) => element("tr", {}, element("th", { scope: "row" }, place),
    columns.map(({ quantity, values }) => element("td", {}, amountText({ ...quantity, isBare: true }, values[index]))));
  const first = scale.places.length > 2 * FIRST_ROWS ? scale.places.slice(0, FIRST_ROWS) : scale.places;
  const box = scrolling(caption, table(caption, [scale.head, ...columns.map((column) => column.head)], first.map(rowAt)));
  const click = ({ target }) => {
    const body = box.querySelector("tbody");
    scale.places.forEach((place, index) => index < first.length || body.append(rowAt(place, index)));
    target.remove();
    box.focus();
  };
  const more = first !== scale.places && element("button", { type: "button", click }, `Show all ${scale.places.length} rows`);
  return element("div", { class: "calc-table" }, box, more);
}

function showSeries(model, sides, quantities) {
  const columns = quantities.flatMap((quantity) => sides.map((side) => {
    const note = sides.length > 1 ? headOf(side) : "";
    return { quantity, side, note, values: side.report.results[quantity.id], head: columnHead(quantity, note) };
  })).filter(({ values }) => Array.isArray(values));
  const scale = ({ side, quantity, values }, depth) => scaleOf(model, side, quantity.axes[depth], shapeOf(values)[depth]);
  const single = columns.filter(({ quantity }) => quantity.axes.length === 1);
  // A variant may bring places of its own, and then gets a table of its own.
  const alike = groupedBy(single, (column) => `${column.quantity.axes} ${scale(column, 0).places}`);
  const tables = alike.map(([, members]) => {
    return tableAlong(`By ${model.axes.get(members[0].quantity.axes[0]).title.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase())}`, scale(members[0], 0), members);
  });
  for (const column of columns.filter((each) => !single.includes(each))) {
    const { quantity, values, note } = column;
    const across = scale(column, 1);
    const by = across.id ? model.quantities.get(across.id) : { title: across.head, unit: "" };
    const caption = `${quantity.title}${unitInBrackets(quantity)}${note && `, ${note}`}. Columns: ${by.title}${unitInBrackets(by)}`;
    const inner = across.places.map((head, index) => ({ quantity, head, values: values.map((row) => row[index]) }));
    tables.push(tableAlong(caption, scale(column, 0), inner));
  }
  fill(byId("series"), tables);
  byId("series-part").hidden = !tables.length;
}
