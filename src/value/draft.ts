import type { Key } from "../error";
import { latest } from "../draft/read";

export { baseOf, isDraft } from "../draft/read";

/** Reads a key's latest value without drafting it, which a plain read through a draft would do. */
export function peek(holder: object, key: Key): unknown {
  return (latest(holder) as Record<Key, unknown>)[key];
}
