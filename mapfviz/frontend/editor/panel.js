// The controls around the map: tools, their options, the grid's size and the list of agents.

import { clamp, fill, html, icon, iconButton, labelOf } from "../common/dom.js";
import { TOOLS } from "./tools.js";

/** @typedef {import("./main.js").Editor} Editor */
/** @typedef {import("../common/terrain.js").Agent} Agent */

const DIRECTIONS = ["Two-way", "One-way", "Removed"];
const MOST_LISTED = 300;

/** @param {string} name @param {number} value @param {(field: HTMLInputElement) => void} [onchange] */
function numberField(name, value, onchange) {
  const field = html("input", { type: "number", min: 1, step: 1, value, "aria-label": name });
  field.addEventListener("change", () => onchange?.(field));
  return field;
}

/** The field's value, which is first made a whole number in range. @param {HTMLInputElement} field */
function wholeNumber(field, most = Infinity) {
  field.valueAsNumber = clamp(Math.round(field.valueAsNumber) || 1, 1, most);
  return field.valueAsNumber;
}

/** @param {string} name @param {string} value @param {(label: string) => void} rename */
function nameField(name, value, rename) {
  const field = html("input", { value, "aria-label": name, spellcheck: "false", maxlength: 200 });
  field.addEventListener("change", () => rename(field.value));
  return field;
}

export class Panel {
  #tools = html("div", { class: "tools", role: "toolbar", "aria-label": "Tools" });
  options = html("div", { class: "options" });
  #count = html("h3");
  #list = html("ul", { class: "agents", "aria-label": "Agents" });
  #width = numberField("Width", 1, () => this.#resize());
  #height = numberField("Height", 1, () => this.#resize());
  #size = html("div", { class: "row" }, html("h3", {}, "Size"), this.#width, "×", this.#height);
  /** What each part last showed, so that one is rebuilt, and loses the focus, only when it has to. */
  #shown = new Map();

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    const { draft } = editor;
    this.undo = iconButton("Undo", "M9 5L4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3", () => draft.commit("undo"), "Ctrl+Z");
    this.redo = iconButton("Redo", "M15 5l5 5-5 5M20 10H10a5 5 0 0 0 0 10h3", () => draft.commit("redo"), "Ctrl+Y");
    this.bar = html("div", { class: "bar" }, this.#tools, html("div", { class: "row" }, this.undo, this.redo));

    const howMany = numberField("Number of random agents", 1);
    const addRandom = () => {
      const names = draft.freeAgentNames(wholeNumber(howMany, editor.limits.agents));
      draft.commit("random-agents", { names, seed: Math.floor(Math.random() * 2 ** 31) });
    };
    const removeAll = () => draft.commit("remove-agents", { starts: draft.agents.map((agent) => agent.start) });
    this.removeAll = html("button", { type: "button", onclick: removeAll }, "Remove all");
    this.side = html(
      "div",
      { class: "side" },
      this.#size,
      html("div", { class: "row" }, this.#count, this.removeAll),
      this.#list,
      html("div", { class: "row" }, howMany, html("button", { type: "button", onclick: addRandom }, "Add at random")),
    );
    this.#list.addEventListener("pointerleave", () => editor.band());
  }

  update() {
    const { draft, tool, selected } = this.editor;
    const { isGrid, frame } = draft.terrain;
    const vertex = selected && draft.terrain.has(selected) ? selected : undefined;
    if (this.#differs("tools", isGrid)) fill(this.#tools, this.#toolButtons());
    for (const button of this.#tools.children) button.ariaPressed = String(button.textContent === tool.name);
    if (this.#differs("options", [tool.name, vertex])) fill(this.options, this.#toolOptions(vertex));
    this.#size.hidden = !isGrid;
    if (!draft.channel.pending.length && this.#differs("size", frame)) {
      [this.#width.valueAsNumber, this.#height.valueAsNumber] = [frame.width, frame.height];
    }
    const count = draft.agents.length;
    this.#count.textContent = `${count.toLocaleString("en")} ${count === 1 ? "agent" : "agents"}`;
    this.removeAll.disabled = !count;
    this.#updateList(draft.agents);
  }

  /** Makes the fields show the drawing again, after Python has refused what was typed into one. */
  forget() {
    this.#shown.clear();
  }

  /** @param {unknown} part @param {unknown} content */
  #differs(part, content) {
    const before = this.#shown.get(part);
    this.#shown.set(part, JSON.stringify(content));
    return before !== this.#shown.get(part);
  }

  #resize() {
    this.#shown.delete("size");
    this.editor.draft.commit("resize", { width: wholeNumber(this.#width), height: wholeNumber(this.#height) });
  }

  #toolButtons() {
    return TOOLS.filter((tool) => this.editor.hintOf(tool)).map((tool) => {
      const title = `${tool.name} (${tool.key.toUpperCase()})`;
      const attributes = { type: "button", title, "aria-label": tool.name, onclick: () => this.editor.use(tool) };
      return html("button", attributes, icon(tool.outline), html("span", {}, tool.name));
    });
  }

  /** @param {string | undefined} vertex */
  #toolOptions(vertex) {
    const { draft, tool, options, limits } = this.editor;
    if (tool.name === "Edges") {
      return DIRECTIONS.map((direction) => {
        const onchange = () => (options.direction = direction);
        const attributes = { type: "radio", name: "direction", checked: direction === options.direction, onchange };
        return html("label", {}, html("input", attributes), direction);
      });
    }
    if (tool.name === "Durations") {
      const duration = numberField("Duration", options.duration, (field) => {
        options.duration = wholeNumber(field, limits.duration);
      });
      const bothWays = html("input", { type: "checkbox", checked: options.bothWays });
      bothWays.addEventListener("change", () => (options.bothWays = bothWays.checked));
      return [html("label", {}, "Duration", duration), html("label", {}, bothWays, "Both directions")];
    }
    if (tool.name !== "Vertices" || !vertex) return [];
    const rename = (/** @type {string} */ label) => draft.commit("rename-vertex", { name: vertex, label });
    return [html("label", {}, "Name", nameField("Name of the vertex", labelOf(vertex), rename))];
  }

  /** Keeps the rows that have not changed, since the user may be typing in one. @param {Agent[]} agents */
  #updateList(agents) {
    const listed = agents.slice(0, MOST_LISTED);
    while (this.#list.children.length > listed.length) this.#list.lastChild?.remove();
    listed.forEach((agent, index) => {
      const row = this.#list.children[index];
      if (!this.#differs(index, agent) && row) return;
      if (row) row.replaceWith(this.#row(agent));
      else this.#list.append(this.#row(agent));
    });
    const more = agents.length - listed.length;
    if (more) this.#list.append(html("li", { class: "route" }, `and ${more.toLocaleString("en")} more on the map`));
  }

  /** @param {Agent} agent */
  #row(agent) {
    const { draft } = this.editor;
    const route = `${labelOf(agent.start)} → ${labelOf(agent.goal)}`;
    // Later, because the field's change event may fire while its row is being replaced.
    const rename = (/** @type {string} */ label) =>
      queueMicrotask(() => draft.commit("rename-agent", { at: agent.start, label }));
    const remove = () => draft.commit("remove-agents", { starts: [agent.start] });
    return html(
      "li",
      { style: `--agent:${agent.colour}`, onpointerenter: () => this.editor.band(agent.start, agent.goal) },
      nameField(`Name of agent ${agent.label}`, agent.label, rename),
      html("span", { class: "route", title: route }, route),
      iconButton(`Remove agent ${agent.label}`, "M7 7l10 10M17 7L7 17", remove),
    );
  }
}
