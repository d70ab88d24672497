// What holds for every merge, on random shapes and on the trees of real parsers.
import { generate } from "astring";
import { KEYS } from "eslint-visitor-keys";
import { describeTree } from "kindtree";
import { merge } from "kindtree/changes";
import { fromMarkdown } from "mdast-util-from-markdown";
import { describe, expect, test } from "vitest";
import { clone } from "../../support/laws";
import { dice } from "../../support/notes";
import { RUNS, SEED } from "../../support/samples";
import { forEachShape, valueAt } from "../../support/shapes";
import { parseJs } from "../../support/worlds";

/** A tree as text, with the items of each list, and the keys of each record, sorted. */
const unordered = (value) =>
  typeof value !== "object" || value === null
    ? JSON.stringify(value)
    : Array.isArray(value)
      ? `[${value.map(unordered).sort()}]`
      : `{${Object.entries(value)
          .flatMap(([key, item]) => (item === undefined ? [] : `${key}:${unordered(item)}`))
          .sort()}}`;

/** Swapping the sides finds a conflict if and only if there was one, and else changes at most the order of inserts. */
function expectSymmetry(Type, strip, base, ours, theirs) {
  const [first, second] = [merge(Type, base, ours, theirs), merge(Type, base, theirs, ours)];
  expect(second.conflicts.length > 0).toBe(first.conflicts.length > 0);
  if (first.conflicts.length > 0) return first;
  expect(unordered(strip(second.tree))).toBe(unordered(strip(first.tree)));
  return first;
}

describe("on random shapes", () => {
  test("a side that has the other's changes and one more, in a subtree that those left alone, is the result", () => {
    let count = 0;
    forEachShape({}, 3 * RUNS, ({ Type, model, tree, edit, edited, dice }) => {
      const base = Type.parse(tree());
      const ours = edited(base, 1 + dice.below(3));
      const old = new Set(model.nodesOf(base));
      const places = model.placesOf(ours);
      // Of a subtree and a new copy of it, either may be the old one.
      const isCopied = ({ node }) =>
        places.some((other) => other.node !== node && model.isSame(other.node, node));
      const untouched = places.filter(
        (place) =>
          old.has(place.node) && !old.has(place.parent?.node) && place.path.length > 0 && !isCopied(place),
      );
      const isWithin = (next, { path, node }) => {
        const undone = clone(next);
        const holder = valueAt(undone, path.slice(0, -1));
        if (!valueAt(undone, path) || model.idOf(valueAt(undone, path)) !== model.idOf(node)) return false;
        holder[path.at(-1)] = node;
        return model.isSame(undone, ours);
      };
      for (let tries = 0; tries < 4; tries++) {
        const theirs = edit(ours, ["set", "insert", "remove"])?.apply(Type, ours);
        if (!theirs || !untouched.some((place) => isWithin(theirs, place))) continue;
        count++;
        for (const { tree, conflicts } of [merge(Type, base, ours, theirs), merge(Type, base, theirs, ours)])
          expect([model.withoutMeta(tree), conflicts]).toEqual([model.withoutMeta(theirs), []]);
        return;
      }
    });
    expect(count).toBeGreaterThan(RUNS / 2);
  });

  test("swapping the sides changes only the order of inserts, and the winner", () => {
    forEachShape({ mergeBy: false }, 3 * RUNS, ({ Type, model, tree, edited, dice }) => {
      const base = Type.parse(tree());
      const shared = edited(base, dice.below(2));
      const [ours, theirs] = [0, 1].map(() => edited(shared, 1 + dice.below(2)));
      expect(model.isValid(expectSymmetry(Type, model.withoutMeta, base, ours, theirs).tree)).toBe(true);
    });
  });
});

// Few names and numbers, so that equal subtrees abound.
function writers(roll) {
  const pick = (...options) => options[roll(options.length)]();
  const some = (most, write) => Array.from({ length: 1 + roll(most) }, write);
  const name = () => ["a", "b", "log", "user", "done"][roll(5)];
  const expression = (depth) =>
    depth === 0
      ? pick(name, () => `${roll(4)}`)
      : pick(
          () => expression(0),
          () => `${name()}(${some(2, () => expression(depth - 1))})`,
          () => `(${expression(depth - 1)}).${name()}(${expression(0)})`,
          () => `(${expression(depth - 1)} || ${expression(depth - 1)})`,
        );
  const block = (depth) => `{ ${some(3, () => statement(depth)).join(" ")} }`;
  const statement = (depth) =>
    pick(
      () => `${name()}(${expression(1)});`,
      () => `var ${name()} = ${expression(2)};`,
      ...(depth > 0
        ? [
            () => `if (${expression(1)}) ${block(depth - 1)}`,
            () => `${name()}(function () ${block(depth - 1)});`,
          ]
        : []),
    );
  const words = () => some(3, name).join(" ");
  const section = () =>
    pick(
      () => `## ${words()}`,
      () => `${words()} *${name()}* ${words()}`,
      () => some(4, () => `- ${words()}`).join("\n"),
      () => `> ${words()}\n>\n> ${words()}`,
    );
  return { statement: () => statement(2), expression: () => expression(2), section, words };
}

