// What a live tree owes to the program that owns the Loro document.
import { defineTree, t } from "kindtree";
import { bind } from "kindtree/loro";
import { globalMemoryStats, LoroDoc, UndoManager } from "loro-crdt";
import { describe, expect, test } from "vitest";
import { fails } from "../support/laws";
import { edit, peers, send, sync } from "../support/peers";

const T = defineTree(
  { note: { text: t.string().optional(), notes: t.children() } },
  { id: "id", mergeBy: { text: "text" } },
);
const note = (id, ...notes) => T.make.note({ id, text: id, notes });
const initial = note("r", note("a"), note("b"));
const type = (text) => (tree) => T.set(tree, "a", { text });
const insert = (id) => (tree) => T.insert(tree, note(id), { before: "a" });

describe("the program's open transaction", () => {
  test("is not committed by reading, even with an import still unread", () => {
    const [a, b] = peers(T, initial);
    a.get();
    edit(b, type("new"));
    send(b, a);
    a.doc.getMap("stats").set("opened", true);
    expect([T.get(a.get(), "a").text, a.conflicts(), a.doc.getPendingTxnLength()]).toEqual(["new", [], 1]);
    a.subscribe(() => {});
    expect([bind(T, a.doc, { initial }).get(), a.doc.getPendingTxnLength()]).toEqual([a.get(), 1]);
  });

  test("is committed before an update, and apart from it", () => {
    const [a] = peers(T, initial, 1);
    const origins = [];
    a.doc.subscribe(({ origin }) => origins.push(origin));
    a.doc.getMap("stats").set("opened", true);
    a.doc.setNextCommitOrigin("program");
    a.update(type("A"), { origin: "tree" });
    expect(origins).toEqual(["program", "tree"]);
  });

  test("may hold a revertTo, which shows at once", () => {
    const [a, b] = peers(T, initial);
    const frontiers = a.doc.frontiers();
    edit(a, (tree) => T.remove(insert("c")(type("A")(tree)), "b"));
    a.doc.revertTo(frontiers);
    expect([a.get(), sync(a, b), a.conflicts()]).toEqual([initial, initial, []]);
  });
});

test("a pre-commit hook can read, and is refused a write", () => {
  const [a] = peers(T, initial, 1);
  const seen = [];
  a.doc.subscribePreCommit(() => {
    seen.push([a.get().notes.length, a.conflicts().length]);
    for (const write of [() => a.update(type("A")), () => a.dismiss("x")])
      seen.push(fails(write, "bad-argument").code);
  });
  const next = edit(a, insert("c"));
  expect([seen, a.get()]).toEqual([[[3, 0], "bad-argument", "bad-argument"], next]);
});

test("after dispose, the document can be freed", () => {
  const before = globalMemoryStats().liveDocCount;
  const docs = [new LoroDoc(), new LoroDoc()];
  const [a, b] = docs.map((doc) => ({ ...bind(T, doc, { initial }), doc }));
  const history = new UndoManager(a.doc, { mergeInterval: 0 });
  for (const one of [a, b]) one.subscribe(one.conflicts);
  const second = bind(T, a.doc);
  second.subscribe(second.get);
  a.update(insert("c"));
  send(a, b);
  b.update((tree) => T.set(T.move(type(undefined)(tree), "b", { into: "a" }), "c", { text: "C" }));
  history.undo();
  a.update(type("aa"));
  send(b, a);
  for (const { id } of a.conflicts()) a.dismiss(id);
  fails(() => bind(T, a.doc, { name: "other", initial: {} }), "unknown-kind");
  for (const { dispose } of [a, b, a, second]) dispose();
  for (const handle of [history, ...docs]) handle.free();
  expect(globalMemoryStats().liveDocCount).toBeLessThanOrEqual(before);
});

test("the handles in another subscriber's events stay usable", () => {
  const [a] = peers(T, initial, 1);
  const texts = [];
  a.subscribe(() => {});
  a.doc.subscribe(({ events }) => texts.push(events[0].diff.updated.title));
  a.doc.getMap("other").ensureMergeableText("title").insert(0, "Title");
  a.doc.commit();
  a.dispose();
  expect(texts.map(String)).toEqual(["Title"]);
});

describe("seeding", () => {
  test("takes in an edit that arrived before the seed", () => {
    const [a] = peers(T, initial, 1);
    const [doc, from] = [new LoroDoc(), a.doc.version()];
    const peerId = doc.peerIdStr;
    edit(a, type("edited"));
    doc.import(a.doc.export({ mode: "update", from }));
    const b = { ...bind(T, doc, { initial }), doc };
    expect([b.get(), doc.peerIdStr]).toEqual([a.get(), peerId]);
    edit(b, insert("c"));
    expect(sync(a, b).notes).toHaveLength(3);
  });

  test.each([0, 3])("leaves a jitter of %i as it is", (jitter) => {
    const doc = new LoroDoc();
    const tree = doc.getTree("kindtree");
    tree.enableFractionalIndex(jitter);
    bind(T, doc, { initial }).update((root) => T.move(root, "b", { into: "a" }));
    expect(doc.toJSON().kindtree[0].children[0].children[0].fractional_index).toHaveLength(2 + 2 * jitter);
  });

  test("must come after the import of a shallow snapshot", () => {
    const [a] = peers(T, initial, 1);
    for (const text of ["one", "two"]) edit(a, type(text));
    const snapshot = a.doc.export({ mode: "shallow-snapshot", frontiers: a.doc.frontiers() });
    const [early, late] = [new LoroDoc(), new LoroDoc()];
    bind(T, early, { initial });
    expect([early.import(snapshot).pending.size, late.import(snapshot).pending]).toEqual([1, null]);
    expect(bind(T, late, { initial }).get()).toEqual(a.get());
  });

  test("gives equal seeds beside a hook for a peer's first commit", () => {
    const all = ["Ann", "Bob"].map((name) => {
      const doc = new LoroDoc();
      doc.subscribeFirstCommitFromPeer(({ peer }) => doc.getMap("users").set(peer, name));
      return { ...bind(T, doc, { initial }), doc, Type: T };
    });
    all.forEach((one, at) => edit(one, insert(`n${at}`)));
    expect([sync(...all).notes.length, all[0].conflicts()]).toEqual([4, []]);
    expect(all[0].doc.toJSON()).toEqual(all[1].doc.toJSON());
  });
});

test("with fractional indexes off, an update that needs them writes nothing", () => {
  const [a] = peers(T, initial, 1);
  a.doc.getTree("kindtree").disableFractionalIndex();
  const count = a.doc.opCount();
  fails(
    () => a.update((tree) => insert("c")(T.set(tree, "r", { text: "R" }))),
    "bad-argument",
    /enableFractionalIndex/,
  );
  expect([a.get(), a.doc.opCount()]).toEqual([initial, count]);
  edit(a, type("A"));
});

test("a checkout can be written where detached editing is on", () => {
  const [a] = peers(T, initial, 1);
  const frontiers = a.doc.frontiers();
  edit(a, insert("c"));
  a.doc.setDetachedEditing(true);
  a.doc.checkout(frontiers);
  edit(a, insert("d"));
  a.doc.attach();
  expect(
    a
      .get()
      .notes.map(({ id }) => id)
      .sort(),
  ).toEqual(["a", "b", "c", "d"]);
});
