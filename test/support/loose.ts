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
