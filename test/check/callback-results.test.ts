// What happens when a user's check, validator, rule or newId returns the wrong thing.
import { defineTree, describeTree, t } from "kindtree";
import { describe, test } from "vitest";
import { z } from "zod";
import { fails } from "../support/laws";
import { Doc, Js, parseJs, sample } from "../support/worlds";

describe("what callbacks return", () => {
  const late = async () => Promise.reject(new Error("late"));

  test("a promise is refused, and its failure is not told twice", () => {
    const withField = (field, options?) => () => defineTree({ n: { v: field } }, options).make.n({ v: [] });
    fails(withField(t.json().check(late, "taken")), "bad-schema", /"v" is async/);
    fails(withField(t.children().check(late, "taken")), "bad-schema", /"v" is async/);
    fails(withField(t.json(), { checks: { n: late } }), "bad-schema", /"n" is async/);
    for (const use of [Doc.find, Doc.findAll, Doc.filter, Doc.rewrite])
      fails(() => use(sample(), late), "bad-argument");
    fails(() => Doc.parse(sample(), { migrate: { page: late } }), "bad-table", /async/);
    fails(() => Doc.produce(sample(), () => ({ then() {} })), "bad-recipe", /async/);
  });

  test.each([late, () => undefined, () => NaN])("newId must give an id (%#)", (newId) => {
    const Loose = describeTree({ n: [] }, { id: "id", newId });
    fails(() => Loose.make.n({}), "invalid-field", /from newId/);
    fails(() => Loose.duplicate({ kind: "n", id: 1 }, { newId }), "invalid-field", /from newId/);
  });

  test("a validator's own error is told as it is, with the field's path", () => {
    const Link = defineTree({
      link: { to: t.from(z.string().refine((to) => new URL(to).protocol === "https:")) },
    });
    fails(
      () => Link.parse({ kind: "link", to: "nowhere" }),
      "invalid-field",
      /^At to: .*it threw "Invalid URL"/,
    );
  });

  test.each([
    [{ issues: [] }, "invalid-field"],
    [undefined, "bad-schema"],
    [{}, "bad-schema"],
    [{ issues: "no" }, "bad-schema"],
  ])("a validator that gives %j lets nothing in", (outcome, code) => {
    const v = t.from({ "~standard": { version: 1, vendor: "test", validate: () => outcome } });
    fails(() => defineTree({ n: { v } }).make.n({ v: 1 }), code);
  });

  test("a rule cannot turn a single slot into a list, or a node into a hole", () => {
    const ast = parseJs("if (x) debugger;");
    const rewrite = (rule) => () => Js.rewrite(ast, rule);
    fails(rewrite({ DebuggerStatement: (node) => [node, node] }), "bad-place", /At body\[0\].consequent/);
    fails(rewrite({ DebuggerStatement: (node) => [[node, node]] }), "wrong-kind");
    fails(rewrite({ IfStatement: () => null }), "wrong-kind", /REMOVE/);
    const migrate = { DebuggerStatement: () => [{ type: "EmptyStatement" }, { type: "EmptyStatement" }] };
    fails(() => Js.parse(ast, { migrate }), "bad-place", /"consequent"/);
  });
});
