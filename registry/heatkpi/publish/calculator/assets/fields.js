// The fields of the inputs. They are made once, so that typing never loses the focus.

const SET_BY_VARIANT = "The variant sets it, so your value is not used.";

function controlOf(quantity) {
  if (quantity.axes.length) return element("textarea", { rows: 1, wrap: quantity.axes.length > 1 && "off" });
  if (!quantity.choices) return element("input", { type: "text", inputmode: (quantity.limits[0] ?? -1) >= 0 && "decimal" });
  const word = (choice) => (quantity.isTruth ? valueText(quantity, choice === "true") : choiceLabel(quantity, choice));
  return element("select", {}, option("", ""), quantity.choices.map((choice) => option(choice, word(choice))));
}

function hintOf(model, quantity) {
  const axes = quantity.axes.map((id) => model.axes.get(id));
  const along = ({ title, labels, length }) => {
    return labels.length ? `${title} (${labels.join(", ")})` : length ? `${title} (${length})` : title;
  };
  const names = { 2: ["Rows", "Columns"], 3: ["Tables, with an empty line between them", "Rows", "Columns"] }[axes.length]
    ?? axes.map(() => "A series");
  const sources = quantity.defaultNeeds?.map((id) => typeset(model.quantities.get(id).symbol));
  return [
    quantity.role === "input" && quantity.description && [prose(model, sentence(quantity.description), quantity.scope), " "],
    axes.map((axis, index) => `${names[index]}: ${along(axis)}. `),
    quantity.range && `Range: ${quantity.range}. `,
    quantity.default && `Default: ${quantity.default}.`,
    sources && [quantity.isAlternative ? "Or from " : "Default: from ", listing(sources, 3)],
  ];
}

/** What was understood of a pasted text. */
function readBack(model, quantity, value) {
  if (!Array.isArray(value)) return "One value for every place.";
  const { labels } = model.axes.get(quantity.axes[0]);
  const shape = shapeOf(value);
  if (shape.length === 1 && labels.length === shape[0]) {
    return labels.map((label, index) => `${label}:\u00a0${value[index] === null ? "empty" : valueText(quantity, value[index])}`).join(" · ");
  }
  const gaps = value.flat(Infinity).filter((each) => each === null).length;
  const size = shape.length === 1 ? counted(shape[0], "value") : `${shape.join(" × ")} values`;
  return gaps ? `${size}, of which ${gaps} empty.` : `${size}.`;
}

class Field {
  constructor(model, quantity, { edit, remove }) {
    Object.assign(this, { model, quantity, edit });
    const id = `calc-field-${quantity.id}`;
    this.error = element("p", { class: "calc-error", id: `${id}-error` });
    this.mends = element("p", { class: "calc-mends no-print" });
    this.status = element("span", { class: "calc-status" });
    this.printed = element("span", { class: "calc-printed" });
    this.control = controlOf(quantity);
    filled(this.control, {
      id, name: quantity.id, autocomplete: "off", spellcheck: "false",
      "aria-describedby": `${id}-error ${id}-hint`,
      input: () => this.changed(),
      paste: (event) => this.pasted(event),
    }, [...this.control.children]);
    const unit = quantity.unit && element("span", { class: "visually-hidden" }, ` in ${quantity.unit}`);
    const removal = quantity.role !== "input" && element("button", {
      type: "button", class: "calc-link no-print", "aria-label": `Remove ${nameOf(quantity)}`, click: () => remove(quantity.id),
    }, "Remove");
    this.node = element("div", { class: `calc-field${quantity.axes.length ? " calc-wide" : ""}` },
      element("label", { for: id }, named(model, quantity), unit),
      element("span", { class: "calc-control" }, this.control, this.printed,
        element("span", { class: "calc-unit", "aria-hidden": "true" }, quantity.unit)),
      this.error, this.mends,
      element("p", { class: "calc-hint" }, element("span", { id: `${id}-hint` }, hintOf(model, quantity), " ", this.status), " ", removal));
  }

  changed() {
    this.fit();
    this.edit(this.quantity.id, this.control.value);
  }

