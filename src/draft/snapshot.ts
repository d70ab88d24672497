import { copyValue, type CopyOptions } from "../value/copy";
import { isDraft } from "../value/draft";

/** An immutable copy of a value that may be, or hold, drafts. It shares all that they have not changed. */
export function snapshot(value: unknown, options?: CopyOptions): unknown {
  return copyValue(value, options);
}

/** A snapshot of a draft. Any other value is left as it is. */
export function undrafted(value: unknown): unknown {
  return isDraft(value) ? snapshot(value) : value;
}
