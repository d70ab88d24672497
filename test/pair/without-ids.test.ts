// Merges, guards and costs in trees without ids.
import { isDeepStrictEqual } from "node:util";
import { generate } from "astring";
import { KEYS } from "eslint-visitor-keys";
import { defineTree, describeTree, equals, t } from "kindtree";
import { applyPatch, diff, merge } from "kindtree/changes";
import { describe, expect, test } from "vitest";
import { deepFreeze, fails } from "../support/laws";
import { outcomeOf } from "../support/mutate";
import { all, dice, edited, Nameless, Notes, outlineOf, strip } from "../support/notes";
import { scaled, SEED } from "../support/samples";
import { Js, parseJs } from "../support/worlds";

test("merges that are clean with ids come out the same without, or conflict", () => {
  const roll = dice(SEED);
  const tally = { right: 0, conflict: 0, wrong: 0 };
  for (let count = 0; count < scaled(2000);) {
    const base = outlineOf(21, roll);
    const trees = [base, edited(base, 3, "o", roll), edited(base, 3, "t", roll)];
    const expected = merge(Notes, ...trees);
    if (expected.conflicts.length > 0) continue;
    count++;
    const [from, ours, theirs] = trees.map((tree) => Nameless.parse(strip(tree)));
    const result = merge(Nameless, from, ours, theirs);
    const isRight = isDeepStrictEqual(result.tree, strip(expected.tree));
    tally[result.conflicts.length > 0 ? "conflict" : isRight ? "right" : "wrong"]++;
    const shared = merge(Nameless, from, Nameless.share(from, ours), Nameless.share(from, theirs));
    expect(isDeepStrictEqual(shared, result)).toBe(true);
  }
  if (process.env.TALLY) console.log(tally);
  expect(tally.wrong).toBeLessThanOrEqual(scaled(5));
  expect(tally.right).toBeGreaterThanOrEqual(scaled(1900));
});

test("among many equal nodes too, what the versions share makes no difference", () => {
  const roll = dice(SEED);
  const blur = ({ text, notes, ...rest }) => ({
    ...rest,
    text: `${text.at(-1) % 2}`,
    notes: notes.map(blur),
  });
  for (let count = 0; count < scaled(500); count++) {
    const base = outlineOf(15, roll);
    const trees = [base, edited(base, 3, "o", roll), edited(base, 3, "t", roll)];
    const [from, ours, theirs] = trees.map((tree) => Nameless.parse(blur(strip(tree))));
    expect(merge(Nameless, from, Nameless.share(from, ours), Nameless.share(from, theirs))).toEqual(
      merge(Nameless, from, ours, theirs),
    );
  }
});

const Week = defineTree({
  week: { today: t.children(), later: t.children() },
  todo: { text: t.string(), done: t.boolean() },
});
/** From texts, where a final "!" marks one that is done. */
const week = (today, later = []) => {
  const todos = (texts) =>
    texts.map((text) => Week.make.todo({ text: text.replace("!", ""), done: text.endsWith("!") }));
  return Week.make.week({ today: todos(today), later: todos(later) });
};

describe("an edit follows its node", () => {
  test.each([
    [
      "through a swap",
      week(["milk"], ["rent"]),
      week(["rent"], ["milk"]),
      week(["milk!"], ["rent"]),
      week(["rent"], ["milk!"]),
    ],
    ["through a rewording", week(["milk"]), week(["oat milk"]), week(["milk!"]), week(["oat milk!"])],
    [
      "that the other side moved and changed",
      week(["milk", "rent"]),
      week(["rent"], ["milk!"]),
      week(["oat milk", "rent"]),
      week(["rent"], ["oat milk!"]),
    ],
    [
      "past a new neighbour",
      week(["buy milk"]),
      week(["pay rent", "buy oat milk"]),
      week(["buy milk!"]),
      week(["pay rent", "buy oat milk!"]),
    ],
    [
      "among equal ones that all stayed",
      week(["x", "x", "x"]),
      week(["x!", "x", "x"]),
      week(["x", "x", "x!"]),
      week(["x!", "x", "x!"]),
    ],
  ])("%s", (_, base, ours, theirs, tree) => {
    expect(merge(Week, base, ours, theirs)).toEqual({ tree, conflicts: [] });
    expect(merge(Week, base, theirs, ours)).toEqual({ tree, conflicts: [] });
  });
});

