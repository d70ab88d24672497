// The stored format. Stored documents depend on all of it, and the tests keep snapshots of it.
//
// Each node of the tree is one node of a LoroTree, beneath its parent's. So is each hole, scalar, wrapper and row in a
// list of children, and a forest's list. A seed is written under a peer id that is a hash of the format, the
// container's name, the document's version and the content.

import { show, type Issue, type Key, type Path } from "../error";
import type { Node } from "../shape/node";
import { failNotJson } from "../value/limits";
import { isJsonScalar, isRecord, own, put } from "../value/object";
import { reduce } from "../value/reduce";

export const FORMAT = 1;

/**
 * A Loro node's map, with each text as a string. Entries that are not listed here are ignored and kept.
 *
 * Its data are JSON text, since Loro's own values would lose a `__proto__` key or half a surrogate pair:
 *
 * - `["title"]`: a field, the tag or the id. A slot has what it holds when empty: `[]`, `null` or no entry.
 * - `["style","size"]`: a key of a record that merges by key. The record's own entry is `{}`.
 * - `[]`: for what is no node, the scalar, `{}` or `[]`.
 * - `~["text"]`: a field that merges as text. It alone is no JSON, but a mergeable LoroText.
 * - `@` and a parent's Loro id: its slot in that parent, as in `["children",0]` (see `slotName`). There is one for
 *   each parent that it has had, since Loro may drop a move.
 *
 * Beside those, it may have:
 *
 * - `kindtree`: on a root, the format's version.
 * - `gone`: it was removed, when the document had had this many operations, plus one. `0` means dismissed. Loro's own
 *   deletion would forbid a repair to bring it back.
 * - `with`: the Loro id of the parent with which it was removed.
 * - `hidden`, `why`: the type of its conflict, once an update has built on that, and the check's message.
 * - `placed`, `edited`: when it was last inserted or moved, and when its fields last changed, counted as for `gone`.
 *   Only beneath a check.
 * - `last`, `last:"text"`: all of its fields, or one, as their last writer saw them, as JSON text.
 * - `recast`: `true` once its kind has changed, so its fields may be those of two kinds.
 * - `wraps`: `true` for a wrapper, which is not shown without its node.
 * - `shared`: `true`, or the commit's origin, once another peer or an origin has written in it, or it has been
 *   restored. It is then a conflict if an undo deletes it.
 * - `dismissed`: a hash of the data that its dismisser saw.
 * - `id:` and a text's key: see `TEXT_ID`.
 * - `lost:` and a hash: a "field" conflict on record, `[field, value]` as JSON text.
 * - `ended:lost:` and a hash: a dismissed "field" conflict, until that field is written.
 * - `ended:` and a Loro id: on a root, a hash of an undone node's data, whose conflict was ended.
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
