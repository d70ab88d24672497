// A patch is written from the top of the later tree down. By the time a node's children are placed, all
// its ancestors stand where they will stay, so no move can lead into the node that moves. Removals come
// last, once everything that is still wanted has moved out.

import { withChildren } from "../edit/with-children";
import type { Key, Path } from "../error";
import { matchTrees } from "../match/match";
import { HOLE, rootSpot, type Spot } from "../match/spot";
import type { Node, Schema } from "../shape/schema";
import { equalFields } from "../value/equals";
import { hasOwn, isObject, keysOfBoth, own } from "../value/object";
import { Guards } from "./guards";
import { keepsList, Layout } from "./layout";
import { toPointer, type Patch } from "./pointer";
import { stayers } from "./stayers";

export function diffTrees(schema: Schema, a: Node, b: Node, isGuarded: boolean): Patch {
  const root = rootSpot(schema, b, true);
  matchTrees(rootSpot(schema, a, false), root, true);
  return new Differ(isGuarded ? new Guards() : undefined).run(root);
}

class Differ {
  private readonly ops: Patch = [];
  private readonly layout = new Layout();
  private readonly last: (() => void)[] = [];

  constructor(private readonly guards: Guards | undefined) {}

  run(root: Spot): Patch {
    const todo = root.isWhole ? [] : [root];
    for (const next of todo) {
      const old = next.partner;
      if (old) for (const key of keysOfBoth(old.node, next.node)) this.diffKey(old, next, key);
      for (const child of next.unfold()) {
        if (!old && child.partner) this.move(child);
        if (child.partner ? !child.isWhole : child.holdsMatch) todo.push(child);
      }
    }
    for (const step of this.last) step();
    return this.guards ? [...this.guards.tests.values(), ...this.ops] : this.ops;
  }

  private diffKey(old: Spot, next: Spot, key: string): void {
    const [olds, news] = [old.childrenIn(key), next.childrenIn(key)];
    if (keepsList(old, next, key)) return this.diffList(old, key, olds, news);
    const value = own(next.node, key);
    if (
      olds.length + news.length === 0 ? equalFields(key, own(old.node, key), value) : stayers(news).size > 0
    )
      return;
    this.guards?.holder(old);
    const isOnlyLeft = olds.length === 1 && olds[0].partner && olds[0].cursor.index === undefined;
    if (!isOnlyLeft) this.guards?.field(old, key);

    const hasContent = (): boolean =>
      isOnlyLeft ? !this.layout.moved.has(olds[0]) : own(old.node, key) !== undefined;
    const write = (content: unknown, isTaken = hasContent()): void => {
      const path = this.pointer(old, key);
      if (content !== undefined) this.ops.push({ op: isTaken ? "replace" : "add", path, value: content });
      else if (isTaken) this.ops.push({ op: "remove", path });
    };
    if (news.length === 0) return olds.length ? void this.last.push(() => write(value)) : write(value);

    const isSingle = !Array.isArray(value);
    const isSetAside = this.holdsWanted(olds, isSingle ? news[0].partner : undefined);
    if (isSetAside) this.setAside(old, key, olds[0], !isOnlyLeft);
    const content = news.filter(({ partner }) => !partner).map(withoutMatches);
    if (content.length || !isSingle) write(isSingle ? content[0] : content, !isSetAside && hasContent());
    for (const spot of news) if (spot.partner) this.move(spot);
  }

  private diffList(old: Spot, key: string, olds: readonly Spot[], news: readonly Spot[]): void {
    const { guards, layout } = this;
    const staying = stayers(news);
    let after = -1;
    for (const spot of news) {
      if (staying.has(spot)) {
        after = spot.partner!.cursor.index!;
        continue;
      }
      guards?.holder(old);
      if (olds.length === 0) guards?.field(old, key);
      for (const neighbour of olds.slice(Math.max(after, 0), after + 2)) guards?.identity(neighbour);
      if (spot.partner) this.move(spot);
      else {
        layout.change(spot, 1);
        this.ops.push({ op: "add", path: toPointer(layout.pathOf(spot)), value: withoutMatches(spot) });
      }
    }
    for (const spot of olds) {
      if (spot.partner) continue;
      guards?.content(spot);
      this.last.push(() => {
        layout.change(spot, -1);
        this.ops.push({ op: "remove", path: toPointer(layout.pathOf(spot)) });
      });
    }
  }

