import { modeOf } from "../../pair/parts";
import { own } from "../../value/object";
import { mergeKeys } from "../by-key";
import { mergeText } from "./by-text";
import type { Answer, Change, Conflict } from "./conflict";
import type { Setting } from "./edits";

/** Records a conflict with its answer, which is asked for unless it is given. */
type Decide = (conflict: Conflict, given?: Answer) => Answer;

/**
 * Settles a field that both sides changed. One that `mergeBy` names keeps `"both"` changes, less the parts
 * that clash, unless `resolve` gives a value for all of it.
 */
export function settleField(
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
  const [start, mine, yours] = [base ?? "", ours.value, theirs.value];
  if (mode === "key") {
    value = mergeKeys(key, [base, mine, yours], item.schema.meta, (keys, ourPart, theirPart) => {
      const part = {
        ...conflict,
        ours: narrowed(conflict.ours, keys, ourPart),
        theirs: narrowed(conflict.theirs, keys, theirPart),
      };
      return pick(keys.length > 0 ? part : conflict) === "ours" ? ourPart : theirPart;
    });
  } else if (
    mode === "text" &&
    typeof start === "string" &&
    typeof mine === "string" &&
    typeof yours === "string"
  ) {
    const message = "Both sides changed some of the same words of this field, in different ways.";
    value = mergeText(start, mine, yours, () => pick({ ...conflict, message }));
  } else return decide(conflict);
  if (whole) return whole;
  ours.blend = { other: theirs, value };
  theirs.blend = { other: ours, value };
  return "both";
}

function narrowed([change]: readonly Change[], keys: readonly string[], value: unknown): Change[] {
  const part: { -readonly [Key in keyof Change]: Change[Key] } = {
    ...change,
    keys: [...(change.keys ?? []), ...keys],
    value,
  };
  if (value === undefined) delete part.value;
  return [part];
}
