// @ts-check
// The ground instances of one rule: how many there are, and those of the clock's time, in a list and on the map.

import { fill, html } from "../../common/dom.js";
import { counted } from "../words.js";
import { keyOf } from "./marks.js";

/** @typedef {import("./listing.js").Instance} Instance */
/** @typedef {import("./figures.js").Figure} Figure */

const MOST_LISTED = 100;
/** @type {Record<string, string>} */
const MEANINGS = {
  constraint: "Each forbids that all of its body holds: what is red, together, without what is dashed.",
  choice: "Each allows its head where its body holds.",
  rule: "Each makes its head true where its body holds.",
  edge: "Each adds an edge to a graph that must have no cycle.",
  diff: "Each demands its inequality where its body holds.",
};

export class RuleInstances {
  element = html("div", { class: "instances" });
  /** @type {import("./listing.js").Rule | undefined} */
  #rule;
  #timed = false;
  /** @type {Instance | undefined} */
  #picked;
  #listed = "";

  /** @param {import("./logic.js").Logic} logic */
  constructor(logic) {
    this.logic = logic;
  }

  /** Goes to the nearest time at which the rule has an instance. @param {import("./listing.js").Rule | undefined} rule @param {boolean} timed */
  show(rule, timed) {
    [this.#rule, this.#timed, this.#picked, this.#listed] = [rule, timed, undefined, ""];
    const { now, session } = this.logic;
    const times = (rule?.instances ?? []).flatMap(([, time]) => time ?? []);
    if (timed && times.length && !times.includes(now)) session.clock.seek(times.find((time) => time > now) ?? times[times.length - 1]);
  }

  /** @returns {Figure[]} */
  figures() {
    const current = (this.#rule?.instances ?? []).filter(([, time]) => !this.#timed || time === null || time === this.logic.now);
    if (this.#picked && !current.includes(this.#picked)) this.#picked = undefined;
    this.#list(current);
    const isConstraint = this.#rule?.kind === "constraint";
    const figures = (this.#picked ? [this.#picked] : current).flatMap(([, , marks, absent, applies]) => [
      ...marks.map((mark) => ({ mark, look: isConstraint ? "forbids" : applies || this.#picked ? "every" : "some" })),
      ...absent.map((mark) => ({ mark, look: "absent" })),
    ]);
    // Of several looks for one mark, that of the first instance stays, which is one that applies if any does.
    return [...new Map(figures.reverse().map((figure) => [isConstraint ? String([figure.mark[0], figure.mark[2]]) : keyOf(figure.mark), figure])).values()];
  }

  /** @param {Instance[]} current */
  #list(current) {
    const rule = this.#rule;
    const when = this.#timed && current.every(([, time]) => time !== null) && rule?.count ? ` at time ${this.logic.now}` : "";
    if (!rule || this.#listed === `listed${when}`) return;
    this.#listed = `listed${when}`;
    const items = current.slice(0, MOST_LISTED).map((instance) => {
      const pick = () => {
        this.#picked = this.#picked === instance ? undefined : instance;
        items.forEach((item, index) => item.setAttribute("aria-pressed", String(current[index] === this.#picked)));
        this.logic.redraw();
      };
      const [text, , , , applies] = instance;
      return html("button", { type: "button", onclick: pick }, html("code", {}, text), applies && html("small", {}, "body holds"));
    });
    const count = rule.count === null ? "has not been grounded" : `has ${counted(rule.count, "ground instance")}`;
    const some = rule.instances.length < (rule.count ?? 0) || items.length < current.length ? "A sample" : when ? "Those" : "All of them";
    const lead = items.length ? `${some}${when}, ${items.length} here; click one to see it alone. ${MEANINGS[rule.kind] ?? ""}` : when && `None${when}.`;
    fill(this.element, [html("p", {}, html("b", {}, `Line ${rule.line} ${count}. `), lead), ...items]);
  }
}
