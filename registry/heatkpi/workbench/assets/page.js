// The start page, and the ways into and out of a piece of work.

import "./commands.js";
import "./files.js";
import "./reviews.js";
import { fillDraft } from "./documents.js";
import { ask, byId, counted, dismiss, download, element, link, notify, telling, upload } from "./elements.js";
import { canOpenFolders, projectOfFolder, saveToFolder } from "./folder.js";
import { bundleAddress, fetched } from "./kept.js";
import { asSaved, events, isUnsaved, newProject, open, project } from "./project.js";
import { longTask, quick } from "./python.js";
import { allStored, forget, recover, stored } from "./storage.js";

const json = async (address) => (await fetch(address)).json();

async function enter(next) {
  const warning = element("p", {}, "This browser has not kept your last edits. Cancel, and download them as a zip.");
  byId("dialog").close();
  if ((await isUnsaved()) && !(await ask("Leave this work?", warning, ["Leave it"]))) return;
  byId("notices").replaceChildren();
  byId("start").hidden = Boolean(next);
  byId("work").hidden = !next;
  document.querySelectorAll("[data-while=work]").forEach((each) => (each.hidden = !next));
  open(next);
  if (next) return byId("file").focus();
  document.title = "heatkpi workbench";
  history.replaceState(null, "", location.pathname);
  await listProjects();
}

function edits(files, original) {
  const count = Object.keys({ ...files, ...original }).filter((name) => files[name] !== original[name]).length;
  return count ? `${counted(count, "file")} edited` : "not edited";
}

async function listProjects() {
  const projects = (await allStored().catch(() => [])).sort((a, b) => b.changed - a.changed);
  byId("earlier").hidden = !projects.length;
  byId("projects").replaceChildren(...projects.map(({ id, name, changed, files, original }) => element("li", {},
    link(name, telling(async () => enter(await stored(id)))),
    element("span", { className: "muted" }, new Date(changed).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }), `, ${edits(files, original)}`),
    Object.assign(link("Delete", telling(async () => {
      const text = element("p", {}, "This removes it from this browser for good. Files that you saved or downloaded stay.");
      if (await ask(`Delete ${name}?`, text, ["Delete it"])) await forget(id).then(listProjects);
    })), { ariaLabel: `Delete ${name}` }))));
}

const starterFiles = (starter, name) =>
  ({ [`${name}.yaml`]: starter.replace(/^# yaml-language.*\n/, "").replace('"METHOD"', name) });

function listStarts({ methods, starter }) {
  byId("methods").replaceChildren(...methods.map(({ name, title, address }) => {
    const onclick = telling(async () => enter(newProject(name, await json(address))));
    return element("li", {}, element("button", { onclick }, element("strong", {}, name), " ", element("span", {}, title)));
  }));
  byId("starter").onsubmit = telling((event) => {
    event.preventDefault();
    const name = byId("starter-name").value;
    return enter(newProject(name, starterFiles(starter, name)));
  });
}

async function openFiles(files) {
  if (files.length === 1 && /\.docx$/i.test(files[0].name)) {
    if (!project) throw new Error("a Word draft is filled from a method. Open the method first, and then drop the draft");
    return fillDraft(files[0]);
  }
  const book = files.find((file) => /\.(xls[xmb]?|ods)$/i.test(file.name));
  if (book && files.length > 1) throw new Error("a workbook is imported by itself. Drop it alone");
  const close = notify("");
  const state = byId("notices").lastChild.firstChild;
  try {
    if (book) {
      const words = { name: "the import", busy: `Importing ${book.name}…` };
      const { texts, report } = await longTask(state, words, "import_workbook", { upload: await upload(book) });
      const file = Object.keys(texts).find((name) => texts[name].includes("expr:"));
      return await enter(newProject(report.method, texts, { file, audit: { ...report, workbook: book.name } }));
    }
    state.textContent = "Opening the files…";
    const texts = await quick.ask("read_files", { uploads: await Promise.all(files.map((file) => upload(file))) });
    const named = Object.values(texts).map((text) => /^(?:method|extends) *: *["']?(\w+)/m.exec(text)?.[1]);
    await enter(newProject(named.find(Boolean) ?? "method", texts));
  } finally {
    close();
  }
}

const chosen = (isWanted) => telling(async ({ target }) => {
  const files = [...target.files];
  if (files.length) await openFiles(files.filter(isWanted)).finally(() => (target.value = ""));
});
byId("choose-files").onclick = () => byId("files").click();
byId("files").onchange = chosen(() => true);
byId("choose-folder").onclick = telling(async () => (canOpenFolders() ? enter(await projectOfFolder()) : byId("folder").click()));
byId("folder").onchange = chosen((file) => /\.ya?ml$/i.test(file.name));

const hasFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("is-dragged");
});
addEventListener("dragleave", () => document.body.classList.remove("is-dragged"));
addEventListener("drop", telling((event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("is-dragged");
  return openFiles([...event.dataTransfer.files]);
}));

byId("leave").onclick = telling(() => enter(null));
byId("start-again").onclick = telling(async () => {
  const { name, original, withReturns, audit } = project;
  await enter(newProject(name, original, { withReturns, audit }));
  notify("These are the original files. Your edited ones are kept: “Open another” lists them.", { topic: "files" });
});
byId("save-folder").hidden = !canOpenFolders();
byId("save-folder").onclick = telling(saveToFolder);
byId("save-zip").onclick = telling(async () => {
  const folder = project.name.replace(/[^\p{L}\p{N}_-]+/gu, "_");
  download(`${folder}.zip`, await quick.ask("pack", { folder, texts: asSaved(project) }));
});
addEventListener("keydown", (event) => {
  if (!project || event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  byId(project.folder ? "save-folder" : "save-zip").click();
});

// The rest is fetched only when Python can calculate, so that it does not delay the start.
async function prepareForOffline(starter) {
  const files = project?.files ?? starterFiles(starter, "first");
  // The preview is asked for only so that its modules are loaded. Files with faults have none.
  await quick.ask("faults", { files }).catch(() => {});
  await quick.ask("view", { files: project?.files ?? files, file: "", line: null, id: "" }).catch(() => {});
  if (!navigator.serviceWorker) return;
  const registration = await navigator.serviceWorker.register("offline.js");
  const tell = () => registration.waiting && registration.active &&
    notify("A new release is ready. It starts when you have closed all tabs of the workbench. Your work is kept.", { topic: "release" });
  const watch = () => registration.installing?.addEventListener("statechange", tell);
  registration.addEventListener("updatefound", watch);
  watch();
  tell();
  await navigator.serviceWorker.ready;
  byId("offline").hidden = false;
}

byId("fetch-all").onclick = telling(async () => {
  const close = notify("Fetching the prover and the PDF writer…");
  await Promise.all(["z3", "pdf"].map((name) => fetched(bundleAddress(name)))).finally(close);
  byId("offline").textContent = "All of this page now works without a network.";
});

events.addEventListener("edit", () => dismiss("error", "files"));

// Without this, a browser may clear the saved work when its disk is nearly full.
events.addEventListener("edit", () => navigator.storage?.persist?.(), { once: true });

telling(async () => {
  const [starts, copies] = await Promise.all([json("methods/index.json"), recover().catch(() => ({}))]);
  const id = location.hash.slice(1);
  const earlier = id && (await stored(copies[id] ?? id).catch(() => null));
  listStarts(starts);
  await enter(earlier || null);
  prepareForOffline(starts.starter).catch(() => {});
})();
