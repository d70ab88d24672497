import { defineTree, describeTree, t } from "kindtree";
import { describe, expect, test } from "vitest";
import { fails } from "../support/laws";
import { Doc, Expr, Js, Md, page, section, text } from "../support/worlds";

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

  test("an old kind may gain a check, which runs after the one that it has", () => {
    const Short = Doc.extend({}, { checks: { text: ({ value }) => value.length < 3 || "too long" } });
    const Lower = Short.extend({}, { checks: { text: ({ value }) => /^[a-z]*$/.test(value) || "upper" } });
    const upper = Short.make.text({ value: "A" });
    fails(() => Lower.make.section({ children: [upper] }), "check-failed", "upper");
    for (const Type of [Lower, Short.extend({ audio: {} }, { checks: { text: undefined } })])
      fails(() => Type.make.text({ value: "LONG" }), "check-failed", "too long");
    expect(Lower.make.text({ value: "a" }).value).toBe("a");
    fails(() => Short.extend({}, { checks: { text: true } }), "bad-schema", "a function");
  });

  test("nothing else may change for an old kind", () => {
    fails(() => Doc.extend({ text: {} }), "bad-schema", /only adds kinds/);
    fails(() => Rich.extend({ audio: {} }, { aliases: { 7: "audio" } }), "bad-schema", /"video" already/);
    fails(() => Doc.extend({ audio: {} }, { checks: { txet: () => true } }), "bad-schema");
    fails(() => Doc.extend({ audio: {} }, { tag: "type" }), "bad-schema");
    fails(() => Doc.without("txt"), "unknown-kind");
    fails(() => Expr.without("num"), "bad-schema", /no finite tree/);
  });
});
