/** What the scripts share. They use nothing but Node, as they must run before anything is installed. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const CLI = join(ROOT, "dist", "flitwork.cjs");

/** Runs a script under this Node, and returns its exit code. */
export function node(args, options = {}) {
  return spawnSync(process.execPath, args, { cwd: ROOT, stdio: "inherit", ...options }).status ?? 1;
}

/** Runs npm on this folder's own packages, whatever the npm that started the script was asked to do. Exits if it fails. */
export function npm(command) {
  const here = "--global=false --location=project --dry-run=false";
  const quiet = "--ignore-scripts --no-audit --no-fund --loglevel=error";
  // Standard output is kept for the command that follows, which may be asked for JSON.
  const options = { cwd: ROOT, shell: true, stdio: ["ignore", 2, 2] };
  const { status } = spawnSync(`npm ${command} ${here} ${quiet}`, options);
  if (status !== 0) process.exit(status ?? 1);
}

/** Installs the locked packages if any is missing or of another version. */
export function installIfNeeded() {
  const read = (file) => JSON.parse(readFileSync(join(ROOT, file), "utf8"));
  const isInstalled = ([folder, { version, optional }]) =>
    optional ||
    (existsSync(join(ROOT, folder, "package.json")) &&
      read(join(folder, "package.json")).version === version);
  if (Object.entries(read("package-lock.json").packages).every(isInstalled)) return;
  console.error("Installing packages...");
  npm("ci --include=dev");
}
