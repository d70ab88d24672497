import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";

export const digits = (number) =>
  Number(number.toPrecision(number < 100 ? 2 : 3)).toLocaleString("en", { maximumFractionDigits: 9 });

export const duration = (ms) =>
  ms < 1e-3
    ? `${digits(ms * 1e6)} ns`
    : ms < 1
      ? `${digits(ms * 1e3)} µs`
      : ms < 1e3
        ? `${digits(ms)} ms`
        : `${digits(ms / 1e3)} s`;

export const table = ([head, ...rows]) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

const times = (theirs, ours) => (ours ? `${digits(theirs / ours)}×` : "");

export const raceTable = (rows) => table(raceRows(rows));

export function raceRows(rows) {
  return [
    ["Work", "kindtree", "Beside", "Times as fast", "Compiled"],
    ...rows.map(({ work, peer, ours, compiled, theirs }, at) => [
      ...(rows[at - 1]?.work === work ? ["", ""] : [work, duration(ours)]),
      peer,
      times(theirs, ours),
      times(theirs, compiled),
    ]),
  ];
}

export function headlineTable(rows) {
  return table([
    ["Work", "Fastest peer", "Times as fast"],
    ...rows.map(({ work, peer, ours, theirs }) => [work, peer, times(theirs, ours)]),
  ]);
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a Markdown file. */
export async function fillIn(file, parts) {
  const filled = readFileSync(file, "utf8").replace(/<!-- (\w+) -->[^]*?<!-- \/\1 -->/g, (old, name) =>
    name in parts ? `<!-- ${name} -->\n\n${parts[name]}\n\n<!-- /${name} -->` : old,
  );
  writeFileSync(file, await format(filled, { ...(await resolveConfig(file)), parser: "markdown" }));
}
