// A form marked data-safe goes by way of the outbox. While the server answers, so does the page;
// when it does not, the page is freed for the next entry.
import { deliverAll } from "./delivery.js";
import { draftName, dropDraft, namesOf } from "./drafts.js";
import { drop, keep, letters, lettersOf, nextLetter } from "./outbox.js";
import { all, connection, newKey, one, replaceMain, whenShown } from "./page.js";
import { previewed } from "./preview.js";
import { signIn } from "./signin.js";
import { summaryOf } from "./unsent.js";

const SECOND_TAP_MS = 700;
const PATIENCE_MS = 8000;
/** The letter whose form is on the screen, locked. */
let awaited = null;

function lock(form, locked) {
  if (locked) form.setAttribute("aria-busy", "true");
  else form.removeAttribute("aria-busy");
  form.inert = locked;
}

/** A letter that would not outlive the page keeps its form until it is answered. */
function release() {
  if (!awaited?.lasting) return;
  const { form, letter } = awaited;
  awaited = null;
  dropDraft(letter.draft, letter.names);
  form.reset();
  all("[role=alert], [name=believed]", form).forEach((each) => each.remove());
  for (const control of form.elements) control.touched = false;
  form.elements.key.value = newKey();
  for (const mark of ["dirty", "replaces"]) delete form.dataset[mark];
  lock(form, false);
  one("main").dataset.run = letter.run;
  if (!one("main [data-kept]")) {
    const notice = one("#kept").content.firstElementChild.cloneNode(true);
    notice.dataset.kept = "";
    (form.closest("#step") ?? form).before(notice);
  }
  all("[data-fleeting]").forEach((each) => each.remove());
  scrollTo(0, 0);
  document.dispatchEvent(new CustomEvent("queued", { detail: { form } }));
}

function show({ response, page }, own) {
  const url = new URL(response.url);
  if (response.ok && url.pathname !== location.pathname) {
    // Another page has styles of its own. The form stays locked until that page is there.
    if (own) addEventListener("pagehide", () => lock(own.form, false), { once: true });
    return location.assign(url);
  }
  ["recorded", "repeated"].forEach((name) => url.searchParams.delete(name));
  if (response.ok) history.replaceState(null, "", url);
  replaceMain(page, { answer: true });
}

function onDelivery({ detail: { outcome, letter, answer } }) {
  const own = awaited?.letter.key === letter.key ? awaited : null;
  if (outcome === "signed-out" && own && !own.asked) {
    own.asked = true;
    clearTimeout(own.timer);
    return signIn().then((token) => (token ? deliverAll() : release()));
  }
  if (outcome === "unanswered") return release();
  if (outcome === "signed-out") return;
  const free = letter.page === location.pathname && !awaited && !one("form[data-dirty]");
  if (outcome === "stored") {
    if (own) dropDraft(letter.draft, letter.names);
    if (own) awaited = null;
    if (own || (free && !lettersOf(letter.page).length)) show(answer, own);
  } else if (!one("form[data-safe]", answer.page)) {
    if (own) release();
  } else if (own || free) {
    // Nobody has waited for an answer that comes at once: its form takes the values back.
    const settled = own && !own.form.dataset.replaces;
    if (settled) drop(letter);
    else one("form[data-dirty]", answer.page)?.setAttribute("data-replaces", letter.key);
    awaited = null;
    show(answer, own);
  }
}

async function send(event) {
  const form = event.target;
  if (!form.dataset.safe) return;
  event.preventDefault();
  if (form.ariaBusy || awaited || one("[type=submit][aria-disabled]", form)) return;
  const since = Date.now();
  form.dataset.dirty = "";
  lock(form, true);
  if (!connection.lost) await previewed();
  const body = new URLSearchParams(new FormData(form));
  if (event.submitter?.name) body.set(event.submitter.name, event.submitter.value);
  const [key, earlier, main] = [body.get("key"), letters(), one("main")];
  const replaced = earlier.find((each) => each.key === form.dataset.replaces);
  // Letters of one run knew of each other, so the server sees no conflict between them.
  const run = replaced?.run ?? main.dataset.run ?? earlier.at(-1)?.run ?? key;
  body.set("run", run);
  const letter = {
    ...{ key, since, run, page: location.pathname, action: form.getAttribute("action"), body: String(body) },
    ...{ draft: draftName(form), names: namesOf(form), ...summaryOf(form) },
    place: replaced?.place ?? (earlier.at(-1)?.place ?? 0) + 1,
    fresh: !connection.lost && !nextLetter(),
    informed: !connection.lost && !main.dataset.run && !nextLetter(),
  };
  awaited = { form, letter, lasting: keep(letter), timer: setTimeout(() => awaited?.form === form && release(), PATIENCE_MS) };
  if (replaced && replaced.key !== key) drop(replaced);
  if (connection.lost || nextLetter()?.key !== key) release();
  deliverAll();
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

/** Takes up the outbox. This page's held letter is sent again, to come back in its form. */
export function resume() {
  const held = location.search ? null : lettersOf(location.pathname).find((letter) => letter.held);
  if (held) {
    all("form[data-dirty]").forEach((form) => delete form.dataset.dirty);
    keep({ ...held, held: null });
  }
  deliverAll();
}

export function startSending() {
  document.addEventListener("submit", send);
  document.addEventListener("delivery", onDelivery);
  document.addEventListener("queued", () => ignoreSecondTap(document));
  document.addEventListener("click", ({ target }) => {
    const key = target.closest("[data-drop-draft]")?.closest("form")?.dataset.replaces;
    if (key) drop({ key });
  });
  addEventListener("online", deliverAll);
  whenShown((root) => root !== document && ignoreSecondTap(root));
}
