import fc from "fast-check";

// FUZZ_SEED and FUZZ_RUNS give a longer or a different search.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 100),
});
