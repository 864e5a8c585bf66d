// The grid of samples. The server reads what is pasted, and sends the grid back filled in.
import { all, one } from "./page.js";

function onPaste(event) {
  const { target } = event;
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!target.matches("td input") || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  target.form.elements.pasted.value = text;
  target.form.elements.at.value = target.name;
  target.form.requestSubmit(one("[value=given]", target.form));
}

/** A tick in the head stands for its whole column, until one of that column is taken off. */
function onTick({ target }) {
  if (target.type !== "checkbox") return;
  const [line, method] = target.name.split(".");
  if (line === "all") all(`[name$=".${method}"]`, target.form).forEach((each) => (each.checked = target.checked));
  else if (!target.checked) target.form.elements[`all.${method}`].checked = false;
}

/** Enter goes down, as in a spreadsheet, and does not send a half-typed order. */
function onEnter(event) {
  const { target } = event;
  if (event.key !== "Enter" || !target.matches("input[type=text], input[type=checkbox]")) return;
  event.preventDefault();
  const [line, name] = target.name.split(".");
  const texts = all("input[type=text]", target.form);
  (name ? target.form.elements[`${Number(line) + 1}.${name}`] : texts[texts.indexOf(target) + 1])?.focus();
}

export function startGrid() {
  const form = one("form[data-grid]");
  form?.addEventListener("paste", onPaste);
  form?.addEventListener("change", onTick);
  form?.addEventListener("keydown", onEnter);
}
