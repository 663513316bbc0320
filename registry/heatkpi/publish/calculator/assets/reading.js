// From the text of a field to a value. The rules are those of heatkpi's own reader of numbers.

/** `mends` are the ways in which the reader can settle a doubt: [caption, the field's new text]. */
class Unreadable extends Error {
  constructor(message, mends = []) {
    super(message);
    this.mends = mends;
  }
}

const AMOUNT = /^([-+−–]?) ?((?:\d|[.,](?=\d))(?:[\d.,'’]| (?=\d{3}(?!\d)))*)(?:[eE]([-+−]?\d+))? *(.*)$/;
const EITHER_MARK = /^[1-9]\d{0,2}[.,]\d{3}$/;
const EVERY_EITHER_MARK = /(?<![\d.,'’])([1-9]\d{0,2})[.,](\d{3})(?![\d.,'’])/g;
const GROUPED = /^([1-9]\d{0,2}([ ,.'’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;
const GAP = /^[-–—]?$/;

const notANumber = (text) => new Unreadable(`${quoted(text)} is not a number. Write it like 1500 or 0.25.`);

function partsOf(text) {
  const match = AMOUNT.exec(text.replace(/[\u00a0\u2007\u2009\u202f]/g, " "));
  if (!match || /^(?!1\s*\/)[\d_;\t]/.test(match[4])) return null;
  const exponent = Number((match[3] ?? "0").replace("−", "-"));
  return { sign: ["", "+"].includes(match[1]) ? "" : "-", digits: match[2], exponent, unit: match[4] };
}

/** The decimal mark that some digits show beyond doubt, if any. */
function decimalMark(digits) {
  const marks = digits.match(/[.,]/g);
  if (!marks || EITHER_MARK.test(digits)) return "";
  const last = marks.at(-1);
  return marks.indexOf(last) === marks.length - 1 ? last : ".,".replace(last, "");
}

function ambiguity(digits, wholeText) {
  const rewritten = (spelling) => wholeText.replace(EVERY_EITHER_MARK, (_, head, tail) => spelling(head, tail));
  const [small, large] = [".", ""].map((mark) => Number(digits.replace(/[.,]/, mark)));
  return new Unreadable(`${digits} is ambiguous: its mark may be a decimal mark (${small}) or a thousands mark (${large}).`, [
    // A fourth decimal leaves no doubt.
    ["It is a decimal mark", rewritten((head, tail) => `${head}.${tail}0`)],
    ["It is a thousands mark", rewritten((head, tail) => head + tail)],
  ]);
}

/** `mark` settles digits such as 1,234. */
function withPoint(digits, mark, wholeText) {
  if (EITHER_MARK.test(digits)) {
    if (!mark) throw ambiguity(digits, wholeText);
    return digits.replace(/[.,]/, digits.includes(mark) ? "." : "");
  }
  if (/^(\d+\.?\d*|\d*[.,]\d+)$/.test(digits)) return digits.replace(",", ".");
  const grouped = GROUPED.exec(digits);
  if (!grouped) throw notANumber(digits);
  return `${grouped[1].replaceAll(grouped[2], "")}.${grouped[3] ?? ""}`;
}

const bareUnit = (unit) => unit.normalize("NFKC").replace(/[\s·*()]/g, "");

/** How to convert from the unit in a text, if that is another which the field takes. */
const conversionFor = (quantity, text) => quantity.otherUnits.get(bareUnit(partsOf(text)?.unit ?? ""));

function readNumber(quantity, text, mark, wholeText) {
  const parts = partsOf(text);
  if (!parts) throw notANumber(text);
  const isPercent = quantity.unit === "%" || (!quantity.unit && parts.unit === "%");
  const conversion = conversionFor(quantity, text);
  if (parts.unit && !conversion && bareUnit(parts.unit) !== (isPercent ? "%" : bareUnit(quantity.unit))) {
    const wanted = quantity.unit ? `a number in ${quantity.unit}` : "a number without a unit";
    throw new Unreadable(`${quoted(text)} is not ${wanted}.`);
  }
  const digits = withPoint(parts.digits, mark, wholeText);
  // Moving the exponent is exact, where a division by 100 is not.
  const typed = Number(`${parts.sign}${digits}e${parts.exponent - (isPercent ? 2 : 0)}`);
  const [before, factor, after] = conversion ?? [];
  // The last digit of a product is noise, which must not carry a value out of its range.
  const value = conversion ? Number(((typed - before) * factor + after).toPrecision(15)) : typed;
  if (!Number.isFinite(value) || (typed === 0 && Number(digits) !== 0)) {
    throw new Unreadable(`${quoted(text)} is too large or too small.`);
  }
  return value;
}

function readChoice(quantity, text) {
  const folded = (word) => word.replace(/[\s_]+/g, "").toLowerCase();
  const alike = quantity.choices.filter((choice) => folded(choice) === folded(text));
  const choice = quantity.choices.includes(text) ? text : alike.length === 1 ? alike[0] : null;
  if (choice === null) {
    throw new Unreadable(`${quoted(text)} is not one of its choices: ${quantity.choices.join(", ")}.`);
  }
  return quantity.isTruth ? choice === "true" : choice;
}

/** Nested lists of cell texts, one level for each axis. An empty line parts the tables of a third. */
function cellsOf(text, depth) {
  if (depth > 2) return text.split("\n".repeat(depth - 1)).map((block) => cellsOf(block, depth - 1));
  const parting = /[\t;]/.test(text) ? /[\t;]/ : /, +/;
  const rows = text.split("\n").map((line) => line.split(parting).map((cell) => cell.trim()));
  if (depth === 2) return rows;
  if (rows.length > 1 && rows.some((row) => row.length > 1)) {
    throw new Unreadable("This is a table. Paste one column or one row.");
  }
  return rows.flat();
}

function isEven(cells) {
  if (!Array.isArray(cells[0])) return true;
  return cells.every((row) => String(shapeOf(row)) === String(shapeOf(cells[0])) && isEven(row));
}

function markOf(texts) {
  const marks = new Set(texts.map((text) => decimalMark(partsOf(text)?.digits ?? "")).filter(Boolean));
  if (marks.size > 1) {
    throw new Unreadable("Some numbers have a decimal point and some a comma. Write them all in one way.");
  }
  return [...marks][0] ?? "";
}

function readSeries(quantity, text) {
  // A spreadsheet ends what it copies with one line end. Any further one is an empty cell.
  const cells = cellsOf(text.replace(/\r\n?/g, "\n").replace(/\n$/, ""), quantity.axes.length);
  const texts = cells.flat(Infinity);
  if (!isEven(cells)) throw new Unreadable("The rows differ in length. Give each the same number of values.");
  const mark = quantity.choices ? "" : markOf(texts);
  const readCell = (cell) => {
    if (quantity.choices) return GAP.test(cell) && !quantity.choices.includes(cell) ? null : readChoice(quantity, cell);
    // 100 200 and 100,200,300 would pass for one large number each.
    if (/\d +\d(?!\s*\/)/.test(cell) || (texts.length === 1 && /,.*,/.test(cell))) {
      throw new Unreadable(`${quoted(cell)} may be several numbers. Part them by semicolons or line ends, and leave thousands marks out.`);
    }
    return GAP.test(cell) ? null : readNumber(quantity, cell, mark, text);
  };
  if (texts.length === 1 && !text.trim().startsWith("[")) return readCell(texts[0]);
  const read = (cell, place) => {
    if (Array.isArray(cell)) return cell.map((inner, index) => read(inner, [...place, index + 1]));
    try {
      // Brackets tell a series with one place from a value for every place.
      return readCell(texts.length === 1 ? cell.replace(/^\[(.*)\]$/, "$1") : cell);
    } catch (error) {
      error.message = `${place.length === 2 ? `Row ${place[0]}, column ${place[1]}` : `Value ${place.join(", ")}`}: ${error.message}`;
      throw error;
    }
  };
  return read(cells, []);
}

/** The value in the unit in which it is stored, or null for an empty field. `mark` settles a single 1.234. */
function readField(quantity, text, mark = "") {
  if (!text.trim()) return null;
  if (quantity.axes.length) return readSeries(quantity, text);
  if (quantity.choices) return readChoice(quantity, text.trim());
  return readNumber(quantity, text.trim(), mark, text);
}

const lastReadings = new WeakMap();

/** As `readField`, but a year of hours is read once, and not at each key in another field. */
function readChanged(quantity, text, mark) {
  let last = lastReadings.get(quantity);
  if (last?.text !== text || last.mark !== mark) {
    last = { text, mark, value: readField(quantity, text, mark) };
    lastReadings.set(quantity, last);
  }
  return last.value;
}

/** Whether a field for a single number holds one such as 9.000, which is 9 in English and 9000 in German. */
function isPointInDoubt(quantity, text) {
  if (quantity.axes.length || quantity.choices) return false;
  const digits = partsOf(text.trim())?.digits ?? "";
  return digits.includes(".") && EITHER_MARK.test(digits);
}

/**
 * The values of the fields that can be read, and the faults of the others. In a text that a link brought,
 * a point in doubt is a decimal point, because stored links rely on that. Its question goes into `doubts`.
 */
function readFields(model, { texts, linked }) {
  const [values, faults, doubts] = [new Map(), new Map(), new Map()];
  for (const [id, text] of texts) {
    const quantity = model.quantities.get(id);
    const isAssumed = linked.has(id) && isPointInDoubt(quantity, text);
    try {
      const value = readChanged(quantity, text, isAssumed ? "." : "");
      if (value !== null) values.set(id, value);
      if (isAssumed) doubts.set(id, ambiguity(partsOf(text.trim()).digits, text));
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      faults.set(id, error);
    }
  }
  return { values, faults, doubts };
}
