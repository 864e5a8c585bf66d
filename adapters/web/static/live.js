// Keeps a page current. A part marked data-live is replaced when that attribute's value changes.
import { setClock } from "./clock.js";
import { deliverAll } from "./delivery.js";
import { lettersOf } from "./outbox.js";
import { all, announce, banner, connection, one, request, userOf, whenShown } from "./page.js";
import { signIn } from "./signin.js";

const EVERY_MS = 3000;
let tag = "";
let polling = false;

function renew(page) {
  for (const old of all("[data-live]")) {
    const fresh = page.getElementById(old.id);
    if (!fresh || fresh.dataset.live === old.dataset.live) continue;
    if (one("form[data-dirty]", old)) continue;
    if (old.id === "step") all("[data-kept]").forEach((each) => each.remove());
    for (const details of all("details[id][open]", old)) {
      one(`#${CSS.escape(details.id)}`, fresh)?.setAttribute("open", "");
    }
    const focused = old.contains(document.activeElement) ? document.activeElement : null;
    old.replaceWith(fresh);
    announce(fresh);
    const twin = (each) => (focused.id ? each.id === focused.id : each.href === focused.href);
    if (focused) all("a, [id]", fresh).find(twin)?.focus({ preventScroll: true });
  }
  const [seen, latest] = [document, page].map((each) => one("main", each).dataset.version);
  if (seen !== latest && !one("main").dataset.run) one("#moved-on")?.removeAttribute("hidden");
  document.title = page.title;
}

async function poll() {
  const main = one("main[data-poll]");
  if (!main || polling || one("[aria-busy]")) return;
  polling = true;
  try {
    const headers = tag ? { "If-None-Match": tag } : {};
    const { response, page, signedOut } = await request(main.dataset.poll, { headers });
    const stranger = response.ok && userOf(page) !== userOf();
    setClock(response.headers.get("Soillab-Now"));
    banner("signed-out", signedOut || stranger);
    banner("offline", !signedOut && !response.ok && response.status !== 304);
    if (!connection.lost) banner("not-kept", false);
    // An answer to a form may have replaced the page meanwhile, and is the newer of the two.
    const owed = one("[aria-busy]") || lettersOf(location.pathname).some((letter) => !letter.held);
    if (response.ok && !signedOut && !stranger && main.isConnected && !owed) {
      tag = response.headers.get("ETag");
      renew(page);
    }
  } catch {
    banner("offline", true);
  } finally {
    polling = false;
  }
}

function pollAfresh() {
  tag = "";
  poll();
}

export function startLive() {
  tag = one("main").dataset.tag;
  setInterval(poll, EVERY_MS);
  document.addEventListener("elapsed", pollAfresh);
  document.addEventListener("outbox", () => (tag = ""));
  whenShown((root) => root === one("main") && (tag = root.dataset.tag));
  document.addEventListener("visibilitychange", poll);
  addEventListener("online", poll);
  addEventListener("pageshow", ({ persisted }) => persisted && pollAfresh());
  one("#banner-signed-out a")?.addEventListener("click", (event) => {
    event.preventDefault();
    signIn().then(pollAfresh).then(deliverAll);
  });
}