describe("a guess that matters is a conflict, which either side can win", () => {
  test.each([
    ["one of two equal nodes went", week(["x", "x"]), week(["x"]), week(["x!", "x"])],
    ["one of two equal runs went", week(["a", "b", "a", "b"]), week(["a", "b"]), week(["a", "b!", "a", "b"])],
    ["an equal node came", week(["x"]), week(["x", "x"]), week(["x!"])],
    ["another text stands in its place", week(["milk"]), week(["rent"]), week(["milk!"])],
    ["two are as like it", week(["buy milk"]), week(["buy oat milk", "buy soy milk"]), week(["buy milk!"])],
  ])("%s", (_, base, ours, theirs) => {
    expect(merge(Week, base, ours, theirs)).toMatchObject({ tree: ours, conflicts: [{ type: "remove" }] });
    expect(merge(Week, base, theirs, ours)).toMatchObject({ tree: theirs, conflicts: [{ type: "remove" }] });
    expect(merge(Week, base, ours, theirs, { resolve: () => "theirs" }).tree).toEqual(theirs);
  });

  test("but not one that the other side left alone, or made too", () => {
    const base = week(["x", "x", "y"]);
    for (const theirs of [week(["x", "x", "y!"]), week(["x", "y!"])])
      expect(merge(Week, base, week(["x", "y"]), theirs)).toEqual({ tree: week(["x", "y!"]), conflicts: [] });
  });
});

describe("source code", () => {
  const merged = (...trees) => {
    const { tree, conflicts } = merge(Js, ...trees);
    return conflicts.length > 0 ? "conflict" : generate(tree).replace(/\s+/g, " ").trim();
  };
  const cases = [
    ["open(a); send(a);", "init(a); open(a); send(a);", "open(a); send(b);", "init(a); open(a); send(b);"],
    ["open(a); send(a);", "send(a); open(a);", "open(b); send(a);", "send(a); open(b);"],
    [
      "open(a); send(a);",
      "open(a); if (x) { send(a); }",
      "open(a); send(b);",
      "open(a); if (x) { send(b); }",
    ],
    ["open(a); f(); send(c);", "f(); send(c, a);", "open(b); f(); send(c);", "conflict"],
  ];

  test("either of two blocks may be the old one, which matters only to an edit of the block itself", () => {
    const Ast = describeTree(KEYS, { tag: "type", meta: ["start", "end"] });
    const against = (theirs) =>
      merge(
        Ast,
        ...["if (a) { f(x); }", "if (a) { if (b) { f(x); } } h();", theirs].map((code) => parseJs(code)),
      );
    expect(against("if (a) { g(); f(x); }").conflicts).toMatchObject([{ type: "remove" }]);
    const { tree, conflicts } = against("if (c) { f(y); }");
    expect([Ast.equals(tree, parseJs("if (c) { if (b) { f(y); } } h();")), conflicts]).toEqual([true, []]);
  });

  test.each(cases)("with positions that are not declared: %s → %s", (base, ours, theirs, expected) => {
    const padded = (code) => `let a; ${code}`;
    const result = merged(...[base, ours, theirs].map((code) => parseJs(padded(code))));
    expect(result).toBe(expected === "conflict" ? expected : padded(expected));
  });

  test.each(cases)(
    "with positions under other names, right or in conflict: %s → %s",
    (base, ours, theirs, expected) => {
      const renamed = (code) =>
        JSON.parse(
          JSON.stringify(parseJs(`let a; ${code}`))
            .replaceAll('"start"', '"lo"')
            .replaceAll('"end"', '"hi"'),
        );
      expect([`let a; ${expected}`, "conflict"]).toContain(merged(...[base, ours, theirs].map(renamed)));
    },
  );
});

