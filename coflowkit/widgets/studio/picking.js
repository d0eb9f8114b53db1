// Choosing nodes one after another: the two ends of a link or a flow, or the stops of a path.

import { addFlow, addLink, linkBetween, pathsOf, setPaths } from "./draft.js";

/** @typedef {import("./store.js").Store} Store */

/**
 * @param {Store} store
 * @param {string} source
 * @param {string} target
 */
export function link(store, source, target) {
  store.edit(
    (draft) => (store.selected = { kind: "links", index: addLink(draft, source, target) }),
  );
}

/**
 * @param {Store} store
 * @param {string} name the node that was clicked
 * @returns {void}
 */
export function pick(store, name) {
  const { what, stops, coflow, flow } = store.picking;
  const again = stops.indexOf(name);
  store.update({ notice: "" });
  if (again >= 0) return void stops.splice(what === "path" ? again + 1 : again);
  if (what === "path" && linkBetween(store.draft, stops.at(-1), name) < 0) {
    return store.update({
      notice: `No link leads from ${stops.at(-1)} to ${name}. Click a neighbour.`,
    });
  }
  stops.push(name);
  if (what === "path" ? name !== store.draft.coflows[coflow].flows[flow].target : stops.length < 2)
    return;
  store.picking = null;
  if (what === "link") return link(store, stops[0], name);
  store.edit((draft) => {
    if (what === "flow") return addFlow(draft, coflow, stops[0], name);
    const record = draft.coflows[coflow].flows[flow];
    const known = pathsOf(record).some((path) => JSON.stringify(path) === JSON.stringify(stops));
    if (!known) setPaths(record, [...pathsOf(record), stops]);
  });
}

/**
 * @param {Store} store
 * @returns {string} what to do next
 */
export function hint({ picking, draft }) {
  if (picking?.what === "path") {
    return `Click along the path to ${draft.coflows[picking.coflow].flows[picking.flow].target}. So far: ${picking.stops.join("→")}.`;
  }
  if (picking)
    return `Click the node where the ${picking.what} ${picking.stops.length ? "ends" : "starts"}.`;
  if (draft.nodes.length < 2) return "Click on the empty canvas to add a node.";
  if (!draft.links.length)
    return "Point at a node, and drag its + handle to another node to link them.";
  if (!draft.coflows.length) return "When the network is ready, press + Coflow.";
  return "Click to add a node or to select. Drag a node to move it, or its + to link it.";
}
