// A node, as the runtime sees it, and the ways to give a new one its tag and id and to freeze it.

import { fail, show, type Path } from "../error";
import { copyValue } from "../value/copy";
import { freezeMarked } from "../value/marks";
import {
  copyRecord,
  hasOwn,
  isPromise,
  isRecord,
  own,
  put,
  read,
  valueAt,
  type Container,
} from "../value/object";
import type { Kind } from "./kind";
import type { Schema, Where } from "./schema";
import { opaqueScopeOf } from "./scope";

/** A node, as the runtime sees it. A carrier has this type too, even if it is a list. */
export type Node = Container;

/** The value of a tag or an id. */
export type Name = string | number;

export function isName(value: unknown): value is Name {
  return typeof value === "string" || typeof value === "number";
}

/** Whether a value can be an id. Unlike `isName`, it refuses the numbers that JSON cannot hold. */
export function isId(value: unknown): value is Name {
  return typeof value === "string" || Number.isFinite(value);
}

/** Refuses what a `newId` gave, unless it is an id. */
export function checkNewId(id: unknown): Name {
  if (isId(id)) return id;
  fail(
    "invalid-field",
    `Found ${isPromise(id) ? "a promise" : show(id)} from newId; expected a string or a number.`,
  );
}

/** An id for a new node. */
export function newIdOf({ idMaker = randomId }: Schema): Name {
  return checkNewId(idMaker());
}

/** About 100 random bits. `crypto.randomUUID` is missing from pages that are not served securely. */
function randomId(): string {
  const half = (): string => Math.random().toString(36).slice(2, 12).padEnd(10, "0");
  return half() + half();
}

/** A new, unchecked node with these fields. It gets a tag unless it is of its kind without one. */
export function buildNode(schema: Schema, name: unknown, fields: Node): Node {
  const { tagKey, idPath } = schema;
  const node: Node = {};
  if (tagKey !== undefined && schema.untagged?.(fields) !== name) node[tagKey] = name;
  // The id keeps its place after the tag, whenever it is filled in.
  if (idPath.length === 1) node[idPath[0]] = undefined;
  for (const key in fields)
    if (hasOwn(fields, key) && (key !== tagKey || fields[key] !== undefined)) put(node, key, fields[key]);
  return node;
}

/** A new record with nothing but a node's tag. */
export function blankNode(schema: Schema, node: Node): Node {
  const blank: Node = {};
  put(blank, schema.tagKey!, read(node, schema.tagKey!));
  return blank;
}

/** Gives an id to a node that is not frozen yet. The records on the way are copied. */
export function setId(schema: Schema, node: Node, id: Name): Node {
  const { idPath } = schema;
  if (!schema.takesId(node))
    fail(
      "invalid-field",
      `found an id for a ${show(schema.tagOf(node))}; expected none, as \`withoutId\` lists that kind.`,
    );
  let holder = node;
  for (let at = 1; at < idPath.length; at++) {
    const record = holder[idPath[at - 1]] ?? {};
    if (!isRecord(record))
      fail(
        "invalid-field",
        `found ${show(record)} on the way to an id; expected an object.`,
        idPath.slice(0, at),
      );
    holder = holder[idPath[at - 1]] = copyRecord(record);
  }
  put(holder, idPath[idPath.length - 1], id);
  return node;
}

/** Takes the id from a node that is not frozen yet. The records on the way are copied, and frozen. */
export function dropId({ idPath }: Schema, node: Node): Node {
  const drop = (holder: Node, [key, ...rest]: readonly string[]): Node => {
    if (rest.length === 0) delete holder[key];
    else holder[key] = Object.freeze(drop(copyRecord(holder[key] as Node), rest));
    return holder;
  };
  return drop(node, idPath);
}

/** Whether a key of a node holds its id, or is the first on the way to it. */
export function leadsToId({ idPath }: Schema, key: string): boolean {
  return key === idPath[0];
}

/** What a node has under each key on the way to its id. An empty record stands for what is missing. */
export function wayToId({ idPath }: Schema, node: Node): unknown[] {
  return idPath.slice(1).map((_, at) => valueAt(node, idPath.slice(0, at + 1)) ?? {});
}

/** The path and the value of a node's tag, if it has one stored. */
export function storedTag({ tagKey }: Schema, node: Node): [Path, unknown] | undefined {
  const tag = tagKey === undefined ? undefined : own(node, tagKey);
  return tag === undefined ? undefined : [[tagKey!], tag];
}

/** Freezes a new node, all of whose parts are immutable. */
export function seal(schema: Schema, node: Node, kind: Kind, isRoot: boolean): Node {
  const isMarked = isRoot || (schema.opaqueMeta && !kind.isCarrier);
  return isMarked ? freezeMarked(node, schema.describedScope) : Object.freeze(node);
}

/** An immutable, unchecked copy of a part that may be or hold drafts. For a carrier, give its scope. */
export function snapshotOf(
  schema: Schema,
  part: unknown,
  keepDrafts?: boolean,
  scope = opaqueScopeOf(schema),
): Node {
  return copyValue(part, { keepDrafts, scope }) as Node;
}

/** An unfrozen copy of a node that has not been admitted. One that would lose its kind is refused. */
export function copyNode(schema: Schema, node: Node, where?: Where): Node {
  const kind = schema.kindFor(schema.tagOf(node));
  const copy = kind?.copy(node) ?? copyRecord(node);
  const fault = kind && copyFault(schema, node, copy);
  return fault ? fail("wrong-kind", fault, where?.path) : copy;
}

/** Why a plain copy cannot stand for a node, if it cannot: `untagged` told the kind by what the copy lacks, such as a class. */
export function copyFault(schema: Schema, node: Node, copy: Node): string | undefined {
  const [was, is] = [schema.tagOf(node), schema.tagOf(copy)];
  if (was === is) return undefined;
  return `found a node of kind ${show(was)}, whose plain copy would be of kind ${show(is)}; expected its fields to tell its kind. Convert each node to a record with a tag first.`;
}
