import { kindFault, lengthFault } from "../check/slot";
import { fail, show, type Path } from "../error";
import { slotIndex, type Node, type Schema, type SlotRule } from "../shape/schema";
import { among, listed } from "../suggest";
import { commonAncestor, type Cursor } from "../traverse/cursor";
import { isObject } from "../value/object";
import type { Editor } from "./editor";

/** A resolved place. */
export interface Gap {
  readonly parent: Cursor;
  readonly slot: SlotRule;
  readonly slotAt: number;
  /** The position in the result; absent for a single slot. */
  readonly index: number | undefined;
  /** How many items the slot holds, less the node that is moving if it is one of them. */
  readonly length: number;
  /** Whether the node that is moving comes from this very slot. */
  readonly isHome: boolean;
}

/** Resolves a place. For a move, indexes count as if `moving` had left already. */
export function resolvePlace(editor: Editor, place: unknown, moving?: Cursor): Gap {
  const { before, after, into, slot: slotName, index: wanted } = isObject(place) ? place : ({} as Node);
  const ats = [before, after, into].filter((at) => at !== undefined);
  if (ats.length !== 1 || (into === undefined && (slotName ?? wanted) !== undefined)) {
    fail(
      "bad-place",
      `Found ${show(place)} as a place; expected { before }, { after } or { into, slot?, index? }.`,
    );
  }
  const anchor = editor.locate(ats[0]);
  if (into === undefined && anchor.index === undefined) {
    fail(
      "bad-place",
      "found a node that is in no list, so nothing can stand beside it; use `into`.",
      anchor.path,
    );
  }
  const parent = into === undefined ? anchor.parent! : anchor;
  const slotAt = chooseSlot(parent, into === undefined ? anchor.slot : slotName);
  const slot = parent.kind.slots[slotAt];
  const content = parent.node[slot.name];
  const isHome =
    moving?.slot === slot.name &&
    moving.depth === parent.depth + 1 &&
    commonAncestor(moving, parent).depth === parent.depth;
  const where = (): Path => [...parent.path, slot.name];

  // A described tree does not say which slots hold lists: `null` marks a single one, and absence a list.
  const isList = slot.rule ? slot.rule.type === "children" : content === undefined || Array.isArray(content);
  const length = (Array.isArray(content) ? content.length : Number(isObject(content))) - Number(isHome);
  if (!isList && length > 0)
    fail("bad-place", "found the slot taken; expected an empty one. Use replace.", where());
  let index = wanted === undefined ? length : (wanted as number);
  if (into === undefined) {
    const shift = isHome && moving.index! < anchor.index! ? -1 : 0;
    index = anchor.index! + shift + Number(after !== undefined && !(isHome && moving.index === anchor.index));
  }
  if (!Number.isInteger(index) || index < 0 || index > length) {
    fail("bad-place", `found the index ${show(index)}; expected one from 0 to ${length}.`, where());
  }
  return { parent, slot, slotAt, index: isList ? index : undefined, length, isHome };
}

/** Refuses nodes that a slot does not take, or a change that leaves it with `length` items where it may not. */
export function checkFit(
  schema: Schema,
  parent: Cursor,
  slot: SlotRule,
  nodes: readonly Node[],
  length: number,
): void {
  for (const node of nodes) {
    const fault = kindFault(slot, node[schema.tag]);
    if (fault) fail("wrong-kind", fault, [...parent.path, slot.name]);
  }
  const fault = lengthFault(slot, length);
  if (fault) fail("invalid-field", `after this edit, ${fault}`, [...parent.path, slot.name]);
}

function chooseSlot(parent: Cursor, name: unknown): number {
  const { kind } = parent;
  const slotAt = name === undefined ? (kind.slots.length === 1 ? 0 : -1) : slotIndex(kind, name);
  if (slotAt >= 0) return slotAt;
  const names = kind.slots.map((slot) => slot.name);
  let message = `found the unknown slot ${show(name)}; ${among(name, names)}`;
  if (names.length === 0) message = "found a node with no slots; expected one that takes children.";
  else if (name === undefined)
    message = `found a node with several slots; expected \`slot\` to be ${listed(names)}.`;
  fail("bad-place", message, parent.path);
}
