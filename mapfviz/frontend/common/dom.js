// Building DOM without markup, so that users' text stays text.

/** @typedef {Record<string, any>} Attributes `onclick` and the like add listeners; null and false are left out. */
/** @typedef {Node | string | number | null | undefined | false} Child */

/**
 * @template {Element} T
 * @param {T} element @param {Attributes} attributes @returns {T}
 */
export function decorate(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  return element;
}

/**
 * Replaces the children of an element.
 * @template {Element} T
 * @param {T} element @param {Child[]} children @returns {T}
 */
export function fill(element, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) {
    if (child != null && child !== false) fragment.append(child instanceof Node ? child : String(child));
  }
  element.replaceChildren(fragment);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Attributes} [attributes] @param {...(Child | Child[])} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(decorate(document.createElement(tag), attributes), children.flat());
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag @param {Attributes} [attributes] @param {...(Child | Child[])} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(decorate(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes), children.flat());
}

/** @param {string} outline path data in a box of 24 by 24 */
export function icon(outline) {
  return svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: outline }));
}

/** @param {string} name @param {string} outline @param {() => void} onclick @param {string} [shortcut] */
export function iconButton(name, outline, onclick, shortcut) {
  const title = shortcut ? `${name} (${shortcut})` : name;
  return html("button", { type: "button", class: "square", "aria-label": name, title, onclick }, icon(outline));
}

/** @param {number} value @param {number} least @param {number} most */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/** A name for display: a string loses its quotes. @param {string} name */
export function labelOf(name) {
  if (!name.startsWith('"')) return name;
  return name.slice(1, -1).replace(/\\(.)/g, (_, escaped) => (escaped === "n" ? " " : escaped));
}

/** @param {string} text @param {number} most */
export function shorten(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

/** Wraps `work` so that many calls before the next frame run it once. @param {() => void} work */
export function oncePerFrame(work) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      work();
    });
  };
}

/**
 * The height from an element's top to near the window's bottom, as if the page were not scrolled. One that begins
 * far down has to be scrolled to anyway, and gets most of a window.
 * @param {Element} element @param {number} least
 */
export function roomBelow(element, least) {
  let top = element.getBoundingClientRect().top;
  for (let node = /** @type {any} */ (element); node; node = node.parentNode ?? node.host) top += node.scrollTop ?? 0;
  const room = innerHeight - top - 10;
  return Math.max(least, innerWidth < 1000 && room < least ? Math.min(innerHeight - 230, 740) : room);
}
