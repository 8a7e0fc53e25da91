// Turns mouse, touch and keyboard input on a map into zooming, panning and the owner's own gestures.

import { between, distance } from "./terrain.js";

/** @typedef {import("./terrain.js").Point} Point */
/** @typedef {import("./map-view.js").Hit} Hit */
/** @typedef {{move?(hit: Hit): void, end?(hit: Hit): void, cancel?(): void}} Drag */
/**
 * @typedef {object} Handlers
 * @property {(hit: Hit, event: PointerEvent) => Drag | undefined} [onPress] returns a Drag, or nothing to let it pan
 * @property {(hit: Hit, event: PointerEvent) => void} [onClick] a press that was neither taken nor moved
 * @property {(hit: Hit | undefined, event: PointerEvent) => void} [onHover]
 */

const CLICK_SLOP = 4;
export const ZOOM_STEP = 1.4;
/** @type {Record<string, Point>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {import("./map-view.js").MapView} view @param {Handlers} handlers */
export function listen(view, handlers) {
  const { surface } = view;
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {Drag | undefined} */
  let drag;
  /** Where the press began, for as long as it may still be a click. @type {Point | undefined} */
  let origin;

  surface.addEventListener("pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, view.pixelOf(event));
    drag?.cancel?.();
    const alone = pointers.size === 1 && event.button !== 1;
    drag = alone ? handlers.onPress?.(view.locate(event), event) : undefined;
    origin = alone && !drag && event.button === 0 ? view.pixelOf(event) : undefined;
  });

  surface.addEventListener("pointermove", (event) => {
    const [before, now] = [pointers.get(event.pointerId), view.pixelOf(event)];
    if (!before) return handlers.onHover?.(view.locate(event), event);
    if (origin && distance(origin, now) < CLICK_SLOP) return;
    origin = undefined;
    pointers.set(event.pointerId, now);
    if (drag) return drag.move?.(view.locate(event));
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    view.pan((now[0] - before[0]) / pointers.size, (now[1] - before[1]) / pointers.size);
    if (other) view.zoom(distance(now, other) / (distance(before, other) || 1), between(now, other, 0.5));
  });

  /** @param {PointerEvent} event */
  const release = (event) => {
    if (!pointers.delete(event.pointerId)) return;
    if (event.type === "pointercancel") drag?.cancel?.();
    else if (origin) handlers.onClick?.(view.locate(event), event);
    else drag?.end?.(view.locate(event));
    drag = origin = undefined;
  };
  surface.addEventListener("pointerup", release);
  surface.addEventListener("pointercancel", release);
  surface.addEventListener("pointerleave", (event) => handlers.onHover?.(undefined, event));

  /** @param {WheelEvent} event */
  const onWheel = (event) => {
    // With the whole map in sight, scrolling down belongs to the page.
    if (event.deltaY > 0 && view.fitted && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaMode ? event.deltaY * 30 : event.deltaY;
    view.zoom(Math.exp(-pixels / 400), view.pixelOf(event));
  };
  surface.addEventListener("wheel", onWheel, { passive: false });

  surface.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = event.shiftKey && ARROWS[event.key];
    if (arrow) view.pan(-60 * arrow[0], -60 * arrow[1]);
    else if (event.key === "+" || event.key === "=") view.zoom(ZOOM_STEP);
    else if (event.key === "-") view.zoom(1 / ZOOM_STEP);
    else if (event.key === "0") view.fit();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
}
