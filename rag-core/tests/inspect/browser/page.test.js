import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { after, test } from "node:test";
import {
  browser, claim, clickSource, isInSight, kept, lowestContrast, marked, picojavaPage, press, read, selected,
  splPage, step, texts, unfold, withPage,
} from "./support.js";

after(() => browser.close());

const sums = splPage("sums.html", readFileSync("sums.spl"));

test("source and tree stand side by side, and a click in either selects in both", () =>
  withPage(sums, async (page) => {
    const [source, tree] = [await page.locator("#source").boundingBox(), await page.locator("#tree").boundingBox()];
    assert(source.y === tree.y && source.x + source.width <= tree.x);

    await clickSource(page, 8, "values");
    assert.equal(await selected(page), "Expr::Var name: values at 8:22");
    assert.deepEqual(await texts(page, ".node[aria-selected=true]"), ["array: Expr::Var values"]);
    assert(await isInSight(page, ".node[aria-selected=true]"));
    assert.equal(await claim(step(page, "ty")), "ty = Type::Array 10 2:15");

    await page.getByText("right: Expr::Access").click();
    assert.equal(await marked(page, "selection"), "values[i]");
  }));

test("a reference marks its target, jumps to it, and the way back is kept", () =>
  withPage(sums, async (page) => {
    await clickSource(page, 8, "values");
    const reference = step(page, "decl").locator(".value .reference");
    await reference.hover();
    assert.equal(await marked(page, "target"), "ref values: Vector");
    await reference.click();
    assert.equal(await marked(page, "selection"), "ref values: Vector");
    assert.match(await selected(page), /^Variable .* at 4:10$/);
    await page.click("#back");
    assert.equal(await marked(page, "selection"), "values");
  }));

