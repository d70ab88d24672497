// A schema is a tree type as the runtime sees it: its kinds and options, and where its nodes keep their tags
// and ids. It is data with a few lookups. What checks or copies is a function elsewhere, so that a bundle
// which only reads trees lacks it.

import { fail, foundUnknown, show, type Path } from "../error";
import { hasOwn, isObject, isRecord, read } from "../value/object";
import type { Scope } from "../value/scope";
import { NO_KERNELS, type Kernels } from "./kernels";
import { Kind } from "./kind";
import { isName, type Name, type Node } from "./node";
import { Slot } from "./slot";

/** Evidence that a subtree is immutable and valid under a schema. The id index is a stronger proof. */
export interface Proof {
  readonly schema: Schema;
}

/** Anything that can say where it is, should an error need that. */
export interface Where {
  readonly path: Path;
}

/** The options `meta` and `parent`: plain names, and paths of several keys if there are any. */
export interface Meta {
  readonly names: ReadonlySet<string>;
  readonly paths: readonly (readonly string[])[] | undefined;
}

interface KindLookup {
  readonly tag: unknown;
  readonly kind: Kind | undefined;
}

/** A tree type at run time. It also serves as the proof for a subtree that is valid, where no id index is needed. */
export class Schema implements Proof {
  /** Itself, or the schema that it is a view of. */
  readonly schema: Schema = this;
  readonly kinds = new Map<unknown, Kind>();
  /** The keys of `kinds`, each once, in the order of the declaration. */
  readonly names: Name[] = [];
  readonly groups = new Map<unknown, ReadonlySet<unknown>>();
  readonly aliases = new Map<string, Name>();
  /** Kinds dropped by `without`. A table may still name them. */
  readonly retired = new Set<string>();
  /** By field, how `diff` and `merge` go into its values. */
  readonly mergeBy = new Map<string, "key" | "text">();
  /** The `_` entry of a described tree. */
  defaultKind: Kind | undefined = undefined;
  /** Where the root stands. */
  readonly top = new Slot("");

  /** The option `root`: a kind or a group. */
  root: unknown;

  /** The key of the tag. Absent if no field is one. */
  tagKey: string | undefined = undefined;
  /** The kind of a node that has no tag. */
  untagged: ((node: Node) => unknown) | undefined = undefined;
  /** The keys that lead to the id. It is empty if nodes have none. */
  idPath: readonly string[] = [];
  /** The option `newId`. Call it through `newIdOf`. */
  idMaker: (() => unknown) | undefined = undefined;
  /** What ids and references may be. */
  idTypes: readonly string[] = ["string", "number"];
  isDescribed = false;
  hasCarriers = false;
  hasChecks = false;
  /** Whether strings, numbers and booleans may stand in slots. */
  hasScalars = false;
  /** Whether a slot's path has a `"*"`. */
  hasStars = false;
  /** The kinds in which what stands at the id's place is data. */
  withoutId: Set<unknown> | undefined = undefined;
  /** The fields that do not count in comparisons: those of the options `meta` and `parent`. */
  meta: Meta | undefined = undefined;
  /** The same, if they also go by reference, as in a described tree. Each node that we give back then has a mark that says so. */
  opaqueMeta: Meta | undefined = undefined;
  /** The field that links back up. Our nodes lack it. */
  parentKey: string | undefined = undefined;
  /** The slots and the id of a described tree that were declared by one name with a dot in it. */
  dottedKeys: readonly string[] = [];
  /** `takeDeclaredFields`, for a defined tree. It is kept here so that a bundle with only described ones lacks it. */
  takeDeclared: unknown = undefined;

  /** What `nodeScope` gives, once it has been asked. */
  scope: Scope | undefined = undefined;
  /**
   * What `scopeOf` gives, for a described tree. Copies and edits need no other scope, and take it from here so
   * that a bundle with only defined trees lacks the code for one.
   */
  describedScope: Scope | undefined = undefined;
  /** Whether a node has been copied from a class with getters, which the copy lacks. */
  hasMetGetters = false;

  /** The generated code of a compiled type. */
  kernels: () => Kernels = () => NO_KERNELS;

  /** Proofs for heavy nodes, and for roots that we did not build. */
  readonly proofs = new WeakMap<object, Proof>();
  /** The id index of each root that has no proof, and the anchors by which other versions find one. */
  readonly indexes = new WeakMap<object, Proof>();
  readonly anchors = new WeakMap<object, unknown>();

