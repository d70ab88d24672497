// Random shapes, against the naive model of test/support/shapes/.
import { expect, test } from "vitest";
import { failure } from "../support/laws";
import { RUNS } from "../support/samples";
import { forEachShape } from "../support/shapes";

test("edits agree with the model", () => {
  forEachShape({}, RUNS, ({ Type, model, tree, anyEdit }) => {
    let now = Type.parse(tree());
    expect([...Type.cursors(now)].map(({ path }) => path)).toEqual(model.pathsOf(now));
    for (let step = 0; step < 4; step++) {
      const edit = anyEdit(now);
      if (edit?.after) expect((now = edit.apply(Type, now))).toEqual(edit.after);
      else if (edit) failure(() => edit.apply(Type, now));
    }
  });
});
