import { replaceEqualDeep } from "@tanstack/query-core";
import { walk as estreeWalk } from "estree-walker";
import deepEqual from "fast-deep-equal";
import { produce } from "immer";
import { equals, structuredCopy, thaw } from "kindtree";
import { klona } from "klona/json";
import { create } from "mutative";
import { walk as zimmerframe } from "zimmerframe";
import { deepFreeze } from "./by-hand.js";
import { asLoaded, Doc, document, Js, markdown, Md, parseScript, Unindexed } from "./inputs.js";

/** Runs several tree types through kindtree and its peers alike, so that the engine specialises none for one type. */
export function exerciseAllTypes() {
  const trees = [
    [Js, asLoaded(parseScript("acorn/dist/acorn.js"))],
    [Md, markdown()],
    [Doc, document(3)],
    [Unindexed, document(3)],
  ];
  for (const [Type, input] of trees) {
    const tree = Type.parse(input);
    Type.walk(tree, () => {});
    estreeWalk(input, { enter() {} });
    Type.fold({ _: () => 0 })(tree);
    Type.findAll(tree, Type.method({ _: () => false }));
    equals(structuredCopy(input), thaw(tree));
    deepEqual(deepFreeze(klona(input)), input);
    Type.share(tree, input);
    replaceEqualDeep(tree, input);
    Type.rewrite(tree, (node) => ({ ...node }));
    zimmerframe(input, null, { _: (node, { next }) => ({ ...(next() ?? node) }) });

    const cursors = [...Type.cursors(tree)];
    for (let count = 0; count < 100; count++) {
      const { path } = cursors[(count * 7919) % cursors.length];
      const fields = { [Type === Js ? "note" : "id"]: `x${count}` };
      const change = (draft) =>
        void Object.assign(
          path.reduce((holder, key) => holder[key], draft),
          fields,
        );
      Type.set(tree, path, fields);
      Type.edit(tree, path, (draft) => void Object.assign(draft, fields));
      produce(tree, change);
      create(input, change);
    }
  }
}
