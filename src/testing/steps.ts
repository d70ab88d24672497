import { admit } from "../check/admit";
import { startCopy } from "../draft/start";
import { insert, move, remove, replace } from "../edit/structure";
import { set } from "../edit/update";
import type { Node } from "../shape/schema";
import { attempt, censusOf, differs } from "./census";
import { Grower, pick, type Chance } from "./grow";
import type { TreeSpace } from "./space";

type StepName = "set" | "retag" | "swap" | "insert" | "remove" | "replace" | "move";

/** A valid tree that is one random edit away, and differs in more than ids; `undefined` if none was found. */
export function step(
  space: TreeSpace,
  chance: Chance,
  tree: Node,
  names: readonly StepName[],
): Node | undefined {
  const { schema, maxDepth } = space;
  const { random } = chance;
  const census = censusOf(space, tree);
  const { all, ids } = census;
  const editor = () => startCopy(schema, tree);

  for (let tries = 0; tries < 200; tries++) {
    const grower = new Grower(space, chance, [...ids]);
    const [at, into] = [pick(random, all), pick(random, all)];
    const sources = space.sources.get(at.node[schema.tag])!;
    const slot = into.kind.slots.length ? pick(random, into.kind.slots) : undefined;
    const content = slot && into.node[slot.name];
    const place = {
      into,
      slot: slot?.name,
      index: Array.isArray(content) ? random.nextInt(0, content.length) : 0,
    };
    const grow = (accepts: ReadonlySet<unknown> | undefined, depth: number): Node | undefined => {
      const levels = maxDepth - depth;
      return grower.grow(accepts, space.sizes.cheapest(accepts, levels) + random.nextInt(0, 3), levels);
    };

    let edit: (() => Node) | undefined;
    const name = pick(random, names);
    if (name === "set" && sources.length > 0) {
      const source = pick(random, sources);
      const [value] = grower.draw(source);
      edit = () => set(schema, tree, at, undefined, { [source.name]: value });
    } else if (name === "retag") {
      const kind = pick(random, space.sizes.kindsIn(at.parent ? at.slotRule!.accepts : space.roots));
      edit = () =>
        replace(editor(), at, admit(schema, { ...at.node, [schema.tag]: kind }, { noDefaults: true }));
    } else if (name === "swap" && at.index) {
      edit = () => move(editor(), at, { into: at.parent, slot: at.slot, index: at.index! - 1 });
    } else if (name === "insert" && slot) {
      const node = grow(slot.accepts, into.depth + 1);
      edit = node && (() => insert(editor(), node, place));
    } else if (name === "replace") {
      const node = grow(at.parent ? at.slotRule!.accepts : space.roots, at.depth);
      // Within a tree of several nodes the root stays, so that the versions have something in common.
      if (node && (at.parent || all.length === 1)) edit = () => replace(editor(), at, node);
    } else if (name === "remove") edit = () => remove(editor(), at);
    else if (name === "move") edit = () => move(editor(), at, place);

    const next = edit && attempt(space, census, false, edit);
    if (next && differs(space, next, tree)) return next;
  }
  return undefined;
}
