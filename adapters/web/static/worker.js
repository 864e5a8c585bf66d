// The service worker: with no connection, a page of the bench reloads from its copy.
// The server puts FILES and POLICY before this text, and shelf.js keeps the copies.
const PATIENCE_MS = 6000;
const KEPT = /^\/(oven|dials|tests\/[0-9-]+)?$/;

function copyOf(path) {
  return new Promise((resolve) => {
    const opening = indexedDB.open("soillab", 1);
    opening.onupgradeneeded = () => opening.transaction.abort();
    opening.onerror = () => resolve(null);
    opening.onsuccess = () => {
      const asked = opening.result.transaction("pages").objectStore("pages").get(path);
      asked.onsuccess = asked.onerror = () => resolve(asked.result?.html);
      opening.result.close();
    };
  });
}

/** A network that is gone may be silent rather than fail, and a proxy answers for a dead server. */
async function orElse(request, spare) {
  const answer = fetch(request);
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const first = await Promise.race([answer.catch(() => null), late]);
  return first && ![502, 504].includes(first.status) ? first : ((await spare()) ?? answer);
}

async function page(path) {
  const html = await copyOf(path);
  const headers = { "Content-Type": "text/html; charset=utf-8", "Content-Security-Policy": POLICY };
  return html ? new Response(html, { headers }) : null;
}

addEventListener("install", (event) => {
  const stock = async () => {
    const cache = await caches.open("static");
    await Promise.all(FILES.map(async (file) => cache.put(file.split("?")[0], await fetch(file))));
  };
  event.waitUntil(stock().then(() => skipWaiting()));
});

addEventListener("activate", (event) => event.waitUntil(clients.claim()));

addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname } = new URL(request.url);
  if (request.method !== "GET") return;
  if (request.mode === "navigate" && KEPT.test(pathname)) event.respondWith(orElse(request, () => page(pathname)));
  else if (pathname.startsWith("/static/")) event.respondWith(orElse(request, () => caches.match(pathname)));
});
