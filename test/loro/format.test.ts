// A document and a later update, both written by the first release with the tree type below. In the document two
// peers broke a check, a text was cleared, and an insertion was undone after the other peer had typed in it.
import { readFileSync } from "node:fs";
import { defineTree, t } from "kindtree";
import { expect, test } from "vitest";
import { edit, peer, sync } from "../support/peers";

const T = defineTree(
  { note: { text: t.string().optional(), notes: t.children() } },
  { id: "id", mergeBy: { text: "text" }, checks: { note: ({ notes }) => notes.length <= 4 || "too many" } },
);
const note = (id, ...notes) => T.make.note({ id, text: id, notes });
const stored = (name) => readFileSync(`test/loro/stored/${name}.loro`);
const open = () => peer(T, 3, {}, stored("first-release"));

test("the document opens whole, with the words that the undo took as a conflict", () => {
  const one = open();
  const full = note("full", ...["f1", "f2", "f3", "f4"].map((id) => note(id)));
  expect(one.get()).toEqual(note("r", T.make.note({ id: "cleared" }), full, note("open")));
  expect(one.conflicts()).toMatchObject([
    { type: "check", value: note("f5") },
    { type: "orphan", parent: "open", value: { id: "undone", text: "undone, with words" } },
  ]);
});

test("that release's edits merge with ours", () => {
  const one = open();
  edit(one, (tree) => T.set(T.set(tree, "cleared", { text: "cleared anew" }), "r", { text: "new r" }));
  edit(one, (tree) => T.insert(tree, [note("n1"), note("n2")], { into: "open" }));
  one.doc.import(stored("first-release-update"));
  const { text, notes } = sync(one);
  expect([text, notes[0].text.replace("Old. ", "")]).toEqual(["new r old", "cleared anew"]);
  expect(notes[2].notes.map(({ id }) => id).join(" ")).toMatch(/^(?=.*o1)(?=.*o2).*n1 n2/);
});
