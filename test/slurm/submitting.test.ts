/** Packing, quoting and failures, with shell scripts standing in for Slurm's commands. */
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { pack } from "../../apps/cli/slurm/units.js";
import { CLI, flitwork, inFolder } from "../helpers.js";

const SWEEP = "sweep ring:k=4 --warmup 50 --cycles 200 --loads 0.1,0.2,0.3".split(" ");
const COMMANDS = {
  scontrol: "echo 'MaxArraySize            = 1001'",
  squeue: "",
  sbatch: `printf '%s\\0' "$@" >arguments; echo 7`,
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
    const sweepWith = (env, ...args) =>
      start(process.execPath, [CLI, ...SWEEP, "--slurm", "--out", "o", ...args], env);
    action({
      cwd,
      submitted,
      sweep: (...args) => sweepWith({}, ...args),
      sweepWith,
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
      Math.log1p = () => { throw new Error("no room"); };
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

/** An sbatch that notes the job's name, and a squeue that lists the job once it has been submitted. */
const sbatchReplying = (reply) =>
  `for word; do case $word in --job-name=*) echo "\${word#*=}" >name; esac; done; echo "${reply}"`;
const squeueListing = (state, rest = "main None") =>
  `[ ! -e name ] || { read -r name <name; echo "7 0 ${state} $name ${rest}"; }`;

test.each([
  ["PartitionTimeLimit", "a shorter --time"],
  ["QOSMaxWallDurationPerJobLimit", "a shorter --time"],
  ["QOSMaxMemoryPerJob", "another --mem"],
  ["DependencyNeverSatisfied", "options that the cluster allows"],
])("a task that is pending for %s is not waited for", (reason, remedy) => {
  const squeue = squeueListing("PENDING", `main ${reason}`);
  withSlurm({ sbatch: sbatchReplying("7"), squeue }, ({ sweep }) => {
    for (const { status, stderr } of [sweep("--no-wait"), sweep()]) {
      expect(status).toBe(1);
      expect(stderr).toContain(`1 task of job 7 cannot start. Slurm's reason: ${reason}`);
      expect(stderr).toContain(`"scancel 7", and give the command again with ${remedy}`);
    }
  });
});

test.each([
  ["main", "ReqNodeNotAvail, Reserved for maintenance"],
  ["main", "QOSMaxJobsPerUserLimit"],
  ["main", "PartitionNodeLimit"],
  ["short,long", "PartitionTimeLimit"],
])("on %s, the reason %j is shown once, and the task is waited for", (partition, reason) => {
  const pending = squeueListing("PENDING", `${partition} ${reason}`);
  const squeue = `if [ -e twice ]; then ${squeueListing("CANCELLED")}; else ${pending}; fi
    [ ! -e once ] || : >twice; [ ! -e name ] || : >once`;
  withSlurm({ sbatch: sbatchReplying("7"), squeue }, ({ sweep }) => {
    const { stderr } = sweep();
    expect(stderr.split(`job 7 are pending. Slurm's reason: ${reason}\n`)).toHaveLength(2);
    expect(stderr).toContain("task 7_0 ended as CANCELLED");
  });
});

/** sbatch chooses the cluster east, and only squeue's answer for that cluster has the job. */
const ON_EAST = {
  sbatch: sbatchReplying("7;east"),
  squeue: `case "$SLURM_CLUSTERS $*" in " --clusters="*east*) echo 'CLUSTER: east'; ${squeueListing("PENDING", "main $REASON")};; esac`,
  scontrol: `case "$*" in *,*) exit 1;; --clusters=west*) echo 'MaxArraySize = 2';; esac`,
};

test.each([
  [{ SBATCH_CLUSTERS: "west,east" }, []],
  [{ SLURM_CLUSTERS: "west,east" }, []],
  [{}, ["--sbatch=--clusters=west,east"]],
])("with %j %j, the job is found on the cluster in sbatch's reply", (env, flags) => {
  withSlurm(ON_EAST, ({ sweepWith }) => {
    expect(sweepWith(env, ...flags, "--no-wait", "--task-seconds", "0").stderr).toContain(
      "Submitted job 7 on cluster east: 3 points in 2 tasks",
    );
    const { stderr } = sweepWith({ REASON: "PartitionTimeLimit" }, "--no-wait");
    expect(stderr).toContain("1 task is still queued or running, in job 7 on cluster east");
    expect(stderr).toContain("scancel --clusters=east 7");
  });
});

test("a folder with no record of its cluster is resumed, here or on the cluster that is set", () => {
  const here = { sbatch: sbatchReplying("7"), squeue: squeueListing("RUNNING") };
  for (const [commands, env] of [
    [here, {}],
    [ON_EAST, { SBATCH_CLUSTERS: "east" }],
  ])
    withSlurm(commands, ({ cwd, sweepWith }) => {
      sweepWith(env, "--no-wait");
      rmSync(join(cwd, "o", "slurm", readFileSync(join(cwd, "name"), "utf8").trim(), "cluster"));
      const { status, stderr } = sweepWith(env, "--no-wait");
      expect([status, stderr]).toEqual([0, expect.stringContaining("1 task is still queued")]);
      expect(stderr).not.toContain("Submitted");
    });
});

test("a task that timed out is named, with what to do", () => {
  const [sbatch, squeue] = [sbatchReplying("7"), squeueListing("TIMEOUT")];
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
