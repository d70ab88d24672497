// Compiled, never run. What `measure` takes and gives.
import type { AnyTreeType, TreeOf } from "kindtree";
import * as core from "kindtree/core";
import { Ml, one } from "./passes.js";
import { exactly } from "./support.js";

const { total, startOf, seek, between } = Ml.measure(
  (node) => (node.kind === "str" ? node.value.length : 0),
  {
    descend: (node) => node.kind !== "lambda",
  },
);
exactly<number>()(total(one));
exactly<number | undefined>()(startOf(one, []));
exactly<number | undefined>()(seek(one, 0)?.start);
exactly<TreeOf<typeof Ml>>()(between(one, 0, 1)[0].cursor.node);
exactly<number>()(core.measure(Ml, (node) => node.kind.length).total(one));

export const count = <T extends AnyTreeType>(Type: T, tree: TreeOf<T>) => Type.measure(() => 1).total(tree);

// @ts-expect-error A size is a number.
Ml.measure((node) => node.kind);
// @ts-expect-error Not every kind has this field.
Ml.measure(() => 1, { descend: (node) => node.body });
