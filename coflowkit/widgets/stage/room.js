// @ts-check
// A stage takes the room that it is given, text included, and can take the whole screen.

import { button } from "./inputs.js";

/** @typedef {import("./cast.js").Box} Box */

/** Sizes a widget's text, and knows the sizes of its panels without asking the page each frame. */
export class Room {
  /**
   * @param {HTMLElement} root
   * @param {HTMLElement[]} panels
   * @param {() => void} changed
   * @param {number} [across] how many letters' heights the root is wide, at least
   */
  constructor(root, panels, changed, across = 50) {
    this.root = root;
    this.em = 13;
    /** @type {Map<Element, {width: number, height: number}>} */
    this.sizes = new Map();
    this.observer = new ResizeObserver(() => {
      // On a whole screen, the smallest text is a 38th of its height: it reads from the back row.
      this.em = Math.max(13, Math.min(root.offsetHeight / 38, root.offsetWidth / across));
      root.style.fontSize = `${this.em}px`;
      for (const panel of panels)
        this.sizes.set(panel, { width: panel.clientWidth, height: panel.clientHeight });
      changed();
    });
    for (const element of [root, ...panels]) this.observer.observe(element);
    root.classList.add("ck-stage");
    const toggle = () =>
      document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen();
    this.button = button("", "Full screen", toggle, {
      class: "ck-full",
      hidden: !document.fullscreenEnabled,
    });
  }

  /**
   * @param {HTMLElement} panel
   * @returns {Box | null} none while it is hidden
   */
  box(panel) {
    const size = this.sizes.get(panel);
    return size?.width && size.height ? { ...size, em: this.em } : null;
  }

  /** Stop measuring. */
  close() {
    this.observer.disconnect();
  }
}

/**
 * @template T
 * @returns {(key: any[], make: () => T) => T} calls `make` only when the key's items have changed
 */
export function memo() {
  /** @type {{key: any[], value: T} | null} */
  let last = null;
  return (key, make) => {
    const old = last;
    if (old?.key.length === key.length && key.every((item, k) => item === old.key[k]))
      return old.value;
    last = { key, value: make() };
    return last.value;
  };
}
