// Starts Python, unpacks the bundles that a request needs, and lets the package answer.

import { bundleAddress, compiledEarlier, fetched, keepCompiled } from "./kept.js";
import { loadPyodide } from "./python/pyodide.js";
import createPyodideModule from "./python/pyodide.asm.js";

// Pyodide fetches its own files. Some servers do not know the type of WebAssembly.
self.fetch = async (address) => {
  const response = await fetched(String(address));
  const isWasm = String(address).endsWith(".wasm");
  return isWasm ? new Response(response.body, { headers: { "Content-Type": "application/wasm" } }) : response;
};

const bytesOf = async (name) => (await fetched(bundleAddress(name))).arrayBuffer();
const unpacked = new Set();

const started = (async () => {
  const indexURL = new URL("python/", import.meta.url).href;
  const [python, compiled, ...bundles] = await Promise.all([
    loadPyodide({ indexURL, createPyodideModule }), compiledEarlier().catch(() => []), bytesOf("core"), bytesOf("heatkpi"),
  ]);
  const sitePackages = python.runPython("import site; site.getsitepackages()[0]");
  const unpack = (bytes) => {
    python.unpackArchive(bytes, "zip", { extractDir: sitePackages });
    python.runPython("import importlib; importlib.invalidate_caches()");
  };
  bundles.forEach(unpack);
  const bytecode = python.toPy({ __name__: "bytecode" });
  const source = python.FS.readFile(`${sitePackages}/heatkpi/in_browser/bytecode.py`, { encoding: "utf8" });
  python.runPython(source, { globals: bytecode });
  bytecode.get("install")();
  compiled.forEach((bytes) => bytecode.get("remember")(python.toPy(new Uint8Array(bytes))));
  const newlyCompiled = bytecode.get("newly_compiled");
  const keep = () => {
    const found = newlyCompiled();
    if (found) keepCompiled(found.toJs()).catch(() => {});
    found?.destroy();
  };
  return { unpack, keep, answer: python.pyimport("heatkpi.in_browser.requests").answer };
})();

async function answered({ id, needs, request }) {
  let python;
  try {
    python = await started;
  } catch (error) {
    return postMessage({ id, isBroken: true, failure: `Python could not start: ${lastLine(error)}` });
  }
  for (const name of needs.filter((each) => !unpacked.has(each))) {
    try {
      python.unpack(await bytesOf(name));
      unpacked.add(name);
    } catch (error) {
      const isOffline = error instanceof TypeError;
      const failure = isOffline ? "this needs a part that has not been fetched yet. Connect to the network, and try again" : lastLine(error);
      if (name !== "z3") return postMessage({ id, failure });
      postMessage({ id, part: '{"lacks": "z3"}' });
    }
  }
  try {
    postMessage({ id, answer: python.answer(request, (part) => postMessage({ id, part })) });
    python.keep();
  } catch (error) {
    console.error(error);
    // Any error but one of Python's own leaves the interpreter unusable.
    postMessage({ id, isBroken: !error.type, failure: `heatkpi has failed with ${lastLine(error)}. Your files are not affected` });
  }
}

const lastLine = (error) => String(error.message ?? error).trim().split("\n").at(-1);

let queue = Promise.resolve();
onmessage = ({ data }) => (queue = queue.then(() => answered(data)));
