// What a node without an id can be recognized by: its content, its own fields, its texts. Nothing here
// depends on which objects two trees share.

import { scopeAt } from "../../read/position";
import type { Kind } from "../../shape/kind";
import type { Node } from "../../shape/node";
import { digester, mix, toNumber, type Digest } from "../../value/hash";
import { getOrInsert, groupBy } from "../../value/map";
import { isObject } from "../../value/object";
import type { Scope } from "../../value/scope";
import type { Occurrence } from "../occurrence";
import { fieldsOf, nearest } from "../parts";

/** Where a root has some of these fields, it came from a parser, and they shift with every edit above them. */
const POSITIONS = ["start", "end", "loc", "range", "position", "span", "pos", "offset"];

/** How many descendants go into a node's features. */
const SAMPLE = 32;

/** Among how many nodes of the earlier tree a name is looked for, to tell whether it is unique. */
const CENSUS = 1000;

/** How much of a subtree goes into its sketch: the levels beneath its top, the items of a list, the letters of a text. */
const SKETCH_LEVELS = 3;
const SKETCH_ITEMS = 2;
const SKETCH_TEXT = 64;

interface Profile {
  /** A node's own fields, each as text. */
  readonly fields: readonly string[];
  readonly label: string;
  readonly name: string | undefined;
  /** Whether any field is more than a flag, `null` or an empty text. */
  readonly tells: boolean;
}

export class Traits {
  /** A number for each key that a sketch has met. */
  private readonly keys = new Map<string, number>();
  private readonly profiles = new Map<Occurrence, Profile>();
  /** The fields that say nothing of which node is which, though they may still differ. */
  readonly positions: ReadonlySet<string> | undefined;
  private readonly digest: (value: unknown, scope?: Scope) => Digest;
  private census: { readonly byTexts: Map<number, Occurrence[]>; readonly isComplete: boolean } | undefined;

  /** Both trees are immutable. */
  constructor(private readonly earlier: Occurrence) {
    this.positions = positionsOf(earlier);
    this.digest = digester(earlier.node, this.positions);
  }

  /** A number that is the same for equal subtrees. The first one costs the subtree's size. */
  content(part: Occurrence): number {
    return toNumber(this.digest(part.node, scopeAt(part)));
  }

  /**
   * A quick number that is the same for equal subtrees, from the scalars in their first levels and first items. It
   * is negative if it left something out, so that subtrees which differ may well have the same.
   */
  sketch({ node, kind, schema, isScalar }: Occurrence, levels = SKETCH_LEVELS): number {
    const { positions } = this;
    let isPartial = false;
    const ofScalar = (value: unknown): number => {
      const text = typeof value === "string" ? value : `\0${String(value)}`;
      let sum = text.length;
      isPartial ||= sum > SKETCH_TEXT || isObject(value);
      for (let at = 0; at < text.length && at < SKETCH_TEXT; at++) sum = mix(sum, text.charCodeAt(at));
      return sum;
    };
    const ofKey = (key: string): number => getOrInsert(this.keys, key, () => this.keys.size);
    const ofPart = (part: Node, kind: Kind, depth: number): number => {
      // A kind of its own stands for the tag, which spares reading that letter by letter.
      const tag = kind.index >= 0 ? schema.tagOf(part) : undefined;
      let sum = kind.index;
      // The order of keys does not count. Only a scope knows the meta in a carrier or in data, so those are left out.
      for (const key in kind.isCarrier && (schema.meta || kind.isList) ? ((isPartial = true), {}) : part) {
        const value = part[key];
        if (value === undefined || schema.meta?.names.has(key) || positions?.has(key)) continue;
        if (!isObject(value)) sum += mix(value === tag ? 1 : ofScalar(value), ofKey(key));
        else isPartial ||= !kind.slotIn(part, key);
      }
      for (const slot of levels > 0 ? kind.slotsOf(part) : []) {
        const items = slot.items(part);
        let inSlot = items.length;
        isPartial ||= items.length > (depth < levels ? SKETCH_ITEMS : 0);
        for (let at = 0; depth < levels && at < items.length && at < SKETCH_ITEMS; at++) {
          const item = items[at];
          inSlot = mix(
            inSlot,
            isObject(item) ? ofPart(item, schema.kindIn(slot, item), depth + 1) : ofScalar(item),
          );
        }
        if (items.length > 0) sum += mix(inSlot, ofKey(slot.key));
      }
      return sum | 0;
    };
    const sum = (isScalar ? ofScalar(node) : ofPart(node, kind, 0)) >>> 2;
    return isPartial ? ~sum : sum;
  }

