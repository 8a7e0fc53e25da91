// The map's panel: the map itself, and under it in words what is wrong and who waits.

import { fill, html, oncePerFrame } from "../../common/dom.js";
import { MapView } from "../../common/map-view.js";
import { Actors } from "./actors.js";
import { Backdrop } from "./backdrop.js";
import { Sketch } from "./sketch.js";
import { chip, panel } from "../widgets.js";
import { counted, doing } from "../words.js";

/** @typedef {import("../../common/map-view.js").Hit} Hit */

const MOST_WAITS = 12;

export class Stage {
  #faults = html("div", { class: "faults", role: "group", "aria-label": "Conflicts" });
  #caption = html("div", { class: "caption", role: "group", "aria-label": "Waiting" });
  #captionKey = "";
  /** @type {HTMLElement[]} */
  #faultItems = [];

  /** @param {import("../session.js").Session} session */
  constructor(session) {
    this.session = session;
    /** @type {MapView} */
    this.view = new MapView(session.root, {
      onPress: (hit, pointer) => (pointer.button ? undefined : this.sketch.press(hit, this.#actorAt(hit)?.agent)),
      onHover: (hit, pointer) => session.point(hit && this.#thingAt(hit), pointer),
      onClick: (hit) => session.pin(this.#thingAt(hit)),
    });
    const backdrop = new Backdrop(session, this.view.addLayer({ underLabels: true }));
    /** @type {Sketch} */
    this.sketch = new Sketch(session, this.view);
    /** @type {Actors} */
    this.actors = new Actors(session, this.view);
    const header = [html("h2", {}, "Map"), backdrop.routesButton, backdrop.corridorsButton, this.view.zoomButtons];
    this.element = panel("stage", "Map and agents", header, [this.view.element, this.#faults, this.#caption]);
    session.on("plan", () => this.#listFaults());
    session.on(
      "time",
      oncePerFrame(() => this.#tell()),
    );
    session.on("reveal", () => this.#reveal());
  }

  /** @param {any} map from figures/scene/map_data.py */
  show(map) {
    this.view.show(map);
    this.session.terrain = this.view.terrain;
    const { width, height } = this.view.terrain.bounds();
    this.session.root.style.setProperty("--map-share", width > 1.5 * height ? "47%" : "41%");
  }

  /** @param {number} count */
  sizeMarksFor(count) {
    // A few agents keep their labels on any map; a crowd would hide it.
    this.view.smallestMark = count <= 40 ? 28 : 12;
    this.element.classList.toggle("crowded", count > 12);
    this.view.refresh();
  }

  /** @param {Hit} hit */
  #actorAt({ point }) {
    return this.actors.actorAt(point, (0.38 * Math.max(this.view.size, this.view.smallestMark)) / this.view.scale);
  }

  /** An agent's disc stands for the agent and for its latest event. @param {Hit} hit */
  #thingAt(hit) {
    const actor = this.#actorAt(hit);
    if (actor) return { agent: actor.agent, event: actor.event };
    return hit.vertex ? { vertex: hit.vertex } : undefined;
  }

  #listFaults() {
    const { plan } = this.session;
    const faults = plan?.faults ?? [];
    this.#faultItems = faults.map((fault) => {
      const when = html("b", {}, fault.time === null ? "always" : `t = ${fault.time}`);
      return html(
        "button",
        { type: "button", ...this.session.handles({ fault }) },
        when,
        html("span", {}, fault.message),
      );
    });
    const unlisted = (plan?.scene.faultCount ?? 0) - faults.length;
    fill(this.#faults, [
      ...this.#faultItems,
      unlisted > 0 && html("p", {}, `and ${counted(unlisted, "later conflict")}`),
    ]);
    this.#caption.hidden = !plan;
    this.#captionKey = "";
  }

  #tell() {
    const { plan, clock } = this.session;
    if (!plan) return;
    const { time } = clock;
    this.#faultItems.forEach((item, index) =>
      item.classList.toggle("now", plan.faults[index].time === Math.round(time)),
    );
    const waiting = plan.waiting(time);
    const lines = waiting.slice(0, MOST_WAITS).map((event) => ({ event, text: doing(event, time) }));
    const allThere = [...plan.routes.values()].every((route) => route.at(-1)?.vertex === route[0].agent.goal);
    let rest = waiting.length > lines.length ? `and ${counted(waiting.length - lines.length, "other")}` : "";
    if (!lines.length) rest = time >= plan.end && allThere ? "Every agent is at its goal." : "Nobody waits.";
    const key = JSON.stringify([lines.map(({ event, text }) => [event.id, text]), rest]);
    if (key === this.#captionKey) return;
    this.#captionKey = key;
    const items = lines.map(({ event, text }) =>
      html("p", this.session.handles({ event }), chip(event.agent), ` ${text}`),
    );
    fill(this.#caption, [...items, rest && html("p", { class: "legend" }, rest)]);
  }

  #reveal() {
    const [vertex] = this.session.lit.vertices;
    const point = vertex && this.session.terrain.position(vertex);
    if (point && !this.view.fitted) this.view.reveal(point);
  }
}
