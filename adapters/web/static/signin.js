// Signing in again without leaving the page, as the person whose page it is.
import { all, banner, one, request, userOf } from "./page.js";

function adopt(session) {
  if (session?.user?.name !== userOf()) return null;
  all("[name=csrf]").forEach((input) => (input.value = session.csrf));
  return session.csrf;
}

/** The present token for forms, or null unless the same person is still signed in. */
export async function freshToken() {
  return adopt((await request("/session")).data);
}

async function attempt(password, problem) {
  let said = problem.dataset.offline;
  try {
    const { csrf } = (await request("/session")).data;
    const headers = { "Content-Type": "application/json", "X-CSRF-Token": csrf };
    const body = JSON.stringify({ name: userOf(), password });
    const { data } = await request("/session", { method: "POST", headers, body });
    if (!data.error) return adopt(data);
    said = data.error.message;
  } catch {
    // The connection is the problem, as `said` has it.
  }
  problem.textContent = said;
  problem.hidden = false;
  return null;
}

/** Resolves to the new token for forms, or to null if the person gives up. */
export function signIn() {
  const dialog = one("#sign-in-again");
  const problem = one(".notice", dialog);
  const form = one("form", one("template", dialog).content).cloneNode(true);
  let token = null;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    token = await attempt(form.elements.password.value, problem);
    if (token) dialog.close();
  });
  one("[data-close]", form).addEventListener("click", () => dialog.close());
  dialog.append(form);
  dialog.showModal();
  return new Promise((resolve) => {
    const closed = () => {
      form.remove();
      problem.hidden = true;
      if (token) banner("signed-out", false);
      resolve(token);
    };
    dialog.addEventListener("close", closed, { once: true });
  });
}
