// Lookups by id and refusals of repeated ones, against a naive search, over versions that branch at random.
import fc from "fast-check";
import { produce } from "immer";
import { describeTree } from "kindtree";
import { expect, test } from "vitest";
import { outcomeOf } from "../support/mutate";

const Doc = describeTree({ _: ["kids", ["cells", "*", "value"]] }, { tag: "type", id: "id" });

/** Each node with its path. */
function search(node, path = [], found = []) {
  found.push({ node, path });
  node.kids.forEach((kid, at) => search(kid, [...path, "kids", at], found));
  node.cells.forEach(({ value }, at) => search(value, [...path, "cells", at, "value"], found));
  return found;
}

const idsOf = (tree) => search(tree).flatMap(({ node }) => node.id ?? []);
const hasRepeats = (ids) => new Set(ids).size < ids.length;
const follow = (tree, path) => path.reduce((value, key) => value[key], tree);

function run(seed) {
  const random = (bound) => ((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) >>> 8) % bound;
  const pick = (list) => list[random(list.length)];
  let count = 0;
  const grow = (size) => {
    const node = { type: pick(["a", "b"]), ...(random(5) > 1 && { id: `n${count++}` }), kids: [], cells: [] };
    for (let left = size - 1, part; left > 0; left -= part) {
      const child = grow((part = 1 + random(Math.ceil(left / 2))));
      if (random(3)) node.kids.push(child);
      else node.cells.push({ value: child });
    }
    return node;
  };
  const versions = [Doc.parse(grow(pick([6, 30, 200])))];
  for (let step = 0; step < 60; step++) {
    const tree = random(2) ? versions.at(-1) : pick(versions);
    const places = search(tree);
    const { node, path } = pick(places);
    const arrival = pick([
      () => grow(pick([1, 3, 3, 150])),
      () => pick(places).node,
      () => pick(search(pick(versions))).node,
    ])();
    const index = random(node.kids.length + 1);
    const id = `n${random(2 * count + 1)}`;
    const change = pick([
      (target) => void target.kids.splice(index, 0, arrival),
      (target) => void target.kids.splice(index, 1, arrival),
      (target) => void target.cells.unshift({ value: arrival }),
      (target) => void target.kids.splice(index, 1),
      (target) => void target.cells.reverse(),
      (target) => void (target.kids = [{ type: "a", kids: [...node.kids], cells: [] }]),
      (target) => void (target.type = target.type === "a" ? "b" : "a"),
      (target) => void (target.id = id),
    ]);
    const model = produce(tree, (draft) => change(follow(draft, path)));
    const at = node.id ?? path;
    const make = pick([
      () => (Doc.get(model, "absent"), model),
      () => Doc.edit(tree, at, change),
      () => Doc.produce(tree, (draft) => change(Doc.get(draft, at))),
      () => Doc.replace(tree, at, follow(model, path)),
    ]);
    const next = outcomeOf(make);
    const isValid = !hasRepeats(idsOf(model));
    expect(next && idsOf(next).join(), `${make} ${change}`).toBe(isValid ? idsOf(model).join() : undefined);
    if (next && places.length < 500) versions.push(next);

    const version = pick(versions);
    const paths = new Map(search(version).map(({ node, path }) => [node.id, path.join()]));
    for (const id of [pick(idsOf(version)) ?? "absent", `n${random(count + 1)}`, node.id ?? "absent"])
      expect(Doc.cursor(version, id)?.path.join()).toBe(paths.get(id));
  }
}

test("each version answers as a search does, whatever made it and whichever was asked before", () => {
  fc.assert(fc.property(fc.noShrink(fc.noBias(fc.nat())), run), { numRuns: Number(process.env.RUNS ?? 15) });
});
