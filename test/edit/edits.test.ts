import { produce } from "immer";
import { defineTree, describeTree, structuredCopy, t } from "kindtree";
import { fromMarkdown } from "mdast-util-from-markdown";
import { describe, expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails, lawful, leavingAlone, refused } from "../support/laws";
import {
  Doc,
  docWorld,
  Expr,
  exprWorld,
  Form,
  formWorld,
  image,
  Js,
  jsWorld,
  Md,
  mdWorld,
} from "../support/worlds";
import { outline, page, parseJs, sample, section, text } from "../support/worlds";

const { edit, set, insert, remove, replace, move, canMove, canInsert } = Doc;
const { num, neg, add, call } = Expr.make;
const tree = sample();
const UNCHANGED = "root(a(a1 a2 a3) b(b1(b11)) c i(cap))";
const run = (change, options?) => lawful(docWorld, tree, change, options);
const gives = (change, expected, options?) => expect(outline(run(change, options))).toBe(expected);

describe("fields", () => {
  const bold = (draft) => void (draft.bold = true);

  test.each([
    (doc) => edit(doc, "b11", bold),
    (doc) => edit(doc, ["children", 1, "children", 0, "children", 0], "text", bold),
    (doc) => edit(doc, "b11", "block", (draft) => ({ ...draft, bold: true })),
    (doc) => set(doc, "b11", { bold: true }),
    (doc) => set(doc, Doc.cursor(tree, "b11"), "text", { bold: true }),
    (doc) => Doc.produce(doc, (draft) => bold(draft.children[1].children[0].children[0])),
    (doc) => Doc.produce((draft, id) => bold(Doc.get(draft, id)))(doc, "b11"),
  ])("one field changes (%#)", (change) => {
    const expected = clone(tree);
    expected.children[1].children[0].children[0].bold = true;
    expect(run(change)).toEqual(expected);
  });

  test.each([
    (doc) => set(doc, "c", { value: "c" }),
    (doc) => set(doc, "c", { bold: undefined }),
    (doc) => set(doc, "a", { children: clone(tree.children[0].children) }),
    (doc) => edit(doc, "c", (draft) => void ([draft.bold, draft.bold] = [true, false])),
    (doc) => edit(doc, "a", (draft) => void draft.children.reverse().reverse()),
    (doc) => Doc.produce(doc, (draft) => void move(move(draft, "c", { into: "a" }), "c", { after: "b" })),
    (doc) => replace(doc, "a", (node) => node),
    (doc) => replace(doc, "a", clone(tree.children[0])),
    (doc) => insert(doc, [], { into: "a" }),
    (doc) => set(doc, "b", { children: structuredCopy(clone(tree.children[1].children)) }),
  ])("no net change gives the same root (%#)", (change) => expect(run(change)).toBe(tree));

  test("a recipe that returns an equal tree gives the same root", () => {
    expect(Doc.produce(tree, () => Doc.parse(clone(tree)))).toBe(tree);
  });

  test("replace and cursor take a kind or group, as get does", () => {
    gives(
      (doc) => replace(doc, "c", "block", (old) => section("s", old)),
      "root(a(a1 a2 a3) b(b1(b11)) s(c) i(cap))",
    );
    refused(tree, (doc) => replace(doc, "c", "image", text("x")), "wrong-kind", 'expected "image"');
    expect([Doc.cursor(tree, "c", "text").index, Doc.cursor(tree, "absent", "text")]).toEqual([2, undefined]);
    expect(fails(() => Doc.cursor(tree, "c", "image"), "wrong-kind").path).toEqual(["children", 2]);
  });

  test("slots and ids are fields too", () => {
    gives((doc) => set(doc, "i", { caption: undefined }), "root(a(a1 a2 a3) b(b1(b11)) c i)");
    gives((doc) => set(doc, "a", { id: "z", children: [text("a")] }), "root(z(a) b(b1(b11)) c i(cap))");
    gives(
      (doc) => edit(doc, "a", (draft) => void draft.children.reverse().push(text("n"))),
      "root(a(a3 a2 a1 n) b(b1(b11)) c i(cap))",
    );
    gives((doc) => edit(doc, "a", () => text("a")), "root(a b(b1(b11)) c i(cap))");
    gives((doc) => set(doc, [], { title: "T" }), UNCHANGED);
    gives((doc) => edit(doc, [], () => text("t")), "t", { replacesRoot: true });
  });

  test("an assigned object is copied, not frozen", () => {
    const given = { kind: "text", id: "n", value: "" };
    const next = leavingAlone(given, () => Doc.produce(tree, (draft) => void draft.children.push(given)));
    expect(next.children[4]).toStrictEqual(text("n", ""));
  });

  test("the user's error passes through", () => {
    const error = new RangeError();
    const raise = () => {
      throw error;
    };
    for (const action of [
      () => edit(tree, "c", raise),
      () => replace(tree, "c", raise),
      () => Doc.rewrite(tree, raise),
      () => Doc.produce(tree, raise),
    ])
      expect(action).toThrow(error);
  });
});

