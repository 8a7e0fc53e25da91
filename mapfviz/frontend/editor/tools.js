// What each tool does when the map is pressed. Pointer and keyboard both come through here.

import { cellName, distance } from "../common/terrain.js";
import { edgeGesture } from "./edge-gesture.js";
import { cellsBetween, trying } from "./stroke.js";

/** @typedef {import("../common/map-view.js").Hit} Hit */
/** @typedef {import("../common/gestures.js").Drag} Drag */
/** @typedef {import("../common/terrain.js").Point} Point */
/** @typedef {import("./main.js").Editor} Editor */
/**
 * @typedef {object} Tool
 * @property {string} name
 * @property {string} key
 * @property {string} outline its icon
 * @property {{grid?: string, graph?: string}} hints a tool is offered only where it has a hint
 * @property {(editor: Editor, hit: Hit) => Drag | undefined} press
 */

// Where an agent stands on a goal, its disc covers this share of the cell around the centre.
const DISC_RADIUS = 0.35;

/** @param {Editor} editor @param {Hit} first @param {"paint-walls" | "erase-walls"} kind */
function brush(editor, first, kind) {
  if (!first.cell) return undefined;
  const { draft } = editor;
  /** @type {Map<string, Point>} */
  const cells = new Map();
  let last = first.point;
  const move = (/** @type {Hit} */ { point }) => {
    for (const cell of cellsBetween(last, point)) {
      if (draft.terrain.indexOf(cell) >= 0) cells.set(cellName(...cell), cell);
    }
    last = point;
    draft.extend({ kind, arguments: { cells: [...cells.values()] } });
  };
  move(first);
  return trying(editor, move);
}

/** The start or goal under the pointer. @param {Editor} editor @param {Hit} hit */
export function markAt({ draft, view }, { vertex, point }) {
  const [starter, finisher] = [draft.agentWith("start", vertex), draft.agentWith("goal", vertex)];
  const centre = (vertex && draft.terrain.position(vertex)) || point;
  const onDisc = distance(centre, point) * view.scale <= DISC_RADIUS * view.size;
  if (starter && (onDisc || !finisher)) return { agent: starter, role: /** @type {const} */ ("start") };
  return finisher && { agent: finisher, role: /** @type {const} */ ("goal") };
}

/** @param {Editor} editor @param {Hit} first */
function dragMark(editor, first) {
  const mark = markAt(editor, first);
  if (!mark) return undefined;
  const { agent, role } = mark;
  const { draft } = editor;
  return trying(editor, ({ vertex }) => {
    if (vertex === agent[role]) draft.attempt();
    else if (vertex && !draft.agentWith(role, vertex)) {
      draft.attempt({ kind: "move-agent", arguments: { at: agent.start, role, vertex } });
    }
  });
}

/** A drag from start to goal, or a click on each. @param {Editor} editor @param {Hit} first */
function placeAgent(editor, first) {
  const { draft } = editor;
  const finish = (/** @type {Hit} */ { vertex: goal }) => {
    const owner = draft.agentWith("goal", goal);
    if (!goal) return editor.say("A goal needs a free vertex. Choose one, or press Escape.");
    if (owner) return editor.say(`${goal} is the goal of ${owner.label} already. Choose another.`);
    draft.commit("add-agent", { name: draft.newcomer().name, start: editor.newStart, goal });
    editor.beginAgent(undefined);
  };
  const move = (/** @type {Hit} */ hit) => editor.point(hit);
  if (editor.newStart) return { move, end: finish };
  const moving = dragMark(editor, first);
  if (!first.vertex || draft.agentWith("start", first.vertex)) return moving;
  if (moving) return withClick(moving, first, () => editor.beginAgent(first.vertex));
  editor.beginAgent(first.vertex);
  return {
    move,
    end: (/** @type {Hit} */ hit) => hit.vertex !== first.vertex && finish(hit),
    cancel: () => editor.beginAgent(undefined),
  };
}

/**
 * A drag that counts as a click if it never leaves its vertex.
 * @param {Drag} drag @param {Hit} first @param {() => void} click
 */
function withClick(drag, first, click) {
  let left = false;
  return {
    ...drag,
    move(/** @type {Hit} */ hit) {
      left ||= hit.vertex !== first.vertex;
      drag.move?.(hit);
    },
    end: (/** @type {Hit} */ hit) => (left ? drag.end?.(hit) : click()),
  };
}

