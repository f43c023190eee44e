// The controls: they report each edit, and show the state that the server settles on.

import { byId, element } from "./dom.js";

const boxes = [...document.querySelectorAll("[data-name]")];
// On a field that another edit bears on, until the user touches it.
const notes = new Map();
// Those whose text is being typed, which a reply must not overwrite.
const typing = new Set();

// Presses of a slider's keys that are this close together are one change.
const KEY_PAUSE_MS = 1000;

function written(value) {
  const size = Math.abs(value);
  return size && (size < 1e-3 || size >= 1e6) ? value.toExponential().replace("e+", "e") : String(value);
}

function sliderValue(slider) {
  const place = Number(slider.value);
  const value = "logarithmic" in slider.dataset ? Number((10 ** place).toPrecision(3)) : place;
  const { lowest, highest } = slider.dataset;
  // A logarithmic slider could not otherwise come back to 0.
  if (Number(lowest) === 0 && "logarithmic" in slider.dataset && place <= Number(slider.min)) return "0";
  return written(Math.min(Math.max(value, Number(lowest)), Number(highest) || Infinity));
}

// The field's usual span, changed if the value lies outside it or would be lost in it.
function endsFor(slider, place, isLogarithmic) {
  const [low, high] = [slider.dataset.low, slider.dataset.high].map((end) => (isLogarithmic ? Math.log10(end) : Number(end)));
  const room = isLogarithmic ? 1 : (high - low) / 4;
  if (!Number.isFinite(place)) return [low, high];
  if ("zooms" in slider.dataset && !isLogarithmic && place && Math.abs(place) < high / 30) {
    return [low && -5 * Math.abs(place), 5 * Math.abs(place)];
  }
  return [place < low ? place - room : low, place > high ? place + room : high];
}

function placeSlider(slider, text, isWhole) {
  const value = Number(text.replace("inf", "Infinity"));
  if (Number.isNaN(value)) return;
  const isLogarithmic = slider.dataset.low > 0 && slider.dataset.high >= 50 * slider.dataset.low && !isWhole;
  const place = isLogarithmic ? Math.log10(Math.max(value, 0)) : value;
  const [least, most] = endsFor(slider, place, isLogarithmic);
  const step = isLogarithmic ? (most - least > 6 ? 0.1 : 0.02) : isWhole ? 1 : 10 ** Math.floor(Math.log10((most - least) / 30));
  const onStep = (end) => (Math.round(end / step) * step).toPrecision(10);
  Object.assign(slider, { step, min: onStep(least), max: onStep(most) });
  slider.value = Math.min(Math.max(place, least), most);
  slider.toggleAttribute("data-logarithmic", isLogarithmic);
  slider.setAttribute("aria-valuetext", text);
}

// `onEdit` takes a field's name, its text and the change that it belongs to. A slider's ticks share one change.
export function watchControls(onEdit) {
  for (const box of boxes) {
    const name = box.dataset.name;
    const [input, slider] = [byId(name), byId(`${name}-slider`)];
    let [move, lastKey] = [Symbol(), -Infinity];
    const edited = (change) => {
      notes.delete(name);
      typing.delete(name);
      onEdit(name, input.value, change);
    };
    input.addEventListener("input", () => typing.add(name));
    input.addEventListener("blur", () => typing.delete(name));
    input.addEventListener("change", () => edited(Symbol()));
    for (const event of ["pointerdown", "blur"]) slider?.addEventListener(event, () => (move = Symbol()));
    slider?.addEventListener("keydown", ({ timeStamp }) => {
      if (timeStamp - lastKey > KEY_PAUSE_MS) move = Symbol();
      lastKey = timeStamp;
    });
    slider?.addEventListener("input", () => {
      input.value = slider.dataset.sent = sliderValue(slider);
      slider.setAttribute("aria-valuetext", input.value);
      edited(move);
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

// For when another link takes the place of this one.
export function forgetEdits() {
  notes.clear();
  typing.clear();
}

export function linkToControl(name) {
  const link = element("a", { href: `#${name}` }, byId(name).labels[0].textContent);
  link.addEventListener("click", (event) => {
    event.preventDefault();
    byId(name).closest("[data-name]").hidden = false;
    byId(name).focus();
  });
  return link;
}

// A sentence names a field as the commands do. Here the name becomes a link to its control.
const FIELD_NAMES = /\b(cn2|phi(?=:)|[a-z]+(?:_[a-z0-9]+)+)\b/;
const isField = (word) => Boolean(byId(word)?.closest(".control"));
export const withLinks = (text) => text.split(FIELD_NAMES).map((part, at) => (at % 2 && isField(part) ? linkToControl(part) : part));

export function sayWithLinks(id, text = "") {
  if (byId(id).dataset.text === text) return;
  byId(id).dataset.text = text;
  byId(id).replaceChildren(...(text ? withLinks(text) : []));
}

// `view` is the last good one, and `waiting` holds the edits that the server has not seen yet.
export function showControls(reply, view, waiting) {
  const texts = new Map(reply.texts);
  const isModulated = texts.get("metric") === "ber" || texts.has("threshold_ber");
  const always = [texts.get("against"), "fading", "wave", isModulated && "modulation"];
  for (const [name, note] of Object.entries(reply.notes)) notes.set(name, note);
  for (const box of boxes) {
    const name = box.dataset.name;
    if (waiting.has(name)) continue;
    const [input, slider, problem] = [byId(name), byId(`${name}-slider`), reply.problems[name]];
    const [text, standIn] = [texts.get(name), view?.equivalents[name] ?? view?.ends[name] ?? box.dataset.default];
    if (!typing.has(name)) input.value = text ?? (input.tagName === "SELECT" ? standIn : "");
    input.placeholder = standIn || "not given";
    input.setAttribute("aria-invalid", Boolean(problem));
    const isNew = problem && problem !== byId(`${name}-problem`).dataset.text;
    sayWithLinks(`${name}-problem`, problem);
    if (isNew && box.contains(document.activeElement)) byId(`${name}-problem`).scrollIntoView({ block: "nearest" });
    if (!box.classList.contains("control")) continue;
    const isWhole = reply.whole_numbers.includes(name);
    // A slider that gave the value stays as it is, since it may still be under the pointer.
    if (slider && !(text && text === slider.dataset.sent && slider.dataset.whole === String(isWhole))) {
      delete slider.dataset.sent;
      slider.dataset.whole = isWhole;
      placeSlider(slider, text ?? (standIn || slider.dataset.typical), isWhole);
    }
    if (!text) notes.delete(name);
    sayWithLinks(`${name}-note`, [notes.get(name), view?.unused[name]].filter(Boolean).join("; "));
    box.classList.toggle("unset", !text);
    // A control is not hidden again here, since it would vanish from under the pointer.
    if (box.classList.toggle("wanted", Boolean(text || problem) || always.includes(name))) box.hidden = false;
  }
}
