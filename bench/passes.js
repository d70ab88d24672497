// What `inherit`, `mapChildren` and `normalizer` cost.
import assert from "node:assert/strict";
import { thaw } from "kindtree";
import { walk as zimmerframe } from "zimmerframe";
import { compiledTypes, cycle, document, targetsIn, text, types } from "./inputs.js";
import { time } from "./measure.js";
import { raceRows } from "./report.js";

const renew = (node) => (node.value === "old" ? { ...node, value: "new" } : undefined);

/** Each gives our runner for a tree type, and the others by name. `input` is the document as it was loaded. */
const jobs = {
  "`walk` that asks `inherit` at each node"(input) {
    const summing = (walk) => () => {
      let sum = 0;
      walk((depth) => void (sum += depth));
      return sum;
    };
    const tree = types.Doc.parse(input);
    return {
      ours(Doc) {
        const depthAt = Doc.inherit(0, { section: (depth) => depth + 1 });
        return summing((add) => Doc.walk(tree, (_, cursor) => add(depthAt(cursor))));
      },
      "ours, a plain `walk`": summing((add) => types.Doc.walk(tree, (_, cursor) => add(cursor.depth))),
      "zimmerframe's state": summing((add) =>
        zimmerframe(input, 0, { _: (_, { state, next }) => void (add(state), next(state + 1)) }),
      ),
    };
  },

  "A recursion by `mapChildren` that changes 3%": (input) => ({
    ours(Doc) {
      const tree = Doc.parse(input);
      const recur = (node) => (node.type === "text" ? renew(node) : Doc.mapChildren(node, recur));
      return () => recur(tree);
    },
    zimmerframe: () => zimmerframe(input, null, { text: renew }),
  }),

  "The first call of a `normalizer`": (input) => ({
    ours(Doc) {
      const tree = Doc.parse(input);
      return () => Doc.normalizer({ text: renew })(tree);
    },
    zimmerframe: () => zimmerframe(input, null, { text: renew }),
  }),

  "A `set` of a normal form, then `normalizer`": (input) =>
    afterEdits(input, (Doc, normalize) => {
      let tree = normalize(Doc.parse(input));
      return (id) => (tree = normalize(Doc.set(tree, id, { value: "old" })));
    }),

  "A `set` of its input, then `normalizer`": (input) =>
    afterEdits(input, (Doc, normalize) => {
      const tree = Doc.parse(input);
      normalize(tree);
      return (id) => normalize(Doc.set(tree, id, { value: "old" }));
    }),

  "An `insert` in its input, then `normalizer`": (input) => ({
    ...afterEdits(input, (Doc, normalize) => {
      const tree = Doc.parse(input);
      normalize(tree);
      return (id) => normalize(Doc.insert(tree, text("new", "old"), { after: id }));
    }),
    edit: (tree, id) => types.Doc.insert(tree, text("new", "old"), { after: id }),
  }),
};

/** Our time includes the edit, at a new place each time. The peer gets its tree edited already. */
function afterEdits(input, start) {
  const targets = targetsIn(input).map(({ id }) => id);
  return {
    ours(Doc) {
      const [step, next] = [start(Doc, Doc.normalizer({ text: renew })), cycle(targets)];
      return () => step(next());
    },
    "one pass of zimmerframe": () => zimmerframe(input, null, { text: renew }),
    edit: (tree, id) => types.Doc.set(tree, id, { value: "old" }),
  };
}

function rowsOf([work, setUp]) {
  const input = document();
  const { ours, edit, ...peers } = setUp(input);
  const runners = { kindtree: ours(types.Doc), compiled: ours(compiledTypes.Doc), ...peers };
  const expected = edit
    ? zimmerframe(thaw(edit(input, targetsIn(input)[0].id)), null, { text: renew })
    : Object.values(peers)[0]();
  for (const name of edit ? ["kindtree", "compiled"] : Object.keys(runners))
    assert.deepEqual(runners[name](), expected, `${work}: ${name} differs`);
  const { kindtree, compiled, ...others } = time(runners);
  return Object.entries(others).map(([peer, theirs]) => ({ work, peer, ours: kindtree, compiled, theirs }));
}

export const passes = () => raceRows(Object.entries(jobs).flatMap(rowsOf));
