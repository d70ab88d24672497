// `encode`: a tree as JSON text.

import { admitTree } from "../edit/admit-tree";
import { fail, type Key, type Path } from "../error";
import type { Schema } from "../shape/schema";
import { nodeScope } from "../shape/scope";
import { checkpointDepth, failCycle } from "../value/cycle";
import { isDraft } from "../value/drafts";
import { failNotJson } from "../value/limits";
import { isJsonScalar, isObject, type Container } from "../value/object";
import { plainIn, type Scope } from "../value/scope";
import { opensLoc, valueTypeOf } from "../value/value-type";

export interface EncodeOptions {
  /** A number of spaces, or the text of one level, as for `JSON.stringify`. */
  readonly indent?: number | string;
  /** As for `JSON.stringify`, except that it gets a `Date` as it is. Use it to spell what JSON would lose. */
  readonly replacer?: (this: object, key: string, value: unknown) => unknown;
}

/** V8's longest string. */
const MAX_LENGTH = 536_870_888;

interface Frame {
  readonly source: Container;
  /** Absent for a list. */
  readonly keys: readonly string[] | undefined;
  /** The source, as its scope reads it. */
  readonly fields: Container;
  readonly scope: Scope | undefined;
  readonly inLoc: boolean;
  at: number;
  isEmpty: boolean;
}

/** What `JSON.stringify` writes, at any depth, and with nothing lost in silence. */
export function encodeTree(
  schema: Schema,
  tree: unknown,
  { indent = "", replacer }: EncodeOptions = {},
): string {
  // What could not be loaded again is not saved.
  const admitted = admitTree(schema, tree);
  // Otherwise the caller's own tree is written, with its keys in their order.
  const root = schema.isDescribed || isDraft(tree) ? admitted : tree;
  const unit = (typeof indent === "number" ? " ".repeat(Math.max(0, Math.min(10, indent))) : indent).slice(
    0,
    10,
  );
  const stack: Frame[] = [];
  const path = (): Path => stack.map(({ keys, at }): Key => (keys ? keys[at] : at));
  const chunks: string[] = [];
  let parts: string[] = [];
  let length = 0;
  const write = (text: string): void => {
    if ((length += text.length) > MAX_LENGTH)
      fail("limit", "The text is longer than a string can be; save the tree in parts.");
    // Joining as we go keeps memory near the size of the text.
    if (parts.push(text) > 4096) [chunks[chunks.length], parts] = [parts.join(""), []];
  };
  const newLine = (): string => unit && "\n" + unit.repeat(stack.length);
  const start = (value: unknown, inLoc: boolean, scope: Scope | undefined): void => {
    if (isJsonScalar(value)) return write(Object.is(value, -0) ? "-0" : JSON.stringify(value));
    const fields = (isObject(value) ? plainIn(scope, value) : value) as Container;
    const type = isObject(value) && valueTypeOf(fields, inLoc || stack.length === 0 || schema.hasTag(value));
    if (type !== "record" && type !== "list") failNotJson(value, path());
    const source = value as Container;
    if (stack[checkpointDepth(stack.length)]?.source === source) failCycle(root, path());
    stack.push({
      source,
      fields,
      scope,
      keys: type === "record" ? Object.keys(fields) : undefined,
      inLoc,
      at: -1,
      isEmpty: true,
    });
    write(type === "record" ? "{" : "[");
  };

  start(
    replacer ? replacer.call({ "": root }, "", root) : root,
    false,
    root === admitted ? undefined : nodeScope(schema),
  );
  while (stack.length > 0) {
    const frame = stack[stack.length - 1];
    const { fields: source, keys } = frame;
    if (++frame.at === (keys ?? source).length) {
      stack.pop();
      write((frame.isEmpty ? "" : newLine()) + (keys ? "}" : "]"));
      continue;
    }
    const key = keys ? keys[frame.at] : frame.at;
    const value = replacer ? replacer.call(source, String(key), source[key]) : source[key];
    if (keys && value === undefined) continue;
    write((frame.isEmpty ? "" : ",") + newLine() + (keys ? JSON.stringify(key) + (unit ? ": " : ":") : ""));
    frame.isEmpty = false;
    start(
      value,
      frame.inLoc || opensLoc(source, key, stack.length === 1),
      isObject(value) ? frame.scope?.within(key, source, value) : undefined,
    );
  }
  return chunks.join("") + parts.join("");
}
