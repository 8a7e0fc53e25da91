// A map that zooms and pans: the terrain on a canvas, under SVG layers that its owner fills with marks.

import { clamp, html, iconButton, oncePerFrame, svg } from "./dom.js";
import { ZOOM_STEP, listen } from "./gestures.js";
import { paintTerrain } from "./paint.js";
import { Terrain } from "./terrain.js";

/** @typedef {import("./terrain.js").Point} Point */
/** @typedef {{point: Point, cell?: Point, vertex?: string, edge?: import("./terrain.js").Edge}} Hit */
/** @typedef {{source: string, target: string, ends: Point[], forth: number, back: number, isBorder: boolean}} Link */

// In pixels.
const LARGEST_CELL = 120;
const LARGEST_VERTEX = 64;
const SMALLEST_MARK = 11;
const SMALLEST_LABELLED_MARK = 20;
const PADDING = 8;

export class MapView {
  terrain = new Terrain({ kind: "graph", unit: 1, edges: [] });
  /** The pairs of vertices that need painting. @type {Link[]} */
  links = [];
  /** Pixels for one unit of the terrain's coordinates. */
  scale = 1;
  /** @type {Point} */
  offset = [0, 0];
  width = 0;
  height = 0;
  /** Whether the view shows the whole map, and goes on doing so when it is resized. */
  fitted = true;
  /** Marks grow to this many pixels on a map with small cells. */
  smallestMark = SMALLEST_MARK;
  /** The vertices of a graph whose names there was room for. @type {Set<string>} */
  named = new Set();
  #canvas = html("canvas");
  #labels = html("canvas", { class: "map-labels" });
  /** @type {SVGGElement[]} */
  #layers = [];
  #repaint = oncePerFrame(() => this.#paint());

