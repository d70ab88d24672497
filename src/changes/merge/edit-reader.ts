// Turns the pairing of the base with each side into that side's edits.

import { pairTrees } from "../../pair/by-content/pair-trees";
import { inherited, Occurrence } from "../../pair/occurrence";
import { contentOf } from "../../pair/parts";
import { unmoved } from "../../pair/unmoved";
import { scopeAt, scopeUnder } from "../../read/position";
import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { digester, toNumber } from "../../value/hash";
import { append } from "../../value/list";
import { getOrInsert } from "../../value/map";
import { equalFields, isSame } from "../../value/same";
import { isIgnored } from "../meta";
import { EmptyCarrier, isEmpty, shellValue, type Edit, type Placing, type Setting, type Side } from "./edits";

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

  read(version: Node, isOurs: boolean): Side {
    const { schema, root } = this;
    const { earlier, later, ambiguities } = pairTrees(schema, root.node, version, "merge");
    this.items.set(earlier, root);
    const edits: Edit[] = [];
    const place = (occurrence: Occurrence, after: number, site: Occurrence): Placing => {
      const holder = occurrence.holder && this.itemOf(occurrence.holder);
      if (!occurrence.partner)
        this.items.set(occurrence, this.sameInsertOf(occurrence, holder, after, isOurs) ?? occurrence);
      const [type, item] = [occurrence.partner ? "move" : "insert", this.itemOf(occurrence)] as const;
      const edit = { type, item, occurrence, site, holder, after, rank: occurrence.order };
      edits.push(edit);
      return edit;
    };
    const remove = (occurrence: Occurrence, site: Occurrence, successors: readonly Placing[] = []): unknown =>
      edits.push({ type: "remove", item: this.itemOf(occurrence), occurrence, site, spares: [], successors });

    if (later.partner !== earlier) place(later, -1, root);
    if (!earlier.partner) remove(earlier, root);
    const todo = later.isWhole ? [] : [[later, root]];
    for (let step: Occurrence[] | undefined; (step = todo.pop());) {
      const [next] = step;
      const old = next.partner;
      const site = old ? this.itemOf(old) : step[1];
      for (const carrier of old ? this.addEmptyCarriers(old, next) : []) todo.push([carrier, site]);
      for (const setting of old ? settingsOf(old, next, site) : []) edits.push(setting);
      /** New scalars, by the first of the old ones in whose place they stand. */
      const scalars = new Map<Occurrence | undefined, Placing[]>();
      for (const { key } of next.slots) {
        const news = next.childrenIn(key);
        const isUnmoved = unmoved(news);
        let after = -1;
        for (const child of news) {
          if (old ? !isUnmoved(child) : child.partner) {
            const edit = place(child, after, site);
            if (child.isScalar) append(scalars, old?.childrenIn(key)[after + 1], edit);
          } else after = (child.partner ?? child).at ?? -1;
          if (child.hasChanges) todo.push([child, site]);
        }
      }
      let successors: Placing[] | undefined;
      for (const child of old?.unfold() ?? []) {
        successors = scalars.get(child) ?? (child.partner || !child.at ? undefined : successors);
        if (!child.partner) remove(child, site, child.isScalar ? successors : undefined);
      }
    }

    const ambiguous = new Map<Occurrence, Occurrence | null>();
    for (const old of ambiguities!.certain) ambiguous.set(this.itemOf(old), null);
    for (const [member, group] of ambiguities!) ambiguous.set(this.itemOf(member), group);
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

  /** Our insert of the same subtree: anywhere if it has an id, and else at the same place. */
  private sameInsertOf(
    occurrence: Occurrence,
    holder: Occurrence | undefined,
    after: number,
    isOurs: boolean,
  ): Occurrence | undefined {
    const { id, via, node } = occurrence;
    const scope = id === undefined ? holder : undefined;
    const key = id ?? `${via.key} ${after} ${toNumber(digester(node)(node, scopeAt(occurrence)))}`;
    const inserts = getOrInsert(this.inserts, scope, () => new Map<unknown, Occurrence[]>());
    if (isOurs) return void append(inserts, key, occurrence);
    return isSame(inserts.get(key)?.[0]?.node, node, scopeAt(occurrence))
      ? inserts.get(key)!.shift()
      : undefined;
  }
}

function settingsOf(old: Occurrence, next: Occurrence, item: Occurrence): Setting[] {
  const settings: Setting[] = [];
  const changesKind = old.tag !== next.tag;
  for (const key of next.kind.keysOf(old.node, next.node)) {
    if ((!changesKind && Object.is(contentOf(old, key), contentOf(next, key))) || isIgnored(old, next, key))
      continue;
    const [before, after] = [shellValue(old, key), shellValue(next, key)];
    const isForm =
      !changesKind && next.kind.slotIn(next.node, key) !== undefined && isEmpty(before) && isEmpty(after);
    const value = isForm ? contentOf(next, key) : after;
    const [[was], [is]] = [old.childrenIn(key), next.childrenIn(key)];
    // The shell of a slot with a carrier is `null`, so there a change of form shows only in the contents.
    const isReformed = was?.isFixed || is?.isFixed ? !was !== !is : !is && !isSame(before, value);
    const isChanged = isForm
      ? isReformed && isEmpty(value)
      : !equalFields(key, before, value, scopeUnder(next, key));
    if (isChanged)
      settings.push({ type: "set", item, occurrence: next, site: item, key, value, isForm, changesKind });
  }
  return settings;
}
