// Holds the state of the form, and shows all that follows from it.

const FEW_RESULTS = 6;
const SETTLE_MS = 400;

function modelOf(data) {
  const keyed = (items) => new Map(items.map((item) => [item.id, item]));
  const units = new Map(data.units.map(({ id, others }) => [id, new Map(others)]));
  const quantities = keyed(data.quantities.map((each) => ({ ...each, otherUnits: units.get(each.measure) ?? new Map() })));
  return { ...data, quantities, axes: keyed(data.axes), settings: keyed(data.settings) };
}

class Page {
  /** `program` is the one without variants. */
  constructor(model, program) {
    Object.assign(this, { model, program, turn: 0, busy: 0 });
    this.form = new Form(model, {
      edit: (id, text) => this.change(() => {
        this.state.texts.set(id, text);
        this.state.linked.delete(id);
      }),
      remove: (id) => this.change(() => this.state.texts.delete(id)).then(() => byId("known").focus()),
    });
    this.picker = new Picker(model, (results) => this.choose(results));
    this.curve = new Curve(model);
    fill(byId("example"), option("", "Your own inputs"), groupedBy(model.examples, (example) => example.group).map(([label, members]) => {
      return element("optgroup", { label }, members.map((example) => option(example.id, example.title)));
    }));
    byId("example").closest("p").hidden = !model.examples.length;
    this.listen();
  }

  listen() {
    const on = (name, event, action) => byId(name).addEventListener(event, () => action(byId(name).value));
    const example = (id) => this.model.examples.find((each) => each.id === id);
    on("example", "change", (id) => (id ? this.open(stateOfExample(this.model, example(id))) : this.change(() => {})));
    on("case", "change", (place) => {
      const { results, compare } = this.state;
      this.open({ ...stateOfExample(this.model, example(this.state.example), Number(place)), results, compare }, { choosesResults: true, choosesComparison: true });
    });
    on("variant", "change", (variant) => this.adjust({ variant }));
    on("compare", "change", (compare) => this.adjust({ compare }));
    on("clear", "click", () => this.open({ ...this.state, example: "", texts: new Map() }, { choosesResults: true, choosesComparison: true }));
    on("none", "click", () => this.choose([]));
    on("possible", "click", () => this.task(async () => this.choose((await this.possible(this.state)).allowed.map(({ id }) => id))));
    on("add", "click", () => {
      const id = byId("known").value;
      if (!id) return byId("known").focus();
      this.form.field(id).set("");
      this.change(() => this.state.texts.set(id, "")).then(() => this.form.focus(id));
    });
    on("copy", "click", () => this.copy());
    on("print", "click", () => window.print());
    for (const name of ["all", "steps-side", "curve-result", "curve-input"]) on(name, "change", () => this.update());
    for (const name of ["curve-from", "curve-to"]) on(name, "input", () => this.update());
    for (const name of ["steps-fold", "curve-fold"]) on(name, "toggle", () => this.update());
    on("summary", "click", () => byId("results-heading").focus());
    window.addEventListener("hashchange", () => location.hash.includes("=") && this.follow());
    window.addEventListener("beforeprint", () => {
      this.unfolded = [...byId("groups").querySelectorAll("details:not([open])")];
      for (const fold of this.unfolded) fold.open = true;
    });
    window.addEventListener("afterprint", () => this.unfolded?.forEach((fold) => fold.removeAttribute("open")));
  }

  follow() {
    const fragment = location.hash.includes("=") ? location.hash.slice(1) : "";
    const { state, complaints, choosesResults, show } = stateOfLink(this.model, this.program, fragment);
    const opened = this.open(state, { choosesResults, choosesComparison: !state.example || Boolean(state.compare), complaints });
    const quantity = this.model.quantities.get(show);
    if (quantity?.isField && quantity.role === "input") opened.then(() => this.form.focus(show));
  }

  /** The results that the inputs allow. A telling one follows from them, and adds no empty field. */
  async possible(state) {
    const { quantities } = this.model;
    const { values } = readFields(this.model, state);
    const side = await sideFor(this.model, state.variant, values);
    const report = reportOf(side);
    const { results } = report;
    const allowed = [...quantities.values()].filter(({ id, isResult }) => isResult && id in results && !values.has(id) && appliesTo({ ...side, report }, id));
    const isTelling = ({ id, role, axes }) => {
      const read = [...readBy(side, [id], (each) => values.has(each))].map((each) => quantities.get(each));
      const isSettled = (each) => each.role !== "input" || each.isOptional || values.has(each.id);
      return role === "formula" && !axes.length && results[id] !== null && read.some((each) => values.has(each.id)) && read.every(isSettled);
    };
    return { allowed, isTelling, report };
  }

