// The one clock that drives all views. It rests on whole times only.

import { clamp } from "../common/dom.js";

const GLIDE_SECONDS = 0.22;

export class Clock {
  time = 0;
  end = 0;
  /** Time units a second at normal speed. */
  pace = 1;
  speed = 1;
  playing = false;
  /** Where the clock will come to rest. Steps count from here, so that quick ones add up. */
  target = 0;
  #rate = 0;
  #frame = 0;

  /** @param {() => void} onChange @param {() => boolean} isShown */
  constructor(onChange, isShown) {
    this.onChange = onChange;
    this.isShown = isShown;
  }

  play() {
    if (this.time >= this.end) this.time = 0;
    this.playing = true;
    this.target = this.end;
    this.#run();
  }

  pause() {
    if (this.playing) this.glide(Math.ceil(this.time));
  }

  /** The whole time from which a step is taken. */
  get position() {
    return this.playing ? Math.round(this.time) : this.target;
  }

  /** @param {number} time */
  seek(time) {
    cancelAnimationFrame(this.#frame);
    this.playing = false;
    this.time = this.target = clamp(Math.round(time), 0, this.end);
    this.onChange();
  }

  /** @param {number} time */
  glide(time) {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return this.seek(time);
    this.playing = false;
    this.target = clamp(time, 0, this.end);
    this.#rate = Math.abs(this.target - this.time) / GLIDE_SECONDS;
    this.#run();
  }

  #run() {
    cancelAnimationFrame(this.#frame);
    let before = performance.now();
    const tick = (/** @type {number} */ now) => {
      // A hidden tab gets no frames, and should not find the plan over on its return.
      const seconds = clamp((now - before) / 1000, 0, 0.25);
      before = now;
      const reach = seconds * (this.playing ? this.pace * this.speed : this.#rate);
      if (Math.abs(this.target - this.time) <= reach || !this.isShown()) return this.seek(this.target);
      this.time += Math.sign(this.target - this.time) * reach;
      this.onChange();
      this.#frame = requestAnimationFrame(tick);
    };
    this.#frame = requestAnimationFrame(tick);
    this.onChange();
  }
}
