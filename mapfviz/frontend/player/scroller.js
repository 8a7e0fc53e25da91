// A scrolling sheet with a fixed head and side. Only the part near the window is drawn, so size does not slow it.

import { html } from "../common/dom.js";

/** @typedef {{left: number, top: number, right: number, bottom: number}} Region in the body's pixels */

const SPARE = 160;

export class Scroller {
  head = html("div", { class: "sheet-head" });
  side = html("div", { class: "sheet-side" });
  body = html("div", { class: "sheet-body" });
  #sheet = html("div", { class: "sheet" }, html("div", { class: "sheet-corner" }), this.head, this.side, this.body);
  /** @type {Region} */
  #drawn = { left: 0, top: 0, right: 0, bottom: 0 };
  // Kept here, because asking the element in every frame would force a layout.
  #scroll = { left: 0, top: 0 };
  #outer = { width: 0, height: 0 };

  /**
   * @param {string} name @param {{side: number, head: number}} margins
   * @param {() => void} onResize @param {(region: Region) => void} onDraw
   */
  constructor(name, margins, onResize, onDraw) {
    this.margins = margins;
    this.onDraw = onDraw;
    const attributes = { class: "scroller", tabindex: 0, role: "group", "aria-label": name };
    this.element = html("div", { ...attributes, onscroll: () => this.#scrolled() }, this.#sheet);
    const observer = new ResizeObserver(() => {
      this.#outer = { width: this.element.offsetWidth, height: this.element.offsetHeight };
      if (this.#outer.width) onResize();
    });
    observer.observe(this.element, { box: "border-box" });
  }

  /** The room for the body, less a scrollbar's. */
  get room() {
    return { width: this.#outer.width - this.margins.side - 12, height: this.#outer.height - this.margins.head - 12 };
  }

  /** Sets the body's size, and draws it. @param {number} width @param {number} height */
  resize(width, height) {
    this.#sheet.style.gridTemplate = `${this.margins.head}px ${height}px / ${this.margins.side}px minmax(${width}px, 1fr)`;
    this.#measure();
    this.redraw();
  }

  redraw() {
    const { left, top, right, bottom } = this.#window();
    this.#drawn = { left: left - SPARE, top: top - SPARE / 2, right: right + SPARE, bottom: bottom + SPARE / 2 };
    this.onDraw(this.#drawn);
  }

  /** The height in the body at which the window begins. */
  get top() {
    return this.#scroll.top;
  }

  /**
   * Turns the page if the span is out of sight. Pages are calmer than a sheet that slides.
   * @param {number} left @param {number} right @param {number} lead the room to leave before the span
   */
  revealColumn(left, right, lead) {
    const shown = this.#window();
    if (left < shown.left || right > shown.right + 12) this.element.scrollLeft = left - lead;
  }

  /** @param {number} top @param {number} bottom */
  revealRow(top, bottom) {
    const shown = this.#window();
    if (top < shown.top || bottom > shown.bottom + 12) this.element.scrollTop = (top + bottom - this.room.height) / 2;
  }

  #window() {
    const { left, top } = this.#scroll;
    return { left, top, right: left + this.room.width, bottom: top + this.room.height };
  }

  #measure() {
    const { scrollLeft, scrollTop, scrollWidth, clientWidth } = this.element;
    this.#scroll = { left: scrollLeft, top: scrollTop };
    this.#sheet.classList.toggle("goes-on", scrollLeft + clientWidth < scrollWidth - 4);
  }

  #scrolled() {
    this.#measure();
    const [shown, drawn] = [this.#window(), this.#drawn];
    const across = shown.left >= drawn.left && shown.right <= drawn.right;
    if (!across || shown.top < drawn.top || shown.bottom > drawn.bottom) this.redraw();
  }
}
