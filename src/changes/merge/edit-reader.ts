// Turns the pairing of the base with each side into that side's edits.

import { pairTrees, type Pairing } from "../../pair/by-content/pair-trees";
import { isKnownByKey } from "../../pair/by-content/places";
import { inherited, Occurrence } from "../../pair/occurrence";
import type { Comparer } from "../../pair/pairer";
import { contentOf } from "../../pair/parts";
import { unmoved } from "../../pair/unmoved";
import { scopeAt } from "../../read/position";
import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { digester, toNumber } from "../../value/hash";
import { append } from "../../value/list";
import { getOrInsert } from "../../value/map";
import { isSame } from "../../value/same";
import { EmptyCarrier, holdsIds, settingsOf, type Edit, type Placing, type Side } from "./edits";
import { foldUnchanged, SharedChanges } from "./shared-changes";

/** Reads the edits of both sides against one base, so that they name the same items. */
export class EditReader {
  readonly root: Occurrence;
  private readonly items = new Map<Occurrence, Occurrence>();
  /** Our inserts, by holder (none if they have ids) and by what they are. */
  private readonly inserts = new Map<Occurrence | undefined, Map<unknown, Occurrence[]>>();
  /** The empty carriers that have joined the items of the base, by holder and by place. */
  private readonly emptyCarriers = new Map<Occurrence, Map<string, Occurrence>>();

  constructor(
    private readonly schema: Schema,
    base: Node,
  ) {
    this.root = new Occurrence(schema, base, false);
  }

  /** Pairs a side with the base. */
  pair(version: Node): Pairing {
    const pairing = pairTrees(this.schema, this.root.node, version, "merge");
    this.items.set(pairing.earlier, this.root);
    foldUnchanged(pairing);
    return pairing;
  }

  /** The edits of both sides. An insert that both made has one item. */
  read(ours: Pairing, theirs: Pairing, comparer: Comparer): [ours: Side, theirs: Side] {
    const shared = new SharedChanges(ours.later, theirs.later, (part) => this.itemOf(part), comparer);
    const edits = [this.editsOf(ours, undefined), this.editsOf(theirs, shared)];
    for (const [side, ...parts] of shared.echoes) [ours, theirs][side].ambiguities!.add(parts);
    return [this.sideOf(ours, edits[0]), this.sideOf(theirs, edits[1])];
  }

  /** Ours is read first, and theirs with what it shares. */
  private editsOf({ earlier, later }: Pairing, shared: SharedChanges | undefined): Edit[] {
    const { root } = this;
    const edits: Edit[] = [];
    const place = (occurrence: Occurrence, after: number, site: Occurrence): Placing => {
      const holder = occurrence.holder && this.itemOf(occurrence.holder);
      if (!occurrence.partner) {
        const same = shared?.inserts.get(occurrence) ?? this.sameInsertOf(occurrence, holder, after, !shared);
        this.items.set(occurrence, same ?? occurrence);
      }
      const [type, item] = [occurrence.partner ? "move" : "insert", this.itemOf(occurrence)] as const;
      const edit = {
        type,
        item,
        occurrence,
        site,
        holder,
        after,
        rank: occurrence.order,
        order: occurrence.order,
      };
      edits.push(edit);
      return edit;
    };
    const remove = (occurrence: Occurrence, site: Occurrence, successors: readonly Placing[] = []): unknown =>
      edits.push({ type: "remove", item: this.itemOf(occurrence), occurrence, site, spares: [], successors });

    if (later.partner !== earlier) place(later, -1, root);
    if (!earlier.partner) remove(earlier, root);
    if (later.isWhole) this.items.set(later, this.itemOf(later));
    const todo = later.isWhole ? [] : [[later, root]];
    for (let step: Occurrence[] | undefined; (step = todo.pop());) {
      const [next] = step;
      const old = next.partner;
      const site = old ? this.itemOf(old) : step[1];
      for (const carrier of old ? this.addEmptyCarriers(old, next) : []) todo.push([carrier, site]);
      for (const setting of old ? settingsOf(old, next, site) : []) edits.push(setting);
      /** New parts without ids, by the first of the old ones in whose place they stand. */
      const replacements = new Map<Occurrence | undefined, Placing[]>();
      for (const { key } of next.slots) {
        const news = next.childrenIn(key);
        const isUnmoved = unmoved(news);
        let after = -1;
        for (const child of news) {
          if (old ? !isUnmoved(child) : child.partner) {
            const replaced = child.at === undefined ? undefined : old?.childrenIn(key)[after + 1];
            const edit = place(
              child,
              after + (child.at === undefined || !old ? 0 : leaningOf(old.childrenIn(key)[after], replaced)),
              site,
            );
            if (!child.partner && isNameless(child)) append(replacements, replaced, edit);
          } else after = (child.partner ?? child).at ?? -1;
          if (child.hasChanges) todo.push([child, site]);
          else if (child.isWhole && child.children) this.items.set(child, this.itemOf(child));
        }
      }
      let successors: Placing[] | undefined;
      for (const child of old?.unfold() ?? []) {
        successors = replacements.get(child) ?? (child.partner || !child.at ? undefined : successors);
        if (!child.partner) remove(child, site, isNameless(child) ? successors : undefined);
      }
    }

    for (const edit of edits) {
      const old = edit.type === "remove" ? edit.occurrence : edit.occurrence.partner;
      if (edit.type !== "set" && old)
        edit.vacates = old.holder?.partner?.childrenIn(old.via.key).length === 0;
    }
    return edits;
  }

