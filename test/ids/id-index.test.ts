// The versions of a tree share one index of ids: how they find it, and what it keeps alive.
import { produce } from "immer";
import { expect, test } from "vitest";
import { watchedBallast } from "../support/laws";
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
