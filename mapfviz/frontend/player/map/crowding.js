// On small cells, discs are larger than life. Near each other they shrink, so that only a collision overlaps, and
// their labels step outside, away from the neighbours.

const MOST_KEPT_APART = 300;
const DISC = 0.7; // of a mark's width
const LEAST_FOR_LABEL = 0.75;

/** Agents on one spot share it in a ring, so that each stays in sight. @param {import("./actors.js").Actor[]} actors */
function ringPlaces(actors) {
  const spots = new Map();
  for (const actor of actors) spots.set(String(actor.point), [...(spots.get(String(actor.point)) ?? []), actor]);
  const places = new Map();
  for (const group of spots.values()) {
    if (group.length < 2) continue;
    const shrink = group.length > 4 ? 0.6 : 0.72;
    const radius = (35 * shrink) / Math.sin(Math.PI / group.length);
    group.forEach((actor, index) => {
      const angle = Math.PI * (1.25 + (2 * index) / group.length);
      places.set(actor, `--shrink:${shrink};--dx:${radius * Math.cos(angle)}px;--dy:${radius * Math.sin(angle)}px`);
    });
  }
  return places;
}

/**
 * @param {import("./actors.js").Actor[]} actors @param {import("../../common/map-view.js").MapView} view
 * @param {boolean} mayCollide
 */
export function keepApart(actors, { size, scale, smallestMark }, mayCollide) {
  const ring = ringPlaces(mayCollide ? actors : []);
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
    const squeeze = ring.has(actor) ? 1 : Math.min(1, Math.round(Math.max(fitting, least) * 20) / 20);
    const isSqueezed = squeeze < LEAST_FOR_LABEL;
    const degrees = isSqueezed ? 45 * Math.round((4 * Math.atan2(awayY, awayX)) / Math.PI) : 0;
    const look = `--agent:${actor.agent.colour};--squeeze:${squeeze};--away:${degrees}deg;${ring.get(actor) ?? ""}`;
    if (look === actor.look) continue;
    actor.disc.style.cssText = actor.look = look;
    actor.disc.classList.toggle("squeezed", isSqueezed);
  }
}
