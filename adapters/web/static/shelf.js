// Copies of the bench's pages, for when there is no connection. They are one user's, and go with
// that user. The service worker reads the same database.
import { request, userOf } from "./page.js";

const LISTS_LAST_MS = 60_000;

function transact(mode, work) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("soillab", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("pages", { keyPath: "path" });
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("pages", mode);
      const asked = work(transaction.objectStore("pages"));
      transaction.oncomplete = () => resolve(asked?.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  }).catch(() => null); // A browser that stores nothing only has no copies.
}

const copies = async () => (await transact("readonly", (pages) => pages.getAll())) ?? [];

export async function copyOf(path) {
  const copy = await transact("readonly", (pages) => pages.get(path));
  return copy?.user === userOf() ? copy.html : null;
}

async function forget(unwanted) {
  const paths = (await copies()).filter(unwanted).map(({ path }) => path);
  await transact("readwrite", (pages) => paths.forEach((path) => pages.delete(path)));
}

export const forgetOthers = () => forget(({ user }) => user !== userOf());

/** Fetches the pages that have changed, this one first. Those that list all tests change with any
 * entry, so they wait a little. */
export async function restock() {
  const marks = (await request("/offline")).data;
  if (!marks || marks.error) return;
  await forget(({ path }) => !(path in marks));
  const have = new Map((await copies()).map((copy) => [copy.path, copy]));
  const near = (path) => path === location.pathname || path.startsWith(`${location.pathname}/`);
  for (const path of Object.keys(marks).sort((a, b) => near(b) - near(a))) {
    const old = have.get(path);
    const young = !path.startsWith("/tests/") && !near(path) && Date.now() - old?.at < LISTS_LAST_MS;
    if (old?.mark === marks[path] || young) continue;
    const { response, text, page } = await request(path);
    const whole = page.body.dataset.user !== undefined;
    if (!response.ok || (whole && userOf(page) !== userOf())) continue;
    const html = text.replace("<main ", "<main data-copy ");
    await transact("readwrite", (pages) => pages.put({ path, html, user: userOf(), mark: marks[path], at: Date.now() }));
  }
}
