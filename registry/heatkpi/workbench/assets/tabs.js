// The tabs beside the editor. The arrow keys move between them.

import { byId } from "./elements.js";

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
