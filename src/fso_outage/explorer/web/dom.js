// Making elements. Strings become text nodes, so nothing that a user typed is ever read as markup.

export const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export const element = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

export const shape = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// A legend's entry: a small picture, and its words.
export const entry = (mark, ...words) =>
  element("li", {}, shape("svg", { class: "key", viewBox: "-14 -7 28 14", "aria-hidden": true }, mark), ...words);

// Writing the same text again would make a screen reader repeat it.
export function say(id, text = "") {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

export const rounded = (value, digits = 4) => String(Number(value.toPrecision(digits)));
