import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { generate } from "astring";
import fc from "fast-check";
import { REMOVE } from "kindtree";
import { arbitrary } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { walk } from "zimmerframe";
import { fails, lawful, refused } from "../support/laws";
import {
  page,
  Doc,
  docWorld,
  Expr,
  exprWorld,
  Form,
  Js,
  outline,
  parseJs,
  sample,
  section,
  text,
} from "../support/worlds";

const { num, neg, add, call } = Expr.make;
const n = (value) => num({ value });
const tree = sample();
const gives = (change, expected) =>
  expect(outline(lawful(docWorld, tree, change, { visitsAll: true }))).toBe(expected);

describe("rewrite", () => {
  test("one pass deletes neighbours and splits a node", () => {
    const rules = {
      text: ({ id }) => ({ a1: REMOVE, a2: REMOVE, a3: [text("x"), text("y")], cap: REMOVE })[id],
    };
    for (const order of ["bottom-up", "top-down"])
      gives((doc) => Doc.rewrite(doc, rules, { order }), "root(a(x y) b(b1(b11)) c i)");
  });

  test("bottom-up sees rewritten children; top-down lets the outermost match win", () => {
    const unwrap = {
      section: (node) => (node.id.startsWith("b") && node.id.length < 3 ? node.children : node),
    };
    gives((doc) => Doc.rewrite(doc, unwrap), "root(a(a1 a2 a3) b11 c i(cap))");
    gives((doc) => Doc.rewrite(doc, unwrap, { order: "top-down" }), "root(a(a1 a2 a3) b1(b11) c i(cap))");
    gives(
      (doc) => Doc.rewrite(doc, unwrap, { order: "top-down", repeat: true }),
      "root(a(a1 a2 a3) b11 c i(cap))",
    );
  });

  test("never enters what a rule returned, and its cursors describe the input", () => {
    const seen = [];
    const next = Doc.rewrite(tree.children[0], {
      text: (node, { index }) => (
        seen.push([node.id, index]),
        [text(`${node.id}'`), section(`(${node.id})`, node)]
      ),
      section: (node, cursor) => void seen.push([node.children.length, cursor.node.children.length]),
    });
    expect(seen).toEqual([
      ["a1", 0],
      ["a2", 1],
      ["a3", 2],
      [6, 3],
    ]);
    expect(next.children[1].children[0]).toBe(tree.children[0].children[0]);
  });

  test("rules that return equal nodes change nothing", () => {
    for (const repeat of [false, true])
      expect(Doc.rewrite(tree, (node) => ({ ...node }), { repeat })).toBe(tree);
  });

  test("rules for leaves give what one function for all nodes gives", () => {
    const outcomeOf = (...args) => {
      try {
        const result = Doc.rewrite(...args);
        return [
          result,
          result === args[0],
          Doc.findAll(result, "text").map((node) => node === Doc.get(args[0], node.id)),
        ];
      } catch ({ issues }) {
        return issues;
      }
    };
    fc.assert(
      fc.property(
        arbitrary(Doc, { root: "page" }),
        fc.array(fc.nat(24), { minLength: 1 }),
        (root, choices) => {
          const rule = (node) =>
            [
              { ...node },
              { ...node, bold: undefined },
              { ...node, value: "new" },
              { ...node, value: 1 },
              text("n1"),
              section(`${node.id}'`, node),
              REMOVE,
            ][choices[Number(node.id.slice(1)) % choices.length]];
          const expected = outcomeOf(root, (node) => (node.kind === "text" ? rule(node) : undefined));
          for (const order of ["bottom-up", "top-down"])
            expect(outcomeOf(root, { text: rule }, { order })).toEqual(expected);
        },
      ),
    );
  });

  test.each([
    [["section"], Doc, "children"],
    [["image", "text"], Doc, "caption"],
    [["call", "num"], Expr, "args"],
    [["neg"], Expr, "of"],
    [["input", "pair"], Form, "second"],
    [["label", "group"], Form, "items"],
  ])("a table for %j gives and shows what one function for all nodes does", (kinds, Type, slot) => {
    const runWith = (root, choices, toRules) => {
      const olds = new Set(Type.findAll(root, () => true));
      const made = new Set();
      const seen = [];
      const rule = (node) => {
        const children = [node[slot] ?? []].flat();
        seen.push([node, children.map((child) => made.has(child))]);
        const outcome = [
          { ...node },
          { ...node, [slot]: Array.isArray(node[slot]) ? [...children].reverse() : node[slot] },
          {
            ...node,
            title: node.kind === "section" ? "new" : undefined,
            value: node.value && node.value + 1,
          },
          { ...node, stray: 1 },
          children[0],
          (node.type === "input" && { type: "pair", key: -1 - seen.length, first: node }) || undefined,
          JSON.parse(JSON.stringify(node)),
          REMOVE,
        ][choices[seen.length % choices.length]];
        return (made.add(outcome), outcome);
      };
      try {
        const result = Type.rewrite(root, toRules(rule));
        return [seen, result, Type.findAll(result, () => true).map((node) => olds.has(node))];
      } catch ({ issues }) {
        return [seen, issues];
      }
    };
    fc.assert(
      fc.property(arbitrary(Type), fc.array(fc.nat(14), { minLength: 1 }), (root, choices) => {
        expect(
          runWith(root, choices, (rule) => Object.fromEntries(kinds.map((kind) => [kind, rule]))),
        ).toEqual(
          runWith(root, choices, (rule) => (node) => (Type.is(node, kinds) ? rule(node) : undefined)),
        );
      }),
    );
  });

  test.each([1, 2, 500])("a rule sees the very object that one gave %i levels below it", (levels) => {
    let below = n(1);
    for (let level = 1; level < levels; level++) below = neg({ of: below });
    const made = { kind: "num", value: 2 };
    let seen;
    Expr.rewrite(call({ name: "min", args: [below] }), {
      num: () => made,
      call: (node) => void (seen = Expr.find(node, "num")),
    });
    expect(seen).toBe(made);
  });

  test.each(["bottom-up", "top-down"])("%s, what a rule gave is read only once all have run", (order) => {
    let first;
    const joining = (node) => (first ? ((first.value += node.value), REMOVE) : (first = { ...node }));
    expect(Doc.rewrite(section("s", text("a"), text("b")), { text: joining }, { order })).toEqual(
      section("s", text("a", "ab")),
    );
    const children = [];
    const listing = {
      image: ({ id }) => ({ kind: "section", id, children }),
      text: ({ id }) => void children.push(text(`to ${id}`)),
    };
    const root = section("s", Doc.make.image({ id: "contents", src: "" }), text("a"));
    expect(outline(Doc.rewrite(root, listing, { order }))).toBe("s(contents(to a) a)");
  });

  test("what several outcomes share is copied once", () => {
    const comment = { type: "Line", value: "note" };
    const noted = Js.rewrite(parseJs("a; b;"), { Identifier: (node) => ({ ...node, comments: [comment] }) });
    const [a, b] = Js.findAll(noted, "Identifier").map(({ comments }) => comments[0]);
    expect([a === b, a === comment]).toEqual([true, false]);

    let large = { kind: "num", value: 0 };
    for (let level = 0; level < 100; level++) large = { kind: "neg", of: large };
    const sum = Expr.rewrite(add({ left: n(1), right: n(2) }), { num: () => large });
    const [left, right] = [sum.left, sum.right].map((side) => Expr.find(side, "num"));
    expect(left).toBe(right);
  });

  test("may replace the root", () => {
    const rules = { add: ({ left, right }) => n(left.value + right.value) };
    expect(
      lawful(
        exprWorld,
        add({ left: add({ left: n(1), right: n(2) }), right: n(3) }),
        (root) => Expr.rewrite(root, rules),
        { replacesRoot: true },
      ),
    ).toEqual(n(6));
  });

  test("an invalid result is refused", () => {
    refused(tree, (doc) => Doc.rewrite(doc, { page: () => REMOVE }), "bad-place", /the root/);
    refused(
      tree,
      (doc) => Doc.rewrite(doc, { text: (node) => [node, node] }),
      "unknown-kind",
      /caption: found a list/,
    );
    refused(tree, (doc) => Doc.rewrite(doc, { text: () => text("same") }), "duplicate-id");
    refused(tree, (doc) => Doc.rewrite(doc, { text: () => null }), "wrong-kind", /found null/);
    refused(
      tree,
      (doc) => Doc.rewrite(doc, { text: (node) => ({ ...node, value: 1 }) }),
      "invalid-field",
      /children\[0\].children\[0\].value/,
    );
    refused(tree, (doc) => Doc.rewrite(doc, {}, { order: "topdown" }), "bad-argument");
    refused(neg({ of: n(1) }), (root) => Expr.rewrite(root, { num: () => REMOVE }), "invalid-field", /At of/);
  });

  test("rules that never settle are named", () => {
    const [start, repeat] = [add({ left: n(1), right: n(2) }), true];
    const toAndFro = {
      add: (node) => ({ ...node, kind: "div" }),
      div: (node) => ({ ...node, kind: "add" }),
      neg: () => {},
    };
    fails(
      () => Expr.rewrite(start, toAndFro, { repeat }),
      "no-fixpoint",
      /for "(add|div)", "(add|div)" still apply.*maxPasses/,
    );
    fails(
      () => Expr.rewrite(start, { num: (node) => add({ left: node, right: node }) }, { repeat }),
      "no-fixpoint",
      /"num".*maxNodes/,
    );
  });

  test("a rename over a real AST prints what it does under zimmerframe", () => {
    const ast = parseJs(readFileSync(createRequire(import.meta.url).resolve("acorn"), "utf8"));
    const Identifier = (node) => (node.name === "node" ? { ...node, name: "renamed" } : undefined);
    const code = generate(Js.rewrite(ast, { Identifier }));
    expect(code).toBe(generate(walk(ast, null, { Identifier })));
    expect(code.match(/renamed/g).length).toBeGreaterThan(100);
  });
});

