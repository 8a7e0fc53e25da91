// The vertices and edges of a map, from figures/scene/map_data.py. It can be changed, so that an editor shows a stroke at
// once. Points are in the units of Problem.positions; the centre of the cell (x,y) is the point [x, y].

/** @typedef {[number, number]} Point */
/** @typedef {[string, string]} Edge */
/** @typedef {{name: string, label: string, tag?: string, colour: string, start: string, goal: string}} Agent */
/** @typedef {{left: number, top: number, width: number, height: number}} Box */

const STEPS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** @param {number} x @param {number} y */
export function cellName(x, y) {
  return `(${x},${y})`;
}

/** @param {string} name @returns {Point | undefined} */
export function cellOf(name) {
  const match = /^\((-?\d+),(-?\d+)\)$/.exec(name);
  return match ? [Number(match[1]), Number(match[2])] : undefined;
}

/** @param {Point} a @param {Point} b */
export function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** @param {Point} a @param {Point} b @param {number} share @returns {Point} */
export function between(a, b, share) {
  return [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
}

export class Terrain {
  /** @param {any} data */
  constructor(data) {
    this.isGrid = data.kind === "grid";
    /** The width of a cell, or the room that a vertex has. @type {number} */
    this.unit = data.unit;
    /** @type {Box} */
    this.frame = { left: data.left ?? 0, top: data.top ?? 0, width: data.width ?? 0, height: data.height ?? 0 };
    /** For a grid, row by row: 1 for a vertex and 0 for a wall. */
    this.free = Uint8Array.from((data.rows ?? []).join(""), (cell) => Number(cell === "."));
    /** For a graph. @type {Map<string, Point>} */
    this.places = new Map();
    for (const [name, x, y] of data.vertices ?? []) this.places.set(name, [x, y]);
    /** Durations by source and target; on a grid, only the unusual ones. @type {Map<string, Map<string, number>>} */
    this.listed = new Map();
    for (const [source, target, duration] of data.edges) this.setEdge(source, target, duration);
  }

  /** The index into `free`, or -1 outside the frame. @param {Point} cell */
  indexOf([x, y]) {
    const { left, top, width, height } = this.frame;
    return x >= left && x < left + width && y >= top && y < top + height ? (y - top) * width + x - left : -1;
  }

  /** @param {string} name */
  has(name) {
    const cell = this.isGrid && cellOf(name);
    return cell ? this.free[this.indexOf(cell)] === 1 : this.places.has(name);
  }

  /** Walls have a position too; names that are not on the map have none. @param {string} name */
  position(name) {
    return this.isGrid ? cellOf(name) : this.places.get(name);
  }

  /** Whether the two are cells side by side. @param {string} source @param {string} target */
  adjoin(source, target) {
    const [from, to] = [this.position(source), this.position(target)];
    return Boolean(this.isGrid && from && to && distance(from, to) === 1);
  }

  /** The duration of an edge, or 0 if there is none. @param {string} source @param {string} target */
  duration(source, target) {
    if (!this.has(source) || !this.has(target)) return 0;
    return this.listed.get(source)?.get(target) ?? Number(this.adjoin(source, target));
  }

  /** The vertices that an edge leads to. @param {string} source */
  successors(source) {
    const cell = this.isGrid && cellOf(source);
    const around = cell ? STEPS.map(([dx, dy]) => cellName(cell[0] + dx, cell[1] + dy)) : [];
    const candidates = new Set([...around, ...(this.listed.get(source)?.keys() ?? [])]);
    return [...candidates].filter((target) => this.duration(source, target));
  }

  /** Each pair of vertices with a listed edge, once. @returns {Generator<Edge>} */
  *pairs() {
    for (const [source, targets] of this.listed) {
      for (const target of targets.keys()) {
        const seenFromTarget = target < source && this.listed.get(target)?.has(source);
        if (!seenFromTarget && this.has(source) && this.has(target)) yield [source, target];
      }
    }
  }

  /** @param {string} source @param {string} target @param {number} duration 0 removes the edge */
  setEdge(source, target, duration) {
    const targets = this.listed.get(source) ?? new Map();
    this.listed.set(source, targets.set(target, duration));
  }

  /** Adds or moves a vertex; without a point, removes it. @param {string} name @param {Point} [point] */
  setVertex(name, point) {
    const cell = this.isGrid && cellOf(name);
    if (cell) this.free[this.indexOf(cell)] = point ? 1 : 0;
    else if (point) this.places.set(name, point);
    else this.places.delete(name);
  }

  /** The rectangle that holds the whole map. @returns {Box} */
  bounds() {
    if (this.isGrid) return { ...this.frame, left: this.frame.left - 0.5, top: this.frame.top - 0.5 };
    if (!this.places.size) return { left: 0, top: 0, width: 8 * this.unit, height: 6 * this.unit };
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const [x, y] of this.places.values()) {
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
    }
    const rim = 0.8 * this.unit;
    return { left: left - rim, top: top - rim, width: right - left + 2 * rim, height: bottom - top + 2 * rim };
  }

  /** The cell under a point, wall or not. @param {Point} point @returns {Point | undefined} */
  cellAt([x, y]) {
    /** @type {Point} */
    const cell = [Math.round(x) + 0, Math.round(y) + 0]; // adding 0 turns -0 into 0
    return this.indexOf(cell) >= 0 ? cell : undefined;
  }

  /** @param {Point} point @param {number} reach how far from a graph's vertex still counts */
  vertexAt(point, reach) {
    const cell = this.cellAt(point);
    if (cell) return this.free[this.indexOf(cell)] ? cellName(...cell) : undefined;
    let nearest;
    for (const [name, place] of this.places) {
      if (distance(point, place) < reach) [nearest, reach] = [name, distance(point, place)];
    }
    return nearest;
  }

  /**
   * The pair of vertices whose edge, or shared border, is nearest; the nearer vertex comes first.
   * @param {Point} point @param {number} reach @returns {Edge | undefined}
   */
  edgeAt(point, reach) {
    const cell = this.cellAt(point);
    if (cell) {
      const [dx, dy] = [point[0] - cell[0], point[1] - cell[1]];
      const [stepX, stepY] = Math.abs(dx) > Math.abs(dy) ? [Math.sign(dx), 0] : [0, Math.sign(dy) || 1];
      const [here, there] = [cellName(...cell), cellName(cell[0] + stepX, cell[1] + stepY)];
      return this.has(here) && this.has(there) ? [here, there] : undefined;
    }
    /** @type {Edge | undefined} */
    let nearest;
    for (const [source, target] of this.pairs()) {
      const [a, b] = [this.places.get(source), this.places.get(target)];
      if (!a || !b || !(this.duration(source, target) || this.duration(target, source))) continue;
      const along = ((point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])) / distance(a, b) ** 2;
      const gap = distance(point, between(a, b, along));
      if (along < 0 || along > 1 || !(gap < reach)) continue;
      reach = gap;
      nearest = along < 0.5 ? [source, target] : [target, source];
    }
    return nearest;
  }
}
