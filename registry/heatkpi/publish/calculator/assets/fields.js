// The fields of the inputs. They are made once, so that typing never loses the focus.

const SET_BY_VARIANT = "The variant sets it, so your value is not used.";
const GIVES_LENGTH = "The results use only the number of its values.";
/** On paper, a series with more values is given by its extent, its sum and its ends. */
const MOST_PRINTED = 120;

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
    sources && ["Default: from ", listing(sources, 3), "."],
  ];
}

/** What was understood of a pasted text. */
function readBack(model, side, quantity, value) {
  if (!Array.isArray(value)) return "One value for every place.";
  const withNames = withPlaceNames(model, side, quantity, value);
  if (withNames) return withNames;
  const shape = shapeOf(value);
  const gaps = value.flat(Infinity).filter((each) => each === null).length;
  const size = shape.length === 1 ? counted(shape[0], "value") : `${shape.join(" × ")} values`;
  // Without the opening words, "at least 0. 5 values" would look like 0.5.
  return gaps ? `It has ${size}, of which ${gaps} empty.` : `It has ${size}.`;
}

/** On paper a number stands as it was read: in the unit that follows it, and with the results' decimal point. */
function printedText(quantity, value, typed) {
  if (value === undefined) return typed.length > 200 ? quoted(typed.replace(/\s+/g, " ")) : choiceLabel(quantity, typed);
  if (!Array.isArray(value)) return choiceLabel(quantity, unroundedText(quantity, value));
  const joined = (cells) => cells.map((cell) => (cell === null ? "–" : unroundedText(quantity, cell))).join("; ");
  const cells = value.flat(Infinity);
  if (cells.length <= MOST_PRINTED) return (Array.isArray(value[0]) ? value : [value]).map((row) => joined(row.flat())).join("\n");
  const gaps = cells.filter((cell) => cell === null).length;
  const sum = quantity.choices ? "" : `, sum ${figure(displayed(quantity, cells.reduce((a, b) => a + b, 0)), 10)}`;
  const extent = extentText({ ...quantity, isBare: true }, value);
  return `${extent}${gaps ? `, ${gaps} empty` : ""}${sum}:\n${joined(cells.slice(0, 6))}; … ${joined(cells.slice(-3))}`;
}

const linkButton = (click, ...content) => element("button", { type: "button", class: "calc-link", click }, content);

class Field {
  constructor(model, quantity, { edit, clear }) {
    Object.assign(this, { model, quantity, edit, clear });
    const id = `calc-field-${quantity.id}`;
    this.error = element("p", { class: "calc-error", id: `${id}-error` });
    this.mends = element("p", { class: "calc-mends no-print" });
    this.status = element("span", { class: "calc-status" });
    this.printed = element("span", { class: "calc-printed" });
    this.offers = element("p", { class: "calc-offers no-print" });
    this.control = controlOf(quantity);
    filled(this.control, {
      id, name: quantity.id, autocomplete: "off", spellcheck: "false",
      "aria-describedby": `${id}-error ${id}-hint`,
      input: () => this.changed(),
      paste: (event) => this.pasted(event),
    }, [...this.control.children]);
    const unit = quantity.unit && element("span", { class: "visually-hidden" }, ` in ${quantity.unit}`);
    this.node = element("div", { class: `calc-field${quantity.axes.length ? " calc-wide" : ""}` },
      element("label", { for: id }, named(model, quantity), unit),
      element("span", { class: "calc-control" }, this.control, this.printed,
        element("span", { class: "calc-unit", "aria-hidden": "true" }, quantity.unit)),
      this.error, this.mends,
      element("p", { class: "calc-hint" }, element("span", { id: `${id}-hint` }, hintOf(model, quantity), " ", this.status)),
      this.offers);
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
    this.control.rows = Math.min(8, Math.max(text.split("\n", 8).length, Math.min(4, Math.ceil(text.length / 40))));
  }

  /** `offers` are [key, action, caption]. Their buttons stay while the keys do, so that a click is not lost. */
  offer(offers) {
    const key = offers.map(([each]) => each).join(" ");
    if (this.offers.dataset.key !== key) fill(this.offers, offers.map(([, click, caption]) => linkButton(click, caption))).dataset.key = key;
  }

  /** `fallback` is the value that the method gives while the field is empty. A `doubt` leaves the value in use. */
  show({ side, value, fault, doubt, fallback, remark, isLacking, isUsed, isSpare }) {
    const { quantity, control } = this;
    say(this.error, (fault ?? doubt)?.message ?? "");
    const mend = (caption, action) => {
      const click = () => {
        action();
        control.focus();
      };
      return element("button", { type: "button", click }, caption);
    };
    const rewrite = ([caption, text]) => mend(caption, () => {
      this.set(text);
      this.changed();
    });
    fill(this.mends, ((fault ?? doubt)?.mends ?? []).map(rewrite),
      fault?.samples?.length > 0 && mend(`Clear the example's ${fault.samples.length > 1 ? `${fault.samples.length} ` : ""}series`, () => this.clear(fault.samples)));
    control.setAttribute("aria-invalid", String(Boolean(fault)));
    this.node.classList.toggle("calc-lacking", isLacking);
    this.node.classList.toggle("calc-idle", value === undefined && fallback === undefined && !fault && !isLacking);
    const notes = [remark, fault && !isUsed && "Not used for these results."];
    if (value !== undefined && !fault) {
      if (quantity.axes.length) notes.push(readBack(this.model, side, quantity, value));
      else if (conversionFor(quantity, control.value.trim())) notes.push(`That is ${amountText(quantity, value)}.`);
      if (!isUsed && !remark) notes.push("Not used for these results.");
    }
    if (isSpare && value === undefined && fallback === undefined && !quantity.isOptional && !fault && !remark && quantity.role === "input") notes.push("Not needed in this case.");
    if (isLacking) notes.push(value === undefined ? "Needed." : Array.isArray(value) ? "A value in it is missing." : "Give one value for each place.");
    say(this.status, notes.filter(Boolean).join(" "));
    const standing = fallback === undefined ? "" : choiceLabel(quantity, amountText({ ...quantity, isBare: true }, fallback));
    if (control.tagName === "SELECT") say(control.options[0], standing || quantity.default ? `${standing || quantity.default} (default)` : "Choose…");
    else control.placeholder = standing;
    say(this.printed, printedText(quantity, value, control.value) || (standing && `${standing} (default)`));
  }
}

/** A quantity without a title is known by its symbol alone, and by its name to a screen reader. */
function named(model, quantity, address) {
  const linked = (...content) => (address ? element("a", { href: address }, content) : content);
  const [symbol, title] = [typeset(quantity.symbol), prose(model, quantity.title, quantity.scope)];
  const parts = quantity.isUntitled ? [linked(symbol, element("span", { class: "visually-hidden" }, ` ${quantity.title}`))] : [symbol, linked(title)];
  return element("span", { class: "calc-name" }, element("span", { class: "calc-symbol" }, parts[0]), " ", element("span", {}, parts[1]));
}
