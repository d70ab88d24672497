// The trees that a generator may give: its options, checked, with a generator for each field and the least
// size of each kind.

import type * as fc from "fast-check";
import { entriesOf } from "../declare/options";
import { checkSpelling, fail, show } from "../error";
import { nodesAt, rootCursor, type Cursor } from "../read/cursor";
import { kindTest } from "../read/predicate";
import { buildNode, newIdOf, type Name, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import type { Model, NameIn } from "../types/model";
import { toLimit } from "../value/limits";
import { own, type Container } from "../value/object";
import { sourceOf, type FieldSource } from "./fields";

/** The trees that one arbitrary draws from. Making it refuses constraints that no tree can meet. */
export class TreeSpace {
  /** By levels, the least size of each kind. It ends where one more level would save nothing. */
  private readonly sizes: Map<unknown, number>[] = [new Map()];
  /** The kinds of the root, or of each top-level node. */
  readonly roots: ReadonlySet<unknown>;
  readonly maxNodes: number;
  readonly maxDepth: number;
  /** For each kind that can occur, its data fields other than the id. */
  readonly sources = new Map<unknown, FieldSource[]>();
  /** The user's own generators of ids, by kind. */
  readonly idSources = new Map<unknown, FieldSource>();
  readonly nthId: (n: number) => Name;
  /** How often each kind has failed its checks without ever passing them. */
  readonly failures = new Map<unknown, number>();

  constructor(
    readonly schema: Schema,
    options: Constraints,
  ) {
    checkSpelling(options, ["root", "maxNodes", "maxDepth", "fields"]);
    const { root = schema.root, maxNodes, maxDepth, fields = {} } = options;
    if (schema.isDescribed)
      fail(
        "cannot-generate",
        "Found a described tree, which declares no fields to generate; expected one from defineTree.",
      );
    for (let levels = 0, isFinal = false; !isFinal; levels++) {
      const row = new Map<unknown, number>();
      for (const [name, { slots }] of schema.kinds) row.set(name, 1 + this.toFill(slots, levels));
      isFinal = schema.names.every((name) => row.get(name) === this.leastOf(name, levels));
      this.sizes.push(row);
    }

    const isRoot = root === undefined ? () => true : kindTest(schema, root);
    this.roots = new Set(schema.names.filter((name) => isRoot(buildNode(schema, name, {}))));
    this.maxDepth = Math.floor(toLimit("maxDepth", maxDepth, Infinity));
    const least = this.cheapest(this.roots, this.maxDepth);
    this.maxNodes = Math.floor(
      toLimit("maxNodes", maxNodes === Infinity ? undefined : maxNodes, Math.max(50, least)),
    );
    if (least === Infinity) fail("cannot-generate", `No tree fits in maxDepth (${maxDepth}); raise it.`);
    if (least > this.maxNodes)
      fail("cannot-generate", `No tree fits in maxNodes (${maxNodes}); the smallest has ${least} nodes.`);
    this.nthId = this.numbering();
    this.addSources(fields as Container);
  }

  /** Whether the root of a tree, or each top-level node, is of a kind that was asked for. */
  hasRoots(tree: Node): boolean {
    return nodesAt(rootCursor(this.schema, tree)).every(({ tag }) => this.roots.has(tag));
  }

  /** The kinds that may take a node's place. */
  acceptsAt({ parent, via }: Cursor): Accepts {
    return parent ? via.accepts : this.roots;
  }

  /** The fewest nodes that a tree of a kind needs, within a number of levels. `Infinity` if none fits. */
  leastOf(kind: unknown, levels: number): number {
    return this.sizes[Math.min(levels, this.sizes.length - 1)]?.get(kind) ?? Infinity;
  }

  /** The fewest nodes that some slots need. */
  toFill(slots: readonly Slot[], levels: number): number {
    const required = slots.filter(({ minCount }) => minCount > 0);
    return required.reduce(
      (sum, { minCount, accepts }) => sum + minCount * this.cheapest(accepts, levels),
      0,
    );
  }

  kindsIn(accepts: Accepts): unknown[] {
    return [...(accepts ?? this.schema.names)];
  }

  /** Likewise for any of some kinds. */
  cheapest(accepts: Accepts, levels: number): number {
    return Math.min(...this.kindsIn(accepts).map((kind) => this.leastOf(kind, levels)));
  }

  private numbering(): (n: number) => Name {
    const { hasIds, idTypes, kinds, names } = this.schema;
    if (!hasIds || (idTypes.length > 1 ? typeof newIdOf(this.schema) : idTypes[0]) !== "number")
      return (n) => `n${n}`;
    const first = Math.max(0, Math.ceil(kinds.get(names[0])!.fields![0].spec.min));
    return (n) => first + n;
  }

  private addSources(overrides: Container): void {
    const { schema } = this;
    const dataOf = (kind: unknown) => schema.kinds.get(kind)!.fields!.filter(({ isSlot }) => !isSlot);
    for (const [kind, given] of entriesOf(overrides, ["fields"], [...schema.names, "_"], "bad-argument")) {
      const known = (kind === "_" ? schema.names : [kind]).flatMap(dataOf).map(({ name }) => name);
      entriesOf(given, ["fields", kind], [...new Set(known)], "bad-argument");
    }
    const reached = new Set(this.roots);
    for (const kind of reached) {
      const given: Container = { ...(overrides._ as object), ...(own(overrides, String(kind)) as object) };
      const sources: FieldSource[] = [];
      for (const field of dataOf(kind)) {
        const values = own(given, field.name);
        if (!schema.idPath.includes(field.name)) sources.push(sourceOf(schema, kind, field, values));
        else if (values) this.idSources.set(kind, sourceOf(schema, kind, field, values));
      }
      this.sources.set(kind, sources);
      for (const { accepts } of schema.kinds.get(kind)!.slots)
        for (const child of this.kindsIn(accepts)) reached.add(child);
    }
  }

  failChecks(kind: unknown, reason: string): never {
    fail(
      "cannot-generate",
      `Found no valid ${show(kind)} in many tries (${reason}) Give generators in \`fields\` that suit its checks, or a larger budget.`,
    );
  }
}

/** The kinds that a place takes; `undefined` for all. */
export type Accepts = ReadonlySet<unknown> | undefined;

type Generators<Fields> = { readonly [Name in keyof Fields]?: fc.Arbitrary<Fields[Name]> };

/** The options of `arbitrary` and of the other generators. */
export interface ArbitraryOptions<M extends Model, Root = NameIn<M>> {
  /** The kind or group of the root. */
  readonly root?: Root;
  /** The most nodes. The default is 50. */
  readonly maxNodes?: number;
  /** The most levels; a lone root is one level. By default only `maxNodes` bounds them. */
  readonly maxDepth?: number;
  /** Generators for data fields, by kind: `{ text: { value: fc.lorem() } }`. `_` serves every kind. */
  readonly fields?: { readonly [Kind in keyof M["inputs"]]?: Generators<M["inputs"][Kind]> } & {
    readonly _?: { readonly [field: string]: fc.Arbitrary<unknown> };
  };
}

/** The same, as the runtime sees them. */
export type Constraints = ArbitraryOptions<Model, unknown>;
