// The keys that a phone's numeric keypad lacks, in a strip just above it.
import { moveOn } from "./entry.js";
import { one } from "./page.js";

const numeric = (element) => element?.matches("input[inputmode=decimal], input[inputmode=numeric]");

function press(key, input) {
  if (key === "next") return input.form.matches("[data-safe], [data-keys]") ? moveOn(input) : input.blur();
  if (key === "-") {
    const start = input.value.slice(0, input.selectionStart).search(/[^; ]*$/);
    const signed = input.value[start] === "-";
    input.setRangeText(signed ? "" : "-", start, start + Number(signed), "preserve");
    if (input.selectionStart === start && !signed) input.setSelectionRange(start + 1, start + 1);
  } else {
    input.setRangeText(key, input.selectionStart, input.selectionEnd, "end");
  }
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

export function startKeypad() {
  const strip = one(".keys");
  if (!strip || !matchMedia("(pointer: coarse)").matches) return;
  const place = () => {
    const input = document.activeElement;
    strip.hidden = !numeric(input);
    one("[value='; ']", strip).hidden = !input?.hasAttribute("data-several");
    const covered = innerHeight - visualViewport.height - visualViewport.offsetTop;
    strip.style.bottom = `${Math.max(covered, 0)}px`;
  };
  document.addEventListener("focusin", place);
  document.addEventListener("focusout", () => setTimeout(place));
  document.addEventListener("shown", place);
  visualViewport.addEventListener("resize", place);
  visualViewport.addEventListener("scroll", place);
  // The field keeps the focus, or the keypad would close.
  strip.addEventListener("mousedown", (event) => event.preventDefault());
  strip.addEventListener("click", ({ target }) => {
    const key = target.closest("button")?.value;
    if (key && numeric(document.activeElement)) press(key, document.activeElement);
  });
}
