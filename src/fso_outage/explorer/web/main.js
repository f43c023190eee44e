// Carries edits to the server, one request at a time, and its answers to the page. It computes no result.

import { addressPairs, record, watchHistory } from "./address.js";
import { drawPicture, drawSizing, drawWarnings } from "./beside.js";
import { drawChart } from "./chart.js";
import { forgetEdits, linkToControl, showControls, watchControls } from "./controls.js";
import { byId, rounded, say } from "./dom.js";
import { drawLegend, named } from "./legend.js";

let [texts, pins, edits] = [[], [], new Map()];
// The user's latest change, which is one step of the history. A state that came from the address has none.
let change;
// How many links have been loaded whole, so that an answer for an earlier one is dropped.
let loads = 0;
let running = 0;
// The last good state as a query, its view, and the best beam and budget of `sizedQuery`.
let [query, view, sizing, sizedQuery] = [];

const queryOf = (pairs) => String(new URLSearchParams([...pairs, ...pins.map((pin) => ["pin", pin])]));

async function ask(path, asked) {
  const response = await fetch(`${path}?${asked}`).catch(() => {
    throw new Error("the explorer has stopped; run fso-outage explore again, and reload this page");
  });
  if (!response.ok) throw new Error(response.status < 500 ? await response.text() : "the explorer failed on this link; its terminal says why");
  return response.json();
}

// Runs `work` now, or once more when the present run ends. So a drag never builds up a queue.
function oneAtATime(work) {
  let [isRunning, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    byId("main").setAttribute("aria-busy", ++running > 0);
    while (isWanted) {
      isWanted = false;
      await work().catch((error) => showProblem(error.message, true));
    }
    isRunning = false;
    byId("main").setAttribute("aria-busy", --running > 0);
  };
}

function showProblem(text, isStale, names = []) {
  say("page-problem", text);
  document.body.classList.toggle("stale", isStale);
  byId("stale").hidden = !isStale;
  const kept = view ? "This is the last good result." : "Nothing can be drawn yet.";
  const links = names.filter((name) => name !== "page").map(linkToControl);
  byId("stale").replaceChildren(kept, ...links.flatMap((link, at) => [at ? ", " : " Check: ", link]));
  const isFull = pins.length >= Number(byId("pin").dataset.most);
  say("pin", isFull ? `${pins.length} pins at most` : "Pin this curve");
  byId("pin").setAttribute("aria-disabled", isStale || isFull);
  byId("use-best-beam").setAttribute("aria-disabled", isStale);
}

// An old best beam belongs to another link, so it is not drawn.
function drawSized() {
  const current = sizedQuery === query ? sizing : undefined;
  document.body.classList.toggle("waiting", !current);
  drawChart(view, current?.best_beam);
  drawLegend(view, sizing?.best_beam, pins, { removePin, renamePin });
  drawPicture(view.picture, current?.best_beam);
  drawWarnings(view, sizing);
}

function showView() {
  say("value-label", view.metric.label + (view.is_lower_bound ? ", at least" : ""));
  say("value", view.value_text);
  say("value-place", view.place === null ? "" : `at ${rounded(view.place, 6)} ${view.axis.unit}`);
  for (const [name, text] of Object.entries(view.recipes)) say(`recipe-${name}`, text);
  for (const link of document.querySelectorAll("[data-download]")) link.href = `/curve.${link.dataset.download}?${query}`;
  drawSized();
}

const updateSizing = oneAtATime(async () => {
  if (edits.size || sizedQuery === query) return;
  const asked = query;
  sizing = await ask("/sizing", asked);
  sizedQuery = asked;
  drawSizing(sizing);
  drawSized();
});

const update = oneAtATime(async () => {
  const [sent, sentPins, sentChange, sentLoads] = [edits, pins.join(), change, loads];
  edits = new Map();
  const reply = await ask("/view", queryOf([...texts, ...[...sent].map(([name, text]) => [`edit.${name}`, text])])).catch(
    (error) => {
      // The controls still show these edits, so they go again with the next.
      if (sentLoads === loads) edits = new Map([...sent, ...edits]);
      throw error;
    },
  );
  if (sentLoads !== loads) return;
  texts = reply.texts;
  const pinsHold = sentPins === pins.join();
  if (pinsHold) pins = reply.pins;
  // A value that is refused is a step too, so that Back undoes it alone. A faulty address stays as it was typed.
  if (pinsHold && (reply.view || sentChange)) record(queryOf(texts), sentChange);
  if (reply.view && pinsHold) {
    [view, query] = [reply.view, queryOf(texts)];
    showView();
  } else if (!view) {
    drawLegend(view, undefined, pins, { removePin, renamePin });
  }
  showProblem(reply.problems.page, !reply.view, Object.keys(reply.problems));
  showControls(reply, view, edits);
  if (view) updateSizing();
});

function changed(latest = Symbol()) {
  change = latest;
  update();
}

function edit(name, text, latest) {
  edits.delete(name);
  edits.set(name, text);
  changed(latest);
}

function loadLink(pairs) {
  [texts, edits] = [pairs.filter(([key]) => key !== "pin"), new Map()];
  loads += 1;
  forgetEdits();
}

function loadAddress() {
  loadLink(addressPairs());
  pins = addressPairs().filter(([key]) => key === "pin").map(([, pin]) => pin);
  change = undefined;
  update();
}

function removePin(number) {
  pins.splice(number - 1, 1);
  // Its button goes, and the focus must not go with it.
  byId("pin").focus();
  drawLegend(undefined, undefined, pins, { removePin, renamePin });
  changed();
}

function renamePin(number, name) {
  pins[number - 1] = named(pins[number - 1], name);
  changed();
}

watchControls(edit);
watchHistory(loadAddress);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => view && drawSized());
byId("pin").addEventListener("click", () => {
  if (byId("pin").getAttribute("aria-disabled") !== "false") return;
  if (!pins.some((pin) => named(pin, "") === named(view.as_pin, ""))) pins.push(view.as_pin);
  changed();
});
// The pins stay, so that one link can be held against the other.
for (const link of document.querySelectorAll("#starts a")) {
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    loadLink([...new URLSearchParams(link.search)]);
    changed();
  });
}
byId("use-best-beam").addEventListener("click", () => {
  if (sizedQuery === query && !document.body.classList.contains("stale")) edit(...sizing.best_beam.as_edit);
});
for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    getSelection().selectAllChildren(byId(button.dataset.copy));
    await navigator.clipboard.writeText(byId(button.dataset.copy).textContent);
    button.textContent = "Copied";
  });
  button.addEventListener("blur", () => (button.textContent = "Copy"));
}
loadAddress();
