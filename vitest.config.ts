// `--mode` chooses the tests, and what the name "kindtree" stands for in them:
//   (none)                 The runtime tests, against src/. Nothing need be built.
//   bundle                 The runtime tests and test/bundle/, against dist/.
//   compiled               The runtime tests, against dist/, with each tree type compiled.
//   types, docs, examples  The tests of that name, against dist/ and its declarations.
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** The tests that need a build, by mode. All others are runtime tests. */
const BUILT: Record<string, string[]> = {
  bundle: ["test/bundle/**/*.test.ts"],
  types: ["test/types/**/*.test.ts"],
  docs: ["test/docs/**/*.test.ts"],
  examples: ["test/examples/**/*.test.ts", "examples/**/*.test.ts"],
};

/**
 * Test files share processes, so that modules are not loaded again for each. List here any file that
 * leaves a lasting change, such as an immer plugin that it turns on, or that needs a clean heap.
 */
const ISOLATED = [
  "test/api/depth-and-memory.test.ts",
  "test/edit/draft/**/*.test.ts",
  "test/value/copy-equals-hash.test.ts",
];

const SOURCES = {
  kindtree: "src/index.ts",
  "kindtree/core": "src/core.ts",
  "kindtree/compile": "src/compile/index.ts",
  "kindtree/changes": "src/changes/index.ts",
  "kindtree/formats": "src/formats/index.ts",
  "kindtree/testing": "src/testing/index.ts",
  "kindtree/loro": "src/loro/index.ts",
};

const NODE_FLAGS = [
  "--expose-gc",
  "--max-old-space-size=6144",
  // The tests make much short-lived garbage, and V8's helper threads would only compete with the other worker.
  "--min-semi-space-size=64",
  "--max-semi-space-size=64",
  "--single-threaded-gc",
];

function aliasesIn(mode: string) {
  const files = mode === "compiled" ? { kindtree: "test/support/compiled.ts" } : mode in BUILT ? {} : SOURCES;
  return Object.entries(files).map(([entry, file]) => ({
    find: new RegExp(`^${entry}$`),
    replacement: fileURLToPath(new URL(file, import.meta.url)),
  }));
}

export default defineConfig(({ mode }) => {
  const project = (name: string, include: string[], { exclude = [] as string[], isolate = false } = {}) => ({
    resolve: { alias: aliasesIn(mode) },
    test: {
      name,
      include,
      exclude: ["**/node_modules/**", ...exclude],
      isolate,
      setupFiles: ["test/support/setup.ts"],
      testTimeout: 600_000,
      execArgv: NODE_FLAGS,
      // Node loads the bundle itself. Vitest would rewrite it, and make each call between modules slower.
      server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
    },
  });
  const runtime = [
    project("runtime", ["test/**/*.test.ts"], { exclude: [...Object.values(BUILT).flat(), ...ISOLATED] }),
    project("isolated", ISOLATED, { isolate: true }),
  ];
  const built = mode in BUILT ? [project(mode, BUILT[mode])] : [];

  return {
    test: {
      projects: mode === "bundle" || built.length === 0 ? [...runtime, ...built] : built,
      maxWorkers: 2,
      coverage: { include: ["src"], reporter: ["text", "json"], thresholds: { branches: 95 } },
    },
  };
});
