import fc from "fast-check";

// SEED and RUNS make the property tests and fuzzers go elsewhere and further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 2026), numRuns: Number(process.env.RUNS ?? 200) });
