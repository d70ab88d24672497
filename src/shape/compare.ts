import type { Path } from "../error";
import { strictDifference } from "../value/equals";
import type { Schema } from "./schema";

/** Where two parts of a schema's trees first differ, meta aside. By default that is as strictly as for `isSame`. */
export function differenceIn(
  schema: Schema,
  a: unknown,
  b: unknown,
  compare = strictDifference,
): Path | undefined {
  const { difference } = schema.kernels();
  const general = (x: unknown, y: unknown): Path | undefined => compare(x, y, schema.meta);
  return a === b ? undefined : difference ? difference(a, b, general) : general(a, b);
}
