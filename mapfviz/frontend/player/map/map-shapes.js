// Shapes on the map. Each takes names, and draws nothing for a name that is not on the map, as in a wrong plan.

import { svg } from "../../common/dom.js";
import { mark } from "../../common/marks.js";
import { between } from "../../common/terrain.js";

/** @typedef {import("../../common/terrain.js").Terrain} Terrain */
/** @typedef {import("../../common/dom.js").Attributes} Attributes */

/** @param {Terrain} terrain @param {string} vertex @param {Attributes} attributes @param {...SVGElement} shapes */
export function at(terrain, vertex, attributes, ...shapes) {
  const point = terrain.position(vertex);
  return point && mark(point, { "data-vertex": vertex, ...attributes }, ...shapes);
}

/** Around a cell or a vertex. @param {Terrain} terrain @param {string} vertex @param {Attributes} attributes */
export function outline(terrain, vertex, attributes) {
  const box = { x: -47, y: -47, width: 94, height: 94, rx: terrain.isGrid ? 12 : 47 };
  return at(terrain, vertex, attributes, svg("rect", box));
}

/** @param {Terrain} terrain @param {string[]} vertices @param {number} [shift] keeps routes side by side apart */
export function pathThrough(terrain, vertices, shift = 0) {
  const points = vertices.map((vertex) => terrain.position(vertex)).filter((point) => point !== undefined);
  return points.map(([x, y], index) => `${index ? "L" : "M"}${x + shift} ${y + shift}`).join("");
}

/** @param {Terrain} terrain @param {string[]} edge @param {string} kind @param {Attributes} [attributes] */
export function arrow(terrain, edge, kind, attributes = {}) {
  const [from, to] = edge.map((vertex) => terrain.position(vertex));
  if (!from || !to) return undefined;
  const degrees = (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI;
  const head = svg("path", { class: "head", d: "M13 0L-9 -13V13z", transform: `rotate(${degrees})` });
  const line = svg("path", { class: "line", d: pathThrough(terrain, edge) });
  return svg("g", { class: `arrow ${kind}`, ...attributes }, line, mark(between(from, to, 0.58), {}, head));
}

/** One path that covers the vertices, however many they are. @param {Terrain} terrain @param {string[]} vertices */
export function areaOf(terrain, vertices) {
  const side = terrain.unit;
  const points = vertices.map((vertex) => terrain.position(vertex)).filter((point) => point !== undefined);
  const round = `a${side / 2} ${side / 2} 0 1 0`;
  return points
    .map(([x, y]) => {
      if (terrain.isGrid) return `M${x - 0.5} ${y - 0.5}h1v1h-1z`;
      return `M${x - side / 2} ${y}${round} ${side} 0${round} ${-side} 0z`;
    })
    .join("");
}
