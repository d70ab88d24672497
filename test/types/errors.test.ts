// The usual slips each give one short error, at the place of the fault. The lengths are as `tsc` prints them.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "../support/compile";

const prelude = `import type { SlotTable } from "kindtree"; import { Ml, one } from "./passes.js"; import type { Term } from "./slot-table.js";\n`;
const allButList = "num str variable lambda call binary unary cond bind tuple pvar pnum ptuple wild".split(
  " ",
);
const table = (handler, kinds = allButList) => `{ ${kinds.map((kind) => `${kind}: ${handler}`).join(", ")} }`;
const [CONSTRUCTOR, TABLE] = [400, 900];

/** Each slip, the start of the text that is marked, what its error says, and the most characters. */
const slips = [
  ['Ml.make.binary({ op: "+", left: one })', "{ op", "Property 'right' is missing", CONSTRUCTOR],
  ['Ml.make.num({ value: "1" })', "value", "'string' is not assignable to type 'number'", CONSTRUCTOR],
  ["Ml.make.num({ valeu: 1 })", "valeu", "'valeu' does not exist", CONSTRUCTOR],
  ...["() => 1", "(node) => node.kind.length"].flatMap((handler) =>
    ["method<number>(", "fold<number>(", "memoFold<number>(", "match(one, "].map((call) => [
      `Ml.${call}${table(handler)})`,
      "{ num",
      "Property 'list' is missing",
      TABLE,
    ]),
  ),
  [
    `Ml.methodOf("expr")<number>(${table("() => 1", allButList.slice(0, 10))})`,
    "{ num",
    "Property 'list' is missing",
    TABLE,
  ],
  [
    "Ml.fold<number>({ expr: () => 1, pvar: () => 1, pnum: () => 1, ptuple: () => 1 })",
    "{ expr",
    "Property 'wild' is missing",
    TABLE,
  ],
  ...["rewrite(one, ", "mapChildren(one, ", "normalizer("].flatMap((call) => [
    [`Ml.${call}{ binary: (node) => ({ ...node, left: 1 }) })`, "left", "Type 'number' is not", CONSTRUCTOR],
    [`Ml.${call}{ binary: (node) => node.lefft })`, "lefft", "Did you mean 'left'", CONSTRUCTOR],
    [
      `Ml.${call}{ unary: (node) => (node.of ? { ...node, of: 1 } : undefined) })`,
      "(node.of",
      "property 'of'",
      TABLE,
    ],
  ]),
  [
    '({ num: [], add: ["left", "rihgt"], call: ["fn", "args"] }) satisfies SlotTable<Term>',
    '"rihgt"',
    "rihgt",
    TABLE,
  ],
  [
    '({ num: [], add: ["left"], call: ["fn", "args"] }) satisfies SlotTable<Term>',
    "add",
    `Type '"right"' is not`,
    1000,
  ],
].map((slip, at) => [...slip, `test/types/slip${at}.ts`]);

const { errorsIn, marksIn } = compile(
  {
    ...Object.fromEntries(slips.map(([line, , , , name]) => [name, prelude + line])),
    "test/types/passes.ts": readFileSync("test/types/passes.ts", "utf8"),
  },
  { noErrorTruncation: false },
);

test.each(slips)("%s", (_, mark, culprit, most, name) => {
  expect(errorsIn(name)).toEqual([expect.stringContaining(culprit)]);
  expect(marksIn(name)[0].slice(0, mark.length)).toBe(mark);
  expect(errorsIn(name)[0].length).toBeLessThanOrEqual(most);
});