  /** What `kindOf` makes of an unknown kind. Only a lenient view has it. */
  unknownKind: Kind | undefined = undefined;
  /** The last tag that was looked up, and the last for each hash of length and first letter. `kinds` takes twice as long. */
  private last: KindLookup = { tag: undefined, kind: undefined };
  private readonly recent: (KindLookup | undefined)[] = new Array(128);

  get hasIds(): boolean {
    return this.idPath.length > 0;
  }

  get isForest(): boolean {
    return this.top.carrierKind !== undefined;
  }

  /** The name of a node's kind, known or not. */
  tagOf(node: Node): unknown {
    const tag = this.tagKey === undefined ? undefined : read(node, this.tagKey);
    return tag !== undefined && tag !== null
      ? tag
      : this.untagged && !Array.isArray(node)
        ? this.untagged(node)
        : tag;
  }

  /** Whether an object, in a slot or in a field, has this type's tag. */
  readonly hasTag = (object: object): boolean => this.tagKey !== undefined && hasOwn(object, this.tagKey);

  /** What stands where a node keeps its id. Comparing two as they are spares a look into each string. */
  readId(node: Node): unknown {
    const { idPath } = this;
    let value: unknown = idPath.length > 0 && this.takesId(node) ? read(node, idPath[0]) : undefined;
    for (let at = 1; at < idPath.length; at++) value = isObject(value) ? read(value, idPath[at]) : undefined;
    return value;
  }

  /** Whether a node is of a kind that may have an id. */
  takesId(node: Node): boolean {
    return this.withoutId === undefined || !this.withoutId.has(this.tagOf(node));
  }

  /** A node's id, if it has one. */
  idOf(node: Node): Name | undefined {
    const id = this.readId(node);
    return isName(id) ? id : undefined;
  }

  kindFor(tag: unknown): Kind | undefined {
    return Object.is(tag, this.last.tag)
      ? this.last.kind
      : typeof tag === "string"
        ? this.lookUpRecent(tag)
        : this.lookUp(tag);
  }

  private lookUpRecent(tag: string): Kind | undefined {
    const at = (tag.length * 9 + tag.charCodeAt(0)) & 127;
    const recent = this.recent[at];
    this.last =
      recent !== undefined && recent.tag === tag
        ? recent
        : (this.recent[at] = { tag, kind: this.lookUp(tag) });
    return this.last.kind;
  }

  private lookUp(tag: unknown): Kind | undefined {
    return this.kinds.get(tag) ?? (isName(tag) ? this.defaultKind : undefined);
  }

  /** The kind of a node that should have a known one. */
  kindOf(node: Node, where?: Where): Kind {
    return (
      this.kindFor(this.tagOf(node)) ??
      this.unknownKind ??
      fail("unknown-kind", explainKind(this, node), where?.path)
    );
  }

  /** The kind of a part that stands in a slot. */
  kindIn(slot: Slot, part: Node, where?: Where): Kind {
    return slot.carrierKind?.(part) ?? this.kindOf(part, where);
  }
}

/** A copy that shares all that this one has learnt. One that inherited would have a hidden class of its own, and slow all reads. */
export function schemaView(schema: Schema): Schema {
  return Object.assign(new Schema(), schema);
}

/** A view for reading invalid trees: a node of an unknown kind counts as a leaf. */
export function lenientView(schema: Schema): Schema {
  return Object.assign(schemaView(schema), { unknownKind: new Kind(-1, []) });
}

/** Why a value is no node of this type. */
export function explainKind(schema: Schema, value: unknown): string {
  if (!isRecord(value))
    return `found ${show(value)}; expected a node.${Array.isArray(value) && schema.kindFor(schema.tagOf(value as never)) ? " Convert each node that is a list to a record first." : ""}`;
  const tag = schema.tagOf(value);
  if (tag !== undefined || schema.untagged) return foundUnknown("kind", tag, schema.names);
  const misspelt = Object.keys(value).find(
    (key) => key.trim().toLowerCase() === schema.tagKey!.toLowerCase(),
  );
  return `found ${misspelt ? `the field ${show(misspelt)}` : "an object with no kind"}; expected the field ${show(schema.tagKey)}.`;
}

/** Whether the type's nodes can keep their kind in a field. */
export function hasTags(schema: Schema): boolean {
  return schema.tagKey !== undefined;
}
