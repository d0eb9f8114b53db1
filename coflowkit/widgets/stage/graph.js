// The geometry of nodes and links, shared by every drawing of a network.

import { largest } from "./scales.js";

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{x: number, y: number, zoom: number}} Camera the place at the centre, and pixels a unit
 */

/**
 * @param {Point[]} places with y upwards
 * @param {number} width
 * @param {number} height
 * @param {number} margin in pixels
 * @returns {Camera} one that shows them all
 */
export function framing(places, width, height, margin) {
  const [[left, right], [low, high]] = ["x", "y"].map((axis) => {
    const values = places.length ? places.map((place) => place[axis]) : [0];
    return [
      -largest(
        values.map((v) => -v),
        -Infinity,
      ),
      largest(values, -Infinity),
    ];
  });
  const zoom = Math.min(
    (width - 2.6 * margin) / (right - left),
    (height - 2 * margin) / (high - low),
  );
  return {
    x: (left + right) / 2,
    y: (low + high) / 2,
    zoom: Number.isFinite(zoom) && zoom > 0 ? zoom : 70,
  };
}

/**
 * @param {Point} place
 * @param {Camera} camera
 * @param {number} width
 * @param {number} height
 * @returns {Point} in pixels
 */
export function project(place, camera, width, height) {
  return {
    x: width / 2 + (place.x - camera.x) * camera.zoom,
    y: height / 2 - (place.y - camera.y) * camera.zoom,
  };
}

/**
 * @param {Point} a
 * @param {Point} b
 * @returns {{length: number, at: (along: number, aside?: number) => Point}}
 *   `at` gives a point so many pixels from `a`, and so many to the right
 */
export function segment(a, b) {
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  const [dx, dy] = [(b.x - a.x) / length, (b.y - a.y) / length];
  return {
    length,
    at: (along, aside = 0) => ({
      x: a.x + dx * along - dy * aside,
      y: a.y + dy * along + dx * aside,
    }),
  };
}

/**
 * @param {...Point} points
 * @returns {string} an SVG path through them
 */
export function through(...points) {
  return points.map((p, k) => `${k ? "L" : "M"}${p.x} ${p.y}`).join("");
}

/**
 * @param {ReturnType<segment>} line
 * @param {number} tip how far along it the head ends
 * @param {number} [aside]
 * @param {number} [size]
 * @returns {string} an arrowhead's path
 */
export function arrowhead(line, tip, aside = 0, size = 5) {
  return `${through(line.at(tip - 2 * size, aside - size), line.at(tip, aside), line.at(tip - 2 * size, aside + size))}z`;
}
