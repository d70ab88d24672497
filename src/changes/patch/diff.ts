// `diff`: the operations that turn one tree into another, from their pairing.
//
// A patch is written from the top of the later tree down. By the time a node's children are placed, all
// its ancestors stand where they will stay, so no move can lead into the node that moves. Removals come
// last, once everything that is still wanted has moved out.

import { pairTrees } from "../../pair/by-content/pair-trees";
import { subtreesOf, type Occurrence } from "../../pair/occurrence";
import { modeOf } from "../../pair/parts";
import { unmoved } from "../../pair/unmoved";
import { scopeAt, scopeUnder } from "../../read/position";
import { seal, type Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { spliced } from "../../shape/splice";
import { hasOwn, own, valueAt } from "../../value/object";
import { equalFields } from "../../value/same";
import { scopeAlong } from "../../value/scope";
import { changedKeys } from "../by-key";
import { isIgnored, isMeta, withoutMeta } from "../meta";
import { runOperations } from "./apply";
import { Guards } from "./guards";
import { keepsList, Layout } from "./layout";
import { toPointer, type Patch } from "./operations";

export function diffTrees(schema: Schema, a: Node, b: Node, isGuarded: boolean, isLoaded = false): Patch {
  const { later } = pairTrees(schema, a, b, isLoaded ? "loaded patch" : "patch");
  const patch = new Differ(isGuarded ? new Guards(schema, a) : undefined).run(later);
  return schema.hasStars ? [...patch, ...reorderings(later, runOperations(schema, a, patch))] : patch;
}

/**
 * The operations that put the keys under each `"*"` in their new order, given what the others make. JSON Patch knows
 * no order of keys. But to move a key onto itself takes it out and adds it last, and elsewhere does no harm.
 */
function reorderings(root: Occurrence, patched: unknown): Patch {
  const ops: Patch = [];
  const made = new Map<Occurrence | undefined, unknown>([[undefined, patched]]);
  for (const next of subtreesOf([root], ({ hasChanges }) => hasChanges)) {
    const { kind, node, holder, via, at } = next;
    const part = valueAt(made.get(holder), holder ? via.keys(at) : []) as Node;
    made.set(next, part);
    if (!kind.isReordered?.(part, node)) continue;
    const wanted = Object.keys(node).filter(
      (key) => own(part, key) !== undefined && kind.slotFor(key)?.star === "here",
    );
    let inOrder = 0;
    for (const key of Object.keys(part)) if (key === wanted[inOrder]) inOrder++;
    const pointer = toPointer(next.path);
    for (const key of wanted.slice(inOrder))
      ops.push({ op: "move", from: pointer + toPointer([key]), path: pointer + toPointer([key]) });
  }
  return ops;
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
    if (isMeta(next, key)) return this.resetMeta(old, key, own(next.node, key));
    const [olds, news] = [old.childrenIn(key), next.childrenIn(key)];
    if (keepsList(old, next, key)) return this.diffList(old, key, olds, news);
    const value = own(next.node, key);
    if (
      olds.length + news.length === 0
        ? equalFields(key, own(old.node, key), value, scopeUnder(next, key))
        : news.some(unmoved(news))
    )
      return;
    this.guards?.holder(old);
    if (olds.length + news.length === 0) return this.diffField(old, next, key);
    const isOnlyLeft = olds.length === 1 && olds[0].partner && olds[0].at === undefined;
    if (!isOnlyLeft) this.guards?.field(old, key);

    const hasContent = (): boolean =>
      isOnlyLeft ? !this.layout.moved.has(olds[0]) : own(old.node, key) !== undefined;
    const write = (content: unknown, isTaken = hasContent()): void => {
      const path = this.pointer(old, key);
      if (content !== undefined)
        this.ops.push({
          op: isTaken ? "replace" : "add",
          path,
          value: withoutMeta(old.schema, content, scopeUnder(next, key, content)),
        });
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

  /** Gives a node the meta of its new kind. The tree that gets the patch may have other meta or, if it was packed, none. */
  private resetMeta(old: Occurrence, key: string, value: unknown): void {
    const path = this.pointer(old, key);
    this.ops.push({ op: "add", path, value: value ?? null });
    if (value === undefined) this.ops.push({ op: "remove", path });
  }

  private diffField(old: Occurrence, next: Occurrence, field: string): void {
    const pointer = this.pointer(old, field);
    const [was, is, top] = [own(old.node, field), own(next.node, field), scopeUnder(next, field)];
    const changes =
      modeOf(old, field) === "key"
        ? changedKeys(field, was, is, top)
        : [{ keys: [], before: was, after: is }];
    for (const { keys, before, after } of changes) {
      const [path, scope] = [pointer + toPointer(keys), scopeAlong(top, is ?? was, keys)];
      // A record with nothing but meta may be absent from the tree that gets the patch.
      const isNew = before === undefined || scope?.isEmpty(before);
      this.guards?.value(old, [field, ...keys], isNew ? undefined : before);
      if (after === undefined) this.ops.push({ op: "remove", path });
      else
        this.ops.push({ op: isNew ? "add" : "replace", path, value: withoutMeta(old.schema, after, scope) });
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
        this.ops.push({
          op: "add",
          path,
          value: withoutMeta(old.schema, withoutPaired(occurrence), scopeAt(occurrence)),
        });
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
    pruned.set(occurrence, seal(top.schema, spliced(kind, node, splices, true), kind, false));
  }
  return pruned.get(top)!;
}
