// The work that is open: its files, their original, and the calculator's inputs.

import { byId, notify } from "./elements.js";
import { latest } from "./python.js";
import { newId, store, stored } from "./storage.js";

export let project = null;

// "open" is for other files, "edit" for any change of their texts.
export const events = new EventTarget();
const announce = (name) => events.dispatchEvent(new Event(name));
const otherTabs = new BroadcastChannel("heatkpi workbench");
let unsaved = 0;

export function newProject(name, files, more = {}) {
  // An editor has one sort of line end. Files that came with another get it back when saved.
  const plain = Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replace(/\r\n?/g, "\n")]));
  const withReturns = Object.keys(files).filter((file) => files[file].includes("\r\n"));
  return { id: newId(), revision: 0, name, files: plain, original: { ...plain }, withReturns, inputs: {}, variants: [], ...more };
}

export const asSaved = (file) =>
  project.withReturns.includes(file) ? project.files[file].replaceAll("\n", "\r\n") : project.files[file];

export function open(next) {
  project = next;
  unsaved = 0;
  announce("open");
  if (!next) return;
  showName();
  if (next.revision) byId("kept").textContent = "Saved in this browser";
  else keep();
}

function showName() {
  byId("project-name").textContent = project.name;
  document.title = `${project.name} – heatkpi workbench`;
  history.replaceState(null, "", `#${project.id}`);
}

export function setFiles(files) {
  project.files = files;
  keep();
  announce("edit");
}

export function keep() {
  unsaved += 1;
  byId("kept").textContent = "Saving…";
  return save();
}

const save = latest(async () => {
  const [own, count] = [project, unsaved];
  if (!own) return;
  try {
    const isCopy = await store(own);
    otherTabs.postMessage(own.id);
    if (own !== project) return;
    unsaved -= count;
    if (!unsaved) byId("kept").textContent = "Saved in this browser";
    if (!isCopy) return;
    showName();
    notify(`Another tab changed this work at the same time. Both are kept: this tab now holds “${own.name}”.`);
  } catch (error) {
    byId("kept").textContent = "Not saved";
    notify(`This browser cannot keep your work (${error?.name}). Download it as a zip before you close the tab.`, { isError: true, topic: "storage" });
  }
});

export const isUnsaved = () => unsaved > 0;

otherTabs.onmessage = async ({ data: id }) => {
  const newer = id === project?.id && (await stored(id));
  if (!newer || id !== project?.id || unsaved || newer.revision <= project.revision) return;
  Object.assign(project, newer);
  announce("elsewhere");
  announce("edit");
};

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
