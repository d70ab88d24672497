// Structural hashing. The hashes of heavy immutable parts are remembered, so after an edit it costs the
// change.

import { isImmutable } from "./copy";
import { isObject } from "./object";
import { reduce, type Memo, type Reducer } from "./reduce";
import type { Scope } from "./scope";
import type { ValueType } from "./value-type";

/** A hash in two 32-bit lanes, with the number of containers that went into it. */
export interface Digest {
  readonly high: number;
  readonly low: number;
  readonly size: number;
}

/** The digests of a heavy container: one for each scope that it stands in, and each list of names to ignore. */
type Digests = WeakMap<object, [scope: Scope | undefined, ignored: string, digest: Digest][]>;

/** Those of immutable containers, which serve every call. */
const digests: Digests = /* @__PURE__ */ new WeakMap();

/** A function that digests `root` and its parts, each in its scope, sharing work among its calls. */
export function digester(
  root: unknown,
  ignore?: ReadonlySet<string>,
): (value: unknown, scope?: Scope) => Digest {
  const ignored = ignore ? JSON.stringify([...ignore]) : "";
  const known: Digests = isObject(root) && isImmutable(root) ? digests : new Map();
  const memo: Memo<Digest> = {
    get: (container, scope) =>
      known.get(container)?.find((entry) => entry[0] === scope && entry[1] === ignored)?.[2],
    set: (container, digest, scope) =>
      known.set(container, [...(known.get(container) ?? []), [scope, ignored, digest]]),
  };
  const omits: Reducer<Digest>["omits"] = (key, holder, scope) =>
    ignore?.has(key) || scope?.omits(key, holder);
  return (value, scope) => reduce(value, { leaf, branch, scope, omits }, memo);
}

export function toNumber({ high, low }: Digest): number {
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

function leaf(value: unknown, sort: ValueType | undefined): Digest {
  if (typeof value === "string") return digestText(value, 1);
  if (sort === "bytes") return digestText((value as Uint8Array).join(), 2);
  // What compares by identity has nothing that is the same in every process.
  if (sort === "opaque" || typeof value === "function" || typeof value === "symbol") return digestText("", 3);
  const type = sort ?? typeof value;
  return digestText(String(sort === "Date" ? Number(value) : value), type.charCodeAt(0) * type.length);
}

function branch(sort: ValueType, parts: Digest[], keys: readonly string[] | undefined): Digest {
  let high = sort.charCodeAt(0);
  let low = parts.length;
  let size = 1;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    size += part.size;
    if (sort === "list") {
      high = mix(high, part.high);
      low = mix(low, part.low);
    } else {
      // A sum does not depend on the order of keys or members.
      const label = keys ? digestText(keys[at], 0) : sort === "Map" && at % 2 ? parts[at - 1] : part;
      high = (high + mix(label.high, part.high)) | 0;
      low = (low + mix(label.low, part.low)) | 0;
    }
  }
  return { high: mix(high, low), low: mix(low, high), size };
}

function digestText(text: string, seed: number): Digest {
  let high = seed;
  let low = ~seed;
  for (let at = 0; at < text.length; at++) {
    high = mix(high, text.charCodeAt(at));
    low = mix(low, high);
  }
  return { high: mix(high, text.length), low, size: 0 };
}

/** Multiplying by odd constants and folding the top half down lets each bit reach all the others. */
export function mix(state: number, input: number): number {
  const product = Math.imul((Math.imul(state, 0x2c1b3c6d) + input + 0x3c6ef372) | 0, 0x297a2d39);
  return product ^ (product >>> 15);
}
