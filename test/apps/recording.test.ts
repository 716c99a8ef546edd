import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import vcd from "vcd-parser";
import { expect, test } from "vitest";
import { run } from "../../index.js";
import { CLI, flitwork, inFolder, read } from "../helpers.js";

const LOADED = "mesh:k=3 --program adaptive --load 0.3 --warmup 0 --cycles 300";

test("hop rows are CSV or JSON lines, and a file's name stays text", () => {
  inFolder({ "=a,b.rasm": read("programs/cubes/mesh.rasm") }, (folder) => {
    expect(flitwork("run mesh:k=4 --program =a,b.rasm --packet 1:5 --hops -", folder).stdout).toBe(
      [
        "cycle,packet,source,destination,router,input,output,class,routed,instructions,file,line",
        `8,0,1,5,1,4,2,0,2,6,"'=a,b.rasm",22`,
        `19,0,1,5,5,3,4,0,12,7,"'=a,b.rasm",19\n`,
      ].join("\n"),
    );
  });
});

test("each packet's rows make a path, the filters pick from them, and the result is unchanged", () => {
  const rows = (flags) =>
    flitwork(`run ${LOADED} --hops - --hops-format jsonl ${flags}`)
      .stdout.trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  const all = rows("");
  expect(rows("--hops-router 4")).toEqual(all.filter(({ router }) => router === 4));
  expect(rows("--hops-packet 9")).toEqual(all.filter(({ packet }) => packet === 9));
  for (let id = 0; id < 100; id++) {
    const path = all.filter(({ packet }) => packet === id);
    const onward = path.map(({ router, output }) => router + [1, -1, 3, -3, 0][output]);
    expect([...path.map(({ router }) => router), path[0].destination]).toEqual([
      path[0].source,
      ...onward,
    ]);
  }
  const experiment = { network: "mesh:k=3", load: 0.001, cycles: 5000 };
  expect(run(experiment, { hops: { write() {} }, waveform: { router: 4, write() {} } })).toEqual(
    run(experiment),
  );
});

test("an independent parser reads the waveform, which has the hand calculation's times", async () => {
  const text = inFolder({}, (folder) => {
    flitwork("run mesh:k=4 --packet 1:9 --vcd a.vcd --vcd-router 5", folder);
    return readFileSync(join(folder, "a.vcd"), "utf8");
  });
  const { signal } = await vcd.parse(text);
  const wave = (scope, name) =>
    signal
      .find((each) => each.name.endsWith(`${scope}.${name}`))
      .wave.map(([time, value]) => [Number(time), parseInt(value.replace("b", ""), 2)]);
  // The head comes in cycle 12, and takes six instructions. It is granted in 18, and its flits go in 19 to 22.
  expect(wave("in3", "vc0_state")).toEqual([
    [0, 0],
    [12, 1],
    [18, 3],
    [22, 0],
  ]);
  expect(wave("in3", "vc0_output")).toEqual([
    [0, NaN],
    [18, 2],
    [22, NaN],
  ]);
  expect(wave("out2", "sending")).toEqual([
    [0, 0],
    [19, 1],
    [23, 0],
  ]);
  expect(wave("out2", "vc0_credits").map(([, credits]) => credits)).toEqual([
    8, 7, 6, 5, 4, 5, 6, 7, 8,
  ]);
});

test.each([
  ["--hops-router 9 --hops a.csv", /--hops-router: found 9/],
  ["--vcd a.vcd --vcd-router x", /--vcd-router: found "x"/],
  ["--hops-packet 1", /need --hops/],
  ["--hops - --json", /standard output/],
  ["--packet 0:9", /--packet: there is no terminal 9/],
])("%s is refused, and leaves no file", (flags, message) => {
  inFolder({}, (folder) => {
    expect(flitwork(`run mesh:k=3 ${flags}`, folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(readdirSync(folder)).toEqual([]);
  });
});

test.skipIf(process.platform === "win32")("Ctrl-C leaves the earlier file whole", async () => {
  const folder = mkdtempSync(join(tmpdir(), "flitwork-"));
  writeFileSync(join(folder, "a.csv"), "earlier");
  const child = spawn(
    process.execPath,
    [CLI, ..."run mesh:k=3 --cycles 900000000 --hops a.csv --hops-packet 1".split(" ")],
    { cwd: folder },
  );
  await new Promise((resolve) => child.stderr.once("data", resolve));
  child.kill("SIGINT");
  expect(await new Promise((resolve) => child.on("exit", resolve))).toBe(130);
  expect([readdirSync(folder), readFileSync(join(folder, "a.csv"), "utf8")]).toEqual([
    ["a.csv"],
    "earlier",
  ]);
  rmSync(folder, { recursive: true });
});
