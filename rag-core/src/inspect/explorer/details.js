// The selected node's attributes, each of which unfolds into what it has read.

/** A longer one is cut to two lines until it is unfolded. */
const LONG_CLAIM = 120;

class DetailsPane {
  constructor() {
    this.element = byId("details");
    /** @type {Map<TreeNode, HTMLElement>} Kept, so that going back finds all as it was left. */
    this.sheets = new Map();
    this.element.addEventListener("click", (event) => {
      const row = around(event, ".step");
      if (row && !around(event, ".reference") && getSelection()?.isCollapsed !== false) toggle(row);
    });
    /** @param {(row: HTMLElement) => void} act @returns {(event: Event) => void} */
    const onRow = (act) => (event) => {
      const row = around(event, ".step");
      if (row) act(row);
      else this.focus();
    };
    /** @param {number} by */
    const move = (by) =>
      onRow((row) => {
        const rows = this.rows();
        rows[Math.max(0, Math.min(rows.indexOf(row) + by, rows.length - 1))].focus();
      });
    /** @param {Event} event */
    const press = (event) => (around(event, ".reference") ?? around(event, ".step"))?.click();
    onKeys(this.element, {
      ArrowUp: move(-1),
      ArrowDown: move(1),
      Home: move(-Infinity),
      End: move(Infinity),
      ArrowRight: onRow((row) => row.ariaExpanded === "false" && toggle(row)),
      ArrowLeft: onRow((row) => {
        const reader = row.closest(".reads")?.previousElementSibling;
        if (row.ariaExpanded === "true") toggle(row);
        else if (reader instanceof HTMLElement) reader.focus();
      }),
      Enter: press,
      " ": press,
    });
  }

  /** @param {TreeNode} node */
  select(node) {
    const hadFocus = byId("details-pane").contains(document.activeElement);
    const sheet = this.sheets.get(node) ?? sheetOf(node);
    this.sheets.set(node, sheet);
    this.element.replaceChildren(sheet);
    this.element.scrollTop = 0;
    const fields = shortFields(node).flatMap(([name, value]) => [
      make("span", "muted", `  ${name}: `),
      make("span", "data", value),
    ]);
    const place = node.isComputed ? "computed" : node.span ? `at ${positionOf(node.span[0])}` : "";
    byId("selected").replaceChildren(node.kind, ...fields, make("span", "muted", `  ${place}`));
    byId("path").replaceChildren();
    for (let [above, left] = [node.parent, 3]; above && left > 0; [above, left] = [above.parent, left - 1]) {
      byId("path").append(" in ", reference(above));
    }
    if (hadFocus) this.focus();
  }

  focus() {
    (this.rows()[0] ?? this.element).focus();
  }

  /** @returns {HTMLElement[]} */
  rows() {
    return Array.from(/** @type {NodeListOf<HTMLElement>} */ (this.element.querySelectorAll(".step")));
  }
}

/** @param {TreeNode} node @returns {HTMLElement} */
function sheetOf(node) {
  const sheet = make("div", "");
  /** @param {string} heading @param {HTMLElement[]} rows */
  const add = (heading, rows) => rows.length && sheet.append(make("h3", "", heading), ...rows);
  if (!node.contents) {
    const cause = node.isTooDeep
      ? "Computed subtrees nest very deeply here, and may unfold without end."
      : "This node lies past the page's limits, or was made by an attribute with arguments.";
    add("Left out", [make("p", "muted", cause)]);
    return sheet;
  }
  const [fields, attributes, contributions] = node.contents;
  const rows = attributes.map(([step, error]) => stepRow(step, node, error === null ? null : texts[error].join("")));
  add("Attributes", rows.length ? rows : [make("p", "muted", "none without arguments")]);
  add("Contributions", contributions.map((step) => stepRow(step, node, null)));
  const longFields = fields.filter((_, index) => shortFields(node)[index][1].endsWith("…"));
  add("Fields in full", longFields.map(([name, text]) => make("p", "claim", `${names[name]} = `, valueOf(texts[text]))));
  return sheet;
}

/**
 * @param {number} number
 * @param {TreeNode | null} subject The node that goes without saying.
 * @param {string | null} error
 * @returns {HTMLElement}
 */
