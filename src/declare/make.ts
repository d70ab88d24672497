// The constructors of a tree type: `make` and `create`.

import { admit } from "../check/admit";
import type { AdmitOptions } from "../check/intake";
import { expectedOneOf, fail, failAs, show } from "../error";
import { buildNode, isName, newIdOf, setId, type Name, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isRecord } from "../value/object";

type Constructors = Readonly<Record<Name, (fields?: unknown) => Node>>;

const KEEP_DRAFTS: AdmitOptions = { keepDrafts: true };

/** The kind that a name or an alias stands for. */
export function kindNamed(schema: Schema, name: unknown): Name | undefined {
  if (!isName(name)) return undefined;
  return schema.kindFor(name) ? name : schema.aliases.get(String(name));
}

/** A checked node with its defaults and id filled in. It is frozen unless it holds a draft. */
export function createNode(schema: Schema, name: unknown, fields: unknown = {}): Node {
  const kind = kindNamed(schema, name);
  if (kind === undefined) {
    fail(
      "unknown-kind",
      `Found the unknown kind ${show(name)}; ${expectedOneOf(name, [...schema.names, ...schema.aliases.keys()])}`,
    );
  }
  if (!isRecord(fields)) {
    failAs(fields, `the fields of a ${show(kind)}`, "an object");
  }
  const node = buildNode(schema, kind, fields);
  const tag = schema.tagOf(node);
  if (tag !== kind)
    fail(
      "wrong-kind",
      `found ${show(tag)}; expected ${show(kind)}, or no such field.`,
      schema.tagKey === undefined ? [] : [schema.tagKey],
    );
  if (schema.hasIds && schema.takesId(node) && schema.readId(node) === undefined)
    setId(schema, node, newIdOf(schema));
  return admit(schema, node, KEEP_DRAFTS);
}

/** A constructor for each kind. The object has no prototype, so any name is safe in it. */
export function constructors(schema: Schema): Constructors {
  const make: Record<Name, (fields?: unknown) => Node> = Object.create(null);
  for (const name of schema.names) make[name] = (fields) => createNode(schema, name, fields);
  return Object.freeze(make);
}

/** The same for a described tree. With `_`, its kinds cannot be listed. */
export function describedConstructors(schema: Schema): Constructors {
  const make = constructors(schema);
  if (!schema.defaultKind) return make;
  // One that answered to `then` would make this pass for a promise.
  const get = (_: unknown, name: string | symbol): unknown =>
    make[name as string] ??
    (isName(name) && name !== "then" ? (fields?: unknown) => createNode(schema, name, fields) : undefined);
  return new Proxy<Constructors>(make, { get });
}
