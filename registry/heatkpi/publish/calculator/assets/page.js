// Holds the state of the form, and shows all that follows from it.

/** With this many characters in its fields, the page shows that it is busy before it starts to calculate. */
const SLOW_SIZE = 20_000;

function modelOf(data) {
  const keyed = (items) => new Map(items.map((item) => [item.id, item]));
  const units = new Map(data.units.map(({ id, others }) => [id, new Map(others)]));
  const quantities = keyed(data.quantities.map((each) => ({ ...each, otherUnits: units.get(each.measure) ?? new Map() })));
  return { ...data, quantities, axes: keyed(data.axes), settings: keyed(data.settings) };
}

const AS_CHOSEN = { choosesResults: true, choosesComparison: true };

class Page {
  /** `program` is the one without variants. */
  constructor(model, program) {
    Object.assign(this, { model, program, turn: 0, busy: 0 });
    this.form = new Form(model, {
      edit: (id, text) => this.change(({ parked }) => {
        this.setText(id, text);
        parked.delete(id);
      }),
      supply: (id) => this.supply(id),
      reveal: (id) => this.reveal(id),
      remove: (id) => this.remove(id),
      clear: (ids) => this.change(() => ids.forEach((id) => this.setField(id, ""))),
    });
    this.earlier = new Earlier(model);
    this.address = new Address(() => this.follow());
    this.picker = new Picker(model, (results) => this.choose(results));
    this.curve = new Curve(model);
    fill(byId("example"), option("", "Your own inputs"), groupedBy(model.examples, (example) => example.group).map(([label, members]) => {
      return element("optgroup", { label }, members.map((example) => option(example.id, example.title)));
    }));
    this.earlier.show(false);
    byId("main").hidden = !model.main.length;
    this.listen();
  }

  listen() {
    const on = (name, event, action) => byId(name).addEventListener(event, () => action(byId(name).value));
    const example = (id) => this.model.examples.find((each) => each.id === id);
    on("example", "change", (id) => {
      if (example(id)) this.open(stateOfExample(this.model, example(id)));
      else this.restore(id);
    });
    on("undo", "click", () => this.restore().then(() => byId("inputs-heading").focus()));
    on("case", "change", (place) => {
      const { results, compare } = this.state;
      this.open({ ...stateOfExample(this.model, example(this.state.example), Number(place)), results, compare }, AS_CHOSEN);
    });
    on("variant", "change", (variant) => this.adjust({ variant }));
    on("compare", "change", (compare) => this.adjust({ compare }));
    on("clear", "click", () => {
      const { results, variant, compare } = this.state;
      this.open({ ...stateOfExample(this.model), results, variant, compare }, AS_CHOSEN);
    });
    on("none", "click", () => this.choose([]));
    on("main", "click", () => this.choose([...this.model.main]));
    on("possible", "click", () => this.task(async () => this.choose((await possibleResults(this.model, this.state)).allowed.map(({ id }) => id))));
    on("add", "click", () => (byId("known").value ? this.supply(byId("known").value) : byId("known").focus()));
    on("copy", "click", () => this.copy());
    on("save", "click", () => this.save());
    on("load", "click", () => byId("file").click());
    on("file", "change", () => this.load());
    on("print", "click", () => this.updated.then(() => window.print()));
    for (const name of ["all", "digits", "steps-side", "curve-result", "curve-input"]) on(name, "change", () => this.update());
    for (const name of ["curve-from", "curve-to"]) on(name, "input", () => this.update());
    for (const name of ["steps-fold", "curve-fold"]) on(name, "toggle", () => this.update());
    on("summary", "click", () => byId("results-heading").focus());
    window.addEventListener("beforeprint", () => {
      this.unfolded = [...byId("groups").querySelectorAll("details:not([open])")];
      for (const fold of this.unfolded) fold.open = true;
    });
    window.addEventListener("afterprint", () => this.unfolded?.forEach((fold) => fold.removeAttribute("open")));
  }

  follow() {
    const turn = (this.opening = Symbol());
    return this.task(async () => {
      const { fragment, complaint } = await fragmentInAddress();
      if (turn !== this.opening) return;
      // An example must not pass for the inputs of a link that cannot be read.
      if (complaint) await this.open({ ...stateOfExample(this.model), results: [...this.model.main] }, { ...AS_CHOSEN, complaints: [complaint], isInAddress: true });
      else await this.openFragment(fragment, { isInAddress: true });
    });
  }

