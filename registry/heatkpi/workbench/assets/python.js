// The two workers that run the package. One follows the typing, and one does what takes long.

export class Python {
  #worker = null;
  #waiting = new Map();
  #last = 0;

  // `needs` names further bundles. `onPart` gets the parts of an answer that arrive early.
  ask(action, values = {}, { needs = [], onPart = () => {} } = {}) {
    this.#worker ??= this.#started();
    return new Promise((resolve, reject) => {
      this.#waiting.set(++this.#last, { resolve, reject, onPart });
      this.#worker.postMessage({ id: this.#last, needs, request: JSON.stringify({ action, ...values }) });
    });
  }

  // Python cannot be interrupted, so its worker is ended. The next request starts another.
  stop(reason = new DOMException("Stopped", "AbortError")) {
    this.#worker?.terminate();
    this.#worker = null;
    this.#waiting.forEach(({ reject }) => reject(reason));
    this.#waiting.clear();
  }

  #started() {
    const worker = new Worker("worker.js", { type: "module" });
    worker.onerror = () => this.stop(new Error("Python could not start. Reload the page, in a current Edge, Chrome or Firefox"));
    worker.onmessage = ({ data }) => {
      const waiting = this.#waiting.get(data.id);
      if (!waiting) return;
      if (data.part) return waiting.onPart(JSON.parse(data.part));
      if (data.isBroken) return this.stop(new Error(data.failure));
      this.#waiting.delete(data.id);
      const { value, error } = data.failure ? { error: { message: data.failure } } : JSON.parse(data.answer);
      if (error) waiting.reject(Object.assign(new Error(error.message), error));
      else waiting.resolve(value);
    };
    return worker;
  }
}

export const quick = new Python();
const slow = new Python();
let running = null;

// Runs one long task at a time, and shows its state with a button that stops it.
export async function longTask(state, words, action, values, options = {}) {
  if (running) throw Object.assign(new Error(`${running} has not finished`), { mend: "Wait for it, or stop it." });
  running = words.name;
  const stop = Object.assign(document.createElement("button"), { textContent: "Stop", onclick: () => slow.stop() });
  state.replaceChildren(`${words.busy} `, stop);
  let lacks = false;
  const onPart = (part) => (part.lacks ? (lacks = true) : options.onPart?.(part));
  try {
    const value = await slow.ask(action, values, { needs: ["tools", ...(options.needs ?? [])], onPart });
    state.replaceChildren(lacks ? "The prover could not be fetched, so some claims were only tested." : "");
    return value;
  } catch (error) {
    state.replaceChildren(error.name === "AbortError" && !error.isSilent ? "Stopped." : "");
    throw error;
  } finally {
    running = null;
    // This worker has noted that there is no prover, and would not look again.
    if (lacks) slow.stop();
  }
}

// For when other work is opened, which must not show a word about this task.
export const stopLongTask = () => running && slow.stop(Object.assign(new DOMException("Left", "AbortError"), { isSilent: true }));

// Runs `work` now. If it is called again meanwhile, it runs once more afterwards.
// Each call gives the promise that all runs have ended.
export function latest(work) {
  let runs = null, isDue = false;
  const run = async () => {
    try {
      while (isDue) {
        isDue = false;
        await work(() => isDue);
      }
    } finally {
      runs = null;
    }
  };
  return () => {
    isDue = true;
    return (runs ??= Promise.resolve().then(run));
  };
}
