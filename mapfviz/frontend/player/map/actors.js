// What changes on the map with the clock: agents, waits, safety periods, conflicts and atoms.

import { fill, shorten, svg } from "../../common/dom.js";
import { agentMark, place } from "../../common/marks.js";
import { between, distance } from "../../common/terrain.js";
import { keepApart } from "./crowding.js";
import { arrow, at, outline } from "./map-shapes.js";
import { Throng } from "./throng.js";
import { blockerOf } from "../words.js";

/** @typedef {import("../../common/terrain.js").Point} Point */
/** @typedef {import("../plan.js").Event} Event */
/** @typedef {{agent: import("../plan.js").Agent, disc: SVGElement, point: Point, event?: Event, look?: string,
 *   squeeze?: number, aside?: Point, placed?: Point}} Actor */

const MOST_BUBBLES = 4;

export class Actors {
  /** @type {Actor[]} */
  #actors = [];
  /** The position of each event's vertex. @type {Point[]} */
  #points = [];
  /** @type {Map<Event, SVGElement>} */
  #timers = new Map();
  /** @type {{time: number | null, shape: SVGElement}[]} */
  #faults = [];
  #waitsShown = "";
  #layers = { timers: svg("g"), waits: svg("g"), atoms: svg("g"), discs: svg("g"), faults: svg("g"), words: svg("g") };

