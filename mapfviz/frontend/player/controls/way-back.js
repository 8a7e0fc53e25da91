// @ts-check
// The buttons that take a what-if back, or redo a delay the other way.

import { fill, html } from "../../common/dom.js";
import { button, press } from "../widgets.js";

/** @param {import("../session.js").Session} session */
export function wayBack(session) {
  const redo = (/** @type {boolean} */ keepOrder) => () => session.request("redo-delay", { keepOrder });
  const kept = button("Keep the order", "Those who come later in the order wait, so the delay spreads", redo(true));
  const fixed = button("Fixed timetable", "All others keep their times", redo(false));
  const undo = button("Undo", "Take back the last change", () => session.request("undo"));
  const reset = button("Reset", "Back to the plan as it was given", () => session.request("reset"));
  const dismiss = button("Dismiss", "Back to the plan", () => session.request("dismiss"));
  const element = fill(html("div", { class: "row way-back" }), [kept, fixed, undo, reset, dismiss]);
  session.on("data", () => {
    const { changes = [], isAltered = false, isRefused = false } = session.data.whatIf ?? {};
    const [last, focused] = [changes.at(-1), element.querySelector(":focus")];
    kept.hidden = fixed.hidden = isRefused || last?.kind !== "delay";
    press(kept, Boolean(last?.keepOrder));
    press(fixed, !last?.keepOrder);
    undo.hidden = isRefused || changes.length < 2;
    reset.hidden = isRefused || !isAltered;
    dismiss.hidden = !isRefused;
    element.hidden = !isAltered && !isRefused;
    // The focus must stay in the player, or its keys would stop working.
    if (focused?.hasAttribute("hidden")) session.root.focus({ preventScroll: true });
  });
  return element;
}
