// The keys and values of a Loro node's map, as docs/live-editing.md sets them out. Stored documents depend on all of it.

import { show, type Issue, type Key, type Path } from "../error";
import type { Node } from "../shape/node";
import { failNotJson } from "../value/limits";
import { isJsonScalar, isRecord, own, put } from "../value/object";
import { reduce } from "../value/reduce";

export const FORMAT = 1;

/**
 * A Loro node's map, with each text as a string. Beside its data and its slots, it may have these flags:
 *
 * - `kindtree`: on a root, the format's version.
 * - `gone`: it was removed. The greater the number, the later.
 * - `with`: the parent with which it was removed.
 * - `hidden`: why a merge had hidden it, when an update built on that.
 * - `last`: all of its fields, as their last writer saw them.
 * - `recast`: its kind has changed, so its fields may be those of two kinds.
 * - `why`: the message of the check for which it was hidden.
 * - `wraps`: it is a wrapper, which has no meaning without a node.
 * - `placed`, `edited`: when it was last inserted or moved, and when its fields last changed. Only beneath a check.
 * - `shared`: it holds more than its maker's insertion, so it is a conflict if an undo deletes it.
 * - `dismissed`: a hash of the data that its dismisser saw.
 */
export type StoredMap = Readonly<Record<string, unknown>>;

/** As `gone`, for what no repair may bring back. */
export const FOR_GOOD = 0;

/** The prefixes of keys: of a text's path, a parent's Loro id, a field's last written value, and a merged value that failed. */
export const TEXT = "~";
export const SLOT = "@";
export const LAST = "last:";
export const LOST = "lost:";
/**
 * Before a text's key, or before a writer's number and that key. The value is the id of its LoroText, by which that is
 * found once the key is gone.
 */
export const TEXT_ID = "id:";
/**
 * Before what was dismissed: the `lost:` key of a field's value or, on a root, the Loro id of a deleted node, in which
 * nothing can be written.
 */
export const ENDED = "ended:";

/** The peer that made a Loro node. */
export function makerOf(key: string): string {
  return key.slice(key.indexOf("@") + 1);
}

/** The path of the data under a key, if it holds any. */
export function pathIn(key: string): string[] | undefined {
  if (key[0] !== "[" && key[0] !== TEXT) return undefined;
  const path = fromJson(key[0] === TEXT ? key.slice(1) : key);
  return Array.isArray(path) && path.every((step) => typeof step === "string") ? path : undefined;
}

/** A slot is named by the keys on the way to it, and then a 0 if it holds a list. */
export function slotName(keys: readonly Key[], isList: boolean): string {
  return JSON.stringify(isList ? [...keys, 0] : keys);
}

export function slotNamed(name: unknown): { keys: string[]; isList: boolean } | undefined {
  const path = fromJson(name);
  if (!Array.isArray(path)) return undefined;
  const isList = path.at(-1) === 0;
  const keys: unknown[] = isList ? path.slice(0, -1) : path;
  return keys.every((key) => typeof key === "string") ? { keys, isList } : undefined;
}

/** JSON text with sorted keys, so that equal values are written alike. It takes any depth, and refuses what it would lose. */
export function toJson(value: unknown, where: () => Path): string {
  const leaf = (item: unknown, _: unknown, path: () => Path): string =>
    isJsonScalar(item) ? JSON.stringify(item) : failNotJson(item, [...where(), ...path()]);
  const branch = (_: unknown, parts: string[], keys: readonly string[] | undefined): string => {
    const order = parts.map((_, at) => at);
    if (keys) order.sort((a, b) => (keys[a] < keys[b] ? -1 : 1));
    // Unlike `join`, adding does not copy the text again at each level.
    let text = "";
    for (const at of order) text += (text && ",") + (keys ? JSON.stringify(keys[at]) + ":" : "") + parts[at];
    return keys ? "{" + text + "}" : "[" + text + "]";
  };
  return reduce(value, { leaf, branch, isField: true, collectionsAreLeaves: true });
}

/** Gives `undefined` for what is not JSON text. */
export function fromJson(text: unknown): unknown {
  try {
    return typeof text === "string" ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The data that a map holds, and a fault for each entry that cannot be read. A record's keys may outlive its
 * own entry, if one peer added a key while another took the record away. They then bring it back.
 */
export function readData(map: StoredMap): { data: unknown; damage: Issue[] } {
  const damage: Issue[] = [];
  const found: [string[], unknown][] = [];
  for (const key of Object.keys(map).sort()) {
    const path = pathIn(key);
    if (!path) continue;
    const stored = map[key];
    const value = key[0] !== TEXT ? fromJson(stored) : typeof stored === "string" ? stored : undefined;
    if (value !== undefined) found.push([path, value]);
    else {
      const message = `found ${show(stored)} in the document; expected ${key[0] === TEXT ? "" : "JSON "}text.`;
      damage.push({ code: "bad-encoding", path, message });
    }
  }
  const top: Node = { data: {} };
  for (const [path, value] of found.sort(([a], [b]) => a.length - b.length)) {
    let holder: unknown = top;
    let last = "data";
    for (const key of path) {
      if (!isRecord(holder)) break;
      if (own(holder, last) === undefined) put(holder, last, {});
      [holder, last] = [own(holder, last), key];
    }
    if (isRecord(holder)) put(holder, last, value);
  }
  return { data: top.data, damage };
}

/** Tells whether a node's data have changed since some peer saw them. */
export function fingerprintData(data: unknown): number {
  return fingerprint([toJson(data, () => [])]);
}

/** The entry that records a value that a field does not show. */
export function lostEntry(pair: readonly [field: unknown, value: unknown]): [key: string, text: string] {
  const text = toJson(pair, () => []);
  return [LOST + fingerprint([text]), text];
}

/** 52 bits of some texts. Unlike `hash`, it is stored, so it stays the same in every release. */
export function fingerprint(texts: Iterable<string>): number {
  let [high, low] = [0x811c9dc5, 0x2545f491];
  for (const text of texts) {
    for (let at = -1; at < text.length; at++) {
      high = Math.imul(high ^ (at < 0 ? ~text.length : text.charCodeAt(at)), 0x9e3779b1);
      low = Math.imul(low ^ (high >>> 13) ^ (high << 19), 0x85ebca6b);
      high ^= low >>> 15;
    }
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
