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
      places.set(actor, [shrink, radius * Math.cos(angle), radius * Math.sin(angle)]);
    });
  }
  return places;
}

/**
 * @param {import("./actors.js").Actor[]} actors @param {import("../../common/map-view.js").MapView} view
 * @param {boolean} mayCollide @param {boolean} isPainted then the discs are left alone
 */
export function keepApart(actors, { size, scale, smallestMark }, mayCollide, isPainted) {
  const ring = ringPlaces(mayCollide ? actors : []);
  const least = size / (DISC * smallestMark);
  const others = least < 1 && actors.length <= MOST_KEPT_APART ? actors : [];
  const [xs, ys] = [0, 1].map((axis) => Float64Array.from(others, ({ point }) => point[axis]));
  const [count, reach] = [others.length, ((2 * smallestMark) / scale) ** 2];
  for (const actor of actors) {
    let [nearest, awayX, awayY] = [Infinity, 0, 0];
    const [x, y] = actor.point;
    for (let index = 0; index < count; index++) {
      const dx = x - xs[index];
      const dy = y - ys[index];
      const square = dx * dx + dy * dy;
      if (!square || square > reach) continue;
      nearest = Math.min(nearest, square);
      awayX += dx / (square * square);
      awayY += dy / (square * square);
    }
    const fitting = (Math.sqrt(nearest) * scale) / (DISC * smallestMark);
    // Coarse steps spare most frames a change of style.
    const squeeze = ring.has(actor) ? 1 : Math.min(1, Math.round(Math.max(fitting, least) * 20) / 20);
    const [shrink, dx, dy] = ring.get(actor) ?? [1, 0, 0];
    [actor.squeeze, actor.aside] = [squeeze * shrink, [dx / 35, dy / 35]];
    if (isPainted) continue;
    const isSqueezed = squeeze < LEAST_FOR_LABEL;
    const degrees = isSqueezed ? 45 * Math.round((4 * Math.atan2(awayY, awayX)) / Math.PI) : 0;
    const inRing = ring.has(actor) ? `--shrink:${shrink};--dx:${dx}px;--dy:${dy}px` : "";
    const look = `--agent:${actor.agent.colour};--squeeze:${squeeze};--away:${degrees}deg;${inRing}`;
    if (look === actor.look) continue;
    actor.disc.style.cssText = actor.look = look;
    actor.disc.classList.toggle("squeezed", isSqueezed);
  }
}
