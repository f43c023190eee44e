// The chart's legend, in which a pin is named and removed. A name is only ever the value of a box.

import { ASYMPTOTE_DASH, DASHES, TARGET_DASH, hasPlace } from "./chart.js";
import { byId, element, entry, shape } from "./dom.js";

const STAR = "0,-7 1.6,-2.2 6.7,-2.2 2.5,.8 4.1,5.7 0,2.7 -4.1,5.7 -2.5,.8 -6.7,-2.2 -1.6,-2.2";

const stroke = (colour, width, dash) =>
  shape("line", { x1: -14, x2: 14, stroke: `var(--${colour})`, "stroke-width": width, "stroke-dasharray": dash });
const isDrawn = (values) => values?.some((value) => value !== null);
// Each pin's entry is kept, so that an answer that arrives while a name is typed does not take the box away.
const pinEntries = [];

// The pin with this name, or with none if it is empty.
export function named(pin, name) {
  const pairs = new URLSearchParams(pin);
  pairs.delete("name");
  if (name) pairs.set("name", name);
  return String(pairs);
}

function newPinEntry(number, { removePin, renamePin }) {
  const box = element("input", {
    type: "text", autocomplete: "off", placeholder: `Pin ${number}`, "aria-label": `Name of pin ${number}`,
    maxlength: byId("legend").dataset.longestName,
  });
  box.addEventListener("change", () => renamePin(number, box.value.trim()));
  const button = element("button", { type: "button", "aria-label": `Remove pin ${number}` }, "×");
  button.addEventListener("click", () => removePin(number));
  const words = element("span", { class: "differences" });
  return { box, words, item: entry(stroke(`curve-${number}`, 2, DASHES[number]), box, button, words) };
}

function pinEntry(number, pin, text, actions) {
  const kept = (pinEntries[number] ??= newPinEntry(number, actions));
  const name = new URLSearchParams(pin).get("name") ?? "";
  if (name !== kept.name || kept.box !== document.activeElement) kept.box.value = kept.name = name;
  // The warnings call a pin by its number, which its name hides.
  kept.words.textContent = [name && `Pin ${number}`, text].filter(Boolean).join(": ");
  return kept.item;
}

// An entry that stays is not moved, since it would lose the focus.
function showEntries(items) {
  const legend = byId("legend");
  for (const item of [...legend.children]) if (!items.includes(item)) item.remove();
  items.forEach((item, at) => legend.children[at] === item || legend.insertBefore(item, legend.children[at] ?? null));
}

// `pins` are listed even when the view is old or absent, so that a damaged one can be removed.
export function drawLegend(view, best, pins, actions) {
  const curves = view?.curves ?? [];
  const labelOf = (number) => curves.find((curve) => curve.pin === number)?.label ?? "";
  const why = (number) => view?.undrawn[number] && `not drawn, because ${view.undrawn[number]}`;
  const cross = shape("path", { d: "M-3-3 3 3M-3 3 3-3", stroke: "var(--ink)" });
  const dot = shape("g", {}, stroke("curve-0", 3, ""), shape("circle", { r: 6, fill: "var(--curve-0)" }));
  showEntries(
    [
      view && entry(dot, `This link${labelOf(0) && `: ${labelOf(0)}`}`),
      ...pins.map((pin, at) => pinEntry(at + 1, pin, why(at + 1) || labelOf(at + 1), actions)),
      curves.some((curve) => isDrawn(curve.asymptotic)) && entry(stroke("faint", 1, ASYMPTOTE_DASH), "Asymptote"),
      view?.target && entry(stroke("faint", 1, TARGET_DASH), "Target"),
      hasPlace(best) && entry(shape("polygon", { points: STAR, fill: "var(--ink)" }), "With the best beam for the target"),
      curves.some((curve) => curve.warned.includes(true)) && entry(cross, "Has a warning"),
      view?.axis.refused.length && entry(stroke("line", 14, ""), "Outside the model, for this link"),
    ].filter(Boolean),
  );
}
