import type { Kernels } from "../shape/kernels";
import type { Kind } from "../shape/kind";
import type { Schema } from "../shape/schema";
import { Cursor } from "../traverse/cursor";
import { SKIP, STOP } from "../traverse/signals";
import { traverseFrom } from "../traverse/walk";
import { eachKind, evaluate, kindLookup, kindsOf, literal, ROOM } from "./source";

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
  const { fallback } = schema;
  return evaluate(
    { schema, kinds: kindsOf(schema), fallback, Cursor, SKIP, STOP, traverseFrom },
    `${kindLookup(schema)}
    ${eachKind(schema, (kind) => visitSlots(kind, `visit${kind.index}`))}
    ${fallback ? visitSlots(fallback, "visitOther") : ""}
    function visitParts(node, cursor, enter, leave, room) {
      for (let part = cursor.firstPart; part; part = part.nextPart) if (visit(part.node, part, part.kind, enter, leave, room)) return true;
      return false;
    }
    function visitSlot(holder, slot, content, enter, leave, room) {
      const list = Array.isArray(content) ? content : undefined;
      const run = holder.runAt(slot, list);
      if (!list) {
        const cursor = new Cursor(run, content, undefined, kindOf(content));
        return visit(content, cursor, cursor.kind, enter, leave, room);
      }
      for (let at = 0; at < list.length; at++) {
        const node = list[at];
        if (typeof node !== "object" || node === null) continue;
        const cursor = new Cursor(run, node, at, kindOf(node));
        if (visit(node, cursor, cursor.kind, enter, leave, room)) return true;
      }
      return false;
    }
    function descend(node, cursor, kind, enter, leave, room) {
      switch (kind.index) {
        ${eachKind(schema, (kind) => `case ${kind.index}: return ${call(kind, `visit${kind.index}`)};`)}
        default: return kind === fallback ? ${fallback ? call(fallback, "visitOther") : "false"} : visitParts(node, cursor, enter, leave, room - 1);
      }
    }
    function visit(node, cursor, kind, enter, leave, room) {
      if (room === 0) return traverseFrom(cursor, enter, leave);
      const signal = enter === undefined ? undefined : enter(node, cursor);
      if (signal === STOP) return true;
      if (signal !== SKIP && descend(node, cursor, kind, enter, leave, room)) return true;
      return leave !== undefined && leave(node, cursor) === STOP;
    }
    return (root, enter, leave) => void visit(root.node, root, root.kind, enter, leave, ${ROOM});`,
  );
}
