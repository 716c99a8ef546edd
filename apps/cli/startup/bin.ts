import type * as V8 from "node:v8";
import { EVERYDAY, loadBundle } from "./bundle.js";

const isEveryday = EVERYDAY.some((name) => name === process.argv[2]);
const { main } = loadBundle(isEveryday ? "everyday" : "cli", __dirname, require);

// A short run spends a third of its time waiting for V8's optimiser, and peeling each loop is a
// third of that work for no gain here. Later versions of V8 may not know the flag.
if (process.argv[2] === "run" && parseInt(process.versions.v8) <= 13) {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a run should pay to load it
  (require("node:v8") as typeof V8).setFlagsFromString("--no-turbo-loop-peeling");
}
void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
