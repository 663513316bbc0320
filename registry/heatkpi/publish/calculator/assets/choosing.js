// Chooses the example, the results and the comparison that the page opens with.

const FEW_RESULTS = 6;
const MANY_RESULTS = 12;
/** Each example that is tried for the opening costs one run. */
const EXAMPLES_TRIED = 12;

/** The example that shows a quantity best, or else most of the main results. Of equals, the best ranked wins. */
function exampleFor(model, program, id) {
  const ranked = [...model.examples].sort((a, b) => a.rank - b.rank);
  const plain = ranked.filter((example) => !example.variant);
  const given = (example, ids) => {
    const { values } = readFields(model, stateOfExample(model, example));
    const { results } = reportOf(sideOf(program, values), ids);
    return ids.filter((each) => !values.has(each) && (results[each] ?? null) !== null).length;
  };
  if (model.quantities.get(id)?.isResult) {
    return plain.find((example) => example.results.includes(id)) ?? plain.find((example) => given(example, [id])) ?? ranked[0];
  }
  let best = { example: ranked[0], merit: 0 };
  for (const example of model.main.length ? plain.slice(0, EXAMPLES_TRIED) : []) {
    // The first main result counts for more than all the others.
    const merit = given(example, model.main.slice(0, 1)) * model.main.length + given(example, model.main);
    if (merit > best.merit) best = { example, merit };
    if (merit === 2 * model.main.length) break;
  }
  return best.example;
}

/** Single values at one boundary come first, and of those the ratios and final results that most is said about. */
function byMerit(model, ids) {
  const all = [...model.quantities.values()].filter(({ id }) => ids.includes(id));
  const merit = (quantity) => {
    const isFirst = all.find((each) => familyOf(each) === familyOf(quantity)) === quantity;
    const isRatio = ["", "%"].includes(quantity.unit);
    return 100 * !quantity.axes.length + 50 * isFirst + 2 * (isRatio + Boolean(quantity.isFinal)) + Math.log2(1 + (quantity.mentions ?? 0));
  };
  return [...all].reverse().sort((a, b) => merit(b) - merit(a)).map(({ id }) => id);
}

/** The results to open with, before `addResults` has seen the inputs. */
function headlines(model, state) {
  if (model.main.length) return state.texts.size ? [] : [...model.main];
  const all = [...model.quantities.values()].filter((each) => each.isResult).map(({ id }) => id);
  return byMerit(model, state.results.length ? state.results : all).slice(0, MANY_RESULTS);
}

const referenceOf = (model, state) => model.settings.get(state.variant).comparisons.find((each) => each.isReference);

/** The results that the inputs allow. A telling one follows from them, and adds no empty field. */
async function possibleResults(model, state) {
  const { quantities } = model;
  const all = [...quantities.values()].filter(({ isResult }) => isResult);
  const { values, sides: [side] } = await calculate(model, { ...state, compare: "", results: all.map(({ id }) => id) });
  const { report } = side;
  const allowed = all.filter(({ id }) => id in report.results && !values.has(id) && appliesTo(side, id));
  const isTelling = ({ id, role, axes }) => {
    const read = [...readBy(side, [id], (each) => values.has(each))].map((each) => quantities.get(each));
    const isSettled = (each) => each.role !== "input" || each.isOptional || values.has(each.id);
    return role === "formula" && !axes.length && report.results[id] !== null && read.some((each) => values.has(each.id)) && read.every(isSettled);
  };
  return { allowed, isTelling, report };
}

/**
 * Adds the main results that the inputs give. It fills a short list with chief results, unless it holds only main results.
 * Readers take a class for the verdict, so each class that the inputs give is shown, unless the method warns of it
 * and the example does not state it.
 */
async function addResults(model, state) {
  const { allowed, isTelling, report } = await possibleResults(model, state);
  const stated = model.examples.find(({ id }) => id === state.example)?.results ?? [];
  const isClass = (id) => model.quantities.get(id).isClass;
  const misleads = (id) => isClass(id) && isWarnedOf(report, id) && !stated.includes(id);
  const kept = state.results.filter((id) => !misleads(id));
  const more = allowed.filter(isTelling).map(({ id }) => id).filter((id) => !kept.includes(id) && !misleads(id));
  const main = model.main.filter((id) => allowed.some((each) => each.id === id) && report.results[id] !== null && !misleads(id));
  const chief = model.main.length && !kept.length ? [] : byMerit(model, more).slice(0, Math.max(0, FEW_RESULTS - kept.length));
  state.results = [...new Set([...main, ...kept, ...chief, ...more.filter(isClass)])];
  if (!state.results.length) state.results = more.length ? byMerit(model, more).slice(0, FEW_RESULTS) : [...model.main];
}

/** Adds results, and the reference if that differs, unless the reader has chosen them. */
async function complete(model, state, { choosesResults, choosesComparison }) {
  if (!choosesResults && state.texts.size) await addResults(model, state);
  const reference = referenceOf(model, state);
  if (choosesComparison || !reference) return;
  const { sides } = await calculate(model, { ...state, compare: reference.variant });
  const [own, other] = sides.map((side) => side.report.results);
  const isComplete = Object.keys(own).every((id) => id in other);
  const differs = (id) => String(own[id]) !== String(other[id]);
  // Beside main results, the reference is worth a column only if it gives the first of them another value.
  const first = model.main.find((id) => id in own);
  if (isComplete && (first ? differs(first) && other[first] !== null : Object.keys(own).some(differs))) state.compare = reference.variant;
}
