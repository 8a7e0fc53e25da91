// What lies still on the map: corridors, routes, goals, waypoints, highlights and the selection.

import { fill, svg } from "../../common/dom.js";
import { goalMark } from "../../common/marks.js";
import { areaOf, arrow, at, outline, pathThrough } from "./map-shapes.js";
import { isPressed, press, toggle } from "../widgets.js";

const FEW_AGENTS = 8;
const MOST_ROUTES_AT_FIRST = 40;

export class Backdrop {
  #layers = { corridors: svg("g"), routes: svg("g"), goals: svg("g"), given: svg("g"), deadlock: svg("g") };
  #selection = svg("g");
  #given = "";
  #agentCount = 0;

  /** @param {import("../session.js").Session} session @param {SVGGElement} layer */
  constructor(session, layer) {
    this.session = session;
    layer.append(...Object.values(this.#layers), this.#selection);
    this.routesButton = toggle("Routes", "Show each agent's route", () => this.#drawRoutes(), true);
    this.corridorsButton = toggle("Corridors", "Where the solver let each agent go", () => this.#drawCorridors(), true);
    session.on("plan", () => this.#drawPlan());
    session.on("data", () => this.#drawGiven());
    session.on("light", () => this.#drawSelection());
  }

  #drawPlan() {
    const { terrain, agents, plan, cycle } = this.session;
    const goals = Array.from(agents.values(), (agent) => {
      const point = terrain.position(agent.goal);
      return point && goalMark(agent, point);
    });
    const waypoints = (plan?.events ?? [])
      .filter((event) => event.isWaypoint)
      .map(({ agent, vertex }) => {
        const diamond = svg("path", { d: "M31 -49l17 17l-17 17l-17 -17z" });
        return at(terrain, vertex, { class: "waypoint", style: `--agent:${agent.colour}` }, diamond);
      });
    fill(this.#layers.goals, [...goals, ...waypoints]);
    const contested = new Set(cycle.filter((edge) => !edge.isMove).map((edge) => edge.target.vertex));
    fill(
      this.#layers.deadlock,
      Array.from(contested, (vertex) => outline(terrain, vertex, { class: "fault deadlock" })),
    );
    this.routesButton.hidden = !plan;
    if (agents.size !== this.#agentCount) press(this.routesButton, agents.size <= MOST_ROUTES_AT_FIRST);
    this.#agentCount = agents.size;
    this.#given = "";
    this.#drawRoutes();
    this.#dimGoals();
  }

  #dimGoals() {
    const { marked } = this.session;
    for (const goal of this.#layers.goals.querySelectorAll(".goal")) {
      goal.classList.toggle("dim", marked.size > 0 && !marked.has(goal.getAttribute("data-agent") ?? ""));
    }
  }

  /** @param {string} name @param {string} kind */
  #route(name, kind) {
    const { terrain, plan, agents } = this.session;
    const vertices = plan?.routes.get(name)?.map((event) => event.vertex) ?? [];
    const tracks = Math.min(agents.size, 5);
    const track = ([...agents.keys()].indexOf(name) % tracks) - (tracks - 1) / 2;
    const d = pathThrough(terrain, vertices, track * terrain.unit * (tracks > 2 ? 0.09 : 0.14));
    return svg("path", { class: kind, "data-agent": name, d, style: `--agent:${agents.get(name)?.colour}` });
  }

  #drawRoutes() {
    const names = isPressed(this.routesButton) ? [...this.session.agents.keys()] : [];
    const kind = names.length > FEW_AGENTS ? "route faint" : "route";
    fill(
      this.#layers.routes,
      names.map((name) => this.#route(name, kind)),
    );
  }

  /** @param {string} name @param {string[]} vertices @param {string} [kind] */
  #corridor(name, vertices, kind = "corridor") {
    const style = `--agent:${this.session.agents.get(name)?.colour}`;
    return svg("path", { class: kind, "data-agent": name, d: areaOf(this.session.terrain, vertices), style });
  }

  /** @returns {[string, string[]][]} */
  #corridors() {
    return isPressed(this.corridorsButton) ? this.session.data.corridors : [];
  }

  #drawCorridors() {
    fill(
      this.#layers.corridors,
      this.#corridors().map(([name, vertices]) => this.#corridor(name, vertices)),
    );
  }

  #drawGiven() {
    const { terrain, data } = this.session;
    const given = JSON.stringify([data.corridors, data.highlights]);
    if (given === this.#given) return;
    this.#given = given;
    this.corridorsButton.hidden = !data.corridors.length;
    this.#drawCorridors();
    this.#dimGoals();
    /** @type {{vertices: string[], edges: string[][]}} */
    const { vertices, edges } = data.highlights;
    fill(this.#layers.given, [
      ...vertices.map((vertex) => outline(terrain, vertex, { class: "highlight" })),
      ...edges.map((edge) => arrow(terrain, edge, "highlight")),
    ]);
  }

  #drawSelection() {
    const { terrain, lit } = this.session;
    this.#dimGoals();
    const corridors = this.#corridors().filter(([name]) => lit.agents.has(name));
    fill(this.#selection, [
      ...corridors.map(([name, vertices]) => this.#corridor(name, vertices, "corridor lit")),
      ...Array.from(lit.agents, (name) => this.#route(name, "route lit")),
      ...Array.from(lit.vertices, (vertex) => outline(terrain, vertex, { class: "spot" })),
    ]);
  }
}
