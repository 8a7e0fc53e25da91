// The invisible component on every page. It keeps the work, and tells the others when their room has changed.

import { component } from "../common/component.js";
import { oncePerFrame } from "../common/dom.js";
import { keepWork } from "./storage.js";

// Components that fill the window listen for its resizing, but a notice above them takes room as well.
const shifts = new ResizeObserver(oncePerFrame(() => dispatchEvent(new Event("resize"))));

export default component((root, channel) => {
  const page = document.querySelector("[data-testid=stMainBlockContainer]");
  if (page) shifts.observe(page);
  return keepWork(root, channel);
});
