// Calculates one state of the form, and decides which fields are at fault and which faults stop the results.

/** A series of the reader's that is this many times as long as the example's is new data, and no slip. */
const NEW_DATA_RATIO = 2;

/** The fields that the results may read on any side. `isFilled` tells which values replace their formulas. */
function neededBy(sides, results, isFilled) {
  return new Set(sides.flatMap((side) => [...readBy(side, results, (id) => isFilled(id) && !side.outdated?.includes(id))]));
}

/** For each axis, the entered series along it as {id, length}. */
function lengthsOf(model, values) {
  const series = [...values].flatMap(([id, value]) => shapeOf(value).map((length, depth) => ({ id, length, axis: model.quantities.get(id).axes[depth] })));
  return new Map(groupedBy(series, ({ axis }) => axis));
}

/** The length that the method gives an axis: its own, or that of a list which the results read. */
function givenLength(model, axis, { sides, needed, values }) {
  const lists = sides.flatMap((side) => side.program.lists);
  return model.axes.get(axis).length ?? lists.find(([along, owner]) => along === axis && needed.has(owner) && !values.has(owner))?.[2];
}

/**
 * The series whose values the results do not read, but whose length they do. That happens if every series
 * that they read along an axis is a single value for all places. Such a field must not be hidden.
 */
function lengthGivers(model, outcome) {
  const { needed, values, faults } = outcome;
  const series = [...new Set([...values.keys(), ...faults.keys()])].filter((id) => faults.has(id) || Array.isArray(values.get(id)));
  const axesOf = (id) => model.quantities.get(id).axes;
  const measured = new Set(series.filter((id) => needed.has(id)).flatMap(axesOf));
  // An empty series behind a default is not read.
  const read = new Set([...needed].filter((id) => values.has(id) || model.quantities.get(id).role !== "input").flatMap(axesOf));
  const isOpen = (axis) => read.has(axis) && !measured.has(axis) && !givenLength(model, axis, outcome);
  return new Set(series.filter((id) => axesOf(id).some(isOpen)));
}

/** The length that most series have, or null after a tie. The example's series give way to the reader's new data. */
function agreedLength(series, isSample) {
  const commonest = (members) => {
    const [first, second] = groupedBy(members, ({ length }) => length).sort((a, b) => b[1].length - a[1].length);
    return first && first[1].length !== second?.[1].length ? first[0] : null;
  };
  const own = commonest(series.filter(({ id }) => !isSample(id)));
  const isNewData = series.every(({ id, length }) => !isSample(id) || own > NEW_DATA_RATIO * length);
  return isNewData ? own : commonest(series) ?? own;
}

function lengthFault(model, state, { id, length, axis }, wanted, others) {
  const { title, length: fixed } = model.axes.get(axis);
  const { axes } = model.quantities.get(id);
  const noun = axes.length === 2 ? ["row", "column"][axes.indexOf(axis)] : axes.length > 2 ? "place" : "value";
  const isSample = state.sample.has(id);
  const own = `${isSample ? "This series is from the example. " : ""}It has ${counted(length, noun)}`;
  if (fixed || !others.length) return new Unreadable(`${own}, but “${title}” has ${wanted}.`);
  const lengths = [...new Set(others.map((each) => each.length))].filter((each) => each !== length);
  const fault = new Unreadable(`${own}, but the other series along “${title}” have ${wanted ?? lengths.join(" or ")}.`);
  // The way out is to drop the example's series, whichever side of the dispute they are on.
  const samples = [{ id, length }, ...others].filter((each) => state.sample.has(each.id) && (each.length === length) === isSample);
  return Object.assign(fault, { samples: [...new Set(samples.map((each) => each.id))] });
}

/** The series whose lengths do not fit. Only those that the results need decide on the right length. */
function misfitsOf(model, state, outcome) {
  const givers = lengthGivers(model, outcome);
  const misfits = new Map();
  for (const [axis, series] of lengthsOf(model, outcome.values)) {
    const needed = series.filter(({ id }) => outcome.needed.has(id) || givers.has(id));
    const given = model.axes.get(axis).length ?? (needed.length ? null : givenLength(model, axis, outcome));
    const deciding = given ? [] : needed.length ? needed : series;
    const wanted = given ?? agreedLength(deciding, (id) => state.sample.has(id));
    for (const each of series.filter(({ length }) => length !== wanted)) misfits.set(each.id, lengthFault(model, state, each, wanted, deciding));
  }
  return misfits;
}

/** The printed code names an axis by its id, and a unit as the formula file spells it. */
function fieldMessage(model, input, message) {
  const { range, unit } = model.quantities.get(input);
  let text = range ? message.replace(/range \(.*\)$/, () => `range (${`${range} ${unit}`.trim()})`) : message;
  for (const { id, title } of model.axes.values()) text = text.replace(`axis ${id} `, () => `axis “${title}” `);
  return sentence(text.charAt(0).toUpperCase() + text.slice(1));
}

/** Runs each side on `values`. A value that a program refuses moves from there to `faults`. */
async function reportedSides(model, state, values, faults) {
  const sides = await sidesFor(model, state, values);
  for (const side of sides) Object.assign(side, { results: state.results, report: reportOf(side, state.results) });
  const errors = sides.flatMap((side) => Object.entries(side.report.errors));
  for (const [id, message] of errors) {
    faults.set(id, new Unreadable(fieldMessage(model, id, message)));
    values.delete(id);
  }
  return errors.length ? reportedSides(model, state, values, faults) : sides;
}

/**
 * Everything that the page shows of one state of the form. `faults` are those of needed fields, which stop the results.
 * The other fields with faults are left out of the calculation: `idleFaults`. Of those, the `misfits` only have another length.
 */
async function calculate(model, state) {
  const { values, faults, doubts } = readFields(model, state);
  const isFilled = (id) => faults.has(id) || hasNoGap(values.get(id));
  const misfitsOn = (sides) => misfitsOf(model, state, { sides, values, faults, needed: neededBy(sides, state.results, isFilled) });
  let misfits = misfitsOn(await sidesFor(model, state, values));
  if (misfits.size) {
    // A run without the series tells which formulas do not apply, so that the fields which they hide have no say.
    const single = new Map([...values].filter(([, value]) => !Array.isArray(value)));
    misfits = misfitsOn(await reportedSides(model, state, single, new Map()));
  }
  for (const [id, fault] of misfits) {
    faults.set(id, fault);
    values.delete(id);
  }
  const sides = await reportedSides(model, state, values, faults);
  const read = neededBy(sides, state.results, isFilled);
  const givers = lengthGivers(model, { sides, values, faults, needed: read });
  const needed = new Set([...read, ...givers]);
  const faultsOf = (isNeeded) => new Map([...faults].filter(([id]) => needed.has(id) === isNeeded));
  // These are needed even if each input with a series behind its default is given as a single value.
  const direct = neededBy(sides, state.results, (id) => isFilled(id) || Boolean(model.quantities.get(id).fromSeries));
  return { values, faults: faultsOf(true), idleFaults: faultsOf(false), misfits, doubts, sides, needed, direct, givers, isFilled };
}
