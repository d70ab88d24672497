// What is taken on trust, and what values and callbacks are taken to mean.
import { produce } from "immer";
import { defineTree, describeTree, equals, hash, structuredCopy, t } from "kindtree";
import { applyPatch, commit, createHistory, diff, merge } from "kindtree/changes";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { clone, fails } from "../support/laws";
import { Doc, Expr, Js, Md, page, parseJs, sample, section, text } from "../support/worlds";

const Cell = defineTree({ cell: { value: t.unknown() } });
const cell = (value) => Cell.make.cell({ value });

describe("proofs", () => {
  const spoilt = () => {
    const node = clone(section("new", ...Array.from({ length: 300 }, (_, at) => text(`n${at}`))));
    node.children[5].value = 5;
    return node;
  };
  const edits = {
    edit: (draft) => Doc.edit(draft, "root", (root) => void (root.children[0].children[0].bold = true)),
    "edit of the subtree": (draft) => Doc.edit(draft, "new", (node) => void (node.title = "T")),
    set: (draft) => Doc.set(draft, "new", { title: "T" }),
    move: (draft) => Doc.move(draft, "n0", { into: [] }),
  };

  test.each(Object.entries(edits))("an invalid direct write gets none through %s", (_, edit) => {
    const recipe = (draft) => void (draft.children.push(spoilt()), edit(draft));
    fails(() => Doc.produce(page(), recipe), "invalid-field");
    const foreign = produce(page(), recipe);
    for (const vouch of [Doc.parse, Doc.encode]) fails(() => vouch(foreign), "invalid-field");
  });

  test("a root that fails its check gets none", () => {
    let kept;
    const Odd = defineTree(
      { n: { v: t.number() } },
      { checks: { n: (node) => (kept = node).v % 2 === 1 || "even" } },
    );
    const one = Odd.make.n({ v: 1 });
    for (const spoil of [() => Odd.make.n({ v: 2 }), () => Odd.set(one, [], { v: 2 })]) {
      fails(spoil, "check-failed");
      fails(() => Odd.parse(kept), "check-failed");
    }
  });

  test("a frozen list with a hole is refused", () => {
    const Row = defineTree({
      row: { cells: t.list(t.list(t.number())).optional(), data: t.json().optional(), items: t.children() },
    });
    const gappy = (item) => Object.freeze(Object.assign([], { 0: item, 2: item }));
    for (const fields of [
      { cells: gappy([]) },
      { cells: [gappy(1)] },
      { data: gappy(1) },
      { items: gappy(Row.make.row()) },
    ])
      expect(Row.safeParse({ kind: "row", ...fields }).issues[0].path.at(-1)).toBe(1);
  });

  test("a JSON field is remembered only where it cannot change", () => {
    const Box = defineTree({ box: { data: t.json() } });
    const rows = Array.from({ length: 100 }, () => ({ n: 1 }));
    const data = Object.freeze({ rows });
    const box = Box.make.box({ data });
    rows[7].n = NaN;
    fails(() => Box.make.box({ data }), "not-json");
    fails(() => Box.edit(box, [], (draft) => void (draft.data.rows[7].n = NaN)), "not-json");
  });
});

describe("values", () => {
  class Secret {
    #value;
    constructor(value) {
      this.#value = value;
    }
    get value() {
      return this.#value;
    }
  }

  test.each([
    (n) => new URL(`https://example.com/${n}`),
    (n) => new Error(`${n}`),
    (n) => Object.assign(new Error(`${n}`), { type: "tagged" }),
    (n) => Uint8Array.of(n).buffer,
    (n) => new Secret(n),
  ])("an object whose keys do not show its state goes by reference, at the root too (%#)", (make) => {
    const value = make(1);
    expect([equals(value, make(2)), equals([value], [make(2)]), equals(value, value)]).toEqual([
      false,
      false,
      true,
    ]);
    expect(structuredCopy(value)).toBe(value);
    expect(cell(value).value).toBe(value);
  });

  test.each([Map, Set, Date, RegExp, Array])("an instance of a subclass of %o keeps its class", (Base) => {
    class Heir extends Base {}
    const value = Base === Date ? new Heir(0) : new Heir();
    expect(cell(value).value).toBeInstanceOf(Heir);
    expect(structuredCopy([value])[0]).toBeInstanceOf(Heir);
    if (Base === Array) return;
    const plain = Base === Date ? new Base(0) : new Base();
    expect(Cell.set(cell(plain), [], { value }).value).toBe(value);
    expect(Cell.set(cell(value), [], { value: plain }).value).not.toBeInstanceOf(Heir);
    expect(equals(value, Object.assign(plain, { zone: "Asia/Tokyo" }))).toBe(false);
  });

  test.each([(keys) => new Set(keys), (keys) => new Map([...keys].map((key) => [key, { key }]))])(
    "a new order of a Map or a Set is a change (%#)",
    (make) => {
      const [before, value] = [cell({ inner: make("ba") }), { inner: make("ab") }];
      const after = cell(value);
      for (const result of [
        Cell.set(before, [], { value }),
        Cell.produce(before, (draft) => void (draft.value = value)),
        Cell.replace(before, [], after),
        Cell.rewrite(before, () => after),
        Cell.share(before, after),
        structuredCopy(before, () => after),
        applyPatch(Cell, before, diff(Cell, before, after)),
        merge(Cell, before, before, after).tree,
        commit(createHistory(before), after).present,
      ])
        expect([...result.value.inner.keys()]).toEqual(["a", "b"]);
      expect(Cell.set(before, [], { value: { inner: make("ba") } })).toBe(before);
      expect([equals(before, after), hash(before) === hash(after)]).toEqual([true, true]);
    },
  );

  test.each(["1e400", "-1E+400", `1${"0".repeat(400)}.5`, "[17976931348623159e292]"])(
    "%s is no number",
    (number) => {
      fails(() => Md.decode(`{"type":"n","v":${number}}`), "invalid-json", /too large/);
      expect(Md.decode('{"type":"1e400","v":1e308}').v).toBe(1e308);
    },
  );
});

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

test("a move past equal siblings gives the same root", () => {
  const [one, two] = [1, 2].map((value) => () => Expr.make.num({ value }));
  const tree = Expr.make.call({ name: "min", args: [one(), one(), two()] });
  expect(Expr.move(tree, ["args", 0], { after: ["args", 1] })).toBe(tree);
  expect(produce(tree, (draft) => void Expr.move(draft, ["args", 1], { into: [], index: 0 }))).toBe(tree);
  expect(Expr.move(tree, ["args", 0], { into: [] }).args).toEqual([one(), two(), one()]);
});
