// Runs outcomes.py on the bundles of a built workbench: node under_pyodide.mjs FOLDER

import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const module = (name) => import(pathToFileURL(join(folder, name)));
const { loadPyodide } = await module("pyodide.js");
const python = await loadPyodide({ indexURL: `${folder}/`, createPyodideModule: (await module("pyodide.asm.js")).default });
const extractDir = python.runPython("import site; site.getsitepackages()[0]");
for (const name of readdirSync(folder).filter((each) => /^(core|heatkpi)-/.test(each))) {
  python.unpackArchive(new Uint8Array(readFileSync(join(folder, name))), "zip", { extractDir });
}
python.runPython(readFileSync(new URL("outcomes.py", import.meta.url), "utf8"));
writeFileSync(join(folder, "found.json"), python.globals.get("outcomes")(readFileSync(join(folder, "drawn.json"), "utf8")));
