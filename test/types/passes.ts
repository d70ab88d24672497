// Compiled, never run. Values that flow down, recursions of one's own, normal forms, and sorts of node.
import type { AnyNode, Expression, Program } from "acorn";
import { KEYS } from "eslint-visitor-keys";
import { defineTree, describeTree, REMOVE, t } from "kindtree";
import type { AnyTreeType, ByGroup, Cursor, NodeOf, TreeOf } from "kindtree";
import * as core from "kindtree/core";
import { exactly } from "./support.js";

export const Ml = defineTree(
  {
    num: { value: t.number() },
    str: { value: t.string() },
    variable: { name: t.string() },
    lambda: { param: t.child("pat"), body: t.child("expr") },
    call: { fn: t.child("expr"), args: t.children("expr") },
    binary: { op: t.oneOf("+", "-"), left: t.child("expr"), right: t.child("expr") },
    unary: { of: t.child("expr") },
    cond: { test: t.child("expr"), yes: t.child("expr"), no: t.child("expr").optional() },
    bind: { pattern: t.child("pat"), value: t.child("expr"), body: t.child("expr") },
    tuple: { items: t.children("expr") },
    list: { items: t.children("expr") },
    pvar: { name: t.string() },
    pnum: { value: t.number() },
    ptuple: { items: t.children("pat") },
    wild: {},
  },
  {
    groups: {
      expr: ["num", "str", "variable", "lambda", "call", "binary", "unary", "cond", "bind", "tuple", "list"],
      pat: ["pvar", "pnum", "ptuple", "wild"],
      number: ["num", "pnum"],
    },
  },
);
type Ml = NodeOf<typeof Ml>;
type Expr = NodeOf<typeof Ml, "expr">;
type Pat = NodeOf<typeof Ml, "pat">;
type Call = NodeOf<typeof Ml, "call">;
export const one = Ml.make.num({ value: 1 });
const [any, expr, pat] = [Ml.parse(0), Ml.parse(0, { root: "expr" }), Ml.parse(0, { root: "pat" })];
const call = Ml.make.call({ fn: one });

const Rows = defineTree({ row: { cells: t.children("cell") }, cell: { n: t.number() } }, { forest: true });
type Row = NodeOf<typeof Rows, "row">;
const Js = describeTree<AnyNode>()(KEYS, { tag: "type" });
const Loose = describeTree({ _: ["children"] });
declare const program: Program;
declare const rows: Row[];

// Children are of the kinds that the node's slots take.
exactly<Expr[]>()(Ml.children(call));
exactly<Pat[]>()(Ml.children(pat));
exactly<Ml[]>()(core.children(Ml, expr));
Js.children(program) satisfies Program["body"];
Loose.children(Loose.parse(0))[0].anything satisfies unknown;
Ml.produce(call, (draft) => void Ml.children(draft).map((child) => child.kind === "num" && child.value++));

export const rename = (node: Pat): Pat => Ml.mapChildren(node, (child) => rename(exactly<Pat>()(child)));
exactly<Call>()(Ml.mapChildren(call, { num: () => REMOVE, tuple: (node) => node.items }));
exactly<Call>()(core.mapChildren(Ml, call, (child, cursor) => (cursor.index ? [child, child] : undefined)));
exactly<Call>()(Ml.mapChildren(Ml.cursor(any, [], "call")!, (_, cursor) => Ml.mapChildren(cursor, {})));
exactly<Row>()(Rows.mapChildren(rows[0], (cell) => ({ ...cell, n: cell.n + 1 })));
exactly<Program>()(Js.mapChildren(program, { EmptyStatement: () => REMOVE }));
// @ts-expect-error It takes one node, also in a forest.
Rows.mapChildren(rows, {});

