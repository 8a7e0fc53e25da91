// @ts-check
// Why an atom is true, or why not, as a tree that unfolds one step at a time.

import { html } from "../../common/dom.js";

/** @typedef {import("./marks.js").Mark} Mark */
/** @typedef {[text: string, atom: string | null, negated: boolean, among: string[]]} Premise */
/** @typedef {[kind: string, rule: number | null, text: string, premises: Premise[], mark: Mark, sentence: string]} Step */
/** @typedef {{rule: number, holds: Premise[], stuck: Premise | null, sentence: string}} Attempt */
/**
 * @typedef {object} Reply
 * @property {{message: string, mark: Mark | null, trueAtom: string | null, attempts: Attempt[], forbiddenBy: number[]} | null} answer
 * @property {string} progress
 * @property {string} stop
 * @property {string} error
 */
/**
 * @typedef {object} Sources
 * @property {Map<string, Step>} steps
 * @property {import("./listing.js").Rule[]} rules
 * @property {(about: string | Mark) => Reply | undefined} whyNot asks Python if need be
 * @property {(mark: Mark | null, rule: number | null, isTrue: boolean) => void} focus
 * @property {() => void} redraw
 */

const MOST_AMONG = 30;

export class WhyTree {
  /** The paths of the unfolded nodes. @type {Set<string>} */
  open = new Set();

  /** @param {Sources} sources */
  constructor(sources) {
    this.sources = sources;
  }

  /** @param {string} atom @param {string} path @returns {HTMLElement} */
  why(atom, path) {
    const step = this.sources.steps.get(atom);
    if (!step) return html("li", {}, html("code", {}, atom));
    const [kind, rule, text, premises, mark, sentence] = step;
    const body = () => [
      html("p", {}, sentence),
      rule !== null && html("code", { class: "instance" }, text),
      html("ul", {}, premises.map((premise, index) => this.#premise(premise, `${path}/${index}`))),
    ];
    return this.#node(path, atom, kind, body, () => this.sources.focus(mark, rule, true));
  }

  /** @param {string | Mark} about @param {string} label @param {string} path @returns {HTMLElement} */
  whyNot(about, label, path) {
    const mark = typeof about === "string" ? null : about;
    return this.#node(path, label, "why not?", () => this.#reasons(about, path), () => this.sources.focus(mark, null, false));
  }

  /** @param {string | Mark} about @param {string} path @returns {(HTMLElement | false)[]} */
  #reasons(about, path) {
    const { answer, progress, stop, error } = this.sources.whyNot(about) ?? { progress: "Working…" };
    const note = error || stop || progress;
    const attempts = (answer?.attempts ?? []).map(({ rule, stuck, sentence }, index) =>
      html("li", {}, html("p", {}, `${sentence} `, this.#link(rule)), html("ul", {}, stuck ? this.#obstacle(stuck, `${path}/${index}`) : [])),
    );
    const blamed = (answer?.forbiddenBy ?? []).map((rule) => html("li", {}, this.#link(rule), html("code", { class: "instance" }, this.sources.rules[rule].text)));
    return [
      answer ? html("p", {}, answer.message) : false,
      html("ul", {}, answer?.trueAtom ? this.why(answer.trueAtom, `${path}/true`) : [], attempts, blamed),
      note ? html("p", { class: error ? "bad" : "legend-text" }, note) : false,
    ];
  }

  /** A literal that does not hold. @param {Premise} premise @param {string} path */
  #obstacle([, atom, negated], path) {
    if (atom === null) return [];
    return [negated ? this.why(atom, path) : this.whyNot(atom, atom, path)];
  }

  /** A literal that holds. @param {Premise} premise @param {string} path @returns {HTMLElement} */
  #premise([text, atom, negated, among], path) {
    if (atom !== null) return negated ? this.whyNot(atom, text, path) : this.why(atom, path);
    const members = among.slice(0, MOST_AMONG).map((each, index) => this.why(each, `${path}/${index}`));
    const more = among.length > MOST_AMONG && html("li", {}, `and ${among.length - MOST_AMONG} more`);
    return html("li", {}, html("code", {}, text), html("small", {}, "holds"), html("ul", {}, members, more));
  }

  /** @param {number} rule */
  #link(rule) {
    const { file, line } = this.sources.rules[rule];
    const onclick = () => this.sources.focus(null, rule, true);
    return html("button", { type: "button", class: "link", title: `Show this line of ${file}`, onclick }, `see line ${line}`);
  }

  /**
   * @param {string} path @param {string} label @param {string} kind
   * @param {() => (HTMLElement | false)[]} body @param {() => void} focus
   */
  #node(path, label, kind, body, focus) {
    const isOpen = this.open.has(path);
    const onclick = () => {
      if (!this.open.delete(path)) this.open.add(path);
      focus();
      this.sources.redraw();
    };
    const attributes = { type: "button", class: "fold", "aria-expanded": String(isOpen), "data-path": path, onclick };
    const head = html("button", attributes, html("code", {}, label), html("small", { "data-kind": kind }, kind));
    return html("li", {}, head, isOpen ? body() : []);
  }
}
