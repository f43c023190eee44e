// What stands beside the chart: the receiver's plane to scale, the budget and the warnings.

import { sayWithLinks, withLinks } from "./controls.js";
import { byId, element, entry, rounded, shape } from "./dom.js";

const HALF_SIDE = 105;
const LOOKS = {
  beam: { fill: "var(--curve-1)", "fill-opacity": 0.15, stroke: "var(--curve-1)" },
  best: { fill: "none", stroke: "var(--ink)", "stroke-dasharray": "4 3" },
  jitter: { fill: "var(--curve-0)", "fill-opacity": 0.2, stroke: "var(--curve-0)" },
  aperture: { fill: "var(--ink)", "fill-opacity": 0.25, stroke: "var(--ink)", "stroke-width": 1.5 },
};

// The scale changes in steps, so that a beam is seen to grow.
function roundUp(length) {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * [1, 1.5, 2, 3, 5, 7, 10].find((digit) => digit * power >= length);
}

// Where the beam's centre lies one standard deviation from its mean. Up is positive.
function jitterOutline(link, scale) {
  const correlation = link.jitter_correlation;
  return Array.from({ length: 64 }, (_, at) => {
    const [along, across] = [Math.cos((at * Math.PI) / 32), Math.sin((at * Math.PI) / 32)];
    const up = correlation * along + Math.sqrt(1 - correlation ** 2) * across;
    return [scale * (link.boresight_x_cm + link.jitter_x_cm * along), -scale * (link.boresight_y_cm + link.jitter_y_cm * up)];
  }).join(" ");
}

export function drawPicture(link, best) {
  byId("picture").toggleAttribute("hidden", !link);
  if (!link) {
    byId("picture-legend").replaceChildren(element("li", {}, "Give a beam and an aperture to see them here."));
    return;
  }
  const offset = Math.max(Math.abs(link.boresight_x_cm), Math.abs(link.boresight_y_cm));
  const widest = Math.max(link.beam_width_cm, best?.width_cm ?? 0, link.jitter_x_cm, link.jitter_y_cm);
  const reach = roundUp(Math.max(offset + widest, link.aperture_diameter_cm / 2));
  const scale = HALF_SIDE / reach;
  const centre = { cx: scale * link.boresight_x_cm, cy: -scale * link.boresight_y_cm };
  const key = (name, text) => entry(shape("circle", { r: 6, ...LOOKS[name] }), text);
  const beam = (name, width) => shape("circle", { class: name, ...centre, r: scale * width, ...LOOKS[name] });
  byId("picture").replaceChildren(
    shape("path", { d: `M-${HALF_SIDE} 0H${HALF_SIDE}M0-${HALF_SIDE}V${HALF_SIDE}`, stroke: "var(--grid)" }),
    beam("beam", link.beam_width_cm),
    best?.width_cm ? beam("best", best.width_cm) : "",
    shape("polygon", { points: jitterOutline(link, scale), ...LOOKS.jitter }),
    shape("circle", { class: "aperture", r: (scale * link.aperture_diameter_cm) / 2, ...LOOKS.aperture }),
    shape("path", { d: `M-${HALF_SIDE} 112v6H0v-6`, fill: "none", stroke: "var(--ink)" }),
    shape("text", { x: 6, y: 120 }, `${rounded(reach)} cm`),
  );
  byId("picture-legend").replaceChildren(
    key("beam", `Beam, radius ${rounded(link.beam_width_cm)} cm at 1/e²`),
    key("jitter", `Jitter of its centre, σ = ${rounded(link.jitter_x_cm)} by ${rounded(link.jitter_y_cm)} cm`),
    key("aperture", `Aperture, ${rounded(link.aperture_diameter_cm)} cm across`),
    best?.width_cm ? key("best", "The best beam") : "",
  );
}

export function drawSizing({ best_beam: best, budget }) {
  sayWithLinks("best-beam", best.sentence ?? `No best beam: ${best.reason}.`);
  byId("use-best-beam").hidden = !best.as_edit;
  const row = ({ label, value, unit, is_step }) =>
    element(
      "tr", { class: is_step ? "step" : "total" },
      element("th", { scope: "row" }, label), element("td", {}, value.replace("-", "−")), element("td", {}, unit),
    );
  byId("budget").replaceChildren(...(budget.lines ?? []).map(row));
  sayWithLinks("budget-text", budget.reason ? `No budget: ${budget.reason}.` : budget.sentences.join(" "));
}

let shownWarnings;

export function drawWarnings(view, sizing) {
  const beyond = (part, name) =>
    (part?.warnings ?? []).filter((text) => !view.warnings.some((each) => each === text || each.startsWith(`${text} (on this link;`))).map((text) => `for ${name}, ${text}`);
  const warnings = [...view.warnings, ...beyond(sizing?.best_beam, "the best beam"), ...beyond(sizing?.budget, "the budget")];
  // Drawing the same again would take the focus from a link in them.
  if (shownWarnings === (shownWarnings = JSON.stringify([warnings, view.notes]))) return;
  byId("warnings").replaceChildren(
    ...warnings.map((text) => element("li", { class: "warning" }, element("b", {}, "Warning: "), ...withLinks(text))),
    ...view.notes.map((text) => element("li", {}, element("b", {}, "Note: "), ...withLinks(text))),
  );
}
