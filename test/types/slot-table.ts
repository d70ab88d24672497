// Compiled, never run. `SlotTable` takes each sound table, and refuses one that would skip nodes.
import type { AnyNode } from "acorn";
import { describeTree, type SlotTable } from "kindtree";
import type * as mdast from "mdast";
import { exactly } from "./support.js";

export type Term =
  | { kind: "num"; value: number; extra: unknown }
  | { kind: "add"; left: Term; right: Term; loc: { line: number } }
  | { kind: "call"; fn?: Term | null; args: readonly (Term | null)[] };
type Table = SlotTable<Term>;

const slots = { num: [], add: ["right", "left"], call: ["fn", "args"] } satisfies Table;
describeTree<Term>()(slots).fold<number>({ add: (node) => exactly<number>()(node.left), _: () => 0 });
describeTree<Term>()({
  num: ["extra"],
  add: ["left", "right"],
  call: ["fn", "args"],
} as const satisfies Table);
({ _: [], add: ["left", "right"], call: ["fn", "args"] }) satisfies Table;
({ _: ["left", "right", "fn", "args"] }) satisfies Table;
// @ts-expect-error A slot is misspelt.
({ num: [], add: ["left", "rihgt"], call: ["fn", "args"] }) satisfies Table;
// @ts-expect-error A slot is forgotten.
({ num: [], add: ["left"], call: ["fn", "args"] }) satisfies Table;
// @ts-expect-error An optional slot is forgotten.
({ num: [], add: ["left", "right"], call: ["args"] }) satisfies Table;
// @ts-expect-error All are forgotten.
({ num: [], add: [], call: ["fn", "args"] }) satisfies Table;
// @ts-expect-error It is a slot of another kind.
({ num: ["left"], add: ["left", "right"], call: ["fn", "args"] }) satisfies Table;
// @ts-expect-error A kind is misspelt.
({ num: [], nun: [], add: ["left", "right"], call: ["fn", "args"] }) satisfies Table;
// @ts-expect-error A kind is forgotten.
({ add: ["left", "right"], call: ["fn", "args"] }) satisfies Table;
// @ts-expect-error `_` does not serve `call`.
({ _: [], add: ["left", "right"] }) satisfies Table;
// @ts-expect-error `_` serves only half of `add`.
({ _: ["left"], call: ["fn", "args"] }) satisfies Table;

({ _: ["children"] }) satisfies SlotTable<mdast.Nodes, "type">;
// @ts-expect-error It is misspelt.
({ _: ["chidlren"] }) satisfies SlotTable<mdast.Nodes, "type">;

type Unary = Extract<AnyNode, { type: "UnaryExpression" | "Identifier" }>;
({ Identifier: [], UnaryExpression: ["argument"] }) satisfies SlotTable<Unary, "type">;

// Slots that are paths.
type Block =
  | { type: "card"; props: { title: string; head: Block[]; foot?: Block } }
  | { type: "call"; args: { spread: boolean; value: Block }[] }
  | { type: "record"; fields: Record<string, Block> };
type Blocks = SlotTable<Block, "type">;
const others = { call: [["args", "*", "value"]], record: [["fields", "*"]] } as const;
const head = ["props", "head"] as const;
({ ...others, card: [head, ["props", "foot"]] }) satisfies Blocks;
({ ...others, card: [["props", "*"]] }) satisfies Blocks;
// @ts-expect-error A path is forgotten.
({ ...others, card: [head] }) satisfies Blocks;
// @ts-expect-error A step is misspelt.
({ ...others, card: [head, ["props", "*"], ["props", "foto"]] }) satisfies Blocks;
// @ts-expect-error The wrappers are no nodes.
({ ...others, card: [["props", "*"]], call: ["args"] }) satisfies Blocks;

// A link back up holds a node, and is no slot.
type Linked = { kind: "box"; parent?: Linked; children: Linked[] };
({ box: ["children"] }) satisfies SlotTable<Linked, "kind", "parent">;
// @ts-expect-error Unless it is named, it is taken for one.
({ box: ["children"] }) satisfies SlotTable<Linked>;

// The kind of an untagged node is named only by the options.
type Slate = { type: "paragraph"; children: Slate[] } | { text: string };
({ paragraph: ["children"], text: [] }) satisfies SlotTable<Slate, "type">;
// @ts-expect-error A slot is forgotten.
({ paragraph: [], text: [] }) satisfies SlotTable<Slate, "type">;
