// The panel under the event graph, with its tabs: arrival times, rounds and atoms.

import { html } from "../../common/dom.js";
import { AtomBrowser } from "./atoms.js";
import { Table } from "./table.js";
import { panel } from "../widgets.js";

/** @param {import("../session.js").Session} session */
export function detailsPanel(session) {
  const table = new Table(session);
  const atoms = new AtomBrowser(session);
  const tab = (/** @type {string} */ text, /** @type {string} */ title) => {
    const element = html("button", { type: "button", role: "tab", title, onclick: () => open(element) }, text);
    return element;
  };
  const arrivals = tab("Arrival times", "When each agent reaches and leaves each vertex");
  const rounds = tab("Rounds", "How the earliest arrival times follow from the order, round by round");
  const answerSet = tab("Atoms", "The answer set");
  const tabs = html("div", { role: "tablist" }, arrivals, rounds, answerSet);
  const element = panel(
    "details",
    "Table",
    [tabs, table.arrivalTools, table.roundTools],
    [table.element, atoms.element],
  );
  let chosen = arrivals;

  /** @param {HTMLButtonElement} wanted */
  function open(wanted) {
    chosen = wanted;
    for (const each of tabs.children) each.setAttribute("aria-selected", String(each === chosen));
    table.arrivalTools.hidden = chosen !== arrivals;
    table.roundTools.hidden = chosen !== rounds;
    table.element.hidden = chosen === answerSet;
    atoms.element.hidden = chosen !== answerSet;
    table.showRound(chosen === rounds ? 0 : undefined);
    resize();
  }

  function resize() {
    session.root.style.setProperty("--table-height", chosen === answerSet ? "100%" : `${table.fullHeight + 44}px`);
  }

  session.on("data", () => {
    answerSet.hidden = !session.data.atoms;
    if (answerSet.hidden && chosen === answerSet) open(arrivals);
    resize();
  });
  open(arrivals);
  return element;
}
