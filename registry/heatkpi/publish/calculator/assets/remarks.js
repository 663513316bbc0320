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
      const words = [side.comparison && `${headOf(side)}: `, listing(labels.map(nameFor), 5), prose(model, sentence(about))];
      yield { words, isNote: isUndefined && Boolean(side.comparison) };
    }
  }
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
function showRemarks(model, outcome) {
  const all = outcome.faults.size ? [] : [
    ...[...notesOf(model, outcome)].map((words) => ({ words, isNote: true })),
    ...warningsOf(model, outcome.sides),
  ];
  const items = (wanted) => all.filter(({ isNote }) => isNote === wanted).map(({ words }) => element("li", {}, words));
  const warnings = items(false);
  fill(byId("warning-list"), warnings);
  fill(byId("notes"), items(true));
  byId("warnings").hidden = !warnings.length;
  return warnings.length;
}
