// A folder outside the checkout, for packages that are not the project's own. It goes when the process ends.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const scratch = mkdtempSync(join(tmpdir(), "kindtree-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export function run(cwd, command, ...args) {
  console.log(`> ${[command, ...args].join(" ")}`);
  execFileSync(command, args, { cwd, stdio: "inherit" });
}

export const install = (cwd, ...packages) =>
  run(cwd, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error", ...packages);
