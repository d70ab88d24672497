import { defineTree, describeTree, t } from "kindtree";
import { UndoManager } from "loro-crdt";
import { describe, expect, test } from "vitest";
import { fails } from "../support/laws";
import { edit, peers, send, sync } from "../support/peers";

const T = defineTree(
  { card: { text: t.string().optional(), size: t.number().optional(), cards: t.children() } },
  { id: "id", mergeBy: { text: "text" } },
);
const card = (id, text?, ...cards) => T.make.card({ id, text, cards });
const write = (one, text, offset?) =>
  one.update((tree) => T.set(tree, "r", { text }), {
    caret: offset === undefined ? undefined : { id: "r", field: "text", offset },
  });
const fields = (one) => one.conflicts().map(({ type, id, slot, value }) => [type, id, slot, value]);

describe("only what the writer saw is kept of the old text", () => {
  test("in a field that was cleared", () => {
    const [a, b] = peers(T, card("r", "do not ship"));
    write(a, undefined);
    sync(a, b);
    write(a, "Checked. ");
    write(b, "do not merge");
    expect([sync(a, b).text, a.conflicts()]).toEqual(["Checked. do not merge", []]);
  });

  test("in a node whose id is inserted again", () => {
    const [a, b] = peers(T, card("r", "", card("x", "do not ship")));
    edit(a, (tree) => T.remove(tree, "x"));
    sync(a, b);
    edit(a, (tree) => T.insert(tree, card("x", "Checked. "), { into: [] }));
    edit(b, (tree) => T.insert(tree, card("x", "do not merge"), { into: [] }));
    expect(sync(a, b).cards).toEqual([card("x", "Checked. do not merge")]);
  });

  test("in a field that shows its last writer's value", () => {
    const text = t.string().check((text) => !/^Ms.*ie$/.test(text), "too formal");
    const Name = defineTree({ name: { text } }, { id: "id", mergeBy: { text: "text" } });
    const all = peers(Name, Name.make.name({ id: "r", text: "Ann" }));
    const cross = (...texts) => {
      texts.forEach((text, at) => edit(all[at], (tree) => Name.set(tree, "r", { text })));
      return sync(...all).text;
    };
    expect([cross("Ms Ann", "Annie"), cross("Annie B", "Ms Annie!")]).toEqual(["Annie", "Ms Annie B!"]);
  });
});

describe("two who type at one place, and hear of each key", () => {
  /** Each types after the characters that they have typed so far. Peer 1 comes first where Loro must choose. */
  function race(start, at, phrases, hasCaret) {
    const all = peers(T, card("r", start));
    const [first, second] = phrases.map((phrase) => [...phrase]);
    const typed = ["", ""];
    for (const pair of first.map((char, at) => [char, second[at]])) {
      const carets = [at + typed[0].length, at + typed[0].length + typed[1].length];
      all.forEach((one, who) => {
        const [{ text }, caret] = [one.get(), carets[who]];
        write(
          one,
          text.slice(0, caret) + pair[who] + text.slice(caret),
          hasCaret ? caret + pair[who].length : undefined,
        );
        typed[who] += pair[who];
      });
      sync(...all);
    }
    return all[0].get().text;
  }

  test.each([
    ["Boots", 5, " and socks", " and laces"],
    ["a b", 1, " x  y", " z  w"],
    ["😀😀", 2, "😀😁😀", "😀😂😀"],
  ])("keep both phrases with a caret: %s", (start, at, ...phrases) => {
    expect(race(start, at, phrases, true)).toBe(start.slice(0, at) + phrases.join("") + start.slice(at));
  });

  test("and with none, each goes on after their own letters", () => {
    expect(race("Boots", 5, ["-and socks", "-and laces"], false)).toBe("Boots-and socks-and laces");
  });
});

describe("the caret", () => {
  test.each([
    [0, "|a"],
    [1, "a|"],
    [99, "a|"],
  ])("at %i says which of two like letters was deleted", (offset, merged) => {
    const [a, b] = peers(T, card("r", "aa"));
    write(a, "a", offset);
    write(b, "a|a", 2);
    expect(sync(a, b).text).toBe(merged);
  });

  test("may be in a wrapper", () => {
    const Tabs = describeTree({ _: [["tabs", "*", "body"]] }, { id: "id", mergeBy: { title: "text" } });
    const tabs = (title) => ({ kind: "tabs", id: "r", tabs: [{ title, body: [] }] });
    const [a, b] = peers(Tabs, tabs("aa"));
    a.update(() => tabs("a"), { caret: { id: "r", field: ["tabs", 0, "title"], offset: 0 } });
    b.update(() => tabs("a|a"));
    expect(sync(a, b)).toEqual(tabs("|a"));
  });

  test.each([
    [{ caret: { id: "r", field: "size", offset: 0 } }, ["caret", "field"]],
    [{ caret: { id: "r", field: "text", offset: -1 } }, ["caret", "offset"]],
    [{ caret: { field: "text", offset: 0 } }, ["caret", "id"]],
    [{ carat: 1 }, ["carat"]],
    [{ origin: 1 }, ["origin"]],
  ])("is checked, as all options are (%#)", (options, path) => {
    const [a] = peers(T, card("r", ""), 1);
    expect(
      fails(() => a.update((tree) => T.set(tree, "r", { text: "x" }), options), "bad-argument").path,
    ).toEqual(path);
    expect(a.get().text).toBe("");
  });
});

