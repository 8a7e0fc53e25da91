// Keeps the text in the tab's storage until the server has it, so that a reload in between loses nothing.

import { safely } from "../common/safely.js";

const KEY = "mapfviz-code-draft";

/** @param {string} file @param {string[]} bases each text that the server may hold by now @param {string} text */
export function keepDraft(file, bases, text) {
  safely(() => sessionStorage.setItem(`${KEY}/${file}`, JSON.stringify({ file, bases, text })));
}

/** The text to show for the server's: a draft that continues it, or else itself. @param {string} file @param {string} saved */
export function withDraft(file, saved) {
  const key = safely(() => sessionStorage.getItem(`${KEY}/${file}`)) ? `${KEY}/${file}` : KEY;
  const draft = safely(() => JSON.parse(sessionStorage.getItem(key) ?? "null"));
  if ((draft?.file ?? file) !== file) return saved;
  if (draft?.text === saved) safely(() => sessionStorage.removeItem(key));
  return draft?.bases?.includes(saved) ? draft.text : saved;
}

/** @param {string} file */
export function dropDraft(file) {
  safely(() => sessionStorage.removeItem(`${KEY}/${file}`));
}
