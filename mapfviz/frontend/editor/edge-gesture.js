// Changes the direction or the duration of the edges that a drag runs along, or of the one that is clicked.

import { cellName } from "../common/terrain.js";
import { cellsBetween, trying } from "./stroke.js";

/** @typedef {import("../common/map-view.js").Hit} Hit */
/** @typedef {import("../common/terrain.js").Edge} Edge */
/** @typedef {import("./main.js").Editor} Editor */
/** @typedef {"direction" | "duration"} Aspect */

/**
 * The new durations of an edge and of its reverse, where 0 means that there is none.
 * @param {Editor} editor @param {Aspect} aspect @param {Edge} edge @returns {[string, string, number][]}
 */
function changed({ draft, options }, aspect, [source, target]) {
  let [forth, back] = [draft.terrain.duration(source, target), draft.terrain.duration(target, source)];
  if (aspect === "duration") {
    // On a one-way edge only one direction can be meant.
    if (options.bothWays || !forth) back &&= options.duration;
    forth &&= options.duration;
  } else {
    forth = options.direction === "Removed" ? 0 : forth || back || 1;
    back = options.direction === "Two-way" ? back || forth : 0;
  }
  return [
    [source, target, forth],
    [target, source, back],
  ];
}

/**
 * @param {Editor} editor @param {Hit} first @param {Aspect} aspect
 * @returns {import("../common/gestures.js").Drag | undefined}
 */
export function edgeGesture(editor, first, aspect) {
  const { draft } = editor;
  const clicked = draft.terrain.isGrid || !first.vertex ? first.edge : undefined;
  if (!first.vertex && !first.cell && !clicked) return undefined;
  /** @type {[string, string, number][]} */
  const edges = [];
  const edit = { kind: "set-edges", arguments: { edges } };
  let [last, left] = [first.point, false];

  const alongCells = (/** @type {Hit} */ { point }) => {
    const names = Array.from(cellsBetween(last, point), (cell) => cellName(...cell));
    last = point;
    left ||= names.length > 1;
    names.slice(1).forEach((target, index) => {
      if (![names[index], target].every((name) => draft.terrain.has(name))) return;
      edges.push(...changed(editor, aspect, [names[index], target]));
      draft.extend(edit);
    });
  };

  const toVertex = (/** @type {Hit} */ hit) => {
    if (!first.vertex) return;
    editor.band(first.vertex, hit.point);
    draft.attempt();
    if (!hit.vertex || hit.vertex === first.vertex) return;
    draft.extend({ kind: "set-edges", arguments: { edges: changed(editor, aspect, [first.vertex, hit.vertex]) } });
  };

  const drag = trying(editor, draft.terrain.isGrid ? alongCells : toVertex);
  return {
    move: drag.move,
    cancel() {
      editor.band();
      drag.cancel?.();
    },
    end(hit) {
      editor.band();
      if (clicked && !left) draft.commit("set-edges", { edges: changed(editor, aspect, clicked) });
      else drag.end?.(hit);
    },
  };
}
