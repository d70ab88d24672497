// Resolves what an edit is told: a place such as `{ into, slot, index }` to a gap between siblings, and a
// selection to its nodes.

import { checkSpelling, fail, failAs, formatPath, foundUnknown, listNames, show, type Path } from "../error";
import { failAbsent } from "../ids/locate";
import { partUnder, rootCursor, type Cursor } from "../read/cursor";
import { pathOf } from "../read/position";
import type { Kind } from "../shape/kind";
import { isName, type Node } from "../shape/node";
import { takesList, type Slot } from "../shape/slot";
import { dense, toList } from "../value/list";
import { isObject, valueAt } from "../value/object";
import { nodeAt, type Editor } from "./editor";
import { isWithin, sitesOf, spliceAt, type Site, type TreeSplice } from "./rebuild";
import { wrap } from "./wrappers";

/** A resolved place. */
export interface Gap {
  readonly holder: Cursor;
  readonly slot: Slot;
  /** Counted before the edit; absent for a single slot. */
  readonly at: number | undefined;
  /** 1 if the new item takes the place of a hole. */
  readonly count: number;
  /** The keys of the carriers to make between the slot and the nodes. */
  readonly way: Path;
  /** Whether the nodes go into one new list at the end of the way. Otherwise each gets a way of its own. */
  readonly makesList: boolean;
  /** If a `"*"` makes a new star item for each node: its slot, and how many keys of the way lead to it. */
  readonly starItem?: readonly [Slot, number];
}

/** Resolves a place. Its index counts as if the parts that are `leaving`, in document order, had left already. */
export function resolvePlace(
  editor: Editor,
  place: unknown,
  leaving: readonly Cursor[],
  isGivenList: boolean,
): Gap {
  const { before, after, into, slot, index } = isObject(place) ? place : ({} as Node);
  const ats = [before, after, into].filter((at) => at !== undefined);
  if (ats.length !== 1 || (into === undefined && (slot ?? index) !== undefined))
    failAs(place, "a place", "{ before }, { after } or { into, slot?, index? }", "bad-place");
  if (into === undefined) return beside(nodeAt(editor, ats[0]), Number(after !== undefined));

  checkSpelling(place as object, ["into", "slot", "index"]);
  const parent = editor.locate(into) ?? failAbsent(editor.schema, into);
  const keys = chooseSlot(parent, slot);
  const slots = slotsOn(parent.kind, keys) ?? failSlot(parent, slot);
  const refuse = (message: string): never => fail("bad-place", message, [...parent.path, ...keys]);
  const checkIndex = (at: unknown, length: number): number =>
    Number.isInteger(at) && (at as number) >= 0 && (at as number) <= length
      ? (at as number)
      : refuse(`found the index ${show(at)}; expected one from 0 to ${length}.`);

  // Goes down as far as there are carriers.
  let [holder, step] = [parent, 0];
  for (
    let part;
    editor.schema.hasCarriers &&
    step < keys.length &&
    (part = partUnder(holder, keys[step], keys[step]))?.kind.isCarrier;
    step++
  )
    holder = part!;
  const via = step < keys.length ? slots[step] : holder.kind.slots[0];
  if (step < keys.length && holder.kind.slotFor(keys[step])?.isKeyed !== via.isKeyed)
    refuse(
      `found ${show(holder.node)} on the way to this slot; expected ${via.isKeyed ? "an object" : "a list"}.`,
    );
  const left = leaving.filter(
    (part) => part.via.key === via.key && part.level === holder.level + 1 && isWithin(part, holder),
  );
  const items = via.items(holder.node);
  if (!holder.kind.slotIn(holder.node, via.key) && items.some(isObject))
    refuse("found data in this field; expected nodes, or nothing. Use set.");

  if (step === keys.length || (via.isKeyed && !via.holdsCarriers)) {
    const isList = takesList(via, holder.node, isGivenList);
    const length = items.length - left.length;
    if (!isList && length > 0) refuse("found the slot taken; expected an empty one. Use replace.");
    let at = checkIndex(index ?? length, length);
    for (const part of left) if (part.at! <= at) at++;
    return { holder, slot: via, at: isList ? at : undefined, count: 0, way: [], makesList: false };
  }
  const at = via.isKeyed ? undefined : checkIndex(keys[step], items.length);
  const found = items[at ?? 0];
  if (found !== undefined && found !== null)
    refuse(`found ${show(found)} on the way to this slot, or in it; expected room. Use set or replace.`);
  const way = keys.slice(step + 1);
  for (const key of [index ?? 0, ...way]) if (typeof key !== "string") checkIndex(key, 0);
  const starStep = slots.map(({ star }) => star).lastIndexOf("here");
  const makesList = !slots.at(-1)!.isSingle && (isGivenList || starStep < 0);
  return {
    holder,
    slot: via,
    at,
    count: Number(found === null),
    way,
    makesList,
    starItem: starStep < step || makesList ? undefined : [slots[starStep], starStep - step],
  };
}

