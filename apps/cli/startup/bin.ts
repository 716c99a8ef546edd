import { loadBundle } from "./bundle.js";
import { EVERYDAY } from "./everyday-names.js";

const isEveryday = EVERYDAY.some((name) => name === process.argv[2]);
const { main } = loadBundle(isEveryday ? "everyday" : "cli", __dirname, require);

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
