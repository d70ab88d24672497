import { walk as estreeWalk } from "estree-walker";
import fc from "fast-check";
import { produce } from "immer";
import { defineTree, SKIP, STOP, structuredCopy } from "kindtree";
import { arbitrary } from "kindtree/testing";
import { fromMarkdown } from "mdast-util-from-markdown";
import { describe, expect, test } from "vitest";
import { clone, fails, leavingAlone } from "../support/laws";
import { Doc, Expr, Js, Md, page, parseJs, placesOf, sample, section, text, worlds } from "../support/worlds";

const { num, add, neg } = Expr.make;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

describe("dispatch", () => {
  test("goes by kind, then by group, then `_`, with arguments", () => {
    const name = Doc.method({
      text: (node, end) => node.value + end,
      block: () => "block",
      _: () => "other",
    });
    expect([text("a"), section("s"), page()].map((node) => name(node, "!"))).toEqual([
      "a!",
      "block",
      "other",
    ]);
    expect(Doc.match(text("a"), { text: (node) => node.value, _: () => "" })).toBe("a");
  });

  test("refuses a bad table when it is given", () => {
    for (const give of [Doc.method, Doc.fold, Doc.memoFold, (table) => Doc.match(page(), table)])
      fails(() => give({ page: () => 1, text: () => 1 }), "bad-table", /no handler for "section", "image"/);
    fails(() => Doc.method({ txet: () => 1, _: () => 1 }), "bad-table", /Did you mean "text"/);
    fails(() => Doc.method({ _: 1 }), "bad-table", /expected a function/);
    fails(() => Doc.method(null), "bad-table");
    fails(() => Doc.method((self) => self(page())), "bad-table", /being built/);
  });

  test("two groups may claim a kind only if it has an entry of its own", () => {
    const Zoo = defineTree({ bat: {}, owl: {} }, { groups: { flies: ["bat", "owl"], furry: ["bat"] } });
    const table = { flies: () => 1, furry: () => 2 };
    fails(() => Zoo.method(table), "bad-table", /"flies" and "furry" both claim "bat"/);
    expect(Zoo.match(Zoo.make.bat(), { ...table, bat: () => 3 })).toBe(3);
  });

  test("refuses what is no node, and for a described tree a kind with no handler when it is met", () => {
    const any = Doc.method({ _: () => 1 });
    fails(() => any(null), "wrong-kind");
    fails(() => any({ kind: "video" }), "unknown-kind");
    const length = Md.fold({
      root: ({ children }) => sum(children),
      paragraph: ({ children }) => sum(children),
      text: ({ value }) => value.length,
    });
    expect(length(fromMarkdown("one\n\nthree"))).toBe(8);
    fails(() => length(fromMarkdown("a *b*")), "bad-table", /At children\[0\].children\[1\]: .*"emphasis"/);
  });
});

describe("fold", () => {
  test("replaces each child by its result, and passes the node and arguments", () => {
    const show = Doc.fold({
      text: (folded, node, mark) => mark + node.id,
      image: ({ caption }) => `<${caption}>`,
      _: ({ children }, node) => `${node.children.length}[${children}]`,
    });
    expect(leavingAlone(clone(sample()), () => show(sample(), "#"))).toBe(
      "4[3[#a1,#a2,#a3],1[1[#b11]],#c,<#cap>]",
    );
  });

  test("keeps the holes of a list", () => {
    const ast = parseJs("[a, , b]").body[0].expression;
    expect(Js.fold({ Identifier: ({ name }) => name, _: ({ elements }) => elements })(ast)).toEqual([
      "a",
      null,
      "b",
    ]);
  });

  const counting = () => {
    const seen = [];
    const size = Doc.memoFold({
      _: ({ children = [], caption = 0 }, node) => (seen.push(node.id), 1 + caption + sum(children)),
    });
    return { seen, size };
  };

  test("memoFold visits only what changed, also after an edit by plain immer", () => {
    const { seen, size } = counting();
    const first = sample();
    expect([size(first), seen.splice(0).length]).toEqual([11, 11]);
    size(Doc.set(first, "b11", { bold: true }));
    expect(seen.splice(0)).toEqual(["b11", "b1", "b", "root"]);
    expect(size(produce(first, (draft) => void draft.children[0].children.pop()))).toBe(10);
    expect(seen).toEqual(["a", "root"]);
  });

  test("memoFold remembers nothing of a mutable tree or a draft", () => {
    const { size } = counting();
    const mutable = Object.freeze(clone(sample()));
    size(mutable);
    mutable.children[0].children.pop();
    expect(size(mutable)).toBe(10);
    produce(sample(), (draft) => {
      size(draft);
      draft.children[0].children.pop();
      expect(size(draft)).toBe(10);
    });
  });

  test("memoFold finishes on a value doubled 60 times", () => {
    let [built, plain] = [num({ value: 1 }), { kind: "num", value: 1 }];
    for (let count = 0; count < 60; count++)
      [built, plain] = [add({ left: built, right: built }), { kind: "add", left: plain, right: plain }];
    const evaluate = Expr.memoFold({ num: ({ value }) => value, _: ({ left, right }) => left + right });
    expect([evaluate(built), evaluate(plain)]).toEqual([2 ** 60, 2 ** 60]);
    expect(evaluate(Expr.set(plain, Array(60).fill("left"), { value: 2 ** 200 }))).toBe(2 ** 200);
  });
});

