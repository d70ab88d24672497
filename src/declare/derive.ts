// The arguments of `defineTree`, kept as a blueprint from which `extend` and `without` derive another.

import { expectedOneOf, fail, show } from "../error";
import { hasOwn, own, put, type Container } from "../value/object";
import type { Blueprint } from "./define";
import { entriesOf, type Options } from "./options";

/** A declaration that later changes to the caller's objects cannot reach. */
export function declare(kinds: unknown, options: Options = {}): Blueprint {
  const detach = (part: unknown, ...path: string[]): Container => Object.fromEntries(entriesOf(part, path));
  const copy = detach(options);
  for (const key of ["common", "checks", "aliases", "mergeBy"])
    if (copy[key] !== undefined) copy[key] = detach(copy[key], key);
  if (Array.isArray(copy.meta)) copy.meta = [...copy.meta];
  copy.groups = mergeGroups({}, options.groups);
  const copies = entriesOf(kinds, []).map(([name, fields]) => [name, detach(fields, name)]);
  return { kinds: Object.fromEntries(copies), options: copy, retired: [] };
}

/** Adds kinds. Nothing may change for an old kind, since its nodes must stay valid. */
export function extend(base: Blueprint, newKinds: unknown, newOptions: Options = {}): Blueprint {
  entriesOf(newOptions, [], ["groups", "checks", "aliases"]);
  const { kinds, options } = declare(newKinds, newOptions);
  const isLive = (name: unknown): boolean =>
    hasOwn(base.kinds, String(name)) && !base.retired.includes(String(name));
  for (const name of Object.keys(kinds)) {
    if (isLive(name)) fail("bad-schema", `${show(name)} is a kind already; extend only adds kinds.`, [name]);
  }
  for (const alias of Object.keys(options.aliases ?? {})) {
    const taken = own(base.options.aliases ?? {}, alias);
    if (isLive(taken))
      fail("bad-schema", `the alias stands for ${show(taken)} already; choose another.`, ["aliases", alias]);
  }
  entriesOf(options.checks ?? {}, ["checks"], Object.keys(kinds));
  const oldChecks = Object.entries(base.options.checks ?? {}).filter(([name]) => isLive(name));
  return {
    kinds: { ...base.kinds, ...kinds },
    options: {
      ...base.options,
      groups: mergeGroups(base.options.groups, options.groups),
      checks: { ...Object.fromEntries(oldChecks), ...options.checks },
      aliases: { ...base.options.aliases, ...options.aliases },
    },
    retired: base.retired.filter((name) => !hasOwn(kinds, name)),
  };
}

export function without(base: Blueprint, names: readonly string[]): Blueprint {
  const live = Object.keys(base.kinds).filter((name) => !base.retired.includes(name));
  for (const name of names) {
    if (!live.includes(name))
      fail("unknown-kind", `Found the unknown kind ${show(name)}; ${expectedOneOf(name, live)}`);
  }
  return { ...base, retired: [...base.retired, ...names] };
}

function mergeGroups(base: Options["groups"], more: unknown): Options["groups"] {
  const groups = { ...base };
  for (const [name, members] of entriesOf(more ?? {}, ["groups"])) {
    const old = (own(groups, name) ?? []) as unknown[];
    put(groups, name, Array.isArray(members) ? [...old, ...members] : members);
  }
  return groups;
}
