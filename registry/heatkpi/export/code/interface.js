// The part of an exported module that reads inputs and reports results. The module adds
// `calculate` and the tables.

/** An input is unknown, missing or cannot be used. */
class InputError extends Error {
  name = "InputError";
}

/** The results for one case. An undefined number is NaN, and an undefined choice is null. */
function evaluate(inputs) {
  const own = new Case(inputs);
  if (own.errors.size) {
    const faults = [...own.errors].map(([id, message]) => `${id}: ${message}\n`).join("");
    throw new InputError(`${faults}INPUTS has the units. A percentage is given as its fraction.`);
  }
  const q = Object.fromEntries(own.values);
  calculate(q);
  const ids = Object.keys(RESULTS);
  const isDoubtful = own.lacks.size && ids.some((id) => hasGap(q[RESULTS[id].name]));
  const missing = isDoubtful ? report(inputs).missing : {};
  const named = ids.filter((id) => missing[id] && !RESULTS[id].optional);
  if (named.length || ids.every((id) => missing[id])) {
    const lacking = new Set((named.length ? named : ids).flatMap((id) => missing[id]));
    const lines = [...lacking].map((id) => `  ${id}: ${whatToGive(id)}\n`).join("");
    throw new InputError(`these inputs are missing:\n${lines}A missing value is never 0.`);
  }
  const entry = (id) => [id, own.shown(q[RESULTS[id].name], RESULTS[id], NaN)];
  return Object.fromEntries(ids.filter((id) => !missing[id]).map(entry));
}

/** One case as plain data: results, errors, missing inputs, warnings and the steps taken. */
function report(inputs, results = Object.keys(RESULTS)) {
  const own = new Case(inputs);
  const errors = Object.fromEntries(own.errors);
  const told = { results: {}, errors, missing: {}, not_applicable: [], warnings: [], steps: [] };
  if (own.errors.size) return told;
  const trace = new Trace(own);
  calculate(trace.recorder());
  const askable = [...Object.keys(INPUTS), ...Object.keys(AXES)];
  for (const id of results) {
    if (!Object.hasOwn(RESULTS, id)) throw new InputError(`${id} is no result here. See RESULTS.`);
    const lacks = trace.lacks.get(RESULTS[id].name);
    if (lacks?.size) told.missing[id] = askable.filter((other) => lacks.has(other));
    else told.results[id] = own.shown(trace.values.get(RESULTS[id].name), RESULTS[id], null);
  }
  const wanted = Object.keys(told.results).map((id) => RESULTS[id].name);
  const needed = trace.behind(wanted);
  for (const [name, about] of Object.entries(STEPS)) {
    const value = trace.values.get(name);
    if (needed.has(name) && (trace.reads.has(name) || cellsOf(value).some(Number.isFinite))) {
      const shown = own.shown(value, about, null);
      told.steps.push({ step: about.step, label: about.label, value: shown });
    }
  }
  told.not_applicable = Object.keys(told.results).filter((id) => trace.isVoid(RESULTS[id].name));
  return { ...told, warnings: [...trace.warnings(wanted, needed)] };
}

function whatToGive(id) {
  if (!INPUTS[id]) {
    return "its length. Give its series as arrays, also where a default has another length";
  }
  const { title = "", unit, choices } = INPUTS[id];
  return `${title} [${unit ?? choices.join(" or ")}]`.trimStart();
}

function cellsOf(value) {
  return Array.isArray(value) ? value.flat(Infinity) : [value];
}

function hasGap(value) {
  return Array.isArray(value) ? value.some(hasGap) : !Number.isFinite(value);
}

// Checked inputs as numbers. `lacks` has, for each variable with no value, what to ask for.
class Case {
  errors = new Map();
  values = new Map();
  lacks = new Map();
  lengths = new Map();

