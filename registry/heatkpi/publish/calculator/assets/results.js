// The values of the results.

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
  const isEntered = hasNoGap(side.inputs.get(quantity.id));
  const text = () => choiceLabel(quantity, (isEntered ? unroundedText : resultText)(quantity, value));
  const shown = Array.isArray(value)
    ? element("button", toSeries, `${shapeOf(value).join(" × ")} values`)
    : [text(), value !== null && quantity.unit && element("span", { class: quantity.unit.length > 2 && "calc-long-unit" }, unitAfter(quantity))];
  const title = typeof value === "number" && exactText(quantity, value);
  // A reference without collectors would otherwise seem to have a solar share.
  const isUntouched = side.comparison && !side.reached.has(quantity.id) && String(value) === String(system.report.results[quantity.id]);
  const note = isEntered ? " entered" : isUntouched && " not affected";
  return element("td", { class: "calc-value", title, "data-value": JSON.stringify(value) }, shown, note && element("small", {}, note),
    isWarnedOf(side.report, quantity.id) && element("small", { class: "calc-warned" }, " see the warning"));
}

/** Each fault is said here too, since its field may be far away, or on another sheet of the printout. */
function faultsBox(model, faults, focus) {
  const items = groupedBy(faults, ([, fault]) => fault.message).map(([message, alike]) => {
    return element("li", {}, fieldButtons(model, alike.map(([id]) => id), focus), `: ${message}`);
  });
  return element("div", { class: "calc-problem" }, "There are no results until you mend these inputs.", element("ul", {}, items));
}

/** The method's main results in their order, and then the others in the order of its files. */
function inOrder(model, ids) {
  return [...new Set([...model.main, ...model.quantities.keys()])].filter((id) => ids.includes(id)).map((id) => model.quantities.get(id));
}

/** Offers the main results that are not chosen, unless they do not apply to this case. */
function showOffers(model, state, { sides: [side] }, add) {
  const others = model.main.filter((id) => !state.results.includes(id));
  const report = others.length && reportOf(side, others);
  const offered = others.filter((id) => appliesTo({ ...side, report }, id) && !(model.quantities.get(id).isClass && isWarnedOf(report, id)));
  fill(byId("offer-list"), offered.map((id) => {
    const { title, scope } = model.quantities.get(id);
    return element("li", {}, element("button", { type: "button", class: "calc-link", value: id, click: () => add(id) }, prose(model, title, scope)));
  }));
  byId("offers").hidden = !offered.length;
}

function showResults(model, state, { faults, sides }, focus) {
  const shown = state.results.filter((id) => sides.some((side) => appliesTo(side, id)));
  const quantities = inOrder(model, shown);
  const box = byId("values");
  fill(byId("series"));
  byId("series-part").hidden = true;
  byId("rounding").hidden = faults.size > 0 || !quantities.length;
  const isAsInSource = quantities.some(({ shownTo }) => shownTo) && !quantities.some(({ isBrief, choices }) => isBrief && !choices);
  say(byId("rounded"), byId("digits").checked ? "" : `Rounded for display${isAsInSource ? ", as in the source" : ""}.`);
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
  const isMain = ({ id }) => model.main.includes(id);
  const rows = quantities.flatMap((quantity, index) => [
    index > 0 && isMain(quantities[index - 1]) && !isMain(quantity)
      && element("tr", { class: "calc-further" }, element("th", { colspan: sides.length + 1 }, "Further results")),
    element("tr", { "data-result": quantity.id, class: isMain(quantity) && "calc-main" },
      element("th", { scope: "row" }, named(model, quantity, quantity.address)),
      sides.map((side) => resultCell(model, side, sides[0], quantity, focus))),
  ]);
  fill(box, table("", ["Result", ...(sides.length > 1 ? sides.map(headOf) : ["Value"])], rows));
  showSeries(model, sides, quantities);
  const { results } = sides[0].report;
  const leading = [...quantities.filter(isMain), ...shown.map((id) => model.quantities.get(id))];
  const first = leading.find(({ id }) => id in results && !Array.isArray(results[id]));
  const lacking = quantities.filter(({ id }) => !(id in results)).length;
  return [
    first && `${first.title}: ${resultText(first, results[first.id])}${first.unit && results[first.id] !== null ? unitAfter(first) : ""}.`,
    lacking > 0 && `${counted(lacking, "result")} ${lacking === 1 ? "needs" : "need"} more inputs.`,
  ].filter(Boolean).join(" ");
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
    return tableAlong(`By ${amidSentence(model.axes.get(members[0].quantity.axes[0]).title)}`, scale(members[0], 0), members, resultText);
  });
  for (const column of columns.filter((each) => !single.includes(each))) {
    const { quantity, values, note } = column;
    const across = scale(column, 1);
    const by = across.quantity ?? { title: across.head, unit: "" };
    const caption = `${quantity.title}${unitInBrackets(quantity)}${note && `, ${note}`}. Columns: ${by.title}${unitInBrackets(by)}`;
    const inner = across.places.map((head, index) => ({ quantity, head, values: values.map((row) => row[index]) }));
    tables.push(tableAlong(caption, scale(column, 0), inner, resultText));
  }
  fill(byId("series"), tables);
  byId("series-part").hidden = !tables.length;
}
