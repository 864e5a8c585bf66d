// The page as a whole: fetching it, putting a new one in its place, and its banners.

const PATIENCE_MS = 15000;

export const one = (selector, root = document) => root.querySelector(selector);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const newKey = () =>
  [...crypto.getRandomValues(new Uint8Array(16))].map((n) => n.toString(16).padStart(2, "0")).join("");
export const parse = (html) => new DOMParser().parseFromString(html, "text/html");
/** What the last request found. */
export const connection = { lost: false };
export const userOf = (page = document) => page.body.dataset.user ?? "";

/** Rejects if no whole answer comes in time. */
export async function request(url, options = {}) {
  const limit = new AbortController();
  const timer = setTimeout(() => limit.abort(), PATIENCE_MS);
  try {
    const response = await fetch(url, { cache: "no-store", signal: limit.signal, ...options });
    const text = await response.text();
    const isData = response.headers.get("Content-Type")?.includes("json") && text;
    const [page, data] = [parse(isData ? "" : text), isData ? JSON.parse(text) : null];
    connection.lost = [502, 504].includes(response.status);
    return { response, text, page, data, signedOut: response.status === 401 };
  } catch (error) {
    connection.lost ||= !options.signal?.aborted;
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

export function banner(name, shown) {
  const element = one(`#banner-${name}`);
  if (element) element.hidden = !shown;
}

/** Tells the other modules that this part of the page is new. `answer` follows a sent form. */
export function announce(root = document, { answer = false } = {}) {
  document.dispatchEvent(new CustomEvent("shown", { detail: { root, answer } }));
}

export function whenShown(prepare) {
  document.addEventListener("shown", ({ detail }) => prepare(detail.root, detail.answer));
}

export function replaceMain(page, options) {
  const main = one("main", page);
  one("main").replaceWith(main);
  document.title = page.title;
  announce(main, options);
}
