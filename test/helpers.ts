import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const CLI = join(ROOT, "dist", "flitwork.cjs");

export const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** A program's text from its lines. */
export const lines = (...each) => `${each.join("\n")}\n`;

/** Calls `action` with a new folder that holds `files`, and removes it afterwards. */
export function inFolder(files, action) {
  const folder = mkdtempSync(join(tmpdir(), "flitwork-"));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs the built command line. `args` is a list, or text to be split at spaces. */
export function flitwork(args, cwd = ROOT, input = "", variables = {}) {
  const list = typeof args === "string" ? args.split(" ").filter(Boolean) : args;
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...variables };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...list], {
    cwd,
    env,
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return {
    status,
    stdout,
    stderr,
    get json() {
      return JSON.parse(stdout);
    },
  };
}

/** Traffic from `[cycle, source, destination, flits]` rows. */
export function packets(...rows) {
  return {
    packets: rows.map(([cycle, source, destination, flits]) => ({
      cycle,
      source,
      destination,
      flits,
    })),
  };
}
