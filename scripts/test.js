/**
 * `npm test`: installs what is missing, builds, runs the tests, and ends with a plain count.
 * The slow ones are run only when they are named, as by `npm run test:browser` and `npm run test:release`.
 */
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installIfNeeded, node } from "./project.js";

installIfNeeded();
if (node(["scripts/build.js"]) !== 0) process.exit(1);

const folder = mkdtempSync(join(tmpdir(), "flitwork-test-"));
const file = join(folder, "report.json");
const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${file}`];
const SLOW = { "test/workbench/page.test.ts": "", "test/release": "/**" };
const args = process.argv.slice(2);
const code = node([
  "node_modules/vitest/vitest.mjs",
  "run",
  ...reporters,
  ...Object.entries(SLOW).flatMap(([path, within]) =>
    args.some((arg) => arg.startsWith(path)) ? [] : ["--exclude", path + within],
  ),
  ...args,
]);
const report = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
rmSync(folder, { recursive: true });

const { numPassedTests: passed = 0, numFailedTests = 0, numPendingTests: skipped = 0 } = report;
// A test file that cannot be loaded fails the run without failing a test.
const failed = Math.max(numFailedTests, Number(code !== 0));
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
process.exitCode = Number(failed > 0);
