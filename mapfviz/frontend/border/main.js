// @ts-check
// The border between two columns of a page (see web/components/border.py).

import { component } from "../common/component.js";
import { divider } from "../common/divider.js";

export default component((root) => ({
  /** @param {{name: string, label: string}} data */
  update({ name, label }) {
    if (root.firstChild) return;
    const border = divider(name, label, "x", () => document.querySelector(`.st-key-split-${name}`));
    border.style.height = "calc(100dvh - 4.5rem)";
    root.append(border);
  },
}));