const languages = [
  {
    name: "acorn",
    Type: describeTree(KEYS, { tag: "type", meta: ["start", "end"] }),
    parse: (write, count) => parseJs(Array.from({ length: count }, write.statement).join("\n")),
    slot: "body",
    holders: ["Program", "BlockStatement"],
    wrap: (node) => ({
      ...parseJs("if (a) {}").body[0],
      consequent: { type: "BlockStatement", body: [node] },
    }),
    /** Edits beneath the statements. */
    refine: {
      Identifier: (node, write) => ({ ...node, name: write.words().replaceAll(" ", "_") }),
      CallExpression: (node, write) => {
        const [right] = parseJs(`f(${write.expression()})`).body[0].expression.arguments;
        return { type: "LogicalExpression", left: node, operator: "||", right };
      },
    },
    print: generate,
  },
  {
    name: "mdast",
    Type: describeTree({ _: ["children"] }, { tag: "type", meta: ["position"] }),
    parse: (write, count) => fromMarkdown(Array.from({ length: count }, write.section).join("\n\n")),
    slot: "children",
    holders: ["root", "blockquote", "listItem"],
    wrap: (node) => ({ type: "blockquote", children: [node] }),
    refine: { text: (node, write) => ({ ...node, value: `${node.value} ${write.words()}` }) },
    print: function print({ type, value, children }) {
      return value ?? `${type}(${children.map(print).join(", ")})`;
    },
  },
];

describe.each(languages)("on $name's trees", ({ Type, parse, slot, holders, wrap, refine, print }) => {
  const strip = (tree) =>
    JSON.parse(
      JSON.stringify(tree, (key, value) => (["start", "end", "position"].includes(key) ? undefined : value)),
    );
  /** As from a parser, a version shares no object with another. */
  const apart = (...trees) => trees.map((tree) => JSON.parse(JSON.stringify(tree)));

  function editor(roll) {
    const write = writers(roll);
    const any = (list) => list[roll(list.length)];
    const once = (tree) => {
      const lists = [...Type.cursors(tree, holders)];
      const item = any(lists.flatMap(({ node, path }) => node[slot].map((_, at) => [...path, slot, at])));
      const leaf = any([...Type.cursors(tree, Object.keys(refine))]);
      const action = item ? roll(6) : 5;
      if (action === 0) return Type.insert(tree, parse(write, 1)[slot], { [any(["before", "after"])]: item });
      if (action === 1) return Type.remove(tree, item);
      if (action === 2) return Type.replace(tree, item, wrap);
      if (action === 3) return Type.insert(Type.remove(tree, item), valueAt(tree, item), { into: [] });
      return leaf ? Type.replace(tree, leaf.path, (node) => refine[node.type](node, write)) : tree;
    };
    const edited = (tree, count) => (count > 0 ? edited(once(tree), count - 1) : tree);
    return { base: Type.parse(parse(write, 6)), edited, any };
  }

  test("a side that has the other's changes and one more, in a subtree that those left alone, is the result", () => {
    const roll = dice(SEED);
    for (let run = 0; run < 2 * RUNS; run++) {
      const { base, edited, any } = editor(roll);
      const ours = edited(base, 1 + roll(4));
      const old = new Set(Type.findAll(base, () => true));
      const untouched = any(
        [...Type.cursors(ours, holders)].flatMap(({ node, path }) =>
          node[slot].flatMap((item, at) => (old.has(item) ? [[...path, slot, at]] : [])),
        ),
      );
      if (!untouched) continue;
      const inner = (node) => {
        const leaf = any([...Type.cursors(node, Object.keys(refine))]);
        const list = any([...Type.cursors(node, holders)]);
        if (list && roll(2)) return Type.insert(node, parse(writers(roll), 1)[slot], { into: list.path });
        return leaf ? Type.replace(node, leaf.path, (part) => refine[part.type](part, writers(roll))) : node;
      };
      const theirs = Type.replace(ours, untouched, inner);
      // From `p q` to `n q` and to `n p`, theirs may as well have inserted `n` and removed `q`.
      const [kept, made] = [new Set(Type.findAll(ours, () => true)), Type.cursor(theirs, untouched).node];
      if ([...old].some((node) => !kept.has(node) && Type.equals(node, made))) continue;
      // Of a subtree and a new copy of it beside it, either may be the old one.
      const { node: original, previous, next } = Type.cursor(ours, untouched);
      if ([previous, next].some((near) => near && !old.has(near.node) && Type.equals(near.node, original)))
        continue;
      for (const versions of [apart(base, ours, theirs), apart(base, theirs, ours)]) {
        const { tree, conflicts } = merge(Type, ...versions);
        if (conflicts.length > 0 || !Type.equals(tree, theirs))
          expect(
            [strip(tree), conflicts],
            versions.map((tree) => print(strip(tree))).join("\n---\n"),
          ).toEqual([strip(theirs), []]);
      }
    }
  });

  test("swapping the sides changes only the order of inserts, and the winner; no slot loses its node", () => {
    const roll = dice(SEED);
    for (let run = 0; run < 2 * RUNS; run++) {
      const { base, edited } = editor(roll);
      const shared = edited(base, roll(2));
      const versions = apart(base, edited(shared, 1 + roll(3)), edited(shared, 1 + roll(3)));
      const { tree } = expectSymmetry(Type, strip, ...versions);
      // These are the only slots that the sources above ever leave empty.
      for (const result of [tree, merge(Type, ...versions, { resolve: () => "theirs" }).tree])
        Type.walk(result, (node) => {
          for (const key of KEYS[node.type] ?? [])
            if (key !== "alternate" && key !== "id") expect(node[key]).not.toBeNull();
        });
    }
  });
});
