// Runs precompile.py in Pyodide, on archives in a folder.
// Usage: node precompile.mjs PYODIDE FOLDER ARCHIVE...

import { readFileSync } from "node:fs";
import { argv, exit } from "node:process";
import { pathToFileURL } from "node:url";

const [home, folder, ...archives] = argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(`${home}/pyodide.mjs`));
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } }); // so that every build gives the same bytes
pyodide.mountNodeFS("/archives", folder);
pyodide.runPython(readFileSync(new URL("precompile.py", import.meta.url), "utf8"));
try {
  for (const name of archives) pyodide.globals.get("precompile")(`/archives/${name}`);
} catch (error) {
  console.error(error.message); // left uncaught, the error would make Node print a very long line of Pyodide's source
  exit(1);
}
