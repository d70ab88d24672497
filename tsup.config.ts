import { defineConfig } from "tsup";

export default defineConfig({
  entry: {
    index: "src/index.ts",
    core: "src/core.ts",
    compile: "src/compile/index.ts",
    changes: "src/changes/index.ts",
    formats: "src/formats/index.ts",
    testing: "src/testing/index.ts",
    loro: "src/loro/index.ts",
  },
  format: ["esm", "cjs"],
  target: "es2022",
  // Without shared chunks, each CommonJS entry would get a TreeError class of its own.
  splitting: true,
  // Rollup then writes the CommonJS files. The default converter takes a private field for an export of its name.
  // It also drops imports of chunks for their side effects, of which bundlers would warn.
  treeshake: { moduleSideEffects: false },
  clean: true,
  dts: { compilerOptions: { ignoreDeprecations: "6.0" } },
});
