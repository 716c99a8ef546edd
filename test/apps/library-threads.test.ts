import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { model, sweep, synth } from "../../index.js";
import { ROOT, inFolder } from "../helpers.js";

const small = { network: "mesh:k=3", routingDelay: 1, warmup: 100, cycles: 300 };
const spec = {
  curves: [
    { label: "small", experiments: [small, { ...small, seed: 2 }] },
    { label: "large", experiments: [{ ...small, network: "torus:k=4" }] },
  ],
  loads: [0.1, 0.2],
};

/** A user's program, which prints its result and how many threads it started. It must end by itself. */
const program = (options) => `
  import { sweep } from "flitwork";
  let threads = 0;
  process.on("worker", () => threads++);
  sweep(${JSON.stringify(spec)}, ${options})
    .catch((error) => error.message)
    .then((result) => console.log(JSON.stringify({ threads, result })));`;

function outputOf(args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: ROOT,
    encoding: "utf8",
    timeout: 60_000,
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

const evaluated = (options) => outputOf(["--input-type=module", "-e", program(options)]);
const onOneThread = async () => JSON.parse(JSON.stringify(await sweep(spec, { jobs: 1 })));

test("the library's sweep gives on threads exactly what it gives on one", async () => {
  expect(evaluated("{ jobs: 2 }")).toEqual({ threads: 2, result: await onOneThread() });
  const options = { details: true, memoryBytes: 2 ** 32 };
  expect(await sweep(spec, { ...options, jobs: 2 })).toStrictEqual(
    await sweep(spec, { ...options, jobs: 1 }),
  );
});

test("a program that is bundled for Node or for a browser sweeps on its own thread", async () => {
  const result = await onOneThread();
  for (const platform of ["node", "browser"]) {
    inFolder({}, (folder) => {
      const outfile = join(folder, "program.mjs");
      const stdin = { contents: program("{ jobs: 2 }"), resolveDir: ROOT };
      const { warnings } = buildSync({ stdin, bundle: true, format: "esm", platform, outfile });
      expect(warnings).toEqual([]);
      expect(readFileSync(outfile, "utf8")).not.toMatch(/piscina|node:worker_threads/);
      expect(outputOf([outfile])).toEqual({ threads: 0, result });
    });
  }
});

test("onProgress gives up a sweep by throwing, is not called again, and leaves nothing running", () => {
  const onProgress = `() => {
    if (globalThis.hasThrown) console.error("called again");
    globalThis.hasThrown = true;
    throw new Error("enough");
  }`;
  expect(evaluated(`{ jobs: 2, onProgress: ${onProgress} }`).result).toBe("enough");
});

test("a sweep with a processor calls it on the caller's thread", async () => {
  const source = ".topology ring:k=3\n MSG dest, dest, dest\nonward: OUT 0\narrived: OUT local\n";
  let calls = 0;
  const answer = ({ router, parameter }) => {
    calls++;
    return { resume: parameter === router ? "arrived" : "onward" };
  };
  const curves = [{ label: "", experiments: [{ program: { source }, warmup: 0, cycles: 900 }] }];
  const { points, errors } = await sweep(
    { curves, loads: [0.01, 0.02] },
    { jobs: 2, processor: { delayCycles: 1, answer } },
  );
  expect(errors).toEqual([]);
  expect(points.map(({ fault }) => fault)).toEqual([undefined, undefined]);
  expect(calls).toBeGreaterThanOrEqual(points[0].packets.delivered + points[1].packets.delivered);
});

test("a long trace is read through the caller's host, beside curves that run on threads", async () => {
  const rows = Array.from({ length: 30_000 }, (_, at) => `${at},${at % 9},${(at + 4) % 9},1`);
  const readFile = () => ["cycle,source,destination,flits", ...rows].join("\n");
  const traced = { network: "mesh:k=3", routingDelay: 1, traffic: { trace: "in-memory.csv" } };
  const mixed = { ...spec, curves: [...spec.curves, { label: "trace", experiments: [traced] }] };
  const { points, errors } = await sweep(mixed, { jobs: 2, readFile });
  expect(errors).toEqual([]);
  expect(points.at(-1).experiment.traffic.trace).toBe("in-memory.csv");
  expect(points.at(-1).packets.delivered).toBe(30_000);
});

test("where threads are forbidden, a sweep runs on the caller's and ends well", async () => {
  const flags = ["--no-warnings", "--allow-fs-read=*", "--input-type=module"];
  const permission = ["--permission", "--experimental-permission"].find((flag) =>
    process.allowedNodeEnvironmentFlags.has(flag),
  );
  expect(outputOf([permission, ...flags, "-e", program("{ jobs: 2 }")])).toEqual({
    threads: 0,
    result: await onOneThread(),
  });
});

test("a host that is an instance of a class keeps its methods", async () => {
  class Files {
    #text = "graph { a -- b; b -- c; c -- a }";
    readFile() {
      return this.#text;
    }
  }
  const experiment = { network: "triangle.dot", warmup: 10, cycles: 100 };
  const curves = [{ label: "triangle", experiments: [experiment] }];
  expect((await sweep({ curves, loads: [0.1, 0.2] }, new Files())).points).toHaveLength(2);
  expect(model(experiment, new Files())).toEqual(
    model(experiment, { readFile: () => new Files().readFile() }),
  );
  expect(synth(experiment, new Files()).proof.deadlockFree).toBe(true);
});

test("jobs must be a whole number", async () => {
  await expect(sweep(spec, { jobs: 0 })).rejects.toThrow(/jobs: found 0, .* from 1 to 1,024/);
});
