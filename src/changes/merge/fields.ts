// A field that both sides changed. It is a conflict, unless `mergeBy` says to merge it by key or as text.

import { modeOf } from "../../pair/parts";
import { scopeUnder } from "../../read/position";
import { own, putOrDelete } from "../../value/object";
import { mergeKeys } from "../by-key";
import { mergeText } from "./by-lines";
import type { Answer, AnyConflict, Change } from "./conflict";
import type { Setting } from "./edits";
import { cutLike, joinedWith } from "./split-text";

/** Records a conflict with its answer, which is asked for unless it is given. */
type Decide = (conflict: AnyConflict, given?: Answer) => Answer;

/**
 * Says whose value stays. A field that `mergeBy` names keeps `"both"` changes, less the parts
 * that clash, unless `resolve` gives a value for all of it. `add` takes the settings of other leaves that a
 * split text needs, each as one more edit of the side that has `beside`.
 */
export function mergeField(
  conflict: AnyConflict,
  ours: Setting,
  theirs: Setting,
  decide: Decide,
  add?: (setting: Setting, beside: Setting) => void,
): Answer | "both" {
  const { key, item } = ours;
  const mode = modeOf(item, key);
  const base = own(item.node, key);
  let whole: Answer | undefined;
  const pick = (part: AnyConflict): "ours" | "theirs" => {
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
    const merge = ([start, mine, yours]: readonly string[]): string =>
      mergeText(start, mine, yours, () => pick({ ...conflict, message }));
    const [splitter, other] = ours.split ? [ours, theirs] : [theirs, ours];
    const { split } = splitter;
    if (!split) value = merge(texts);
    else {
      const joined = texts.map((text) => joinedWith(split, text));
      joined[ours.split ? 1 : 2] = split.after.texts.join("");
      const pieces = cutLike(split, merge(joined));
      split.after.leaves.forEach((leaf, at) => {
        const { site } = splitter;
        if (leaf.partner) value = pieces[at];
        else if (!whole && pieces[at] !== split.after.texts[at])
          add!({ type: "set", item: leaf, occurrence: leaf, site, key, value: pieces[at] }, other);
      });
    }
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