  /** A browser would join the lines of a pasted column, and 1 above 234 would pass for 1 234. */
  pasted(event) {
    const text = event.clipboardData.getData("text").trim();
    if (this.control.tagName !== "INPUT" || !/[\r\n]/.test(text)) return;
    event.preventDefault();
    this.set(text);
    this.changed();
  }

  set(text) {
    const { control } = this;
    if (control.tagName === "SELECT") {
      control.querySelector(".calc-foreign")?.remove();
      if (![...control.options].some((each) => each.value === text)) {
        control.append(element("option", { value: text, class: "calc-foreign" }, text));
      }
    }
    control.value = control.tagName === "INPUT" ? text.trim().replace(/[\r\n]+/g, "; ") : text;
    this.fit();
  }

  fit() {
    if (this.control.tagName !== "TEXTAREA") return;
    const text = this.control.value;
    this.control.rows = Math.min(8, Math.max(text.split("\n").length, Math.min(4, Math.ceil(text.length / 40))));
  }

  /** `fallback` is the value that the method gives while the field is empty. A `doubt` leaves the value in use. */
  show({ value, fault, doubt, fallback, remark, isLacking, isUsed, isSpare }) {
    const { quantity, control } = this;
    say(this.error, (fault ?? doubt)?.message ?? "");
    fill(this.mends, ((fault ?? doubt)?.mends ?? []).map(([caption, text]) => {
      const click = () => {
        this.set(text);
        this.changed();
        control.focus();
      };
      return element("button", { type: "button", click }, caption);
    }));
    control.setAttribute("aria-invalid", String(Boolean(fault)));
    this.node.classList.toggle("calc-lacking", isLacking);
    this.node.classList.toggle("calc-idle", value === undefined && fallback === undefined && !fault && !isLacking);
    const notes = [remark];
    if (value !== undefined && !fault) {
      if (quantity.axes.length) notes.push(readBack(this.model, quantity, value));
      else if (conversionFor(quantity, control.value.trim())) notes.push(`That is ${amountText(quantity, value)}.`);
      if (!isUsed && !remark) notes.push("Not used for these results.");
    }
    if (isSpare && value === undefined && fallback === undefined && !quantity.isOptional) notes.push("Not needed in this case.");
    if (isLacking) notes.push(value === undefined ? "Needed." : Array.isArray(value) ? "A value in it is missing." : "Give one value for each place.");
    say(this.status, notes.filter(Boolean).join(" "));
    const standing = fallback === undefined ? "" : choiceLabel(quantity, amountText({ ...quantity, isBare: true }, fallback));
    if (control.tagName === "SELECT") say(control.options[0], standing || quantity.default ? `${standing || quantity.default} (default)` : "Choose…");
    else control.placeholder = standing;
    // On paper a number stands as it was read: in the unit that follows it, and with the results' decimal point.
    const isNumber = typeof value === "number";
    say(this.printed, isNumber ? figure(displayed(quantity, value), 12) : choiceLabel(quantity, control.value) || (standing && `${standing} (default)`));
  }
}

/** A quantity without a title is known by its symbol alone, and by its name to a screen reader. */
function named(model, quantity, address) {
  const linked = (...content) => (address ? element("a", { href: address }, content) : content);
  const [symbol, title] = [typeset(quantity.symbol), prose(model, quantity.title, quantity.scope)];
  const parts = quantity.isUntitled ? [linked(symbol, element("span", { class: "visually-hidden" }, ` ${quantity.title}`))] : [symbol, linked(title)];
  return element("span", { class: "calc-name" }, element("span", { class: "calc-symbol" }, parts[0]), " ", element("span", {}, parts[1]));
}

class Form {
  constructor(model, actions) {
    Object.assign(this, { model, actions, fields: new Map() });
    const inputs = [...model.quantities.values()].filter((each) => each.isField && each.role === "input");
    this.groups = groupedBy(inputs, (quantity) => quantity.group).map(([title, members]) => {
      const [main, optional] = [false, true].map((wanted) => {
        return members.filter((each) => Boolean(each.isOptional) === wanted).map((each) => this.field(each.id));
      });
      const summary = element("summary");
      const fold = element("details", { class: "calc-fold" }, summary, optional.map((field) => field.node));
      const node = element("fieldset", {}, element("legend", {}, title), main.map((field) => field.node), fold);
      return { node, fold, summary, main, optional };
    });
    fill(byId("groups"), this.groups.map((group) => group.node));
  }

