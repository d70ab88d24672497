// Reads merges and single commits out of a git repository, as the texts of each file's versions.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SOURCE = /(?<![.-]min)\.(?:[cm]?js|md|markdown)$/i;

function git(directory, args, input) {
  const options = { input, encoding: "utf8", maxBuffer: 2 ** 30, stdio: "pipe" };
  return execFileSync("git", ["-C", directory, ...args], options);
}

const linesOf = (text) => text.split("\n").filter(Boolean);

/** For each two trees, the source files that were modified from one to the other: by path, their two blobs. */
function modified(directory, pairs) {
  const input = pairs.map((pair) => `${pair.join(" ")}\n`).join("");
  const changes = [];
  for (const line of linesOf(git(directory, ["diff-tree", "--stdin", "-r", "--no-renames"], input))) {
    const [facts, path] = line.split("\t");
    const [, , from, to, status] = facts.split(" ");
    // Each answer starts with a line that repeats the question.
    if (!line.startsWith(":")) changes.push(new Map());
    else if (status === "M" && SOURCE.test(path)) changes.at(-1).set(path, [from, to]);
  }
  return changes;
}

/** All commits, the newest first, and the tree of each. */
function commitsOf(directory) {
  const rows = linesOf(git(directory, ["log", "--all", "--format=%H %T %P"])).map((line) =>
    line.trim().split(" "),
  );
  const trees = new Map(rows.map(([commit, tree]) => [commit, tree]));
  return [rows.map(([commit, , ...parents]) => ({ commit, parents })), (commit) => trees.get(commit)];
}

/** The texts of some blobs, unless a partial clone lacks one. */
function textsOf(directory, blobs) {
  try {
    return blobs.map((blob) => git(directory, ["cat-file", "blob", blob]));
  } catch {
    return undefined;
  }
}

/** Each file that both parents of a merge changed, in different ways: its base, ours, theirs and what was committed. */
export function* mergesOf(directory) {
  const [commits, treeOf] = commitsOf(directory);
  const merges = commits.flatMap(({ commit, parents }) => {
    if (parents.length !== 2) return [];
    const bases = linesOf(
      spawnSync("git", ["-C", directory, "merge-base", "--all", ...parents]).stdout.toString(),
    );
    return bases.length === 1 && !parents.includes(bases[0]) ? { commit, parents, base: bases[0] } : [];
  });
  const pairs = merges.flatMap(({ commit, parents, base }) =>
    [...parents, commit].map((to) => [base, to].map(treeOf)),
  );
  const changes = modified(directory, pairs);
  const seen = new Set();
  for (const [at, { commit }] of merges.entries()) {
    const [ours, theirs, committed] = changes.slice(3 * at, 3 * at + 3);
    for (const [path, [base, mine]] of ours) {
      const blobs = [base, mine, theirs.get(path)?.[1], committed.get(path)?.[1]];
      if (blobs.includes(undefined) || blobs[1] === blobs[2] || seen.has(blobs.join())) continue;
      seen.add(blobs.join());
      const texts = textsOf(directory, blobs);
      if (texts) yield { commit, path, texts };
    }
  }
}

/** Up to `count` changes of one file by one commit, spread evenly over the history: its text before and after. */
export function* changesOf(directory, count) {
  const [commits, treeOf] = commitsOf(directory);
  const singles = commits.filter(({ parents }) => parents.length === 1);
  const changes = modified(
    directory,
    singles.map(({ commit, parents }) => [parents[0], commit].map(treeOf)),
  );
  const all = singles.flatMap(({ commit }, at) =>
    Array.from(changes[at], ([path, blobs]) => ({ commit, path, blobs })),
  );
  const stride = Math.max(1, all.length / count);
  for (let at = 0; at < all.length; at += stride) {
    const { commit, path, blobs } = all[Math.floor(at)];
    const texts = textsOf(directory, blobs);
    if (texts) yield { commit, path, texts };
  }
}

/** What `git merge-file` makes of three texts; `undefined` if it finds a conflict. */
export function mergeWithGit(base, ours, theirs) {
  const folder = mkdtempSync(join(tmpdir(), "kindtree-merge-"));
  try {
    for (const [name, text] of Object.entries({ base, ours, theirs }))
      writeFileSync(join(folder, name), text);
    const options = { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 30 };
    const { status, stdout } = spawnSync("git", ["merge-file", "-p", "ours", "base", "theirs"], options);
    return status === 0 ? stdout : undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