/** The splice that puts nodes in a gap. One that comes from a like slot keeps its star item, if that is given. */
export function filling(gap: Gap, nodes: readonly Node[], starItems?: readonly Cursor[]): TreeSplice {
  const { holder, slot, count, way, starItem } = gap;
  const items = gap.makesList
    ? [wrap(way, nodes)]
    : way.length === 0
      ? nodes
      : nodes.map((node, at) => {
          const old = starItems?.[at];
          const isLike =
            starItem &&
            old?.kind.isCarrier &&
            old.via.pathsBelow === starItem[0].pathsBelow &&
            valueAt(old.node, way.slice(starItem[1])) === node;
          return isLike ? wrap(way.slice(0, starItem[1]), old.node) : wrap(way, node);
        });
  return { holder, slot, at: gap.at, count, items };
}

function beside(anchor: Cursor, offset: number): Gap {
  let part = anchor;
  while (part.at === undefined && part.via.star && part.holder!.kind.isCarrier) part = part.holder!;
  if (part.at === undefined)
    fail(
      "bad-place",
      "found a node that is in no list, so nothing can stand beside it; use `into`.",
      anchor.path,
    );
  return {
    holder: part.holder!,
    slot: part.via,
    at: part.at + offset,
    count: 0,
    way: pathOf(anchor, part),
    makesList: false,
    starItem: [part.via, 0],
  };
}

/** The keys of the slot that a place names. The top of a forest has one with none. */
function chooseSlot(parent: Cursor, name: unknown): Path {
  const { declared, isCarrier } = parent.kind;
  if (name !== undefined) return toList(name) as Path;
  if (isCarrier) return [];
  const isSole = declared.length === 1 && (typeof declared[0] === "string" || !declared[0].includes("*"));
  return isSole ? (toList(declared[0]) as Path) : failSlot(parent, name);
}

/** The slot for each key of a path that ends in a slot for nodes, whether or not a node has all that lies on the way. */
function slotsOn(kind: Kind, keys: Path): Slot[] | undefined {
  const slots: Slot[] = [];
  let next: Kind | undefined = kind;
  for (const key of keys) {
    const slot: Slot | undefined = key === "__proto__" ? undefined : next?.slotFor(key);
    if (!slot || kind.isCarrier || typeof key !== (slot.isKeyed ? "string" : "number")) return undefined;
    slots.push(slot);
    next = slot.holdsCarriers
      ? slot.carrierKind!(typeof keys[slots.length] === "number" ? [] : {})
      : undefined;
  }
  return kind.isCarrier || !next ? slots : undefined;
}

function failSlot({ kind, path }: Cursor, name: unknown): never {
  const spell = (slot: unknown): unknown =>
    Array.isArray(slot) ? formatPath(slot.map((key) => (isName(key) ? key : show(key)))) : slot;
  const names = kind.declared.map(spell);
  let message = foundUnknown("slot", spell(name), names);
  if (names.length === 0 && !kind.isCarrier)
    message = "found a node with no slots; expected one that takes children.";
  else if (name === undefined)
    message = `found a node with several slots; expected \`slot\` to be ${listNames(names)}.`;
  // A kind that is "auto" declares the one path `["*"]`, which is no slot to offer.
  if (`${kind.declared}` === "*") message = `found ${show(name)} as \`slot\`; expected a field for nodes.`;
  else if (kind.declared.some(Array.isArray)) message += " Give a path as a list of keys.";
  fail("bad-place", message, path);
}

/** The nodes of a selection in document order, less repeats and those inside another. It costs about k × depth. */
export function select(editor: Editor, ats: unknown): Cursor[] {
  if (!Array.isArray(ats)) failAs(ats, "a selection", "a list of positions");
  const cursors = [...dense(ats)].map((at) => nodeAt(editor, at));
  if (cursors.length < 2) return cursors;
  // A site with a splice is a selected node.
  const marks = cursors.map((holder): TreeSplice => ({ ...spliceAt(holder, []), holder }));
  const selected: Cursor[] = [];
  for (const todo = sitesOf(rootCursor(editor.schema, editor.root), marks).slice(0, 1); todo.length > 0;) {
    const { cursor, splices, below } = todo.pop()!;
    if (splices.length > 0) selected.push((splices[0] as TreeSplice).holder);
    else {
      const ranks = new Map(cursor.kind.slotsOf(cursor.node).map(({ key }, rank) => [key, rank]));
      const rankOf = ({ cursor: { via, at = 0 } }: Site): number => ranks.get(via.key)! * 2 ** 32 + at;
      for (const site of [...below!.values()].sort((a, b) => rankOf(b) - rankOf(a))) todo.push(site);
    }
  }
  return selected;
}
