import { replaceEqualDeep } from "@tanstack/query-core";
import { walk as estreeWalk } from "estree-walker";
import deepEqual from "fast-deep-equal";
import jsonPatch from "fast-json-patch";
import { produce } from "immer";
import { equals, structuredCopy, thaw } from "kindtree";
import { klona } from "klona/json";
import { create } from "mutative";
import { walk as zimmerframe } from "zimmerframe";
import { deepFreeze } from "./by-hand.js";
import { compiledTypes, document, markdown, oddDocument, parseScript, types } from "./inputs.js";

/** Runs real ASTs and several tree types through kindtree and its peers alike, so that the engine specialises none for one type. */
export function exerciseAllTypes() {
  const trees = [types, compiledTypes].flatMap(({ Js, Md, Doc, Unindexed, Odd }) => [
    [Js, parseScript("acorn/dist/acorn.js"), "note"],
    [Md, markdown(), "note"],
    [Doc, document(3), "id"],
    [Unindexed, document(3), "id"],
    [Odd, oddDocument(3), "key"],
  ]);
  for (const [Type, parsed, field] of trees) {
    // Our functions and the walkers meet the parser's own objects. The other peers need plain ones.
    const input = thaw(parsed);
    Type.walk(parsed, () => {});
    Type.parse(parsed);
    estreeWalk(parsed, { enter() {} });
    const tree = Type.parse(input);
    Type.walk(tree, () => {});
    estreeWalk(input, { enter() {} });
    Type.fold({ _: () => 0 })(tree);
    Type.findAll(tree, Type.method({ _: () => false }));
    equals(structuredCopy(input), thaw(tree));
    Type.equals(input, Type.thaw(tree));
    deepEqual(deepFreeze(klona(input)), input);
    Type.share(tree, input);
    replaceEqualDeep(tree, input);
    jsonPatch.compare(tree, input);
    Type.rewrite(tree, (node) => ({ ...node }));
    for (const kind of new Set(Type.findAll(tree, () => true).map(({ type, sort }) => type ?? sort))) {
      const table = { [kind]() {} };
      Type.walk(parsed, table, table);
      Type.findAll(tree, kind);
      Type.rewrite(tree, table);
      zimmerframe(input, null, table);
    }
    zimmerframe(input, null, { _: (node, { next }) => ({ ...(next() ?? node) }) });

    const cursors = [...Type.cursors(tree)];
    for (let count = 0; count < 100; count++) {
      const { path } = cursors[(count * 7919) % cursors.length];
      const fields = { [field]: `x${count}` };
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
