// The edges of what is remembered of a tree: in searches by kind, in `measure` and in `refs`.
import { produce } from "immer";
import { defineTree, describeTree, SKIP, STOP, t } from "kindtree";
import { describe, expect, test } from "vitest";

const range = (length) => Array.from({ length }, (_, at) => at);
const thrice = (action) => [action(), action(), action()];

describe("a search by kinds", () => {
  const Tree = describeTree({ _: ["items"] });
  const leaves = (kind, count) => range(count).map(() => ({ kind }));

  /** Boxes in boxes, each with a mark before the next box and one after it. */
  function chain(levels) {
    let tree = { kind: "box", level: levels, items: leaves("leaf", 40) };
    for (let level = levels - 1; level >= 0; level--)
      tree = { kind: "box", level, items: [{ kind: "mark", level }, tree, { kind: "mark", level }] };
    return Tree.parse(tree);
  }

  test("goes through 10,000 levels, and stops or skips at any of them", () => {
    const tree = chain(10_000);
    for (const found of thrice(() => Tree.findAll(tree, "leaf"))) expect(found).toHaveLength(40);
    for (const signal of [STOP, SKIP]) {
      const levels = [];
      Tree.walk(tree, { box: ({ level }) => (levels.push(level), level === 300 ? signal : undefined) });
      expect(levels).toEqual(range(301));
    }
  });

  test("sees all of a subtree of a deep tree that it has been through", () => {
    let tree = chain(300);
    thrice(() => Tree.findAll(tree, "leaf"));
    for (let level = 0; level < 150; level++) {
      tree = tree.items[1];
      if (level > 130)
        for (const found of thrice(() => Tree.findAll(tree, "leaf"))) expect(found).toHaveLength(40);
    }
  });

  test("goes through a tree that was searched all along as it grew 6,000 levels deep", () => {
    let tree = chain(0);
    for (let level = 0; level < 6000; level++) {
      tree = { kind: "box", items: [...leaves("mark", level % 150 === 149 ? 4 : 0), tree] };
      if (level % 150 !== 149) continue;
      tree = Tree.make.box(tree);
      thrice(() => Tree.findAll(tree, "rare"));
    }
    expect(Tree.findAll(tree, "leaf")).toHaveLength(40);
  });

  test("finds the last of 150,000 siblings", () => {
    const tree = Tree.parse({ kind: "box", items: [...leaves("leaf", 150_000), { kind: "rare" }] });
    for (const found of thrice(() => Tree.findAll(tree, "rare"))) expect(found).toEqual([{ kind: "rare" }]);
  });

  test("goes on beneath a handler that returns something other than a signal", () => {
    const tree = chain(5);
    for (const levels of [[], [], []]) {
      Tree.walk(tree, { box: ({ level }) => levels.push(level) });
      expect(levels).toEqual(range(6));
    }
  });

  test("knows a document again after an edit of its first leaf", () => {
    let looks = 0;
    const List = describeTree({ _: ["items"] }, { untagged: ({ role }) => (looks++, role) });
    const group = () => ({ role: "group", items: range(50).map(() => ({ role: "leaf" })) });
    let tree = List.parse({ role: "list", items: range(20).map(group) });
    for (const turn of range(3)) {
      tree = List.set(tree, ["items", 0, "items", 0], { turn });
      looks = 0;
      List.findAll(tree, "rare");
    }
    expect(looks).toBeLessThan(200);
  });

  test("finds each of 200 kinds in the one heavy subtree that holds it", () => {
    const heavy = (item) => ({ kind: "box", items: [...leaves("leaf", 40), item] });
    const Many = describeTree({ _: ["items"] });
    const root = Many.parse({ kind: "box", items: range(200).map((at) => heavy(heavy({ kind: `k${at}` }))) });
    thrice(() => Many.findAll(root, "none"));
    for (const at of range(200)) {
      expect(Many.findAll(root, `k${at}`)).toEqual([{ kind: `k${at}` }]);
      expect([...Many.cursors(root, `k${at}`)].map(({ path }) => path[1])).toEqual([at]);
    }
  });

  test("sees a mutable tree as it is now", () => {
    const tree = { kind: "box", items: leaves("leaf", 40) };
    thrice(() => Tree.findAll(tree, "rare"));
    tree.items[30].kind = "rare";
    expect(Tree.findAll(tree, "rare")).toEqual([{ kind: "rare" }]);
  });

  test("tells apart the kinds of a type that lists over 1,023", () => {
    const kinds = range(1100).map((at) => `k${at}`);
    const Wide = describeTree(Object.fromEntries(kinds.map((kind) => [kind, ["items"]])));
    const tree = Wide.parse({ kind: "k0", items: kinds.slice(1).map((kind) => ({ kind })) });
    for (const kind of ["k1", "k2", "k1020", "k1021", "k1022", "k1099"])
      expect(Wide.findAll(tree, kind)).toEqual([{ kind }]);
  });
});

test("measure looks at only the siblings that it gives", () => {
  let looks = 0;
  const List = describeTree({ _: ["items"] }, { untagged: ({ role }) => (looks++, role) });
  const items = range(2000).map((at) => ({ role: "row", height: at > 1000 && at < 1500 ? 0 : 1 }));
  const tree = List.parse({ role: "list", height: 0, items });
  const rows = List.measure(({ height }) => height);
  expect(rows.total(tree)).toBe(1501);
  looks = 0;
  expect(rows.between(tree, 1000, 1002).map(({ cursor }) => cursor.index)).toEqual([1000, 1500]);
  expect(looks).toBeLessThan(30);
});

test("measure gives a hole no length, and the nodes after it their own index", () => {
  const List = describeTree({ _: ["items"] });
  const tree = List.parse({ kind: "list", items: [null, { kind: "a" }, null, null, { kind: "b" }] });
  const rows = List.measure(() => 1);
  expect(rows.between(tree, 1, 3).map(({ cursor, start }) => [cursor.index, start])).toEqual([
    [1, 1],
    [4, 2],
  ]);
  expect(rows.startOf(tree, ["items", 4])).toBe(2);
});

describe("refs", () => {
  const Net = defineTree({ node: { to: t.ref().optional(), children: t.children() } }, { id: "id" });
  const node = (id, to?, children = []) => Net.make.node({ id, to, children });
  const holders = (refs) => refs.map(({ cursor }) => cursor.node.id);

  test("finds a reference that another library's recipe adds in a node with no id", () => {
    const before = node("top", undefined, [node("a"), node("b", "a")]);
    expect(holders(Net.refs(before, { to: "a" }))).toEqual(["b"]);
    const after = produce(
      before,
      (draft) => void draft.children.push({ kind: "node", to: "a", children: [] }),
    );
    expect(holders(Net.refs(after, { to: "a" }))).toEqual(["b", undefined]);
  });
});
