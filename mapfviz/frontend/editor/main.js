// The editor: a map, the tools that change it, and a line that says what to do.

import { component } from "../common/component.js";
import { fill, html, labelOf, roomBelow, svg } from "../common/dom.js";
import { MapView } from "../common/map-view.js";
import { agentMark, goalMark, mark } from "../common/marks.js";
import { cellName } from "../common/terrain.js";
import { Draft } from "./draft.js";
import { listenToKeys } from "./keyboard.js";
import { Panel } from "./panel.js";
import { TOOLS, erase, markAt } from "./tools.js";

/** @typedef {import("../common/map-view.js").Hit} Hit */
/** @typedef {import("../common/terrain.js").Point} Point */
/** @typedef {import("./tools.js").Tool} Tool */

const RIGHT_BUTTON = 2;
const LEAST_HEIGHT = 460;
const KEYS_HELP = "Arrow keys move the cursor, Enter clicks, Space starts and ends a drag, and Delete erases.";

export class Editor {
  tool = TOOLS[0];
  options = { direction: "Two-way", duration: 2, bothWays: true };
  limits = { agents: 1, duration: 1 };
  /** The start of an agent that still needs its goal. @type {string | undefined} */
  newStart;
  /** The vertex that can be renamed. @type {string | undefined} */
  selected;
  #hint = html("p", { class: "hint", role: "status" });
  #where = html("output", { class: "where", "aria-label": "Cursor" });
  #remark = "";
  /** @type {any} */
  #data = {};

  /** @param {HTMLElement} root @param {import("../common/channel.js").Channel} channel */
  constructor(root, channel) {
    this.view = new MapView(root, {
      onPress: (hit, event) => {
        this.say("");
        return event.button === RIGHT_BUTTON ? erase(this, hit) : this.tool.press(this, hit);
      },
      onHover: (hit) => this.point(hit),
    });
    this.bandLayer = this.view.addLayer();
    this.draft = new Draft(this.view, channel, () => this.#refresh());
    this.cursorLayer = this.view.addLayer();
    this.panel = new Panel(this);
    const { bar, options, side } = this.panel;
    const guide = html("div", { class: "guide" }, options, this.#hint);
    this.element = html("div", { class: "editor", hidden: true }, bar, guide, this.view.element, side);
    this.view.element.append(this.#where);
    this.view.surface.setAttribute("aria-description", KEYS_HELP);
    this.view.surface.addEventListener("contextmenu", (event) => event.preventDefault());
    listenToKeys(this, root);
    root.append(this.element);
    const fit = () => (root.isConnected ? this.#fitHeight() : removeEventListener("resize", fit));
    addEventListener("resize", fit);
  }

  /** @param {any} data from web/components/map_editor.py. It has no map until the saved work is back. */
  update(data) {
    if (!data.map) return;
    const before = this.#data;
    this.#data = data;
    this.limits = data.limits;
    this.element.hidden = false;
    this.element.dataset.lastEdit = data.lastEdit;
    this.#fitHeight();
    if (before.map && data.remark && data.remark.stamp !== before.remark?.stamp) {
      this.#remark = data.remark.text;
      this.panel.forget();
    }
    this.draft.receive(data.map, data.lastEdit);
    if (data.session !== before.session) this.draft.resend();
    if (data.opening === before.opening && data.map.kind === before.map.kind) return;
    this.view.fit();
    this.options.direction = data.map.kind === "grid" ? "One-way" : "Two-way";
    this.use(/** @type {Tool} */ (TOOLS.find((tool) => this.hintOf(tool))));
  }

  /** @param {Tool} tool */
  hintOf(tool) {
    return tool.hints[this.draft.terrain.isGrid ? "grid" : "graph"];
  }

  /** @param {Tool} tool */
  use(tool) {
    if (!this.hintOf(tool)) return;
    this.tool = tool;
    this.beginAgent(undefined);
  }

  /** @param {string | undefined} start */
  beginAgent(start) {
    this.newStart = start;
    this.point(undefined);
    this.say("");
  }

  /** @param {string} vertex */
  select(vertex) {
    this.selected = vertex;
    this.#refresh();
  }

  /** Shows a remark in place of the tool's hint, until the next press. @param {string} remark */
  say(remark) {
    this.#remark = remark;
    this.#refresh();
  }

  /** A dashed line from a vertex to a vertex or point, or none. @param {string} [from] @param {string | Point} [to] */
  band(from, to) {
    const ends = [from, to].map((end) => (typeof end === "string" ? this.draft.terrain.position(end) : end));
    fill(this.bandLayer, [ends.every(Boolean) && svg("polyline", { class: "band", points: ends.join(" ") })]);
  }

  /** Marks and names the place under the pointer or the keyboard's cursor. @param {Hit | undefined} hit */
  point(hit) {
    const { draft, newStart } = this;
    const name = hit?.vertex ?? (hit?.cell && cellName(...hit.cell));
    const centre = name ? draft.terrain.position(name) : !draft.terrain.isGrid && hit?.point;
    const start = newStart && draft.terrain.position(newStart);
    const outline = svg("rect", { x: -50, y: -50, width: 100, height: 100, rx: draft.terrain.isGrid ? 8 : 50 });
    fill(this.cursorLayer, [
      centre && mark(centre, { class: "cursor" }, outline),
      start && centre && hit?.vertex && goalMark(draft.newcomer(), centre),
      start && agentMark(draft.newcomer(), start),
    ]);
    const under = hit && markAt(this, hit);
    const role = under ? `: ${under.role} of ${under.agent.label}` : hit?.vertex ? "" : ": wall";
    this.#where.textContent = name ? labelOf(name) + role : "";
    const grabs = this.tool.name === "Pan" || (under && !newStart && ["Walls", "Agents"].includes(this.tool.name));
    this.view.surface.style.cursor = grabs ? "grab" : "crosshair";
  }

  #fitHeight() {
    this.element.style.height = `${roomBelow(this.element, LEAST_HEIGHT)}px`;
  }

  #refresh() {
    const isBusy = this.draft.channel.pending.length > 0;
    const prompt = this.newStart && `Now choose the goal of ${this.draft.newcomer().label}. Escape cancels.`;
    const hint = this.#remark || prompt || this.hintOf(this.tool) || "";
    if (this.#hint.textContent !== hint) this.#hint.textContent = hint;
    this.#hint.classList.toggle("remark", Boolean(this.#remark));
    this.element.ariaBusy = String(isBusy);
    this.panel.undo.disabled = !this.#data.canUndo && !isBusy;
    this.panel.redo.disabled = !this.#data.canRedo && !isBusy;
    this.panel.update();
  }
}

export default component((root, channel) => new Editor(root, channel));
