import { produce } from "immer";
import { defineTree, t } from "kindtree";
import { commit, createHistory, rebase, redo, undo } from "kindtree/changes";
import { expect, test } from "vitest";
import { expectPlainAndFrozen, fails } from "../../support/laws";
import { Doc, Expr, outline, page, section, text } from "../../support/worlds";

const start = page(text("a"), text("b"));
const historyOf = (...edits) =>
  edits.reduce(
    (history, edit) => commit(history, edit(history.present), { group: edit.name || undefined }),
    createHistory(start),
  );
const adding = (node) => (tree) => Doc.insert(tree, node, { into: "root" });
const rebased = (history, edit) => rebase(Doc, history, edit(history.present));

test("undo and redo leave the other's edit", () => {
  const history = rebased(undo(historyOf(adding(text("x")), adding(text("y")))), (tree) =>
    Doc.remove(tree, "a"),
  );
  expect([undo(history), history, redo(history)].map(({ present }) => outline(present))).toEqual([
    "root(b)",
    "root(b x)",
    "root(b x y)",
  ]);
  expect(undo(history).present.children[0]).toBe(start.children[1]);
  expectPlainAndFrozen(history);
});

test("a node that the other touched is not undone away, and the step that is left empty goes", () => {
  const typing = (tree) => adding(section("s"))(tree);
  const history = rebased(historyOf(adding(text("x")), typing), (tree) =>
    Doc.insert(tree, text("z"), { into: "s" }),
  );
  expect([history.past.map(outline), history.group]).toEqual([["root(a b s(z))"], null]);
});

test("a group goes on across it", () => {
  const typing = (tree) => Doc.set(tree, "a", { value: "A" });
  const history = rebased(historyOf(typing), adding(text("z")));
  expect(commit(history, Doc.set(history.present, "a", { value: "AA" }), { group: "typing" }).past).toEqual([
    adding(text("z"))(start),
  ]);
});

test("it needs no ids, and writes through a draft", () => {
  const { num, neg } = Expr.make;
  const history = commit(createHistory(neg({ of: num({ value: 1 }) })), neg({ of: num({ value: 2 }) }));
  const tree = neg({ of: num({ value: 3 }) });
  expect(produce({ history }, (draft) => void rebase(Expr, draft.history, tree)).history).toMatchObject({
    past: [],
    present: tree,
  });
});

test("the new present keeps the type's root", () => {
  const Book = defineTree({ book: { parts: t.children() }, part: {} }, { root: "book" });
  const book = Book.make.book({ parts: [Book.make.part({})] });
  fails(() => rebase(Book, createHistory(book), book.parts[0]), "wrong-kind");
});
