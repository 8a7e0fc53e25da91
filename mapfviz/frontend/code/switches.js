// A checkbox beside each rule. A rule that is off is a comment, so the text alone says what runs, here or in clingo.

import { html } from "../common/dom.js";
import { statementsOf } from "./asp.js";
import { Decoration, EditorView, gutter, GutterMarker, RangeSet, StateField } from "./vendor/codemirror.js";

const OFF = "%off ";

/** @typedef {{from: number, to: number, line: number, on: boolean}} Rule */

/** The first rule that begins on each line, whether it is on or off. @returns {Rule[]} */
function rulesOf(doc) {
  const uncovered = doc.toString().replace(new RegExp(`^${OFF}`, "gm"), " ".repeat(OFF.length));
  const rules = statementsOf(uncovered).map(({ from, to }) => {
    const line = doc.lineAt(from);
    return { from, to, line: line.number, on: !line.text.startsWith(OFF) };
  });
  return rules.filter((rule, index) => rule.line !== rules[index - 1]?.line);
}

/** @param {Rule} rule */
function linesOf(doc, rule) {
  const count = doc.lineAt(rule.to).number - rule.line + 1;
  return Array.from({ length: count }, (_, offset) => doc.line(rule.line + offset));
}

/** The changes that switch a rule. Other rules on its lines get lines of their own first. @param {Rule} rule */
function switched(doc, rule) {
  const lines = linesOf(doc, rule);
  if (!rule.on) {
    return lines.filter(({ text }) => text.startsWith(OFF)).map(({ from }) => ({ from, to: from + OFF.length }));
  }
  const changes = lines.filter(({ text }) => !text.startsWith(OFF)).map(({ from }) => ({ from, insert: OFF }));
  if (doc.sliceString(lines[0].from, rule.from).trim()) changes[0] = { from: rule.from, insert: `\n${OFF}` };
  const rest = doc.sliceString(rule.to, lines.at(-1).to);
  return /^\s*($|%(?!\*))/.test(rest) ? changes : [...changes, { from: rule.to, insert: "\n" }];
}

class Switch extends GutterMarker {
  /** @param {Rule} rule */
  constructor({ line, on }) {
    super();
    this.line = line;
    this.on = on;
  }

  eq(other) {
    return this.line === other.line && this.on === other.on;
  }

  toDOM(view) {
    const title = `Switch the rule in line ${this.line} ${this.on ? "off" : "on"}`;
    const onclick = () => switchRule(view, this.line);
    return html("input", { type: "checkbox", checked: this.on, tabindex: -1, title, onclick });
  }
}

const rules = StateField.define({
  create: (state) => rulesOf(state.doc),
  update: (value, transaction) => (transaction.docChanged ? rulesOf(transaction.newDoc) : value),
});

/** Switches the rule that covers a line. @param {number} line */
export function switchRule(view, line) {
  const { doc } = view.state;
  const rule = view.state.field(rules).findLast((each) => each.line <= line && line <= doc.lineAt(each.to).number);
  if (rule) view.dispatch({ changes: switched(doc, rule), userEvent: "switch" });
  return Boolean(rule);
}

export const switches = [
  rules,
  gutter({
    class: "switches",
    markers: ({ state }) =>
      RangeSet.of(state.field(rules).map((rule) => new Switch(rule).range(state.doc.line(rule.line).from))),
  }),
  EditorView.decorations.compute([rules], (state) => {
    const lines = state.field(rules).flatMap((rule) => (rule.on ? [] : linesOf(state.doc, rule)));
    const ranges = lines.map(({ from }) => Decoration.line({ class: "rule-off" }).range(from));
    return Decoration.set(ranges, true);
  }),
];
