import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "../support/compile";

const prelude =
  'import { defineTree, t, type NodeOf } from "kindtree"; import { Doc } from "./inference.js";\n';

/** Each line, and what its error must name. */
const mistakes = [
  ["Doc.fold<number>({ page: () => 1, section: () => 1, text: () => 1 });", /Property 'image' is missing/],
  ["Doc.method<number>({ block: () => 1 });", /Property 'page' is missing/],
  ["Doc.method<number>({ txet: () => 1, _: () => 1 });", /'txet'/],
  [
    'Doc.make.image({ src: "", caption: Doc.make.section() });',
    /^line 2: Type 'DefinedNode<"section", Elided<never>>' is missing/,
  ],
  ['Doc.make.section({ children: [Doc.make.page({ title: "" })] });', /Type '"page"' is not assignable/],
  [
    'declare const base: import("kindtree").OpenTable<typeof Doc, number>; Doc.extend({ video: {} }).method<number>((self) => ({ ...base(self) }));',
    /Property 'video' is missing/,
  ],
  ['Doc.move(Doc.parse(0), "a", { into: "b", slot: "chidlren" });', /Did you mean '"children"'/],
  ["Doc.make.text({});", /Property 'value' is missing/],
  [
    'defineTree({ a: { b: t.children("blok") } }, { groups: { block: ["a"] } });',
    /unknown kind or group: blok/,
  ],
  ['defineTree({ a: {} }, { groups: { block: ["b"] } });', /Type '"b"' is not assignable/],
  [
    "Doc.extend({ video: {} }).method<number>({ page: () => 1, block: () => 1 });",
    /Property 'video' is missing/,
  ],
];

const names = Array.from({ length: 150 }, (_, at) => `k${at}`);
const large = `
  const Big = defineTree({ ${names.map((name, at) => `${name}: { n: t.number(), next: t.child("${names[(at + 1) % 150]}").optional(), all: t.children() }`)} }, { id: "id" });
  const count = Big.fold<number>({ ${names.map((name) => `${name}: (node) => node.n + (node.next ?? 0) + node.all.length`)} });
  const tree = Big.edit(Big.make.k0({ n: 1 }), "x", "k7", (draft) => { draft.all.push(Big.make.k9({ n: 1 })); });
  count(Big.rewrite(Big.produce(tree, (draft) => { Big.get(draft, "x", "k3")!.n++; }), { k5: (node) => node.next }));
  const kind: "k1" | undefined = tree.next?.kind;`;

/** Each expression, and what an editor shows for it. */
const hovers = [
  ['Doc.make.image({ src: "" })', 'DefinedNode<"image", Elided<never>>'],
  ['Doc.make.image({ src: "" }).caption', 'DefinedNode<"text", Elided<never>> | undefined'],
  ["Doc.parse(0)", 'DefinedNodes<"_", Elided<never>>'],
  ['Doc.findAll(Doc.parse(0), "block")', 'DefinedNodes<"block", Elided<never>>[]'],
  ["Doc.extend({ video: {} }).make.video()", 'DefinedNode<"video", Elided<never>>'],
  ["defineTree({ box: { data: t.json() } }).parse(0).data", "Json"],
  ['Md.findAll(Md.parse(0), "heading")', "Heading[]"],
  ["Md.parse(0)", "Nodes"],
];

const programs = Object.fromEntries(
  ["types", "interop"].flatMap((folder) =>
    readdirSync(`test/${folder}`)
      .filter((name) => name.endsWith(".ts") && !(folder === "types" && name.endsWith(".test.ts")))
      .map((name) => [`${folder}/${name}`, readFileSync(`test/${folder}/${name}`, "utf8")]),
  ),
);
programs["types/whole-union-parsed.ts"] = programs["types/whole-union.ts"].replace(
  "const tree = made;",
  "const tree = parsed;",
);

const { errorsIn, hoverIn } = compile({
  ...Object.fromEntries(Object.entries(programs).map(([name, code]) => [`test/${name}`, code])),
  "test/types/large.ts": prelude + large,
  ...Object.fromEntries(
    hovers.map(([code], at) => [
      `test/types/hover${at}.ts`,
      `${prelude} import { Md } from "./whole-union.js"; const shown = ${code};`,
    ]),
  ),
  ...Object.fromEntries(mistakes.map(([line], at) => [`test/types/mistake${at}.ts`, prelude + line])),
});

test.each(Object.keys(programs))("the types in %s are exact", (name) => {
  expect(errorsIn(`test/${name}`)).toEqual([]);
});

test("each function is checked on a made node and on a parsed one", () => {
  expect(programs["types/whole-union-parsed.ts"]).not.toBe(programs["types/whole-union.ts"]);
});

test("released programs compile without strictNullChecks too", () => {
  const name = "test/types/released.ts";
  expect(compile({ [name]: programs["types/released.ts"] }, { strict: false }).errorsIn(name)).toEqual([]);
});

test("a tree type of 150 kinds checks", () => expect(errorsIn("test/types/large.ts")).toEqual([]));

test.each(mistakes.map((mistake, at) => [...mistake, at]))(
  "the error in %s names the culprit",
  (_, culprit, at) => {
    expect(errorsIn(`test/types/mistake${at}.ts`).join("\n")).toMatch(culprit);
  },
);

test.each(hovers.map((hover, at) => [...hover, at]))("a hover over %s is one short line", (_, shown, at) => {
  // The order of a union's members is the compiler's own affair.
  const sorted = (text) =>
    text.replace(/"\w+"( \| "\w+")+/, (union) => union.split(" | ").sort().join(" | "));
  expect(sorted(hoverIn(`test/types/hover${at}.ts`))).toBe(sorted(shown));
});
