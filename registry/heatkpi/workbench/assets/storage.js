// Keeps each piece of work in the browser's database, after every edit.

const opened = new Promise((resolve, reject) => {
  const request = indexedDB.open(`heatkpi ${location.pathname.replace(/index\.html$/, "")}`, 1);
  request.onupgradeneeded = () => request.result.createObjectStore("projects", { keyPath: "id" });
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});
opened.catch(() => {});

// `work` gets the store, and gives a function whose value is the result once all is written.
async function inStore(mode, work) {
  const transaction = (await opened).transaction("projects", mode);
  const result = work(transaction.objectStore("projects"));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(result());
    transaction.onabort = () => reject(transaction.error);
  });
}

const requested = (mode, make) => inStore(mode, (store) => {
  const request = make(store);
  return () => request.result;
});

export const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");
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
      written = { ...copy, revision: project.revision + 1, changed: Date.now() };
      projects.put({ ...project, ...written });
    };
    return () => (Object.assign(project, written), "id" in written);
  });
}
