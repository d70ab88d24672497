import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "./support/compile";

const prelude =
  'import { defineTree, t, type NodeOf } from "kindtree"; import { Doc } from "./inference.js";\n';

/** Each line, and what its error must name. */
const mistakes = [
  ["Doc.fold<number>({ page: () => 1, section: () => 1, text: () => 1 });", /Property 'image' is missing/],
  ["Doc.method<number>({ block: () => 1 });", /Property 'page' is missing/],
  ["Doc.method<number>({ txet: () => 1, _: () => 1 });", /'txet'/],
  ['Doc.make.image({ src: "", caption: Doc.make.section() });', /kind: "section"/],
  ['Doc.make.section({ children: [Doc.make.page({ title: "" })] });', /Type '"page"' is not assignable/],
  [
    'declare const base: import("kindtree").OpenTable<typeof Doc, number>; Doc.extend({ video: {} }).method<number>((self) => ({ ...base(self) }));',
    /Property 'video' is missing/,
  ],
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

const { errorsIn, hoverIn } = compile({
  "test/types/inference.ts": readFileSync("test/types/inference.ts", "utf8"),
  "test/types/large.ts": prelude + large,
  "test/types/hover.ts": `${prelude} const node = Doc.make.image({ src: "" });`,
  "test/types/json.ts": `${prelude} const node = defineTree({ box: { data: t.json(), to: t.ref() } }, { id: "id" }).parse(0);`,
  ...Object.fromEntries(mistakes.map(([line], at) => [`test/types/mistake${at}.ts`, prelude + line])),
});

test("inference is exact", () => expect(errorsIn("test/types/inference.ts")).toEqual([]));

test("a tree type of 150 kinds checks", () => expect(errorsIn("test/types/large.ts")).toEqual([]));

test.each(mistakes.map((mistake, at) => [...mistake, at]))(
  "the error in %s names the culprit",
  (_, culprit, at) => {
    expect(errorsIn(`test/types/mistake${at}.ts`).join("\n")).toMatch(culprit);
  },
);

test("a hover shows a node's fields", () => {
  expect(hoverIn("test/types/hover.ts")).toMatchInlineSnapshot(
    `"{ readonly id: string; readonly kind: "image"; readonly src: string; readonly caption?: { readonly id: string; readonly kind: "text"; readonly value: string; readonly bold: boolean; } | undefined; }"`,
  );
  expect(hoverIn("test/types/json.ts")).toMatchInlineSnapshot(
    `"{ readonly id: string; readonly kind: "box"; readonly to: string; readonly data: Json; }"`,
  );
});
