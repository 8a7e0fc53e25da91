// @ts-check
// The verdict, where no page around the player gives it: in full screen, and in an exported file.

import { html } from "../../common/dom.js";

/** @param {import("../session.js").Session} session */
export function headline(session) {
  const element = html("p", { class: "headline", role: "status" });
  session.on("data", () => {
    const { verdict, scene, rechecks, whatIf } = session.data;
    element.textContent = verdict || scene?.summary || "";
    element.classList.toggle("bad", Boolean(scene?.faultCount || whatIf?.isRefused));
    session.root.classList.toggle("standalone", Boolean(rechecks));
    session.root.classList.toggle("is-changed", Boolean(whatIf?.isAltered));
  });
  return element;
}