function stepRow(number, subject, error) {
  const step = stepAt(number);
  const claim = claimOf(step, subject);
  const row = make("div", "step", make("span", "fold"), claim, originOf(step), make("span", "sort", step.kind));
  row.tabIndex = 0;
  row.dataset.step = String(number);
  row.dataset.name = step.name;
  const isLong = (claim.textContent ?? "").length > LONG_CLAIM;
  if (step.reads.length || step.readsLeftOut || isLong) row.ariaExpanded = "false";
  return make("div", "", row, ...(error === null ? [] : [make("div", "message", error)]));
}

/** @param {HTMLElement} row */
function toggle(row) {
  if (row.ariaExpanded === null) return;
  const wasOpen = row.ariaExpanded === "true";
  row.ariaExpanded = String(!wasOpen);
  if (wasOpen) return row.nextElementSibling?.remove();
  const { reads, readsLeftOut, node } = stepAt(Number(row.dataset.step));
  const list = make("div", "reads", ...reads.map((read) => stepRow(read, node, null)));
  if (readsLeftOut) list.append(make("p", "muted", `${counted(readsLeftOut, "read")} left out of this page`));
  row.after(list);
}

/** What was read, and its value. @param {Step} step @param {TreeNode | null} subject */
function claimOf(step, subject) {
  const { kind, node, value } = step;
  const claim = make("span", "claim");
  const name = make("span", "name", step.name);
  const owner = node === subject ? [] : [reference(node), "."];
  if (kind === "round") claim.append(`round ${step.count}`);
  else if (kind === "fixpoint") claim.append("settled by the rounds of");
  else if (kind === "rewrite") claim.append(...(node === subject ? [] : [reference(node), " "]), make("span", "name", "rewritten"));
  else if (kind === "field") claim.append(...owner, step.name);
  else if (step.args.length) claim.append(...owner, name, "(", valueOf(step.args), ")");
  else claim.append(...owner, name);
  if (step.hasFailed) claim.append(" ", make("span", "failure", "fails"));
  else if (kind === "contribution" && !step.targets.length) claim.append(make("span", "muted", " gives nothing"));
  else if (value) claim.append(make("span", "muted", kind === "contribution" ? " gives " : " = "), valueOf(value));
  if (kind === "approximation") claim.append(make("span", "muted", " so far"));
  if (step.targets.length) claim.append(make("span", "muted", " to"));
  for (const target of step.targets.slice(0, 20)) claim.append(" ", reference(target));
  if (step.targets.length > 20) claim.append(" …");
  return claim;
}

/** Whose equation applied, and where it is written. @param {Step} step */
function originOf({ kind, equation, count }) {
  const origin = make("span", "origin");
  if (!equation) return origin;
  if (kind === "contribution") origin.append(`for ${equation.serves} · `);
  else if (equation.serves !== null) origin.append("from ", reference(equation.node), ` for ${equation.serves} · `);
  else if (kind === "inherited") origin.append("default · ");
  else if (kind === "collection") origin.append(`${counted(count, "contribution")} run · `);
  const written = equation.chain.map(([file, line]) => `${file}:${line}`).reverse();
  origin.append(written.map((path) => path.replace(/.*[\\/]/, "")).join(" refines "));
  origin.title = written.join("\n");
  return origin;
}

/** @param {Pieces} pieces @returns {HTMLElement} */
function valueOf(pieces) {
  return make("span", "value", ...pieces.map((piece) => (typeof piece === "string" ? piece : reference(nodes[piece]))));
}

/** @param {TreeNode} node @returns {HTMLElement} */
function reference(node) {
  const fields = shortFields(node);
  const hint = (fields.find(([name]) => name === "name") ?? fields[0])?.[1];
  const button = make("button", node.isComputed ? "reference computed" : "reference", node.kind);
  if (hint) button.append(" ", make("b", "", hint));
  if (node.span && node.parent && !node.isComputed) button.append(make("small", "", ` ${positionOf(node.span[0])}`));
  button.title = node.id;
  button.dataset.node = String(node.number);
  return button;
}
