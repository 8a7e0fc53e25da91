// clingo's language: its tokens for highlighting, and where its statements begin and end.

import { classHighlighter, StreamLanguage, syntaxHighlighting } from "./vendor/codemirror.js";

/** @type {[string, RegExp][]} */
const CODE = [
  ["space", /\s+/y],
  ["open", /%\*/y],
  ["comment", /(%|#!).*/y],
  ["string", /"([^"\\\n]|\\.)*"/y],
  ["keyword", /#[a-z]+|&[a-z]\w*|not(?![\w'])/y],
  ["variableName", /_*[A-Z][\w']*|_(?![\w'])/y],
  ["name", /_*[a-z][\w']*/y],
  ["number", /\d\w*/y],
  ["operator", /:-|:~/y],
  ["sign", /\.\.|[^]/y],
];
/** @type {[string, RegExp][]} Block comments nest, and may hold line comments. */
const BLOCK_COMMENT = [
  ["open", /%\*/y],
  ["close", /\*%/y],
  ["comment", /%.*|[^%*]+|\*/y],
];
const COLOURED = new Set(["comment", "string", "keyword", "variableName", "number", "operator"]);

/**
 * The token at a position. `state.depth` counts the block comments that are open.
 * @param {string} text @param {number} position @param {{depth: number}} state
 */
function tokenAt(text, position, state) {
  for (const [kind, pattern] of state.depth ? BLOCK_COMMENT : CODE) {
    pattern.lastIndex = position;
    if (!pattern.test(text)) continue;
    if (kind !== "open" && kind !== "close") return { kind, end: pattern.lastIndex };
    state.depth += kind === "open" ? 1 : -1;
    return { kind: "comment", end: pattern.lastIndex };
  }
  return { kind: "sign", end: text.length };
}

const language = StreamLanguage.define({
  startState: () => ({ depth: 0 }),
  token(stream, state) {
    const { kind, end } = tokenAt(stream.string, stream.pos, state);
    stream.pos = end;
    return COLOURED.has(kind) ? kind : null;
  },
  languageData: { commentTokens: { line: "%" } },
});

export const highlighting = [language, syntaxHighlighting(classHighlighter)];

/**
 * Each statement up to its full stop, and the weight in brackets that may follow it.
 * @param {string} text @returns {{from: number, to: number}[]}
 */
export function statementsOf(text) {
  const statements = [];
  const state = { depth: 0 };
  let from = null;
  for (let position = 0; position < text.length; ) {
    const { kind, end } = tokenAt(text, position, state);
    const sign = kind === "sign" ? text.slice(position, end) : "";
    if (from === null && kind !== "space" && kind !== "comment") {
      from = (sign === "[" ? statements.pop()?.from : null) ?? position;
    }
    if (from !== null && (sign === "." || sign === "]")) {
      statements.push({ from, to: end });
      from = null;
    }
    position = end;
  }
  return statements;
}
