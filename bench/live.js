// npm run bench:live: live editing beside loro-mirror and immer-yjs. docs/live-editing.md has four of its rows.
// Each library and input has a process of its own, since WebAssembly's memory never shrinks. `-- quick` leaves out the largest.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { globalMemoryStats } from "loro-crdt";
import { asLoaded, document, text, wide } from "./inputs.js";
import { libraries } from "./live-libraries.js";
import { median } from "./measure.js";
import { digits, duration, table } from "./report.js";

function timed(action) {
  const start = performance.now();
  return [action(), performance.now() - start];
}

/** Both heaps. Handles that nobody holds give their memory back a turn after a collection. */
async function bytesInUse() {
  for (let round = 0; round < 3; round++)
    await new Promise((resolve) => setTimeout(resolve, 50, globalThis.gc()));
  return process.memoryUsage().heapUsed + globalMemoryStats().allocatedHeapBytes;
}

async function measure(name, input) {
  const levels = Number(input);
  const make = () => (levels ? document(levels) : wide(10_000));
  const open = (source) => {
    const replica = libraries[name](source);
    return (replica.tree(), replica);
  };
  const [initial, expected] = [make(), make()];
  const [ours, seeding] = timed(() => open({ initial }));
  const snapshot = ours.save();
  const before = await bytesInUse();
  const [theirs, loading] = timed(() => open({ snapshot }));
  const figures = { seeding, loading, memory: (await bytesInUse()) - before, snapshot: snapshot.length };

  const sent = [];
  ours.onSend((bytes) => sent.push(bytes));
  /** The medians of up to 2,000 turns in 3 seconds, and of at least 9. `prepare` makes each edit in `expected` too. */
  const race = (prepare) => {
    const turns = [];
    for (
      const end = performance.now() + 3000;
      turns.length < 9 || (turns.length < 2000 && performance.now() < end);
    ) {
      const [, local] = timed(prepare(turns.length));
      const updates = sent.splice(0);
      const [, remote] = timed(() => (updates.forEach(theirs.receive), theirs.tree()));
      turns.push([local, remote, updates.reduce((sum, { length }) => sum + length, 0)]);
    }
    return [0, 1, 2].map((column) => median(turns.map((turn) => turn[column])));
  };
  /** A node at some depth, chosen in a scattered order. */
  const pick = (turn, depth) => {
    const path = [...String((turn * 7919) % 10 ** depth).padStart(depth, "0")].map(Number);
    const node = path.reduce(({ children }, index) => children[index], expected);
    return { path, node, id: node.id };
  };

  if (levels) {
    figures.set = race((turn) => {
      const { path, node } = pick(turn, levels - 1);
      const index = node.children.findIndex(({ type }) => type === "text");
      const value = (node.children[index].value = `edit ${turn}`);
      return () => (ours.set({ id: node.children[index].id, path: [...path, index] }, value), ours.tree());
    });
    figures.move = race((turn) => {
      const [from, into] = [pick(turn, levels - 2), pick(turn + 1, levels - 2)];
      const moved = from.node.children.shift();
      into.node.children.push(moved);
      return () => (ours.move({ id: moved.id, path: [...from.path, 0] }, into), ours.tree());
    });
  } else {
    figures.append = race((turn) => {
      expected.children.push(text(`new${turn}`));
      return () => (ours.append(text(`new${turn}`)), ours.tree());
    });
  }
  for (const { tree, plain = (root) => root } of [ours, theirs])
    assert.deepEqual(asLoaded(plain(tree())), expected);
  return figures;
}

function report(isQuick) {
  const run = (name, input) =>
    JSON.parse(
      execFileSync(process.execPath, [
        "--expose-gc",
        "--max-old-space-size=8192",
        fileURLToPath(import.meta.url),
        name,
        input,
      ]),
    );
  const names = Object.keys(libraries);
  const size = (bytes) => (bytes < 1e5 ? `${digits(bytes)} B` : `${digits(bytes / 1e6)} MB`);
  const edits = (key, what) => [
    [`${what}, locally`, (figures) => figures[key][0], duration],
    [`${what}, from a peer`, (figures) => figures[key][1], duration],
    [`${what}, bytes sent`, (figures) => figures[key][2], size],
  ];
  const whole = [
    ...edits("set", "Set a field"),
    ...edits("move", "Move 11 nodes"),
    ["Seed", ({ seeding }) => seeding, duration],
    ["Load a snapshot", ({ loading }) => loading, duration],
    ["Snapshot", ({ snapshot }) => snapshot, size],
    ["Memory of a loaded replica", ({ memory }) => memory, size],
  ];
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}.`);
  for (const [title, input, rows] of [
    ["11,111 nodes", "4", whole],
    ...(isQuick ? [] : [["111,111 nodes", "5", whole]]),
    ["10,000 siblings", "wide", edits("append", "Append")],
  ]) {
    // An edit in loro-mirror costs the whole tree, which the smaller input shows.
    const rivals = names.filter((name) => input !== "5" || name !== "loro-mirror");
    const results = rivals.map((name) => run(name, input));
    const cells = ([work, read, write]) => {
      const [ours, ...others] = results.map(read);
      return [work, write(ours), ...others.map((theirs) => `${write(theirs)} (${digits(theirs / ours)}×)`)];
    };
    console.log(`\n${table([[title, ...rivals], ...rows.map(cells)])}`);
  }
}

const [name, input] = process.argv.slice(2);
if (input) console.log(JSON.stringify(await measure(name, input)));
else report(name === "quick");
