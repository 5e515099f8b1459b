// The source, with its errors, the selection and the target of a reference.

/** @typedef {"selection" | "target" | "cursor"} Mark */

class SourcePane {
  /** @param {(node: TreeNode) => void} choose */
  constructor(choose) {
    this.element = byId("source");
    this.choose = choose;
    /** @type {Record<Mark, Span | null>} */
    this.marks = { selection: null, target: null, cursor: null };
    /** @type {Span[][]} By line. */
    this.errorSpans = lineStarts.map(() => []);
    this.codes = lineStarts.map(() => make("span", "code"));
    this.element.style.setProperty("--gutter", `${String(lineStarts.length).length + 4}ch`);
    this.layOut();
    this.element.addEventListener("click", (event) => this.click(event));
    onKeys(this.element, {
      ArrowLeft: () => this.moveByWord(-1),
      ArrowRight: () => this.moveByWord(1),
      ArrowUp: () => this.moveByLines(-1),
      ArrowDown: () => this.moveByLines(1),
      PageUp: () => this.moveByLines(-15),
      PageDown: () => this.moveByLines(15),
      Home: () => this.moveByLines(-Infinity),
      End: () => this.moveByLines(Infinity),
    });
  }

  /** @param {Mark} mark @param {Span | null} span */
  mark(mark, span) {
    const old = this.marks[mark];
    this.marks[mark] = span;
    for (const changed of [old, span]) {
      if (changed) for (const line of linesOf(changed)) this.paint(line);
    }
  }

  /** @param {number} offset */
  reveal(offset) {
    this.mark("cursor", [offset, offset + 1]);
    const code = this.codes[lineOf(offset)];
    const shown = code.querySelector(".cursor") ?? code;
    const [inner, outer] = [shown.getBoundingClientRect(), this.element.getBoundingClientRect()];
    const isNear = inner.bottom > outer.top - inner.height * 2 && inner.top < outer.bottom + inner.height * 2;
    shown.scrollIntoView({ block: isNear ? "nearest" : "center", inline: "nearest" });
    if (shown.getBoundingClientRect().right + this.element.scrollLeft < outer.right) this.element.scrollLeft = 0;
  }

  /** @param {number} number */
  revealError(number) {
    this.element.querySelector(`[data-error="${number}"]`)?.scrollIntoView({ block: "center" });
    this.reveal(errors[number][0][0]);
  }

  layOut() {
    /** @type {HTMLElement[][]} */
    const messages = lineStarts.map(() => []);
    for (const [number, [span, text]] of errors.entries()) {
      // An error that covers much of the file is underlined in its first line only.
      const lines = linesOf(span).length > 3 ? [lineOf(span[0])] : linesOf(span);
      for (const line of lines) this.errorSpans[line].push([span[0], Math.max(span[1], span[0] + 1)]);
      const message = make("div", "message", text);
      message.dataset.error = String(number);
      messages[lines[0]].push(message);
    }
    for (const [line, code] of this.codes.entries()) {
      const row = make("div", messages[line].length ? "line faulty" : "line", code);
      row.dataset.number = String(line + 1);
      this.paint(line);
      this.element.append(row, ...messages[line]);
    }
  }

  /** @param {number} line */
  paint(line) {
    const [start, end] = [lineStarts[line], lineEnd(line)];
    /** @type {[string, Span | null][]} */
    const marks = Object.entries(this.marks);
    for (const span of this.errorSpans[line]) marks.push(["error", span]);
    const text = start + Math.max(0, source.slice(start, end).search(/\S/));
    const inside = marks.flatMap(([, span]) => span ?? []).filter((cut) => start < cut && cut < end);
    // Half of a surrogate pair would not show.
    const whole = inside.map((cut) => cut + Number(/[\uDC00-\uDFFF]/.test(source[cut])));
    const cuts = [...new Set([start, text, ...whole, end])].sort((one, other) => one - other);
    const pieces = cuts.slice(1).map((to, index) => {
      const from = cuts[index];
      const covering = marks.filter(([, span]) => span && span[0] <= from && from < span[1] && from >= text);
      const piece = source.slice(from, to);
      return covering.length ? make("span", covering.map(([name]) => name).join(" "), piece) : piece;
    });
    this.codes[line].replaceChildren(...pieces);
  }

  /** @param {MouseEvent} event */
  click(event) {
    if (getSelection()?.isCollapsed === false) return;
    const error = around(event, ".message")?.dataset.error;
    const span = error === undefined ? null : errors[Number(error)][0];
    const row = around(event, ".line");
    if (span) this.choose(nodeAround(span));
    else if (row) this.moveTo(this.offsetAt(Number(row.dataset.number) - 1, event.clientX));
  }

  /** The character under `x`, or the line's nearest. @param {number} line @param {number} x */
  offsetAt(line, x) {
    const walker = document.createTreeWalker(this.codes[line], NodeFilter.SHOW_TEXT);
    const range = document.createRange();
    let offset = lineStarts[line];
    for (let text = walker.nextNode(); text; text = walker.nextNode()) {
      for (let index = 0; index < (text.nodeValue ?? "").length; index++, offset++) {
        range.setStart(text, index);
        range.setEnd(text, index + 1);
        if (range.getBoundingClientRect().right > x) return this.withinText(line, offset);
      }
    }
    return this.withinText(line, offset);
  }

  /** Moves out of a line's margins. @param {number} line @param {number} offset */
  withinText(line, offset) {
    const [start, text] = [lineStarts[line], source.slice(lineStarts[line], lineEnd(line))];
    return Math.max(start + Math.max(0, text.search(/\S/)), Math.min(offset, start + text.trimEnd().length - 1));
  }

  /** @param {number} offset */
  moveTo(offset) {
    this.choose(nodeAround([offset, offset + 1]));
    this.reveal(offset);
  }

  /** @param {number} lines */
  moveByLines(lines) {
    const offset = this.marks.cursor?.[0] ?? 0;
    const from = lineOf(offset);
    const line = Math.max(0, Math.min(from + lines, lineStarts.length - 1));
    this.moveTo(this.withinText(line, lineStarts[line] + offset - lineStarts[from]));
  }

  /** @param {1 | -1} direction */
  moveByWord(direction) {
    const offset = this.marks.cursor?.[0] ?? 0;
    for (let line = lineOf(offset); line >= 0 && line < lineStarts.length; line += direction) {
      const words = source.slice(lineStarts[line], lineEnd(line)).matchAll(/[\p{L}\p{N}_]+|\S/gu);
      const starts = Array.from(words, (word) => lineStarts[line] + word.index);
      const next = direction > 0 ? starts.find((at) => at > offset) : starts.findLast((at) => at < offset);
      if (next !== undefined) return this.moveTo(next);
    }
  }
}

/** @param {number} line @returns {number} */
function lineEnd(line) {
  return (lineStarts[line + 1] ?? source.length + 1) - 1;
}

/** @param {Span} span @returns {number[]} */
function linesOf([start, end]) {
  const first = lineOf(start);
  return Array.from({ length: lineOf(Math.max(start, end - 1)) - first + 1 }, (_, index) => first + index);
}
