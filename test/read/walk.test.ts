import { walk as estreeWalk } from "estree-walker";
import { SKIP, STOP } from "kindtree";
import { describe, expect, test } from "vitest";
import { clone, fails, leavingAlone } from "../support/laws";
import { Doc, Js, page, parseJs, sample, section, text } from "../support/worlds";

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
