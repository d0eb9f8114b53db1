// @ts-check
// A prediction or an exercise that is answered in the page. Python has worked out every verdict.

import { book } from "../flipbook/book.js";
import { h, put } from "../stage/dom.js";
import { button, frame } from "../stage/inputs.js";
import { change } from "../stage/model.js";
import { tips } from "../stage/tips.js";
import { readings } from "./number.js";

/**
 * @typedef {object} Question see `course/marking/questions.py`
 * @property {string} text
 * @property {[string, boolean, string][]} choices a label, whether it is right, and what to say
 * @property {[number, number, boolean, string][]} ranges the same for numbers from one to another; the first that holds counts
 * @property {boolean} percent whether a number is meant in per cent
 * @property {[string, string][]} folds a title and a text, to open at any time
 * @property {{text: string, code: string, pages: any[], index: number} | null} result shown after one answer
 */

/**
 * @param {{model: any, el: HTMLElement}} context
 * @returns {() => void} cleans up
 */
function render({ model, el }) {
  /** @type {Question} */
  const { text, choices, ranges, percent, folds, result } = JSON.parse(model.get("_question"));
  const root = frame(`ck-ask ${result ? "ck-prediction" : ""}`);
  const [verdict, after] = [h("p", { role: "status" }), h("div")];
  let close = () => {};
  const answer = (/** @type {string} */ given) => {
    const values = readings(given, percent);
    const found = choices.length
      ? choices.find(([label]) => label === given)?.slice(1)
      : ranges
          .find(([low, high]) => values.some((value) => low <= value && value <= high))
          ?.slice(2);
    if (!found) return put(verdict, "Write a number, such as 3, 0.25 or 1/4.");
    const [right, words] = found;
    root.dataset.right = `${right}`;
    put(verdict, result ? `You predicted: ${given}. ${words}` : words);
    for (const option of options)
      option.setAttribute("aria-pressed", `${option.textContent === given}`);
    field.value = given;
    change(model, { _answer: given });
    if (!result) return;
    root.focus({ preventScroll: true });
    for (const control of form.elements) control.disabled = true;
    const pictures = result.pages.length > 0 && book(result.pages, result.index);
    const code =
      result.code && h("details", {}, h("summary", {}, "The code"), h("pre", {}, result.code));
    put(after, h("p", {}, result.text), pictures && pictures.element, code);
    if (pictures) close = pictures.close;
  };
  const options = choices.map(([label]) =>
    button(label, "", () => answer(label), { tip: null, "aria-label": null }),
  );
  const field = h("input", {
    type: "text",
    inputmode: "decimal",
    "aria-label": "Your answer",
    placeholder: "a number",
  });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    answer(field.value);
  };
  const commit = h("button", { type: "submit" }, result ? "Commit" : "Check");
  const form = h("form", { class: "ck-row", onsubmit }, choices.length ? options : [field, commit]);
  const hints = folds.map(([title, body]) =>
    h("details", {}, h("summary", {}, title), h("pre", {}, body)),
  );
  put(root, text && h("p", {}, h("b", {}, "Predict. "), text), form, verdict, after, hints);
  tips(root);
  el.append(root);
  if (model.get("_answer")) answer(model.get("_answer"));
  return () => close();
}

export default { render };