  field(id) {
    if (!this.fields.has(id)) this.fields.set(id, new Field(this.model, this.model.quantities.get(id), this.actions));
    return this.fields.get(id);
  }

  set(texts) {
    for (const id of texts.keys()) this.field(id);
    for (const [id, field] of this.fields) field.set(texts.get(id) ?? "");
    for (const { fold, optional } of this.groups) fold.open = optional.some((field) => field.control.value);
  }

  focus(id) {
    const { node, control } = this.field(id);
    for (const each of [node, node.closest("details"), node.closest("fieldset")]) if (each) each.hidden = false;
    node.closest("details")?.setAttribute("open", "");
    control.focus();
    node.scrollIntoView({ block: "center" });
  }

  show(state, outcome) {
    const { values, faults, doubts, sides, needed } = outcome;
    const lacking = new Set(faults.size ? [] : sides.flatMap((side) => state.results.flatMap((id) => lackedBy(this.model, side, id))));
    const fallbacks = fallbacksOf(sides[0]);
    const computed = [...new Set([...state.texts.keys(), ...lacking])].filter((id) => this.model.quantities.get(id).role !== "input");
    const supplied = byId("supplied");
    for (const [id, field] of this.fields) if (field.node.parentNode === supplied && !computed.includes(id)) field.node.remove();
    for (const { node } of computed.map((id) => this.field(id))) if (!node.isConnected) supplied.append(node);

    const isSpare = !faults.size && !lacking.size;
    let idle = 0;
    for (const [id, field] of this.fields) {
      const isShown = byId("all").checked || needed.has(id) || faults.has(id) || doubts.has(id) || computed.includes(id);
      const remark = values.has(id) && sides[0].setting.reach.changed.includes(id) ? SET_BY_VARIANT : "";
      field.node.hidden = !isShown && !remark && field.control !== document.activeElement;
      if (field.node.hidden && values.has(id)) idle += 1;
      const fallback = values.has(id) ? undefined : fallbacks.get(id);
      const standing = { isLacking: lacking.has(id), isUsed: needed.has(id), isSpare };
      field.show({ value: values.get(id), fault: faults.get(id), doubt: doubts.get(id), fallback, remark, ...standing });
    }
    for (const { node, fold, summary, main, optional } of this.groups) {
      const shown = optional.filter((field) => !field.node.hidden);
      const entered = shown.filter((field) => field.control.value).length;
      say(summary, counted(shown.length, "optional input") + (entered ? `, ${entered} filled in` : ""));
      if (shown.some((field) => faults.has(field.quantity.id))) fold.open = true;
      fold.hidden = !shown.length;
      node.hidden = fold.hidden && main.every((field) => field.node.hidden);
    }
    say(byId("idle"), idle ? `(${counted(idle, "value")} hidden)` : "");
    this.offer(needed, computed);
  }

  /** Lists the computed quantities on the way to the results, each of which can be entered. */
  offer(needed, computed) {
    const offered = [...this.model.quantities.values()].filter(({ id, role, isField }) => {
      return isField && role !== "input" && (needed.has(id) || byId("all").checked) && !computed.includes(id);
    });
    fillChoices(byId("known"), offered, [option("", "Choose a quantity…")]);
  }
}

function fallbacksOf({ program, report }) {
  const own = report.steps.filter(({ step }) => program.steps[step].entry !== undefined && !program.steps[step].isOverlaid);
  return new Map(own.map(({ step, value }) => [program.steps[step].id, value]));
}

/** Quantities as the options of a drop-down, which keeps its choice if it can. */
function fillChoices(select, quantities, first = []) {
  const key = quantities.map(({ id }) => id).join(" ");
  if (select.dataset.key === key) return;
  const chosen = select.value;
  select.dataset.key = key;
  fill(select, first, groupedBy(quantities, (quantity) => quantity.group).map(([label, members]) => {
    return element("optgroup", { label }, members.map((quantity) => option(quantity.id, nameOf(quantity))));
  }));
  if (quantities.some(({ id }) => id === chosen)) select.value = chosen;
}
