// Sends the outbox, a letter at a time, until the server answers. It tells a repeat by its key.
import { drop, keep, letters, nextLetter } from "./outbox.js";
import { banner, one, request } from "./page.js";
import { freshToken } from "./signin.js";

const LONGEST_PAUSE_MS = 5000;
/** No retry gets past these, and they must not hold up the other tests. */
const LASTING_FAILURES = ["store.test-damaged", "web.fault"];
let delivering = false;
let wake = () => {};

/** `outcome` is stored, returned, signed-out or unanswered. */
const tell = (outcome, letter, answer) =>
  document.dispatchEvent(new CustomEvent("delivery", { detail: { outcome, letter, answer } }));

async function post(letter) {
  const body = new URLSearchParams(letter.body);
  if (letter.fresh) keep(Object.assign(letter, { fresh: false }));
  else body.set("waited_ms", Math.max(Date.now() - letter.since, 0));
  // The token is this page's, and so good only for the session of the user whose letter it is.
  body.set("csrf", one("[name=csrf]").value);
  return request(letter.action, { method: "POST", body }).catch(() => null);
}

/** Says whether the letter is dealt with. */
async function deliver(letter) {
  let answer = await post(letter);
  if (answer?.signedOut || answer?.response.status === 403) {
    const token = await freshToken().catch(() => undefined);
    if (token === null) banner("signed-out", true);
    if (!token) return !tell(token === null ? "signed-out" : "unanswered", letter);
    answer = await post(letter);
  }
  const { status, ok } = answer?.response ?? {};
  const error = answer?.data?.error;
  if (ok && one("main", answer.page)) {
    drop(letter);
    return tell("stored", letter, answer);
  }
  if ((status >= 400 && status < 500 && !answer.signedOut) || LASTING_FAILURES.includes(error?.code)) {
    const said = error?.message ?? one("[role=alert]", answer.page)?.textContent.replace(/\s+/g, " ");
    if (letters().some(({ key }) => key === letter.key)) keep({ ...letter, held: said || String(status) });
    return tell("returned", letter, answer);
  }
  return !tell("unanswered", letter);
}

export async function deliverAll() {
  wake();
  if (delivering) return;
  delivering = true;
  try {
    for (let failures = 0, letter; (letter = nextLetter()); ) {
      failures = (await deliver(letter)) ? 0 : failures + 1;
      if (!failures) continue;
      await new Promise((resolve) => {
        wake = resolve;
        setTimeout(resolve, Math.min(250 * 2 ** failures, LONGEST_PAUSE_MS));
      });
    }
  } finally {
    delivering = false;
  }
}
