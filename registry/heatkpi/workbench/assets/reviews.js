// The tabs that show a check, the changes against the original, and a workbook's audit.

import { fillIn } from "./calculator.js";
import { ask, byId, counted, download, element, explained, link, sentence, telling, withCode } from "./elements.js";
import { placeLink, select } from "./following.js";
import { events, keep, project } from "./project.js";
import { longTask, stopLongTask } from "./python.js";
import { setBasis, showTab } from "./tabs.js";

const mark = (text, tone) => element("strong", { className: `mark is-${tone}` }, text);
const line = (...parts) => parts.some(Boolean) && element("p", {}, parts);
const group = (title, items) => items.length > 0 && element("section", {}, element("h2", {}, title), element("ul", { className: "rows" }, items));
const short = (id) => id.replace(/^\w+\./, "");
const fill = (id, ...parts) => byId(id).replaceChildren(...parts.filter(Boolean));

const caseLink = (found, text = "Open it in the calculator") => found?.id && link(text, () => {
  fillIn(found);
  select(found.id);
  showTab("formula");
  byId("formula").focus();
});

function verdictRow(about, { id, verdict, expected, by, extent, claimed, case: found, later }) {
  const isKnown = verdict === expected;
  const tone = !verdict ? "waiting" : isKnown ? "unsure" : expected === "holds" && ["proved", "tested"].includes(verdict) ? "good" : "bad";
  const words = !verdict ? "waiting" : isKnown ? "refuted, as recorded" : verdict;
  return element("li", {},
    line(mark(words, tone), about.title || short(id), " ", placeLink(about.place)),
    line(claimed && element("code", {}, claimed)),
    line(element("small", {}, [verdict === "proved" && `by ${by}`, verdict === "tested" && "No case against it was found, but there is no proof", extent].filter(Boolean).join("; "))),
    found && line(`${sentence(found.text)} `, caseLink(found), later && " · ", caseLink(later, "Open the second case")));
}

const findingRow = (each) => element("li", {}, line(placeLink(each.place), ...withCode(` ${explained(each)} `), caseLink(each.case)));

byId("run-check").onclick = telling(async () => {
  const rows = new Map();
  let claims = {};
  const onPart = (part) => {
    if (part.claims) {
      claims = part.claims;
      Object.entries(claims).forEach(([id, about]) => rows.set(id, verdictRow(about, { id })));
      fill("findings");
      fill("verdicts", ...rows.values());
      setBasis("check", files);
    } else rows.get(part.verdict.id).replaceWith(verdictRow(claims[part.verdict.id], part.verdict));
  };
  const { files } = project;
  const words = { name: "the check", busy: "Checking…" };
  const report = await longTask(byId("check-state"), words, "check", { files }, { needs: ["z3"], onPart })
    .finally(() => byId("verdicts").querySelectorAll(".is-waiting").forEach((each) => (each.textContent = "not tried")));
  const examples = Object.values(report.examples);
  const summary = `${counted(rows.size, "claim")} tried, ${examples.filter(Boolean).length} of ${counted(examples.length, "example")} reproduced, ${counted(report.findings.length, "finding")}.`;
  byId("check-state").prepend(element("strong", { className: report.findings.length ? "is-bad" : "is-good" }, summary), " ");
  fill("findings", group("Findings", report.findings.map(findingRow)), group("Notes", report.notes.map(findingRow)),
    ...report.notices.map((text) => line(sentence(text))), rows.size > 0 && element("h2", {}, "Claims"));
});

const sides = (...pairs) => element("dl", { className: "sides" },
  pairs.flatMap(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]));

