// Calls the checker of wasm.rs. The environment variable WASM names its file, and BUILD its profile.

const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { test } = require("node:test");

// The depth of attribute calls that the manual promises. V8's own stack is what limits it.
const DEPTH = { debug: 150, release: 500 }[process.env.BUILD];
const MIB = 1 << 20;

const compiled = new WebAssembly.Module(readFileSync(process.env.WASM));
// A trap leaves an instance unusable, so each test has its own.
const start = () => new WebAssembly.Instance(compiled).exports;
const bits = (...names) => names.reduce((all, name) => all | (1 << name), 0);
const answers = (checker) => [checker.undefined_names(), checker.live_names()];

for (const tracking of [false, true]) {
  const mode = tracking ? "tracked" : "untracked";

  test(`${mode}: a collection and a fixpoint follow edits`, () => {
    const checker = start();
    checker.open_sample(tracking, false);
    assert.deepEqual(answers(checker), [bits(9), bits(0, 1)]);
    checker.set_use(1, 2);
    assert.deepEqual(answers(checker), [bits(), bits(0, 1, 2, 3)]);
    checker.set_use(0, 7);
    assert.deepEqual(answers(checker), [bits(7), bits(0)]);
  });

  test(`${mode}: a small tree takes a few MiB`, () => {
    const checker = start();
    checker.open_sum(10, tracking, false);
    assert.equal(checker.sum(), 10);
    checker.open_sample(tracking, false);
    for (let edit = 0; edit < 1000; edit++) {
      checker.set_use(1, edit % 10);
      answers(checker);
    }
    const taken = checker.memory.buffer.byteLength / MIB;
    assert.ok(taken <= 4, `it takes ${taken} MiB`);
  });

  test(`${mode}: a tree ${DEPTH} deep is built, read, edited and dropped`, () => {
    const checker = start();
    checker.open_sum(DEPTH, tracking, false);
    assert.deepEqual([checker.sum(), checker.deepest_level()], [DEPTH, DEPTH]);
    checker.set_deepest_number(2);
    assert.equal(checker.sum(), DEPTH + 1);
    checker.close();
  });

  for (const attribute of ["count_down", "count_down_uncached", "ring"]) {
    test(`${mode}: ${attribute} calls itself ${DEPTH} deep`, () => {
      const checker = start();
      checker.open_sample(tracking, false);
      assert.equal(checker[attribute](DEPTH), DEPTH);
    });
  }

  test(`${mode}: a cycle is reported before the stack runs out`, () => {
    const checker = start();
    checker.open_sample(tracking, false);
    assert.throws(() => checker.read_a_cycle(), WebAssembly.RuntimeError);
    assert.ok(checker.has_reported_a_cycle());
  });

  test(`${mode}: a profile counts, though there is no clock`, () => {
    const checker = start();
    checker.open_sample(tracking, true);
    assert.deepEqual(answers(checker), [bits(9), bits(0, 1)]);
    assert.equal(checker.profiled_decls(), 4);
  });
}

test("an edit runs again only what it affects", () => {
  const checker = start();
  checker.open_sum(10, true, false);
  assert.deepEqual([checker.sum(), checker.evaluations()], [10, 19]);
  checker.set_deepest_number(2);
  assert.deepEqual([checker.sum(), checker.evaluations()], [11, 19 + 10]);
});
