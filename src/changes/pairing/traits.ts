// What a node without an id can be known by. All of it follows from content, and none from identity.

import type { Occurrence } from "../../match/occurrence";
import { digester, toNumber, type Digest } from "../../value/hash";
import type { FieldTest, Meta } from "../../value/meta";
import { isObject } from "../../value/object";
import { fieldsOf, nearest } from "../parts";

/** Where a root has some of these fields, it came from a parser, and they shift with every edit above them. */
const POSITIONS = ["start", "end", "loc", "range", "position", "span", "pos", "offset"];

/** How many descendants go into a node's features. */
const SAMPLE = 32;

/** How many nodes of the earlier tree are asked whether they bear a name. */
const CENSUS = 1000;

export class Traits {
  /** The fields that say nothing of which node is which, though they may still differ. */
  readonly positions: ReadonlySet<string> | undefined;
  private readonly digest: (value: unknown) => Digest;
  private census: { readonly counts: Map<string, number>; readonly isComplete: boolean } | undefined;

  /** Both trees are immutable. */
  constructor(private readonly earlier: Occurrence) {
    this.positions = positionsOf(earlier);
    this.digest = digester(earlier.node, either(earlier.schema.meta, this.positions));
  }

  /** A number that is the same for equal subtrees. The first one costs the subtree's size. */
  content({ node }: Occurrence): number {
    return toNumber(this.digest(node));
  }

  /** A node's own fields, each as text, in the order of their keys. */
  private fields(occurrence: Occurrence, passes?: (value: unknown) => boolean): string[] {
    const fields: string[] = [];
    for (const [keys, value] of fieldsOf(occurrence)) {
      if (keys.some((key) => this.positions?.has(key)) || (passes && !passes(value))) continue;
      fields.push(`${keys}=${isObject(value) ? toNumber(this.digest([value])) : String(value)}`);
    }
    return fields.sort();
  }

  /** A node's kind and all of its own fields. */
  label(occurrence: Occurrence): string {
    if (occurrence.isScalar) return JSON.stringify(occurrence.node);
    return [occurrence.tag, ...this.fields(occurrence)].join("\0");
  }

  /** The label, unless it has nothing but flags, which many nodes have in common. */
  tellingLabel(occurrence: Occurrence): string | undefined {
    const tells = (value: unknown): boolean => value !== "" && value !== null && typeof value !== "boolean";
    return this.fields(occurrence, tells).length > 0 ? this.label(occurrence) : undefined;
  }

  /** A node's kind and its own texts, if it has any. */
  name(occurrence: Occurrence): string | undefined {
    const texts = this.fields(occurrence, (value) => typeof value === "string" && value !== "");
    return texts.length > 0 ? [occurrence.tag, ...texts].join("\0") : undefined;
  }

  /** A node's fields and their words, and the labels of its nearest descendants. */
  features(occurrence: Occurrence): Set<string> {
    const features = new Set(this.fields(occurrence));
    for (const [, value] of fieldsOf(occurrence))
      if (typeof value === "string") for (const word of wordsOf(value).slice(0, SAMPLE)) features.add(word);
    for (const below of nearest(occurrence, SAMPLE).slice(1)) features.add(`\0${this.label(below)}`);
    return features;
  }

  /** Whether no other node of the earlier tree goes by this one's name: `"maybe"` in a tree too large to tell. */
  isUnique(old: Occurrence): boolean | "maybe" {
    const keyOf = (node: Occurrence): string => this.name(node) ?? this.label(node);
    if (!this.census) {
      const sample = nearest(this.earlier, CENSUS);
      const counts = new Map<string, number>();
      for (const key of sample.filter(({ isFixed }) => !isFixed).map(keyOf))
        counts.set(key, (counts.get(key) ?? 0) + 1);
      this.census = { counts, isComplete: sample.length < CENSUS };
    }
    return (this.census.counts.get(keyOf(old)) ?? 0) <= 1 && (this.census.isComplete || "maybe");
  }
}

/** Digests are remembered by the very test that they ignore, so each combination is made once. */
const combinations = /* @__PURE__ */ new WeakMap<Meta, Map<string, FieldTest>>();

function either(meta: Meta | undefined, names: ReadonlySet<string> | undefined): FieldTest | undefined {
  if (!meta || !names) return meta ?? names;
  const [known, key] = [combinations.get(meta) ?? new Map<string, FieldTest>(), [...names].join()];
  if (!known.has(key)) known.set(key, { has: (name, holder) => names.has(name) || meta.has(name, holder) });
  combinations.set(meta, known);
  return known.get(key);
}

/** The fields in which a tree keeps source positions that were not declared as such, if it has any. */
export function positionsOf(root: Occurrence): ReadonlySet<string> | undefined {
  const positions = fieldsOf(root.isFixed ? (root.peek(1)[0] ?? root) : root).flatMap(([[key]]) =>
    POSITIONS.includes(key) ? key : [],
  );
  return positions.length > 0 ? new Set(positions.sort()) : undefined;
}

export function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}
