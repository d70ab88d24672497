// npm run bench:merges -- GIT_DIR...: replays the merges of each repository, with `git merge-file` beside kindtree and
// the commit as the truth, and prints the tables of docs/changes.md. It lists each case that git gets right and we
// do not. `--commits N` sets how many single commits of a repository are repeated, and `--list` also lists the other
// clean results that differ from the commit. `--markdown-limit N` leaves out Markdown files of more than N
// characters, whose parsing takes most of the time.
import { parseArgs } from "node:util";
import { changesOf, mergesOf } from "./merges/history.js";
import { languageOf, languages } from "./merges/languages.js";
import { costOf, median, replayMerge, replayRepeated } from "./merges/replay.js";
import { digits, table } from "./report.js";

const { values, positionals: directories } = parseArgs({
  allowPositionals: true,
  options: {
    commits: { type: "string", default: "200" },
    "markdown-limit": { type: "string", default: "Infinity" },
    list: { type: "boolean" },
  },
});
if (directories.length === 0 || !/^\d+$/.test(values.commits)) {
  console.error("Usage: npm run bench:merges -- [--commits N] [--markdown-limit N] [--list] GIT_DIR...");
  process.exit(2);
}

const isWanted = ({ path, texts }) =>
  languageOf(path).name !== "Markdown" || texts[0].length <= Number(values["markdown-limit"]);
const results = new Map(languages.map((language) => [language, { merges: [], repeated: [], costs: [] }]));
let unparsed = 0;
for (const directory of directories) {
  const note = ({ commit, path }, text) => console.log(`${directory} ${commit.slice(0, 8)} ${path}: ${text}`);
  const cases = [];
  for (const entry of mergesOf(directory)) {
    if (!isWanted(entry)) continue;
    const language = languageOf(entry.path);
    const outcome = replayMerge(language, entry.texts);
    if (!outcome) {
      unparsed++;
      continue;
    }
    cases.push([language, entry.texts]);
    results.get(language).merges.push(outcome);
    const { git, kindtree } = outcome;
    if (git === "right" ? kindtree !== "right" : values.list && kindtree === "wrong")
      note(entry, `${kindtree}; git: ${git}`);
  }
  // Timed apart, once the code is warm. A file of a few lines needs more rounds.
  for (const [language, texts] of cases)
    results
      .get(language)
      .costs.push(costOf(language, texts, texts[0].length < 5000 ? 5 : texts[0].length < 20_000 ? 3 : 1));
  for (const entry of changesOf(directory, Number(values.commits))) {
    if (!isWanted(entry)) continue;
    const language = languageOf(entry.path);
    const outcomes = replayRepeated(language, entry.texts);
    results.get(language).repeated.push(...outcomes);
    if (outcomes.some((outcome) => outcome !== "right")) note(entry, `repeated: ${outcomes.join(", ")}`);
  }
}

const tally = (outcomes) =>
  ["right", "conflict", "wrong"].map((name) => outcomes.filter((outcome) => outcome === name).length);
const rows = [...results].flatMap(([{ name }, { merges, repeated }]) => [
  [`${name}, ${merges.length} merges`, "git", ...tally(merges.map(({ git }) => git))],
  ["", "kindtree", ...tally(merges.map(({ kindtree }) => kindtree))],
  [
    "",
    "kindtree, where git is right",
    ...tally(merges.filter(({ git }) => git === "right").map(({ kindtree }) => kindtree)),
  ],
  [`${name}, ${repeated.length} repeated commits`, "kindtree", ...tally(repeated)],
]);
console.log(
  `\n${table([["Cases", "Merged by", "As committed", "Conflict", "Clean, but differs"], ...rows])}\n`,
);
const costs = [...results]
  .filter(([, { costs }]) => costs.length > 0)
  .map(([{ name }, { costs }]) => [name, `${digits(median(costs))}×`, `${digits(Math.max(...costs))}×`]);
console.log(table([["A merge's time over parsing its files", "Median", "Worst"], ...costs]));
console.log(`\n${unparsed} merges were left out, as some version could not be parsed.`);
