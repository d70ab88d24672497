// `diff`: the operations that turn one tree into another, from their pairing.
//
// A patch is written from the top of the later tree down. By the time a node's children are placed, all
// its ancestors stand where they will stay, so no move can lead into the node that moves. Removals come
// last, once everything that is still wanted has moved out.

import { pairTrees } from "../../pair/by-content/pair-trees";
import { subtreesOf, type Occurrence } from "../../pair/occurrence";
import { modeOf } from "../../pair/parts";
import { unmoved } from "../../pair/unmoved";
import { seal, type Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { spliced } from "../../shape/splice";
import { equalFields } from "../../value/equals";
import { hasOwn, own } from "../../value/object";
import { changedKeys } from "../by-key";
import { isIgnored, withoutMeta } from "../meta";
import { Guards } from "./guards";
import { keepsList, Layout } from "./layout";
import { toPointer, type Patch } from "./operations";

export function diffTrees(schema: Schema, a: Node, b: Node, isGuarded: boolean, isLoaded = false): Patch {
  const { later } = pairTrees(schema, a, b, isLoaded ? "loaded patch" : "patch");
  const patch = new Differ(isGuarded ? new Guards() : undefined).run(later);
  return schema.meta
    ? patch.map((op) => ("value" in op ? { ...op, value: withoutMeta(schema, op.value) } : op))
    : patch;
}

class Differ {
  private readonly ops: Patch = [];
  private readonly layout = new Layout();
  /** The removals, which wait until all else is written. */
  private readonly last: (() => void)[] = [];

  constructor(private readonly guards: Guards | undefined) {}

  run(root: Occurrence): Patch {
    for (const next of subtreesOf([root], ({ hasChanges }) => hasChanges)) {
      const old = next.partner;
      if (old) for (const key of next.kind.keysOf(old.node, next.node)) this.diffKey(old, next, key);
      else for (const child of next.unfold()) if (child.partner) this.move(child);
    }
    for (const step of this.last) step();
    return this.guards ? [...this.guards.tests.values(), ...this.ops] : this.ops;
  }

  private diffKey(old: Occurrence, next: Occurrence, key: string): void {
    if (isIgnored(old, next, key)) return;
    const [olds, news] = [old.childrenIn(key), next.childrenIn(key)];
    if (keepsList(old, next, key)) return this.diffList(old, key, olds, news);
    const value = own(next.node, key);
    if (
      olds.length + news.length === 0
        ? equalFields(key, own(old.node, key), value, old.schema.meta)
        : news.some(unmoved(news))
    )
      return;
    this.guards?.holder(old);
    if (olds.length + news.length === 0) return this.diffField(old, key, value);
    const isOnlyLeft = olds.length === 1 && olds[0].partner && olds[0].at === undefined;
    if (!isOnlyLeft) this.guards?.field(old, key);

    const hasContent = (): boolean =>
      isOnlyLeft ? !this.layout.moved.has(olds[0]) : own(old.node, key) !== undefined;
    const write = (content: unknown, isTaken = hasContent()): void => {
      const path = this.pointer(old, key);
      if (content !== undefined) this.ops.push({ op: isTaken ? "replace" : "add", path, value: content });
      else if (isTaken) this.ops.push({ op: "remove", path });
    };
    if (news.length === 0) return void this.last.push(() => write(value));

    const isSingle = news[0].at === undefined;
    const isSetAside = this.holdsWanted(olds, isSingle ? news[0].partner : undefined);
    if (isSetAside) this.setAside(old, key, olds[0], !isOnlyLeft);
    const content = news.filter(({ partner }) => !partner).map(withoutPaired);
    if (content.length || !isSingle) write(isSingle ? content[0] : content, !isSetAside && hasContent());
    for (const occurrence of news) if (occurrence.partner) this.move(occurrence);
  }

  private diffField(old: Occurrence, field: string, value: unknown): void {
    const isByKey = modeOf(old, field) === "key";
    const pointer = this.pointer(old, field);
    const before = own(old.node, field);
    for (const change of isByKey
      ? changedKeys(field, before, value, old.schema.meta)
      : [{ keys: [], before, after: value }]) {
      const path = pointer + toPointer(change.keys);
      this.guards?.value(old, [field, ...change.keys], change.before);
      if (change.after === undefined) this.ops.push({ op: "remove", path });
      else this.ops.push({ op: change.before === undefined ? "add" : "replace", path, value: change.after });
    }
  }

  private diffList(
    old: Occurrence,
    key: string,
    olds: readonly Occurrence[],
    news: readonly Occurrence[],
  ): void {
    const { guards, layout } = this;
    const isUnmoved = unmoved(news);
    let after = -1;
    for (const occurrence of news) {
      if (isUnmoved(occurrence)) {
        after = occurrence.partner!.at!;
        continue;
      }
      guards?.holder(old);
      if (olds.length === 0) guards?.field(old, key);
      for (const neighbour of olds.slice(Math.max(after, 0), after + 2)) guards?.identity(neighbour);
      if (occurrence.partner) this.move(occurrence);
      else {
        layout.change(occurrence, 1);
        const path = toPointer(layout.pathOf(occurrence));
        this.ops.push({ op: "add", path, value: withoutPaired(occurrence) });
      }
    }
    for (const occurrence of olds) {
      if (occurrence.partner) continue;
      guards?.content(occurrence);
      this.last.push(() => {
        layout.change(occurrence, -1);
        this.ops.push({ op: "remove", path: toPointer(layout.pathOf(occurrence)) });
      });
    }
  }

  /** Whether any node in or beneath these occurrences, other than `except`, has yet to move out. */
  private holdsWanted(occurrences: readonly Occurrence[], except: Occurrence | undefined): boolean {
    const todo = [...occurrences];
    for (const occurrence of todo) {
      if (occurrence.partner && occurrence !== except && !this.layout.moved.has(occurrence)) return true;
      if (!occurrence.partner && occurrence.holdsPaired)
        for (const child of occurrence.unfold()) todo.push(child);
    }
    return false;
  }

  /** Writing over a slot would lose what it holds, so that waits under a spare key of the same node. */
  private setAside(holder: Occurrence, key: string, content: Occurrence, leavesRest: boolean): void {
    let spare = `${key}-was`;
    while (hasOwn(holder.node, spare) || hasOwn(holder.partner!.node, spare)) spare += "_";
    this.ops.push({ op: "move", from: this.pointer(holder, key), path: this.pointer(holder, spare) });
    this.layout.cellOf(content).slotCells.key = spare;
    if (leavesRest) this.last.push(() => this.ops.push({ op: "remove", path: this.pointer(holder, spare) }));
  }

  private move(next: Occurrence): void {
    const { layout } = this;
    const old = next.partner!;
    this.guards?.identity(old);
    const from = layout.pathOf(old);
    layout.change(old, -1);
    layout.change(next, 1);
    layout.moved.add(old);
    const path = layout.pathOf(next);
    const fork = from.length - 1;
    const entersLaterSibling =
      old.at !== undefined &&
      path.length > from.length &&
      path[fork] >= from[fork] &&
      from.every((key, at) => at === fork || key === path[at]);
    if (entersLaterSibling) {
      // RFC 6902 reads the target after the removal, and some libraries before it. Stepping behind that
      // sibling first gives a target that reads the same either way.
      const start = toPointer(from);
      from[fork] = (path[fork] as number) + 1;
      this.ops.push({ op: "move", from: start, path: toPointer(from) });
    }
    this.ops.push({ op: "move", from: toPointer(from), path: toPointer(path) });
  }

  private pointer(occurrence: Occurrence, key: string): string {
    return toPointer([...this.layout.pathOf(this.layout.standing(occurrence)), key]);
  }
}

/** A new subtree, less the descendants that will move into it. */
function withoutPaired(top: Occurrence): unknown {
  if (!top.holdsPaired) return top.node;
  const holders = subtreesOf([top], (part) => !part.partner && part.holdsPaired);
  const pruned = new Map<Occurrence, Node>();
  for (const occurrence of holders.reverse()) {
    const affected = occurrence.unfold().filter((child) => child.partner ?? child.holdsPaired);
    const splices = affected.map((child) => ({
      slot: child.via,
      at: child.at,
      count: 1,
      items: child.partner ? [] : [pruned.get(child)],
    }));
    const { kind, node } = occurrence;
    pruned.set(occurrence, seal(top.schema, spliced(kind, node, splices), kind, false));
  }
  return pruned.get(top)!;
}
