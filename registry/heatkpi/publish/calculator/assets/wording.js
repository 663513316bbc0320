// Elements, and the small pieces of the sentences that readers see.

const SHORT_SERIES = 8;

const byId = (name) => document.getElementById(`calc-${name}`);

/** A string among the children becomes text, never markup. False and null are left out. */
function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  return fill(node, children);
}

function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

/** For the MathML that was typeset with the site, and nothing else. */
function typeset(markup) {
  const template = document.createElement("template");
  template.innerHTML = markup;
  return template.content.firstChild;
}

/** Leaves an unchanged text alone, which a screen reader would otherwise say again. */
function say(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

const option = (value, text) => element("option", { value }, text);
const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
const quoted = (text) => `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;
const amidSentence = (title) => title.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
const sentence = (text) => text.replace(/[.\s]*$/, ".");

function listing(items, most = Infinity, last = "and") {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.flatMap((item, index) => {
    return [index === 0 ? "" : index < shown.length - 1 ? ", " : ` ${last} `, item];
  });
}

const quantityNamed = (model, name, scope = model.name) => model.quantities.get(`${scope}.${name}`) ?? model.quantities.get(name);

/** An author's text, with symbols and titles for the names in it that cannot be ordinary words. `scope` is its method or instance. */
function prose(model, text, scope) {
  return text.replace(/(?<=\d) (?=°|%)/g, "\u00a0").split(/(?<![\w./\\-])([A-Za-z]\w*(?:\.[A-Za-z_]\w*)*)/).map((part, place) => {
    if (place % 2 === 0 || !/[_.]/.test(part)) return part;
    const quantity = quantityNamed(model, part, scope);
    const variant = model.settings.get(`${model.name}.${part}`);
    return quantity ? typeset(quantity.symbol) : variant ? `“${variant.title}”` : titleOfChoice(model, part);
  });
}

/** A code such as air_water, as the lists offer it. It stays if it has no title, or several. */
function titleOfChoice(model, code) {
  const titles = new Set([...model.quantities.values()].flatMap((each) => each.choiceLabels?.[each.choices.indexOf(code)] ?? []));
  const [title] = titles;
  return titles.size === 1 && !title.startsWith(code) ? `“${title}”` : code;
}

function groupedBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return [...groups];
}

const inGroups = (digits) => digits.replace(/^\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, "\u202f"));

/** A number for reading: `digits` significant digits, but every digit before the point. */
function figure(value, digits = 5) {
  const size = Math.abs(value);
  if (size === 0) return "0";
  let text;
  if (size < 1e-5 || size >= 1e15) {
    text = Number(size.toPrecision(digits)).toExponential();
  } else {
    // The nudge sends a tie away from zero, as on paper.
    text = (size * (1 + 4e-16)).toFixed(Math.max(0, digits - 1 - Math.floor(Math.log10(size))));
    if (text.includes(".")) text = text.replace(/\.?0+$/, "");
    text = inGroups(text);
  }
  return value < 0 ? `−${text}` : text;
}

const displayed = (quantity, value) => (quantity.unit === "%" ? value * 100 : value);

/** One value without its unit. */
function valueText(quantity, value) {
  if (value === null) return "undefined";
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "string" ? value : figure(displayed(quantity, value));
}

/** The step that leaves three digits and whole units. A short number such as 19.55 may be rounded already, and gets none. */
function briefStep(quantity, value) {
  const size = Math.abs(displayed(quantity, value));
  if (!(size >= 1e-5) || Number(size.toPrecision(4)) === Number(size.toPrecision(12))) return undefined;
  return Math.min(1, 10 ** (Math.floor(Math.log10(Number(size.toPrecision(3)))) - 2)) / displayed(quantity, 1);
}

/** A result without its unit, rounded to the step at which the source prints it. */
function roundedText(quantity, value) {
  const shownTo = quantity.isBrief ? briefStep(quantity, value) : quantity.shownTo;
  const steps = Math.abs(value) / shownTo;
  if (typeof value !== "number" || !(steps < 1e13)) return valueText(quantity, value);
  const step = Number(displayed(quantity, shownTo).toPrecision(12));
  const [digits, exponent] = step.toExponential().split("e");
  const decimals = Math.max(0, digits.replace(".", "").length - 1 - Number(exponent));
  if (decimals > 20) return valueText(quantity, value);
  // Without the noise in its last digits, a tie goes away from zero, as on paper.
  const size = Math.round(Number(steps.toPrecision(14))) * step;
  return `${value < 0 && size ? "−" : ""}${inGroups(size.toFixed(decimals))}`;
}

const unroundedText = (quantity, value) => (typeof value === "number" ? figure(displayed(quantity, value), 12) : valueText(quantity, value));

/** A result without its unit, with the digits that the reader has asked for. */
const resultText = (quantity, value) => (byId("digits").checked ? unroundedText : roundedText)(quantity, value);

/** A choice with its title, where there is room for that. */
const choiceLabel = (quantity, word) => quantity.choiceLabels?.[quantity.choices.indexOf(word)] ?? word;

/** An entered number with all its digits and its unit. */
const exactText = (quantity, value) => `${figure(displayed(quantity, value), 12)}\u00a0${quantity.unit}`.trim();

/** The degree of an angle is the one unit that follows its number with no space. */
const unitAfter = ({ unit }) => (unit === "°" ? unit : `\u00a0${unit}`);

/** A value or a series, with its unit. */
function amountText(quantity, value) {
  const unit = quantity.unit && !quantity.isBare && value !== null ? unitAfter(quantity) : "";
  if (!Array.isArray(value)) return valueText(quantity, value) + unit;
  const texts = value.flat(Infinity).map((each) => valueText(quantity, each));
  if (texts.length <= SHORT_SERIES && !Array.isArray(value[0])) return texts.join("; ") + unit;
  return `${texts.slice(0, 3).join("; ")}; … ${texts.at(-1)}${unit} (${shapeOf(value).join(" × ")} values)`;
}

/** The size of a series and its extremes, such as "12 values from 3 to 80 kWh". */
function extentText(quantity, value) {
  const cells = [value].flat(Infinity);
  const numbers = cells.filter((cell) => typeof cell === "number");
  const size = `${shapeOf(value).join(" × ")} values`;
  if (!numbers.length) return size;
  const [low, high] = [Math.min, Math.max].map((pick) => numbers.reduce((a, b) => pick(a, b)));
  return size + (low === high ? `, each ${amountText(quantity, high)}` : ` from ${valueText(quantity, low)} to ${amountText(quantity, high)}`);
}

const shapeOf = (value) => (Array.isArray(value) ? [value.length, ...shapeOf(value[0])] : []);
const familyOf = ({ id, family }) => family ?? id;
const nameOf = (quantity) => (quantity.title === quantity.plain ? quantity.title : `${quantity.title} (${quantity.plain})`);
const unitInBrackets = (quantity) => (quantity.unit ? ` (${quantity.unit})` : "");
