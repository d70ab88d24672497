// A node apart from its id, as rows store it.

import { copyRecord, valueAt } from "../value/object";
import type { Node } from "./node";
import type { Schema } from "./schema";

/** Takes the id from a node that is not frozen yet. The records on the way are copied, and frozen. */
export function dropId({ idPath }: Schema, node: Node): Node {
  const drop = (holder: Node, [key, ...rest]: readonly string[]): Node => {
    if (rest.length === 0) delete holder[key];
    else holder[key] = Object.freeze(drop(copyRecord(holder[key] as Node), rest));
    return holder;
  };
  return drop(node, idPath);
}

/** What a node has under each key on the way to its id. An empty record stands for what is missing. */
export function wayToId({ idPath }: Schema, node: Node): unknown[] {
  return idPath.slice(1).map((_, at) => valueAt(node, idPath.slice(0, at + 1)) ?? {});
}