function changeRow(change) {
  const tone = { true: "good", false: "bad", null: "unsure" }[change.equivalent];
  const name = change.subject === "quantity" && change.kind !== "removed"
    ? link(short(change.id), () => (select(change.id), showTab("formula"))) : `${change.subject} ${short(change.id)}`;
  const details = change.details.map(({ what, old, new: next, note }) =>
    sides([`Old ${what}`, element("code", {}, old || "none")], [`New ${what}`, element("code", {}, next || "none")], ...(note ? [["Note", note]] : [])));
  const others = change.reaches.filter((id) => id !== change.id).map(short);
  const results = Object.entries(change.example?.results ?? {}).map(([id, { text }]) => [short(id), text.replace("->", "→")]);
  return element("li", {}, line(mark(change.label, tone), name, change.title && ` (${change.title})`), details,
    others.length > 0 && line(element("small", {}, `It reaches ${others.join(", ")}.`)),
    results.length > 0 && [line(`For example, with ${change.setting}:`), sides(...results)]);
}

byId("run-changes").onclick = telling(async () => {
  const { files, original } = project;
  const words = { name: "the comparison", busy: "Comparing…" };
  const diff = await longTask(byId("changes-state"), words, "changes", { files, original }, { needs: ["z3"] });
  setBasis("changes", files);
  const unless = diff.unless_supplied.length ? `, unless a user supplies ${diff.unless_supplied.map(short).join(" or ")}` : "";
  const effect = diff.ok ? `No result changes${unless}.` : `The value of ${diff.affected.length} ${diff.affected.length === 1 ? "quantity" : "quantities"} may change.`;
  byId("changes-state").prepend(diff.changes.length ? `${counted(diff.changes.length, "change")}. ${effect} ` : "No changes. ");
  const claims = Object.entries(diff.claims).map(([id, claim]) => element("li", {},
    line(mark(claim.outcome, claim.outcome === "now holds" ? "good" : "bad"), short(id)),
    line(claim.new.counterexample && sentence(claim.new.counterexample.text))));
  const examples = Object.entries(diff.examples).map(([id, example]) => element("li", {},
    line(element("strong", {}, example.title || short(id))), example.faults.slice(0, 3).map((text) => line(sentence(text))),
    example.faults.length > 3 && line(element("small", {}, `${example.faults.length - 3} more of its results move.`)),
    example.is_mended && line(element("small", {}, "You have edited this example, and the edited one holds."))));
  fill("change-list", group("Changes", diff.changes.map(changeRow)), group("Claims whose verdict changes", claims),
    group("Examples that move", examples), diff.changes.length > 0 && !examples.length && line("No example moves."));
});

byId("new-original").onclick = telling(async () => {
  const text = element("p", {}, "Comparisons and redlines will then start from the files as they are now. The earlier original is gone.");
  if (!(await ask("Make these files the original?", text, ["Make them the original"]))) return;
  project.original = project.files;
  keep();
  setBasis("changes", null);
  fill("change-list");
  fill("changes-state");
});

const MOST_SHOWN = 200;

function showAudit({ workbook, formulas, agreeing, quantities, branches, audit, left, comments }) {
  const some = (items, row) => [
    ...items.slice(0, MOST_SHOWN).map(row),
    ...(items.length > MOST_SHOWN ? [element("li", {}, `There are ${items.length - MOST_SHOWN} more.`)] : []),
  ];
  const cellRow = (cell, text) => element("li", {}, element("strong", {}, cell), ` ${text}`);
  fill("audit", element("h2", {}, workbook),
    line(`${agreeing} of ${formulas} formula cells were imported and agree with the results that Excel stored. The number of quantities is ${quantities}.`),
    branches.all > 0 && line(`That comparison reached ${branches.reached} of ${branches.all} branches. The others were translated, but not tried.`),
    audit.length ? line(element("button", { onclick: () => download("audit.docx", comments) }, "Download the audit as a comment table")) : line("The audit found nothing that looks wrong."),
    group("What looks wrong in the workbook", some(audit, (each) => cellRow(each.cell, explained(each)))),
    group("Cells that were left out", some(left, (each) => cellRow(each.cell, sentence(each.why)))));
}

events.addEventListener("open", () => {
  stopLongTask();
  ["findings", "verdicts", "check-state", "change-list", "changes-state"].forEach((id) => fill(id));
  byId("tab-audit").hidden = !project?.audit;
  if (project?.audit) showAudit(project.audit);
  showTab(project?.audit && !project.revision ? "audit" : "formula");
});
