// What each side of a merge did to the base, as edits that can be taken or left one by one. They name
// nodes by item: a spot of the base, or for a new node its spot on the side that added it.

import { vacancy } from "../check/slot";
import { matchTrees } from "../match/match";
import { rootSpot, type Spot } from "../match/spot";
import { slotIndex, type Node, type Schema } from "../shape/schema";
import { equalFields, isSame } from "../value/equals";
import { hash } from "../value/hash";
import { append, isObject, keysOfBoth, own } from "../value/object";
import { stayers } from "./stayers";

interface Common {
  readonly item: Spot;
  /** Where the side has the node; for a removal, where the base had it. */
  readonly spot: Spot;
  /** The nearest node of the base. The edits of one site often make sense only together. */
  readonly site: Spot;
}

export interface Setting extends Common {
  readonly type: "set";
  readonly key: string;
  readonly value: unknown;
}

export interface Placing extends Common {
  readonly type: "insert" | "move";
  /** Absent for the root. */
  readonly parent: Spot | undefined;
  /** The index, in the parent item's own list, of the sibling that this one follows; -1 for none. */
  readonly after: number;
  /** Orders those that follow one sibling. */
  rank: number;
}

export interface Removal extends Common {
  readonly type: "remove";
  /** Descendants that this side moved out first. They must not go down with it, `unless` the other removed them. */
  readonly spares: { readonly item: Spot; readonly unless: Removal | undefined }[];
}

export type Edit = Setting | Placing | Removal;

/** Reads the edits of both sides against one base, so that they name the same items. */
export class EditReader {
  readonly root: Spot;
  private readonly items = new Map<Spot, Spot>();
  /** Our inserts, by parent (none if they have ids) and by what they are. */
  private readonly inserts = new Map<Spot | undefined, Map<unknown, Spot[]>>();

  constructor(
    private readonly schema: Schema,
    base: Node,
  ) {
    this.root = rootSpot(schema, base, false);
  }

  read(version: Node, isOurs: boolean): Edit[] {
    const { schema, root } = this;
    const [base, top] = [rootSpot(schema, root.node, false), rootSpot(schema, version, true)];
    matchTrees(base, top, false);
    this.items.set(base, root);
    const edits: Edit[] = [];
    const place = (spot: Spot, after: number, site: Spot): void => {
      const parent = spot.parent && this.itemOf(spot.parent);
      if (!spot.partner) this.items.set(spot, this.twinOf(spot, parent, after, isOurs) ?? spot);
      edits.push({
        type: spot.partner ? "move" : "insert",
        item: this.itemOf(spot),
        spot,
        site,
        parent,
        after,
        rank: spot.order,
      });
    };
    const remove = (spot: Spot, site: Spot): unknown =>
      edits.push({ type: "remove", item: this.itemOf(spot), spot, site, spares: [] });

    if (top.partner !== base) place(top, -1, root);
    if (!base.partner) remove(base, root);
    const todo = top.isWhole ? [] : [[top, root]];
    for (let step: Spot[] | undefined; (step = todo.pop());) {
      const [next] = step;
      const old = next.partner;
      const site = old ? this.itemOf(old) : step[1];
      for (const key of old ? keysOfBoth(old.node, next.node) : []) {
        const value = shellValue(next, key);
        if (!equalFields(key, shellValue(old!, key), value))
          edits.push({ type: "set", item: site, spot: next, site, key, value });
      }
      for (const { name } of next.cursor.kind.slots) {
        const news = next.childrenIn(name);
        const staying = stayers(news);
        let after = -1;
        for (const spot of news) {
          if (old ? !staying.has(spot) : spot.partner) place(spot, after, site);
          else after = (spot.partner ?? spot).cursor.index ?? -1;
          if (spot.partner ? !spot.isWhole : spot.holdsMatch) todo.push([spot, site]);
        }
      }
      for (const spot of old?.unfold() ?? []) if (!spot.partner) remove(spot, site);
    }
    return edits;
  }

  private itemOf(spot: Spot): Spot {
    const line: Spot[] = [];
    let known = spot.isLater ? (spot.partner ?? spot) : spot;
    for (; !this.items.has(known); known = known.parent!) line.push(known);
    let item = this.items.get(known)!;
    for (const below of line.reverse()) this.items.set(below, (item = item.unfold()[below.order]));
    return item;
  }

  /** Our insert of the same subtree: anywhere if it has an id, and else at the same place. */
  private twinOf(spot: Spot, parent: Spot | undefined, after: number, isOurs: boolean): Spot | undefined {
    const scope = spot.id === undefined ? parent : undefined;
    const key = spot.id ?? `${spot.cursor.slot} ${after} ${hash(spot.node)}`;
    if (!this.inserts.has(scope)) this.inserts.set(scope, new Map());
    const inserts = this.inserts.get(scope)!;
    if (isOurs) return void append(inserts, key, spot);
    return isSame(inserts.get(key)?.[0]?.node, spot.node) ? inserts.get(key)!.shift() : undefined;
  }
}

/** A field's value; for a slot, what it would hold with its nodes taken out. */
export function shellValue({ node, cursor: { kind } }: Spot, key: string): unknown {
  const value = own(node, key);
  const slot = kind.slots[slotIndex(kind, key)];
  return !slot || !isObject(value) ? value : Array.isArray(value) ? [] : vacancy(slot);
}

export function isPlacing(edit: Edit): edit is Placing {
  return edit.type === "insert" || edit.type === "move";
}
