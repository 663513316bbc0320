// The list in which the reader chooses results.

class Picker {
  constructor(model, choose) {
    this.boxes = new Map();
    const results = [...model.quantities.values()].filter((quantity) => quantity.isResult);
    const change = () => choose([...this.boxes].filter(([, box]) => box.checked).map(([id]) => id));
    this.groups = groupedBy(results, (quantity) => quantity.group).map(([title, members]) => {
      const boxFor = (quantity) => {
        const box = element("input", { type: "checkbox", value: quantity.id, "aria-label": nameOf(quantity), change });
        this.boxes.set(quantity.id, box);
        return box;
      };
      // A quantity that exists per boundary takes one row, with a box for each.
      const rows = groupedBy(members, familyOf).map(([, family]) => {
        const words = family.map((each) => `${each.title} ${each.plain} ${each.id}`).join(" ").toLowerCase();
        if (family.length === 1) return { words, node: element("label", {}, boxFor(family[0]), named(model, family[0])) };
        const boxes = family.map((each) => element("label", { title: each.title }, boxFor(each), typeset(each.symbol)));
        return { words, node: element("div", { class: "calc-family" }, element("span", {}, family[0].familyTitle), boxes) };
      });
      return { rows, node: element("fieldset", {}, element("legend", {}, title), rows.map((row) => row.node)) };
    });
    fill(byId("choices"), this.groups.map((group) => group.node));
    byId("filter").addEventListener("input", () => this.filter());
  }

  filter() {
    const words = byId("filter").value.toLowerCase().split(/\s+/);
    for (const { rows, node } of this.groups) {
      for (const row of rows) row.node.hidden = !words.every((word) => row.words.includes(word));
      node.hidden = rows.every((row) => row.node.hidden);
    }
    byId("no-match").hidden = this.groups.some(({ node }) => !node.hidden);
  }

  show(results) {
    for (const [id, box] of this.boxes) box.checked = results.includes(id);
    say(byId("chosen"), `${results.length} of ${this.boxes.size}`);
  }
}