test.each([
  ["a copy", (node) => ({ ...node, title: node.title.toUpperCase() })],
  ["a list of one", (node) => [{ ...node, title: node.title.toUpperCase() }]],
  [
    "a copy without its default",
    ({ title, ...rest }) => (title ? { ...rest, title: title.toUpperCase() } : rest),
  ],
])("a top-down repeat goes on beneath a node for which a rule gives %s", async (_, rule) => {
  const nest = (titles) =>
    titles.reduceRight((children, title, at) => [Doc.make.section({ id: `s${at}`, title, children })], []);
  const [tree, expected] = [
    ["a", "", "b", "c"],
    ["A", "", "B", "C"],
  ].map((titles) => page(...nest(titles)));
  const options = { order: "top-down", repeat: true, maxPasses: 4 };
  expect(Doc.rewrite(tree, { section: rule }, options)).toEqual(expected);
  expect(await Doc.rewriteAsync(tree, { section: async (node) => rule(node) }, options)).toEqual(expected);
  expect(Doc.rewrite(expected, { section: rule }, { ...options, maxPasses: 1 })).toBe(expected);
});

test("the option root refuses a result of another kind", async () => {
  const unwrap = { page: (node) => node.children[0] };
  expect(Doc.rewrite(sample(), unwrap, { root: "block" }).id).toBe("a");
  refused(sample(), (doc) => Doc.rewrite(doc, unwrap, { root: "page" }), "wrong-kind", 'expected "page"');
  fails(() => Doc.rewrite(sample(), {}, { root: "block", repeat: true }), "wrong-kind");
  await expect(Doc.rewriteAsync(sample(), unwrap, { root: "page" })).rejects.toMatchObject({
    code: "wrong-kind",
  });
});
