// The page's address, and the browser's history: one step for each change that the user makes.

// Browsers refuse a page that changes its address many times a second.
const DELAY_MS = 300;
// What the address holds, what it will hold when the timer ends, and the change that made its step.
let [written, wanted, timer, lastChange] = [location.search, location.search];

export const addressPairs = () => [...new URLSearchParams(location.search)];

function write(method) {
  timer = clearTimeout(timer);
  if (wanted !== written) history[method](null, "", `/${wanted}`);
  written = wanted;
}

// A new change adds a step at once, and the later ticks of a slider only rewrite that step.
export function record(query, change) {
  if (`?${query}` === wanted) return;
  if (change && change === lastChange) {
    wanted = `?${query}`;
    timer ??= setTimeout(() => write("replaceState"), DELAY_MS);
    return;
  }
  write("replaceState");
  [wanted, lastChange] = [`?${query}`, change];
  write(change ? "pushState" : "replaceState");
}

export function watchHistory(onMove) {
  addEventListener("popstate", () => {
    // A link to a part of the page is a step too, and changes nothing.
    if (location.search === written) return;
    timer = clearTimeout(timer);
    [written, wanted, lastChange] = [location.search, location.search];
    onMove();
  });
}
