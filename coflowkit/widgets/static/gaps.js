// What the LP promises against what the schedule delivers: by coflow, and in total.

import { s, v } from "./dom.js";
import { key } from "./paint.js";
import {
  brief,
  chart,
  clamp,
  columns,
  fit,
  label,
  largest,
  levels,
  linear,
  number,
  ticks,
  widthOf,
} from "./scales.js";
import { costCeiling, guaranteeName } from "./scene.js";

/** @typedef {import("./dom.js").Sketch} Sketch */

/** @typedef {import("./scene.js").Shown} Shown */

/**
 * @param {Shown} shown
 * @returns {string} what to call the integer programme's result
 */
function optimumName({ extras }) {
  return extras.optimum.final ? "optimum" : "best found";
}

/**
 * @param {Shown} shown
 * @param {string} name
 * @returns {number | undefined} a coflow's completion in the pinned result
 */
function pinnedTime({ pinned }, name) {
  return pinned?.now.done[pinned.scene.coflows.findIndex((coflow) => coflow.name === name)];
}

/**
 * @param {Shown} shown
 * @param {number} width
 * @returns {Sketch[]} a row a coflow, from its C* to its real completion
 */
export function gaps(shown, width) {
  const { scene, extras, now, horizon } = shown;
  const left = clamp(
    largest(scene.coflows.map((coflow) => widthOf(coflow.name))) + 10,
    30,
    width / 4,
  );
  const column = horizon < 100 ? 44 : 58;
  const x = linear(0, horizon, left, width - 2 * column - 12);
  const at = (time) => x(Math.min(time, horizon));
  const pitch = clamp(116 / scene.coflows.length, 16, 28);
  const bottom = 18 + pitch * scene.coflows.length;
  const rows = scene.coflows.map(({ name, colour, star, weight }, j) => {
    const [y, done, best, before] = [
      18 + (j + 0.5) * pitch,
      now.done[j],
      extras.optimum?.done[j],
      pinnedTime(shown, name),
    ];
    const more =
      (best ? `, ${number(best)} in the ${optimumName(shown)}` : "") +
      (before ? `, pinned ${number(before)}` : "");
    return s(
      "g",
      {
        class: "ck-gap",
        "data-coflow": name,
        tip: `${name} (weight ${number(weight)}): C* = ${number(star)}, C = ${number(done)}${more}`,
      },
      s("rect", { class: "ck-clear", y: y - pitch / 2, width, height: pitch }),
      label(left - 6, y, fit(name, left - 8), "end"),
      s("path", { d: `M${at(star)} ${y}H${at(done)}`, stroke: colour, "stroke-width": 7 }),
      best && s("path", { class: "ck-best", d: `M${at(best)} ${y - 8}v16` }),
      before && s("path", { class: "ck-pin", d: `M${at(before)} ${y - 8}l8 8l-8 8l-8-8z` }),
      s("circle", { class: "ck-ring", cx: at(star), cy: y, r: 5.5 }),
      done > horizon
        ? s("path", { class: "ck-ink", d: `M${x(horizon)} ${y - 6}l9 6l-9 6z` })
        : s("circle", { class: "ck-dot", cx: x(done), cy: y, r: 4 }),
      label(width - column - 2, y, brief(star), "end", { class: "ck-star" }),
      label(width - 2, y, brief(done), "end", { class: "ck-done" }),
    );
  });
  return [
    v(
      "div",
      { class: "ck-caption" },
      v("b", {}, "Done at"),
      key("ck-ring", "LP's C*"),
      key("ck-dot", "real C"),
      extras.optimum && key("ck-best", optimumName(shown)),
      shown.pinned && key("ck-pin", "pinned"),
    ),
    chart(
      width,
      bottom + 20,
      "Completion time of each coflow, in the LP and in the schedule",
      columns(x, ticks(0, horizon, (x(horizon) - left) / (horizon < 100 ? 36 : 52), 1), 18, bottom),
      label(width - column - 2, 9, "C*", "end", { class: "ck-tick" }),
      label(width - 2, 9, "C", "end", { class: "ck-tick" }),
      label(width - 2, bottom + 11, "slots", "end", { class: "ck-tick" }),
      rows,
    ),
  ];
}

/**
 * @param {Shown} shown
 * @returns {string} one line under the totals
 */
function remark({ scene, now, pinned }) {
  if (pinned) {
    const step = now.cost - pinned.now.cost;
    const by =
      Math.abs(step) < 1e-9 ? "no change" : `${step > 0 ? "+" : "−"}${number(Math.abs(step))}`;
    return `Pinned: cost ${number(pinned.now.cost)}, LP ${number(pinned.scene.lp)}. Now: ${by}.`;
  }
  if (now.cost > scene.guarantee * (1 + 1e-9))
    return `One λ can cost more than ${guaranteeName(scene)}; the mean cannot.`;
  if (scene.waiting)
    return `From release, Σ w·(C − r): ${number(now.cost - scene.waiting)}, LP ${number(scene.lp - scene.waiting)}.`;
  return `Mean over random λ: ${number(scene.expected)}.`;
}

