// Keeps the work in the browser (see web/components/storage.py): one copy for this tab, and the latest of any tab for new ones.

import { safely } from "../common/safely.js";

const KEY = "mapfviz-work";
const CONNECTION = "data-test-connection-state";

/** @param {() => Storage} storage @param {string} saved */
function store(storage, saved) {
  return safely(() => {
    storage().setItem(KEY, saved);
    return true;
  });
}

/**
 * After a restart, Streamlit starts the new session only at the next input, which it then ignores.
 * @param {HTMLElement} root @param {() => void} wake
 */
function onReconnect(root, wake) {
  const app = document.querySelector(`[${CONNECTION}]`);
  const observer = new MutationObserver(() => {
    if (!root.isConnected) observer.disconnect();
    else if (app?.getAttribute(CONNECTION) === "CONNECTED") wake();
  });
  if (app) observer.observe(app, { attributeFilter: [CONNECTION] });
}

/** @param {HTMLElement} root @param {import("../common/channel.js").Channel} channel */
export function keepWork(root, channel) {
  onReconnect(root, () => channel.send({ session: null }));
  let [answered, latest, kept] = ["", "", true];
  return {
    /** @param {{session: string, restored: boolean, saved: string | null}} data */
    update({ session, restored, saved }) {
      if (!restored && answered !== session) {
        answered = session;
        const own = latest || safely(() => sessionStorage.getItem(KEY));
        channel.send({ session, saved: own || safely(() => localStorage.getItem(KEY)), sameTab: Boolean(own) });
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
}
