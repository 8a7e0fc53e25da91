// What the tools that work by dragging have in common.

/** @typedef {import("../common/terrain.js").Point} Point */

/**
 * The cells from one point to another, side by side, so that a quick stroke leaves no gaps.
 * @param {Point} from @param {Point} to @returns {Generator<Point>}
 */
export function* cellsBetween(from, to) {
  let [x, y] = from.map((value) => Math.round(value) + 0);
  const [lastX, lastY] = to.map(Math.round);
  const [across, down] = [Math.abs(lastX - x), Math.abs(lastY - y)];
  yield [x, y];
  for (let [doneX, doneY] = [0, 0]; doneX < across || doneY < down; yield [x, y]) {
    if ((doneX + 0.5) * down < (doneY + 0.5) * across) [x, doneX] = [x + Math.sign(lastX - x), doneX + 1];
    else [y, doneY] = [y + Math.sign(lastY - y), doneY + 1];
  }
}

/**
 * A drag that ends with the edit last tried.
 * @param {import("./main.js").Editor} editor @param {(hit: import("../common/map-view.js").Hit) => void} move
 * @returns {import("../common/gestures.js").Drag}
 */
export function trying({ draft }, move) {
  return { move, end: () => draft.keep(), cancel: () => draft.attempt() };
}
