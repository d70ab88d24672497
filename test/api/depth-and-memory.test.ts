// Guarantee 5, and what memory must do. Large values are compared here by loops, as `toEqual` recurses.
import fc from "fast-check";
import { produce } from "immer";
import { defineTree, equals, hash, structuredCopy, t, thaw } from "kindtree";
import { applyPatch, commit, createHistory, diff, merge, undo } from "kindtree/changes";
import { arbitrary, treeMatchers } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { fails } from "../support/laws";
import { Doc, page, sample, section, text } from "../support/worlds";

// The default is past what recursion survives. `npm run test:scale` makes it 1,000,000.
const SIZE = Number(process.env.SIZE ?? 20_000);
const kinds = { box: { items: t.children() }, leaf: { n: t.number() } };
const Named = defineTree(kinds, { id: "id" });
const Nameless = defineTree(kinds);

const shapes = {
  levels(id) {
    let tree = { kind: "leaf", ...id("last"), n: 1 };
    for (let at = 1; at < SIZE; at++) tree = { kind: "box", ...id(at), items: [tree] };
    return tree;
  },
  siblings: (id) => ({
    kind: "box",
    ...id("root"),
    items: Array.from({ length: SIZE - 1 }, (_, at) => ({
      kind: "leaf",
      ...id(at < SIZE - 2 ? at : "last"),
      n: at < SIZE - 2 ? at + 2 : 1,
    })),
  }),
};

function lastOf(tree) {
  while (tree.items?.length) tree = tree.items.at(-1);
  return tree;
}

describe.each(Object.keys(shapes))(`${SIZE} %s`, (shape) => {
  const build = (hasIds) => shapes[shape]((id) => (hasIds ? { id: `${id}` } : {}));
  const leaf = Named.make.leaf({ id: "new", n: 5 });

  test("values", () => {
    const input = build(false);
    const copy = structuredCopy(input);
    const other = thaw(copy);
    expect([equals(input, copy), hash(input) === hash(copy), Object.isFrozen(lastOf(copy))]).toEqual([
      true,
      true,
      true,
    ]);
    lastOf(other).n = 2;
    expect(equals(other, copy)).toBe(false);
    expect(treeMatchers.toEqualTree(other, copy).message().length).toBeLessThan(250);
  });

  test("reading, loading and saving", () => {
    const input = build(false);
    const count = { leaf: () => 1, box: ({ items }) => items.reduce((a, b) => a + b, 1) };
    const tree = Nameless.decode(Nameless.encode(input), { migrate: shape === "levels" ? {} : undefined });
    expect([equals(tree, input), Nameless.fold(count)(tree), Nameless.memoFold(count)(tree)]).toEqual([
      true,
      SIZE,
      SIZE,
    ]);
    let visits = 0;
    Nameless.walk(
      tree,
      () => visits++,
      () => visits++,
    );
    expect([visits, Nameless.print(tree).split("\n").length]).toEqual([2 * SIZE, SIZE]);
    lastOf(input).n = "1";
    expect(fails(() => Nameless.parse(input), "invalid-field").path.length).toBe(
      shape === "levels" ? 2 * SIZE - 1 : 3,
    );
  });

  test("edits by id", () => {
    const tree = Named.parse(build(true));
    expect(lastOf(Named.edit(tree, "last", (draft) => void draft.n++)).n).toBe(2);
    const grown = Named.insert(tree, leaf, { after: "last" });
    expect(Named.move(grown, "new", { into: [], index: 0 }).items[0]).toBe(leaf);
    expect(equals(Named.remove(grown, "new"), tree)).toBe(true);
    const many = Array.from({ length: SIZE / 5 }, (_, at) => ({ ...leaf, id: `new${at}` }));
    expect(lastOf(Named.insert(tree, many, { after: "last" })).id).toBe(many.at(-1).id);
    expect(lastOf(Named.duplicate(tree, { newId: (id) => `${id}'` })).id).toBe("last'");
  });

  test("whole-tree edits and recipes", () => {
    const tree = Nameless.parse(build(false));
    const isLast = ({ n }) => n === 1;
    expect(lastOf(Nameless.rewrite(tree, (node) => (isLast(node) ? { ...node, n: 0 } : node))).n).toBe(0);
    expect(lastOf(Nameless.filter(tree, isLast))).toBe(lastOf(tree));
    expect(lastOf(Nameless.produce(tree, (draft) => void (lastOf(draft).n = 7))).n).toBe(7);
  });

  test("passes", () => {
    const tree = Nameless.parse(build(false));
    const depth = Nameless.inherit(0, { box: (above) => above + 1 });
    const last = Nameless.cursors(tree, ({ n }) => n === 1).next().value;
    expect(depth(last)).toBe(shape === "levels" ? SIZE - 1 : 1);
    expect(Nameless.memoFold((sizes) => sizes.reduce((a, b) => a + b, 1))(tree)).toBe(SIZE);
    const negate = { leaf: (node) => (node.n > 0 ? { ...node, n: -node.n } : undefined) };
    expect(lastOf(Nameless.normalizer(negate)(tree)).n).toBe(-1);
    const mapped = Nameless.mapChildren(last.parent, negate);
    expect(Nameless.children(mapped).at(-1).n).toBe(-1);
  });

  test("skipping", () => {
    const tree = Nameless.parse(build(false));
    for (let turn = 0; turn < 3; turn++)
      expect(Nameless.findAll(tree, "leaf").length).toBe(shape === "levels" ? 1 : SIZE - 1);
    const rows = Nameless.measure(() => 1);
    const { cursor, start } = rows.seek(tree, SIZE - 1);
    expect([cursor.node.n, start, rows.startOf(tree, cursor.path)]).toEqual([1, SIZE - 1, SIZE - 1]);
    const Linked = defineTree(kinds, { id: "id", common: { link: t.ref().default("gone") } });
    expect(Linked.refs(Linked.parse(build(true)), { dangling: true }).length).toBe(SIZE);
  });

  test.each([true, false])("changes (ids: %s)", (hasIds) => {
    const Type = hasIds ? Named : Nameless;
    const base = Type.parse(build(hasIds));
    const last = Type.cursors(base, ({ n }) => n === 1).next().value;
    const ours = Type.set(base, last, { n: 0 });
    const theirs = Type.insert(base, { ...leaf, id: hasIds ? "new" : undefined }, { into: [], index: 0 });
    const patch = diff(Type, base, ours);
    expect([patch.length, lastOf(applyPatch(Type, base, patch)).n]).toEqual([1, 0]);
    const { tree, conflicts } = merge(Type, base, ours, theirs);
    expect([conflicts.length, tree.items[0].n, lastOf(tree).n]).toEqual([0, 5, 0]);
    expect(equals(Type.share(base, thaw(ours)), ours)).toBe(true);
    expect(undo(commit(createHistory(base), ours)).present === base).toBe(true);
  });
});

