// Two changes that `equals` does not see, and that no edit, patch or merge may drop.
import * as fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { produce } from "immer";
import { defineTree, describeTree, structuredCopy, t } from "kindtree";
import { applyPatch, commit, createHistory, diff, merge } from "kindtree/changes";
import { describe, expect, test } from "vitest";

describe('the order of keys under a "*"', () => {
  const Form = describeTree({ schema: [["properties", "*"]] }, { untagged: "schema" });
  const fields = (keys) => Object.fromEntries([...keys].map((key) => [key, { title: key }]));
  const form = (keys) => Form.parse({ properties: { inner: { properties: fields(keys) } } });
  const order = (tree) => Object.keys(tree.properties.inner.properties).join("");
  const inner = ["properties", "inner"];

  test("is a change in each edit", () => {
    const [tree, properties] = [form("ab"), fields("ba")];
    const flip = (node) => (node.properties?.a ? { properties } : node);
    const recipe = (draft) => void (draft.properties.inner.properties = properties);
    const results = [
      Form.set(tree, inner, { properties }),
      Form.replace(tree, inner, { properties }),
      Form.edit(tree, inner, flip),
      Form.produce(tree, recipe),
      structuredCopy(tree, recipe),
      Form.rewrite(tree, flip),
      Form.rewrite(tree, flip, { repeat: true }),
      Form.share(tree, form("ba")),
      produce(tree, (draft) => void Form.rewrite(draft, flip)),
      commit(createHistory(tree), form("ba")).present,
    ];
    expect(results.map(order)).toEqual(results.map(() => "ba"));
    expect(Form.set(tree, inner, { properties: fields("ab") })).toBe(tree);
  });

  test("is kept by a patch, which another library takes too", () => {
    const entries = fc.uniqueArray(fc.tuple(fc.constantFrom(..."abcde"), fc.nat(3)), {
      selector: ([key]) => key,
    });
    const trees = entries.map((list) => ({
      properties: Object.fromEntries(list.map(([key, n]) => [key, { title: `${n}` }])),
    }));
    fc.assert(
      fc.property(trees, trees, (a, b) => {
        const patch = diff(Form, a, b);
        expect(JSON.stringify(applyPatch(Form, a, patch))).toBe(JSON.stringify(b));
        expect(jsonPatch.applyPatch(structuredClone(a), structuredClone(patch)).newDocument).toEqual(b);
      }),
    );
  });

  test.each([
    ["abc", "abcd", "cab", "cabd"],
    ["abc", "cab", "axbc", "caxb"],
    ["abc", "abcx", "abcy", "abcxy"],
    ["abc", "xabc", "ac", "xac"],
    ["abc", "cba", "cbad", "cbad"],
  ])("merges from %s, %s and %s to %s", (base, ours, theirs, expected) => {
    const { tree, conflicts } = merge(Form, form(base), form(ours), form(theirs));
    expect([order(tree), conflicts]).toEqual([expected, []]);
  });

  test("is a conflict where the sides disagree", () => {
    const versions = ["abc", "bac", "acb"].map(form);
    const { tree, conflicts } = merge(Form, ...versions);
    expect([order(tree), conflicts]).toMatchObject(["bac", [{ type: "move", path: inner, winner: "ours" }]]);
    expect(order(merge(Form, ...versions, { resolve: () => "theirs" }).tree)).toBe("acb");
  });
});

test("-0 in place of 0 is a change, in a field and inside one", () => {
  const Ml = defineTree(
    { num: { value: t.number(), data: t.json(), note: t.string().optional() } },
    { mergeBy: { data: "key" } },
  );
  const zero = Ml.make.num({ value: 0, data: { list: [0], n: 0 } });
  for (const change of [{ value: -0 }, { data: { list: [-0], n: 0 } }, { data: { list: [0], n: -0 } }]) {
    const next = Ml.parse({ ...zero, ...change });
    const results = [
      Ml.set(zero, [], change),
      Ml.rewrite(zero, () => next),
      Ml.produce(zero, (draft) => void Ml.set(draft, [], change)),
      produce(zero, (draft) => void Ml.set(draft, [], change)),
      Ml.share(zero, structuredClone(next)),
      applyPatch(Ml, zero, diff(Ml, zero, next)),
      merge(Ml, zero, Ml.set(zero, [], { note: "" }), next).tree,
      commit(createHistory(zero), next).present,
    ];
    for (const { value, data } of results) expect([value, data]).toEqual([next.value, next.data]);
    expect(Ml.equals(zero, next)).toBe(true);
  }
});
