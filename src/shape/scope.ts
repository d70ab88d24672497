// The scopes of a tree type: which fields are meta, by where their object stands.
//
// - A node has the meta that the type names, and so has a tagged object in the data of a described tree.
// - A carrier has none by name. In `{ type: "form", fields: { type: a, parent: b } }` with the slot
//   `["fields", "*"]`, `b` is a child even if `parent` is the type's link back up.
// - A path in `meta` reaches into data and carriers, one key at a time.

import type { Key } from "../error";
import { getOrInsert } from "../value/map";
import { copyRecord, isRecord, type Container } from "../value/object";
import type { Scope } from "../value/scope";
import { isPlainRecord } from "../value/value-type";
import { STAR } from "./carriers";
import type { Kind } from "./kind";
import type { Schema } from "./schema";

/** What stands at a position: a node or a list of nodes, a carrier of some kind, data, or data beneath a `loc`. */
type Role = "node" | Kind | "data" | "loc";

type Paths = readonly (readonly string[])[];

/** The scope of a node, or of a list of nodes. */
export function nodeScope({ schema }: Schema): Scope {
  const { names = [], paths = [] } = schema.meta ?? {};
  return (schema.scope ??= new RoleScope(
    schema,
    "node",
    [...paths, ...[...names].map((name) => [name])],
    new Map(),
  ));
}

/** The same, if it makes a difference to a tree that has been admitted. Most types need none. */
export function scopeOf(schema: Schema): Scope | undefined {
  return schema.meta || schema.hasStars ? nodeScope(schema) : undefined;
}

/** The same, if meta goes by reference. */
export function opaqueScopeOf(schema: Schema): Scope | undefined {
  return schema.opaqueMeta && schema.describedScope;
}

class RoleScope implements Scope {
  readonly opaque: ReadonlySet<string> | undefined;
  readonly isPlainData: boolean;
  readonly takesInstances: boolean;
  private readonly isData: boolean;
  /** The keys at which paths end here, and the paths that go further. */
  private readonly names: ReadonlySet<unknown>;
  private readonly deeper: Paths;

  constructor(
    private readonly schema: Schema,
    private readonly role: Role,
    /** What is left of the meta's paths here. */
    paths: Paths,
    /** The type's scopes by role and paths. Each is made once, as hashes are remembered by scope. */
    private readonly all: Map<Role, Map<string, Scope>>,
  ) {
    this.opaque = schema.opaqueMeta?.names;
    this.takesInstances = role !== "data";
    this.isData = role === "data" || role === "loc";
    this.isPlainData = this.isData && paths.length === 0;
    this.names = new Set(paths.flatMap((keys) => (keys.length === 1 ? keys : [])));
    this.deeper = paths.filter((keys) => keys.length > 1);
  }

  isMeta(key: Key, holder: object): boolean {
    return (
      this.names.has(key) ||
      (this.isData && this.opaque?.has(key as string) === true && this.schema.hasTag(holder))
    );
  }

  omits(key: string, holder: Container): boolean {
    const value = holder[key];
    if (value === undefined || this.isMeta(key, holder)) return true;
    return (
      this.schema.meta?.paths !== undefined &&
      isRecord(value) &&
      !!this.within(key, holder, value)?.isEmpty(value)
    );
  }

  isEmpty(value: unknown): boolean {
    if (!this.isData || this.isPlainData) return false;
    return (
      value === undefined ||
      (isPlainRecord(value) && Object.keys(value).every((key) => this.omits(key, value)))
    );
  }

  isReordered(a: Container, b: Container): boolean {
    return this.schema.hasStars && !!this.kindOf(a)?.isReordered?.(a, b);
  }

  copy(instance: Container, isOpaque: boolean): Container {
    if (isOpaque && (this.role !== "node" || this.schema.untagged)) return instance;
    return this.kindOf(instance)?.copy(instance) ?? (isOpaque ? instance : copyRecord(instance));
  }

  within(key: Key, holder: Container, value: object): Scope | undefined {
    const { schema, role, opaque, all } = this;
    if (role === "node" && Array.isArray(holder)) return this;
    let slot = this.kindOf(holder)?.slotIn(holder, key);
    // With "auto" an absent field may yet get nodes, but a record with no tag would be data in it.
    if (slot?.isAuto && isRecord(value) && !schema.kindFor(schema.tagOf(value))) slot = undefined;
    if (slot && !slot.carrierKind) return schema.scope;
    const isLoc = role === "loc" || (key === "loc" && !this.isData);
    const next = slot ? (slot.carrierKind!(value) ?? "node") : isLoc ? "loc" : "data";
    if (next === "node") return schema.scope;
    if (next === "data" && !opaque) return undefined;
    const own = this.isData && schema.hasTag(holder) ? schema.meta?.paths : undefined;
    const paths = (own ? [...this.deeper, ...own] : this.deeper).flatMap(([first, ...rest]) =>
      first === STAR || first === `${key}` ? [rest] : [],
    );
    const known = getOrInsert(all, next, () => new Map<string, Scope>());
    return getOrInsert(
      known,
      paths.length ? JSON.stringify(paths) : "",
      () => new RoleScope(schema, next, paths, all),
    );
  }

  private kindOf(part: Container): Kind | undefined {
    const { schema, role } = this;
    if (typeof role !== "string") return role;
    return role === "node" && !Array.isArray(part) ? schema.kindFor(schema.tagOf(part)) : undefined;
  }
}
