// Loads the versions of a stored history, each at the cost of what it changes.
//
// A step's patch fits the form in which its neighbour was stored. So with `migrate`, two lines of versions are kept:
// the stored ones, which the patches make, and the migrated ones. A stored subtree that two versions share is
// migrated once, and so the migrated versions share it too.

import { admitAfter } from "../../edit/admit-tree";
import { fail } from "../../error";
import { migrate } from "../../load/migrate";
import { parseTree, type LoadOptions } from "../../load/parse";
import { share } from "../../pair/share";
import { partUnder, rootCursor, type Cursor } from "../../read/cursor";
import { expectRoot } from "../../read/root";
import { SKIP } from "../../read/signals";
import { traverse } from "../../read/traverse";
import { newIdOf, setId, type Node } from "../../shape/node";
import { lenientView, type Schema } from "../../shape/schema";
import { opaqueScopeOf } from "../../shape/scope";
import { enforceLimits, extentOf, toLimits, type Extent, type Limits } from "../../value/limits";
import { toList } from "../../value/list";
import { isObject } from "../../value/object";
import { runOperations } from "../patch/apply";
import { Budget } from "../patch/budget";
import type { Opened } from "../patch/workspace";

export interface Version {
  /** What the next patch applies to. */
  readonly stored: unknown;
  readonly tree: Node;
}

/** A copied list or record counts as a node, and as one more for so many entries. */
const ENTRIES_PER_NODE = 8;

/** A history keeps each copy that a patch makes, so here those count too. Else a few bytes would copy a long list. */
class HistoryBudget extends Budget {
  private copied = 0;

  constructor(
    schema: Schema,
    private readonly options: Limits,
  ) {
    super(schema, options);
  }

  override begin(operations: number): void {
    super.begin(operations);
    this.charge(1);
  }

  override reopen(value: unknown, opened: Opened): void {
    super.reopen(value, opened);
    const isList = Array.isArray(value);
    this.charge(
      Number(!isList) + Math.floor((isList ? value : Object.keys(value as object)).length / ENTRIES_PER_NODE),
    );
  }

  private charge(nodes: number): void {
    enforceLimits(toLimits(this.options), (this.copied += nodes), 0);
  }
}

export class VersionLoader {
  /** One for all the steps, or each could make as much as the limits allow. */
  private readonly budget: Budget;
  private readonly extents = new Map<object, Extent>();
  private readonly isAsStored: boolean;
  /** What `migrate` has learnt of the objects so far. */
  private readonly firstSteps = new Map<unknown, number>();
  /** By stored node, the admitted nodes that stand for it. */
  private readonly migrated = new Map<unknown, unknown[]>();

  constructor(
    private readonly schema: Schema,
    private readonly options: LoadOptions,
  ) {
    this.budget = new HistoryBudget(schema, options);
    this.isAsStored = toList(options.migrate ?? []).length === 0 && !options.newIds;
    if (options.newIds && !schema.hasIds)
      fail("bad-argument", "Found `newIds`, but this tree type has no option `id`.");
  }

  first(stored: unknown): Version {
    if (this.isAsStored) return asStored(parseTree(this.schema, stored, this.options));
    this.measure(stored);
    return this.upgraded(stored, undefined);
  }

  /** The version that a patch makes of its neighbour. */
  patched({ stored, tree }: Version, patch: unknown): Version {
    const next = runOperations(this.schema, stored as Node, patch, this.budget);
    return this.isAsStored
      ? asStored(this.rooted(admitAfter(this.schema, tree, next)))
      : this.upgraded(next, tree);
  }

  /** A version that was stored whole. */
  whole({ tree }: Version, stored: unknown): Version {
    const { schema } = this;
    this.measure(stored);
    const next = this.isAsStored ? stored : this.upgraded(stored, tree).tree;
    // It has meta of its own, which `share` would not keep.
    return asStored(this.rooted((schema.meta ? admitAfter : share)(schema, tree, next)));
  }

  private measure(stored: unknown): void {
    const { nodes, depth, cells } = extentOf(stored, this.extents, opaqueScopeOf(this.schema));
    enforceLimits(toLimits(this.options), nodes, depth, cells);
  }

  private rooted(tree: Node): Node {
    return expectRoot(this.schema, tree, this.options.root ?? this.schema.root);
  }

  private upgraded(stored: unknown, neighbour: Node | undefined): Version {
    const { schema, options, migrated } = this;
    const fresh = new Map<unknown, unknown[]>();
    const unchecked = migrate(
      schema,
      stored,
      options.migrate ?? [],
      this.firstSteps,
      (node, run) => migrated.get(node) ?? fresh.set(node, run()).get(node)!,
    );
    if (options.newIds && isObject(unchecked)) giveIds(schema, unchecked, neighbour);
    const tree = neighbour
      ? admitAfter(schema, neighbour, unchecked)
      : parseTree(schema, unchecked, { ...options, migrate: undefined, newIds: false });
    const admitted = new Map<unknown, Node>();
    inStep(schema, unchecked as Node, tree, ({ node }, other) => admitted.set(node, other!.node));
    for (const [node, results] of fresh)
      migrated.set(
        node,
        results.map((result) => admitted.get(result) ?? result),
      );
    return { stored, tree: this.rooted(tree) };
  }
}

function asStored(tree: Node): Version {
  return { stored: tree, tree };
}

/**
 * Visits each part of a tree down to the nodes that are frozen, which earlier versions share, with the part in its
 * place in another tree. Beneath a part that `isApart` names, there is none.
 */
function inStep(
  schema: Schema,
  tree: Node,
  other: Node | undefined,
  visit: (part: Cursor, other: Cursor | undefined, isShared: boolean) => unknown,
  isApart?: (other: Node) => boolean,
): void {
  const others: (Cursor | undefined)[] = [];
  traverse(rootCursor(lenientView(schema), tree), (node, cursor) => {
    const { level, via, at, kind } = cursor;
    const there =
      level === 0
        ? other && rootCursor(schema, other)
        : others[level - 1] && partUnder(others[level - 1]!, via.key, at);
    const isShared = !kind.isCarrier && Object.isFrozen(node);
    visit(cursor, (others[level] = there && !isApart?.(there.node) ? there : undefined), isShared);
    return isShared ? SKIP : undefined;
  });
}

/**
 * Gives an id to each new copy that lacks one. It takes that of the node in its place in the neighbouring version,
 * unless that node lives on. So a node that is edited in place has one id throughout.
 */
function giveIds(schema: Schema, tree: Node, neighbour: Node | undefined): void {
  const present = new Set<unknown>();
  inStep(schema, tree, undefined, ({ node, id }) => present.add(node).add(id));
  const give = ({ node, kind, tag }: Cursor, other: Cursor | undefined, isShared: boolean): void => {
    if (
      isShared ||
      kind.isCarrier ||
      (schema.readId(node) ?? undefined) !== undefined ||
      !schema.takesId(node)
    )
      return;
    const id = other?.tag === tag ? other?.id : undefined;
    setId(schema, node, id === undefined || present.has(id) ? newIdOf(schema) : id);
  };
  inStep(schema, tree, neighbour, give, (other) => present.has(other));
}
