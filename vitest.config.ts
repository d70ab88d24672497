// `--mode` says what the name "kindtree" stands for in the tests:
//   (none)    src/, so nothing need be built. Only the runtime tests run.
//   bundle    dist/, as users get it. Every test runs.
//   compiled  dist/, with each tree type compiled. The runtime tests that declare one run.
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** These check the built files, or run the compiler or other programs on them. All others are runtime tests. */
const NEED_A_BUILD = ["test/{bundle,docs,examples,types}/**/*.test.ts", "examples/**/*.test.ts"];

/**
 * Files share a process, so that each module is loaded once. List here any file that leaves a lasting
 * change, such as an immer plugin that it turns on, or that needs a clean heap.
 */
const NEED_OWN_PROCESS = [
  "test/api/depth-and-memory.test.ts",
  "test/edit/draft/*.test.ts",
  "test/value/copy-equals-hash.test.ts",
];

const ENTRIES = {
  kindtree: "src/index.ts",
  "kindtree/core": "src/core.ts",
  "kindtree/compile": "src/compile/index.ts",
  "kindtree/changes": "src/changes/index.ts",
  "kindtree/formats": "src/formats/index.ts",
  "kindtree/testing": "src/testing/index.ts",
  "kindtree/loro": "src/loro/index.ts",
};

const inProject = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig(({ mode }) => {
  const aliases = { bundle: {}, compiled: { kindtree: "test/support/compiled.ts" } }[mode] ?? ENTRIES;
  const project = (name: string, include: string[], exclude: string[], isolate: boolean) => ({
    resolve: {
      alias: Object.entries(aliases).map(([entry, file]) => ({
        find: new RegExp(`^${entry}$`),
        replacement: inProject(file),
      })),
    },
    test: {
      name,
      include,
      exclude: ["**/node_modules/**", ...exclude],
      isolate,
      setupFiles: ["test/support/setup.ts"],
      testTimeout: 600_000,
      execArgv: ["--expose-gc", "--max-old-space-size=6144"],
      // Node loads the bundle itself. Vitest would rewrite it, and make each call between modules slower.
      server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
    },
  });

  return {
    test: {
      projects: [
        project("runtime", ["test/**/*.test.ts"], [...NEED_A_BUILD, ...NEED_OWN_PROCESS], false),
        project("isolated", NEED_OWN_PROCESS, [], true),
        ...(mode === "bundle" ? [project("built", NEED_A_BUILD, [], false)] : []),
      ],
      maxWorkers: 2,
      coverage: { include: ["src"], reporter: ["text", "json"], thresholds: { branches: 95 } },
    },
  };
});
