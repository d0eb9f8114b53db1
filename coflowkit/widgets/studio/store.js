// @ts-check
// The draft with its history. Every edit goes to the kernel, and to the browser's own storage.

import { token } from "../stage/link.js";
import { cutPaths } from "./draft.js";

/**
 * @typedef {import("./draft.js").Draft} Draft
 * @typedef {{document?: Draft, large?: any}} Content
 * @typedef {{sitting: string, time: number, document: Draft}} Kept
 * @typedef {{kind: string, index: number}} Thing a node or a link
 * @typedef {{what: string, stops: string[], coflow?: number | null, flow?: number}} Picking
 */

const MOST_UNDOS = 200;
const MOST_KEPT = 5;

/** The state that the parts of the editor share. */
export class Store {
  /**
   * @param {import("../stage/link.js").Link} link
   * @param {() => void} changed asks for a redraw
   */
  constructor(link, changed) {
    this.link = link;
    this.changed = changed;
    /** @type {Content[]} */
    this.past = [];
    /** @type {Content[]} */
    this.future = [];
    /** @type {string | null | undefined} edits in a row with the same run undo as one */
    this.run = null;
    /** @type {Thing | null} */
    this.selected = null;
    /** @type {Picking | null} */
    this.picking = null;
    this.notice = "";
    this.loads = 0; // counts the times that a whole other drawing came in
    const { edit, ...content } = link.read("_draft");
    this.id = edit;
    /** @type {Content} */
    this.content = content;
    this.sitting = token();
    this.storageKey = `coflowkit/1 draft ${link.get("_storage_key")}`;
  }

  /** @returns {any} the draft; none if the instance is too large to edit */
  get draft() {
    return this.content.document;
  }

  /** @returns {{problems: [string, any[]][], code: string} | null} Python's verdict on this very draft */
  get report() {
    const report = this.link.read("_report");
    return report.edit === this.id ? report : null;
  }

  /** @returns {[string, any[]][]} by the latest verdict, which may be an edit behind */
  get problems() {
    return this.link.read("_report").problems ?? [];
  }

  /**
   * @param {...any} place the start of a place in the instance file
   * @returns {string | undefined} what is wrong there
   */
  fault(...place) {
    return this.problems.find(([, at]) => place.every((step, k) => at[k] === step))?.[0];
  }

  /** Take up a draft that Python or another view made after it had heard of all our edits. */
  follow() {
    const { edit, ...content } = this.link.read("_draft");
    if (edit === this.id) return;
    this.remember();
    Object.assign(this, {
      id: edit,
      content,
      loads: this.loads + 1,
      selected: null,
      picking: null,
    });
    this.keep();
  }

  /** Make the current draft one that undo returns to. */
  remember() {
    this.past = [...this.past.slice(1 - MOST_UNDOS), this.content];
    Object.assign(this, { future: [], run: null, notice: "" });
  }

  /**
   * @param {(draft: Draft) => void} apply changes a copy of the draft
   * @param {string} [run] such as typing in one field
   * @returns {void}
   */
  edit(apply, run) {
    const [before, draft] = [this.draft, structuredClone(this.draft)];
    apply(draft);
    if (JSON.stringify(draft) === JSON.stringify(before)) return this.changed();
    if (!run || run !== this.run) this.remember();
    Object.assign(this, { run, notice: cutPaths(before, draft) });
    this.send({ document: draft });
  }

  /**
   * Put another drawing in the place of this one, to which undo returns.
   * @param {Content} content
   * @param {string} [notice]
   */
  load(content, notice = "") {
    this.remember();
    Object.assign(this, { loads: this.loads + 1, selected: null, picking: null, notice });
    this.send(content);
  }

  /** @param {Content} content */
  send(content) {
    Object.assign(this, { content, id: token() });
    this.keep();
    this.link.set({ _draft: JSON.stringify({ ...content, edit: this.id }) });
  }

  /** @param {boolean} back undo, or else redo */
  travel(back) {
    const [from, to] = back ? [this.past, this.future] : [this.future, this.past];
    const content = from.pop();
    if (!content) return;
    to.push(this.content);
    this.loads += +(content.document?.name !== this.draft?.name);
    Object.assign(this, { run: null, notice: "", selected: null, picking: null });
    this.send(content);
  }

  /** @param {object} state a new selection, a picking or a notice */
  update(state) {
    Object.assign(this, state);
    this.changed();
  }

  /**
   * @param {(kept: Kept[]) => Kept[]} [revise]
   * @returns {Kept[]} the drafts that this browser holds, one for each time the studio was opened
   */
  kept(revise) {
    try {
      const kept = JSON.parse(localStorage.getItem(this.storageKey) ?? "[]");
      if (revise)
        localStorage.setItem(this.storageKey, JSON.stringify(revise(kept).slice(-MOST_KEPT)));
      return kept;
    } catch {
      if (revise) this.notice = "This browser will not keep a draft. Download it before you leave.";
      return [];
    }
  }

  /** Put the draft in the browser's storage. */
  keep() {
    const { sitting, draft } = this;
    const own = { sitting, time: Date.now(), document: draft };
    if (draft) this.kept((kept) => [...kept.filter((k) => k.sitting !== sitting), own]);
  }

  /** @returns {Kept | undefined} the latest earlier draft, unless it is the one shown */
  offer() {
    const latest = this.kept().findLast(
      (k) => k.sitting !== this.sitting && k.document.nodes.length,
    );
    return JSON.stringify(latest?.document) === JSON.stringify(this.draft) ? undefined : latest;
  }

  /**
   * @param {Kept} offer
   * @param {boolean} restore or else discard
   */
  settle(offer, restore) {
    this.kept((kept) => kept.filter((k) => k.sitting !== offer.sitting));
    if (restore) this.load({ document: offer.document });
    this.changed();
  }
}
