// @ts-check
// The network: its links, the coflows on their paths, and their units on the way.

import { lineOf, routeName, unit } from "./cast.js";
import { s } from "./dom.js";
import { arrowhead, segment, through } from "./graph.js";
import { brief, chart, clamp, label, number } from "./scales.js";

/**
 * @typedef {import("./dom.js").Sketch} Sketch
 * @typedef {import("./graph.js").Point} Point
 * @typedef {import("./places.js").Places} Places
 * @typedef {{flow: number, route: number[], rate: number}} Stream
 * @typedef {object} Traffic what is on the network now
 * @property {Stream[]} [streams] what is being sent
 * @property {number} [phase] how much of the slot has passed
 * @property {Pick<Stream, "flow" | "route">[]} [paths] drawn as thin lines
 * @property {number[]} [arrows] flows to draw as an arrow from source to target
 * @property {number} [grown] how much of the paths and of the arrows in focus is drawn
 * @property {number[]} [waiting] how much of each flow is at its source
 * @property {number[]} [alarm] a link's two nodes, or one node, to point out
 * @property {number[]} [focus] the coflows that are spoken of; the others fade
 * @typedef {{key: string, from: Point, to: Point, width: number}} Leg
 */

const MOST_UNITS = 3; // of one stream
const MOST_STREAMS = 40; // for their units to be drawn

/**
 * Lay streams side by side on their links: in the middle, or on the right if both ways are used.
 * @template {{route: number[]}} T
 * @param {Places} places
 * @param {T[]} streams
 * @param {(stream: T, key: string) => number} widthOn a stream's width on an arc
 * @returns {Leg[][]} for each stream
 */
function sideBySide({ at }, streams, widthOn) {
  const total = new Map();
  const stacked = streams.map((stream) =>
    stream.route.slice(1).map((v, k) => {
      const key = `${stream.route[k]} ${v}`;
      const [width, before] = [widthOn(stream, key), total.get(key) ?? 0];
      total.set(key, before + width);
      return { u: stream.route[k], v, key, width, middle: before + width / 2 };
    }),
  );
  return stacked.map((legs) =>
    legs.map(({ u, v, key, width, middle }) => {
      const line = segment(at[u], at[v]);
      const aside = middle + (total.has(`${v} ${u}`) ? 1 : -total.get(key) / 2);
      return { key, width, from: line.at(0, aside), to: line.at(line.length, aside) };
    }),
  );
}

/**
 * @param {Leg[]} legs
 * @param {number} distance from their start
 * @returns {Point[]} the way up to there
 */
function walked(legs, distance) {
  const points = [];
  for (const { from, to } of legs) {
    const line = segment(from, to);
    points.push(from, line.at(Math.min(distance, line.length)));
    if ((distance -= line.length) <= 0) break;
  }
  return points;
}

/**
 * @param {Leg[]} legs
 * @returns {number}
 */
function lengthOf(legs) {
  return legs.reduce((sum, { from, to }) => sum + segment(from, to).length, 0);
}

/** Draws one state of a network, a layer a method. */
export class Network {
  /**
   * @param {Places} places
   * @param {Traffic} traffic
   * @param {import("./cast.js").Fill} fill
   */
  constructor(places, traffic, fill) {
    this.places = places;
    this.cast = places.cast;
    this.em = places.box.em;
    this.traffic = traffic;
    this.fill = fill;
    this.streams = traffic.streams ?? [];
    /** @type {Map<string, number>} by arc */
    this.loads = new Map();
    for (const { route, rate } of this.streams) {
      for (const key of route.slice(1).map((v, k) => `${route[k]} ${v}`))
        this.loads.set(key, (this.loads.get(key) ?? 0) + rate);
    }
    this.legs = sideBySide(places, this.streams, ({ rate }, key) => {
      const full = Math.max(places.capacity.get(key) ?? 0, this.loads.get(key) ?? 0);
      return places.pipe * Math.max(this.streams.length > MOST_STREAMS ? 0 : 0.2, rate / full);
    });
  }

  /**
   * @param {number} f
   * @param {...any} children
   * @returns {Sketch} something of a flow's
   */
  ofFlow(f, ...children) {
    const { j } = this.cast.flows[f];
    const aside = this.traffic.focus && !this.traffic.focus.includes(j);
    const props = { class: aside ? "ck-aside" : null, "data-coflow": this.cast.coflows[j].name };
    return s("g", props, children);
  }

