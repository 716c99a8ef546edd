/** Packing, quoting and failures, with shell scripts standing in for Slurm's commands. */
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { pack } from "../../apps/cli/slurm/units.js";
import { CLI, flitwork, inFolder } from "../helpers.js";

const SWEEP = "sweep ring:k=4 --warmup 50 --cycles 200 --loads 0.1,0.2,0.3".split(" ");
const COMMANDS = {
  scontrol: "echo 'MaxArraySize            = 1001'",
  squeue: "",
  sbatch: `printf '%s\\0' "$@" >arguments; echo '7;cluster'`,
};

/** Only the stand-ins are on the PATH, so that no real Slurm is ever reached. */
function withSlurm(commands, action) {
  const files = Object.entries({ ...COMMANDS, ...commands })
    .filter(([, body]) => body !== undefined)
    .map(([name, body]) => [`bin/${name}`, `#!/bin/sh\n${body}\n`]);
  inFolder(Object.fromEntries(files), (cwd) => {
    for (const [name] of files) chmodSync(join(cwd, name), 0o755);
    const start = (program, args, more = {}) =>
      spawnSync(program, args, { cwd, env: { PATH: join(cwd, "bin"), ...more }, encoding: "utf8" });
    const submitted = () => readFileSync(join(cwd, "arguments"), "utf8").split("\0").slice(0, -1);
    action({
      cwd,
      submitted,
      sweep: (...args) =>
        start(process.execPath, [CLI, ...SWEEP, "--slurm", "--out", "o", ...args]),
      task: (index, env = {}) =>
        start("/bin/sh", [submitted().at(-1)], { ...env, SLURM_ARRAY_TASK_ID: index }),
    });
  });
}

test("short points share a task, and long ones have their own", () => {
  const packed = (seconds, limit) =>
    pack(seconds, (each) => each, 30, limit).map(({ items }) => items);
  expect(packed([10, 500, 10, 10, 90], 9)).toEqual([[500], [90], [10, 10, 10]]);
  expect(packed([10, 500, 10, 10, 90], 2)).toEqual([[500], [90, 10, 10, 10]]);
});

test("fuzz: every point is in one task, no task is empty, and the limit holds", () => {
  const costs = fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 1 });
  fc.assert(
    fc.property(costs, fc.nat(200), fc.integer({ min: 1, max: 12 }), (seconds, target, limit) => {
      const tasks = pack([...seconds.keys()], (at) => seconds[at], target, limit);
      expect(tasks.flatMap(({ items }) => items).sort((a, b) => a - b)).toEqual([
        ...seconds.keys(),
      ]);
      expect(tasks.every(({ items }) => items.length > 0)).toBe(true);
      expect(tasks.length).toBeLessThanOrEqual(limit);
    }),
  );
});

test("names stay text in sbatch's arguments and in the job script", () => {
  const text = `=a 'b" $(echo >made) %j\r\n#SBATCH x`;
  const scontrol = "echo 'MaxArraySize = 9'; echo 'SchedulerParameters = max_array_tasks=2'";
  withSlurm({ scontrol }, ({ cwd, sweep, submitted, task }) => {
    const flags = ["--out", text, "--account", text, `--sbatch=--comment=${text}`, "--no-wait"];
    expect(
      JSON.parse(sweep(...flags, "--task-seconds", "0", "--jobs", "5", "--json").stdout),
    ).toEqual({
      pending: { jobs: ["7"], tasks: 2 },
    });
    expect(submitted()).toEqual(
      expect.arrayContaining([`--account=${text}`, `--comment=${text}`, "--array=0-1%5"]),
    );
    expect(readFileSync(submitted().at(-1), "utf8")).not.toMatch(/\r\n|^#SBATCH/m);
    expect([task("0").status, task("1").status]).toEqual([0, 0]);
    expect(sweep(...flags, "--json").stdout).toBe(flitwork([...SWEEP, "--json"]).stdout);
    expect(existsSync(join(cwd, "made"))).toBe(false);
  });
});

test("a task refuses a plan of another build", () => {
  withSlurm({}, ({ cwd, sweep, submitted, task }) => {
    sweep("--no-wait");
    const path = join(submitted().at(-1), "..", "array.json");
    writeFileSync(
      path,
      JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), build: "old" }),
    );
    expect(task("0")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("not the build"),
    });
    expect(readdirSync(join(cwd, "o", "points"))).toEqual([]);
  });
});

test("a point's error is collected and reported, and then the point is tried again", () => {
  withSlurm({}, ({ cwd, sweep, task }) => {
    const fault = `if (!require("worker_threads").isMainThread) {
      performance.now = () => { throw new Error("no room"); };
    }`;
    writeFileSync(join(cwd, "fault.cjs"), fault);
    sweep("--no-wait");
    expect(task("0", { NODE_OPTIONS: "--require ./fault.cjs" }).status).toBe(0);
    const { status, stdout } = sweep("--no-wait", "--json");
    expect(status).toBe(1);
    expect(JSON.parse(stdout).errors).toEqual(
      [0.1, 0.2, 0.3].map((load) => ({ curve: 0, load, message: "no room" })),
    );
    expect(sweep("--no-wait").stderr).toContain("Submitted job 7: 3 points");
  });
});

test("a task that timed out is named, with what to do", () => {
  const sbatch = `for word; do case $word in --job-name=*) echo "\${word#*=}" >name; esac; done; echo 7`;
  const squeue = `[ ! -e name ] || { read -r name <name; echo "7 0 TIMEOUT $name"; }`;
  withSlurm({ sbatch, squeue }, ({ sweep }) => {
    const { status, stderr } = sweep();
    expect(status).toBe(1);
    expect(stderr).toMatch(/task 7_0 ended as TIMEOUT, with 3 points left[^]*longer --time/);
    expect(sweep("--no-wait").stderr).toContain("Submitted job 7: 3 points in 1 task");
  });
});

test.each([
  [{ sbatch: undefined }, "sbatch is not on the PATH"],
  [{ sbatch: "echo 'Invalid account' >&2; exit 1" }, "sbatch failed: Invalid account"],
  [{ squeue: "echo 'Unable to contact' >&2; exit 1" }, "squeue failed: Unable to contact"],
  [{ scontrol: "echo 'MaxArraySize = 0'" }, "allows no job arrays"],
])(
  "a command that is missing or fails is an error, and nothing is submitted: %j",
  (commands, message) => {
    withSlurm(commands, ({ cwd, sweep }) => {
      expect(sweep()).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
      expect(existsSync(join(cwd, "arguments"))).toBe(false);
      expect(existsSync(join(cwd, "o", "slurm", ".submitting"))).toBe(false);
    });
  },
);

test.each([
  ["--slurm", "--slurm needs --out"],
  ["--mem 2G", "--mem has no effect without --slurm"],
  ["--no-wait", "--no-wait has no effect without --slurm"],
  ["--slurm --out o --sbatch qos", "write one long option"],
  ["--slurm --out o --sbatch=--array=1", "with --array, the sweep could not follow"],
])("%s is refused", (flags, message) => {
  const { status, stderr } = inFolder({}, (cwd) =>
    spawnSync(process.execPath, [CLI, ...SWEEP, ...flags.split(" ")], {
      cwd,
      env: { PATH: cwd },
      encoding: "utf8",
    }),
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
