// Enter moves from field to field, past those that seldom need typing, and sends the form from the
// last one.
import { all, one, whenShown } from "./page.js";

const FORMS = "form[data-safe], form[data-keys]";

function stops(form) {
  const usable = (each) => each.offsetParent && !each.closest("details:not([open])");
  const controls = all("input:not([type=checkbox]), [data-stop], select, textarea", form);
  return controls.filter((each) => usable(each) && !("skip" in each.dataset));
}

function enter(control, options) {
  control.focus(options);
  if (control.matches("input[type=text]")) control.select();
}

export function moveOn(from, { sends = true } = {}) {
  const follows = (each) => from.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING;
  const next = stops(from.form).find((each) => follows(each) && each.name !== from.name);
  const found = from.closest("[data-returns]");
  if (found && !found.contains(next ?? null)) {
    delete found.dataset.returns;
    enter(one("#finder"), { preventScroll: true });
  } else if (next) enter(next);
  // A doubt is not confirmed by the same press of Enter that ends any other form.
  else if (!sends || "deliberate" in from.form.dataset) one("[type=submit]", from.form).focus();
  else from.form.requestSubmit();
}

function onEnter(event) {
  const { target } = event;
  if (event.key !== "Enter" || event.isComposing || !target.form?.matches(FORMS)) return;
  const whole = event.ctrlKey || event.metaKey;
  if (!whole && !target.matches("input, select")) return;
  event.preventDefault();
  if (event.repeat) return;
  if (whole) target.form.requestSubmit();
  else moveOn(target);
}

/** On a touch screen the keyboard would hide the instruction, so it waits to be called for. */
function begin(root, answer) {
  const form = one(FORMS, root);
  if (answer) scrollTo(0, 0);
  if (!form || (root !== document && !answer)) return;
  // On a slow page the person may be typing already.
  if (!answer && document.activeElement?.matches("input, select, textarea")) return;
  const named = one("[aria-invalid=true]", form) ?? one("[data-first]", form);
  const first = named ?? stops(form)[0] ?? one("[type=submit]", form);
  if (named || !matchMedia("(pointer: coarse)").matches) enter(first, { preventScroll: !named });
  one("[role=alert]", form)?.scrollIntoView({ block: "nearest" });
}

export function startEntry() {
  document.addEventListener("keydown", onEnter);
  whenShown(begin);
  const zone = one("[data-zone]");
  if (zone) zone.value ||= Intl.DateTimeFormat().resolvedOptions().timeZone;
}
