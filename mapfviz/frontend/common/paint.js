// Paints the terrain on a canvas, in screen pixels. Only what is in sight is painted, and only as finely as it shows.

import { clamp, labelOf, shorten } from "./dom.js";
import { between, distance } from "./terrain.js";

/** @typedef {import("./terrain.js").Point} Point */
/** @typedef {import("./map-view.js").MapView} MapView */
/** @typedef {{pen: CanvasRenderingContext2D, view: MapView, colour: Record<string, string>, font: string}} Easel */

const LEAST_FOR_TEXT = 22;
const LEAST_FOR_NAMES = 8;
const MOST_NAMES = 600;

/** @param {Easel} easel @param {string} colour @param {number} width @param {Point[]} points */
function stroke({ pen }, colour, width, ...points) {
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.stroke();
}

/** @param {Easel} easel @param {string} text @param {Point} point @param {number} size @param {string} colour */
function write({ pen, font }, text, point, size, colour) {
  Object.assign(pen, { font: `600 ${size}px ${font}`, fillStyle: colour });
  pen.fillText(text, ...point);
}

/** @param {Easel} easel @param {string} text @param {Point} point @param {number} size */
function badge(easel, text, [x, y], size) {
  const { pen, colour, font } = easel;
  pen.font = `600 ${size}px ${font}`;
  const width = Math.max(pen.measureText(text).width + size * 0.5, size * 1.25);
  pen.beginPath();
  pen.roundRect(x - width / 2, y - size * 0.62, width, size * 1.24, size);
  Object.assign(pen, { fillStyle: colour.panel, strokeStyle: colour.muted, lineWidth: 1 });
  pen.fill();
  pen.stroke();
  write(easel, text, [x, y + 1], size, colour.ink);
}

/** The point so far along and so far to the right of a heading. @param {Point} point @param {number} angle */
function stepper([x, y], angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  /** @type {(along: number, right: number) => Point} */
  const step = (along, right) => [x + along * cos - right * sin, y + along * sin + right * cos];
  return step;
}

/** @param {Easel} easel @param {Point} tip @param {number} angle @param {number} size */
function chevron(easel, tip, angle, size) {
  const step = stepper(tip, angle);
  stroke(easel, easel.colour.muted, clamp(size / 3, 1, 3), step(-size, -size * 0.8), tip, step(-size, size * 0.8));
}

/** @param {Point} from @param {Point} to */
function heading(from, to) {
  return Math.atan2(to[1] - from[1], to[0] - from[0]);
}

/** @param {Easel} easel */
function paintCells(easel) {
  const { pen, view, colour } = easel;
  const { frame, free } = view.terrain;
  const [first, last] = [view.toWorld([0, 0]), view.toWorld([view.width, view.height])];
  const left = Math.max(frame.left, Math.floor(first[0]));
  const top = Math.max(frame.top, Math.floor(first[1]));
  const right = Math.min(frame.left + frame.width, Math.ceil(last[0]) + 1);
  const bottom = Math.min(frame.top + frame.height, Math.ceil(last[1]) + 1);
  if (left >= right || top >= bottom) return;
  const edgeX = (/** @type {number} */ x) => Math.round(view.toScreen([x - 0.5, 0])[0]);
  const edgeY = (/** @type {number} */ y) => Math.round(view.toScreen([0, y - 0.5])[1]);
  const [width, height] = [edgeX(right) - edgeX(left), edgeY(bottom) - edgeY(top)];

  pen.fillStyle = colour.floor;
  pen.fillRect(edgeX(left), edgeY(top), width, height);
  pen.fillStyle = colour.line;
  if (view.scale >= 7) {
    for (let x = left; x < right; x++) pen.fillRect(edgeX(x), edgeY(top), 1, height);
    for (let y = top; y < bottom; y++) pen.fillRect(edgeX(left), edgeY(y), width, 1);
  }
  pen.fillStyle = colour.wall;
  for (let y = top; y < bottom; y++) {
    const row = (y - frame.top) * frame.width - frame.left;
    const rowHeight = edgeY(y + 1) - edgeY(y);
    for (let x = left; x < right && rowHeight; x++) {
      const from = x;
      while (x < right && !free[row + x]) x++;
      if (x > from) pen.fillRect(edgeX(from), edgeY(y), edgeX(x) - edgeX(from), rowHeight);
    }
  }
  Object.assign(pen, { strokeStyle: colour.line, lineWidth: 1 });
  pen.strokeRect(edgeX(left) + 0.5, edgeY(top) + 0.5, width, height);
}

