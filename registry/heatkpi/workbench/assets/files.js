// The list of files, from which one adds, renames, removes and restores them.

import * as editor from "./editor.js";
import { ask, byId, element, fields, input, notify, telling } from "./elements.js";
import { project } from "./project.js";

const without = (name) => Object.fromEntries(Object.entries(project.files).filter(([each]) => each !== name));

// Any other edit takes the notice away, so its button cannot undo more than this.
function replace(files, text) {
  const earlier = project.files;
  editor.replaceFiles(files);
  notify(text, { topic: "files", undo: () => editor.replaceFiles(earlier) });
}

// Asks for a name. A file that is renamed stays in its folder.
function askName(title, button, old = "") {
  const [, folder, last] = /^(.*\/)?(.*)$/s.exec(old);
  const row = ["Name", "Files are read in the order of their names.", input("name", { required: true, value: last || "more.yaml" })];
  return ask(title, fields(row), [button], (values) => {
    const typed = values.name.trim().replace(/(?<!\.ya?ml)$/i, ".yaml"), name = (folder ?? "") + typed;
    if (!/^[\p{L}\p{N}_][\p{L}\p{N}_. -]*$/u.test(typed)) throw new Error("a file's name has letters, digits, - and _, and starts with a letter or a digit");
    if (Object.keys(without(old)).some((each) => each.toLowerCase() === name.toLowerCase())) throw new Error(`there is a file ${name} already`);
    return name;
  });
}

async function add() {
  const name = await askName("New file", "Add the file");
  if (!name) return;
  const texts = [project.files[editor.file], ...Object.values(project.files)];
  const head = texts.map((text) => /^(method|extends) *:.*/m.exec(text)?.[0]).find(Boolean) ?? "method: my_method";
  editor.replaceFiles({ ...project.files, [name]: `${head}\n` });
  editor.goTo({ file: name, line: 2, column: 1, width: 0 });
}

const ACTIONS = {
  async Rename(old) {
    const name = await askName(`Rename ${old}`, "Rename the file", old);
    if (!name || name === old || !(old in project.files)) return;
    if (project.withReturns.includes(old)) project.withReturns.push(name);
    replace({ ...without(old), [name]: project.files[old] }, `Renamed the file ${old} to ${name}.`);
    editor.show(name);
  },
  async Remove(name) {
    const text = element("p", {}, "Its text is then gone from this work. “Download as zip” gives you a copy first.",
      project.folder && " The next “Save to folder” also deletes it from the folder.");
    if (await ask(`Remove ${name}?`, text, ["Remove the file"])) replace(without(name), `Removed ${name}.`);
  },
  async Restore(name) {
    const text = element("p", {}, "It gets the text that you started from. Your edits in it are then gone.");
    if (name in project.files && !(await ask(`Restore ${name}?`, text, ["Restore the file"]))) return;
    replace({ ...project.files, [name]: project.original[name] }, `Restored ${name}.`);
    editor.show(name);
  },
};

function fileRow(name) {
  const [text, original] = [project.files[name], project.original[name]];
  const state = text === undefined ? "removed" : original === undefined ? "new" : text === original ? "" : "edited";
  const isOffered = {
    Restore: ["removed", "edited"].includes(state),
    Rename: state !== "removed",
    Remove: state !== "removed" && Object.keys(project.files).length > 1,
  };
  const button = (action) => element("button", { className: "link", value: `${action} ${name}`, ariaLabel: `${action} ${name}` }, action);
  return element("li", {}, name, element("span", { className: "muted" }, state), Object.keys(isOffered).filter((each) => isOffered[each]).map(button));
}

byId("file").onchange = ({ target }) => editor.show(target.value);

byId("all-files").onclick = telling(async () => {
  const names = Object.keys({ ...project.original, ...project.files }).sort();
  const chosen = await ask("Files", element("ul", { className: "rows entries" }, names.map(fileRow)), ["New file"]);
  if (chosen === "New file") await add();
  else if (chosen) await ACTIONS[chosen.split(" ", 1)](chosen.slice(chosen.indexOf(" ") + 1));
});
