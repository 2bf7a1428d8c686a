// The form that asks for a token, and the tag that shows the state of the connection.

import { byId, field, fill } from "#web/common/dom.js";

/**
 * @param {string} text
 * @param {"good" | "bad"} tone
 */
export function showConnection(text, tone) {
  const tag = byId("connection");
  // Filling it again would have a screen reader repeat it.
  if (tag.textContent !== text) fill(tag, text).className = `tag ${tone}`;
}

/** @param {import("#web/live/service.js").Service} service */
export async function askForToken(service) {
  showConnection("Needs the token", "bad");
  fill(
    byId("token-label"),
    service.token ? "That token was not accepted. Try again." : "This service needs its token.",
  );
  byId("sign-in").hidden = false;
  field("token").select();
  await new Promise((resolve) => {
    byId("sign-in").addEventListener("submit", (event) => resolve(event.preventDefault()), { once: true });
  });
  service.signIn(field("token").value.trim());
  byId("sign-in").hidden = true;
}
