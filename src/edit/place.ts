import { fail, show, type Path } from "../error";
import type { Node } from "../shape/node";
import type { Slot } from "../shape/slot";
import { among, listed } from "../suggest";
import type { Cursor } from "../traverse/cursor";
import { failAbsent } from "../traverse/locate";
import { isObject } from "../value/object";
import { nodeAt, type Editor } from "./editor";
import { isWithin } from "./rebuild";

/** A resolved place: where the new items go, and the keys of the records to make round each node, if any. */
export interface Gap {
  readonly holder: Cursor;
  readonly slot: Slot;
  /** Counted before the edit; absent for a single slot. */
  readonly at: number | undefined;
}

/** Resolves a place. Its index counts as if the parts that are `leaving` had left already. */
export function resolvePlace(
  editor: Editor,
  place: unknown,
  leaving: readonly Cursor[],
  isGivenList: boolean,
): Gap {
  const { before, after, into, slot, index } = isObject(place) ? place : ({} as Node);
  const ats = [before, after, into].filter((at) => at !== undefined);
  if (ats.length !== 1 || (into === undefined && (slot ?? index) !== undefined))
    fail(
      "bad-place",
      `Found ${show(place)} as a place; expected { before }, { after } or { into, slot?, index? }.`,
    );
  if (into === undefined) return beside(nodeAt(editor, ats[0]), Number(after !== undefined));
  const parent = editor.locate(into) ?? failAbsent(editor.schema, into);
  return inside(parent, chooseSlot(parent, slot), index, leaving, isGivenList);
}

function beside(anchor: Cursor, offset: number): Gap {
  const { holder, via, at } = anchor;
  if (at === undefined)
    fail(
      "bad-place",
      "found a node that is in no list, so nothing can stand beside it; use `into`.",
      anchor.path,
    );
  return { holder: holder!, slot: via, at: at + offset };
}

function inside(
  holder: Cursor,
  slot: Slot,
  index: unknown,
  leaving: readonly Cursor[],
  isGivenList: boolean,
): Gap {
  const where = (): Path => [...holder.path, ...slot.keys()];
  const left = leaving.filter(
    (part) => part.via.key === slot.key && part.level === holder.level + 1 && isWithin(part, holder),
  );
  const length = slot.items(holder.node).length - left.length;
  const isList = slot.takesList(holder.node, isGivenList);
  if (!isList && length > 0)
    fail("bad-place", "found the slot taken; expected an empty one. Use replace.", where());
  let at = index === undefined ? length : (index as number);
  if (!Number.isInteger(at) || at < 0 || at > length)
    fail("bad-place", `found the index ${show(at)}; expected one from 0 to ${length}.`, where());
  for (const part of left) if (part.at! <= at) at++;
  return { holder, slot, at: isList ? at : undefined };
}

function chooseSlot(parent: Cursor, name: unknown): Slot {
  const { slots } = parent.kind;
  const slot = name === undefined ? slots.length === 1 && slots[0] : parent.kind.slotFor(name);
  if (slot) return slot;
  const names = slots.map(({ key }) => key);
  let message = `found the unknown slot ${show(name)}; ${among(name, names)}`;
  if (names.length === 0) message = "found a node with no slots; expected one that takes children.";
  else if (name === undefined)
    message = `found a node with several slots; expected \`slot\` to be ${listed(names)}.`;
  fail("bad-place", message, parent.path);
}
