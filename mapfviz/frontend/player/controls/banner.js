// Says that the plan on screen is not the one that was given, or why a what-if was refused.

import { fill, html } from "../../common/dom.js";
import { button, press } from "../widgets.js";
import { counted } from "../words.js";

/** @typedef {import("../session.js").Session} Session */

/** @param {string} name @param {number} now @param {number} [before] */
function compared(name, now, before) {
  return `${name} ${now}${before === undefined || before === now ? "" : ` (was ${before})`}`;
}

/** @param {any} scene */
function verdict({ faultCount, conflicts }) {
  return html(
    "b",
    { class: faultCount ? "bad" : "" },
    `${faultCount ? counted(faultCount, "conflict") : "no conflicts"} under ${conflicts}`,
  );
}

/** The same delay, with and without the order. @param {Session} session @param {boolean} keepOrder */
function delaySwitch(session, keepOrder) {
  const redo = (/** @type {boolean} */ keep) => () => session.request("redo-delay", { keepOrder: keep });
  const kept = button("Keep the order", "Those who come later in the order wait, so the delay spreads", redo(true));
  const fixed = button("Fixed timetable", "All others keep their times", redo(false));
  press(kept, keepOrder);
  press(fixed, !keepOrder);
  return [kept, fixed];
}

/** @param {Session} session */
function changeRow(session) {
  const { changes, before, conflicts, givenConflicts } = session.data.whatIf;
  const scene = session.plan?.scene;
  if (!scene || (!changes.length && conflicts === givenConflicts)) return undefined;
  const reset = button("Reset", "Back to the plan as it was given", () => session.request("reset"));
  if (!changes.length) {
    const text = html("p", {}, html("b", {}, "Rechecked. "), "The same plan has ", verdict(scene), ".");
    return html("div", { class: "changed" }, text, reset);
  }
  const { words, request } = changes.at(-1);
  const earlier = changes.length > 1 ? `, after ${counted(changes.length - 1, "other change")}` : "";
  const costs = `${compared("Makespan", scene.makespan, before?.makespan)}, ${compared("sum of costs", scene.sumOfCosts, before?.sumOfCosts)}`;
  return html(
    "div",
    { class: "changed" },
    html("p", {}, html("b", {}, "Changed plan: "), `${words}${earlier}. ${costs}, `, verdict(scene), "."),
    request.kind === "delay" ? delaySwitch(session, request.keepOrder) : [],
    changes.length > 1 && button("Undo", "Take back the last change", () => session.request("undo")),
    reset,
  );
}

/** @param {Session} session */
export function banner(session) {
  const element = html("div", { class: "banner", role: "status" });
  let shown = "";
  session.on("data", () => {
    const { whatIf, scene } = session.data;
    const wanted = JSON.stringify([whatIf, scene?.id]);
    if (wanted === shown) return;
    shown = wanted;
    if (element.matches(":focus-within")) session.root.focus({ preventScroll: true });
    const dismiss = button("Dismiss", "Back to the plan", () => session.request("dismiss"));
    const refusal = whatIf?.refusal && html("div", { class: "refused" }, html("p", {}, whatIf.refusal), dismiss);
    const change = whatIf && changeRow(session);
    session.root.classList.toggle("is-changed", Boolean(change));
    fill(element, [change, refusal]);
  });
  return element;
}
