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

/** Adds kinds. An old kind keeps its fields, and can only gain a check. */
export function extend(base: Blueprint, newKinds: unknown, newOptions: Options = {}): Blueprint {
  entriesOf(newOptions, [], ["groups", "checks", "aliases"]);
  const { kinds, options } = declare(newKinds, newOptions);
  const live = liveKinds(base);
  for (const name of Object.keys(kinds)) {
    if (live.includes(name))
      fail("bad-schema", `${show(name)} is a kind already; extend only adds kinds.`, [name]);
  }
  for (const alias of Object.keys(options.aliases ?? {})) {
    const taken = own(base.options.aliases ?? {}, alias);
    if (live.includes(String(taken)))
      fail("bad-schema", `the alias stands for ${show(taken)} already; choose another.`, ["aliases", alias]);
  }
  const checks = { ...options.checks };
  for (const [name, old] of Object.entries(base.options.checks ?? {}))
    if (old && live.includes(name)) checks[name] = joinChecks(old as Check, own(checks, name));
  return {
    kinds: { ...base.kinds, ...kinds },
    options: {
      ...base.options,
      groups: mergeGroups(base.options.groups, options.groups),
      checks,
      aliases: { ...base.options.aliases, ...options.aliases },
    },
    retired: base.retired.filter((name) => !hasOwn(kinds, name)),
  };
}

export function without(base: Blueprint, names: readonly string[]): Blueprint {
  const live = liveKinds(base);
  for (const name of names) {
    if (!live.includes(name))
      fail("unknown-kind", `Found the unknown kind ${show(name)}; ${expectedOneOf(name, live)}`);
  }
  return { ...base, retired: [...base.retired, ...names] };
}

/** The kinds that `without` has not dropped. */
function liveKinds({ kinds, retired }: Blueprint): string[] {
  return Object.keys(kinds).filter((name) => !retired.includes(name));
}

type Check = (node: unknown) => unknown;

/** A check that the old one and then the added one must pass. What is no function is left for `define` to refuse. */
function joinChecks(old: Check, added: unknown): unknown {
  if (typeof added !== "function") return added ?? old;
  return (node: unknown) => {
    const verdict = old(node);
    return verdict === true ? added(node) : verdict;
  };
}

function mergeGroups(base: Options["groups"], more: unknown): Options["groups"] {
  const groups = { ...base };
  for (const [name, members] of entriesOf(more ?? {}, ["groups"])) {
    const old = (own(groups, name) ?? []) as unknown[];
    put(groups, name, Array.isArray(members) ? [...old, ...members] : members);
  }
  return groups;
}
