// The forms that a user has sent and the server has not yet taken, kept on the device in order.
// A letter that came back is `held`, and so are the later ones about the same test.
import { namesUnder, recall, remember } from "./memory.js";
import { userOf } from "./page.js";

const PREFIX = "outbox:";
/** Where the browser stores nothing, a letter lasts as long as the page. */
const unstored = new Map();

const nameOf = (letter) => `${PREFIX}${userOf()}:${letter.key}`;
const ownerOf = (name) => name.slice(PREFIX.length, name.lastIndexOf(":"));
const changed = () => document.dispatchEvent(new Event("outbox"));

export function letters() {
  const stored = namesUnder(PREFIX).filter((name) => ownerOf(name) === userOf() && !unstored.has(name));
  const found = [...stored.map(recall).filter(Boolean), ...unstored.values()];
  return found.sort((one, other) => (one.place ?? 0) - (other.place ?? 0));
}

export const othersWaiting = () => [...new Set(namesUnder(PREFIX).map(ownerOf))].filter((name) => name !== userOf());

export const lettersOf = (path) => letters().filter((letter) => letter.page === path);

/** Says whether the letter will outlive the page. */
export function keep(letter) {
  const stored = remember(nameOf(letter), letter);
  if (stored) unstored.delete(nameOf(letter));
  else unstored.set(nameOf(letter), letter);
  changed();
  return stored;
}

export function drop(letter) {
  unstored.delete(nameOf(letter));
  remember(nameOf(letter), null);
  changed();
}

/** Tests are apart from each other, and a round may be about any of them. */
function overlap(one, other) {
  const rounds = [one, other].filter(({ page }) => ["/oven", "/dials"].includes(page));
  const atBench = ({ page }) => rounds.some((round) => round.page === page) || page.startsWith("/tests/");
  return one.page === other.page || (rounds.length > 0 && [one, other].every(atBench));
}

/** One that was typed in sight of the server's own page waits for nothing that is held. */
export function nextLetter() {
  const waiting = [];
  for (const letter of letters()) {
    if (!letter.held && (letter.informed || !waiting.some((each) => overlap(each, letter)))) return letter;
    waiting.push(letter);
  }
  return null;
}
