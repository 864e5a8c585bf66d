// On a round: a label that is scanned or typed leads to its row, and Enter there leads back.
import { all, one, whenShown } from "./page.js";

// As the server compares labels: any letter case, and Russian letters as those that they look like.
const [RUSSIAN, LATIN] = ["авекмнорстухё–—", "abekmhopctyxe--"];
// A scanner presses keys, so under the Russian layout it types the letters that share them.
const [KEYS, UNDER_THEM] = ["йцукенгшщзхъфывапролджэячсмитьбю.ЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮ,", "qwertyuiop[]asdfghjkl;'zxcvbnm,./QWERTYUIOP{}ASDFGHJKL:\"ZXCVBNM<>?"];

const swapped = (text, from, to) => [...text].map((each) => to[from.indexOf(each)] ?? each).join("");
const keyOf = (label) => swapped(label.trim().toLowerCase(), RUSSIAN, LATIN).replace(/^(\d\d)-0*(\d)/, "$1-$2");

function labelIn(typed) {
  const [, code] = /scan\/?\?code=([^&#\s]*)/i.exec(`${typed} ${swapped(typed, KEYS, UNDER_THEM)}`) ?? [];
  return (code ? new URLSearchParams(`c=${code}`).get("c") : typed.trim()).replace(/^tin:/i, "");
}

function freeRow(form, label) {
  const template = one("template", form);
  const taken = all("[name=row]", form).map(({ value }) => (/^\d+$/.test(value) ? Number(value) : 0));
  const html = template.innerHTML.replaceAll("NUMBER", Math.max(0, ...taken) + 1);
  template.insertAdjacentHTML("beforebegin", html);
  const row = template.previousElementSibling;
  Object.assign(row.dataset, { free: "" });
  one("[name$=':label']", row).value = label;
  return row;
}

function find(finder) {
  const [form, label] = [finder.form, labelIn(finder.value)];
  const rows = all(".stop", form);
  const named = (row) => row.dataset.label ?? one("[name$=':label']", row)?.value ?? "";
  const byLabel = rows.filter((row) => keyOf(named(row)) === keyOf(label));
  const found = byLabel.length ? byLabel : rows.filter((row) => keyOf(row.dataset.test ?? "") === keyOf(label));
  one("[data-several]", form).hidden = found.length < 2;
  rows.forEach((row) => row.classList.toggle("found", found.includes(row)));
  if (found.length > 1) return found[0].scrollIntoView({ block: "center" });
  const row = found[0] ?? freeRow(form, label);
  finder.value = "";
  row.dataset.returns = "";
  const control = one("[inputmode], [name$=':value']", row);
  control.focus();
  control.select();
}

export function startRound() {
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.id !== "finder" || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (event.target.value.trim()) find(event.target);
  });
  // A draft may hold rows that the page does not list.
  document.addEventListener("draft", ({ target, detail }) => {
    const numbers = Object.keys(detail).map((name) => Number(/^(\d+):label$/.exec(name)?.[1] ?? 0));
    while (one("#finder", target) && all("[data-free]", target).length < Math.max(0, ...numbers)) freeRow(target, "");
  });
  document.addEventListener("queued", ({ detail }) => all("[data-free]", detail.form).forEach((row) => row.remove()));
  whenShown((root) => one(".finder", root)?.removeAttribute("hidden"));
}