/**
 * @param {Shown} shown
 * @param {number} width
 * @returns {Sketch[]} the cost, against the LP and twice the LP
 */
export function totals(shown, width) {
  const { scene, extras, now } = shown;
  const top = costCeiling(scene);
  const x = linear(0, top, 1, width - 10);
  const mark = (value, text, y, anchor, kind) => {
    const room = widthOf(text) + 4;
    const place =
      anchor === "end" ? Math.max(x(value) + 8, room) : Math.min(x(value) - 8, width - room);
    return [
      s("path", { class: kind, d: `M${x(value)} 16v22` }),
      label(place, y, text, anchor, { class: `${kind}-text` }),
    ];
  };
  const over = now.cost > scene.guarantee * (1 + 1e-9);
  return [
    v(
      "div",
      { class: "ck-headline" },
      "Cost ",
      v("b", { class: "ck-cost" }, number(now.cost)),
      ` = ${(now.cost / scene.lp).toFixed(2)} × LP`,
    ),
    chart(
      width,
      56,
      "The weighted sum of completion times, against the LP",
      s("rect", { class: "ck-band", x: 1, y: 20, width: x(top) - 1, height: 14 }),
      s("rect", {
        class: over ? "ck-total ck-over" : "ck-total",
        x: 1,
        y: 20,
        width: x(Math.min(now.cost, top)) - 1,
        height: 14,
      }),
      now.cost > top && s("path", { class: "ck-ink", d: `M${x(top) + 1} 21l8 6l-8 6z` }),
      extras.optimum &&
        mark(
          extras.optimum.cost,
          `${optimumName(shown)} ${brief(extras.optimum.cost)}`,
          8,
          "start",
          "ck-best",
        ),
      mark(scene.lp, `LP ${brief(scene.lp)}`, 47, "end", "ck-bound"),
      mark(
        scene.guarantee,
        `${guaranteeName(scene)} ${brief(scene.guarantee)}`,
        47,
        "start",
        "ck-twice",
      ),
    ),
    v("div", { class: "ck-remark" }, remark(shown)),
  ];
}

/**
 * @param {Shown} shown
 * @param {number} width
 * @returns {Sketch[]} for an instance too large to draw: a dot a coflow
 */
export function scatter({ scene, now }, width) {
  const some = scene.coflows.length < scene.coflowCount ? ` (${scene.coflows.length} of them)` : "";
  const decades = Math.ceil(
    Math.log10(
      2.5 *
        largest(
          scene.coflows.map((c) => c.star - c.release),
          1,
        ),
    ),
  );
  const [toX, toY] = [
    linear(-0.1, decades + 0.5, 46, width - 14),
    linear(-0.1, decades + 0.5, 216, 6),
  ];
  const [x, y] = [toX, toY].map(
    (scale) => (value) => scale(clamp(Math.log10(value), 0, decades + 0.5)),
  );
  const powers = ticks(0, decades, 5, 1).map((k) => 10 ** k);
  const dots = scene.coflows.map(({ name, star, release }, j) =>
    s("circle", {
      class: "ck-total",
      cx: x(star - release),
      cy: y(now.done[j] - release),
      r: 3.5,
      "data-coflow": name,
      tip: `${name}: C* = ${number(star)}, C = ${number(now.done[j])}`,
    }),
  );
  return [
    v(
      "div",
      { class: "ck-caption" },
      v("b", {}, "Too large to draw transfer by transfer."),
      `${scene.size}.`,
    ),
    chart(
      width,
      254,
      "Each coflow's real time from release, against the LP's",
      columns(x, powers, 6, 216),
      levels(y, powers, 46, width - 14),
      s("path", { class: "ck-bound", d: `M${x(1)} ${y(1)}L${x(Infinity)} ${y(Infinity)}` }),
      dots,
      label(46, 245, `A dot a coflow${some}: C − r (up) against C* − r, in slots`, "start", {
        class: "ck-tick",
      }),
    ),
  ];
}

/**
 * @param {Shown} shown
 * @returns {Sketch} for an instance too large to draw: the gaps as numbers
 */
export function gapTable({ scene, now }) {
  const rows = scene.coflows.map(({ name, release, star }, j) =>
    v(
      "tr",
      { "data-coflow": name },
      [name, ...[release, star, now.done[j]].map(number)].map((cell) => v("td", {}, cell)),
    ),
  );
  const head = v(
    "tr",
    {},
    ["coflow", "release", "C*", "C"].map((cell) => v("th", {}, cell)),
  );
  return v("table", { class: "ck-table" }, head, rows);
}
