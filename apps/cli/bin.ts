import { loadBundle } from "./bundle.js";

const [{ main }] = loadBundle(__dirname, require);
process.exitCode = main(process.argv.slice(2));
