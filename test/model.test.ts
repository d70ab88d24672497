// Random sequences of all edits, against a naive mutable tree.
import fc from "fast-check";
import { produce } from "immer";
import { describeTree, REMOVE, TreeError } from "kindtree";
import { arbitrary } from "kindtree/testing";
import { expect, test } from "vitest";
import { clone, expectMaximalSharing, expectPlainAndFrozen } from "./support/laws";
import { FUZZ_RUNS, outcomeOf } from "./support/mutate";
import { Doc, docWorld, isValid, nodesOf, placesOf } from "./support/worlds";

const Described = describeTree(
  { page: ["children"], section: ["children"], text: [], image: ["caption"] },
  { id: "id" },
);

const step = fc.record({
  name: fc.constantFrom(
    "set",
    "edit",
    "get",
    "insert",
    "remove",
    "wrap",
    "unwrap",
    "move",
    "move",
    "move",
    "rename",
    "duplicate",
    "rewrite",
    "filter",
    "reverse",
  ),
  at: fc.nat(),
  to: fc.nat(),
  relation: fc.constantFrom("before", "after", "into"),
  by: fc.constantFrom("id", "path", "node", "cursor"),
  number: fc.nat(11),
});
const batch = fc.record({
  from: fc.nat(),
  how: fc.constantFrom("plain", "plain", "ours", "immer", "immer alone"),
  steps: fc.array(step, { minLength: 1, maxLength: 6 }),
});

class Refusal extends Error {}

/** One step, as a change of the model (which may refuse) and as a call of the library. */
function plan(Type, model, { name, at, to, relation, by, number }, check) {
  // A described tree takes any child anywhere, so it is spared the captions that the model cannot judge.
  const places = placesOf(docWorld, model).filter(({ parent }) => Type === Doc || parent?.kind !== "image");
  const [source, target] = [places[at % places.length], places[to % places.length]];
  const { node, parent } = source;
  const address = (tree, { node: { id }, path }) =>
    ({
      id: () => id,
      path: () => path,
      node: () => Type.get(tree, id),
      cursor: () => Type.cursor(tree, path),
    })[by]();
  const place = (tree) => ({ [relation]: address(tree, target) });
  const fresh = { kind: "section", id: `x${number}`, title: "", children: [] };
  const field = node.kind === "text" ? "value" : node.kind === "image" ? "src" : "title";
  const renamed = (old) => `${old}+${number}`;

  const swap = (nodes) => {
    check(parent && (parent.children || nodes.length < 2));
    if (parent.children) parent.children.splice(parent.children.indexOf(node), 1, ...nodes);
    else if (nodes.length) parent.caption = nodes[0];
    else delete parent.caption;
  };
  const put = (child) => {
    const holder = relation === "into" ? target.node : target.parent;
    if (relation === "into" && holder.kind === "image")
      return (check(!holder.caption), void (holder.caption = child));
    check(holder?.children);
    const index =
      relation === "into"
        ? holder.children.length
        : holder.children.indexOf(target.node) + Number(relation === "after");
    holder.children.splice(index, 0, child);
  };
  const prune = (holder, keeps) => {
    if (holder.children) holder.children = holder.children.filter((child) => prune(child, keeps));
    if (holder.caption && !prune(holder.caption, keeps)) delete holder.caption;
    return keeps(holder);
  };
  const isChosen = ({ id }) => id.charCodeAt(id.length - 1) % 4 === number % 4;
  const write = (holder) => void (holder[field] = `v${number % 3}`);

  if (
    Type !== Doc &&
    (name === "rewrite" || name === "filter" || (relation === "into" && target.node.kind === "image"))
  )
    name = "set";
  return {
    set: [() => write(node), (tree) => Type.set(tree, address(tree, source), { [field]: `v${number % 3}` })],
    edit: [() => write(node), (tree) => Type.edit(tree, address(tree, source), write)],
    get: [
      () => write(node),
      (tree, isDraft) =>
        isDraft
          ? (write(Type.get(tree, node.id)), tree)
          : Type.produce(tree, (draft) => write(Type.get(draft, node.id))),
    ],
    reverse: [
      () => node.children?.reverse(),
      (tree) => Type.edit(tree, address(tree, source), (draft) => void draft.children?.reverse()),
    ],
    rename: [() => (node.id = fresh.id), (tree) => Type.set(tree, address(tree, source), { id: fresh.id })],
    insert: [() => put(clone(fresh)), (tree) => Type.insert(tree, fresh, place(tree))],
    remove: [() => swap([]), (tree) => Type.remove(tree, address(tree, source))],
    wrap: [
      () => swap([{ ...fresh, children: [node] }]),
      (tree) =>
        Type.replace(tree, address(tree, source), (old) => (parent ? { ...fresh, children: [old] } : [])),
    ],
    unwrap: [
      () => swap(node.children ?? []),
      (tree) => Type.replace(tree, address(tree, source), (old) => (parent && old.children) ?? []),
    ],
    duplicate: [
      () => {
        const copy = clone(node);
        for (const part of nodesOf(docWorld, copy)) part.id = renamed(part.id);
        put(copy);
      },
      (tree) => Type.insert(tree, Type.duplicate(Type.get(tree, node.id), { newId: renamed }), place(tree)),
    ],
    move: [
      () => {
        if (target.node === node && relation !== "into") return check(parent?.children);
        check(!nodesOf(docWorld, node).includes(target.node));
        swap([]);
        put(node);
      },
      (tree) => Type.move(tree, address(tree, source), place(tree)),
    ],
    rewrite: [
      () => prune(model, (other) => other.kind !== "text" || !isChosen(other)),
      (tree) => Type.rewrite(tree, { text: (other) => (isChosen(other) ? REMOVE : undefined) }),
    ],
    filter: [
      () => prune(model, (other) => !isChosen(other) || other.children?.length > 0 || "caption" in other),
      (tree) => Type.filter(tree, (other) => !isChosen(other)),
    ],
  }[name];
}

