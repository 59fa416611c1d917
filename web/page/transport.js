// Replaces the server's transport.js. It sends each request to the renderer in a Web Worker, one at a time.

import { endLoading, showLoading, showWorking } from "./progress.js";

const STOPPED = "The print desk has stopped, perhaps for want of memory. Reload the page to start it again.";

// The worker is made from a blob, because only then does the page's content security policy apply to it.
const script = `import ${JSON.stringify(new URL("worker.js", import.meta.url))};`;
const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })), { type: "module" });

let awaited = null; // { resolve, reject } of the promise that awaits the worker's start, or its reply to a request
let isStarted = false;
let isStopped = false;
let queue = nextReply().then(
  () => {
    isStarted = true;
    endLoading();
  },
  () => {},
);

// Returns a promise of the worker's next reply.
function nextReply() {
  return new Promise((resolve, reject) => (awaited = { resolve, reject }));
}

// `isForUser` tells requests.js to show this error's own words.
const stoppedError = () => Object.assign(new Error(STOPPED), { isForUser: true });

// Ends the worker after a failure, and rejects the promise that was waiting for it.
function stopWorker(state) {
  isStopped = true;
  worker.terminate();
  if (!isStarted) showLoading(state);
  awaited.reject(stoppedError());
}

worker.addEventListener("error", () => stopWorker("failed"));
worker.addEventListener("message", ({ data }) => {
  if (data.failure) stopWorker(data.failure);
  else if (data.progress) showLoading(...data.progress);
  else awaited.resolve(data);
});

// Passes one request to the worker, and returns the reply as a Response.
async function sendToWorker(address, { body, signal }) {
  const bytes = await new Response(body).arrayBuffer();
  signal?.throwIfAborted(); // a request that was aborted while it was queued is never sent
  if (isStopped) throw stoppedError();
  const reply = nextReply();
  worker.postMessage({ address, bytes }, [bytes]);
  showWorking(true);
  const { status, headers, content } = await reply.finally(() => showWorking(false));
  signal?.throwIfAborted();
  return new Response(content, { status, headers });
}

// Queues a request for the worker. Like `fetch`, it returns a promise of a Response.
export function send(address, options = {}) {
  const turn = queue.then(() => sendToWorker(address, options));
  queue = turn.catch(() => {});
  return turn;
}
