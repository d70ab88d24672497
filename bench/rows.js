// How the cost of rows grows with their number. `node --max-old-space-size=4096 bench/rows.js` runs it alone.
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { defineTree, t } from "kindtree";
import { changedRows, fromRows, toRows } from "kindtree/formats";
import { median } from "./measure.js";
import { digits, duration, table } from "./report.js";

const Tree = defineTree({ item: { name: t.string(), items: t.children() } }, { id: "id" });
const SIZES = [10_000, 100_000, 1_000_000];

/** For the nth node: the number of its parent, and its index. */
const LAYOUTS = {
  "10 children each": (n) => [Math.floor((n - 1) / 10), (n - 1) % 10],
  "one chain": (n) => [n - 1, 0],
  "one list": (n) => [0, n - 1],
};

/** 7,919 is a prime that divides no size, so each row comes once, in a scattered order. */
const scatteredRows = (size, placeOf) =>
  Array.from({ length: size }, (_, at) => {
    const n = (at * 7919) % size;
    const [parent, index] = placeOf(n);
    const data = { kind: "item", name: "name" };
    return n ? { id: `n${n}`, parent: `n${parent}`, index, data } : { id: "n0", parent: null, data };
  });

/** The usual loop, which checks and freezes nothing. Its growth is that of the Map and the collector. */
function byHand(rows) {
  const nodes = new Map(rows.map(({ id, data }) => [id, { ...data, id, items: [] }]));
  for (const { id, parent, index } of rows)
    if (parent !== null) nodes.get(parent).items[index] = nodes.get(id);
  return nodes.get("n0");
}

function timeOf(run, runs) {
  const once = () => {
    const start = performance.now();
    run();
    return performance.now() - start;
  };
  return median(Array.from({ length: runs }, once));
}

function timesAt(size) {
  const runs = size < 1e6 ? 7 : 1;
  const times = {};
  for (const [name, placeOf] of Object.entries(LAYOUTS)) {
    const rows = scatteredRows(size, placeOf);
    times[`\`fromRows\`, ${name}, a row`] = timeOf(() => fromRows(Tree, rows), runs) / size;
  }
  const rows = scatteredRows(size, LAYOUTS["10 children each"]);
  times["An unchecked loop, 10 children each, a row"] = timeOf(() => byHand(rows), runs) / size;
  const tree = fromRows(Tree, rows);
  if (size === SIZES[0]) assert.deepEqual(tree, byHand(rows));
  times["`toRows`, a row"] = timeOf(() => toRows(Tree, tree), runs) / size;
  const edited = Tree.move(Tree.set(tree, `n${size - 1}`, { name: "new" }), "n20", { into: "n30" });
  assert.equal(changedRows(Tree, tree, edited).upsert.length, 2);
  times["`changedRows` after a `set` and a `move`"] = timeOf(() => changedRows(Tree, tree, edited), 2001);
  return times;
}

export function rows() {
  const columns = SIZES.map(timesAt);
  return [
    ["Rows", ...SIZES.map((size) => size.toLocaleString("en")), "Growth"],
    ...Object.keys(columns[0]).map((name) => [
      name,
      ...columns.map((times) => duration(times[name])),
      `${digits(columns.at(-1)[name] / columns[0][name])}×`,
    ]),
  ];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(table(rows()));
