import fc from "fast-check";
import { clone } from "./laws";

const { node } = fc.letrec((tie) => {
  const child = fc.oneof(
    { maxDepth: 3, depthIdentifier: "loose" },
    fc.constant({ kind: "c" }),
    tie("node"),
    tie("node"),
  );
  const slot = fc.oneof(fc.constant(null), child, fc.array(fc.option(child), { maxLength: 3 }));
  const fields = (kind, first, second) =>
    fc.record(
      { kind: fc.constant(kind), id: fc.nat(8), n: fc.nat(1), [first]: slot, [second]: slot },
      { requiredKeys: ["kind"], noNullPrototype: true },
    );
  return { node: fc.oneof(fields("a", "x", "y"), fields("b", "y", "z")) };
});

/**
 * Trees for `{ a: ["x", "y"], b: ["y", "z"], c: [] }`. A slot may be absent, null, a node or a list with
 * holes, and only some nodes have ids, which two samples often have in common.
 */
export const looseTrees = node.map((sample) => {
  const [root, ids] = [clone(sample), new Set()];
  const visit = (part) => {
    if (ids.has(part.id)) delete part.id;
    ids.add(part.id);
    [part.x, part.y, part.z].flat().filter(Boolean).forEach(visit);
  };
  visit(root);
  return root;
});

const slots = [
  "x",
  ["props", "items"],
  ["props", "deep", "one"],
  ["map", "*"],
  ["rows", "*"],
  ["args", "*", "value"],
];

/** A declaration with every sort of slot, scalars and untagged nodes, in a forest. Add `id: ["props", "id"]` for ids. */
export const EVERY_SHAPE = [
  { a: slots, b: ["x", ["props", "items"], ["args", "*", "value"]], c: [] },
  { tag: "kind", untagged: "c", scalars: true, forest: true },
];

const { forest } = fc.letrec((tie) => {
  const record = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys, noNullPrototype: true });
  const few = (item) => fc.array(item, { maxLength: 3 });
  const child = fc.oneof(
    { maxDepth: 2, depthIdentifier: "shaped" },
    record({ n: fc.nat(1) }),
    tie("node"),
    tie("node"),
  );
  const scalar = fc.constantFrom(null, "s", 0);
  const item = fc.oneof(child, child, scalar);
  const content = fc.oneof(item, few(item));
  const rarely = (value) => fc.oneof(fc.constant(undefined), fc.constant(undefined), scalar, value, value);
  const props = (more) =>
    fc.oneof(
      { arbitrary: scalar, weight: 1 },
      { arbitrary: record({ id: fc.nat(8), n: fc.nat(1), items: rarely(content), ...more }), weight: 5 },
    );
  const common = {
    n: fc.nat(1),
    x: rarely(content),
    args: rarely(few(fc.option(record({ spread: fc.boolean(), value: item })))),
  };
  const a = record(
    {
      kind: fc.constant("a"),
      ...common,
      props: props({ deep: rarely(record({ one: item })) }),
      map: rarely(record({ p: content, "q/": content })),
      rows: rarely(few(content)),
    },
    ["kind"],
  );
  return {
    node: fc.oneof(a, record({ kind: fc.constant("b"), ...common, props: props({}) }, ["kind"])),
    forest: few(item),
  };
});

/** Forests for `EVERY_SHAPE`. Any slot, and any record or list on the way to one, may be absent, empty or a scalar. */
export const shapedForests = forest.map((sample) => {
  const ids = new Set();
  return JSON.parse(JSON.stringify(sample), (key, value) =>
    key !== "id" ? value : ids.has(value) ? undefined : (ids.add(value), value),
  );
});