describe("structure", () => {
  test.each([
    [{ before: "a1" }, "root(a(n a1 a2 a3) b(b1(b11)) c i(cap))"],
    [{ after: "a2" }, "root(a(a1 a2 n a3) b(b1(b11)) c i(cap))"],
    [{ into: "b" }, "root(a(a1 a2 a3) b(b1(b11) n) c i(cap))"],
    [{ into: [], slot: "children", index: 1 }, "root(a(a1 a2 a3) n b(b1(b11)) c i(cap))"],
  ])("insert at %j", (place, expected) => {
    gives((doc) => insert(doc, text("n"), place), expected);
    expect(canInsert(tree, text("n"), place)).toBe(true);
  });

  test("insert several, and into a single slot", () => {
    gives(
      (doc) => insert(doc, [text("m"), text("n")], { after: "c" }),
      "root(a(a1 a2 a3) b(b1(b11)) c m n i(cap))",
    );
    gives(
      (doc) => insert(remove(doc, "cap"), text("n"), { into: "i" }),
      "root(a(a1 a2 a3) b(b1(b11)) c i(n))",
    );
    const many = Array.from({ length: 2000 }, (_, at) => text(`n${at}`));
    expect(
      insert(tree, many, { before: "a2" })
        .children[0].children.slice(-3)
        .map(({ id }) => id),
    ).toEqual(["n1999", "a2", "a3"]);
  });

  test("remove, replace, wrap and unwrap", () => {
    gives((doc) => remove(doc, "b1"), "root(a(a1 a2 a3) b c i(cap))");
    gives(
      (doc) => replace(doc, "a2", [text("a2", "x"), text("n")]),
      "root(a(a1 a2 n a3) b(b1(b11)) c i(cap))",
    );
    gives((doc) => replace(doc, "a2", []), "root(a(a1 a3) b(b1(b11)) c i(cap))");
    gives((doc) => replace(doc, "b", (old) => section("w", old)), "root(a(a1 a2 a3) w(b(b1(b11))) c i(cap))");
    gives((doc) => replace(doc, "a", (old) => old.children), "root(a1 a2 a3 b(b1(b11)) c i(cap))");
    gives((doc) => replace(doc, "b", text("b11", "x")), "root(a(a1 a2 a3) b11 c i(cap))");
    gives((doc) => replace(doc, [], tree.children[1]), "b(b1(b11))", { replacesRoot: true });
  });

  const moves = [
    ["a1", { after: "a3" }, "root(a(a2 a3 a1) b(b1(b11)) c i(cap))"],
    ["a1", { before: "a3" }, "root(a(a2 a1 a3) b(b1(b11)) c i(cap))"],
    ["a1", { into: "a", index: 1 }, "root(a(a2 a1 a3) b(b1(b11)) c i(cap))"],
    ["a1", { into: "a" }, "root(a(a2 a3 a1) b(b1(b11)) c i(cap))"],
    ["a3", { before: "a1" }, "root(a(a3 a1 a2) b(b1(b11)) c i(cap))"],
    ["a3", { after: "a1" }, "root(a(a1 a3 a2) b(b1(b11)) c i(cap))"],
    ["a", { into: "b1", index: 0 }, "root(b(b1(a(a1 a2 a3) b11)) c i(cap))"],
    ["c", { into: "a" }, "root(a(a1 a2 a3 c) b(b1(b11)) i(cap))"],
    ["b11", { before: "b1" }, "root(a(a1 a2 a3) b(b11 b1) c i(cap))"],
    ["b11", { before: "a" }, "root(b11 a(a1 a2 a3) b(b1) c i(cap))"],
    ["cap", { after: "b" }, "root(a(a1 a2 a3) b(b1(b11)) cap c i)"],
    ["a2", { before: "a2" }, UNCHANGED],
    ["a2", { after: "a2" }, UNCHANGED],
    ["a2", { after: "a1" }, UNCHANGED],
    ["a2", { before: "a3" }, UNCHANGED],
    ["a3", { into: "a" }, UNCHANGED],
    ["cap", { into: "i" }, UNCHANGED],
  ];
  test.each(moves)("move %s to %j, by id and by path", (id, place, expected) => {
    const pathOf = (at) => Doc.cursor(tree, at).path;
    const [[key, anchor]] = Object.entries(place);
    gives((doc) => move(doc, id, place), expected);
    gives((doc) => move(doc, pathOf(id), { ...place, [key]: pathOf(anchor) }), expected);
    expect(Doc.get(move(tree, id, place), id)).toBe(Doc.get(tree, id));
    expect(canMove(tree, id, place)).toBe(true);
  });

  test("a node can go beneath itself, as it was before the edit", () => {
    const leaf = num({ value: 1 });
    const root = call({ name: "min", args: [leaf] });
    const argsAfter = (change) => lawful(exprWorld, root, change).args;
    expect(argsAfter((expr) => Expr.insert(expr, expr, { into: [] }))).toEqual([leaf, root]);
    expect(argsAfter((expr) => Expr.replace(expr, ["args", 0], neg({ of: expr })))).toEqual([
      neg({ of: root }),
    ]);
    expect(argsAfter((expr) => Expr.set(expr, [], { args: [expr] }))).toEqual([root]);
    refused(tree, (doc) => insert(doc, Doc.get(doc, "b"), { into: "b1" }), "duplicate-id");
  });

  test("each place of a node that stands twice is edited on its own", () => {
    const shared = call({ name: "min", args: [num({ value: 1 }), num({ value: 2 })] });
    const twice = add({ left: shared, right: shared });
    const moved = lawful(exprWorld, twice, (root) =>
      Expr.move(root, ["left", "args", 0], { into: ["right"] }),
    );
    expect([moved.left, moved.right].map(({ args }) => args.map(({ value }) => value))).toEqual([
      [2],
      [1, 2, 1],
    ]);
  });
});

