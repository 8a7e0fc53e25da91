// Keeps the work in the browser (see web/storage.py): one copy for this tab, and the latest of any tab for new ones.

import { component } from "../common/component.js";

const KEY = "mapfviz-work";

/** A browser may forbid storage, or run out of it. @template T @param {() => T} access */
function attempt(access) {
  try {
    return access();
  } catch {
    return null;
  }
}

/** @param {() => Storage} storage @param {string} saved */
function store(storage, saved) {
  return attempt(() => {
    storage().setItem(KEY, saved);
    return true;
  });
}

export default component((root, channel) => {
  let [answered, latest, kept] = ["", "", true];
  return {
    /** @param {{session: string, restored: boolean, saved: string | null}} data */
    update({ session, restored, saved }) {
      if (!restored && answered !== session) {
        answered = session;
        const own = latest || attempt(() => sessionStorage.getItem(KEY));
        channel.send({ session, saved: own || attempt(() => localStorage.getItem(KEY)), sameTab: Boolean(own) });
      }
      if (saved && saved !== latest) {
        latest = saved;
        store(() => localStorage, saved);
        const keptBefore = kept;
        kept = Boolean(store(() => sessionStorage, saved));
        if (keptBefore && !kept) channel.send({ session, failed: true });
      }
      root.dataset.restored = String(restored);
    },
  };
});