  /**
   * @param {number} u
   * @param {number} v
   * @param {boolean} oneWay
   * @returns {any[]} a link
   */
  wire(u, v, oneWay) {
    const { at, pipe, nodes } = this.places;
    const line = segment(at[u], at[v]);
    const tip = line.length - nodes[v].tall;
    return [
      s("path", {
        class: "ck-pipe",
        d: through(at[u], at[v]),
        "stroke-width": pipe,
        "data-arc": `${u} ${v}`,
      }),
      oneWay &&
        s("path", { class: "ck-head", d: arrowhead(line, tip, 0, Math.max(4, 0.6 * pipe)) }),
    ];
  }

  /** @returns {any[]} */
  wires() {
    const { places } = this;
    return this.cast.arcs.map(([u, v, capacity]) => {
      const both = places.alike(u, v, capacity);
      const ends = `${routeName(this.cast, [u, v])}${both ? " and back" : ""}`;
      const tip = `${ends}: at most ${number(capacity)} per slot`;
      return (!both || u < v) && s("g", { tip }, this.wire(u, v, !both));
    });
  }

  /** @returns {Sketch | undefined} a glow around what is pointed out */
  alarm() {
    const { at, pipe, radius } = this.places;
    const ends = this.traffic.alarm?.map((v) => at[v]);
    const width = ends?.length === 1 ? 2 * radius + this.em : pipe + this.em;
    return (
      ends && s("path", { class: "ck-glow", d: through(ends[0], ...ends), "stroke-width": width })
    );
  }

  /** @returns {Sketch[]} */
  paths() {
    const { paths = [], grown = 1 } = this.traffic;
    const steps = paths.flatMap(({ route }) =>
      route.slice(1).map((v, k) => `${Math.min(v, route[k])} ${Math.max(v, route[k])}`),
    );
    const counts = new Map();
    for (const step of steps) counts.set(step, (counts.get(step) ?? 0) + 1);
    const width = clamp(this.places.pipe / Math.max(3.4, ...counts.values()), 1.2, 0.3 * this.em);
    return sideBySide(this.places, paths, () => 1.5 * width).map((legs, k) => {
      const { flow, route } = paths[k];
      const { j, target } = this.cast.flows[flow];
      const { colour, name } = this.cast.coflows[j];
      const length = lengthOf(legs) - this.places.nodes[target].tall;
      const points = walked(legs, Math.max(1, grown * length - 2 * width));
      const last = segment(points[points.length - 2], points[points.length - 1]);
      return this.ofFlow(
        flow,
        s("path", {
          ...lineOf(this.cast, j, points, width),
          tip: `${name}: ${routeName(this.cast, route)}`,
        }),
        s("path", { d: arrowhead(last, last.length + 2 * width, 0, 1.5 * width), fill: colour }),
      );
    });
  }

  /** @returns {Sketch[]} what each flow must do, whatever its path will be */
  arrows() {
    const { arrows = [], grown = 1, focus } = this.traffic;
    return arrows.map((f) => {
      const [{ j }, curve] = [this.cast.flows[f], this.places.bow(f)];
      const share = focus?.includes(j) ? grown : 1;
      const points = Array.from({ length: 21 }, (_, k) => curve((share * k) / 20));
      const [width, last] = [0.24 * this.em, segment(points[19], points[20])];
      const { colour } = this.cast.coflows[j];
      return this.ofFlow(
        f,
        s("path", lineOf(this.cast, j, points.slice(0, -1), width)),
        s("path", { d: arrowhead(last, last.length, 0, 1.9 * width), fill: colour }),
      );
    });
  }

  /** @returns {Sketch[]} each stream, as wide as its share of the link */
  stripes() {
    return this.streams.map(({ flow, route, rate }, k) => {
      const coflow = this.cast.coflows[this.cast.flows[flow].j];
      const path = routeName(this.cast, route);
      const about = {
        "data-path": path,
        tip: `${coflow.name}: ${number(rate)} per slot on ${path}`,
      };
      const stripes = this.legs[k].map(({ from, to, width }) =>
        s("path", { d: through(from, to), stroke: this.fill(coflow), "stroke-width": width }),
      );
      return this.ofFlow(flow, s("g", { class: "ck-stream", ...about }, stripes));
    });
  }

