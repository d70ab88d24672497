// `duplicate`: copies with fresh ids.

import { admit } from "../check/admit";
import { TreeError } from "../error";
import { repeatedIds } from "../ids/repeated-ids";
import { rootCursor, type Cursor } from "../read/cursor";
import { foldTree } from "../read/fold";
import type { Kind } from "../shape/kind";
import { checkNewId, newIdOf, setId, type Name, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { mapRefs } from "../shape/spec";
import { dense, toList } from "../value/list";

/** Copies of a node, or of a list of nodes, with fresh ids. References among them follow the copies. */
export function duplicateNodes(
  schema: Schema,
  value: unknown,
  newId: (old: Name) => Name = () => newIdOf(schema),
): unknown {
  const admitAll = (nodes: readonly unknown[]): Node[] =>
    Array.from(dense(nodes), (node, at) =>
      admit(schema, node, { where: { path: Array.isArray(value) ? [at] : [] } }),
    );
  let nodes = admitAll(toList(value));
  // The owner of a described tree may know a node by its identity, as Slate does, so there a copy is always new.
  if (schema.hasIds || schema.isDescribed) {
    const renamed = new Map<unknown, Name>();
    const copies: [Node, Kind][] = [];
    const rename = (copy: Node, { id, kind }: Cursor): Node => {
      if (id !== undefined) renamed.set(id, schema.idOf(setId(schema, copy, checkNewId(newId(id))))!);
      copies.push([copy, kind]);
      return copy;
    };
    const tops = nodes.map((node) => foldTree(rootCursor(schema, node), rename));
    for (const [copy, { fields = [] }] of copies) {
      for (const { name, spec } of fields)
        if (name in copy) copy[name] = mapRefs(spec, copy[name], (ref) => renamed.get(ref) ?? ref);
    }
    nodes = admitAll(tops);
    const issues = repeatedIds(nodes.map((node) => rootCursor(schema, node)));
    if (issues.length > 0) throw new TreeError(issues);
  }
  return Array.isArray(value) ? Object.freeze(nodes) : nodes[0];
}
