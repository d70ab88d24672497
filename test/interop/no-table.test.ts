// `{ _: "auto" }` on real trees. Each count is checked against a walker that knows nothing of kindtree.
import jsonPatch from "fast-json-patch";
import { describeTree } from "kindtree";
import { applyPatch, diff, merge } from "kindtree/changes";
import * as sql from "sql-parser-cst";
import { parse as parseSvelte } from "svelte/compiler";
import { describe, expect, test } from "vitest";
import { countTagged } from "./support.js";

const component = `<script module>export const limit = 10;</script>
<script lang="ts">
  // The rows, by their keys.
  import Row from "./Row.svelte";
  let { items = [], alpha, ...rest }: { items: string[]; alpha: number } = $props();
  const [, second] = $derived(items.filter((item) => /x/.test(item) && \`\${alpha}\`));
</script>
<svelte:head><title>{alpha} rows</title></svelte:head>
<!-- A comment. -->
{#snippet cell(value, { wide })}<td class:wide style:width="{alpha}px">{@html value}</td>{/snippet}
{#each items as item, at (item)}
  {@const odd = at % 2}
  <Row {item} {...rest} hidden title="Row {at} of {omega}" bind:this={rows[at]} onclick={() => omega++} />
  {@render cell(item, { wide: odd })}
{:else}
  <p transition:fade={{ delay: omega }} use:tip>None</p>
{/each}
{#if alpha > 1}many{:else if alpha}one{:else}none{/if}
{#await load(omega)}…{:then { rows }}{rows.length}{:catch error}{error}{/await}
{#key omega}<svelte:element this={tag} {@attach focus} />{/key}
<style>
  @media (width > 1px) { p:not(.wide, #top) > td[title^="R"]::after { color: red; & b { top: 0 } } }
</style>`;

const script = `-- Totals.
CREATE TABLE orders (id INTEGER PRIMARY KEY, alpha TEXT NOT NULL DEFAULT 'x' CHECK (length(alpha) > 0),
  customer INT REFERENCES customers (id) ON DELETE CASCADE);
WITH RECURSIVE recent (id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM recent WHERE id < 10)
SELECT DISTINCT o.alpha AS name, /* All. */ count(*) FILTER (WHERE omega IS NOT NULL),
  sum(omega) OVER (PARTITION BY alpha ORDER BY id DESC ROWS BETWEEN 1 PRECEDING AND CURRENT ROW),
  CASE WHEN omega BETWEEN 1 AND 2 THEN CAST(alpha AS INT) ELSE -1 END
FROM orders o LEFT JOIN customers c ON c.id = o.customer
WHERE o.id IN (SELECT id FROM recent) AND NOT EXISTS (SELECT 1) GROUP BY 1 HAVING count(*) > 1 LIMIT 5 OFFSET 2;
INSERT INTO orders (id, alpha) VALUES (1, 'a'), (2, 'b') ON CONFLICT (id) DO UPDATE SET omega = 1 RETURNING *;
DELETE FROM orders WHERE omega LIKE 'a%';`;

const layout = { includeComments: true, includeSpaces: true, includeNewlines: true, includeRange: true };
const parseSql = (text: string) => sql.parse(text, { dialect: "sqlite", ...layout });

describe.each([
  {
    name: "Svelte",
    text: component,
    parse: (text: string): unknown => parseSvelte(text, { modern: true }),
    meta: ["start", "end", "loc", "name_loc", "comments"],
    paths: [
      ["content", "start"],
      ["content", "end"],
    ],
    added: "<hr {id} />",
  },
  { name: "SQL", text: script, parse: parseSql, meta: ["range"], paths: [], added: "\nSELECT 1;" },
])("$name", ({ text, parse, meta, paths, added }) => {
  const Auto = describeTree({ _: "auto" }, { tag: "type", meta: [...meta, ...paths] });
  type Tree = ReturnType<typeof Auto.parse>;
  const treeOf = (source: string) => parse(source) as Tree;
  const count = countTagged(parse(text), "type", meta);
  const lessMeta = (tree: unknown) =>
    JSON.parse(JSON.stringify(tree, (key, value) => (meta.includes(key) ? undefined : value)));

  test("a rule meets each node once, and each shows in the patch", () => {
    expect(count).toBeGreaterThan(200);
    let met = 0;
    const marked = Auto.rewrite(treeOf(text), (node) => ({ ...node, mark: `${met++}` }));
    expect([met, countTagged(marked, "mark", meta)]).toEqual([count, count]);

    const patch = diff(Auto, treeOf(text), marked);
    expect(applyPatch(Auto, treeOf(text), patch)).toSatisfy((tree: Tree) => Auto.equals(tree, marked));
    expect(patch.filter(({ op, path }) => op === "add" && path.endsWith("/mark"))).toHaveLength(count);
  });

  test("marks that two sides put on alternate nodes all merge", () => {
    const base = Auto.parse(parse(text));
    const [ours, theirs] = [0, 1].map((turn) =>
      Auto.rewrite(base, (node) => (turn++ % 2 ? { ...node, mark: "" } : node)),
    );
    const { tree, conflicts } = merge(Auto, base, ours, theirs);
    expect([conflicts, countTagged(tree, "mark", meta)]).toEqual([[], count]);
  });

  test("edits of the text give a patch for any library, and merge to what the parser gives for both", () => {
    const ourEdit = (source: string) => source.replaceAll("alpha", "first");
    const theirEdit = (source: string) => source.replaceAll("omega", "final_one") + added;
    const [base, ours, theirs] = [text, ourEdit(text), theirEdit(text)].map(treeOf);
    const both = treeOf(ourEdit(theirEdit(text)));
    const patch = JSON.parse(JSON.stringify(diff(Auto, base, both)));
    expect(jsonPatch.applyPatch(lessMeta(base), patch).newDocument).toEqual(lessMeta(both));

    const { tree, conflicts } = merge(Auto, base, ours, theirs);
    expect(conflicts).toEqual([]);
    expect(lessMeta(tree)).toEqual(lessMeta(both));
  });
});

test("a rewritten SQL script prints with its comments and spaces", () => {
  const Sql = describeTree<sql.Node>()({ _: "auto" }, { tag: "type", meta: ["range"] });
  const renamed = Sql.rewrite(parseSql(script), {
    identifier: (node) => (node.name === "alpha" ? { ...node, name: "first", text: "first" } : node),
  });
  expect(sql.show(renamed)).toBe(script.replaceAll("alpha", "first"));
});

test("Svelte's `options` has no tag, so the nodes in it need a path", () => {
  const root = parseSvelte('<svelte:options namespace="svg" />', { modern: true });
  const count = (Type: ReturnType<typeof describeTree>) => [...Type.cursors(Type.parse(root))].length;
  const Root = ["fragment", "instance", "module", "css", ["options", "attributes"]];
  expect(count(describeTree({ _: "auto" }, { tag: "type" }))).toBe(2);
  expect(count(describeTree({ Root, _: "auto" }, { tag: "type" }))).toBe(countTagged(root, "type"));
});
