/**
 * Runs one configuration in either program. The outcome is its `figures`, or the `failure` that left it without any:
 * `deadlock`, `refused` or `stopped`, with a `reason`.
 */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mean } from "../../../support/index.js";
import { flitworkProcess, scratchFile, watched } from "../measure.js";

export const textOf = (keys, separator = "\n") =>
  Object.entries(keys)
    .map(([key, value]) => `${key} = ${value};`)
    .join(separator);

function fileOf(keys, graph) {
  const all = graph ? { ...keys, network_file: scratchFile("graph.anynet", graph) } : keys;
  return scratchFile("draw.cfg", `${textOf(all)}\n`);
}

/** BookSim2 never ends a run that has deadlocked, but warns every 256 cycles. */
const WARNING = "Possible network deadlock";
const isDeadlocked = (stdout) => stdout.split(WARNING).length > 8;

async function measureBookSim(binary, keys, graph) {
  // BookSim2 no longer builds `single`, which is a fly of one stage.
  const fly = { topology: "fly", k: keys.in_ports, n: 1, routing_function: "dest_tag" };
  const file = fileOf(keys.topology === "single" ? { ...keys, ...fly } : keys, graph);
  const { stdout } = await watched(binary, [file], isDeadlocked);
  if (isDeadlocked(stdout)) return { failure: "deadlock" };
  if (stdout.includes("Simulation unstable")) return { figures: {} };
  const [, overall] = stdout.split("Overall Traffic Statistics");
  if (!overall) return { failure: "stopped", reason: "BookSim2 stops with an error" };
  const all = (name) =>
    [...overall.matchAll(new RegExp(`${name} = (\\S+)`, "g"))].map(([, value]) => Number(value));
  return {
    figures: {
      latency: all("Packet latency average")[0],
      throughput: all("Accepted flit rate average")[0],
      // BookSim2 calls the least, the mean and the most all "min".
      duration: all("batch duration")[1],
    },
  };
}

/** If `BOOKSIM_CACHE` names a folder, BookSim2's outcomes are kept there from one run of the benchmark to the next. */
export async function runBookSim(keys, graph) {
  const { BOOKSIM: binary, BOOKSIM_CACHE: cache } = process.env;
  if (!cache) return measureBookSim(binary, keys, graph);
  const hash = createHash("sha1").update(`${textOf(keys)}${graph}`);
  const file = join(cache, `${hash.digest("hex")}.json`);
  if (existsSync(file)) return JSON.parse(readFileSync(file, "utf8"));
  const outcome = await measureBookSim(binary, keys, graph);
  mkdirSync(cache, { recursive: true });
  writeFileSync(file, JSON.stringify(outcome));
  return outcome;
}

function measureFlitwork(keys, graph) {
  const { stdout, stderr } = flitworkProcess(["run", fileOf(keys, graph), "--json"]);
  if (!stdout) return { failure: "stopped", reason: stderr };
  const result = JSON.parse(stdout);
  const { error, status, batchCycles } = result;
  // With several classes, the figures are those of the first.
  const { meanLatency, acceptedLoad } = result.flows?.[0] ?? result;
  if (error) return { failure: "refused", reason: error.replace(/^\S+: /, "") };
  if (status === "deadlocked") return { failure: "deadlock" };
  const duration = batchCycles && mean(batchCycles);
  return { figures: { latency: meanLatency ?? undefined, throughput: acceptedLoad, duration } };
}

/** Both figures of a batch come from the same runs. */
const outcomes = new Map();

export function runFlitwork(keys, graph) {
  const name = `${textOf(keys)}${graph}`;
  if (!outcomes.has(name)) outcomes.set(name, measureFlitwork(keys, graph));
  return outcomes.get(name);
}