/** The model after a step, or `undefined` if the step must be refused; and the library's side of it. */
function advance(Type, model, move) {
  const check = (holds) => {
    if (!holds) throw new Refusal();
  };
  const next = clone(model);
  const [, call] = plan(Type, model, move, check);
  try {
    plan(Type, next, move, check)[0]();
  } catch (error) {
    if (error instanceof Refusal) return { call };
    throw error;
  }
  const isAllowed = isValid(Type === Doc ? docWorld : { ...docWorld, fields: undefined }, next);
  return { call, next: isAllowed ? next : undefined };
}

const idsIn = (model) => nodesOf(docWorld, model).map(({ id }) => id);

function expectLookups(Type, tree, model, allIds) {
  const places = new Map(placesOf(docWorld, model).map(({ node, path }) => [node.id, path]));
  for (const id of places.keys()) allIds.add(id);
  expect([...allIds].map((id) => Type.cursor(tree, id)?.path)).toEqual(
    [...allIds].map((id) => places.get(id)),
  );
}

test.each([
  ["defined", Doc],
  ["described", Described],
])("edits of a %s tree agree with the model", (_, Type) => {
  const outcomes = { done: 0, refused: 0 };
  fc.assert(
    fc.property(
      arbitrary(Doc, { root: "page", maxNodes: 60 }),
      fc.array(batch, { minLength: 1, maxLength: 8 }),
      fc.boolean(),
      (first, batches, looksBetween) => {
        const history = [{ tree: first, model: clone(first) }];
        const allIds = new Set();
        for (const { from, how, steps } of batches) {
          const base = history[from % history.length];
          let { model } = base;
          const baseIds = idsIn(model);
          const departed = new Set();
          const runAll = (start, isDraft) =>
            steps.reduce((tree, move) => {
              const { call, next } = advance(Type, model, move);
              outcomes[next ? "done" : "refused"]++;
              if (!next) return (expect(() => call(tree, isDraft)).toThrow(TreeError), tree);
              const result = call(tree, isDraft);
              model = next;
              const present = new Set(idsIn(model));
              for (const id of baseIds) if (!present.has(id)) departed.add(id);
              if (!isDraft) expectMaximalSharing(docWorld, tree, result);
              if (looksBetween) expectLookups(Type, result, model, allIds);
              return result;
            }, start);

          let tree;
          if (how === "plain") tree = runAll(base.tree, false);
          else if (how === "immer alone") {
            const change = (root) => void root.children.reverse().splice(from % 3, from % 2);
            change((model = clone(model)));
            tree = produce(base.tree, change);
          } else
            tree = (how === "ours" ? Type.produce : produce)(base.tree, (draft) => void runAll(draft, true));
          // A node that is taken out and made anew counts as changed, even if it comes out equal.
          const isRemade = idsIn(model).some((id) => departed.has(id));
          if (how === "ours" && !isRemade) expectMaximalSharing(docWorld, base.tree, tree);
          history.push({ tree, model });
        }
        for (const { tree, model } of history) {
          expect(tree).toStrictEqual(model);
          expectPlainAndFrozen(tree);
          expectLookups(Type, tree, model, allIds);
        }
      },
    ),
  );
  expect(Math.min(outcomes.done, outcomes.refused)).toBeGreaterThan(30);
});

test("a repeated id is found wherever it stands, in a new tree and in a successor", () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(12)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(arbitrary(Doc, { maxNodes: 10 }), changes, (tree, renames) => {
      const rename = (root) => {
        const nodes = nodesOf(docWorld, root);
        for (const [at, id] of renames) nodes[at % nodes.length].id = `n${id}`;
      };
      const model = clone(tree);
      rename(model);
      const expected = isValid(docWorld, model) ? model : undefined;
      expect(outcomeOf(() => Doc.parse(model))).toEqual(expected);
      expect(outcomeOf(() => Doc.produce(tree, rename))).toEqual(expected);
      expectLookups(Doc, tree, tree, new Set());
    }),
    { numRuns: FUZZ_RUNS / 2 },
  );
});