describe("refusals", () => {
  test.each([
    ["b", { into: "b" }, "bad-place", /itself or a descendant/],
    ["b", { before: "b11" }, "bad-place", /itself or a descendant/],
    ["root", { into: "a" }, "bad-place", /itself or a descendant/],
    ["nope", { into: "a" }, "not-found", /no node with the id "nope"/],
    ["c", { into: ["children", 9] }, "not-found", /At children\[9\]/],
    [
      "c",
      { into: "a", index: 4 },
      "bad-place",
      /At children\[0\].children: .*index 4; expected one from 0 to 3/,
    ],
    ["a1", { into: "a", index: 3 }, "bad-place", /from 0 to 2/],
    ["c", { into: "a", index: -1 }, "bad-place", /index -1/],
    ["c", { into: "a", index: 0.5 }, "bad-place", /index 0.5/],
    ["c", { into: "a", slot: "childs" }, "bad-place", /unknown slot "childs"/],
    ["c", { into: "a1" }, "bad-place", /no slots/],
    ["c", { into: "i" }, "bad-place", /slot taken/],
    ["c", { after: "cap" }, "bad-place", /in no list/],
    ["c", { before: "a", after: "b" }, "bad-place", /as a place/],
    ["c", { before: "a", index: 0 }, "bad-place", /as a place/],
    ["c", "a", "bad-place", /as a place/],
  ])("move %s to %j", (id, place, code, message) => {
    refused(tree, (doc) => move(doc, id, place), code, message);
    expect(canMove(tree, id, place)).toBe(false);
  });

  const both = /found the id "a1", which the node at children\[0\].children\[0\] has too/;
  test.each([
    [(doc) => insert(doc, page(), { into: "a" }), "wrong-kind", /At children\[0\].children: .*"page"/],
    [
      (doc) => insert(doc, { kind: "text", id: "n" }, { into: "a" }),
      "missing-field",
      /At children\[0\].children\[3\].value/,
    ],
    [(doc) => insert(doc, section("n", text("a1")), { into: "b" }), "duplicate-id", both],
    [
      (doc) => insert(doc, [text("n"), text("n")], { into: "b" }),
      "duplicate-id",
      /children\[2\]: .*children\[1\] has too/,
    ],
    [(doc) => set(doc, "c", { id: "a1" }), "duplicate-id", both],
    [(doc) => replace(doc, "c", text("a1")), "duplicate-id", both],
    [(doc) => replace(doc, "a", (old) => [old, old.children[0]]), "duplicate-id", both],
    [(doc) => replace(doc, "a1", (old) => [old, old]), "duplicate-id", both],
    [(doc) => edit(doc, "b", (draft) => void draft.children.push(text("a1"))), "duplicate-id", both],
    [
      (doc) => Doc.produce(doc, (draft) => void draft.children.push(draft.children[0])),
      "duplicate-id",
      /"a"/,
    ],
    [(doc) => replace(doc, "cap", section("s")), "wrong-kind", /expected "text"/],
    [(doc) => replace(doc, "cap", [text("m"), text("n")]), "bad-place", /2 nodes for a place that holds one/],
    [(doc) => remove(page(text("a1"), text("a1")), "a1") && doc, "duplicate-id", /"a1"/],
    [(doc) => remove(doc, []), "bad-place", /the root/],
    [(doc) => remove(doc, text("gone")), "not-found", /"gone"/],
    [(doc) => set(doc, "c", { value: 1 }), "invalid-field", /At children\[2\].value: found 1/],
    [(doc) => set(doc, "c", { value: undefined }), "missing-field", /value/],
    [(doc) => set(doc, "c", JSON.parse('{"__proto__":{"x":1}}')), "unknown-field", /__proto__/],
    [(doc) => set(doc, "c", "image", {}), "wrong-kind", /expected "image"/],
    [(doc) => set(doc, "c", null), "bad-argument", /fields to set/],
    [(doc) => edit(doc, "c", async () => {}), "bad-recipe", /async/],
    [(doc) => Doc.produce(doc, async () => {}), "bad-recipe", /async/],
    [(doc) => edit(doc, "c", "text"), "bad-recipe", /expected a function/],
    [
      (doc) => Doc.produce(doc, (draft) => void (draft.children[0].children[1].bold = 1)),
      "invalid-field",
      /children\[0\].children\[1\].bold/,
    ],
  ])("an edit (%#)", (change, code, message) => refused(tree, change, code, message));

  test("what a slot needs and takes", () => {
    const one = num({ value: 1 });
    const root = add({
      left: call({ name: "min", args: [one] }),
      right: call({ name: "max", args: [one, one, one] }),
    });
    refused(root, (expr) => Expr.remove(expr, ["left"]), "bad-place", /required slot/);
    refused(root, (expr) => Expr.move(expr, ["right"], { into: ["left"] }), "bad-place", /required slot/);
    refused(
      root,
      (expr) => Expr.remove(expr, ["left", "args", 0]),
      "invalid-field",
      /0 children; expected at least 1/,
    );
    refused(root, (expr) => Expr.insert(expr, one, { into: ["right"] }), "invalid-field", /at most 3/);
    refused(
      root,
      (expr) => Expr.insert(expr, one, { into: [] }),
      "bad-place",
      /several slots.*"left", "right"/,
    );
    refused(root, (expr) => Expr.remove(expr, neg({ of: one })), "not-found", /Without an id/);
    refused(page(image("i"), section("s")), (doc) => move(doc, "s", { into: "i" }), "wrong-kind");
    refused(page(image("i")), (doc) => insert(doc, [text("m"), text("n")], { into: "i" }), "bad-place");
    expect(canInsert(tree, text("c"), { into: "a" })).toBe(false);
    fails(() => canMove({ kind: "video" }, "a", { into: "b" }), "unknown-kind");
  });

  test.each([
    ["a", "c", "r(b(c(a)) d) b(c(a)) c(a)"],
    ["c", "d", "r(a b d(c)) b d(c)"],
    ["c", "r", "r(a b d c) b"],
  ])("a move of %s into %s checks each ancestor once, as it ends up", (at, into, expected) => {
    const outline = ({ id, items }) => (items.length ? `${id}(${items.map(outline).join(" ")})` : id);
    const seen = [];
    const Box = defineTree(
      { box: { items: t.children() } },
      { id: "id", checks: { box: (node) => seen.push(outline(node)) > 0 } },
    );
    const box = (id, ...items) => Box.make.box({ id, items });
    const root = Box.parse(box("r", box("a"), box("b", box("c")), box("d")));
    const move = (tree) => Box.move(tree, at, { into });
    for (const run of [() => move(root), () => produce(root, move)]) {
      seen.length = 0;
      run();
      expect([seen.pop(), ...seen.sort()].join(" ")).toBe(expected);
    }
  });

  test("the checks of changed nodes and of their ancestors", () => {
    const { group, pair, input } = Form.make;
    const two = () => pair({ first: input({ low: 1, high: 2 }) });
    const root = group({
      head: null,
      items: [
        group({ key: 1, head: null, items: [two(), two(), input({ key: 2, low: 1, high: 2 })] }),
        two(),
      ],
    });
    refused(
      root,
      (form) => Form.set(form, 2, { low: 3 }),
      "check-failed",
      /At items\[0\].items\[2\]: .*low is above/,
    );
    refused(root, (form) => Form.replace(form, 2, two()), "check-failed", /At items\[0\]: .*too many pairs/);
    refused(root, (form) => Form.move(form, ["items", 1], { into: 1, slot: "items" }), "check-failed");
    refused(root, (form) => Form.edit(form, 2, two), "check-failed");
    refused(root.items[0], (form) => Form.replace(form, 2, two()), "check-failed", /^this "group"/);
    const label = Form.make.label({ for: 99, also: [] });
    const headed = lawful(formWorld, root, (form) => Form.insert(form, label, { into: 1, slot: "head" }));
    expect(lawful(formWorld, headed, (form) => Form.remove(form, label))).toEqual(root);
    expect(
      lawful(formWorld, root, (form) =>
        Form.insert(form, [label, Form.make.label({ key: 7, for: null, also: [] })], {
          into: 1,
          slot: "a/b~c",
        }),
      ).items[0]["a/b~c"],
    ).toHaveLength(2);
  });
});