// One function for all kinds.
exactly<number>()(Ml.fold<number>((sizes, node) => sizes[0] + exactly<Ml>()(node).kind.length)(any));
exactly<number>()(Ml.fold<number, [by: number]>((sizes, _, by) => sizes[0] * by)(any, 2));
exactly<string[]>()(Rows.memoFold<string>((texts) => texts.join())(rows));
exactly<number>()(core.memoFold(Ml, (sizes: number[]) => sizes.length)(any));
const constant = <R>(result: R) => Ml.fold<R>({ unary: (node) => node.of, _: () => result });
exactly<Date>()(constant(new Date())(any));

// A kind may be named like a member of a function.
Ml.walk(any, { call: (node) => node.args, bind: (node) => node.pattern });
Ml.method<number>({ call: (node) => node.args.length, bind: (node) => node.kind.length, _: () => 0 });
Ml.fold<number>({ call: (node) => node.fn, bind: (node) => node.body, _: () => 0 });

const scope = Ml.inherit<string[]>([], {
  call: (names, node, child) => (child.slot === "fn" ? names : [...names, node.fn.kind]),
  pat: (names, node) => [...names, exactly<Pat>()(node).kind],
});
Ml.walk(any, { num: (_, cursor) => exactly<string[]>()(scope(cursor)) });
exactly<string[] | undefined>()(scope(any, ["body"]));
exactly<string[][]>()([...Ml.cursors(any)].map(scope));
exactly<number | undefined>()(core.inherit(Rows, 0, (depth) => depth + 1)(rows, [0]));
// @ts-expect-error A handler gives a value of the seed's type.
Ml.inherit(0, { call: () => "" });

exactly<Ml>()(Ml.normalizer({ unary: (node) => node.of })(call));
exactly<Expr>()(Ml.normalizer((node) => node, { root: "expr", maxSteps: 9 })(any));
exactly<Program>()(core.normalizer(Js, { EmptyStatement: () => REMOVE })(program));
exactly<Row[]>()(Rows.normalizer({}, { root: "row" })([]));
// @ts-expect-error A rule gets only the node.
Ml.normalizer({ unary: (node, cursor: Cursor<Ml>) => (cursor.depth ? node.of : node) });

exactly<Expr>()(Ml.rewrite(any, {}, { root: "expr", repeat: true }));
exactly<Promise<Call>>()(core.rewriteAsync(Ml, any, {}, { root: "call" }));
exactly<Row[]>()(Rows.rewrite(rows, {}, { root: "row" }));
// @ts-expect-error There is no such kind or group.
Ml.rewrite(any, {}, { root: "exrp" });

// A node is wrapped with no cast.
Ml.replace(any, [], "expr", (old, cursor) => Ml.make.tuple({ items: [old, cursor.node] }));
core.replace(Ml, any, [], "call", (old) => old.args);
exactly<Cursor<Ml, Pat> | undefined>()(core.cursor(Ml, any, [], "pat"));

// A method for some kinds.
const names = Ml.methodOf("pat")<string[], [prefix: string]>((self) => ({
  pvar: (node, prefix) => [prefix + node.name],
  ptuple: (node, prefix) => node.items.flatMap((item) => self(item, prefix)),
  number: (node) => [exactly<"pnum">()(node.kind)],
  _: (node) => [exactly<Pat>()(node).kind],
}));
exactly<string[]>()(names(pat, ""));
exactly<number>()(core.methodOf(Ml, "number")({ num: (node) => node.value, pnum: () => 0 })(one));
exactly<number>()(Ml.methodOf("call")({ call: (node) => node.args.length })(call));
exactly<string>()(Js.methodOf("Program")<string>({ Program: (node) => node.sourceType })(program));
Loose.methodOf("row")<number>({ row: () => 1 })(Loose.parse(0));
// @ts-expect-error It is no pattern.
names(expr, "");
// @ts-expect-error It is no kind of pattern.
Ml.methodOf("pat")<number>({ _: () => 0, str: () => 0 });

