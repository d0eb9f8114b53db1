// @ts-check
// Where a network's parts go: its nodes, its links' labels, and the data that waits at each node.

import { segment } from "./graph.js";
import { brief, clamp, largest, shorten, widthOf } from "./scales.js";

/**
 * @typedef {import("./graph.js").Point} Point
 * @typedef {import("./cast.js").Cast} Cast
 * @typedef {import("./cast.js").Box} Box
 * @typedef {Point & {wide: number, tall: number}} Spot a box, by its centre and half its size
 */

const MOST_PILES = 24; // flows, for their data to be drawn at the sources
const MOST_LABELS = 60; // links

/**
 * @param {Point[]} points with y upwards
 * @param {Box} box
 * @returns {Point[]} in pixels, filling the box; one axis may be drawn out more than the other
 */
export function spread(points, { width, height, em }) {
  const [across, up] = [points.map((p) => p.x), points.map((p) => p.y)].map((values) => {
    const [low, high] = [
      -largest(
        values.map((v) => -v),
        -Infinity,
      ),
      largest(values, -Infinity),
    ];
    return { middle: (low + high) / 2, span: high - low };
  });
  const zooms = [(width - 5.4 * em) / across.span, (height - 5.6 * em) / up.span];
  const least = Math.max(0, Math.min(...zooms));
  const [zx, zy] = zooms.map((zoom) => (Number.isFinite(least) ? Math.min(zoom, 2.2 * least) : 0));
  return points.map(({ x, y }) => ({
    x: width / 2 + (x - across.middle) * zx,
    y: height / 2 - (y - up.middle) * zy,
  }));
}

/**
 * @param {Spot} a
 * @param {Spot} b
 * @returns {number} the area that they share
 */
function overlap(a, b) {
  const wide = Math.min(a.wide + b.wide - Math.abs(a.x - b.x), 2 * a.wide, 2 * b.wide);
  const tall = Math.min(a.tall + b.tall - Math.abs(a.y - b.y), 2 * a.tall, 2 * b.tall);
  return wide > 0 && tall > 0 ? wide * tall : 0;
}

/** One arrangement of a network in a box. Each label takes the freest of a few spots. */
export class Places {
  /**
   * @param {Cast} cast
   * @param {Box} box
   * @param {Point[]} [at] the nodes' pixels, if someone else has chosen them
   */
  constructor(cast, box, at = spread(cast.nodes, box)) {
    const { em } = box;
    this.cast = cast;
    this.box = box;
    this.at = at;
    const share = Math.sqrt((box.width * box.height) / (at.length || 1));
    const lengths = cast.arcs.map(([u, v]) => segment(at[u], at[v]).length).sort((a, b) => a - b);
    const short = Math.max(3.6 * em, lengths[lengths.length >> 2] ?? Infinity);
    this.radius = clamp(Math.min(share / 6.5, short / 5), 3, 1.35 * em);
    /** The width of a full link. */
    this.pipe = clamp(0.7 * this.radius, 2, em);
    const named = this.radius > 0.6 * em;
    const names = cast.nodes.map((node) => (named ? node.name : ""));
    this.names = shorten(names, clamp(share / 2, 2.5 * em, 6 * em), em);
    /** @type {Spot[]} */
    this.nodes = at.map((p, v) => {
      const wide = Math.max(this.radius, widthOf(this.names[v], em) / 2 + 0.35 * this.radius);
      const x =
        wide > this.radius && p.x > 0 && p.x < box.width
          ? clamp(p.x, wide + 2, box.width - wide - 2)
          : p.x;
      return { x, y: p.y, wide, tall: this.radius };
    });
    this.taken = [...this.nodes];
    this.capacity = new Map(cast.arcs.map(([u, v, capacity]) => [`${u} ${v}`, capacity]));
    this.oneWay = new Set(cast.arcs.flatMap(([u, v, , apart]) => (apart ? [`${u} ${v}`] : [])));
    const labelled = cast.arcs.length <= 2 * MOST_LABELS;
    /** @type {Spot[]} points along the links, which labels had better keep off */
    this.wires = (labelled ? cast.arcs : []).flatMap(([u, v]) => {
      const line = segment(at[u], at[v]);
      const count = Math.min(60, Math.ceil(line.length / em));
      const size = { wide: this.pipe / 2, tall: this.pipe / 2 };
      return Array.from({ length: count }, (_, k) => ({
        ...line.at((line.length * (k + 0.5)) / count),
        ...size,
      }));
    });
    /** @type {Map<string, Spot | null>} by arc; a two-way link has one label unless both ways are used */
    this.labels = new Map();
    const first = labelled ? cast.arcs.filter(([u, v, c]) => u < v || !this.alike(u, v, c)) : [];
    for (const [u, v] of first) this.labelSpot(u, v);
    this.limits = cast.nodes.map((node, v) => this.limit(node, v));
    this.piles = cast.nodes.map((_, v) => this.pile(v));
  }

