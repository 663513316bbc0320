// Builds the page's elements. A string is always put in as text, never as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat().filter((child) => child || child === 0));
  return made;
}

export const link = (text, onclick) => element("button", { className: "link", type: "button", onclick }, text);

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

// The package's messages start in lower case and have no full stop, as on a command line.
export function sentence(text) {
  const isWord = /^(the|an?|this|these|there|no|cannot|with|in|two|more|unknown|example|claim) /.test(text);
  return (isWord ? text[0].toUpperCase() + text.slice(1) : text) + (/[.?!]$/.test(text) ? "" : ".");
}

export const explained = (error) => [sentence(error.message), error.mend].filter(Boolean).join(" ");

// A message has backticks around what one would type.
export const withCode = (text) => text.split(/`([^`]+)`/).map((part, place) => (place % 2 ? element("code", {}, part) : part));

export const dismiss = (...topics) =>
  byId("notices").querySelectorAll("p").forEach((line) => topics.includes(line.dataset.topic) && line.remove());

// Shows a line below the bar, and gives the function that takes it away.
export function notify(text, { isError = false, topic = "", undo = null } = {}) {
  if (topic) dismiss(topic);
  const line = element("p", { className: isError ? "is-error" : "" }, element("span", {}, withCode(text)));
  line.dataset.topic = topic;
  if (undo) line.append(element("button", { onclick: telling(undo) }, "Undo"));
  line.append(element("button", { onclick: () => line.remove() }, "Close"));
  byId("notices").append(line);
  return () => line.remove();
}

// For the handler of an event: whatever goes wrong in it is told.
export const telling = (handler) => async (...values) => {
  try {
    return await handler(...values);
  } catch (error) {
    if (error.name !== "AbortError") notify(explained(error), { isError: true, topic: "error" });
  }
};

// A dialog with a form. `submit` gets the values, the button, and a function that tells whether
// the dialog is still open. It may throw to keep it open.
// It gives what `submit` gave, or undefined if the user cancelled.
export function ask(title, content, buttons, submit = (values, button) => button) {
  const dialog = byId("dialog");
  const problem = element("p", { className: "is-bad", role: "alert" });
  const choices = buttons.map((value, place) => element("button", { value, className: place ? "" : "primary" }, value));
  const cancel = element("button", { type: "button", onclick: () => dialog.close() }, "Cancel");
  const form = element("form", {}, element("h2", { id: "dialog-title" }, title), content, problem,
    element("div", { className: "inline" }, choices, cancel));
  dialog.replaceChildren(form);
  dialog.showModal();
  form.querySelector("input")?.select();
  return new Promise((resolve) => {
    let outcome, isBusy = false;
    dialog.addEventListener("close", () => resolve(outcome), { once: true });
    form.onsubmit = async (event) => {
      event.preventDefault();
      if (isBusy) return;
      isBusy = true;
      try {
        outcome = await submit(Object.fromEntries(new FormData(form)), event.submitter?.value ?? buttons[0], () => dialog.open && form.isConnected);
        if (form.isConnected) dialog.close();
      } catch (error) {
        problem.replaceChildren(...withCode(explained(error)));
      }
      isBusy = false;
    };
  });
}

export const input = (name, more = {}) => element("input", { name, autocomplete: "off", spellcheck: false, ...more });

export const labelled = (title, hint, control) =>
  element("label", {}, element("span", {}, title, hint && element("small", {}, hint)), control);

export const fields = (...rows) => element("div", { className: "fields" }, rows.map((row) => labelled(...row)));

export function download(name, base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const MOST_BYTES = 50_000_000;

// A file as the workers take it.
export function upload(file, name = file.webkitRelativePath || file.name) {
  return new Promise((resolve, reject) => {
    if (file.size > MOST_BYTES) return reject(new Error(`${name} is larger than the limit of ${MOST_BYTES / 1e6} MB`));
    const reader = new FileReader();
    reader.onload = () => resolve({ name, data: file.size ? reader.result.slice(reader.result.indexOf("base64,") + 7) : "" });
    reader.onerror = () => reject(new Error(`cannot read ${name}. Choose it again, or use “Open a folder” for a folder`));
    reader.readAsDataURL(file);
  });
}
