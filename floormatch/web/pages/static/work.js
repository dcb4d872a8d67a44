// Requests whose work may take a while. The server then answers 202 with its progress.

import { patchChildren } from "./patch.js";

const isJob = (url) => new URL(url).pathname.startsWith("/work/");

/**
 * The final response to a request, as `{response, page, url}`. Until then `host` shows the progress
 * and a Cancel button. `page` is null unless the response is HTML. Returns null once `isWanted`
 * says no, upon which the server soon drops the work.
 */
export async function finished(url, options, host, isWanted = () => true) {
  let shownUrl = null;
  for (;;) {
    const response = await fetch(url, options);
    if (!isWanted()) return null;
    if (!isJob(response.url)) shownUrl = response.url;
    const isHtml = response.headers.get("Content-Type")?.startsWith("text/html");
    const isDocument = response.headers.get("Content-Security-Policy")?.includes("unsafe-inline");
    const page = isHtml && !isDocument ? parsed(await response.text()) : null;
    if (response.status !== 202) {
      host.querySelector("#working")?.remove();
      return { response, page, url: shownUrl };
    }
    url = page.getElementById("working").action;
    options = {};
    patchChildren(host, page.getElementById("waiting"));
  }
}

function parsed(html) {
  return new DOMParser().parseFromString(html, "text/html");
}

// The loop above learns of a cancellation at its next request, so this response isn't needed.
document.addEventListener("submit", (event) => {
  if (event.target.matches(".working")) {
    event.preventDefault();
    fetch(event.target.action, { method: "POST" });
  }
});
