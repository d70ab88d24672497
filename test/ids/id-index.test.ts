// The versions of a tree share one index of ids: how they find it, and what it keeps alive.
import { produce } from "immer";
import { describeTree } from "kindtree";
import { describe, expect, onTestFinished, test } from "vitest";
import { deepFreeze, fails, watchedBallast } from "../support/laws";
import { Doc, page, section, text } from "../support/worlds";

test("a version that immer alone made finds the index, however its ends wear away", () => {
  const { watch, ballast } = watchedBallast();
  const texts = (prefix) => Array.from({ length: 40 }, (_, at) => text(prefix + at));
  let tree = Doc.parse(page(...texts("a"), ballast, ...texts("z")));
  watch.reads = 0;
  for (let at = 0; at < 40; at++) {
    tree = produce(tree, ({ children }) => void (children[at].bold = children.at(-1 - at).bold = true));
    expect(Doc.get(tree, `a${at}`).bold).toBe(true);
  }
  expect(watch.reads).toBeLessThan(200);
});

test.each([0, 7, -1])("a kept subtree does not keep its document alive (%i)", async (at) => {
  const load = () => {
    const texts = (prefix) => Array.from({ length: 40 }, (_, n) => text(`${prefix}.${n}`));
    const doc = Doc.parse(page(...Array.from({ length: 20 }, (_, n) => section(`s${n}`, ...texts(n)))));
    return [doc.children.at(at), new WeakRef(doc.children[10])];
  };
  const [kept, other] = load();
  await expect.poll(() => (gc(), other.deref() === undefined), { timeout: 10_000 }).toBe(true);
  expect(kept.children).toHaveLength(40);
});

const texts = (prefix, length) => Array.from({ length }, (_, at) => text(`${prefix}${at}`));
const heap = () => (gc(), process.memoryUsage().heapUsed);

/** Frozen texts that count each look at their ids. */
const watchedTexts = (watch, prefix, length) =>
  texts(prefix, length).map(({ id, ...rest }) =>
    Object.freeze({
      ...rest,
      get id() {
        watch.reads++;
        return id;
      },
    }),
  );

describe("dropped documents are freed", () => {
  const expectFreed = (refs, most) =>
    expect.poll(() => (gc(), refs.filter((ref) => ref.deref()).length)).toBeLessThanOrEqual(most);

  test.each([
    [1, 200, 1],
    [100, 200, 1],
    // What lives on is nearly all of each, so each group of anchors holds three.
    [500, 5, 9],
  ])("with a common header and footer of %i nodes, round %i", async (size, own, most) => {
    const [header, footer] = ["h", "f"].map((id) => section(id, ...texts(id, size)));
    const refs = Array.from({ length: 30 }, (_, at) => {
      const body = section("body", ...texts("b", own));
      Doc.get(Doc.make.page({ id: `page${at}`, children: [header, body, footer] }), "f");
      return new WeakRef(body);
    });
    await expectFreed(refs, most);
    expect([header.id, footer.id]).toEqual(["h", "f"]);
  });

  test("though the first, the middle and the last part of each is kept", async () => {
    const kept = [];
    const refs = Array.from({ length: 20 }, () => {
      const doc = Doc.parse(
        page(...Array.from({ length: 9 }, (_, n) => section(`s${n}`, ...texts(`${n}.`, 30)))),
      );
      kept.push(doc.children[0], doc.children[4], doc.children[8]);
      return new WeakRef(doc);
    });
    await expectFreed(refs, 1);
    expect(kept).toHaveLength(60);
  });
});

test.each([
  ["grows", (tree) => tree],
  ["turns over", (tree) => Doc.remove(tree, tree.children[0].id)],
])("jumps in a history that %s leave a few indexes", (_, trim) => {
  const group = (at) => section(`s${at}`, ...texts(`${at}.`, 9));
  const first = page(...Array.from({ length: 200 }, (_, at) => group(at)));
  const start = heap();
  const versions = [Doc.parse(first)];
  const oneIndex = Math.max(heap() - start, 2000 * 100);
  for (let at = 200; at < 400; at++)
    versions.push(trim(Doc.insert(versions.at(-1), group(at), { into: [] })));
  const before = heap();
  for (let jump = 0; jump < 600; jump++) Doc.get(versions[(jump * 77) % versions.length], "absent");
  expect((heap() - before) / oneIndex).toBeLessThan(12);
  expect(versions).toHaveLength(201);
});

