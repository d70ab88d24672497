// node scripts/setup.js [bundle | types] [FOLDER...]
// Installs and builds what is missing or stale, so that each npm script works in a fresh clone.
//   bundle  builds the JavaScript in dist/.
//   types   builds its declarations too, which takes several times as long.
//   FOLDER  installs the packages that only this folder needs, from its own package.json.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, realpathSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const changedAt = (...path) => statSync(join(root, ...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command, folder = ".") =>
  execSync(command, { cwd: join(root, folder), stdio: ["ignore", 2, 2] });

function install(folder) {
  if (changedAt(folder, "node_modules/.package-lock.json") < changedAt(folder, "package-lock.json"))
    run("npm ci --include=dev --ignore-scripts --no-audit --no-fund", folder);
}

/** Beneath another package.json, the project cannot import itself by name, so it is linked in. */
function linkProjectInto(folder) {
  const link = join(root, folder, "node_modules/kindtree");
  if (existsSync(link) && realpathSync(link) === realpathSync(root)) return;
  rmSync(link, { force: true });
  symlinkSync(root, link, "junction");
}

function isStale(output) {
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((file) => join("src", file));
  const inputs = [...sources, "src", "tsconfig.json", "tsup.config.ts"];
  return inputs.some((input) => changedAt(input) > changedAt(output));
}

const needs = new Set(process.argv.slice(2));
const [needsBundle, needsTypes] = [needs.delete("bundle"), needs.delete("types")];

install(".");
for (const folder of needs) {
  install(folder);
  linkProjectInto(folder);
}
if (needsTypes && isStale("dist/index.d.ts")) run("npm run --silent build");
if (needsBundle && isStale("dist/index.js")) run("npm run --silent build -- --no-dts");
