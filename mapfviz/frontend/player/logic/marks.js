// @ts-check
// What an atom means on the map (see debugging/logic/marks.py), and how that is said.

import { labelOf } from "../../common/dom.js";

/** @typedef {[kind: string, agents: string[], vertices: string[], time: number | null, direction?: number[] | null]} Mark */

/** @param {Mark} mark */
export function keyOf([kind, agents, vertices, time]) {
  return JSON.stringify([kind, agents, vertices, time]);
}

/** Without its time, such as "a on (1,1)". @param {Mark} mark */
export function inWords([kind, agents, vertices]) {
  const [[first = "someone", second], [here, there]] = [agents.map(labelOf), vertices.map(labelOf)];
  if (kind === "order") return `${first} before ${second} at ${here}`;
  return kind === "move" && there ? `${first} from ${here} to ${there}` : `${first} on ${here}`;
}

/** The mark of what was clicked in any view. @param {import("../session.js").Thing} thing @param {number} time @returns {Mark | undefined} */
export function markOf({ agent, event, edge, wait }, time) {
  if (edge?.isMove) return ["move", [edge.source.agent.name], [edge.source.vertex, edge.target.vertex], edge.target.arrive];
  if (edge) return ["order", [edge.source.agent.name, edge.target.agent.name], [edge.target.vertex], null];
  if (!event) return undefined;
  const [who, where] = [[event.agent.name], [event.vertex]];
  if (wait) return ["position", who, where, Math.min(event.depart, Math.max(event.arrive + 1, time + 1))];
  if (agent && event.next && time > event.depart) return ["move", who, [event.vertex, event.next.vertex], event.next.arrive];
  return agent && time > event.arrive ? ["position", who, where, time] : ["event", who, where, event.arrive];
}