  async openFragment(fragment, options) {
    const { state, complaints, choosesResults, show } = stateOfLink(this.model, this.program, fragment);
    await this.open(state, { choosesResults, choosesComparison: !state.example || Boolean(state.compare), complaints, ...options });
    const quantity = this.model.quantities.get(show);
    if (quantity?.isField && quantity.role === "input") this.form.focus(show);
  }

  /** Replaces the whole form. The reader's own inputs can be had back, by a button and by the browser's Back. */
  open(state, { complaints = [], isInAddress = false, ...choices } = {}) {
    const turn = (this.opening = Symbol());
    return this.task(async () => {
      await complete(this.model, state, choices);
      if (turn !== this.opening) return;
      if (this.earlier.keep(this.state) && !isInAddress) this.address.keepEntry();
      if (!state.example) this.earlier.forget(fragmentOf(this.model, state));
      this.state = state;
      byId("root").hidden = false;
      this.form.set(state.texts);
      this.complain(complaints);
      if (!state.results.length) byId("picker").open = true;
      // A link stays in the address bar as it is, so that one with faults can be mended there.
      await this.update({ keepsAddress: isInAddress });
    });
  }

  complain(complaints) {
    fill(byId("complaint-list"), complaints.map((text) => element("li", {}, text)));
    byId("complaints").hidden = !complaints.length;
  }

  /** Without earlier inputs, those of the example become the reader's own. */
  restore(id) {
    const state = this.earlier.take(id);
    return state ? this.open(state, AS_CHOSEN) : this.change(() => {});
  }

  setText(id, text) {
    this.state.texts.set(id, text);
    this.state.linked.delete(id);
    this.state.sample.delete(id);
  }

  setField(id, text) {
    this.form.field(id).set(text);
    this.setText(id, text);
  }

  /** Takes a field's text out of the calculation, and keeps it for `supply`. */
  park(id) {
    const { texts, parked } = this.state;
    if (texts.get(id)?.trim()) parked.set(id, texts.get(id));
    this.setField(id, "");
    texts.delete(id);
  }

  /** Shows the field of a quantity, with the text that it last had. */
  supply(id) {
    return this.change(({ parked }) => {
      this.setField(id, parked.get(id) ?? "");
      parked.delete(id);
    }).then(() => this.form.focus(id));
  }

  /** Asks for the series behind an input's default, in place of the input. */
  reveal(id) {
    const { fromSeries } = this.model.quantities.get(id);
    return this.change(({ revealed }) => {
      this.park(id);
      for (const each of fromSeries) revealed.add(each);
    }).then(() => this.form.focus(fromSeries[0]));
  }

  remove(id) {
    const [source] = this.model.quantities.get(id).formOf ?? [];
    return this.change(() => this.park(id)).then(() => (source ? this.form.focus(source) : byId("known").focus()));
  }

  change(edit) {
    edit(this.state);
    return this.adjust({ example: "" });
  }

  choose(results) {
    return this.adjust({ results });
  }

  adjust(changes) {
    Object.assign(this.state, changes);
    return this.update({ keepsAddress: false });
  }

  async task(work) {
    this.busy += 1;
    byId("root").dataset.state = "busy";
    try {
      await work();
    } catch (error) {
      // Numbers of an earlier state must not stay on the page.
      for (const name of ["values", "series", "steps", "chart", "warning-list", "notes", "summary"]) fill(byId(name));
      markOutdated(false);
      byId("chart").setAttribute("aria-busy", "false");
      showFailure(error);
    } finally {
      this.busy -= 1;
      if (!this.busy) byId("root").dataset.state = "ready";
    }
  }

  update({ keepsAddress = true } = {}) {
    const turn = (this.turn += 1);
    const { model, state } = this;
    this.curve.outdate();
    markOutdated(true);
    this.isAddressDue ||= !keepsAddress;
    return (this.updated = this.task(async () => {
      this.showSettings();
      const fragment = fragmentOf(model, state);
      // The pause lets the browser draw the busy sign, and lets the next key come first.
      if (fragment.length > SLOW_SIZE) await new Promise((resume) => setTimeout(resume, 60));
      const link = turn === this.turn && (await linkFor(fragment));
      if (turn !== this.turn) return;
      this.showLink(link);
      if (this.isAddressDue) this.address.remember(fragment, link);
      this.isAddressDue = false;
      const formulas = await (byId("steps-fold").open && load("formulas"));
      const outcome = turn === this.turn && (await calculate(model, state));
      if (turn !== this.turn) return;
      this.showOutcome(outcome);
      if (formulas) showSteps(model, outcome, formulas);
      if (byId("curve-fold").open) await this.curve.show(state, outcome);
    }));
  }

