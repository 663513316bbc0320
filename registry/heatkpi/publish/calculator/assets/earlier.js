// The reader's own inputs that an example, a link or "Clear all" has replaced.

const EARLIER = "earlier ";

class Earlier {
  constructor(model) {
    Object.assign(this, { model, kept: [], count: 0 });
    this.group = element("optgroup", { label: "Your earlier inputs" });
  }

  /** Keeps a state if it holds the reader's own inputs, and says whether it does. */
  keep(state) {
    const size = [...(state?.texts.values() ?? [])].filter((text) => text.trim()).length;
    if (!state || state.example || !(size || state.parked.size)) return false;
    const fragment = fragmentOf(this.model, state);
    const time = new Date().toLocaleTimeString("en-GB");
    const entry = { id: `${EARLIER}${(this.count += 1)}`, title: `Your inputs until ${time} (${counted(size, "field")})`, fragment };
    this.kept = [{ ...entry, state: structuredClone(state) }, ...this.kept.filter((each) => each.fragment !== fragment)];
    this.show(true);
    return true;
  }

  /** Hands back one of the kept states, or the latest. */
  take(id) {
    const entry = id ? this.kept.find((each) => each.id === id) : this.kept[0];
    this.kept = this.kept.filter((each) => each !== entry);
    this.show(false);
    return entry?.state;
  }

  /** Inputs that are in the form again, as after Back, need no offer. */
  forget(fragment) {
    const entry = this.kept.find((each) => each.fragment === fragment);
    if (entry) this.take(entry.id);
  }

  show(offersUndo) {
    fill(this.group, this.kept.map(({ id, title }) => option(id, title)));
    // At the end of the list, they are not in the way of the arrow keys.
    if (this.kept.length) byId("example").append(this.group);
    else this.group.remove();
    byId("example").closest("p").hidden = byId("example").options.length < 2;
    byId("replaced").hidden = !offersUndo;
  }
}
