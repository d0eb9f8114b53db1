// Building elements. Text always goes in as text nodes, so a user's names are never markup.

/** @typedef {Record<string, any>} Props */

/**
 * @param {Element} node
 * @param {Props} props attributes; `onclick` and the like are listeners, `tip` is a tooltip
 * @param {any[]} children
 * @returns {any} the node
 */
function fill(node, props, children) {
  for (const [key, value] of Object.entries(props)) {
    if (value === undefined || value === null || value === false) continue;
    if (key.startsWith("on")) node.addEventListener(key.slice(2), value);
    else if (typeof value === "number") node.setAttribute(key, Math.round(1000 * value) / 1000);
    else node.setAttribute(key === "tip" ? "data-tip" : key, value === true ? "" : value);
  }
  if (children.length) node.append(...present(children));
  return node;
}

/**
 * @param {any[]} children
 * @returns {any[]} the children, flattened, without those that a condition left out
 */
function present(children) {
  return children.flat(Infinity).filter((child) => child || child === 0);
}

/**
 * @param {string} tag
 * @param {Props} [props]
 * @param {...any} children
 * @returns {any} an HTML element
 */
export function h(tag, props = {}, ...children) {
  return fill(document.createElement(tag), props, children);
}

/**
 * @param {string} tag
 * @param {Props} [props]
 * @param {...any} children
 * @returns {any} an SVG element
 */
export function s(tag, props = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), props, children);
}

/**
 * Replace an element's children.
 * @param {Element} parent
 * @param {...any} children
 */
export function put(parent, ...children) {
  parent.replaceChildren(...present(children));
}

/**
 * Make an element's children look like these, touching only what differs: laying text out and
 * painting patterns anew would take most of a frame. Listeners on the old children stay.
 * @param {Element} parent
 * @param {...any} children
 */
export function patch(parent, ...children) {
  const wanted = present(children).map((child) =>
    child instanceof Node ? child : new Text(child),
  );
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
  wanted.forEach((node, k) => {
    const old = parent.childNodes[k];
    if (!old) parent.append(node);
    else if (old.nodeName !== node.nodeName) old.replaceWith(node);
    else if (old.isEqualNode(node)) return;
    else if (node instanceof Text) old.data = node.data;
    else {
      for (const name of old.getAttributeNames())
        if (!node.hasAttribute(name)) old.removeAttribute(name);
      for (const name of node.getAttributeNames()) {
        const value = node.getAttribute(name);
        if (old.getAttribute(name) !== value) old.setAttribute(name, value);
      }
      if (old.firstChild || node.firstChild) patch(old, [...node.childNodes]);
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
