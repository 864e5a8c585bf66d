// What is typed into a form marked data-safe outlives a reload. A draft keeps its form's key and
// the version that it saw, so that it can neither be stored twice nor overwrite newer work.
import { namesUnder, recall, remember } from "./memory.js";
import { all, one, userOf, whenShown } from "./page.js";

const KEPT_MS = 14 * 24 * 3600 * 1000;
const STAMPS = ["key", "seen"];

export const draftName = (form) => `draft:${userOf()}:${form.dataset.safe}`;

const controls = (form) =>
  [...form.elements].filter((each) => each.name && !["hidden", "password", "submit"].includes(each.type));
const ticks = (control) => control.type === "checkbox" || control.type === "radio";

/** Rows that are not on the screen stay in the draft. */
function others(name, names) {
  return Object.entries(recall(name)?.values ?? {}).filter(([each]) => !names.includes(each));
}

function save(form) {
  const [data, name] = [new FormData(form), draftName(form)];
  const names = controls(form).map((control) => control.name);
  const typed = controls(form)
    .filter((control) => control.touched || (!control.dataset.offered && data.get(control.name)))
    .map((control) => [control.name, data.get(control.name) ?? ""]);
  const stamps = Object.fromEntries(STAMPS.map((stamp) => [stamp, data.get(stamp)]));
  const values = Object.fromEntries([...others(name, names), ...typed]);
  remember(name, { values, stamps, saved: Date.now() });
}

export function dropDraft(name, names) {
  const rest = others(name, names);
  const stamps = { seen: recall(name)?.stamps.seen };
  remember(name, rest.length ? { values: Object.fromEntries(rest), stamps, saved: Date.now() } : null);
}

export const namesOf = (form) => controls(form).map((control) => control.name);

/** A tin that was scanned after its row had been typed into goes to the next free row. */
function keepScanned(form) {
  for (const { name, dataset } of all("[data-given]", form)) {
    const column = all(`[name$=":${name.split(":").pop()}"]`, form);
    const free = column.find((control) => !control.value);
    if (!free || column.some((control) => control.value === dataset.given)) continue;
    free.value = dataset.given;
    one("[data-first]", form)?.removeAttribute("data-first");
    free.dataset.first = "";
  }
}

function restore(form) {
  const draft = recall(draftName(form));
  if (draft) form.dispatchEvent(new CustomEvent("draft", { detail: draft.values, bubbles: true }));
  const known = controls(form).filter((control) => draft && control.name in draft.values);
  if (!known.some((control) => draft.values[control.name])) return;
  for (const control of known) {
    const value = draft.values[control.name];
    if (ticks(control)) control.checked = control.value === value;
    else control.value = value;
    control.touched = true;
    if (value) control.closest("details")?.setAttribute("open", "");
    if (value) control.closest("[hidden]")?.removeAttribute("hidden");
  }
  keepScanned(form);
  for (const [stamp, value] of Object.entries(draft.stamps)) {
    if (value && form.elements[stamp]) form.elements[stamp].value = value;
  }
  one("[data-restored]", form)?.removeAttribute("hidden");
  known.forEach((control) => control.dispatchEvent(new Event("input", { bubbles: true })));
}

export function startDrafts() {
  for (const name of namesUnder("draft:")) {
    if (Date.now() - recall(name)?.saved > KEPT_MS) remember(name, null);
  }
  document.addEventListener("input", ({ target }) => {
    if (!target.form?.dataset.safe || !target.name) return;
    target.touched = true;
    target.form.dataset.dirty = "";
    if (!target.form.dataset.replaces) save(target.form);
  });
  document.addEventListener("click", ({ target }) => {
    const form = target.closest("[data-drop-draft]")?.closest("form");
    if (form) dropDraft(draftName(form), namesOf(form));
  });
  whenShown((root) => {
    for (const form of all("form[data-safe]", root)) {
      // The outbox holds the values of a form that it has handed back.
      if (form.dataset.replaces) continue;
      if ("dirty" in form.dataset) save(form);
      else restore(form);
    }
  });
}
