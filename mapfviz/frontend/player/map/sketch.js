// Drawing routes by hand. A route shows at once; Python then times it, checks it and sends the plan back.

import { fill, html, labelOf, svg } from "../../common/dom.js";
import { ARROWS } from "../../common/gestures.js";
import { cellName, cellOf } from "../../common/terrain.js";
import { outline, pathThrough } from "./map-shapes.js";
import { waitAt } from "../plan.js";
import { agentOptions, button, chooser, numberField, offer } from "../widgets.js";

/** @typedef {[vertex: string, wait: number]} Stop */

/**
 * The vertices after `from` on a way with the fewest moves, if there is one.
 * @param {import("../../common/terrain.js").Terrain} terrain @param {string} from @param {string} to
 */
function wayBetween(terrain, from, to) {
  const cameFrom = new Map([[from, from]]);
  for (const vertex of cameFrom.keys()) {
    if (cameFrom.has(to)) break;
    for (const onward of terrain.successors(vertex)) if (!cameFrom.has(onward)) cameFrom.set(onward, vertex);
  }
  if (!cameFrom.has(to)) return undefined;
  const way = [];
  for (let vertex = to; vertex !== from; vertex = cameFrom.get(vertex) ?? from) way.push(vertex);
  return way.reverse();
}

export class Sketch {
  active = false;
  /** Routes as drawn, which the plan may not show yet. @type {Map<string, Stop[]>} */
  #drafts = new Map();
  #hint = html("span", { class: "legend" });

  /** @param {import("../session.js").Session} session @param {import("../../common/map-view.js").MapView} view */
  constructor(session, view) {
    this.session = session;
    this.layer = view.addLayer();
    this.agent = chooser("Agent to draw", [], () => {
      session.pin({ agent: session.agents.get(this.agent.value) });
      this.#show();
    });
    this.waitLength = numberField("Length of a wait", 1, 1);
    this.controls = [
      this.agent,
      button("Wait", "Wait where the route ends (W, or click the agent)", () => this.#wait()),
      this.waitLength,
      button("Back", "Take back the last move or wait (Backspace)", () => this.#back()),
      button("Clear route", "Put this agent back on its start", () => this.#clear([this.agent.value])),
      button("Clear all", "Put every agent back on its start", () => this.#clear([...session.agents.keys()])),
      this.#hint,
    ];
    view.surface.addEventListener("keydown", (event) => this.#key(event));
    session.on("data", () => this.#reconcile());
  }

  /** @param {boolean} active */
  activate(active) {
    this.active = active;
    this.session.root.classList.toggle("sketching", active);
    const [chosen] = this.session.lit.agents;
    if (chosen) this.agent.value = chosen;
    if (active && !this.session.plan) this.#clear([]);
    this.#show();
  }

  /**
   * A press on another agent picks it, unless the route can step there. Elsewhere the route goes on to the pointer.
   * @param {import("../../common/map-view.js").Hit} hit @param {import("../plan.js").Agent} [pressed]
   * @returns {import("../../common/gestures.js").Drag | undefined}
   */
  press({ vertex }, pressed) {
    if (!this.active || !vertex) return undefined;
    const head = this.#head();
    const finished = head === this.session.agents.get(this.agent.value)?.goal;
    if (pressed && pressed.name !== this.agent.value && (finished || !this.session.terrain.duration(head, vertex))) {
      this.agent.value = pressed.name;
      this.#show();
    } else if (vertex !== head) this.#extend(vertex);
    let moved = false;
    return {
      move: (hit) => {
        moved ||= Boolean(hit.vertex) && hit.vertex !== vertex;
        if (moved && hit.vertex && hit.vertex !== this.#head()) this.#extend(hit.vertex);
      },
      end: () => !moved && vertex === head && this.#wait(),
    };
  }

  /** @returns {Stop[]} */
  #stops() {
    const { plan, agents } = this.session;
    const name = this.agent.value;
    /** @type {Stop[] | undefined} */
    const planned = plan?.routes.get(name)?.map((event) => [event.vertex, waitAt(event)]);
    return structuredClone(this.#drafts.get(name) ?? planned ?? [[agents.get(name)?.start ?? "", 0]]);
  }

  #head() {
    return this.#stops().at(-1)?.[0] ?? "";
  }

  /** A vertex that cannot be reached is jumped to, and the checker says so. @param {string} vertex */
  #extend(vertex) {
    const way = wayBetween(this.session.terrain, this.#head(), vertex) ?? [vertex];
    this.#commit([...this.#stops(), ...way.map((onward) => /** @type {Stop} */ ([onward, 0]))]);
  }

  #wait() {
    if (!this.waitLength.reportValidity()) return;
    const stops = this.#stops();
    stops[stops.length - 1][1] += this.waitLength.valueAsNumber;
    this.#commit(stops);
  }

  #back() {
    const stops = this.#stops();
    const last = stops[stops.length - 1];
    if (last[1]) last[1] = Math.max(0, last[1] - (this.waitLength.valueAsNumber || 1));
    else if (stops.length > 1) stops.pop();
    this.#commit(stops);
  }

  /** @param {string[]} names */
  #clear(names) {
    this.#send(names.map((name) => [name, [[this.session.agents.get(name)?.start ?? "", 0]]]));
  }

  /** @param {Stop[]} stops */
  #commit(stops) {
    this.#send([[this.agent.value, stops]]);
  }

  /** @param {[string, Stop[]][]} routes */
  #send(routes) {
    for (const [name, stops] of routes) this.#drafts.set(name, stops);
    this.session.request("draw", { routes });
    this.#show();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (!this.active || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
    const [step, cell] = [ARROWS[event.key], cellOf(this.#head())];
    if (step && cell) {
      const onward = cellName(cell[0] + step[0], cell[1] + step[1]);
      if (this.session.terrain.duration(this.#head(), onward)) this.#extend(onward);
    } else if (event.key === "Backspace") this.#back();
    else if (event.key === "w") this.#wait();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #reconcile() {
    const { data, channel, agents } = this.session;
    offer(this.agent, agentOptions(agents));
    const isDrawn = data.whatIf?.changes.at(-1)?.kind === "draw" && !data.whatIf.isRefused;
    if (!channel.pending.length && !isDrawn) this.#drafts.clear();
    this.#show();
  }

  /** Draws the route, and takes the clock to its end, so that the others stand where they are by then. */
  #show() {
    const { terrain, agents, plan, clock } = this.session;
    const agent = agents.get(this.agent.value);
    if (!this.active || !agent) return void fill(this.layer, []);
    const stops = this.#stops();
    const [head, wait] = stops[stops.length - 1];
    const d = pathThrough(
      terrain,
      stops.map(([vertex]) => vertex),
    );
    const style = `--agent:${agent.colour}`;
    fill(this.layer, [svg("path", { class: "route draft", d, style }), outline(terrain, head, { class: "spot" })]);
    this.#hint.textContent = wait ? `waits ${wait} at ${labelOf(head)}` : "Drag or click on the map";
    clock.seek((plan?.routes.get(agent.name)?.at(-1)?.arrive ?? 0) + wait);
  }
}
