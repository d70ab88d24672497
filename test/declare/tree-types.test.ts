import { produce } from "immer";
import { defineTree, describeTree, t, TreeError } from "kindtree";
import { describe, expect, test } from "vitest";
import { expectPlainAndFrozen, fails, failure, leavingAlone } from "../support/laws";
import { Doc, Expr, Form, Js, Md, page, section, text } from "../support/worlds";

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

describe("messages", () => {
  test("keep users' text on one line, and short", () => {
    const error = failure(() => Doc.make.text({ value: "", ["a\n\u001b[2J\u202e" + "x".repeat(999)]: 1 }));
    expect(error.message).toMatch(/^[ -~…]{50,400}$/);
    expect(error).toBeInstanceOf(Error);
    expect(error.name).toBe("TreeError");
  });

  test("list five issues, and leave out the middle of a long path", () => {
    expect(failure(() => page(...Array(8).fill(1))).message).toMatch(/\[4\].*\n\(and 3 more/);
    const long = new TreeError([{ code: "cycle", path: Array(100).fill("a"), message: "m" }]);
    expect(long.message).toBe("At a.a.a.a.a.a.a.a …84 more… a.a.a.a.a.a.a.a: m");
  });
});

describe("kinds at run time", () => {
  const Garage = defineTree(
    { bicycle: { gears: t.number().default(1) }, constructor: {}, toString: {} },
    { aliases: { 0: "bicycle", bike: "bicycle" } },
  );

  test("create takes a name or an alias", () => {
    for (const name of ["bicycle", "bike", 0, "0"])
      expect(Garage.create(name)).toEqual({ kind: "bicycle", gears: 1 });
    expect(Garage.create("constructor")).toEqual({ kind: "constructor" });
    fails(() => Garage.create("bicicle"), "unknown-kind", /one of "bicycle", .*Did you mean "bicycle"\?/);
    fails(() => Garage.create("valueOf"), "unknown-kind");
    fails(() => Js.create("Nothing"), "unknown-kind", /and \d+ more/);
  });

  test("kinds, has and is", () => {
    expect(Doc.kinds).toEqual(["page", "section", "text", "image"]);
    expect([0, "bike", "toString", "valueOf", "__proto__", null].map(Garage.has)).toEqual([
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
    expect([text("a"), page(), null, "text"].map((value) => Doc.is(value, "block"))).toEqual([
      true,
      false,
      false,
      false,
    ]);
    expect(Doc.is(text("a"), "text")).toBe(true);
    fails(() => Doc.is(text("a"), "blok"), "unknown-kind", /Did you mean "block"/);
  });

  test("a table's missing entry never comes from a prototype", () => {
    fails(() => Garage.method({ bicycle: () => 1 }), "bad-table", /"constructor", "toString"/);
  });
});

describe("a bad declaration is refused", () => {
  const leaf = { leaf: {} };
  test.each([
    [() => defineTree({}), "no kinds"],
    [() => defineTree([]), "found a list; expected an object"],
    [() => defineTree({ a: { b: t.child("lef") }, leaf: {} }), /At a\.b: .*"lef".*Did you mean "leaf"/],
    [
      () => defineTree({ a: { b: t.child("c") }, c: { d: t.children("a").min(1) } }),
      "At a.b: no finite tree",
    ],
    [() => defineTree({ a: { b: t.string } }), "At a.b: found a function; expected a field"],
    [() => defineTree({ a: { kind: t.string() } }), "is the tag"],
    [() => defineTree({ a: { n: t.string() } }, { common: { n: t.string() } }), "common field already"],
    [() => defineTree({ a: { id: t.number() } }, { id: "id" }), "found the id declared"],
    [() => defineTree(leaf, { id: "id", common: { id: t.string().optional() } }), "found the id declared"],
    [() => defineTree({ a: { constructor: t.string() } }), "Object.prototype"],
    [() => defineTree({ a: { ["__proto__"]: t.string() } }), "Object.prototype"],
    [() => defineTree({ ["__proto__"]: {} }), "reserved"],
    [() => defineTree({ _: {} }), "reserved"],
    [() => defineTree({ a: { to: t.list(t.ref()) } }), "needs the option `id`"],
    [() => defineTree({ a: { n: t.number().default("1") } }), "At a.n: in the default"],
    [() => defineTree(leaf, { group: {} }), 'Did you mean "groups"'],
    [() => defineTree(leaf, { id: "kind" }), "which is the tag"],
    [() => defineTree(leaf, { newId: 1 }), "expected a function"],
    [() => defineTree(leaf, { groups: { leaf: [] } }), "is a kind already"],
    [() => defineTree(leaf, { groups: { all: "leaf" } }), "expected a list of kinds"],
    [() => defineTree(leaf, { groups: { all: ["lead"] } }), 'At groups.all: found the unknown kind "lead"'],
    [() => defineTree(leaf, { checks: { lead: () => true } }), "At checks.lead"],
    [() => defineTree(leaf, { checks: { leaf: true } }), "expected a function"],
    [() => defineTree(leaf, { aliases: { leaf: "leaf" } }), "an alias needs a new name"],
    [() => defineTree(leaf, { aliases: { 1: "lead" } }), 'found "lead"'],
    [() => t.number({ min: 2, max: 1 }), "min ≤ max"],
    [() => t.children().min(-1), "expected a count"],
    [() => t.child().max(1), "on t.children()"],
    [() => t.oneOf(), "t.oneOf()"],
    [() => t.list(t.child()), "use t.children()"],
    [() => t.from({}), "Standard Schema"],
    [() => t.string().default(undefined), ".optional()"],
    [() => t.string().check(() => true), "a predicate and a message"],
    [() => describeTree({ a: "children" }), "expected a list of slot names"],
    [() => describeTree({ a: ["kind"] }), "cannot be a slot"],
    [() => describeTree({ a: [] }, { common: {} }), "unknown name"],
  ])("%#", (action, message) => fails(action, "bad-schema", message));
});

describe("described trees", () => {
  test("make any kind if `_` is given, and else only the listed ones", () => {
    expect(Md.make.heading({ depth: 1, children: [] })).toEqual({ type: "heading", depth: 1, children: [] });
    expect(Md.make[Symbol.iterator]).toBeUndefined();
    expect(Js.make.Heading).toBeUndefined();
    fails(
      () => Js.findAll({ type: "Program", body: [{ type: "Heading" }] }, "Literal"),
      "unknown-kind",
      /^At body\[0\]/,
    );
  });

  test("take numbers as tags and ids", () => {
    const Numeric = describeTree({ 1: ["items"], 2: [] }, { id: "id", groups: { leaf: [2] } });
    const tree = Numeric.parse({
      kind: 1,
      id: 0,
      items: [{ kind: 2, id: 1 }, { kind: 2, id: "1" }, { kind: 2 }],
    });
    expect(Numeric.kinds).toEqual([1, 2]);
    expect(Numeric.remove(tree, 1).items).toEqual([{ kind: 2, id: "1" }, { kind: 2 }]);
    expect(Numeric.fold({ 1: ({ items }) => items.join(""), leaf: () => "x" })(tree)).toBe("xxx");
    expect(Numeric.make[2]({ id: 5 })).toEqual({ kind: 2, id: 5 });
  });

  test("take an untagged class instance in a slot's place as a node, and carry other fields", () => {
    class Leaf {
      op = "leaf";
      extra = { any: [1] };
    }
    const Ops = describeTree({ pair: ["a", "b"], leaf: [] }, { tag: "op" });
    expect(Ops.parse({ op: "pair", a: new Leaf(), b: null })).toStrictEqual({
      op: "pair",
      a: { op: "leaf", extra: { any: [1] } },
      b: null,
    });
  });
});

describe("extend and without", () => {
  const Rich = Doc.extend(
    { video: { url: t.string() } },
    {
      groups: { block: ["video"], media: ["video", "image"] },
      aliases: { 7: "video" },
      checks: { video: ({ url }) => url !== "" },
    },
  );

  test("old slots take the new kind, old nodes stay valid, and the base is untouched", () => {
    const video = Rich.create(7, { id: "v", url: "u" });
    const before = page(text("a"));
    const after = Rich.insert(before, video, { after: "a" });
    expect(after.children).toEqual([text("a"), video]);
    expect(after.children[0]).toBe(before.children[0]);
    expect([Doc.has("video"), Doc.get(before, "a").id]).toEqual([false, "a"]);
    fails(() => Doc.remove(after, "a"), "unknown-kind");
    fails(() => Rich.make.video({ url: "" }), "check-failed");
  });

  test("a dropped kind is refused, but tables may still name it", () => {
    const Plain = Rich.without("image", "video");
    expect([Plain.kinds, Plain.has(7)]).toEqual([["page", "section", "text"], false]);
    fails(() => Plain.parse(page(Doc.make.image({ src: "" }))), "unknown-kind");
    expect(Plain.match(text("a"), { image: () => 1, _: () => 2 })).toBe(2);
    fails(
      () => Doc.without("text").make.image({ src: "", caption: section("s") }),
      "wrong-kind",
      /expected none/,
    );
    expect(Plain.extend({ video: { n: t.number() } }).make.video({ id: "v", n: 1 }).n).toBe(1);
  });

  test("nothing may change for an old kind", () => {
    fails(() => Doc.extend({ text: {} }), "bad-schema", /only adds kinds/);
    fails(() => Rich.extend({ audio: {} }, { aliases: { 7: "audio" } }), "bad-schema", /"video" already/);
    fails(() => Doc.extend({ audio: {} }, { checks: { text: () => true } }), "bad-schema");
    fails(() => Doc.extend({ audio: {} }, { tag: "type" }), "bad-schema");
    fails(() => Doc.without("txt"), "unknown-kind");
    fails(() => Expr.without("num"), "bad-schema", /no finite tree/);
  });
});