describe("duplicate", () => {
  test("gives fresh ids, and points inner references at the copy", () => {
    const { group, label, input } = Form.make;
    const original = group({
      key: 1,
      head: label({ key: 2, for: 3, also: [1, 99] }),
      items: [input({ key: 3, low: 1, high: 2 }), label({ key: 4, for: null, also: [] })],
    });
    const copy = leavingAlone(original, () => Form.duplicate(original, { newId: (old) => old + 10 }));
    expect([copy.key, copy.head, copy.items[0].key]).toEqual([
      11,
      { type: "label", key: 12, for: 13, also: [11, 99] },
      13,
    ]);
    expectPlainAndFrozen(copy);
    fails(() => Form.duplicate(original, { newId: () => 5 }), "duplicate-id");
  });

  test("can be inserted beside its original, and without ids is the node itself", () => {
    expect(
      insert(tree, Doc.duplicate(tree.children[0]), { after: "a" }).children[1].children.map(
        ({ value }) => value,
      ),
    ).toEqual(["a1", "a2", "a3"]);
    const one = num({ value: 1 });
    expect(Expr.duplicate(one)).toBe(one);
  });
});

describe("described trees", () => {
  const code = "import { a } from 'm'; if (a) f([a, , /x/g, 1n]); else g();";

  test("an acorn AST is edited by its own nodes, and left alone", () => {
    const ast = parseJs(code, { locations: true });
    const literal = Js.find(ast, (node) => node.bigint === "1");
    const next = lawful(jsWorld, ast, (root) => Js.set(root, literal, { value: 2n }), { byObject: true });
    expect(next.body[1].consequent.expression.arguments[0].elements.map((item) => item?.value)).toEqual([
      undefined,
      undefined,
      /x/g,
      2n,
    ]);
  });

  test("a single slot is left null, and takes a node again", () => {
    const ast = structuredCopy(parseJs(code, { locations: true }));
    const without = lawful(jsWorld, ast, (root) => Js.remove(root, ["body", 1, "alternate"]));
    expect(without.body[1].alternate).toBe(null);
    const back = lawful(jsWorld, without, (root) =>
      Js.insert(root, ast.body[1].alternate, { into: ["body", 1], slot: "alternate" }),
    );
    expect(back).toEqual(ast);
    const renamed = lawful(jsWorld, ast, (root) =>
      Js.produce(root, (draft) => void (draft.body[0].specifiers[0].local.name = "b")),
    );
    expect(renamed.body[0].specifiers[0].imported.name).toBe("a");
  });

  test("mdast", () => {
    const ast = structuredCopy(fromMarkdown("# Title\n\n- one\n- two\n\nEnd"));
    const next = lawful(
      mdWorld,
      ast,
      (root) => Md.move(root, ast.children[2], { into: Md.find(ast, "listItem") }),
      { byObject: true },
    );
    expect(Md.findAll(next, "text").map(({ value }) => value)).toEqual(["Title", "one", "End", "two"]);
  });

  test("nodes without ids may stand twice, unless they hold one with an id", () => {
    const Loose = describeTree({ _: ["items"] }, { id: "id" });
    const [plain, holder] = [
      { kind: "n", items: [{ kind: "n" }] },
      { kind: "n", items: [{ kind: "n", id: 1 }] },
    ].map((node) => structuredCopy(node));
    const root = Loose.parse({ kind: "n", items: [plain, plain, holder] });
    expect(Loose.cursor(Loose.remove(root, ["items", 0]), 1).path).toEqual(["items", 1, "items", 0]);
    expect(
      Loose.insert(root, [plain, plain], { into: ["items", 0, "items", 0] }).items[0].items[0].items,
    ).toEqual([plain, plain]);
    expect(Loose.duplicate(holder, { newId: () => 2 })).toEqual({ kind: "n", items: [{ kind: "n", id: 2 }] });
    refused(root, (loose) => Loose.replace(loose, ["items", 0], holder), "duplicate-id");
  });
});