describe("a guarded patch", () => {
  test("on a stale base edits the node that it was made for, or is refused", () => {
    const roll = dice(SEED);
    let accepted = 0;
    for (let count = 0; count < scaled(1500); count++) {
      const base = outlineOf(30, roll);
      const [next, stale] = [edited(base, 1, "o", roll), edited(base, 2, "s", roll)];
      if (next.id !== base.id || stale.id !== base.id) continue;
      const patch = diff(Nameless, strip(base), strip(next), { guard: true });
      const result = outcomeOf(() => applyPatch(Nameless, strip(stale), patch));
      if (!result) continue;
      accepted++;
      const facts = (tree) =>
        all(tree).flatMap(({ text, done, notes }) => [
          `${text} ${done}`,
          ...notes.map((child) => `${child.text} in ${text}`),
        ]);
      const gained = (from, to) => {
        const known = new Set(facts(from));
        return facts(to).filter((fact) => !known.has(fact));
      };
      expect(gained(base, next)).toEqual(expect.arrayContaining(gained(stale, result)));
      expect(gained(next, base)).toEqual(expect.arrayContaining(gained(result, stale)));
    }
    expect(accepted).toBeGreaterThan(scaled(300));
  });

  test.each([
    [["milk"], ["milk!"], ["rent", "milk"]],
    [
      ["x", "x"],
      ["x", "x!"],
      ["new", "x", "x"],
    ],
    [
      ["x", "x", "x"],
      ["x", "x!", "x"],
      ["x", "x", "y"],
    ],
  ])("tells a node from its neighbours (%#)", (base, next, stale) => {
    const patch = diff(Week, week(base), week(next), { guard: true });
    fails(() => applyPatch(Week, week(stale), patch), "test-failed");
  });

  test("tells a node by what is above it and beside it", () => {
    const patch = diff(Js, ...["f(a); g(a);", "f(a); g(b);"].map((code) => parseJs(code)), { guard: true });
    fails(() => applyPatch(Js, parseJs("h(a); f(a); g(a);"), patch), "test-failed");
  });

  test.each([undefined, "id"])("is no larger in a large tree (id: %s)", (id) => {
    const Tree = describeTree({ _: ["notes"] }, { id });
    const base = Tree.parse(outlineOf(3000, dice(1)));
    for (const next of [
      Tree.set(base, [], { extra: 1 }),
      Tree.set(base, ["notes", 0], { extra: 1 }),
      Tree.move(base, ["notes", 0], { after: ["notes", 1] }),
      Tree.insert(base, { kind: "note", id: "new" }, { before: ["notes", 0] }),
    ])
      expect(JSON.stringify(diff(Tree, base, next, { guard: true })).length).toBeLessThan(1500);
  });
});

describe("near versions cost the change", () => {
  const watch = { reads: 0 };
  const bush = (text, level) => ({
    get kind() {
      watch.reads++;
      return "note";
    },
    id: text,
    text,
    done: false,
    notes: Array.from({ length: level ? 10 : 0 }, (_, at) => bush(`${text}.${at}`, level - 1)),
  });
  const trees = [3, 4].map((level) => deepFreeze(bush("r", level)));
  const edits = {
    "a field": (Tree, a) =>
      Tree.set(
        a,
        Tree.find(a, ({ notes }) => notes.length === 0),
        { text: "new" },
      ),
    "a move": (Tree, a) => Tree.move(a, ["notes", 0, "notes", 5], { into: ["notes", 1] }),
    "a large removal and a small insert": (Tree, a) =>
      Tree.insert(Tree.remove(a, ["notes", 0]), { kind: "other", id: "new" }, { into: [] }),
  };

  describe.each([undefined, "id"])("id: %s", (id) => {
    const Tree = describeTree({ _: ["notes"] }, { id });
    test.each([
      ["diff", "a field"],
      ["diff", "a move"],
      ["diff", "a large removal and a small insert"],
      ["share", "a field"],
      ["share", "a move"],
    ])("%s of %s", (name, edit) => {
      const [small, large] = trees.map((tree) => {
        const a = Tree.parse({
          kind: "note",
          id: "top",
          notes: [tree, { kind: "note", id: "x", notes: [] }],
        });
        const b = edits[edit](Tree, a);
        const run = () => (name === "diff" ? diff(Tree, a, b) : Tree.share(a, b));
        expect(equals(name === "diff" ? applyPatch(Tree, a, run()) : run(), b)).toBe(true);
        watch.reads = 0;
        run();
        return watch.reads;
      });
      expect(large).toBeLessThan(2 * small);
    });
  });
});