  constructor(inputs) {
    for (const [axis, { length }] of Object.entries(AXES)) {
      if (length) this.lengths.set(axis, length);
    }
    const read = new Map();
    for (const [id, raw] of inputs instanceof Map ? inputs : Object.entries(inputs ?? {})) {
      try {
        if (Object.hasOwn(INPUTS, id)) read.set(id, this.read(raw, INPUTS[id]));
        else if (!UNUSED.includes(id)) {
          throw new InputError("this is no input here. To supply it, export with --given");
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.errors.set(id, error.message);
      }
    }
    for (const [id, about] of Object.entries(INPUTS)) {
      if (!hasGap(read.get(id) ?? NaN)) continue;
      this.lengths = new Map([...Object.entries(about.default_lengths ?? {}), ...this.lengths]);
      if (!about.has_default) this.lacks.set(about.name, new Set([about.asked_as ?? id]));
    }
    for (const [id, { name, axes = [] }] of Object.entries(INPUTS)) {
      this.values.set(name, this.spread(read.get(id) ?? NaN, axes));
    }
    for (const [axis, about] of Object.entries(AXES)) {
      if (about.size) this.measure(axis, about);
    }
  }

  read(raw, about, place = []) {
    const axes = about.axes ?? [];
    if (!(Array.isArray(raw) || ArrayBuffer.isView(raw))) {
      if (place.length && place.length < axes.length) {
        throw new InputError(`it runs along ${axes.join(" and ")}. Give arrays in an array`);
      }
      return numberOf(raw, about, place);
    }
    const axis = axes[place.length];
    if (!axis) throw new InputError("an array stands where one value belongs. Give one case");
    if (!(raw.length > 0 && raw.length <= (AXES[axis].max_length ?? Infinity))) {
      throw new InputError(`the axis ${axis} cannot have ${raw.length} places`);
    }
    const length = this.lengths.get(axis) ?? raw.length;
    if (length !== raw.length) {
      throw new InputError(`it has ${raw.length} values, and ${axis} has ${length}`);
    }
    this.lengths.set(axis, length);
    const values = Array.from(raw, (part, at) => this.read(part, about, [...place, at + 1]));
    if (about.order && place.length === axes.length - 1) {
      const rising = about.order === "ascending" ? values : [...values].reverse();
      if (rising.slice(1).some((b, at) => b < rising[at] || isClose(rising[at], b))) {
        throw new InputError(`the series is not ${about.order}`);
      }
    }
    return values;
  }

  spread(value, axes) {
    if (Array.isArray(value)) return value;
    const filled = (inner, axis) => new Array(this.lengths.get(axis) ?? 1).fill(inner);
    return axes.reduceRight(filled, value);
  }

  measure(axis, about) {
    const length = this.lengths.get(axis) ?? 0;
    this.values.set(about.size, length || 1).set(about.known_size, length);
    if (!length) this.lacks.set(about.known_size, new Set([axis]));
    for (const [name, fitting] of Object.entries(about.fits ?? {})) {
      this.values.set(name, length === fitting ? 1 : NaN);
      if (length !== fitting) this.lacks.set(name, new Set([axis]));
    }
  }

  shown(value, about, ifUndefined, depth = 0) {
    if (Array.isArray(value)) {
      const parts = value.map((part) => this.shown(part, about, ifUndefined, depth + 1));
      return this.lengths.has(about.axes[depth]) ? parts : parts[0];
    }
    if (about.choices) return about.choices[value] ?? null;
    return isFinite(value) ? value + 0 : ifUndefined;
  }
}

function numberOf(raw, about, place) {
  const subject = place.length ? `value ${place.join(", ")}` : "the value";
  const isBlank = typeof raw === "string" && !raw.trim();
  if (raw === null || raw === undefined || Number.isNaN(raw) || isBlank) return NaN;
  if (about.choices) {
    const words = about.choices.map(String);
    const alike = raw === true ? /^(true|yes|on)$/i : raw === false ? /^(false|no|off)$/i : null;
    const text = typeof raw === "object" ? null : String(raw);
    const isCondition = about.choices[0] === false;
    const fits = (word, at) =>
      isCondition ? [word, String(at)].includes(text?.toLowerCase()) : word === text;
    const code = words.findIndex((word, at) => fits(word, at) || alike?.test(word));
    if (code >= 0) return code;
    throw new InputError(`${subject} is not one of its choices (${words.join(", ")})`);
  }
  if (typeof raw !== "number") throw new InputError(`${subject} is not a number`);
  if (!isFinite(raw)) throw new InputError(`${subject} is infinite or too large`);
  if (raw < (about.low ?? raw) || raw > (about.high ?? raw)) {
    throw new InputError(`${subject} is outside its range (${about.range})`);
  }
  return raw;
}

// A series that tells when one of its gaps is read, and when one of its places is set.
function watched(values, tell, wasSet) {
  const get = (_, at) => {
    const part = values[at];
    if (typeof part === "number" && !isFinite(part)) tell();
    return Array.isArray(part) ? watched(part, tell, wasSet) : part;
  };
  const set = (_, at, value) => {
    values[at] = value;
    wasSet(value);
    return true;
  };
  return new Proxy(values, { get, set });
}

// Notes what each line of `calculate` reads. A branch that is not taken reads nothing.
// The series that are `swept` are set place by place, and may read each other. For these,
// `causes` has the undefined steps behind their first gap.
class Trace {
  reads = new Map();
  swept = new Set();
  causes = new Map();

