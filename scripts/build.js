/** Bundles the command line and the library into dist/. With --types, it writes their declarations too. */
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { engineDefinition } from "./build-engine.js";
import { buildWorkbench } from "./build-workbench.js";
import { gatherPrograms } from "./gather-programs.js";
import { licencesOf } from "./licences.js";
import { CLI, ROOT, node } from "./project.js";

const dist = (file) => join(ROOT, "dist", file);

/** The command line loads each of these only when it is used, from a bundle of its own. */
const LIBRARIES = ["chevrotain", "papaparse", "@rgrove/parse-xml", "xstate", "yaml"];
const libraryFile = (name) => `./libraries/${name.split("/").at(-1)}.cjs`;

function bundle(entry, outfile, options) {
  const common = {
    absWorkingDir: ROOT,
    bundle: true,
    target: "node20",
    logLevel: "warning",
    metafile: true,
    legalComments: "none",
    define,
  };
  // Only its build for browsers is made of modules, whose unused parts can be left out.
  const alias = { yaml: "./node_modules/yaml/browser/index.js" };
  // Only this build of it leaves out Node's streams.
  alias.papaparse = "./node_modules/papaparse/papaparse.min.js";
  return buildSync({
    ...common,
    alias,
    mainFields: ["module", "main"],
    entryPoints: [entry],
    outfile,
    ...options,
  }).metafile;
}

function check(code) {
  if (code !== 0) process.exit(code);
}

gatherPrograms();
const define = await engineDefinition();
for (const stale of ["cli.bytecode", "everyday.bytecode", "libraries", "saved"])
  rmSync(dist(stale), { force: true, recursive: true });
const forNode = { platform: "node", format: "cjs" };

/** A bundle for `apps/cli/startup/bundle.ts` to load. */
function loadable(entry, name, options) {
  const file = dist(name);
  const metafile = bundle(entry, file, {
    ...forNode,
    minify: !process.argv.includes("--readable"),
    ...options,
  });
  // One wider character, as in a regular expression, would double the size of the text in memory and slow each start.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/[\u0080-\uffff]/g, escaped));
  return metafile;
}

const forCommands = {
  alias: Object.fromEntries(LIBRARIES.map((name) => [name, libraryFile(name)])),
  external: ["piscina", "pako", ...LIBRARIES.map(libraryFile)],
  banner: { js: "(function (module, require, __dirname) {" },
  footer: { js: "})" },
};
const cli = [
  loadable("apps/cli/main.ts", "cli.cjs", forCommands),
  loadable("apps/cli/everyday.ts", "everyday.cjs", forCommands),
  ...LIBRARIES.map((name) => loadable(name, libraryFile(name))),
];
bundle("apps/cli/startup/bin.ts", CLI, { ...forNode, banner: { js: "#!/usr/bin/env node" } });
chmodSync(CLI, 0o755);
for (const name of ["worker", "run-worker", "verify-worker"])
  bundle(`apps/cli/threads/${name}.ts`, dist(`${name}.cjs`), forNode);
bundle("apps/cli/threads/library-threads.ts", dist("library-threads.cjs"), {
  ...forNode,
  external: ["piscina"],
});
// Plot and its DOM are large, so they are in a bundle that is loaded only to draw.
const figures = bundle("apps/cli/figures/drawing-bundle.ts", dist("figures.cjs"), {
  ...forNode,
  external: ["canvas"],
  minify: !process.argv.includes("--readable"),
});
bundle("apps/cli/startup/save-bytecode.ts", dist("save-bytecode.cjs"), forNode);
check(node([dist("save-bytecode.cjs")], { stdio: ["ignore", "ignore", "inherit"] }));
rmSync(dist("save-bytecode.cjs"));
// The exported statecharts must be of the user's own copy of XState.
const library = bundle("index.ts", dist("index.js"), {
  platform: "neutral",
  format: "esm",
  external: ["xstate"],
});
writeFileSync(
  dist("THIRD-PARTY-LICENCES.txt"),
  licencesOf([...cli, figures, library].flatMap(({ inputs }) => Object.keys(inputs))),
);
await buildWorkbench(define);

if (process.argv.includes("--types")) {
  rmSync(dist("types"), { recursive: true, force: true });
  check(node(["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"]));
}
