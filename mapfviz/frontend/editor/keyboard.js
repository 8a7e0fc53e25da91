// Works the tools without a pointer: arrows move a cursor, Enter clicks, and Space presses or lets go.

import { clamp } from "../common/dom.js";
import { ARROWS } from "../common/gestures.js";
import { distance } from "../common/terrain.js";
import { TOOLS, erase } from "./tools.js";

/** @typedef {import("../common/terrain.js").Point} Point */
/** @typedef {import("../common/terrain.js").Terrain} Terrain */

// How far an arrow moves on a graph when no vertex lies that way, in vertex widths.
const STRIDE = 2;

/** @param {Terrain} terrain @param {Point} from @param {Point} arrow @param {boolean} snap @returns {Point} */
function stepped(terrain, from, [dx, dy], snap) {
  if (terrain.isGrid) {
    const { left, top, width, height } = terrain.frame;
    return [clamp(from[0] + dx, left, left + width - 1), clamp(from[1] + dy, top, top + height - 1)];
  }
  const ahead = [...terrain.places.values()].filter((place) => {
    const along = (place[0] - from[0]) * dx + (place[1] - from[1]) * dy;
    return along > 0 && along >= 0.7 * distance(from, place);
  });
  const [nearest] = ahead.sort((a, b) => distance(from, a) - distance(from, b));
  return snap && nearest ? nearest : [from[0] + dx * STRIDE * terrain.unit, from[1] + dy * STRIDE * terrain.unit];
}

/** @param {Terrain} terrain @returns {Point} */
function home(terrain) {
  const [first] = terrain.places.values();
  return terrain.isGrid ? [terrain.frame.left, terrain.frame.top] : (first ?? [terrain.unit, terrain.unit]);
}

/** @param {import("./main.js").Editor} editor @param {HTMLElement} root */
export function listenToKeys(editor, root) {
  const { view, draft } = editor;
  /** @type {Point | undefined} */
  let cursor;
  /** @type {import("../common/gestures.js").Drag | undefined} */
  let drag;

  const here = () => {
    const point = (cursor ??= home(draft.terrain));
    return { point, cell: draft.terrain.cellAt(point), vertex: draft.terrain.vertexAt(point, draft.terrain.unit / 2) };
  };
  const letGo = () => {
    drag?.end?.(here());
    drag = undefined;
  };
  const giveUp = () => {
    drag?.cancel?.();
    drag = undefined;
  };

  view.surface.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) {
      const carriesVertex = Boolean(drag) && editor.tool.name === "Vertices";
      cursor = stepped(draft.terrain, here().point, arrow, !carriesVertex);
      view.reveal(cursor);
      drag?.move?.(here());
    } else if (event.key === " " && !drag) drag = editor.tool.press(editor, here());
    else if (event.key === " " || event.key === "Enter") {
      drag ??= editor.tool.press(editor, here());
      letGo();
    } else if (event.key === "Delete" || event.key === "Backspace") {
      giveUp();
      erase(editor, here())?.end?.(here());
    } else return;
    event.preventDefault();
    editor.point(here());
  });
  view.surface.addEventListener("blur", letGo);
  view.surface.addEventListener("pointerdown", letGo, { capture: true });

  root.addEventListener("keydown", (event) => {
    // Streamlit has shortcuts of its own, and cannot see that a field inside a component has the focus.
    event.stopPropagation();
    if (event.target instanceof HTMLInputElement || event.altKey) return;
    const key = event.key.toLowerCase();
    const tool = TOOLS.find((candidate) => candidate.key === key);
    if (event.ctrlKey || event.metaKey) {
      if (key !== "z" && key !== "y") return;
      giveUp();
      draft.commit(key === "y" || event.shiftKey ? "redo" : "undo");
    } else if (key === "escape" || tool) {
      giveUp();
      editor.use(tool ?? editor.tool);
    } else return;
    event.preventDefault();
  });
}
