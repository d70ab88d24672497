import { fail, show, type Path } from "../error";
import { among } from "../suggest";
import type { Drafts } from "../value/drafts";
import { isObject, read, type Container } from "../value/object";
import type { Rule } from "./rule";

/** A node, as the runtime sees it. */
export type Node = Container;

/** The value of a tag or an id. */
export type Name = string | number;

/** A field that holds nodes. */
export interface SlotRule {
  readonly name: string;
  /** The kinds that it takes; `undefined` for all. */
  readonly accepts: ReadonlySet<unknown> | undefined;
  /** Absent in a described tree, where a slot may hold a node, a list with holes, or nothing. */
  readonly rule: Rule | undefined;
}

export interface FieldRule {
  readonly name: string;
  readonly rule: Rule;
  readonly isSlot: boolean;
}

export interface Kind {
  /** Its position among the kinds; -1 for an entry that serves many. */
  readonly index: number;
  readonly slots: readonly SlotRule[];
  /** All that a node has beside its tag, in the order of its keys. Absent in a described tree. */
  readonly fields: readonly FieldRule[] | undefined;
  /** The invariants over a whole node: returns a message if one fails. */
  readonly check: ((node: Node) => string | undefined) | undefined;
}

/** Evidence that a subtree is immutable and valid under a schema. The id index is a stronger proof. */
export interface Proof {
  readonly schema: Schema;
}

interface Recent {
  tag: string;
  kind: Kind | undefined;
}

/** A compiled tree type. It is its own plainest proof. */
export class Schema implements Proof {
  readonly schema: Schema = this;
  readonly kinds = new Map<unknown, Kind>();
  /** The keys of `kinds`, each once, in the order of the declaration. */
  readonly names: Name[] = [];
  readonly groups = new Map<unknown, ReadonlySet<unknown>>();
  readonly aliases = new Map<string, Name>();
  /** Kinds dropped by `without`. A table may still name them. */
  readonly retired = new Set<string>();
  /** The `_` entry of a described tree. */
  fallback: Kind | undefined;
  /** Proofs for heavy nodes, and for roots that we did not build. */
  readonly proofs = new WeakMap<object, Proof>();
  /** The id index of each root that has no proof, and the anchors by which other versions find one. */
  readonly indexes = new WeakMap<object, Proof>();
  readonly anchors = new WeakMap<object, unknown>();
  /** By field, how `diff` and `merge` go into its values. */
  readonly mergeBy = new Map<string, "key" | "text">();

  /** What `kindOf` makes of an unknown kind. Only a lenient view has it. */
  private stranger: Kind | undefined;
  /** The last tag of each length, modulo 16, and its kind. A hit here takes half as long as one in `kinds`. */
  private readonly recent = Array.from({ length: 16 }, (): Recent => ({ tag: "", kind: undefined }));

  constructor(
    readonly tag: string,
    readonly id: string | undefined,
    readonly newId: () => Name,
    readonly isDescribed: boolean,
    /** What ids and references may be. */
    readonly idTypes: readonly string[],
    readonly drafts: Drafts,
  ) {}

  kindFor(tag: unknown): Kind | undefined {
    if (typeof tag !== "string") return this.lookUp(tag);
    const recent = this.recent[tag.length & 15];
    if (recent.tag === tag && recent.kind) return recent.kind;
    recent.tag = tag;
    return (recent.kind = this.lookUp(tag));
  }

  private lookUp(tag: unknown): Kind | undefined {
    return this.kinds.get(tag) ?? (isName(tag) ? this.fallback : undefined);
  }

  /** The kind of a node that should have a known one. */
  kindOf(node: Node, where?: { readonly path: Path }): Kind {
    return (
      this.kindFor(read(node, this.tag)) ??
      this.stranger ??
      fail("unknown-kind", this.explainKind(node), where?.path)
    );
  }

  /** A view of this schema for reading invalid trees: a node of an unknown kind counts as a leaf. */
  lenient(): Schema {
    // A view that inherited from this schema would give each schema a hidden class of its own, and slow all reads.
    const view = Object.assign(
      new Schema(this.tag, this.id, this.newId, this.isDescribed, this.idTypes, this.drafts),
      this,
    );
    view.stranger = { index: -1, slots: [], fields: undefined, check: undefined };
    return view;
  }

  /** A node's id, if it has one. */
  idOf(node: Node): Name | undefined {
    const id = this.id === undefined ? undefined : read(node, this.id);
    return isName(id) ? id : undefined;
  }

  /** Why a value is no node of this type. */
  explainKind(value: unknown): string {
    if (!isObject(value) || Array.isArray(value)) return `found ${show(value)}; expected a node.`;
    const tag = value[this.tag];
    if (tag !== undefined) return `found the unknown kind ${show(tag)}; ${among(tag, this.names)}`;
    const misspelt = Object.keys(value).find((key) => key.trim().toLowerCase() === this.tag.toLowerCase());
    return `found ${misspelt ? `the field ${show(misspelt)}` : "an object with no kind"}; expected the field ${show(this.tag)}.`;
  }

  /** A predicate for a kind or a group. */
  guard(name: unknown): (node: Node) => boolean {
    const { tag } = this;
    const group = this.groups.get(name);
    if (group) return (node) => group.has(node[tag]);
    if (this.kindFor(name)) return (node) => node[tag] === name;
    fail(
      "unknown-kind",
      `Found ${show(name)} as a kind or group; ${among(name, [...this.names, ...this.groups.keys()])}`,
    );
  }

  /** Refuses a node that is not of a kind or group, if one is named. */
  expect(node: Node, name: unknown, where?: { readonly path: Path }): void {
    if (name === undefined || this.guard(name)(node)) return;
    fail("wrong-kind", `found a node of kind ${show(node[this.tag])}; expected ${show(name)}.`, where?.path);
  }
}

export function isName(value: unknown): value is Name {
  return typeof value === "string" || typeof value === "number";
}

/** The position of a slot among those of a kind, or -1. */
export function slotIndex({ slots }: Kind, name: unknown): number {
  for (let at = 0; at < slots.length; at++) if (slots[at].name === name) return at;
  return -1;
}