  /** Whether any node in or beneath these spots, other than `except`, has yet to move out. */
  private holdsWanted(spots: readonly Spot[], except: Spot | undefined): boolean {
    const todo = [...spots];
    for (const spot of todo) {
      if (spot.partner && spot !== except && !this.layout.moved.has(spot)) return true;
      if (!spot.partner && spot.holdsMatch) for (const child of spot.unfold()) todo.push(child);
    }
    return false;
  }

  /** Writing over a slot would lose what it holds, so that waits under a spare key of the same node. */
  private setAside(holder: Spot, key: string, content: Spot, leavesRest: boolean): void {
    let spare = `${key}-was`;
    while (hasOwn(holder.node, spare) || hasOwn(holder.partner!.node, spare)) spare += "_";
    this.ops.push({ op: "move", from: this.pointer(holder, key), path: this.pointer(holder, spare) });
    this.layout.cellOf(content).bin.key = spare;
    if (leavesRest) this.last.push(() => this.ops.push({ op: "remove", path: this.pointer(holder, spare) }));
  }

  private move(next: Spot): void {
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
      old.cursor.index !== undefined &&
      path.length > from.length &&
      path[fork] >= from[fork] &&
      from.every((key, at) => at === fork || key === path[at]);
    if (entersLaterSibling && (path[fork] === from[fork] || !this.resolvesEarly(next, path, fork))) {
      // Stepping behind that sibling first gives a target that reads the same before and after the removal.
      const start = toPointer(from);
      from[fork] = (path[fork] as number) + 1;
      this.ops.push({ op: "move", from: start, path: toPointer(from) });
    }
    this.ops.push({ op: "move", from: toPointer(from), path: toPointer(path) });
  }

  /**
   * A move's target is read after the removal, so before it, the same pointer leads into the previous
   * sibling. RFC 6902 forbids that if it is the moving node, and fast-json-patch throws if it leads nowhere.
   */
  private resolvesEarly(target: Spot, path: Path, fork: number): boolean {
    const { layout } = this;
    let sibling = target;
    for (let length = path.length; length > fork + 1; sibling = layout.standing(sibling.parent!)) {
      length -= sibling.cursor.index === undefined ? 1 : 2;
    }
    const { bin, at } = layout.cellOf(sibling);
    const decoy = bin.filledBefore(at);
    const step = (holder: unknown, key: Key): unknown => isObject(holder) && own(holder, key);
    return decoy.isWhole && isObject(path.slice(fork + 1, -1).reduce(step, decoy.node));
  }

  private pointer(spot: Spot, key: string): string {
    return toPointer([...this.layout.pathOf(this.layout.standing(spot)), key]);
  }
}

/** A new subtree, less the descendants that will move into it. */
function withoutMatches(top: Spot): Node | null {
  if (!top.holdsMatch) return top.node === HOLE ? null : top.node;
  const holders = [top];
  for (const spot of holders)
    for (const child of spot.unfold()) if (!child.partner && child.holdsMatch) holders.push(child);
  const pruned = new Map<Spot, Node>();
  for (const spot of holders.reverse()) {
    const affected = spot.unfold().filter((child) => child.partner ?? child.holdsMatch);
    const swaps = affected.map((child) => ({
      cursor: child.cursor,
      nodes: child.partner ? [] : [pruned.get(child)],
    }));
    pruned.set(spot, withChildren(spot.node, swaps));
  }
  return pruned.get(top)!;
}
