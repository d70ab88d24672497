import { produce } from "immer";
import { describe, expect, test } from "vitest";
import { clone, leavingAlone } from "../support/laws";
import { RUNS } from "../support/samples";
import { forEachShape } from "../support/shapes";
import { Doc, Expr, Js, parseJs, sample } from "../support/worlds";

const { num, add } = Expr.make;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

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

describe("one function in place of a table", () => {
  test("gets the children's results, the node and the arguments", () => {
    const show = Doc.fold((results, node, mark) => mark + node.id + (results.length ? `(${results})` : ""));
    expect(show(sample().children[1], "#")).toBe("#b(#b1(#b11))");
    expect(Js.fold((sizes) => sum(sizes) + 1)(parseJs("[a, , b]"))).toBe(5);
  });

  test("is remembered by memoFold", () => {
    const seen = [];
    const size = Doc.memoFold((sizes, node) => (seen.push(node.id), sum(sizes) + 1));
    const tree = sample();
    expect([size(tree), seen.splice(0).length, size(Doc.remove(tree, "b11"))]).toEqual([11, 11, 10]);
    expect(seen).toEqual(["b1", "b", "root"]);
  });

  test("agrees with the model on random shapes", () => {
    forEachShape({}, RUNS, ({ Type, model, shape, tree, edited }) => {
      const reducer = (results, node) => [node.text, ...results];
      const byModel = ({ node, children }) => reducer(children.map(byModel), node);
      const [fold, memoFold] = [Type.fold(reducer), Type.memoFold(reducer)];
      const input = tree();
      const parsed = Type.parse(input);
      for (const version of [input, parsed, edited(parsed, 2)]) {
        const tops = model
          .placesOf(version)
          .filter(({ depth }) => depth === 0)
          .map(byModel);
        const expected = shape.traits.forest ? tops : tops[0];
        expect(leavingAlone(version, () => [fold(version), memoFold(version)])).toEqual([expected, expected]);
      }
    });
  });
});
