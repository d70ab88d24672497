import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("input past the default limits is refused under a heap of 200 MB", () => {
  const program = `
    import { defineTree, t } from "kindtree";
    const { decode } = defineTree({ box: { items: t.children() } });
    for (const input of [() => "[".repeat(3e6), () => "[" + "{},".repeat(11e6), () => new Uint8Array(257 * 2 ** 20)])
      try { decode(input()); } catch (error) { console.log(error.message.match(/max\\w+/)[0]); }`;
  const output = execFileSync(
    process.execPath,
    ["--max-old-space-size=200", "--input-type=module", "-e", program],
    { encoding: "utf8" },
  );
  expect(output).toBe("maxDepth\nmaxNodes\nmaxBytes\n");
});

test("an oversize delta, history or table is refused with a path, under a heap of 200 MB", () => {
  const program = `
    import { defineTree, t } from "kindtree";
    import { applyDelta, unpackHistory } from "kindtree/changes";
    import { fromRows } from "kindtree/formats";
    const Doc = defineTree({ n: { count: t.number().default(0), items: t.children() } }, { id: "id" });
    const limits = { maxNodes: 100_000 };
    const many = (make) => Array.from({ length: 20_000 }, (_, at) => make(at));
    const present = Doc.make.n({ id: "top", items: many(() => Doc.make.n()) });
    const past = many((value) => [{ op: "replace", path: "/items/0/count", value }]);
    const changes = many((at) => ({ type: "set", id: "top", field: "f" + at, to: present }));
    function* endless() { for (let id = 0; ; id++) yield { id: "" + id, parent: id ? "0" : null, data: { kind: "n" } }; }
    for (const load of [
      () => applyDelta(Doc, present, { version: 1, changes }, limits),
      () => unpackHistory(Doc, { version: 1, present, past, future: [], limit: null, group: null }, limits),
      () => fromRows(Doc, endless(), limits),
    ])
      try { load(); } catch (error) { console.log(error.code, error.path[0]); }`;
  const output = execFileSync(
    process.execPath,
    ["--max-old-space-size=200", "--input-type=module", "-e", program],
    { encoding: "utf8" },
  );
  expect(output).toBe("limit changes\nlimit past\nlimit rows\n");
});
