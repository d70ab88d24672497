// Generates the depth-first traversal behind `walk`, `fold` and `rewrite`.

import { Cursor } from "../read/cursor";
import { SKIP, STOP } from "../read/signals";
import { visitDeep } from "../read/traverse";
import type { Kernels } from "../shape/kernels";
import type { Kind } from "../shape/kind";
import type { Schema } from "../shape/schema";
import { eachKind, evaluate, literal } from "./source";

/** `traverse` as a recursion, with a function for each kind that reads its slots by name. */
export function traverseKernel(schema: Schema): Kernels["traverse"] {
  const visitSlots = (kind: Kind, name: string): string => {
    const slots = kind.slots.map(
      ({ key }, at) => `content = node[${literal(key)}];
        if (typeof content === "object" && content !== null && visitSlot(cursor, cursor.kind.slots[${at}], content, enter, leave, room)) return true;`,
    );
    return `function ${name}(node, cursor, enter, leave, room) { let content; ${slots.join("\n")} return false; }`;
  };
  const isPlain = (kind: Kind): boolean =>
    kind.declared.every((slot) => typeof slot === "string") && schema.idPath.length < 2;
  const call = (kind: Kind, name: string): string =>
    kind.declared.length === 0 && isPlain(kind)
      ? "false"
      : `${isPlain(kind) ? name : "visitParts"}(node, cursor, enter, leave, room - 1)`;
  const { defaultKind } = schema;
  return evaluate(
    schema,
    { defaultKind, Cursor, SKIP, STOP, visitDeep },
    `${eachKind(schema, (kind) => visitSlots(kind, `visit${kind.index}`))}
    ${defaultKind ? visitSlots(defaultKind, "visitOther") : ""}
    function visitParts(node, cursor, enter, leave, room) {
      for (let part = cursor.firstPart; part; part = part.nextPart) if (visit(part, enter, leave, room)) return true;
      return false;
    }
    function cursorIn(siblings, node, at) {
      return siblings.checkpoint === node ? siblings.cursor(node, at) : new Cursor(siblings, node, at, kindOf(node));
    }
    function visitSlot(holder, slot, content, enter, leave, room) {
      if (!Array.isArray(content)) return visit(cursorIn(holder.siblingsAt(slot, undefined), content, undefined), enter, leave, room);
      const items = readable(content);
      if (!mayHoldObjects(items)) return false;
      const siblings = holder.siblingsAt(slot, content);
      for (let at = 0; at < items.length; at++) {
        const item = items[at];
        if (typeof item === "object" && item !== null && visit(cursorIn(siblings, item, at), enter, leave, room)) return true;
      }
      return false;
    }
    function descend(node, cursor, kind, enter, leave, room) {
      switch (kind.index) {
        ${eachKind(schema, (kind) => `case ${kind.index}: return ${call(kind, `visit${kind.index}`)};`)}
        default: return kind === defaultKind ? ${defaultKind ? call(defaultKind, "visitOther") : "false"} : visitParts(node, cursor, enter, leave, room - 1);
      }
    }
    function visit(cursor, enter, leave, room) {
      if (room === 0) return visitDeep(cursor, enter, leave);
      const { node } = cursor;
      const onEnter = enter?.(node, cursor);
      if (onEnter !== undefined && onEnter === STOP) return true;
      if ((onEnter === undefined || onEnter !== SKIP) && descend(node, cursor, cursor.kind, enter, leave, room)) return true;
      const onLeave = leave?.(node, cursor);
      return onLeave !== undefined && onLeave === STOP;
    }
    return visit;`,
  );
}