  /** @param {import("../session.js").Session} session @param {import("../../common/map-view.js").MapView} view */
  constructor(session, view) {
    this.session = session;
    this.view = view;
    this.#layers.discs.classList.add("discs");
    view.addLayer().append(svg("g", { class: "actors" }, Object.values(this.#layers)));
    view.element.addEventListener("viewchange", () => this.#adapt());
    this.throng = new Throng(view);
    session.on("plan", () => this.#cast());
    session.on("time", () => this.#move());
    session.on("light", () => this.#light());
    session.on("data", () => this.#light());
    session.on("overlay", () => this.#drawAtoms());
  }

  /** The agent whose disc covers the point, and its latest event. @param {Point} point @param {number} reach */
  actorAt(point, reach) {
    return this.#actors.findLast((actor) => distance(actor.point, point) < reach);
  }

  /** @param {string} name */
  pointOf(name) {
    return this.#actors.find(({ agent }) => agent.name === name)?.point;
  }

  #cast() {
    const { terrain, agents, plan } = this.session;
    const startOf = (/** @type {string} */ vertex) => terrain.position(vertex) ?? /** @type {Point} */ ([0, 0]);
    this.#points = [];
    for (const { vertex, previous, agent } of plan?.events ?? []) {
      this.#points.push(terrain.position(vertex) ?? (previous ? this.#points[previous.id] : startOf(agent.start)));
    }
    this.#actors = Array.from(agents.values(), (agent) => {
      const point = startOf(agent.start);
      return { agent, point, disc: agentMark(agent, point) };
    });
    this.#faults = (plan?.faults ?? []).map((fault) => ({ time: fault.time, shape: this.#faultShape(fault) }));
    fill(
      this.#layers.discs,
      this.#actors.map(({ disc }) => disc),
    );
    fill(
      this.#layers.faults,
      this.#faults.map(({ shape }) => shape),
    );
    for (const layer of [this.#layers.timers, this.#layers.waits, this.#layers.words]) fill(layer, []);
    this.#timers.clear();
    this.#waitsShown = "";
    this.#adapt();
  }

  #adapt() {
    this.throng.adapt(this.#actors.length);
    this.#place();
  }

  #place() {
    const isPainted = this.throng.isOn;
    keepApart(this.#actors, this.view, this.session.plan?.faults.length > 0, isPainted);
    if (isPainted) return this.throng.paint(this.#actors);
    for (const actor of this.#actors) {
      if (actor.point !== actor.placed) place(actor.disc, (actor.placed = actor.point));
    }
  }

  /** @param {import("../plan.js").Fault} fault */
  #faultShape({ kind, vertices, moves }) {
    const { terrain } = this.session;
    const places = moves.length && kind !== "two-places" ? [] : vertices;
    const arrows = (kind === "swap" ? [moves[0], [...moves[0]].reverse()] : moves).map((move) =>
      arrow(terrain, move, ""),
    );
    return svg(
      "g",
      { class: "fault", "data-kind": kind },
      arrows,
      places.map((vertex) => outline(terrain, vertex, {})),
    );
  }

  #move() {
    const { plan, clock } = this.session;
    if (!plan) return;
    const { time } = clock;
    for (const actor of this.#actors) {
      const event = plan.eventAt(actor.agent.name, time);
      let point = this.#points[event.id];
      if (event.next && time > event.depart) {
        point = between(point, this.#points[event.next.id], (time - event.depart) / (event.next.arrive - event.depart));
      }
      if (event !== actor.event) actor.disc.dataset.vertex = event.vertex;
      Object.assign(actor, { point, event });
    }
    for (const fault of this.#faults) {
      fault.shape.classList.toggle("now", fault.time === null || (time > fault.time - 1 && time < fault.time + 0.5));
    }
    this.#place();
    this.#drawTimers(time);
    this.#drawWaits(plan.waiting(time), time);
  }

  /** A vertex is closed through its safety period, so its dial runs out just when the next agent may arrive. @param {number} time */
  #drawTimers(time) {
    const running = new Set();
    for (const actor of this.#actors) {
      for (let event = actor.event; event; event = event.previous) {
        if (time <= event.depart) continue;
        const left = 1 - (time - event.depart) / (event.period + 1);
        if (left <= 0) break;
        if (!event.period) continue;
        running.add(event);
        (this.#timers.get(event) ?? this.#addTimer(event)).setAttribute("stroke-dashoffset", (1 - left).toFixed(3));
      }
    }
    for (const [event, timer] of this.#timers) {
      if (running.has(event)) continue;
      timer.remove();
      this.#timers.delete(event);
    }
  }

  /** @param {Event} event */
  #addTimer(event) {
    const dial = svg("circle", { class: "dial", r: 21 });
    const pie = svg("circle", { class: "pie", r: 10.5, pathLength: 1, transform: "rotate(-90)" });
    const attributes = { class: "safety", style: `--agent:${event.agent.colour}` };
    const timer = at(this.session.terrain, event.vertex, attributes, dial, pie) ?? svg("g");
    this.#timers.set(event, timer);
    this.#layers.timers.append(timer);
    return timer;
  }

  /** @param {Event[]} waiting @param {number} time */
  #drawWaits(waiting, time) {
    const held = waiting.filter((event) => blockerOf(event, time));
    const shown = held.map((event) => event.id).join();
    if (shown === this.#waitsShown) return;
    this.#waitsShown = shown;
    const wanted = held.map(({ next, hold }) => {
      const attributes = { class: "awaited", style: `--agent:${hold?.source.agent.colour}` };
      return at(this.session.terrain, next?.vertex ?? "", attributes, svg("circle", { r: 42, pathLength: 24 }));
    });
    fill(this.#layers.waits, wanted);
    // On a graph, a bubble would cover the vertex's name.
    const speakers = this.session.terrain.isGrid && held.length <= MOST_BUBBLES ? held : [];
    fill(
      this.#layers.words,
      speakers.map((event) => this.#bubble(event)),
    );
  }

  /** Above the agent, or below it if that is where it came from. @param {Event} event */
  #bubble(event) {
    const text = `waits for ${shorten(event.hold?.source.agent.label ?? "", 8)}`;
    const [here, there] = [this.#points[event.id], this.#points[event.id + 1]];
    const width = text.length * 6.8 + 12;
    const style = `--agent:${event.agent.colour};--side:${there[1] < here[1] ? 1 : -1}`;
    const box = svg("rect", { x: -width / 2, y: -11, width, height: 22, rx: 11 });
    return place(svg("g", { class: "bubble", style }, svg("g", {}, box, svg("text", {}, text))), here);
  }

  /** An atom with two vertices is an arrow. Others are dots, which share their vertex in a ring. */
  #drawAtoms() {
    const { terrain, agents, overlay } = this.session;
    const seen = new Map();
    const shapes = overlay.flatMap(([text, [owner], vertices]) => {
      const attributes = { "data-atom": text, style: `--agent:${agents.get(owner)?.colour ?? "var(--ink)"}` };
      if (vertices.length === 2 && vertices[0] !== vertices[1]) return arrow(terrain, vertices, "atom", attributes);
      return vertices.map((vertex) => {
        seen.set(vertex, (seen.get(vertex) ?? 0) + 1);
        const dot = svg("rect", {
          x: -44,
          y: -44,
          width: 24,
          height: 24,
          rx: 5,
          transform: `rotate(${90 * (seen.get(vertex) - 1)})`,
        });
        return at(terrain, vertex, { class: "atom", ...attributes }, dot);
      });
    });
    fill(this.#layers.atoms, shapes);
  }

  #light() {
    const { lit, marked } = this.session;
    for (const { agent, disc } of this.#actors) {
      disc.classList.toggle("lit", lit.agents.has(agent.name));
      disc.classList.toggle("highlight", marked.has(agent.name));
      disc.classList.toggle("dim", marked.size > 0 && !marked.has(agent.name));
    }
    if (this.throng.isOn) this.throng.paint(this.#actors);
  }
}
