// Marks for the layers of a map view. Each is drawn in a box of 100 by 100, which the view scales to one cell.

import { shorten, svg } from "./dom.js";

/** @typedef {import("./terrain.js").Point} Point */
/** @typedef {{name: string, label: string, tag?: string, colour: string}} Who */

/** @template {Element} T @param {T} element @param {Point} point @returns {T} */
export function place(element, [x, y]) {
  element.setAttribute("transform", `translate(${x} ${y})`);
  return element;
}

/** @param {Point} point @param {import("./dom.js").Attributes} attributes @param {...SVGElement} shapes */
export function mark(point, attributes, ...shapes) {
  return place(svg("g", attributes, svg("g", { class: "mark" }, shapes)), point);
}

/** @param {Who} agent @param {string} kind @param {Point} point @param {SVGElement} shape */
function labelled(agent, kind, point, shape) {
  const text = agent.tag ?? shorten(agent.label, 3);
  const size = [48, 48, 42, 32][text.length] ?? 25;
  const attributes = { class: kind, "data-agent": agent.name, style: `--agent:${agent.colour}` };
  return mark(point, attributes, shape, svg("text", { "font-size": size }, text));
}

/** A disc. @param {Who} agent @param {Point} point */
export function agentMark(agent, point) {
  return labelled(agent, "agent", point, svg("circle", { r: 35 }));
}

/** An outlined square, which the agent's disc fits into. @param {Who} agent @param {Point} point */
export function goalMark(agent, point) {
  return labelled(agent, "goal", point, svg("rect", { x: -41, y: -41, width: 82, height: 82, rx: 18 }));
}