describe("walk", () => {
  const trace = (onEnter, onLeave) => {
    const log = [];
    Doc.walk(
      sample(),
      ({ id }) => (log.push(id), onEnter[id]),
      ({ id }) => (log.push(`/${id}`), onLeave[id]),
    );
    return log.join(" ");
  };

  test("only SKIP and STOP steer it", () => {
    expect(trace({ a: SKIP, b: SKIP, c: false, i: "SKIP" }, { c: SKIP })).toBe(
      "root a /a b /b c /c i cap /cap /i /root",
    );
    expect(trace({ a2: STOP }, {})).toBe("root a a1 /a1 a2");
    expect(trace({}, { a1: STOP })).toBe("root a a1 /a1");
  });

  test("goes and is steered alike at every depth", () => {
    let tree = text("last");
    for (let level = 260; level-- > 0;)
      tree = section(`s${level}`, text(`a${level}`), tree, text(`z${level}`));
    const naive = (node, enter, leave) => {
      const signal = enter(node);
      if (signal === STOP) return true;
      if (signal !== SKIP && node.children?.some((child) => naive(child, enter, leave))) return true;
      return leave(node) === STOP;
    };
    const logOf = (walk, onEnter, onLeave) => {
      const log = [];
      walk(
        tree,
        ({ id }) => (log.push(id), onEnter[id]),
        ({ id }) => (log.push(`/${id}`), onLeave[id]),
      );
      return log.join(" ");
    };
    for (let level = 190; level < 210; level++)
      for (const id of [`a${level}`, `s${level}`, `z${level}`])
        for (const signals of [
          [{ [id]: SKIP }, {}],
          [{ [id]: STOP }, {}],
          [{}, { [id]: STOP }],
        ])
          expect(logOf(Doc.walk, ...signals)).toBe(logOf(naive, ...signals));
  });

  test("meets a sibling that a visitor adds to a mutable tree", () => {
    const tree = clone(page(text("a")));
    const ids = [];
    Doc.walk(tree, ({ id }) => {
      if (id === "a") tree.children.push(clone(text("b")));
      ids.push(id);
    });
    expect(ids).toEqual(["root", "a", "b"]);
  });

  test("takes partial tables", () => {
    const ids = [];
    Doc.walk(sample(), undefined, { section: ({ id }, { depth }) => ids.push([id, depth]) });
    expect(ids).toEqual([
      ["a", 1],
      ["b1", 2],
      ["b", 1],
    ]);
  });

  test("meets the caller's own acorn nodes, as estree-walker does", () => {
    const ast = parseJs("import { a } from 'm'; for (const [, b] of c) f(/x/, 1n, { b });");
    const [ours, theirs] = [new Set(), new Set()];
    leavingAlone(ast, () => Js.walk(ast, (node) => ours.add(node)));
    estreeWalk(ast, { enter: (node) => theirs.add(node) });
    expect([ours.size, [...theirs].every((node) => ours.has(node))]).toEqual([theirs.size, true]);
  });

  test("names a cycle, and refuses what is no tree", () => {
    const root = { kind: "section", children: [{ kind: "section", children: [] }] };
    root.children[0].children.push(root);
    for (const action of [
      () => Doc.walk(root, () => {}),
      () => Doc.print(root),
      () => Doc.findAll(root, "text"),
    ])
      expect(fails(action, "cycle").path).toEqual(["children", 0, "children", 0]);
    fails(() => Doc.cursors(undefined), "wrong-kind");
  });
});

