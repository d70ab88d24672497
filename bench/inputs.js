// The trees of the benchmark. Most have the tag `type`, which is the only one that some peers know.
import { readFileSync } from "node:fs";
import * as acorn from "acorn";
import { KEYS } from "eslint-visitor-keys";
import { defineTree, describeTree, t } from "kindtree";
import { compile } from "kindtree/compile";
import { fromMarkdown } from "mdast-util-from-markdown";

export const kinds = {
  section: { title: t.string(), children: t.children() },
  text: { value: t.string(), bold: t.boolean() },
  image: { src: t.string() },
};
/** The same document under names that no code of ours mentions. */
const oddKinds = {
  section: { title: t.string(), parts: t.children() },
  text: { value: t.string(), bold: t.boolean() },
  image: { src: t.string() },
};

export const types = {
  Doc: defineTree(kinds, { tag: "type", id: "id" }),
  /** The same nodes, with `id` as a field like any other. */
  Unindexed: defineTree(kinds, { tag: "type", common: { id: t.string() } }),
  Odd: defineTree(oddKinds, { tag: "sort", common: { key: t.string() } }),
  Js: describeTree(KEYS, { tag: "type" }),
  Md: describeTree({ _: ["children"] }, { tag: "type" }),
};
export const { Doc, Unindexed } = types;
export const compiledTypes = Object.fromEntries(
  Object.entries(types).map(([name, Type]) => [name, compile(Type)]),
);

export const text = (id, value = "words") => ({ type: "text", id, value, bold: false });
export const section = (id, children) => ({ type: "section", id, title: "Title", children });

/** A mutable document with a fan-out of 10; 5 levels below the root make 111,111 nodes. 3% of them are marked "old". */
export function document(levels = 5, prefix = "n") {
  let count = 0;
  const build = (level) => {
    const number = count++;
    if (level > 0)
      return section(
        prefix + number,
        Array.from({ length: 10 }, () => build(level - 1)),
      );
    if (number % 10 === 1) return { type: "image", id: prefix + number, src: "a.png" };
    return text(prefix + number, number % 27 ? "words" : "old");
  };
  return asLoaded(build(levels));
}

/** The document with none of the names `type`, `kind`, `children` and `id`. */
export function oddDocument(levels) {
  const names = { type: "sort", id: "key", children: "parts" };
  return JSON.parse(
    JSON.stringify(document(levels)).replace(/"(type|id|children)":/g, (_, name) => `"${names[name]}":`),
  );
}

export function deep(levels) {
  let tree = text("last", "old");
  for (let level = 1; level < levels; level++) tree = section(`n${level}`, [tree]);
  return asLoaded(tree);
}

export const wide = (count) =>
  asLoaded(
    section(
      "root",
      Array.from({ length: count }, (_, at) => text(`n${at}`, at % 33 ? "words" : "old")),
    ),
  );

/** Trees come from files, so give each the flat strings and compact objects that JSON.parse makes. */
export const asLoaded = (tree) => JSON.parse(JSON.stringify(tree));

const read = (file) => readFileSync(new URL(`../node_modules/${file}`, import.meta.url), "utf8");

export const parseScript = (file) => acorn.parse(read(file), { ecmaVersion: "latest" });

export const markdown = () =>
  fromMarkdown(
    [
      "micromark/readme.md",
      "mdast-util-from-markdown/readme.md",
      "ts-pattern/README.md",
      "mutative/README.md",
    ]
      .map(read)
      .join("\n"),
  );

/** The ids and paths of up to 1,000 texts, spread over a tree in a scattered order. */
export function targetsIn(tree) {
  const all = [...Doc.cursors(tree, "text")];
  return Array.from({ length: Math.min(1000, all.length) }, (_, at) => all[(at * 7919) % all.length]).map(
    ({ node, path }) => ({ id: node.id, path }),
  );
}

/** A function that gives the items in turn, for ever. */
export function cycle(items) {
  let at = 0;
  return () => items[at++ % items.length];
}
