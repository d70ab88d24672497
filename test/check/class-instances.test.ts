// A copy has the kind, the id and the children that its original had, or it is refused.
import { defineTree, describeTree, t } from "kindtree";
import { diff } from "kindtree/changes";
import { describe, expect, test } from "vitest";

const refusal = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });

describe("a tag, an id and slots that are getters", () => {
  class Term {
    #parts;
    constructor(...parts) {
      this.#parts = parts;
    }
    get type() {
      return this.#parts[0];
    }
    get id() {
      return this.#parts[1];
    }
    get args() {
      return this.#parts[2];
    }
  }
  const Expr = describeTree({ call: ["args"], name: [] }, { tag: "type", id: "id" });
  const call = (inner = "name") => new Term("call", "f", [new Term(inner, "x")]);
  const plain = { type: "call", id: "f", args: [{ type: "name", id: "x" }] };

  test("become own fields", () => {
    const copies = [
      Expr.parse(call()),
      Expr.parse(call(), { migrate: {}, newIds: true }),
      Expr.thaw(call()),
      Expr.share({ type: "call", id: "f" }, call()),
      Expr.fold({ _: (node) => node })(call()),
      JSON.parse(Expr.encode(call())),
    ];
    for (const copy of copies) expect(copy).toStrictEqual(plain);
  });

  test("count in comparisons", () => {
    expect([Expr.equals(call(), plain), Expr.equals(call(), call("call"))]).toEqual([true, false]);
    expect(Expr.hash(call())).toBe(Expr.hash(plain));
    expect(diff(Expr, plain, call())).toEqual([]);
  });

  test("count beneath a plain root too", () => {
    const holder = (id) => ({ type: "call", args: [new Term("name", id)] });
    expect([Expr.equals(holder("a"), holder("a")), Expr.equals(holder("a"), holder("b"))]).toEqual([
      true,
      false,
    ]);
  });

  test("lead migrate to the children", () => {
    const migrate = { old: (node) => ({ type: "name", id: node.id }) };
    expect(Expr.parse(call("old"), { migrate })).toStrictEqual(plain);
  });
});

test("a carrier's getter on the way to a slot is kept", () => {
  const Page = describeTree({ _: [["props", "items"]] }, { tag: "type" });
  const props = Object.assign(Object.create({ items: [{ type: "text" }] }), { title: "Hi" });
  expect(Page.parse({ type: "box", props }).props).toStrictEqual({ title: "Hi", items: [{ type: "text" }] });
});

test("a kind that only a class tells is refused", () => {
  class Pair {
    value = {};
  }
  const Yaml = describeTree(
    { pair: ["value"], scalar: [] },
    { untagged: (node) => (node instanceof Pair ? "pair" : "scalar"), id: "id" },
  );
  for (const load of [
    () => Yaml.parse(new Pair()),
    () => Yaml.parse(new Pair(), { newIds: true }),
    () => Yaml.parse(new Pair(), { migrate: {} }),
    () => Yaml.share({}, new Pair()),
    () => Yaml.thaw(new Pair()),
  ])
    expect(load).toThrow(refusal("wrong-kind", "Convert each node"));
});

test.each([[["*"]], ["1"]])("a node that is a list is refused, with the slot %j", (slot) => {
  const JsonMl = describeTree({ _: [slot] }, { tag: "0", scalars: true });
  expect(() => JsonMl.parse(["div", { 0: "b" }])).toThrow(refusal("wrong-kind", "Convert each node"));
});

test("an inherited or hidden tag does not hide an unknown field", () => {
  const Doc = defineTree({ text: { value: t.string() } });
  const fields = { value: "Hi", note: "keep me" };
  const hidden = Object.defineProperty({ ...fields }, "kind", { value: "text" });
  for (const node of [Object.assign(Object.create({ kind: "text" }), fields), hidden])
    expect(() => Doc.parse(node)).toThrow(refusal("unknown-field", "note"));
});

describe("a getter that the copy lacks", () => {
  class Id {
    kind = "id";
    constructor(raw) {
      this.raw = raw;
    }
    get text() {
      return this.raw;
    }
  }
  class Call {
    kind = "call";
    args = [new Id("x")];
    get arity() {
      return this.args.length;
    }
  }
  const Ast = describeTree({ call: ["args"], id: [] });
  const rename = (node) => ({ ...node, raw: "y" });

  test("is refused in mapChildren and normalizer too, whose results are plain", () => {
    const nested = () => Object.assign(new Call(), { args: [new Call()] });
    const recur = (rule) => (node) => (node.kind === "id" ? rule(node) : Ast.mapChildren(node, recur(rule)));
    for (const passBy of [recur, (rule) => Ast.normalizer({ id: rule })]) {
      expect(() => passBy((node) => node.text)(nested())).toThrow(refusal("bad-argument", '"text"'));
      for (const [rule, raw] of [
        [rename, "y"],
        [() => {}, "x"],
      ]) {
        const result = passBy(rule)(nested());
        expect(result).toStrictEqual({ kind: "call", args: [{ kind: "call", args: [{ kind: "id", raw }] }] });
        expect(Ast.findAll(result, (node) => !Object.isFrozen(node))).toEqual([]);
      }
    }
    const late = Ast.normalizer({ id: rename, call: (node) => void node.arity });
    expect(() => late(new Call())).toThrow(refusal("bad-argument", '"arity"'));
  });

  test("is refused where a rule reads it, on its node, on a child or after a change beneath", async () => {
    const lost = refusal("bad-argument", "cursor.node");
    expect(() => Ast.rewrite(new Call(), { id: (node) => void node.text })).toThrow(lost);
    expect(() => Ast.rewrite(new Call(), { call: (node) => void node.args[0].text })).toThrow(lost);
    expect(() => Ast.rewrite(new Call(), { id: rename, call: (node) => void node.arity })).toThrow(lost);
    expect(() => Ast.filter(new Call(), (node) => node.text === "x")).toThrow(lost);
    await expect(Ast.rewriteAsync(new Call(), { id: async (node) => void node.text })).rejects.toThrow(lost);
  });

  test("leaves a forest's list a list", () => {
    const Forest = describeTree({ call: ["args"], id: [] }, { forest: true });
    expect(Forest.rewrite([new Id("x")], { id: rename })).toStrictEqual([{ kind: "id", raw: "y" }]);
  });

  test("can be read from the cursor, and the result is plain", () => {
    const result = Ast.rewrite(new Call(), {
      id: (node, cursor) => (cursor.node.text === "x" ? rename(node) : node),
    });
    expect(result).toStrictEqual({ kind: "call", args: [{ kind: "id", raw: "y" }] });
    expect([result.arity, Object.isFrozen(result.args)]).toEqual([undefined, true]);
  });
});
