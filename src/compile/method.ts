// Generates the dispatch of a `method`.

import type { Kernels } from "../shape/kernels";
import type { Schema } from "../shape/schema";
import { eachKind, evaluate } from "./source";

/** Each method gets code of its own, so that the engine sees one handler at each call. */
export function methodKernel(schema: Schema): Kernels["method"] {
  const cases = eachKind(
    schema,
    ({ index }) => `case ${index}: if (handler${index}) return handler${index}(node, ...args); break;`,
  );
  const body = `${eachKind(schema, ({ index }) => `const handler${index} = handlers[${index}];`)}
    return (node, ...args) => {
      if (typeof node === "object" && node !== null) switch (kindOf(node)?.index) { ${cases} }
      return general(node, ...args);
    };`;
  return (handlers, general) => evaluate<typeof general>(schema, { handlers, general }, body) ?? general;
}
