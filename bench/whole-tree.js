// Whole-tree work at one size, in a process of its own so that its peak memory means something.
import { equals, hash, structuredCopy, thaw } from "kindtree";
import { Doc, document, section, Unindexed } from "./inputs.js";
import { median } from "./measure.js";
import { digits, duration } from "./report.js";
import { exerciseAllTypes } from "./warm-up.js";

const size = Number(process.argv[2]);
exerciseAllTypes();
const input = section(
  "root",
  Array.from({ length: (size - 1) / 111_111 }, (_, at) => document(5, `${at}.`)),
);
const tree = Doc.parse(input);
const json = JSON.stringify(input);
const table = { _: ({ children = [] }) => children.length };

const jobs = {
  "`structuredCopy`": () => structuredCopy(input),
  "`thaw`": () => thaw(tree),
  "`equals`": () => equals(tree, input),
  "`hash`": () => hash(input),
  "`parse`, with no id check": () => Unindexed.parse(input),
  "`parse`": () => Doc.parse(input),
  "`decode`": () => Doc.decode(json),
  "`encode`": () => Doc.encode(tree),
  "`walk`": () => Doc.walk(tree, () => {}),
  "`rewrite`": () =>
    Doc.rewrite(tree, { text: (node) => (node.value === "old" ? { ...node, value: "new" } : node) }),
  "The first `memoFold`": () => Doc.memoFold(table)(tree),
  "The first `measure`": () => Doc.measure(() => 1).total(tree),
  "The search that summarizes": {
    prepare() {
      const fresh = Unindexed.parse(input);
      Unindexed.find(fresh, "text");
      return fresh;
    },
    run: (fresh) => Unindexed.find(fresh, "text"),
  },
};

const results = {};
for (const [name, job] of Object.entries(jobs)) {
  const times = Array.from({ length: size < 1e6 ? 9 : 3 }, () => {
    const { prepare, run = job } = job;
    const given = prepare?.();
    globalThis.gc();
    const start = performance.now();
    run(given);
    return performance.now() - start;
  });
  results[name] = duration(median(times) / size);
}
results["Peak memory of the process"] = `${digits(process.resourceUsage().maxRSS / 1024)} MB`;
console.log(JSON.stringify(results));
