// The tab from which one downloads documents.

import { byId, download, element, link, telling, upload, withCode } from "./elements.js";
import { events, project } from "./project.js";
import { longTask } from "./python.js";
import { setBasis, showTab } from "./tabs.js";

const form = byId("look");

async function write(kind, more = {}) {
  const { template, ...typed } = Object.fromEntries(new FormData(form));
  const options = { ...typed, ...more, annex: typed.annex.trim().toUpperCase(), informative: "informative" in typed, overwrite: "overwrite" in typed };
  if (template.name) options.template = await upload(template);
  const hasVerdicts = ["redline", "changes", "findings"].includes(kind) || (["word", "pdf"].includes(kind) && !options.annex);
  const needs = [...(hasVerdicts ? ["z3"] : []), ...(kind === "pdf" ? ["pdf"] : [])];
  const values = { files: project.files, original: project.original, kind, options };
  const [state, remarks] = [byId("download-state"), byId("download-remarks")];
  remarks.hidden = true;
  setBasis("downloads", null);
  const written = await longTask(state, { name: "a document", busy: "Writing…" }, "download", values, { needs });
  download(written.name, written.data);
  setBasis("downloads", values.files);
  state.prepend(`${written.name} is in your downloads. `, link("Download it again", () => download(written.name, written.data)), " ");
  if (!written.remarks) return;
  remarks.replaceChildren(...written.remarks.split(/\n+/).map((text) => element("p", {}, withCode(text))));
  remarks.hidden = false;
  state.append(" · ", link("Read the notes on it", () => remarks.scrollIntoView()));
}

for (const button of document.querySelectorAll("[data-kind]")) button.onclick = telling(() => write(button.dataset.kind));

export async function fillDraft(file) {
  showTab("downloads");
  await write("draft", { draft: await upload(file) });
}

byId("choose-draft").onclick = () => byId("draft").click();
byId("draft").onchange = telling(({ target }) => target.files[0] && fillDraft(target.files[0]).finally(() => (target.value = "")));
form.onsubmit = (event) => event.preventDefault();

events.addEventListener("loaded", ({ detail: methods }) => {
  const choice = form.elements.method;
  if (!methods.length || String(methods) === String([...choice].map((each) => each.value))) return;
  choice.replaceChildren(...methods.map((name) => new Option(name)));
  byId("which-method").hidden = methods.length < 2;
});
events.addEventListener("open", () => {
  byId("download-state").replaceChildren();
  byId("download-remarks").hidden = true;
});
