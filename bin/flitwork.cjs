#!/usr/bin/env node
// The `flitwork` command. npm links a command only if its file exists, so this one is not made by the build.
const BUILT = "../dist/flitwork.cjs";

try {
  require(BUILT);
} catch (error) {
  const { existsSync } = require("node:fs");
  const { dirname, join } = require("node:path");
  if (existsSync(join(__dirname, BUILT))) throw error;
  const root = dirname(__dirname);
  const remedy = existsSync(join(root, "scripts", "build.js"))
    ? `To build it, run "npm run build" in ${root}`
    : "To build it, uninstall Flitwork, and install it again without --ignore-scripts.";
  console.error(
    `error: Flitwork has not been built: ${join(root, "dist")} is missing or incomplete. npm skips the build when it is given --ignore-scripts.\n${remedy}`,
  );
  process.exitCode = 2;
}
