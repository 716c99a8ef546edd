/** The command line on systems that the tests do not run on, with stand-ins for what those systems give it. */
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { controlGroupLimit } from "../../apps/cli/host/memory.js";
import { CLI, ROOT, flitwork, inFolder } from "../helpers.js";

const JOB = "/system.slice/slurmstepd.scope/job_7";

test.each([
  [
    "on a Slurm job, above the task's group",
    `0::${JOB}/step_batch/user/task_0\n`,
    {
      [`${JOB}/step_batch/user/task_0/memory.max`]: "max\n",
      [`${JOB}/step_batch/user/memory.max`]: "900\n",
      [`${JOB}/memory.max`]: "500\n",
      "/system.slice/other.scope/memory.max": "100\n",
    },
    500,
  ],
  ["as memory.high", "0::/a/b\n", { "/a/memory.max": "max\n", "/a/memory.high": "300\n" }, 300],
  ["at a container's root", "0::/\n", { "/memory.max": "700\n" }, 700],
  [
    "under version 1",
    "5:cpu:/other\n4:memory:/slurm/job_7/task_0\n0::/\n",
    {
      "/memory/slurm/job_7/task_0/memory.limit_in_bytes": "9223372036854771712\n",
      "/memory/slurm/job_7/memory.limit_in_bytes": "600\n",
    },
    600,
  ],
  ["nowhere", "0::/a\n", { "/a/memory.max": "max\n" }, Infinity],
  ["nowhere, with no control groups", "", {}, Infinity],
])("a memory limit is found %s", (_, membership, files, limit) => {
  const read = (path) =>
    path === "/proc/self/cgroup" ? membership : (files[path.replace("/sys/fs/cgroup", "")] ?? "");
  expect(controlGroupLimit(read)).toBe(limit);
});

/** Makes the standard streams look like a Windows console's, and marks all that is written through them. */
const CONSOLE = `
const { writeSync } = require("node:fs");
require("node:path");
Object.defineProperty(process, "platform", { value: "win32" });
for (const stream of [process.stdout, process.stderr]) {
  stream.isTTY = process.env.IS_CONSOLE === "yes";
  stream.write = (text) => writeSync(stream.fd, "<" + text + ">");
}`;

test("a Windows console is written through Node's streams, and a pipe is given the same bytes directly", () => {
  const onWindows = (IS_CONSOLE, ...args) =>
    inFolder({ "console.cjs": CONSOLE }, (cwd) =>
      spawnSync(process.execPath, ["--require", "./console.cjs", CLI, ...args], {
        cwd,
        env: { IS_CONSOLE, NO_COLOR: "1" },
        encoding: "utf8",
      }),
    );
  const { stdout } = flitwork(["tables", "mesh:k=4"]);
  expect(stdout).toContain("2×2");
  expect(onWindows("yes", "tables", "mesh:k=4").stdout).toBe(`<${stdout}>`);
  expect(onWindows("no", "tables", "mesh:k=4").stdout).toBe(stdout);
  expect(onWindows("yes", "é").stderr).toMatch(/^<error: .*"é"[^]*>$/);
});

test.each([
  ["a clone", { "scripts/build.js": "" }, 'run "npm run build"'],
  ["an installed package", {}, "again without --ignore-scripts"],
])("in %s that has not been built, the command says what is missing", (_, files, remedy) => {
  const { status, stderr } = inFolder(files, (folder) => {
    const command = join(folder, "bin", "flitwork.cjs");
    mkdirSync(join(folder, "bin"));
    copyFileSync(join(ROOT, "bin", "flitwork.cjs"), command);
    return spawnSync(process.execPath, [command, "--version"], { encoding: "utf8" });
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining(remedy)]);
  expect(stderr).toContain("dist is missing");
});
