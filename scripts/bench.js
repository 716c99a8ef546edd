/** `npm run bench`: installs what is missing, builds, and runs the benchmarks. */
import { installIfNeeded, node } from "./project.js";

installIfNeeded();
process.exitCode =
  node(["scripts/build.js"]) ||
  node(["--import", "tsx", "test/bench/main.ts", ...process.argv.slice(2)]);
