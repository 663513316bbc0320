// The form: which fields are shown, in which order, and which other forms of their inputs they offer.

class Form {
  constructor(model, actions) {
    Object.assign(this, { model, actions, fields: new Map() });
    const all = [...model.quantities.values()].filter((each) => each.isField);
    const inputs = all.filter((each) => each.role === "input");
    const isInput = (id) => inputs.some((each) => each.id === id);
    this.forms = all.filter((each) => each.formOf?.some(isInput));
    const isAttached = (each) => isInput(each.seriesFor);
    // A total stands above the first input that it replaces, and monthly values below their yearly value.
    const withForms = ({ id }) => [
      ...this.forms.filter((each) => each.formOf.find(isInput) === id), { id }, ...inputs.filter((each) => each.seriesFor === id),
    ].map((each) => this.field(each.id));
    this.groups = groupedBy(inputs.filter((each) => !isAttached(each)), (quantity) => quantity.group).map(([title, members]) => {
      const [main, optional] = [false, true].map((wanted) => members.filter((each) => Boolean(each.isOptional) === wanted).flatMap(withForms));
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

  /** The other forms that a field offers now, and the way back from them. */
  offersOf({ id, role, formOf, fromSeries }, state, outcome, isShown) {
    const { model, actions } = this;
    const quantity = (each) => model.quantities.get(each);
    const titled = (each) => prose(model, amidSentence(quantity(each).title), quantity(each).scope);
    if (role !== "input") {
      const sources = formOf && listing(formOf.map((each) => typeset(quantity(each).symbol)), 3);
      return [["remove", () => actions.remove(id), sources ? ["Compute it from ", sources, " instead"] : ["Remove ", typeset(quantity(id).symbol)]]];
    }
    // A form of many inputs is offered once, at the first that is shown.
    const offersHere = ({ formOf: inputs }) => (inputs.length > 2 ? inputs.find(isShown) === id : inputs.includes(id));
    const totals = this.forms.filter((each) => offersHere(each) && outcome.needed.has(each.id) && !isShown(each.id));
    const offers = totals.map((each) => [each.id, () => actions.supply(each.id), ["Enter instead: ", titled(each.id)]]);
    if (!fromSeries) return offers;
    if (state.parked.has(id)) return [["back", () => actions.supply(id), `Use ${quoted(state.parked.get(id))} again`]];
    if (!state.texts.get(id)?.trim() && fromSeries.every(isShown)) return [];
    const { title } = model.axes.get(quantity(fromSeries[0]).axes[0]);
    return [["series", () => actions.reveal(id), `Enter a series instead (${amidSentence(title)})`]];
  }

  /** Entered values of computed quantities stand at the end, unless they are another form of an input. */
  placeComputed(computed) {
    const supplied = byId("supplied");
    for (const [id, field] of this.fields) if (field.node.parentNode === supplied && !computed.includes(id)) field.node.remove();
    for (const { node } of computed.map((id) => this.field(id))) if (!node.isConnected) supplied.append(node);
  }

  /** The groups that the chosen main results need come first. They do not move while the reader types. */
  order(state, { sides, isFilled }) {
    if (this.orderedFor === state.results) return;
    this.orderedFor = state.results;
    const first = neededBy(sides, state.results.filter((id) => this.model.main.includes(id)), isFilled);
    const isFirst = ({ main }) => main.some(({ quantity }) => first.has(quantity.id));
    const nodes = [...this.groups].sort((a, b) => isFirst(b) - isFirst(a)).map((group) => group.node);
    if (nodes.some((node, index) => node !== byId("groups").children[index])) fill(byId("groups"), nodes);
  }

  show(state, outcome) {
    const { model } = this;
    const { values, faults, idleFaults, misfits, doubts, sides, needed, direct, givers } = outcome;
    const lacking = new Set(faults.size ? [] : sides.flatMap((side) => state.results.flatMap((id) => lackedBy(model, side, id))));
    const fallbacks = fallbacksOf(sides[0]);
    const computed = [...new Set([...state.texts.keys(), ...lacking])].filter((id) => model.quantities.get(id).role !== "input");
    this.placeComputed(computed);
    this.order(state, outcome);

    const isSetAside = (id) => values.has(id) && sides[0].setting.reach.changed.includes(id);
    const isShown = (id) => {
      const { role, seriesFor } = model.quantities.get(id);
      if (role !== "input") return computed.includes(id);
      const isAsked = !seriesFor || direct.has(id) || state.revealed.has(id) || outcome.isFilled(id) || values.has(id) || lacking.has(id);
      const isFlagged = (idleFaults.has(id) && !misfits.has(id)) || doubts.has(id) || isSetAside(id);
      return byId("all").checked || (needed.has(id) && isAsked) || isFlagged || this.field(id).control === document.activeElement;
    };
    const isSpare = !faults.size && !lacking.size;
    let idle = 0;
    for (const [id, field] of this.fields) {
      field.node.hidden = !isShown(id);
      if (field.node.hidden && (values.has(id) || misfits.has(id))) idle += 1;
      const remark = isSetAside(id) ? SET_BY_VARIANT : givers.has(id) && values.has(id) ? GIVES_LENGTH : "";
      const fallback = outcome.isFilled(id) || values.has(id) ? undefined : fallbacks.get(id);
      const standing = { isLacking: lacking.has(id), isUsed: needed.has(id), isSpare };
      const fault = faults.get(id) ?? (field.node.hidden ? undefined : idleFaults.get(id));
      field.show({ side: sides[0], value: field.node.hidden ? undefined : values.get(id), fault, doubt: doubts.get(id), fallback, remark, ...standing });
      field.offer(this.offersOf(field.quantity, state, outcome, isShown));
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
