import type * as fc from "fast-check";
import { admit } from "../check/admit";
import { startCopy } from "../edit/draft/start";
import { insert, move, remove, replace, set } from "../edit/structure";
import type { Cursor } from "../read/cursor";
import { buildNode, type Node } from "../shape/node";
import { attempt, censusOf, differs } from "./census";
import { Grower, pick, type Chance } from "./grow";
import type { Accepts } from "./sizes";
import type { TreeSpace } from "./space";

type StepName = "set" | "retag" | "swap" | "insert" | "remove" | "replace" | "move";

/** A valid tree that is one random edit away, and differs in more than ids; `undefined` if none was found. */
export function step(
  space: TreeSpace,
  chance: Chance,
  tree: Node,
  names: readonly StepName[],
): Node | undefined {
  const { schema, maxDepth, sizes } = space;
  const { random } = chance;
  const census = censusOf(space, tree);
  const { top, all, ids } = census;
  const holders = schema.isForest ? [top, ...all] : all;
  const editor = () => startCopy(schema, tree);

  for (let tries = 0; tries < 200; tries++) {
    const grower = new Grower(space, chance, [...ids]);
    const at = all.length > 0 ? pick(random, all) : undefined;
    const { place, room } = placeIn(space, random, pick(random, holders));
    const grow = (accepts: Accepts, depth: number): Node | undefined => {
      const levels = maxDepth - depth;
      return grower.grow(accepts, sizes.cheapest(accepts, levels) + random.nextInt(0, 3), levels);
    };

    let edit: (() => Node) | undefined;
    const name = pick(random, names);
    if (name === "insert") {
      const node = room && grow(room.accepts, room.depth);
      edit = node && (() => insert(editor(), node, place));
    } else if (!at) continue;
    else if (name === "set") {
      const sources = space.sources.get(at.tag)!;
      if (sources.length === 0) continue;
      const source = pick(random, sources);
      const [value] = grower.draw(source);
      edit = () => set(editor(), at, undefined, { [source.name]: value });
    } else if (name === "retag") {
      const fields = Object.fromEntries(at.kind.fields!.map((field) => [field.name, at.node[field.name]]));
      const node = buildNode(schema, pick(random, sizes.kindsIn(space.acceptsAt(at))), fields);
      edit = () => replace(editor(), at, admit(schema, node, { noDefaults: true }));
    } else if (name === "swap" && at.index) {
      edit = () => move(editor(), at, { before: at.previous });
    } else if (name === "replace") {
      const node = grow(space.acceptsAt(at), at.depth);
      // Within a tree of several nodes the root stays, so that the versions have something in common.
      if (node && (at.holder || all.length === 1)) edit = () => replace(editor(), at, node);
    } else if (name === "remove") edit = () => remove(editor(), at);
    else if (name === "move") edit = () => move(editor(), at, place);

    const next = edit && attempt(space, census, false, edit);
    if (next && differs(space, next, tree)) return next;
  }
  return undefined;
}

/** A random place in a node or at the top of a forest, with the kinds that it takes and their depth. A leaf has no room. */
function placeIn(
  space: TreeSpace,
  random: fc.Random,
  into: Cursor,
): { place: object; room?: { accepts: Accepts; depth: number } } {
  const { slots, isCarrier } = into.kind;
  if (slots.length === 0) return { place: { into } };
  const slot = pick(random, slots);
  const list = slot.list(into.node);
  const index = list ? random.nextInt(0, list.length) : 0;
  return isCarrier
    ? { place: { into: [], index }, room: { accepts: space.roots, depth: 0 } }
    : { place: { into, slot: slot.key, index }, room: { accepts: slot.accepts, depth: into.depth + 1 } };
}
