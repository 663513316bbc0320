// The text editor, with the package's completion, hover and faults.

import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { HighlightStyle, bracketMatching, indentService, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { Annotation, EditorState } from "@codemirror/state";
import { Decoration, EditorView, drawSelection, highlightActiveLine, highlightActiveLineGutter, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { byId, element, explained } from "./elements.js";
import { events, project, setFiles, withPlainLineEnds } from "./project.js";
import { quick } from "./python.js";

// Each file keeps its own state, and so its own history for undoing.
const states = new Map();
const view = new EditorView({ parent: byId("editor") });
const isOurs = Annotation.define();
let faults = [];
// The texts before and after each edit that reached several files.
let jointEdits = [];
export let file = "";

// The package counts characters, and JavaScript counts two for some.
const offsetOf = (doc, line, column) => {
  const { from, text } = doc.line(Math.min(Math.max(line + 1, 1), doc.lines));
  return from + [...text].slice(0, column).join("").length;
};

export function cursor(position = view.state.selection.main.head) {
  const line = view.state.doc.lineAt(position);
  return { files: project.files, file, line: line.number - 1, column: [...line.text.slice(0, position - line.from)].length };
}

const rangeOf = (doc, { line, column, width }) =>
  ({ from: offsetOf(doc, line - 1, column - 1), to: offsetOf(doc, line - 1, column - 1 + width) });

async function offers(context) {
  if (!context.explicit && !context.matchBefore(/[\w."]$/)) return null;
  const at = cursor(context.pos);
  const { start, offers: found } = await quick.ask("complete", at).catch(() => ({ offers: [] }));
  if (!found.length) return null;
  const options = found.map(({ label, text, detail }) => ({ label, apply: text || label, detail: detail.length > 60 ? `${detail.slice(0, 59)}…` : detail }));
  return { from: offsetOf(context.state.doc, at.line, start), options, validFor: /^\w*$/ };
}

async function about(_, position) {
  const { doc } = view.state;
  const found = await quick.ask("hover", cursor(position)).catch(() => null);
  if (!found || view.state.doc !== doc) return null;
  const dom = element("div", { className: "about" },
    found.title && element("p", {}, element("strong", {}, found.title)),
    found.unit && element("p", {}, `Unit: ${found.unit}`),
    element("p", { className: "muted" }, found.heading));
  const { from, to } = rangeOf(doc, found.place);
  return { pos: from, end: to, above: true, create: () => ({ dom }) };
}

// In YAML the indentation has a meaning, so the rest of a wrapped line must not start further left.
const hangingIndent = EditorView.decorations.of(({ state: { doc }, viewport }) => {
  const marks = [];
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number += 1) {
    const { from, text } = doc.line(number);
    const width = Math.min(text.length - text.trimStart().length + 2, 24);
    marks.push(Decoration.line({ attributes: { style: `--hang: ${width}ch` } }).range(from));
  }
  return Decoration.set(marks);
});

// A new line starts where the one before does, and further in after a key that has no value yet.
// The YAML mode goes by the syntax tree, which an unfinished text does not have.
const indentation = indentService.of((context, position) => {
  const { text } = context.lineAt(position, -1);
  const [lead] = /^ *(- +(?=\w+:))?/.exec(text);
  return lead.length + (/:( +[>|][+-]?)? *$/.test(text) ? 2 : 0);
});

const press = (id) => () => (byId(id).click(), true);

const extensions = [
  lineNumbers(), highlightActiveLine(), highlightActiveLineGutter(), drawSelection(), history(),
  bracketMatching(), closeBrackets(), highlightSelectionMatches(), indentation, yaml(), EditorView.lineWrapping, hangingIndent,
  syntaxHighlighting(HighlightStyle.define([
    { tag: tags.definition(tags.propertyName), color: "#14507d" },
    { tag: tags.string, color: "#1a6b3c" },
    { tag: tags.comment, color: "#55606e", fontStyle: "italic" },
  ])),
  autocompletion({ override: [offers], icons: false }),
  hoverTooltip(about),
  // Unless an offer is open, Tab is left to the browser, so that the keyboard can leave the editor.
  keymap.of([
    { key: "F12", run: press("go-to") }, { key: "F2", run: press("rename") }, { key: "Tab", run: acceptCompletion },
    ...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap,
  ]),
  EditorView.domEventHandlers({
    click: (event) => (event.ctrlKey || event.metaKey) && press("go-to")(),
    // The page opens a file that is dropped. The editor would paste its bytes.
    drop: (event) => event.dataTransfer.files.length > 0,
  }),
  EditorView.clipboardInputFilter.of(withPlainLineEnds),
  EditorView.contentAttributes.of({ "aria-label": "Text of the formula file", tabindex: "0" }),
  EditorView.updateListener.of((update) => {
    if (!update.transactions.length) return;
    states.set(file, update.state);
    if (update.transactions.some((each) => each.annotation(isOurs))) return;
    if (update.docChanged) {
      const text = update.state.doc.toString();
      const isOfHistory = update.transactions.some((each) => each.isUserEvent("undo") || each.isUserEvent("redo"));
      const others = isOfHistory ? alongWith(project.files[file], text) : {};
      Object.entries(others).forEach(([name, other]) => replaceText(name, other));
      setFiles({ ...project.files, ...others, [file]: text });
    }
    if (update.selectionSet) events.dispatchEvent(new Event("cursor"));
  }),
];

// To undo or redo a rename in the open file does so in the others too, unless they have changed since.
function alongWith(old, text) {
  const ways = jointEdits.flatMap(([before, after]) => [[before, after], [after, before]]);
  const [from, to] = ways.findLast((way) => way[0][file] === old && way[1][file] === text) ?? [{}, {}];
  return Object.fromEntries(Object.entries(to).filter(([name]) => name !== file && project.files[name] === from[name]));
}

function stateOf(name) {
  if (!states.has(name)) states.set(name, EditorState.create({ doc: project.files[name], extensions }));
  return states.get(name);
}

function change(name, specification) {
  const annotations = [isOurs.of(true), isolateHistory.of("full")];
  if (name === file) view.dispatch({ ...specification, annotations });
  else states.set(name, stateOf(name).update({ ...specification, annotations }).state);
}

export function show(name) {
  const names = Object.keys(project.files).sort();
  file = names.includes(name) ? name : names[0];
  byId("file").replaceChildren(...names.map((each) => new Option(each, each, false, each === file)));
  view.setState(stateOf(file));
  view.dispatch({ scrollIntoView: true, annotations: isOurs.of(true) });
  underline(faults);
  project.file = file;
}

export function goTo(place, { takesFocus = true } = {}) {
  if (!(place.file in project.files)) return;
  if (place.file !== file) show(place.file);
  const { from } = rangeOf(view.state.doc, place);
  const effects = EditorView.scrollIntoView(from, { y: "center" });
  view.dispatch({ selection: { anchor: from }, effects, annotations: takesFocus ? [] : isOurs.of(true) });
  if (takesFocus) view.focus();
}

export function underline(found) {
  faults = found;
  const { doc } = view.state;
  const own = faults.filter((fault) => fault.place.file === file);
  const marks = own.map((fault) => ({ ...rangeOf(doc, fault.place), severity: "error", message: explained(fault) }));
  view.dispatch(setDiagnostics(view.state, marks));
}

// Makes the edits that the package has worked out for the texts `files`.
export function apply(edits, files) {
  if (files !== project.files) throw new Error("the files have changed meanwhile. Try again");
  const next = { ...files };
  for (const name of new Set(edits.map((edit) => edit.file))) {
    const { doc } = stateOf(name);
    const changes = edits.filter((edit) => edit.file === name)
      .map(({ line, start, end, text }) => ({ from: offsetOf(doc, line, start), to: offsetOf(doc, line, end), insert: text }));
    change(name, { changes });
    next[name] = stateOf(name).doc.toString();
  }
  jointEdits = [...jointEdits.slice(-50), [files, next]];
  setFiles(next);
}

// Only the part that differs is replaced, so the cursor stays.
function replaceText(name, text) {
  const old = states.get(name)?.doc.toString() ?? text;
  if (text === old) return;
  let [from, kept] = [0, 0];
  while (old[from] === text[from]) from += 1;
  while (from + kept < Math.min(old.length, text.length) && old.at(-1 - kept) === text.at(-1 - kept)) kept += 1;
  change(name, { changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) } });
}

// For texts that were changed outside the editor, such as in another tab.
function catchUp() {
  for (const name of [...states.keys()]) name in project.files ? replaceText(name, project.files[name]) : states.delete(name);
  if (String([...byId("file")].map(({ value }) => value)) !== String(Object.keys(project.files).sort())) show(file);
}

export function replaceFiles(files) {
  setFiles(files);
  catchUp();
}

export const focus = () => view.focus();

events.addEventListener("open", () => {
  states.clear();
  [faults, jointEdits] = [[], []];
  if (project) show(project.file);
});
events.addEventListener("elsewhere", catchUp);