test("a generated tree may be far deeper than the call stack", () => {
  const Chain = defineTree({ link: { next: t.child() }, end: {} });
  const sizes = fc
    .sample(arbitrary(Chain, { maxNodes: 100_000 }), 5)
    .map((tree) => Chain.findAll(tree, "link").length);
  expect(Math.max(...sizes)).toBeGreaterThan(20_000);
});

test("an edit in another library's recipe works at 1,000 levels, which that library can still finish", () => {
  let tree = text("last");
  for (let level = 0; level < 1000; level++) tree = section(`s${level}`, tree);
  expect(
    Doc.get(
      produce(tree, (draft) => void Doc.set(draft, "last", { bold: true })),
      "last",
    ).bold,
  ).toBe(true);
});

test("dropped versions are freed, though the index and a memoFold have seen them", async () => {
  const size = Doc.memoFold({ _: ({ children = [] }) => children.reduce((a, b) => a + b, 1) });
  let tree = page(sample().children[0]);
  const dropped = Array.from({ length: 50 }, (_, at) => {
    const old = new WeakRef(tree);
    tree = Doc.insert(tree, text(`n${at}`), { into: "a" });
    size(tree);
    return old;
  });
  const countAlive = () => (gc(), dropped.filter((ref) => ref.deref()).length);
  // The index holds on to the one version that it last recorded. V8's compiler may hold another while it works.
  await expect.poll(countAlive, { timeout: 10_000 }).toBeLessThanOrEqual(1);
  expect(size(tree)).toBe(55);
});

test("summaries, layouts and the index of references keep no version alive", async () => {
  const Linked = defineTree(kinds, { id: "id", common: { link: t.ref().optional() } });
  const rows = Linked.measure(() => 1);
  const leaves = (at) =>
    Array.from({ length: 40 }, (_, n) => ({ kind: "leaf", id: `${at}.${n}`, n, link: "top" }));
  const box = (at) => ({ kind: "box", id: `box${at}`, items: leaves(at) });
  let tree = Linked.parse({ kind: "box", id: "top", items: [box(-1), box(0)] });
  const dropped = Array.from({ length: 30 }, (_, at) => {
    const old = [tree, tree.items[1], tree.items[1].items[0]].map((node) => new WeakRef(node));
    tree = Linked.replace(tree, `box${at}`, box(at + 1));
    const counts = [
      Linked.findAll(tree, "leaf"),
      Linked.refs(tree, { to: "top" }),
      rows.between(tree, 3, 83),
    ];
    expect(counts.map(({ length }) => length)).toEqual([80, 80, 80]);
    return old;
  });
  const countAlive = () => (gc(), dropped.filter((refs) => refs.some((ref) => ref.deref())).length);
  await expect.poll(countAlive, { timeout: 10_000 }).toBeLessThanOrEqual(1);
  expect(rows.total(tree)).toBe(83);
});

test("a value doubled 60 times can be thawed, and compared with what that gives", () => {
  let value = { n: 1 };
  for (let count = 0; count < 60; count++) value = { left: value, right: value };
  const copy = thaw(value);
  expect([equals(value, copy), equals(copy, value)]).toEqual([true, true]);
});
