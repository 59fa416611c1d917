// The progress bars for loading the renderer and for waiting on a request. Their wording is in loading.html.

const NOTICEABLE = 300; // ms of work before the bar appears

const loading = document.getElementById("web-loading");
const working = document.getElementById("web-working");
const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
let timer;

// Shows the state of loading: "loading", with `done` and `total` in bytes, and then "starting".
// The failures are "failed", and "unfit" for a browser that cannot run the renderer.
export function showLoading(state, done, total) {
  const bar = loading.querySelector("progress");
  loading.dataset.state = state;
  if (total) bar.value = done / total;
  else bar.removeAttribute("value");
  loading.querySelector("small").textContent = total ? `${megabytes(done)} of ${megabytes(total)} MB` : "";
}

export const endLoading = () => loading.remove();

// Shows or hides the bar for a request, after a pause, so that it neither flashes for a short request nor blinks
// between two.
export function showWorking(isWorking) {
  clearTimeout(timer);
  timer = setTimeout(() => (working.hidden = !isWorking), NOTICEABLE);
}
