// The tree. Only the rows in sight exist as elements, so its size does not matter.

const ROW_HEIGHT = 22;
const INDENT = 16;

class TreePane {
  /** @param {(node: TreeNode) => void} choose @param {(node: TreeNode | null) => void} point */
  constructor(choose, point) {
    this.element = byId("tree");
    this.selected = nodes[0];
    /** @type {TreeNode | null} */
    this.target = null;
    this.unfolded = new Set([nodes[0]]);
    /** @type {TreeNode[]} */
    this.rows = [];
    this.element.addEventListener("scroll", () => this.paint());
    new ResizeObserver(() => this.paint()).observe(this.element);
    /** @param {Event} event @returns {TreeNode | null} */
    const nodeOf = (event) => nodes[Number(around(event, ".node")?.dataset.node)] ?? null;
    this.element.addEventListener("click", (event) => {
      const node = nodeOf(event);
      if (node && (around(event, ".fold") || node === this.selected)) this.fold(node, this.unfolded.has(node));
      else if (node) choose(node);
    });
    this.element.addEventListener("mouseover", (event) => point(nodeOf(event)));
    this.element.addEventListener("mouseleave", () => point(null));
    /** @param {number} rows */
    const move = (rows) => {
      const row = this.rows.indexOf(this.selected) + rows;
      choose(this.rows[Math.max(0, Math.min(row, this.rows.length - 1))]);
    };
    const isUnfolded = () => this.unfolded.has(this.selected) && this.selected.children.length > 0;
    onKeys(this.element, {
      ArrowUp: () => move(-1),
      ArrowDown: () => move(1),
      PageUp: () => move(-15),
      PageDown: () => move(15),
      Home: () => move(-Infinity),
      End: () => move(Infinity),
      ArrowRight: () => (isUnfolded() ? move(1) : this.fold(this.selected, false)),
      ArrowLeft: () => (isUnfolded() ? this.fold(this.selected, true) : choose(this.selected.parent ?? nodes[0])),
      Enter: () => this.fold(this.selected, isUnfolded()),
    });
  }

  /** @param {TreeNode} node */
  select(node) {
    this.selected = node;
    for (let above = node.parent; above; above = above.parent) this.unfolded.add(above);
    this.list();
    const { element } = this;
    const top = this.rows.indexOf(node) * ROW_HEIGHT;
    const beyond = Math.max(element.scrollTop - top, top + ROW_HEIGHT - element.scrollTop - element.clientHeight);
    if (beyond > ROW_HEIGHT) element.scrollTop = top - Math.floor(element.clientHeight / 2 / ROW_HEIGHT) * ROW_HEIGHT;
    else if (beyond > 0) element.scrollTop += top < element.scrollTop ? -beyond : beyond;
    this.paint();
    element.scrollLeft = node.depth * INDENT - element.clientWidth / 2;
  }

  /** @param {TreeNode | null} node */
  point(node) {
    byId("rows").querySelector(".target")?.classList.remove("target");
    this.target = node === this.selected ? null : node;
    if (this.target) document.getElementById(`node-${this.target.number}`)?.classList.add("target");
  }

  /** @param {TreeNode} node @param {boolean} isFolded */
  fold(node, isFolded) {
    if (isFolded) this.unfolded.delete(node);
    else this.unfolded.add(node);
    this.list();
    this.paint();
  }

  list() {
    this.rows = [];
    const waiting = [nodes[0]];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      this.rows.push(node);
      if (this.unfolded.has(node)) for (const child of node.children.toReversed()) waiting.push(child);
    }
    byId("rows").style.height = `${this.rows.length * ROW_HEIGHT}px`;
  }

  paint() {
    const first = Math.max(0, Math.floor(this.element.scrollTop / ROW_HEIGHT) - 10);
    const shown = this.rows.slice(first, first + this.element.clientHeight / ROW_HEIGHT + 20);
    byId("rows").replaceChildren(...shown.map((node, index) => this.row(node, first + index)));
    this.element.setAttribute("aria-activedescendant", `node-${this.selected.number}`);
  }

  /** @param {TreeNode} node @param {number} index @returns {HTMLElement} */
  row(node, index) {
    const row = make("div", "node", make("span", "fold"));
    if (node.parent) row.append(make("span", "muted", `${node.field}: `));
    row.append(make("span", "kind", node.kind));
    for (const [, value] of shortFields(node)) row.append(" ", make("span", "data", value));
    if (!node.contents) row.append(make("span", "muted", " (left out)"));
    row.classList.toggle("computed", node.isComputed);
    row.classList.toggle("target", node === this.target);
    Object.assign(row, { id: `node-${node.number}`, role: "treeitem", ariaLevel: node.depth + 1 });
    Object.assign(row.style, { top: `${index * ROW_HEIGHT}px`, paddingLeft: `${4 + node.depth * INDENT}px` });
    row.dataset.node = String(node.number);
    row.ariaSelected = String(node === this.selected);
    if (node.children.length) row.ariaExpanded = String(this.unfolded.has(node));
    return row;
  }
}
