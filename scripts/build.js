/** Bundles the command line and the library into dist/. With --types, it writes their declarations too. */
import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { gatherPrograms } from "./gather-programs.js";
import { CLI, ROOT, node } from "./project.js";

gatherPrograms();
const common = {
  absWorkingDir: ROOT,
  bundle: true,
  target: "node20",
  logLevel: "warning",
  metafile: true,
  legalComments: "none",
  minifySyntax: true,
};
buildSync({
  ...common,
  entryPoints: ["apps/cli/bin.ts"],
  outfile: CLI,
  platform: "node",
  format: "cjs",
  mainFields: ["module", "main"],
  alias: { yaml: "./node_modules/yaml/browser/index.js" },
  banner: { js: "#!/usr/bin/env node" },
});
chmodSync(CLI, 0o755);
