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
    ["Work", "kindtree", "Beside", "Its time", "Times as fast", "Compiled"],
    ...rows.map(({ work, peer, ours, compiled, theirs }, at) => [
      ...(rows[at - 1]?.work === work ? ["", ""] : [work, duration(ours)]),
      peer,
      duration(theirs),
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

/** Bars on a logarithmic axis, to the right of 1× for a win and to the left for a loss. */
export function chart(rows) {
  const escape = (text) => text.replaceAll("`", "").replace(/[<>&]/g, (char) => `&#${char.charCodeAt(0)};`);
  const x = (ratio) => Math.round(620 + 60 * Math.log10(ratio));
  const height = 24 * rows.length + 50;
  const grid = [0.001, 0.01, 0.1, 1, 10, 100].map(
    (ratio) =>
      `<path d="M${x(ratio)} 30V${height - 10}" stroke="#d0d7de"/><text x="${x(ratio)}" y="20" text-anchor="middle">${ratio}×</text>`,
  );
  const bars = rows.map(({ work, peer, ours, theirs }, at) => {
    const ratio = theirs / ours;
    const [y, left, right] = [36 + 24 * at, Math.min(x(1), x(ratio)), Math.max(x(1), x(ratio))];
    return (
      `<text x="405" y="${y + 12}" text-anchor="end">${escape(work)} <tspan fill="#656d76">/ ${escape(peer)}</tspan></text>` +
      `<rect x="${left}" y="${y}" width="${Math.max(1, right - left)}" height="16" fill="${ratio < 1 ? "#cf222e" : "#1a7f37"}"/>` +
      `<text x="${right + 6}" y="${y + 12}">${digits(ratio)}×</text>`
    );
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 840 ${height}" font-family="sans-serif" font-size="12" role="img">`,
    '<title>How many times as fast kindtree is as its fastest peer</title><rect width="100%" height="100%" fill="#fff"/>',
    ...grid,
    ...bars,
    "</svg>\n",
  ].join("\n");
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a Markdown file. */
export async function fillIn(file, parts) {
  const filled = readFileSync(file, "utf8").replace(/<!-- (\w+) -->[^]*?<!-- \/\1 -->/g, (old, name) =>
    name in parts ? `<!-- ${name} -->\n\n${parts[name]}\n\n<!-- /${name} -->` : old,
  );
  writeFileSync(file, await format(filled, { ...(await resolveConfig(file)), parser: "markdown" }));
}