/** Column and row numbers, which stay in sight when the map is panned. @param {Easel} easel */
function paintRulers(easel) {
  const { pen, view, colour } = easel;
  const { left, top, width, height } = view.terrain.frame;
  const [rimX, rimY] = view.rim;
  const corner = view.toScreen([left - 0.5, top - 0.5]);
  const [x, y] = [Math.max(corner[0], rimX), Math.max(corner[1], rimY)];
  const stride = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((step) => step * view.scale >= rimX) ?? 1000;
  pen.fillStyle = colour.panel;
  pen.fillRect(0, 0, view.width, rimY - 1);
  pen.fillRect(0, 0, rimX - 1, view.height);
  for (let column = Math.ceil(left / stride) * stride; column < left + width; column += stride) {
    const [at] = view.toScreen([column, 0]);
    if (at >= rimX && at < view.width - rimX / 2) write(easel, String(column), [at, y - 10], 14, colour.muted);
  }
  for (let row = Math.ceil(top / stride) * stride; row < top + height; row += stride) {
    const [, at] = view.toScreen([0, row]);
    if (at >= rimY && at < view.height - 6) write(easel, String(row), [x - rimX / 2, at + 1], 14, colour.muted);
  }
}

/**
 * Durations above 1: one badge if both directions agree, or else one for each, on its right-hand side.
 * @param {Easel} easel @param {Point} from @param {Point} to @param {number} forth @param {number} back
 */
function paintDurations(easel, from, to, forth, back) {
  const middle = between(from, to, 0.5);
  const size = clamp(easel.view.size * (easel.view.terrain.isGrid ? 0.28 : 0.4), 11, 17);
  if (forth === back || !forth || !back) {
    if (Math.max(forth, back) > 1) badge(easel, String(Math.max(forth, back)), middle, size);
    return;
  }
  for (const [angle, duration] of [
    [heading(from, to), forth],
    [heading(to, from), back],
  ]) {
    const step = stepper(middle, angle);
    const half = (size * 0.3 * String(duration).length + size * 0.35) * Math.abs(Math.cos(angle));
    const reach = Math.max(half, size * 0.62);
    const side = size * 0.7 + size * 0.3 * (String(duration).length - 1) * Math.abs(Math.sin(angle));
    badge(easel, String(duration), step(0, side), size);
    chevron(easel, step(reach + size * 0.45, side), angle, size * 0.33);
  }
}

/** @param {Easel} easel @param {Point} from @param {Point} to @param {number} forth @param {number} back */
function paintBorder(easel, from, to, forth, back) {
  const { view, colour } = easel;
  const angle = forth ? heading(from, to) : heading(to, from);
  const step = stepper(between(from, to, 0.5), angle);
  const [half, longest] = [view.size / 2, Math.max(forth, back)];
  if (!longest) {
    stroke(easel, colour.muted, clamp(view.size / 10, 1, 6), step(0, -half), step(0, half));
    return;
  }
  if (longest > 1 && view.size < LEAST_FOR_TEXT) {
    stroke(easel, colour.notice, clamp(Math.log2(longest), 1, half / 2), step(0, -half / 2), step(0, half / 2));
  }
  if (!forth || !back) chevron(easel, step(longest > 1 ? half * 0.65 : half / 7, 0), angle, half / 3.5);
}

/**
 * @param {Easel} easel @param {Easel} labels
 * @param {Point} from @param {Point} to @param {number} forth @param {number} back
 */
function paintLink(easel, labels, from, to, forth, back) {
  const { pen, view, colour } = easel;
  if (!forth && !back) return;
  const [tail, head] = forth ? [from, to] : [to, from];
  const width = clamp(view.size / 20, 0.5, 3);
  if (view.terrain.isGrid) pen.setLineDash([width, width * 3]);
  stroke(easel, colour.muted, width, tail, head);
  pen.setLineDash([]);
  if ((forth && back) || view.size < 6) return;
  const tip = between(head, tail, (view.size * 0.47) / distance(head, tail));
  chevron(labels, tip, heading(tail, head), view.size / 5);
}

