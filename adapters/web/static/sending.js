// Sends a form marked data-safe until the server answers. The server tells a repeat by its key.
import { draftName, dropDraft, namesOf } from "./drafts.js";
import { namesUnder, recall, remember } from "./memory.js";
import { all, banner, one, pause, replaceMain, request, userOf, whenShown } from "./page.js";
import { previewed } from "./preview.js";
import { freshToken, signIn } from "./signin.js";

const SECOND_TAP_MS = 700;
const LONGEST_PAUSE_MS = 5000;
let current = null;

const outbox = () => `outbox:${userOf()}:`;

function lock(locked) {
  for (const form of all("form[data-safe]")) {
    if (locked) form.setAttribute("aria-busy", "true");
    else form.removeAttribute("aria-busy");
    form.inert = locked;
  }
}

function settle(letter) {
  remember(outbox() + letter.key, null);
  current = null;
  lock(false);
  ["retrying", "offline", "signed-out"].forEach((name) => banner(name, false));
}

function accept(letter, { response, page }) {
  settle(letter);
  if (response.ok) {
    dropDraft(letter.draft, letter.names);
    const url = new URL(response.url);
    // Another page has styles of its own. The form stays locked until that page is there.
    if (url.pathname !== location.pathname) {
      lock(true);
      addEventListener("pagehide", () => lock(false), { once: true });
      return location.assign(url);
    }
    ["recorded", "repeated"].forEach((name) => url.searchParams.delete(name));
    history.replaceState(null, "", url);
  }
  replaceMain(page, { answer: true });
}

async function deliver(letter, repeated) {
  current = letter;
  remember(outbox() + letter.key, letter);
  lock(true);
  const body = new URLSearchParams(letter.body);
  let renewed = false;
  for (let attempt = 0; current === letter; attempt += 1) {
    if (attempt || repeated) body.set("waited_ms", Math.max(Date.now() - letter.since, 0));
    const answer = await request(letter.action, { method: "POST", body }).catch(() => null);
    if (current !== letter) return;
    const status = answer?.response.status;
    if (answer?.signedOut || (status === 403 && !renewed)) {
      const token = (await freshToken().catch(() => null)) ?? (await signIn());
      if (!token) return settle(letter);
      body.set("csrf", token);
      renewed = !answer.signedOut;
    } else if (answer && one(answer.response.ok ? "main" : "form[data-safe]", answer.page)) {
      return accept(letter, answer);
    } else if (status >= 400 && status < 500) {
      settle(letter);
      one("#banner-unsent span").textContent = answer.data?.error?.message ?? "";
      return banner("unsent", true);
    } else {
      banner("offline", false);
      banner("retrying", true);
      await pause(Math.min(500 * 2 ** attempt, LONGEST_PAUSE_MS));
    }
  }
}

async function send(event) {
  const form = event.target;
  if (!form.dataset.safe) return;
  event.preventDefault();
  if (form.ariaBusy || current || one("[type=submit][aria-disabled]", form)) return;
  form.dataset.dirty = "";
  form.since ??= Date.now();
  lock(true);
  banner("unsent", false);
  await previewed();
  const body = new URLSearchParams(new FormData(form));
  if (event.submitter?.name) body.set(event.submitter.name, event.submitter.value);
  const letter = { key: body.get("key"), since: form.since, page: location.pathname };
  const draft = { draft: draftName(form), names: namesOf(form) };
  const repeated = form.sent;
  form.sent = true;
  deliver({ ...letter, ...draft, action: form.getAttribute("action"), body: String(body) }, repeated);
}

/** The second tap of a double tap must not send the form that the first one brought up. */
function ignoreSecondTap(root) {
  for (const button of all("form[data-safe] [type=submit]", root)) {
    const allow = () => button.removeAttribute("aria-disabled");
    button.setAttribute("aria-disabled", "true");
    button.form.addEventListener("input", ({ isTrusted }) => isTrusted && allow());
    setTimeout(allow, SECOND_TAP_MS);
  }
}

/** Takes up what was still unanswered when the page was left. */
export function resume() {
  const letters = namesUnder(outbox()).map(recall).filter(Boolean);
  const own = letters.find((letter) => letter.page === location.pathname);
  if (own) deliver(own, true);
  else if (letters.length && one("#banner-owed")) {
    one("#banner-owed a").href = letters[0].page;
    banner("owed", true);
  }
}

export function startSending() {
  document.addEventListener("submit", send);
  one("#banner-retrying button")?.addEventListener("click", () => current && settle(current));
  whenShown((root) => root !== document && ignoreSecondTap(root));
}