  /**
   * Put `element` into the page and give it a size.
   * @param {HTMLElement} root the component's root @param {import("./gestures.js").Handlers} [handlers]
   */
  constructor(root, handlers = {}) {
    /** Takes the focus and the pointer. */
    this.surface = html("div", { class: "map-surface", tabindex: 0, role: "application", "aria-label": "Map" });
    this.surface.append(this.#canvas, this.#labels);
    this.zoomButtons = html(
      "div",
      { class: "map-zoom" },
      iconButton("Zoom in", "M12 6v12M6 12h12", () => this.zoom(ZOOM_STEP), "+"),
      iconButton("Zoom out", "M6 12h12", () => this.zoom(1 / ZOOM_STEP), "−"),
      iconButton("Fit the map", "M5 9V5h4M15 5h4v4M19 15v4h-4M9 19H5v-4", () => this.fit(), "0"),
    );
    this.element = html("div", { class: "map" }, this.surface, this.zoomButtons);
    listen(this, handlers);
    root.addEventListener("themechange", this.#repaint);
    document.fonts.ready.then(this.#repaint);
    new ResizeObserver(() => this.#resize()).observe(this.surface);
  }

  /** The width of a cell or vertex in pixels. */
  get size() {
    const size = this.scale * this.terrain.unit;
    return this.terrain.isGrid ? size : Math.min(size, LARGEST_VERTEX);
  }

  /** The room for the rulers, left and top. @returns {Point} */
  get rim() {
    const { left, top, width, height } = this.terrain.frame;
    const digits = Math.max(...[left, top, left + width - 1, top + height - 1].map((end) => String(end).length));
    return this.terrain.isGrid ? [14 + 8 * digits, 22] : [PADDING, PADDING];
  }

  /**
   * A new layer on top, in the terrain's coordinates. Marks that move belong in the last one.
   * @param {{underLabels?: boolean}} [options] keeps durations and names readable above the layer
   */
  addLayer({ underLabels = false } = {}) {
    const layer = svg("g");
    this.#layers.push(layer);
    this.surface.insertBefore(svg("svg", { class: "map-layer" }, layer), underLabels ? this.#labels : null);
    this.#repaint();
    return layer;
  }

  /**
   * Shows new terrain. The view is fitted if the map's extent has changed, unless `keepView` is set.
   * @param {any} data from figures/scene/map_data.py @param {{keepView?: boolean}} [options]
   */
  show(data, { keepView = false } = {}) {
    const before = JSON.stringify(this.terrain.bounds());
    this.terrain = new Terrain(data);
    this.refresh();
    if (!keepView && JSON.stringify(this.terrain.bounds()) !== before) this.fit();
  }

  /** Call this after changing `terrain`. */
  refresh() {
    const { terrain } = this;
    this.links = Array.from(terrain.pairs(), ([source, target]) => ({
      source,
      target,
      ends: /** @type {Point[]} */ ([terrain.position(source), terrain.position(target)]),
      forth: terrain.duration(source, target),
      back: terrain.duration(target, source),
      isBorder: terrain.adjoin(source, target),
    }));
    this.#repaint();
  }

  fit() {
    const { left, top, width, height } = this.terrain.bounds();
    const [rimX, rimY] = this.rim;
    this.scale = this.#fittingScale();
    this.offset = [
      (this.width + rimX - PADDING) / 2 - (left + width / 2) * this.scale,
      (this.height + rimY - PADDING) / 2 - (top + height / 2) * this.scale,
    ];
    this.fitted = true;
    this.#repaint();
  }

  /** @param {number} factor @param {Point} [pixel] stays where it is */
  zoom(factor, pixel = [this.width / 2, this.height / 2]) {
    const [x, y] = this.toWorld(pixel);
    const least = this.#fittingScale() / (this.terrain.isGrid ? 1 : 2);
    this.scale = clamp(this.scale * factor, least, (2 * LARGEST_CELL) / this.terrain.unit);
    if (this.scale === least && this.terrain.isGrid) return this.fit();
    this.offset = [pixel[0] - x * this.scale, pixel[1] - y * this.scale];
    this.pan(0, 0);
  }

  /** Moves the map by so many pixels, but never out of sight. @param {number} dx @param {number} dy */
  pan(dx, dy) {
    const { left, top, width, height } = this.terrain.bounds();
    const kept = 40;
    this.offset = [
      clamp(this.offset[0] + dx, kept - (left + width) * this.scale, this.width - kept - left * this.scale),
      clamp(this.offset[1] + dy, kept - (top + height) * this.scale, this.height - kept - top * this.scale),
    ];
    this.fitted = false;
    this.#repaint();
  }

  /** Brings a point to the middle if it is out of sight. @param {Point} point */
  reveal(point) {
    const [x, y] = this.toScreen(point);
    const inSight = x > this.rim[0] && x < this.width && y > this.rim[1] && y < this.height;
    if (!inSight) this.pan(this.width / 2 - x, this.height / 2 - y);
  }

  /** @param {Point} point @returns {Point} */
  toScreen([x, y]) {
    return [x * this.scale + this.offset[0], y * this.scale + this.offset[1]];
  }

  /** @param {Point} pixel @returns {Point} */
  toWorld([x, y]) {
    return [(x - this.offset[0]) / this.scale, (y - this.offset[1]) / this.scale];
  }

  /** Whether the box between two pixels comes near the visible part. @param {Point} a @param {Point} b */
  shows(a, b) {
    const near = (/** @type {0 | 1} */ axis, /** @type {number} */ extent) =>
      Math.max(a[axis], b[axis]) > -this.size && Math.min(a[axis], b[axis]) < extent + this.size;
    return near(0, this.width) && near(1, this.height);
  }

  /** @param {MouseEvent} event @returns {Point} */
  pixelOf(event) {
    const box = this.surface.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  /** What lies under the pointer. @param {MouseEvent} event @returns {Hit} */
  locate(event) {
    const { terrain, scale } = this;
    const point = this.toWorld(this.pixelOf(event));
    return {
      point,
      cell: terrain.cellAt(point),
      vertex: terrain.vertexAt(point, Math.max(this.size * 0.45, 8) / scale),
      get edge() {
        return terrain.edgeAt(point, 12 / scale);
      },
    };
  }

  #fittingScale() {
    const { width, height } = this.terrain.bounds();
    const room = [this.width - this.rim[0] - PADDING, this.height - this.rim[1] - PADDING];
    const [across, down] = room.map((pixels) => Math.max(pixels, 1));
    return Math.min(across / width, down / height, LARGEST_CELL / this.terrain.unit);
  }

  #resize() {
    const { clientWidth, clientHeight } = this.surface;
    if (!clientWidth || !clientHeight) return;
    const [dx, dy] = [(clientWidth - this.width) / 2, (clientHeight - this.height) / 2];
    [this.width, this.height] = [clientWidth, clientHeight];
    if (this.fitted) this.fit();
    else this.pan(dx, dy);
    this.#paint();
  }

  #paint() {
    const [pen, labelPen] = [this.#canvas, this.#labels].map((canvas) => {
      canvas.width = Math.round(this.width * devicePixelRatio);
      canvas.height = Math.round(this.height * devicePixelRatio);
      return canvas.getContext("2d");
    });
    if (!pen || !labelPen || !this.width) return;
    paintTerrain(pen, labelPen, this);

    const transform = `translate(${this.offset}) scale(${this.scale})`;
    for (const layer of this.#layers) layer.setAttribute("transform", transform);
    const mark = Math.max(this.size, this.smallestMark);
    const { style, classList, dataset } = this.surface;
    style.setProperty("--pixel", String(1 / this.scale));
    style.setProperty("--cell", String(this.size / this.scale));
    style.setProperty("--mark", String(mark / this.scale));
    classList.toggle("far", mark < SMALLEST_LABELLED_MARK);
    // The pixel of the point [x, y] is offset + scale × [x, y].
    Object.assign(dataset, { scale: this.scale, offset: this.offset });
    this.element.dispatchEvent(new Event("viewchange"));
  }
}
