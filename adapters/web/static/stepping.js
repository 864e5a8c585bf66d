// Stepping through a history with the arrow keys, the slider or a tap.
import { announce, banner, one, request, whenShown } from "./page.js";

let wanted = 0;

async function go(version) {
  const slider = one("#version");
  const own = (wanted = Math.min(Math.max(version, 1), Number(slider.max)));
  slider.value = own;
  const url = `${location.pathname}?version=${own}`;
  const answer = await request(url).catch(() => null);
  if (own !== wanted) return;
  banner("offline", !answer);
  if (!answer) return;
  if (!answer.response.ok || answer.signedOut) return location.assign(url);
  one("#frame").replaceWith(one("#frame", answer.page));
  one(".timeline [aria-current]")?.removeAttribute("aria-current");
  one(`.timeline [data-version="${own}"]`)?.setAttribute("aria-current", "step");
  history.replaceState(null, "", url);
  announce(one("#frame"));
}

function centre() {
  const [list, event] = [one(".timeline"), one(".timeline [aria-current]")];
  if (event) list.scrollTop = event.offsetTop - (list.clientHeight - event.offsetHeight) / 2;
}

export function startStepping() {
  const slider = one("#version");
  if (!slider || !one(".timeline")) return;
  wanted = Number(slider.value);
  whenShown(centre);
  slider.addEventListener("change", () => go(Number(slider.value)));
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-version], a[data-move]");
    if (!link || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    go(Number(link.dataset.version ?? wanted + Number(link.dataset.move)));
  });
  document.addEventListener("keydown", (event) => {
    const to = { ArrowLeft: wanted - 1, ArrowRight: wanted + 1, Home: 1, End: Infinity }[event.key];
    if (to === undefined || event.altKey || event.target.matches("input, .scroll")) return;
    event.preventDefault();
    go(to);
  });
}