  constructor({ values, lacks }) {
    this.values = new Map(values);
    this.lacks = new Map(lacks);
  }

  recorder() {
    const [lately, lacking] = [new Set(), new Set()];
    // A series that will be set place by place starts as gaps, so it is among these.
    const withGaps = new Set(this.lacks.keys());
    const placeWasSet = (name, value) => {
      this.swept.add(name);
      if (hasGap(value)) {
        lacking.forEach((id) => this.lacks.get(name).add(id));
        if (!this.causes.has(name)) {
          const causes = [...this.undefinedBehind([...lately])];
          this.causes.set(name, causes.filter((read) => Object.hasOwn(STEPS, read)));
        }
      }
      lately.forEach((read) => this.reads.get(name).add(read));
      lately.clear();
      lacking.clear();
    };
    const get = (_, name) => {
      const [value, lacks] = [this.values.get(name), this.lacks.get(name)];
      const tell = () => lacks?.forEach((id) => lacking.add(id));
      lately.add(name);
      if (withGaps.has(name) && Array.isArray(value)) {
        return watched(value, tell, (part) => placeWasSet(name, part));
      }
      tell();
      return value;
    };
    const set = (_, name, value) => {
      this.values.set(name, value);
      this.causes.delete(name);
      const isSpoilt = hasGap(value);
      if (isSpoilt) withGaps.add(name);
      this.lacks.set(name, new Set(isSpoilt ? lacking : []));
      if (!this.reads.has(name)) this.reads.set(name, new Set());
      lately.forEach((read) => this.reads.get(name).add(read));
      lately.clear();
      lacking.clear();
      return true;
    };
    return new Proxy({}, { get, set });
  }

  behind(names) {
    const found = new Set(names);
    for (const name of found) for (const read of this.reads.get(name) ?? []) found.add(read);
    return found;
  }

  undefinedBehind(names) {
    const found = new Set(names.filter((name) => this.isUndefined(name)));
    for (const name of found) {
      for (const read of this.causes.get(name) ?? this.reads.get(name)) {
        if (!found.has(read) && this.isUndefined(read)) found.add(read);
      }
    }
    return found;
  }

  isUndefined(name) {
    if (this.swept.has(name)) return this.causes.has(name);
    return this.reads.has(name) && hasGap(this.values.get(name));
  }

  // For each gap of a step, whether its formula is meant for that place.
  gapsThatApply(name) {
    const applies = cellsOf(this.values.get(STEPS[name].applies));
    const flags = (cell, at) => (Number.isFinite(cell) ? [] : [applies[at] !== 0]);
    return cellsOf(this.values.get(name)).flatMap(flags);
  }

  // Whether a step has no value at all, because it does not apply to this case.
  isVoid(name) {
    const gaps = this.gapsThatApply(name);
    return gaps.length === cellsOf(this.values.get(name)).length && !gaps.includes(true);
  }

  *warnings(wanted, needed) {
    for (const { name, label, condition, unless, message } of WARNINGS) {
      const isReplaced = unless && !hasGap(this.values.get(unless));
      const fires = cellsOf(this.values.get(condition)).includes(1);
      if (fires && needed.has(name) && !isReplaced) yield { label, message };
    }
    const isMeant = (name) => this.gapsThatApply(name).includes(true);
    const spoilt = this.undefinedBehind(wanted.filter(isMeant));
    for (const [name, { label }] of Object.entries(STEPS)) {
      if (!spoilt.has(name)) continue;
      const earlier = [...this.undefinedBehind([name])].slice(1);
      const isFirst = !earlier.some((read) => Object.hasOwn(STEPS, read));
      if (!isMeant(name)) yield { label, message: "it does not apply to this case" };
      else if (isFirst) yield { label, message: "it is undefined" };
    }
  }
}