  showOutcome(outcome) {
    const { model, state } = this;
    const focus = (id) => this.form.focus(id);
    const show = (id) => this.choose([...state.results, id]).then(() => byId("results-heading").focus());
    byId("failure").hidden = true;
    this.form.show(state, outcome);
    const summary = showResults(model, state, outcome, focus);
    showOffers(model, state, outcome, show);
    const remarks = showRemarks(model, state, outcome, { focus, show });
    this.announce(`${summary}${remarks ? ` ${counted(remarks, "warning")}.` : ""}`.trim());
    markOutdated(false);
  }

  showSettings() {
    const { model, state } = this;
    const example = model.examples.find(({ id }) => id === state.example);
    const setting = model.settings.get(state.variant);
    const offer = (name, pairs, value) => {
      const key = JSON.stringify(pairs);
      if (byId(name).dataset.key !== key) fill(byId(name), pairs.map((pair) => option(...pair))).dataset.key = key;
      byId(name).value = value;
      byId(name).closest("p").hidden = pairs.length < 2;
    };
    if (!setting.comparisons.some((each) => each.variant === state.compare)) state.compare = "";
    offer("case", (example?.cases ?? []).map((each, place) => [place, each.title]), state.place);
    offer("compare", [["", "Nothing"], ...setting.comparisons.map((each) => [each.variant, each.title])], state.compare);
    offer("variant", [...model.settings.values()].filter((each) => each.isOffered || each === setting).map((each) => [each.id, each.title]), state.variant);
    byId("example").value = state.example;
    fill(byId("about"), prose(model, example?.about ?? ""));
    const compared = setting.comparisons.find((each) => each.variant === state.compare);
    say(byId("setting"), [state.variant && `Variant: ${setting.title}.`, compared && `${compared.head}: ${compared.title}.`].filter(Boolean).join(" "));
    this.picker.show(state.results);
  }

  showLink(link) {
    byId("link").value = link;
    byId("copy").disabled = !link;
    say(byId("copied"), link ? "" : "These inputs are too long for a link. Save them as a file.");
  }

  announce(text) {
    say(byId("summary"), text);
    clearTimeout(this.announcing);
    this.announcing = setTimeout(() => say(byId("live"), text), 2 * SETTLE_MS);
  }

  /** The file holds what a link holds after its #, at any length. */
  save() {
    const href = URL.createObjectURL(new Blob([fragmentOf(this.model, this.state)], { type: "text/plain" }));
    element("a", { href, download: `${this.model.name}-inputs.txt` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  load() {
    const [file] = byId("file").files;
    return this.task(async () => {
      const text = file && file.size <= LONGEST_UNPACKED ? (await file.text()).trim() : "";
      byId("file").value = "";
      // A saved file ends with the fingerprint, so one that was cut off is refused too.
      if (/^results=/.test(text) && /&fingerprint=\w+$/.test(text)) await this.openFragment(text);
      else if (file) say(byId("copied"), `${quoted(file.name)} is not a whole file made with “Save inputs”. Your inputs are unchanged.`);
    });
  }

  async copy() {
    byId("link").select();
    try {
      await navigator.clipboard.writeText(byId("link").value);
      say(byId("copied"), "Copied.");
    } catch {
      say(byId("copied"), "The link is selected. Copy it with Ctrl+C.");
    }
  }
}

function markOutdated(isOutdated) {
  byId("root").classList.toggle("calc-outdated", isOutdated);
  byId("results").setAttribute("aria-busy", String(isOutdated));
}

function showFailure(error) {
  say(byId("failure"), `The calculator has stopped. ${error.message}`);
  byId("failure").hidden = false;
}

load("method").then(async (data) => {
  const model = modelOf(data);
  new Page(model, await load(model.settings.get("").program)).follow();
}).catch((error) => {
  showFailure(error);
  byId("root").dataset.state = "ready";
});