  /** A node's kind and all of its own fields. */
  label(occurrence: Occurrence): string {
    return this.profileOf(occurrence).label;
  }

  /** The label, unless it has nothing but flags, which many nodes have in common. */
  tellingLabel(occurrence: Occurrence): string | undefined {
    const { label, tells } = this.profileOf(occurrence);
    return tells ? label : undefined;
  }

  /** A node's kind and its own texts, if it has any. */
  name(occurrence: Occurrence): string | undefined {
    return this.profileOf(occurrence).name;
  }

  /** A node's fields and their words, and the labels of its nearest descendants. */
  features(occurrence: Occurrence): Set<unknown> {
    const features = new Set<unknown>(this.profileOf(occurrence).fields);
    for (const [, value] of fieldsOf(occurrence))
      if (typeof value === "string") for (const word of wordsOf(value).slice(0, SAMPLE)) features.add(word);
    for (const below of nearest(occurrence, SAMPLE).slice(1)) {
      const sketch = this.sketch(below, 0);
      features.add(sketch < 0 ? `\0${this.describe(below).label}` : sketch);
    }
    return features;
  }

  private profileOf(occurrence: Occurrence): Profile {
    return getOrInsert(this.profiles, occurrence, () => this.describe(occurrence));
  }

  private describe(occurrence: Occurrence): Profile {
    const { positions } = this;
    const fields: string[] = [];
    const texts: string[] = [];
    let tells = false;
    for (const [keys, value, scope] of fieldsOf(occurrence)) {
      if (positions && keys.some((key) => positions.has(key as string))) continue;
      const field = `${keys.join()}=${isObject(value) ? toNumber(scope ? this.digest(value, scope) : this.digest([value])) : String(value)}`;
      fields.push(field);
      if (typeof value === "string" && value !== "") texts.push(field);
      tells ||= value !== "" && value !== null && typeof value !== "boolean";
    }
    const kind = occurrence.isScalar ? JSON.stringify(occurrence.node) : String(occurrence.tag);
    const join = (parts: string[]): string => `${kind}\0${parts.sort().join("\0")}`;
    return { fields, label: join(fields), name: texts.length > 0 ? join(texts) : undefined, tells };
  }

  /** Whether no other node of the earlier tree goes by this one's name: `"maybe"` in a tree too large to tell. */
  isUnique(old: Occurrence): boolean | "maybe" {
    const keyOf = (node: Occurrence): string => this.name(node) ?? this.label(node);
    // Equal names have equal sums, which spares writing out the others.
    const lettersIn = ({ node, schema }: Occurrence): number => {
      let sum = 0;
      for (const key in node) {
        const value = node[key];
        if (typeof value === "string" && value && !schema.meta?.names.has(key) && !this.positions?.has(key))
          sum += mix(value.length, value.charCodeAt(value.length - 1));
      }
      return sum;
    };
    if (!this.census) {
      const sample = nearest(this.earlier, CENSUS);
      const nodes = sample.filter(({ isFixed }) => !isFixed);
      this.census = { byTexts: groupBy(nodes, lettersIn), isComplete: sample.length < CENSUS };
    }
    let count = 0;
    const isCommon = this.census.byTexts
      .get(lettersIn(old))
      ?.some((node) => keyOf(node) === keyOf(old) && ++count > 1);
    return !isCommon && (this.census.isComplete || "maybe");
  }
}

/** The fields in which a tree keeps source positions that were not declared as such, if it has any. */
export function positionsOf(root: Occurrence): ReadonlySet<string> | undefined {
  const positions = fieldsOf(root.isFixed ? (root.peek(1)[0] ?? root) : root).flatMap(([[key]]) =>
    POSITIONS.includes(key as string) ? (key as string) : [],
  );
  return positions.length > 0 ? new Set(positions.sort()) : undefined;
}

export function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The part of their members that two sets have in common. */
export function overlap(a: ReadonlySet<unknown>, b: ReadonlySet<unknown>): number {
  let common = 0;
  for (const member of a) if (b.has(member)) common++;
  return a.size + b.size === 0 ? 1 : common / (a.size + b.size - common);
}