/** The direction in which a vertex has most room for its name. @param {number[]} angles of its edges */
function freeDirection(angles) {
  const sorted = [...angles].sort((a, b) => a - b);
  let [best, widest] = [Math.PI / 2, 0];
  sorted.forEach((angle, index) => {
    const gap = (sorted[index + 1] ?? sorted[0] + 2 * Math.PI) - angle;
    if (gap > widest) [best, widest] = [angle + gap / 2, gap];
  });
  return best;
}

/** @param {Easel} easel @param {Map<string, number[]>} angles */
function paintVertices(easel, angles) {
  const { pen, view, colour, font } = easel;
  const [radius, size] = [Math.max(view.size * 0.4, 1), clamp(view.size * 0.4, 14, 18)];
  const inSight = [];
  for (const [name, place] of view.terrain.places) {
    const point = view.toScreen(place);
    if (!view.shows(point, point)) continue;
    if (radius < 3) {
      pen.fillStyle = colour.muted;
      pen.fillRect(point[0] - radius, point[1] - radius, 2 * radius, 2 * radius);
      continue;
    }
    pen.beginPath();
    pen.arc(...point, radius, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: colour.floor, strokeStyle: colour.muted, lineWidth: 1.5 });
    pen.fill();
    pen.stroke();
    inSight.push([name, point]);
  }
  view.named.clear();
  if (view.size < LEAST_FOR_NAMES) return;
  const taken = view.size < 2 * LEAST_FOR_TEXT ? inSight.map(([, [x, y]]) => [x, y, radius, radius]) : [];
  pen.font = `600 ${size}px ${font}`;
  for (const [name, point] of inSight.length > MOST_NAMES ? [] : inSight) {
    const label = shorten(labelOf(name), 14);
    const [half, best] = [pen.measureText(label).width / 2, freeDirection(angles.get(name) ?? [])];
    const boxes = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) => {
      const angle = best + (eighths * Math.PI) / 4;
      const reach = radius + 5 + Math.abs(Math.cos(angle)) * half + (Math.abs(Math.sin(angle)) * size) / 2;
      return [...stepper(point, angle)(reach, 0), half, size * 0.42];
    });
    const box = boxes.find(
      ([x, y, across, down]) =>
        x > across &&
        x < view.width - across &&
        y > down &&
        y < view.height - down &&
        !taken.some((other) => Math.abs(x - other[0]) < across + other[2] && Math.abs(y - other[1]) < down + other[3]),
    );
    if (!box) continue;
    taken.push(box);
    view.named.add(name);
    Object.assign(pen, { strokeStyle: colour.panel, lineWidth: 3 });
    pen.strokeText(label, box[0], box[1]);
    write(easel, label, [box[0], box[1]], size, colour.ink);
  }
}

/** @param {CanvasRenderingContext2D} pen @param {CanvasRenderingContext2D} labelPen @param {MapView} view */
export function paintTerrain(pen, labelPen, view) {
  const { terrain } = view;
  const style = getComputedStyle(view.element);
  const roles = ["panel", "floor", "wall", "line", "muted", "ink", "notice"];
  const colour = Object.fromEntries(roles.map((role) => [role, style.getPropertyValue(`--${role}`)]));
  const easel = { pen, view, colour, font: style.fontFamily };
  const labels = { ...easel, pen: labelPen };
  for (const each of [pen, labelPen]) {
    each.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(each, { textAlign: "center", textBaseline: "middle", lineCap: "round", lineJoin: "round" });
  }
  if (terrain.isGrid) paintCells(easel);

  /** @type {Map<string, number[]>} */
  const angles = new Map();
  const labelled = [];
  for (const { source, target, ends, forth, back, isBorder } of view.links) {
    if (isBorder && view.size < 4) continue;
    const [from, to] = [view.toScreen(ends[0]), view.toScreen(ends[1])];
    if (!view.shows(from, to)) continue;
    if (isBorder) paintBorder(labels, from, to, forth, back);
    else paintLink(easel, labels, from, to, forth, back);
    if (view.size < (terrain.isGrid ? LEAST_FOR_TEXT : LEAST_FOR_NAMES) || !(forth || back)) continue;
    if (view.size >= LEAST_FOR_TEXT) labelled.push({ from, to, forth, back });
    angles.set(source, [...(angles.get(source) ?? []), heading(from, to)]);
    angles.set(target, [...(angles.get(target) ?? []), heading(to, from)]);
  }
  for (const { from, to, forth, back } of labelled) paintDurations(labels, from, to, forth, back);
  if (terrain.isGrid) paintRulers(labels);
  else paintVertices(easel, angles);
}