  private sideOf({ later, ambiguities }: Pairing, edits: Edit[]): Side {
    const ambiguous = new Map<Occurrence, Occurrence | null>();
    for (const old of ambiguities!.certain) ambiguous.set(this.itemOf(old), null);
    for (const [member, group] of ambiguities!) {
      const old = member.isLater ? member.partner : member;
      if (!old || !isKnownByKey(old)) ambiguous.set(this.itemOf(member), group);
    }
    return { edits, ambiguous, version: later };
  }

  /** Pairs each fixed carrier that only one version of a part has with an empty one. It gives those made for the later version. */
  private addEmptyCarriers(old: Occurrence, next: Occurrence): Occurrence[] {
    if (!this.schema.hasCarriers || old.tag !== next.tag) return [];
    const [, dropped] = [
      [next, old],
      [old, next],
    ].map(([having, lacking]) =>
      having.unfold().flatMap((carrier) => {
        if (!carrier.isFixed || (contentOf(lacking, carrier.via.key) ?? null) !== null) return [];
        const partner = (carrier.partner = new EmptyCarrier(carrier, lacking));
        partner.partner = carrier;
        if (carrier.isLater) this.items.set(partner, this.emptyCarrierIn(this.itemOf(old), carrier));
        return partner;
      }),
    );
    return dropped;
  }

  private emptyCarrierIn(holder: Occurrence, model: Occurrence): Occurrence {
    const known = getOrInsert(this.emptyCarriers, holder, () => new Map<string, Occurrence>());
    return getOrInsert(known, `${model.tag} ${model.via.key}`, () => {
      const carrier = new EmptyCarrier(model, holder);
      holder.unfold().push(carrier);
      return carrier;
    });
  }

  /** The item for an occurrence of either side's pairing. */
  itemOf(occurrence: Occurrence): Occurrence {
    const start = occurrence.isLater ? (occurrence.partner ?? occurrence) : occurrence;
    // By key, since two equal inserts may list the keys of a record in different orders.
    return inherited(this.items, start, (above, { via, at }) => above.childrenIn(via.key)[at ?? 0]);
  }

  /** Our insert of the same subtree, for those that `SharedChanges` passes over: by its id, else at the same place. */
  private sameInsertOf(
    occurrence: Occurrence,
    holder: Occurrence | undefined,
    after: number,
    isOurs: boolean,
  ): Occurrence | undefined {
    const { id, via, node } = occurrence;
    if (holder && !occurrence.isFixed && !holdsIds(occurrence)) return undefined;
    const scope = id === undefined ? holder : undefined;
    const key =
      id ?? `${via.key} ${Math.floor(after)} ${toNumber(digester(node)(node, scopeAt(occurrence)))}`;
    const inserts = getOrInsert(this.inserts, scope, () => new Map<unknown, Occurrence[]>());
    if (isOurs) return void append(inserts, key, occurrence);
    return isSame(inserts.get(key)?.[0]?.node, node, scopeAt(occurrence))
      ? inserts.get(key)!.shift()
      : undefined;
  }
}

function isNameless({ id, kind }: Occurrence): boolean {
  return id === undefined && !kind.isCarrier;
}

/**
 * How near a placing stands to the sibling after it, from 0 to 1. One that takes that sibling's place comes after
 * what the other side put before it. One that follows a node that its side rewrote stays next to that node.
 */
function leaningOf(left: Occurrence | undefined, right: Occurrence | undefined): number {
  const isNamed = (part: Occurrence | undefined): boolean => !part?.isNode || part.id !== undefined;
  if (!isNamed(right) && !right!.partner) return 0.75;
  return !isNamed(left) && isRewritten(left!) ? 0.25 : 0.5;
}

/** Whether a node has lost one of those that it is made of: a descendant by single slots alone, a few levels down. */
function isRewritten(old: Occurrence, levels = 3): boolean {
  if (old.isWhole || levels === 0) return false;
  return old
    .unfold()
    .some(
      (child) =>
        child.at === undefined && (child.partner?.holder !== old.partner || isRewritten(child, levels - 1)),
    );
}
