// A field that both sides changed. It is a conflict, unless `mergeBy` says to merge it by key or as text.

import { modeOf } from "../../pair/parts";
import { scopeUnder } from "../../read/position";
import { own, putOrDelete } from "../../value/object";
import { mergeKeys } from "../by-key";
import { mergeText } from "./by-text";
import type { Answer, Change, Conflict } from "./conflict";
import type { Setting } from "./edits";

/** Records a conflict with its answer, which is asked for unless it is given. */
type Decide = (conflict: Conflict, given?: Answer) => Answer;

/**
 * Says whose value stays. A field that `mergeBy` names keeps `"both"` changes, less the parts
 * that clash, unless `resolve` gives a value for all of it.
 */
export function mergeField(
  conflict: Conflict,
  ours: Setting,
  theirs: Setting,
  decide: Decide,
): Answer | "both" {
  const { key, item } = ours;
  const mode = modeOf(item, key);
  const base = own(item.node, key);
  let whole: Answer | undefined;
  const pick = (part: Conflict): "ours" | "theirs" => {
    const answer = decide(part, whole);
    if (typeof answer === "object") whole = answer;
    return answer === "theirs" ? answer : "ours";
  };

  let value: unknown;
  const texts = [base ?? "", ours.value, theirs.value];
  if (mode === "key") {
    value = mergeKeys(
      key,
      [base, ours.value, theirs.value],
      scopeUnder(item, key),
      (keys, ourPart, theirPart) => {
        const sides = {
          ours: narrowed(conflict.ours, keys, ourPart),
          theirs: narrowed(conflict.theirs, keys, theirPart),
        };
        return pick(keys.length > 0 ? { ...conflict, ...sides } : conflict) === "ours" ? ourPart : theirPart;
      },
    );
  } else if (mode === "text" && texts.every((text) => typeof text === "string")) {
    const message = "Both sides changed some of the same words of this field, in different ways.";
    value = mergeText(texts[0], texts[1], texts[2], () => pick({ ...conflict, message }));
  } else return decide(conflict);
  if (whole) return whole;
  ours.joined = { other: theirs, value };
  theirs.joined = { other: ours, value };
  return "both";
}

/** A change of a whole field as the change of one part of it. */
function narrowed([change]: readonly Change[], keys: readonly string[], value: unknown): Change[] {
  const part = { ...change, keys: [...(change.keys ?? []), ...keys] };
  putOrDelete(part, "value", value);
  return [part];
}
