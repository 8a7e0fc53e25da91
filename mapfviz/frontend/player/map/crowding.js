// On small cells, discs are larger than life. Near each other they shrink, so that only a collision overlaps, and
// their labels step outside, away from the neighbours.

const MOST_KEPT_APART = 300;
const DISC = 0.7; // of a mark's width
const LEAST_FOR_LABEL = 0.75;

/** @param {import("./actors.js").Actor[]} actors @param {import("../../common/map-view.js").MapView} view */
export function keepApart(actors, { size, scale, smallestMark }) {
  const least = size / (DISC * smallestMark);
  const others = least < 1 && actors.length <= MOST_KEPT_APART ? actors : [];
  for (const actor of actors) {
    let [nearest, awayX, awayY] = [Infinity, 0, 0];
    for (const { point } of others) {
      const dx = actor.point[0] - point[0];
      const dy = actor.point[1] - point[1];
      const square = dx * dx + dy * dy;
      if (!square) continue;
      nearest = Math.min(nearest, square);
      awayX += dx / (square * square);
      awayY += dy / (square * square);
    }
    const fitting = (Math.sqrt(nearest) * scale) / (DISC * smallestMark);
    // Coarse steps spare most frames a change of style.
    const squeeze = Math.min(1, Math.round(Math.max(fitting, least) * 20) / 20);
    const isSqueezed = squeeze < LEAST_FOR_LABEL;
    const degrees = isSqueezed ? 45 * Math.round((4 * Math.atan2(awayY, awayX)) / Math.PI) : 0;
    const look = `--agent:${actor.agent.colour};--squeeze:${squeeze};--away:${degrees}deg`;
    if (look === actor.look) continue;
    actor.disc.style.cssText = actor.look = look;
    actor.disc.classList.toggle("squeezed", isSqueezed);
  }
}
