// The list of what this device has not yet sent.
import { deliverAll } from "./delivery.js";
import { drop, letters, othersWaiting } from "./outbox.js";
import { all, banner, one } from "./page.js";

const LULL_MS = 1000;
const plain = (element) => element?.textContent.replace(/\s+/g, " ").trim() ?? "";

/** A title and the values, in the page's own words. */
export function summaryOf(form) {
  const said = (control) => {
    const label = control.getAttribute("aria-label") ?? plain(control.labels[0]?.firstChild) ?? "";
    if (["checkbox", "radio"].includes(control.type)) return control.checked ? plain(control.labels[0]) : "";
    return control.name && control.value && control.offsetParent ? `${label}: ${control.value}` : "";
  };
  const line = (row) => {
    const values = all("input:not([type=hidden]), select, textarea", row).map(said).filter(Boolean);
    return values.length ? [row.dataset.label, values.join("; ")].filter(Boolean).join(" — ") : "";
  };
  const rows = all(".row, .earlier", form);
  const title = [one("h1 .id") ?? one("h1"), one("#step-title")].map(plain).filter(Boolean).join(" · ");
  return { title, values: (rows.length ? rows : [form]).map(line).filter(Boolean).join("\n") };
}

function item(letter, template) {
  const line = template.content.firstElementChild.cloneNode(true);
  const moment = { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
  one("b", line).textContent = letter.title ?? letter.page;
  one("time", line).textContent = new Date(letter.since).toLocaleString(document.documentElement.lang, moment);
  one(".small", line).textContent = letter.values ?? "";
  Object.assign(one(".notice", line), { textContent: letter.held ?? "", hidden: !letter.held });
  Object.assign(one("a", line), { href: letter.page, hidden: !letter.held });
  one("button", line).addEventListener("click", ({ target }) => {
    if (!confirm(target.dataset.confirm)) return;
    drop(letter);
    if (one(`form[data-replaces="${letter.key}"]`)) location.reload();
    else deliverAll();
  });
  return line;
}

/** A letter that is on its way for the first time is not yet news. */
function list() {
  const [panel, others] = [one("#banner-unsent"), othersWaiting()];
  const waiting = letters();
  const held = waiting.some((letter) => letter.held);
  panel.hidden = !waiting.length || (panel.hidden && !held && Boolean(one("[aria-busy]")));
  panel.className = held ? "bad" : "warn";
  one("[data-count]", panel).textContent = waiting.length;
  one("[data-held]", panel).hidden = !held;
  one("ol", panel).replaceChildren(...waiting.map((letter) => item(letter, one("template", panel))));
  one("#banner-others").textContent = one("#banner-others").dataset.text.replace("…", () => others.join(", "));
  banner("others", others.length > 0);
}

export function startUnsent() {
  if (!one("#banner-unsent")) return;
  // A refusal that its own form takes back is held for an instant only.
  document.addEventListener("outbox", () => queueMicrotask(list));
  document.addEventListener("queued", list);
  addEventListener("storage", () => setTimeout(list, LULL_MS));
  list();
}
