// The buttons above the editor: files, forms, going to a definition, and renaming.

import * as editor from "./editor.js";
import { ask, byId, counted, element, labelled, notify, telling } from "./elements.js";
import { project, setFiles } from "./project.js";
import { quick } from "./python.js";

const input = (name, more = {}) => element("input", { name, autocomplete: "off", spellcheck: false, ...more });
const fields = (...rows) => element("div", { className: "fields" }, rows.map((row) => labelled(...row)));
const nameField = (example) =>
  ["Name", "Letters, digits and _", input("name", { required: true, placeholder: example, pattern: "[A-Za-z_][A-Za-z0-9_]*" })];

byId("file").onchange = ({ target }) => editor.show(target.value);

byId("new-file").onclick = telling(async () => {
  const row = ["Name", "Files are read in the order of their names.", input("name", { required: true, value: "more.yaml" })];
  await ask("New file", fields(row), ["Add the file"], (values) => {
    const name = values.name.trim().replace(/(?<!\.ya?ml)$/i, ".yaml");
    if (!/^[\p{L}\p{N}_][\p{L}\p{N}_. -]*$/u.test(name)) throw new Error("a file's name has letters, digits, - and _, and starts with a letter or a digit");
    if (Object.keys(project.files).some((each) => each.toLowerCase() === name.toLowerCase())) throw new Error(`there is a file ${name} already`);
    const head = /^(method|extends) *:.*/m.exec(project.files[editor.file])?.[0] ?? "method: my_method";
    setFiles({ ...project.files, [name]: `${head}\n` });
    editor.show(name);
    return name;
  }).then((name) => name && editor.goTo({ file: name, line: 2, column: 1, width: 0 }));
});

byId("remove-file").onclick = telling(async () => {
  const name = editor.file;
  const text = element("p", {}, "Its text is then gone from this work. “Download as zip” gives you a copy first.",
    project.folder && " The next “Save to folder” also deletes it from the folder.");
  if (!(await ask(`Remove ${name}?`, text, ["Remove the file"]))) return;
  setFiles(Object.fromEntries(Object.entries(project.files).filter(([each]) => each !== name)));
  editor.forgetFile(name);
  editor.show("");
});

byId("go-to").onclick = telling(async () => editor.goTo(await quick.ask("definition", editor.cursor())));

byId("rename").onclick = telling(async () => {
  const at = editor.cursor();
  const place = await quick.ask("definition", at);
  const old = [...place.line_text].slice(place.column - 1, place.column - 1 + place.width).join("").replace(/["']/g, "");
  const row = ["New name", "It changes in all files.", input("name", { required: true, value: old })];
  await ask(`Rename ${old}`, fields(row), ["Rename"], async ({ name }, _, isOpen) => {
    const edits = await quick.ask("rename", { ...at, new: name.trim() });
    if (!isOpen()) return;
    editor.apply(edits, at.files);
    const files = new Set(edits.map((edit) => edit.file)).size;
    notify(`Renamed ${old} to ${name.trim()} at ${counted(edits.length, "place")} in ${counted(files, "file")}.`, { topic: "rename" });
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
    [unit, min, max].forEach((each) => (each.parentNode.hidden = each.disabled = sort.value === "choices"));
  })();
  return addFromForm("Add a quantity", "quantities", form, (values) => ({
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
  const form = [
    element("p", {}, "A claim says what must always be true. The check proves it, or finds a case against it."),
    fields(
      nameField("rod_never_helps"), ["Title", "The claim in plain words", input("title")],
      ["This quantity or formula", "", input("left", { required: true })], ["Relation", "", relation],
      ["This quantity, formula or number", "", input("right", { required: true })],
      ["Only when", "A condition such as W_rod > 0, if there is one", input("when")],
    ),
  ];
  return addFromForm("Add a claim", "claims", form, ({ title, left, relation: words, right, when }) =>
    ({ title, statement: CLAIMS[words](left.trim(), right.trim()), when }));
});
