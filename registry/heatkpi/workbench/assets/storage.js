// Keeps each piece of work in the browser's database, after every edit.

const place = `heatkpi ${location.pathname.replace(/index\.html$/, "")}`;
let database = null;

const opened = () => new Promise((resolve, reject) => {
  const request = indexedDB.open(place, 1);
  request.onupgradeneeded = () => request.result.createObjectStore("projects", { keyPath: "id" });
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

// `work` gets the store, and gives a function whose value is the result once all is written.
async function inStore(mode, work) {
  try {
    const transaction = (await (database ??= opened())).transaction("projects", mode);
    const result = work(transaction.objectStore("projects"));
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(result());
      transaction.onabort = () => reject(transaction.error);
    });
  } catch (error) {
    // The browser closes the database when its data is cleared. The next try opens it anew.
    database = null;
    throw error;
  }
}

const requested = (mode, make) => inStore(mode, (store) => {
  const request = make(store);
  return () => request.result;
});

export const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");
const thisTab = newId();
export const stored = (id) => requested("readonly", (store) => store.get(id));
export const allStored = () => requested("readonly", (store) => store.getAll());
export const forget = (id) => requested("readwrite", (store) => store.delete(id));

// Writes the next revision. If another tab has written one meanwhile, the project becomes a copy
// instead, so that neither tab's work is lost. It gives whether that has happened.
export function store(project) {
  return inStore("readwrite", (projects) => {
    let written;
    projects.get(project.id).onsuccess = ({ target: { result: old } }) => {
      const copy = old && old.revision !== project.revision && { id: newId(), name: `${project.name} (copy)` };
      written = { ...copy, revision: project.revision + 1, changed: Date.now(), writer: thisTab };
      projects.put({ ...project, ...written });
    };
    return () => (Object.assign(project, written), "id" in written);
  });
}

// A page that closes cannot wait for the database, but localStorage writes at once.
// It gives whether that has worked. `null` takes back what this tab has put there.
export function rescue(project) {
  try {
    if (project) localStorage.setItem(`${place} ${thisTab}`, JSON.stringify({ ...project, folder: undefined, writer: thisTab }));
    else localStorage.removeItem(`${place} ${thisTab}`);
    return true;
  } catch {
    return false;
  }
}

// Moves what closed tabs have rescued into the database. It gives the new id of each that became a copy.
export async function recover() {
  const ids = {};
  for (const [key, text] of Object.entries(localStorage).filter(([each]) => each.startsWith(`${place} `))) {
    const rescued = JSON.parse(text);
    const old = await stored(rescued.id);
    // The tab's last write may have ended after it closed.
    const project = { ...old, ...rescued, revision: old?.writer === rescued.writer ? old.revision : rescued.revision };
    const isKept = old?.revision !== project.revision && JSON.stringify(old?.files) === JSON.stringify(project.files);
    if (!isKept && (await store(project))) ids[rescued.id] = project.id;
    localStorage.removeItem(key);
  }
  return ids;
}
