// The player: a map, an event graph and a table on one clock. Its data comes from web/components/player.py or figures/player_page.py.

import { component } from "../common/component.js";
import { html, oncePerFrame, roomBelow } from "../common/dom.js";
import { banner } from "./controls/banner.js";
import { detailsPanel } from "./table/details.js";
import { Graph } from "./graph/graph.js";
import { Plan } from "./plan.js";
import { Session } from "./session.js";
import { Stage } from "./map/stage.js";
import { switcher } from "./controls/switcher.js";
import { tooltip } from "./controls/tooltip.js";
import { Transport } from "./controls/transport.js";
import { WhatIf } from "./controls/what-if.js";

const LEAST_HEIGHT = 360;

class Player {
  #drawn = { map: "", plan: "", serial: -1, time: null };

  /** @param {HTMLElement} root @param {import("../common/channel.js").Channel} channel */
  constructor(root, channel) {
    const session = (this.session = new Session(root, channel));
    this.stage = new Stage(session);
    const views = html(
      "div",
      { class: "views" },
      this.stage.element,
      new Graph(session).element,
      detailsPanel(session),
    );
    const whatIf = new WhatIf(session, this.stage.sketch, (setting) => this.#recheck(setting));
    const frame = html(
      "div",
      { class: "frame" },
      banner(session),
      switcher(session),
      views,
      new Transport(session).element,
      whatIf.element,
    );
    root.classList.add("player");
    root.tabIndex = -1;
    root.append(frame, tooltip(session));
    session.on("time", () => (root.dataset.time = String(session.clock.time)));

    // Text above the player may appear after the player's own update, and push it down.
    const fit = oncePerFrame(() => {
      if (root.isConnected) return this.#fitHeight();
      removeEventListener("resize", fit);
      page.disconnect();
    });
    const page = new ResizeObserver(fit);
    page.observe(document.querySelector("[data-testid=stMainBlockContainer]") ?? root);
    addEventListener("resize", fit);
  }

  /** @param {any} data */
  update(data) {
    const { session } = this;
    const { clock, root } = session;
    const before = this.#drawn;
    const plan = JSON.stringify([data.map.id, data.map.agents, data.scene?.id, data.whatIf?.cycle, data.serial]);
    this.#drawn = { map: data.map.id, plan, serial: data.serial, time: data.highlights.time };
    session.data = data;
    root.setAttribute("aria-busy", String(session.channel.pending.length > 0));
    this.#fitHeight();
    if (data.map.id !== before.map) this.stage.show(data.map);
    if (plan !== before.plan) this.#load(data, data.serial === before.serial ? clock.position : 0);
    const isNew = data.highlights.time !== before.time || data.serial !== before.serial;
    if (isNew && data.highlights.time !== null) clock.seek(data.highlights.time);
    session.emit("data");
  }

  /** @param {any} data @param {number} time */
  #load({ map, scene, whatIf }, time) {
    const { session } = this;
    session.agents = new Map(map.agents.map((/** @type {import("./plan.js").Agent} */ agent) => [agent.name, agent]));
    session.plan = scene ? new Plan(scene, map.agents) : undefined;
    session.cycle = session.plan?.edges(whatIf?.cycle ?? []) ?? [];
    session.root.classList.toggle("no-plan", !scene);
    this.stage.sizeMarksFor(map.agents.length);
    Object.assign(session.clock, { end: session.plan?.end ?? 0, pace: session.plan?.pace ?? 1 });
    session.pinned = undefined;
    session.emit("plan");
    session.point(undefined);
    session.clock.seek(session.cycle.length ? Math.min(...session.cycle.map((edge) => edge.source.arrive)) : time);
  }

  /** @param {string} setting */
  #recheck(setting) {
    const { data } = this.session;
    if (data.rechecks) this.update({ ...data, scene: data.rechecks[setting] });
    else this.session.request("recheck", { conflicts: setting });
  }

  #fitHeight() {
    const { root, data } = this.session;
    if (document.fullscreenElement) return;
    root.style.setProperty("--height", `${data.height ?? Math.max(LEAST_HEIGHT, roomBelow(root))}px`);
  }
}

export default component((root, channel) => new Player(root, channel));
