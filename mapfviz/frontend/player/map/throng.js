// @ts-check
// Many agents that are too small for labels are painted on a canvas, since moving so many SVG shapes costs frames.

import { html } from "../../common/dom.js";

const MOST_AS_SHAPES = 60;
const RADIUS = 0.35; // of a mark's width, as in common/marks.js

export class Throng {
  #canvas = html("canvas", { class: "throng", hidden: true });
  #ink = "";

  /** @param {import("../../common/map-view.js").MapView} view */
  constructor(view) {
    this.view = view;
    view.surface.append(this.#canvas);
  }

  get isOn() {
    return !this.#canvas.hidden;
  }

  /** Call this when the view or the number of agents has changed. @param {number} agents */
  adapt(agents) {
    const { view } = this;
    this.#canvas.hidden = agents <= MOST_AS_SHAPES || !view.surface.classList.contains("far");
    view.surface.classList.toggle("painted", this.isOn);
    if (!this.isOn) return;
    this.#canvas.width = Math.round(view.width * devicePixelRatio);
    this.#canvas.height = Math.round(view.height * devicePixelRatio);
    this.#ink = getComputedStyle(view.element).getPropertyValue("--ink");
  }

  /** @param {import("./actors.js").Actor[]} actors */
  paint(actors) {
    const [pen, { view }] = [this.#canvas.getContext("2d"), this];
    if (!pen) return;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, view.width, view.height);
    Object.assign(pen, { strokeStyle: this.#ink, lineWidth: 2 });
    const radius = RADIUS * Math.max(view.size, view.smallestMark);
    for (const { agent, point, disc, squeeze = 1, aside = [0, 0] } of actors) {
      const [x, y] = view.toScreen(point);
      pen.beginPath();
      pen.arc(x + aside[0] * radius, y + aside[1] * radius, radius * squeeze, 0, 2 * Math.PI);
      pen.globalAlpha = disc.classList.contains("dim") ? 0.4 : 1;
      pen.fillStyle = agent.colour;
      pen.fill();
      if (disc.classList.contains("lit") || disc.classList.contains("highlight")) pen.stroke();
    }
  }
}
