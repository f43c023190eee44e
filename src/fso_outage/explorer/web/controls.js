// The controls: they report each edit, and show the state that the server settles on.

import { byId, element, say } from "./dom.js";

const boxes = [...document.querySelectorAll("[data-name]")];
// What the page added by itself, until the user touches it.
const added = new Map();
// Those whose text is being typed, which a reply must not overwrite.
const typing = new Set();

function written(value) {
  const size = Math.abs(value);
  return size && (size < 1e-3 || size >= 1e6) ? value.toExponential().replace("e+", "e") : String(value);
}

function sliderValue(slider) {
  const place = Number(slider.value);
  const value = "logarithmic" in slider.dataset ? Number((10 ** place).toPrecision(3)) : place;
  const { lowest, highest } = slider.dataset;
  return written(Math.min(Math.max(value, Number(lowest)), Number(highest) || Infinity));
}

// A value outside the field's usual span widens the slider.
function placeSlider(slider, text) {
  const value = Number(text.replace("inf", "Infinity"));
  if (Number.isNaN(value)) return;
  const isLogarithmic = "logarithmic" in slider.dataset;
  const placeOf = (each) => (isLogarithmic ? Math.log10(each) : each);
  const [low, high] = [slider.dataset.low, slider.dataset.high].map((end) => placeOf(Number(end)));
  const place = Number.isFinite(placeOf(value)) ? placeOf(value) : value > 0 ? high : low;
  const [least, most] = [Math.min(low, place), Math.max(high, place)];
  const step = isLogarithmic ? (most - least > 6 ? 0.1 : 0.02) : 10 ** Math.floor(Math.log10((most - least) / 30));
  const onStep = (end) => (Math.round(end / step) * step).toPrecision(10);
  Object.assign(slider, { step, min: onStep(least), max: onStep(most) });
  slider.value = place;
  slider.setAttribute("aria-valuetext", text);
}

export function watchControls(onEdit) {
  for (const box of boxes) {
    const name = box.dataset.name;
    const [input, slider] = [byId(name), byId(`${name}-slider`)];
    const edited = () => {
      added.delete(name);
      typing.delete(name);
      onEdit(name, input.value);
    };
    input.addEventListener("input", () => typing.add(name));
    input.addEventListener("blur", () => typing.delete(name));
    input.addEventListener("change", edited);
    slider?.addEventListener("input", () => {
      input.value = slider.dataset.sent = sliderValue(slider);
      slider.setAttribute("aria-valuetext", input.value);
      edited();
    });
  }
  for (const button of document.querySelectorAll(".more")) {
    button.addEventListener("click", () => {
      const isOpen = button.getAttribute("aria-expanded") !== "true";
      button.setAttribute("aria-expanded", isOpen);
      for (const box of button.parentElement.querySelectorAll(".control")) {
        box.hidden = !isOpen && !box.classList.contains("wanted");
      }
    });
  }
}

export const linkToControl = (name) => element("a", { href: `#${name}` }, byId(name).labels[0].textContent);

// `view` is the last good one, and `waiting` holds the edits that the server has not seen yet.
export function showControls(reply, view, waiting) {
  const texts = new Map(reply.texts);
  const always = [texts.get("against"), "fading", "wave", texts.get("metric") === "ber" && "modulation"];
  for (const [name, note] of Object.entries(reply.added)) added.set(name, note);
  for (const box of boxes) {
    const name = box.dataset.name;
    if (waiting.has(name)) continue;
    const [input, slider, problem] = [byId(name), byId(`${name}-slider`), reply.problems[name]];
    const [text, standIn] = [texts.get(name), view?.equivalents[name] ?? view?.ends[name] ?? box.dataset.default];
    if (!typing.has(name)) input.value = text ?? (input.tagName === "SELECT" ? standIn : "");
    input.placeholder = standIn || "not given";
    input.setAttribute("aria-invalid", Boolean(problem));
    say(`${name}-problem`, problem);
    if (!box.classList.contains("control")) continue;
    if (slider && !(text && text === slider.dataset.sent)) {
      delete slider.dataset.sent;
      placeSlider(slider, text ?? (standIn || slider.dataset.typical));
    }
    if (!text) added.delete(name);
    say(`${name}-note`, [added.get(name), view?.unused[name]].filter(Boolean).join("; "));
    box.classList.toggle("unset", !text);
    // A control is not hidden again here, since it would vanish from under the pointer.
    if (box.classList.toggle("wanted", Boolean(text || problem) || always.includes(name))) box.hidden = false;
  }
}
