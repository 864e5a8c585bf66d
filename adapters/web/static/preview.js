// Amounts that follow from what is typed, such as the water for a target, keep up with it.
// A field that the person has changed is theirs, and is left alone.
import { all } from "./page.js";

const LULL_MS = 200;
const PATIENCE_MS = 3000;
let owed = null;
let latest = Promise.resolve();
let timer = 0;
let turn = 0;

const offerFor = (input) => input.form.elements[`${input.name}:offered`];

function offer(form, { amounts = {}, instructions = {} }) {
  for (const each of all("[data-instruction]", form.closest("#step"))) {
    // The server has escaped it.
    if (instructions[each.dataset.instruction]) each.innerHTML = instructions[each.dataset.instruction];
  }
  for (const [name, amount] of Object.entries(amounts)) {
    const input = form.elements[name];
    if (input?.type !== "text" || input.touched || !offerFor(input) || input.value === amount) continue;
    if (input.value !== offerFor(input).value) continue;
    const selected = document.activeElement === input;
    input.value = input.dataset.offered = offerFor(input).value = amount;
    if (selected) input.select();
  }
}

async function ask(form) {
  const own = (turn += 1);
  try {
    const body = new URLSearchParams(new FormData(form));
    const signal = AbortSignal.timeout?.(PATIENCE_MS);
    const response = await fetch(form.dataset.preview, { method: "POST", body, signal });
    const found = response.ok ? await response.json() : {};
    if (own === turn && form.isConnected) offer(form, found);
  } catch {
    // The server looks at the amounts again before it stores them.
  }
}

/** Resolves once the amounts on the screen follow from all that was typed. */
export function previewed() {
  clearTimeout(timer);
  if (owed) latest = ask(owed);
  owed = null;
  return latest;
}

export function startPreview() {
  document.addEventListener("input", ({ target }) => {
    if (!target.form?.dataset.preview) return;
    if (offerFor(target)) offerFor(target).value = target.dataset.offered = "";
    owed = target.form;
    clearTimeout(timer);
    timer = setTimeout(previewed, LULL_MS);
  });
}
