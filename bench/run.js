// npm run bench [-- FILTER]. A full run rewrites the figures in docs/performance.md and the README.
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { chart, digits, duration, fillIn, raceTable, table } from "./report.js";

// Libraries read this as they load, so the imports below must come after it.
process.env.NODE_ENV = "production";
const { exerciseAllTypes } = await import("./warm-up.js");
const { race } = await import("./measure.js");
const { races } = await import("./races.js");
const { studies } = await import("./growth.js");

const filter = process.argv[2];
const isWanted = (name) => new RegExp(filter ?? "", "i").test(name.replaceAll("`", ""));
const chosenRaces = races.filter(({ work }) => isWanted(work));
const chosenStudies = Object.keys(studies).filter(isWanted);
const total = chosenRaces.length + chosenStudies.length;
if (total === 0) {
  console.error(
    `Nothing matches ${filter}. Try part of a row's name, or one of: ${Object.keys(studies).join(", ")}.`,
  );
  process.exit(1);
}

let done = 0;
const announce = (name) => console.error(`[${++done}/${total}] ${name.replaceAll("`", "")}`);
exerciseAllTypes();
const rows = chosenRaces.flatMap((entry) => {
  announce(entry.work);
  const results = race(entry);
  console.error(
    `  ${duration(results[0].ours)}: ${results.map(({ peer, ratio }) => `${digits(ratio)}× ${peer}`).join(", ")}`,
  );
  return results;
});
const parts = rows.length ? { races: raceTable(rows) } : {};
for (const name of chosenStudies) parts[name] = (announce(name), table(studies[name]()));
console.log(Object.values(parts).join("\n\n"));

if (filter === undefined) {
  const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
  const targeted = rows.filter(({ target }) => target);
  const machine = `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model.trim()}.`;
  writeFileSync(inProject("docs/performance.svg"), chart(targeted));
  await fillIn(inProject("docs/performance.md"), { ...parts, machine });
  const headlines = table([
    ["Work", "Peer", "Times as fast"],
    ...targeted.map(({ work, peer, ratio }) => [work, peer, `${digits(ratio)}×`]),
  ]);
  await fillIn(inProject("README.md"), { headlines });
}
