import { produce } from "immer";
import { defineTree, describeTree, t } from "kindtree";
import { describe, expect, test } from "vitest";
import { expectPlainAndFrozen, fails, leavingAlone } from "../support/laws";
import { Doc, Expr, Form, page, section, text } from "../support/worlds";

describe("constructors", () => {
  test("fill in defaults and ids, and give plain frozen nodes", () => {
    const { section } = Doc.make;
    const node = section();
    expect(node).toStrictEqual({
      kind: "section",
      id: expect.stringMatching(/^\w{20}$/),
      title: "",
      children: [],
    });
    expect(section().id).not.toBe(node.id);
    expectPlainAndFrozen(node);
    expect(Object.keys(Doc.make.image({ src: "x", caption: undefined }))).toEqual(["kind", "id", "src"]);
    expect(Object.isFrozen(Doc) && Object.isFrozen(Doc.make) && Object.isFrozen(Doc.kinds)).toBe(true);
  });

  test("share immutable children and copy mutable ones", () => {
    const fields = { children: [text("a"), { kind: "text", id: "b", value: "b" }] };
    const node = leavingAlone(fields, () => Doc.make.page(fields));
    expect(node.children[0]).toBe(fields.children[0]);
    expect(node.children[1]).toStrictEqual(text("b"));
    expectPlainAndFrozen(node);
  });

  test("leave a node unfrozen while it holds a draft", () => {
    const next = produce(page(text("a")), (draft) => {
      const [first] = draft.children;
      draft.children[0] = section("wrap", first);
      first.bold = true;
    });
    expect(next.children[0].children[0].bold).toBe(true);
    expectPlainAndFrozen(next);

    const input = Form.make.input({ low: 1, high: 2, "x/y~": { list: [1] } });
    const copied = produce({ input }, (draft) => {
      draft.other = Form.make.input({ low: 1, high: 2, "x/y~": { held: draft.input["x/y~"] } });
      draft.pair = Form.make.pair({ first: draft.input });
      draft.input["x/y~"].list.push(2);
    });
    expect(copied.other["x/y~"]).toEqual({ held: { list: [1, 2] } });
    expect(copied.pair.first).toBe(copied.input);
  });

  const input = (fields) => () => Form.make.input({ low: 1, high: 2, ...fields });
  const label = Form.make.label({ for: null, also: [] });
  test.each([
    [() => Doc.make.text({}), "missing-field", "At value: found no value; expected a string."],
    [() => Doc.make.text({ value: 1 }), "invalid-field", "At value: found 1; expected a string."],
    [() => Doc.make.text({ value: "", Bold: true }), "unknown-field", 'Did you mean "bold"?'],
    [() => Doc.make.text({ value: "", bold: "true" }), "invalid-field", "drop the quotes"],
    [
      () => Doc.make.text({ value: "", id: 1 }),
      "invalid-field",
      "At id: found 1; expected an id (a string).",
    ],
    [() => Doc.make.text({ value: "", kind: "page" }), "wrong-kind", 'found "page"; expected "text"'],
    [() => Doc.make.text("Hi"), "bad-argument", "expected an object"],
    [
      () => page(page()),
      "wrong-kind",
      'At children[0]: found a node of kind "page"; expected one of "section", "text", "image".',
    ],
    [() => page(null), "wrong-kind", "At children[0]: found null; expected a node."],
    [() => page(undefined), "wrong-kind", "At children[0]: found undefined; expected a node."],
    [
      () => page({ kind: "section", id: "s", children: [{ kind: "txt" }] }),
      "unknown-kind",
      'At children[0].children[0]: found the unknown kind "txt"',
    ],
    [() => Doc.make.page({ children: text("a") }), "invalid-field", "expected a list of nodes"],
    [() => Doc.make.page({ children: null }), "invalid-field", "found null; expected a list of nodes."],
    [
      () => Doc.make.image({ src: "", caption: [text("a")] }),
      "unknown-kind",
      "found a list; expected a node.",
    ],
    [() => Expr.make.neg({}), "missing-field", "At of: found no value; expected a node."],
    [() => Expr.make.num({ value: NaN }), "invalid-field", "found NaN; expected a finite number."],
    [
      () => Expr.make.call({ name: "mix", args: [] }),
      "invalid-field",
      /Did you mean "min"\?\nAt args: found 0 children; expected at least 1/,
    ],
    [() => Form.make.group({}), "missing-field", "expected a node or null."],
    [
      () => Form.make.group({ head: null, items: Array(6).fill(label) }),
      "invalid-field",
      "expected at most 5",
    ],
    [
      () => Form.make.group({ head: null, "a/b~c": [label] }),
      "invalid-field",
      'At ["a/b~c"]: found 1 child;',
    ],
    [() => Form.make.label({ for: "x", also: [] }), "invalid-field", "expected an id (a number) or null."],
    [input({ low: 1.5 }), "invalid-field", "expected an integer from 0 up to 9."],
    [input({ low: 10 }), "invalid-field", "found 10"],
    [input({ high: 0.25, low: 0 }), "invalid-field", "found 0.25"],
    [input({ low: 3 }), "check-failed", "low is above high"],
    [input({ tags: "a" }), "invalid-field", "expected a list"],
    [
      input({ tags: ["a", "too long"] }),
      "check-failed",
      'At tags[1]: found "too long", which fails the check: short',
    ],
    [input({ "x/y~": { when: new Date() } }), "not-json", '["x/y~"].when: found a Date'],
    [input({ "x/y~": [1n, () => {}] }), "not-json", "found 1n"],
    [input({ "x/y~": new (class Point {})() }), "not-json", "found a class instance"],
  ])("refuse a bad node (%#)", (action, code, message) => fails(action, code, message));

  test("run the checks of slots, and take only true for a pass", () => {
    const List = defineTree(
      {
        item: { n: t.number() },
        list: {
          items: t
            .children("item")
            .check((items) => items.length % 2 === 0, "pairs")
            .optional(),
        },
      },
      { checks: { item: ({ n }) => (n ? true : undefined) } },
    );
    const { item, list } = List.make;
    expect(list()).toEqual({ kind: "list" });
    fails(() => list({ items: [item({ n: 1 })] }), "check-failed", /slot "items".*pairs/);
    fails(() => item({ n: 0 }), "check-failed", /returned undefined/);
  });

  test("a default is copied once, and a slot can have one", () => {
    const style = { color: "red" };
    const Box = defineTree({
      dot: {},
      box: { style: t.json().default(style), of: t.child().default({ kind: "dot" }), any: t.unknown() },
    });
    style.color = "blue";
    expect(Box.make.box({ any: 1n })).toEqual({
      kind: "box",
      style: { color: "red" },
      of: { kind: "dot" },
      any: 1n,
    });
  });
});

test("the constructors of a type with `_` do not pass for a promise", async () => {
  const { make, create } = describeTree({ _: ["children"] }, { tag: "type" });
  expect(await make).toBe(make);
  expect(create("then")).toEqual({ type: "then" });
});
