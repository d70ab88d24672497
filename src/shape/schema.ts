import { fail, show, type Path } from "../error";
import { among, listed } from "../suggest";
import { copyValue } from "../value/copy";
import type { Drafts } from "../value/drafts";
import { freezeMarked } from "../value/marks";
import type { Meta } from "../value/meta";
import { copyRecord, hasOwn, isObject, own, put, read, toList } from "../value/object";
import { noKernels, type Kernels } from "./kernels";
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

interface Lookup {
  readonly tag: unknown;
  readonly kind: Kind | undefined;
}

/** A compiled tree type, and the one place that knows where its nodes keep their tags and ids. It is its own plainest proof. */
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
  fallback: Kind | undefined = undefined;
  /** Where the root stands. */
  readonly top = new Slot("");

  /** The key of the tag. Absent if no field is one. */
  tagKey: string | undefined = undefined;
  /** The kind of a node that has no tag. */
  untagged: ((node: Node) => unknown) | undefined = undefined;
  /** The keys that lead to the id. It is empty if nodes have none. */
  idPath: readonly string[] = [];
  newId!: () => Name;
  /** What ids and references may be. */
  idTypes: readonly string[] = ["string", "number"];
  isDescribed = false;
  hasCarriers = false;
  hasChecks = false;
  /** Whether strings, numbers and booleans may stand in slots. */
  hasScalars = false;
  /** The fields that do not count in comparisons: those of the options `meta` and `parent`. */
  meta: Meta | undefined = undefined;
  /** The same, if they also go by reference, as in a described tree. Each node that we give back then has a mark that says so. */
  carried: Meta | undefined = undefined;
  /** The field that links back up. Our nodes lack it. */
  parentKey: string | undefined = undefined;
  /** Lets in the fields of a node, as the sort of declaration says. */
  takeFields!: unknown;

  /** The generated code of a compiled type. */
  kernels: () => Kernels = noKernels;

  /** Proofs for heavy nodes, and for roots that we did not build. */
  readonly proofs = new WeakMap<object, Proof>();
  /** The id index of each root that has no proof, and the anchors by which other versions find one. */
  readonly indexes = new WeakMap<object, Proof>();
  readonly anchors = new WeakMap<object, unknown>();

  /** What `kindOf` makes of an unknown kind. Only a lenient view has it. */
  private stranger: Kind | undefined = undefined;
  /** The last tag that was looked up, and the last for each hash of length and first letter. `kinds` takes twice as long. */
  private last: Lookup = { tag: undefined, kind: undefined };
  private readonly recent: (Lookup | undefined)[] = new Array(128);

  constructor(readonly drafts: Drafts) {}

  get hasIds(): boolean {
    return this.idPath.length > 0;
  }

  get isForest(): boolean {
    return this.top.route !== undefined;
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

  /** An immutable, unchecked copy of a part that may be or hold drafts. */
  snapshot(part: unknown, keepDrafts?: boolean): Node {
    return copyValue(part, { keepDrafts, meta: this.carried }, this.drafts) as Node;
  }

  /** Freezes a new node, all of whose parts are immutable. */
  seal(node: Node, kind: Kind, isRoot: boolean): Node {
    return isRoot || (this.carried && !kind.isCarrier)
      ? freezeMarked(node, this.carried)
      : Object.freeze(node);
  }

  /** What stands where a node keeps its id. Comparing two as they are spares a look into each string. */
  readId(node: Node): unknown {
    const { idPath } = this;
    let value: unknown = idPath.length > 0 ? read(node, idPath[0]) : undefined;
    for (let at = 1; at < idPath.length; at++) value = isObject(value) ? read(value, idPath[at]) : undefined;
    return value;
  }

  /** A node's id, if it has one. */
  idOf(node: Node): Name | undefined {
    const id = this.readId(node);
    return isName(id) ? id : undefined;
  }

  /** Gives an id to a node that is not frozen yet. The records on the way are copied. */
  setId(node: Node, id: Name): Node {
    const { idPath } = this;
    let holder = node;
    for (let at = 1; at < idPath.length; at++) {
      const record = holder[idPath[at - 1]] ?? {};
      if (!isObject(record) || Array.isArray(record))
        fail(
          "invalid-field",
          `found ${show(record)} on the way to an id; expected an object.`,
          idPath.slice(0, at),
        );
      holder = holder[idPath[at - 1]] = copyRecord(record);
    }
    put(holder, idPath[idPath.length - 1], id);
    return node;
  }

  /** A new record with nothing but a node's tag. */
  blank(node: Node): Node {
    const blank: Node = {};
    put(blank, this.tagKey!, read(node, this.tagKey!));
    return blank;
  }

  /** A new, unchecked node with these fields. It gets a tag unless it is of its kind without one. */
  build(name: unknown, fields: Node): Node {
    const { tagKey, idPath } = this;
    const node: Node = {};
    if (tagKey !== undefined && this.untagged?.(fields) !== name) node[tagKey] = name;
    // The id keeps its place after the tag, whenever it is filled in.
    if (idPath.length === 1) node[idPath[0]] = undefined;
    for (const key in fields)
      if (hasOwn(fields, key) && (key !== tagKey || fields[key] !== undefined)) put(node, key, fields[key]);
    return node;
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
    return this.kinds.get(tag) ?? (isName(tag) ? this.fallback : undefined);
  }

  /** The kind of a node that should have a known one. */
  kindOf(node: Node, where?: Where): Kind {
    return (
      this.kindFor(this.tagOf(node)) ??
      this.stranger ??
      fail("unknown-kind", this.explainKind(node), where?.path)
    );
  }

  /** The kind of a part that stands in a slot. */
  kindIn(slot: Slot, part: Node, where?: Where): Kind {
    return slot.route?.(part) ?? this.kindOf(part, where);
  }

  /** A copy that shares all that this one has learnt. One that inherited would have a hidden class of its own, and slow all reads. */
  view(): Schema {
    return Object.assign(new Schema(this.drafts), this);
  }

  /** A view for reading invalid trees: a node of an unknown kind counts as a leaf. */
  lenient(): Schema {
    return Object.assign(this.view(), { stranger: new Kind(-1, []) });
  }

  /** Why a value is no node of this type. */
  explainKind(value: unknown): string {
    if (!isObject(value) || Array.isArray(value)) return `found ${show(value)}; expected a node.`;
    const tag = this.tagOf(value);
    if (tag !== undefined || this.untagged)
      return `found the unknown kind ${show(tag)}; ${among(tag, this.names)}`;
    const misspelt = Object.keys(value).find(
      (key) => key.trim().toLowerCase() === this.tagKey!.toLowerCase(),
    );
    return `found ${misspelt ? `the field ${show(misspelt)}` : "an object with no kind"}; expected the field ${show(this.tagKey)}.`;
  }

  /** The kinds that a kind, a group or a list of those stands for. */
  kindsNamed(test: unknown): ReadonlySet<unknown> {
    const kindsOf = (name: unknown): Iterable<unknown> =>
      this.groups.get(name) ??
      (this.kindFor(name) && [name]) ??
      fail(
        "unknown-kind",
        `Found ${show(name)} as a kind or group; ${among(name, [...this.names, ...this.groups.keys()])}`,
      );
    return new Set(toList(test).flatMap((name) => [...kindsOf(name)]));
  }

  /** A predicate for those kinds. */
  guard(test: unknown): (node: Node) => boolean {
    if (!this.groups.has(test) && this.kindFor(test)) return (node) => this.tagOf(node) === test;
    const kinds = this.groups.get(test) ?? this.kindsNamed(test);
    return (node) => kinds.has(this.tagOf(node));
  }

  /** Refuses a node that is not of a kind or group, if one is named. */
  expect(node: Node, name: unknown, where?: Where): void {
    if (name === undefined || this.guard(name)(node)) return;
    fail(
      "wrong-kind",
      `found a node of kind ${show(this.tagOf(node))}; expected ${listed(toList(name))}.`,
      where?.path,
    );
  }
}

/** The path and the value of a node's tag, if it has one stored. */
export function storedTag({ tagKey }: Schema, node: Node): [Path, unknown] | undefined {
  const tag = tagKey === undefined ? undefined : own(node, tagKey);
  return tag === undefined ? undefined : [[tagKey!], tag];
}