describe("inside a recipe", () => {
  test.each([produce, Doc.produce])(
    "reads see earlier writes, and held drafts stay attached",
    (anyProduce) => {
      const given = clone(section("n", text("n1")));
      const next = leavingAlone(given, () =>
        anyProduce(tree, (draft) => {
          const held = Doc.get(draft, "a2");
          move(draft, "a", { into: "b1" });
          insert(draft, given, { after: "a2" });
          Doc.get(draft, "n1").bold = true;
          Doc.get(draft, "n").children.push(text("n2"));
          Doc.rewrite(draft, { text: (node) => (node.id === "a2" ? { ...node, value: "new" } : undefined) });
          held.bold = true;
          draft.children.reverse();
          set(draft, "n2", { bold: true });
          remove(draft, "a1");
          expect([
            Doc.get(draft, "a1"),
            Doc.cursor(draft, "c").index,
            canMove(draft, "b", { into: "n" }),
          ]).toEqual([undefined, 1, false]);
        }),
      );
      expect(outline(next)).toBe("root(i(cap) c b(b1(b11 a(a2 n(n1 n2) a3))))");
      expect(Doc.findAll(next, ({ bold }) => bold).map(({ value }) => value)).toEqual(["new", "n1", "n2"]);
      expectPlainAndFrozen(next);
    },
  );

  test("get never writes to an object that was assigned directly", () => {
    const given = clone(section("n", text("n1")));
    const next = leavingAlone(given, () =>
      Doc.produce(tree, (draft) => {
        draft.children.push(given);
        Doc.get(draft, "n1").bold = true;
      }),
    );
    expect(Doc.get(next, "n1").bold).toBe(true);
  });

  test("all of a node that was just added is writable, and drafts stay so inside a new node", () => {
    const next = Doc.produce(tree, (draft) => {
      insert(draft, section("n", section("m", text("m1"))), { into: "a" });
      Doc.get(draft, "n").children[0].children[0].bold = true;
      const [c, cap] = ["c", "cap"].map((id) => Doc.get(draft, id));
      replace(draft, "c", (old) => ({ kind: "section", id: "w", children: [old] }));
      remove(draft, "cap");
      set(draft, "b1", { children: [cap] });
      c.bold = cap.bold = true;
    });
    expect(Doc.findAll(next, ({ bold }) => bold).map(({ id }) => id)).toEqual(["m1", "cap", "c"]);
  });

  test("a node that is changed, changed back and moved is the node that it was", () => {
    const next = Doc.produce(
      tree,
      (draft) => void move(set(set(draft, "c", { bold: true }), "c", { bold: false }), "c", { into: "a" }),
    );
    expect(Doc.get(next, "c")).toBe(Doc.get(tree, "c"));
  });

  test.each([
    ["replace", (draft) => Doc.replace(draft, "outer", (old) => old.children)],
    ["rewrite", (draft) => Doc.rewrite(draft, (node) => (node.id === "outer" ? node.children : undefined))],
    ["edit", (draft) => Doc.edit(draft, "outer", (outer) => outer.children[0])],
  ])("what `get` copied to make it writable is shared again after %s", (_, unwrap) => {
    const leaf = text("leaf");
    const root = Doc.parse(page(section("inner", leaf)));
    const next = Doc.produce(root, (draft) => {
      Doc.replace(draft, "inner", (old) => structuredCopy(section("outer", old)));
      Doc.get(draft, "inner").title = "New";
      unwrap(draft);
    });
    expect(next.children[0].title).toBe("New");
    expect(next.children[0].children[0]).toBe(root.children[0].children[0]);
  });

  test("works on a draft of one subtree, and of a mutable tree", () => {
    expect(outline(edit(tree, "a", (draft) => void move(draft, "a1", { into: [] })))).toMatch("a(a2 a3 a1)");
    expect(outline(produce({ doc: clone(tree) }, (state) => void remove(state.doc, "a2")).doc)).toMatch(
      "a(a1 a3)",
    );
  });
});

