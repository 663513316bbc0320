// Warnings stand above the results, and notes on how a variant treats the inputs below them.

/** Each is its sentence, and whether it only says that the other side has no value. */
function* warningsOf(model, sides) {
  const told = new Set();
  for (const side of sides) {
    const labelled = new Map(side.program.steps.map((step) => [step.label ?? step.id, step]));
    const nameFor = (label) => {
      const step = labelled.get(label);
      return step ? typeset(step.symbol ?? model.quantities.get(step.id).symbol) : label;
    };
    for (const [message, warnings] of groupedBy(side.report.warnings, (warning) => warning.message)) {
      const labels = [...new Set(warnings.map(({ label }) => label))].filter((label) => !told.has(`${label} ${message}`));
      if (!labels.length) continue;
      for (const label of labels) told.add(`${label} ${message}`);
      const isUndefined = message.startsWith("it is undefined");
      const about = isUndefined ? message.replace("it is", labels.length > 1 ? " are" : " is") : `: ${message}`;
      const scope = model.quantities.get(labelled.get(labels[0])?.id)?.scope;
      const words = [side.comparison && `${headOf(side)}: `, listing(labels.map(nameFor), 5), prose(model, sentence(about), scope)];
      yield { words, isNote: isUndefined && Boolean(side.comparison), labels, message };
    }
  }
}

/** The classes that a warning about a class names, such as the one on the right scale. */
function classesNamedBy(model, { labels = [], message = "" }) {
  if (!labels.some((id) => model.quantities.get(id)?.isClass)) return [];
  const named = (message.match(/\w+(?:\.\w+)*/g) ?? []).map((name) => quantityNamed(model, name, model.quantities.get(labels[0])?.scope));
  return [...new Set(named)].filter((quantity) => quantity?.isClass && quantity.isResult);
}

/** Entered values that may not count as their writer meant. Each is a warning. */
function* doubtsOf(model, { values, doubts, sides }, focus) {
  const warning = (id, text) => ({ words: [fieldButtons(model, [id], focus), `: ${text}`], isNote: false });
  for (const [id, { message }] of doubts) {
    yield warning(id, `${message} The results take it as ${exactText(model.quantities.get(id), values.get(id))}.`);
  }
  for (const id of sides[0].setting.reach.changed) if (values.has(id)) yield warning(id, SET_BY_VARIANT);
}

function* notesOf(model, { values, sides }) {
  const symbol = (id) => typeset(model.quantities.get(id).symbol);
  const [own, other] = sides;
  const read = other ? readBy(other, other.results, (id) => hasNoGap(other.inputs.get(id))) : new Set();
  const inside = sides.flatMap(({ report, program, inputs }) => {
    return report.steps.map(({ step }) => program.steps[step]).filter((step) => step.isAfresh && inputs.has(step.id));
  });
  for (const id of new Set([...(other?.outdated ?? []).filter((each) => read.has(each)), ...inside.map((step) => step.id)])) {
    yield ["For the comparison, ", symbol(id), " is computed afresh: the value that you entered depends on what changes there."];
  }
  for (const id of (other?.holding ?? []).filter((each) => read.has(each))) {
    yield ["Your value of ", symbol(id), " holds in the comparison too, though its default would change."];
  }
  for (const id of reachedBy(model, own.setting.reach, values).outdated.filter((each) => own.inputs.has(each))) {
    yield ["Your value of ", symbol(id), " is used as it is, though the variant would change it."];
  }
}

/** Gives the number of warnings. */
function showRemarks(model, state, outcome, { focus, show }) {
  const all = outcome.faults.size ? [] : [
    ...doubtsOf(model, outcome, focus),
    ...[...notesOf(model, outcome)].map((words) => ({ words, isNote: true })),
    ...warningsOf(model, outcome.sides),
  ];
  const offers = (remark) => classesNamedBy(model, remark).filter(({ id }) => !state.results.includes(id)).map(({ id, title }) => {
    const button = element("button", { type: "button", click: () => show(id) }, "Show: ", prose(model, title));
    return element("p", { class: "calc-mends no-print" }, button);
  });
  const items = (wanted) => all.filter(({ isNote }) => isNote === wanted).map((remark) => element("li", {}, remark.words, offers(remark)));
  const warnings = items(false);
  fill(byId("warning-list"), warnings);
  fill(byId("notes"), items(true));
  byId("warnings").hidden = !warnings.length;
  return warnings.length;
}
