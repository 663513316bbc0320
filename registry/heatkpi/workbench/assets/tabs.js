// The tabs beside the editor. The arrow keys move between them.

import { byId } from "./elements.js";
import { events, project } from "./project.js";

const tabs = [...document.querySelectorAll("[role=tab]")];

export function showTab(name) {
  for (const tab of tabs) {
    const isShown = tab.id === `tab-${name}`;
    Object.assign(tab, { ariaSelected: String(isShown), tabIndex: isShown ? 0 : -1 });
    byId(tab.getAttribute("aria-controls")).hidden = !isShown;
  }
}

for (const tab of tabs) {
  tab.onclick = () => showTab(tab.getAttribute("aria-controls"));
  tab.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (!step) return;
    const visible = tabs.filter((each) => !each.hidden);
    const next = visible.at((visible.indexOf(tab) + step) % visible.length);
    next.focus();
    next.click();
  };
}

// The texts for which each tab's content was worked out.
const basis = { check: null, changes: null, downloads: null };

export function setBasis(tab, files) {
  basis[tab] = files;
  markOutdated();
}

function markOutdated() {
  for (const [tab, files] of Object.entries(basis)) byId(`${tab}-outdated`).hidden = !files || files === project?.files;
}

events.addEventListener("edit", markOutdated);
events.addEventListener("open", () => Object.keys(basis).forEach((tab) => setBasis(tab, null)));
