// The buttons above the editor: finding, forms, going to a definition, and renaming.

import { followRename } from "./calculator.js";
import * as editor from "./editor.js";
import { ask, byId, counted, element, fields, input, notify, telling } from "./elements.js";
import { quick } from "./python.js";
import { showTab } from "./tabs.js";

const MOST_OFFERED = 100;
const nameField = (example) =>
  ["Name", "Letters, digits and _", input("name", { required: true, placeholder: example, pattern: "[A-Za-z_][A-Za-z0-9_]*" })];

function declared() {
  const { files, file } = editor.cursor();
  return quick.ask("names", { files, file });
}

// The quantities with each of the words in their name or title. The one of just that name comes first.
function matching(quantities, typed) {
  const words = typed.toLowerCase().split(/\s+/);
  const found = quantities.filter(({ name, title }) => words.every((word) => `${name} ${title}`.toLowerCase().includes(word)));
  return found.sort((a, b) => (b.name === typed) - (a.name === typed)).slice(0, MOST_OFFERED);
}

byId("find").onclick = telling(async () => {
  const [words, list] = [input("words"), element("select", { size: 10, ariaLabel: "Quantities", className: "found" })];
  let found = [];
  const listed = declared().then(({ quantities }) => (words.oninput = () => {
    found = matching(quantities, words.value.trim());
    list.replaceChildren(...found.map(({ name, title }) => new Option(title ? `${name} – ${title}` : name)));
    list.selectedIndex = 0;
  })());
  words.onkeydown = (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    if (found[list.selectedIndex + step]) list.selectedIndex += step;
  };
  list.ondblclick = () => list.form.requestSubmit();
  const place = await ask("Find a quantity", [fields(["Name or title", "Any part of it", words]), list], ["Go to it"], async () => {
    await listed;
    if (!found.length) throw new Error("no quantity has these words in its name or title");
    return found[list.selectedIndex].place;
  });
  if (!place) return;
  editor.goTo(place);
  showTab("formula");
});

// Lets the browser offer names for the word that is being typed at the end of a field, and units.
function offers(formulas, unit) {
  const [names, units] = ["names", "units"].map((id) => element("datalist", { id: `offered-${id}` }));
  unit?.setAttribute("list", units.id);
  declared().then((found) => {
    units.append(...found.units.map((each) => new Option("", each)));
    for (const field of formulas) {
      field.setAttribute("list", names.id);
      field.oninput = field.onfocus = () => {
        const [, before, word] = /^(.*?)(\w*)$/.exec(field.value);
        const fitting = field.dataset.isPlain ? [] : matching(found.quantities, word);
        names.replaceChildren(...fitting.map(({ name, title }) => new Option(title, before + name)));
      };
    }
  }, () => {});
  return [names, units];
}

byId("go-to").onclick = telling(async () => editor.goTo(await quick.ask("definition", editor.cursor())));

byId("rename").onclick = telling(async () => {
  const at = editor.cursor();
  await quick.ask("definition", at);
  const [sort, id] = (await quick.ask("hover", at)).heading.split(" ");
  const [method, old] = id.split(".");
  const row = ["New name", "It changes in all files.", input("name", { required: true, value: old })];
  await ask(`Rename ${old}`, fields(row), ["Rename"], async ({ name }, _, isOpen) => {
    const edits = await quick.ask("rename", { ...at, new: name.trim() });
    if (!isOpen() || !edits.length) return;
    editor.apply(edits, at.files);
    followRename(sort, id, `${method}.${name.trim()}`);
    const files = new Set(edits.map((edit) => edit.file)).size;
    const text = `Renamed ${old} to ${name.trim()} at ${counted(edits.length, "place")} in ${counted(files, "file")}.`;
    notify(text, { topic: "files", undo: () => editor.replaceFiles(at.files) });
  });
  editor.focus();
});

async function addFromForm(title, section, content, entryOf) {
  const place = await ask(title, content, ["Add it"], async ({ name, ...values }, _, isOpen) => {
    const { files, file } = editor.cursor();
    const edits = await quick.ask("add", { files, file, section, name, fields: entryOf(values) });
    if (!isOpen()) return;
    editor.apply(edits, files);
    const below = edits[0].text.split("\n").findIndex((line) => line.trimStart().startsWith(`${name}:`));
    return { file, line: edits[0].line + 1 + below, column: 3, width: 0 };
  });
  if (place) editor.goTo(place);
}

const SORTS = {
  expr: ["A formula", "Formula", "With the names of other quantities", "Q_hp/W_hp"],
  default: ["An input: a number", "Default", "Leave it empty if the user must give it.", ""],
  choices: ["An input: one of some words", "Choices", "With commas between them", "average, colder, warmer"],
  value: ["A constant", "Value", "With a decimal point", "2.5"],
};

byId("add-quantity").onclick = telling(() => {
  const sort = element("select", { name: "sort" }, Object.entries(SORTS).map(([key, [text]]) => new Option(text, key)));
  const [content, unit, min, max] = [input("content"), input("unit", { placeholder: "kWh_th/a" }), input("min"), input("max")];
  const form = fields(
    nameField("Q_loss"), ["Title", "What it is, in plain words", input("title")], ["It is", "", sort], ["Formula", "", content],
    ["Unit", "Such as kW, degC or %. Empty for a plain number", unit], ["Lowest value", "If there is one", min], ["Highest value", "If there is one", max],
  );
  (sort.onchange = () => {
    const [, title, hint, placeholder] = SORTS[sort.value];
    content.previousSibling.replaceChildren(title, element("small", {}, hint));
    Object.assign(content, { placeholder, required: sort.value !== "default" });
    content.dataset.isPlain = ["choices", "value"].includes(sort.value) || "";
    [unit, min, max].forEach((each) => (each.parentNode.hidden = each.disabled = sort.value === "choices"));
  })();
  return addFromForm("Add a quantity", "quantities", [form, ...offers([content], unit)], (values) => ({
    title: values.title,
    [values.sort]: values.sort === "choices" ? values.content.split(",") : values.content,
    unit: values.unit,
    range: { min: values.min, max: values.max },
  }));
});

const CLAIMS = {
  "is at least": (a, b) => `${a} >= ${b}`,
  "is at most": (a, b) => `${a} <= ${b}`,
  "equals": (a, b) => `${a} == ${b}`,
  "never falls with a growing": (a, b) => `nondecreasing(${a}, ${b})`,
  "never rises with a growing": (a, b) => `nonincreasing(${a}, ${b})`,
};

byId("add-claim").onclick = telling(() => {
  const relation = element("select", { name: "relation" }, Object.keys(CLAIMS).map((text) => new Option(text)));
  const [left, right, when] = [input("left", { required: true }), input("right", { required: true }), input("when")];
  const form = [
    element("p", {}, "A claim says what must always be true. The check proves it, or finds a case against it."),
    fields(
      nameField("rod_never_helps"), ["Title", "The claim in plain words", input("title")],
      ["This quantity or formula", "", left], ["Relation", "", relation],
      ["This quantity, formula or number", "", right],
      ["Only when", "A condition such as W_rod > 0, if there is one", when],
    ),
    ...offers([left, right, when]),
  ];
  return addFromForm("Add a claim", "claims", form, (values) =>
    ({ title: values.title, statement: CLAIMS[values.relation](values.left.trim(), values.right.trim()), when: values.when }));
});
