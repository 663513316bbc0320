// The work that is open: its files, their original, and the calculator's inputs.

import { byId, dismiss, notify } from "./elements.js";
import { latest } from "./python.js";
import { newId, rescue, store, stored } from "./storage.js";

export let project = null;

// "open" is for other files, "edit" for any change of their texts.
export const events = new EventTarget();
const announce = (name) => events.dispatchEvent(new Event(name));
const otherTabs = new BroadcastChannel("heatkpi workbench");
let unsaved = 0, hasFailed = false, saving = null;

// The package also starts a line at the last three, which come with text from Word or a PDF.
export const withPlainLineEnds = (text) => text.replace(/\r\n|[\r\x85\u2028\u2029]/g, "\n");

export function newProject(name, files, more = {}) {
  // An editor has one sort of line end. Files that came with another get it back when saved.
  const plain = Object.fromEntries(Object.entries(files).map(([file, text]) => [file, withPlainLineEnds(text)]));
  const withReturns = Object.keys(files).filter((file) => files[file].includes("\r\n"));
  return { id: newId(), revision: 0, name, files: plain, original: { ...plain }, withReturns, inputs: {}, variants: [], ...more };
}

export const asSaved = ({ files, withReturns }) => Object.fromEntries(
  Object.entries(files).map(([file, text]) => [file, withReturns.includes(file) ? text.replaceAll("\n", "\r\n") : text]));

export function open(next) {
  project = next;
  [unsaved, hasFailed] = [0, false];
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
  saving = save();
}

const save = latest(async () => {
  const [own, count] = [project, unsaved];
  if (!own) return;
  try {
    const isCopy = await store(own);
    otherTabs.postMessage(own.id);
    if (own !== project) return;
    unsaved -= count;
    hasFailed = false;
    dismiss("storage");
    if (!unsaved) {
      byId("kept").textContent = "Saved in this browser";
      rescue(null);
    }
    if (!isCopy) return;
    showName();
    notify(`Another tab changed this work at the same time. Both are kept: this tab now holds “${own.name}”.`);
  } catch (error) {
    byId("kept").textContent = "Not saved";
    if (hasFailed) return;
    hasFailed = true;
    notify(`This browser cannot keep your work (${error?.name}). Download it as a zip before you close the tab.`, { isError: true, topic: "storage" });
  }
});

export const isUnsaved = async () => (await saving, unsaved > 0);

otherTabs.onmessage = async ({ data: id }) => {
  const newer = id === project?.id && (await stored(id));
  if (!newer || id !== project?.id || unsaved || newer.revision <= project.revision) return;
  Object.assign(project, newer, { file: project.file });
  announce("elsewhere");
  announce("edit");
};

addEventListener("beforeunload", (event) => unsaved && (!rescue(project) || hasFailed) && event.preventDefault());
addEventListener("pagehide", () => unsaved && rescue(project));
