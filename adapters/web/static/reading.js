// A tap on the graph fills the fields of a result that is read off it.
import { one } from "./page.js";

const PLACES = { max_dry_density: 2, optimum_moisture_pct: 1 };
const numbers = (text) => text.split(" ").map(Number);

function fill(name, value) {
  const control = name && document.getElementsByName(name)[0];
  if (!control) return;
  const places = PLACES[name.split(":").pop()] ?? 3;
  const digits = { minimumFractionDigits: places, maximumFractionDigits: places, useGrouping: false };
  control.value = value.toLocaleString(document.documentElement.lang, digits);
  control.dispatchEvent(new Event("input", { bubbles: true }));
}

function point(svg, { x, y }) {
  one(".tapped", svg)?.remove();
  const ring = document.createElementNS(svg.namespaceURI, "circle");
  for (const [name, value] of Object.entries({ class: "tapped", cx: x, cy: y, r: 2 })) {
    ring.setAttribute(name, value);
  }
  svg.append(ring);
}

function onTap(event) {
  const holder = event.target.closest("[data-reads]");
  const svg = holder && one("svg", holder);
  if (!svg) return;
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  const [left, top, right, bottom] = numbers(svg.dataset.frame);
  const [first, last, lowest, highest] = numbers(svg.dataset.span);
  if (at.x < left || at.x > right || at.y < top || at.y > bottom) return;
  fill(holder.dataset.x, first + ((at.x - left) / (right - left)) * (last - first));
  fill(holder.dataset.y, lowest + ((bottom - at.y) / (bottom - top)) * (highest - lowest));
  point(svg, at);
}

export function startReading() {
  document.addEventListener("click", onTap);
}
