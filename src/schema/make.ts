import { admit } from "../check/admit";
import type { AdmitOptions } from "../check/intake";
import { fail, show } from "../error";
import { isName, type Name, type Node, type Schema } from "../shape/schema";
import { among } from "../suggest";
import { hasOwn, isObject, put } from "../value/object";

const KEEP_DRAFTS: AdmitOptions = { keepDrafts: true };

/** The kind that a name or an alias stands for. */
export function kindNamed(schema: Schema, name: unknown): Name | undefined {
  if (!isName(name)) return undefined;
  return schema.kindFor(name) ? name : schema.aliases.get(String(name));
}

/** A checked node with its defaults and id filled in. It is frozen unless it holds a draft. */
export function create(schema: Schema, name: unknown, fields: unknown = {}): Node {
  const kind = kindNamed(schema, name);
  if (kind === undefined) {
    fail(
      "unknown-kind",
      `Found the unknown kind ${show(name)}; ${among(name, [...schema.names, ...schema.aliases.keys()])}`,
    );
  }
  if (!isObject(fields) || Array.isArray(fields)) {
    fail("bad-argument", `Found ${show(fields)} as the fields of a ${show(kind)}; expected an object.`);
  }
  const { tag, id, newId } = schema;
  if (fields[tag] !== undefined && fields[tag] !== kind) {
    fail("wrong-kind", `found ${show(fields[tag])}; expected ${show(kind)}, or no such field.`, [tag]);
  }
  const node: Node = {};
  node[tag] = kind;
  if (id !== undefined) node[id] = fields[id] === undefined ? newId() : fields[id];
  for (const key in fields) if (hasOwn(fields, key) && key !== tag && key !== id) put(node, key, fields[key]);
  return admit(schema, node, KEEP_DRAFTS);
}

/** A constructor for each kind. The object has no prototype, so any name is safe in it. */
export function constructors(schema: Schema): Readonly<Record<Name, (fields?: unknown) => Node>> {
  const make: Record<Name, (fields?: unknown) => Node> = Object.create(null);
  for (const name of schema.names) make[name] = (fields) => create(schema, name, fields);
  Object.freeze(make);
  if (!schema.fallback) return make;
  // With `_`, the kinds cannot be listed.
  const get = (_: unknown, name: string | symbol): unknown =>
    make[name as string] ?? (isName(name) ? (fields?: unknown) => create(schema, name, fields) : undefined);
  return new Proxy<typeof make>(make, { get });
}
