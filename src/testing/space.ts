import { entriesOf } from "../declare/options";
import { fail, show } from "../error";
import { nodesAt, rootCursor, type Cursor } from "../read/cursor";
import { kindTest } from "../read/predicate";
import { buildNode, type Name, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { toLimit } from "../value/limits";
import { own, type Container } from "../value/object";
import { sourceOf, type FieldSource } from "./fields";
import { Sizes, type Accepts } from "./sizes";

/** The options of `arbitrary`, as the runtime sees them. */
export interface Constraints {
  readonly root?: unknown;
  readonly maxNodes?: number;
  readonly maxDepth?: number;
  readonly fields?: object;
}

/** The trees that one arbitrary draws from. Making it refuses constraints that no tree can meet. */
export class TreeSpace {
  readonly sizes: Sizes;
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
    { root, maxNodes, maxDepth, fields = {} }: Constraints,
  ) {
    if (schema.isDescribed)
      fail(
        "cannot-generate",
        "Found a described tree, which declares no fields to generate; expected one from defineTree.",
      );
    this.sizes = new Sizes(schema);
    const isRoot = root === undefined ? () => true : kindTest(schema, root);
    this.roots = new Set(schema.names.filter((name) => isRoot(buildNode(schema, name, {}))));
    this.maxDepth = Math.floor(toLimit("maxDepth", maxDepth, Infinity));
    const least = this.sizes.cheapest(this.roots, this.maxDepth);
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

  private numbering(): (n: number) => Name {
    const { hasIds, idTypes, newId, kinds, names } = this.schema;
    if (!hasIds || (idTypes.length > 1 ? typeof newId() : idTypes[0]) !== "number") return (n) => `n${n}`;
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
        for (const child of this.sizes.kindsIn(accepts)) reached.add(child);
    }
  }

  failChecks(kind: unknown, reason: string): never {
    fail(
      "cannot-generate",
      `Found no valid ${show(kind)} in many tries (${reason}) Give generators in \`fields\` that suit its checks, or a larger budget.`,
    );
  }
}
