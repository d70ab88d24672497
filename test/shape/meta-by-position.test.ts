// Whether a field is meta depends on where its object stands, and never on what its keys are called.
import { produce } from "immer";
import { defineTree, describeTree, structuredCopy, t, thaw } from "kindtree";
import { applyPatch, commit, createHistory, diff, merge, packHistory, unpackHistory } from "kindtree/changes";
import { describe, expect, test } from "vitest";

/** Checks that each way of carrying a change over keeps it. */
function expectChangeKept(Type, before, after, read) {
  const [a, b] = [Type.parse(before), Type.parse(after)];
  expect(Type.equals(before, after)).toBe(false);
  expect(Type.hash(a)).not.toBe(Type.hash(b));
  const packed = JSON.parse(JSON.stringify(packHistory(Type, commit(createHistory(b), a))));
  const results = [
    applyPatch(Type, a, diff(Type, a, b, { guard: true })),
    merge(Type, a, Type.set(a, [], { note: "ours" }), b).tree,
    Type.share(a, after),
    unpackHistory(Type, packed).past[0],
  ];
  expect(results.map(read)).toEqual(results.map(() => read(after)));
}

describe("a key that is named like meta counts", () => {
  test('under a "*"', () => {
    const Form = describeTree({ _: [["fields", "*"]] }, { tag: "type", parent: "parent", meta: ["loc"] });
    for (const key of ["parent", "loc"]) {
      const form = (label) => ({
        type: "group",
        fields: { type: { type: "select" }, [key]: { type: "text", label } },
      });
      expectChangeKept(Form, form("Old"), form("New"), (tree) => tree.fields[key].label);
    }
  });

  test("in a carrier", () => {
    const Page = describeTree({ _: [["props", "items"]] }, { tag: "type", meta: ["position"] });
    const page = (x) => ({ type: "box", props: { type: "card", position: { x }, items: [] } });
    expectChangeKept(Page, page(1), page(2), (tree) => tree.props.position.x);
    expect(Object.isFrozen(Page.parse(page(1)).props.position)).toBe(true);
  });

  test("in a defined tree's data", () => {
    const fields = { start: t.number().optional(), note: t.string().optional(), data: t.json() };
    const Events = defineTree({ event: fields }, { meta: ["start"] });
    const event = (start) => ({ kind: "event", data: { kind: "event", start } });
    expectChangeKept(Events, event(1), event(2), (tree) => tree.data.start);
  });

  test("in untagged data, which a comment is not", () => {
    const Ast = describeTree({ _: ["body"] }, { tag: "type", meta: ["start"] });
    const node = (data) => ({ type: "a", data });
    expectChangeKept(Ast, node({ start: 1 }), node({ start: 2 }), (tree) => tree.data.start);
    expect(Ast.equals(node([{ type: "Line", start: 1 }]), node([{ type: "Line", start: 2 }]))).toBe(true);
  });

  test("in a recipe, where a new node's children are writable whatever their keys", () => {
    const Form = describeTree({ _: [["fields", "*"]] }, { tag: "type", parent: "parent" });
    const group = Form.parse({ type: "group", fields: { parent: { type: "text" } } });
    const result = produce(Form.parse({ type: "form" }), (draft) => {
      Form.insert(draft, group, { into: [], slot: ["fields", "a"] });
      Form.get(draft, ["fields", "a"]).fields.parent.label = "Mother";
    });
    expect(result.fields.a.fields.parent.label).toBe("Mother");
  });
});

test.each(["type", "nodeName"])("equals and hash answer for any values, with the tag %s", (tag) => {
  const Ast = describeTree({ block: ["body"] }, { tag, meta: ["at"] });
  const load = (at, name) => ({ [tag]: "block", at, body: [{ [tag]: "unlisted", at, name }] });
  expect([Ast.equals(load(1, "a"), load(2, "a")), Ast.equals(load(1, "a"), load(1, "b"))]).toEqual([
    true,
    false,
  ]);
  expect(Ast.hash(load(1, "a"))).toBe(Ast.hash(load(2, "a")));
});

