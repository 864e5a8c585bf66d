// The server's time, and the countdowns. A tablet's own clock only measures what has elapsed.
import { recall, remember } from "./memory.js";
import { all, whenShown } from "./page.js";

const COUNTED_IN_SECONDS = 600;
let lead = recall("lead") ?? 0;

export const now = () => Date.now() + lead;

export function setClock(iso) {
  if (!iso) return;
  const measured = Date.parse(iso) - Date.now();
  if (Math.abs(measured - lead) > 1000) remember("lead", measured);
  lead = measured;
}

function span(seconds, ahead, words) {
  if (ahead && seconds < COUNTED_IN_SECONDS) {
    const rest = `${String(seconds % 60).padStart(2, "0")}\u00a0${words.seconds}`;
    return `${Math.floor(seconds / 60)}\u00a0${words.minutes} ${rest}`;
  }
  const minutes = Math.max(Math.ceil(seconds / 60), 1);
  const days = minutes > 72 * 60 ? Math.floor(minutes / 1440) : 0;
  const parts = [
    [days, words.days],
    [Math.floor((minutes - days * 1440) / 60), words.hours],
    [days ? 0 : minutes % 60, words.minutes],
  ];
  return parts.flatMap(([count, unit]) => (count ? `${count}\u00a0${unit}` : [])).join(" ");
}

function tick() {
  const words = document.body.dataset;
  for (const element of all("time[data-ahead]")) {
    const seconds = Math.ceil((Date.parse(element.dateTime) - now()) / 1000);
    const ahead = seconds > 0;
    const pattern = ahead ? element.dataset.ahead : words.ago;
    element.textContent = pattern.replace("…", span(Math.abs(seconds), ahead, words));
    if (!ahead && element.counting) document.dispatchEvent(new Event("elapsed"));
    element.counting = ahead;
  }
  document.dispatchEvent(new Event("tick"));
}

export function startClock() {
  // The time that a copy of a page gives is that of the copying.
  setClock(document.querySelector("main:not([data-copy])")?.dataset.now);
  whenShown(tick);
  setInterval(tick, 1000);
}