describe("an edit looks at no more than its change", () => {
  const makers = {
    insert: (tree, node) => Doc.insert(tree, node, { into: "inbox" }),
    "a reducer": (tree, node) => produce(tree, (draft) => void Doc.insert(draft, node, { into: "inbox" })),
    immer: (tree, node) => produce(tree, (draft) => void draft.children[1].children.push(node)),
  };

  describe.each(Object.keys(makers))("by %s", (maker) => {
    /** The looks for each edit, once the documents have been edited in turn for a while. */
    function looksInTurn(watch, trees) {
      const rounds = (from) => {
        for (let round = from; round < from + 12; round++)
          trees = trees.map((tree, at) => {
            const next = makers[maker](tree, text(`new${round}.${at}`));
            expect(Doc.get(next, "absent")).toBe(undefined);
            return next;
          });
      };
      rounds(0);
      gc();
      watch.reads = 0;
      rounds(12);
      return watch.reads / 12 / trees.length;
    }
    const branch = (watch, base, name) =>
      Doc.insert(base, section(name, ...watchedTexts(watch, name, 1000)), { into: [] });

    test.each([2, 3])("in %i distant branches", (length) => {
      const watch = { reads: 0 };
      const base = Doc.parse(page(section("head"), section("inbox"), section("common", ...texts("c", 8000))));
      const trees = Array.from({ length }, (_, at) => branch(watch, base, `b${at}.`));
      // They earn their indexes by being pulled to and fro.
      for (let round = 0; round < 40; round++) for (const tree of trees) Doc.get(tree, "absent");
      expect(looksInTurn(watch, trees)).toBeLessThan(50);
    });

    test("in many documents that grew from one template", () => {
      const watch = { reads: 0 };
      const base = Doc.parse(page(section("head", ...texts("h", 50)), section("inbox")));
      const trees = Array.from({ length: 10 }, (_, at) => branch(watch, base, `b${at}.`));
      expect(looksInTurn(watch, trees)).toBeLessThan(50);
    });
  });

  test("through undo and redo", () => {
    const { watch, ballast } = watchedBallast();
    const versions = [Doc.parse(page(ballast, section("inbox")))];
    for (let at = 0; at < 30; at++) versions.push(makers["a reducer"](versions.at(-1), text(`n${at}`)));
    watch.reads = 0;
    const steps = [...versions.keys()];
    for (const at of [...steps.toReversed(), ...steps]) expect(!!Doc.get(versions[at], "n15")).toBe(at > 15);
    expect(watch.reads).toBeLessThan(200);
  });
});

describe("beneath wrappers and nodes without ids", () => {
  const List = describeTree({ _: ["kids", ["items", "*", "value"]] }, { tag: "type", id: "id" });
  const watched = (watch, id) => ({
    type: "text",
    get id() {
      watch.reads++;
      return id;
    },
  });

  test("immer may shift them all, and the index is still found", () => {
    const watch = { reads: 0 };
    const items = Array.from({ length: 50 }, (_, row) => ({
      value: { type: "row", kids: Array.from({ length: 40 }, (_, at) => watched(watch, `${row}.${at}`)) },
    }));
    let tree = List.parse(deepFreeze({ type: "list", id: "root", items }));
    watch.reads = 0;
    tree = produce(tree, (draft) => void (draft.items = [{ value: { type: "text", id: "new" } }, ...items]));
    expect(List.cursor(tree, "new").path).toEqual(["items", 0, "value"]);
    expect(watch.reads).toBeLessThan(100);
  });

  test.each([0, 1])("a lookup does not search the list once all are rebuilt, and shifted by %i", (shift) => {
    const ids = Array.from({ length: 300 }, (_, at) => at);
    const items = [-1, ...ids].slice(1 - shift).map((id) => ({ value: { type: "text", id } }));
    const before = List.parse({ type: "list", id: "root", items });
    const after = List.rewrite(shift ? List.remove(before, -1) : before, {
      text: (node) => ({ ...node, bold: true }),
    });
    // A search asks each wrapper whether it is a draft.
    const state = Symbol.for("immer-state");
    let looks = 0;
    Object.defineProperty(Object.prototype, state, { get: () => void looks++, configurable: true });
    onTestFinished(() => void delete Object.prototype[state]);
    expect(ids.map((id) => List.cursor(after, id).path[1])).toEqual(ids);
    expect(looks).toBeLessThan(20 * ids.length);
  });

  test.each([1, 2, 5])(
    "a subtree that is put into itself is refused, with its id %i levels down",
    (levels) => {
      let part = { type: "text", id: "deep" };
      for (let level = 0; level < levels; level++) part = { type: "box", kids: [part] };
      const doc = List.parse({ type: "doc", kids: [part] });
      fails(
        () => List.insert(doc, doc.kids[0], { into: ["kids", 0], slot: "kids" }),
        "duplicate-id",
        /"deep"/,
      );
    },
  );
});
