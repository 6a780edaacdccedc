/**
 * The only way that pages make markup. Children become text nodes, so users' text stays text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @type {<T extends Element>(node: T, attributes: Attributes, children: Child[]) => T} */
function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value != null) {
      node.setAttribute(name, value === true ? "" : String(value));
    }
  }
  node.append(...present(children));
  return node;
}

/** @param {Child[]} children */
const present = (children) => children.flat().filter((child) => child != null && child !== false);

/**
 * Leaves the node alone when nothing differs, so that a poll disturbs no focus, selection or screen reader.
 * @param {Element} node
 * @param {Child[]} children
 */
export function fill(node, ...children) {
  const next = build(/** @type {Element} */ (node.cloneNode()), {}, children);
  if (!next.isEqualNode(node)) {
    node.replaceChildren(...next.childNodes);
  }
}

/**
 * The same for text that changes often beside buttons. A button that is still the same keeps its place, and so the focus.
 * @type {(node: Element, children: Node[]) => void}
 */
export function fillInPlace(node, children) {
  if (children.length !== node.childNodes.length) {
    node.replaceChildren(...children);
    return;
  }
  [...node.childNodes].forEach((old, index) => {
    const next = children[index];
    if (old instanceof Element && old.matches("li, div") && old.cloneNode().isEqualNode(next.cloneNode())) {
      fillInPlace(old, [...next.childNodes]);
    } else if (!old.isEqualNode(next)) {
      old.replaceWith(next);
    }
  });
}

/** @type {<T>(value: T | null | undefined) => T} */
export function required(value) {
  if (value == null) {
    throw new Error("The page lacks one of its parts.");
  }
  return value;
}

/**
 * Isolated, so that right-to-left text in a name cannot reorder the words around it.
 * @param {string} name
 */
export const armName = (name) => el("bdi", { class: "arm" }, name);

/** @type {(label: string, action: () => unknown, kind?: string) => HTMLButtonElement} */
export function button(label, action, kind) {
  const node = el("button", { type: "button", class: kind }, label);
  node.addEventListener("click", action);
  return node;
}

/** @type {(title: string, hint: Child, ...content: Child[]) => HTMLElement} */
export const card = (title, hint, ...content) =>
  el("section", { class: "card" }, el("h2", {}, title), hint ? el("p", { class: "hint" }, hint) : null, ...content);

/** @type {(message: string, ...actions: Child[]) => HTMLElement} */
export const emptyState = (message, ...actions) =>
  el("div", { class: "card empty" }, el("p", { role: "status" }, message), el("div", { class: "actions" }, ...actions));

/** @type {(title: string, ...actions: Child[]) => HTMLElement} */
export const pageHead = (title, ...actions) =>
  el("div", { class: "page-head" }, el("h1", {}, title), el("div", { class: "actions" }, ...actions));
