// The main job, given the modules, so that the ESM and the CommonJS entry can both run it.
const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const acorn = require("acorn");
const { KEYS } = require("eslint-visitor-keys");

module.exports = ({ describeTree, equals, structuredCopy, TreeError }, { applyPatch, diff }, core) => {
  const Js = describeTree(KEYS, { tag: "type" });
  const ast = acorn.parse(readFileSync(require.resolve("acorn"), "utf8"), { ecmaVersion: "latest" });
  const before = structuredCopy(ast);
  const after = Js.produce(before, (draft) => void draft.body.push(Js.make.EmptyStatement()));
  assert.equal(after.body[0], before.body[0]);
  assert.equal(
    Js.fold({ Program: ({ body }) => body.join(), _: ({ type }) => type })(after),
    "ExpressionStatement,EmptyStatement",
  );
  assert.ok(equals(before, ast) && equals(applyPatch(Js, before, diff(Js, before, after)), after));
  assert.throws(() => applyPatch(Js, before, [{}]), TreeError);

  // The entries take each other's tree types, and throw one class of error.
  assert.deepEqual(diff(core.describeTree(KEYS, { tag: "type" }), before, after), diff(Js, before, after));
  assert.throws(() => core.remove(Js, before, []), TreeError);
};