  /**
   * @param {number} u
   * @param {number} v
   * @param {number} capacity from u to v
   * @returns {boolean} whether the way back has the same
   */
  alike(u, v, capacity) {
    return Object.is(this.capacity.get(`${v} ${u}`), capacity) && !this.oneWay.has(`${u} ${v}`);
  }

  /**
   * @param {Spot[]} spots in order of preference
   * @returns {Spot | null} the freest, which is then taken; none if all would hide something
   */
  choose(spots) {
    const { width, height } = this.box;
    const frame = { x: width / 2, y: height / 2, wide: width / 2, tall: height / 2 };
    const covers = (/** @type {Spot} */ spot, /** @type {Spot[]} */ others) =>
      others.reduce((sum, other) => sum + overlap(spot, other), 0);
    const free = spots.filter(
      (spot) => 4 * spot.wide * spot.tall - overlap(spot, frame) + covers(spot, this.taken) < 1,
    );
    const costs = free.map((spot, k) => covers(spot, this.wires) + k);
    const best = free[costs.indexOf(Math.min(...costs))] ?? null;
    if (best) this.taken.push(best);
    return best;
  }

  /**
   * @param {number} u
   * @param {number} v
   * @returns {Spot | null} for the load and the capacity from u to v, beside the link
   */
  labelSpot(u, v) {
    const key = `${u} ${v}`;
    if (!this.labels.has(key)) {
      const { em } = this.box;
      const line = segment(this.at[u], this.at[v]);
      const text = brief(this.capacity.get(key) ?? 0, 1000);
      const [wide, tall] = [widthOf(`${text}/${text}`, em) / 2 + 0.25 * em, 0.55 * em];
      const [a, b] = [line.at(0), line.at(0, 1)];
      const aside = this.pipe / 2 + Math.abs(b.x - a.x) * wide + Math.abs(b.y - a.y) * tall + 2;
      const spots = [0.5, 0.4, 0.6, 0.3, 0.7].flatMap((share) =>
        [aside, -aside, 0].map((side) => ({ ...line.at(share * line.length, side), wide, tall })),
      );
      this.labels.set(key, this.choose(spots));
    }
    return this.labels.get(key) ?? null;
  }

  /**
   * @param {number} v
   * @param {number} wide
   * @param {number} tall
   * @returns {Spot | null} a spot that touches the node
   */
  beside(v, wide, tall) {
    const node = this.nodes[v];
    const spots = [1, 1.35].flatMap((far) =>
      [12, 4, 8, 0, 10, 14, 6, 2, 11, 13, 5, 3, 9, 15, 7, 1].map((k) => {
        const [dx, dy] = [Math.cos((k * Math.PI) / 8), Math.sin((k * Math.PI) / 8)];
        const reach = Math.min(
          (node.wide + wide + 2) / Math.abs(dx),
          (node.tall + tall + 2) / Math.abs(dy),
        );
        return { x: node.x + far * reach * dx, y: node.y + far * reach * dy, wide, tall };
      }),
    );
    const apart = (/** @type {Spot} */ spot, /** @type {Point} */ p) =>
      Math.hypot(
        Math.max(0, Math.abs(spot.x - p.x) - wide),
        Math.max(0, Math.abs(spot.y - p.y) - tall),
      );
    // It must not seem to belong to another node.
    const own = (/** @type {Spot} */ spot) =>
      this.at.every((p, u) => u === v || apart(spot, p) > 1.25 * apart(spot, node));
    return this.choose(spots.filter(own));
  }