  /** @returns {any[]} the units, which leave as a slot starts and have arrived as it ends */
  units() {
    const { radius, pipe } = this.places;
    const { phase = 1 } = this.traffic;
    const [size, queues] = [Math.max(0.85 * pipe, 4), new Map()];
    if (this.streams.length > MOST_STREAMS) return [];
    return this.streams.map(({ flow, rate }, k) => {
      const legs = this.legs[k];
      const last = legs[legs.length - 1];
      const sharing = this.legs.filter((other) => other.at(-1)?.key === last.key).length;
      const room = (lengthOf([last]) - 2 * radius) / (2.3 * size) / sharing;
      const count =
        rate > MOST_UNITS + 0.01
          ? 1
          : clamp(Math.ceil(rate - 0.01), 1, Math.max(1, Math.floor(room)));
      const units = Array.from({ length: count }, (_, nth) => {
        const place = queues.get(last.key) ?? 0;
        queues.set(last.key, place + 1);
        const way = lengthOf(legs) - radius - (1.3 + 2.3 * place) * size;
        const share = clamp(phase * (1 + 0.2 * (count - 1)) - 0.2 * nth, 0, 1);
        const [at] = walked(legs, Math.max(0, share * way)).slice(-1);
        const part = rate > MOST_UNITS + 0.01 ? 1.3 : clamp(rate - nth, 0.4, 1);
        const { j } = this.cast.flows[flow];
        return unit(this.cast, j, at, size * Math.sqrt(part), { class: "ck-unit ck-moving" });
      });
      return this.ofFlow(flow, units);
    });
  }

  /**
   * @param {number} u
   * @param {number} v
   * @returns {Sketch | null} "load/capacity", or a percentage if that is long; for an idle arc, its capacity
   */
  figure(u, v) {
    const { places, loads } = this;
    const [key, back] = [`${u} ${v}`, `${v} ${u}`];
    const [capacity = 0, load] = [places.capacity.get(key), loads.get(key)];
    const shared = places.alike(u, v, capacity);
    if (shared && !load && (loads.has(back) || u > v)) return null;
    const borrowed = shared && u > v && !loads.has(back);
    const spot =
      places.wires.length > 0 && (borrowed ? places.labelSpot(v, u) : places.labelSpot(u, v));
    if (!spot) return null;
    const most = brief(capacity, 1000);
    const kind = !load ? "ck-tick" : load > capacity * (1 + 1e-4) ? "ck-load ck-alarm" : "ck-load";
    const text = load ? `${brief(+load.toPrecision(load < 10 ? 2 : 3), 1000)}/${most}` : most;
    const short = load && text.length > 8 ? `${Math.ceil((100 * load) / capacity - 0.01)}%` : text;
    return label(spot.x, spot.y, short, "middle", { class: `${kind} ck-halo`, "data-arc": key });
  }

  /** @returns {any[]} what waits at the sources */
  piles() {
    const { waiting = [] } = this.traffic;
    return this.places.piles.flat().map(({ f, nth, x, y }) => {
      const left = (waiting[f] ?? 0) - (nth ?? 0);
      if (left < 1e-3) return null;
      const { j, target } = this.cast.flows[f];
      const name = this.cast.coflows[j].name;
      const tip = `${name} has ${number(waiting[f])} left to send to ${this.cast.nodes[target].name}`;
      const text = brief(left < 10 ? +left.toPrecision(2) : Math.round(left), 1000);
      return this.ofFlow(
        f,
        unit(
          this.cast,
          j,
          { x, y },
          0.46 * this.em * Math.sqrt(nth === null ? 1 : Math.min(1, left)),
          { tip },
        ),
        nth === null && label(x + 0.65 * this.em, y, text, "start", { class: "ck-halo ck-left" }),
      );
    });
  }

  /**
   * @param {number} v
   * @returns {any[]} a node, with its limits
   */
  node(v) {
    const { x, y, wide, tall } = this.places.nodes[v];
    const { text = "", spot = null } = this.places.limits[v] ?? {};
    const shape = { x: x - wide, y: y - tall, width: 2 * wide, height: 2 * tall, rx: tall };
    return [
      s("rect", { class: "ck-node", ...shape }),
      label(x, y, this.places.names[v]),
      spot && label(spot.x, spot.y, text, "middle", { class: "ck-tick ck-halo" }),
    ];
  }

  /** @returns {Sketch[]} everything between the links and the nodes */
  cargo() {
    const figures = this.cast.arcs.map(([u, v]) => this.figure(u, v));
    const layers = [
      this.paths(),
      this.stripes(),
      this.arrows(),
      this.units(),
      figures,
      this.piles(),
    ];
    return layers.map((layer) => s("g", {}, layer));
  }

  /** @returns {Sketch} */
  draw() {
    const { width, height } = this.places.box;
    const nodes = this.cast.nodes.map(({ name }, v) => s("g", { tip: name }, this.node(v)));
    return chart(
      width,
      height,
      "The network, and what crosses each link",
      s("g", {}, this.alarm()),
      s("g", {}, this.wires()),
      this.cargo(),
      s("g", {}, nodes),
    );
  }
}
