// npm start [-- FILE]: copies a real AST, edits the copy, and shows what the two versions share.
import { createRequire } from "node:module";
import { KEYS } from "eslint-visitor-keys";
import { equals, structuredCopy } from "kindtree";
import { Js, readScript } from "./script.js";

const ast = readScript(process.argv[2] ?? createRequire(import.meta.url).resolve("acorn"));
const before = structuredCopy(ast);

const [name] = Js.cursors(before, "Identifier");
const after = Js.produce(before, (draft) => {
  if (name) Js.get(draft, name, "Identifier")!.name += "Renamed";
  draft.body.push(Js.make.DebuggerStatement({ start: draft.end, end: draft.end }));
});

// In a fold, each child has been replaced by its result: here, by the number of statements in it.
const sum = (results: unknown[]): number =>
  results.flat().reduce<number>((total, result) => total + Number(result ?? 0), 0);
const countStatements = Js.fold<number>({
  Identifier: () => 0,
  _: (folded, { type }) =>
    sum(KEYS[type].map((slot) => Reflect.get(folded, slot))) + Number(/(Statement|Declaration)$/.test(type)),
});

const olds = new Set(Js.findAll(before, () => true));
const nodes = Js.findAll(after, () => true);
const shared = nodes.filter((node) => olds.has(node)).length;

console.log("The outline of the second version (+ is new, … is a shared subtree):\n");
console.log(Js.print(after, { since: before }).replace(/((?:\n {2}.*){3})(?:\n {2}.*){2,}/g, "$1\n  ⋮"));
console.log(
  `\nA fold counts ${countStatements(before)} statements before, and ${countStatements(after)} after.`,
);
console.log(
  `The versions share ${shared} of ${nodes.length} nodes, by identity; ${nodes.length - shared} are new.`,
);
if (!equals(before, ast)) throw new Error("The first version has changed.");
console.log("The first version is unchanged.");
