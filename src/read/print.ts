// `print`: a tree as an indented outline.

import { quote, show } from "../error";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { toLimit } from "../value/limits";
import { toList } from "../value/list";
import { rootCursor, type Cursor } from "./cursor";
import { SKIP } from "./signals";
import { traverse } from "./traverse";
import { walkNodes } from "./walk";

/** Deeper levels are numbered instead of indented, or the text of a deep tree would grow quadratically. */
const MAX_INDENT = 40;

export function outline(
  schema: Schema,
  tree: unknown,
  options?: { readonly since?: unknown; readonly maxDepth?: number },
): string {
  const maxDepth = toLimit("maxDepth", options?.maxDepth, Infinity);
  const olds = options?.since === undefined ? undefined : new Set<Node>();
  if (olds) traverse(rootCursor(schema, options!.since), (node) => (olds.has(node) ? SKIP : olds.add(node)));
  const lines: string[] = [];
  walkNodes(schema, tree, (node: Node, cursor: Cursor) => {
    const { depth } = cursor;
    const isShared = olds?.has(node);
    const isFolded = isShared || depth >= maxDepth;
    const mark = olds ? (isShared ? "  " : "+ ") : "";
    const indent = "  ".repeat(Math.min(depth, MAX_INDENT)) + (depth > MAX_INDENT ? `(${depth}) ` : "");
    lines.push(mark + indent + label(schema, cursor) + (isFolded && cursor.children.length > 0 ? " …" : ""));
    return isFolded && SKIP;
  });
  return lines.join("\n");
}

function label(schema: Schema, { node, kind, tag, parent, slot, via }: Cursor): string {
  const isOneOfMany = parent && (via.isPath || via.isAuto || parent.kind.declared.length > 1);
  const words = isOneOfMany ? [`${toList(slot).map(word).join(".")}:`, word(tag)] : [word(tag)];
  const id = schema.idPath.length > 1 ? schema.idOf(node) : undefined;
  if (id !== undefined) words.push(`${schema.idPath.map(word).join(".")}=${show(id)}`);
  for (const [key, value] of Object.entries(node)) {
    if (key === schema.tagKey || value === undefined || kind.slotIn(node, key) || key === schema.parentKey)
      continue;
    words.push(`${word(key)}=${typeof value === "object" && value ? `(${show(value)})` : show(value)}`);
  }
  return words.join(" ");
}

function word(name: unknown): string {
  return /^[\w$-]+$/.test(String(name)) ? String(name) : quote(String(name));
}