  /**
   * Adds the chief results to a short list. Readers take a class for the verdict, so each class that
   * the inputs give is shown, unless the method warns of it and the example does not state it.
   */
  async addResults(state) {
    const { model } = this;
    const { allowed, isTelling, report } = await this.possible(state);
    const stated = model.examples.find(({ id }) => id === state.example)?.results ?? [];
    const isClass = (id) => model.quantities.get(id).isClass;
    const misleads = (id) => isClass(id) && isWarnedOf(report, id) && !stated.includes(id);
    const kept = state.results.filter((id) => !misleads(id));
    const more = allowed.filter(isTelling).map(({ id }) => id).filter((id) => !kept.includes(id) && !misleads(id));
    const chief = byMerit(model, more).slice(0, Math.max(0, FEW_RESULTS - kept.length));
    state.results = [...new Set([...kept, ...chief, ...more.filter(isClass)])];
  }

  /** Adds results, and the reference if that differs, unless the reader has chosen them. */
  async complete(state, { choosesResults, choosesComparison }) {
    if (!choosesResults && state.texts.size) await this.addResults(state);
    const reference = referenceOf(this.model, state);
    if (choosesComparison || !reference) return;
    const { sides } = await calculate(this.model, { ...state, compare: reference.variant });
    const [own, other] = sides.map((side) => side.report.results);
    const isComplete = Object.keys(own).every((id) => id in other);
    if (isComplete && Object.keys(own).some((id) => String(own[id]) !== String(other[id]))) state.compare = reference.variant;
  }

  open(state, { complaints = [], ...choices } = {}) {
    const turn = (this.opening = Symbol());
    return this.task(async () => {
      await this.complete(state, choices);
      if (turn !== this.opening) return;
      this.state = state;
      byId("root").hidden = false;
      this.form.set(state.texts);
      fill(byId("complaint-list"), complaints.map((text) => element("li", {}, text)));
      byId("complaints").hidden = !complaints.length;
      if (!state.results.length) byId("picker").open = true;
      // A link with faults stays in the address bar, where it can be mended.
      await this.update({ keepsAddress: complaints.length > 0 || !this.hasOpened });
      this.hasOpened = true;
    });
  }

  change(edit) {
    edit();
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
      showFailure(error);
    } finally {
      this.busy -= 1;
      if (!this.busy) byId("root").dataset.state = "ready";
    }
  }

  update({ keepsAddress = true } = {}) {
    const turn = (this.turn += 1);
    const { model, state } = this;
    return this.task(async () => {
      this.showSettings();
      if (!keepsAddress) this.remember();
      const formulas = await (byId("steps-fold").open && load("formulas"));
      const outcome = turn === this.turn && (await calculate(model, state));
      if (turn !== this.turn) return;
      byId("failure").hidden = true;
      this.form.show(state, outcome);
      const focus = (id) => this.form.focus(id);
      const summary = showResults(model, state, outcome, focus);
      const remarks = showRemarks(model, state, outcome, {
        focus,
        show: (id) => this.choose([...state.results, id]).then(() => byId("results-heading").focus()),
      });
      this.announce(`${summary}${remarks ? ` ${counted(remarks, "warning")}.` : ""}`.trim());
      if (formulas) showSteps(model, outcome, formulas);
      if (byId("curve-fold").open) await this.curve.show(state, outcome);
    });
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
    byId("link").value = linkOf(model, state);
    say(byId("copied"), "");
  }

  /** Browsers limit how often a page may change its address, so this waits for a pause. */
  remember() {
    clearTimeout(this.remembering);
    const before = location.hash;
    const write = () => location.hash === before && history.replaceState(null, "", linkOf(this.model, this.state));
    this.remembering = setTimeout(write, SETTLE_MS);
  }

  announce(text) {
    say(byId("summary"), text);
    clearTimeout(this.announcing);
    this.announcing = setTimeout(() => say(byId("live"), text), 2 * SETTLE_MS);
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
