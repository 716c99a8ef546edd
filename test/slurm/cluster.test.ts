/** Sweeps on a real Slurm, whose MaxArraySize is 4. `scripts/with-slurm npm test -- slurm` runs them. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CLI, flitwork } from "../helpers.js";

const isSetUp = process.env.FLITWORK_TEST_SLURM === "1";
if (!isSetUp) console.warn("Skipping the tests on a real Slurm; scripts/with-slurm starts one.");

const SEARCHED = "sweep mesh:k=3 ring:k=4 --warmup 100 --cycles 400 --json".split(" ");
const GIVEN = [...SEARCHED, "--loads", "0.05,0.1,0.9", "--seeds", "1:2"];
const SLURM = ["--slurm", "--task-seconds", "0"];

let folder;
const sweep = (...args) => flitwork(args.flat(), folder);
const slurm = (program, ...args) => execFileSync(program, args, { encoding: "utf8" }).trim();
const queue = (format, ...args) =>
  slurm("squeue", "--noheader", "--array", `--format=${format}`, ...args)
    .split("\n")
    .filter(Boolean);
const arraysIn = (out) =>
  readdirSync(join(folder, out, "slurm")).filter((name) => name.startsWith("flitwork-"));
const logsOf = (out, name) =>
  readdirSync(join(folder, out, "slurm", name))
    .filter((file) => file.endsWith(".log"))
    .map((file) => readFileSync(join(folder, out, "slurm", name, file), "utf8"))
    .join("");

function inBackground(...args) {
  const child = spawn(process.execPath, [CLI, ...args.flat()], { cwd: folder });
  const run = { child, stdout: "", stderr: "", ended: once(child, "close") };
  for (const stream of ["stdout", "stderr"])
    child[stream].on("data", (text) => (run[stream] += text));
  return run;
}

async function until(isSo) {
  for (const end = Date.now() + 30_000; !isSo(); await setTimeout(100))
    if (Date.now() > end) throw new Error(`waited too long for ${isSo}`);
}

describe.skipIf(!isSetUp)("a real Slurm", () => {
  let given;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "flitwork-"));
    given = sweep(GIVEN, "--jobs", "1").stdout;
    expect(JSON.parse(given).points).toHaveLength(12);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test.each([
    ["given", GIVEN, "12 points in 4 tasks"],
    ["searched", SEARCHED, "2 curves in 2 tasks"],
  ])("one job, many jobs and Slurm give the same output, with loads %s", (out, args, tasks) => {
    const one = sweep(args, "--jobs", "1", "--out", `${out}-here`);
    expect(sweep(args, "--jobs", "3").stdout).toBe(one.stdout);
    const there = sweep(args, SLURM, "--out", out);
    expect(there.stderr).toContain(tasks);
    expect(there).toMatchObject({ status: 0, stdout: one.stdout });
    for (const file of ["points.csv", "sweep.json"])
      expect(readFileSync(join(folder, out, file), "utf8")).toBe(
        readFileSync(join(folder, `${out}-here`, file), "utf8"),
      );
  });

  test("flags reach Slurm, nothing queued is submitted twice, and a cancelled task is made good", async () => {
    const args = [...GIVEN, ...SLURM, "--out", "cancelled"];
    const flags = "--partition other --account lab --time 5 --mem 300M --jobs 2 --sbatch=--hold";
    const { pending } = sweep(args, flags.split(" "), "--no-wait").json;
    const [job] = pending.jobs;
    expect(queue("%K %P %a %l %m", `--jobs=${job}`)).toEqual(
      [0, 1, 2, 3].map((task) => `${task} other lab 5:00 300M`),
    );
    expect(slurm("scontrol", "show", "job", job)).toContain("ArrayTaskThrottle=2");

    const interrupted = inBackground(args);
    await until(() => interrupted.stderr.includes("4 tasks are still queued"));
    interrupted.child.kill("SIGINT");
    expect((await interrupted.ended)[0]).toBe(130);
    expect(queue("%F", `--jobs=${job}`)).toHaveLength(4);

    const following = inBackground(args);
    await until(() => following.stderr.includes("4 tasks are still queued"));
    await until(() => following.stderr.includes("Slurm's reason: JobHeldUser"));
    slurm("scancel", `${job}_1`);
    slurm("scontrol", "release", job);
    expect((await following.ended)[0]).toBe(1);
    expect(following.stderr).toContain(`task ${job}_1 ended`);
    const [first, ...others] = arraysIn("cancelled");
    expect(others).toEqual([]);
    const missing = 12 - JSON.parse(following.stdout).points.length;
    expect(missing).toBeGreaterThan(0);

    expect(sweep(args)).toMatchObject({ status: 0, stdout: given });
    await until(() => queue("%i").length === 0);
    const second = arraysIn("cancelled").find((name) => name !== first);
    const ran = logsOf("cancelled", second).match(/(?<=ran )\d+/g);
    expect(ran.reduce((sum, count) => sum + Number(count), 0)).toBe(missing);
  });

  test("two sweeps at once in one folder share the points that they have in common", async () => {
    const flags = ["--slurm", "--out", "both"];
    const fewer = [...SEARCHED, "--loads", "0.1,0.2", "--seeds", "1"];
    const runs = [GIVEN, GIVEN, fewer].map((args) => inBackground(args, flags));
    await Promise.all(runs.map(({ ended }) => ended));
    expect(runs.map(({ stdout }) => stdout)).toEqual([given, given, sweep(fewer).stdout]);
    const submitted = runs.flatMap(({ stderr }) => /job \d+: (\d+) points/.exec(stderr)?.[1] ?? []);
    expect(submitted.reduce((sum, count) => sum + Number(count), 0)).toBe(12 + 2);
  });

  test.each([
    `=a b'c"d $(touch made) \`touch made\` %j %% %5a 100%\r\n#SBATCH --hold\n<script>é`,
    "back\\slash \\\\ %a %% '\\",
  ])("the folder %j stays text", async (out) => {
    expect(sweep(GIVEN, "--slurm", "--out", out)).toMatchObject({ status: 0, stdout: given });
    await until(() => queue("%i").length === 0);
    expect(logsOf(out, arraysIn(out)[0])).toContain("Task 0 ran 12 points");
    expect(readdirSync(folder)).not.toContain("made");
  });

  test("a time past the partition's limit is reported, and the advice works", () => {
    const args = [...GIVEN, "--slurm", "--out", "long", "--partition", "short"];
    const { status, stderr } = sweep(args, "--time", "20");
    // Slurm's reason is PartitionConfig until its scheduler has run.
    const advice = /reason: Partition(?:TimeLimit|Config)\n.* a shorter --time/;
    expect([status, stderr]).toEqual([1, expect.stringMatching(advice)]);
    slurm(.../"(scancel .*)"/.exec(stderr)[1].split(" "));
    expect(sweep(args, "--time", "5")).toMatchObject({ status: 0, stdout: given });
  });

  test("a refusal is given in Slurm's words", () => {
    const { status, stderr } = sweep(GIVEN, SLURM, "--out", "refused", "--partition", "nowhere");
    expect(status).toBe(2);
    expect(stderr).toContain("invalid partition specified: nowhere");
  });
});