test("a value unfolds into broadcasts, rewrites and contributors", () =>
  withPage(sums, async (page) => {
    await clickSource(page, 8, "values");
    const ty = await unfold(step(page, "ty"));
    const lookup = read(await unfold(read(ty, "decl")), "lookup");
    assert.equal(await claim(lookup), "lookup(values) = Some(Variable values 4:10)");
    assert.match(await lookup.locator(".origin").textContent(), /^from Global::Proc sum 4:1 for body · names\.rs:\d+$/);
    const rule = read(await unfold(ty.locator("+ .reads .step", { hasText: "rewritten" })), "substitution");
    assert.equal(await claim(rule), "substitution = Type::Array 10 2:15");
    await unfold(ty);
    assert.equal(await page.locator(".reads").count(), 0);

    await press(page, "2", "Home");
    const contribution = read(await unfold(step(page, "name_errors")), "is_declared");
    assert.match(await claim(contribution), /^Expr::Var totl 17:16\.is_declared gives Error \{ code: UndefinedName/);
    assert.match(await contribution.locator(".origin").textContent(), /^for name_errors · /);
  }));

test("a value that is cut to two lines unfolds in full, even if it has read nothing", () =>
  withPage(sums, async (page) => {
    const isCut = () => step(page, "predefined").locator(".claim").evaluate((it) => it.scrollHeight > it.clientHeight);
    assert(await isCut());
    await unfold(step(page, "predefined"));
    assert(!(await isCut()));
  }, { viewport: { width: 900, height: 800 } }));

test("a fixpoint unfolds into its rounds", () =>
  withPage(kept("rounds.html"), async (page) => {
    const rounds = await texts(await unfold(step(page, "climb")), "+ .reads .claim");
    assert.deepEqual([rounds[0], rounds[1], rounds.at(-1)], ["round 1 = 1", "round 2 = 2", "round 14 = 13"]);
  }));

test("errors are marked in place", () =>
  withPage(sums, async (page) => {
    assert.deepEqual(await texts(page, "#source .error"), ["totl", "squares"]);
    assert.match(await page.textContent('.line[data-number="17"] + .message'), /`totl`/);
    await page.getByRole("button", { name: "2 errors" }).click();
    assert.equal(await selected(page), "Expr::Var name: totl at 17:16");
    assert(await isInSight(page, "#source .message"));
  }));

test("the keyboard alone selects, unfolds, jumps and returns", () =>
  withPage(sums, async (page) => {
    await press(page, "1", ...Array(7).fill("ArrowDown"), ...Array(5).fill("ArrowRight"));
    assert.equal(await selected(page), "Expr::Var name: values at 8:22");
    await press(page, "3", "ArrowRight", "ArrowDown");
    assert.equal(await claim(page.locator(":focus")), "name = values");
    await press(page, "ArrowLeft", "Tab");
    assert.equal(await marked(page, "target"), "ref values: Vector");
    await press(page, "Enter");
    assert.match(await selected(page), /^Variable /);
    await press(page, "b", "p");
    assert.equal(await marked(page, "selection"), "values[i]");
    await press(page, "2", "ArrowDown", "ArrowDown");
    assert.equal(await marked(page, "selection"), "i");
    await press(page, "e", "e");
    assert.equal(await selected(page), "Expr::Var name: squares at 18:10");
    await press(page, "?");
    assert(await page.isVisible("#keys"));
  }));

test("it follows the system's light or dark, switches, and is legible in both", async () => {
  for (const colorScheme of ["light", "dark"]) {
    await withPage(sums, async (page) => {
      const ground = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      const isLight = async () => (await ground()) === "rgb(255, 255, 255)";
      await clickSource(page, 8, "values");
      await (await unfold(step(page, "decl"))).locator(".value .reference").hover();
      assert.equal(await isLight(), colorScheme === "light");
      const contrast = await lowestContrast(page);
      assert(contrast >= 4.5, `${colorScheme} has a contrast of ${contrast}`);
      await press(page, "t");
      assert.equal(await isLight(), colorScheme === "dark");
    }, { colorScheme });
  }
});

test("the user's text stays text", async () => {
  const attack = "</script><script>document.title='broken'</script><!--<img/src=x>&amp;";
  await withPage(kept("hostile.html"), async (page) => {
    assert.equal(await page.title(), `${attack} – attribute explorer`);
    assert.equal((await texts(page, ".code"))[0].trimEnd(), `# ${attack}`);
    assert.deepEqual(await texts(page, "#source .message"), [attack, "odd", "odd", "odd"]);
    await clickSource(page, 2, "script");
    assert((await page.textContent("#details")).includes(attack));
    assert.deepEqual([await page.locator("script").count(), await page.locator("img").count()], [2, 0]);
    // After characters of two and of four bytes.
    await clickSource(page, 2, "let");
    assert.equal(await marked(page, "selection"), "let x 1");
  });
  await withPage(splPage("comment.html", `// ${attack}\nproc main() {}`), async (page) => {
    assert.deepEqual(await texts(page, ".code"), [`// ${attack}`, "proc main() {}"]);
  });
});

test("an empty source makes a page that takes keys and clicks", () =>
  withPage(kept("empty.html"), async (page) => {
    await page.click(".line");
    await press(page, "1", "ArrowDown", "ArrowRight", "2", "ArrowRight", "Home", "e", "p", "3", "End");
    assert.equal(await selected(page), "Root");
  }));

test("attributes that panic or have no end are shown as such, beside the others", () =>
  withPage(kept("faulty.html"), async (page) => {
    const message = (name) => step(page, name).locator("~ .message").textContent();
    assert.match(await message("searches"), /unfolds without end/);
    assert.equal(await claim(step(page, "descends")), "descends fails");
    assert.match(await claim(step(page, "opaque")), /cannot be printed/);
    await clickSource(page, 1, "0");
    assert.match(await message("inverse"), /^panicked at .*: <b>no inverse<\/b>$/);
    assert.equal(await claim(read(await unfold(step(page, "inverse")), "total")), "total = 0");
    await clickSource(page, 1, "5");
    assert.equal(await claim(step(page, "inverse")), "inverse = 20");
    for (let level = 0; level < 5; level++) await step(page, "successor").locator(".value .reference").click();
    assert.match(await page.textContent("#details"), /may unfold without end/);
  }));

test("past its limit it says what it left out", () =>
  withPage(kept("limited.html"), async (page) => {
    assert.match(await page.innerText("#notices"), /32 nodes past the first 20 are left out\. The source is cut/);
    await clickSource(page, 19, "1");
    assert.equal(await claim(step(page, "total")), "total = 1");
    await clickSource(page, 20, "1");
    assert.match(await page.textContent("#details"), /past the page's limits/);
  }));

test("it serves another language", () =>
  withPage(picojavaPage(), async (page) => {
    assert.equal(await page.textContent("#next-error"), "3 errors");
    await clickSource(page, 16, "filled");
    await step(page, "decl").locator(".value .reference").click();
    assert.equal(await marked(page, "selection"), "boolean filled;");
  }));

test("a program of 2,000 lines is whole and quick", async (context) => {
  const procedure = (n) => `proc p${n}(a: int, ref v: Row) {
  var i: int;
  i := 0;
  while (i < 8) {
    v[i] := v[i] + a * (i - ${n});
    if (v[i] > 99) p${Math.max(n - 1, 0)}(a - 1, v);
    i := i + 1;
  }
}
`;
  const procedures = Array.from({ length: 200 }, (_, n) => procedure(n));
  const path = splPage("long.html", `type Row = array [8] of int;\nproc main() {}\n${procedures.join("\n")}`);
  await withPage(path, async (page, busyTime) => {
    const load = await busyTime();
    assert(await page.isHidden("#notices"));
    const lines = [1998, 1508, 1018];
    for (const line of lines) {
      await clickSource(page, line, "a - 1");
      assert.equal(await selected(page), `Expr::Var name: a at ${line}:25`);
      await (await unfold(step(page, "ty"))).locator("+ .reads .value .reference").first().click();
      assert.equal(await marked(page, "selection"), "a: int");
    }
    const click = ((await busyTime()) - load) / (3 * lines.length);
    context.diagnostic(`${statSync(path).size} bytes, loaded in ${Math.round(load)} ms, a click in ${Math.round(click)} ms`);
    // A click's time includes the work of the driver, which searches the page.
    assert(load < 3_000 && click < 400);
  });
});
