// The drawing on screen: what Python last sent, with the edits that it has not confirmed yet (see web/session/edits.py).

import { fill, labelOf } from "../common/dom.js";
import { agentMark, goalMark } from "../common/marks.js";
import { cellName } from "../common/terrain.js";

/** @typedef {import("../common/terrain.js").Agent} Agent */
/** @typedef {import("../common/terrain.js").Point} Point */
/** @typedef {{kind: string, arguments: Record<string, any>}} Edit */

const ALPHABET = "abcdefghijklmnopqrstuvwxyz";

/** @type {Record<string, (draft: Draft, values: any) => void>} */
const PREVIEWS = {
  "paint-walls"(draft, { cells }) {
    const occupied = new Set(draft.agents.flatMap((agent) => [agent.start, agent.goal]));
    for (const [x, y] of cells) {
      if (!occupied.has(cellName(x, y))) draft.terrain.setVertex(cellName(x, y));
    }
  },
  "erase-walls"(draft, { cells }) {
    for (const [x, y] of cells) draft.terrain.setVertex(cellName(x, y), [x, y]);
  },
  "set-edges"(draft, { edges }) {
    for (const [source, target, duration] of edges) draft.terrain.setEdge(source, target, duration);
  },
  "place-vertex": (draft, { name, point }) => draft.terrain.setVertex(name, point),
  "remove-vertex": (draft, { name }) => draft.terrain.setVertex(name),
  "add-agent"(draft, { name, start, goal }) {
    draft.agents = [...draft.agents, { ...draft.newcomer(name), start, goal }];
  },
  // Python chooses the places, but the names are taken from now on.
  "random-agents"(draft, { names }) {
    for (const name of names) draft.promised.add(name);
  },
  "move-agent"(draft, { at, role, vertex }) {
    draft.agents = draft.agents.map((agent) => (agent.start === at ? { ...agent, [role]: vertex } : agent));
  },
  "rename-agent"(draft, { at, label }) {
    draft.agents = draft.agents.map((agent) => (agent.start === at ? { ...agent, label } : agent));
  },
  "remove-agents"(draft, { starts }) {
    draft.agents = draft.agents.filter((agent) => !starts.includes(agent.start));
  },
};

export class Draft {
  /** @type {Agent[]} */
  agents = [];
  /** @type {Set<string>} */
  promised = new Set();
  /** @type {any} */
  #map;
  /** The edit that a gesture is still making. @type {Edit | undefined} */
  #trial;
  #stamp = 0;
  #marked = "";

  /**
   * @param {import("../common/map-view.js").MapView} view
   * @param {import("../common/channel.js").Channel} channel
   * @param {() => void} onChange
   */
  constructor(view, channel, onChange) {
    this.view = view;
    this.channel = channel;
    this.onChange = onChange;
    this.marks = view.addLayer();
  }

  get terrain() {
    return this.view.terrain;
  }

  /** @param {any} map from figures/scene/map_data.py @param {number} lastEdit the stamp of the last edit that it holds */
  receive(map, lastEdit) {
    this.#map = map;
    this.#stamp = Math.max(this.#stamp, lastEdit);
    this.#rebuild();
  }

  /** Shows an edit in place of the one tried before. Without an edit, takes that one back. @param {Edit} [edit] */
  attempt(edit) {
    this.#trial = edit;
    this.#rebuild();
  }

  /** Shows an edit that contains the one tried before, which spares a large map its rebuilding. @param {Edit} edit */
  extend(edit) {
    this.#trial = edit;
    this.#preview(edit);
    this.view.refresh();
  }

  /** @param {string} kind @param {Record<string, any>} [values] */
  commit(kind, values = {}) {
    this.#stamp = Math.max(this.#stamp + 1, Date.now());
    this.channel.send({ kind, arguments: values, stamp: this.#stamp });
    this.attempt();
  }

  /** Streamlit drops what is sent while the server is down. Any operation takes the unconfirmed ones along. */
  resend() {
    if (this.channel.pending.length) this.channel.send({ kind: "nothing", stamp: 0 });
  }

  /** Ends a gesture with the edit that it has tried, if any. */
  keep() {
    if (this.#trial) this.commit(this.#trial.kind, this.#trial.arguments);
  }

  /** @param {"start" | "goal"} role @param {string | undefined} vertex */
  agentWith(role, vertex) {
    return this.agents.find((agent) => agent[role] === vertex);
  }

  /** How the next agent will look. */
  newcomer(name = this.freeAgentNames(1)[0]) {
    const { palette } = this.#map;
    return { name, label: labelOf(name), colour: palette[this.agents.length % palette.length] };
  }

  /** Letters, or numbers where the agents have numbers. @param {number} count */
  freeAgentNames(count) {
    const taken = new Set([...this.agents.map((agent) => agent.label), ...this.promised]);
    const numbered = taken.size > 0 && [...taken].every((label) => /^\d+$/.test(label));
    const names = [];
    for (let index = 0; names.length < count; index++) {
      const round = Math.floor(index / ALPHABET.length);
      const name = numbered ? String(taken.size + index) : ALPHABET[index % ALPHABET.length] + (round || "");
      if (!taken.has(name)) names.push(name);
    }
    return names;
  }

  freeVertexName() {
    let number = this.terrain.places.size + 1;
    while (this.terrain.has(`v${number}`)) number += 1;
    return `v${number}`;
  }

  /** @param {Record<string, any>} edit */
  #preview(edit) {
    PREVIEWS[edit.kind]?.(this, edit.arguments);
  }

  #rebuild() {
    // A graph's extent changes with each vertex that is moved, and the view must not jump under the pointer.
    this.view.show(this.#map, { keepView: this.#map.kind === "graph" && !this.terrain.isGrid });
    this.agents = this.#map.agents;
    this.promised.clear();
    const edits = [...this.channel.pending, ...(this.#trial ? [this.#trial] : [])];
    for (const edit of edits) this.#preview(edit);
    if (edits.length) this.view.refresh();
    this.agents = this.agents.filter((agent) => this.terrain.has(agent.start) && this.terrain.has(agent.goal));
    this.#drawMarks();
    this.onChange();
  }

  #drawMarks() {
    const at = (/** @type {string} */ vertex) => /** @type {Point} */ (this.terrain.position(vertex));
    const marked = JSON.stringify(this.agents.map((agent) => [agent, at(agent.start), at(agent.goal)]));
    if (marked === this.#marked) return;
    this.#marked = marked;
    fill(this.marks, [
      ...this.agents.map((agent) => goalMark(agent, at(agent.goal))),
      ...this.agents.map((agent) => agentMark(agent, at(agent.start))),
    ]);
  }
}
