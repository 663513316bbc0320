// The calculator beside the text. The package works out its fields and its result.

import { byId, counted, element, explained, labelled, sentence } from "./elements.js";
import { events, keep, project } from "./project.js";
import { quick } from "./python.js";

let shown = null, layout = "";

// The style sheet hides the numbers until `calculate` has new ones.
export const outdate = () => (byId("result").ariaBusy = "true");

export function showNoResult(text) {
  byId("result").replaceChildren(element("span", {}, text));
  byId("result").ariaBusy = "false";
  byId("warnings").replaceChildren();
  byId("steps").hidden = true;
}

function changed() {
  outdate();
  keep();
  events.dispatchEvent(new Event("inputs"));
}

// Fills in an example or a counterexample. What the user has typed can be had back.
export function fillIn({ id, inputs, variants, beside }, { isAskedFor = true } = {}) {
  if (project.hasOwnInputs) project.ownInputs = { inputs: project.inputs, variants: project.variants };
  Object.assign(project, { inputs: { ...inputs }, variants: [...variants], beside: beside ?? [], hasOwnInputs: false, isChosen: isAskedFor });
  project.example = beside ? "" : id;
  layout = "";
  if (isAskedFor) changed();
}

function typed() {
  project.hasOwnInputs = true;
  changed();
}

byId("own-inputs").onclick = () => {
  Object.assign(project, project.ownInputs, { ownInputs: null, beside: [], hasOwnInputs: true });
  layout = "";
  byId("example").focus();
  changed();
};

byId("example").onchange = ({ target }) => target.value && fillIn(shown.examples[target.value]);

export function showCalculator(view) {
  const isOther = shown?.id !== view.id;
  shown = view;
  if (isOther) outdate();
  layout = isOther ? "" : layout;
  const options = view.examples.map((each, place) => new Option(each.title, place));
  byId("example").replaceChildren(new Option("Fill in an example…", ""), ...options);
  byId("example").hidden = !options.length;
  if (project.hasOwnInputs) return;
  // Until the user has typed or chosen, a fitting example keeps the calculator from being empty.
  const fitting = view.examples.find((each) => !each.variants.length);
  if (isOther && fitting && !project.isChosen && !project.ownInputs) return fillIn(fitting, { isAskedFor: false });
  // The example that is filled in may have been edited.
  const { inputs, variants } = view.examples.find((each) => each.id === project.example) ?? project;
  if (JSON.stringify([inputs, variants]) === JSON.stringify([project.inputs, project.variants])) return;
  Object.assign(project, { inputs: { ...inputs }, variants: [...variants] });
  layout = "";
}

// What was filled in stays with a renamed quantity or variant. It also keeps its old name, for an undo.
export function followRename(sort, old, next) {
  const renamed = (id) => (`${id}.`.startsWith(`${old}.`) ? next + id.slice(old.length) : id);
  for (const own of [project, project.ownInputs].filter(Boolean)) {
    if (["quantity", "instance"].includes(sort)) Object.entries(own.inputs).forEach(([id, text]) => (own.inputs[renamed(id)] = text));
    if (["variant", "instance"].includes(sort)) own.variants = [...new Set([...own.variants, ...own.variants.map(renamed)])];
  }
  keep();
  events.dispatchEvent(new Event("cursor"));
}

export async function calculate(id) {
  const own = project, { files } = own;
  const asked = JSON.stringify([own.inputs, own.variants]);
  const beside = own.beside?.includes(id) ? own.beside : [];
  const answer = await quick.ask("calculate", { files, id, inputs: own.inputs, variants: own.variants, beside })
    .catch((error) => ({ fields: [], message: error.message, mend: error.mend }));
  if (own !== project || files !== own.files || asked !== JSON.stringify([own.inputs, own.variants])) return;
  showFields(answer.fields, shown.variants);
  const inUse = (each) => JSON.stringify([each.inputs, each.variants]) === asked;
  if (!inUse(shown.examples[byId("example").value] ?? {})) byId("example").selectedIndex = shown.examples.findIndex(inUse) + 1;
  byId("own-inputs").hidden = !project.ownInputs;
  byId("result").replaceChildren(...(answer.message ? [element("span", {}, explained(answer))]
    : answer.results.map(({ symbol, text }) =>
      element("span", {}, element("span", { innerHTML: symbol }), " = ", element("strong", {}, text || "no result")))));
  // The result stays in view while the warnings may be scrolled out of it.
  if (answer.warnings?.length) byId("result").append(element("small", { className: "is-unsure" }, `With ${counted(answer.warnings.length, "warning")}`));
  byId("result").ariaBusy = "false";
  byId("warnings").replaceChildren(...(answer.warnings ?? []).map((text) => element("li", {}, sentence(text))));
  byId("steps").hidden = !answer.steps?.length;
  byId("steps").lastChild.replaceChildren(...(answer.steps ?? []).flatMap((step) =>
    [element("dt", {}, step.label.replace(/^\w+\./, "")), element("dd", {}, `${step.numbers} = `, element("strong", {}, step.text))]));
}

function control({ id, choices, isSeries, otherwise }) {
  const value = project.inputs[id] ?? "";
  const words = Object.entries(choices);
  const oninput = ({ target }) => ((project.inputs[id] = target.value), typed());
  if (words.length && !isSeries && (!value || value in choices)) {
    const options = words.map(([word, text]) => new Option(text, word, false, word === value));
    return element("select", { name: id, oninput }, new Option(otherwise && `Default: ${otherwise}`, ""), options);
  }
  const common = { name: id, value, oninput, placeholder: otherwise.slice(0, 60), spellcheck: false };
  return isSeries ? element("textarea", { ...common, rows: 2 }) : element("input", { ...common, autocomplete: "off" });
}

function showFields(fields, variants) {
  const next = JSON.stringify([fields, variants]);
  if (next === layout) return;
  layout = next;
  const focused = byId("formula").contains(document.activeElement) && document.activeElement;
  const row = (field) => {
    const hint = [field.name, field.unit && `in ${field.unit}`, field.unit === "%" && "as in 92 %", field.isSeries && "one value in each line"];
    const isKept = focused.name === field.id && focused.value === (project.inputs[field.id] ?? "");
    return labelled(field.title || field.name, hint.filter(Boolean).join(", "), isKept ? focused : control(field));
  };
  const isMinor = (field) => field.hasDefault;
  byId("fields").replaceChildren(...fields.filter((field) => !isMinor(field)).map(row));
  byId("more-fields").lastChild.replaceChildren(...fields.filter(isMinor).map(row));
  byId("more-fields").hidden = !fields.some(isMinor);
  byId("more-fields").open ||= fields.some((field) => isMinor(field) && project.inputs[field.id]);
  showVariants(variants);
  if (focused.name) byId("formula").querySelector(`[name="${CSS.escape(focused.name)}"]`)?.focus();
}

function showVariants(variants) {
  const boxes = Object.entries(variants).map(([id, title]) => {
    const onchange = ({ target }) => {
      project.variants = [...project.variants.filter((each) => each !== id), ...(target.checked ? [id] : [])];
      typed();
    };
    return element("label", {}, element("input", { type: "checkbox", name: `variant ${id}`, checked: project.variants.includes(id), onchange }), ` ${title}`);
  });
  byId("variants").hidden = !boxes.length;
  byId("variants").open ||= project.variants.length > 0;
  byId("variants").lastChild.replaceChildren(...boxes);
}

events.addEventListener("open", () => {
  [shown, layout] = [null, ""];
  showNoResult("");
  outdate();
  if (project) showFields([], {});
});
events.addEventListener("elsewhere", () => (layout = ""));
