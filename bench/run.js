// npm run bench [-- FILTER]. It rewrites the figures in docs/performance.md and the README.
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { digits, duration, fillIn, headlineTable, raceTable, table } from "./report.js";

// Libraries read this as they load, so the imports below must come after it.
process.env.NODE_ENV = "production";
const { exerciseAllTypes } = await import("./warm-up.js");
const { race } = await import("./measure.js");
const { NO_PEERS, races } = await import("./races.js");
const studies = {
  ...(await import("./growth.js")).studies,
  rows: (await import("./rows.js")).rows,
  summaries: (await import("./skipping.js")).summaries,
  passes: (await import("./passes.js")).passes,
};

const filter = process.argv[2];
const isWanted = (name) => new RegExp(filter ?? "", "i").test(name.replaceAll("`", ""));
const chosenRaces = races.filter(({ work }) => filter === "races" || isWanted(work));
const chosenStudies = Object.keys(studies).filter(isWanted);
const total = chosenRaces.length + chosenStudies.length;
if (total === 0) {
  console.error(
    `Nothing matches ${filter}. Try part of a row's name, or one of: races, ${Object.keys(studies).join(", ")}.`,
  );
  process.exit(1);
}

let done = 0;
const announce = (name) => console.error(`[${++done}/${total}] ${name.replaceAll("`", "")}`);
exerciseAllTypes();
const rows = chosenRaces.flatMap((entry) => {
  announce(entry.work);
  const results = race(entry);
  const ratios = results.map(
    ({ peer, ours, compiled, theirs }) =>
      `${digits(theirs / ours)}× ${compiled ? `(${digits(theirs / compiled)}×) ` : ""}${peer}`,
  );
  console.error(`  ${duration(results[0].ours)}: ${ratios.join(", ")}`);
  return results;
});
const parts = rows.length ? { races: raceTable(rows) } : {};
for (const name of chosenStudies) parts[name] = (announce(name), table(studies[name]()));
console.log(Object.values(parts).join("\n\n"));

// Each part stands for one run, so a study alone may be renewed, but the races only all together.
const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const hasAllRaces = chosenRaces.length === races.length;
if (!hasAllRaces) delete parts.races;
const machine = `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model.trim()}.`;
await fillIn(inProject("docs/performance.md"), { ...parts, machine });
if (hasAllRaces) {
  const fastest = races
    .filter(({ isHeadline }) => isHeadline)
    .map(
      ({ work }) =>
        rows
          .filter((row) => row.work === work && !NO_PEERS.test(row.peer))
          .sort((a, b) => a.theirs - b.theirs)[0],
    );
  await fillIn(inProject("README.md"), { headlines: headlineTable(fastest) });
}
