// @ts-check
// Ways to step: keys, a clicker, swipes, and the page's address.

const KEYS = {
  ArrowRight: 1,
  PageDown: 1,
  " ": 1,
  ArrowLeft: -1,
  PageUp: -1,
  Home: -1e9,
  End: 1e9,
};
const SWIPE = 50; // pixels

/**
 * @param {HTMLElement} root
 * @param {boolean} alone whether it is the whole page, so that keys need not find the focus first
 * @param {(steps: number) => void} go
 * @param {AbortSignal} signal ends the listening
 */
export function listen(root, alone, go, signal) {
  const onKey = (/** @type {any} */ event) => {
    const { key, target, shiftKey } = event;
    // A control that was reached with Tab keeps its own keys; a clicker's work everywhere.
    const kept = target.matches("input, select") || (key === " " && target.matches("button"));
    if (!(key in KEYS) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (kept && !key.startsWith("Page")) return;
    event.preventDefault();
    event.stopPropagation();
    go(key === " " && shiftKey ? -1 : KEYS[key]);
  };
  for (const area of alone ? [root, document] : [root])
    area.addEventListener("keydown", onKey, { signal });
  /** @type {PointerEvent | null} */
  let start = null;
  root.addEventListener("pointerdown", (event) => (start = event));
  root.addEventListener("pointerup", (/** @type {any} */ event) => {
    if (!event.target.matches("select, option"))
      setTimeout(() => root.focus({ preventScroll: true }));
    if (!start || event.pointerType === "mouse" || event.target.matches("input")) return;
    const [across, down] = [event.clientX - start.clientX, event.clientY - start.clientY];
    if (Math.abs(across) > Math.max(SWIPE, 2 * Math.abs(down))) go(across < 0 ? 1 : -1);
  });
}

/**
 * @param {string} chapter
 * @returns {string} its name in an address
 */
function slug(chapter) {
  return chapter.toLowerCase().replaceAll(" ", "-");
}

/**
 * @param {import("./moment.js").Step[]} steps
 * @returns {number | null} the step that the address names, as `#step-12` or as `#figure-3`
 */
export function linkedStep(steps) {
  const name = location.hash.slice(1);
  const numbered = /^step-(\d+)$/.exec(name);
  return numbered
    ? +numbered[1]
    : steps.findIndex((step) => slug(step.chapter) === name) + 1 || null;
}
