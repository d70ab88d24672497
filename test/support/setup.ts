import fc from "fast-check";
import { RUNS, SEED } from "./samples";

fc.configureGlobal({ seed: SEED, numRuns: RUNS });
