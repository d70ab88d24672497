import fc from "fast-check";
import { produce } from "immer";
import { commit, createHistory, redo, undo } from "kindtree/changes";
import { expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails, leavingAlone } from "../../support/laws";
import { Doc, sample, text } from "../../support/worlds";

test("agrees with a list and a position, also across JSON round trips", () => {
  const action = fc.oneof(
    fc.constantFrom("undo", "redo", "reload"),
    fc.record({ value: fc.nat(3), group: fc.constantFrom(undefined, "g", 0) }),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(undefined, 0, 1, 3),
      fc.array(action, { maxLength: 30 }),
      (limit, actions) => {
        let history = createHistory(text("t", "0"), { limit });
        let [values, at, group] = [["0"], 0, undefined];
        for (const step of actions) {
          if (step === "reload") history = JSON.parse(JSON.stringify(history));
          else if (step === "undo" || step === "redo") {
            history = leavingAlone(history, () => (step === "undo" ? undo : redo)(history));
            const to = at + (step === "undo" ? -1 : 1);
            if (to in values) [at, group] = [to, undefined];
          } else {
            history = leavingAlone(history, () => commit(history, text("t", `${step.value}`), step));
            expectPlainAndFrozen(history);
            if (values[at] === `${step.value}`) continue;
            const joins = group !== undefined && group === step.group;
            const isBack = joins && values[at - 1] === `${step.value}`;
            values = [...values.slice(0, isBack ? at - 1 : joins ? at : at + 1), `${step.value}`].slice(
              -1 - (limit ?? Infinity),
            );
            [at, group] = [values.length - 1, isBack ? undefined : step.group];
          }
          expect([
            history.past.length,
            ...[...history.past, history.present, ...history.future].map(({ value }) => value),
          ]).toEqual([at, ...values]);
        }
      },
    ),
  );
});

test("a step that changes nothing gives the same history, and versions keep their identity", () => {
  const tree = sample();
  const history = createHistory(tree);
  for (const same of [undo(history), redo(history), commit(history, clone(tree))]) expect(same).toBe(history);
  expect(undo(commit(history, Doc.remove(tree, "a"))).present).toBe(tree);
});

test("a group that ends where it began leaves no step, and gives back the root that it began with", () => {
  const start = commit(createHistory(sample()), Doc.remove(sample(), "a"));
  const drag = (history, value) =>
    commit(history, Doc.set(history.present, "c", { value }), { group: "drag" });
  const back = ["x", "y", "c"].reduce(drag, start);
  expect(back).toEqual(start);
  expect(back.present).toBe(start.present);
  expect(undo(drag(back, "z")).present).toBe(start.present);
  const drafted = produce(drag(start, "x"), (draft) => void drag(draft, "c"));
  expect(drafted).toEqual(start);
  expect(drafted.present).toBe(start.present);
});

test("the stored form", () => {
  const stored =
    '{"past":[{"kind":"text","id":"t","value":"a","bold":false}],"present":{"kind":"text","id":"t","value":"b","bold":false},"future":[],"limit":null,"group":"typing"}';
  expect(JSON.stringify(commit(createHistory(text("t", "a")), text("t", "b"), { group: "typing" }))).toBe(
    stored,
  );
  expect(undo(JSON.parse(stored)).present).toEqual(text("t", "a"));
});

test("bad arguments are refused", () => {
  fails(() => createHistory(sample(), { limit: -1 }), "bad-argument");
  fails(() => commit(createHistory(sample()), sample(), { group: {} }), "bad-argument");
  for (const value of [sample(), null, { past: [] }, { future: [] }])
    fails(() => undo(value), "bad-argument");
});
