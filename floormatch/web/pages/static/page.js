// Every form works without this script. With it, a form marked `data-live` is saved as it is
// changed, the page is updated in place, and slow parts arrive after the rest.

import { patchChildren, unsavedIn, whenSaved } from "./patch.js";
import { finished } from "./work.js";

const byId = (id) => document.getElementById(id);
const app = byId("app");
const STOPPED = "floormatch isn't answering. Start it again, and open the address that it prints.";
const UNSAVED = "Your last change is not saved.";
const CHANGED = "This round has been changed in another tab, or its files were edited.";

/** Requests are sent one after another, since each needs the stamp that the last one brought. */
let queue = Promise.resolve(true);
let queued = 0;
let isPressed = false;
let shownAt = location.pathname + location.search;

function enqueue(task) {
  queued += 1;
  app.setAttribute("aria-busy", "true");
  queue = queue
    .then(task)
    .catch(() => complain(paragraph(STOPPED)))
    .finally(() => {
      queued -= 1;
      if (!queued) app.removeAttribute("aria-busy");
    });
  return queue;
}

/** Send the form, and show what comes of it. Returns whether it was taken. */
async function send(form, fields) {
  const saved = whenSaved(form);
  const url = new URL(form.getAttribute("action"), location);
  const isPost = form.method === "post";
  if (isPost) fields.set("stamp", app.dataset.stamp);
  else url.search = new URLSearchParams(fields);
  const options = isPost ? { method: "POST", body: fields } : {};
  const result = await finished(url, options, byId("progress"));
  // After a redirect the form has been taken, whatever became of the page that follows it.
  const wasRedirected = result.page && new URL(result.url).pathname !== url.pathname;
  if (!result.response.ok && !wasRedirected) {
    markAsRefused(form);
    return complain(await problemIn(result));
  }
  saved();
  show(result.page, result.url, url.hash);
  return true;
}

/** Leave no doubt that a form which saves itself wasn't saved. The next page clears the marks. */
function markAsRefused(form) {
  const file = form.querySelector("[type=file]");
  if (file) file.value = ""; // so that the same file can be chosen again
  if (file || form.dataset.live === undefined) return;
  for (const control of unsavedIn(form)) control.setAttribute("aria-invalid", "true");
  const status = byId("onward")?.querySelector("[data-say]");
  if (status) Object.assign(status, { className: "no", textContent: UNSAVED });
}

async function problemIn({ response, page }) {
  return page?.getElementById("problem") ?? paragraph(page ? STOPPED : await response.text());
}

/** Put a page in place of the present one. `hash` names the part that is to have the focus. */
function show(page, address, hash) {
  const url = new URL(address ?? location);
  const isAnotherStep = url.pathname !== location.pathname;
  const focused = document.activeElement;
  byId("alert").replaceChildren();
  document.title = page.title;
  if (isAnotherStep) app.replaceChildren();
  app.dataset.stamp = page.getElementById("app").dataset.stamp;
  patchChildren(app, page.getElementById("app"));
  shownAt = url.pathname + url.search;
  if (isAnotherStep) history.pushState(null, "", url);
  else history.replaceState(null, "", url);
  if (isAnotherStep) scrollTo(0, 0);
  const named = hash && byId(hash.slice(1));
  if (named) named.focus();
  else if (isAnotherStep) byId("heading")?.focus();
  else if (!focused.isConnected) (app.querySelector("[data-next]") ?? byId("heading"))?.focus();
  byId("said").textContent = app.querySelector("[data-say]")?.textContent ?? "";
  loadParts();
}

function paragraph(text) {
  return Object.assign(document.createElement("p"), { textContent: text });
}

/** Show a problem over the page, which keeps whatever was typed. Returns false. */
function complain(...content) {
  const dismiss = Object.assign(document.createElement("button"), { textContent: "Dismiss" });
  dismiss.addEventListener("click", () => byId("alert").replaceChildren());
  const message = document.createElement("div");
  message.append(...content);
  byId("alert").replaceChildren(message, dismiss);
  return false;
}

/** The stamp for which each slow part was last asked for. */
const loadedFor = new WeakMap();

async function loadParts() {
  const stamp = app.dataset.stamp;
  const parts = [...app.querySelectorAll("[data-load]")].filter((p) => loadedFor.get(p) !== stamp);
  for (const part of parts) {
    loadedFor.set(part, stamp);
    part.setAttribute("aria-busy", "true");
  }
  for (const part of parts) {
    const isWanted = () => part.isConnected && loadedFor.get(part) === stamp;
    const result = isWanted() && (await finished(part.dataset.load, {}, part, isWanted));
    if (!result) return;
    const content = result.page?.getElementById("part") ?? (await problemIn(result));
    const hadFocus = part.contains(document.activeElement);
    part.replaceChildren(content);
    part.removeAttribute("aria-busy");
    if (hadFocus) part.querySelector("[tabindex], a")?.focus({ preventScroll: true });
  }
}

/** Follow the work for a page that was opened directly, and wasn't ready. */
async function followWork(job) {
  const result = await finished(job, {}, byId("waiting"));
  if (result.page) {
    app.replaceChildren();
    show(result.page, result.url, location.hash);
  } else {
    byId("waiting").replaceChildren(paragraph("It is ready."), linkTo("/", "Back to the round"));
    location.replace(job);
  }
}

function linkTo(href, textContent) {
  return Object.assign(document.createElement("a"), { href, textContent });
}

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.matches(".working") || !byId("layout")) return;
  event.preventDefault();
  if (isPressed) return; // a second press would act on a page that hasn't been seen
  isPressed = true;
  const fields = new FormData(form, event.submitter);
  await enqueue(() => send(form, fields));
  isPressed = false;
});

/** The live forms that wait in the queue. Each is read only when its turn comes. */
const waiting = new Set();

document.addEventListener("change", ({ target: { form } }) => {
  if (form?.dataset.live === undefined || waiting.has(form)) return;
  waiting.add(form);
  enqueue(() => {
    waiting.delete(form);
    return send(form, new FormData(form));
  });
});

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]");
  if (event.target.closest("[data-print]")) print();
  if (link?.dataset.reload !== undefined && byId("layout")) {
    event.preventDefault();
    location.reload();
  } else if (link && queued && !link.getAttribute("href").startsWith("#")) {
    event.preventDefault(); // until the last change is saved
    if (await queue) location.assign(link.href);
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.querySelector("#dock button, #waiting button")?.click();
});

// A file that is dropped beside the controls is taken for the responses, and not opened as a page.
document.addEventListener("dragover", (event) => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
});
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  const near = event.target.closest("li, section")?.querySelectorAll("[type=file]");
  const control = near?.length === 1 ? near[0] : byId("file-doctors");
  if (control) {
    control.files = event.dataTransfer.files;
    control.dispatchEvent(new Event("change", { bubbles: true }));
  }
});

addEventListener("focus", async () => {
  if (queued || !byId("layout")) return;
  const stamp = app.dataset.stamp;
  const response = await fetch("/stamp").catch(() => null);
  if (response?.ok && (await response.text()) !== stamp && !queued && stamp === app.dataset.stamp) {
    const reload = linkTo("/", "Reload");
    reload.dataset.reload = "";
    complain(paragraph(CHANGED), reload);
  }
});

addEventListener("popstate", () => {
  if (location.pathname + location.search !== shownAt) location.reload();
});

if (byId("working")) followWork(byId("working").action).catch(() => complain(paragraph(STOPPED)));
else loadParts();
