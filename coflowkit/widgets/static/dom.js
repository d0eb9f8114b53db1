// Building elements. Text always goes in as text nodes, so a user's names are never markup.

/** @typedef {Record<string, any>} Props */

const SVG = "http://www.w3.org/2000/svg";

/** A description of an element. It is far cheaper to make and to compare than the element. */
export class Sketch {
  /**
   * @param {string} tag
   * @param {Props} props attributes; `onclick` and the like are listeners, `tip` is a tooltip
   * @param {any[]} children
   * @param {boolean} svg
   */
  constructor(tag, props, children, svg) {
    this.tag = tag;
    this.props = props;
    this.children = present(children);
    this.svg = svg;
  }

  /** @returns {any} the element */
  make() {
    const node = this.svg
      ? document.createElementNS(SVG, this.tag)
      : document.createElement(this.tag);
    for (const [key, value] of Object.entries(this.props)) {
      if (key.startsWith("on")) node.addEventListener(key.slice(2), value);
      else assign(node, key, value);
    }
    put(node, this.children);
    node.sketch = this;
    return node;
  }
}

/**
 * @param {Element} node
 * @param {string} key
 * @param {any} value
 */
function assign(node, key, value) {
  const name = key === "tip" ? "data-tip" : key;
  if (value === undefined || value === null || value === false) node.removeAttribute(name);
  else if (typeof value === "number") node.setAttribute(name, Math.round(1000 * value) / 1000);
  else node.setAttribute(name, value === true ? "" : value);
}

/**
 * @param {any[]} children
 * @returns {any[]} the children, flattened, without those that a condition left out
 */
function present(children) {
  return children.length
    ? children.flat(Infinity).filter((child) => child || child === 0)
    : children;
}

/**
 * @param {string} tag
 * @param {Props} [props]
 * @param {...any} children
 * @returns {Sketch} of an SVG element
 */
export function s(tag, props = {}, ...children) {
  return new Sketch(tag, props, children, true);
}

/**
 * @param {string} tag
 * @param {Props} [props]
 * @param {...any} children
 * @returns {Sketch} of an HTML element
 */
export function v(tag, props = {}, ...children) {
  return new Sketch(tag, props, children, false);
}

/**
 * @param {string} tag
 * @param {Props} [props]
 * @param {...any} children
 * @returns {any} an HTML element
 */
export function h(tag, props = {}, ...children) {
  return v(tag, props, children).make();
}

/**
 * @param {any} child
 * @returns {Node | string}
 */
function made(child) {
  return child instanceof Sketch ? child.make() : child;
}

/**
 * Replace an element's children.
 * @param {Element} parent
 * @param {...any} children
 */
export function put(parent, ...children) {
  parent.replaceChildren(...present(children).map(made));
}

/**
 * Make an element's children look like these, touching only what differs: laying text out and
 * painting patterns anew would take most of a frame. Listeners on the old children stay.
 * @param {Element} parent
 * @param {...any} children sketches and text
 */
export function patch(parent, ...children) {
  const [wanted, olds] = [present(children), [...parent.childNodes]];
  olds.slice(wanted.length).forEach((old) => old.remove());
  wanted.forEach((next, k) => {
    const [old, before] = [olds[k], olds[k]?.sketch];
    if (!old) parent.append(made(next));
    else if (old instanceof Text && !(next instanceof Sketch)) {
      if (old.data !== `${next}`) old.data = next;
    } else if (!before || before.tag !== next.tag) old.replaceWith(made(next));
    else {
      for (const key in { ...before.props, ...next.props }) {
        const value = next.props[key];
        if (value !== before.props[key] && !key.startsWith("on")) assign(old, key, value);
      }
      if (before.children.length || next.children.length) patch(old, next.children);
      old.sketch = next;
    }
  });
}

/**
 * Replace an element's children, and give the focus back to the one with the same `data-key`.
 * @param {Element} parent
 * @param {...any} children
 */
export function rebuild(parent, ...children) {
  const old = /** @type {any} */ (document.activeElement);
  const key = parent.contains(old) && old.dataset.key;
  put(parent, ...children);
  if (key) find(parent, key)?.focus({ preventScroll: true });
}

/**
 * @param {Element} parent
 * @param {string} key
 * @returns {any} the element with that `data-key`
 */
export function find(parent, key) {
  return parent.querySelector(`[data-key="${CSS.escape(key)}"]`);
}

/**
 * @param {string} text
 * @param {string} title what it does, for the tooltip
 * @param {(event: Event) => void} onclick
 * @param {Props} [props]
 * @returns {HTMLButtonElement}
 */
export function button(text, title, onclick, props = {}) {
  const symbol = !/\p{L}/u.test(text);
  return h(
    "button",
    { type: "button", title, "aria-label": symbol && title, onclick, ...props },
    text,
  );
}

/**
 * @param {string} label
 * @param {any[][]} options values and their texts
 * @param {any} value
 * @param {(value: any) => void} onchange
 * @param {Props} [props]
 * @returns {HTMLSelectElement}
 */
export function select(label, options, value, onchange, props = {}) {
  const changed = () => onchange(options[element.selectedIndex][0]);
  const element = h(
    "select",
    { "aria-label": label, title: label, onchange: changed, ...props },
    options.map(([key, text]) => h("option", { selected: key === value }, text)),
  );
  return element;
}

/**
 * The outermost element of a widget: it keeps JupyterLab's shortcuts and MathJax out.
 * @param {string} kind
 * @returns {HTMLElement}
 */
export function frame(kind) {
  const root = h("div", { class: `ck ${kind} tex2jax_ignore mathjax_ignore`, tabindex: -1 });
  // On an ancestor the mark is not enough: the notebook's shortcuts match whatever has the focus.
  root.addEventListener("focusin", ({ target }) => (target.dataset.lmSuppressShortcuts = "true"));
  root.addEventListener("keydown", (event) => {
    const saving = (event.ctrlKey || event.metaKey) && event.key === "s";
    if (saving && !root.parentElement.dispatchEvent(new KeyboardEvent("keydown", event)))
      event.preventDefault();
  });
  return root;
}

/**
 * @param {() => void} draw
 * @returns {() => void} a function that asks for one call of `draw` before the next paint
 */
export function beforePaint(draw) {
  let asked = false;
  return () => {
    if (asked) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      draw();
    });
  };
}

/**
 * Call `redraw` when one of a model's traits, or the element's width, changes.
 * @param {any} model
 * @param {string[]} traits
 * @param {HTMLElement} element
 * @param {() => void} redraw
 * @returns {() => void} stops listening
 */
export function follow(model, traits, element, redraw) {
  let width = 0;
  const observer = new ResizeObserver(() => {
    if (width !== element.clientWidth) redraw();
    width = element.clientWidth;
  });
  observer.observe(element);
  for (const trait of traits) model.on(`change:${trait}`, redraw);
  return () => {
    observer.disconnect();
    for (const trait of traits) model.off(`change:${trait}`, redraw);
  };
}

/**
 * Set traits, and tell the kernel without waiting for it.
 * @param {any} model
 * @param {Props} traits
 */
export function change(model, traits) {
  for (const [name, value] of Object.entries(traits)) model.set(name, value);
  model.save_changes();
}

/**
 * @param {any} model
 * @returns {(trait: string) => any} a trait's JSON, parsed once for each value that it takes
 */
export function parser(model) {
  const known = new Map();
  return (trait) => {
    const text = model.get(trait);
    if (known.get(trait)?.text !== text)
      known.set(trait, { text, data: JSON.parse(text || "null") });
    return known.get(trait)?.data;
  };
}
