// Ties the panes together.

const sourcePane = new SourcePane((node) => select(node, false));
const treePane = new TreePane((node) => select(node, true), (node) => sourcePane.mark("target", spanOf(node)));
const detailsPane = new DetailsPane();
/** @type {TreeNode[]} Where the jumps so far have started. */
const trail = [];
const errorsInOrder = [...errors.keys()].sort((one, other) => errors[one][0][0] - errors[other][0][0]);
let nextError = 0;

/** The root's would colour everything. @param {TreeNode | null} node @returns {Span | null} */
function spanOf(node) {
  return node?.parent ? node.span : null;
}

/** @param {TreeNode} node @param {boolean} movesSource */
function select(node, movesSource) {
  point(null);
  sourcePane.mark("selection", spanOf(node));
  const span = spanOf(node);
  if (movesSource && span) sourcePane.reveal(span[0]);
  treePane.select(node);
  detailsPane.select(node);
  byId("back").toggleAttribute("disabled", trail.length === 0);
}

/** @param {TreeNode | null} node */
function point(node) {
  sourcePane.mark("target", spanOf(node));
  treePane.point(node);
}

/** @param {TreeNode} node */
function jump(node) {
  if (node !== treePane.selected) trail.push(treePane.selected);
  select(node, true);
}

function goBack() {
  select(trail.pop() ?? treePane.selected, true);
}

function goToNextError() {
  if (!errors.length) return;
  const number = errorsInOrder[nextError++ % errors.length];
  jump(nodeAround(errors[number][0]));
  sourcePane.revealError(number);
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

function followReferences() {
  const pane = byId("details-pane");
  /** @param {Event} event @returns {TreeNode | null} */
  const targetOf = (event) => nodes[Number(around(event, ".reference")?.dataset.node)] ?? null;
  pane.addEventListener("click", (event) => {
    const target = targetOf(event);
    if (target) jump(target);
  });
  for (const type of ["mouseover", "focusin"]) pane.addEventListener(type, (event) => point(targetOf(event)));
  for (const type of ["mouseleave", "focusout"]) pane.addEventListener(type, () => point(null));
}

function letDividerMove() {
  const divider = byId("divider");
  const main = /** @type {HTMLElement} */ (divider.parentElement);
  /** @param {number} percent */
  const moveTo = (percent) => {
    divider.ariaValueNow = String(Math.round(Math.max(15, Math.min(percent, 85))));
    main.style.setProperty("--upper", `${divider.ariaValueNow}%`);
  };
  divider.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener("pointermove", (event) => {
    const { top, height } = main.getBoundingClientRect();
    if (divider.hasPointerCapture(event.pointerId)) moveTo(((event.clientY - top) / height) * 100);
  });
  onKeys(divider, {
    ArrowUp: () => moveTo(Number(divider.ariaValueNow) - 5),
    ArrowDown: () => moveTo(Number(divider.ariaValueNow) + 5),
  });
  moveTo(50);
}

document.title = `${title} – attribute explorer`;
byId("title").textContent = title;
byId("summary").textContent = `${counted(contents.length, "node")} · click the source, then unfold a value to see why`;
Object.assign(byId("next-error"), { hidden: !errors.length, textContent: counted(errors.length, "error") });
Object.assign(byId("notices"), { hidden: !notices.length, textContent: notices.join(" ") });
byId("next-error").addEventListener("click", goToNextError);
byId("back").addEventListener("click", goBack);
byId("theme").addEventListener("click", switchTheme);
onKeys(document.body, {
  1: () => sourcePane.element.focus(),
  2: () => treePane.element.focus(),
  3: () => detailsPane.focus(),
  b: goBack,
  p: () => jump(treePane.selected.parent ?? nodes[0]),
  e: goToNextError,
  t: switchTheme,
  "?": () => byId("keys").togglePopover(),
});
followReferences();
letDividerMove();
select(nodes[0], false);
