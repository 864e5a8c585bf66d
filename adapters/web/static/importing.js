// Chosen files are shown as they would be read, and a cell can be told what it holds.
import { all, one, parse } from "./page.js";

let turn = 0;

async function show(form, pointed = {}) {
  const [own, status] = [(turn += 1), one("[data-reading]", form)];
  if (!form.elements.files.files.length) return one("#preview").replaceChildren();
  const body = new FormData(form);
  for (const [name, value] of Object.entries(pointed)) body.set(name, value);
  status.textContent = status.dataset.reading;
  one("#preview").setAttribute("aria-busy", "true");
  const page = await fetch("/import/preview", { method: "POST", body })
    .then(async (response) => parse(await response.text()))
    .catch(() => parse(""));
  if (own !== turn) return;
  const scrolled = all("#preview .marked").map((each) => [each.scrollLeft, each.scrollTop]);
  if (one("#preview", page)) {
    for (const id of ["#preview", "#layouts"]) one(id).replaceWith(one(id, page));
    if (pointed.cell) all("#preview .marked").forEach((each, n) => each.scrollTo(...(scrolled[n] ?? [0, 0])));
    status.textContent = "";
  } else {
    one("#preview").replaceChildren();
    one("#preview").removeAttribute("aria-busy");
    status.textContent = status.dataset.failed;
  }
}

function remember(control) {
  const sheet = control.closest("[data-sheet]");
  const [address, field] = [one("[data-address]", sheet), one("[data-field]", sheet)];
  if (!address.value.trim()) return address.focus();
  if (!field.value) return field.focus();
  const { file } = sheet.closest("[data-file]").dataset;
  show(control.form, { file, sheet: sheet.dataset.sheet, cell: address.value, field: field.value });
}

export function startImporting() {
  document.addEventListener("change", ({ target }) => {
    if (target.form?.matches("[data-imports]") && !target.closest("#preview")) show(target.form);
  });
  document.addEventListener("click", ({ target }) => {
    const cell = target.closest?.("[data-cell]");
    if (cell && cell.closest("#preview")) {
      const sheet = cell.closest("[data-sheet]");
      one(".chosen", sheet)?.classList.remove("chosen");
      cell.classList.add("chosen");
      one("[data-address]", sheet).value = cell.dataset.cell;
      one("[data-field]", sheet).focus();
    } else if (target.matches?.("[data-remember]")) remember(target);
  });
  // Enter here must not send the form, which would store the files.
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches?.("[data-address], [data-field]")) return;
    event.preventDefault();
    remember(event.target);
  });
}
