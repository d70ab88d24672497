// How a version that other code derived, such as a reducer's result, finds the id index of its relatives.
//
// The link must lead from nodes that it shares, yet parts that outlive a document, such as a common header and
// footer, must not hold the index, which holds a whole version. So the first nodes, the anchors, hold only
// directions. The index itself lies in nested WeakMaps, whose keys are samples from all over the document:
// it can be reached, by us or by the garbage collector, only while every sample of one such chain lives.
// A WeakRef would not do: it keeps its target until the job ends, and may lose it between two edits.

import { partUnder, rootCursor, type Cursor } from "../read/cursor";
import { lineage, type Position } from "../read/position";
import { SKIP, STOP } from "../read/signals";
import { traverse } from "../read/traverse";
import type { Name, Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { searchOutwards } from "./hints";

const ANCHORS = 32;

/** How many nodes are searched, as inserts may have pushed the anchors inwards. It also bounds the way to a sample. */
const SEARCH_LIMIT = 2048;

/** One anchor may serve this many documents, or subtrees that are used as roots. The oldest gives way. */
const MAX_LINKS = 3;

/** An edit of a sample breaks its chain, so there are several. */
export const CHAINS = 4;

export const SAMPLES = 4 * CHAINS;

/** A smaller tree is quick to index anew. */
export const LEAST_ANCHORED = 128;

/** The way to a sample, and what the sample or any part above it gives: the next gate of the chain, or the target. */
class Gate {
  readonly beyond = new WeakMap<object, unknown>();
  readonly way: Omit<Position, "node" | "holder">[];

  constructor(sample: Position, beyond: unknown) {
    this.way = lineage(sample)
      .slice(1, SEARCH_LIMIT)
      .map(({ node, id, via, at }) => (this.beyond.set(node, beyond), { id, via, at }));
  }

  /** What lies beyond, if a tree has the sample. A part above it that has changed is known by its id or its place. */
  pass(root: Cursor): unknown {
    const { beyond } = this;
    let cursor: Cursor | undefined = root;
    for (const { id, via, at } of this.way) {
      const isIt = (item: Node): boolean =>
        beyond.has(item) || (id !== undefined && root.schema.readId(item) === id);
      cursor = partUnder(
        cursor,
        via.key,
        (list: unknown[]) => searchOutwards(list, at, isIt) ?? (id === undefined && at),
      );
      if (!cursor || beyond.has(cursor.node)) break;
    }
    return cursor && beyond.get(cursor.node);
  }
}

/** What the anchors of one document hold. */
export interface Link {
  rootId?: Name;
  chains: object[];
}

/** Makes a link lead to a target, from versions that have some samples of this root. The oldest chain gives way. */
export function anchor(schema: Schema, root: Node, link: Link, samples: Position[], target: object): void {
  const chain = samples.reduce((beyond, sample) => new Gate(sample, beyond), target);
  link.chains = [chain, ...link.chains].slice(0, CHAINS);
  link.rootId = schema.idOf(root);
  visitAnchors(schema, root, ANCHORS, (links, node) => {
    if (!links.includes(link)) schema.anchors.set(node, [link, ...links].slice(0, MAX_LINKS));
  });
}

export function followAnchors(schema: Schema, root: Node): unknown {
  const tried = new Set<Link>();
  let found: unknown;
  visitAnchors(schema, root, SEARCH_LIMIT, (links) =>
    links.some((link) => {
      if (tried.has(link) || link.rootId !== schema.idOf(root)) return false;
      tried.add(link);
      return link.chains.some((chain) => {
        for (found = chain; found instanceof Gate;) found = found.pass(rootCursor(schema, root));
        return found;
      });
    }),
  );
  return found;
}

/** Goes through the first nodes until `visit` says that it is done. It passes over the inside of one that many documents share. */
function visitAnchors(
  schema: Schema,
  root: Node,
  limit: number,
  visit: (links: readonly Link[], node: Node) => boolean | void,
): void {
  traverse(rootCursor(schema, root), (node) => {
    const links = (schema.anchors.get(node) ?? []) as Link[];
    return visit(links, node) || --limit === 0 ? STOP : links.length === MAX_LINKS && SKIP;
  });
}
