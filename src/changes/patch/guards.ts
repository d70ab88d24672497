// The `test` operations of a guarded patch. They all run first, so their paths are those of the base.
//
// A node with an id is known by it. One without is known by what it and the nodes above it hold, and by
// what tells it from siblings that look the same. Each of those is a bounded sample, so that the tests
// grow with the change and not with the tree.

import type { Path } from "../../error";
import type { Occurrence } from "../../pair/occurrence";
import { contentOf, fieldsOf, nearest, type OwnField } from "../../pair/parts";
import { pathOf, scopeAt } from "../../read/position";
import { storedTag, type Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { scopeOf } from "../../shape/scope";
import { getOrInsert } from "../../value/map";
import { isJsonScalar, isObject, own, valueAt, type Container } from "../../value/object";
import { strictDifference } from "../../value/same";
import { scopeAlong, type Scope } from "../../value/scope";
import { isPlain } from "../../value/value-type";
import { withoutMeta } from "../meta";
import { toPointer, type Operation } from "./operations";

/** A subtree of up to so many nodes is tested whole. */
const SMALL = 8;

/** How many values are sampled beneath a node, and among how many descendants. */
const SAMPLE = 3;
const REACH = 24;

/** How many nodes above one are tested. A place that agrees in all of those is taken for the same. */
const LEVELS = 16;

/** From how many siblings that pass its sample, on either side, a node is told apart. */
const RIVALS = 4;

/** A value, and the keys that lead to it from a node. */
type Probe = [keys: Path, value: unknown];

/** A child's sample, and the children of its slot that have the same one. */
interface Lookalikes {
  readonly probes: readonly Probe[];
  readonly members: Occurrence[];
}

export class Guards {
  readonly tests = new Map<string, Operation>();
  /** For each node that has been pinned, how many levels above it were pinned with it. */
  private readonly pinned = new Map<Occurrence, number>();
  private readonly lookalikes = new Map<Occurrence, [group: Lookalikes, at: number]>();
  private readonly small = new Map<Occurrence, boolean>();

  constructor(
    private readonly schema: Schema,
    private readonly root: Node,
  ) {}

  /** The subtree is about to be lost, so all of it must be as it was. */
  content(old: Occurrence): void {
    this.add(old.path, old.node);
    if (old.id === undefined) this.pin(old, true);
  }

  /** The node must be the one that it was. */
  identity(old: Occurrence): void {
    if (old.id === undefined && this.isSmall(old)) this.content(old);
    else this.pin(old, false);
  }

  /** The part is about to be written to. There is only one root, so without an id its kind must do. */
  holder(old: Occurrence): void {
    if (old.holder && old.isFixed) this.holder(old.holder);
    else if (old.holder || old.id !== undefined) this.identity(old);
    else this.probe(old, tagProbes(old));
  }

  field(old: Occurrence, key: string): void {
    this.value(old, old.kind.slotIn(old.node, key)?.keys() ?? [key], contentOf(old, key));
  }

  /** JSON Patch cannot test that a key is absent, except by testing all that holds it. That is done if it is small. */
  value(old: Occurrence, keys: Path, value: unknown): void {
    const { path } = old;
    if (value !== undefined) return this.add([...path, ...keys], value);
    const above = keys.slice(0, -1);
    const holder = above.reduce<unknown>((record, key) => own(record as object, key), old.node);
    if (
      above.length > 0 ? isSmallValue(holder, scopeAlong(scopeAt(old), old.node, above)) : this.isSmall(old)
    )
      this.add([...path, ...above], holder);
  }

  /** Tests that a node is the one that it was, and so are those above it up to an id. `isTested` says that the node's own content needs no sample. */
  private pin(start: Occurrence, isTested: boolean): void {
    for (
      let [old, levels] = [start, LEVELS];
      (this.pinned.get(old) ?? 0) < levels;
      old = old.holder!, levels--
    ) {
      const isNew = !this.pinned.has(old);
      this.pinned.set(old, levels);
      if (old.id !== undefined) return this.probe(old, [[old.schema.idPath, old.id]]);
      if (!old.holder) return;
      if (isNew) this.tellApart(old, isTested && old === start);
    }
  }

  /** It is remembered, as a look at a record under a `"*"` costs all of its keys. */
  private isSmall(old: Occurrence): boolean {
    return getOrInsert(this.small, old, () => nearest(old, SMALL + 1).length <= SMALL);
  }

  private tellApart(old: Occurrence, isTested: boolean): void {
    if (old.isScalar || old.isFixed) return;
    if (old.at === undefined) return this.probe(old, isTested ? [] : sampleOf(old));
    const [{ probes, members }, at] = this.lookalikesOf(old);
    if (!isTested) this.probe(old, probes);
    if (members.length === 1) return;
    // Any shift of the list puts another node where the first or the last of them stood.
    for (const end of [members[0], members.at(-1)!]) if (end !== old) this.probe(end, probes);
    for (const rival of isTested ? [] : members.slice(Math.max(0, at - RIVALS), at + RIVALS + 1))
      this.probe(old, differenceOf(old, rival));
  }

  private lookalikesOf(old: Occurrence): [Lookalikes, number] {
    const groups = new Map<string, Lookalikes>();
    for (const sibling of this.lookalikes.has(old) ? [] : old.holder!.childrenIn(old.via.key)) {
      if (sibling.isScalar) continue;
      const probes = sampleOf(sibling);
      const key = probes
        .map(([keys, value]) => `${keys}=${String(value)}`)
        .sort()
        .join();
      const group = getOrInsert(groups, key, (): Lookalikes => ({ probes, members: [] }));
      this.lookalikes.set(sibling, [group, group.members.push(sibling) - 1]);
    }
    return this.lookalikes.get(old)!;
  }

  private probe(old: Occurrence, probes: readonly Probe[]): void {
    for (const [keys, value] of probes) this.add([...old.path, ...keys], value);
  }

  private add(keys: Path, value: unknown): void {
    const path = toPointer(keys);
    const scope = scopeAlong(scopeOf(this.schema), this.root, keys);
    if (!scope?.isEmpty(value))
      this.tests.set(path, { op: "test", path, value: withoutMeta(this.schema, value, scope) });
  }
}

function isSmallValue(value: unknown, top: Scope | undefined): boolean {
  const parts: [unknown, Scope | undefined][] = [[value, top]];
  for (const [part, scope] of parts) {
    if (isObject(part))
      for (const key in part)
        if (
          !scope?.isMeta(key, part) &&
          parts.push([part[key], scopeAlong(scope, part, [key])]) > SMALL * SMALL
        )
          return false;
  }
  return true;
}

/** A node's own scalars, and a few from its fields and descendants: texts if there are any, as those tell most. */
function sampleOf(top: Occurrence): Probe[] {
  const own: Probe[] = [];
  const beneath: Probe[] = [];
  for (const old of nearest(top, REACH)) {
    const path = pathOf(old, top);
    if (old.isFixed) continue;
    // A wrapper is known by the node in it.
    if (old.id !== undefined && !top.isNode) return [[[...path, ...old.schema.idPath], old.id]];
    const parts = fieldsOf(old).map(([keys, value, scope]): OwnField => [[...path, ...keys], value, scope]);
    const count = old === top ? parts.length : 0;
    for (const [at, [keys, value, scope]] of parts.entries()) {
      if (isJsonScalar(value)) (at < count ? own : beneath).push([keys, value]);
      else if (isObject(value) && (Array.isArray(value) || isPlain(value)))
        for (const key in value) {
          if (parts.length >= REACH) break;
          if (!scope?.omits(key, value))
            parts.push([[...keys, key], (value as Container)[key], scopeAlong(scope, value, [key])]);
        }
    }
  }
  const texts = beneath.filter(([, value]) => typeof value === "string" && value !== "");
  const probes = [...own, ...(texts.length > 0 ? texts : beneath).slice(0, SAMPLE)];
  return probes.length > 0 ? probes : tagProbes(top);
}

/** A test of a node's tag, if it has one. */
function tagProbes({ node, schema, isNode }: Occurrence): Probe[] {
  const probe = isNode ? storedTag(schema, node) : undefined;
  return probe ? [probe] : [];
}

/** A test that a node passes and a rival fails, if a small one shows at their first difference. */
function differenceOf(old: Occurrence, rival: Occurrence): Probe[] {
  const keys = strictDifference(old.node, rival.node, scopeAt(old)) ?? [];
  const value = valueAt(old.node, keys);
  return keys.length > 0 &&
    value !== undefined &&
    isSmallValue(value, scopeAlong(scopeAt(old), old.node, keys))
    ? [[keys, value]]
    : [];
}
