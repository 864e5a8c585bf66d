// A field takes its value from a balance or a gauge: by its button, or by the instrument's Print key
// while it has the focus. The server gives a receipt, by which it knows the value again.
import { moveOn } from "./entry.js";
import { recall, remember } from "./memory.js";
import { all, newKey, one, pause, request, whenShown } from "./page.js";

/** A field that was left in focus stops listening, so that it does not hold the balance all day. */
const LISTENS_MS = 120000;
const AGAIN_MS = 2000;
const device = recall("device") ?? newKey();
let listening = null;

const receiptOf = (input) => input.form.elements[`${input.name}:read`];
/** A mass is weighed where it was last time; a gauge belongs to its specimen. */
const choiceName = ({ name, dataset }) =>
  `instrument:${dataset.takes === "mm" ? location.pathname + name : name.replace(/^\d+\.([a-z-]+).*:/, "$1:")}`;

function fill(input, { value, receipt }) {
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
  input.after(Object.assign(document.createElement("input"), { type: "hidden", name: `${input.name}:read`, value: receipt }));
  input.classList.add("was-read");
}

/** Says whether the field was filled, or is null if the instrument cannot be had now. */
async function take(input, more = {}, signal = undefined) {
  const { select, said } = input.taker;
  const body = new URLSearchParams({ csrf: input.form.elements.csrf.value, instrument: select.value, control: input.name, ...more });
  const { data } = await request("/readings", { method: "POST", body, ...(signal && { signal }) }).catch(() => ({}));
  if (signal?.aborted || !input.isConnected || input.form.inert) return null;
  const fits = data?.unit === input.dataset.takes;
  const problem = data ? (data.problem ?? (data.value && !fits ? said.dataset.otherUnit : "")) : said.dataset.lost;
  if (problem || fits || said.dataset.lasts) said.textContent = problem;
  said.dataset.lasts = !data || data.code === "reading.unreachable" ? "yes" : "";
  if (fits) fill(input, data);
  return said.dataset.lasts ? null : fits;
}

function stop() {
  listening?.abort();
  listening = null;
}

async function listen(input) {
  stop();
  const { signal } = (listening = new AbortController());
  const until = performance.now() + LISTENS_MS;
  while (!signal.aborted && input.isConnected && performance.now() < until) {
    const taken = document.hidden ? null : await take(input, { device }, signal);
    if (taken) return moveOn(input);
    if (taken === null) await pause(AGAIN_MS);
  }
}

async function onButton(input, button) {
  if (button.ariaBusy) return;
  stop();
  button.ariaBusy = "true";
  const taken = await take(input);
  button.ariaBusy = null;
  if (taken) moveOn(input, { sends: false });
  if (document.activeElement === input) listen(input);
}

function equip(input) {
  const template = one("template.taker", input.form);
  const [holder, said] = template?.content.cloneNode(true).children ?? [];
  if (!holder || input.taker) return;
  const [select, button] = holder.children;
  all("option", select).forEach((each) => each.dataset.unit === input.dataset.takes || each.remove());
  if (!select.length) return;
  select.hidden = select.length < 2;
  select.value = recall(choiceName(input));
  select.selectedIndex = Math.max(select.selectedIndex, 0);
  select.addEventListener("change", () => {
    remember(choiceName(input), select.value);
    input.focus();
  });
  button.title = button.ariaLabel = button.dataset[input.dataset.takes];
  // The field keeps the focus, and a touch screen's keyboard stays as it is.
  button.addEventListener("mousedown", (event) => event.preventDefault());
  button.addEventListener("click", () => onButton(input, button));
  input.taker = { select, said };
  input.after(holder);
  input.closest(".field").append(said);
  input.classList.toggle("was-read", Boolean(receiptOf(input)));
  if (document.activeElement === input) listen(input);
}

export function startInstruments() {
  remember("device", device);
  whenShown((root) => all("input[data-takes]", root).forEach(equip));
  document.addEventListener("focusin", ({ target }) => (target.taker ? listen(target) : stop()));
  document.addEventListener("focusout", stop);
  document.addEventListener("input", ({ target }) => {
    if (!target.taker) return;
    receiptOf(target)?.remove();
    target.classList.remove("was-read");
  });
  document.addEventListener("queued", ({ detail }) => {
    all("[name$=':read']", detail.form).forEach((each) => each.remove());
    all(".was-read", detail.form).forEach((each) => each.classList.remove("was-read"));
  });
}
