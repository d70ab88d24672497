// Random valid edits of a tree, and the test that an edited tree is still within a generator's options.

import type * as fc from "fast-check";
import { admit } from "../check/admit";
import { insert, move, remove, replace, set } from "../edit/structure";
import { TreeEditor } from "../edit/tree-editor";
import { issuesOf } from "../error";
import { rootCursor, type Cursor } from "../read/cursor";
import { forNodes, traverse, type Visit } from "../read/traverse";
import { buildNode, type Name, type Node } from "../shape/node";
import { mapRefs } from "../shape/spec";
import { equals } from "../value/equals";
import { Grower, pick, type Chance } from "./grow";
import type { Accepts, TreeSpace } from "./space";

type EditName = "set" | "retag" | "swap" | "insert" | "remove" | "replace" | "move";

/** A valid tree that is one random edit away, and differs in more than ids; `undefined` if none was found. */
export function randomEdit(
  space: TreeSpace,
  chance: Chance,
  tree: Node,
  names: readonly EditName[],
): Node | undefined {
  const { schema, maxDepth } = space;
  const { random } = chance;
  const listing = listNodes(space, tree);
  const { top, all, ids } = listing;
  const holders = schema.isForest ? [top, ...all] : all;
  const editor = () => new TreeEditor(schema, tree);

  for (let tries = 0; tries < 200; tries++) {
    const grower = new Grower(space, chance, [...ids]);
    const at = all.length > 0 ? pick(random, all) : undefined;
    const { place, accepts, depth } = placeIn(space, random, pick(random, holders));
    const grow = (accepts: Accepts, depth: number): Node | undefined => {
      const levels = maxDepth - depth;
      return grower.grow(accepts, space.cheapest(accepts, levels) + random.nextInt(0, 3), levels);
    };

    let edit: (() => Node) | undefined;
    const name = pick(random, names);
    if (name === "insert") {
      const node = depth === undefined ? undefined : grow(accepts, depth);
      edit = node && (() => insert(editor(), node, place));
    } else if (!at) continue;
    else if (name === "set") {
      const sources = space.sources.get(at.tag)!;
      if (sources.length === 0) continue;
      const source = pick(random, sources);
      const { held } = grower.draw(source);
      edit = () => set(editor(), at, undefined, { [source.name]: held });
    } else if (name === "retag") {
      const fields = Object.fromEntries(at.kind.fields!.map((field) => [field.name, at.node[field.name]]));
      const node = buildNode(schema, pick(random, space.kindsIn(space.acceptsAt(at))), fields);
      edit = () => replace(editor(), at, admit(schema, node, { noDefaults: true }));
    } else if (name === "swap" && at.index) {
      edit = () => move(editor(), at, { before: at.previous });
    } else if (name === "replace") {
      const node = grow(space.acceptsAt(at), at.depth);
      // Within a tree of several nodes the root stays, so that the versions have something in common.
      if (node && (at.holder || all.length === 1)) edit = () => replace(editor(), at, node);
    } else if (name === "remove") edit = () => remove(editor(), at);
    else if (name === "move") edit = () => move(editor(), at, place);

    const next = edit && tryEdit(listing, false, edit);
    if (next && differs(space, next, tree)) return next;
  }
  return undefined;
}

/** A random place in a node or at the top of a forest, with the kinds that it takes and their depth. A leaf gives neither. */
function placeIn(
  space: TreeSpace,
  random: fc.Random,
  into: Cursor,
): { place: object; accepts?: Accepts; depth?: number } {
  const { slots, isCarrier } = into.kind;
  if (slots.length === 0) return { place: { into } };
  const slot = pick(random, slots);
  const list = slot.list(into.node);
  const index = list ? random.nextInt(0, list.length) : 0;
  return isCarrier
    ? { place: { into: [], index }, accepts: space.roots, depth: 0 }
    : { place: { into, slot: slot.key, index }, accepts: slot.accepts, depth: into.depth + 1 };
}

/** A tree with the cursors of its nodes in document order, its ids and its number of levels. */
export interface Listing {
  readonly space: TreeSpace;
  readonly tree: Node;
  /** The cursor of the root, or of a forest's list. */
  readonly top: Cursor;
  readonly all: Cursor[];
  readonly ids: Name[];
  readonly levels: number;
}

export function listNodes(space: TreeSpace, tree: Node): Listing {
  const top = rootCursor(space.schema, tree);
  const all: Cursor[] = [];
  const add: Visit = (_, cursor) => all.push(cursor);
  traverse(top, forNodes(space.schema, add));
  const ids = all.flatMap(({ id }) => id ?? []);
  return {
    space,
    tree,
    top,
    all,
    ids,
    levels: all.reduce((most, { depth }) => Math.max(most, depth + 1), 0),
  };
}

/** Whether two trees differ in more than their ids and meta. */
export function differs({ schema }: TreeSpace, a: Node, b: Node): boolean {
  return !equals(a, b, { ignore: [...schema.idPath, ...(schema.meta?.names ?? [])] });
}

/**
 * The result of an edit, if it succeeds and takes the tree no further out of the space than it was: a
 * user's example may be over the budget, or refer to nodes elsewhere. A reference whose node the edit
 * took away is pointed at the first node if `mendsRefs`, and otherwise rules the edit out.
 */
export function tryEdit(before: Listing, mendsRefs: boolean, edit: () => Node): Node | undefined {
  const { space } = before;
  const { schema, maxNodes, maxDepth } = space;
  let result: Node | undefined;
  issuesOf(() => {
    let tree = edit();
    if (!space.hasRoots(tree)) return;
    const { all, ids, levels } = listNodes(space, tree);
    if (all.length > Math.max(maxNodes, before.all.length)) return;
    if (levels > Math.max(maxDepth, before.levels)) return;
    const gone = new Set<unknown>(before.ids);
    for (const id of ids) gone.delete(id);
    for (const cursor of all) {
      for (const { name, spec, picksIds } of space.sources.get(cursor.tag)!) {
        let dangles = false;
        const value =
          picksIds &&
          mapRefs(spec, cursor.node[name], (ref) => (gone.has(ref) ? ((dangles = true), ids[0]) : ref));
        if (dangles && !mendsRefs) return;
        if (dangles) tree = set(new TreeEditor(schema, tree), cursor, undefined, { [name]: value });
      }
    }
    result = tree;
  });
  return result;
}
