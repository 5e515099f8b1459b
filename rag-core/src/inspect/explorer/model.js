// The data that export.rs has written, and what all panes need to show it.

/** @typedef {[start: number, end: number]} Span In UTF-16 units of the source. */
/** @typedef {(string | number)[]} Pieces Text, and the numbers of the nodes in it. */

/**
 * @typedef {object} TreeNode
 * @property {number} number
 * @property {string} kind
 * @property {string} id As a written node's handle prints.
 * @property {TreeNode | null} parent
 * @property {string} field What holds it in its parent.
 * @property {Span | null} span
 * @property {boolean} isComputed
 * @property {boolean} isTooDeep
 * @property {number} depth
 * @property {TreeNode[]} children
 * @property {Contents | null} contents Null if the page has left them out.
 */

/** @typedef {[fields: [number, number][], attributes: [number, number | null][], contributions: number[]]} Contents */

/**
 * @typedef {object} Step
 * @property {string} kind
 * @property {string} name
 * @property {TreeNode} node
 * @property {Pieces} args
 * @property {Pieces | null} value
 * @property {boolean} hasFailed
 * @property {{chain: [string, number][], node: TreeNode, serves: string | null} | null} equation
 * @property {number} count
 * @property {TreeNode[]} targets
 * @property {number[]} reads
 * @property {number} readsLeftOut
 */

/**
 * @typedef {[number, number | null, number | null, number, number | null, Span | null, number]} PlaceRow
 * @typedef {[number, number, number, number, number | null, number,
 *   [number, number, number | null] | null, number, number[], number[], number]} StepRow
 * @type {[string, string, [Span, string][], string[],
 *   [string[], Pieces[], [string, number][][], PlaceRow[], [number, Contents][], number[], StepRow[]]]}
 */
const [title, source, errors, notices, [names, texts, chains, places, contents, tooDeep, stepRows]] =
  JSON.parse(byId("data").textContent ?? "");

const nodes = readNodes();
const lineStarts = [0, ...Array.from(source.matchAll(/\n/g), (match) => match.index + 1)];

/** @returns {TreeNode[]} */
function readNodes() {
  const REPLACEMENT = 2;
  /** @type {TreeNode[]} */
  const all = [];
  for (const [kind, row, parentNumber, field, index, span, origin] of places) {
    const parent = parentNumber === null ? null : all[parentNumber];
    const isEmptyGuess = origin !== 0 && span?.[0] === span?.[1];
    /** @type {TreeNode} */
    const node = {
      number: all.length,
      kind: names[kind],
      id: row === null ? `computed ${names[kind]}` : `${names[kind]}#${row}`,
      parent,
      field: origin === REPLACEMENT ? "rewritten to" : names[field] + (index === null ? "" : `[${index}]`),
      span: isEmptyGuess ? null : span,
      isComputed: origin !== 0,
      isTooDeep: false,
      depth: parent ? parent.depth + 1 : 0,
      children: [],
      contents: null,
    };
    parent?.children.push(node);
    all.push(node);
  }
  for (const [number, held] of contents) all[number].contents = held;
  for (const number of tooDeep) all[number].isTooDeep = true;
  return all;
}

/** @param {number} number @returns {Step} */
function stepAt(number) {
  const [kind, name, node, args, value, failed, equation, count, targets, reads, readsLeftOut] = stepRows[number];
  return {
    kind: names[kind],
    name: names[name],
    node: nodes[node],
    args: texts[args],
    value: value === null ? null : texts[value],
    hasFailed: failed === 1,
    equation: equation && {
      chain: chains[equation[0]],
      node: nodes[equation[1]],
      serves: equation[2] === null ? null : names[equation[2]],
    },
    count,
    targets: targets.map((target) => nodes[target]),
    reads,
    readsLeftOut,
  };
}

/** The innermost written node that covers a span. @param {Span} span @returns {TreeNode} */
function nodeAround([start, end]) {
  let [best, shortest] = [nodes[0], Infinity];
  for (const node of nodes) {
    const { span } = node;
    if (span && !node.isComputed && span[0] <= start && end <= span[1] && span[1] - span[0] <= shortest) {
      [best, shortest] = [node, span[1] - span[0]];
    }
  }
  return best;
}

/** @param {number} offset @returns {number} Counted from 0. */
function lineOf(offset) {
  let [low, high] = [0, lineStarts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (lineStarts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** @param {number} offset @returns {string} */
function positionOf(offset) {
  const line = lineOf(offset);
  return `${line + 1}:${Array.from(source.slice(lineStarts[line], offset)).length + 1}`;
}

/** @param {TreeNode} node @returns {[name: string, value: string][]} Each cut to fit a row. */
function shortFields(node) {
  const LONGEST = 32;
  return (node.contents?.[0] ?? []).map(([name, text]) => {
    const value = Array.from(texts[text].join("").replace(/\s+/g, " "));
    return [names[name], value.slice(0, LONGEST).join("") + (value.length > LONGEST ? "…" : "")];
  });
}

/** @param {number} count @param {string} noun @returns {string} */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Strings become text nodes. Nothing on this page is parsed as markup.
 * @param {string} tag @param {string} className @param {(Node | string)[]} children
 * @returns {HTMLElement}
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** @param {Event} event @param {string} selector @returns {HTMLElement | null} */
function around(event, selector) {
  return event.target instanceof Element ? event.target.closest(selector) : null;
}

/** @param {HTMLElement} element @param {Record<string, (event: KeyboardEvent) => void>} actions */
function onKeys(element, actions) {
  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key](event);
  });
}
