// Turns the arguments of `defineTree` into a schema.

import { checkField, failAsyncCheck, failedCheck } from "../check/field";
import { takeDeclaredFields } from "../check/intake";
import { fail, foundUnknown, show, type Path } from "../error";
import { listCarrier } from "../shape/carriers";
import { Kind, type FieldSpec } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { Slot } from "../shape/slot";
import { isSlot, specOf, type Spec } from "../shape/spec";
import { copyValue } from "../value/copy";
import { isPromise, own, type Container } from "../value/object";
import { isBuilder } from "./builders";
import {
  addGroups,
  checkFieldName,
  checkKindName,
  entriesOf,
  failDeclared,
  startSchema,
  toFlag,
  type Options,
} from "./options";

/** All that a defined tree type was made from, kept so that `extend` and `without` can derive another. */
export interface Blueprint {
  readonly kinds: Container;
  readonly options: Options;
  readonly retired: readonly string[];
}

/** Compiles a declaration, refusing one that has a fault or a kind with no finite tree. */
export function define({ kinds, options, retired }: Blueprint): Schema {
  entriesOf(
    options,
    [],
    ["tag", "groups", "common", "id", "newId", "checks", "aliases", "mergeBy", "forest", "meta", "root"],
  );
  const common = entriesOf(options.common ?? {}, ["common"]);
  if (options.id !== undefined) checkFieldName(options.id, ["id"]);
  const schema = startSchema(options);
  if (schema.meta?.paths)
    fail("bad-schema", "found a path; expected the names of fields. Only describeTree takes paths.", [
      "meta",
    ]);
  schema.idTypes = idTypesOf(options);
  schema.takeDeclared = takeDeclaredFields;
  const declared = entriesOf(kinds, []).filter(([name]) => !retired.includes(name));
  if (declared.length === 0) fail("bad-schema", "Found no kinds; expected at least one.");
  for (const name of retired) schema.retired.add(name);
  for (const [name] of declared) {
    checkKindName(name, [name]);
    schema.names.push(name);
  }
  addGroups(schema, options, (name) => schema.names.includes(name));

  const checks = new Map(entriesOf(options.checks ?? {}, ["checks"], [...schema.names, ...retired]));
  for (const [name, declaration] of declared) {
    const fields = [...common, ...entriesOf(declaration, [name])];
    schema.kinds.set(name, compileKind(schema, name, fields, checks.get(name)));
  }
  for (const [alias, name] of entriesOf(options.aliases ?? {}, ["aliases"])) {
    const path = ["aliases", alias];
    if (schema.kinds.has(alias))
      fail("bad-schema", `${show(alias)} is a kind already; an alias needs a new name.`, path);
    if (schema.kinds.has(name)) schema.aliases.set(alias, name as string);
    else if (!retired.includes(name as string)) failDeclared(name, schema.names, path);
  }
  refuseEndlessKinds(schema);
  schema.hasChecks = [...schema.kinds.values()].some(({ check }) => check);
  if (toFlag(options, "forest")) schema.top.carrierKind = listCarrier(specOf("children", { min: 0 }));
  schema.hasCarriers = schema.isForest;
  return schema;
}

/** Ids are strings, unless `common` declares the id field or `newId` is the user's own. */
function idTypesOf({ id, common, newId }: Options): string[] {
  const field = id !== undefined && common && own(common, id as string);
  const type = isBuilder(field) && field.spec.type;
  if (type === "string" || type === "number") return [type];
  return newId ? ["string", "number"] : ["string"];
}

