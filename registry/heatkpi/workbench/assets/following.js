// Follows each edit: first with the faults, then with the formula and its calculator.

import { calculate, outdate, showCalculator, showNoResult } from "./calculator.js";
import * as editor from "./editor.js";
import { byId, counted, element, explained, link, sentence, telling, withCode } from "./elements.js";
import { events, project } from "./project.js";
import { latest, quick } from "./python.js";

// The texts whose faults are on show, and those of the formula with its id.
let checked = null, isSound = false, drawn = {}, hasStarted = false;
let wanted = { id: "", followsCursor: true };

const follow = latest(telling((isOutdated) => update(isOutdated).catch((error) => {
  [checked, drawn] = [null, {}];
  byId("shown").hidden = true;
  Object.assign(byId("fault-count"), { className: "muted", textContent: "Not checked" });
  showState("This text could not be worked out. Your next edit tries again.");
  throw error;
})));

async function update(isOutdated) {
  if (!project) return;
  const { files } = project;
  if (checked !== files) {
    const found = await quick.ask("faults", { files });
    if (files !== project?.files) return;
    [checked, isSound, hasStarted] = [files, found.methods.length > 0, true];
    showFaults(found);
    events.dispatchEvent(new CustomEvent("loaded", { detail: found.methods }));
  }
  if (!isSound) return showNoResult("There is no result while the text has faults.");
  // The worker stays free while someone types on.
  await new Promise((resolve) => setTimeout(resolve, 250));
  if (isOutdated() || !project) return;
  const { file, line } = editor.cursor();
  const asked = wanted;
  const view = await quick.ask("view", { files, file, line: asked.followsCursor ? line : null, id: asked.id });
  if (isOutdated() || files !== project?.files) return;
  showState(view ? "" : "This method has no quantity yet. “Add a quantity” writes one.");
  if (!view) {
    byId("shown").hidden = true;
    drawn = {};
    return;
  }
  wanted = { id: view.id, followsCursor: false };
  if (asked.movesCursor) editor.goTo(view.place, { takesFocus: false });
  if (drawn.files !== files || drawn.id !== view.id) showView(view);
  if (drawn.id !== view.id) byId("formula").scrollTop = 0;
  drawn = { files, id: view.id };
  await calculate(view.id);
}

// Shows a quantity, and puts the editor on its entry.
export function select(id) {
  wanted = { id, followsCursor: false, movesCursor: true };
  outdate();
  follow();
}

const showState = (text) => Object.assign(byId("formula-state"), { hidden: !text, textContent: text });

function showFaults({ faults, notices, methods }) {
  const count = byId("fault-count");
  count.textContent = faults.length ? counted(faults.length, "fault") : methods.length ? "No faults" : "No file names a method";
  count.className = isSound ? "is-good" : "is-bad";
  byId("faults").replaceChildren(
    ...faults.map((fault) => element("li", {}, placeLink(fault.place), withCode(` ${explained(fault)}`))),
    ...notices.map((text) => element("li", { className: "is-unsure" }, sentence(text))),
  );
  editor.underline(faults);
  if (!isSound) showState(drawn.id ? "The text has faults. This is the formula as it was before them." : "The formula appears when the faults are mended.");
  byId("shown").classList.toggle("is-outdated", !isSound);
}

export const placeLink = (place) => link(place.line ? `${place.file}:${place.line}` : place.file, () => editor.goTo(place));

// The package has escaped every text in the markup that it gives.
const markup = (tag, innerHTML) => element(tag, { innerHTML });

function node(each, tag = "a") {
  const properties = tag === "a" ? { href: `#${each.id}`, className: `node ${each.role}` } : { className: "node current" };
  return element(tag, { ...properties, title: each.id }, markup("span", each.symbol), element("small", {}, each.title),
    each.hidden > 0 && element("small", { className: "further" }, `+${each.hidden}`));
}

const needsList = (needs) => needs.length > 0 &&
  element("ul", { className: "needs" }, needs.map((each) => element("li", {}, node(each), needsList(each.needs))));

function showView(view) {
  byId("shown").hidden = false;
  byId("quantity-title").textContent = view.title || view.id;
  byId("typeset").innerHTML = view.html;
  byId("typeset").querySelectorAll(".scroll").forEach((each) => each.scrollWidth > each.clientWidth && (each.tabIndex = 0));
  const boundaries = Object.entries(view.boundaries);
  byId("boundary").hidden = !boundaries.length;
  byId("boundary").replaceChildren(...boundaries.map(([id, name]) => new Option(`at ${name}`, id, false, id === view.id)));
  const users = view.users.map((each) => element("li", {}, node(each)));
  if (view.moreUsers) users.push(element("li", {}, element("span", { className: "node" }, `${view.moreUsers} more`)));
  byId("graph").replaceChildren(element("div", { className: "graph" },
    needsList(view.needs), node(view, "div"), users.length > 0 && element("ul", { className: "users" }, users)));
  centreGraph();
  showCalculator(view);
}

function centreGraph() {
  const current = byId("graph").querySelector(".current");
  if (current) byId("graph").scrollLeft = current.offsetLeft + current.offsetWidth / 2 - byId("graph").clientWidth / 2;
}

// The graph has no size while another tab is in front.
new ResizeObserver(centreGraph).observe(byId("graph"));

byId("boundary").onchange = ({ target }) => select(target.value);
byId("formula").onclick = (event) => {
  const address = event.target.closest("a")?.getAttribute("href");
  if (!address) return;
  event.preventDefault();
  select(address.slice(1));
  byId("formula").focus();
};

events.addEventListener("open", () => {
  [checked, isSound, drawn, wanted] = [null, false, {}, { id: "", followsCursor: true }];
  byId("shown").hidden = true;
  byId("faults").replaceChildren();
  Object.assign(byId("fault-count"), { className: "muted", textContent: `${hasStarted ? "Looking for faults" : "Starting"}. You can type already.` });
  showState(hasStarted ? "Reading the files…" : "Starting Python in this browser. The first time, that can take half a minute.");
  follow();
});
events.addEventListener("edit", () => {
  outdate();
  follow();
});
events.addEventListener("inputs", follow);
events.addEventListener("cursor", () => {
  wanted = { id: wanted.id, followsCursor: true };
  follow();
});