// A result for each group.
type Results = ByGroup<{ expr: number; pat: string }>;
const lower = Ml.fold<Results, [by: number]>({
  lambda: (node, _, by) => exactly<string>()(node.param).length + exactly<number>()(node.body) * by,
  cond: (node) => exactly<number | undefined>()(node.no) ?? 0,
  ptuple: (node) => exactly<string[]>()(node.items).join(),
  expr: () => 0,
  pat: () => "",
});
exactly<number>()(lower(expr, 1));
exactly<string>()(lower(pat, 1));
exactly<number | string>()(lower(any, 1));
exactly<string>()(core.memoFold<typeof Ml, Results>(Ml, { expr: () => 0, pat: () => "" })(pat));
exactly<string[]>()(
  Rows.memoFold<ByGroup<{ row: string; cell: number }>>({
    row: (row) => row.cells[0].toFixed(),
    cell: () => 1,
  })(rows),
);
type Shape = { is: "dot" } | { is: "box"; parts: { all: Shape[] }; label: Label | null };
type Label = { is: "label"; text: string };
const Shapes = describeTree<Shape | Label>()(
  { dot: [], label: [], box: [["parts", "all"], "label"] },
  { tag: "is", groups: { shape: ["dot", "box"] } },
);
Shapes.fold<ByGroup<{ shape: number; label: string }>>({
  box: (box) => exactly<number[]>()(box.parts.all)[0] + (exactly<string | null>()(box.label)?.length ?? 0),
  dot: () => 0,
  label: (label) => label.text,
});
// @ts-expect-error A pattern gives a string.
Ml.fold<Results>({ expr: () => 0, pat: () => 0 });
// @ts-expect-error `_` would give a number for a pattern.
Ml.fold<Results>({ lambda: (node) => node.param.length, _: () => 0 });
// @ts-expect-error So would a group that has both sorts.
Ml.fold<Results>({ expr: () => 0, pat: () => "", number: () => 0 });
Ml.fold<ByGroup<{ expr: boolean; pat: boolean | null }>>({ wild: () => null, _: () => true });
// @ts-expect-error The patterns have no result.
Ml.fold<ByGroup<{ expr: number }>>({ _: () => 0 });
// @ts-expect-error There is no such group.
Ml.fold<ByGroup<{ expr: number; pat: number; exrp: number }>>({ _: () => 0 });

// Helpers that are generic in their tree type.
export function generic<T extends AnyTreeType>(Type: T, tree: TreeOf<T>, node: NodeOf<T>) {
  const copy = (part: NodeOf<T>): NodeOf<T> => Type.mapChildren(part, copy);
  const depth = Type.inherit(0, (above) => above + 1);
  Type.walk(tree, (_, cursor) => depth(cursor).toFixed());
  const nodes: NodeOf<T>[] = [copy(node), ...Type.children(node)];
  const normal: TreeOf<T> = Type.normalizer((part) => part)(tree);
  const size: number = Type.memoFold<number>((sizes) => sizes.length)(node);
  return { nodes, normal, size };
}
declare const expression: Expression;
exactly<AnyNode[]>()(generic(Js, program, expression).nodes);

// A node in `checks` is one of the tree type's. A check that calls the type needs its own result spelt out.
const Form = defineTree(
  { form: { children: t.children() } },
  { id: "id", checks: { form: (node): boolean => node.id.startsWith("f") && isAlone(Form.duplicate(node)) } },
);
const isAlone = (node: NodeOf<typeof Form>): boolean => Form.findAll(node, "form").length === 1;
Form.extend({}, { checks: { form: isAlone } });
defineTree({ a: {} }, { id: "id", checks: { a: (node) => exactly<number>()(node.id) > 0 }, newId: () => 1 });
defineTree(
  { a: {} },
  { id: "id", common: { id: t.number() }, checks: { a: (node) => exactly<number>()(node.id) > 0 } },
);
// @ts-expect-error There is no such kind.
Form.extend({}, { checks: { from: isAlone } });