test.each([0, 30, 31, 32, 100])("an insert with %i other nodes is refused for one repeated id", (count) => {
  const fillers = (prefix) => Array.from({ length: count }, (_, at) => section(prefix + at));
  const nested = (prefix, id) => fillers(prefix).reduce((inner, outer) => section(outer.id, inner), text(id));
  const base = Doc.parse(page(text("a")));
  const tree = Doc.insert(base, nested("x", "b"), { into: [] });
  for (const id of ["a", "b"]) fails(() => Doc.insert(tree, nested("y", id), { into: [] }), "duplicate-id");
  fails(() => Doc.insert(base, [nested("y", "c"), text("c")], { into: [] }), "duplicate-id");
  expect(Doc.get(Doc.insert(base, nested("y", "b"), { into: [] }), "b")).toEqual(text("b"));
});

test("a move past equal siblings gives the same root", () => {
  const [one, two] = [1, 2].map((value) => () => Expr.make.num({ value }));
  const tree = Expr.make.call({ name: "min", args: [one(), one(), two()] });
  expect(Expr.move(tree, ["args", 0], { after: ["args", 1] })).toBe(tree);
  expect(produce(tree, (draft) => void Expr.move(draft, ["args", 1], { into: [], index: 0 }))).toBe(tree);
  expect(Expr.move(tree, ["args", 0], { into: [] }).args).toEqual([one(), two(), one()]);
});
