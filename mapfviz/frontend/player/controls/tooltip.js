// Describes what the pointer is on. If the pointer rests, the other views scroll to it too.

import { clamp, fill, html } from "../../common/dom.js";
import { describe } from "../words.js";

const REST_MILLISECONDS = 400;

/** @param {import("../session.js").Session} session */
export function tooltip(session) {
  const element = html("div", { class: "tooltip", role: "tooltip", hidden: true });
  let timer = 0;
  session.on("light", () => {
    const { pointed, pointer, root, clock } = session;
    clearTimeout(timer);
    if (pointed && !clock.playing) timer = setTimeout(() => session.emit("reveal"), REST_MILLISECONDS);
    const lines = pointed ? describe(pointed, session) : [];
    element.hidden = !lines.length || !pointer;
    if (element.hidden || !pointer) return;
    fill(
      element,
      lines.map((line) => html("div", {}, line)),
    );
    const box = root.getBoundingClientRect();
    const [x, y] = [pointer.clientX - box.left, pointer.clientY - box.top];
    const top = y + 22 + element.offsetHeight > box.height ? y - 14 - element.offsetHeight : y + 22;
    element.style.translate = `${clamp(x + 12, 0, box.width - element.offsetWidth)}px ${top}px`;
  });
  return element;
}
