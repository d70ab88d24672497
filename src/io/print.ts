import { quote, show } from "../error";
import { slotIndex, type Node, type Schema } from "../shape/schema";
import { rootCursor, type Cursor } from "../traverse/cursor";
import { SKIP } from "../traverse/signals";
import { traverse } from "../traverse/walk";
import { toLimit } from "../value/measure";

/** Deeper levels are numbered instead of indented, or the text of a deep tree would grow quadratically. */
const MAX_INDENT = 40;

export function print(
  schema: Schema,
  tree: unknown,
  options?: { readonly since?: unknown; readonly maxDepth?: number },
): string {
  const maxDepth = toLimit("maxDepth", options?.maxDepth, Infinity);
  const olds = options?.since === undefined ? undefined : new Set<Node>();
  if (olds) traverse(rootCursor(schema, options!.since), (node) => (olds.has(node) ? SKIP : olds.add(node)));
  const lines: string[] = [];
  traverse(rootCursor(schema, tree), (node, cursor) => {
    const { depth } = cursor;
    const isShared = olds?.has(node);
    const isFolded = isShared || depth >= maxDepth;
    const mark = olds ? (isShared ? "  " : "+ ") : "";
    const indent = "  ".repeat(Math.min(depth, MAX_INDENT)) + (depth > MAX_INDENT ? `(${depth}) ` : "");
    lines.push(mark + indent + label(schema, cursor) + (isFolded && cursor.first ? " …" : ""));
    return isFolded && SKIP;
  });
  return lines.join("\n");
}

function label({ tag }: Schema, { node, kind, parent, slot }: Cursor): string {
  const words =
    parent && parent.kind.slots.length > 1 ? [`${word(slot)}:`, word(node[tag])] : [word(node[tag])];
  for (const [key, value] of Object.entries(node)) {
    if (key === tag || value === undefined || slotIndex(kind, key) >= 0) continue;
    words.push(`${word(key)}=${typeof value === "object" && value ? `(${show(value)})` : show(value)}`);
  }
  return words.join(" ");
}

function word(name: unknown): string {
  return /^[\w$-]+$/.test(String(name)) ? String(name) : quote(String(name));
}
