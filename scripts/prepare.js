/** `npm run build`, and npm's own step when it installs from source. It builds even where npm has left out the build's tools. */
import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  realpathSync,
  renameSync,
  unlinkSync,
} from "node:fs";
import { join } from "node:path";
import { ROOT, installIfNeeded, node, npm } from "./project.js";

const { env } = process;
const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/**
 * To install from git, npm clones into a temporary folder and runs a second npm there, to fetch the build's tools. That
 * one inherits `--global`. So it fetches nothing, sets aside the folder that the first npm is filling, and puts a link to
 * the clone in its place, which dangles once the clone is deleted (npm/cli issue 3692). This puts the folder back.
 * Returns false if there is no such link.
 */
function undoLinkToTemporaryClone() {
  if (!env._PACOTE_NO_PREPARE_ || !env.npm_config_global_prefix) return false;
  const lib = process.platform === "win32" ? "" : "lib";
  const modules = join(env.npm_config_global_prefix, lib, "node_modules");
  const installed = join(modules, manifest.name);
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(ROOT)) return false;
  const setAside = readdirSync(modules).find((name) => name.startsWith(`.${manifest.name}-`));
  unlinkSync(installed);
  if (setAside) renameSync(join(modules, setAside), installed);
  else mkdirSync(installed);
  // The first npm may have unpacked some dependencies through the link.
  if (existsSync(join(ROOT, "node_modules")))
    cpSync(join(ROOT, "node_modules"), join(installed, "node_modules"), { recursive: true });
  return true;
}

function build() {
  const lacksTools = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }).some(
    (name) => !existsSync(join(ROOT, "node_modules", name)),
  );
  if (lacksTools) installIfNeeded();
  const code = node(["scripts/build.js", "--types"]);
  // npm sets this for --omit=dev, which asks that the tools are not left behind.
  if (lacksTools && env.NODE_ENV === "production") npm("ci --omit=dev");
  return code;
}

// The first npm runs this script again when it packs the clone, so one build is enough.
if (!undoLinkToTemporaryClone()) process.exitCode = build();