  /**
   * @param {import("./cast.js").Site} node
   * @param {number} v
   * @returns {{text: string, spot: Spot | null} | null} the most that it may receive and send
   */
  limit({ ingress, egress }, v) {
    const text = Object.entries({ in: ingress, out: egress })
      .flatMap(([way, most]) => (most ? [`${way} ≤ ${most}`] : []))
      .join(", ");
    const { em } = this.box;
    return text ? { text, spot: this.beside(v, widthOf(text, em) / 2 + 2, 0.55 * em) } : null;
  }

  /**
   * @param {number} f
   * @returns {(share: number) => Point} a curve from a flow's source to its target, on the freer side
   */
  bow(f) {
    const { flows } = this.cast;
    const { width, height, em } = this.box;
    const { source, target } = flows[f];
    const line = segment(this.at[source], this.at[target]);
    const twins = flows.slice(0, f).filter((o) => o.source === source && o.target === target);
    const depth = Math.min(0.16 * line.length, 2.6 * em) + 0.8 * em * twins.length;
    const [from, to] = [this.nodes[source].tall, line.length - this.nodes[target].tall - 2];
    const curves = [-depth, depth].map((aside) => (/** @type {number} */ share) => {
      const along = from + (to - from) * share;
      return line.at(along, aside * Math.sin((Math.PI * along) / line.length));
    });
    const [left, right] = curves.map((curve) =>
      Array.from({ length: 13 }, (_, k) => ({ ...curve((k + 1) / 14), wide: em / 2, tall: em / 2 }))
        .map((p) =>
          p.x < 0 || p.y < 0 || p.x > width || p.y > height
            ? 10 * em * em
            : this.taken.reduce((sum, spot) => sum + overlap(p, spot), 0),
        )
        .reduce((a, b) => a + b),
    );
    return curves[+(right < left)];
  }

  /**
   * A few whole units are drawn one by one, and more as one shape with a number.
   * @param {number} v
   * @returns {(Point & {f: number, nth: number | null})[]} where the data of the node's flows waits
   */
  pile(v) {
    const { flows } = this.cast;
    const { em } = this.box;
    const own =
      flows.length > MOST_PILES ? [] : [...flows.keys()].filter((f) => flows[f].source === v);
    const singly = flows.every(({ demand }) => [1, 2, 3].includes(demand)) && own.length < 3;
    const items = own.flatMap((f) =>
      Array.from({ length: singly ? flows[f].demand : 1 }, (_, k) => ({
        f,
        nth: singly ? k : null,
      })),
    );
    if (!items.length) return [];
    const texts = own.map((f) => widthOf(brief(flows[f].demand, 1000), em));
    const [wide, tall] = [1.25 * em + (singly ? 0 : largest(texts) + 0.5 * em), 1.2 * em];
    for (const across of singly ? [3, 2, 1] : [2, 1, 3]) {
      const columns = Math.min(across, items.length);
      const spot = this.beside(
        v,
        (columns * wide) / 2,
        (Math.ceil(items.length / columns) * tall) / 2,
      );
      if (spot)
        return items.map((item, k) => ({
          ...item,
          x: spot.x - spot.wide + (k % columns) * wide + 0.6 * em,
          y: spot.y - spot.tall + (Math.floor(k / columns) + 0.5) * tall,
        }));
    }
    return [];
  }
}
