// Enter moves from field to field, and sends the form from the last one.
import { all, one, whenShown } from "./page.js";

function stops(form) {
  const usable = (each) => each.offsetParent && !each.closest("details:not([open])");
  return all("input:not([type=checkbox]), select, textarea", form).filter(usable);
}

function enter(control, options) {
  control.focus(options);
  if (control.matches("input[type=text]")) control.select();
}

export function moveOn(from) {
  const follows = (each) => from.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING;
  const next = stops(from.form).find((each) => follows(each) && each.name !== from.name);
  if (next) enter(next);
  // A doubt is not confirmed by the same press of Enter that ends any other form.
  else if ("deliberate" in from.form.dataset) one("[type=submit]", from.form).focus();
  else from.form.requestSubmit();
}

function onEnter(event) {
  const { target } = event;
  if (event.key !== "Enter" || event.isComposing || !target.form?.dataset.safe) return;
  const whole = event.ctrlKey || event.metaKey;
  if (!whole && !target.matches("input, select")) return;
  event.preventDefault();
  if (event.repeat) return;
  if (whole) target.form.requestSubmit();
  else moveOn(target);
}

/** On a touch screen the keyboard would hide the instruction, so it waits to be called for. */
function begin(root, answer) {
  const form = one("form[data-safe]", root);
  if (answer) scrollTo(0, 0);
  if (!form || (root !== document && !answer)) return;
  const named = one("[aria-invalid=true], [data-first]", form);
  const first = named ?? stops(form)[0] ?? one("[type=submit]", form);
  if (named || !matchMedia("(pointer: coarse)").matches) enter(first, { preventScroll: !named });
  one("[role=alert]", form)?.scrollIntoView({ block: "nearest" });
}

export function startEntry() {
  document.addEventListener("keydown", onEnter);
  whenShown(begin);
}