/** @param {Editor} editor @param {Hit} first */
function placeVertex(editor, first) {
  const { draft } = editor;
  const name = first.vertex ?? draft.freeVertexName();
  const [x, y] = draft.terrain.position(name) ?? first.point;
  const move = (/** @type {Hit} */ hit) => {
    const moved = [x + hit.point[0] - first.point[0], y + hit.point[1] - first.point[1]];
    draft.attempt({ kind: "place-vertex", arguments: { name, point: moved.map((value) => Number(value.toFixed(4))) } });
  };
  if (!first.vertex) move(first);
  editor.select(name);
  return trying(editor, move);
}

/** @param {Editor} editor @param {Hit} hit @returns {Drag | undefined} */
export function erase(editor, hit) {
  const { draft } = editor;
  const mark = markAt(editor, hit);
  if (mark) return { end: () => draft.commit("remove-agents", { starts: [mark.agent.start] }) };
  if (draft.terrain.isGrid) return brush(editor, hit, "erase-walls");
  if (hit.vertex) return { end: () => draft.commit("remove-vertex", { name: hit.vertex }) };
  const { edge } = hit;
  return (
    edge && {
      end: () =>
        draft.commit("set-edges", {
          edges: [
            [...edge, 0],
            [edge[1], edge[0], 0],
          ],
        }),
    }
  );
}

/** @param {string} hint */
function everywhere(hint) {
  return { grid: hint, graph: hint };
}

/** @type {Tool[]} */
export const TOOLS = [
  {
    name: "Walls",
    key: "w",
    outline: "M3 5h18v14H3zM3 12h18M12 5v7M8 12v7M16 12v7",
    hints: { grid: "Drag to paint walls, or begin on a wall to erase. Starts ● and goals ▢ can be dragged." },
    press: (editor, hit) => dragMark(editor, hit) ?? brush(editor, hit, hit.vertex ? "paint-walls" : "erase-walls"),
  },
  {
    name: "Vertices",
    key: "v",
    outline: "M4 14a6 6 0 1 0 12 0a6 6 0 1 0-12 0M19 3v6M16 6h6",
    hints: { graph: "Click an empty place to add a vertex. Drag a vertex to move it, or click it to rename it." },
    press: placeVertex,
  },
  {
    name: "Agents",
    key: "a",
    outline: "M3 17a4 4 0 1 0 8 0a4 4 0 1 0-8 0M14 3h7v7h-7zM10 14l4-4",
    hints: everywhere("Click a start, then a goal, to add an agent. Drag a start ● or a goal ▢ to move it."),
    press: placeAgent,
  },
  {
    name: "Edges",
    key: "e",
    outline: "M4 8h15l-4-4M20 16H5l4 4",
    hints: {
      grid: "Drag from cell to cell, in the direction of travel, or click a border.",
      graph: "Drag from one vertex to another, in the direction of travel, or click an edge.",
    },
    press: (editor, hit) => edgeGesture(editor, hit, "direction"),
  },
  {
    name: "Durations",
    key: "d",
    outline: "M3 12a9 9 0 1 0 18 0a9 9 0 1 0-18 0M12 7v5l3 3",
    hints: {
      grid: "Drag from cell to cell, or click a border, to set how long that move takes.",
      graph: "Click an edge, or drag from one end to the other, to set how long that move takes.",
    },
    press: (editor, hit) => edgeGesture(editor, hit, "duration"),
  },
  {
    name: "Erase",
    key: "x",
    outline: "M9 20l-5-5L14 4l7 7-8 9zM9 20h11M8 11l7 7",
    hints: {
      grid: "Click an agent to remove it, or drag over walls. The right mouse button erases with any tool.",
      graph: "Click an agent, a vertex or an edge to remove it. The right mouse button erases with any tool.",
    },
    press: erase,
  },
  {
    name: "Pan",
    key: "p",
    outline: "M12 3v18M3 12h18M9 6l3-3 3 3M9 18l3 3 3-3M6 9l-3 3 3 3M18 9l3 3-3 3",
    hints: everywhere("Drag to move the map. The wheel or a pinch zooms, with any tool."),
    press: () => undefined,
  },
];