test("a text keeps its merged value if other fields broke the check, and is not doubled by later edits", () => {
  const Range = defineTree(
    { range: { low: t.number(), high: t.number(), text: t.string() } },
    { id: "id", mergeBy: { text: "text" }, checks: { range: ({ low, high }) => low <= high || "order" } },
  );
  const all = peers(Range, Range.make.range({ id: "r", low: 0, high: 10, text: "big cat" }));
  const cross = (...changes) => {
    changes.forEach((change, at) => edit(all[at], (tree) => Range.set(tree, "r", change)));
    return sync(...all).text;
  };
  expect(cross({ low: 8, text: "cat" }, { high: 5, text: "big cat naps" })).toBe("cat naps");
  expect([cross({ high: 9 }, { low: 1 }), all[0].conflicts()]).toEqual(["cat naps", []]);
});

test("an origin keeps a change out of an undo history", () => {
  const [a] = peers(T, card("r", ""), 1);
  const history = new UndoManager(a.doc, { mergeInterval: 0, excludeOriginPrefixes: ["system"] });
  write(a, "mine");
  a.update((tree) => T.set(tree, "r", { size: 1 }), { origin: "system" });
  history.undo();
  expect([a.get().text, a.get().size, history.canUndo()]).toEqual(["", 1, false]);
});

describe("typing in a field that another peer takes away is a conflict", () => {
  test("by clearing it, until that is dismissed", () => {
    const [a, b] = peers(T, card("r", "one"));
    write(a, undefined);
    write(b, "one two");
    expect([sync(a, b).text, fields(a)]).toEqual([undefined, [["field", "r", "text", " two"]]]);
    a.dismiss("r");
    expect([sync(a, b).text, fields(b)]).toEqual([undefined, []]);
  });

  test("and again if they type on after it was dismissed", () => {
    const [a, b] = peers(T, card("r", "one"));
    write(a, undefined);
    write(b, "one two");
    send(b, a);
    a.dismiss("r");
    write(b, "one two three");
    expect([sync(a, b).text, fields(a)]).toEqual([undefined, [["field", "r", "text", " two three"]]]);
  });

  test("which stays dismissed if a peer fills the field meanwhile, until the same is lost anew", () => {
    const [a, b] = peers(T, card("r", "one"));
    for (let round = 0; round < 2; round++) {
      write(a, undefined);
      write(b, "one two");
      expect([sync(a, b).text, fields(a)]).toEqual([undefined, [["field", "r", "text", " two"]]]);
      a.dismiss("r");
      write(b, "one");
      expect([sync(a, b).text, fields(a)]).toEqual(["one", []]);
    }
  });

  test.each([0, 1])("by undoing a filling beside theirs (%i)", (who) => {
    const all = peers(T, card("r"));
    write(all[who], "undone");
    write(all[1 - who], "kept");
    all[who].history.undo();
    expect([sync(...all).text, fields(all[0])]).toEqual([undefined, [["field", "r", "text", "kept"]]]);
  });

  test("by undoing its filling, where the typing had an excluded origin", () => {
    const [a] = peers(T, card("r"), 1);
    const history = new UndoManager(a.doc, { mergeInterval: 0, excludeOriginPrefixes: ["bot"] });
    write(a, "one");
    a.update((tree) => T.set(tree, "r", { text: "one two" }), { origin: "bot" });
    history.undo();
    expect([sync(a).text, fields(a)]).toEqual([undefined, [["field", "r", "text", " two"]]]);
  });

  test("by undoing its filling, even once it is filled anew", () => {
    const [a, b] = peers(T, card("r"));
    write(a, "one");
    sync(a, b);
    write(b, "one two");
    sync(a, b);
    a.history.undo();
    expect([sync(a, b).text, fields(a)]).toEqual([undefined, [["field", "r", "text", " two"]]]);
    write(a, "three");
    expect([sync(a, b).text, fields(a)]).toEqual(["three", [["field", "r", "text", " two"]]]);
  });
});