function compileKind(schema: Schema, kind: string, declared: [string, unknown][], check: unknown): Kind {
  const rules = new Map<string, Spec>();
  const [id] = schema.idPath;
  if (schema.hasIds) rules.set(id, specOf("id"));
  const names = new Set([schema.tagKey]);
  for (const [name, field] of declared) {
    const path = [kind, name];
    checkFieldName(name, path);
    if (!isBuilder(field)) failDeclared(field, "a field such as t.string()", path);
    if (names.has(name))
      fail("bad-schema", `${show(name)} is the tag or a common field already; rename it.`, path);
    names.add(name);
    const { type, optional, nullable, defaultValue } = field.spec;
    const isPlain = !optional && !nullable && defaultValue === undefined;
    if (name === id && !(isPlain && schema.idTypes.includes(type)))
      fail(
        "bad-schema",
        "found the id declared; expected no declaration, or a plain t.string() or t.number() in `common`.",
        path,
      );
    if (isSlot(field.spec) && schema.meta?.names.has(name))
      fail("bad-schema", `${show(name)} is meta, so it cannot be a slot too.`, path);
    rules.set(name, compileSpec(schema, field.spec, path));
  }
  const fields = Array.from(rules, ([name, spec]): FieldSpec => ({ name, spec, isSlot: isSlot(spec) }));
  const slots = fields.filter((field) => field.isSlot).map((field) => compileSlot(schema, kind, field));
  if (check !== undefined && typeof check !== "function") failDeclared(check, "a function", ["checks", kind]);
  return Object.assign(new Kind(schema.kinds.size, slots), {
    fields,
    essential: [schema.tagKey, ...rules.keys()],
    check: compileCheck(kind, slots, check as ((node: Node) => unknown) | undefined),
  });
}

function compileSpec(schema: Schema, declared: Spec, path: Path): Spec {
  const { item, fields } = declared;
  const spec = {
    ...declared,
    item: item && compileSpec(schema, item, path),
    fields: fields?.map(([name, inner]) => [name, compileSpec(schema, inner, [...path, name])] as const),
  };
  if (spec.type === "ref" && !schema.hasIds) fail("bad-schema", "t.ref() needs the option `id`.", path);
  if (spec.defaultValue === undefined) return spec;
  let defaultValue = copyValue(spec.defaultValue, { field: String(path[1]) });
  if (!isSlot(spec)) {
    defaultValue = checkField(schema, spec, defaultValue, path.slice(1), (_, message) =>
      fail("bad-schema", `in the default, ${message}`, path),
    );
  }
  return { ...spec, defaultValue };
}

function compileSlot(schema: Schema, kind: string, { name, spec }: FieldSpec): Slot {
  const accepts = spec.choices.flatMap((choice) => {
    if (schema.names.includes(choice as string)) return [choice];
    if (schema.retired.has(choice as string)) return [];
    const group = schema.groups.get(choice);
    if (group) return [...group];
    const known = [...schema.names, ...schema.groups.keys()];
    fail("bad-schema", foundUnknown("kind or group", choice, known), [kind, name]);
  });
  const slot = new Slot(name, spec, spec.choices.length ? new Set(accepts) : undefined);
  if (!spec.optional && !spec.nullable) slot.minCount = slot.allows(true) ? spec.min : 1;
  return slot;
}

/** Joins the `.check`s of a kind's slots with its entry in `checks`: both must run when a child changes. */
function compileCheck(
  kind: string,
  slots: Slot[],
  check: ((node: Node) => unknown) | undefined,
): Kind["check"] {
  const checked = slots.filter(({ spec }) => spec!.checks.length > 0);
  if (!check && checked.length === 0) return undefined;
  return (node) => {
    for (const { key: name, spec } of checked) {
      const failed = node[name] ? failedCheck(spec!, node[name], name) : undefined;
      if (failed) return `the slot ${show(name)} of this ${show(kind)} fails its check: ${failed.message}`;
    }
    const verdict = check ? check(node) : true;
    if (verdict === true) return undefined;
    if (isPromise(verdict)) failAsyncCheck(`the kind ${show(kind)}`);
    return `this ${show(kind)} fails its check: ${typeof verdict === "string" ? verdict : `it returned ${show(verdict)}; expected true.`}`;
  };
}

function refuseEndlessKinds({ kinds, names }: Schema): void {
  const finite = new Set<unknown>();
  const blocker = (name: unknown): Slot | undefined =>
    kinds
      .get(name)!
      .slots.find(
        (slot) => slot.minCount > 0 && ![...(slot.accepts ?? names)].some((kind) => finite.has(kind)),
      );
  for (let size = -1; size < finite.size;) {
    size = finite.size;
    for (const name of names) if (!finite.has(name) && !blocker(name)) finite.add(name);
  }
  const endless = names.find((name) => !finite.has(name));
  if (endless === undefined) return;
  const message = `no finite tree can fill this slot, so no ${show(endless)} can be made. Make it optional, or let it take a leaf.`;
  fail("bad-schema", message, [endless, blocker(endless)!.key]);
}
