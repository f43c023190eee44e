// The curves, and their legend. Plotly is given numbers and the fields' own labels, never a user's text.

import { byId, element, entry, shape } from "./dom.js";

// As in the figures: Okabe and Ito's colours, and a dash each for those who cannot tell them apart.
const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];
const DASHES = ["", "10,4", "2,3", "10,3,2,3", "16,5", "6,3,2,3,2,3"];
const [INK, GREY, ASYMPTOTE_DASH] = ["#1a1f24", "#667", "5,4"];
const STAR = "0,-7 1.6,-2.2 6.7,-2.2 2.5,.8 4.1,5.7 0,2.7 -4.1,5.7 -2.5,.8 -6.7,-2.2 -1.6,-2.2";

const plotlyDash = (dash) => (dash ? dash.replaceAll(",", "px,") + "px" : "solid");
const stroke = (colour, width, dash) =>
  shape("line", { x1: -14, x2: 14, stroke: colour, "stroke-width": width, "stroke-dasharray": dash });
const isDrawn = (values) => values?.some((value) => value !== null);
const hasPlace = (best) => best?.place != null;

function traces(view, best) {
  const [x, floor] = [view.axis.values, view.metric.foot ? 1e-300 : 0];
  const hovertemplate = `%{y:.4~g} at %{x:.5~g} ${view.axis.unit}<extra></extra>`;
  const line = (y, color, width, dash) => ({
    x, y, hovertemplate, mode: "lines", line: { color, width, dash: plotlyDash(dash) },
  });
  const marks = (places, y, marker) => ({ x: places, y, hovertemplate, mode: "markers", marker });
  const found = view.curves.toReversed().flatMap(({ pin, exact, asymptotic, warned }) => [
    line(asymptotic ?? [], COLOURS[pin], 1, ASYMPTOTE_DASH),
    line(exact.map((value) => Math.max(value, floor)), COLOURS[pin], pin ? 2 : 3, DASHES[pin]),
    marks(x, exact.map((value, at) => (warned[at] ? value : null)), {
      symbol: "x-thin", size: 5, line: { color: INK, width: 1 },
    }),
  ]);
  if (view.target) found.unshift({ ...line(x.map(() => view.target), GREY, 1, "2,3"), hoverinfo: "skip", hovertemplate: null });
  const edge = { color: "white", width: 1 };
  found.push(marks([view.place], [view.value], { color: COLOURS[0], size: 13, line: edge }));
  if (hasPlace(best)) found.push(marks([best.place], [best.value], { symbol: "star", color: INK, size: 13, line: edge }));
  return found;
}

export function drawChart(view, best) {
  const axis = (text) => ({
    title: { text, standoff: 6 }, fixedrange: true, automargin: true, zeroline: false, gridcolor: "#e4e7ea",
    showline: true, mirror: true, linecolor: "#858e97",
  });
  const x = view.axis.values;
  const scale = view.metric.foot
    ? { type: "log", range: [Math.log10(view.metric.foot), 0.15], exponentformat: "power", minexponent: 0 }
    : { type: "linear", rangemode: "tozero", autorange: true };
  const layout = {
    xaxis: { ...axis(view.axis.label), range: [x[0], x.at(-1)] },
    yaxis: { ...axis(view.metric.label), ...scale },
    margin: { l: 64, r: 12, t: 8, b: 44 },
    font: { family: "system-ui, sans-serif", size: 13, color: INK },
    showlegend: false,
  };
  byId("chart").setAttribute("aria-label", `${view.metric.label} against ${view.axis.label}. The CSV table has its values.`);
  return Plotly.react("chart", traces(view, best), layout, { displayModeBar: false, responsive: true });
}

function pinEntry(number, text, onRemove) {
  const button = element("button", { type: "button", "aria-label": `Remove pin ${number}` }, "×");
  button.addEventListener("click", () => onRemove(number));
  return entry(stroke(COLOURS[number], 2, DASHES[number]), `Pin ${number}${text && `: ${text}`}`, button);
}

// `pins` are listed even when the view is old or absent, so that a damaged one can be removed.
export function drawLegend(view, best, pins, onRemove) {
  const curves = view?.curves ?? [];
  const labelOf = (number) => curves.find((curve) => curve.pin === number)?.label ?? "";
  const why = (number) => view?.undrawn[number] && `not drawn, because ${view.undrawn[number]}`;
  const cross = shape("path", { d: "M-3-3 3 3M-3 3 3-3", stroke: INK });
  const dot = shape("g", {}, stroke(COLOURS[0], 3, ""), shape("circle", { r: 6, fill: COLOURS[0] }));
  const focused = byId("legend").contains(document.activeElement) && document.activeElement.ariaLabel;
  byId("legend").replaceChildren(
    ...[
      view && entry(dot, `This link${labelOf(0) && `: ${labelOf(0)}`}`),
      ...pins.map((_, at) => pinEntry(at + 1, why(at + 1) || labelOf(at + 1), onRemove)),
      curves.some((curve) => isDrawn(curve.asymptotic)) && entry(stroke(GREY, 1, ASYMPTOTE_DASH), "Asymptote"),
      view?.target && entry(stroke(GREY, 1, "2,3"), "Target"),
      hasPlace(best) && entry(shape("polygon", { points: STAR, fill: INK }), "With the best beam for the target"),
      curves.some((curve) => curve.warned.includes(true)) && entry(cross, "Has a warning"),
    ].filter(Boolean),
  );
  [...byId("legend").querySelectorAll("button")].find((button) => button.ariaLabel === focused)?.focus();
}
