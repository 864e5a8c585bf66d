// The menu in the bar closes as menus do, and "/" goes to the box for a tin's number.
import { one } from "./page.js";

export function startMenu() {
  document.addEventListener("click", ({ target }) => {
    if (!target.closest(".menu")) one(".menu[open]")?.removeAttribute("open");
    if (target.closest("[data-print]")) print();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") one(".menu[open]")?.removeAttribute("open");
    if (event.key === "/" && !event.target.matches("input, textarea, select") && one("#scan")) {
      event.preventDefault();
      one("#scan").focus();
    }
  });
}