describe("finding", () => {
  const tree = sample();

  test("by kind, group or predicate, in document order", () => {
    expect(Doc.find(tree, "text")).toBe(tree.children[0].children[0]);
    expect(Doc.find(tree, () => false)).toBeUndefined();
    expect(Doc.findAll(tree, "block")).toHaveLength(10);
    expect(Doc.findAll(tree, (_, { depth }) => depth === 2).map(({ id }) => id)).toEqual([
      "a1",
      "a2",
      "a3",
      "b1",
      "cap",
    ]);
  });

  test("cursors are lazy", () => {
    let calls = 0;
    const [first] = Doc.cursors(tree, () => ++calls === 2);
    expect([first.node.id, calls]).toEqual(["a", 2]);
  });

  test.each(worlds)("cursors agree with a naive model ($name)", (world) => {
    fc.assert(
      fc.property(arbitrary(world.Type), (root) => {
        const places = placesOf(world, root);
        expect([...world.Type.cursors(root)]).toHaveLength(places.length);
        for (const { node, path, parent, level } of places) {
          const cursor = world.Type.cursor(root, path);
          expect(cursor.node === node && cursor.parent?.node === parent).toBe(true);
          expect([cursor.path, cursor.depth]).toEqual([path, level - 1]);
          expect([cursor.slot, cursor.index].filter((key) => key !== undefined)).toEqual(
            path.slice(typeof path.at(-1) === "number" ? -2 : -1),
          );
          const children = cursor.children.map((child) => child.path);
          expect(children).toEqual(
            places.filter((other) => other.parent === node).map((other) => other.path),
          );
          expect(cursor.children.map((child) => child.next?.path)).toEqual(
            children.map((_, at) => children[at + 1]),
          );
          expect(cursor.children.map((child) => child.previous?.path)).toEqual(
            children.map((_, at) => children[at - 1]),
          );
        }
      }),
      { numRuns: 40 },
    );
  });

  test("a cursor steps over holes, and the root has no neighbours", () => {
    const ast = parseJs("[a, , b]");
    const last = Js.cursor(ast, ["body", 0, "expression", "elements", 2]);
    expect([last.previous.node.name, last.previous.next.index]).toEqual(["a", 2]);
    expect([Js.cursor(ast, []).previous, Js.cursor(ast, []).next]).toEqual([undefined, undefined]);
  });

  test("get takes a path, an id, a node or a cursor, also from an earlier version", () => {
    const cursor = Doc.cursor(tree, "a2");
    const later = Doc.set(Doc.move(tree, "a2", { into: "b" }), "a2", { bold: true });
    for (const at of [["children", 1, "children", 1], "a2", cursor.node, cursor])
      expect(Doc.get(later, at, "block").bold).toBe(true);
    for (const at of [
      "nope",
      "__proto__",
      ["children", 9],
      ["children"],
      ["title"],
      ["children", "length"],
      text("x"),
    ])
      expect(Doc.get(later, at)).toBeUndefined();
    fails(
      () => Doc.get(later, "a2", "image"),
      "wrong-kind",
      /At children\[1\].children\[1\]: .*"text"; expected "image"/,
    );
    fails(() => Doc.get(later, null), "bad-argument");
    fails(() => Doc.get(later, { into: "a" }), "bad-argument");
    fails(() => Expr.get(num({ value: 1 }), "a"), "bad-argument", /no option `id`/);
  });

  test("without ids, a stale position never leads to the wrong node", () => {
    const [one, two] = [num({ value: 1 }), num({ value: 2 })];
    const before = add({ left: one, right: two });
    const cursor = Expr.cursor(before, ["left"]);
    expect(Expr.cursor(add({ left: two, right: neg({ of: one }) }), cursor).path).toEqual(["right", "of"]);
    expect(Expr.get(Expr.set(before, cursor, { value: 5 }), cursor)).toBeUndefined();
    const twice = add({ left: one, right: one });
    expect(Expr.cursor(twice, cursor).path).toEqual(["left"]);
    fails(() => Expr.get(twice, one), "ambiguous", /At right: .*stands at left too/);
  });

  test("ids in a mutable tree are looked up afresh each time", () => {
    const mutable = clone(tree);
    expect(Doc.get(mutable, "c")).toBe(mutable.children[2]);
    mutable.children[2].id = "d";
    expect([Doc.get(mutable, "c"), Doc.get(mutable, "d")]).toEqual([undefined, mutable.children[2]]);
    mutable.children[2].id = "a";
    for (const root of [mutable, structuredCopy(mutable)]) fails(() => Doc.get(root, "a"), "duplicate-id");
  });
});

describe("print", () => {
  test("writes an outline, with what is new marked", () => {
    const since = sample();
    expect(Doc.print(Doc.set(since, "a2", { value: "two\nlines" }), { since })).toMatchInlineSnapshot(`
      "+ page id="root" title=""
      +   section id="a" title=""
            text id="a1" value="a1" bold=false
      +     text id="a2" value="two\\nlines" bold=false
            text id="a3" value="a3" bold=false
          section id="b" title="" …
          text id="c" value="c" bold=false
          image id="i" src="i.png" …"
    `);
    expect(Doc.print(since, { maxDepth: 0 })).toBe('page id="root" title="" …');
  });

  test("names slots where there are several, and quotes odd names", () => {
    expect(Expr.print(add({ left: num({ value: 1 }), right: num({ value: 2 }) }))).toBe(
      "add\n  left: num value=1\n  right: num value=2",
    );
    expect(Md.print({ type: "a\nb", "c d": [1], e: undefined })).toBe('"a\\nb" "c d"=(a list)');
  });

  test("numbers the levels of a deep tree", () => {
    let tree = num({ value: 1 });
    for (let level = 0; level < 50; level++) tree = neg({ of: tree });
    expect(Expr.print(tree).split("\n").at(-1)).toBe(`${" ".repeat(80)}(50) num value=1`);
  });
});
