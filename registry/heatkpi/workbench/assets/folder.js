// Opens a folder of the user's computer and saves into it, in the browsers that allow that.

import { replaceFiles } from "./editor.js";
import { ask, counted, element, notify, telling, upload } from "./elements.js";
import { asSaved, events, keep, newProject, project, withPlainLineEnds } from "./project.js";
import { latest, quick } from "./python.js";

export const canOpenFolders = () => "showDirectoryPicker" in window;

const DEEPEST = 8;
const MOST_ENTRIES = 20_000;

async function* yamlFiles(folder, path, budget) {
  for await (const entry of folder.values()) {
    if (--budget.entries < 0) throw new Error(`the folder has more than ${MOST_ENTRIES} entries. Open only the folder of one method`);
    if (/^(\.|~\$)/.test(entry.name)) continue;
    if (entry.kind === "directory" && path.length < DEEPEST) yield* yamlFiles(entry, [...path, entry.name], budget);
    else if (entry.kind === "file" && /\.ya?ml$/i.test(entry.name)) yield upload(await entry.getFile(), [...path, entry.name].join("/"));
  }
}

// `onDisk` has each file's bytes, and its text in the editor, as of the last opening or saving.
export async function projectOfFolder() {
  const handle = await showDirectoryPicker({ mode: "readwrite" });
  const uploads = [];
  for await (const each of yamlFiles(handle, [], { entries: MOST_ENTRIES })) uploads.push(each);
  const made = newProject(handle.name || "folder", await quick.ask("read_files", { uploads, is_folder: true }), { folder: handle });
  return { ...made, onDisk: Object.fromEntries(uploads.map(({ name, data }) => [name, { data, text: made.files[name] }])) };
}

async function located(folder, name, create) {
  const parts = name.split("/");
  for (const part of parts.slice(0, -1)) folder = await folder.getDirectoryHandle(part, { create });
  return [folder, parts.at(-1)];
}

async function bytesOnDisk(root, name) {
  try {
    const [folder, last] = await located(root, name, false);
    return (await upload(await (await folder.getFileHandle(last)).getFile())).data;
  } catch (error) {
    if (error.name !== "NotFoundError") throw error;
  }
}

async function write(root, name, content) {
  const [folder, last] = await located(root, name, true);
  const stream = await (await folder.getFileHandle(last, { create: true })).createWritable();
  await stream.write(content);
  await stream.close();
}

// Other work may be opened while this runs, so it reads the project once.
export const saveToFolder = latest(async () => {
  const own = project;
  if (!own) return;
  if (!own.folder) Object.assign(own, { folder: await showDirectoryPicker({ mode: "readwrite" }), onDisk: {} });
  const { folder, onDisk, files } = own;
  const texts = asSaved(own);
  if ((await folder.requestPermission({ mode: "readwrite" })) !== "granted") throw new Error(`the browser may not write to ${folder.name}`);
  const due = Object.keys({ ...onDisk, ...files }).filter((name) => onDisk[name]?.text !== files[name]);
  const clashes = [];
  for (const name of due) {
    const data = await bytesOnDisk(folder, name);
    if (data !== undefined && data !== onDisk[name]?.data) clashes.push(name);
  }
  if (clashes.length && !(await mayReplace(clashes))) return;
  // The files are read again, since they may have changed while the question was open.
  for (const name of due) {
    const data = await bytesOnDisk(folder, name);
    if (data === undefined || data === onDisk[name]?.data) continue;
    const stamp = new Date().toISOString().slice(0, 19).replace(/\D/g, "");
    await write(folder, `${name}.${stamp}.bak`, Uint8Array.from(atob(data), (each) => each.charCodeAt(0)));
  }
  for (const name of due) {
    if (name in texts) {
      await write(folder, name, texts[name]);
      onDisk[name] = { data: await bytesOnDisk(folder, name), text: files[name] };
    } else {
      if ((await bytesOnDisk(folder, name)) !== undefined) await located(folder, name, false).then(([parent, last]) => parent.removeEntry(last));
      delete onDisk[name];
    }
    if (own === project) keep();
  }
  notify(due.length ? `Saved ${counted(due.length, "file")} to the folder ${folder.name}.` : `The folder ${folder.name} has all your edits.`, { topic: "files" });
  readChanged();
});

// Takes over the files that have changed on the disk, unless they have also been edited here.
const readChanged = latest(telling(async () => {
  const own = project;
  if (!own?.folder || (await own.folder.queryPermission({ mode: "readwrite" })) !== "granted") return;
  const read = {};
  for (const [name, known] of Object.entries(own.onDisk)) {
    const data = await bytesOnDisk(own.folder, name).catch(() => undefined);
    if (data === undefined || data === known.data) continue;
    const texts = await quick.ask("read_files", { uploads: [{ name, data }], is_folder: true });
    read[name] = { data, text: withPlainLineEnds(texts[name]), known };
  }
  const names = Object.keys(read).filter((name) => own.onDisk[name] === read[name].known && own.files[name] === read[name].known.text);
  if (own !== project || !names.length) return;
  const earlier = own.files;
  for (const name of names) own.onDisk[name] = { data: read[name].data, text: read[name].text };
  replaceFiles({ ...earlier, ...Object.fromEntries(names.map((name) => [name, read[name].text])) });
  notify(`Read ${names.join(", ")} again, after a change on the disk.`, { topic: "files", undo: () => replaceFiles(earlier) });
}));

addEventListener("focus", readChanged);
events.addEventListener("open", readChanged);

const mayReplace = (names) => ask(
  "The folder has changed",
  [
    element("p", {}, "These files on the disk are not those that you opened or saved last:"),
    element("ul", {}, names.map((name) => element("li", {}, name))),
    element("p", {}, "If you replace them, a copy of each stays beside it, with the ending .bak."),
  ],
  ["Replace them"],
);
