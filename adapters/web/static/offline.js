// Going on with no connection: copies of pages, and blank forms in the place of the next step.
import { letters, lettersOf } from "./outbox.js";
import { all, announce, banner, connection, newKey, one, parse, replaceMain, whenShown } from "./page.js";
import { copyOf, forgetOthers, restock } from "./shelf.js";

const LULL_MS = 1000;
const EVERY_MS = 60_000;
let stocking = Promise.resolve();
let timer = 0;

function stock() {
  clearTimeout(timer);
  delete document.documentElement.dataset.stocked;
  const mine = (timer = setTimeout(() => {
    const done = () => mine === timer && (document.documentElement.dataset.stocked = "");
    stocking = stocking.then(restock).then(done, () => {});
  }, LULL_MS));
}

function replaceStep(...parts) {
  const step = one("#step");
  step.replaceChildren(...parts);
  step.className = "card step quiet";
  step.dataset.live = "blank";
  return step;
}

/** The step that the page asks for has been entered, and only the server knows the next. */
async function offerBlankForms() {
  const main = one("main");
  const html = main.dataset.forms && (await copyOf(main.dataset.forms));
  const waiting = lettersOf(location.pathname);
  if (!main.dataset.forms || !main.isConnected || !waiting.length || one("form[data-dirty]")) return;
  main.dataset.run = waiting.at(-1).run;
  replaceStep(...(html ? parse(html).body.childNodes : []));
}

function openBlankForm(button) {
  const step = replaceStep(button.nextElementSibling.content.cloneNode(true));
  const { elements } = one("form", step);
  elements.key.value = newKey();
  elements.seen.value = one("main").dataset.version;
  announce(step, { answer: true });
}

async function openCopy(url) {
  const html = await copyOf(url.pathname);
  const asksMore = ["correct", "action"].some((name) => url.searchParams.has(name));
  banner("not-kept", !html || asksMore);
  if (!html || asksMore) return;
  const page = parse(html);
  const styles = (root) => all("link[rel=stylesheet]", root);
  styles(document).slice(1).forEach((each) => each.remove());
  document.head.append(...styles(page).slice(1));
  history.replaceState(null, "", url.pathname);
  one(".menu[open]")?.removeAttribute("open");
  replaceMain(page, { answer: true });
}

function onClick(event) {
  const link = event.target.closest("a[href]");
  if (event.target.closest("[data-blank]")) openBlankForm(event.target.closest("[data-blank]"));
  else if (event.target.closest("[data-choose]")) {
    delete one("#step form").dataset.dirty;
    offerBlankForms();
  } else if (link && connection.lost && !event.defaultPrevented && !link.hash) {
    event.preventDefault();
    openCopy(new URL(link.href));
  }
}

/** The search box, and signing out, would end on the browser's own page of error. */
function onSubmit(event) {
  if (!connection.lost || event.target.dataset.safe || event.target.closest("dialog")) return;
  event.preventDefault();
  banner("not-kept", true);
}

/** A copy may be opened many times, so the key that it came with is not its own. */
function adopt(root) {
  const main = one("main");
  if (root !== document && root !== main) return;
  if ("copy" in main.dataset) {
    connection.lost = true;
    banner("offline", true);
    all("form[data-safe] [name=key]").forEach((key) => (key.value = newKey()));
  }
  if (lettersOf(location.pathname).some((letter) => !letter.held) && !location.search) offerBlankForms();
}

export function startOffline() {
  forgetOthers();
  if (!("works" in document.body.dataset)) return;
  navigator.serviceWorker?.register("/worker.js").catch(() => {});
  whenShown(adopt);
  document.addEventListener("click", onClick);
  document.addEventListener("submit", onSubmit);
  document.addEventListener("queued", offerBlankForms);
  document.addEventListener("delivery", ({ detail }) => detail.outcome === "stored" && !letters().length && stock());
  addEventListener("offline", () => (connection.lost = true));
  addEventListener("online", () => (connection.lost = false));
  setInterval(stock, EVERY_MS);
  stock();
}