describe("a tree inside a larger value keeps its meta by reference", () => {
  const Ast = describeTree({ _: ["body"] }, { tag: "type", meta: ["token"] });
  const ring = () => {
    const token = { text: "a" };
    return Object.assign(token, { next: { previous: token } });
  };
  const token = ring();
  const tree = Ast.parse({ type: "Program", body: [{ type: "Name", token }] });

  test("through thaw and structuredCopy", () => {
    const copies = [
      thaw({ tree }).tree,
      thaw(new Map([["tree", tree]])).get("tree"),
      { body: thaw(tree.body) },
      structuredCopy({ tree, selection: 1 }, { omit: ["selection"] }).tree,
      structuredCopy({ tree }, (draft) => void (draft.tree.body[0].name = "b")).tree,
    ];
    for (const copy of copies) expect(copy.body[0].token).toBe(token);
    expect(Object.isFrozen(token)).toBe(false);
  });

  test("in a field of another tree", () => {
    const Cell = defineTree({ cell: { ast: t.unknown() } });
    for (const options of [{}, { migrate: {} }])
      expect(Cell.parse({ kind: "cell", ast: tree }, options).ast).toBe(tree);
  });

  test("in a history", () => {
    const other = Ast.set(tree, ["body", 0], { token: ring() });
    expect(commit(createHistory({ tree }), { tree: other }).past).toHaveLength(1);
    expect(commit(createHistory({ tree }), { tree }).past).toHaveLength(0);
  });
});

describe("a path in meta", () => {
  const meta = ["start", ["extra", "parenStart"], ["columns", "*", "at"]];
  const Sql = describeTree({ select: [["columns", "*", "expr"]], _: [] }, { tag: "type", meta });
  const select = (at, extra, name = "a") => ({
    type: "select",
    columns: [{ at, expr: { type: "name", name, extra } }],
  });

  test("reaches into data and wrappers, and a record with nothing else is absent", () => {
    const [a, b] = [select(1, { parenStart: 1 }), select(2, undefined)];
    expect([Sql.equals(a, b), Sql.equals(b, a), Sql.hash(a) === Sql.hash(b)]).toEqual([true, true, true]);
    expect(diff(Sql, a, b)).toEqual([]);
    expect(Sql.equals(select(1, { parenStart: 1, raw: "1" }), b)).toBe(false);
  });

  test("is left out of patches, which then fit a tree without it", () => {
    const patch = diff(Sql, select(1, { parenStart: 1 }), select(2, { parenStart: 2, raw: "r" }), {
      guard: true,
    });
    expect(JSON.stringify(patch)).not.toMatch(/parenStart|"at"/);
    expect(applyPatch(Sql, select(7), patch).columns[0].expr.extra).toEqual({ raw: "r" });
  });

  test("comes from ours in a merge, and goes by reference", () => {
    const at = { line: 2 };
    const { tree, conflicts } = merge(
      Sql,
      select(1),
      select(at, { parenStart: 2 }),
      select(3, { parenStart: 3 }, "b"),
    );
    expect([tree, conflicts]).toEqual([select(at, { parenStart: 2 }, "b"), []]);
    expect([tree.columns[0].at === at, Object.isFrozen(at)]).toEqual([true, false]);
  });

  test.each([[["columns", "*"]], [["columns", "0", "expr", "x"]], [["props", "id"]]])(
    "may not be %j",
    (path) => {
      const declare = () =>
        describeTree({ _: [["columns", "*", "expr"]] }, { id: ["props", "id"], meta: [path] });
      expect(declare).toThrow(expect.objectContaining({ code: "bad-schema" }));
    },
  );
});

test("a patch's meta counts towards its limits", () => {
  const Ast = describeTree({ _: ["body"] }, { tag: "type", meta: ["loc"] });
  const loc = Array.from({ length: 50 }, () => ({}));
  const patch = [{ op: "add", path: "/body/0", value: { type: "a", loc } }];
  const apply = (maxNodes) => applyPatch(Ast, { type: "root", body: [] }, patch, { maxNodes });
  expect(() => apply(10)).toThrow(expect.objectContaining({ code: "limit" }));
  expect(apply(100).body[0].loc).toHaveLength(50);
});
