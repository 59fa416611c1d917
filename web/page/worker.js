// The Web Worker. It downloads Python and the renderer, starts them, and passes each request to answering.py.

import { LOCK, PARTS } from "./parts.js";
import { loadPyodide } from "./pyodide.js";

const ARCHIVES = ["libraries.zip", "renderer.zip", "fonts.zip"];

const total = Object.values(PARTS).reduce((sum, { size }) => sum + size, 0);
const received = new Map();

// Downloads one part and returns its decompressed bytes.
// A part's file name includes its hash, so a copy in the browser's cache is never out of date.
async function downloadPart({ file }, cache = "force-cache") {
  try {
    const response = await fetch(new URL(`../${file}`, import.meta.url), { cache });
    if (!response.ok) throw new Error(`${file}: status ${response.status}`);
    const stream = response.body.pipeThrough(progressCounter(file)).pipeThrough(new DecompressionStream("gzip"));
    return await new Response(stream).arrayBuffer();
  } catch (error) {
    if (cache === "reload") throw error;
    return downloadPart({ file }, "reload"); // the cache may hold an error response, or a web filter's block page
  }
}

// Returns a stream that passes a file's bytes through, and reports the progress of all the downloads to the page.
function progressCounter(file) {
  received.set(file, 0);
  return new TransformStream({
    transform(chunk, stream) {
      received.set(file, received.get(file) + chunk.length);
      const done = [...received.values()].reduce((sum, size) => sum + size);
      postMessage({ progress: ["loading", done, total] });
      stream.enqueue(chunk);
    },
  });
}

// Starts Pyodide from the downloaded parts, and returns the Python function that answers requests.
async function startPython(parts) {
  // Pyodide would wait for ever in a browser that cannot run it.
  if (!WebAssembly.validate(parts["pyodide.asm.wasm"])) throw new Error("the browser lacks some of WebAssembly");
  // Pyodide fetches its files by name. They are already downloaded, so serve them from memory and fetch nothing more.
  self.fetch = async (url) => {
    const name = String(url).split("/").pop();
    return new Response(parts[name], { headers: { "Content-Type": `application/${name.split(".").pop()}` } });
  };
  const script = new Blob([parts["pyodide.asm.mjs"]], { type: "text/javascript" });
  const pyodide = await loadPyodide({
    indexURL: new URL(".", import.meta.url).href,
    lockFileContents: LOCK,
    createPyodideModule: (await import(URL.createObjectURL(script))).default,
  });
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  for (const name of ARCHIVES) pyodide.unpackArchive(parts[name], "zip", { extractDir });
  for (const name of Object.keys(parts)) delete parts[name];
  return pyodide.pyimport("answering").reply_to;
}

// Has Python answer one request, and posts the reply to the page.
function answerRequest(replyTo, { address, bytes }) {
  const reply = replyTo(address, new Uint8Array(bytes));
  const [status, headers, content] = reply.toJs();
  reply.destroy();
  postMessage({ status, headers: JSON.parse(headers), content }, [content.buffer]);
}

// Loads the renderer, and tells the page that it is ready or why it is not.
// The failure is "failed" if a download went wrong, and "unfit" if the browser cannot run the renderer.
async function main() {
  let failure = self.DecompressionStream ? "failed" : "unfit";
  try {
    const parts = await Promise.all(
      Object.entries(PARTS).map(async ([name, part]) => [name, await downloadPart(part)]),
    );
    failure = "unfit";
    postMessage({ progress: ["starting"] });
    const replyTo = await startPython(Object.fromEntries(parts.splice(0)));
    self.onmessage = ({ data }) => answerRequest(replyTo, data); // an error here reaches the page as an event
    postMessage({});
  } catch (error) {
    console.error(error);
    postMessage({ failure });
  }
}

main();
