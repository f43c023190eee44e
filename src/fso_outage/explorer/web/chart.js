// The curves. Plotly is given numbers and the fields' own labels, never a user's text.

import { byId } from "./dom.js";

// A dash for each curve, for those who cannot tell the colours apart.
export const DASHES = ["", "10,4", "2,3", "10,3,2,3", "16,5", "6,3,2,3,2,3"];
export const [ASYMPTOTE_DASH, TARGET_DASH] = ["5,4", "2,3"];

// The style sheet holds the colours, light or dark. Plotly needs their values.
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const plotlyDash = (dash) => (dash ? dash.replaceAll(",", "px,") + "px" : "solid");
export const hasPlace = (best) => best?.place != null;

function traces(view, best) {
  const [x, floor] = [view.axis.values, view.metric.foot ? 1e-300 : 0];
  const hovertemplate = `%{y:.4~g} at %{x:.5~g} ${view.axis.unit}<extra></extra>`;
  const line = (y, color, width, dash) => ({
    x, y, hovertemplate, mode: "lines", line: { color, width, dash: plotlyDash(dash) },
  });
  const marks = (places, y, marker) => ({ x: places, y, hovertemplate, mode: "markers", marker });
  const found = view.curves.toReversed().flatMap(({ pin, exact, asymptotic, warned }) => [
    line(asymptotic ?? [], colour(`curve-${pin}`), 1, ASYMPTOTE_DASH),
    line(exact.map((value) => (value === null ? null : Math.max(value, floor))), colour(`curve-${pin}`), pin ? 2 : 3, DASHES[pin]),
    marks(x, exact.map((value, at) => (warned[at] ? value : null)), {
      symbol: "x-thin", size: 7, line: { color: colour("ink"), width: 1 },
    }),
  ]);
  if (view.target) found.unshift({ ...line(x.map(() => view.target), colour("faint"), 1, TARGET_DASH), hoverinfo: "skip", hovertemplate: null });
  const edge = { color: colour("paper"), width: 1 };
  found.push(marks([view.place], [view.value], { color: colour("curve-0"), size: 13, line: edge }));
  if (hasPlace(best)) found.push(marks([best.place], [best.value], { symbol: "star", color: colour("ink"), size: 13, line: edge }));
  return found;
}

// Plotly's own ticks between the decades are bare digits, so that 0.2 and 20 would both read 2.
function logarithmicTicks({ values, is_logarithmic: isLogarithmic }) {
  if (!isLogarithmic) return {};
  const decades = Math.log10(values.at(-1) / values[0]);
  return decades > 3 ? { dtick: Math.ceil(decades / 7) } : { dtick: "D2", tickformat: "~g" };
}

export function drawChart(view, best) {
  const axis = (text) => ({
    title: { text, standoff: 6 }, fixedrange: true, automargin: true, zeroline: false, gridcolor: colour("grid"),
    showline: true, mirror: true, linecolor: colour("edge"),
  });
  const x = view.axis.values;
  const scale = view.metric.foot
    ? { type: "log", range: [Math.log10(view.metric.foot), 0.15], exponentformat: "power", minexponent: 0 }
    : { type: "linear", rangemode: "tozero", autorange: true };
  const ends = [x[0], x.at(-1)];
  const across = view.axis.is_logarithmic ? { type: "log", range: ends.map(Math.log10) } : { type: "linear", range: ends };
  const shade = ([x0, x1]) => ({
    type: "rect", x0, x1, yref: "paper", y0: 0, y1: 1, layer: "below", fillcolor: colour("line"), line: { width: 0 },
  });
  const layout = {
    // By default, Plotly would write a Cn² of 1e-15 as 1f.
    xaxis: { ...axis(view.axis.label), ...across, exponentformat: "power", ...logarithmicTicks(view.axis) },
    shapes: view.axis.refused.map(shade),
    paper_bgcolor: colour("paper"),
    plot_bgcolor: colour("paper"),
    yaxis: { ...axis(view.metric.label), ...scale },
    margin: { l: 64, r: 24, t: 8, b: 44 },
    font: { family: "system-ui, sans-serif", size: 13, color: colour("ink") },
    showlegend: false,
  };
  byId("chart").setAttribute("aria-label", `${view.metric.label} against ${view.axis.label}. The CSV table has its values.`);
  return Plotly.react("chart", traces(view, best), layout, { displayModeBar: false, responsive: true });
}
