import jsonPatch from "fast-json-patch";
import { applyPatch, diff } from "kindtree/changes";
import * as rfc6902 from "rfc6902";
import { expect } from "vitest";
import { clone } from "./laws";

/** Checks a diff in both directions, with and without guards, here, in fast-json-patch and in rfc6902. */
export function roundTrip(Type, a, b) {
  for (const [from, to] of [
    [a, b],
    [b, a],
  ]) {
    for (const guard of [false, true]) {
      const patch = diff(Type, from, to, { guard });
      expect(applyPatch(Type, from, patch)).toStrictEqual(to);
      expect(jsonPatch.applyPatch(clone(from), JSON.parse(JSON.stringify(patch))).newDocument).toStrictEqual(
        to,
      );
      const target = clone(from);
      expect(rfc6902.applyPatch(target, JSON.parse(JSON.stringify(patch))).filter(Boolean)).toEqual([]);
      expect(target).toStrictEqual(to);
      expect(patch.filter((op) => op.op === "move" && op.path.startsWith(`${op.from}/`))).toEqual([]);
    }
  }
  return diff(Type, a, b);
}
