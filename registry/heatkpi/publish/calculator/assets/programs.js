// Chooses among the programs that were printed from the method's plans, and runs them.

const parts = new Map();
const loading = new Map();

// The method's own scripts hand over what they hold. A page on a disk cannot fetch or import.
window.heatkpiCalculator = (name, part) => parts.set(name, part);

function load(name) {
  if (!loading.has(name)) {
    const src = `${byId("root").dataset.folder}${name}.js`;
    loading.set(name, new Promise((resolve, reject) => {
      const fail = () => {
        loading.delete(name);
        reject(new Error(`The file ${src} cannot be loaded. Keep the whole folder of this site together.`));
      };
      const done = () => (parts.has(name) ? resolve(parts.get(name)) : fail());
      document.head.append(element("script", { load: done, error: fail, src }));
    }));
  }
  return loading.get(name);
}

const hasNoGap = (value) => value !== undefined && ![value].flat(Infinity).includes(null);

/** What a comparison's variant reaches, and of the entered values those it outdates, and those that hold. */
function reachedBy(model, comparison, values) {
  const followers = new Map(comparison.followers);
  const reached = new Set(comparison.changed);
  const holding = new Set();
  const isInput = (id) => model.quantities.get(id)?.role === "input";
  for (const id of reached) {
    for (const follower of followers.get(id) ?? []) {
      (isInput(follower) && hasNoGap(values.get(follower)) ? holding : reached).add(follower);
    }
  }
  const isKept = (id) => values.has(id) && !comparison.changed.includes(id);
  return {
    reached,
    outdated: [...reached].filter((id) => isKept(id) && !isInput(id)),
    holding: [...holding].filter(isKept),
  };
}

const sideOf = (program, values) => ({ program, inputs: new Map([...values].filter(([id]) => id in program.code.INPUTS)) });

/** The program for one set of variants, and the values that it takes. */
async function sideFor(model, key, values) {
  const setting = model.settings.get(key);
  return { setting, ...sideOf(await load(setting.program), values) };
}

/** The calculation, and then the one that it is compared with, if any. */
async function sidesFor(model, state, values) {
  const first = await sideFor(model, state.variant, values);
  const comparison = first.setting.comparisons.find((each) => each.variant === state.compare);
  if (!comparison) return [first];
  const { reached, outdated, holding } = reachedBy(model, comparison, values);
  const kept = new Map([...values].filter(([id]) => !outdated.includes(id)));
  return [first, { ...(await sideFor(model, comparison.setting, kept)), comparison, reached, outdated, holding }];
}

/** The program's report, with the steps that do not apply to this case as `inapplicable`. */
function reportOf({ program, inputs }, results) {
  const report = program.code.report(Object.fromEntries(inputs), results);
  const isSign = ({ message }) => message === program.appliesSign;
  const applying = new Set(report.warnings.filter(isSign).map(({ label }) => label));
  const idle = report.steps.filter(({ step, label, value }) => {
    // The report itself tells this of the results, but not of the steps on the way.
    if (label in report.results) return report.not_applicable.includes(label);
    return program.steps[step].conditionReads && !applying.has(label) && [value].flat(Infinity).every((cell) => cell === null);
  });
  const inapplicable = new Set(idle.map(({ step }) => step));
  const warnings = report.warnings.filter((warning) => !isSign(warning));
  return { ...report, warnings, inapplicable, steps: report.steps.filter(({ step }) => !inapplicable.has(step)) };
}

/** Whether a result is meant for this side's case. One that lacks inputs may still be. */
const appliesTo = ({ program, report }, id) => !program.targets.some((index) => program.steps[index].id === id && report.inapplicable.has(index));

/** Whether the method warns of this quantity itself in a report. */
const isWarnedOf = (report, id) => report.results[id] !== null && report.warnings.some(({ label }) => label === id);

/** The quantities that the results may read in some branch, given the fields that are filled. */
function readBy(side, results, isFilled) {
  const { steps, targets } = side.program;
  const reached = new Set(targets.filter((index) => results.includes(steps[index].id)));
  const ids = new Set();
  for (const index of reached) {
    const step = steps[index];
    if (step.isEntry) ids.add(step.id);
    const isReplaced = step.entry !== undefined && isFilled(step.id);
    const reads = [...(isReplaced ? [step.entry] : step.reads ?? []), ...(step.checks ?? [])];
    for (const read of side.report?.inapplicable.has(index) ? step.conditionReads ?? reads : reads) reached.add(read);
  }
  return ids;
}

/** The fields to fill for a result. */
function lackedBy(model, side, result) {
  const ids = (side.report.missing[result] ?? []).flatMap((id) => {
    if (id in side.program.code.INPUTS) return [id];
    // The length of an axis is lacking: the method's own lists do not fit, or no series gives it.
    const read = [...readBy(side, [result], (each) => hasNoGap(side.inputs.get(each)))];
    const lists = side.program.lists.filter(([axis, owner]) => axis === id && read.includes(owner) && !side.inputs.has(owner));
    if (lists.length) return lists.map(([, owner]) => owner);
    const along = read.filter((each) => model.quantities.get(each).axes.includes(id));
    const given = along.filter((each) => side.inputs.has(each));
    return (given.length ? given : along.filter((each) => model.quantities.get(each).role === "input")).slice(0, 1);
  });
  return [...new Set(ids)];
}
